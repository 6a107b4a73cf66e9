"""The depth of a tension crack."""

from __future__ import annotations

import numpy as np

from ..base.arrays import FloatArray
from .solver import Field, Section
from .solver.lines import profile
from .solver.section import Quantity

_STEPS = 400


def rankine_depth(section: Section, x: float, deepest: float) -> float:
    """The depth (m) at `x` to which the active pressure is a tension: 2c tan(45° + φ/2) / γ in one soil."""
    step = deepest / _STEPS
    levels = _at(section.ground, x, np.zeros(1))[0] - step * (np.arange(_STEPS) + 0.5)
    gamma, cohesion, friction = np.zeros((3, _STEPS))
    for number, layer in enumerate(section.layers):
        within = levels < (_at(layer.top, x, levels) if number else np.inf)
        gamma[within] = _at(layer.gamma, x, levels)[within]
        cohesion[within] = _at(layer.c if layer.su is None else layer.su, x, levels)[within]
        friction[within] = _at(layer.phi, x, levels)[within]
    pressed = (np.cumsum(gamma) - gamma / 2) * step >= 2 * cohesion * np.tan(np.radians(45 + friction / 2))
    return step * int(pressed.argmax()) if pressed.any() else deepest


def _at(quantity: Quantity | None, x: float, levels: FloatArray) -> FloatArray:
    if isinstance(quantity, Field):
        row = np.abs(np.asarray(quantity.x) - x).argmin()
        top, bottom, values = (np.asarray(part)[row] for part in (quantity.top, quantity.bottom, quantity.values))
        return np.interp(levels, np.linspace(bottom, top, len(values)), values[::-1])
    return np.full(len(levels), 0.0 if quantity is None else profile(quantity).at(np.array(x)))
