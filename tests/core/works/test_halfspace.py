"""The stresses under loads on a lattice, against Boussinesq's point load summed by brute force."""

import numpy as np
import pytest
from undrained.core.works.halfspace import HalfSpace
from undrained.core.works.pyramid import Lattice, Pyramid
from undrained.core.works.sampling import sample_tile, tile_bounds
from undrained.core.works.tensor import Stress

LATTICE = Lattice.near(-40.0, -40.0, 0.25)
BEARING = np.exp(0.4j)


def slab(x, y):
    """100 kPa on a turned rectangle of 24 by 10 m."""
    local = (x + 1j * y) / BEARING
    return 100.0 * ((np.abs(local.real) <= 12) & (np.abs(local.imag) <= 5))


@pytest.fixture(scope="module")
def pyramid():
    first = int((-20 - LATTICE.west) // 16)
    places = [(row, column) for row in range(first, first + 4) for column in range(first, first + 4)]
    found = {place: sample_tile(lambda x, y: {0: slab(x, y)}, tile_bounds(LATTICE, *place)) for place in places}
    return Pyramid(LATTICE, {place: cells[0] for place, cells in found.items() if cells})


def boussinesq(x, y, z, poisson, step=0.05):
    along, across = np.meshgrid(np.arange(-12 + step / 2, 12, step), np.arange(-5 + step / 2, 5, step))
    offset = x + 1j * y - (along + 1j * across) * BEARING
    r, c, s = np.abs(offset), np.cos(np.angle(offset)), np.sin(np.angle(offset))
    distance = np.hypot(r, z)
    radial = 3 * r**2 * z / distance**5 - (1 - 2 * poisson) / (distance * (distance + z))
    hoop = (1 - 2 * poisson) * (1 / (distance * (distance + z)) - z / distance**3)
    shear = 3 * r * z**2 / distance**5
    parts = (radial * c**2 + hoop * s**2, radial * s**2 + hoop * c**2, 3 * z**3 / distance**5, (radial - hoop) * c * s)
    return np.array([part.sum() for part in (*parts, shear * c, shear * s)]) * 100 * step**2 / (2 * np.pi)


@pytest.mark.parametrize("poisson", [0.5, 0.3])
def test_the_whole_tensor_is_that_of_boussinesq(pyramid, poisson):
    random = np.random.default_rng(1)
    x, y = random.uniform(-25, 25, (2, 30)) * np.array([[1], [0.6]])
    depth = np.exp(random.uniform(np.log(0.7), np.log(40), (30, 1)))
    found = np.array(HalfSpace(LATTICE).stress(slab(x, y), pyramid.at_points(x, y), depth, poisson))[..., 0].T
    for point, tensor in zip(zip(x, y, depth[:, 0]), found):
        expected = boussinesq(*point, poisson)
        assert tensor == pytest.approx(expected, abs=0.005 * np.abs(expected).max() + 0.02)


def test_at_the_surface_the_vertical_stress_is_the_load(pyramid):
    x, y = np.array([0.0, 11.0, 30.0]), np.array([0.0, 4.0, 0.0])
    stress = HalfSpace(LATTICE).stress(slab(x, y), pyramid.at_points(x, y), np.zeros((3, 1)))
    assert stress.zz[:, 0] == pytest.approx([100, 100, 0], abs=0.05)


def test_a_grid_and_its_points_have_the_same_blurs(pyramid):
    x, y = np.arange(-50, 60, 3.3), np.arange(40, -45, -3.3)
    east, north = np.meshgrid(x, y)
    assert pyramid.on_grid(x, y) == pytest.approx(pyramid.at_points(east.ravel(), north.ravel()), abs=1e-3)


def test_a_point_on_another_continent_feels_nothing(pyramid):
    assert not pyramid.at_points(np.array([-2e7, 2e7]), np.array([1e7, 0.0])).any()


def test_principal_values_are_the_eigenvalues():
    xx, yy, zz, xy, xz, yz = components = np.random.default_rng(2).normal(0, 50, (6, 200))
    components[:, 0], components[:, 1], components[:, 2] = 0, (7, 7, 7, 0, 0, 0), (3, 3, 9, 0, 0, 0)
    expected = np.linalg.eigvalsh(np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]).T)[:, ::-1].T
    assert np.array(Stress(*components).principal()) == pytest.approx(expected, abs=1e-5)
