"""Tables of points and piezometer readings."""

import numpy as np
import pytest
from shapely.geometry import LineString, box
from undrained.core.base.errors import InputError
from undrained.core.site.points import evaluate_points
from undrained.tests.core.site.sites import BANK, make_site, points

LONG = {**BANK, "shape": LineString([(0, -400), (0, 400)])}


def test_a_depth_and_its_level_give_the_same_values():
    found = evaluate_points(make_site(LONG, ground=12), points({"depth": 5}, {"level": 7}))
    expected = {"sigma_v": 90, "u0": 49.05, "sigma_v_eff": 40.95, "su": 40, "du": 53.03, "du_head": 53.03 / 9.81}
    for name, value in {**expected, "depth": 5, "level": 7}.items():
        assert found[name] == pytest.approx([value, value], rel=0.005), name
    assert found["soil"].tolist() == ["clay", "clay"]


def test_rows_keep_their_order_across_batches():
    x = np.random.default_rng(3).uniform(-30, 30, 2500)
    site = make_site(LONG)
    found = evaluate_points(site, points(*({"x": value, "depth": 3} for value in x)))
    assert found["du"] == pytest.approx(site.at(x, 0, -3).du, abs=1e-3)


def test_a_back_is_the_a_that_gave_the_reading():
    readings = points({"depth": 5, "du_measured": 72.34}, {"x": 9, "depth": 5, "du_measured": 51.5}, {"depth": 2})
    found = evaluate_points(make_site(LONG), readings)
    assert found["a_back"] == pytest.approx([0.85, 0.85, np.nan], abs=0.01, nan_ok=True)
    assert found["du_residual"] == pytest.approx([72.34 - 53.03, 51.5 - 33, np.nan], abs=0.2, nan_ok=True)


@pytest.mark.parametrize("soil", [{}, {"saturation": 0.95, "young": 4000, "poisson": 0.3, "porosity": 0.5}])
def test_a_back_allows_for_dissipation_and_for_air(soil):
    bank, days = {**LONG, "start_day": 0, "end_day": 30}, [15, 200, 700]
    truth = make_site(bank, skempton_a=0.9, cv=3, **soil)
    readings = points(*({"depth": 3, "day": day, "du_measured": float(truth.at(0, 0, -3, day).du)} for day in days))
    assert evaluate_points(make_site(bank, cv=3, **soil), readings)["a_back"] == pytest.approx([0.9] * 3, abs=0.01)


def test_a_back_is_empty_where_a_has_no_effect():
    found = evaluate_points(make_site(LONG), points({"x": 150, "depth": 1, "du_measured": 3}))
    assert np.isnan(found["a_back"]).all()


def test_a_day_in_the_row_outranks_the_day_of_the_run():
    site = make_site({**LONG, "start_day": 0, "end_day": 100})
    found = evaluate_points(site, points({"depth": 5, "day": 25}, {"depth": 5}), day=50)
    assert found["dsigma_z"] == pytest.approx([74.61 / 4, 74.61 / 2], rel=0.005)


def test_doubtful_points_are_marked_and_counted():
    site = make_site({"shape": box(-10, -10, 10, 10), "height": -3, "slope": 0}, su=100, k0=1)
    table = points({"level": 1}, {"depth": 2}, {"x": 90_000, "depth": 2}, {"depth": 70}, {"depth": 5})
    found = evaluate_points(site, table)
    assert found["warning"].tolist() == ["above the ground", "dug away", "far from any hole", "below the holes", ""]
    assert np.isnan(found["du"]).tolist() == np.isnan(found["su"]).tolist() == [True, True, False, False, False]
    assert sum("1 of 5 points" in text for text in site.log.texts("warning")) == 4


@pytest.mark.parametrize("su", [12, 0])
def test_yielding_soil_is_marked(su):
    found = evaluate_points(make_site(LONG, su=su), points({"depth": 5}))
    assert found["warning"].tolist() == ["stressed beyond su"]


def test_without_works_nothing_changes_and_a_day_is_questioned():
    site = make_site()
    found = evaluate_points(site, points({"depth": 5, "day": 10}))
    assert (found["du"], found["dsigma_1"], found["u_excess"]) == (0, 0, 0)
    assert any("without WORKS" in text for text in site.log.texts("warning"))


def test_every_row_without_depth_or_level_is_named():
    with pytest.raises(InputError, match=r"(?s)row 1: has neither.*row 3: has neither"):
        evaluate_points(make_site(), points({"depth": None}, {"depth": 1}, {"depth": None}))
