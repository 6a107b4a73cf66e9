"""The fields that a section can show, and their bands of colour. The ramps are those of the maps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core.base.arrays import FloatArray
from ...translate import tr

Span = tuple[float, float]

_MOST_BANDS = 12
_STRENGTHS = (
    (0, 2, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750, 1000),
    (0, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300, 500, 1000),
    (0, 5, 10, 15, 20, 30, 40, 75, 100, 150, 300, 500, 1000),
)


@dataclass(frozen=True)
class Quantity:
    title: str
    symbol: str
    unit: str = ""
    ramp: str = ""
    """The name of matplotlib's colour map."""
    scale: str = "even"
    """`even`, `centred` on zero, `share` from 0 to 1, or `strength`, whose bands widen so that soft clay shows."""
    needs_works: bool = False

    @property
    def label(self) -> str:
        return f"{self.symbol} ({self.unit})" if self.unit else self.symbol

    def span(self, values: FloatArray) -> Span | None:
        """The range to colour. A few high extremes do not stretch it, but the lowest value always counts."""
        known = values[np.isfinite(values)]
        if not known.size:
            return None
        return float(known.min()), float(known.max() if self.scale == "centred" else np.percentile(known, 99.5))

    def edges(self, span: Span) -> FloatArray:
        """The round values between the bands."""
        low, high = span
        if self.scale == "share":
            return np.linspace(0, 1, 11)
        if self.scale == "centred":
            half = _even(0, max(-low, high, 1.0), _MOST_BANDS // 2)
            half[0] = half[1] / 5  # a white band around zero
            return np.concatenate([-half[::-1], half])
        if self.scale == "strength" and high > max(3 * low, 12):
            for series in map(np.array, _STRENGTHS):
                edges = series[max(np.searchsorted(series, low, "right") - 1, 0) : np.searchsorted(series, high) + 1]
                if 4 < len(edges) <= _MOST_BANDS + 1:
                    return edges.astype(float)
        margin = max(0.1 * abs(high) - (high - low), 0.01 - (high - low), 0) / 2
        return _even(max(low - margin, min(low, 0)), high + margin, _MOST_BANDS - 2)


def quantities() -> dict[str, Quantity]:
    """By the name of the field in `Fields`. `soil` shows the strata alone."""
    return {
        "su": Quantity(tr("Undrained shear strength"), tr("Median su"), "kPa", "viridis", "strength"),
        "su_low": Quantity(tr("Cautious strength"), tr("5% fractile of su"), "kPa", "viridis", "strength"),
        "su_sd": Quantity(tr("Uncertainty of strength"), tr("SD of ln su"), "", "magma_r"),
        "du": Quantity(tr("Change of pore pressure"), "Δu", "kPa", "RdBu_r", "centred", True),
        "u_excess": Quantity(tr("Excess pore pressure"), tr("Over steady state"), "kPa", "RdBu_r", "centred", True),
        "mobilised": Quantity(tr("Mobilised shear"), tr("Shear stress over su"), "", "YlOrRd", "share", True),
        "dsigma_z": Quantity(tr("Change of vertical stress"), "Δσz", "kPa", "RdBu_r", "centred", True),
        "sigma_v_eff": Quantity(tr("Effective stress before the works"), "σv′", "kPa", "YlGnBu"),
        "soil": Quantity(tr("Strata"), ""),
    }


def _even(low: float, high: float, most: int) -> FloatArray:
    power = 10.0 ** np.floor(np.log10((high - low) / most))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power * most >= high - low)
    return np.round(step * np.arange(np.floor(low / step + 1e-9), np.ceil(high / step - 1e-9) + 1), 10)
