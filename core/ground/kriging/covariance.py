"""The data of one soil, and the covariance of its ln su."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import BoolArray, FloatArray, IntArray

_TREND_OFFSET = 3.0  # m
_TREND_PIVOT = 5.0  # m


def trend_shape(depth: FloatArray) -> FloatArray:
    """ln su rises in proportion to this, as it does where su itself rises evenly from a value at the surface."""
    return np.log((np.maximum(depth, -2.0) + _TREND_OFFSET) / (_TREND_PIVOT + _TREND_OFFSET))


@dataclass(frozen=True)
class Data:
    """Values in order of hole."""

    positions: FloatArray
    """Of all the site's holes (m)."""
    hole: IntArray
    depth: FloatArray
    value: FloatArray
    error: FloatArray
    """The usual standard deviation of each measurement, which `Covariance.noise` scales."""

    def __len__(self) -> int:
        return len(self.hole)

    def take(self, which: IntArray | BoolArray) -> Data:
        return Data(self.positions, self.hole[which], self.depth[which], self.value[which], self.error[which])


@dataclass(frozen=True)
class Covariance:
    """C = (local K + shared) V + whole_hole K + intercept + slope g(z) g(z′), where g is `trend_shape`.

    K = exp(−distance / horizontal) and V = exp(−|z − z′| / vertical). All but the two ranges (m) and `noise` are
    variances. The last two terms are the uncertainty of the trend.
    """

    local: float
    shared: float
    """Of a profile that the whole site has in common."""
    whole_hole: float
    """Of a shift that is the same at all depths."""
    horizontal: float
    vertical: float
    noise: float
    intercept: float = 0.25
    slope: float = 0.25

    def in_plan(self, distance: FloatArray) -> FloatArray:
        return np.exp(distance / -self.horizontal)

    def between(self, in_plan: FloatArray, depth: FloatArray, other: FloatArray) -> FloatArray:
        """The matrix for two sets of depths, given their correlation in plan."""
        matrix = np.abs(np.subtract.outer(depth / self.vertical, other / self.vertical))
        np.exp(np.negative(matrix, out=matrix), out=matrix)
        matrix *= self.local * in_plan + self.shared
        matrix += self.whole_hole * in_plan
        matrix += np.multiply.outer(self.slope * trend_shape(depth), trend_shape(other))
        matrix += self.intercept
        return matrix

    def variance(self, depth: FloatArray) -> FloatArray:
        return self.local + self.shared + self.whole_hole + self.intercept + self.slope * trend_shape(depth) ** 2

    def nugget(self, error: FloatArray) -> FloatArray:
        return (self.noise * error) ** 2 + 1e-8
