"""A face in time: at the end of each stage, on chosen days, and until a cut stops standing."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..works.feature import Feature
from .roots import crossing
from .sections import Sections
from .solving import Solved, solve

FOR_EVER = 1e12  # days
_SOONEST = 0.01  # days after the end of a stage
_PRECISION = 0.05
_HALVINGS = 5


class Days:
    """`features` are those that shape or load the section."""

    def __init__(self, sections: Sections, features: list[Feature], tick: Callable[[], None]) -> None:
        self._sections, self._tick = sections, tick
        self._stages = sorted({feature.stage for feature in features}, key=lambda stage: stage[::-1])
        self.scheduled = any(feature.scheduled for feature in features)
        self.is_cut = any(built.dug.any() for built in sections.profile.stages.values())
        self._solved: dict[float, Solved] = {}

    def to_check(self) -> list[float]:
        """The ends of the stages and the chosen days, if there is a schedule or a chosen day."""
        chosen = self._sections.settings.days
        if not self._stages or not (self.scheduled or len(chosen)):
            return []
        # Soil that has softened since the last stage meets the next one at its weakest, so its start adds nothing.
        return sorted({*(stage.end for stage in self._stages), *map(float, chosen)})

    def on(self, day: float) -> Solved:
        """With su of the day; near a cut also with effective stress and the day's pore pressure, if that is lower."""
        if day not in self._solved:
            self._tick()
            sections = self._sections.on_day(day)
            found = [solve(sections, sections.undrained)]
            if sections.profile.final.dug.any() and len(sections.subsurface.clays):
                self._tick()
                found.append(solve(sections, sections.drained))
            self._solved[day] = min(found, key=lambda solved: solved.fos)
        return self._solved[day]

    def standup(self) -> float:
        """The first day on which the factor is below the target, or NaN if there is none."""
        target, before = self._sections.settings.target, 0.0
        for stage in self._stages:
            if self.on(stage.end).fos < target:
                return self._bisect(before, stage.start, stage.end)
            before = stage.end
        if not self._stages or self.on(FOR_EVER).fos >= target:
            return math.nan
        settled = max(self._sections.subsurface.settled_day() - before, 1.0)

        def factor(age: float) -> float:
            return self.on(before + age).fos

        first = max(settled / 1000, 2 * _SOONEST)
        return before + crossing(factor, (first, factor(first)), target, (_SOONEST, 10 * settled), 0.12, _PRECISION)

    def _bisect(self, standing: float, start: float, failed: float) -> float:
        """The last day known to meet the target, between one that does and one that does not."""
        target = self._sections.settings.target
        if start == failed:
            eve = start - _SOONEST
            if eve <= standing or self.on(eve).fos >= target:
                return failed
        elif start > standing and self.on(start).fos >= target:
            standing = start
        for _ in range(_HALVINGS):
            middle = (standing + failed) / 2
            standing, failed = (middle, failed) if self.on(middle).fos >= target else (standing, middle)
        return standing
