"""Formulas at a point."""
