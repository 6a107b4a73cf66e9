"""Reading a file within the limits, and decoding its text."""

from __future__ import annotations

import codecs
import contextlib
import re
from pathlib import Path

from ..base.errors import InputError

MOST_BYTES = 200_000_000
MOST_ROWS = 2_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 40_000_000

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "DOS 850", "mac_roman": "Mac Roman"}
_USUAL_LETTERS = frozenset("äöüßåæøéèêëàâçïîôñáíóúÄÖÜÅÆØÉ°²³µ±£–—’‘“”½¼¾")
_ESCAPED = re.compile("[\udc80-\udcff]")
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']((?!(?i:utf))[\w-]{1,20})""")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def read_bytes(path: Path) -> bytes:
    """The content of a file that is neither empty nor too large."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: there is no such file. Check the path.")
        if (size := path.stat().st_size) > MOST_BYTES:
            raise InputError(
                f"{path.name}: {size / 1e6:,.0f} MB is over the limit of {MOST_BYTES / 1e6:.0f} MB. Split the file."
            )
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Close it in other programs.") from error
    if not content.strip():
        raise InputError(f"{path.name}: the file is empty. Remove it from the list.")
    return content


def check_size(name: str, rows: int, cells: int = 0) -> None:
    """Refuse more rows or cells than the limits allow."""
    for count, most, what in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > most:
            raise InputError(f"{name}: there are more than {most:,} {what}, which is the limit. Split the data.")


def decode(name: str, content: bytes) -> tuple[str, str]:
    """The text of a file, with every line ended by a line feed alone; and its code page if that had to be guessed."""
    text, page = _decode(name, content)
    text = text.rstrip("\x1a\0")
    if len(_CONTROL.findall(text[:4000])) + text[:4000].count("\0") > 20:
        raise InputError(f"{name}: this is not a text file or an XLSX workbook. Export it as AGS, GEF, CSV or XLSX.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", ""), page


def split_lines(name: str, text: str) -> list[str]:
    """The lines of a text that is within the limits."""
    check_size(name, text.count("\n") - 1, max(map(text.count, ",;\t")))
    return text.split("\n")


def _decode(name: str, content: bytes) -> tuple[str, str]:
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if marked is None and content[:400].count(0) > len(content[:400]) / 3:
        marked = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    if marked is None and (declared := _XML_ENCODING.match(content)):
        with contextlib.suppress(LookupError, ValueError):
            return content.decode(declared[1].decode()), ""
    try:
        return content.decode(marked or "utf-8"), ""
    except UnicodeDecodeError:
        if marked and marked != "utf-8-sig":
            raise InputError(f"{name}: the text is not valid {marked.upper()}. Save it again as UTF-8.") from None
    # Only the bytes that are not UTF-8 are translated, because files that several programs wrote to mix the two.
    text = content.decode("utf-8", "surrogateescape")
    odd = bytes(ord(letter) - 0xDC00 for letter in _ESCAPED.findall(text[:2_000_000]))
    page = max(_CODE_PAGES, key=lambda page: sum(map(_USUAL_LETTERS.__contains__, odd.decode(page, "replace"))))
    letters = {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
    return text.translate(letters), _CODE_PAGES[page]
