"""Run every `bench_*.py`, or those named, and print each figure beside its target.

Each file has a `run()` that yields `harness.Figure`s. The exit code is 1 if a target is missed or a benchmark fails.
"""

from __future__ import annotations

import argparse
import importlib
import os
import platform
import sys
import traceback

from harness import HERE, Figure


def _line(figure: Figure) -> str:
    value = f"{figure.value:,.0f}" if abs(figure.value) >= 100 else f"{figure.value:.3g}"
    verdict = f"target {figure.target}: {'met' if figure.met else 'MISSED'}" if figure.target else ""
    line = f"  {figure.name:<64} {value:>9} {figure.unit:<4} {verdict}".rstrip()
    return f"{line}\n      {figure.detail}" if figure.detail else line


def _run(name: str) -> list[str]:
    """Print one file's figures, and return what went wrong."""
    print(f"\n{name}", flush=True)
    faults = []
    try:
        for figure in importlib.import_module(f"bench_{name}").run():
            print(_line(figure), flush=True)
            if not figure.met:
                faults.append(f"Missed: {figure.name}")
    except Exception:  # one broken benchmark must not hide the figures of the others
        traceback.print_exc()
        faults.append(f"Failed: {name}")
    return faults


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in HERE.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := sorted(set(names) - set(known)):
        parser.error(f"no benchmark is named {', '.join(unknown)}; there are {', '.join(known)}")
    threads = os.environ.get("OPENBLAS_NUM_THREADS", "unlimited")
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, "
        f"Python {platform.python_version()}, BLAS threads {threads}"
    )
    faults = [fault for name in names for fault in _run(name)]
    print("", *(faults or ["Every target is met."]), sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
