"""Time the product and its peers, each in a fresh process of its own environment.

A job is a top-level function of a `bench_*.py` file. It does its imports and set-up, which are not timed, and
returns the callable to time. Its arguments, and what that callable returns, must be JSON (numpy values will do).
"""

from __future__ import annotations

import functools
import inspect
import json
import os
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent

Job = Callable[..., Callable[[], Any]]


@dataclass(frozen=True)
class Timing:
    seconds: float
    """Wall time of the quickest call."""
    cpu_seconds: float
    """Processor time of that call, over all threads and child processes."""
    peak_mb: float
    """The most memory that the process, or a child of it, ever held; imports and set-up included."""
    value: Any
    """What the timed callable returned, so that a benchmark can check that both sides did the same job."""

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s ({self.cpu_seconds:.3g} s CPU), {self.peak_mb:,.0f} MB"


@dataclass(frozen=True)
class Figure:
    """One line of the results: a measured value, with the bound that it must keep if it has one."""

    name: str
    value: float
    unit: str = "x"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def target(self) -> str:
        bounds = {">=": self.at_least, "<=": self.at_most}
        return ", ".join(f"{sign} {bound:,g}" for sign, bound in bounds.items() if bound is not None)

    @property
    def met(self) -> bool:
        high_enough = self.at_least is None or self.value >= self.at_least
        return high_enough and (self.at_most is None or self.value <= self.at_most)


def product(job: Job, *arguments: Any, repeat: int = 1, **keywords: Any) -> Timing:
    """Time a job where `undrained` and QGIS can be imported."""
    return _measure(".venv", job, arguments, keywords, repeat)


def peer(job: Job, *arguments: Any, repeat: int = 1, **keywords: Any) -> Timing:
    """Time a job where the peers can be imported."""
    return _measure(".venv-peers", job, arguments, keywords, repeat)


@functools.cache
def start_qgis(gui: bool = False) -> Any:
    """For a job's set-up. The cache keeps the application alive for as long as the process runs."""
    from qgis.core import QgsApplication

    application = QgsApplication([], gui)
    application.initQgis()
    return application


def speed_up(name: str, ours: Timing, theirs: Timing, at_least: float | None = None) -> Figure:
    """How many times faster the product did the same job."""
    return Figure(name, theirs.seconds / ours.seconds, at_least=at_least, detail=f"product {ours}; peer {theirs}")


def peak_memory(name: str, timing: Timing, at_most_mb: float | None = None) -> Figure:
    return Figure(name, timing.peak_mb, "MB", at_most=at_most_mb)


def _measure(environment: str, job: Job, arguments: tuple[Any, ...], keywords: dict[str, Any], repeat: int) -> Timing:
    request = {
        "file": inspect.getfile(job),
        "job": job.__name__,
        "arguments": arguments,
        "keywords": keywords,
        "repeat": repeat,
    }
    with tempfile.TemporaryDirectory(prefix="undrained-bench-") as folder:
        answer = Path(folder, "answer.json")
        finished = subprocess.run(
            [HERE.parent / environment / "bin" / "python", HERE / "worker.py", answer],
            input=json.dumps(request, default=lambda value: value.tolist()),
            cwd=folder,
            env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "MPLBACKEND": "Agg", "QGIS_CUSTOM_CONFIG_PATH": folder},
            capture_output=True,
            text=True,
        )
        if not answer.exists():
            raise RuntimeError(f"{job.__name__} ended with code {finished.returncode}:\n{finished.stderr[-4000:]}")
        return Timing(**json.loads(answer.read_text()))
