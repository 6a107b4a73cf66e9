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


def _usages() -> list[resource.struct_rusage]:
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]


def _cpu_seconds() -> float:
    return sum(usage.ru_utime + usage.ru_stime for usage in _usages())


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
    best["peak_mb"] = max(usage.ru_maxrss for usage in _usages()) * 1024 / 1e6
    Path(sys.argv[1]).write_text(json.dumps(best, default=lambda value: value.tolist()))
    os._exit(0)  # QGIS can crash while Python tears it down


if __name__ == "__main__":
    main()
