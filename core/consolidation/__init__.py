"""Pore pressure in time."""
