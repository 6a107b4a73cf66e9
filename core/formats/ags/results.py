"""Results that take one row each: vanes, SPT, plasticity, density, shear boxes and cone readings."""

from __future__ import annotations

import re

import numpy as np

from ...base.arrays import BoolArray, FloatArray
from ...base.groups import rows_by
from ...schema.field import Field
from ..records import Values, first_given, flags
from ..soundings import add_sounding
from ..survey import Survey
from .groups import Group, Groups, is_remoulded

_LIMIT = Field("limit", "Atterberg limit", "%", low=0)
_PENETRATION = Field("penetration", "Penetration", low=0)
_FULL_DRIVE = 450  # mm, with the seating drive
_REFUSAL = re.compile(r"(?:for|/) ?\d+ ?mm|refus|^\D{0,4}\d+ ?/ ?\d+", re.IGNORECASE)
_REPORTED_BLOWS = re.compile(r"\s*(?:N ?= ?|(?=\d+ ?\())(\d{1,3})\b", re.IGNORECASE)


def read_vanes_and_index_tests(groups: Groups, survey: Survey) -> None:
    for group in groups.named("IVAN", "LVAN", "LFCN", "LUCT", "CLSS", "LLPL", "LDEN", "IDEN"):
        vane = _vanes(group)
        columns = {
            "su": group.number("UCS", "su") / 2,
            "su_vane": vane.values,
            "pi": _plasticity(group),
            "gamma": group.number("IDEN" if group.label == "IDEN" else "BDEN", "gamma", "Mg/m3"),
        }
        used = group.tests(*columns.values())
        survey.add(group, used, {"depth": group.depth, **columns, "lower_bound": flags("su_vane", vane.at_least)})


def _vanes(group: Group) -> Values:
    """Fall cones are among them, because they are calibrated on vanes and corrected in the same way."""
    readings = [group.bounded(name, "su_vane") for name in ("IVAN", "VNPK", "HVP", "FCPK")]
    strength = first_given(*(reading.values for reading in readings))
    at_least = np.any([reading.at_least & (reading.values == strength) for reading in readings], axis=0)
    strength[strength == 0] = np.nan
    return Values(strength, at_least | _at_the_limit(group, strength))


def _at_the_limit(group: Group, strength: FloatArray) -> BoolArray:
    """Readings piled up at the highest value show the end of the instrument's scale."""
    given = strength[~np.isnan(strength)]
    highest = strength == given.max(initial=0)
    if not max(5, len(given) / 4) <= highest.sum() < len(given):
        return np.zeros(len(group), dtype=bool)
    group.log.warn(
        f"{group.place}: {highest.sum()} of the {len(given)} vanes read {given.max():g} kPa and none more. That looks "
        "like the instrument's limit, so they are flagged as lower bounds."
    )
    return highest


def _plasticity(group: Group) -> FloatArray:
    liquid, plastic = group.number("LL", _LIMIT), group.number("PL", _LIMIT)
    # A plastic limit of zero stands for a soil that has none.
    difference = np.where((plastic > 0) & (liquid >= plastic), liquid - plastic, np.nan)
    return first_given(group.number("PI", "pi"), difference)


def read_penetration_tests(groups: Groups, survey: Survey) -> None:
    """A test that stopped short gives the blows that it took as a lower bound."""
    for group in groups.named("ISPT"):
        stated, reports = group.bounded("NVAL", "spt_n"), group.text("REP")
        reported = np.array([float(found[1]) if (found := _REPORTED_BLOWS.match(text)) else np.nan for text in reports])
        blows = first_given(stated.values, group.number("MAIN", "spt_n"), reported)
        is_whole = ~np.isnan(stated.values) | (group.number("NPEN", _PENETRATION) >= _FULL_DRIVE)
        refused = np.array([bool(_REFUSAL.search(text)) for text in reports]) & (blows >= 25)
        blows[(blows == 0) & np.array([bool(re.search(r"\b50\b", text)) for text in reports])] = np.nan
        at_least = stated.at_least | refused | (~is_whole & ((blows >= 50) | np.isnan(reported)))
        columns = {"depth": group.depth, "spt_n": blows, "lower_bound": flags("spt_n", at_least)}
        survey.add(group, group.tests(blows), columns)


def read_shear_boxes(groups: Groups, survey: Survey) -> None:
    for group in groups.named("SHBG"):
        cohesion, angle = group.number("PCOH", "c"), group.number("PHI", "phi")
        angle[angle == 0] = np.nan
        used = once_a_sample(group, group.tests(angle), cohesion, angle)
        remoulded = used & (cohesion > 0) & is_remoulded(group.text("COND"))
        if remoulded.any():
            group.log.assume(f"{group.at(remoulded)}: c is taken as 0, because the specimens were remoulded.")
        survey.add(group, used, {"depth": group.depth, "c": np.where(remoulded, 0.0, cohesion), "phi": angle})


def once_a_sample(group: Group, which: BoolArray, cohesion: FloatArray, angle: FloatArray) -> BoolArray:
    """Laboratories repeat a sample's envelope on the row of each of its specimens."""
    keys = list(zip(group.samples, np.nan_to_num(cohesion).tolist(), angle.tolist()))
    for rows in rows_by(keys, which).values():
        group.leave_out(rows[1:], "the sample's envelope is in an earlier row")
    return which & group.is_open


def read_cone_tests(groups: Groups, survey: Survey) -> None:
    for group in groups.named("SCPT", "STCN"):
        pressure = "MPa" if group.label == "SCPT" else "kPa"
        columns = {
            "depth": group.depth,
            "qc": group.number("RES", "qc", "MPa"),
            "qt": group.number("QT", "qt", "MPa"),
            "fs": group.number("FRES", "fs", pressure),
            "u2": group.number("PWP2", "u2", pressure),
            "u0": group.number("ISPP", "u0", pressure),
            "area_ratio": _area_ratios(groups, group),
        }
        add_sounding(survey, group, columns)


def _area_ratios(groups: Groups, readings: Group) -> FloatArray:
    ratios = np.full(len(readings), np.nan)
    pushes = rows_by(list(zip(readings.holes, readings.text("SCPG_TESN"))))
    for group in groups.named("SCPG"):
        given = group.number("CAR", "area_ratio")
        for row, push in enumerate(zip(group.holes, group.text("TESN"))):
            if push in pushes and not np.isnan(given[row]):
                ratios[pushes[push]] = given[row]
                group.use(row)
    return ratios
