"""The searches: that they find the worst slip, keep their limits, and say when they are in doubt."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from undrained.core.stability.solver import (
    Crack,
    Field,
    Layer,
    Limits,
    NoSlipError,
    Section,
    Surcharge,
    analyse,
    refine,
    search,
)
from undrained.tests.core.stability.solver import brute_force
from undrained.tests.core.stability.solver.random_sections import random_section

METHODS = ["bishop", "spencer", "spencer_noncircular"]
RIGHT = Limits(direction=1)
SLOPE = [(-20, 5), (0, 5), (10, 0), (30, 0)]
WALL = [(-20, 5), (0, 5), (0, 0), (20, 0)]


def fill(height=4, su=20):
    """At its defaults, xslope gives 1.370 by Bishop's method and 1.366 by Spencer's."""
    toe = 5 + 2 * height
    ground = [(-35, 0), (-toe, 0), (-5, height), (5, height), (toe, 0), (35, 0)]
    return Section(ground, [Layer(20, c=2, phi=32), Layer(16, top=0, su=su)], base=-10)


@pytest.mark.parametrize("seed", range(30))
def test_brute_force_finds_no_worse_circle(seed):
    section, limits = random_section(seed)
    section = replace(section, crack=None, free_water=None)
    slip = search(section, "bishop", limits, widen=False)
    assert slip.converged
    assert slip.factor < 1.01 * brute_force.lowest_factor(section, limits)
    # The circle is a real one, and has that factor by the other program too.
    (head, top), (toe, foot) = slip.points[[0, -1]]
    angle = math.asin(math.hypot(toe - head, top - foot) / (2 * slip.circle.radius))
    lenient = replace(section, base=section.base - 0.02), Limits()
    again = brute_force.bishop(*lenient, *np.array([[head], [toe], [angle * (1 - 1e-4)]]), 20000)
    assert slip.factor == pytest.approx(again[0], rel=0.005)


@pytest.mark.parametrize(("method", "expected"), [("bishop", 1.370), ("spencer", 1.366)])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_fill_has_one_factor_on_both_sides(method, expected, direction):
    slip = search(fill(), method, Limits(direction))
    assert slip.factor == pytest.approx(expected, rel=0.005)
    assert direction * slip.points[-1, 0] > 13
    assert (slip.direction, slip.converged, slip.at_edge, slip.at_base, slip.warnings) == (
        direction,
        True,
        False,
        False,
        (),
    )


def test_far_coordinates_and_a_wide_section_change_nothing():
    ground = np.array([(-2000, 0), *fill().ground, (2000, 0)]) + np.array([5e5, 1200])
    section = Section(ground, [Layer(20, c=2, phi=32), Layer(16, top=1200, su=20)], base=1190)
    assert search(section).factor == pytest.approx(1.370, rel=0.005)


def test_a_narrow_section_is_widened_or_flagged():
    narrow = replace(fill(), ground=fill().ground[1:-1])
    widened, kept = search(narrow, limits=RIGHT), search(narrow, limits=RIGHT, widen=False)
    assert widened.factor == pytest.approx(1.370, rel=0.005)
    assert not widened.at_edge
    assert "continued level" in widened.warnings[0]
    assert kept.at_edge
    assert "edge of the section" in kept.warnings[0]


def test_a_slip_stops_at_a_rigid_base_and_says_so():
    base = [(-35, -2), (35, -5)]
    for method in METHODS:
        slip = search(replace(fill(), base=base), method, RIGHT)
        clearance = slip.points[:, 1] - np.interp(slip.points[:, 0], *np.transpose(base))
        assert slip.at_base
        assert clearance.min() == pytest.approx(0, abs=2e-3)


def test_a_weak_layer_that_crops_out_on_a_wall_fails_alone():
    slip = search(Section(WALL, [Layer(20, su=8), Layer(20, top=2, su=60)], base=-5))
    assert slip.factor == pytest.approx(3.83 * 8 / (20 * 3), rel=0.003)
    assert slip.points[-1] == pytest.approx([0, 2], abs=1e-3)


def test_a_dry_crack_lowers_a_wall_to_the_height_of_a_cracked_wedge():
    """A plane wedge has F = 4 su / (γ (H + crack)), and a circle can be only a little worse."""
    slip = search(Section(WALL, [Layer(20, su=25)], base=-5, crack=Crack(2.5)))
    assert 0.98 < slip.factor / (4 * 25 / (20 * 7.5)) <= 1
    assert slip.crack_depth == pytest.approx(2.5)


def test_water_in_a_crack_pushes_a_wedge_off_the_edge_of_a_crest():
    """The wedge above a level seam has su b against the water's thrust."""
    layers = [Layer(20, su=10), Layer(20, top=8, su=500)]
    section = Section([(-20, 10), (0, 10), (5, 0), (20, 0)], layers, base=-2, crack=Crack(2, math.inf))
    for method in METHODS:
        assert search(section, method).factor == pytest.approx(10 * 1 / (9.81 * 2**2 / 2), rel=0.03)


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_a_submerged_slope_is_the_dry_one_at_its_buoyant_weight(method):
    dry = search(Section(SLOPE, [Layer(20 - 9.81, c=5, phi=25)], base=-5), method).factor
    for level in (6, 30):
        wet = Section(SLOPE, [Layer(20, c=5, phi=25)], base=-5, free_water=level)
        assert search(wet, method).factor == pytest.approx(dry, rel=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_limits_are_kept(method):
    sand = Section(SLOPE, [Layer(20, phi=35)], base=-5)
    assert search(sand, method, Limits(min_depth=1.5)).depth == pytest.approx(1.5, abs=0.02)
    assert search(sand, method, Limits(must_reach=-2)).points[:, 1].min() == pytest.approx(-2, abs=0.02)
    head, toe = search(sand, method, Limits(entry=(-6, -4), exit=(12, 14))).points[[0, -1], 0]
    assert head == pytest.approx(-4, abs=0.01)
    assert 12 <= toe <= 14


def test_a_window_picks_one_face_of_two():
    ground = [(-20, 8), (0, 8), (4, 4), (40, 4), (52, 0), (70, 0)]
    section = Section(ground, [Layer(20, phi=35)], base=-2)
    friction = math.tan(math.radians(35))
    assert search(section).factor == pytest.approx(friction, rel=0.003)
    assert search(section, limits=Limits(window=(40, 52))).factor == pytest.approx(3 * friction, rel=0.003)


@pytest.mark.parametrize("method", METHODS)
def test_refine_follows_a_slip_as_the_fill_rises(method):
    slip = search(fill(3), method, RIGHT)
    for section in (fill(3.5), fill(4, su=18)):
        slip = refine(section, slip, method, RIGHT)
        assert slip.factor == pytest.approx(search(section, method, RIGHT).factor, rel=0.005)


def test_refine_starts_afresh_if_the_old_slip_no_longer_fits():
    moved = replace(fill(), ground=np.array(fill().ground) + np.array([500, 0]))
    assert refine(moved, search(fill(), limits=RIGHT)).factor == pytest.approx(1.370, rel=0.005)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("section", [replace(fill(), surcharges=[Surcharge(-5, 5, 0)]), replace(fill(), base=9)])
def test_nothing_to_slide_is_an_error(section, method):
    level = replace(section, ground=[(-20, 0), (20, 0)])
    with pytest.raises(NoSlipError, match="No slip was found"):
        search(level, method)


def test_soil_without_strength_has_a_factor_of_zero():
    for method in METHODS:
        assert search(Section(SLOPE, [Layer(20, su=0)], base=-5), method).factor < 1e-4


def test_where_spencer_has_no_solution_the_factor_is_bishops_with_a_warning():
    slip = search(Section(WALL, [Layer(20, su=25)], base=-5), "spencer")
    assert slip.factor == pytest.approx(3.83 / 4, rel=0.003)
    assert slip.method == "bishop"
    assert "no solution" in slip.warnings[0]


@pytest.mark.parametrize("crust", [25, 120])
def test_a_crust_in_tension_still_slides_along_a_thin_seam(crust):
    layers = [Layer(20, su=crust), Layer(20, top=-1, su=4), Layer(20, top=-1.1, su=200)]
    section = Section([(-40, 8), (0, 8), (24, 0), (60, 0)], layers, base=-10)
    slip = search(section, "spencer_noncircular")
    # Rankine's thrusts on a block under the whole face: 20 (9² - 1²) / 2 against 2 su (9 + 1) and the seam.
    block = (2 * crust * 10 + 4 * 24) / 800
    assert slip.factor < min(1.1 * block, 0.95 * search(section).factor)
    assert slip.slices.length[slip.slices.layer == 1].sum() > 15
    assert any("forces alone" in warning for warning in slip.warnings)
    assert analyse(section, slip).factor == pytest.approx(slip.factor, rel=1e-3)


def test_a_polyline_follows_a_seam_that_bends():
    top = np.array([(-40, -1), (0, -1), (8, -2), (14, -1.2), (20, -2), (60, -1)])
    layers = [Layer(20, su=35), Layer(20, top=top, su=5), Layer(20, top=top - [0, 0.05], su=200)]
    slices = search(Section([(-40, 8), (0, 8), (24, 0), (60, 0)], layers, base=-10), "spencer_noncircular").slices
    assert (slices.layer[(slices.x > 4) & (slices.x < 21)] == 1).all()


def test_a_polyline_finds_a_weak_band_inside_a_field():
    su = 40 - 30 * np.exp(-(((np.linspace(0, -12, 49) + 4) / 0.6) ** 2))
    section = replace(fill(su=Field([0], 0, -12, [su])), base=-12)
    slices = search(section, "spencer_noncircular", Limits(1, must_reach=-1)).slices
    assert slices.length[abs(slices.level + 4) < 0.3].sum() > 7


@pytest.mark.parametrize("seed", range(100, 125))
def test_polylines_are_never_safer_than_circles_and_keep_to_the_section(seed):
    section, limits = random_section(seed)
    slip = search(section, "spencer_noncircular", limits, widen=False)
    x, level = slip.points.T
    assert slip.factor <= 1.001 * search(section, "spencer", limits, widen=False).factor or slip.warnings
    assert level.min() >= section.base - 0.01
    assert (level <= np.interp(x, *section.ground.T) + 0.01).all()
    assert slip.depth >= limits.min_depth - 0.01
    assert analyse(section, slip).factor == pytest.approx(slip.factor, rel=0.005)


@pytest.mark.parametrize(("seed", "entry", "leave"), [(3162, (2, 4), (5.5, 6)), (3263, (4, 4.5), (5.4, 5.9))])
def test_a_small_slip_in_a_thin_layer_that_crops_out_is_found_without_a_hint(seed, entry, leave):
    section, limits = random_section(seed)
    hinted = search(section, "bishop", replace(limits, entry=entry, exit=leave), widen=False)
    assert search(section, "bishop", limits, widen=False).factor < 1.02 * hinted.factor < 0.95


def test_threads_and_copies_give_the_same_bits():
    section = pickle.loads(pickle.dumps(fill()))
    with ThreadPoolExecutor(3) as pool:
        slips = list(pool.map(lambda method: search(section, method, RIGHT), METHODS * 2))
    expected = [search(fill(), method, RIGHT).factor for method in METHODS] * 2
    assert [slip.factor for slip in pickle.loads(pickle.dumps(slips))] == expected
