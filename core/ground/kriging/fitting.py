"""Fitting the covariance: the most probable parameters, given the data and what is usual for soils."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotri
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from ...base.arrays import FloatArray, IntArray
from .covariance import Covariance, Data, trend_shape

USUAL = Covariance(local=0.2**2, shared=0.1**2, whole_hole=0.2**2, horizontal=60.0, vertical=1.5, noise=1.0)
"""The middle of the priors."""
_PRIOR_WIDTHS = np.array([1.2, 1.6, 0.9, 0.9, 0.6, 0.45])  # of the logarithms, in the order of `_logs`
_LOWEST = np.log([1e-4, 1e-5, 0.03**2, 1.0, 0.2, 0.04])
_HIGHEST = np.log([4.0, 4.0, 4.0, 3000.0, 30.0, 6.0])
_TAILS = 4.0  # degrees of freedom of the priors, so that enough data overrules them
_BLOCK, _BLOCKS, _IN_A_HOLE = 128, 5, 12


class _Block:
    """Data that is taken as independent of the other blocks."""

    def __init__(self, data: Data, trend: Covariance) -> None:
        self.value, self.error = data.value, data.error**2
        self.distance = cdist(data.positions[data.hole], data.positions[data.hole])
        self.apart = np.abs(np.subtract.outer(data.depth, data.depth))
        self.trend = trend.intercept + trend.slope * np.multiply.outer(*[trend_shape(data.depth)] * 2)

    def cost(self, logs: FloatArray) -> tuple[float, FloatArray]:
        """The negative log-likelihood and its gradient."""
        local, shared, whole_hole, horizontal, vertical, noise = np.exp(logs)
        plan, down = np.exp(self.distance / -horizontal), np.exp(self.apart / -vertical)
        parts = local * plan * down, shared * down, whole_hole * plan
        nugget = noise**2 * self.error
        factor = dpotrf(parts[0] + parts[1] + parts[2] + self.trend + np.diag(nugget + 1e-8), lower=True)[0]
        lower = dpotri(factor, lower=True)[0]
        inverse = lower + lower.T - np.diag(np.diag(lower))
        weights = inverse @ self.value
        slope = (inverse - np.multiply.outer(weights, weights)) / 2
        ranges = (parts[0] + parts[2]) * self.distance / horizontal, (parts[0] + parts[1]) * self.apart / vertical
        gradient = [np.einsum("ij,ij", slope, part) for part in (*parts, *ranges)] + [2 * np.diag(slope) @ nugget]
        return float(np.log(np.diag(factor)).sum() + self.value @ weights / 2), np.array(gradient)


def misfit(soils: Sequence[Data], covariance: Covariance) -> float:
    """The negative log-likelihood of the data that `fit` uses."""
    return sum(block.cost(_logs(covariance))[0] for block in _blocks(soils, covariance))


def fit(soils: Sequence[Data], start: Covariance) -> Covariance:
    """One covariance for all the soils given, with priors centred on `start`."""
    blocks, centre = _blocks(soils, start), _logs(start)

    def cost(logs: FloatArray) -> tuple[float, FloatArray]:
        scaled = (logs - centre) / _PRIOR_WIDTHS
        total = (_TAILS + 1) / 2 * np.log1p(scaled**2 / _TAILS).sum()
        gradient = (_TAILS + 1) * scaled / (_TAILS + scaled**2) / _PRIOR_WIDTHS
        for part, slope in (block.cost(logs) for block in blocks):
            total, gradient = total + part, gradient + slope
        return total, gradient

    bounds = list(zip(_LOWEST, _HIGHEST))
    best = minimize(cost, centre, jac=True, method="L-BFGS-B", bounds=bounds, options={"gtol": 0.2, "maxfun": 40})
    local, shared, whole_hole, horizontal, vertical, noise = map(float, np.exp(best.x))
    return Covariance(local, shared, whole_hole, horizontal, vertical, noise, start.intercept, start.slope)


def _logs(c: Covariance) -> FloatArray:
    return np.clip(np.log([c.local, c.shared, c.whole_hole, c.horizontal, c.vertical, c.noise]), _LOWEST, _HIGHEST)


def _blocks(soils: Sequence[Data], trend: Covariance) -> list[_Block]:
    """Small soils whole, and samples of the large ones. The choice goes by the order of the data, not by its depths."""
    total = sum(len(data) for data in soils)
    blocks = []
    for data in soils:
        count = int(np.clip(round(_BLOCKS * len(data) / total), 1, np.ceil(len(data) / _BLOCK * 1.5)))
        samples = [np.arange(len(data))] if len(data) <= 1.5 * _BLOCK else _samples(data, count)
        blocks += [_Block(data.take(sample), trend) for sample in samples]
    return blocks


def _samples(data: Data, count: int) -> list[IntArray]:
    """Clusters of holes with a run of tests from each show the short ranges; holes from all over show the long."""
    holes, starts, sizes = np.unique(data.hole, return_index=True, return_counts=True)
    random, samples = np.random.default_rng(0), []
    for index in range(count):
        distance = np.hypot(
            *(data.positions[holes] - data.positions[holes[len(holes) * (2 * index + 1) // (2 * count)]]).T
        )
        scattered = index % 3 == 1
        order = random.permutation(len(holes)) if scattered else np.argsort(distance, kind="stable")
        most = max(_IN_A_HOLE // 3 if scattered else _IN_A_HOLE, _BLOCK // len(holes))
        rows = []
        for hole in order[:_BLOCK]:
            taken = min(most, sizes[hole])
            first = (sizes[hole] - taken) * index // max(count - 1, 1)
            rows.append(
                starts[hole] + (np.arange(taken) * sizes[hole] // taken if scattered else first + np.arange(taken))
            )
        samples.append(np.concatenate(rows)[:_BLOCK])
    return samples
