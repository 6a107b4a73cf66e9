"""Reading a vector layer into a checked table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qgis.core import QgsWkbTypes

from ...core.base.errors import InputError
from ...core.base.log import Log, some
from ...core.base.progress import Progress, no_progress, part
from ...core.schema import heading
from ...core.schema.field import Schema
from ...core.schema.names import match_header, match_overrides
from ...core.schema.parse import parse_table
from ...core.schema.table import Table
from ...ui.translate import tr
from ..compat import is_null
from .features import Features, objects, read_features
from .sources import LayerSource

Overrides = Sequence[tuple[str, str, str]]
"""The field, the user's column and its unit."""

Cells = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class LayerRows:
    """A layer's rows, checked (`table`) and as stored (`features`), in the same order."""

    source: LayerSource
    table: Table
    features: Features


def read_layer(
    source: LayerSource,
    schema: Schema,
    log: Log,
    progress: Progress = no_progress,
    *,
    overrides: Overrides = (),
    shape: str = "any",
) -> LayerRows:
    """Read and check a layer. A title, a header or a units row among its first features is used, and is no row.

    `shape` is `point` (a row for each point), `outline` (lines or polygons) or `any`. Rows without the geometry
    that it asks for are reported and left out.
    """
    head_rows, head = _heading(source, schema, overrides)
    features = read_features(source, part(progress, 0, 0.8))
    if head_rows:
        features = features.take(~np.isin(features.rows, head_rows))
    if not len(features):
        message = tr("{layer} has no features. If 'Selected features only' is ticked, select some or untick it.")
        raise InputError(message.format(layer=source.name))
    log.info(tr("{layer}: {total} rows read.").format(layer=source.name, total=len(features)))
    if hidden := [row for row in source.hidden_rows if row not in head_rows]:
        message = tr("{layer}: QGIS cannot read the coordinates in {count} more rows of the file (row {rows}).")
        log.left_out(message.format(layer=source.name, count=len(hidden), rows=some(hidden)))
    if shape != "any":
        features = _with_geometry(source.name, features, log)
        features = _as_points(source.name, features, log) if shape == "point" else _as_outlines(source.name, features)
    if not schema:
        return LayerRows(source, Table(source.name, {}, features.rows), features)
    cells = {name: _plain(column) for name, column in features.attributes.items()}
    if head_rows:
        cells = {name: np.concatenate([head[name], column]) for name, column in cells.items()}
    rows = np.concatenate([np.array(head_rows, dtype=np.intp), features.rows])
    table = parse_table(
        source.name, cells, schema, log, rows=rows, overrides=overrides, progress=part(progress, 0.8, 1)
    )
    return LayerRows(source, table.take(np.arange(len(head_rows), len(rows))) if head_rows else table, features)


def _heading(source: LayerSource, schema: Schema, overrides: Overrides) -> tuple[list[int], Cells]:
    """The numbers and the cells of the first rows, down to the last that is a header or a units row."""
    rows = [dict(zip(feature.fields().names(), feature.attributes())) for feature in source.head]
    cells = {
        name: _plain(objects([None if is_null(row.get(name)) else row[name] for row in rows]))
        for name in source.fields.names()
    }
    if not (rows and schema and cells):
        return [], cells
    lifted, count = heading.lift_header(cells, schema)
    chosen, taken, _ = match_overrides(overrides, list(lifted), schema)
    found = (match_header(header, schema) for header in lifted if header not in taken)
    units_row = heading.find_units_row(lifted, [*chosen, *filter(None, found)])
    count = count if units_row is None else units_row + 1
    numbers = [feature.id() + 1 - source.first_id for feature in source.head[:count]]
    return numbers, {name: column[:count] for name, column in cells.items()}


def _plain(column: NDArray[Any]) -> NDArray[Any]:
    """Cells as the parser takes them: dates and other Qt values become text."""
    plain = {str, float, int, bool, type(None)}
    if column.dtype != object or set(map(type, column)) <= plain:
        return column
    return objects([cell if type(cell) in plain else _as_text(cell) for cell in column])


def _as_text(cell: Any) -> str:
    return str(cell.toString() if hasattr(cell, "toString") else cell)


def _with_geometry(name: str, features: Features, log: Log) -> Features:
    placed = np.isfinite(features.x + features.y)
    placed[~placed] = [shape is not None for shape in features.shapes[~placed]]
    if not placed.any():
        message = tr(
            "{layer} has no geometry. Load it with its coordinates (Add Delimited Text Layer), or, for boreholes, "
            "read the file with the algorithm importdata."
        )
        raise InputError(message.format(layer=name))
    if placed.all():
        return features
    message = tr("{layer}: {count} of {total} rows have no geometry (row {rows}).")
    rows = some(features.rows[~placed])
    log.left_out(message.format(layer=name, count=(~placed).sum(), total=len(placed), rows=rows))
    return features.take(placed)


def _as_points(name: str, features: Features, log: Log) -> Features:
    """Give every row one point. A row with several points counts at each."""
    others = np.flatnonzero(np.isnan(features.x))
    if not others.size:
        return features
    counts = np.ones(len(features.rows), dtype=np.intp)
    points: list[tuple[float, float]] = []
    for index in others:
        if features.shapes[index].type() != QgsWkbTypes.GeometryType.PointGeometry:
            message = tr("{layer}, row {row}: the geometry is not a point. Choose a point layer.")
            raise InputError(message.format(layer=name, row=features.rows[index]))
        found = dict.fromkeys((vertex.x(), vertex.y()) for vertex in features.shapes[index].vertices())
        counts[index] = len(found)
        points += found
    if (counts > 1).any():
        message = tr("{layer}: a row with several points counts at each of them (row {rows}).")
        log.warn(message.format(layer=name, rows=some(features.rows[counts > 1])))
    features = features.take(np.repeat(np.arange(len(counts)), counts))
    parts = np.isnan(features.x)
    features.x[parts], features.y[parts] = np.transpose(points)
    features.shapes[parts] = None
    return features


def _as_outlines(name: str, features: Features) -> Features:
    for row, shape in zip(features.rows, features.shapes):
        if shape is None or shape.type() == QgsWkbTypes.GeometryType.PointGeometry:
            message = tr("{layer}, row {row}: the geometry is a point. Choose a layer of lines or polygons.")
            raise InputError(message.format(layer=name, row=row))
    return features
