"""Each soil of a ground model in brief: the range of its properties, and its strength against depth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ..base.arrays import FloatArray, IntArray
from ..base.progress import Progress, no_progress
from ..soil.kinds import UNDRAINED
from .model import GroundModel

_MOST_PLACES = 150
_AT_ONCE = 25  # places
_DEPTHS, _BINS = 120, 14
_NORMAL = ndtri((np.arange(50) + 0.5) / 50)
"""Equally likely values of a standard normal variable. Two of them are its 5% and 95% fractiles."""


class ValueRange(NamedTuple):
    low: float
    high: float
    assumed: bool
    """Whether a default stands in anywhere."""


class StrengthBand(NamedTuple):
    """The 5% fractile, the median and the 95% fractile of su (kPa) over many places, at some depths (m)."""

    depth: FloatArray
    low: FloatArray
    median: FloatArray
    high: FloatArray


def spread_evenly(count: int, most: int = _MOST_PLACES) -> IntArray:
    """The indices of at most so many things, from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def property_ranges(ground: GroundModel, names: Sequence[str]) -> dict[int, dict[str, ValueRange]]:
    """By soil and field, over the middles of the strata at the holes; on a large site, at some holes of each soil."""
    logs, usable = ground.logs, np.flatnonzero(~ground.holes.stray)
    with_soil = [np.unique(logs.hole[logs.soil == soil]) for soil in np.unique(logs.soil)]
    holes = np.concatenate([usable[spread_evenly(len(usable))], *(each[:3] for each in with_soil)])
    holes = np.intersect1d(holes, usable)
    columns = ground.columns(ground.holes.x[holes], ground.holes.y[holes])
    levels = np.maximum(columns.boundaries, (columns.ground - np.maximum(ground.holes.depth[holes], 0.1))[:, None])
    state, present = columns.at((levels[:, 1:] + levels[:, :-1]) / 2), -np.diff(levels) > 0.005
    found: dict[int, dict[str, ValueRange]] = {}
    for name in names:
        values, assumed = state.value(name), state.is_assumed(name)
        for soil in np.unique(state.soil[present]).tolist():
            own = present & (state.soil == soil)
            ends = float(values[own].min()), float(values[own].max())
            found.setdefault(soil, {})[name] = ValueRange(*ends, bool(assumed[own].any()))
    return found


def strength_bands(
    ground: GroundModel, places: FloatArray, progress: Progress = no_progress
) -> dict[int, StrengthBand]:
    """For each undrained soil, over the holes and other places (rows of x and y), as deep as the data go.

    The band holds both the change from place to place and the doubt at each.
    """
    holes = ground.holes.positions[~ground.holes.stray]
    places = places[spread_evenly(len(places))]
    places = np.vstack([holes[spread_evenly(len(holes))], places[ground.distance(*places.T) <= ground.reach]])
    deepest = max(float(np.percentile(ground.holes.depth, 90)), float(ground.tests.depth.max(initial=0.0)), 1.0)
    depths, samples = (np.arange(_DEPTHS) + 0.5) * deepest / _DEPTHS, []
    for first in range(0, len(places), _AT_ONCE):
        progress(first / len(places))
        columns = ground.columns(*places[first : first + _AT_ONCE].T)
        state = columns.at(columns.ground[:, None] - depths)
        kept = (state.drainage == UNDRAINED) & (state.level >= columns.data_base[:, None]) & (state.su > 0)
        depth = np.broadcast_to(depths, kept.shape)
        samples.append([values[kept] for values in (state.soil, depth, state.su, state.su_sd)])
    soil, depth, su, sd = map(np.concatenate, zip(*samples))
    return {int(each): _band(*(values[soil == each] for values in (depth, su, sd))) for each in np.unique(soil)}


def _band(depth: FloatArray, su: FloatArray, sd: FloatArray) -> StrengthBand:
    """The shallowest and the deepest samples are bins of their own, so that the band spans the soil."""
    bins = np.ceil((depth - depth.min()) / max(np.ptp(depth), 1e-9) * _BINS) + (depth == depth.max())
    rows = []
    for own in (bins == number for number in np.unique(bins)):
        possible = np.log(su[own, None]) + sd[own, None] * _NORMAL
        rows.append([depth[own].mean(), *np.exp(np.percentile(possible, [5, 50, 95]))])
    return StrengthBand(*np.array(rows).T)
