"""The worked examples are Verruijt's (24.1 and 24.2)."""

import numpy as np
import pytest
from pytest import approx
from undrained.core import soil
from undrained.core.soil import strength


def random_states(seed, count=500):
    """c, φ, σv′ and K0."""
    return np.random.default_rng(seed).uniform([0, 5, 1, 0.4], [40, 45, 500, 1.5], (count, 4)).T


def test_su_is_half_the_deviator_stress():
    assert strength.su_from_deviator(170) == 85


@pytest.mark.parametrize(("horizontal", "su"), [(40, 52.78), (80, 68.78)])
def test_constant_mean_stress_gives_the_worked_example(horizontal, su):
    assert soil.su_from_mean_stress(20, 30, strength.mean_effective_stress(80, horizontal)) == approx(su, abs=0.005)


@pytest.mark.parametrize(("a", "su"), [(1, 38.21), (0, 74.64)])
def test_the_worked_example_with_other_values_of_a(a, su):
    assert soil.su_from_skempton_a(20, 30, 80, 0.5, a) == approx(su, abs=0.005)


def test_a_of_one_third_is_constant_mean_stress():
    c, phi, vertical, k0 = random_states(1)
    expected = soil.su_from_mean_stress(c, phi, vertical * (1 + 2 * k0) / 3)
    assert soil.su_from_skempton_a(c, phi, vertical, k0, 1 / 3) == approx(expected, rel=1e-12)


def test_the_circle_that_skemptons_path_reaches_touches_the_envelope():
    c, phi, vertical, k0 = random_states(2)
    a = np.random.default_rng(3).uniform(0, 2, c.size)
    su = soil.su_from_skempton_a(c, phi, vertical, k0, a)
    minor = k0 * vertical - a * (2 * su - (1 - k0) * vertical)
    assert su == approx(c * np.cos(np.radians(phi)) + (minor + su) * np.sin(np.radians(phi)))


def test_dilatant_soil_has_a_finite_strength_that_never_falls_as_a_falls():
    a = np.linspace(1, -3, 401)
    su = soil.su_from_skempton_a(0, 30, 100, 1, a)
    assert (np.diff(su) >= 0).all()
    assert su.max() == approx(200)  # twice the drained 100 · 0.5 / (1 − 0.5)
    assert list(strength.skempton_bound_applies(0, 30, 100, 1, [-0.24, -0.26, np.nan])) == [False, True, False]


def test_a_high_a_with_a_high_k0_gives_no_negative_strength():
    assert soil.su_from_skempton_a(0, 30, 100, 3, 2) == 0
    assert strength.skempton_bound_applies(0, 30, 100, 3, 2)


def test_without_friction_su_is_the_cohesion():
    assert soil.su_from_skempton_a(30, 0, 100, 1, -0.5) == approx(30)


def test_constant_mean_stress_is_flagged_in_soft_clay_only():
    su = soil.su_from_mean_stress(0, 25, strength.mean_effective_stress(1, strength.k0_at_rest(25)))
    assert su == approx(0.35, abs=0.005)
    assert list(strength.mean_stress_is_unsafe(su, 1, [1, np.nan, 4])) == [True, True, False]


def test_k0_grows_with_ocr_up_to_the_passive_coefficient():
    assert strength.k0_at_rest(30, [1, 4, 100]) == approx([0.5, 1, 3])


def test_field_tests_and_stress_history():
    assert soil.su_from_shansep(0.25, 100, 4, 0.5) == approx(50)
    assert soil.su_from_cone(strength.corrected_cone_resistance(600, 500, 0.8), 100, 15) == approx(40)
    assert soil.su_from_vane(50, [0, 10, 100]) == approx([50, 50, 31])
    assert strength.su_from_spt(20) == 90


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        (soil.su_from_mean_stress, (20, 30, 50)),
        (soil.su_from_skempton_a, (20, 30, 80, 1, 0)),
        (soil.su_from_shansep, (0.2, 80, 1, 0)),
        (soil.su_from_vane, (50, 10)),
        (strength.k0_at_rest, (0, 1)),
        (soil.planar_suction_strength, (-50, 15, 25)),
        (soil.curved_suction_strength, (50, 1, 0, 25)),
        (soil.relative_water_content, (0, 300, 1.2, 0.6, 3000)),
        (soil.su_unsaturated, (15, 23, 0, 10)),
        (soil.drained_friction_angle, (30, 20, 1)),
        (soil.henkel_pore_pressure, (1, 1, 1, 0.5, 1)),
    ],
)
def test_a_missing_argument_gives_a_missing_result(formula, arguments):
    assert np.isfinite(formula(*arguments))
    for place in range(len(arguments)):
        assert np.isnan(formula(*arguments[:place], np.nan, *arguments[place + 1 :])), place
