"""The soil formulas against worked values."""

from __future__ import annotations

import math

from undrained.core.soil import envelope, pore_pressure, strength, suction
from undrained.core.soil import poroelasticity as elastic

from .table import Row, Table

_WORKED = "Recomputed"


def undrained_strength() -> Table:
    rows = [Row("Deviator stress 170", _WORKED, "85", strength.su_from_deviator(170))]
    for horizontal, su in ((40, "52.78"), (80, "68.78")):
        computed = strength.su_from_mean_stress(20, 30, strength.mean_effective_stress(80, horizontal))
        rows.append(Row(f"Constant mean stress, σh′ {horizontal}", _WORKED, su, computed))
    for a, su in ((1, "38.21"), (0, "74.64")):
        rows.append(Row(f"σh′ 40, A = {a}", _WORKED, su, strength.su_from_skempton_a(20, 30, 80, 0.5, a)))
    text = "su (kPa) by the formulas of Verruijt's *Undrained Behaviour of Soils*, for c′ 20, φ′ 30 and σv′ 80."
    return Table("Undrained strength", text, rows)


def preload() -> Table:
    rise = pore_pressure.skempton_pore_pressure(195.8, 85.2, 0.85, 1.0)
    rows = [Row("Δu (kPa)", _WORKED, "179.2", rise), Row("Head of water (m)", "Measured", "17.7", rise / 9.81, 0.05)]
    return Table("Pore pressure under a preload", "Skempton's form for Δσ1 195.8, Δσ3 85.2, A 0.85 and B 1.", rows)


def poroelasticity() -> Table:
    materials = [
        ("Soil", 1e4, 0.3, 0.5, math.inf, ("1", "0.997921", "0.499520", "11534.8", "4008333")),
        ("Rock", 1.5e7, 0.25, 0.2, 3.6e7, ("0.722222", "0.433333", "0.318789", "15825464", "14555256")),
    ]
    rows = []
    for name, young, poisson, porosity, grain, references in materials:
        alpha = elastic.biot_alpha(young, poisson, grain)
        b = elastic.skempton_b(young, poisson, porosity, alpha)
        poisson_u = elastic.undrained_poisson(poisson, b, alpha)
        young_u = elastic.undrained_young(young, poisson, poisson_u)
        computed = {"α": alpha, "B": b, "νu": poisson_u, "Eu": young_u, "Ku": elastic.bulk_modulus(young_u, poisson_u)}
        for (symbol, value), reference in zip(computed.items(), references):
            rows.append(Row(f"{name}: {symbol}", _WORKED, reference, value))
    text = """
The formulas of Rocscience's *RS2: Undrained Behaviour*, with moduli in kPa. The soil has E′ 10,000, ν′ 0.3, n 0.5 and
rigid grains. The rock has E′ 1.5·10⁷, ν′ 0.25, n 0.2 and Ks 3.6·10⁷.
"""
    return Table("Poroelastic constants", text, rows)


def unsaturated_soil() -> Table:
    tests = [
        (0, 68, 64.3, "22.1"),
        (0, 152, 120.8, "23.1"),
        (0, 368, 180.5, "15.8"),
        (100, 74.4, 159.6, "32.9"),
        (200, 21.4, 178.1, "40.1"),
        (400, -90.0, 227.9, "20.7"),
        (600, -268.9, 237.9, "22.7"),
        (750, -382.1, 236.8, "24.8"),
    ]
    rows = []
    for cell, psi, su, angle in tests:
        computed = suction.phi_b_from_test(su, cell, psi, 15, 23)
        rows.append(Row(f"φb at σ3 {cell}, ψ {psi:g}, su {su}", "Vanapalli & Fredlund", angle, computed, 0.005))
    water = suction.relative_water_content(152, 300, 1.2, 0.6, 3000)
    rows += [
        Row("Curve: Θ", _WORKED, "0.91139", water),
        Row("Curve: strength from suction", _WORKED, "52.61", suction.curved_suction_strength(152, water, 2.2, 23)),
        Row("Curve: tangent φb", _WORKED, "15.27", suction.tangent_phi_b(152, 300, 1.2, 0.6, 3000, 2.2, 23)),
    ]
    text = "A till with c′ 15 and φ′ 23. The curved envelope has a 300, n 1.2, m 0.6, ψr 3000 and κ 2.2, at ψ 152."
    return Table("Unsaturated soil", text, rows)


def drained_angle() -> Table:
    tests = [
        (30, 20, 1, "25.605"),
        (30, 20, 2 / 3, "27.182"),
        (30, 20, 1 / 3, "30.000"),
        (25, 15, 0.5, "23.624"),
        (30, 10, 1.5, "18.630"),
    ]
    rows = [
        Row(f"φu {apparent}, φ {true}, A {a:.3g}", _WORKED, angle, envelope.drained_friction_angle(apparent, true, a))
        for apparent, true, a, angle in tests
    ]
    return Table("Drained friction angle from a CU test", "φd (degrees) by Odenstad's formula.", rows)
