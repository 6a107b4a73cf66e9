"""The line in plan along which a section is cut."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import FloatArray
from ..base.errors import InputError

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_SHORTEST = 0.01  # m


class Trace:
    """A line through rows of x and y (m). Distances run along it, and are `start` at its first point."""

    def __init__(self, points: ArrayLike, start: float = 0.0) -> None:
        given = np.asarray(points, dtype=float)[:, :2]
        steps = np.hypot(*np.diff(given, axis=0).T)
        if not _SHORTEST <= steps.sum() < np.inf:
            raise InputError("The line of the section has no length. Draw it again.")
        self.points = given[np.concatenate([[True], steps > 0])]
        self.distances = start + np.concatenate([[0.0], np.cumsum(steps[steps > 0])])
        self.start, self.end = float(start), float(self.distances[-1])

    @property
    def length(self) -> float:
        return self.end - self.start

    def at(self, distance: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The x and y at distances along the line."""
        x, y = (np.interp(np.asarray(distance, dtype=float), self.distances, axis) for axis in self.points.T)
        return x, y

    def locate(self, x: ArrayLike, y: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The distances along the line of points (1-D), and how far off it they are. The ends run straight on."""
        targets = np.atleast_1d(x) + 1j * np.atleast_1d(y)
        corners = self.points[:, 0] + 1j * self.points[:, 1]
        along, off, gap = np.zeros(len(targets)), np.zeros(len(targets)), np.full(len(targets), np.inf)
        last = len(corners) - 2
        for index, (corner, step) in enumerate(zip(corners, np.diff(corners))):
            local = (targets - corner) * abs(step) / step
            apart = np.abs(local - np.clip(local.real, 0, abs(step)))
            foot = np.clip(local.real, 0 if index else -np.inf, abs(step) if index < last else np.inf)
            nearer = apart < gap
            along[nearer], off[nearer] = self.distances[index] + foot[nearer], np.abs(local - foot)[nearer]
            gap[nearer] = apart[nearer]
        return along, off

    def compass(self) -> tuple[str, str]:
        """The points of the compass at which the line starts and ends, such as SW and NE. Empty for a loop."""
        east, north = self.points[-1] - self.points[0]
        if np.hypot(east, north) < self.length / 2:
            return "", ""
        point = round(float(np.degrees(np.arctan2(east, north))) / 45)
        return _POINTS[(point + 4) % 8], _POINTS[point % 8]
