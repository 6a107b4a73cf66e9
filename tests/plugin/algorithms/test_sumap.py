"""Maps of su on synthetic sites."""

import math

import numpy as np
import pytest
from qgis.core import QgsRasterLayer
from undrained.tests.plugin.sites import DEPTHS, EAST, NORTH, PLACES, outline, site_rows, su_map, true_su
from undrained.tests.qgis_helpers import Feedback, make_layer, read_raster, refusal, run

pytestmark = pytest.mark.usefixtures("qgis_app")

EVERY_OUTPUT = {"OUTPUT_LOW": "TEMPORARY_OUTPUT", "OUTPUT_SD": "TEMPORARY_OUTPUT"}
MIDDLE = EAST + 55, NORTH + 45


def strata(*layers, **fields):
    """The same strata in every hole."""
    holes = [{"x": EAST + east, "y": NORTH + north, "ground": 10, **fields} for east, north in PLACES]
    return [{**hole, **layer} for hole in holes for layer in layers]


def scattered_rows():
    random = np.random.default_rng(4)
    rows = site_rows(random.uniform(0, 100, (20, 2)))
    return [{**row, "su": row["su"] * random.lognormal(0, 0.2)} if "su" in row else row for row in rows]


def test_nothing_but_the_layer_gives_a_named_and_styled_map():
    path = run("sumap", BOREHOLES=make_layer(site_rows()))["OUTPUT"]
    raster, layer = read_raster(path), QgsRasterLayer(path)
    assert raster.names == [f"su (kPa) at depth {depth} m" for depth in range(1, 11)]
    assert min(raster.values.shape[1:]) >= 200
    assert raster.at(*MIDDLE)[:8] == pytest.approx(true_su(range(1, 9)), rel=0.01)
    assert layer.renderer().shader().rasterShaderFunction().legendSettings().suffix() == " kPa"


def test_bands_follow_the_order_given():
    raster, _ = su_map(site_rows(), DEPTHS="6, 1:2:0.5")
    assert raster.at(*MIDDLE) == pytest.approx(true_su([6, 1, 1.5, 2]), rel=0.01)


def test_levels_above_the_ground_are_empty():
    raster, _ = su_map(site_rows(), REFERENCE="level", DEPTHS="11, 8")
    assert raster.names[1] == "su (kPa) at level 8 m"
    np.testing.assert_allclose(raster.at(*MIDDLE), [np.nan, true_su(2)], rtol=0.01)


def test_depths_that_no_hole_reaches_are_named_and_far_below_they_are_empty():
    raster, results = su_map(site_rows(), DEPTHS="5, 12, 40")
    assert np.isfinite(raster.at(*MIDDLE)).tolist() == [True, True, False]
    assert "No hole reaches the depth of 12, 40 m" in results.log


def test_the_cautious_map_is_the_5_percent_fractile_and_the_scatter_is_found():
    median, results = su_map(scattered_rows(), **EVERY_OUTPUT)
    low, deviation = (read_raster(results[name]).values for name in EVERY_OUTPUT)
    np.testing.assert_allclose(low, median.values * np.exp(-1.645 * deviation), rtol=1e-3)
    assert results["CV_RMSE"] == pytest.approx(0.2, abs=0.04)
    assert 0.8 <= results["CV_COVERAGE"] <= 0.98


def test_a_colour_means_the_same_strength_on_the_median_and_the_cautious_map():
    _, results = su_map(scattered_rows(), **EVERY_OUTPUT)
    median, low = (QgsRasterLayer(results[name]) for name in ("OUTPUT", "OUTPUT_LOW"))
    assert median.renderer().classificationMin() == low.renderer().classificationMin()
    assert median.renderer().classificationMax() == low.renderer().classificationMax()


def test_the_map_is_weak_where_the_holes_are_and_not_mirrored():
    places = [(east, north) for east in range(0, 201, 40) for north in range(0, 121, 40)]
    rows = site_rows(places)
    for row in rows:
        if "su" in row:
            row["su"] *= math.exp((row["x"] - EAST) / 200 + (row["y"] - NORTH) / 400)
    raster, _ = su_map(rows, CELL_SIZE=2)
    for east, north in ((21, 21), (181, 21), (21, 101), (181, 101)):
        expected = true_su(DEPTHS) * math.exp(east / 200 + north / 400)
        assert raster.at(EAST + east, NORTH + north) == pytest.approx(expected, rel=0.06)


def test_sand_is_empty_and_su_is_not_smeared_across_it():
    rows = strata(
        {"top": 0, "base": 3, "soil": "soft clay", "su": 15},
        {"top": 3, "base": 5, "soil": "sand"},
        {"top": 5, "base": 9, "soil": "stiff clay", "su": 90},
    )
    _, results = su_map(rows, DEPTHS="2.9, 4, 5.1", **EVERY_OUTPUT)
    np.testing.assert_allclose(read_raster(results["OUTPUT"]).at(*MIDDLE), [15, np.nan, 90], rtol=0.01)
    assert all(np.isnan(read_raster(results[name]).values[1]).all() for name in EVERY_OUTPUT)


def test_suction_raises_su_above_the_water_table_only():
    clay = {"soil": "clay", "gamma": 19, "c": 15, "phi": 23, "k0": 0.6}
    upper, lower = {**clay, "top": 0, "base": 4}, {**clay, "top": 4, "base": 10}
    wet, dry = (
        su_map(strata({**upper, "suction": suction, "phi_b": 15}, lower, water_depth=4), DEPTHS="2, 7")[0].at(*MIDDLE)
        for suction in (0, 60)
    )
    phi = math.radians(23)
    gain = 60 * math.tan(math.radians(15)) * math.cos(phi) / (1 - math.sin(phi))
    assert dry[0] == pytest.approx(
        (15 * math.cos(phi) + 0.6 * 38 * math.sin(phi)) / (1 - math.sin(phi)) + gain, rel=0.01
    )
    assert dry[0] - wet[0] > 0.95 * gain
    assert dry[1] == pytest.approx(wet[1], rel=0.01)


def test_soil_that_is_dug_away_is_empty():
    pit = {"wkt": outline("Polygon (({}))", (40, 30), (70, 30), (70, 60), (40, 60), (40, 30)), "height": -3, "slope": 0}
    raster, _ = su_map(site_rows(), WORKS=make_layer([pit]))
    np.testing.assert_allclose(raster.at(*MIDDLE), [np.nan, true_su(5)], rtol=0.01)
    assert raster.at(EAST + 15, NORTH + 45) == pytest.approx(true_su(DEPTHS), rel=0.01)


def test_the_extent_is_kept_and_is_empty_far_from_the_holes():
    raster, _ = su_map(site_rows(), EXTENT=f"{EAST - 3},{EAST + 4997},{NORTH},{NORTH + 100}")
    assert (raster.transform[0], raster.transform[3], raster.values.shape) == (EAST - 3, NORTH + 100, (2, 10, 500))
    assert np.isfinite(raster.at(*MIDDLE)).all()
    assert np.isnan(raster.at(EAST + 4900, NORTH + 50)).all()


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"CELL_SIZE": 0.001}, "limit of"),
        ({"CELL_SIZE": 1e-300}, "limit of"),
        ({"CELL_SIZE": 0.1, "DEPTHS": "0:9:0.01"}, "limit of"),
        ({"DEPTHS": "0:1e9:1"}, "limit of"),
        ({"DEPTHS": "-2"}, "REFERENCE"),
        ({"DEPTHS": "deep"}, "cannot be read"),
        ({"EXTENT": "0,10,0,10"}, "No part of the map"),
        ({"DEM": "missing.tif"}, "DEM"),
    ],
)
def test_a_bad_parameter_is_named_and_nothing_is_written(tmp_path, parameters, cause):
    assert cause in refusal("sumap", BOREHOLES=make_layer(site_rows()), OUTPUT=str(tmp_path / "a.tif"), **parameters)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("percent", [1, 20, 50, 90])
def test_cancelling_at_any_stage_keeps_the_earlier_map(tmp_path, percent):
    (tmp_path / "su.tif").write_text("earlier")
    feedback = Feedback()
    feedback.progressChanged.connect(lambda done: feedback.cancel() if done >= percent else None)
    parameters = {"BOREHOLES": make_layer(site_rows()), "OUTPUT": str(tmp_path / "su.tif"), "CELL_SIZE": 1}
    assert "Cancelled" in refusal("sumap", feedback=feedback, **parameters)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("su.tif", "earlier")]
