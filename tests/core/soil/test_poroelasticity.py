import numpy as np
import pytest
from pytest import approx
from undrained.core import soil
from undrained.core.soil import poroelasticity as elastic


@pytest.mark.parametrize(
    ("young", "poisson", "porosity", "k_grain", "expected"),
    [
        (1e4, 0.3, 0.5, np.inf, (1, 0.997921, 0.499520, 11_534.8, 4_008_333)),
        (1.5e7, 0.25, 0.2, 3.6e7, (0.722222, 0.433333, 0.318789, 15_825_464, 14_555_256)),
    ],
)
def test_a_clay_and_a_rock(young, poisson, porosity, k_grain, expected):
    alpha = soil.biot_alpha(young, poisson, k_grain)
    b = soil.skempton_b(young, poisson, porosity, alpha)
    poisson_u = soil.undrained_poisson(poisson, b, alpha)
    young_u = soil.undrained_young(young, poisson, poisson_u)
    assert (alpha, b, poisson_u, young_u, elastic.bulk_modulus(young_u, poisson_u)) == approx(expected, rel=5e-6)


class Materials:
    def __init__(self, seed):
        power, self.poisson, self.porosity = (
            np.random.default_rng(seed).uniform([3, 0, 0.05], [7, 0.35, 0.6], (500, 3)).T
        )
        self.young = 10**power
        self.bulk = self.young / (3 * (1 - 2 * self.poisson))
        self.alpha = soil.biot_alpha(self.young, self.poisson, 3.6e7)
        self.b = soil.skempton_b(self.young, self.poisson, self.porosity, self.alpha)
        self.poisson_u = soil.undrained_poisson(self.poisson, self.b, self.alpha)
        self.young_u = soil.undrained_young(self.young, self.poisson, self.poisson_u)
        self.biot_modulus = 1 / (self.porosity / 2e6 + (self.alpha - self.porosity) / 3.6e7)


def test_the_undrained_bulk_modulus_is_gassmanns():
    m = Materials(1)
    assert elastic.bulk_modulus(m.young_u, m.poisson_u) == approx(m.bulk + m.alpha**2 * m.biot_modulus)


def test_total_and_effective_stress_give_the_same_strains():
    m = Materials(2)
    total = np.random.default_rng(3).uniform(-100, 300, (3, 500))
    du = m.b * total.mean(axis=0)
    effective = elastic.effective_stress(total, du, m.alpha)
    strains = [elastic.normal_strain(*np.roll(total, turn, axis=0), m.young_u, m.poisson_u) for turn in range(3)]
    assert strains[0] == approx(elastic.normal_strain(*effective, m.young, m.poisson))
    assert du == approx(m.alpha * m.biot_modulus * sum(strains))
    assert effective.mean(axis=0) == approx(m.bulk * sum(strains))
    assert elastic.shear_strain(50, m.young_u, m.poisson_u) == approx(100 * (1 + m.poisson) / m.young)


def test_c_is_the_waters_share_of_a_load_without_lateral_strain():
    m = Materials(4)
    stiffness = m.young * (1 - m.poisson) / ((1 + m.poisson) * (1 - 2 * m.poisson))
    assert elastic.oedometer_modulus(m.young, m.poisson) == approx(stiffness)
    expected = m.alpha * m.biot_modulus / (stiffness + m.alpha**2 * m.biot_modulus)
    assert elastic.oedometer_pore_pressure_ratio(m.b, m.poisson_u) == approx(expected)


def test_with_rigid_grains_b_is_the_one_from_compressibilities():
    m = Materials(5)
    assert soil.skempton_b(m.young, m.poisson, m.porosity) == approx(1 / (1 + m.porosity * m.bulk / 2e6))


def test_effective_young_from_a_measured_undrained_one():
    m = Materials(6)
    assert elastic.effective_young(m.young_u, m.poisson, m.poisson_u) == approx(m.young)
    assert elastic.effective_young(15_000, 0.3) == approx(2 * 1.3 * 15_000 / 3)


def test_effective_stress_counts_alpha_and_saturation():
    assert elastic.effective_stress(100, -50, 0.9, 0.8) == approx(136)


def test_porosity_from_void_ratio():
    assert elastic.porosity_from_void_ratio(1.5) == approx(0.6)
