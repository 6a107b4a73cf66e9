"""The CRS in which a run is computed, where a unit is a true metre, and the way into it from any layer."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely.wkb
from qgis.core import (
    QgsAbstractGeometry,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsUnitTypes,
    QgsWkbTypes,
)
from qgis.core import QgsCoordinateReferenceSystem as Crs
from shapely.geometry.base import BaseGeometry

from ...core.base.arrays import FloatArray
from ...core.base.errors import InputError, refuse
from ...core.base.log import Log
from ...ui.translate import tr
from .layers import LayerRows

_LARGEST_SCALE_ERROR = 0.005
_LARGEST_COORDINATE = 1e9
_MOST_DEGREES = 10.0  # across a site or a feature: more suggests a local grid in a file that claims to be in degrees
_CURVE_TOLERANCE = 0.01  # m
_LINE_STRING = struct.Struct("<BII")


@dataclass(frozen=True)
class Frame:
    crs: Crs
    """The CRS of the computation. It is invalid if no input has one."""
    home: Crs
    """The CRS that an input without one is taken to be in."""
    context: QgsCoordinateTransformContext
    log: Log

    @classmethod
    def choose(
        cls, points: LayerRows, others: Sequence[Crs], context: QgsCoordinateTransformContext, log: Log
    ) -> Frame:
        """Keep the points' CRS if it is true to scale there; else take another input's, else the UTM zone."""
        name, x, y = points.source.name, points.features.x, points.features.y
        home = _believable(name, points.source.crs, x, y, log)
        if not home.isValid():
            fitting = (crs for crs in others if crs.isValid() and crs.isGeographic() == _look_like_degrees(x, y))
            home = next(fitting, Crs())
        if not home.isValid():
            if _look_like_degrees(x, y):
                message = tr("{layer} has no CRS, and its coordinates look like degrees. Set the layer's CRS.")
                raise InputError(message.format(layer=name))
            log.assume(tr("{layer} has no CRS: its coordinates are taken as metres.").format(layer=name))
            return cls(home, home, context, log)
        if home.isGeographic() and (span := float(max(np.ptp(x), np.ptp(y)))) > _MOST_DEGREES:
            log.warn(_too_wide(name, span))
        middle = np.argsort(x)[len(x) // 2 :][:1]
        crs = _true_to_scale(name, home, others, x[middle], y[middle], context)
        if crs != home:
            message = tr("{layer} is in {home}, which is not in true metres here. Computing in {crs}.")
            log.info(message.format(layer=name, home=home.userFriendlyIdentifier(), crs=crs.userFriendlyIdentifier()))
        if in_feet(home):
            log.warn(
                tr(
                    "The CRS is in feet, but depths, levels and sizes are read as metres unless the column's name "
                    "says otherwise, as in depth_ft."
                )
            )
        return cls(crs, home, context, log)

    def crs_of(self, name: str, crs: Crs, x: FloatArray, y: FloatArray) -> Crs:
        """The CRS that an input's coordinates are really in."""
        crs = _believable(name, crs, x, y, self.log)
        if crs.isValid() or not self.home.isValid():
            return crs
        message = tr("{layer} has no CRS: it is taken to be in {crs}.")
        self.log.assume(message.format(layer=name, crs=self.home.userFriendlyIdentifier()))
        return self.home

    def to_metric(self, x: FloatArray, y: FloatArray, crs: Crs) -> tuple[FloatArray, FloatArray]:
        return transform_points(x, y, crs, self.crs, self.context)

    def from_metric(self, x: FloatArray, y: FloatArray, crs: Crs) -> tuple[FloatArray, FloatArray]:
        return transform_points(x, y, self.crs, crs, self.context)

    def points(self, rows: LayerRows) -> tuple[FloatArray, FloatArray]:
        """The metric x and y of a layer that was read with `shape="point"`."""
        x, y = rows.features.x, rows.features.y
        x, y = self.to_metric(x, y, self.crs_of(rows.source.name, rows.source.crs, x, y))
        refuse([self._unplaced(rows, index) for index in np.flatnonzero(~(np.hypot(x, y) < _LARGEST_COORDINATE))])
        return x, y

    def shapes(self, rows: LayerRows) -> list[BaseGeometry]:
        """The flat, valid, metric shapes of a layer that was read with `shape="outline"`. Curves become segments."""
        centres = [shape.boundingBox().center() for shape in rows.features.shapes]
        x, y = np.array([(centre.x(), centre.y()) for centre in centres]).T
        crs = self.crs_of(rows.source.name, rows.source.crs, x, y)
        shapes = []
        for index, stored in enumerate(rows.features.shapes):
            try:
                shapes.append(self.shape(stored, crs, rows.table.place(index)))
            except QgsCsException:
                raise InputError(self._unplaced(rows, index)) from None
        return shapes

    def shape(self, stored: QgsGeometry, crs: Crs, place: str) -> BaseGeometry:
        """One geometry as a flat, valid, metric shape. `place` starts any message."""
        flat = stored.constGet().clone()
        flat.dropZValue()
        flat.dropMValue()
        geometry, box = QgsGeometry(flat), stored.boundingBox()
        if self.crs.isValid() and crs.isGeographic() and (span := max(box.width(), box.height())) > _MOST_DEGREES:
            raise InputError(_too_wide(place, span))
        if crs.isValid() and self.crs.isValid() and crs != self.crs:
            if QgsWkbTypes.isCurvedType(geometry.wkbType()):  # An arc is an arc only in its own CRS.
                geometry.convertToStraightSegment()
            geometry.transform(QgsCoordinateTransform(crs, self.crs, self.context))
        geometry.convertToStraightSegment(
            _CURVE_TOLERANCE, QgsAbstractGeometry.SegmentationToleranceType.MaximumDifference
        )
        if geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry and not geometry.isGeosValid():
            geometry = self._mended(geometry, place)
        if not 0 < geometry.length() < math.inf:
            raise InputError(
                tr("{place}: the shape has no length or area. Draw it again or remove it.").format(place=place)
            )
        return shapely.wkb.loads(bytes(geometry.asWkb()))

    def _mended(self, polygon: QgsGeometry, place: str) -> QgsGeometry:
        """Parts are mended one by one, since mending them together would turn an overlap into a hole."""
        pieces = [piece for part in polygon.asGeometryCollection() for piece in part.makeValid().asGeometryCollection()]
        areas = [piece for piece in pieces if piece.type() == QgsWkbTypes.GeometryType.PolygonGeometry]
        if not areas:
            return QgsGeometry()
        self.log.warn(tr("{place}: the outline crosses itself. The area that it encloses is used.").format(place=place))
        return QgsGeometry.unaryUnion(areas)

    def _unplaced(self, rows: LayerRows, index: int) -> str:
        message = tr("{place}: the position is not valid in the layer's CRS. Correct the coordinates or the CRS.")
        return message.format(place=rows.table.place(index))


def in_feet(crs: Crs) -> bool:
    return crs.isValid() and 0.3 < _metres_in_unit(crs) < 0.31


def transform_points(
    x: FloatArray, y: FloatArray, source: Crs, target: Crs, context: QgsCoordinateTransformContext
) -> tuple[FloatArray, FloatArray]:
    """Transform arrays of any shape, in any thread. A point that cannot be transformed becomes NaN."""
    if source == target or not (source.isValid() and target.isValid()):
        return x, y
    points = np.stack([np.ravel(x), np.ravel(y)], axis=1).astype("<f8")
    known = np.isfinite(points).all(axis=1)
    points[known] = _transform(points[known], QgsCoordinateTransform(source, target, context))
    points[~np.isfinite(points).all(axis=1)] = np.nan
    return points[:, 0].reshape(np.shape(x)), points[:, 1].reshape(np.shape(y))


def _transform(points: FloatArray, transform: QgsCoordinateTransform) -> FloatArray:
    """The points travel as one line, which keeps the loop inside QGIS."""
    if not len(points):
        return points
    line = QgsGeometry()
    line.fromWkb(_LINE_STRING.pack(1, 2, len(points)) + points.tobytes())
    try:
        line.transform(transform)
    except QgsCsException:
        if len(points) == 1:
            return np.full((1, 2), np.nan)
        return np.concatenate([_transform(half, transform) for half in np.array_split(points, 2)])
    return np.frombuffer(bytes(line.asWkb()), dtype="<f8", offset=_LINE_STRING.size).reshape(-1, 2)


def _metres_in_unit(crs: Crs) -> float:
    return float(QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters))


def _believable(name: str, crs: Crs, x: FloatArray, y: FloatArray, log: Log) -> Crs:
    """GeoJSON and scratch layers claim to be in degrees when nobody gave them a CRS."""
    if crs.isValid() and crs.isGeographic() and np.mean((np.abs(x) > 360) | (np.abs(y) > 90)) >= 0.5:
        message = tr("{layer} is marked as {crs}, but its coordinates cannot be degrees. That CRS is ignored.")
        log.warn(message.format(layer=name, crs=crs.authid()))
        return Crs()
    return crs


def _too_wide(place: str, span: float) -> str:
    message = tr("{place} spans {span:.0f} degrees. If its coordinates are metres, give the layer a projected CRS.")
    return message.format(place=place, span=span)


def _look_like_degrees(x: FloatArray, y: FloatArray) -> bool:
    return bool(np.abs(x).max() <= 180 and np.abs(y).max() <= 90 and 0 < max(np.ptp(x), np.ptp(y)) < 0.5)


def _true_to_scale(
    name: str, home: Crs, others: Sequence[Crs], x: FloatArray, y: FloatArray, context: QgsCoordinateTransformContext
) -> Crs:
    if not home.isGeographic() and _keeps_scale(home, x, y, Crs(home.geographicCrsAuthId()), context):
        return home  # On its own datum, so that QGIS does not ask for a shift grid that nothing needs.
    degrees = Crs("EPSG:4326")
    longitude, latitude = transform_points(x, y, home, degrees, context)
    if not QgsCoordinateTransform(home, degrees, context).isValid() or np.isnan(longitude[0]):
        if _metres_in_unit(home) == 1:  # A site grid that is not tied to the Earth.
            return home
        message = tr("{layer}: the positions cannot be turned into metres from {crs}. Check the layer's CRS.")
        raise InputError(message.format(layer=name, crs=home.userFriendlyIdentifier()))
    for crs in (home, *others):
        if crs.isValid() and not crs.isGeographic():
            east, north = transform_points(x, y, home, crs, context)
            if _keeps_scale(crs, east, north, degrees, context):
                return crs
    zone = int((longitude[0] + 180) // 6) % 60 + 1
    return Crs(f"EPSG:{(32600 if latitude[0] >= 0 else 32700) + zone}")


def _keeps_scale(crs: Crs, x: FloatArray, y: FloatArray, degrees: Crs, context: QgsCoordinateTransformContext) -> bool:
    if not degrees.isValid():
        return False
    earth = QgsDistanceArea()
    earth.setEllipsoid("WGS84")
    steps = np.array([[0.0, 100.0, 0.0, 60.0], [0.0, 0.0, 100.0, 80.0]])
    start, *ends = map(QgsPointXY, *transform_points(x + steps[0], y + steps[1], crs, degrees, context))
    return all(abs(earth.measureLine(start, end) / 100 - 1) < _LARGEST_SCALE_ERROR for end in ends)
