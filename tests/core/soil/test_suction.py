"""The tests on glacial till are Vanapalli & Fredlund's tables 2 and 3."""

import numpy as np
import pytest
from pytest import approx
from undrained.core import soil
from undrained.core.soil import suction

CURVE = (300, 1.2, 0.6, 3000)


@pytest.mark.parametrize(
    ("cell", "psi", "su", "published", "exact"),
    [
        (0, 68, 64.3, 22.1, 22.06),
        (0, 152, 120.8, 23.1, 23.14),
        (0, 368, 180.5, 15.8, 15.85),
        (100, 74.4, 159.6, 32.9, 32.93),
        (200, 21.4, 178.1, 40.1, 40.05),
        (400, -90.0, 227.9, 20.7, 20.67),
        (600, -268.9, 237.9, 22.7, 22.65),
        (750, -382.1, 236.8, 24.8, 24.81),
    ],
)
def test_phi_b_of_the_till(cell, psi, su, published, exact):
    phi_b = soil.phi_b_from_test(su, cell, psi, 15, 23)
    assert phi_b == approx(exact, abs=0.005)
    assert phi_b == approx(published, abs=0.06)


def test_the_curved_envelope_at_one_suction():
    water = soil.relative_water_content(152, *CURVE)
    assert water == approx(0.91139, abs=5e-6)
    assert soil.curved_suction_strength(152, water, 2.2, 23) == approx(52.61, abs=0.005)
    assert suction.tangent_phi_b(152, *CURVE, 2.2, 23) == approx(15.27, abs=0.005)


def test_phi_b_from_a_test_gives_its_su_back():
    c, phi, net, psi, share = np.random.default_rng(1).uniform([0, 10, 0, 1, 0], [30, 40, 500, 900, 1], (500, 5)).T
    su = soil.su_unsaturated(c, phi, net, soil.planar_suction_strength(psi, share * phi, phi))
    phi_b = soil.phi_b_from_test(su, net, psi, c, phi)
    assert phi_b == approx(share * phi)
    assert soil.su_unsaturated(c, phi, net, soil.planar_suction_strength(psi, phi_b, phi)) == approx(su)


def test_the_tangent_angle_is_the_slope_of_the_envelope():
    psi = np.geomspace(0.1, 5e5, 60)
    low, high = (
        soil.curved_suction_strength(at, soil.relative_water_content(at, *CURVE), 2.2, 23)
        for at in (psi * (1 - 1e-6), psi * (1 + 1e-6))
    )
    slope = np.tan(np.radians(suction.tangent_phi_b(psi, *CURVE, 2.2, 23)))
    assert slope == approx((high - low) / (2e-6 * psi), abs=1e-8)


def test_the_curve_runs_from_saturated_to_dry_even_when_steep():
    assert soil.relative_water_content([-10, 0, 1e6, 1e7], 0.01, 200, 0.5, 3000) == approx([1, 1, 0, 0])


def test_phi_b_counts_as_no_more_than_phi_and_a_pressure_acts_at_the_full_angle():
    assert soil.planar_suction_strength([100, -100], [60, 10], 45) == approx([100, -100])
    assert soil.su_unsaturated(0, 30, 0, -100) == 0


def test_no_suction_gives_no_phi_b():
    assert np.isnan(soil.phi_b_from_test(50, 0, 0, 15, 23))


def test_kappa_from_a_test():
    phi_b = np.degrees(np.arctan(0.25 * np.tan(np.radians(23))))
    assert suction.kappa_from_test(phi_b, 23, 0.5) == approx(2)
    assert np.isnan(suction.kappa_from_test([30, -1, 10], 23, [0.5, 0.5, 1])).all()
