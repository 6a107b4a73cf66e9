"""The page of a section: where its parts go, and labels that keep clear of each other.

It is laid out by arithmetic, which fixes the vertical exaggeration and is far quicker than a layout engine.
"""

from __future__ import annotations

import textwrap
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...translate import tr
from ..canvas import GREY, INK, TEXT_SIZE, plain, style_axes
from .quantities import Span

SMALL = TEXT_SIZE - 2
LINE = 1.3 * SMALL / 72  # inches from one line of small text to the next
_LETTER = 0.6 * SMALL / 72

# Inches.
_LEFT, _RIGHT, _TOP, _BELOW = 0.58, 0.8, 0.28, 0.46
_SKY = 0.5  # above the highest surface, for the names of the holes
_KEY_ROW, _KEY_HANDLE, _KEY_COLUMN, _GAP = 0.145, 0.36, 1.65, 0.1
_LEAST_GROUND, _MOST_GROUND = 0.9, 2.8
_WIDE = 2.0  # A sheet this many times as wide as it is high has its key at the side.
_EXAGGERATIONS = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000)

Box = tuple[float, float, float, float]


class Sheet:
    """Axes for `distances` by `levels` (m). Sizes are in inches; without a height the sheet takes what it needs."""

    def __init__(
        self, distances: Span, levels: Span, width: float, height: float | None, draft: Sheet | None = None
    ) -> None:
        """A `draft` that was too full tells how much room the key and the notes need."""
        self.figure = Figure(figsize=(width, height or 4), facecolor="white", constrained_layout=False)
        FigureCanvasAgg(self.figure)
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        style_axes(self.axes, tr("Distance (m)"), tr("Level (m)"))
        self.axes.grid(False)
        self.key: dict[str, Artist] = {}
        self.notes: list[str] = []
        self._distances, self._levels, self._width, self._height = distances, levels, width, height
        self._beside = height is not None and width > _WIDE * height
        self._taken: list[Box] = []
        usual = (_KEY_COLUMN, 2 * LINE + _GAP) if self._beside else (0.0, 4 * _KEY_ROW + 3 * LINE + _GAP)
        self._spare = usual if draft is None else draft._needs()
        self._choose_scales()

    @property
    def too_full(self) -> bool:
        return self._height is not None and any(need > spare for need, spare in zip(self._needs(), self._spare))

    def box(self, distance: float, level: float, text: str, align: str = "center") -> Box:
        """The room (inches) that a label takes."""
        lines = text.split("\n")
        width, height = _LETTER * max(map(len, lines)) + 0.04, LINE * len(lines) - 0.01
        left = distance * self.across - width * {"left": 0, "center": 0.5, "right": 1}[align]
        return left, level * self.up - height / 2, left + width, level * self.up + height / 2

    def is_free(self, box: Box) -> bool:
        left, bottom, right, top = box
        if left < self._distances[0] * self.across or right > self._distances[1] * self.across:
            return False
        if bottom < self._levels[0] * self.up or top > self.top * self.up:
            return False
        return not any(left < r and right > a and bottom < t and top > b for a, b, r, t in self._taken)

    def take(self, box: Box) -> None:
        self._taken.append(box)

    def label(self, distance: float, level: float, text: str, align: str = "center", **style: Any) -> bool:
        """Write a small text if there is room for it there."""
        if not self.is_free(box := self.box(distance, level, text, align)):
            return False
        self.take(box)
        backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.7}
        style = {"color": INK, "fontsize": SMALL, "bbox": backing, "zorder": 9, **style}
        self.axes.text(distance, level, plain(text), ha=align, va="center", **style)
        return True

    def finish(self, title: str, subtitle: str, bar: Any = None) -> Figure:
        """Put the axes, the colour bar's axes, the title, the key and the notes in place."""
        wide, high = self.across * (self._distances[1] - self._distances[0]), self.up * (self.top - self._levels[0])
        under = _BELOW + self._needs()[1]
        height = self._height or _TOP + high + under
        self.figure.set_size_inches(self._width, height)
        inches, bottom = self.figure.dpi_scale_trans, height - _TOP - high
        self.axes.set_position((_LEFT / self._width, bottom / height, wide / self._width, high / height))
        if bar is not None:
            bar.set_position(((_LEFT + wide + 0.1) / self._width, bottom / height, 0.13 / self._width, high / height))
        room = max(int((self._width - _LEFT) / (1.2 * _LETTER)) - len(subtitle) - 3, 12)
        heading = " · ".join(filter(None, [title if len(title) <= room else f"{title[: room - 1]}…", subtitle]))
        self.figure.text(_LEFT, height - 0.19, plain(heading), fontsize=TEXT_SIZE, color=INK, transform=inches)
        corner = (_LEFT + wide + _RIGHT, height - _TOP) if self._beside else (_LEFT, bottom - _BELOW)
        self._draw_key(corner, self._key_shape()[0])
        foot = min(bottom - under, height - _TOP - _KEY_ROW * self._key_shape()[1] - under + _BELOW) + _GAP / 2
        notes = plain("\n".join(self._note_lines()))
        self.figure.text(_LEFT, foot, notes, fontsize=SMALL, color=GREY, va="bottom", transform=inches)
        return self.figure

    def _choose_scales(self) -> None:
        length, rise = self._distances[1] - self._distances[0], self._levels[1] - self._levels[0]
        room = max(self._width - _LEFT - _RIGHT - self._spare[0], 1.0)
        true_height = room * rise / length
        if self._height is None:
            most = _MOST_GROUND
            enough = _LEAST_GROUND if true_height >= _LEAST_GROUND else 2 * _LEAST_GROUND
            factor = next((f for f in _EXAGGERATIONS if f * true_height >= enough), _EXAGGERATIONS[-1])
        else:
            most = max(self._height - _TOP - _SKY - _BELOW - self._spare[1], 0.3)
            factor = max(f for f in _EXAGGERATIONS if f == 1 or f * true_height <= min(most, 0.5 * room))
        self.exaggeration = factor
        self.across = min(room / length, most / rise / factor)
        """Inches for each metre of distance."""
        self.up = self.across * factor
        self.top = self._levels[1] + _SKY / self.up
        self.axes.set(xlim=self._distances, ylim=(self._levels[0], self.top), autoscale_on=False)
        self.axes.xaxis.set_major_locator(MaxNLocator(max(int(self.across * length / 0.5), 2), steps=[1, 2, 5, 10]))
        self.axes.yaxis.set_major_locator(MaxNLocator(max(int((self.up * rise + _SKY) / 0.25), 2), steps=[1, 2, 5, 10]))
        self.axes.ticklabel_format(useOffset=False, style="plain")

    def _note_lines(self) -> list[str]:
        scale = tr("True scale.") if self.exaggeration == 1 else tr("Vertical exaggeration ×{factor}.")
        notes = " ".join([scale.format(factor=self.exaggeration), *self.notes])
        return textwrap.wrap(notes, max(int((self._width - _LEFT) / (0.92 * _LETTER)), 20))

    def _key_width(self) -> float:
        return _KEY_HANDLE + 0.9 * _LETTER * max(map(len, self.key), default=1)

    def _key_shape(self) -> tuple[int, int]:
        """Columns and rows."""
        if self._beside and self._height:
            columns = -(-len(self.key) // max(int((self._height - _TOP - self._spare[1]) / _KEY_ROW), 1))
        else:
            columns = int((self._width - _LEFT) / self._key_width())
        return max(columns, 1), -(-len(self.key) // max(columns, 1))

    def _needs(self) -> tuple[float, float]:
        """The room that the key and the notes take, beside the axes and under them."""
        (columns, rows), notes = self._key_shape(), LINE * len(self._note_lines()) + _GAP
        return (columns * self._key_width(), notes) if self._beside else (0.0, notes + rows * _KEY_ROW)

    def _draw_key(self, corner: tuple[float, float], columns: int) -> None:
        self.figure.legend(
            list(self.key.values()),
            [plain(text) for text in self.key],
            loc="upper left",
            bbox_to_anchor=corner,
            bbox_transform=self.figure.dpi_scale_trans,
            ncol=columns,
            fontsize=SMALL,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            columnspacing=1.2,
            handlelength=1.6,
        )
