"""A hint to the memory allocator."""

from __future__ import annotations

import numpy as np

_BYTES = 30_000_000  # just under the most that glibc will learn


def keep_freed_memory() -> None:
    """Have glibc reuse the memory of one tile's arrays for the next, which saves a quarter of a map's time.

    It hands large blocks back to the system, and faults them in anew, until it has seen a larger block freed
    (mallopt(3), M_MMAP_THRESHOLD). The block here is never touched, so elsewhere this costs and does nothing.
    """
    np.empty(_BYTES, dtype=np.uint8)
