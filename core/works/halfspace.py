"""The stresses in an elastic half-space under any vertical load, from that load's Gaussian blurs.

A load of wavenumber k gives Δσz = (1 + kz) exp(−kz), and like terms for the other components (Boussinesq). Each is
an integral over Gaussians exp(−k²σ²/2), which the trapezoid rule in ln σ sums to 0.02% with two widths a doubling.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.special import erfc

from ..base.arrays import FloatArray, IntArray, Singles
from .pyramid import Lattice
from .tensor import Stress

_STEP = math.log(2)  # in ln σ²
_BEYOND = 40  # widths, at each end of those that the pyramid holds
_DEEPEST = 20_000.0  # m
_DEPTH_STEP = 0.05  # between the tabulated depths, in ln(depth + a quarter of a cell)
_SAME_DEPTH = 1e-9  # m, from one column to the next
_COLUMNS_AT_ONCE = 1024
_SMALL_PRODUCT = 260_000  # multiplications; for more, BLAS starts threads that compete with the caller's


class HalfSpace:
    """The weights that turn the blurs of a lattice's loads into stresses, tabulated by depth."""

    def __init__(self, lattice: Lattice) -> None:
        self._offset = lattice.cell_size / 4
        count = math.ceil(math.log(_DEEPEST / self._offset) / _DEPTH_STEP)
        depths = self._offset * np.maximum(np.expm1(_DEPTH_STEP * np.arange(count)), 1e-4)
        self._weights = _weights(lattice.widths, depths).astype(np.float32)

    def stress(self, load: FloatArray, blurs: Singles, depth: FloatArray, poisson: FloatArray | float = 0.5) -> Stress:
        """The increments at n columns by m depths (m) under the loaded surface.

        `load` is the pressure (kPa) on each column itself, and `blurs` is from a `Pyramid`.
        """
        compressible = 1 - 2 * poisson
        terms = 8 if np.any(compressible) else 6
        if not depth.size:
            return Stress.zero(depth.shape)
        if not (np.abs(depth[1:] - depth[:-1]) <= _SAME_DEPTH).all():
            chunks = (slice(start, start + _COLUMNS_AT_ONCE) for start in range(0, len(load), _COLUMNS_AT_ONCE))
            sums = np.concatenate([self._any_depths(load[c], blurs[:, :, c], depth[c], terms) for c in chunks], axis=1)
        else:
            node, share = self._bracket(depth[0])
            weights = self._weights[..., node] * (1 - share) + self._weights[..., node + 1] * share
            sums = _sums(load, blurs, weights.astype(np.float32), terms)
        harmonic, zz, xz, yz, difference, twist = sums[:6]
        if terms == 8:
            difference, twist = difference + compressible * sums[6], twist + compressible * sums[7]
        horizontal = (2 + 2 * poisson) * harmonic - zz
        return Stress((horizontal + difference) * 0.5, (horizontal - difference) * 0.5, zz, twist * 0.5, xz, yz)

    def _bracket(self, depth: FloatArray) -> tuple[IntArray, Singles]:
        depth = np.fmin(np.fmax(depth, 0), _DEEPEST / 2).astype(np.float32)
        position = np.log(1 + depth / np.float32(self._offset)) / np.float32(_DEPTH_STEP)
        node = np.floor(position)
        return node.astype(np.intp), position - node

    def _any_depths(self, load: FloatArray, blurs: Singles, depth: FloatArray, terms: int) -> Singles:
        node, share = self._bracket(depth)
        first, count = node.min(), np.ptp(node) + 2
        table = _sums(load, blurs, self._weights[..., first : first + count], terms).reshape(terms, -1)
        node += count * np.arange(len(load))[:, None] - first
        above = table.take(node, axis=1)
        return above + share * (table.take(node + 1, axis=1) - above)


def _sums(load: FloatArray, blurs: Singles, weights: Singles, terms: int) -> Singles:
    """By column and depth: the load's harmonic continuation, σzz, σxz, σyz, then σxx − σyy and 2σxy for ν = 0.5, then
    what these two gain for each unit of 1 − 2ν."""
    sums = np.empty((terms, len(load), weights.shape[2]), dtype=np.float32)
    size = max(_SMALL_PRODUCT // weights[0].size, 1)
    for some in (slice(start, start + size) for start in range(0, len(load), size)):
        for total, blur, weight in zip(sums, (0, 0, 1, 2, 3, 4, 3, 4), (0, 1, 2, 2, 0, 0, 3, 3)):
            np.matmul(blurs[blur, :, some].T, weights[weight, 1:], out=total[some])
    sums[:2] += load.astype(np.float32)[:, None] * weights[:2, :1]
    return sums


def _weights(widths: FloatArray, depths: FloatArray) -> FloatArray:
    """Four kinds of weight, for the load itself and then each blur, at each depth.

    Blurs finer than the first are taken to run linearly in σ from the load itself, as at a kink in a slope. Those
    wider than the last fall as 1/σ, as for a long line.
    """
    fading = 2.0 ** (-np.arange(1, _BEYOND + 1) / 2)

    def at(sigma: FloatArray) -> FloatArray:
        ratio = depths / sigma[:, None]
        harmonic = _STEP / math.sqrt(2 * math.pi) * ratio * np.exp(-(ratio**2) / 2)
        return np.stack([harmonic, harmonic * ratio**2, -harmonic * ratio, -_STEP / 2 * erfc(ratio / math.sqrt(2))])

    weights, finer = at(widths), at(widths[0] * fading)
    weights[:, 0] += fading @ finer
    weights[:, -1] += fading @ at(widths[-1] / fading)
    weights = np.concatenate([((1 - fading) @ finer)[:, None], weights], axis=1)
    return np.where(np.abs(weights) > 1e-12, weights, 0.0)  # Subnormal numbers would slow every product down.
