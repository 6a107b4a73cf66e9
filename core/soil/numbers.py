"""Array helpers that the formulas share."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray


def floats(values: ArrayLike) -> FloatArray:
    return np.asarray(values, dtype=np.float64)


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> FloatArray:
    """The quotient, or NaN where the denominator is zero."""
    return floats(numerator) / np.where(floats(denominator) == 0, np.nan, denominator)


def given_or(values: ArrayLike, fallback: ArrayLike) -> FloatArray:
    """`values`, with `fallback` where they are missing."""
    return np.where(np.isnan(floats(values)), fallback, values)
