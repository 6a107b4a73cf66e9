"""The tables are synthetic, except for the UNSODA soils."""

import json
import math

import pytest
from pytest import approx
from undrained.tests.qgis_helpers import make_layer, read_rows, refusal, run
from undrained.tests.shared_data import shared

pytestmark = pytest.mark.usefixtures("qgis_app")

CURVE = ("swcc_a", "swcc_n", "swcc_m", "swcc_psi_r")


def relative(suction, a=300, n=1.2, m=0.6, residual=3000):
    correction = 1 - math.log(1 + suction / residual) / math.log(1 + 1e6 / residual)
    return correction / math.log(math.e + (suction / a) ** n) ** m


def points(sample, measure="saturation", full=1, suctions=(0, 10, 50, 152, 400, 1500, 8000, 1e5), **more):
    return [{"sample": sample, "suction": at, measure: full * relative(at), **more} for at in suctions]


def test_saturation_and_theta_give_the_same_curve():
    one, other = read_rows(run("swcc", POINTS=make_layer(points("S") + points("T", "theta", 0.35)))["OUTPUT"])
    for row in (one, other):
        assert [row[name] for name in CURVE] == approx([300, 1.2, 0.6, 3000], rel=1e-3)
        assert row["rmse"] < 1e-6 and row["warning"] is None and row["phi"] is None
    assert (one["theta_s"], other["theta_s"], other["soil"], other["points"]) == (None, approx(0.35), "T", 8)


def test_the_predicted_strength_and_its_assumptions():
    rows = points("till", suctions=(0, 5, 20, 50, 100, 152), c=15, phi=23)
    results = run("swcc", POINTS=make_layer(rows), OUTPUT_STRENGTH="TEMPORARY_OUTPUT")
    first, *_, last = read_rows(results["OUTPUT_STRENGTH"])
    assert (first["suction"], first["tau"], first["phi_b"]) == approx((0, 15, 23))
    assert (last["suction"], last["tau"], last["phi_b"]) == approx((152, 15 + 52.61, 15.27), abs=0.01)
    assert "kappa is 2.2" in results.log and "phi is" not in results.log


def test_samples_that_cannot_be_fitted_well_are_flagged(tmp_path):
    spoilt = points("spoilt")
    spoilt[2]["saturation"] = 0.3
    rising = [{"sample": "rising", "suction": 10**power, "saturation": 0.5 + 0.1 * power} for power in range(5)]
    rows = spoilt + points("short")[:3] + rising + points("dry", "theta", 0.4)[2:] + [{"sample": "dry", "suction": 5}]
    results = run("swcc", POINTS=make_layer(rows), REPORT=str(tmp_path / "report.html"))
    spoilt, short, rising, dry = read_rows(results["OUTPUT"])
    assert "Poor fit" in spoilt["warning"] and "does not fall" in rising["warning"] and "theta_s" in dry["warning"]
    assert short["swcc_a"] is None and "Not fitted" in short["warning"]
    assert "1 of 23 rows lack" in results.log
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == 3 and "κ = 2.2 (assumed)" in page


def test_nothing_to_fit_still_gives_the_tables():
    results = run("swcc", POINTS=make_layer(points("short")[:2]), OUTPUT_STRENGTH="TEMPORARY_OUTPUT")
    assert len(read_rows(results["OUTPUT"])) == 1 and read_rows(results["OUTPUT_STRENGTH"]) == []


def test_saturation_above_one_is_refused_by_row():
    rows = points("S")
    rows[3]["saturation"] = 1.2
    assert "row 4: saturation" in refusal("swcc", POINTS=make_layer(rows))


def test_unsoda_soils_are_fitted_or_flagged():
    measured = [row for row in json.loads(shared("data/lab/unsoda-drying.json").read_text()) if row["theta"]]
    rows = [{"sample": row["code"], "suction (cm H2O)": row["preshead"], "theta": row["theta"]} for row in measured]
    fits = {row["sample"]: row for row in read_rows(run("swcc", POINTS=make_layer(rows))["OUTPUT"])}
    squares = {name: [] for name, fit in fits.items() if fit["points"] >= 6}
    for row in measured:
        if row["code"] in squares:
            fit = fits[row["code"]]
            theta = fit["theta_s"] * relative(0.0981 * float(row["preshead"]), *(fit[name] for name in CURVE))
            squares[row["code"]].append((theta - float(row["theta"])) ** 2)
    poor = [name for name, errors in squares.items() if math.sqrt(sum(errors) / len(errors)) >= 0.02]
    assert len(squares) == 684 and len(poor) <= 0.05 * len(squares)
    assert all("Poor fit" in fits[name]["warning"] for name in poor)
