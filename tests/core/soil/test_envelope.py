import numpy as np
import pytest
from pytest import approx
from undrained.core import soil


def flow(angle):
    return np.tan(np.radians(45 + angle / 2)) ** 2


@pytest.mark.parametrize(
    ("undrained", "true", "a", "drained"),
    [
        (30, 20, 1, 25.605),
        (30, 20, 2 / 3, 27.182),
        (30, 20, 1 / 3, 30),
        (25, 15, 1 / 2, 23.624),
        (30, 10, 3 / 2, 18.630),
    ],
)
def test_odenstads_drained_angle(undrained, true, a, drained):
    assert soil.drained_friction_angle(undrained, true, a) == approx(drained, abs=5e-4)


def test_odenstads_equation_8():
    undrained, share, skempton_a = np.random.default_rng(1).uniform([15, 0.3, 0.1], [40, 1, 2.5], (500, 3)).T
    sine, ratio = np.sin(np.radians(share * undrained)), (1 / skempton_a - 1) / 2
    m = (1 - ratio) / (1 + 2 * ratio)
    a = ((1 - sine) * flow(undrained) - 1 - sine) / ((1 + 2 * m) * flow(undrained) + 2 * (1 - m))
    drained = soil.drained_friction_angle(undrained, share * undrained, skempton_a)
    assert 1 / (flow(drained) - 1) - 1 / (flow(undrained) - 1) == approx(
        (3 / (1 + 2 * ratio) - 1) * a / (2 * sine + 3 * a)
    )
    assert ((drained < undrained) == (skempton_a > 1 / 3)).all()


def test_there_is_no_pole_at_a_of_zero_and_no_answer_beyond_the_method():
    assert soil.drained_friction_angle(30, 20, 0) == approx(soil.drained_friction_angle(30, 20, 1e-9))
    assert np.isnan(soil.drained_friction_angle(30, [31, 20, 20, 20], [1, -0.4, -0.5, -0.6])).all()


def test_circles_on_an_envelope_give_it_back():
    minor = np.array([25.0, 100, 400])
    for c, phi in np.random.default_rng(2).uniform([0, 0], [50, 45], (50, 2)):
        deviator = minor * (flow(phi) - 1) + 2 * c * np.sqrt(flow(phi))
        assert soil.fit_envelope(minor, deviator)[:3] == approx((c, phi, 0), abs=1e-8)


def test_a_negative_cohesion_is_held_at_zero():
    # The centres are 70 and 300, and the radii 20 and 150.
    envelope = soil.fit_envelope([50, 150], [40, 300])
    assert envelope.cohesion == 0 and envelope.cohesion_held
    assert np.sin(np.radians(envelope.friction_angle)) == approx((70 * 20 + 300 * 150) / (70**2 + 300**2))


def test_no_envelope_fits_a_strength_that_falls_with_stress():
    assert np.isnan(soil.fit_envelope([50, 300], [100, 60]).friction_angle)
