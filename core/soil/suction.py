"""The strength that suction gives an unsaturated soil, after Vanapalli & Fredlund.

Suction is ua − uw. Stresses are in kPa and angles in degrees. Arguments broadcast, and NaN in gives NaN out.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray
from .numbers import floats, ratio

DRY_SUCTION = 1e6  # kPa, at which every soil is dry
USUAL_RESIDUAL_SUCTION = 3000.0  # kPa
TILL_KAPPA = 2.2
"""The exponent κ that fitted the glacial till of the paper."""


def relative_water_content(
    suction: ArrayLike, a: ArrayLike, n: ArrayLike, m: ArrayLike, residual_suction: ArrayLike
) -> FloatArray:
    """Θ = θ/θs by Fredlund & Xing: 1 without suction, 0 at 10⁶ kPa. `a` and the residual suction are in kPa."""
    held = np.clip(floats(suction), 0, DRY_SUCTION)
    return _correction(held, residual_suction) * np.exp(-floats(m) * np.log(_logarithm(held, a, n)))


def planar_suction_strength(suction: ArrayLike, phi_b: ArrayLike, friction_angle: ArrayLike) -> FloatArray:
    """ψ tan φb (kPa), with φb capped at φ′.

    A negative suction is a pressure in saturated soil, and takes strength away at the full angle φ′.
    """
    capped = np.minimum(phi_b, friction_angle)
    angle = np.where((floats(suction) < 0) & ~np.isnan(capped), friction_angle, capped)
    return floats(suction) * np.tan(np.radians(angle))


def curved_suction_strength(
    suction: ArrayLike, water_content: ArrayLike, kappa: ArrayLike, friction_angle: ArrayLike
) -> FloatArray:
    """ψ Θ^κ tan φ′ (kPa), where `water_content` is Θ from `relative_water_content`."""
    wetted = floats(water_content) ** floats(kappa) + 0 * floats(water_content) * floats(kappa)  # 1 ** NaN is 1
    return floats(suction) * wetted * np.tan(np.radians(friction_angle))


def tangent_phi_b(
    suction: ArrayLike,
    a: ArrayLike,
    n: ArrayLike,
    m: ArrayLike,
    residual_suction: ArrayLike,
    kappa: ArrayLike,
    friction_angle: ArrayLike,
) -> FloatArray:
    """The slope φb (degrees) of the curved envelope: tan φb = (Θ^κ + ψ dΘ^κ/dψ) tan φ′.

    It is negative where the soil drains so fast that more suction means less strength.
    """
    held = np.clip(floats(suction), 0, DRY_SUCTION)
    logarithm = _logarithm(held, a, n)
    # The two parts of −d ln Θ / d ln ψ.
    from_correction = ratio(
        held / (held + floats(residual_suction)),
        _correction(held, residual_suction) * np.log1p(DRY_SUCTION / floats(residual_suction)),
    )
    from_curve = floats(m) * floats(n) * -np.expm1(1 - logarithm) / logarithm
    wetted = relative_water_content(held, a, n, m, residual_suction) ** floats(kappa)
    slope = wetted * (1 - floats(kappa) * (from_correction + from_curve))
    return np.degrees(np.arctan(slope * np.tan(np.radians(friction_angle))))


def shear_strength(
    cohesion: ArrayLike, friction_angle: ArrayLike, net_normal_stress: ArrayLike, suction_strength: ArrayLike
) -> FloatArray:
    """τ (kPa) on a plane under σn − ua, with the planar or the curved `suction_strength`. Never negative."""
    friction = floats(net_normal_stress) * np.tan(np.radians(friction_angle))
    return np.maximum(floats(cohesion) + friction + floats(suction_strength), 0)


def su_unsaturated(
    cohesion: ArrayLike, friction_angle: ArrayLike, net_confining_stress: ArrayLike, suction_strength: ArrayLike
) -> FloatArray:
    """su (kPa) in compression under σ3 − ua, if the suction stays constant in shear (untrue dry of optimum)."""
    phi = np.radians(friction_angle)
    strength = shear_strength(cohesion, friction_angle, net_confining_stress, suction_strength)
    return strength * np.cos(phi) / (1 - np.sin(phi))


def suction_strength_from_test(
    su: ArrayLike, net_confining_stress: ArrayLike, cohesion: ArrayLike, friction_angle: ArrayLike
) -> FloatArray:
    """The part (kPa) of a specimen's strength that c′ and φ′ leave unexplained."""
    phi = np.radians(friction_angle)
    return floats(su) / np.cos(phi) - (floats(su) + floats(net_confining_stress)) * np.tan(phi) - floats(cohesion)


def phi_b_from_test(
    su: ArrayLike, net_confining_stress: ArrayLike, suction: ArrayLike, cohesion: ArrayLike, friction_angle: ArrayLike
) -> FloatArray:
    """φb (degrees) of the plane through one test; NaN without suction. Not capped: above φ′ it is not physical."""
    strength = suction_strength_from_test(su, net_confining_stress, cohesion, friction_angle)
    return np.degrees(np.arctan(ratio(strength, suction)))


def kappa_from_test(phi_b: ArrayLike, friction_angle: ArrayLike, water_content: ArrayLike) -> FloatArray:
    """The κ of the curved envelope through one test: Θ^κ = tan φb / tan φ′. NaN unless both lie between 0 and 1."""
    share = ratio(np.tan(np.radians(phi_b)), np.tan(np.radians(friction_angle)))
    wet = floats(water_content)
    possible = (share > 0) & (share < 1) & (wet > 0) & (wet < 1)
    return np.log(np.where(possible, share, np.nan)) / np.log(np.where(possible, wet, np.nan))


def _correction(suction: FloatArray, residual_suction: ArrayLike) -> FloatArray:
    return 1 - np.log1p(suction / floats(residual_suction)) / np.log1p(DRY_SUCTION / floats(residual_suction))


def _logarithm(suction: FloatArray, a: ArrayLike, n: ArrayLike) -> FloatArray:
    """ln(e + (ψ/a)^n), without overflow on a steep curve."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.logaddexp(1, floats(n) * np.log(suction / floats(a)))
