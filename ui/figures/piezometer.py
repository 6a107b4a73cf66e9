"""Predicted and measured pore pressure against time."""

from __future__ import annotations

from matplotlib.figure import Figure

from ...core.site.piezometers import Piezometer
from ..translate import tr
from .canvas import BLUE, GREY, RED, add_legend, new_axes, new_figure


def piezometer_figure(piezometer: Piezometer) -> Figure:
    figure = new_figure(2.7)
    axes = new_axes(figure, tr("Day"), tr("Δu (kPa)"))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(piezometer.days, piezometer.predicted, color=BLUE, linewidth=1.8, label=tr("predicted"))
    if count := len(piezometer.measured):
        size = 4.5 if count < 80 else 2
        axes.plot(piezometer.reading_days, piezometer.measured, "o", color=RED, markersize=size, label=tr("measured"))
    last = piezometer.days[-1]
    for index, stage in enumerate(stage for stage in piezometer.stages if stage.start <= last):
        width = 2 if stage.start == stage.end else 0
        axes.axvspan(*stage, color="#e3e6ea", linewidth=width, zorder=0, label=None if index else tr("building"))
    axes.set_xlim(-0.01 * last, last)
    add_legend(axes)
    return figure
