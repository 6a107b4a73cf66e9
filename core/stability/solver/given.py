"""The factor of safety of a slip surface that the caller gives."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...base.arrays import FloatArray
from ...base.errors import InputError
from .bishop import solve_bishop
from .checks import as_numbers, check
from .circles import node_shares
from .circular import FINE_CHORDS
from .columns import Columns
from .describe import describe
from .lines import Profile, crossings, distinct, profile
from .masses import slice_masses, surfaces_through
from .section import Circle, Limits, Method, Section
from .slip import NoSlipError, Slip
from .soils import Soils
from .spencer import first_factor, first_tilt, solve_polylines, solve_spencer

_NEAR = 0.01  # m: how far a given surface may miss the ground, or pass into the base


def analyse(section: Section, surface: Circle | Slip | ArrayLike, method: Method | None = None) -> Slip:
    """The factor of safety on a circle, on a polyline of (x, level) rows, or on an earlier slip.

    A circle or polyline is trimmed at the ground and at the crack; if it cuts off several masses, the largest is
    taken. An earlier slip keeps its ends and its direction, so the ground there must be the same. The method is by
    default the slip's own, Bishop's for a circle and Spencer's for a polyline.
    """
    if method is None:
        method = surface.method if isinstance(surface, Slip) else "bishop" if isinstance(surface, Circle) else "spencer"
    check(section, method, Limits())
    circle = surface.circle if isinstance(surface, Slip) else surface if isinstance(surface, Circle) else None
    if method == "bishop" and circle is None:
        raise InputError("Bishop's method needs a circle. Use Spencer's for a polyline.")
    slips = []
    for direction in (surface.direction,) if isinstance(surface, Slip) else (1, -1):
        columns = Columns(section, direction)
        turned = None if circle is None else circle._replace(x=direction * circle.x)
        if isinstance(surface, Slip):
            x, level = _own_nodes(columns, surface)
        else:
            x, level = _trimmed_nodes(columns, _arc(columns, turned) if turned else _polyline(surface, direction))
        slips.append(_solve_surface(Soils(columns), x, _above_base(columns, x, level), method, turned))
    solved = [slip for slip in slips if slip is not None]
    if not solved:
        raise NoSlipError(
            "The surface has no factor of safety: nothing drives it, or the method has no admissible solution on it. "
            "Try another surface or method, or a tension crack."
        )
    return min(solved, key=lambda slip: slip.factor)


def _solve_surface(
    soils: Soils, x: FloatArray, level: FloatArray, method: Method, circle: Circle | None
) -> Slip | None:
    """Solve one polyline whose nodes are close enough to serve as slices, in the frame of the columns."""
    surfaces = surfaces_through(soils.columns, x[None], level[None])
    masses = slice_masses(soils, surfaces)
    factor = first_factor(masses) if circle is None else solve_bishop(masses, np.array([circle.level]), 1e-5)
    tilt = np.zeros(1)
    if method != "bishop":
        solve = solve_polylines if method == "spencer_noncircular" and circle is None else solve_spencer
        factor, tilt = solve(masses, factor, first_tilt(masses), 1e-6)
    if not np.isfinite(factor[0]):
        return None
    return describe(soils, surfaces, masses, 0, (float(factor[0]), float(tilt[0])), method, circle)


def _fine_nodes(columns: Columns, vertices: FloatArray) -> FloatArray:
    """The x of a polyline's vertices, of the columns between its ends, and of enough nodes besides."""
    head, toe = vertices[0], vertices[-1]
    inside = columns.x[(columns.x > head) & (columns.x < toe)]
    return distinct(np.concatenate([vertices, inside, head + (toe - head) * node_shares(FINE_CHORDS)]))


def _own_nodes(columns: Columns, slip: Slip) -> tuple[FloatArray, FloatArray]:
    points = slip.points[1:] if slip.crack_depth else slip.points
    vertices = columns.direction * points[:, 0]
    x = distinct(np.concatenate([vertices, columns.x[(columns.x > vertices[0]) & (columns.x < vertices[-1])]]))
    level = np.interp(x, vertices, points[:, 1])
    depth = columns.ground_at(x) - level
    misfit = max(abs(depth[0] - slip.crack_depth), abs(depth[-1]), columns.x[0] - x[0], x[-1] - columns.x[-1])
    if max(misfit, -depth.min()) > _NEAR:
        raise NoSlipError("The slip does not fit this section's ground. Use refine() to follow it to another shape.")
    return x, level


def _arc(columns: Columns, circle: Circle) -> Profile:
    if not (np.isfinite(as_numbers(circle)).all() and circle.radius > 0):
        raise InputError("The circle is not usable. Give a finite centre and a radius above 0.")
    x = circle.x - circle.radius * np.cos(np.linspace(0, np.pi, 4001))
    x = distinct(np.concatenate([x, columns.x[np.abs(columns.x - circle.x) < circle.radius]]))
    return Profile(x, circle.level - np.sqrt(np.maximum(circle.radius**2 - (x - circle.x) ** 2, 0.0)))


def _polyline(surface: object, direction: int) -> Profile:
    points = as_numbers(surface)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) < 2 or not np.isfinite(points).all():
        raise InputError("The slip surface is not usable. Give a Circle, or two or more rows of (x, level).")
    points = points * [direction, 1]
    points = points if points[0, 0] < points[-1, 0] else points[::-1]
    if (np.diff(points[:, 0]) < 0).any():
        raise InputError("The slip surface overhangs. List its points in order of x.")
    # A vertical end is a crack, which carries no shear.
    start, stop = int(points[0, 0] == points[1, 0]), len(points) - int(points[-1, 0] == points[-2, 0])
    if stop - start < 2:
        raise InputError("The slip surface has no width. Give points with two or more values of x.")
    line = profile(points[start:stop])
    x = np.concatenate([line.x[:1] - 1e-7] * start + [line.x] + [line.x[-1:] + 1e-7] * (len(points) - stop))
    return Profile(x, points[:, 1])


def _trimmed_nodes(columns: Columns, line: Profile) -> tuple[FloatArray, FloatArray]:
    head, toe = _largest_mass(columns, line)
    x = distinct(np.concatenate([[head, toe], line.x, columns.x]))
    x = x[(x >= head - 1e-9) & (x <= toe + 1e-9)]
    if columns.section.crack is not None:
        beyond = columns.ground_at(x) - line.at(x) - np.interp(x, columns.x, columns.crack_depth)
        head = head if beyond[0] >= 0 else min(crossings(x, beyond[None]), default=head)
    vertices = line.x[(line.x > head) & (line.x < toe)] if len(line.x) < 4000 else np.zeros(0)
    x = _fine_nodes(columns, np.concatenate([[head], vertices, [toe]]))
    level = line.at(x)
    cracked = int(np.argmax(np.diff(level) > -1e5 * np.diff(x)))
    return x[cracked:], level[cracked:]


def _largest_mass(columns: Columns, line: Profile) -> tuple[float, float]:
    x = distinct(np.concatenate([line.x, columns.x]))
    x = x[(x >= max(line.x[0], columns.x[0]) - 1e-9) & (x <= min(line.x[-1], columns.x[-1]) + 1e-9)]
    masses = []
    if len(x) > 1:
        x = distinct(np.concatenate([x, crossings(x, (columns.ground_at(x) - line.at(x))[None])]))
        depth = columns.ground_at(x) - line.at(x)
        mean = (depth[1:] + depth[:-1]) / 2
        edges = np.flatnonzero(np.diff(np.concatenate([[0], mean > 1e-9, [0]])))
        for start, stop in edges.reshape(-1, 2):
            # An end on a vertical face is within a hair of the ground in x, though not in level.
            if all(depth[end] < _NEAR or _on_face(columns, x[end], line) for end in (start, stop)):
                masses.append(((mean * np.diff(x))[start:stop].sum(), x[start], x[stop]))
    if not masses:
        raise NoSlipError("The surface does not enter and leave the ground within the section. Extend one of them.")
    return max(masses)[1:]


def _on_face(columns: Columns, x: float, line: Profile) -> bool:
    beside = np.array([x - 1e-4, x + 1e-4])
    return bool((columns.ground_at(beside) - line.at(beside)).min() < _NEAR)


def _above_base(columns: Columns, x: FloatArray, level: FloatArray) -> FloatArray:
    base = np.interp(x, columns.x, columns.base)
    if not columns.section.composite and (base - level).max() > _NEAR:
        raise NoSlipError("The surface passes below the base. Raise it, or let it run along the base with composite.")
    return np.maximum(level, base)
