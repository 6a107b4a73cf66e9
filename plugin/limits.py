"""The largest jobs that are accepted. Each is checked before the memory for it is taken."""

MOST_ROWS = 5_000_000
"""Features in one input layer."""

MOST_LIST_VALUES = 1_000
"""Depths, levels or days in one list."""

MOST_GRID_CELLS = 4_000_000_000
"""Cells times bands in the whole rectangle of a raster, empty ones included."""

MOST_COMPUTED_CELLS = 500_000_000
"""Cells times bands in the tiles of a raster that hold values."""
