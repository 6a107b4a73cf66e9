"""Borehole layers as people have them. Each still gives the synthetic site's true strength or stress."""

import numpy as np
import pytest
from qgis.core import QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
from undrained.tests.plugin.sites import DEPTHS, EAST, NORTH, hole_rows, profile, site_rows, su_map, true_su
from undrained.tests.qgis_helpers import CRS, make_layer, make_raster, read_raster, refusal, run, save_layer

pytestmark = pytest.mark.usefixtures("qgis_app")

TRUE = pytest.approx(true_su(DEPTHS), rel=0.01)
HERE = {"hole": "BH1", "x": EAST, "y": NORTH, "ground": 10.0, "water_depth": 1.0}


def between_holes(raster):
    return raster.at(EAST + 65, NORTH + 35)


def at_depth(rows, depth):
    (row,) = (row for row in rows if row["depth"] == depth and row.get("top") is None)
    return row


def stratum(top, base, gamma, soil="clay"):
    return {**HERE, "top": top, "base": base, "soil": soil, "gamma": gamma}


def test_a_null_strength_is_missing_and_not_zero():
    raster, _ = su_map([*site_rows(), {**HERE, "depth": 2, "su": None}, {**HERE, "depth": 5, "su": None}])
    assert raster.at(EAST + 1, NORTH + 1) == TRUE


def test_a_strength_of_zero_is_a_value():
    rows, _ = profile([*hole_rows("BH1", 0, 0), {**HERE, "depth": 0.5, "su": 0}])
    assert (at_depth(rows, 0.5)["su"], at_depth(rows, 0.5)["su_method"]) == (0, "measured")


def test_a_row_without_geometry_is_reported_and_left_out():
    raster, results = su_map([*site_rows(), {"hole": "BH9", "depth": 2, "su": 300}])
    assert between_holes(raster) == TRUE
    assert "1 of 31 rows have no geometry (row 31)" in results.log


def test_a_missing_ground_level_comes_from_the_neighbours():
    rows = site_rows() + hole_rows("BH6", 65, 35, ground=None)
    raster, results = su_map(rows, REFERENCE="level", DEPTHS="8, 5")
    assert between_holes(raster) == TRUE
    assert "neighbouring holes at BH6" in results.log


def test_missing_ground_levels_come_from_the_dem(tmp_path):
    dem = make_raster(tmp_path / "dem.tif", np.full((30, 30), 42), EAST - 100, NORTH + 200, 10)
    raster, _ = su_map(site_rows(ground=None), DEM=dem, REFERENCE="level", DEPTHS="40, 37")
    assert between_holes(raster) == TRUE


def test_a_depth_of_exactly_zero_is_a_depth():
    rows = site_rows(depths=(0, 3, 6, 8))
    row = at_depth(profile(rows[:5])[0], 0)
    assert (row["sigma_v"], row["su"]) == (0, 10)
    assert between_holes(su_map(rows, DEPTHS="0")[0]) == pytest.approx([10], rel=0.01)


def test_a_hole_of_one_row_counts():
    lone = {**HERE, "hole": "BH6", "x": EAST + 65, "y": NORTH + 35, "depth": 2}
    assert between_holes(su_map([*site_rows(), {**lone, "su": 14}])[0]) == TRUE
    assert between_holes(su_map([*site_rows(), {**lone, "su": 7}])[0])[0] < 13


def test_a_site_of_one_row_maps_its_strength():
    raster, _ = su_map([{**HERE, "depth": 2, "su": 14}], DEPTHS="2")
    assert raster.at(EAST + 12, NORTH + 12) == pytest.approx([14], rel=0.01)


def test_duplicate_rows_add_no_certainty():
    rows = [
        {**row, "su": row["su"] * (0.8 + index % 5 / 10)} if "su" in row else row
        for index, row in enumerate(site_rows())
    ]
    once, twice = (su_map(rows * times, OUTPUT_SD="TEMPORARY_OUTPUT")[1] for times in (1, 2))
    for name in ("OUTPUT", "OUTPUT_SD"):
        np.testing.assert_allclose(read_raster(twice[name]).values, read_raster(once[name]).values, rtol=1e-5)
    assert "30 left out" in twice.log


def test_two_holes_at_one_position_both_count():
    assert between_holes(su_map(site_rows() + hole_rows("BH1A", 0, 0))[0]) == TRUE
    weak, strong = (
        [{**HERE, "hole": name, "depth": depth, "su": su} for depth in (1, 2, 3, 5)]
        for name, su in (("A", 16), ("B", 25))
    )
    assert su_map(weak + strong)[0].at(EAST + 1, NORTH + 1) == pytest.approx([20, 20], rel=0.04)


@pytest.mark.parametrize("step", [(50, 0), (0, 50), (30, 40)])
def test_holes_on_one_straight_line_give_a_map_beside_it(step):
    raster, _ = su_map(site_rows([(index * step[0], index * step[1]) for index in range(5)]))
    assert raster.at(EAST + 2 * step[0] + 12, NORTH + 2 * step[1] - 12) == TRUE


def test_one_hole_gives_a_level_bedded_site_and_no_cross_validation():
    raster, results = su_map(hole_rows("BH1", 0, 0))
    assert raster.at(EAST + 15, NORTH - 15) == TRUE
    assert results["CV_RMSE"] is None
    assert "cannot be cross-validated" in results.log


def test_one_name_in_two_files_is_two_holes(tmp_path):
    files = [tmp_path / "1998.csv", tmp_path / "2021.csv"]
    for file, east, su in zip(files, (0, 300), (12, 48)):
        lines = [f"BH1,{EAST + east},{NORTH},10,{depth},{su}" for depth in (1, 2, 3, 4, 5, 6)]
        file.write_text("\n".join(["hole,x,y,ground,depth,su", *lines]))
    raster, _ = su_map(run("importdata", FILES=list(map(str, files)), CRS=CRS)["OUTPUT"])
    assert raster.at(EAST + 1, NORTH + 1) == pytest.approx([12, 12], rel=0.15)
    assert raster.at(EAST + 301, NORTH + 1) == pytest.approx([48, 48], rel=0.15)


def test_one_name_at_two_positions_is_two_holes():
    rows, log = profile(hole_rows("BH1", 0, 0) + hole_rows("BH1", 300, 0, water_depth=3.0))
    assert sorted(row["u0"] for row in rows if row["depth"] == 6) == pytest.approx([3 * 9.81, 5 * 9.81])
    assert "BH1 stands at 2 positions" in log


@pytest.mark.parametrize(
    ("strata", "least", "most", "word"),
    [
        ([(0, 2, 20), (3, 10, 16, "silt")], 2 * 20 + 4 * 16, 3 * 20 + 3 * 16, "gap"),
        ([(0, 3, 20), (2, 10, 16, "silt")], 2 * 20 + 4 * 16, 3 * 20 + 3 * 16, "overlap"),
        ([(0, 2, 20), (2, 2, 11, "peat"), (2, 10, 16, "silt")], 104, 104, "no thickness"),
        ([(1.5, 10, 16)], 96, 96, "start"),
        ([(0, 4, 16)], 96, 96, "below"),
    ],
    ids=["gap", "overlap", "no thickness", "log starts below the ground", "test deeper than its log"],
)
def test_a_faulty_log_is_reported_and_no_soil_is_lost_or_weighed_twice(strata, least, most, word):
    rows, log = profile([*(stratum(*one) for one in strata), {**HERE, "depth": 6, "su": 22}])
    assert least - 1e-6 <= at_depth(rows, 6)["sigma_v"] <= most + 1e-6
    assert at_depth(rows, 6)["su"] == 22
    assert word in log


@pytest.mark.parametrize("water_depth", [0, -2])
def test_water_at_or_above_the_ground_leaves_the_buoyant_weight(water_depth):
    for given, parameters in ((water_depth, {}), (None, {"WATER_DEPTH": water_depth})):
        row = at_depth(profile(hole_rows("BH1", 0, 0, water_depth=given), **parameters)[0], 6)
        assert row["u0"] == pytest.approx(9.81 * (6 - water_depth))
        assert row["sigma_v"] == pytest.approx(17 * 6 - 9.81 * water_depth)
        assert row["sigma_v_eff"] == pytest.approx((17 - 9.81) * 6)


def test_a_corridor_of_12_km_by_60_m_is_mapped_with_nothing_set():
    places = [
        (0.6 * along + 0.8 * side, 0.8 * along - 0.6 * side) for along in range(0, 12_001, 400) for side in (0, 60)
    ]
    raster, _ = su_map(site_rows(places), CELL_SIZE=None)
    assert raster.transform[1] <= 20
    for along in (0, 6_100, 12_000):
        assert raster.at(EAST + 0.6 * along + 24, NORTH + 0.8 * along - 18) == TRUE
    assert np.isnan(raster.at(EAST + 7_000, NORTH)).all()


def test_a_stray_hole_300_km_away_is_named_and_changes_neither_the_extent_nor_the_values():
    stray = [{**HERE, "hole": "FAR", "y": NORTH + 300_000, "depth": depth, "su": 200} for depth in (2, 5)]
    (clean, _), (raster, results) = (su_map(rows, CELL_SIZE=None) for rows in (site_rows(), site_rows() + stray))
    assert raster.transform == clean.transform
    assert between_holes(raster) == TRUE
    assert "FAR" in results.log


@pytest.mark.parametrize("fault", ["void", "part"])
def test_the_holes_give_the_ground_where_the_dem_does_not(tmp_path, fault):
    levels = np.full((30, 30 if fault == "void" else 13), 10.0)
    levels[14:19, 14:19] = np.nan
    dem = make_raster(tmp_path / "dem.tif", levels, EAST - 100, NORTH + 200, 10)
    raster, results = su_map(site_rows(), DEM=dem, REFERENCE="level", DEPTHS="8, 5")
    assert between_holes(raster) == TRUE
    assert raster.at(EAST + 5, NORTH + 95) == TRUE
    assert "DEM" in results.log


def test_only_the_selected_features_count():
    others = [{**row, "su": 200} for row in hole_rows("BH6", 65, 35)[1:]]
    layer, project, context = make_layer(site_rows() + others), QgsProject(), QgsProcessingContext()
    project.addMapLayer(layer)
    context.setProject(project)
    selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert "Selected features only" in refusal("sumap", BOREHOLES=selected, context=context)
    layer.selectByExpression("hole != 'BH6'")
    assert between_holes(su_map(selected, context=context)[0]) == TRUE


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_paths_may_hold_spaces_and_accents(tmp_path, suffix):
    folder = tmp_path / "Digue d'Été, n° 2 (Å)"
    folder.mkdir()
    holes = save_layer(make_layer(site_rows()), folder / f"sondages é{suffix}")
    assert between_holes(su_map(holes, OUTPUT=str(folder / "carte à 2 m.tif"))[0]) == TRUE
    assert (folder / "carte à 2 m.qml").exists()


def test_a_spreadsheet_of_soils_fills_in_the_holes(tmp_path):
    soils = make_layer([{"Soil": "", "Unit weight": "pcf"}, {"Soil": "Clay", "Unit weight": "110"}])
    table = QgsVectorLayer(save_layer(soils, tmp_path / "soils.xlsx"))
    rows, _ = profile([stratum(0, 10, None), {**HERE, "depth": 6, "su": 22}], SOILS=table)
    assert at_depth(rows, 6)["sigma_v"] == pytest.approx(6 * 110 * 0.157087, rel=2e-3)
