"""A, B and νu in the fields."""

import numpy as np
import pytest
from shapely.geometry import LineString, box
from undrained.tests.core.site.sites import BANK, CLAY, make_site, strip

LONG = {**BANK, "shape": LineString([(0, -500), (0, 500)])}
WIDE = {"shape": box(-150, -150, 150, 150), "height": 5, "gamma": 20}


def assumed(site):
    return "\n".join(site.log.texts("assumed"))


def test_drained_soil_takes_stress_but_no_excess_pressure():
    strata = [{**CLAY, "base": 3}, {**CLAY, "soil": "sand", "su": None, "phi": 32, "top": 3}]
    fields = make_site(LONG, strata=strata).at(0, 0, [-2, -5])
    assert fields.du == pytest.approx([68.11, 0], rel=0.01)
    assert fields.u_excess == pytest.approx([68.11, 0], rel=0.01)
    assert fields.dsigma_z[1] == pytest.approx(74.61, rel=0.01)
    assert np.isnan(fields.mobilised).tolist() == [False, True]


def test_a_given_b_scales_the_pore_pressure_and_outranks_the_elastic_constants():
    site = make_site(LONG, skempton_b=0.6, young=5000, saturation=0.8)
    assert site.at(0, 0, -5).du == pytest.approx(0.6 * 53.03, rel=0.01)
    assert "νu = 0.5" in assumed(site)


def test_stiff_rock_takes_b_and_poissons_ratio_from_poroelasticity():
    b, poisson_u = 0.433333, 0.318789
    fields = make_site(LONG, young=1.5e7, poisson=0.25, porosity=0.2, k_grain=3.6e7).at(0, 0, -5)
    in_plane = 74.61 + 31.45
    assert fields.stress.yy == pytest.approx(poisson_u * in_plane, rel=0.02)
    assert fields.du == pytest.approx(b * (1 + poisson_u) * in_plane / 3, rel=0.01)


def march(load, bulk, porosity, saturation, steps=20_000):
    """Small steps of B = 1 / (1 + n Cw K), with the air shrinking by Boyle's and Henry's laws."""
    pressure, free_air, dissolving = 0.0, porosity * (1 - saturation), 0.02 * porosity * saturation
    for _ in range(steps):
        air = (free_air + dissolving) / (101.325 + pressure) if free_air > 0 else 0
        rise = load / steps / (1 + bulk * (air + porosity * saturation / 2e6))
        pressure, free_air = pressure + rise, free_air - air * rise
    return pressure


@pytest.mark.parametrize("saturation", [0.999, 0.95, 0.8])
def test_partly_saturated_soil_follows_a_march_in_small_steps(saturation):
    site = make_site(WIDE, young=6000, poisson=0.3, porosity=0.4, saturation=saturation, water_depth=10)
    fields = site.at(0, 0, -2)
    assert fields.du == pytest.approx(march(float(fields.stress.mean), 5000, 0.4, saturation), rel=0.005)


def test_saturation_alone_lowers_b_on_values_that_are_reported():
    site = make_site(WIDE, saturation=0.8, water_depth=10)
    assert 0 < site.at(0, 0, -2).du < 70
    assert all(text in assumed(site) for text in ("young follows from mv", "porosity is 0.4", "poisson is 0.3"))


@pytest.mark.parametrize(
    ("soil", "ocr", "low", "high"),
    [("clay", 1, 0.5, 1), ("clay", 2.5, 0.25, 0.5), ("clay", 10, 0, 0.25), ("quick clay", 1, 1, 2)]
    + [("soft clay", None, 0.5, 1), ("stiff clay", None, 0, 0.25)],  # an su of 40 kPa under 41 kPa implies an OCR of 6
)
def test_a_missing_a_comes_from_the_table_and_is_reported(soil, ocr, low, high):
    site = make_site(LONG, skempton_a=None, soil=soil, ocr=ocr, method="skempton")
    a = float(site.at(0, 0, -5).du - 31.45) / (74.61 - 31.45)
    assert low < a < high
    assert f"{soil}: skempton_a is" in assumed(site)


def test_a_given_a_is_not_reported():
    site = make_site(LONG, skempton_b=1)
    site.prepare()
    assert "skempton" not in assumed(site)


def test_a_missing_k0_is_reported_only_once_mobilised_is_read():
    site = make_site(LONG)
    site.prepare(0.0)
    fields = site.at(0, 0, -5)
    assert fields.du > 0 and "shear at rest" not in assumed(site)
    assert fields.mobilised > 0 and "shear at rest" in assumed(site)


def test_mobilised_is_the_radius_of_mohrs_circle_over_su():
    fields = make_site(LONG, k0=0.6).at(9, 0, -5)
    xx, zz, xz = strip(lambda x: np.clip(130 - 10 * np.abs(x), 0, 80), 9, 5)
    at_rest = 0.4 * 5 * (18 - 9.81)
    assert fields.mobilised == pytest.approx(np.hypot((zz + at_rest - xx) / 2, xz) / 40, rel=0.01)
    assert fields.mobilised_works == pytest.approx((53.67 - 12.33) / 2 / 40, rel=0.01)
