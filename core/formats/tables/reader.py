"""Delimited text and workbooks as surveys. Users can correct these, so a faulty value stops the import."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import zip_longest
from pathlib import PurePath

import numpy as np

from ...base.arrays import BoolArray, TextArray
from ...base.errors import InputError, refuse
from ...base.log import some
from ...base.progress import part
from ...schema.borehole_fields import BOREHOLE_FIELDS
from ...schema.cells import Cells, as_text
from ...schema.checks import by_row
from ...schema.field import Schema
from ...schema.heading import unique_headers
from ...schema.names import match_header
from ...schema.parse import parse_table
from ...schema.position_fields import LEVEL_FIELDS, location_fields, position_fields, with_guessed_positions
from ...schema.table import Table
from ...soil.classify import soil_name
from ..coordinates import positions
from ..files import check_size
from ..records import first_given
from ..survey import Hole, Ledger, Options, Survey, rows_by
from .delimited import read_delimited
from .sheet import Sheet
from .workbook import read_workbook

_OF_THE_HOLE = ("hole", "x", "y", "longitude", "latitude", "ground", "water_depth")
_OF_A_PROFILE = {"depth", "u0", "gamma", "source", "description"}


def table_fields(coordinate_unit: str = "m") -> Schema:
    """The fields that a table of boreholes may have."""
    return (location_fields()[0], *BOREHOLE_FIELDS[1:], *position_fields(coordinate_unit), *LEVEL_FIELDS)


def read_text_table(name: str, text: str, options: Options) -> Survey:
    sheet = read_delimited(name, text, table_fields(options.coordinate_unit), options)
    return _survey(Survey(name, "CSV"), [sheet], replace(options, progress=part(options.progress, 0.4, 1)))


def read_xlsx(name: str, content: bytes, options: Options) -> Survey:
    sheets = read_workbook(name, content, options)
    return _survey(Survey(name, "XLSX"), sheets, replace(options, progress=part(options.progress, 0.7, 1)))


def _survey(survey: Survey, sheets: list[Sheet], options: Options) -> Survey:
    schema = table_fields(options.coordinate_unit)
    problems: list[str] = []
    sheets = [sheet for sheet in sheets if sheet.rows]
    for done, sheet in enumerate(sheets):
        start, named = sheet.header(schema, options.overrides)
        if named < 2 or sheet.is_hidden:
            survey.skipped[f"{'hidden ' * sheet.is_hidden}sheet {sheet.name}"] = len(sheet.rows)
            continue
        own = replace(options, progress=part(options.progress, done / len(sheets), (done + 1) / len(sheets)))
        try:
            _add_sheet(survey, sheet, start, schema, len(sheets) == 1, own)
        except InputError as error:
            problems += error.problems
    refuse(problems)
    if not survey.ledgers:
        first = some((as_text(cell)[:30] for sheet in sheets[:1] for cell in sheet.rows[0]), 12)
        raise InputError(
            f"{survey.name}: the format is not AGS, GEF, BRO-XML or SGF, and no header row names columns such as hole, "
            f"x, y, depth, top, base or su (the first row is: {first}). Rename the columns, or name them in COLUMNS."
        )
    return survey


def _add_sheet(survey: Survey, sheet: Sheet, start: int, schema: Schema, is_alone: bool, options: Options) -> None:
    place = ", ".join(filter(None, [survey.name, sheet.name]))
    if start:
        options.log.info(f"{place}: the column names are taken from row {sheet.numbers[start]}.")
    cells, numbers, notes = _columns(place, sheet, start, schema, options)
    survey.headings.update(cells)
    overrides = with_guessed_positions(place, options.overrides, list(cells), schema, options.log)
    table = parse_table(place, cells, schema, options.log, rows=numbers, overrides=overrides, progress=options.progress)
    table = Table(place, {name: column for name, column in table.columns.items() if table.has(name)}, table.rows)
    names = [PurePath(survey.name).stem, sheet.name] if is_alone else [sheet.name, ""]
    keys = _add_holes(survey, table, names, options)
    ledger = Ledger(sheet.name, numbers, keys, "row")
    survey.ledgers.append(ledger)
    ledger.leave_out(notes, "a note")
    _add_rows(survey, ledger, table, options)


def _columns(
    place: str, sheet: Sheet, start: int, schema: Schema, options: Options
) -> tuple[dict[str, Cells], list[int], BoolArray]:
    """The cells under each header, the rows' numbers, and which rows are only a note."""
    header, rows, numbers = sheet.rows[start], sheet.rows[start + 1 :], sheet.numbers[start + 1 :]
    notes = np.array([_is_note(row, header, schema) for row in rows], dtype=bool)
    rows = [[] if is_note else row for row, is_note in zip(rows, notes.tolist())]
    if sheet.is_delimited:
        _check_lengths(place, len(header), rows, numbers, options)
    width = max(map(len, [header, *rows]))
    check_size(place, 0, width * len(rows))
    columns = list(zip_longest(*rows, [None] * width))
    headers = unique_headers([*header, *[""] * (width - len(header))])
    return {name: column[:-1] for name, column in zip(headers, columns)}, numbers, notes


def _is_note(row: list[object], header: list[object], schema: Schema) -> bool:
    """A comment, or a line of words under the table."""
    first = row[0]
    if not isinstance(first, str):
        return False
    if first.lstrip().startswith(("# ", "//")) or (first.startswith("#") and len(row) < len(header)):
        return True
    if len(header) < 3 or any(map(as_text, row[1:])) or not re.match(r"\W*[^\W\d_]{3}", first):
        return False
    match = match_header(as_text(header[0]), schema)
    return match is None or match.field.name != "hole" or first.count(" ") > 2


def _check_lengths(place: str, width: int, rows: list[list[object]], numbers: list[int], options: Options) -> None:
    lengths = Counter(len(row) for row in rows if row)
    all_end_in_a_separator = len(lengths) == 1 and not any(any(map(as_text, row[width:])) for row in rows)
    if max(lengths, default=0) > width and not all_end_in_a_separator:
        faults = {
            index: f"has {len(row)} cells, but the header has {width}. Put quotes around values that hold the "
            "separator, such as decimal commas and descriptions, or give every column a name."
            for index, row in enumerate(rows)
            if len(row) > width
        }
        refuse(by_row(Table(place, {}, np.array(numbers)), "the row", faults))
    if short := [number for number, row in zip(numbers, rows) if 0 < len(row) < width]:
        options.log.warn(f"{place}: rows {some(short)} have fewer cells than the header. The last are taken as empty.")


def _add_holes(survey: Survey, table: Table, fallback_names: list[str], options: Options) -> TextArray:
    """Give each row the key of its hole. A table that neither names nor places holes is one hole, named after it."""
    x, y, crs = positions(table, options.log)
    names, is_placed = table.text("hole").copy(), ~np.isnan(x + y)
    owner = np.arange(len(table))
    has_identity = is_placed | (names != "")
    if has_identity.any():
        owner = np.maximum.accumulate(np.where(has_identity, owner, 0))
        if (filled := ~has_identity & has_identity[owner] & _gives_any(table, list(table.columns))).any():
            options.log.assume(f"{table.name}: rows {some(table.rows[filled])} belong to the hole in the row above.")
    x, y = np.nan_to_num(x, nan=np.inf)[owner], np.nan_to_num(y, nan=np.inf)[owner]
    named_at = {(east, north): name for name, east, north in zip(names[owner], x, y) if name and east < np.inf}
    keys = np.full(len(table), "", dtype=object)
    ground, water_depth = table.number("ground"), table.number("water_depth")
    for (name, east, north), rows in rows_by(list(zip(names[owner], x.tolist(), y.tolist()))).items():
        hole = Hole(name or named_at.get((east, north), ""), crs=crs)
        hole.x, hole.y = (east, north) if east < np.inf else (np.nan, np.nan)
        hole.ground, hole.water_depth = float(np.fmin.reduce(ground[rows])), float(np.fmin.reduce(water_depth[rows]))
        if not has_identity.any():
            hole.name, hole.alias = fallback_names
            hole.is_everywhere = table.has("u0") and set(table.columns) <= _OF_A_PROFILE
        keys[rows] = key = str(len(survey.holes))
        survey.holes[key] = hole
    return keys


def _add_rows(survey: Survey, ledger: Ledger, table: Table, options: Options) -> None:
    top, base, depth = (
        ~np.isnan(first_given(table.number(name), table.number(level)))
        for name, level in (("top", "top_level"), ("base", "base_level"), ("depth", "test_level"))
    )
    half = {
        int(row): "has a top but no base." if top[row] else "has a base but no top."
        for row in np.flatnonzero((top != base) & ~depth)
    }
    refuse(
        by_row(table, "the stratum", {row: f"{text} Give both, or a depth for a test." for row, text in half.items()})
    )
    is_row = (top & base) | depth
    about_soil = _gives_any(table, [name for name in table.columns if name not in (*_OF_THE_HOLE, "description")])
    ledger.leave_out(~_gives_any(table, list(table.columns)), "units, a header, or nothing in the columns used")
    ledger.use(~is_row & ~about_soil & _gives_any(table, list(_OF_THE_HOLE[1:])))
    ledger.leave_out(~is_row, "no depth, and no top and base")
    columns = {name: column for name, column in table.columns.items() if name not in _OF_THE_HOLE[:5]}
    if table.has("description"):
        unnamed = top & base & (table.text("soil") == "")
        columns["soil"] = table.text("soil").copy()
        columns["soil"][unnamed] = [soil_name(text) for text in table.text("description")[unnamed]]
    survey.add(ledger, is_row, columns)


def _gives_any(table: Table, names: list[str]) -> BoolArray:
    gives = np.zeros(len(table), dtype=bool)
    for column in (table.columns[name] for name in names if name in table.columns):
        gives |= column != "" if column.dtype == object else ~np.isnan(column)
    return gives
