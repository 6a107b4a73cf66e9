"""A table of reference values beside computed ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike


class Row(NamedTuple):
    """`reference` is text, so that it keeps its digits. With neither kind of tolerance, the last digit must agree."""

    case: str
    source: str
    reference: str
    computed: ArrayLike
    tolerance: float | None = None  # as a share of the reference
    within_kpa: float | None = None

    @property
    def value(self) -> float:
        return float(self.computed)  # type: ignore[arg-type]

    @property
    def decimals(self) -> int:
        return len(self.reference.partition(".")[2])

    @property
    def difference(self) -> float:
        return self.value / float(self.reference) - 1

    @property
    def agrees(self) -> bool:
        if self.tolerance is None:
            return abs(self.value - float(self.reference)) <= (self.within_kpa or 0.501 * 10**-self.decimals)
        return abs(self.difference) <= self.tolerance

    def markdown(self) -> str:
        allowed = f"{self.within_kpa:g} kPa" if self.within_kpa else "rounding"
        allowed = allowed if self.tolerance is None else f"{100 * self.tolerance:g}%"
        computed = (
            f"{self.value:.{max(self.decimals, 3 if abs(self.value) < 10 else 2 if abs(self.value) < 100 else 0)}f}"
        )
        difference = f"{round(100 * self.difference, 2) + 0.0:+.2f}%" + ("" if self.agrees else " **missed**")
        numbers = " | ".join([self.reference, computed, difference]).replace("-", "−")
        return f"| {self.case} | {self.source} | {numbers} | {allowed} |"


class Table(NamedTuple):
    title: str
    text: str
    rows: Sequence[Row]

    def markdown(self) -> str:
        head = ["| Case | Source | Reference | Computed | Difference | Allowed |", "|---|---|--:|--:|--:|--:|"]
        table = "\n".join([*head, *(row.markdown() for row in self.rows)])
        return f"## {self.title}\n\n{self.text.strip()}\n\n{table}"
