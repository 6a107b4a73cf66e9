"""The tables are synthetic, except where a test names its source."""

import csv
import math

import pytest
from pytest import approx
from undrained.tests.qgis_helpers import make_layer, read_rows, refusal, run
from undrained.tests.shared_data import shared

pytestmark = pytest.mark.usefixtures("qgis_app")


def consolidated(sample, c, phi, a, b=1.0, pressures=(50, 100, 200), **more):
    """CU tests that fail on a known envelope, over a back pressure of 300 kPa."""
    sine, cosine = math.sin(math.radians(phi)), math.cos(math.radians(phi))
    deviators = [2 * (c * cosine + p * sine) / (1 + (2 * a * b - 1) * sine) for p in pressures]
    common = {"sample": sample, "u_initial": 300, "skempton_b": b, **more}
    return [
        {**common, "cell": 300 + p, "deviator": q, "u_failure": 300 + a * b * q} for p, q in zip(pressures, deviators)
    ]


def interpret(rows, **parameters):
    results = run("triaxial", TESTS=make_layer(rows, name="tests"), OUTPUT_SAMPLES="TEMPORARY_OUTPUT", **parameters)
    return read_rows(results["OUTPUT"]), read_rows(results["OUTPUT_SAMPLES"]), results.log


def test_verruijts_example():
    tests, _, _ = interpret([{"sample": "A", "cell": 50, "deviator": 170}])
    assert (tests[0]["su"], tests[0]["a_failure"], tests[0]["phi_b"], tests[0]["cell"]) == (85, None, None, 50)


def test_cu_tests_give_their_envelope_and_a_sample_by_sample():
    rows = consolidated("stiff", 12, 27, 0.1, b=0.96) + consolidated("soft", 0, 23, 0.9)
    tests, (stiff, soft), log = interpret(rows[::2] + rows[1::2])
    assert [test["a_failure"] for test in tests] == approx([0.1, 0.1, 0.9, 0.1, 0.9, 0.9])
    assert (stiff["c"], stiff["phi"], stiff["skempton_a"], stiff["tests"]) == approx((12, 27, 0.1, 3))
    assert (soft["c"], soft["phi"]) == approx((0, 23), abs=1e-9)
    sine = math.sin(math.radians(23))
    assert math.sin(math.radians(soft["cu_angle"])) == approx(sine / (1 + 1.8 * sine))
    assert (stiff["su"], stiff["phi_drained"], stiff["warning"], soft["warning"]) == (None, None, None, None)
    assert "sample soft: in normally consolidated clay" in log


@pytest.mark.parametrize(
    ("phi", "true", "a", "drained"), [(30, 20, 1, 25.605), (30, 10, 1.5, 18.630), (30, 20, 1 / 3, 30)]
)
@pytest.mark.parametrize("pressures", [(100,), (50, 100, 200)])
def test_odenstads_drained_angle(phi, true, a, drained, pressures):
    _, (sample,), log = interpret(consolidated("A", 0, phi, a, pressures=pressures, phi_true=true))
    assert (sample["phi"], sample["phi_drained"]) == approx((phi, drained), abs=5e-4)
    assert ("c′ = 0 is assumed" in log) == (len(pressures) == 1)


def test_odenstads_method_is_flagged_outside_its_range():
    rows = consolidated("stiff", 20, 30, 0.5, phi_true=20) + consolidated("odd", 0, 20, 1, phi_true=25)
    _, (stiff, odd), _ = interpret(rows)
    assert "normally consolidated" in stiff["warning"]
    assert odd["phi_drained"] is None and "phi_true exceeds" in odd["warning"]


@pytest.mark.parametrize("with_pore_pressure", [False, True])
def test_uu_tests_alone_are_explained(with_pore_pressure):
    rows = [
        {"sample": "A", "cell": cell, "deviator": deviator, "u_failure": cell - 40 if with_pore_pressure else None}
        for cell, deviator in ((100, 80), (200, 82), (400, 84))
    ]
    tests, (sample,), log = interpret(rows)
    assert [test["su"] for test in tests] == [40, 41, 42]
    assert {(test["test_kind"], test["a_failure"]) for test in tests} == {("UU", None)}
    assert (sample["c"], sample["phi"], sample["su"]) == (None, None, 41)
    assert "cannot give c′ and φ′" in log


def test_doubtful_envelopes_are_flagged():
    rows = consolidated("close", 5, 25, 0.5, pressures=(100, 120)) + consolidated("flat", 30, 5, 0.5)
    rows += [{"sample": "negative", "cell": p, "deviator": q, "u_failure": 0} for p, q in ((50, 40), (150, 300))]
    _, (close, flat, negative), _ = interpret(rows)
    assert "close together" in close["warning"] and "outside the usual" in flat["warning"]
    assert negative["c"] == 0 and "held at 0" in negative["warning"]


def test_a_multistage_uu_test_counts_at_its_first_stage():
    rows = [{"sample": "A", "test_type": "UUM", "cell": p, "deviator": q} for p, q in ((200, 260), (100, 220))]
    assert interpret(rows)[1][0]["su"] == 110


def test_uu_strength_that_rises_with_pressure_is_flagged():
    rows = [{"sample": "A", "cell": p, "deviator": q} for p, q in ((50, 100), (200, 200))]
    assert "unsaturated" in interpret(rows)[1][0]["warning"]


def test_drained_tests_give_an_envelope_and_no_su():
    rows = [{"sample": "A", "test_type": "CDM", "cell": 300 + p, "u_initial": 300, "deviator": 2 * p} for p in (50, 90)]
    tests, (sample,), _ = interpret(rows)
    assert (tests[0]["su"], tests[0]["a_failure"], sample["su"]) == (None, None, None)
    assert (sample["c"], sample["phi"], sample["phi_drained"]) == approx((0, 30, 30), abs=1e-9)


def test_in_extension_the_cell_pressure_is_the_major_stress():
    row = {"sample": "A", "test_type": "CIUE", "cell": 400, "u_initial": 300, "u_failure": 310, "deviator": 60}
    (test,), (sample,), _ = interpret([row])
    assert (test["sigma_3_eff"], test["sigma_1_eff"], test["a_failure"], sample["phi"]) == approx((30, 90, 7 / 6, 30))


def test_an_anisotropic_test_gives_no_a():
    tests, (sample,), _ = interpret(consolidated("A", 5, 25, 0.5, test_type="CAUC"))
    assert tests[0]["a_failure"] is None and sample["phi"] == approx(25)


def test_phi_b_of_vanapalli_and_fredlunds_till():
    till = [(0, 68, 64.3), (0, 368, 180.5), (100, 74.4, 159.6), (400, -90, 227.9), (750, -382.1, 236.8)]
    rows = [{"sample": "till", "cell": p, "suction": s, "deviator": 2 * su, "c": 15, "phi": 23} for p, s, su in till]
    tests, (sample,), _ = interpret(rows)
    assert [test["phi_b"] for test in tests] == approx([22.06, 15.85, 32.93, 20.67, 24.81], abs=0.005)
    assert ["exceeds φ′" in (test["warning"] or "") for test in tests] == [False, False, True, False, True]
    assert (sample["c"], sample["phi"], sample["su"]) == (15, 23, None)
    assert 15.85 < sample["phi_b"] < 17


def test_phi_b_rests_on_the_samples_own_saturated_tests():
    unconfined = {"sample": "till", "cell": 0, "suction": 368, "deviator": 361, "saturation": 0.62}
    tests, (sample,), _ = interpret([*consolidated("till", 15, 23, 0.3), unconfined])
    assert (sample["phi"], tests[-1]["phi_b"], sample["phi_b"]) == approx((23, 15.85, 15.85), abs=0.005)
    assert 0.62 ** sample["kappa"] == approx(math.tan(math.radians(15.85)) / math.tan(math.radians(23)), rel=1e-3)


def test_suction_without_an_envelope_is_explained():
    tests, _, _ = interpret([{"sample": "A", "cell": 0, "suction": 100, "deviator": 200}])
    assert tests[0]["phi_b"] is None and "needs c′ and φ′" in tests[0]["warning"]


def test_incomplete_rows_are_kept_and_counted(tmp_path):
    extra = [{"sample": "A", "cell": 400}, {"sample": "B", "deviator": 50}, {"cell": 100, "deviator": 70}]
    tests, samples, log = interpret(consolidated("A", 5, 25, 0.5) + extra, REPORT=str(tmp_path / "report.html"))
    assert [test["su"] for test in tests[3:]] == [None, 25, 35]
    assert samples[0]["phi"] == approx(25)
    assert "no deviator stress (row 4)" in log and "no circle (row 5)" in log and "no sample (row 6)" in log


@pytest.mark.parametrize(
    ("change", "words"),
    [({"phi": 90}, "row 2: phi"), ({"deviator": -5}, "row 2: deviator"), ({"cell": 100}, "back pressure in it")],
)
def test_impossible_values_are_refused_by_row_and_field(change, words):
    rows = consolidated("A", 5, 25, 0.5)
    rows[1].update(change)
    assert words in refusal("triaxial", TESTS=make_layer(rows))


def test_a_missing_column_is_named():
    assert "no row gives deviator" in refusal("triaxial", TESTS=make_layer([{"sample": "A", "cell": 100}]))


def test_the_report_holds_its_figures_and_escapes_names(tmp_path):
    rows = consolidated("<b>$\\x$", 5, 25, 0.5) + [{"sample": "U", "cell": 0, "deviator": 90}]
    interpret(rows, REPORT=str(tmp_path / "report.html"))
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == page.count("src=") == 2
    assert "<b>" not in page and "&lt;b&gt;" in page and "25.0" in page and "cannot give c′ and φ′" in page


def laboratory_angles(path):
    """TREG_PHI by hole and depth."""
    with open(path, encoding="utf-8-sig", errors="replace", newline="") as file:
        lines = [line for line in csv.reader(file) if line]
    heading, *rest = lines[lines.index(["GROUP", "TREG"]) + 1 :]
    rows = [dict(zip(heading, line)) for line in rest[2 : [line[0] for line in rest].index("GROUP")]]
    return {(row["LOCA_ID"].strip(), float(row["SPEC_DPTH"])): float(row["TREG_PHI"]) for row in rows}


def test_real_cu_samples_agree_with_their_laboratory():
    errors = []
    for name, crs in (("portadown-1", 29903), ("portadown-2", 29903), ("hindley-mill", 27700)):
        path = shared(f"data/ags4/{name}.ags")
        imported = run("importdata", FILES=[str(path)], CRS=f"EPSG:{crs}", OUTPUT_TRIAXIAL="TEMPORARY_OUTPUT")
        results = run("triaxial", TESTS=imported["OUTPUT_TRIAXIAL"], OUTPUT_SAMPLES="TEMPORARY_OUTPUT")
        places = {t["sample"]: (t["hole"], t["depth"]) for t in read_rows(results["OUTPUT"]) if t["test_kind"] == "CU"}
        fitted = {sample["sample"]: sample["phi"] for sample in read_rows(results["OUTPUT_SAMPLES"])}
        errors += [abs(fitted[sample] - laboratory_angles(path)[place]) for sample, place in places.items()]
    assert len(errors) == 17
    assert sum(error <= 1 for error in errors) >= 16, errors
