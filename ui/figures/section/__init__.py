"""The figure of a vertical section."""
