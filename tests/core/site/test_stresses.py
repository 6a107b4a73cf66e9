"""Stress increments under fills and cuts of every shape, against closed forms."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from shapely.affinity import rotate
from shapely.geometry import LineString, Point, box
from undrained.core.base.errors import Cancelled, InputError
from undrained.core.base.grid import Grid
from undrained.tests.core.site.sites import BANK, CLAY, LINE, make_site, strip, under_corner

# Offset, depth, Δσz, Δσ1, Δσ3, Δu by Henkel for A = 1/3 and 0.85, and by Skempton for 0.85: plane-strain elasticity.
LONG_FILL = np.array(
    [
        [0, 2, 79.48, 79.48, 56.74, 68.11, 78.28, 76.07],
        [0, 5, 74.61, 74.61, 31.45, 53.03, 72.34, 68.14],
        [9, 5, 39.64, 53.67, 12.33, 33.00, 51.50, 47.47],
        [13, 2, 6.22, 23.53, 2.32, 12.92, 22.41, 20.35],
    ]
)
OFFSETS, DEPTHS = np.array([-14.0, -7, 0, 3, 9, 16]), np.array([3.0, 6, 2, 9, 4, 5])
SHORT = LineString([(0, -400), (0, 400)])


def assert_long_load(site, load, depths=DEPTHS, levels=-DEPTHS):
    stress = site.at(OFFSETS, 0, levels).stress
    expected = np.array([strip(load, x, depth) for x, depth in zip(OFFSETS, depths)]).T
    assert np.array([stress.xx, stress.zz, stress.xz]) == pytest.approx(expected, rel=0.01, abs=0.15)


def trapezoid(x, height, width, slope):
    return np.clip(height - (np.abs(x) - width / 2) / slope, 0, height)


@pytest.mark.parametrize("bearing", [0, 17, 45, 90, 233])
def test_a_long_fill_gives_the_plane_strain_values_at_any_bearing(bearing):
    bank = {**BANK, "shape": rotate(SHORT, bearing)}
    at = LONG_FILL[:, 0] * np.exp(1j * np.radians(bearing))
    elastic, henkel, skempton = (
        site.at(at.real, at.imag, -LONG_FILL[:, 1])
        for site in (
            make_site(bank),
            make_site(bank, skempton_a=0.85),
            make_site(bank, skempton_a=0.85, method="skempton"),
        )
    )
    found = [elastic.dsigma_z, elastic.dsigma_1, elastic.dsigma_3, elastic.du, henkel.du, skempton.du]
    assert np.transpose(found) == pytest.approx(LONG_FILL[:, 2:], rel=0.02)
    assert elastic.dsigma_2 == pytest.approx(LONG_FILL[:, 3:5].mean(axis=1), rel=0.02)


def test_a_wide_fill_raises_pore_pressure_by_its_own_weight():
    site = make_site({"shape": box(-400, -400, 400, 400), "height": 3, "gamma": 20, "surcharge": 10})
    assert site.at(0, 0, [0, -1, -3]).du == pytest.approx(70, rel=0.01)


@pytest.mark.parametrize("size", [1.0, 8.0, 60.0])
def test_a_rectangle_of_any_size_gives_newmarks_stresses(size):
    site = make_site({"shape": box(0, 0, 2 * size, size), "height": 5, "slope": 0, "gamma": 20})
    depths = size * np.array([0.1, 0.5, 1, 3])
    assert site.at(0, 0, -depths).dsigma_z == pytest.approx(100 * under_corner(2 * size, size, depths), rel=0.015)
    centre = 400 * under_corner(size, size / 2, depths)
    assert site.at(size, size / 2, -depths).dsigma_z == pytest.approx(centre, rel=0.005)


def test_a_polygon_with_a_hole_and_a_curved_line_both_give_the_stress_of_a_ring():
    ring = Point(0, 0).buffer(30, 64).difference(Point(0, 0).buffer(20, 64))
    centreline = LineString(Point(0, 0).buffer(25, 64).exterior.coords)
    depths = np.array([5.0, 15, 40])
    expected = 60 * ((1 + (20 / depths) ** 2) ** -1.5 - (1 + (30 / depths) ** 2) ** -1.5)
    for shape in (ring, centreline):
        site = make_site({"shape": shape, "height": 3, "width": 10, "slope": 0, "gamma": 20})
        assert site.at(0, 0, -depths).dsigma_z == pytest.approx(expected, rel=0.01)


def test_a_berm_adds_only_what_lies_outside_the_bank():
    site = make_site({**BANK, "shape": SHORT}, {**BANK, "shape": SHORT, "height": 1.5, "width": 32})
    assert_long_load(site, lambda x: 20 * np.maximum(trapezoid(x, 4, 10, 2), trapezoid(x, 1.5, 32, 2)))


def test_surcharge_stands_on_the_crest():
    site = make_site({**BANK, "shape": SHORT, "surcharge": 25})
    assert_long_load(site, lambda x: 20 * trapezoid(x, 4, 10, 2) + 25 * (np.abs(x) < 5))


def test_a_design_level_over_sloping_ground_fills_more_on_the_low_side():
    bank = {"shape": SHORT, "level": 4, "width": 10, "slope": 2, "gamma": 20}
    site = make_site(bank, dem=lambda x, y: 0.1 * x, ground=None)

    def load(x):
        return 20 * np.maximum(4 - np.maximum(np.abs(x) - 5, 0) / 2 - 0.1 * x, 0)

    assert_long_load(site, load, levels=0.1 * OFFSETS - DEPTHS)


def test_a_design_surface_gives_the_shape():
    def design(x, y):
        return np.where(np.abs(y) < 400, np.maximum(3 - np.abs(x - 2) / 4, 0), 0)

    site = make_site({"shape": SHORT, "gamma": 20}, dem=lambda x, y: 0.0, design=design)
    assert_long_load(site, lambda x: 20 * design(x, 0 * x))


def test_depth_under_a_cut_counts_from_the_dug_surface():
    site = make_site({"shape": SHORT, "height": -1.5, "width": 10, "slope": 2})
    assert_long_load(site, lambda x: -18 * trapezoid(x, 1.5, 10, 2), DEPTHS - trapezoid(OFFSETS, 1.5, 10, 2))


@pytest.mark.parametrize(("water_level", "water"), [(None, 0), (-1, 3 * 9.81)])
def test_a_floor_loses_the_layers_dug_out_and_gains_the_water_let_in(water_level, water):
    strata = [{**CLAY, "soil": "peat", "base": 1.5, "gamma": 11}, {**CLAY, "top": 1.5, "gamma": 20}]
    site = make_site(
        {"shape": box(-30, -30, 30, 30), "height": -4, "slope": 0, "water_level": water_level}, strata=strata
    )
    fields = site.at(0, 0, [1, -3.9, -4, -4.01, -14])
    change = water - 1.5 * 11 - 2.5 * 20
    assert fields.dug_away.tolist() == [False, True, False, False, False]
    expected = [np.nan, np.nan, change, change, 4 * change * under_corner(30, 30, 10)]
    assert fields.dsigma_z == pytest.approx(expected, rel=0.005, nan_ok=True)


def test_a_fill_in_standing_water_displaces_it():
    site = make_site({"shape": box(-100, -100, 100, 100), "height": 3, "gamma": 20}, water_depth=-2)
    assert site.at(0, 0, [-0.1, -3]).dsigma_z == pytest.approx(60 - 2 * 9.81, rel=0.005)


def test_height_zero_changes_nothing():
    assert not make_site({"shape": LINE, "height": 0}).at(0, 0, [-1, -5]).du.any()


@pytest.fixture(scope="module")
def mixed():
    bend = LineString([(-70, -40), (0, 0), (20, 60)])
    return make_site(
        {**BANK, "shape": bend, "height": 2, "start_day": 0, "end_day": 20},
        {**BANK, "shape": bend, "start_day": 100, "end_day": 120},
        {"shape": box(25, -30, 50, -5), "height": -3, "start_day": 200, "end_day": 210},
        skempton_a=0.8,
    )


@pytest.mark.parametrize(("reference", "values"), [("depth", [0.5, 2, 4, 12]), ("level", [-0.5, -2, -4, -12])])
def test_maps_sections_and_points_agree(mixed, reference, values):
    grid = Grid(-43.3, 51.0, 3.7, 25, 30)
    x, y = grid.points()
    levels = -np.abs(values)
    mapped = mixed.slices(grid, values, reference).du
    assert np.isnan(mapped).any() and np.nanmax(mapped) > 70 and np.nanmin(mapped) < -20
    np.testing.assert_allclose(mixed.verticals(x, y).at(levels).du, mapped, atol=0.01)
    np.testing.assert_allclose(mixed.at(x[:, None], y[:, None], levels).du, mapped, atol=0.01)


def test_the_stages_add_up_to_the_whole(mixed):
    verticals = mixed.verticals([0, 10, 35], [0, -5, -15])
    fields = verticals.at([-4, -9])
    steps = verticals.steps(fields.state)
    assert [step.stage.end for step in steps] == [20, 120, 210]
    assert sum(step.du for step in steps) == pytest.approx(fields.du, abs=1e-3)


def test_stress_grows_with_the_share_that_is_built():
    site = make_site({**BANK, "shape": SHORT, "start_day": 10, "end_day": 50})
    found = [float(site.at(0, 0, -5, day).dsigma_z) for day in (5, 20, 50, 900)]
    assert found == pytest.approx(74.61 * np.array([0, 0.25, 1, 1]), rel=0.005)


def test_a_site_can_be_sent_to_another_process_and_shared_by_threads():
    site = make_site({**BANK, "shape": SHORT})
    with ThreadPoolExecutor(2) as threads:
        found = list(
            threads.map(lambda one: float(one.at(0, 0, -5).du), [site, site, pickle.loads(pickle.dumps(site))])
        )
    assert found == pytest.approx([53.03] * 3, rel=0.005)
    assert pickle.loads(pickle.dumps(site)).at(0, 0, -5).du == found[0]


def test_laying_out_the_loads_can_be_cancelled():
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        make_site(BANK).prepare(progress=cancel)


def test_a_level_over_ground_known_only_from_the_holes_is_a_height():
    assert_long_load(
        make_site({**BANK, "shape": SHORT, "height": None, "level": 11}, ground=7),
        lambda x: 20 * trapezoid(x, 4, 10, 2),
        levels=7 - DEPTHS,
    )


def test_a_bank_drawn_in_reaches_with_their_own_days_is_one_bank():
    reaches = [{**BANK, "shape": LineString([(0, y), (0, y + 50)]), "end_day": 1000 + y} for y in range(-800, 800, 50)]
    site = make_site(*reaches)
    assert len(site.loads().stages_near(OFFSETS, 0 * OFFSETS)) < len(reaches) * 0.7
    assert_long_load(site, lambda x: 20 * trapezoid(x, 4, 10, 2))


def test_a_point_without_a_level_does_not_spoil_the_others(mixed):
    found = mixed.at(0, 0, [np.nan, -5, -2]).dsigma_z
    assert found == pytest.approx([np.nan, *mixed.at(0, 0, [-5, -2]).dsigma_z], nan_ok=True)


def test_a_point_without_a_position_is_refused(mixed):
    with pytest.raises(InputError, match="no x or no y"):
        mixed.at([np.nan, 0], 0, -5)
