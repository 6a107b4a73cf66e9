"""Vertical drains with smear, after Hansbo."""

from __future__ import annotations

import math

_CELL_OVER_SPACING = {"triangular": 1.05, "square": 1.128}


def cell_diameter(spacing: float, pattern: str) -> float:
    """The diameter (m) of the cylinder of soil that one drain serves."""
    return _CELL_OVER_SPACING[pattern] * spacing


def drain_factor(cell: float, diameter: float, smear_ratio: float, smear_k_ratio: float) -> float:
    """The factor (1/m²) in `u = u_initial exp(-factor ch t)`, for diameters in m and no well resistance.

    It is `8 / (D² μ)`. With n = D / d, s the smear ratio and κ the ratio of permeabilities, μ tends to
    `ln(n/s) + κ ln s − 3/4` for large n. The full form used here stays positive for close, thick drains too.
    """
    n, s = cell / diameter, smear_ratio

    def resistance(radius: float) -> float:
        return math.log(radius) - (radius / n) ** 2 + (radius / n) ** 4 / 4

    intact, smeared = resistance(n) - resistance(s), resistance(s) - resistance(1)
    return 8 / (cell**2 * (intact + smear_k_ratio * smeared) * n**2 / (n**2 - 1))
