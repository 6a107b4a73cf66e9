import numpy as np
import pytest
from undrained.core.ground.summary import property_ranges, strength_bands
from undrained.tests.core.ground.holes import SQUARE, ground, hole, state

NOWHERE = np.zeros((0, 2))


def test_the_band_at_one_hole_is_the_models_own_and_spans_only_its_clay():
    model = ground(hole(0, 0, (0, 2, "sand"), (2, 10, "clay", {"su": 20, "su_gradient": 2})))
    [(soil, band)] = strength_bands(model, NOWHERE).items()
    assert model.soil_names[soil] == "clay" and band.depth[[0, -1]] == pytest.approx([2, 10], abs=0.1)
    assert band.median == pytest.approx(20 + 2 * (band.depth - 2), rel=0.01)
    there = state(model, 0, 0, *band.depth)
    assert band.low == pytest.approx(there.su[0] * np.exp(-1.645 * there.su_sd[0]), rel=0.02)
    assert band.high == pytest.approx(there.su[0] * np.exp(1.645 * there.su_sd[0]), rel=0.02)


def test_the_band_of_a_site_holds_its_weakest_and_its_strongest_hole():
    model = ground(*(hole(x, y, (0, 10, "clay", {"su": su})) for (x, y), su in zip(SQUARE, (10, 20, 40, 80))))
    [band] = strength_bands(model, np.array([[50.0, 50.0], [9e3, 0.0]])).values()
    assert (band.low < 11).all() and (band.high > 75).all()


def test_a_soils_range_is_that_of_its_strata_and_tells_what_was_assumed():
    model = ground(*(hole(x, 0, (0, 10, "clay", {"su": 20, "gamma": gamma})) for x, gamma in ((0, 16), (50, 19))))
    [found] = property_ranges(model, ["gamma", "phi"]).values()
    assert found["gamma"] == pytest.approx((16, 19, False)) and found["phi"].assumed
