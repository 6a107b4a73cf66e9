"""The site under some plan points. What does not depend on level or day is worked out once, when first needed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import BoolArray, FloatArray, Singles
from ..base.grid import Grid
from ..base.lazy import lazy
from ..works.earthworks import Earthworks
from ..works.feature import Stage
from ..works.tensor import Stress
from .fields import Fields
from .loads import pressure
from .response import Response
from .timeline import Timeline

if TYPE_CHECKING:
    from ..ground.state import GroundState
    from .model import Site


class Step(NamedTuple):
    """The undrained change (kPa) that one stage adds, by column and level."""

    index: int  # type: ignore[assignment]
    stage: Stage
    du: FloatArray
    dsigma_z: FloatArray


class _Standing(NamedTuple):
    """All the load that stands when a stage is complete."""

    number: int
    stage: Stage
    surface: FloatArray
    """The level of the top of the natural soil, on which the load acts."""
    load: FloatArray
    blurs: Singles


class Verticals:
    """n columns of a site. Use it from one thread."""

    def __init__(self, site: Site, x: FloatArray, y: FloatArray, grid: Grid | None = None) -> None:
        self.site, self.x, self.y, self._grid = site, x, y, grid
        self.columns = site.ground.columns(x, y)
        self._latest: tuple[GroundState, list[tuple[_Standing, Stress, FloatArray]]] | None = None

    def at(self, levels: ArrayLike, day: float | None = None) -> Fields:
        """The fields at n by m levels (m), or at the same m levels in every column."""
        levels = np.asarray(levels, dtype=float)
        return Fields(self, self.columns.at(np.broadcast_to(levels, (len(self.x), levels.shape[-1]))), day)

    @lazy
    def by_stage(self) -> dict[int, Earthworks]:
        """The works after each stage that touches the columns, by the stage's index."""
        works = self.site.works
        return {} if works is None else works.by_stage(self.x, self.y, self.columns.ground)

    @lazy
    def in_reach(self) -> BoolArray:
        """Whether a hole is near enough to each column. For most tiles and sections the middle one settles it."""
        ground, middle = self.site.ground, slice(len(self.x) // 2, len(self.x) // 2 + 1)
        x, y = self.x[middle], self.y[middle]
        near = np.sqrt((self.x - x) ** 2 + (self.y - y) ** 2) + ground.distance(x, y) <= ground.reach
        return near if near.all() else self.columns.distance <= ground.reach

    @lazy
    def timeline(self) -> Timeline:
        return Timeline(self)

    def earthworks(self, day: float | None = None) -> Earthworks:
        """The works on a day, or when all is built."""
        standing = {} if self.site.works is None else self.site.works.on_day(self.by_stage, day)
        return standing[max(standing)] if standing else Earthworks.untouched(self.columns.ground)

    def undrained(self, state: GroundState) -> tuple[Stress, FloatArray]:
        """The stress increment and its Δu (kPa) when the whole works are applied at once."""
        if not self._standing:
            return Stress.zero(state.level.shape), np.zeros(state.level.shape)
        return self._response(state).apply(partial(self._stress, self._standing[-1], state))

    def steps(self, state: GroundState) -> list[Step]:
        """The same stage by stage. The steps add up to the whole."""
        return [Step(standing.number, standing.stage, du, stress.zz) for standing, stress, du in self._changes(state)]

    def stress(self, state: GroundState, day: float) -> Stress:
        """The stress increment of what stands on a day."""
        total = Stress.zero(state.level.shape)
        for standing, change, _ in self._changes(state):
            total = total.plus(change, standing.stage.built(day))
        return total

    def _changes(self, state: GroundState) -> list[tuple[_Standing, Stress, FloatArray]]:
        if self._latest is None or self._latest[0] is not state:
            self._latest = state, list(self._each_change(state))
        return self._latest[1]

    def _each_change(self, state: GroundState) -> Iterator[tuple[_Standing, Stress, FloatArray]]:
        response, before = self._response(state), None
        for standing in self._standing:
            stress, du = after = response.apply(partial(self._stress, standing, state))
            yield (standing, stress, du) if before is None else (standing, stress.plus(before[0], -1), du - before[1])
            before = after

    def _response(self, state: GroundState) -> Response:
        return Response(self.site.ground, state, self.site.du_method, self.site.fixed_a)

    def _stress(self, standing: _Standing, state: GroundState, poisson: FloatArray | float) -> Stress:
        depth = standing.surface[:, None] - state.level
        return self.site.loads().half_space.stress(standing.load, standing.blurs, depth, poisson)

    @lazy
    def _standing(self) -> list[_Standing]:
        if self.site.works is None:
            return []
        loads, grid, ground = self.site.loads(), self._grid, self.columns.ground
        flood = np.maximum(self.columns.water_level - ground, 0)
        found: list[_Standing] = []
        surface, load = ground, np.zeros(len(ground))
        for index in loads.stages_near(self.x, self.y):
            pyramid = loads.pyramids[index]
            blurs = pyramid.at_points(self.x, self.y) if grid is None else pyramid.on_grid(grid.x, grid.y)
            if found:
                blurs += found[-1].blurs
            if index in self.by_stage:
                surface = self.by_stage[index].natural_surface
                load = pressure(self.by_stage[index], flood, self._removed)
            found.append(_Standing(index, self.site.works.stages[index], surface, load, blurs))
        return found

    def _removed(self, dug: FloatArray) -> FloatArray:
        ground = self.columns.ground
        stress = self.columns.at(np.column_stack([ground, ground - dug])).sigma_v
        return stress[:, 1] - stress[:, 0]
