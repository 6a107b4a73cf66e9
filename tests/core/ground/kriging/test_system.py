import math

import numpy as np
import pytest
from undrained.core.ground.kriging.covariance import Covariance, Data
from undrained.core.ground.kriging.fitting import USUAL, fit
from undrained.core.ground.kriging.system import System, Targets

FIXED = Covariance(0.09, 0.02, 0.03, horizontal=40.0, vertical=2.0, noise=0.8, intercept=0.3, slope=0.2)


def written_out(one, other):
    """The covariance of docs/ground-model.md between two places (x, y, depth)."""
    plan, down = math.exp(-math.dist(one[:2], other[:2]) / 40), math.exp(-abs(one[2] - other[2]) / 2)
    trend = 0.3 + 0.2 * math.log((one[2] + 3) / 8) * math.log((other[2] + 3) / 8)
    return (0.09 * plan + 0.02) * down + 0.03 * plan + trend


def matrix(rows, columns):
    return np.array([[written_out(one, other) for other in columns.tolist()] for one in rows.tolist()])


def dense(data, places):
    known = np.column_stack([data.positions[data.hole], data.depth])
    cross = matrix(known, places)
    weights = np.linalg.solve(matrix(known, known) + np.diag((0.8 * data.error) ** 2), cross)
    prior = np.array([written_out(place, place) for place in places])
    return weights.T @ data.value, prior - (weights * cross).sum(axis=0), weights, cross


@pytest.fixture(scope="module")
def data():
    random = np.random.default_rng(0)
    hole = np.sort(random.integers(0, 12, 70))
    depth, value, error = random.uniform(0, 12, 70).round(1), random.normal(0, 0.5, 70), random.uniform(0.1, 0.3, 70)
    return Data(random.uniform(0, 150, (12, 2)), hole, depth, value, error)


@pytest.mark.parametrize(
    ("points", "depths", "tolerance"),
    [
        (60, lambda random, n: np.tile([0, 3.3, 20], n), 1e-6),  # slices
        (30, lambda random, n: random.uniform(0, 14, 3 * n), 1e-6),  # scattered
        (600, lambda random, n: random.uniform(4, 5, 3 * n), 2e-3),  # between slices
    ],
)
def test_mean_and_variance_agree_with_a_dense_solve(data, points, depths, tolerance):
    random = np.random.default_rng(1)
    targets = Targets(random.uniform(-20, 170, (points, 2)), np.repeat(np.arange(points), 3), depths(random, points))
    mean, variance, *_ = dense(data, np.column_stack([targets.points[targets.column], targets.depth]))
    system = System(data, FIXED)
    assert system.mean(targets) == pytest.approx(mean, abs=1e-6)
    assert system.variance(targets) == pytest.approx(variance, abs=tolerance)


def test_the_joint_covariance_agrees_with_a_dense_solve(data):
    places = np.random.default_rng(2).uniform(0, (60, 60, 10), (15, 3))
    *_, weights, cross = dense(data, places)
    expected = matrix(places, places) - weights.T @ cross
    assert System(data, FIXED).joint(places[:, :2], places[:, 2]) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("offset", [0, 0.033])
def test_a_hole_left_out_agrees_with_a_dense_solve_of_the_others(data, offset):
    depth = data.depth[data.hole == 4] + offset
    mean, variance, *_ = dense(data.take(data.hole != 4), np.column_stack([data.positions[[4] * len(depth)], depth]))
    assert np.array(System(data, FIXED).left_out(4, depth, data.value)) == pytest.approx(
        np.array([mean, variance]), abs=1e-5
    )


def test_the_fit_recovers_the_covariance_of_a_simulated_field():
    random = np.random.default_rng(5)
    positions, hole, depth = (
        random.uniform(0, 200, (60, 2)),
        np.repeat(np.arange(60), 16),
        np.tile(np.arange(16) / 2, 60),
    )
    plan = np.exp(-np.linalg.norm(positions[hole, None] - positions[hole], axis=2) / 25)
    true = 0.25 * plan * np.exp(-np.abs(depth[:, None] - depth) / 3) + 0.1**2 * np.eye(len(hole))
    value = np.linalg.cholesky(true) @ random.normal(size=len(hole))
    fitted = fit([Data(positions, hole, depth, value, np.full(len(hole), 0.25))], USUAL)
    assert (fitted.horizontal, fitted.vertical) == pytest.approx((25, 3), rel=0.4)
    assert (fitted.local + fitted.whole_hole, fitted.noise * 0.25) == pytest.approx((0.25, 0.1), rel=0.35)
