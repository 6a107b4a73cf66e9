"""Giving a layer's rows the kind of geometry that an algorithm needs."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsWkbTypes

from ...core.base.arrays import BoolArray
from ...core.base.errors import InputError
from ...core.base.log import Log, some
from ...core.schema.field import Field, Schema
from ...core.schema.table import Table
from ...ui.translate import tr
from .features import Features
from .sources import LayerSource

POSITION_FIELDS: Schema = (
    Field("x", "Easting", "m", aliases=("easting", "eastings", "east", "x coord", "x coordinate")),
    Field("y", "Northing", "m", aliases=("northing", "northings", "north", "y coord", "y coordinate")),
    Field("longitude", "Longitude", "degrees", aliases=("lon", "long"), low=-180, high=180),
    Field("latitude", "Latitude", "degrees", aliases=("lat",), low=-90, high=90),
)


def has_geometry(features: Features) -> BoolArray:
    placed = np.isfinite(features.x + features.y)
    placed[~placed] = [shape is not None for shape in features.shapes[~placed]]
    return placed


def placed_rows(name: str, features: Features, log: Log) -> BoolArray:
    """Which rows have a geometry. The others are reported."""
    placed = has_geometry(features)
    if not placed.any():
        message = tr(
            "{layer} has no geometry. Choose a layer that has. A table of points needs the columns x and y, or "
            "longitude and latitude; the algorithm importdata reads more layouts."
        )
        raise InputError(message.format(layer=name))
    if not placed.all():
        message = tr("{layer}: {count} of {total} rows have no geometry (row {rows}).")
        rows = some(features.rows[~placed])
        log.left_out(message.format(layer=name, count=(~placed).sum(), total=len(placed), rows=rows))
    return placed


def place_by_columns(source: LayerSource, table: Table, features: Features) -> tuple[LayerSource, Features]:
    """Make points of the rows of a table that was read with `POSITION_FIELDS`."""
    x, y = table.number("x"), table.number("y")
    if not np.isfinite(x + y).any():
        x, y = table.number("longitude"), table.number("latitude")
        source = replace(source, crs=QgsCoordinateReferenceSystem("EPSG:4326"))
    return source, replace(features, x=x, y=y)


def as_points(name: str, features: Features, log: Log) -> Features:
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


def as_outlines(name: str, features: Features) -> Features:
    for row, shape in zip(features.rows, features.shapes):
        if shape is None or shape.type() == QgsWkbTypes.GeometryType.PointGeometry:
            message = tr("{layer}, row {row}: the geometry is a point. Choose a layer of lines or polygons.")
            raise InputError(message.format(layer=name, row=row))
    return features
