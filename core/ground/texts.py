"""Columns of text as numbers."""

from __future__ import annotations

import numpy as np

from ..base.arrays import IntArray, TextArray


def codes(texts: TextArray) -> tuple[list[str], IntArray]:
    """The distinct texts, and which of them each row holds."""
    seen: dict[str, int] = {}
    numbers = np.fromiter((seen.setdefault(text, len(seen)) for text in texts), np.intp, len(texts))
    return list(seen), numbers
