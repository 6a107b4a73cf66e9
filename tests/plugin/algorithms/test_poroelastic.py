import pytest
from pytest import approx
from undrained.tests.qgis_helpers import make_layer, read_rows, refusal, run

pytestmark = pytest.mark.usefixtures("qgis_app")

CLAY = {"young": 1e4, "poisson": 0.3, "porosity": 0.5}
ROCK = {"young": 1.5e7, "poisson": 0.25, "porosity": 0.2, "k_grain": 3.6e7}


def convert(*rows, **parameters):
    results = run("poroelastic", INPUT=make_layer(rows), **parameters)
    return *read_rows(results["OUTPUT"]), results.log


def values(row, names):
    return [row[name] for name in names.split()]


def test_a_clay_and_a_rock():
    clay, rock, log = convert(CLAY, ROCK)
    names = "young biot_alpha skempton_b poisson_u young_u bulk_u"
    assert values(clay, names) == approx([1e4, 1, 0.997921, 0.499520, 11_534.8, 4_008_333], rel=5e-6)
    assert values(rock, names) == approx([1.5e7, 0.722222, 0.433333, 0.318789, 15_825_464, 14_555_256], rel=5e-6)
    mv, one_way = 1.3 * 0.4 / (0.7 * 1e4), 0.4 / 1e4
    assert values(clay, "pore_c pore_d") == approx([1 / (1 + 0.5 / 2e6 / mv), 1 / (3 + 0.5 / 2e6 / one_way)])
    assert "row 1: the grains are rigid" in log


def test_the_way_back_from_the_undrained_modulus():
    rows = [{**CLAY, "young": None, "young_u": 11_534.77}, {**ROCK, "young": None, "young_u": 15_825_464}]
    clay, rock, bare, log = convert(*rows, {"young_u": 15_000, "poisson": 0.3})
    assert [clay["young"], rock["young"], bare["young"]] == approx([1e4, 1.5e7, 13_000], rel=1e-6)
    assert rock["biot_alpha"] == approx(0.722222) and bare["bulk_u"] is None
    assert "row 3: without a porosity" in log


def test_given_values_take_the_place_of_computed_ones():
    row, _ = convert({"young": 1e4, "poisson": 0.3, "biot_alpha": 0.9, "skempton_b": 0.8})
    assert row["poisson_u"] == approx((0.9 + 0.72 * 0.4) / (3 - 0.72 * 0.4))


def test_a_layer_keeps_its_shapes_and_fields():
    row, _ = convert({"x": 5, "y": 7, "name": "clay", "young (MPa)": 10, "poisson": 0.3, "void_ratio": 1})
    assert (row["geometry"].asWkt(), row["name"], row["skempton_b"]) == ("Point (5 7)", "clay", approx(0.997921))


def test_a_skeleton_that_swells_little_has_a_high_a():
    row, _ = convert({**CLAY, "young_swelling": 4e4, "dsigma_1": 100})
    d = 1 / (1 + 0.5 / 2e6 / (0.4 / 1e4) + 2 / 4)
    assert values(row, "pore_a pore_d du") == approx([2 / 3, d, 100 * d])


def test_the_preload_record():
    row, _ = convert({**CLAY, "skempton_b": 1, "skempton_a": 0.85, "dsigma_1": 195.8, "dsigma_3": 85.2})
    assert values(row, "du strain_vol") == approx([179.21, 0])


def test_the_strains_follow_from_the_effective_increments():
    rock, unloaded, _ = convert({**ROCK, "dsigma_1": 900, "dsigma_2": 600, "dsigma_3": 300}, CLAY)
    first, second, third = (stress - 0.722222 * 260 for stress in (900, 600, 300))
    assert values(rock, "du dsigma_1_eff") == approx([260, first], rel=1e-5)
    assert rock["strain_1"] == approx((first - 0.25 * (second + third)) / 1.5e7, rel=1e-5)
    assert unloaded["du"] is None


def test_air_lowers_b_until_the_load_has_dissolved_it(tmp_path):
    rows = [{**CLAY, "saturation": 0.95, "suction": 20, "dsigma_1": p, "dsigma_3": p} for p in (10, 3000)]
    light, heavy, _ = convert(*rows, REPORT=str(tmp_path / "report.html"))
    assert light["skempton_b"] == approx(1 / (1 + 0.5 * 1e4 / 1.2 * (0.95 / 2e6 + 0.069 / 101.325)))
    assert light["du"] < 4 and 0 < light["suction_end"] < 20
    assert heavy["du"] > 2700 and values(heavy, "saturation_end suction_end") == [1, 0]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == 1 and "Final saturation" in page


def test_effective_stress_counts_alpha_and_saturation():
    rock, moist, _ = convert(
        {**ROCK, "sigma_v": 900, "u0": 360}, {**CLAY, "sigma_v": 40, "suction": 50, "saturation": 0.8}
    )
    assert [rock["sigma_v_eff"], moist["sigma_v_eff"]] == approx([640, 80])


def test_unusual_and_incomplete_rows_are_reported():
    _, twice, bare, log = convert({**CLAY, "poisson": 0.45}, {**CLAY, "young_u": 2e4}, {"young": 1e4, "poisson": 0.3})
    assert "poisson is 0.45, outside the usual" in log and "young is used" in twice["warning"]
    assert bare["skempton_b"] is None and "lack porosity, void_ratio and skempton_b (row 3)" in log


@pytest.mark.parametrize(
    ("field", "value"), [("poisson", 0.5), ("young", -1), ("saturation", 1.1), ("k_grain", 9e6), ("biot_alpha", 0.01)]
)
def test_values_outside_physics_are_refused_by_row_and_field(field, value):
    wrong = {**(ROCK if field == "k_grain" else CLAY), field: value}
    assert f"row 2: {field}" in refusal("poroelastic", INPUT=make_layer([ROCK, wrong]))
