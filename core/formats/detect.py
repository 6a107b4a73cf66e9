"""Telling a file's format from its content."""

from __future__ import annotations

from ..base.errors import InputError
from .ags.reader import is_ags, read_ags
from .bro import XML_START, read_bro
from .files import check_size, decode
from .gef import GEF_START, read_gef
from .sgf import SGF_START, read_sgf
from .survey import Options, Survey
from .tables.reader import read_text_table, read_xlsx

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old XLS workbook, or one with a password. Save it as XLSX without a password",
    b"SQLite format": "a GeoPackage or a database. Load it as a layer, which the other algorithms read as it is",
    b"%PDF": "a PDF. Ask for the data as AGS, GEF, CSV or XLSX",
    b"\x1f\x8b": "compressed. Unpack it first",
}


def read_survey(name: str, content: bytes, options: Options) -> Survey:
    """Read a file in whichever format it is."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_xlsx(name, content, options)
    for mark, what in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise InputError(f"{name}: this file is {what}.")
    check_size(name, content.count(b"\n") - 1)
    text, page = decode(name, content)
    survey = _read_text(name, text, options)
    only_names_count = survey.format in ("GEF", "SGF")
    if page and not (only_names_count and all(hole.name.isascii() for hole in survey.holes.values())):
        options.log.assume(f"{name}: the text is not UTF-8, and is read as {page}. Check any accented names.")
    return survey


def _read_text(name: str, text: str, options: Options) -> Survey:
    start = text[:20_000]
    if XML_START.match(start):
        return read_bro(name, text, options)
    if GEF_START.search(start):
        return read_gef(name, text, options)
    if is_ags(start):
        return read_ags(name, text, options)
    if SGF_START.search(start):
        return read_sgf(name, text, options)
    return read_text_table(name, text, options)
