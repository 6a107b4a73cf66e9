import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from undrained.core import soil
from undrained.core.soil import pore_pressure as pore


def test_the_preload_record():
    du = soil.skempton_pore_pressure(195.8, 85.2, 0.85)
    assert (du, du / 9.81) == approx((179.2, 18.3), abs=0.05)
    assert pore.skempton_a_from_test(179.21, 195.8, 85.2) == approx(0.85)


def under_the_centre(load, length, width, depth):
    """Δσz and the two horizontal increments under a loaded rectangle, for ν = 0.5: four of Holl's corners."""
    x, y = length / 2, width / 2
    diagonal = np.sqrt(x**2 + y**2 + depth**2)
    angle = np.arctan(x * y / (depth * diagonal))
    along, across = (x * y * depth / (diagonal * (side**2 + depth**2)) for side in (x, y))
    return 2 * load / np.pi * np.array([angle + along + across, angle - along, angle - across])


@pytest.mark.parametrize(
    ("level", "floor", "du"),
    [(-14.51, 4.88, -20.5), (-18.81, 4.88, -17.7), (-14.51, 2.29, -51.7), (-18.81, 2.29, -44.6)],
)
def test_the_excavation_record(level, floor, du):
    stresses = under_the_centre(-20 * (6.86 - floor), 71.6, 43.3, floor - level)
    assert soil.skempton_pore_pressure(stresses.max(), stresses.min(), 0.5) == approx(du, abs=0.05)


def test_henkel_equals_skempton_in_triaxial_compression():
    minor, deviator, a, b = np.random.default_rng(1).uniform([-200, 0, -0.5, 0], [200, 300, 3, 1], (500, 4)).T
    expected = soil.skempton_pore_pressure(minor + deviator, minor, a, b)
    assert soil.henkel_pore_pressure(minor + deviator, minor, minor, a, b) == approx(expected)


def test_henkel_is_the_octahedral_form():
    stresses = np.random.default_rng(2).uniform(-100, 300, (3, 500))
    octahedral_shear = stresses.std(axis=0)
    expected = 0.9 * (stresses.mean(axis=0) + (3 * 0.85 - 1) / np.sqrt(2) * octahedral_shear)
    assert soil.henkel_pore_pressure(*stresses, 0.85, 0.9) == approx(expected)


def test_a_saturated_elastic_soil_has_a_and_d_of_one_third():
    assert pore.a_from_compressibility(1e-4, 1e-4) == approx(1 / 3)
    assert pore.d_from_compressibility(0.4, 1e-4, 1e-4, 0) == approx(1 / 3)
    assert pore.a_from_compressibility(1e-4, 0) == 1


def test_d_makes_the_skeleton_lose_the_volume_that_the_fluid_does():
    porosity, compression, swelling, fluid = np.random.default_rng(3).uniform(0.1, 0.9, (4, 200))
    d = pore.d_from_compressibility(porosity, compression, swelling, fluid)
    assert compression * (1 - d) - 2 * swelling * d == approx(porosity * fluid * d)


@pytest.mark.parametrize(
    ("state", "at_failure", "at_working_load"),
    [
        ({"ocr": 1, "loose_sand": True}, (2, 3), (2, 3)),
        ({"ocr": 1, "sensitive": True}, (1.5, 2.5), (1, 2.5)),
        ({"ocr": 1}, (0.7, 1.3), (0.5, 1)),
        ({"ocr": 2}, (0.3, 0.7), (0.25, 0.5)),
        ({"ocr": 3}, (0.3, 0.7), (0.25, 0.5)),
        ({"ocr": 20}, (-0.5, 0), (0, 0.25)),
    ],
)
def test_typical_a_lies_in_the_published_range(state, at_failure, at_working_load):
    assert at_failure[0] <= pore.typical_skempton_a(**state, at_failure=True) <= at_failure[1]
    assert at_working_load[0] <= pore.typical_skempton_a(**state) <= at_working_load[1]


def test_air_lowers_b_sharply():
    fluid = pore.fluid_compressibility([1, 0.93, 0.87, 0.76])
    assert fluid[:2] == approx([5e-7, 0.93 * 5e-7 + (0.07 + 0.02 * 0.93) / 101.325])
    b = soil.skempton_b(2000, 0.3, 0.3, 1, fluid)
    assert b[0] > 0.99 and b[1] < 0.75 and (np.diff(b) < 0).all()


def marched(load, bulk, porosity, saturation, air_pressure):
    """du/dσ = B for a unit of the first volume, with the air that Boyle's and Henry's laws leave."""
    start, water = 101.325 + air_pressure, porosity * saturation
    air = porosity - water + 0.02 * water

    def slope(_, rise):
        left = air * start / (start + rise[0])
        from_air = left / (start + rise[0]) if left > 0.02 * water else 0
        return [1 / (1 + bulk * (water * 5e-7 + from_air))]

    return solve_ivp(slope, (0, load), [0], rtol=1e-8, atol=1e-8, max_step=abs(load) / 50).y[0, -1]


@pytest.mark.parametrize("load", [-80, 1, 100, 600, 3000])
@pytest.mark.parametrize(("saturation", "air_pressure"), [(0.99, 0), (0.9, 0), (0.95, 60), (0.5, 0)])
def test_the_closed_form_is_the_march_in_small_steps(load, saturation, air_pressure):
    found = soil.load_partly_saturated(load, 6000, 0.3, 0.4, saturation, air_pressure=air_pressure)
    assert found.pore_pressure == approx(marched(load, 5000, 0.4, saturation, air_pressure), rel=1e-4)


def test_load_dissolves_the_air_and_takes_the_suction_and_then_b_is_the_saturated_one():
    loads = np.linspace(0, 3000, 301)
    state = soil.load_partly_saturated(loads, 6000, 0.3, 0.4, 0.9, suction=150)
    assert (state.pore_pressure[0], state.saturation[0], state.suction[0]) == approx((0, 0.9, 150))
    assert (np.diff(state.saturation) >= 0).all() and (np.diff(state.suction) <= 0).all()
    assert ((state.saturation == 1) == (loads >= state.load_to_saturate)).all()
    assert state.suction[-1] == 0
    assert np.diff(state.pore_pressure)[-1] / 10 == approx(1 / (1 + 0.4 * 5000 / 2e6), rel=1e-3)


def test_saturated_and_dry_soil_are_the_limits():
    du = soil.load_partly_saturated(100, 10_000, 0.3, 0.5, [1, 1 - 1e-9, 0]).pore_pressure
    assert du[:2] == approx(99.7921, abs=1e-3)
    assert 0 < du[2] < 3
