"""Fredlund & Xing's retention curve, fitted to measured points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from ..base.arrays import FloatArray
from ..base.errors import InputError
from .numbers import floats
from .suction import DRY_SUCTION, USUAL_RESIDUAL_SUCTION, relative_water_content

FEWEST_SUCTIONS = 4
FEWEST_SUCTIONS_FOR_RESIDUAL = 6

# The logarithms of a, n, m and the residual suction.
_LOW = np.log([1e-2, 0.1, 0.01, 1.0])
_HIGH = np.log([DRY_SUCTION, 50.0, 20.0, DRY_SUCTION])
_USUAL = np.log([30.0, 1.5, 1.0, USUAL_RESIDUAL_SUCTION])
_SPREAD = np.array([6.0, 2.0, 2.0, 4.0])
_SPREAD_OF_SATURATED = 0.1  # of the highest water content
_LEAST_NOISE = 1e-6
_STEP = 1e-6


class RetentionCurve(NamedTuple):
    a: float = math.nan
    """kPa, somewhat above the air-entry suction."""
    n: float = math.nan
    m: float = math.nan
    residual_suction: float = math.nan
    saturated: float = math.nan
    """The water content without suction."""
    rmse: float = math.nan
    """The root-mean-square error, in the unit of the water contents."""

    def relative(self, suction: ArrayLike) -> FloatArray:
        """Θ at a suction (kPa)."""
        return relative_water_content(suction, self.a, self.n, self.m, self.residual_suction)


def fit_retention_curve(suction: ArrayLike, water: ArrayLike, saturated: float | None = None) -> RetentionCurve:
    """The least-squares curve through water contents at four or more different suctions (kPa).

    `saturated` is 1 for degrees of saturation; without it, it is fitted too. With fewer than six suctions the
    residual suction is held at 3,000 kPa. Very different parameters can fit noisy points equally well, so they are
    drawn to usual values in proportion to the noise: points that lie on a curve give that curve back.
    """
    suction, water = floats(suction), floats(water)
    count = len(np.unique(suction))
    if count < FEWEST_SUCTIONS or not np.isfinite(suction + water).all() or suction.min() < 0:
        raise InputError(f"A retention curve needs water contents at {FEWEST_SUCTIONS} different suctions, from 0 up.")
    fit = _Fit(suction, water, saturated, free=4 if count >= FEWEST_SUCTIONS_FOR_RESIDUAL else 3)
    starts = (fit.start(n, residual) for n in (1.0, 5.0) for residual in (30.0, USUAL_RESIDUAL_SUCTION))
    closest = min((fit.polish(start, _LEAST_NOISE) for start in starts), key=lambda found: fit.curve(found).rmse)
    return fit.curve(fit.polish(closest, max(fit.curve(closest).rmse, _LEAST_NOISE)))


@dataclass(frozen=True)
class _Fit:
    """A trial is the logarithms of the first `free` of a, n, m and the residual suction."""

    suction: FloatArray
    water: FloatArray
    saturated: float | None
    free: int

    def start(self, n: float, residual_suction: float) -> FloatArray:
        """The best of some trials with the given values, and with a over the range of the points."""
        a = np.geomspace(self.suction[self.suction > 0].min(), self.suction.max(), 12)
        grid = np.meshgrid(a, n, (0.1, 0.3, 0.7, 1.5), residual_suction)
        trials = np.clip(np.log(np.reshape(grid, (4, -1)).T), _LOW + 0.01, _HIGH - 0.01)[:, : self.free]
        return trials[np.argmin((self._misfits(trials, _LEAST_NOISE) ** 2).sum(axis=1))]

    def polish(self, start: FloatArray, noise: float) -> FloatArray:
        def misfit(trial: FloatArray) -> FloatArray:
            return self._misfits(trial[None], noise)[0]

        def slopes(trial: FloatArray) -> FloatArray:
            found = self._misfits(trial + _STEP * np.eye(self.free + 1, self.free), noise)
            return (found[:-1] - found[-1]).T / _STEP

        bounds = (_LOW[: self.free], _HIGH[: self.free])
        return least_squares(misfit, start, slopes, bounds, ftol=1e-3, gtol=1e-14, max_nfev=200).x

    def curve(self, trial: FloatArray) -> RetentionCurve:
        fitted, saturated = self._water(trial[None])
        a, n, m, residual = [*np.exp(trial).tolist(), USUAL_RESIDUAL_SUCTION][:4]
        return RetentionCurve(a, n, m, residual, float(saturated[0, 0]), math.sqrt(np.mean((fitted - self.water) ** 2)))

    def _water(self, trials: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The water contents of each trial, and its best saturated value, which has a closed form."""
        a, n, m, *residual = np.exp(trials.T)[:, :, None]
        shape = relative_water_content(self.suction, a, n, m, residual[0] if residual else USUAL_RESIDUAL_SUCTION)
        best = np.minimum(shape @ self.water / np.maximum((shape**2).sum(axis=1), 1e-300), 1)
        saturated = (best if self.saturated is None else np.full(len(trials), self.saturated))[:, None]
        return shape * saturated, saturated

    def _misfits(self, trials: FloatArray, noise: float) -> FloatArray:
        fitted, saturated = self._water(trials)
        unusual = (trials - _USUAL[: self.free]) / _SPREAD[: self.free]
        wettest = max(self.water.max(), _LEAST_NOISE) if self.saturated is None else self.saturated
        return np.hstack(
            [fitted - self.water, noise * unusual, noise * (saturated / wettest - 1) / _SPREAD_OF_SATURATED]
        )
