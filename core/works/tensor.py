"""A stress tensor at many points, and its invariants."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import FloatArray


class Stress(NamedTuple):
    """Components (kPa) with x east, y north and z down. Compression is positive."""

    xx: FloatArray
    yy: FloatArray
    zz: FloatArray
    xy: FloatArray
    xz: FloatArray
    yz: FloatArray

    @classmethod
    def zero(cls, shape: tuple[int, ...]) -> Stress:
        return cls(*np.zeros((6, *shape)))

    def plus(self, other: Stress, share: float = 1.0) -> Stress:
        return Stress(*(own + share * added for own, added in zip(self, other)))

    @property
    def mean(self) -> FloatArray:
        return (self.xx + self.yy + self.zz) / 3

    @property
    def deviator(self) -> FloatArray:
        """√(3 J2), which is σ1 − σ3 in a triaxial test."""
        normal = (self.xx - self.yy) ** 2 + (self.yy - self.zz) ** 2 + (self.zz - self.xx) ** 2
        return np.sqrt(normal / 2 + 3 * (self.xy**2 + self.xz**2 + self.yz**2))

    def principal(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The major, middle and minor values, from the Lode angle."""
        whole = Stress(*(np.asarray(component, dtype=float) for component in self))
        mean, radius, (xy, xz, yz) = whole.mean, whole.deviator * (2 / 3), whole[3:]
        xx, yy, zz = whole.xx - mean, whole.yy - mean, whole.zz - mean
        third = xx * (yy * zz - yz * yz) - xy * (xy * zz - 2 * xz * yz) - yy * xz * xz
        cosine = np.cos(np.arccos(np.clip(4 * third / (radius * radius * radius + 1e-100), -1, 1)) / 3)
        apart = radius * np.sqrt(0.75 * (1 - cosine * cosine))
        others = mean - radius * cosine / 2
        return mean + radius * cosine, others + apart, others - apart
