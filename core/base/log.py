"""The record of a run: what was used, left out, assumed or found doubtful."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

Kind = Literal["info", "warning", "assumed", "left out"]


class Entry(NamedTuple):
    kind: Kind
    text: str


def _to_python_logging(entry: Entry) -> None:
    level = logging.INFO if entry.kind == "info" else logging.WARNING
    logging.getLogger("undrained").log(level, "%s: %s", entry.kind, entry.text)


class Log:
    """Keeps each message once, in order, and passes it to a listener (by default, Python's `logging`)."""

    def __init__(self, listener: Callable[[Entry], None] = _to_python_logging) -> None:
        self._listener = listener
        self._entries: dict[Entry, None] = {}

    @property
    def entries(self) -> list[Entry]:
        return list(self._entries)

    def texts(self, kind: Kind) -> list[str]:
        return [entry.text for entry in self.entries if entry.kind == kind]

    def add(self, entry: Entry) -> None:
        if entry not in self._entries:
            self._entries[entry] = None
            self._listener(entry)

    def info(self, text: str) -> None:
        self.add(Entry("info", text))

    def warn(self, text: str) -> None:
        self.add(Entry("warning", text))

    def assume(self, text: str) -> None:
        """Record a value that the user did not give."""
        self.add(Entry("assumed", text))

    def left_out(self, text: str) -> None:
        """Record input that was not used, with its count and the reason."""
        self.add(Entry("left out", text))

    def __getstate__(self) -> dict[str, Any]:
        # A listener belongs to its process, so a copy sent to a worker goes without it.
        return {"_listener": _to_python_logging, "_entries": dict(self._entries)}


def some(items: Iterable[object], most: int = 8) -> str:
    """List things for a message, briefly: `BH1, BH2 and 5 more`."""
    names = [str(item) for item in items]
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
