"""From fills and cuts to surfaces, loads and stress increments."""
