"""Effective and undrained elastic constants of a porous solid, after Rocscience's *RS2: Undrained Behaviour*.

Moduli and stresses are in kPa, and compression is positive. `young` and `poisson` are the effective E′ and ν′.
Arguments broadcast, and NaN in gives NaN out.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray
from .numbers import floats, ratio

WATER_BULK_MODULUS = 2e6  # kPa


def porosity_from_void_ratio(void_ratio: ArrayLike) -> FloatArray:
    """n = e / (1 + e)."""
    return floats(void_ratio) / (1 + floats(void_ratio))


def shear_modulus(young: ArrayLike, poisson: ArrayLike) -> FloatArray:
    """G (kPa), the same drained and undrained."""
    return floats(young) / (2 * (1 + floats(poisson)))


def bulk_modulus(young: ArrayLike, poisson: ArrayLike) -> FloatArray:
    """K (kPa) = E / (3 (1 − 2ν)). Given Eu and νu it is Ku, which is infinite at νu = 0.5."""
    with np.errstate(divide="ignore"):
        return floats(young) / (3 * (1 - 2 * floats(poisson)))


def oedometer_modulus(young: ArrayLike, poisson: ArrayLike) -> FloatArray:
    """1/mv (kPa): the stiffness without lateral strain."""
    return bulk_modulus(young, poisson) + 4 / 3 * shear_modulus(young, poisson)


def biot_alpha(young: ArrayLike, poisson: ArrayLike, k_grain: ArrayLike = np.inf) -> FloatArray:
    """α = 1 − K′/Ks, which is 1 for rigid grains (an infinite `k_grain`). It is not physical below the porosity."""
    return 1 - bulk_modulus(young, poisson) / floats(k_grain)


def effective_stress(
    total: ArrayLike, pore_pressure: ArrayLike, alpha: ArrayLike = 1.0, saturation: ArrayLike = 1.0
) -> FloatArray:
    """A normal effective stress (kPa): σ′ = σ − α Se pw."""
    return floats(total) - floats(alpha) * floats(saturation) * floats(pore_pressure)


def skempton_b(
    young: ArrayLike,
    poisson: ArrayLike,
    porosity: ArrayLike,
    alpha: ArrayLike = 1.0,
    fluid_compressibility: ArrayLike = 1 / WATER_BULK_MODULUS,
) -> FloatArray:
    """B = α / (α + n (K′/Kw + α − 1)). The fluid's compressibility (1/kPa) is that of water unless given."""
    stiffness_ratio = bulk_modulus(young, poisson) * floats(fluid_compressibility)
    return ratio(alpha, floats(alpha) + floats(porosity) * (stiffness_ratio + floats(alpha) - 1))


def undrained_poisson(poisson: ArrayLike, skempton_b: ArrayLike, alpha: ArrayLike = 1.0) -> FloatArray:
    """νu, which runs from ν′ at αB = 0 to 0.5 at αB = 1."""
    carried = floats(alpha) * floats(skempton_b) * (1 - 2 * floats(poisson))
    # Written as a distance from 0.5, so that αB = 1 gives exactly 0.5.
    return 0.5 - 1.5 * (1 - 2 * floats(poisson) - carried) / (3 - carried)


def undrained_young(young: ArrayLike, poisson: ArrayLike, poisson_u: ArrayLike = 0.5) -> FloatArray:
    """Eu (kPa) = 2G (1 + νu)."""
    return 2 * shear_modulus(young, poisson) * (1 + floats(poisson_u))


def effective_young(young_u: ArrayLike, poisson: ArrayLike, poisson_u: ArrayLike = 0.5) -> FloatArray:
    """E′ (kPa) from a measured Eu. At νu = 0.5 it is 2 (1 + ν′) Eu / 3."""
    return floats(young_u) * (1 + floats(poisson)) / (1 + floats(poisson_u))


def oedometer_pore_pressure_ratio(skempton_b: ArrayLike, poisson_u: ArrayLike) -> FloatArray:
    """C = Δu/Δσ1 without lateral strain: B (1 + νu) / (3 (1 − νu)). For rigid grains it is 1 / (1 + n Cw/mv)."""
    return floats(skempton_b) * (1 + floats(poisson_u)) / (3 * (1 - floats(poisson_u)))


def normal_strain(
    stress: ArrayLike, second_stress: ArrayLike, third_stress: ArrayLike, young: ArrayLike, poisson: ArrayLike
) -> FloatArray:
    """The strain along `stress` by Hooke's law: total increments with Eu and νu, or effective ones with E′ and ν′."""
    return (floats(stress) - floats(poisson) * (floats(second_stress) + floats(third_stress))) / floats(young)


def shear_strain(shear_stress: ArrayLike, young: ArrayLike, poisson: ArrayLike) -> FloatArray:
    """The engineering shear strain γ = τ/G. Water takes no shear, so either pair of constants gives it."""
    return floats(shear_stress) / shear_modulus(young, poisson)
