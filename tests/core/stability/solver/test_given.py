"""Factors and slices on given surfaces, against closed forms and equilibrium."""

import math
from dataclasses import replace

import numpy as np
import pytest
from undrained.core.base.errors import InputError
from undrained.core.stability.solver import Circle, Crack, Field, Layer, NoSlipError, Section, Surcharge, analyse

SLOPE = [(-20, 5), (0, 5), (10, 0), (30, 0)]
CIRCLE = Circle(6, 9, 12)
PLANE = [(-5, 5), (10, 0)]
METHODS = ["bishop", "spencer"]


def slope(*layers, **options):
    return Section(SLOPE, layers, base=-6, **options)


def test_a_half_circle_under_a_strip_load_has_two_pi_su():
    section = Section([(-9, 0), (9, 0)], [Layer(18, su=20)], surcharges=[Surcharge(-3, 0, 50)])
    assert analyse(section, Circle(0, 0, 3)).factor == pytest.approx(2 * math.pi * 20 / 50, rel=5e-4)


@pytest.mark.parametrize(("kh", "ru"), [(0, 0), (0.15, 0), (0, 0.3)])
def test_a_plane_slip_is_a_block_on_an_incline(kh, ru):
    weight, length, angle = 20 * 12.5, math.hypot(15, 5), math.atan(1 / 3)
    normal = weight * (math.cos(angle) - kh * math.sin(angle) - ru / math.cos(angle))
    expected = (6 * length + normal * math.tan(math.radians(28))) / (weight * (math.sin(angle) + kh * math.cos(angle)))
    assert analyse(slope(Layer(20, c=6, phi=28, ru=ru), kh=kh), PLANE).factor == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("water", "thrust"), [(0, 0), (0.5, 9.81 / 8), (math.inf, 9.81 / 2)])
def test_a_crack_cuts_a_plane_short_and_its_water_pushes(water, thrust):
    slip = analyse(slope(Layer(20, su=15), crack=Crack(1, water)), PLANE)
    angle = math.atan(1 / 3)
    driving = 20 * (12.5 - 1.5) * math.sin(angle) + thrust * math.cos(angle)
    assert slip.factor == pytest.approx(15 * math.hypot(12, 4) / driving, rel=1e-4)
    assert slip.points[:2] == pytest.approx(np.array([(-2, 5), (-2, 4)]))


def test_a_polyline_may_start_with_its_own_crack_and_run_either_way():
    section, points = slope(Layer(20, su=15)), [(-2, 5), (-2, 4), (10, 0)]
    expected = 15 * math.hypot(12, 4) / (220 * math.sin(math.atan(1 / 3)))
    assert [analyse(section, line).factor for line in (points, points[::-1])] == pytest.approx([expected] * 2, rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_fields_give_what_the_same_gradients_give(method):
    x = [-20, 30]
    plain = [Layer(19, c=4, phi=30), Layer(17, top=-1, su=15, su_gradient=2)]
    fields = [
        Layer(19, c=Field(x, 5, -1, [[4], [4]]), phi=[(0, 30)], pore_pressure=Field(x, 0, -1, [[0, 9.81]] * 2)),
        Layer(17, top=-1, su=Field(x, -1, -6, [[15, 20, 25]] * 2)),
    ]
    expected = analyse(slope(*plain, piezometric_line=0), CIRCLE, method).factor
    assert analyse(slope(*fields), CIRCLE, method).factor == pytest.approx(expected, rel=1e-9)


def test_a_field_is_read_across_and_down_a_sloping_band():
    x, top, bottom = np.array([-20, 30]), np.array([5, 10]), np.array([-10, -5])
    su = Field(x, top, bottom, 40 + 0.5 * x[:, None] - np.column_stack([top, bottom]))
    slices = analyse(slope(Layer(20, su=su)), CIRCLE).slices
    assert slices.strength == pytest.approx(40 + 0.5 * slices.x - slices.level)


@pytest.mark.parametrize("method", METHODS)
def test_a_layer_with_both_strengths_has_the_lower_on_each_slice(method):
    slices = analyse(slope(Layer(20, c=3, phi=28, su=25), piezometric_line=0), CIRCLE, method).slices
    drained = 3 + (slices.normal_stress - slices.pore_pressure) * math.tan(math.radians(28))
    assert slices.strength == pytest.approx(np.minimum(drained, 25), rel=1e-4)
    assert (slices.undrained == (drained > 25)).all()
    assert 0 < slices.undrained.mean() < 1


def test_suction_in_a_field_adds_strength():
    sucked = analyse(slope(Layer(20, c=0, phi=30, pore_pressure=-10)), CIRCLE).factor
    assert sucked == pytest.approx(analyse(slope(Layer(20, c=10 / math.sqrt(3), phi=30)), CIRCLE).factor)


def test_no_slice_crosses_a_boundary_and_absent_layers_keep_their_numbers():
    layers = [Layer(20, su=30), Layer(20, top=1.03, su=1), Layer(20, top=1.03, su=20), Layer(20, top=1.0, su=40)]
    slices = analyse(slope(*layers), CIRCLE).slices
    seam = 12 * (math.asin(8 / 12) - math.asin(7.97 / 12))
    assert set(slices.layer) == {0, 2, 3}
    assert slices.length[slices.layer == 2].sum() == pytest.approx(seam, rel=0.02)


def test_the_slices_of_spencers_method_are_in_equilibrium():
    slip = analyse(slope(Layer(20, c=5, phi=25), piezometric_line=0), CIRCLE, "spencer")
    slices, angle = slip.slices, np.radians(slip.slices.inclination)
    normal, shear = slices.normal_stress * slices.length, slices.strength * slices.length / slip.factor
    across = normal * np.sin(angle) - shear * np.cos(angle)
    up = normal * np.cos(angle) + shear * np.sin(angle) - slices.weight
    totals = [across.sum(), up.sum(), (up * slices.x - across * slices.level).sum()]
    assert totals == pytest.approx([0, 0, 0], abs=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_sensitivity_is_the_derivative_of_the_factor(method):
    def solve(su):
        return analyse(slope(Layer(20, c=2, phi=32), Layer(16, top=0, su=su)), CIRCLE, method)

    slices = solve(20).slices
    derivative = math.log(solve(20.2).factor / solve(19.8).factor) / math.log(20.2 / 19.8)
    assert slices.sensitivity[slices.undrained].sum() == pytest.approx(derivative, rel=1e-3)


def test_an_earlier_slip_is_solved_again_only_on_the_same_ground():
    slip = analyse(slope(Layer(20, su=20)), CIRCLE)
    assert analyse(slope(Layer(20, su=30)), slip).factor == pytest.approx(1.5 * slip.factor)
    with pytest.raises(NoSlipError, match="does not fit"):
        analyse(replace(slope(Layer(20, su=20)), ground=np.array(SLOPE) + np.array([0, 1])), slip)


@pytest.mark.parametrize(
    ("surface", "method", "words"),
    [
        (Circle(5, 30, 3), None, "does not enter and leave"),
        (Circle(5, 9, 17), None, "below the base"),
        (Circle(5, 9, -1), None, "radius above 0"),
        (Circle(22, 2, 4), None, "nothing drives it"),
        (PLANE, "bishop", "needs a circle"),
        ([(-5, 5), (4, -1), (3, -2), (10, 0)], None, "overhangs"),
        ([1, 2, 3], None, "two or more rows"),
    ],
)
def test_a_surface_that_cannot_be_solved_is_refused(surface, method, words):
    with pytest.raises(InputError, match=words):
        analyse(slope(Layer(20, su=20)), surface, method)
