"""Keeping the last few costly results."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from threading import RLock
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class Cache(Generic[Value]):
    """Threads that want one value make it once. A copy sent to another process starts empty."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, RLock()
        self._values: dict[Hashable, Value] = {}

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            value = self._values[key] = self._values.pop(key) if key in self._values else make()
            if len(self._values) > self._size:
                del self._values[next(iter(self._values))]
            return value

    def __reduce__(self) -> tuple[Any, ...]:
        return Cache, (self._size,)
