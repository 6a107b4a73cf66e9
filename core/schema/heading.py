"""The rows at the head of a table that are not data: titles, the header itself, and units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from . import units
from .cells import Cells, as_text
from .field import Schema
from .names import Match, count_fields

MOST_TITLE_ROWS = 50


def find_header(rows: Sequence[Sequence[object]], schema: Schema) -> tuple[int, int]:
    """The index of the row that names the most fields, the first if several do, and how many it names."""
    counts = [count_fields(row, schema) for row in rows[:MOST_TITLE_ROWS]]
    return (counts.index(max(counts)), max(counts)) if counts else (0, 0)


def unique_headers(row: Sequence[object]) -> list[str]:
    """Headers that can be the keys of a mapping. One that comes again gets a trailing space, so it still matches."""
    headers: dict[str, None] = {}
    for number, cell in enumerate(row, 1):
        header = as_text(cell) or f"column {number}"
        while header in headers:
            header += " "
        headers[header] = None
    return list(headers)


def _may_hold_text(cells: Cells) -> bool:
    return not isinstance(cells, np.ndarray) or cells.dtype.kind in "OU"


def without_rows(cells: Mapping[str, Cells], indices: Sequence[int]) -> dict[str, Cells]:
    """The same columns with some rows emptied."""
    emptied: dict[str, Cells] = {}
    for header, column in cells.items():
        copy = np.empty(len(column), dtype=object)
        copy[:] = column
        copy[list(indices)] = None
        emptied[header] = copy
    return emptied


def lift_header(cells: Mapping[str, Cells], schema: Schema) -> tuple[Mapping[str, Cells], int]:
    """Mend a table that was loaded with its title as the header. Also gives the number of rows emptied."""
    named = count_fields(cells, schema)
    if named > 1:
        return cells, 0
    index, count = find_header(list(zip(*(column[:MOST_TITLE_ROWS] for column in cells.values()))), schema)
    if count < 2:
        return cells, 0
    headers = unique_headers([column[index] for column in cells.values()])
    return without_rows(dict(zip(headers, cells.values())), range(index + 1)), index + 1


def find_units_row(cells: Mapping[str, Cells], matches: Sequence[Match]) -> int | None:
    """The index of the first row with anything in it, if it holds units where numbers belong."""
    columns = [cells[match.header] for match in matches if match.field.kind == "number"]
    for index, row in enumerate(zip(*(column[: MOST_TITLE_ROWS + 5] for column in columns))):
        texts = [text for text in map(as_text, row) if units.unit_key(text)]
        if texts:
            has_number = any(text.lstrip("<>-+−.,")[:1].isdigit() and not units.is_unit(text) for text in texts)
            return index if not has_number and any(map(units.is_unit, texts)) else None
    return None


def find_repeated_headers(cells: Mapping[str, Cells], matches: Sequence[Match]) -> list[int]:
    """The rows in which the header comes again, as in tables pasted one under another."""
    headers = [match.header for match in matches if match.field.kind == "number"]
    if not headers or not all(_may_hold_text(cells[header]) for header in headers):
        return []
    wanted = [as_text(header).lower() for header in headers]
    first = cells[headers[0]]
    likely = [index for index, cell in enumerate(first) if isinstance(cell, str) and cell.strip().lower() == wanted[0]]
    return [index for index in likely if [as_text(cells[header][index]).lower() for header in headers] == wanted]
