"""XML as a stream of elements, without a document type and within limits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.parsers import expat

from ..base.errors import InputError

MOST_NESTING = 64
CHUNK = 1 << 18  # bytes
_LONGEST_TAG = 16 * CHUNK


class Element(NamedTuple):
    """An element that has just ended. Names are without their prefixes."""

    path: tuple[str, ...]
    """The names from the root down to this element."""
    attributes: dict[str, str]
    text: str
    line: int


class _Collector:
    def __init__(self, name: str) -> None:
        self._name = name
        self._open: list[tuple[tuple[str, ...], dict[str, str], list[str], int]] = [((), {}, [], 0)]
        self.ended: list[Element] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._refuse_document_type
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self._open[-1][2].append(text)

    def _refuse_document_type(self, *_: object) -> None:
        raise InputError(f"{self._name}: XML with a DTD (<!DOCTYPE>) is not accepted. Export the file without one.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > MOST_NESTING:
            raise InputError(f"{self._name}: the XML is nested deeper than the limit of {MOST_NESTING} levels.")
        self._open.append(((*self._open[-1][0], tag.rpartition(":")[2]), attributes, [], self.parser.CurrentLineNumber))

    def _end(self, _: str) -> None:
        path, attributes, texts, line = self._open.pop()
        self.ended.append(Element(path, attributes, "".join(texts), line))


def elements(name: str, chunks: Iterable[bytes] | Iterable[str]) -> Iterator[Element]:
    """The elements of a document in the order in which they end, so children come before their parent."""
    collector, unfinished = _Collector(name), 0
    try:
        for chunk in chunks:
            before = collector.parser.CurrentByteIndex
            collector.parser.Parse(chunk, False)
            # Expat reads an unfinished tag again from its start with every chunk.
            unfinished = unfinished + len(chunk) if collector.parser.CurrentByteIndex == before else 0
            if unfinished > _LONGEST_TAG:
                raise ValueError("a tag does not end")
            yield from collector.ended
            collector.ended.clear()
        collector.parser.Parse(b"", True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{name}: the XML is damaged or cut short ({error}). Export or download it again.") from None
    yield from collector.ended
