import numpy as np
import pytest
from undrained.tests.core.ground.holes import ground, hole, said, state

SU = {"su": 20}


def test_stresses_add_up_through_the_layers():
    log = (0, 2, "sand", {"gamma": 19}), (2, 9, "clay", {"gamma": 16, "su": 20, "phi": 30})
    at = state(ground(hole(0, 0, *log, water_depth=1)), 10, 10, 0, 0.5, 6)
    assert at.sigma_v[0] == pytest.approx([0, 9.5, 38 + 64])
    assert at.u0[0] == pytest.approx([0, 0, 49.05])
    assert at.sigma_h_eff[0, 2] == pytest.approx(0.5 * (102 - 49.05))


def test_standing_water_adds_to_total_stress_but_not_to_effective():
    at = state(ground(hole(0, 0, (0, 9, "clay", {"gamma": 18, "su": 20}), water_depth=-2)), 0, 0, 3)
    assert (at.sigma_v[0, 0], at.sigma_v_eff[0, 0]) == pytest.approx((54 + 19.62, 3 * (18 - 9.81)))


def test_unit_weights_of_test_rows_are_integrated():
    rows = [{"depth": z, "gamma": 14 + z, "su": 20} for z in (0, 2, 4, 6)]
    assert state(ground(hole(0, 0, *rows)), 0, 0, 2, 5, 6).sigma_v[0] == pytest.approx([30, 82.5, 102], abs=0.01)


def test_a_measured_pore_pressure_replaces_the_hydrostatic():
    measured = [{"depth": z, "u0": u} for z, u in ((1.5, 0), (5, 30), (15, 50))]
    at = state(ground(hole(0, 0, (0, 20, "clay", SU), *measured)), 5, 5, 1, 5, 10, 16)
    assert at.u0[0] == pytest.approx([0, 30, 40, 59.81])


def test_given_effective_stresses_hold_at_their_rows_and_run_between_them():
    rows = [{"depth": z, "sigma_v_eff": 10 * z, "sigma_h_eff": 7 * z, "su": 20} for z in (2, 6)]
    at = state(ground(hole(0, 0, *rows)), 0, 0, 1, 2, 4, 6)
    assert at.sigma_v_eff[0] == pytest.approx([10, 20, 40, 60])
    assert at.sigma_h_eff[0] == pytest.approx([7, 14, 28, 42])


def test_biot_alpha_and_saturation_scale_the_pore_pressure():
    rock = {"gamma": 24, "su": 900, "young": 1.5e7, "poisson": 0.25, "k_grain": 3.6e7, "saturation": 0.9}
    at = state(ground(hole(0, 0, (0, 20, "clay", rock))), 0, 0, 10)
    assert at.sigma_v_eff[0, 0] == pytest.approx(240 - 0.722222 * 0.9 * 98.1)


def test_a_value_comes_from_the_stratum_then_the_soils_table_then_the_default():
    log = (0, 2, "Crust", {"gamma": 21, "su": 50}), (2, 4, "Crust"), (4, 6, "peat")
    model = ground(hole(0, 0, *log), soils=[{"soil": "crust", "gamma": 17}, {"soil": "marl", "gamma": 20}])
    at = state(model, 0, 0, 1, 3, 5)
    assert at.value("gamma")[0] == pytest.approx([21, 17, 11])
    assert at.is_assumed("gamma")[0].tolist() == [False, False, True]
    assert "11 for peat" in said(model, "assumed")
    assert "marl" in said(model, "left out")


def test_a_missing_value_comes_from_the_same_soil_nearby_and_is_reported():
    model = ground(*(hole(x, 0, (0, 9, "clay", {"su": su})) for x, su in ((0, 20), (50, None), (100, 40))))
    assert state(model, 50, 0, 3).su[0, 0] == pytest.approx(30)
    assert "su from the same soil in the nearest holes" in said(model, "assumed")


def test_a_stratum_with_an_angle_borrows_no_cohesion():
    model = ground(hole(0, 0, (0, 9, "clay", {"phi": 25, "c": 15})), hole(50, 0, (0, 9, "clay", {"phi": 30})))
    assert state(model, 50, 0, 3).value("c")[0, 0] == pytest.approx(0, abs=1e-4)


def test_a_level_water_table_stays_level_and_does_not_flood_a_hollow():
    holes = [hole(x, 0, (0, 9, "clay", SU), ground=g, water_depth=g - 1) for x, g in ((0, 3), (100, 5))]
    model = ground(*holes, dem=lambda x, y: np.interp(x, [0, 25, 50, 100], [3, 8, 0, 5]))
    assert model.columns([25, 50], 0).water_level == pytest.approx([1, 0])
