"""Undrained's mechanics on arrays, without QGIS."""
