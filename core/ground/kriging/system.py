"""One dense kriging system, solved so that whole depth slices cost products of a points × holes matrix."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve, cholesky, solve_triangular
from scipy.linalg.lapack import dpotri
from scipy.spatial.distance import cdist

from ...base.arrays import FloatArray, IntArray
from ...base.groups import groups_of
from ...base.lazy import lazy
from .cache import Cache
from .covariance import Covariance, Data, trend_shape

_AT_ONCE = 2_000_000  # numbers in a temporary array
_POINTS_FOR_A_SLICE = 24
"""A slice's variance costs about as much to set up as this many points cost one by one."""


@dataclass(frozen=True)
class Targets:
    """Places at which to predict, many of which share a point in plan."""

    points: FloatArray
    column: IntArray
    depth: FloatArray

    def take(self, which: IntArray) -> Targets:
        used = np.zeros(len(self.points), dtype=bool)
        used[self.column[which]] = True
        return Targets(self.points[used], (np.cumsum(used) - 1)[self.column[which]], self.depth[which])

    @lazy
    def slices(self) -> tuple[FloatArray, IntArray]:
        """The distinct depths, and which of them each place has."""
        depths = np.unique(rounded := np.round(self.depth, 7))
        return depths, np.searchsorted(depths, rounded)


class System:
    """Simple kriging of values with a mean of zero. The trend is part of the covariance."""

    def __init__(self, data: Data, covariance: Covariance) -> None:
        self.data, self.covariance = data, covariance
        holes, starts, self._hole = np.unique(data.hole, return_index=True, return_inverse=True)
        self._positions, self._starts = data.positions[holes], np.append(starts, len(data))
        in_plan = covariance.in_plan(cdist(self._positions, self._positions))[:, self._hole]
        matrix = np.zeros((len(data), len(data)))
        for rows in _parts(len(data), 32 * len(data)):  # one triangle, in strips that stay in the processor's cache
            later = slice(rows.start, None)
            matrix[rows, later] = covariance.between(
                in_plan[self._hole[rows], later], data.depth[rows], data.depth[later]
            )
        matrix[np.diag_indices(len(data))] += covariance.nugget(data.error)
        self._factor = cholesky(matrix.T, lower=True, overwrite_a=True, check_finite=False)
        self._weights = cho_solve((self._factor, True), data.value, check_finite=False)
        self._inverse = Cache[FloatArray](1)
        self._forms = Cache[FloatArray](max(8, _AT_ONCE * 2 // (len(holes) + 1) ** 2))

    @property
    def inverse(self) -> FloatArray:
        return self._inverse.get(None, self._invert)

    def _invert(self) -> FloatArray:
        lower = dpotri(self._factor, lower=True)[0]
        inverse = lower.T + lower
        inverse[np.diag_indices(len(inverse))] /= 2
        return np.ascontiguousarray(inverse)

    def _plan(self, points: FloatArray) -> FloatArray:
        """The correlation in plan with each hole, and a last column of ones for what all holes share."""
        plan = np.ones((len(points), len(self._positions) + 1))
        plan[:, :-1] = self.covariance.in_plan(cdist(points, self._positions))
        return plan

    @lazy
    def _sums(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Depths, and at each the holes' weights from above and from below, faded by the vertical correlation.

        That correlation is exponential, so these give the sums at any depth between.
        """
        c, (knots, knot) = self.covariance, np.unique(self.data.depth, return_inverse=True)
        above = np.zeros((len(knots) + 2, len(self._positions) + 1))
        np.add.at(above, (knot + 1, self._hole), c.local * self._weights)
        above[1:-1, -1] = c.shared * np.bincount(knot, self._weights)
        below, fading = above.copy(), np.exp(-np.diff(knots) / c.vertical)
        for index in range(1, len(knots)):
            above[index + 1] += fading[index - 1] * above[index]
            below[-index - 2] += fading[-index] * below[-index - 1]
        return np.concatenate([[-np.inf], knots, [np.inf]]), above, below

    def mean(self, targets: Targets) -> FloatArray:
        c, plan, (knots, above, below) = self.covariance, self._plan(targets.points), self._sums
        depth, which = targets.slices
        knot = np.searchsorted(knots, depth, "right") - 1
        up, down = np.exp((knots[knot] - depth) / c.vertical), np.exp((depth - knots[knot + 1]) / c.vertical)
        if len(depth) * len(plan) <= 8 * len(which):
            mean = (plan @ (up[:, None] * above[knot] + down[:, None] * below[knot + 1]).T)[targets.column, which]
        else:
            mean = np.empty(len(which))
            for part in _parts(len(which), 8 * plan.shape[1]):
                rows, at = plan[targets.column[part]], which[part]
                mean[part] = up[at] * _dots(rows, above[knot[at]]) + down[at] * _dots(rows, below[knot[at] + 1])
        whole = c.whole_hole * plan[:, :-1] @ np.bincount(self._hole, self._weights)
        intercept, slope = self.trend
        return mean + whole[targets.column] + (intercept + slope * trend_shape(depth))[which]

    @lazy
    def trend(self) -> tuple[float, float]:
        c = self.covariance
        return c.intercept * self._weights.sum(), c.slope * float(trend_shape(self.data.depth) @ self._weights)

    def variance(self, targets: Targets) -> FloatArray:
        """Of the true value, without the nugget."""
        plan, (depths, which), count = self._plan(targets.points), targets.slices, len(targets.depth)
        step = float(np.clip(self.covariance.vertical / 32, 0.02, 0.2))
        node = np.floor(targets.depth / step).astype(np.intp)
        nodes = np.ptp(node) + 2
        if count <= _POINTS_FOR_A_SLICE * min(len(depths), nodes):
            explained = np.empty(count)
            for part in _parts(count, len(self.data)):
                explained[part] = (self._whitened(plan[targets.column[part]], targets.depth[part]) ** 2).sum(axis=0)
            return np.maximum(self.covariance.variance(targets.depth) - explained, 0)
        variance = np.empty(count)
        if len(depths) <= nodes:
            forms = self._forms.get_all(depths.tolist(), self._make_forms)
            for index, group in groups_of(which):
                rows = (
                    plan if np.array_equal(targets.column[group], np.arange(len(plan))) else plan[targets.column[group]]
                )
                variance[group] = self._slice_variance(rows, depths[index], forms[index])
        else:  # the variance is smooth, so close slices give it at any depth between them
            used = np.union1d(node, node + 1)
            near = dict(zip(used, self._forms.get_all((used * step).tolist(), self._make_forms)))
            for index, group in groups_of(node):
                rows, share = plan[targets.column[group]], targets.depth[group] / step - index
                upper, lower = (self._slice_variance(rows, each * step, near[each]) for each in (index, index + 1))
                variance[group] = upper + share * (lower - upper)
        return np.maximum(variance, 0)

    def _slice_variance(self, plan: FloatArray, depth: float, form: FloatArray) -> FloatArray:
        return self.covariance.variance(np.array(depth)) - _dots(plan @ form, plan)

    def _make_forms(self, depths: list[float]) -> list[FloatArray]:
        """For each slice, the matrix Q for which the variance explained at a point is plan · Q · plan."""
        c, depth, starts, inverse = self.covariance, np.array(depths)[:, None], self._starts, self.inverse
        vertical = np.exp(-np.abs(self.data.depth - depth) / c.vertical)
        local = c.local * vertical + c.whole_hole
        shared = c.shared * vertical + c.intercept + c.slope * trend_shape(depth) * trend_shape(self.data.depth)
        forms = np.empty((len(depths), len(starts), len(starts)))
        for hole, (start, end) in enumerate(zip(starts, starts[1:])):
            products = local[:, start:end] @ inverse[start:end, start:] * local[:, start:]
            forms[:, hole, hole:-1] = forms[:, hole:-1, hole] = np.add.reduceat(products, starts[hole:-1] - start, 1)
        solved = shared @ inverse
        forms[:, -1, :-1] = forms[:, :-1, -1] = np.add.reduceat(solved * local, starts[:-1], 1)
        forms[:, -1, -1] = _dots(solved, shared)
        return [form.copy() for form in forms]

    def _to_data(self, plan: FloatArray, depth: FloatArray) -> FloatArray:
        return self.covariance.between(plan[:, self._hole], depth, self.data.depth)

    def _whitened(self, plan: FloatArray, depth: FloatArray) -> FloatArray:
        return solve_triangular(self._factor, self._to_data(plan, depth).T, lower=True, check_finite=False)

    def joint(self, points: FloatArray, depth: FloatArray) -> FloatArray:
        """The covariance matrix of the true values at some places, given the data."""
        whitened, c = self._whitened(self._plan(points), depth), self.covariance
        return c.between(c.in_plan(cdist(points, points)), depth, depth) - whitened.T @ whitened

    def left_out(self, hole: int, depth: FloatArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The mean and variance at depths in a hole, from `values` at the data of the other holes."""
        own = np.flatnonzero(self.data.hole == hole)
        rows = self.inverse[own]
        own_covariance = np.linalg.inv(rows[:, own])
        shift = own_covariance @ (rows @ values)
        if len(own):
            nearest = np.abs(depth[:, None] - self.data.depth[own]).argmin(axis=1)
            if np.allclose(self.data.depth[own[nearest]], depth, rtol=0, atol=1e-6):
                variance = np.diag(own_covariance) - self.covariance.nugget(self.data.error[own])
                return (values[own] - shift)[nearest], np.maximum(variance[nearest], 0)
        to_data = self._to_data(self._plan(self.data.positions[[hole] * len(depth)]), depth)
        weights = to_data @ self.inverse
        explained = _dots(weights, to_data) - _dots(weights[:, own] @ own_covariance, weights[:, own])
        return weights @ values - weights[:, own] @ shift, np.maximum(self.covariance.variance(depth) - explained, 0)


def _dots(left: FloatArray, right: FloatArray) -> FloatArray:
    return np.einsum("ij,ij->i", left, right)


def _parts(count: int, width: int) -> list[slice]:
    size = max(1, _AT_ONCE // width)
    return [slice(start, start + size) for start in range(0, count, size)]
