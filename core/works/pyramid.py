"""A surface load, blurred by Gaussians of every width from its cell size to kilometres.

The stresses in a half-space are weighted sums of these blurs and of their first two derivatives. Each doubling of the
width is read from a copy of the load with cells twice as large, so a point costs the same however long the works are.
Only tiles that carry load are kept.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..base.arrays import FloatArray, IntArray, Singles
from ..base.lazy import lazy
from ..base.progress import Progress, no_progress

Tiles = Mapping[tuple[int, int], Singles]
"""Mean pressures (kPa) in `TILE` by `TILE` cells, by the tile's row (northwards) and column (eastwards)."""

TILE = 64
_HALO = 7  # cells of its neighbours that a tile carries, so that no window crosses tiles
_WINDOW = 2 * _HALO
_PADDED = TILE + _WINDOW
_WIDTHS = 1.2 * np.array([1, math.sqrt(2)])  # of the two blurs that one level gives, in its cells
_COARSEST_CELL = 1500.0  # m
_BITS = 26
_POINTS_AT_ONCE = 256


@dataclass(frozen=True)
class Lattice:
    """The cells of the finest level. Their origin (m) is a corner of the tiles of every level."""

    west: float
    south: float
    cell_size: float

    @classmethod
    def near(cls, west: float, south: float, cell_size: float) -> Lattice:
        """A lattice on which a point lies well inside a tile at every level, so that small works need few tiles."""
        shift = TILE * cell_size * 2 ** cls(west, south, cell_size).levels / 3
        return cls(west - shift, south - shift, cell_size)

    @property
    def levels(self) -> int:
        return max(1, math.ceil(math.log2(_COARSEST_CELL / self.cell_size))) + 1

    @property
    def widths(self) -> FloatArray:
        """The standard deviation (m) of each blur."""
        return (self.cell_size * 2.0 ** np.arange(self.levels)[:, None] * _WIDTHS).ravel()

    def locate(self, offset: FloatArray) -> tuple[IntArray, IntArray, Singles]:
        """For distances (m) from the origin along one axis, by level and point: the tile, the first cell of the window
        in it, and the weights of the window's cells by blur and order of derivative."""
        position = offset / (self.cell_size * 2.0 ** np.arange(self.levels))[:, None] - 0.5
        cell = np.floor(position)
        tile, within = np.divmod(cell.astype(np.int64), TILE)
        return tile, within + 1, self._weights((position - cell).astype(np.float32))

    def _weights(self, fraction: Singles) -> Singles:
        sharpness, ratio, height = self._blurs
        cells = np.arange(1 - _HALO, _HALO + 1, dtype=np.float32)
        away = (cells - fraction[..., None])[:, :, None, :] * sharpness
        square = away * away
        bell = np.exp(square * np.float32(-0.5)) * height
        return np.stack([bell, bell * away * ratio, bell * (square - 1) * (ratio * ratio)], axis=3)

    @lazy
    def _blurs(self) -> tuple[Singles, Singles, Singles]:
        """What is left of each blur after the cells' own size, and the halvings that led to them, did their part."""
        done = 5 / 12 - 1 / 3 / 4.0 ** np.arange(self.levels)
        sharpness = 1 / np.sqrt(_WIDTHS**2 - done[:, None])
        values = np.stack([sharpness, sharpness * _WIDTHS, sharpness / math.sqrt(2 * math.pi)])
        first, second, third = values.astype(np.float32)[:, :, None, :, None]
        return first, second, third


class _Run(NamedTuple):
    """Rows, or columns, of a grid that fall in one tile."""

    tile: int
    points: slice
    cells: slice
    weights: Singles
    """By blur, order of derivative, point and cell."""


class Pyramid:
    """One load at every level.

    Its blurs come as an array of 5 by the lattice's widths by the points. With L the blurred load and σ the width,
    the five are L, σ ∂L/∂x, σ ∂L/∂y, σ² (∂²L/∂x² − ∂²L/∂y²) and 2σ² ∂²L/∂x∂y, all in kPa.
    """

    def __init__(self, lattice: Lattice, tiles: Tiles, progress: Progress = no_progress) -> None:
        self.lattice = lattice
        keys, padded = [], []
        for level in range(lattice.levels):
            progress(1 - 0.5**level)
            with_halos = _with_halos(tiles)
            for row, column in sorted(with_halos):
                keys.append(_key(level, row, column))
                padded.append(with_halos[row, column])
            tiles = _halved(with_halos)
        self._keys, self._tiles = np.array(keys, dtype=np.int64), np.stack(padded)
        self._index = {key: index for index, key in enumerate(keys)}

    def at_points(self, x: FloatArray, y: FloatArray) -> Singles:
        blurs = np.zeros((5, self.lattice.levels, 2, len(x)), dtype=np.float32)
        for start in range(0, len(x), _POINTS_AT_ONCE):
            some = slice(start, start + _POINTS_AT_ONCE)
            self._fill_points(blurs[..., some], x[some], y[some])
        return blurs.reshape(5, 2 * self.lattice.levels, len(x))

    def on_grid(self, x: FloatArray, y: FloatArray) -> Singles:
        """The same at every crossing of ordered columns `x` and rows `y`, row after row."""
        levels = self.lattice.levels
        blurs = np.zeros((5, levels, 2, len(y), len(x)), dtype=np.float32)
        offsets = x - self.lattice.west, y - self.lattice.south
        columns, rows = (_runs(self.lattice, offset.tobytes()) for offset in offsets)
        for level in range(levels):
            for row, column in product(rows[level], columns[level]):
                if (index := self._index.get(_key(level, row.tile, column.tile))) is not None:
                    cells = self._tiles[index, row.cells, column.cells]
                    _blur_block(blurs[:, level, :, row.points, column.points], row.weights, cells, column.weights)
        return blurs.reshape(5, 2 * levels, -1)

    def _fill_points(self, blurs: Singles, x: FloatArray, y: FloatArray) -> None:
        column, left, across = self.lattice.locate(x - self.lattice.west)
        row, bottom, along = self.lattice.locate(y - self.lattice.south)
        tile = self._find(row, column)
        level, point = found = np.nonzero(tile >= 0)
        windows = sliding_window_view(self._tiles, (_WINDOW, _WINDOW), (1, 2))  # type: ignore[call-overload]
        north = along[found].reshape(-1, 6, _WINDOW) @ windows[tile[found], bottom[found], left[found]]
        orders = np.einsum("nwic,nwjc->ijnw", north.reshape(-1, 2, 3, _WINDOW), across[found])
        five = [orders[0, 0], orders[0, 1], orders[1, 0], orders[0, 2] - orders[2, 0], 2 * orders[1, 1]]
        blurs[:, level, :, point] = np.stack(five, axis=1)

    def _find(self, row: IntArray, column: IntArray) -> IntArray:
        """The index of each tile, by level and point, or -1 where it carries no load."""
        keys = _key(np.arange(len(row), dtype=np.int64)[:, None], row, column)
        index = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return np.where((self._keys[index] == keys) & (row >= 0) & (column >= 0), index, -1)


def _key(level: Any, row: Any, column: Any) -> Any:
    return (level << 2 * _BITS) + (row << _BITS) + column


@lru_cache(maxsize=32)
def _runs(lattice: Lattice, offsets: bytes) -> list[list[_Run]]:
    """For each level, the points along one axis of a grid, tile by tile. A map's tiles and stages share these."""
    tile, first, weights = lattice.locate(np.frombuffer(offsets))
    beside = np.pad(tile, ((0, 0), (1, 1)), constant_values=-1)
    starts, lasts = (np.argwhere((tile != other) & (tile >= 0)) for other in (beside[:, :-2], beside[:, 2:]))
    runs: list[list[_Run]] = [[] for _ in tile]
    for (level, start), (_, last) in zip(starts.tolist(), lasts.tolist()):
        points = slice(start, last + 1)
        cells, spread = _spread(first[level, points], weights[level, points])
        runs[level].append(_Run(int(tile[level, start]), points, cells, spread))
    return runs


def _spread(first: IntArray, weights: Singles) -> tuple[slice, Singles]:
    """The cells that some ordered points' windows cover, and the weights laid out over them."""
    low, high = sorted((int(first[0]), int(first[-1])))
    spread = np.zeros((len(first), 2, 3, high - low + _WINDOW), dtype=np.float32)
    windows = sliding_window_view(spread, _WINDOW, 3, writeable=True)  # type: ignore[call-overload]
    windows[np.arange(len(first)), :, :, first - low] = weights
    return slice(low, high + _WINDOW), spread.transpose(1, 2, 0, 3)


def _blur_block(blurs: Singles, along: Singles, cells: Singles, across: Singles) -> None:
    north, east = along @ cells, across.swapaxes(2, 3)
    for blur, (first, second) in zip(blurs, ((0, 0), (0, 1), (1, 0), (0, 2))):
        np.matmul(north[:, first], east[:, second], out=blur)
    blurs[3] -= north[:, 2] @ east[:, 0]
    np.matmul(2 * north[:, 1], east[:, 1], out=blurs[4])


def _with_halos(tiles: Tiles) -> Tiles:
    padded: dict[tuple[int, int], Singles] = defaultdict(lambda: np.zeros((_PADDED, _PADDED), dtype=np.float32))
    strips = (
        (-1, slice(0, _HALO), slice(-_HALO, None)),
        (0, slice(None), slice(_HALO, -_HALO)),
        (1, slice(-_HALO, None), slice(0, _HALO)),
    )
    for (row, column), tile in tiles.items():
        for up, from_rows, to_rows in strips:
            for right, from_columns, to_columns in strips:
                strip = tile[from_rows, from_columns]
                if not (up or right) or strip.any():
                    padded[row + up, column + right][to_rows, to_columns] = strip
    return padded


def _halved(padded: Tiles) -> Tiles:
    """The next level. Binomial weights keep the load's total and its centre, and add a known variance."""
    tiles: dict[tuple[int, int], Singles] = defaultdict(lambda: np.zeros((TILE, TILE), dtype=np.float32))
    half = TILE // 2
    for (row, column), tile in padded.items():
        for _ in range(2):
            taps = [tile[start : start + TILE : 2] for start in range(_HALO - 2, _HALO + 4)]
            tile = ((taps[0] + taps[5] + 5 * (taps[1] + taps[4]) + 10 * (taps[2] + taps[3])) / 32).T
        if tile.any():
            bottom, left = row % 2 * half, column % 2 * half
            tiles[row // 2, column // 2][bottom : bottom + half, left : left + half] = tile
    return tiles
