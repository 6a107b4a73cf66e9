"""The pore pressure that an undrained change of total stress raises, and its parameters A, B, C and D.

Stresses are in kPa and compressibilities in 1/kPa. `major`, `middle` and `minor` are the principal values of the
increment, Δσ1 ≥ Δσ2 ≥ Δσ3. Arguments broadcast, and NaN in gives NaN out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray
from .numbers import floats, ratio
from .poroelasticity import WATER_BULK_MODULUS, bulk_modulus, skempton_b

WATER_COMPRESSIBILITY = 1 / WATER_BULK_MODULUS
ATMOSPHERE = 101.325  # kPa
AIR_SOLUBILITY = 0.02  # volume of air that a volume of water dissolves

# The middles of the published ranges, at the OCR taken here for normally, lightly and heavily overconsolidated clay.
_TABLE_OCR = (1.0, 2.5, 8.0)
_A_AT_FAILURE = (1.0, 0.5, -0.25)
_A_AT_WORKING_LOAD = (0.75, 0.375, 0.125)
_SENSITIVE_A_AT_FAILURE = 2.0
_SENSITIVE_A_AT_WORKING_LOAD = 1.25  # the table says only "over 1"
_LOOSE_SAND_A = 2.5


def skempton_pore_pressure(
    major: ArrayLike, minor: ArrayLike, skempton_a: ArrayLike, skempton_b: ArrayLike = 1.0
) -> FloatArray:
    """Δu (kPa) = B (Δσ3 + A (Δσ1 − Δσ3)). It is blind to Δσ2, so it is exact only in triaxial compression."""
    return floats(skempton_b) * (floats(minor) + floats(skempton_a) * (floats(major) - floats(minor)))


def henkel_pore_pressure(
    major: ArrayLike, middle: ArrayLike, minor: ArrayLike, skempton_a: ArrayLike, skempton_b: ArrayLike = 1.0
) -> FloatArray:
    """Δu (kPa) = B (Δσoct + (3A − 1)/√2 Δτoct), for any stress path. The three stresses may come in any order."""
    first, second, third = floats(major), floats(middle), floats(minor)
    deviator = np.sqrt(((first - second) ** 2 + (second - third) ** 2 + (third - first) ** 2) / 2)
    return floats(skempton_b) * ((first + second + third) / 3 + (floats(skempton_a) - 1 / 3) * deviator)


def skempton_a_from_test(
    pore_pressure: ArrayLike, major: ArrayLike, minor: ArrayLike = 0.0, skempton_b: ArrayLike = 1.0
) -> FloatArray:
    """A from a measured Δu; NaN without a change of deviator stress, or where B is zero."""
    return ratio(ratio(pore_pressure, skempton_b) - floats(minor), floats(major) - floats(minor))


def typical_skempton_a(
    ocr: ArrayLike, *, at_failure: bool = False, sensitive: ArrayLike = False, loose_sand: ArrayLike = False
) -> FloatArray:
    """A for a soil without a measured one, at working load or at failure. Report it as assumed.

    Clay runs, linearly in ln OCR, through the middles of Bjerrum's and Skempton & Bjerrum's ranges. `sensitive`
    marks sensitive or quick clay, and `loose_sand` very loose fine sand, which has a value only at failure.
    """
    table = _A_AT_FAILURE if at_failure else _A_AT_WORKING_LOAD
    clay = np.interp(np.log(np.maximum(ocr, 1.0)), np.log(_TABLE_OCR), table)
    sensitive_a = _SENSITIVE_A_AT_FAILURE if at_failure else _SENSITIVE_A_AT_WORKING_LOAD
    return np.where(loose_sand, _LOOSE_SAND_A, np.where(sensitive, sensitive_a, clay))


def d_from_compressibility(
    porosity: ArrayLike, compression: ArrayLike, swelling: ArrayLike, fluid: ArrayLike = WATER_COMPRESSIBILITY
) -> FloatArray:
    """D = Δu/Δσ1 under uniaxial load, from the volume strains for a unit rise and a unit fall of one stress."""
    return 1 / (1 + (floats(porosity) * floats(fluid) + 2 * floats(swelling)) / floats(compression))


def a_from_compressibility(compression: ArrayLike, swelling: ArrayLike) -> FloatArray:
    """A = 1 / (1 + 2 Cs/Cc): 1/3 for an elastic skeleton, and 1 for one that does not swell back."""
    return 1 / (1 + 2 * floats(swelling) / floats(compression))


def fluid_compressibility(saturation: ArrayLike, air_pressure: ArrayLike = 0.0) -> FloatArray:
    """Cw (1/kPa) of water with air in it: S Cw + (1 − S + 0.02 S) / u_air, and of water alone at S = 1.

    `air_pressure` (kPa) is counted from the atmosphere's.
    """
    wet = floats(saturation)
    air = ratio(1 - wet + AIR_SOLUBILITY * wet, ATMOSPHERE + floats(air_pressure))
    return wet * WATER_COMPRESSIBILITY + air * (wet < 1)


class PartlySaturated(NamedTuple):
    """A partly saturated soil after an undrained load."""

    pore_pressure: FloatArray
    """The rise (kPa) of the water's pressure."""
    saturation: FloatArray
    suction: FloatArray
    """What is left (kPa)."""
    load_to_saturate: FloatArray
    """The load (kPa), from the start, at which the last air dissolves; infinite in dry soil."""


def load_partly_saturated(
    load: ArrayLike,
    young: ArrayLike,
    poisson: ArrayLike,
    porosity: ArrayLike,
    saturation: ArrayLike,
    *,
    air_pressure: ArrayLike = 0.0,
    suction: ArrayLike = 0.0,
    alpha: ArrayLike = 1.0,
) -> PartlySaturated:
    """March an undrained `load` (kPa) onto soil with air in it, until the air has dissolved and on from there.

    `load` is the isotropic increment, or for any other the Δu that B = 1 would give. `air_pressure` is the pore
    air's at the start, over the atmosphere's: zero above the water table, and the pore pressure below it.

    Each step has the B of `fluid_compressibility` at the saturation and pressure reached. Boyle's and Henry's laws
    let the steps be summed exactly, so this is the march with infinitely small steps, at the cost of one. Suction
    falls in proportion to the free air that is left. At S = 1 the result is the saturated B times the load.
    """
    stress, pores, wet, start_suction = floats(load), floats(porosity), floats(saturation), floats(suction)
    absolute = ATMOSPHERE + np.maximum(air_pressure, 0)
    water_b = skempton_b(young, poisson, pores, alpha, wet * WATER_COMPRESSIBILITY)
    saturated = wet >= 1
    free_air = pores * np.where(saturated, 1, 1 - wet)  # the 1 only keeps the unused branch finite
    all_air = free_air + AIR_SOLUBILITY * pores * wet

    # load = air_rise / water_b + resistance * lost_air, where lost_air = all_air * air_rise / (absolute + air_rise).
    resistance = ratio(bulk_modulus(young, poisson), alpha) + start_suction / (free_air * water_b)
    half = (absolute + water_b * (all_air * resistance - stress)) / 2
    air_rise = np.sqrt(half**2 + water_b * stress * absolute) - half
    air_rise = np.maximum(air_rise, water_b * (stress - free_air * resistance))
    lost_share = np.minimum(all_air * ratio(air_rise, absolute + air_rise) / free_air, 1)

    with np.errstate(divide="ignore"):
        rise_to_dissolve = absolute * free_air / (AIR_SOLUBILITY * pores * wet)
    water_rise = np.where(saturated, water_b * stress, air_rise + start_suction * lost_share)
    return PartlySaturated(
        pore_pressure=water_rise,
        saturation=np.where(saturated, 1 + 0 * water_rise, ratio(wet, 1 - (1 - wet) * lost_share)),
        suction=np.where(
            saturated,
            np.maximum(start_suction - water_rise, 0) * (start_suction > 0),
            start_suction * (1 - lost_share),
        ),
        load_to_saturate=np.where(saturated, 0, rise_to_dissolve / water_b + free_air * resistance),
    )
