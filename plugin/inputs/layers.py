"""Reading a vector layer into a checked table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qgis.core import QgsGeometry, QgsPoint, QgsWkbTypes
from qgis.PyQt.QtCore import QVariant

from ...core.base.arrays import FloatArray, IntArray
from ...core.base.errors import InputError
from ...core.base.log import Log, some
from ...core.base.progress import Progress, no_progress, part
from ...core.schema.field import Schema
from ...core.schema.parse import parse_table
from ...core.schema.table import Table
from ...ui.translate import tr
from ..compat import holds_floats
from ..limits import MOST_ROWS
from .sources import LayerSource

Overrides = Sequence[tuple[str, str, str]]
"""The field, the user's column and its unit."""

_ROWS_AT_ONCE = 2_000


@dataclass(frozen=True)
class Features:
    """A layer's content as it is stored. Everything is in the layer's own CRS."""

    rows: IntArray
    attributes: dict[str, NDArray[Any]]
    """Floats with NaN for NULL, or objects with None."""
    x: FloatArray
    y: FloatArray
    """NaN unless the feature is a single point."""
    shapes: NDArray[np.object_] = field(repr=False)
    """A `QgsGeometry`, or None for a single flat point and for no geometry."""

    def take(self, which: NDArray[Any]) -> Features:
        attributes = {name: column[which] for name, column in self.attributes.items()}
        return Features(self.rows[which], attributes, self.x[which], self.y[which], self.shapes[which])

    def geometry(self, index: int) -> QgsGeometry:
        if self.shapes[index] is not None:
            return self.shapes[index]
        return QgsGeometry() if np.isnan(self.x[index]) else QgsGeometry(QgsPoint(self.x[index], self.y[index]))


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
    """Read and check a layer.

    `shape` is `point` (a row for each point), `outline` (lines or polygons) or `any`. Rows without the geometry
    that it asks for are reported and left out.
    """
    features = _read_features(source, part(progress, 0, 0.8))
    total = len(features.rows)
    if not total:
        message = tr("{layer} has no features. If 'Selected features only' is ticked, select some or untick it.")
        raise InputError(message.format(layer=source.name))
    if shape != "any":
        features = _with_geometry(source.name, features, log)
        features = _as_points(source.name, features, log) if shape == "point" else _as_outlines(source.name, features)
    cells = {name: _plain(column) for name, column in features.attributes.items()}
    if schema:
        table = parse_table(
            source.name, cells, schema, log, rows=features.rows, overrides=overrides, progress=part(progress, 0.8, 1)
        )
    else:
        table = Table(source.name, {}, features.rows)
    log.info(tr("{layer}: {total} features read.").format(layer=source.name, total=total))
    progress(1.0)
    return LayerRows(source, table, features)


def _check_size(name: str, count: int) -> None:
    if count > MOST_ROWS:
        message = tr("{layer} has more than the limit of {most:,} rows. Select the part that you need.")
        raise InputError(message.format(layer=name, most=MOST_ROWS))


def _read_features(source: LayerSource, progress: Progress) -> Features:
    _check_size(source.name, source.count)
    floats = [holds_floats(field) for field in source.fields]
    ids: list[int] = []
    places: list[tuple[float, float, QgsGeometry | None]] = []
    pieces: list[list[NDArray[Any]]] = [[np.empty(0)] for _ in floats]
    iterator = source.features()
    while batch := list(islice(iterator, _ROWS_AT_ONCE)):
        ids += [feature.id() for feature in batch]
        _check_size(source.name, len(ids))
        places += [_place(feature.geometry()) for feature in batch]
        for found, is_float, values in zip(pieces, floats, zip(*(feature.attributes() for feature in batch))):
            found.append(_column(values, is_float))
        progress(len(ids) / max(source.count, len(ids)))
    x, y, shapes = zip(*places) if places else ((), (), ())
    return Features(
        np.array(ids, dtype=np.intp) + 1 - source.first_id,
        {name: np.concatenate(found) for name, found in zip(source.fields.names(), pieces)},
        np.array(x, dtype=float),
        np.array(y, dtype=float),
        _objects(shapes),
    )


def _place(geometry: QgsGeometry) -> tuple[float, float, QgsGeometry | None]:
    shape = geometry.constGet()
    if isinstance(shape, QgsPoint):
        return shape.x(), shape.y(), geometry if shape.is3D() or shape.isMeasure() else None
    return np.nan, np.nan, None if geometry.isEmpty() else geometry


def _objects(values: Sequence[Any]) -> NDArray[np.object_]:
    return np.fromiter(values, dtype=object, count=len(values))


def _column(values: Sequence[Any], is_float: bool) -> NDArray[Any]:
    cells = [None if type(value) is QVariant else value for value in values]
    if is_float and set(map(type, cells)) <= {float, int, type(None)}:
        return np.array(cells, dtype=float)
    return _objects(cells)


def _plain(column: NDArray[Any]) -> NDArray[Any]:
    """Cells as the parser takes them: dates and other Qt values become text."""
    plain = {str, float, int, bool, type(None)}
    if column.dtype != object or set(map(type, column)) <= plain:
        return column
    return _objects([cell if type(cell) in plain else _as_text(cell) for cell in column])


def _as_text(cell: Any) -> str:
    return str(cell.toString() if hasattr(cell, "toString") else cell)


def _with_geometry(name: str, features: Features, log: Log) -> Features:
    placed = np.isfinite(features.x + features.y) | np.array([shape is not None for shape in features.shapes])
    if not placed.any():
        message = tr(
            "{layer} has no geometry. Load it with its coordinates (Add Delimited Text Layer), or, for boreholes, "
            "read the file with 'Import ground investigation files'."
        )
        raise InputError(message.format(layer=name))
    if placed.all():
        return features
    message = tr("{layer}: {count} of {total} rows have no geometry (row {rows}).")
    log.left_out(
        message.format(layer=name, count=(~placed).sum(), total=len(placed), rows=some(features.rows[~placed]))
    )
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
    return replace(features, shapes=np.where(parts, None, features.shapes))


def _as_outlines(name: str, features: Features) -> Features:
    for row, shape in zip(features.rows, features.shapes):
        if shape is None or shape.type() == QgsWkbTypes.GeometryType.PointGeometry:
            message = tr("{layer}, row {row}: the geometry is a point. Choose a layer of lines or polygons.")
            raise InputError(message.format(layer=name, row=row))
    return features
