"""From the works to the mean pressure on each cell of a lattice, stage by stage."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..base.arrays import BoolArray, FloatArray, Singles
from ..base.grid import Bounds
from ..base.progress import Progress
from .feature import Feature
from .model import Works
from .pyramid import TILE, Lattice

Pressures = Callable[[FloatArray, FloatArray], dict[int, FloatArray]]
"""The pressure (kPa) that each stage adds at 1-D x and y. Stages that add none may be missing."""

_USUAL_CELL, _FINEST_CELL = 0.5, 0.02  # m
_CELLS_ACROSS = 16
_FEWEST_CELLS, _MOST_CELLS = 50_000, 4_000_000
_FEWEST_ACROSS = 3
_RIM = 2  # cells around a tile, to see steps at its edge
_LEAST_STEP = 0.01  # of the tile's greatest pressure
_SPOTS = (np.arange(21) * np.array([[1], [13]]) % 21 - 10) / 21  # a Fibonacci lattice over one cell


def choose_lattice(works: Works) -> Lattice:
    """Cells that are small beside the narrowest feature, as far as the area of all the works allows."""
    loading = [feature for feature in works.features if _loads(feature)] or list(works.features)
    area = sum(f.core.area + f.core.length * f.reach + math.pi * f.reach**2 for f in loading)
    wanted = min(_USUAL_CELL, min(f.breadth for f in loading) / _CELLS_ACROSS, math.sqrt(area / _FEWEST_CELLS))
    size = max(wanted, math.sqrt(area / _MOST_CELLS), _FINEST_CELL)
    works.log.info(f"The load of the works is averaged on cells of {size:.2g} m.")
    for feature in loading:
        if _loads(feature) and feature.breadth < _FEWEST_ACROSS * size:
            works.log.warn(
                f"{feature.place}: this feature is narrow beside the cells of {size:.2g} m on which these works are "
                "loaded, so its stresses are rough. Run it in a layer with only its neighbours."
            )
    return Lattice.near(*works.bounds()[:2], size)


def loaded_tiles(works: Works, lattice: Lattice, progress: Progress) -> list[tuple[int, int]]:
    """The row and column of each tile that a feature may load, found by quartering."""
    east, north = works.bounds()[2:]
    count = int(max(east - lattice.west, north - lattice.south) / (TILE * lattice.cell_size))

    def search(row: int, column: int, span: int) -> Iterator[tuple[int, int]]:
        progress(0.0)
        if not any(_loads(works.features[index]) for index in works.near(tile_bounds(lattice, row, column, span))):
            return
        if span == 1:
            yield row, column
            return
        for up, right in ((0, 0), (0, 1), (1, 0), (1, 1)):
            yield from search(row + up * span // 2, column + right * span // 2, span // 2)

    return list(search(0, 0, 1 << count.bit_length()))


def tile_bounds(lattice: Lattice, row: int, column: int, span: int = 1) -> Bounds:
    size = TILE * lattice.cell_size
    west, south = lattice.west + column * size, lattice.south + row * size
    return west, south, west + span * size, south + span * size


def sample_tile(pressures: Pressures, bounds: Bounds) -> dict[int, Singles]:
    """The cells of one tile, for each stage that loads it. Cells with a step in them are sampled many times."""
    size, count = (bounds[2] - bounds[0]) / TILE, TILE + 2 * _RIM
    centres = (np.arange(count) - _RIM + 0.5) * size
    x, y = np.meshgrid(bounds[0] + centres, bounds[1] + centres)
    found = {stage: values.reshape(count, count) for stage, values in pressures(x.ravel(), y.ravel()).items()}
    inner = np.s_[_RIM:-_RIM, _RIM:-_RIM]
    stepped = np.zeros((TILE, TILE), dtype=bool)
    for values in found.values():
        stepped |= _beside_a_step(values) | _beside_a_step(values.T).T
    cells = {stage: _cell_means(values)[inner].astype(np.float32) for stage, values in found.items()}
    if stepped.any():
        east, north = (axis[inner][stepped][:, None] + size * spots for axis, spots in zip((x, y), _SPOTS))
        again = pressures(east.ravel(), north.ravel())
        for stage in cells.keys() & again.keys():
            cells[stage][stepped] = again[stage].reshape(east.shape).mean(axis=1)
    return {stage: values for stage, values in cells.items() if values.any()}


def _cell_means(values: FloatArray) -> FloatArray:
    """From the values at the centres, by the curvature. The outermost cells are left as they are."""
    means = values.copy()
    means[1:-1, 1:-1] += (np.diff(values[1:-1], 2, axis=1) + np.diff(values[:, 1:-1], 2, axis=0)) / 24
    return means


def _beside_a_step(values: FloatArray) -> BoolArray:
    """Along the rows: a step bends the load one way and at once the other, where the edge of a slope bends it once."""
    bend = np.diff(values[_RIM:-_RIM], 2)
    step = bend[:, :-1] * bend[:, 1:] < -((_LEAST_STEP * np.abs(values).max()) ** 2)
    return step[:, :-1] | step[:, 1:]


def _loads(feature: Feature) -> bool:
    return bool(feature.highest or feature.deepest or feature.surcharge)
