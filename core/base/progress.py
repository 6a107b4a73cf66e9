"""Progress, cancelling, and running independent pieces of work on an executor."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, TimeoutError
from typing import TypeVar

Progress = Callable[[float], None]
"""Called often with the share done, from 0 to 1. It stops the work by raising `Cancelled`."""

Item = TypeVar("Item")
Result = TypeVar("Result")

_SECONDS_BETWEEN_CALLS = 0.1


def no_progress(share: float) -> None:
    """The callback for callers who do not watch."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that takes the whole from `start` to `end`."""
    return lambda share: progress(start + (end - start) * share)


def run_each(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    executor: Executor | None = None,
    progress: Progress = no_progress,
    ahead: int = 16,
) -> Iterator[Result]:
    """Yield `function(item)` in order, with at most `ahead` results waiting in memory.

    `progress` is called from the caller's thread alone. Keep each item well under a second of work: one that has
    started cannot be cancelled.
    """
    if executor is None:
        for done, item in enumerate(items):
            progress(done / len(items))
            yield function(item)
        return
    waiting: deque[Future[Result]] = deque()
    try:
        for done in range(len(items)):
            waiting.extend(executor.submit(function, item) for item in items[done + len(waiting) : done + ahead])
            _wait_for(waiting[0], progress, done / len(items))
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def _wait_for(future: Future[Result], progress: Progress, share: float) -> None:
    while True:
        progress(share)
        try:
            future.exception(timeout=_SECONDS_BETWEEN_CALLS)
        except TimeoutError:
            continue
        return
