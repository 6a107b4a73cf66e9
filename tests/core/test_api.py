import importlib
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import LineString, box
from undrained.core import Grid, InputError, build_site, map_site

HOLES = {"x": [-50, 50, 0], "y": [-20, -20, 40], "ground": 0, "top": 0, "base": 30, "Su (kPa)": 20, "skempton_a": 0.85}
BANK = {"geometry": LineString([(0, -900), (0, 900)]), "height": 4, "width": 10, "slope": 2, "gamma": 20}
MANUAL = Path(__file__).parents[2] / "docs" / "python-api.md"


def test_the_main_job_runs_on_plain_columns():
    fields = build_site(HOLES, BANK).at([0, 9], 0, -5)
    assert fields.su == pytest.approx(20)
    assert fields.du == pytest.approx([72.34, 51.50], rel=0.02)


def test_a_map_is_the_same_on_threads_and_agrees_with_the_points():
    site, grid = build_site(HOLES, [BANK]), Grid.covering((-30, -20, 30, 20), 0.25)
    maps = map_site(site, grid, [2, 5, 8], ["du"])
    with ThreadPoolExecutor(2) as threads:
        assert np.array_equal(map_site(site, grid, [2, 5, 8], ["du"], executor=threads)["du"], maps["du"])
    assert maps["du"].shape == (3, 160, 240)
    assert maps["du"][1, 150, ::20] == pytest.approx(site.at(grid.x[::20], grid.y[150], -5).du, abs=0.5)


def test_a_map_is_empty_where_the_soil_is_dug_away_or_far_from_any_hole():
    site = build_site(HOLES, {"geometry": box(-10, -10, 10, 10), "height": -3})
    su = map_site(site, Grid(-50, 50, 100, 1, 5), [2, 4])["su"][:, 0]
    assert np.isnan(su).tolist() == [[True, False, False, True, True], [False, False, False, True, True]]


@pytest.mark.parametrize(
    ("holes", "works", "message"),
    [
        ({"top": 0, "base": 5, "su": 20}, None, "no `x`"),
        ({**HOLES, "y": [1, 2]}, None, "`y` has 2 rows"),
        ({**HOLES, "x": [4.91, 4.92, 4.93], "y": 52.3}, None, "degrees"),
        (HOLES, {"height": 3}, "no `geometry`"),
    ],
)
def test_bad_columns_are_refused(holes, works, message):
    with pytest.raises(InputError, match=message):
        build_site(holes, works)


@pytest.mark.parametrize("package", ["core", "core.soil", "core.stability.solver"])
def test_the_manual_names_the_whole_public_api(package):
    words = set(re.findall(r"\w+", MANUAL.read_text("utf-8")))
    assert set(importlib.import_module(f"undrained.{package}").__all__) <= words


def test_the_manuals_examples_run():
    blocks, names = re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL), {}
    for block in blocks:
        exec(block, names)
    assert names["maps"]["su"].shape[0] == 3
