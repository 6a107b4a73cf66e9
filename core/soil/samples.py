"""What the laboratory tables share: required fields, rows grouped by sample, and remarks on rows and samples."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..base.arrays import BoolArray, FloatArray, IntArray, TextArray
from ..base.errors import InputError, refuse
from ..base.log import Log, some
from ..schema.table import Table


def require(table: Table, *needs: tuple[str, ...]) -> None:
    """Refuse a table unless, for each need, one of its fields has a value."""
    refuse(
        [
            f"{table.name}: no row gives {' or '.join(names)}. Add the column, or name yours in COLUMNS."
            for names in needs
            if not any(table.has(name) for name in names)
        ]
    )


def group_samples(table: Table, usable: BoolArray, log: Log) -> dict[str, IntArray]:
    """The indices of each sample's usable rows. A table without sample names is grouped by soil, or is one sample."""
    names = table.text("sample")
    if not table.has("sample"):
        names = table.text("soil") if table.has("soil") else np.full(len(table), table.name, dtype=object)
        whose = "the rows of each soil" if table.has("soil") else "all rows"
        log.assume(f"{table.name}: there is no field sample, so {whose} are one sample.")
    report_left_out(table, usable & (names == ""), "belong to no sample", log)
    groups: dict[str, list[int]] = {}
    for index in np.flatnonzero(usable & (names != "")):
        groups.setdefault(names[index], []).append(index)
    if not groups:
        raise InputError(f"{table.name}: no row is complete. Each needs a sample and its measured values.")
    for field in ("hole", "soil"):
        column = table.text(field)
        if mixed := [name for name, rows in groups.items() if len(set(column[rows]) - {""}) > 1]:
            log.warn(f"{table.name}: rows of more than one {field} are fitted together as sample {some(mixed)}.")
    return {name: np.array(rows, dtype=np.intp) for name, rows in groups.items()}


def report_left_out(table: Table, which: BoolArray, reason: str, log: Log) -> None:
    if which.any():
        log.left_out(f"{table.name}: {which.sum()} of {len(table)} rows {reason} (row {some(table.rows[which])}).")


def report_assumed(table: Table, which: BoolArray, assumption: str, log: Log) -> None:
    if which.any():
        log.assume(f"{table.name}, row {some(table.rows[which])}: {assumption}")


def soil_of(sample: str, rows: Table) -> str:
    """The soil that a sample's results stand for in a soils table: its own name, unless its rows give one."""
    return str(next(filter(None, rows.text("soil")), sample))


def mean_given(values: FloatArray) -> float:
    given = values[~np.isnan(values)]
    return float(given.mean()) if given.size else math.nan


class Remarks:
    """Warnings on rows or samples. Each goes to the log once, with all the places that it is true of."""

    def __init__(self, place: str, names: Sequence[object]) -> None:
        self._place, self._names = place, np.array(list(names), dtype=object)
        self._found: dict[str, list[int]] = {}

    @classmethod
    def on_rows(cls, table: Table) -> Remarks:
        return cls(f"{table.name}, row", table.rows.tolist())

    def add(self, which: BoolArray | int, text: str) -> None:
        indices = [which] if isinstance(which, int) else np.flatnonzero(which).tolist()
        if indices:
            self._found.setdefault(text, []).extend(indices)

    def report(self, log: Log) -> TextArray:
        """Log the remarks, and return them as a column."""
        column = np.full(len(self._names), "", dtype=object)
        for text, indices in self._found.items():
            log.warn(f"{self._place} {some(self._names[indices])}: {text}")
            column[indices] = [f"{earlier} {text}".lstrip() for earlier in column[indices]]
        return column
