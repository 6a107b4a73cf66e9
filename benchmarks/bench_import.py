"""How the time and the memory of an import grow with the rows, for each format. The files are synthetic.

Memory is the peak over that of a process that imports a tiny file, so that Python's own size does not flatter it.
The small file is read ten times in a row, so that both timings are as long and meet the same drift of the machine.
"""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import Figure, product

SMALL, LARGE = 20_000, 200_000
FORMATS = ("AGS4", "AGS3", "GEF", "BRO-XML", "SGF", "CSV", "XLSX")
ROWS_IN_A_BOREHOLE = 8


def write(kind: str, rows: int, path: str) -> Callable[[], int]:
    """Cone readings, or boreholes where the format usually holds those."""
    from undrained.tests import synthetic_files as files

    if kind in ("AGS3", "CSV"):
        content = files.BOREHOLE_WRITERS[kind](files.borehole_rows(1, rows // ROWS_IN_A_BOREHOLE))
    else:
        content = files.CONE_WRITERS[kind](files.sounding(1, rows))
    return lambda: Path(path).write_bytes(content)


def read(path: str, times: int) -> Callable[[], int]:
    from undrained.core.base.log import Log
    from undrained.core.formats.importing import import_files

    return lambda: min(len(import_files([path], log=Log(lambda entry: None)).boreholes) for _ in range(times))


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "site.dat"))
        for kind in FORMATS:
            timings = []
            for rows in (ROWS_IN_A_BOREHOLE, SMALL, LARGE):
                product(write, kind, rows, path)
                timings.append(product(read, path, LARGE // SMALL if rows == SMALL else 1, repeat=3))
                if timings[-1].value < rows:
                    raise RuntimeError(f"{kind}: {timings[-1].value} of {rows} rows were imported")
            tiny, small, large = timings
            detail = f"{LARGE // SMALL} times {SMALL:,} rows: {small}; {LARGE:,} rows: {large}"
            growth = large.cpu_seconds / small.cpu_seconds * LARGE / SMALL
            yield Figure(f"{kind}: time for ten times the rows", growth, at_most=12, detail=detail)
            memory = (large.peak_mb - tiny.peak_mb) / (small.peak_mb - tiny.peak_mb)
            yield Figure(f"{kind}: memory for ten times the rows", memory, at_most=12)
