"""`porepressure` in QGIS."""

import numpy as np
import pytest
from undrained.tests.plugin.sites import EAST, NORTH, outline, site_rows
from undrained.tests.qgis_helpers import make_layer, make_raster, read_raster, read_rows, refusal, run

pytestmark = pytest.mark.usefixtures("qgis_app")

CENTRE = complex(50, 50)
PIT = {"wkt": outline("Polygon (({}))", (30, 30), (70, 30), (70, 70), (30, 70), (30, 30)), "height": -3, "slope": 1}
AROUND = f"{EAST + 19.5},{EAST + 80.5},{NORTH + 19.5},{NORTH + 80.5}"


def bank(bearing=0, half_length=400):
    ends = CENTRE + np.array([-1j, 1j]) * half_length * np.exp(1j * np.radians(bearing))
    line = outline("LineString ({})", *zip(ends.real, ends.imag))
    return {"wkt": line, "height": 4, "width": 10, "slope": 2, "gamma": 20}


def du_map(works, soil=None, **parameters):
    holes = make_layer(site_rows(**{"skempton_a": 0.85, **(soil or {})}))
    parameters = {"DEPTHS": "2, 5", "CELL_SIZE": 1, "EXTENT": AROUND, **parameters}
    results = run("porepressure", BOREHOLES=holes, WORKS=make_layer([works]), **parameters)
    return read_raster(results["OUTPUT"]), results


@pytest.mark.parametrize("bearing", [0, 31, 45, 90, 160])
@pytest.mark.parametrize(
    ("method", "expected"), [("henkel", [78.28, 72.34, 51.50, 22.41]), ("skempton", [76.07, 68.14, 47.47, 20.35])]
)
def test_a_long_fill_gives_the_plane_strain_values_at_any_bearing(bearing, method, expected):
    found = []
    for offset, band in ((0, 0), (0, 1), (9, 1), (13, 0)):
        at = complex(EAST, NORTH) + CENTRE + offset * np.exp(1j * np.radians(bearing))
        extent = f"{at.real - 3},{at.real + 3},{at.imag - 3},{at.imag + 3}"
        raster, _ = du_map(bank(bearing, 200), EXTENT=extent, CELL_SIZE=2, DU_METHOD=method)
        found.append(raster.at(at.real, at.imag)[band])
    assert found == pytest.approx(expected, rel=0.02)


def test_a_cut_lowers_pore_pressure_is_empty_where_dug_and_agrees_with_points():
    raster, results = du_map(PIT, OUTPUT_MOBILISED="TEMPORARY_OUTPUT")
    assert raster.names == ["Δu (kPa) at depth 2 m", "Δu (kPa) at depth 5 m"]
    places = [(EAST + east, NORTH + 50) for east in (50, 72, 78)]
    points = make_layer([{"x": x, "y": y, "depth": depth} for x, y in places for depth in (2, 5)])
    holes = make_layer(site_rows(skempton_a=0.85))
    rows = read_rows(run("points", BOREHOLES=holes, WORKS=make_layer([PIT]), POINTS=points)["OUTPUT"])
    assert rows[0]["du"] is None and rows[1]["du"] < -40
    for name, mapped in (("du", raster), ("mobilised", read_raster(results["OUTPUT_MOBILISED"]))):
        expected = np.array([row[name] for row in rows], dtype=float)
        np.testing.assert_allclose(np.ravel([mapped.at(*place) for place in places]), expected, atol=0.01)


def test_lower_saturation_lowers_the_pore_pressure():
    soil = {"young": 8000, "poisson": 0.3, "porosity": 0.35}
    peaks = [du_map(bank(), {**soil, "saturation": s})[0].at(EAST + 50, NORTH + 50)[0] for s in (1, 0.93, 0.87, 0.76)]
    assert peaks[0] == pytest.approx(78.28, rel=0.02)
    assert all(0 < drier < 0.85 * wetter for wetter, drier in zip(peaks, peaks[1:]))


def test_the_defaults_cover_the_works_with_a_margin_and_say_what_they_assume():
    works = make_layer([{"wkt": bank(half_length=40)["wkt"], "name": "Bank"}])
    results = run("porepressure", BOREHOLES=make_layer(site_rows(ocr=1)), WORKS=works, HEIGHT=4, WIDTH=10)
    raster = read_raster(results["OUTPUT"])
    values, band = raster.values, raster.names.index("Δu (kPa) at depth 2 m")
    a = 0.75  # the middle of the range for normally consolidated clay
    expected = np.interp(a, [1 / 3, 0.85], [68.11, 78.28])
    assert raster.at(EAST + 50, NORTH + 50)[band] == pytest.approx(expected, rel=0.02)
    assert np.nanmax(np.abs([values[:, :, 0], values[:, :, -1]])) < 0.1 * np.nanmax(values)
    assert "Assumed: clay: skempton_a is" in results.log and "from HEIGHT" in results.log


def test_a_design_raster_gives_the_same_map_as_the_fields(tmp_path):
    offset = np.abs(np.arange(-60, 60, 0.5) + 0.25)
    shape = np.tile(np.clip(6.5 - offset / 2, 0, 4), (1200, 1))
    dem, design = (make_raster(tmp_path / f"{n}.tif", 10 + n * shape, EAST - 10, NORTH + 350, 0.5) for n in (0, 1))
    raster, _ = du_map({"wkt": bank()["wkt"], "gamma": 20}, DEM=dem, DESIGN=design)
    assert [*raster.at(EAST + 50, NORTH + 50), raster.at(EAST + 59, NORTH + 50)[1]] == pytest.approx(
        [78.28, 72.34, 51.50], rel=0.02
    )


def test_yielding_and_depths_below_the_holes_get_a_warning():
    log = du_map({**bank(), "height": 8}, DEPTHS="3, 25")[1].log
    assert "The soil yields there" in log and "the holes end above depth 25 m" in log


def test_works_without_a_height_are_refused():
    works = make_layer([{"wkt": bank()["wkt"], "name": "Bank"}], name="Works")
    assert "Bank, row 1: has no height or level" in refusal(
        "porepressure", BOREHOLES=make_layer(site_rows()), WORKS=works
    )


def test_a_large_map_is_filled_only_near_the_works():
    raster, results = du_map(bank(45, 150), EXTENT=None, CELL_SIZE=0.5, DEPTHS="5")
    near, far = (raster.at(EAST + 50 + offset / 2**0.5, NORTH + 50 + offset / 2**0.5)[0] for offset in (36, 40))
    assert near > 0 and np.isnan(far)  # The toe is 13 m from the line.
    assert "only within 25 m of the works" in results.log
