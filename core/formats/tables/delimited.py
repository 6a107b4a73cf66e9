"""Delimited text: which separator it has, and its cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from ...base.errors import InputError
from ...schema.field import Schema
from ...schema.heading import MOST_TITLE_ROWS
from ..files import MOST_COLUMNS, check_size, split_lines
from ..survey import Options
from .sheet import Sheet

_SEPARATORS = ("\t", ";", ",", "|", " ")
_LONGEST_LINE = 100_000


def read_delimited(name: str, text: str, schema: Schema, options: Options) -> Sheet:
    """The table under the separator that makes the best header."""
    lines = split_lines(name, text)
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{name}: a line is longer than {_LONGEST_LINE:,} characters, so this is not a table.")
    if re.fullmatch(r'"?sep=."?[,;\s]*', lines[0], re.IGNORECASE):
        lines[0] = ""
    start = lines[: 4 * MOST_TITLE_ROWS]
    scores = {mark: _sheet(name, start, mark).header(schema, options.overrides)[1] for mark in _SEPARATORS[:-1]}
    separator = max(scores, key=lambda mark: scores[mark]) if max(scores.values()) > 1 else " "
    check_size(name, 0, text.count(separator) if separator != " " else 0)
    return _sheet(name, lines, separator, options)


def _sheet(name: str, lines: list[str], separator: str, options: Options | None = None) -> Sheet:
    """Without `options` this is a trial, which refuses nothing."""
    sheet = Sheet(is_delimited=True)
    for number, last, row in _rows(name, lines, separator):
        if options and last > number:
            _check_quotes(name, lines[number - 1 : last], number, separator)
        if options and len(row) > MOST_COLUMNS:
            raise InputError(f"{name}, row {number}: there are more than {MOST_COLUMNS:,} columns, which is the limit.")
        if options and number % 20_000 == 0:
            options.progress(0.4 * number / len(lines))
        if any(map(str.strip, row)):
            sheet.rows.append(row[:MOST_COLUMNS])
            sheet.numbers.append(number)
    return sheet


def _rows(name: str, lines: list[str], separator: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's first and last line, and its cells."""
    ended = (line.strip(" ") if separator == " " else line for line in lines)
    reader = csv.reader((line.replace("\0", "") + "\n" for line in ended), delimiter=separator, skipinitialspace=True)
    last = 0
    try:
        for row in reader:
            yield last + 1, reader.line_num, row
            last = reader.line_num
    except csv.Error:
        raise InputError(_open_quote(name, last + 1)) from None


def _check_quotes(name: str, lines: list[str], number: int, separator: str) -> None:
    """A cell may hold a line break, but a stray quote swallows the rows that follow."""
    try:
        list(csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(_open_quote(name, number)) from None


def _open_quote(name: str, number: int) -> str:
    return f'{name}, row {number}: a quotation mark (") is opened and not closed. Close it or remove it.'
