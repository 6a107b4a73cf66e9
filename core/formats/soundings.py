"""Cone readings into borehole rows, the same way for every format."""

from __future__ import annotations

import numpy as np

from ..base.arrays import FloatArray
from .records import Records, first_given
from .survey import Survey


def add_sounding(survey: Survey, records: Records, columns: dict[str, FloatArray], predrilled: float = 0.0) -> None:
    """Take the readings that have a depth and a resistance, and lie below the depth (m) that was drilled out first."""
    missing = np.full(len(records), np.nan)
    depth, qc, qt, u2, ratio = (columns.get(name, missing) for name in ("depth", "qc", "qt", "u2", "area_ratio"))
    records.leave_out(np.isnan(depth), "no usable depth")
    records.leave_out(np.isnan(qc) & np.isnan(qt), "no cone resistance")
    records.leave_out(depth < predrilled - 1e-6, f"in the hole drilled or dug to {predrilled:g} m before the test")
    # A column of zeros stands for a value that was not worked out.
    qt = first_given(qt if np.nan_to_num(qt).any() else missing, qc + u2 * (1 - ratio))
    survey.add(records, records.is_open, {**columns, "qt": qt})
