"""Figures of laboratory tests: Mohr circles, stress paths, retention curves and B against saturation."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...core.base.arrays import FloatArray
from ...core.soil.retention_table import RetentionSample
from ...core.soil.triaxial import TriaxialResults
from ..translate import tr
from .canvas import BLUE, GREEN, GREY, INK, ORANGE, TEXT_SIZE, add_legend, label_decades, new_axes, new_figure, plain

_HALF_TURN = np.linspace(0, np.pi, 91)


def triaxial_figure(results: TriaxialResults, number: int) -> Figure:
    """One sample's Mohr circles and, where the pore pressure is known, its stress paths."""
    failures, sample = results.failures, {name: column[number] for name, column in results.samples.items()}
    rows = results.members[number][~np.isnan(failures.minor[results.members[number]])]
    radius = failures.deviator[rows] / 2
    total = failures.minor[rows] - failures.u_initial[rows] + radius
    effective = failures.minor_effective[rows] + radius
    start = np.where(failures.starts_isotropic[rows], failures.cell[rows] - failures.u_initial[rows], np.nan)
    has_effective = not np.isnan(effective).all()
    undrained = failures.kind[rows] != "CD"
    left, top = min(0, np.min(total - radius)), 1.3 * radius.max()
    right = 1.04 * np.nanmax([total + radius, effective + radius, start])
    top = max(top, 0.22 * (right - left))
    panels = 2 if has_effective else 1
    figure = new_figure(height=panels * (min(6.2 * top / (right - left), 2.5) + 0.85))

    circles = new_axes(figure, tr("Normal stress (kPa)"), tr("Shear stress (kPa)"), place=(panels, 1, 1))
    _draw_circles(circles, total[undrained], radius[undrained], tr("Total"), GREY, "--")
    _draw_circles(circles, effective, radius, tr("Effective"), BLUE, "-")
    _draw_line(circles, sample["c"], _tangent(sample["phi"]), right, tr("c′, φ′"), INK, "-")
    _draw_line(circles, sample["cu_intercept"], _tangent(sample["cu_angle"]), right, tr("Total envelope"), GREY, ":")
    if sample["phi_drained"] != sample["phi"]:
        _draw_line(circles, 0, _tangent(sample["phi_drained"]), right, tr("Drained angle"), GREEN, "-.")
    _draw_line(circles, sample["su"], 0, right, "su", ORANGE, "-")
    if has_effective:
        paths = new_axes(figure, tr("s = (σ1 + σ3) / 2 (kPa)"), tr("t = (σ1 − σ3) / 2 (kPa)"), place=(2, 1, 2))
        _draw_paths(paths, start[undrained], total[undrained], radius[undrained], tr("Total path"), GREY, "--")
        _draw_paths(paths, start, effective, radius, tr("Effective path"), BLUE, "-")
        phi = math.radians(sample["phi"])
        _draw_line(paths, sample["c"] * math.cos(phi), math.sin(phi), right, tr("Failure line"), INK, "-")
    for axes in figure.axes:
        axes.set(xlim=(left, right), ylim=(0, top), aspect="equal")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=5, fontsize=TEXT_SIZE - 1, frameon=False, borderpad=0)
    return figure


def retention_figure(sample: RetentionSample) -> Figure:
    """The points with their curve and, beside it, the strength that the curve predicts."""
    figure = new_figure(height=2.7)
    measure = tr("Degree of saturation") if sample.measure == "saturation" else tr("Volumetric water content")
    curve = new_axes(figure, tr("Suction (kPa)"), measure, place=(1, 2, 1))
    lowest = 10 ** math.floor(math.log10(sample.suction[sample.suction > 0].min() / 2))
    suction = np.geomspace(min(lowest, 1e3), 1e6, 300)
    water, tested = sample.curve.saturated * sample.curve.relative(suction), suction <= sample.suction.max()
    curve.semilogx(suction[tested], water[tested], color=BLUE, label=tr("Fredlund & Xing"))
    curve.plot(suction[~tested], water[~tested], ":", color=BLUE, label=tr("Extrapolated"))
    shown = np.maximum(sample.suction, suction[0])
    curve.plot(shown, sample.water, "o", color=INK, markersize=3.5, clip_on=False, label=tr("Measured"))
    curve.set(
        xlim=suction[[0, -1]], ylim=(0, None), xticks=[tick for tick in (0.01, 1, 100, 1e4, 1e6) if tick >= lowest]
    )
    label_decades(curve.xaxis)
    add_legend(curve)

    strength = new_axes(figure, tr("Suction (kPa)"), tr("Strength without net stress (kPa)"), place=(1, 2, 2))
    predicted = sample.predict(200)
    strength.plot(predicted["suction"], predicted["su"], color=ORANGE, label=tr("su, unconfined"))
    strength.plot(predicted["suction"], predicted["tau"], color=GREEN, label=tr("τ on a plane"))
    strength.set(xlim=(0, None), ylim=(0, None))
    add_legend(strength)
    return figure


def saturation_figure(saturation: FloatArray, curves: Mapping[str, FloatArray]) -> Figure:
    """Skempton's B against the degree of saturation, with a line for each material."""
    figure = new_figure(height=2.8)
    axes = new_axes(figure, tr("Degree of saturation"), tr("Skempton's B"))
    for name, skempton_b in curves.items():
        axes.plot(saturation, skempton_b, label=plain(name))
    axes.set_ylim(0, 1.02)
    add_legend(axes, "upper left")
    return figure


def _tangent(angle: float) -> float:
    return math.tan(math.radians(angle))


def _draw_circles(axes: Axes, centre: FloatArray, radius: FloatArray, label: str, colour: str, dashes: str) -> None:
    known = ~np.isnan(centre)
    if known.any():
        x, y = centre[known] + np.outer(np.cos(_HALF_TURN), radius[known]), np.outer(np.sin(_HALF_TURN), radius[known])
        axes.plot(x, y, color=colour, linestyle=dashes, linewidth=1.1)[0].set_label(label)


def _draw_paths(
    axes: Axes, start: FloatArray, end: FloatArray, radius: FloatArray, label: str, colour: str, dashes: str
) -> None:
    if not np.isnan(end).all():
        axes.plot([start, end], [0 * radius, radius], color=colour, linestyle=dashes, linewidth=1.1)[0].set_label(label)
        axes.plot(end, radius, "o", color=colour, markersize=4)


def _draw_line(axes: Axes, height: float, slope: float, end: float, label: str, colour: str, dashes: str) -> None:
    if not math.isnan(height + slope):
        axes.plot([0, end], [height, height + slope * end], color=colour, linestyle=dashes, linewidth=1.3, label=label)
