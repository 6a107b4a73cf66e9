"""XML from the Dutch subsurface register (BRO): cone tests (CPT) and geotechnical borehole logs (BHR-GT)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath

import numpy as np

from ..base.errors import InputError
from ..schema.cells import tidy
from ..soil.classify import soil_name
from .coordinates import grid_named
from .files import check_size
from .records import Column, Records, add_strata, plain_number
from .soundings import ANGLE, LENGTH, add_sounding, leave_out_predrilled, true_depth
from .survey import Hole, Options, Survey
from .xml_events import CHUNK, Element, elements

MOST_TAGS = 1_000_000
XML_START = re.compile(r"\s*<[?!A-Za-z_]")

# Every reading has the same 25 values, measured or not.
_VALUES_IN_A_READING = 25
_PLACES = {"length": 0, "depth": 1, "qc": 3, "qt": 4, "inclination": 15, "fs": 18, "u2": 22}
_UNITS = {"length": "m", "depth": "m", "inclination": ""}
_OBJECTS = ("CPT_O", "CPT", "BHR_GT_O", "BHR_GT", "sourceDocument")
_DETAILS = ("broId", "objectIdAccountableParty", "offset", "predrilledDepth", "coneSurfaceQuotient", "groundwaterLevel")
_SOIL_NAMES = ("geotechnicalSoilName", "soilNameNEN5104", "specialMaterial", "rockType")
_IN_DEGREES = ("EPSG:4258", "EPSG:4326")


@dataclass
class _Object:
    """What is needed of one registered object."""

    details: dict[str, str] = field(default_factory=dict)
    encoding: dict[str, str] = field(default_factory=dict)
    readings: Element | None = None
    layers: list[tuple[int, dict[str, str]]] = field(default_factory=list)
    logs: int = 0
    skipped: dict[str, int] = field(default_factory=dict)


def read_bro(name: str, text: str, options: Options) -> Survey:
    survey = Survey(name, "BRO-XML")
    for found in _objects(name, text, options):
        key = f"{len(survey.holes)}"
        survey.holes[key] = _hole(found.details, PurePath(name).stem)
        if found.readings is not None:
            _add_cone_test(survey, key, found, found.readings, options)
        if found.layers:
            _add_log(survey, key, found, options)
        survey.skipped.update({label: survey.skipped.get(label, 0) + count for label, count in found.skipped.items()})
    if not survey.holes:
        raise InputError(f"{name}: this XML holds no BRO cone test or borehole log. Remove it from the list.")
    if len(survey.holes) == 1:
        survey.holes["0"].alias = PurePath(name).stem
    return survey


def _chunks(text: str, options: Options) -> Iterator[str]:
    for start in range(0, len(text), CHUNK):
        options.progress(0.5 * start / len(text))
        yield text[start : start + CHUNK]


def _objects(name: str, text: str, options: Options) -> Iterator[_Object]:
    if text.count("<") > MOST_TAGS:
        raise InputError(f"{name}: there are more than {MOST_TAGS:,} XML tags, which is the limit. Split the file.")
    found = _Object()
    shared: dict[str, str] = {}
    layer: dict[str, str] = {}
    for element in elements(name, _chunks(text.lstrip(), options)):
        path, tag = element.path, element.path[-1]
        if tag in _OBJECTS or len(path) == 1:
            if found.readings or found.layers:
                found.details = {**shared, **found.details}
                yield found
            found = _Object()
        elif "descriptiveBoreholeLog" in path:
            layer[tag] = element.text.strip()
            if tag == "layer":
                found.layers += [] if found.logs else [(element.line, layer)]
                found.skipped.update({"further logs": found.skipped.get("further logs", 0) + 1} if found.logs else {})
                layer = {}
            found.logs += tag == "descriptiveBoreholeLog"
        elif tag in _DETAILS:
            (shared if len(path) == 2 else found.details).setdefault(tag, element.text.strip())
        else:
            _note(found, element)


def _note(found: _Object, element: Element) -> None:
    path, tag = element.path, element.path[-1]
    if place := next((place for place in ("deliveredLocation", "standardizedLocation") if place in path), ""):
        if tag == "pos":
            found.details[place] = element.text
        if "srsName" in element.attributes:
            found.details[f"{place} system"] = grid_named(element.attributes["srsName"])
    elif "cptResult" in path and tag == "TextEncoding":
        found.encoding = element.attributes
    elif "cptResult" in path and tag == "values":
        found.readings = element
    elif "dissipationTest" in path and tag == "values":
        count = sum(bool(block.strip()) for block in element.text.split(";"))
        found.skipped["dissipation tests"] = found.skipped.get("dissipation tests", 0) + count


def _hole(details: dict[str, str], stem: str) -> Hole:
    hole = Hole(tidy(details.get("broId") or details.get("objectIdAccountableParty") or stem))
    hole.ground, hole.water_depth = (plain_number(details.get(tag, "")) for tag in ("offset", "groundwaterLevel"))
    place = "deliveredLocation" if "deliveredLocation" in details else "standardizedLocation"
    first, second = (plain_number(part) for part in [*details.get(place, "").split(), "", ""][:2])
    hole.crs = details.get(f"{place} system", "")
    hole.x, hole.y = (second, first) if hole.crs in _IN_DEGREES else (first, second)
    return hole


def _add_cone_test(survey: Survey, key: str, found: _Object, readings: Element, options: Options) -> None:
    between, after = found.encoding.get("tokenSeparator") or ",", found.encoding.get("blockSeparator") or ";"
    check_size(survey.name, readings.text.count(after), readings.text.count(between))
    cells: dict[str, list[str]] = {name: [] for name in _PLACES}
    fits = []
    for block in filter(str.strip, readings.text.split(after)):
        values = block.strip().split(between)
        fits.append(len(values) == _VALUES_IN_A_READING)
        for name, place in _PLACES.items():
            cells[name].append(values[place] if fits[-1] else "")
    columns = {name: Column(column, _UNITS.get(name, "MPa")) for name, column in cells.items()}
    records = Records(survey.name, "", columns, np.arange(1, len(fits) + 1), key, options)
    records.row_word = "reading"
    records.leave_out(~np.array(fits, dtype=bool), f"not the {_VALUES_IN_A_READING} values that the format has")
    survey.ledgers.append(records)
    length, stated = np.abs(records.number("length", LENGTH)), np.abs(records.number("depth", LENGTH))
    leave_out_predrilled(records, np.fmax(length, stated), plain_number(found.details.get("predrilledDepth", "")))
    values_by_field = {name: records.number(name, name) for name in ("qc", "qt", "fs", "u2")}
    values_by_field["depth"] = true_depth(records, length, stated, records.number("inclination", ANGLE))
    values_by_field["area_ratio"] = records.area_ratio(plain_number(found.details.get("coneSurfaceQuotient", "")))
    add_sounding(survey, records, values_by_field)


def _add_log(survey: Survey, key: str, found: _Object, options: Options) -> None:
    lines, layers = zip(*found.layers)
    columns = {tag: Column([layer.get(tag, "") for layer in layers], "m") for tag in ("upperBoundary", "lowerBoundary")}
    records = Records(survey.name, "", columns, lines, key, options)
    survey.ledgers.append(records)
    codes = [next(filter(None, map(layer.get, _SOIL_NAMES)), "") for layer in layers]
    descriptions = [re.sub("(?<=[a-z])(?=[A-Z])", " ", code).lower() for code in codes]
    top, base = records.number("upperBoundary", "top"), records.number("lowerBoundary", "base")
    add_strata(survey, records, top, base, [soil_name(text) for text in descriptions], descriptions)
