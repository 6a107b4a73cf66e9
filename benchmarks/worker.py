"""The process in which `harness` times one job. The request comes on standard input, the answer goes to a file."""

from __future__ import annotations

import importlib
import json
import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def _cpu_seconds() -> float:
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _peak_mb() -> float:
    """This process's own `ru_maxrss` will not do: it starts at the peak of the process that launched it."""
    status = Path("/proc/self/status").read_text().splitlines()
    own = next(int(line.split()[1]) for line in status if line.startswith("VmHWM:"))
    return max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) * 1024 / 1e6


def _time_once(work: Callable[[], Any]) -> dict[str, Any]:
    cpu_before, before = _cpu_seconds(), time.perf_counter()
    value = work()
    return {"seconds": time.perf_counter() - before, "cpu_seconds": _cpu_seconds() - cpu_before, "value": value}


def main() -> None:
    request = json.load(sys.stdin)
    file = Path(request["file"])
    sys.path.insert(0, str(file.parent))
    job = getattr(importlib.import_module(file.stem), request["job"])
    work = job(*request["arguments"], **request["keywords"])
    best = min((_time_once(work) for _ in range(request["repeat"])), key=lambda timing: timing["seconds"])
    best["peak_mb"] = _peak_mb()
    Path(sys.argv[1]).write_text(json.dumps(best, default=lambda value: value.tolist()))
    os._exit(0)  # QGIS can crash while Python tears it down


if __name__ == "__main__":
    main()
