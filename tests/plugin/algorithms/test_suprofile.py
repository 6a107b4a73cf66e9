"""Stresses and strengths down a hole, against worked examples and hand calculations."""

import math

import pytest
from undrained.tests.plugin.sites import EAST, NORTH, hole_rows, profile
from undrained.tests.qgis_helpers import make_layer, read_rows, refusal, run

pytestmark = pytest.mark.usefixtures("qgis_app")

HOLE = {"hole": "BH1", "x": EAST, "y": NORTH, "ground": 10, "water_depth": 2}
CLAY = {**HOLE, "top": 0, "base": 12, "soil": "clay", "gamma": 18}
TOTAL, EFFECTIVE = 18 * 5, 18 * 5 - 9.81 * 3  # kPa at 5 m

VERRUIJT = {"c": 20, "phi": 30, "sigma_v_eff": 80, "sigma_h_eff": 40}
TILL = {"c": 15, "phi": 23, "sigma_v_eff": 0, "sigma_h_eff": 0}
CURVE = {"swcc_a": 300, "swcc_n": 1.2, "swcc_m": 0.6, "swcc_psi_r": 3000, "kappa": 2.2}
COS, SIN = math.cos(math.radians(23)), math.sin(math.radians(23))

CASES = [
    ("measured", {"su": 85}, 85),
    ("mohr_coulomb", VERRUIJT, 52.78),
    ("mohr_coulomb", {**VERRUIJT, "sigma_h_eff": 80}, 68.78),
    ("skempton", {**VERRUIJT, "skempton_a": 1}, 38.21),
    ("skempton", {**VERRUIJT, "skempton_a": 0}, 74.64),
    ("skempton", {"c": 20, "phi": 30, "sigma_v_eff": 80, "k0": 0.5, "skempton_a": 1 / 3}, 52.78),
    ("shansep", {"shansep_s": 0.25, "shansep_m": 0.8, "ocr": 2}, 0.25 * EFFECTIVE * 2**0.8),
    ("shansep", {"shansep_s": 0.25, "shansep_m": 0.8, "sigma_p": 3 * EFFECTIVE}, 0.25 * EFFECTIVE * 3**0.8),
    ("cone", {"qc": 500, "u2": 250, "area_ratio": 0.8, "nkt": 15}, (550 - TOTAL) / 15),
    ("cone", {"qt": 700, "nkt": 14}, (700 - TOTAL) / 14),
    ("vane", {"su_vane": 30, "pi": 100}, 30 * 0.62),
    ("vane", {"su_vane": 30, "pi": 10}, 30),
    ("spt", {"spt_n": 12}, 54),
    ("unsaturated", {**TILL, "suction": 68, "phi_b": 22.06}, 64.3),
    ("unsaturated", {**TILL, "suction": 368, "phi_b": 15.85}, 180.5),
    ("unsaturated", {**TILL, **CURVE, "suction": 152}, (15 + 52.61) * COS / (1 - SIN)),
]


def one_test(fields, **parameters):
    rows, log = profile([CLAY, {**HOLE, "depth": 5, **fields}], **parameters)
    return next(row for row in rows if row["top"] is None), log


@pytest.mark.parametrize("chosen", [True, False], ids=["chosen", "auto"])
@pytest.mark.parametrize(("method", "fields", "su"), CASES)
def test_each_method_gives_its_worked_value(method, fields, su, chosen):
    depth = {"depth": 1} if method == "unsaturated" else {}
    row, _ = one_test({**fields, **depth}, SU_METHOD=method if chosen else "auto")
    assert row["su"] == pytest.approx(su, rel=4e-4)
    assert row["su_method"] == method


def test_stresses_add_up_through_the_strata():
    sand = {**CLAY, "base": 3, "soil": "sand", "gamma": 20}
    rows, _ = profile([sand, {**CLAY, "top": 3, "gamma": 16, "k0": 0.6}, {**HOLE, "depth": 7, "su": 20}])
    row = next(row for row in rows if row["top"] is None)
    effective = 124 - 49.05
    found = [row[name] for name in ("sigma_v", "u0", "sigma_v_eff", "sigma_h_eff", "p0_eff")]
    assert found == pytest.approx([124, 49.05, effective, 0.6 * effective, 2.2 / 3 * effective])


def test_the_inputs_fields_stay_and_what_was_assumed_is_listed():
    rows, log = profile([{**CLAY, "gamma": None}, {**HOLE, "depth": 5, "su": 20, "driller's note": "=wet"}])
    row = next(row for row in rows if row["top"] is None)
    assert (row["hole"], row["driller's note"]) == ("BH1", "=wet")
    assert "gamma" in row["assumed"]
    assert any(line.startswith("Assumed") and "gamma" in line for line in log.splitlines())


def test_a_measured_value_is_kept_beside_the_one_from_another_method():
    row, _ = one_test({"su": 33, "spt_n": 12}, SU_METHOD="spt")
    assert (row["input_su"], row["su"]) == (33, 54)


def test_columns_names_a_column_and_its_unit():
    row, log = one_test({"Torvane": 1000}, COLUMNS=["su", "Torvane", "psf"])
    assert row["su"] == pytest.approx(47.88, abs=0.01)
    assert "su = 'Torvane'" in log


def test_constant_mean_stress_is_called_unsafe_in_soft_clay():
    row, log = one_test({"c": 0, "phi": 25}, SU_METHOD="mohr_coulomb")
    assert row["su"] / row["sigma_v_eff"] == pytest.approx(0.35, abs=0.005)
    assert any(line.startswith("Warning") and "mohr_coulomb" in line for line in log.splitlines())


def test_data_without_any_strength_is_refused():
    assert "strength" in refusal("suprofile", BOREHOLES=make_layer([CLAY]))


def test_an_unknown_method_is_refused_and_not_taken_as_auto():
    assert "SU_METHOD" in refusal("suprofile", BOREHOLES=make_layer(hole_rows("BH1", 0, 0)), SU_METHOD="guess")


def test_one_message_names_every_problem_of_every_layer(tmp_path):
    holes = make_layer([{**CLAY, "top": 13}, {**HOLE, "hole": "BH2", "depth": 1, "su": -4}], name="holes")
    soils = make_layer([{"soil": "clay", "phi": 95}], name="soils")
    message = refusal("suprofile", BOREHOLES=holes, SOILS=soils, OUTPUT=str(tmp_path / "out.gpkg"))
    assert all(part in message for part in ("holes, BH1, row 1: base", "holes, BH2, row 2: su", "soils, row 1: phi"))
    assert not list(tmp_path.iterdir())


def test_its_output_can_be_its_input_again(tmp_path):
    first = run("suprofile", BOREHOLES=make_layer(hole_rows("BH1", 0, 0)), OUTPUT=str(tmp_path / "a.gpkg"))["OUTPUT"]
    second = run("suprofile", BOREHOLES=first, OUTPUT=str(tmp_path / "b.gpkg"))["OUTPUT"]
    before, after = ([row["su"] for row in read_rows(output) if row["top"] is None] for output in (first, second))
    assert before == after == [12, 16, 18, 22, 26]
