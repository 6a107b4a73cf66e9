"""The HTML reports of a stability screening and of a map of su."""
