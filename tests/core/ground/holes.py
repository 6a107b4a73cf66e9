"""Small synthetic sites as lists of rows."""

import numpy as np
from undrained.core import Log, build_site

SQUARE = [(0, 0), (100, 0), (0, 100), (100, 100)]


def hole(x, y, *rows, **shared):
    """Rows at one place. A tuple is (top, base, soil), with more fields in an optional fourth item."""
    place = {"hole": f"BH{x:g}/{y:g}", "x": x, "y": y, "ground": 0, **shared}
    strata = (
        {"top": row[0], "base": row[1], "soil": row[2], **(row[3] if row[3:] else {})}
        if isinstance(row, tuple)
        else row
        for row in rows
    )
    return [{**place, **row} for row in strata]


def ground(*holes, **options):
    return build_site([row for rows in holes for row in rows], log=Log(lambda entry: None), **options).ground


def state(model, x, y, *depths):
    columns = model.columns(x, y)
    return columns.at(columns.ground[:, None] - np.array(depths, dtype=float))


def soils(model, x, y, *depths):
    return [model.soil_names[soil] for soil in state(model, x, y, *depths).soil[0]]


def said(model, kind):
    return "\n".join(model.log.texts(kind))
