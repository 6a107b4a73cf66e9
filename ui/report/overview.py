"""A small copy of a map, gathered tile by tile while the map is written."""

from __future__ import annotations

import threading

import numpy as np

from ...core.base.arrays import FloatArray
from ...core.base.grid import Bounds, Grid
from ...core.ground.summary import spread_evenly

_PIXELS = 400
_MOST_KEPT, _MOST_SHOWN = 20, 6  # bands


class Overview:
    """`values` are the bands' depths or levels (m), as `reference` says. Any thread may add a tile."""

    def __init__(self, grid: Grid, values: FloatArray, reference: str) -> None:
        self.grid, self.values, self.reference = grid, values, reference
        self.step = -(-max(grid.shape) // _PIXELS)
        """Cells along the side of a pixel, which holds the lowest of them, so that no weak spot is lost."""
        self.pictured = spread_evenly(len(values), _MOST_KEPT)
        self.pictures = np.full((*(-(-length // self.step) for length in grid.shape), len(self.pictured)), np.nan)
        self.cells = np.zeros(len(values), dtype=int)
        self.lowest, self.highest = np.full(len(values), np.nan), np.full(len(values), np.nan)
        self._sum = np.zeros(len(values))
        self._lock = threading.Lock()

    @property
    def bounds(self) -> Bounds:
        rows, columns = self.pictures.shape[:2]
        return self.grid.window(0, 0, rows * self.step, columns * self.step).bounds

    @property
    def mean(self) -> FloatArray:
        return np.where(self.cells > 0, self._sum / np.maximum(self.cells, 1), np.nan)

    def choose_pictures(self) -> dict[int, FloatArray]:
        """By band: those with the lowest su, and as many others, evenly spread."""
        filled = np.flatnonzero(self.cells[self.pictured])
        ranked = filled[np.argsort(self.lowest[self.pictured[filled]], kind="stable")]
        weakest, others = ranked[: _MOST_SHOWN // 2], np.sort(ranked[_MOST_SHOWN // 2 :])
        chosen = np.union1d(weakest, others[spread_evenly(len(others), _MOST_SHOWN // 2)])
        return {int(self.pictured[number]): self.pictures[:, :, number] for number in chosen}

    def add(self, tile: Grid, su: FloatArray) -> None:
        """`su` holds the tile's cells by the bands, with NaN for no data."""
        block, window = su[:, self.pictured].reshape(*tile.shape, -1), []
        for axis, first in enumerate(self.grid.offset(tile)):
            pixels, starts = np.unique((first + np.arange(tile.shape[axis])) // self.step, return_index=True)
            block = np.fmin.reduceat(block, starts, axis)
            window.append(slice(pixels[0], pixels[-1] + 1))
        with self._lock:
            self.pictures[tuple(window)] = np.fmin(self.pictures[tuple(window)], block)
            self.cells += np.isfinite(su).sum(axis=0)
            self._sum += np.nansum(su, axis=0)
            self.lowest = np.fmin(self.lowest, np.fmin.reduce(su, axis=0))
            self.highest = np.fmax(self.highest, np.fmax.reduce(su, axis=0))
