"""Any CRS and any kind of geometry give the same strengths and stresses, in true metres."""

import numpy as np
import pytest
from matplotlib.path import Path
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry
from undrained.tests.plugin.sites import DEPTHS, EAST, NORTH, moved, outline, profile, site_rows, su_map, true_su
from undrained.tests.qgis_helpers import CRS, make_layer, make_raster, read_rows, refusal, run, save_layer

pytestmark = pytest.mark.usefixtures("qgis_app")

DEGREES, WEB_MERCATOR = "EPSG:4326", "EPSG:3857"
FEET = "PROJ:+proj=tmerc +lat_0=52 +lon_0=-2 +datum=WGS84 +units=ft"
BANK = {"height": 4, "width": 10, "slope": 2, "gamma": 20, "c": 2, "phi": 32}
LINE = [(50, -600), (50, 700)]
UNDER_THE_BANK = [74.61, 39.64]  # kPa at 5 m depth, 0 and 9 m from the centre: the closed form for a strip
PAD = {**BANK, "height": 5, "slope": 0}  # 100 kPa


def points_at(*places):
    return [{"x": EAST + east, "y": NORTH + north, "depth": 5} for east, north in places]


def layer_in(crs, rows):
    return make_layer(moved(rows, crs) if crs else rows, crs)


def vertical_stress(works, places, crs=(CRS, CRS, CRS), **parameters):
    holes, works, points = map(layer_in, crs, (site_rows(), works, points_at(*places)))
    results = run("points", BOREHOLES=holes, WORKS=works, POINTS=points, **parameters)
    return [row["dsigma_z"] for row in read_rows(results["OUTPUT"])], results.log


def summed_boussinesq(polygons, east, north, depth=5.0, step=0.25):
    """Δσz under 100 kPa on polygons, by adding point loads."""
    x, y = np.meshgrid(*[np.arange(20, 80, step) + step / 2] * 2)
    inside = np.any([Path(part).contains_points(np.c_[x.ravel(), y.ravel()] + (1e-6, 0)) for part in polygons], axis=0)
    squared = (x.ravel() - east) ** 2 + (y.ravel() - north) ** 2 + depth**2
    return float((100 * step**2 * 1.5 / np.pi * depth**3 / squared**2.5)[inside].sum())


@pytest.mark.parametrize("crs", [DEGREES, WEB_MERCATOR, FEET])
def test_a_map_is_in_true_metres_whatever_the_layers_crs(crs):
    raster, results = su_map(moved(site_rows(), crs), crs)
    assert raster.crs.authid() == "EPSG:32630"
    assert "EPSG:32630" in results.log
    assert raster.transform[1] == 10
    assert all(15 <= cells <= 17 for cells in raster.values.shape[1:])  # 100 m of site and 25 m each side
    point = QgsGeometry.fromWkt(moved(points_at((65, 35)), "EPSG:32630")[0]["wkt"]).asPoint()
    assert raster.at(point.x(), point.y()) == pytest.approx(true_su(DEPTHS), rel=0.01)


def test_a_layer_without_a_crs_is_taken_as_metres_aloud():
    raster, results = su_map(site_rows(), crs=None)
    assert raster.at(EAST + 65, NORTH + 35) == pytest.approx(true_su(DEPTHS), rel=0.01)
    assert "no CRS" in results.log


@pytest.mark.parametrize("output", ["TEMPORARY_OUTPUT", "{}/profile.gpkg"])
def test_the_lack_of_a_crs_survives_a_geopackage_and_a_scratch_layer(tmp_path, output):
    holes = save_layer(make_layer(site_rows(), None), tmp_path / "holes.gpkg")
    raster, results = su_map(run("suprofile", BOREHOLES=holes, OUTPUT=output.format(tmp_path))["OUTPUT"])
    assert raster.at(EAST + 65, NORTH + 35) == pytest.approx(true_su(DEPTHS), rel=0.01)
    assert "no CRS" in results.log
    assert "cannot be degrees" not in results.log


def test_degrees_without_a_crs_are_refused():
    assert "look like degrees" in refusal("sumap", BOREHOLES=make_layer(moved(site_rows(), DEGREES), None))


@pytest.mark.parametrize(
    "crs",
    [
        (DEGREES,) * 3,
        (WEB_MERCATOR,) * 3,
        (FEET,) * 3,
        (None,) * 3,
        (DEGREES, WEB_MERCATOR, FEET),
        (CRS, None, DEGREES),
    ],
    ids=["degrees", "Web Mercator", "feet", "none", "each its own", "one without"],
)
def test_a_bank_loads_the_ground_alike_in_every_crs(crs):
    found, _ = vertical_stress([{**BANK, "wkt": outline("LineString ({})", *LINE)}], [(50, 50), (59, 50)], crs)
    assert found == pytest.approx(UNDER_THE_BANK, rel=0.02)


def test_a_dem_and_an_extent_may_have_their_own_crs(tmp_path):
    corner, middle = (
        QgsGeometry.fromWkt(row["wkt"]).asPoint() for row in moved(points_at((-200, 300), (50, 50)), WEB_MERCATOR)
    )
    dem = make_raster(tmp_path / "dem.tif", np.full((50, 50), 42), corner.x(), corner.y(), 20, WEB_MERCATOR)
    extent = f"{middle.x() - 33},{middle.x() + 33},{middle.y() - 33},{middle.y() + 33} [{WEB_MERCATOR}]"
    raster, _ = su_map(site_rows(ground=None), DEM=dem, EXTENT=extent, REFERENCE="level", DEPTHS="40, 37", CELL_SIZE=1)
    assert raster.values.shape[1:] == pytest.approx((66 * np.cos(np.radians(52.6)),) * 2, abs=1.5)
    assert raster.at(EAST + 50, NORTH + 50) == pytest.approx(true_su(DEPTHS), rel=0.01)


@pytest.mark.parametrize("kind", ["PointZ ({} 3)", "PointM ({} 7)", "PointZM ({} 3 7)", "MultiPoint (({}))"])
def test_holes_may_have_z_m_or_parts(kind):
    rows = [{**row, "wkt": kind.format(f"{row['x']} {row['y']}")} for row in site_rows()]
    raster, _ = su_map(rows, REFERENCE="level", DEPTHS="8, 5")
    assert raster.at(EAST + 65, NORTH + 35) == pytest.approx(true_su(DEPTHS), rel=0.01)
    assert profile(rows)[0][0]["geometry"].vertexAt(0).x() == EAST


def test_points_come_back_in_the_layers_own_crs():
    holes = make_layer(moved(site_rows(), DEGREES), DEGREES)
    output = run("suprofile", BOREHOLES=holes)["OUTPUT"]
    assert output.crs() == QgsCoordinateReferenceSystem(DEGREES)
    assert {row["geometry"].asWkt() for row in read_rows(output)} == {
        row["geometry"].asWkt() for row in read_rows(holes)
    }


@pytest.mark.parametrize(
    "wkt",
    [
        outline("LineStringZ ({})", *((*point, 99) for point in LINE)),
        outline("LineStringM ({})", *((*point, 1) for point in LINE)),
        outline("MultiLineString (({}), ", LINE[0], (50, 50)) + outline("({}))", (50, 50), LINE[1]),
        outline("CircularString ({})", (-1950, -1950), (50, 50), (-1950, 2050)),
    ],
    ids=["Z", "M", "two parts that meet", "an arc of 2 km radius"],
)
def test_a_centreline_may_have_z_m_parts_or_arcs(wkt):
    assert vertical_stress([{**BANK, "wkt": wkt}], [(50, 50), (59, 50)])[0] == pytest.approx(UNDER_THE_BANK, rel=0.02)


def test_a_true_circle_gives_the_closed_form_under_its_centre():
    ring = outline("CurvePolygon (CircularString ({}))", (44, 50), (50, 56), (56, 50), (50, 44), (44, 50))
    expected = 100 * (1 - (1 + (6 / 5) ** 2) ** -1.5)
    assert vertical_stress([{**PAD, "wkt": ring}], [(50, 50)])[0] == pytest.approx([expected], rel=0.02)


def test_both_loops_of_an_outline_that_crosses_itself_carry_load():
    bow_tie = outline("Polygon (({}))", (30, 40), (70, 60), (70, 40), (30, 60), (30, 40))
    loops = [[(30, 40), (50, 50), (30, 60)], [(70, 40), (50, 50), (70, 60)]]
    found, log = vertical_stress([{**PAD, "wkt": bow_tie}], [(36, 50), (64, 50)])
    assert found == pytest.approx([summed_boussinesq(loops, 36, 50)] * 2, rel=0.02)
    assert "crosses itself" in log


def test_overlapping_parts_of_one_outline_load_the_ground_once():
    squares = [[(x, 40), (x + 20, 40), (x + 20, 60), (x, 60), (x, 40)] for x in (35, 45)]
    wkt = outline("MultiPolygon ((({})), ", *squares[0]) + outline("(({})))", *squares[1])
    expected = summed_boussinesq(squares, 50, 50)
    assert vertical_stress([{**PAD, "wkt": wkt}], [(50, 50)])[0] == pytest.approx([expected], rel=0.02)


def test_a_local_grid_that_claims_to_be_in_degrees_is_named():
    holes = make_layer([{"x": x, "y": x, "top": 0, "base": 9, "su": 20} for x in (0, 50)], DEGREES)
    works = make_layer([{"wkt": "LineString (20 0, 20 80)", **BANK}], DEGREES)
    assert "spans 50 degrees" in run("suprofile", BOREHOLES=holes).log
    assert "spans 80 degrees" in refusal("porepressure", BOREHOLES=holes, WORKS=works)
