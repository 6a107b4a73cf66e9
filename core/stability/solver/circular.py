"""The search among circles: a wide first sample, then pattern searches from the best of each kind, side by side."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import FloatArray, IntArray
from .bishop import solve_bishop
from .circles import Arcs, Bounds, Trials, draw_arcs, join
from .columns import Columns
from .first_trials import nearest_mark
from .masses import Masses, slice_masses
from .soils import Soils
from .spencer import first_tilt, solve_spencer

FINE_CHORDS = 100
_ROUGH_CHORDS = 10
_CHORDS = 16
_MOST_STARTS = 10
_MOST_LEADERS = 7
_MOST_ROUNDS = 40
_FIRST_STEP = 0.12  # as a share of the slip's length
_WARM_STEP = 0.05
_LONG_STEP = 0.04  # while steps are longer, few chords tell which way is downhill
_LAST_STEP = 0.006
_SLICING_ERROR = 0.012

# Moves of the head, the toe and the angle, and of the floor.
_MOVES = np.array(
    [(head, toe, 0, 0) for head in (0, -1, 1) for toe in (0, -1, 1)]
    + [(0, 0, -1, 0), (0, 0, 1, 1), (0, 0, 0, -1), (0, 0, 0, 1), (0, 0, 1, 0)]
    + [(head, toe, angle, 0) for head, toe in ((-1, 0), (1, 0), (0, -1), (0, 1)) for angle in (-1, 1)]
    + [(-1, 1, 1, 0), (1, -1, -1, 0), (-1, 1, -1, 0), (1, -1, 1, 0)]
).T
_MOVES_ON_A_FLOOR = 13  # a circle that touches its floor tries the first of the moves alone


class Solved(NamedTuple):
    arcs: Arcs
    masses: Masses
    factor: FloatArray
    tilt: FloatArray


class Found(NamedTuple):
    """The best circles, lowest factor first, and whether the search for the first came to rest."""

    trials: Trials
    factor: FloatArray
    settled: bool


@dataclass(frozen=True)
class CircleSearch:
    soils: Soils
    bounds: Bounds
    spencer: bool = False

    def solve(self, trials: Trials, chords: int) -> Solved | None:
        columns = self.soils.columns
        fine = chords == FINE_CHORDS
        arcs = draw_arcs(columns, self.bounds, trials, chords, columns.x if fine else columns.corners)
        if arcs is None:
            return None
        masses = slice_masses(self.soils, arcs.surfaces)
        factor, tilt = solve_bishop(masses, arcs.centre_level, 1e-5 if fine else 1e-2), np.zeros(len(arcs.rows))
        if self.spencer:
            factor, tilt = solve_spencer(masses, factor, first_tilt(masses), 1e-6 if fine else 1e-3)
        return Solved(arcs, masses, factor, tilt)

    def starts(self, trials: Trials) -> Trials | None:
        """The best trial of each kind, a kind being the deepest layer reached, the place of the toe and the size."""
        solved = self.solve(trials, _CHORDS if self.spencer else _ROUGH_CHORDS)
        if solved is None:
            return None
        trials = self._with_floors(solved)
        order = np.argsort(solved.factor, kind="stable")
        order = order[np.isfinite(solved.factor[order]) & (solved.factor[order] < 1.6 * solved.factor[order[0]] + 0.1)]
        if not len(order):
            return None
        family = 2 * trials.floor + trials.cracked
        kinds = first_of_each(
            order, kind_keys(self.soils.columns, 2 * family + trials.touching, trials.head, trials.toe)
        )
        # The best of each family goes first, so that one broad minimum does not take every place.
        leaders = first_of_each(kinds, family)[:_MOST_LEADERS]
        return trials.take(np.array(list(dict.fromkeys([*leaders.tolist(), *kinds.tolist()]))[:_MOST_STARTS]))

    def critical(self, sample: Trials | None, warm: Trials | None) -> tuple[Found, Solved] | None:
        """The best circles from a first sample and from earlier ones, and their solutions in fine slices."""
        batches = [batch for batch in (None if sample is None else self.starts(sample), warm) if batch is not None]
        if not batches:
            return None
        starts, best = join(*batches), None
        # Few slices may miss a sliver of strong soil or a bump in the ground. Fine ones then repeat the search.
        for fine in (False, True):
            found = self.descend(starts, _WARM_STEP if sample is None else _FIRST_STEP, fine)
            solved = None if found is None else self.solve(found.trials, FINE_CHORDS)
            if found is None:
                break
            if solved is not None and np.isfinite(solved.factor).any():
                best = found, solved
                if abs(solved.factor.min() - found.factor[0]) < _SLICING_ERROR * found.factor[0] + 1e-3:
                    break
            starts = join(found.trials, starts)
        return best

    def descend(self, starts: Trials, first_step: float, fine: bool) -> Found | None:
        """Move each start downhill, dropping those that fall behind or meet a better one."""
        current, step = starts, np.full(len(starts.head), first_step)
        factor = np.full(len(step), np.inf)
        rough = len(self.soils.columns.x) > len(self.soils.columns.corners) + _CHORDS
        chords = FINE_CHORDS if fine else 2 * _CHORDS if rough or self.spencer else _CHORDS
        for _ in range(_MOST_ROUNDS):
            active = np.flatnonzero(step > _LAST_STEP)
            if not len(active):
                break
            owner, move, trials = self._neighbours(current, active, step)
            coarse = step.max() > _LONG_STEP and not (fine or self.spencer)
            solved = self.solve(trials, _CHORDS if coarse else chords)
            step[active] /= 2.5
            if solved is not None:
                owner, move = owner[solved.arcs.rows], move[solved.arcs.rows]
                order = np.lexsort((solved.factor, owner))
                best = order[np.concatenate([[True], owner[order[1:]] != owner[order[:-1]]])]
                winner = owner[best]
                before = factor[winner]
                before[np.isinf(before)] = 1e9
                gain = 1 - solved.factor[best] / before
                step[winner] *= np.where((move[best] > 0) & (gain > 0.05 * step[winner] + 2e-4), 2.5, 1.0)
                factor[winner] = solved.factor[best]
                for part, moved in zip(current, self._with_floors(solved)):
                    part[winner] = moved[best]
            kept = _contenders(current, factor, step)
            if not len(kept):
                return None
            current, factor, step = current.take(kept), factor[kept], step[kept]
        return Found(current, factor, bool(step[0] <= 4 * _LAST_STEP))

    def _neighbours(self, current: Trials, active: IntArray, step: FloatArray) -> tuple[IntArray, IntArray, Trials]:
        columns = self.soils.columns
        allowed = np.arange(_MOVES.shape[1]) < np.where(current.touching[active], _MOVES_ON_A_FLOOR, 99)[:, None]
        owner, move = np.nonzero(allowed)
        owner = active[owner]
        trials, size = current.take(owner), step[owner]
        moves = _MOVES.take(move, axis=1)
        shifts = moves[:2] * (size * (trials.toe - trials.head))
        head, toe = nearest_mark(columns, np.array([trials.head, trials.toe]) + shifts, 0.75 * np.abs(shifts))
        angle = trials.angle + moves[2] * size * (0.4 + trials.angle)
        floor = np.minimum(np.maximum(trials.floor + moves[3], 1), columns.layer_count)
        touching = (moves[2] == 0) & (trials.touching | (moves[3] != 0))
        return owner, move, Trials(head, toe, angle, floor, touching, trials.cracked)

    def _with_floors(self, solved: Solved) -> Trials:
        """The trials, each with the boundary under the deepest layer that it reaches as its floor."""
        trials = solved.arcs.trials
        below_deepest = np.maximum.reduceat(solved.masses.layer, solved.masses.first) + 1
        return trials._replace(floor=np.where(trials.touching, trials.floor, below_deepest))


def kind_keys(columns: Columns, family: IntArray, head: FloatArray, toe: FloatArray) -> IntArray:
    """One number for slips of one family that are alike in size and end on the same stretch of ground."""
    size = np.floor(np.log(np.maximum(toe - head, 1e-3)) / np.log(2.5)).astype(np.intp)
    return (family * len(columns.marks) + columns.marks.searchsorted(toe - 1e-6)) * 100 + size


def first_of_each(order: IntArray, keys: IntArray) -> IntArray:
    return order[np.sort(np.unique(keys[order], return_index=True)[1])]


def _contenders(trials: Trials, factor: FloatArray, step: FloatArray) -> IntArray:
    """The searches that might still win, best first. One with long steps has further to fall."""
    order = np.argsort(factor, kind="stable")
    order = order[np.isfinite(factor[order])]
    order = order[factor[order] <= factor[order[:1]] * (1.004 + 2.0 * step[order])]
    if len(order) < 2:
        return order
    head, toe, angle, floor, _, cracked = trials.take(order)
    apart = np.maximum(np.abs(head - head[:, None]), np.abs(toe - toe[:, None])) / (toe - head)
    apart = np.maximum(apart, np.abs(angle - angle[:, None]) / 2)
    same = (apart < 0.7 * step[order] + 0.01) & (floor == floor[:, None]) & (cracked == cracked[:, None])
    return order[same.argmax(axis=0) == np.arange(len(order))]
