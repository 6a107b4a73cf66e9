"""The sheets of an XLSX workbook (Office Open XML), read within limits."""

from __future__ import annotations

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from ...base.errors import InputError
from ...base.log import some
from ..files import MOST_COLUMNS, check_size
from ..records import plain_number
from ..survey import Options
from ..xml_events import CHUNK, Element, elements
from .sheet import Sheet

MOST_UNPACKED_BYTES = 300_000_000
MOST_PACKING = 100
"""How many times larger than the file its content may be."""

_SMALL_CONTENT = 20_000_000  # bytes
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')
_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)}
_PERCENT_FORMATS = {9, 10}
_ESCAPE = re.compile(r"_x00([01][0-9A-F])_")
_FIRST_DAY = datetime.date(1899, 12, 30)


class _Package:
    """The parts of the archive, whose sizes are checked before any is unpacked."""

    def __init__(self, name: str, content: bytes, options: Options) -> None:
        self.name, self.options = name, options
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {info.filename.replace("\\", "/").lower(): info for info in self._archive.infolist()}
        self._size = sum(info.file_size for path, info in self._parts.items() if path.endswith((".xml", ".rels")))
        self._done = 0
        if self._size > MOST_UNPACKED_BYTES or self._size > max(MOST_PACKING * len(content), _SMALL_CONTENT):
            raise InputError(
                f"{name}: the workbook unpacks to {self._size / 1e6:,.0f} MB. The limit is "
                f"{MOST_UNPACKED_BYTES / 1e6:.0f} MB, and {MOST_PACKING} times the size of the file. Save it as CSV."
            )

    def has(self, path: str) -> bool:
        return path.lower() in self._parts and path.lower().endswith((".xml", ".rels"))

    def elements(self, path: str) -> Iterator[Element]:
        return elements(self.name, self._chunks(path)) if self.has(path) else iter(())

    def _chunks(self, path: str) -> Iterator[bytes]:
        # A part is read once, and zipfile stops at its stated size, so the sum that was checked holds.
        info = self._parts.pop(path.lower())
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("its compression is not that of a workbook")
        with self._archive.open(info) as part:
            while chunk := part.read(CHUNK):
                self._done += len(chunk)
                self.options.progress(0.7 * self._done / self._size)
                yield chunk


def read_workbook(name: str, content: bytes, options: Options) -> list[Sheet]:
    try:
        return _sheets(_Package(name, content, options))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: the workbook is damaged ({error}). Open it and save it again.") from None


def _sheets(package: _Package) -> list[Sheet]:
    if not package.has("xl/workbook.xml"):
        raise InputError(f"{package.name}: this archive is not an XLSX workbook. Unpack it, or save it as XLSX or CSV.")
    targets = {
        element.attributes.get("Id"): posixpath.join("xl", element.attributes.get("Target", "")).lstrip("/")
        for element in package.elements("xl/_rels/workbook.xml.rels")
    }
    listed = [element.attributes for element in package.elements("xl/workbook.xml") if element.path[-1] == "sheet"]
    strings, styles = _shared_strings(package), _styles(package)
    sheets, cells = [], 0
    for attributes in listed:
        path = targets.get(next((value for key, value in attributes.items() if key.endswith(":id")), None), "")
        sheet = Sheet(attributes.get("name", ""), is_hidden="hidden" in attributes.get("state", "").lower())
        if not package.has(path):
            raise zipfile.BadZipFile(f"the sheet '{sheet.name}' is missing")
        cells = _Filler(package, sheet, strings, styles, cells).fill(path)
        sheets.append(sheet)
    return sheets


def _shared_strings(package: _Package) -> list[str]:
    strings, pieces = [], []
    for element in package.elements("xl/sharedStrings.xml"):
        if element.path[-1] == "t" and "rPh" not in element.path:
            pieces.append(element.text)
        elif element.path[-1] == "si":
            strings.append(_ESCAPE.sub(" ", "".join(pieces)))
            pieces = []
    return strings


def _styles(package: _Package) -> dict[str, str]:
    """For each style that changes what a number means, `date` or `percent`."""
    kinds = {str(code): "date" for code in _DATE_FORMATS} | {str(code): "percent" for code in _PERCENT_FORMATS}
    formats = []
    for element in package.elements("xl/styles.xml"):
        if element.path[-2:] == ("numFmts", "numFmt"):
            code = _LITERALS.sub("", element.attributes.get("formatCode", "")[:255]).lower()
            kind = "percent" if "%" in code else "date" if re.search("[dmyh]", code) and "0" not in code else ""
            kinds[element.attributes.get("numFmtId", "")] = kind
        elif element.path[-2:] == ("cellXfs", "xf"):
            formats.append(element.attributes.get("numFmtId", ""))
    return {str(index): kinds.get(code, "") for index, code in enumerate(formats)}


def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


class _Filler:
    """Puts the cells of one worksheet into a `Sheet`."""

    def __init__(self, package: _Package, sheet: Sheet, strings: list[str], styles: dict[str, str], cells: int) -> None:
        self._package, self._sheet, self._strings, self._styles, self._cells = package, sheet, strings, styles, cells
        self._place = f"{package.name}, {sheet.name}"
        self._columns: dict[str, int] = {}

    def fill(self, path: str) -> int:
        """Returns the number of cells in the workbook so far."""
        row: list[Any] = []
        text, number, column, has_formula, uncomputed, merged = "", 0, -1, False, [], []
        for element in self._package.elements(path):
            tag = element.path[-1]
            if tag == "v" or (tag == "t" and "rPh" not in element.path):
                text += element.text
            elif tag == "c":
                column = self._column(element.attributes.get("r", ""), column + 1)
                if text:
                    self._put(row, column, self._value(text, element.attributes))
                elif has_formula and element.attributes.get("t") != "str":
                    uncomputed.append(element.attributes.get("r", "?"))
                text, has_formula = "", False
            elif tag == "f":
                has_formula = True
            elif tag == "row":
                number = min(int(element.attributes.get("r") or number + 1), 10**9)
                self._keep(row, number)
                row, column = [], -1
            elif tag == "mergeCell":
                merged.append(element.attributes.get("ref", ""))
        if uncomputed:
            self._package.options.log.warn(
                f"{self._place}: the formulas in {some(uncomputed)} have no stored result, and are read as empty. "
                "Open the workbook in a spreadsheet program and save it."
            )
        self._spread(merged)
        return self._cells

    def _column(self, reference: str, following: int) -> int:
        letters = reference.rstrip("0123456789")[:4]
        if letters not in self._columns:
            self._columns[letters] = _column_index(letters) if re.fullmatch("[A-Z]{1,3}", letters) else -1
        return following if self._columns[letters] < 0 else self._columns[letters]

    def _put(self, row: list[Any], column: int, value: object) -> None:
        if column >= MOST_COLUMNS:
            raise InputError(f"{self._place}: there are more than {MOST_COLUMNS:,} columns, which is the limit.")
        row.extend([None] * (column + 1 - len(row)))
        row[column] = value

    def _keep(self, row: list[Any], number: int) -> None:
        if any(cell is not None and (not isinstance(cell, str) or cell.strip()) for cell in row):
            self._sheet.rows.append(row)
            self._sheet.numbers.append(max(number, 0))
            self._cells += len(row)
            check_size(self._package.name, len(self._sheet.rows) - 1, self._cells)

    def _value(self, text: str, attributes: dict[str, str]) -> object:
        """A date becomes text, so that a number which the spreadsheet turned into one is refused."""
        kind = attributes.get("t", "n")
        if kind == "s":
            if not 0 <= int(text) < len(self._strings):
                raise zipfile.BadZipFile("a cell refers to a text that is missing")
            return self._strings[int(text)]
        if kind == "b":
            return "true" if text == "1" else "false"
        number = plain_number(text) if kind == "n" else None
        if number is None or number != number:
            return text
        style = self._styles.get(attributes.get("s", "0"))
        if style == "date" and 0 <= number < 2e6:
            return f"the date {_FIRST_DAY + datetime.timedelta(days=int(number))}"
        return f"{100 * number:.10g}%" if style == "percent" else number

    def _spread(self, merged: list[str]) -> None:
        """A cell merged over several rows, such as a hole's name, holds for each of them."""
        index_of = {number: index for index, number in enumerate(self._sheet.numbers)}
        for reference in merged:
            corners = [_REFERENCE.fullmatch(corner) for corner in reference.split(":")]
            if len(corners) != 2 or not corners[0] or not corners[1] or int(corners[0][2]) not in index_of:
                continue
            column, first = _column_index(corners[0][1]), index_of[int(corners[0][2])]
            if column >= len(self._sheet.rows[first]):
                continue
            for index in range(first + 1, len(self._sheet.rows)):
                if self._sheet.numbers[index] > int(corners[1][2]):
                    break
                self._cells += 1 + max(column - len(self._sheet.rows[index]), 0)
                check_size(self._package.name, 0, self._cells)
                self._put(self._sheet.rows[index], column, self._sheet.rows[first][column])
