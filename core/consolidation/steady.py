"""The steady pore pressure under finished works, as a change from that before them."""

from __future__ import annotations

import numpy as np

from ..base.arrays import WATER_UNIT_WEIGHT, FloatArray
from ..soil.kinds import DRAINED, RIGID
from ..works.earthworks import Earthworks
from .strata import Strata

_ROCK_RESISTS = 1e6  # times as much as the same thickness of clay


def moves_water(works: Earthworks) -> bool:
    return bool((works.height < 0).any() or works.drawdown.any())


class SteadyWater:
    """The water in n columns. `surface_pressure` is u0 (kPa) at the level of the new surface.

    A cut lowers the water table to its surface or its free water, and the pressure falls alike at all depths.
    Drawdown does the same, except that a drained stratum confined below the lowered table keeps its head: there the
    fall fades through the soil above it, as steady upward flow requires.
    """

    def __init__(self, works: Earthworks, strata: Strata, water_level: FloatArray, surface_pressure: FloatArray):
        cut = works.height < 0
        pond = np.where(cut & ~np.isnan(works.water_level), works.water_level, -np.inf)
        table = np.where(cut, np.maximum(np.minimum(water_level, works.surface), pond), water_level)
        reaches_water = cut & (works.surface < water_level)
        at_floor = WATER_UNIT_WEIGHT * (table - works.surface) - np.maximum(surface_pressure, 0)
        self._shift = np.where(reaches_water, at_floor, WATER_UNIT_WEIGHT * (table - water_level))[:, None]
        pumped = np.where(works.drawdown > 0, np.maximum(table - (water_level - works.drawdown), 0), 0)
        self._pumped = (pumped * (pond <= works.surface))[:, None]
        self._table, self._strata = table[:, None], strata
        self._floor, self._floor_pressure = np.where(cut, works.surface, np.inf)[:, None], surface_pressure[:, None]

    def change(self, levels: FloatArray, u0: FloatArray) -> FloatArray:
        """kPa at levels (n, m) where the pore pressure was `u0`. Soil that the cut removes takes the floor's value."""
        u0, levels = np.where(levels > self._floor, self._floor_pressure, u0), np.minimum(levels, self._floor)
        change = np.minimum(self._shift, WATER_UNIT_WEIGHT * np.maximum(self._table - levels, 0))
        if self._pumped.any():
            change -= WATER_UNIT_WEIGHT * self._pumped * self._share_of_drawdown(levels)
        return np.maximum(change, -np.maximum(u0, 0))

    def _share_of_drawdown(self, levels: FloatArray) -> FloatArray:
        strata, lowered = self._strata.as_they_drain(), self._table - self._pumped
        bounds = np.clip(strata.boundaries, np.minimum(strata.base[:, None] - 1, lowered), lowered)
        resistivity = np.where(strata.drainage == RIGID, _ROCK_RESISTS, 1.0) / (strata.cv * strata.mv)
        resistivity[strata.drainage == DRAINED] = 0.0
        down_to_base = np.cumsum(resistivity * -np.diff(bounds, axis=1), axis=1)
        confined = (strata.drainage == DRAINED) & (down_to_base > 0)
        whole = np.where(confined, down_to_base, np.inf).min(axis=1, keepdims=True)
        passed = np.zeros(levels.shape)
        for top, base, each in zip(bounds.T[:-1], bounds.T[1:], resistivity.T):
            passed += each[:, None] * (top[:, None] - np.clip(levels, base[:, None], top[:, None]))
        return np.maximum(1 - passed / whole, 0)
