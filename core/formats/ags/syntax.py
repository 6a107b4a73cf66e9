"""From the lines of an AGS 3 or AGS 4 file to its groups."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...base.errors import InputError
from ...base.progress import Progress
from ..files import MOST_COLUMNS

AGS4_START = re.compile(r'^[ \t]*"?GROUP"?[ \t]*([,;\t])[ \t]*"?\w+"?[ \t,;"]*\n+[ \t]*"?HEADING', re.I | re.M)
AGS3_START = re.compile(r'^[ \t]*"?\*\*\??\w+"?[ \t,;"]*\n+[ \t]*"?\*\??\w+"?[ \t]*([,;\t\n])', re.M)
_DESCRIPTOR = re.compile(r'[ \t]*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?[ \t]*[,;\t]', re.I)


@dataclass
class RawGroup:
    name: str
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[tuple[str, ...]] = field(default_factory=list)
    """Tuples of texts, unlike lists, cost the garbage collector nothing."""
    lines: list[int] = field(default_factory=list)
    broken: list[int] = field(default_factory=list)
    """The lines whose fields do not match the headings in number."""

    def add(self, cells: list[str], line: int) -> None:
        count = len(self.headings)
        if count and len(cells) >= count and not any(cells[count:]):
            self.rows.append(tuple(cells[:count]))
            self.lines.append(line)
        else:
            self.broken.append(line)


def ags4_groups(name: str, lines: list[str], separator: str, progress: Progress) -> Iterator[RawGroup]:
    """The groups of an AGS 4 file, in order."""
    group = None
    for number, line in _ags4_records(lines, progress):
        found = _DESCRIPTOR.match(line)
        kind = found[1].upper() if found else ""
        expected = len(group.headings) + 1 if group and kind in ("DATA", "UNIT") else 0
        cells = _split(line, separator, expected)[1:]
        if kind == "GROUP":
            if group:
                yield group
            group = RawGroup("".join(cells[:1]).strip().upper())
        elif group and kind == "HEADING":
            if group.headings:
                yield group
            group = RawGroup(group.name, _headings(name, number, cells))
        elif group and kind == "UNIT":
            group.units = cells
        elif group and kind != "TYPE":
            group.add(cells if kind else [], number)
    if group:
        yield group


def _ags4_records(lines: list[str], progress: Progress) -> Iterator[tuple[int, str]]:
    """Rows and their line numbers. The format forbids a line break in a field, but descriptions do have them."""
    start, pieces = 0, [""]
    for number, line in _filled(lines, progress):
        if start and not _DESCRIPTOR.match(line) and _is_cut(pieces):
            pieces.append(line)
            continue
        if start:
            yield start, " ".join(pieces)
        start, pieces = number, [line]
    if start:
        yield start, " ".join(pieces)


def _is_cut(pieces: list[str]) -> bool:
    return not pieces[-1].endswith('"') or (len(pieces) == 1 and pieces[0].count('"') % 2 == 1)


def ags3_groups(name: str, lines: list[str], separator: str, progress: Progress) -> Iterator[RawGroup]:
    """The groups of an AGS 3 file, in order, with wrapped lines and `<CONT>` rows joined."""
    group, units_go_on, continuable = None, False, False
    for number, line in _filled(lines, progress):
        cells = _split(line, separator, len(group.headings) if group else 0)
        first = cells[0].strip().upper()
        if first.startswith("**"):
            if group:
                yield group
            group, units_go_on, continuable = RawGroup(first.lstrip("*?")), False, False
        elif group is None:
            continue
        elif first.startswith("*") and not group.rows:
            group.headings = _headings(name, number, group.headings + cells)
        elif first == "<UNITS>" or (units_go_on and len(group.units) + len(cells) <= len(group.headings)):
            units_go_on = line.endswith('"' + separator)
            group.units += cells[:-1] if units_go_on else cells
        elif first != "<CONT>":
            group.add(cells, number)
            units_go_on, continuable = False, group.lines[-1:] == [number]
        elif continuable:
            ends = ["", *cells[1:], *[""] * len(group.headings)]
            group.rows[-1] = tuple(start + end for start, end in zip(group.rows[-1], ends))
    if group:
        yield group


def _filled(lines: list[str], progress: Progress) -> Iterator[tuple[int, str]]:
    for index, line in enumerate(lines):
        if index % 20_000 == 0:
            progress(index / len(lines))
        if line.strip(' \t,;"'):
            yield index + 1, line.strip(" ")


def _headings(name: str, line: int, cells: list[str]) -> list[str]:
    headings = [cell.strip().lstrip("*?").upper() for cell in cells]
    while headings and not headings[-1]:
        headings.pop()
    if len(headings) > MOST_COLUMNS:
        raise InputError(f"{name}, line {line}: a group has over {MOST_COLUMNS:,} headings. Export the file again.")
    return headings


def _split(line: str, separator: str, expected: int) -> list[str]:
    """The fields of a line. Splitting at `","` comes first because it survives quotes that are not doubled."""
    if line.startswith('"') and line.endswith('"'):
        cells = line[1:-1].split(f'"{separator}"')
        if len(cells) == expected:
            return [cell.replace('""', '"') for cell in cells] if '""' in "\0".join(cells) else cells
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [""]
