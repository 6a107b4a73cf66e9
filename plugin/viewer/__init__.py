"""The section viewer: from the choices in its panel to a picture, on a thread of its own."""
