"""Quantities of every layer, tabulated at a section's columns for look-up at many points at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base.arrays import FloatArray, IntArray
from .lines import lean_steps, profile
from .section import Field, Quantity


class Places(NamedTuple):
    """Points, each in a known layer and a known share of the way from one column to the next."""

    layer: IntArray
    column: IntArray
    share: FloatArray
    cell: IntArray  # layer * number of columns + column
    level: FloatArray


class LineTable:
    """A quantity that varies along x alone, from its values at (layers, columns)."""

    def __init__(self, values: FloatArray) -> None:
        rises = np.zeros(values.shape)
        rises[:, :-1] = values[:, 1:] - values[:, :-1]
        self._values = values.ravel()
        self._rises = rises.ravel() if rises.any() else None

    def in_cells(self, cell: IntArray, share: FloatArray) -> FloatArray:
        values = self._values.take(cell)
        if self._rises is not None:
            values += self._rises.take(cell) * share
        return values

    def at(self, places: Places) -> FloatArray:
        return self.in_cells(places.cell, places.share)


class FieldTable:
    """A quantity that varies with level too. The layers' samples lie side by side in one row for each column."""

    def __init__(self, quantities: Sequence[Quantity], x: FloatArray) -> None:
        tops, bottoms, blocks = zip(*(_resample(quantity, x) for quantity in quantities))
        counts = np.array([block.shape[1] for block in blocks])
        self._top = LineTable(np.array(tops))
        self._thickness = LineTable(np.array(tops) - np.array(bottoms))
        self._first = np.cumsum(counts) - counts
        self._steps = counts - 1.0
        self._width = int(counts.sum())
        # The spare value is read, with no weight, just past the last sample.
        self._values = np.append(np.concatenate(blocks, axis=1), 0.0)

    def at(self, places: Places) -> FloatArray:
        relative = (self._top.at(places) - places.level) / np.maximum(self._thickness.at(places), 1e-9)
        position = np.minimum(np.maximum(relative, 0.0), 1.0) * self._steps.take(places.layer)
        sample = position.astype(np.intp)
        position -= sample
        sample += self._first.take(places.layer) + places.column * self._width
        left, right = self._down(sample, position), self._down(sample + self._width, position)
        return left + (right - left) * places.share

    def _down(self, sample: IntArray, share: FloatArray) -> FloatArray:
        upper = self._values.take(sample)
        return upper + (self._values[1:].take(sample) - upper) * share


def tabulate(quantities: Sequence[Quantity], x: FloatArray) -> LineTable | FieldTable:
    """The table of one quantity for each layer, at the columns `x`."""
    lines = [quantity for quantity in quantities if not isinstance(quantity, Field)]
    if len(lines) < len(quantities):
        return FieldTable(quantities, x)
    return LineTable(np.array([profile(line).at(x) for line in lines]))


def _resample(quantity: Quantity, x: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    if not isinstance(quantity, Field):
        return np.ones(len(x)), np.zeros(len(x)), profile(quantity).at(x)[:, None]
    values = np.asarray(quantity.values, dtype=float)
    rows = np.empty((len(values), values.shape[1] + 2))
    rows[:, 0], rows[:, 1], rows[:, 2:] = quantity.top, quantity.bottom, values
    position = np.interp(x, lean_steps(quantity.x), np.arange(len(rows)))
    row = position.astype(np.intp)
    left, right = rows.take(row, axis=0), rows.take(row + 1, axis=0, mode="clip")
    rows = left + (right - left) * (position - row)[:, None]
    return rows[:, 0], rows[:, 1], rows[:, 2:]
