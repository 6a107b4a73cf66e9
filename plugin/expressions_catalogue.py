"""Which formulas are expression functions: their names, arguments, help and a worked example each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..core.schema.borehole_fields import BOREHOLE_FIELDS
from ..core.schema.field import Field
from ..core.schema.lab_fields import POROELASTIC_FIELDS, TRIAXIAL_FIELDS
from ..core.soil import envelope, pore_pressure, poroelasticity, strength, suction
from ..ui.translate import tr

_FIELDS = {
    field.name: field
    for field in (
        *TRIAXIAL_FIELDS,
        *POROELASTIC_FIELDS,
        *BOREHOLE_FIELDS,
        Field("sigma", "Total normal stress", "kPa"),
        Field("sigma_net", "Net confining stress, σ3 − ua", "kPa", low=0),
        Field("u", "Pore water pressure", "kPa"),
        Field("du", "Change of pore pressure", "kPa"),
        Field("load", "Isotropic stress increment", "kPa"),
        Field("poisson_u", "Undrained Poisson's ratio", low=-1, low_open=True, high=0.5),
    )
}
_CURVE = "swcc_a swcc_n swcc_m swcc_psi_r"


@dataclass(frozen=True)
class Formula:
    name: str
    signature: str
    """The fields that it takes. `name=1` is optional."""
    compute: Callable[..., Any]
    help: str
    example: tuple[str, str]
    """Arguments, and the result to the digits shown."""

    @cached_property
    def arguments(self) -> list[Field]:
        parts = (part.partition("=") for part in self.signature.split())
        return [replace(_FIELDS[name], default=float(default) if default else None) for name, _, default in parts]


# fmt: off
def formulas() -> list[Formula]:
    return [*_strengths(), *_suction(), *_pore_pressures(), *_elasticity()]


def _strengths() -> list[Formula]:
    return [
        Formula("su_mohr_coulomb", "c phi sigma_v_eff sigma_h_eff",
                lambda c, phi, *stresses: strength.su_from_mean_stress(
                    c, phi, strength.mean_effective_stress(*stresses)),
                tr("Undrained strength (kPa) at constant mean effective stress. Too high for soft, normally "
                   "consolidated clay: use su_skempton or su_shansep there."),
                ("20, 30, 80, 40", "52.78")),
        Formula("su_skempton", "c phi sigma_v_eff k0 skempton_a", strength.su_from_skempton_a,
                tr("Undrained strength (kPa) for Skempton's A at failure. For dilatant soil, A counts as no less "
                   "than −(1 − sin φ) / (4 sin φ)."),
                ("20, 30, 80, 0.5, 1", "38.21")),
        Formula("su_shansep", "shansep_s sigma_v_eff ocr shansep_m", strength.su_from_shansep,
                tr("Undrained strength (kPa) from stress history: S σv′ OCR^m."), ("0.25, 100, 4, 0.5", "50.0")),
        Formula("su_cone", "qt sigma_v nkt", strength.su_from_cone,
                tr("Undrained strength (kPa) from a cone test: (qt − σv) / Nkt. qt is in kPa, not MPa. A result that "
                   "is not positive marks a reading that cannot be used."),
                ("700, 100, 15", "40.0")),
        Formula("su_bjerrum", "su_vane pi", strength.su_from_vane,
                tr("Undrained strength (kPa) from a field vane, with Bjerrum's correction."), ("50, 100", "31.0")),
        Formula("su_spt", "spt_n", strength.su_from_spt,
                tr("Undrained strength (kPa) as 4.5 N: a rough guide, for stiff clay."), ("20", "90.0")),
        Formula("cone_qt", "qc u2 area_ratio", strength.corrected_cone_resistance,
                tr("Corrected cone resistance (kPa): qc + u2 (1 − a)."), ("600, 500, 0.8", "700.0")),
        Formula("k0_at_rest", "phi ocr=1", strength.k0_at_rest,
                tr("K0 = (1 − sin φ) OCR^sin φ, and no more than the passive coefficient."), ("30, 4", "1.00")),
        Formula("phi_odenstad", "phi phi_true skempton_a", envelope.drained_friction_angle,
                tr("Drained friction angle (degrees) of a normally consolidated clay, from φ′ and A at failure in a "
                   "CU test. NULL if phi_true exceeds phi, or if the soil dilates too much for the method."),
                ("30, 20, 1", "25.605")),
    ]


def _suction() -> list[Formula]:
    return [
        Formula("su_unsaturated", "c phi sigma_net suction phi_b",
                lambda c, phi, net, psi, phi_b: suction.su_unsaturated(
                    c, phi, net, suction.planar_suction_strength(psi, phi_b, phi)),
                tr("Undrained strength (kPa) with suction, on a planar envelope. φb counts as no more than φ′."),
                ("15, 23, 0, 68, 22.06", "64.3")),
        Formula("su_unsaturated_curved", f"c phi sigma_net suction {_CURVE} kappa", _su_curved,
                tr("Undrained strength (kPa) with suction, on the curved envelope of a retention curve."),
                ("15, 23, 0, 152, 300, 1.2, 0.6, 3000, 2.2", "102.1")),
        Formula("swcc_saturation", f"suction {_CURVE}", suction.relative_water_content,
                tr("Relative water content Θ, from 0 to 1, on Fredlund & Xing's retention curve."),
                ("152, 300, 1.2, 0.6, 3000", "0.91139")),
        Formula("phi_b_tangent", f"suction {_CURVE} kappa phi", suction.tangent_phi_b,
                tr("The slope φb (degrees) of the curved envelope at a suction."),
                ("152, 300, 1.2, 0.6, 3000, 2.2, 23", "15.27")),
        Formula("phi_b_from_test", "su sigma_net suction c phi", suction.phi_b_from_test,
                tr("φb (degrees) from one test with suction. su is half the deviator stress. A result above φ′ is "
                   "not physical."),
                ("64.3, 0, 68, 15, 23", "22.06")),
    ]


def _pore_pressures() -> list[Formula]:
    return [
        Formula("du_skempton", "dsigma_1 dsigma_3 skempton_a skempton_b=1",
                lambda one, other, a, b: pore_pressure.skempton_pore_pressure(max(one, other), min(one, other), a, b),
                tr("Excess pore pressure (kPa): B (Δσ3 + A (Δσ1 − Δσ3)). The greater increment is Δσ1."),
                ("195.8, 85.2, 0.85", "179.2")),
        Formula("du_henkel", "dsigma_1 dsigma_2 dsigma_3 skempton_a skempton_b=1", pore_pressure.henkel_pore_pressure,
                tr("Excess pore pressure (kPa) from all three principal increments, so also in plane strain."),
                ("74.61, 53.03, 31.45, 0.85", "72.34")),
        Formula("du_partly_saturated", "load young poisson porosity saturation",
                lambda *values: pore_pressure.load_partly_saturated(*values).pore_pressure,
                tr("Excess pore pressure (kPa) in soil with air at atmospheric pressure, which the load compresses "
                   "and dissolves."),
                ("100, 12000, 0.3, 0.4, 0.9", "20.5")),
        Formula("skempton_a_from_test", "du dsigma_1 dsigma_3=0 skempton_b=1", pore_pressure.skempton_a_from_test,
                tr("Skempton's A from a measured change of pore pressure."), ("179.2, 195.8, 85.2", "0.85")),
    ]


def _elasticity() -> list[Formula]:
    return [
        Formula("skempton_b_elastic", "young poisson porosity biot_alpha=1 saturation=1",
                lambda young, poisson, porosity, alpha, saturation: poroelasticity.skempton_b(
                    young, poisson, porosity, alpha, pore_pressure.fluid_compressibility(saturation)),
                tr("Skempton's B from the effective constants. With air it holds for a small load only."),
                ("10000, 0.3, 0.5", "0.997921")),
        Formula("biot_coefficient", "young poisson k_grain", poroelasticity.biot_alpha,
                tr("Biot's α = 1 − K′/Ks. A result below the porosity is not physical."),
                ("1.5e7, 0.25, 3.6e7", "0.722222")),
        Formula("effective_stress", "sigma u biot_alpha=1 saturation=1", poroelasticity.effective_stress,
                tr("Effective stress (kPa): σ − α Se u."), ("100, -50, 1, 0.8", "140.0")),
        Formula("undrained_poisson", "poisson skempton_b biot_alpha=1", poroelasticity.undrained_poisson,
                tr("Undrained Poisson's ratio."), ("0.3, 0.997921", "0.499520")),
        Formula("undrained_young", "young poisson poisson_u=0.5", poroelasticity.undrained_young,
                tr("Undrained Young's modulus (kPa): 2G (1 + νu)."), ("10000, 0.3, 0.49952", "11534.8")),
        Formula("effective_young", "young_u poisson poisson_u=0.5", poroelasticity.effective_young,
                tr("Effective Young's modulus (kPa) from an undrained one."), ("15000, 0.3", "13000.0")),
    ]
# fmt: on


def _su_curved(c: float, phi: float, net: float, psi: float, *curve_and_kappa: float) -> Any:
    *curve, kappa = curve_and_kappa
    gain = suction.curved_suction_strength(psi, suction.relative_water_content(psi, *curve), kappa, phi)
    return suction.su_unsaturated(c, phi, net, gain)
