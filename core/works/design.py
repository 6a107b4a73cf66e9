"""Works whose shape is a design surface. The nearest feature gives the fill, the days and the rest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import FloatArray, IntArray, Surface
from ..base.errors import InputError
from ..base.grid import Bounds, Grid
from ..base.log import Log
from ..base.progress import Progress
from .earthworks import Contact
from .feature import Feature, GroundLevel

_NO_CHANGE = 0.002  # m: the rounding of a level in a raster
_MARGIN = 200.0  # m around the features, for a surface that does not tell its bounds
_MOST_SAMPLES = 1_000_000


class Design:
    """A design surface, and the features among which it is shared out."""

    def __init__(
        self, surface: Surface, features: Sequence[Feature], ground_level: GroundLevel, log: Log, progress: Progress
    ) -> None:
        self.surface = surface
        self._outlines = [feature.outline for feature in features]
        self._boxes = np.array([feature.bounds() for feature in features])
        stations = [np.column_stack(outline.stations(1.0)[:2]) for outline in self._outlines]
        self._station_owner = np.repeat(np.arange(len(features)), [len(points) for points in stations])
        self._stations = cKDTree(np.concatenate(stations))
        x, y, rise, step = self._survey(ground_level, progress)
        if not len(x):
            raise InputError(
                "DESIGN: the surface nowhere differs from the ground. Check that it is not the DEM itself."
            )
        owner = self._owner(x, y)
        self.features = [
            _measured(feature, x[owner == index], y[owner == index], rise[owner == index], step, log)
            for index, feature in enumerate(features)
        ]

    def contacts(self, x: FloatArray, y: FloatArray, ground: FloatArray) -> Iterator[Contact]:
        rise, owner = self._rise(x, y, ground), self._owner(x, y)
        for index in np.unique(owner):
            feature, points = self.features[index], np.flatnonzero(owner == index)
            distance = feature.outline.distance(x[points], y[points], feature.reach)
            yield Contact(
                int(index), feature, points, distance, np.where(distance <= feature.toe, rise[points], 0), 0.0
            )

    def _rise(self, x: FloatArray, y: FloatArray, ground: FloatArray) -> FloatArray:
        rise = self.surface(x, y) - ground
        return np.where(np.abs(rise) > _NO_CHANGE, rise, 0.0)

    def _owner(self, x: FloatArray, y: FloatArray) -> IntArray:
        if len(self._outlines) == 1 or not len(x):
            return np.zeros(len(x), dtype=np.intp)
        owner = self._station_owner[self._stations.query(np.column_stack([x, y]))[1]]
        west, south, east, north = self._boxes.T
        for index in np.flatnonzero((west <= x.max()) & (east >= x.min()) & (south <= y.max()) & (north >= y.min())):
            owner[self._outlines[index].distance(x, y, 0) == 0] = index
        return owner

    def _survey(
        self, ground_level: GroundLevel, progress: Progress
    ) -> tuple[FloatArray, FloatArray, FloatArray, float]:
        """Samples of where the surface leaves the ground: x, y and the rise, and their spacing."""
        around = (*(self._boxes[:, :2].min(axis=0) - _MARGIN), *(self._boxes[:, 2:].max(axis=0) + _MARGIN))
        bounds: Bounds = getattr(self.surface, "bounds", around)
        area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
        step = max(self.surface.cell_size, 1.0, math.sqrt(area / _MOST_SAMPLES))
        tiles = Grid.covering(bounds, step).tiles(200)
        found = []
        for done in range(len(tiles) + 1):
            progress(done / (len(tiles) + 1))
            x, y = tiles[done].points() if done < len(tiles) else self._stations.data.T
            covered = ~np.isnan(self.surface(x, y))
            x, y = x[covered], y[covered]
            rise = self._rise(x, y, ground_level(x, y)) if len(x) else x
            found.append(np.stack([x, y, rise])[:, rise != 0])
        x, y, rise = np.concatenate(found, axis=1)
        return x, y, rise, step


def _measured(feature: Feature, x: FloatArray, y: FloatArray, rise: FloatArray, step: float, log: Log) -> Feature:
    """The feature with the heights and the reach that the design has around it."""
    if not len(x):
        log.warn(f"{feature.place}: the design surface does not differ from the ground around this feature.")
        return feature
    highest, deepest = max(0.0, float(rise.max())), max(0.0, float(-rise.min()))
    toe = float(feature.outline.distance(x, y).max()) + 2 * step
    log.info(
        f"{feature.place}: the design surface has up to {highest:.2f} m of fill and up to {deepest:.2f} m of cut, "
        f"within {toe:.0f} m of the feature."
    )
    behind = feature.surcharge_width
    return replace(feature, height=math.nan, highest=highest, deepest=deepest, toe=toe, surcharge_width=behind)
