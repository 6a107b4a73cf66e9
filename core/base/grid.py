"""A regular north-up grid of square cells, and its tiles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import FloatArray

Bounds = tuple[float, float, float, float]
"""West, south, east and north (m)."""

_ROUNDING = 1e-6  # of a cell


@dataclass(frozen=True)
class Grid:
    """Cells counted from the north-west corner, as in a raster. Values belong to the cells' centres."""

    west: float
    north: float
    cell_size: float
    rows: int
    columns: int

    @classmethod
    def covering(cls, bounds: Bounds, cell_size: float) -> Grid:
        """The smallest grid that starts at the north-west corner of the bounds and covers them."""
        west, south, east, north = bounds
        rows, columns = (max(1, math.ceil(length / cell_size - _ROUNDING)) for length in (north - south, east - west))
        return cls(west, north, cell_size, rows, columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def size(self) -> int:
        return self.rows * self.columns

    @property
    def bounds(self) -> Bounds:
        return self.west, self.north - self.rows * self.cell_size, self.west + self.columns * self.cell_size, self.north

    @property
    def x(self) -> FloatArray:
        """The centre of each column, from west to east."""
        return self.west + (np.arange(self.columns) + 0.5) * self.cell_size

    @property
    def y(self) -> FloatArray:
        """The centre of each row, from north to south."""
        return self.north - (np.arange(self.rows) + 0.5) * self.cell_size

    def points(self) -> tuple[FloatArray, FloatArray]:
        """The x and y of every cell, row after row."""
        return np.tile(self.x, self.rows), np.repeat(self.y, self.columns)

    def window(self, row: int, column: int, rows: int, columns: int) -> Grid:
        """The cells from a row and column on. The window may reach beyond this grid."""
        size = self.cell_size
        return Grid(self.west + column * size, self.north - row * size, size, rows, columns)

    def offset(self, window: Grid) -> tuple[int, int]:
        """The row and column at which a window starts."""
        return round((self.north - window.north) / self.cell_size), round((window.west - self.west) / self.cell_size)

    def tile(self, row: int, column: int, size: int) -> Grid:
        """The window of `size` by `size` cells from a row and column on, cut off at this grid's edges."""
        return self.window(row, column, min(size, self.rows - row), min(size, self.columns - column))

    def tiles(self, size: int) -> list[Grid]:
        """Windows of at most `size` by `size` cells that hold every cell once."""
        starts = ((row, column) for row in range(0, self.rows, size) for column in range(0, self.columns, size))
        return [self.tile(row, column, size) for row, column in starts]


def round_down(size: float, factors: Sequence[float] = (1, 2, 5)) -> float:
    """The greatest of the factors, times a power of ten, that is no more than a size."""
    power = 10.0 ** math.floor(math.log10(size))
    return max(factor * power for factor in factors if factor * power <= size * (1 + 1e-9))
