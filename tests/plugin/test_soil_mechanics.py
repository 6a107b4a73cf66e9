"""The soil formulas and the laboratory's results reach the profiles, points and maps. The sites are synthetic."""

import math

import numpy as np
import pytest
from pytest import approx
from undrained.tests.qgis_helpers import make_layer, read_raster, read_rows, run

pytestmark = pytest.mark.usefixtures("qgis_app")

X, Y = 400_000, 300_000
VERRUIJT = {"depth": 8, "gamma": 19.81, "k0": 0.5}  # σv′ = 80 kPa and σh′ = 40 kPa
CURVE = {"swcc_a": 300, "swcc_n": 1.2, "swcc_m": 0.6, "swcc_psi_r": 3000}
TILL = {"c": 15, "phi": 23, "gamma": 20, "k0": 0.5}
SU_PER_TAU = math.cos(math.radians(23)) / (1 - math.sin(math.radians(23)))


def profile_su(row, **parameters):
    hole = make_layer([{"x": X, "y": Y, "ground": 0, "soil": "Blue clay", **row}])
    return read_rows(run("suprofile", BOREHOLES=hole, **parameters)["OUTPUT"])[0]["su"]


def site(*strata, ground=0):
    corners = [(X + east, Y + north) for east in (-60, 60) for north in (-60, 60)]
    return make_layer([{"x": x, "y": y, "ground": ground, "soil": "clay", **one} for x, y in corners for one in strata])


def rectangle(length, width, **fields):
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    ring = ", ".join(f"{X + east * length / 2} {Y + north * width / 2}" for east, north in corners)
    return make_layer([{"wkt": f"Polygon (({ring}))", "slope": 0, **fields}])


@pytest.mark.parametrize(
    ("method", "more", "su"),
    [
        ("mohr_coulomb", {}, 52.78),
        ("mohr_coulomb", {"k0": 1}, 68.78),
        ("skempton", {"skempton_a": 1}, 38.21),
        ("skempton", {"skempton_a": 0}, 74.64),
    ],
)
def test_verruijts_example(method, more, su):
    assert profile_su({**VERRUIJT, "c": 20, "phi": 30, **more}, SU_METHOD=method) == approx(su, abs=0.005)


def test_triaxial_samples_serve_as_the_soils_table(tmp_path):
    # With A = 1, c′ = 20 and φ′ = 30°, a test fails at a deviator stress of (2 c′ cos φ′ + p) / 1.5.
    deviators = {p: (20 * math.sqrt(3) + p) / 1.5 for p in (100, 200)}
    tests = [
        {"sample": "S1", "soil": "Blue clay", "cell": p, "deviator": q, "u_failure": q} for p, q in deviators.items()
    ]
    soils = str(tmp_path / "samples.gpkg")
    run("triaxial", TESTS=make_layer(tests), OUTPUT_SAMPLES=soils)
    assert profile_su(VERRUIJT, SOILS=soils) == approx(38.21, abs=0.005)
    assert profile_su(VERRUIJT, SOILS=soils, SU_METHOD="mohr_coulomb") == approx(52.78, abs=0.005)


def test_retention_curves_serve_as_the_soils_table():
    suction = np.array([0, 10, 50, 152, 400, 1500, 8000, 1e5])
    wet = (1 - np.log1p(suction / 3000) / np.log1p(1e6 / 3000)) / np.log(np.e + (suction / 300) ** 1.2) ** 0.6
    points = [{"sample": "Blue clay", "suction": at, "saturation": s, "kappa": 2.2} for at, s in zip(suction, wet)]
    soils = run("swcc", POINTS=make_layer(points))["OUTPUT"]
    su = profile_su({**TILL, "depth": 2, "water_depth": 30, "suction": 152}, SOILS=soils)
    assert su == approx((15 + 20 * math.tan(math.radians(23)) + 52.61) * SU_PER_TAU, abs=0.02)


@pytest.mark.parametrize(
    ("envelope", "gain"), [({"phi_b": 15}, 152 * math.tan(math.radians(15))), ({**CURVE, "kappa": 2.2}, 52.61)]
)
def test_suction_raises_the_mapped_su_above_the_water_table_only(envelope, gain):
    def mapped(**more):
        holes = site({"top": 0, "base": 4, **TILL, **more}, {"top": 4, "base": 12, **TILL})
        return read_raster(run("sumap", BOREHOLES=holes, WATER_DEPTH=4, DEPTHS="2, 8", CELL_SIZE=20)["OUTPUT"]).at(X, Y)

    without, with_suction = mapped(), mapped(suction=152, **envelope)
    assert with_suction[0] == approx((15 + 20 * math.tan(math.radians(23)) + gain) * SU_PER_TAU, abs=0.02)
    assert with_suction[0] > 2 * without[0] and with_suction[1] == approx(without[1], rel=1e-3)


def test_lower_saturation_lowers_the_mapped_pore_pressure():
    clay = {"top": 0, "base": 12, "su": 40, "young": 5000, "poisson": 0.3, "porosity": 0.4, "skempton_a": 0.5}
    parameters = {"WORKS": rectangle(400, 400, height=3, gamma=20), "DEPTHS": "2", "CELL_SIZE": 20}
    saturated, moist, dry = (
        read_raster(run("porepressure", BOREHOLES=site({**clay, "saturation": s}), **parameters)["OUTPUT"]).at(X, Y)[0]
        for s in (1, 0.95, 0.8)
    )
    assert saturated == approx(60, rel=0.01)
    assert 0 < dry < 0.6 * moist < 0.4 * saturated


@pytest.mark.parametrize(("floor", "expected"), [(4.88, [-20.5, -17.7]), (2.29, [-51.7, -44.6])])
def test_the_excavation_record(floor, expected):
    holes = site({"top": 0, "base": 40, "su": 80, "gamma": 20, "skempton_a": 0.5, "skempton_b": 1}, ground=6.86)
    piezometers = make_layer([{"x": X, "y": Y, "level": level} for level in (-14.51, -18.81)])
    works = rectangle(71.6, 43.3, level=floor)
    results = run("points", BOREHOLES=holes, WORKS=works, POINTS=piezometers, DU_METHOD="skempton", WATER_DEPTH=5)
    assert [row["du"] for row in read_rows(results["OUTPUT"])] == approx(expected, rel=0.01)
