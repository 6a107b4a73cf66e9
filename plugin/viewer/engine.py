"""Answers the viewer's requests. It keeps the site and the last section, so that a change costs little."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from qgis.core import QgsCoordinateReferenceSystem

from ...core.base.errors import InputError
from ...core.base.log import Entry, Log
from ...core.base.progress import Progress, no_progress, part
from ...core.site.sections import SectionDay, SiteSection
from ...core.site.traces import Trace
from ...core.stability.crossings import Crossing, crossing_at, find_crossings, nearest_crossing
from ...core.works.feature import Feature
from ...ui.figures.canvas import render
from ...ui.figures.section.figure import section_figure
from ...ui.figures.section.quantities import Span, quantities
from ...ui.figures.section.slips import Slips, find_slips
from ...ui.translate import tr
from ...ui.viewer.readout import Readout
from ..inputs.site import LoadedSite, SiteInputs, load_site
from ..threads import BLAS
from .messages import Answer, Drawing, OnMap, OnWorks, Place, Request

_DPI = 104  # for each logical pixel: small text stays readable
_LEAST_HEIGHT, _LEAST_AREA = 2.7, 20.0  # in inches: in a smaller panel the whole figure shrinks
_SAVED_DPI = 200
_MOST_SHOWN = 6  # problems, in the picture's place. The log has them all.


@dataclass
class _Cut:
    key: Any
    section: SiteSection
    title: str
    place: Place
    crossing: Crossing | None
    chainages: tuple[float, ...]
    slips: dict[float | None, Slips] = field(default_factory=dict)


class _Session:
    """One loaded site."""

    def __init__(self, inputs: SiteInputs, log: Log, progress: Progress) -> None:
        self.inputs = inputs
        self.loaded: LoadedSite = load_site(inputs, log, part(progress, 0, 0.7))
        self.loaded.site.prepare(None, part(progress, 0.7, 1))
        self._crossings: tuple[float, list[list[Crossing]]] = (0.0, [])
        self._cut: _Cut | None = None
        self._spans: dict[tuple[str, int], Span] = {}
        self._timed = False

    @property
    def features(self) -> tuple[Feature, ...]:
        return () if self.loaded.works is None else self.loaded.works.features

    def cut(self, request: Request) -> _Cut:
        if self._cut is None or self._cut.key != (request.place, request.extent):
            place, extent = request.place, request.extent
            row: list[Crossing] = []
            if isinstance(place, OnMap) and len(place.points) > 1:
                trace, title, crossing = Trace(self._metric(place)), tr("Drawn line"), None
            else:
                crossing, row = self._crossing(place, extent.step)
                trace, place = crossing.trace(extent.length), OnWorks(crossing.feature.id, crossing.chainage)
                title = tr("{name}, chainage {chainage:.6g} m")
                title = title.format(name=_name(crossing.feature), chainage=round(crossing.chainage, 1))
            section = SiteSection(self.loaded.site, trace, extent.depth, extent.corridor)
            self._cut = _Cut((place, extent), section, title, place, crossing, tuple(each.chainage for each in row))
        return self._cut

    def figure(self, request: Request, progress: Progress, **size: float) -> tuple[Figure, SectionDay, Slips]:
        cut, day = self.cut(request), request.day if self.features else None
        if quantities()[request.field].needs_works and not self.features:
            raise InputError(tr("This field comes from the works. Choose their layer under Inputs."))
        if day is not None and not self._timed:
            self.loaded.site.prepare(day, progress)
            self._timed = True
        if request.slips and day not in cut.slips:
            cut.slips[day] = find_slips(cut.section, day, cut.crossing, progress)
        state, slips = cut.section.on_day(day), cut.slips[day] if request.slips else Slips()
        span = None if request.field == "soil" else self._span(cut, state, request.field)
        figure = section_figure(state, request.field, cut.title, slips.drawn, notes=slips.notes, span=span, **size)
        return figure, state, slips

    def _span(self, cut: _Cut, state: SectionDay, name: str) -> Span | None:
        """Along one feature and through the days the range of the colours only widens, so that they can be compared."""
        key = name, id(cut.crossing.feature) if cut.crossing else hash(cut.place)
        span = quantities()[name].span(state.values(name))
        if known := [end for each in (span, self._spans.get(key)) if each for end in each]:
            self._spans[key] = min(known), max(known)
        return self._spans.get(key)

    def _metric(self, place: OnMap) -> np.ndarray:
        x, y = np.array(place.points, dtype=float).T
        points = np.column_stack(self.loaded.frame.to_metric(x, y, QgsCoordinateReferenceSystem.fromWkt(place.crs)))
        if np.isnan(points).any():
            raise InputError(tr("That place lies far from the site. Choose one near the holes."))
        return points

    def _crossing(self, place: Place, step: float) -> tuple[Crossing, list[Crossing]]:
        """The crossing that a place stands for, and all those of its feature."""
        works = self.loaded.works
        if works is None:
            raise InputError(tr("Press Draw, click two or more points on the map, and end with a right click."))
        if self._crossings[0] != step:
            self._crossings = step, find_crossings(works, step)
        rows = self._crossings[1]
        if isinstance(place, OnMap):
            index, number = nearest_crossing(works, rows, *self._metric(place)[0].tolist())
            return rows[index][number], rows[index]
        indices = {feature.id: index for index, feature in enumerate(works.features)}
        if place is None or place.works_id not in indices:
            return rows[0][len(rows[0]) // 2], rows[0]
        return crossing_at(works, indices[place.works_id], place.chainage), rows[indices[place.works_id]]


class Engine:
    """Use it from one thread."""

    def __init__(self) -> None:
        self._log = Log()
        self._session: _Session | None = None

    def answer(self, request: Request, progress: Progress = no_progress) -> Answer:
        """Bad input gives an answer with a message."""
        try:
            with BLAS:
                return self._answer(request, progress)
        except InputError as error:
            loaded = self._session is not None
            problems = () if loaded else tuple(Entry("warning", problem) for problem in error.problems)
            more = [tr("The log lists all the problems.")] * (len(error.problems) > _MOST_SHOWN)
            return Answer(None, "\n".join([*error.problems[:_MOST_SHOWN], *more]), (*problems, *self._log.entries))

    def file(self, request: Request, file_format: str, progress: Progress = no_progress) -> bytes:
        """The figure at the width of a page, as `png`, `svg` or `pdf`."""
        with BLAS:
            return render(self._load(request, progress).figure(request, progress)[0], file_format, _SAVED_DPI)

    def _load(self, request: Request, progress: Progress) -> _Session:
        if self._session is None or self._session.inputs is not request.inputs:
            self._session, self._log = None, Log(lambda entry: None)
            self._session = _Session(request.inputs, self._log, progress)
        return self._session

    def _answer(self, request: Request, progress: Progress) -> Answer:
        session = self._load(request, part(progress, 0, 0.8))
        cut, (width, height) = session.cut(request), request.size
        request = replace(request, place=cut.place)
        dpi = min(_DPI, height / _LEAST_HEIGHT, math.sqrt(width * height / _LEAST_AREA))
        figure, state, slips = session.figure(request, part(progress, 0.8, 1), width=width / dpi, height=height / dpi)
        figure.set_dpi(dpi * request.pixel_ratio)
        axes = figure.axes[0]
        rgba = render(figure, "rgba", figure.dpi)
        rows, columns = np.shape(figure.canvas.buffer_rgba())[:2]
        pixels = rgba, columns, rows
        frame, readout = tuple(axes.get_position().extents), Readout(state, request.field)
        return Answer(
            Drawing(pixels, frame, axes.get_ylim(), cut.title, cut.section.trace, session.loaded.frame.crs, readout),
            log=(*(Entry("warning", f"{cut.title}: {text}") for text in slips.warnings), *self._log.entries),
            place=cut.place,
            features=tuple((feature.id, _name(feature)) for feature in session.features),
            chainages=cut.chainages,
            last_building_day=max((feature.end_day for feature in session.features), default=0.0),
        )


def _name(feature: Feature) -> str:
    return feature.name or (tr("Works, row {row}").format(row=feature.id) if feature.id > 0 else tr("Unsaved works"))
