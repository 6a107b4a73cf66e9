"""Kriging in three dimensions, for values that lie along vertical holes."""
