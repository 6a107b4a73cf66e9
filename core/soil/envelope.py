"""Mohr-Coulomb envelopes through failure circles, and Odenstad's drained angle. Stresses in kPa, angles in degrees."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray
from .numbers import floats, ratio

LEAST_SPREAD = 0.1
"""Circles whose centres lie within this share of their mean are one circle: they cannot part c′ from φ′."""


class Envelope(NamedTuple):
    """A straight envelope. Everything is NaN if none fits."""

    cohesion: float = math.nan
    friction_angle: float = math.nan
    rmse: float = math.nan
    """The root-mean-square gap (kPa) between the circles and the line."""
    cohesion_held: bool = False
    """Whether the cohesion was set and not fitted."""


def circles_coincide(minor: FloatArray, deviator: FloatArray, spread: float = LEAST_SPREAD) -> bool:
    centre = minor + deviator / 2
    return bool(np.ptp(centre) <= spread * np.abs(centre).mean())


def fit_envelope(minor: ArrayLike, deviator: ArrayLike) -> Envelope:
    """The line with the least squared gaps to the circles of σ3 = `minor` and σ1 − σ3 = `deviator`.

    A circle of centre s and radius t touches it where t = c cos φ + s sin φ. The line goes through the origin if its
    cohesion would be negative, or if the circles coincide. None fits if the strength falls as the stress rises.
    """
    radius = floats(deviator) / 2
    centre = floats(minor) + radius
    intercept, sine, held = 0.0, float(centre @ radius / (centre @ centre)), True
    if not circles_coincide(floats(minor), floats(deviator)):
        slope, height = np.polyfit(centre, radius, 1)
        if height >= -1e-9 * radius.max():
            intercept, sine, held = max(float(height), 0.0), float(slope), False
    if not -1e-9 <= sine < 1:
        return Envelope()
    phi = math.asin(max(sine, 0))
    rmse = math.sqrt(np.mean((intercept + sine * centre - radius) ** 2))
    return Envelope(intercept / math.cos(phi), math.degrees(phi), rmse, held)


def drained_friction_angle(undrained_angle: ArrayLike, true_angle: ArrayLike, skempton_a: ArrayLike) -> FloatArray:
    """φd (degrees) from the effective angle φu of a CU test, the true angle φ and A at failure. Odenstad, eq. 6, 7a.

    For normally consolidated clay (c′ = 0), where φd < φu if A > 1/3. NaN where there is no answer: if the true
    angle exceeds φu, or in a strongly dilatant soil.
    """
    sine, apparent = np.sin(np.radians(true_angle)), np.sin(np.radians(undrained_angle))
    stress_ratio = ratio(1 + apparent, 1 - apparent)
    divisor = 3 * (1 + floats(skempton_a) * (stress_ratio - 1))
    cohesion = ratio(ratio(2 * (apparent - sine), 1 - apparent), divisor)
    possible = (apparent >= sine) & (divisor > 0) & (cohesion < 1 - sine)
    return np.degrees(np.arcsin(np.where(possible, ratio(2 * sine + 3 * cohesion, 2 + cohesion), np.nan)))
