import numpy as np
import pytest
from pytest import approx
from undrained.core.base.errors import InputError
from undrained.core.soil.retention import fit_retention_curve

SUCTION = np.array([0, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 1e4, 1e5])


def fredlund_xing(suction, a, n, m, residual):
    return (1 - np.log(1 + suction / residual) / np.log(1 + 1e6 / residual)) / np.log(np.e + (suction / a) ** n) ** m


def test_points_on_a_curve_give_its_parameters_back():
    for curve in np.exp(
        np.random.default_rng(1).uniform(np.log([2, 0.7, 0.3, 100]), np.log([500, 4, 1.2, 1e4]), (30, 4))
    ):
        water = fredlund_xing(SUCTION, *curve)
        assert fit_retention_curve(SUCTION, water, 1) == approx((*curve, 1, 0), rel=0.01, abs=1e-5)
        assert fit_retention_curve(SUCTION, 0.4 * water) == approx((*curve, 0.4, 0), rel=0.01, abs=1e-5)


def test_noisy_points_are_fitted_to_their_noise_and_the_error_is_the_true_one():
    random = np.random.default_rng(2)
    for _ in range(10):
        noise = random.normal(0, 0.01, SUCTION.size)
        water = 0.4 * fredlund_xing(SUCTION, 30, 1.5, 0.8, 1000) + noise
        curve = fit_retention_curve(SUCTION, water)
        assert curve.rmse == approx(
            np.sqrt(np.mean((curve.saturated * fredlund_xing(SUCTION, *curve[:4]) - water) ** 2))
        )
        assert curve.rmse < np.sqrt(np.mean(noise**2))


def test_few_points_hold_the_residual_suction_and_fewer_are_refused():
    suction = np.array([1, 100, 500, 5000])
    water = fredlund_xing(suction, 300, 1.2, 0.6, 3000)
    assert fit_retention_curve(suction, water, 1)[:4] == approx((300, 1.2, 0.6, 3000), rel=1e-3)
    with pytest.raises(InputError, match="4 different suctions"):
        fit_retention_curve(suction[:3], water[:3])


@pytest.mark.parametrize("level", [0, 1])
def test_points_that_never_change_give_a_finite_curve(level):
    assert np.isfinite(fit_retention_curve(SUCTION[:7], np.full(7, level))).all()
