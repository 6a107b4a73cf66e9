"""Kinds of soil, with the values that stand in where the user gives none."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

UNDRAINED, DRAINED, RIGID = 0, 1, 2
DRAINAGE_NAMES = ("undrained", "drained", "rigid")


@dataclass(frozen=True)
class SoilKind:
    """A class of soil. The defaults are this project's own, from the low side of the usual ranges."""

    name: str
    drainage: int
    colour: str
    defaults: Mapping[str, float] = field(compare=False)


def _fine(name: str, colour: str, gamma: float, phi: float, su: float, cv: float, mv: float) -> SoilKind:
    values = {"gamma": gamma, "c": 0.0, "phi": phi, "su": su, "cv": cv, "mv": mv}
    return SoilKind(name, UNDRAINED, colour, {**values, "shansep_s": 0.22, "shansep_m": 0.8})


def _coarse(name: str, colour: str, gamma: float, phi: float, c: float = 0.0, drainage: int = DRAINED) -> SoilKind:
    return SoilKind(name, drainage, colour, {"gamma": gamma, "c": c, "phi": phi, "cv": 1000.0, "mv": 5e-5})


# The su of firm and of stiff clay is the usual bottom of that class of consistency.
UNKNOWN = _fine("unclassified", "#b8b0a8", gamma=18, phi=24, su=15, cv=1, mv=5e-4)
KINDS: Mapping[str, SoilKind] = {
    kind.name: kind
    for kind in (
        _fine("peat", "#5c4033", gamma=11, phi=22, su=8, cv=2, mv=2e-3),
        _fine("organic soil", "#7d7350", gamma=14, phi=22, su=10, cv=0.5, mv=1.5e-3),
        _fine("clay", "#8fb0c4", gamma=18, phi=24, su=15, cv=1, mv=5e-4),
        _fine("soft clay", "#a9cbe0", gamma=17, phi=23, su=15, cv=1, mv=8e-4),
        _fine("firm clay", "#7c9fbf", gamma=19, phi=24, su=40, cv=1, mv=3e-4),
        _fine("stiff clay", "#5b7799", gamma=20, phi=24, su=75, cv=1, mv=1e-4),
        _fine("silt", "#a9c29a", gamma=18, phi=26, su=15, cv=5, mv=4e-4),
        _fine("made ground", "#b592ad", gamma=18, phi=24, su=15, cv=2, mv=4e-4),
        _coarse("granular made ground", "#d4b8cd", gamma=18, phi=28),
        _coarse("topsoil", "#8a6f4d", gamma=16, phi=25, c=1),
        _coarse("sand", "#f0dc8c", gamma=19, phi=30),
        _coarse("gravel", "#e0ad66", gamma=20, phi=33),
        _coarse("weak rock", "#a39e99", gamma=21, phi=28, c=5),
        _coarse("rock", "#6e6a67", gamma=23, phi=40, c=100, drainage=RIGID),
        UNKNOWN,
    )
}
