"""Declared fields, and the step from raw cells to checked columns in the project's units."""
