"""Screening of fills, cuts and existing slopes, section by section.

    screening = screen(site, Settings(spacing=25, target=1.3))
    worst = min(screening.results, key=lambda result: result.fos)

The two-dimensional solver, for a section given by polylines, is in `solver`.
"""

from .results import RATINGS, Check, Result, Screening, Zone
from .screening import screen, screen_chainage, screen_line
from .settings import Settings
from .stations import Station

__all__ = [
    "RATINGS",
    "Check",
    "Result",
    "Screening",
    "Settings",
    "Station",
    "Zone",
    "screen",
    "screen_chainage",
    "screen_line",
]
