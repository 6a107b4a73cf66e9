"""Columns of text as numbers."""

from __future__ import annotations

import numpy as np

from ..base.arrays import IntArray, TextArray


def codes(texts: TextArray) -> tuple[list[str], IntArray]:
    """The distinct texts, and which of them each row holds."""
    cells = texts.tolist()
    seen = {text: number for number, text in enumerate(dict.fromkeys(cells))}
    return list(seen), np.fromiter(map(seen.__getitem__, cells), np.intp, len(cells))
