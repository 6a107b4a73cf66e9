import numpy as np
import pytest
from undrained.core.base.errors import InputError
from undrained.core.base.log import Log
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
from undrained.core.schema.field import Field
from undrained.core.schema.names import name_key
from undrained.core.schema.parse import parse_table


def parse(cells, log=None, schema=BOREHOLE_FIELDS, **options):
    return parse_table("Layer", cells, schema, log or Log(lambda entry: None), **options)


def refusal(cells, **options):
    with pytest.raises(InputError) as caught:
        parse(cells, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Cu", 20, "su", 20),
        ("Su (kPa)", 20, "su", 20),
        ("su (psf)", 1000, "su", 47.880259),
        ("su_tsf", 1, "su", 95.760518),
        ("su [kg/cm²]", 1, "su", 98.0665),
        ("qc [MPa]", 2, "qc", 2000),
        ("QC_MN_M2", 2, "qc", 2000),
        ("depth_ft", 10, "depth", 3.048),
        ("Depth (m bgl)", 10, "depth", 10),
        ("Depth in feet", 10, "depth", 3.048),
        ("GL (mAOD)", -2, "ground", -2),
        ("From", 0, "top", 0),
        ("γ (pcf)", 120, "gamma", 18.850496),
        ("Bulk density (Mg/m3)", 2, "gamma", 19.62),
        ("φ′ (°)", 28, "phi", 28),
        ("σ'v0", 80, "sigma_v_eff", 80),
        ("sigma_v_ef", 80, "sigma_v_eff", 80),
        ("water_dept", 2, "water_depth", 2),
        ("saturation (%)", 85, "saturation", 0.85),
        ("mv (m2/MN)", 0.5, "mv", 0.0005),
        ("cv (m2/s)", 1e-7, "cv", 3.15576),
    ],
)
def test_a_header_gives_its_field_and_its_unit(header, cell, field, value):
    table = parse({header: [cell]})
    assert list(table.columns) == [field]
    assert table.number(field)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    "header", ["su remoulded", "residual su", "dry density", "su/sigma", "qc ratio", "total depth"]
)
def test_another_quantity_with_a_similar_name_is_not_taken(header):
    assert parse({header: [20]}).columns == {}


def test_no_name_stands_for_two_fields():
    names = [(name_key(name), field.name) for field in BOREHOLE_FIELDS for name in (field.name, *field.aliases)]
    assert len(dict(names)) == len(set(names))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["0", 0, " 0.0 "], [0, 0, 0]),
        (["1,5", "1.250", "2"], [1.5, 1250, 2]),
        (["1.5", "1,250", "1.250"], [1.5, 1250, 1.25]),
        (["1 250,5", "1'250", "1,25e2"], [1250.5, 1250, 125]),
        (["20 kPa", "0.1 MPa", "'30"], [20, 100, 30]),
        ([None, "", "n/a", "-", "NP", -9999, "−9999", np.nan], [np.nan] * 8),
    ],
)
def test_numbers_are_read_as_people_write_them(cells, values):
    assert parse({"su": cells}).number("su") == pytest.approx(values, nan_ok=True)


@pytest.mark.parametrize("cell", ["soft", "20-30", "1.2.3", "1,250", "1_000", "inf", "1e999", "20 m", True, "=A1"])
def test_anything_else_is_refused_by_hole_and_row(cell):
    assert "Layer, BH7, row 2: su" in refusal({"hole": ["BH7"] * 2, "su": ["20", cell]})


def test_lower_bounds_are_flagged_and_upper_bounds_halved():
    log = Log(lambda entry: None)
    table = parse({"su": [">130", "120+", "250+kPa", "<10"], "spt_n": ["50/75mm", 3, 4, 5]}, log)
    assert list(table.number("su")) == [130, 120, 250, 5]
    assert list(table.text("lower_bound")) == ["su,spt_n", "su", "su", ""]
    assert "half of the bound" in log.texts("assumed")[0]


@pytest.mark.parametrize(
    ("header", "cell", "hint"),
    [("gamma", 1.8, "Mg/m3"), ("gamma", 115, "pcf"), ("qc", 2, "MPa"), ("su", 0.02, "MPa"), ("saturation", 85, "%")],
)
def test_a_value_that_suggests_the_wrong_unit_is_refused_with_the_likely_one(header, cell, hint):
    assert f"If its unit is {hint}" in refusal({header: [cell]})


def test_a_level_is_not_taken_for_a_depth():
    assert "is a level, not a depth" in refusal({"Depth (m AOD)": [3]})
    assert "is a level, not a depth" in refusal({"Water level (mOD)": [3]})


def test_a_water_level_that_may_be_either_is_refused():
    assert "may be a depth or" in refusal({"ground": [12], "Water level": [10.3]})
    assert parse({"ground": [12], "Water level": [1.7]}).number("water_depth")[0] == 1.7
    assert parse({"ground": [12], "Water level (m bgl)": [10.3]}).number("water_depth")[0] == 10.3


def test_all_problems_come_in_one_message():
    message = refusal({"phi": [95, 30], "su": [20, -1], "drainage": ["", "wet"]}, rows=[7, 9])
    assert all(part in message for part in ("3 problems", "row 7: phi", "row 9: su", "row 9: drainage"))


def test_an_unusual_value_is_kept_with_a_warning():
    log = Log(lambda entry: None)
    assert parse({"su": [2500]}, log).number("su")[0] == 2500
    assert "outside the usual" in log.texts("warning")[0]


def test_a_layer_loaded_with_its_title_as_the_header_is_mended():
    table = parse({"Site A": ["depth", "ft", "10"], "field_2": ["su", "MPa", "0.6"]})
    assert table.number("depth") == pytest.approx([np.nan, np.nan, 3.048], nan_ok=True)
    assert table.number("su")[2] == 600


def test_overrides_choose_convert_and_ignore():
    cells = {"su": [1], "Torvane": [1000], "phi": ["junk"]}
    table = parse(cells, overrides=[("su", "torvane", "psf"), ("", "phi", "")])
    assert {name: column[0] for name, column in table.columns.items()} == {"su": pytest.approx(47.880259)}
    assert "'Missing'" in refusal(cells, overrides=[("su", "Missing", "")])


def test_flags_take_the_usual_words():
    table = parse({"walls": ["Yes", 0, True, None]}, schema=(Field("walls", "Walls", kind="flag"),))
    assert table.number("walls") == pytest.approx([1, 0, 1, np.nan], nan_ok=True)
