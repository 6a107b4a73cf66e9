"""The surface that the works leave, and the rows that are refused."""

import numpy as np
import pytest
from shapely.geometry import LineString, Point, Polygon, box
from undrained.core.base.errors import InputError
from undrained.core.base.log import Log
from undrained.core.schema.parse import parse_table
from undrained.core.schema.works_fields import WORKS_FIELDS
from undrained.core.works.feature import WorksDefaults
from undrained.core.works.model import build_works
from undrained.core.works.outline import Outline

LINE = LineString([(0, -100), (0, 100)])
BANK = {"shape": LINE, "height": 4, "width": 10, "slope": 2}


def make_works(*rows, ground=lambda x, y: 0 * x, **defaults):
    log = Log(lambda entry: None)
    names = {name for row in rows for name in row} - {"shape"}
    table = parse_table("Works", {name: [row.get(name) for row in rows] for name in names}, WORKS_FIELDS, log)
    return build_works(table, [row["shape"] for row in rows], WorksDefaults(**defaults), ground, log=log)


def test_distances_to_a_ragged_outline_with_a_hole_are_those_of_shapely():
    random = np.random.default_rng(4)
    rim = random.uniform(60, 100, 300) * np.exp(2j * np.pi * np.arange(300) / 300)
    polygon = Polygon(np.column_stack([rim.real, rim.imag])).difference(box(-20, -10, 30, 25))
    x, y = random.uniform(-130, 130, (2, 1500))
    assert Outline(polygon).distance(x, y) == pytest.approx([polygon.distance(Point(p)) for p in zip(x, y)], abs=1e-6)


def test_slopes_run_outwards_from_the_crest_at_its_sides_and_ends():
    works = make_works(BANK)
    assert works.surface([0, 5, -9, 13, 40, 0], [0, 0, 0, 0, 0, 104]) == pytest.approx([4, 4, 2, 0, 0, 2])


def test_the_highest_fill_and_the_deepest_cut_hold():
    berm = {**BANK, "height": 1, "width": 40}
    assert make_works(BANK, berm).surface([0, 9, 15, 21], 0) == pytest.approx([4, 2, 1, 0.5])
    cuts = [{**row, "height": -row["height"]} for row in (BANK, berm)]
    assert make_works(*cuts).surface([0, 9, 15, 21], 0) == pytest.approx([-4, -2, -1, -0.5])


def test_a_level_fills_low_ground_and_cuts_high_ground():
    works = make_works({"shape": box(-10, -50, 10, 50), "level": 0, "slope": 2}, ground=lambda x, y: x / 4)
    found = works.at([-25, -14, -8, 8, 14, 25], 0)
    assert found.surface == pytest.approx([-6.25, -2, 0, 0, 2, 6.25])
    assert found.dug == pytest.approx([0, 0, 0, 2, 1.5, 0])
    assert found.fill_weight == pytest.approx([0, 30, 40, 0, 0, 0])


def test_a_later_stage_rises_from_the_earlier_one_with_its_own_unit_weight():
    first = {**BANK, "height": 2, "gamma": 20, "start_day": 0, "end_day": 10}
    works = make_works(first, {**BANK, "gamma": 12, "start_day": 50, "end_day": 70})
    assert [float(works.surface(0, 0, day=day)) for day in (5, 30, 60, None)] == pytest.approx([1, 2, 3, 4])
    assert works.at(0, 0).fill_weight == pytest.approx(2 * 20 + 2 * 12)


def test_a_later_fill_goes_into_an_earlier_cut():
    cut = {"shape": box(-20, -20, 20, 20), "height": -2, "slope": 0, "end_day": 5}
    found = make_works(cut, {**BANK, "gamma": 20, "start_day": 10, "end_day": 20}).at([0, 15], 0)
    assert (*found.height, *found.dug, *found.fill_weight) == pytest.approx([4, -1, 2, 2, 120, 20])


def test_the_surcharge_of_a_cut_stands_behind_its_edge():
    works = make_works({**BANK, "height": -3, "surcharge": 10, "surcharge_width": 6})
    assert works.at([0, 10, 12, 16.5, 18], 0).surcharge.tolist() == [0, 0, 10, 10, 0]


def test_lines_that_meet_at_an_angle_leave_no_notch():
    lines = LineString([(0, -50), (0, 0)]), LineString([(0, 0), (50, 0)])
    assert make_works(*({**BANK, "shape": line} for line in lines)).surface(-3, 3) == pytest.approx(4)


def test_missing_values_come_from_the_defaults_aloud():
    works = make_works({"shape": LINE, "name": "Bank"}, height=3, width=4)
    assert works.surface([2, 4], 0) == pytest.approx([3, 2])
    assert "Works, row 1: height is 3 m (from HEIGHT)." in works.log.texts("assumed")


def test_all_faulty_rows_are_refused_at_once():
    with pytest.raises(InputError) as caught:
        make_works({**BANK, "level": 3}, {**BANK, "height": None}, {**BANK, "width": 0, "slope": 0})
    for text in ("row 1: has both", "row 2: has no height or level", "row 3: width and slope are both 0"):
        assert text in str(caught.value)
