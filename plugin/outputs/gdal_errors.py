"""GDAL's failures as exceptions, without changing how GDAL behaves for other plugins."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal


@contextmanager
def gdal_errors(name: str) -> Iterator[None]:
    """Raise `OSError` if GDAL fails in this thread. A full disk often shows only in this way, on closing a file."""
    failures: list[str] = []

    def note(level: int, number: int, text: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(text)

    gdal.PushErrorHandler(note)
    try:
        yield
    except RuntimeError as error:  # Where someone has switched GDAL's own exceptions on.
        raise OSError(f"{name}: {error}") from error
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise OSError(f"{name}: {failures[0]}")
