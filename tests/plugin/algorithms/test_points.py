"""`points` in QGIS, with two field records as layers."""

import numpy as np
import pytest
from scipy.optimize import brentq
from undrained.tests.plugin.sites import EAST, NORTH, outline, site_rows
from undrained.tests.qgis_helpers import make_layer, read_rows, refusal, run

pytestmark = pytest.mark.usefixtures("qgis_app")

BANK = {"wkt": outline("LineString ({})", (50, -400), (50, 500)), "height": 4, "width": 10, "slope": 2, "gamma": 20}


def clay(**fields):
    stratum = {"top": 0, "base": 40, "soil": "clay", "ground": 0, "water_depth": 0, "gamma": 20, "su": 100, **fields}
    return make_layer([{**stratum, "hole": f"BH{east}", "x": EAST + east, "y": NORTH} for east in (-40, 0, 40)])


def evaluate(holes, works, points, **parameters):
    points = make_layer([{**row, "x": EAST + row.get("x", 0), "y": NORTH} for row in points], name="Piezometers")
    results = run("points", BOREHOLES=holes, WORKS=works and make_layer([works]), POINTS=points, **parameters)
    return read_rows(results["OUTPUT"]), results.log


def test_the_points_keep_their_fields_and_gain_the_results():
    reading = {"x": 50, "depth": 5, "tag": "P1", "du_measured": 72.34}
    (row,), log = evaluate(make_layer(site_rows(skempton_a=1 / 3)), BANK, [reading])
    expected = {"sigma_v": 85, "u0": 39.24, "sigma_v_eff": 45.76, "su": 20, "p_undrained": 1, "dsigma_z": 74.61}
    expected |= {"dsigma_1": 74.61, "dsigma_2": 53.03, "dsigma_3": 31.45, "du": 53.03, "du_head": 5.406}
    expected |= {"u_excess": 53.03, "du_residual": 19.31, "a_back": 0.85, "depth": 5, "level": 5}
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=0.02)
    assert (row["tag"], row["soil"], row["geometry"].asPoint().x()) == ("P1", "clay", EAST + 50)
    assert row["su_low"] <= row["su"] <= row["su_high"]
    assert row["mobilised"] > 1 and "1 of 1 points are stressed beyond su" in log


def test_works_are_optional():
    (row,), _ = evaluate(clay(), None, [{"level": -3}])
    assert (row["su"], row["sigma_v"], row["du"], row["a_back"]) == (pytest.approx(100), pytest.approx(60), 0, None)


@pytest.mark.parametrize("method", ["henkel", "skempton"])
def test_the_preload_record(method):
    """A round fill, sized by the closed form to give Δσ1 = 195.8 and Δσ3 = 85.2 kPa on its axis."""
    cosine = brentq(lambda c: (1 - 1.5 * c + c**3 / 2) / (1 - c**3) - 85.2 / 195.8, 0, 0.9)
    rim = 20 * np.exp(2j * np.pi * (np.arange(181) % 180) / 180)
    fill = {"wkt": outline("Polygon (({}))", *zip(rim.real, rim.imag)), "slope": 0, "gamma": 20}
    fill["height"] = 195.8 / (1 - cosine**3) / 20
    point = {"depth": 20 * cosine / np.sqrt(1 - cosine**2)}
    (row,), _ = evaluate(clay(skempton_a=0.85, skempton_b=1), fill, [point], DU_METHOD=method)
    found = [row[name] for name in ("dsigma_1", "dsigma_3", "du", "du_head")]
    assert found == pytest.approx([195.8, 85.2, 179.2, 18.3], rel=0.005)


@pytest.mark.parametrize(
    ("floor", "published", "half_space"),
    [(4.88, [-21.5, -18.7], [-20.5, -17.7]), (2.29, [-47.9, -41.8], [-51.7, -44.6])],
)
def test_the_excavation_record(floor, published, half_space):
    corners = [(21.65 * east, 35.8 * north) for east, north in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
    pit = {"wkt": outline("Polygon (({}))", *corners), "level": floor, "slope": 0}
    piezometers = [{"level": -14.51}, {"level": -18.81}]
    rows, _ = evaluate(clay(ground=6.86, skempton_a=0.5), pit, piezometers, DU_METHOD="skempton")
    assert [row["du"] for row in rows] == pytest.approx(published, rel=0.12)
    assert [row["du"] for row in rows] == pytest.approx(half_space, rel=0.01)


def test_points_without_depths_are_refused():
    points = make_layer([{"x": EAST, "y": NORTH, "tag": "P1"}], name="Piezometers")
    assert "Piezometers has neither depths nor levels" in refusal("points", BOREHOLES=clay(), POINTS=points)
