"""Soil mechanics at a point, and the interpretation of laboratory tests.

Stresses are in kPa and angles in degrees. The formulas take numbers or arrays, and NaN in gives NaN out.
"""

from .envelope import drained_friction_angle, fit_envelope
from .pore_pressure import henkel_pore_pressure, load_partly_saturated, skempton_pore_pressure
from .poroelasticity import biot_alpha, skempton_b, undrained_poisson, undrained_young
from .strength import su_from_cone, su_from_mean_stress, su_from_shansep, su_from_skempton_a, su_from_vane
from .suction import (
    curved_suction_strength,
    phi_b_from_test,
    planar_suction_strength,
    relative_water_content,
    su_unsaturated,
)

__all__ = [
    "biot_alpha",
    "curved_suction_strength",
    "drained_friction_angle",
    "fit_envelope",
    "henkel_pore_pressure",
    "load_partly_saturated",
    "phi_b_from_test",
    "planar_suction_strength",
    "relative_water_content",
    "skempton_b",
    "skempton_pore_pressure",
    "su_from_cone",
    "su_from_mean_stress",
    "su_from_shansep",
    "su_from_skempton_a",
    "su_from_vane",
    "su_unsaturated",
    "undrained_poisson",
    "undrained_young",
]
