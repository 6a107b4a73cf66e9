"""A raster of levels as a `Surface`, read a window at a time."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from osgeo import gdal
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsRasterDataProvider, QgsRasterLayer, QgsRectangle

from ...core.base.arrays import FloatArray, IntArray
from ...core.base.errors import InputError
from ...ui.translate import tr
from .frame import Frame, in_feet
from .sources import file_of

_WINDOW = 256  # cells
_WINDOWS_KEPT = 128
_LOWEST_LEVEL, _HIGHEST_LEVEL = -9_000.0, 9_000.0  # m: beyond them lie no-data marks that the file does not declare
_METRES_IN = {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937, "cm": 0.01, "mm": 0.001}


@dataclass(frozen=True)
class RasterSource:
    """A handle on a raster layer's first band that any thread may read."""

    name: str
    provider: QgsRasterDataProvider
    crs: QgsCoordinateReferenceSystem
    path: str
    unit: str
    """The unit of the values, if the file states one."""

    @classmethod
    def from_layer(cls, layer: QgsRasterLayer) -> RasterSource:
        """Call this in the layer's own thread."""
        provider = layer.dataProvider()
        if provider.xSize() <= 0 or provider.ySize() <= 0:
            message = tr("{layer} is a picture from a map service, not a grid of levels. Choose an elevation raster.")
            raise InputError(message.format(layer=layer.name()))
        dataset = gdal.Open(layer.source()) if layer.providerType() == "gdal" and file_of(layer)[0] else None
        unit = dataset.GetRasterBand(1).GetUnitType() if dataset is not None and dataset.RasterCount else ""
        return cls(layer.name(), provider.clone(), layer.crs(), file_of(layer)[0], unit.strip().lower())


class RasterSurface:
    """Bilinear between the centres of the cells that have a value; NaN in a void and outside the raster."""

    def __init__(self, source: RasterSource, frame: Frame, near: tuple[float, float]) -> None:
        """`near` is a metric point of the site, where the size of a cell is measured."""
        self._source, self._frame = source, frame
        extent = source.provider.extent()
        self._west, self._north = extent.xMinimum(), extent.yMaximum()
        self._rows, self._columns = source.provider.ySize(), source.provider.xSize()
        self._width, self._height = extent.width() / self._columns, extent.height() / self._rows
        self._crs = frame.crs_of(
            source.name, source.crs, np.array([extent.center().x()]), np.array([extent.center().y()])
        )
        self._metres = _METRES_IN.get(source.unit, 1.0)
        self._lock = threading.Lock()
        self._window = lru_cache(_WINDOWS_KEPT)(self._read_window)
        x, y = frame.from_metric(np.array(near[:1]), np.array(near[1:]), self._crs)
        x, y = frame.to_metric(x + np.array([0, self._width, 0]), y + np.array([0, 0, self._height]), self._crs)
        size = float(np.hypot(x[1:] - x[0], y[1:] - y[0]).min())
        self.cell_size = size if math.isfinite(size) else 1.0
        if self._metres != 1:
            frame.log.info(tr("{layer}: levels converted from {unit}.").format(layer=source.name, unit=source.unit))
        elif not source.unit and in_feet(self._crs):
            message = tr("{layer} has a CRS in feet and states no unit for its levels: they are taken as metres.")
            frame.log.assume(message.format(layer=source.name))
        if source.provider.bandCount() > 1:
            frame.log.warn(tr("{layer} has several bands: the first is taken as the levels.").format(layer=source.name))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The metric west, south, east and north of the raster."""
        across, down = np.meshgrid(np.linspace(0, self._columns, 9), np.linspace(0, self._rows, 9))
        x, y = self._frame.to_metric(self._west + across * self._width, self._north - down * self._height, self._crs)
        return float(np.nanmin(x)), float(np.nanmin(y)), float(np.nanmax(x)), float(np.nanmax(y))

    def __call__(self, x: FloatArray, y: FloatArray) -> FloatArray:
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        east, north = self._frame.from_metric(x.ravel(), y.ravel(), self._crs)
        column, row = (east - self._west) / self._width, (self._north - north) / self._height
        inside = np.flatnonzero((column >= 0) & (column <= self._columns) & (row >= 0) & (row <= self._rows))
        column = np.clip(column[inside] - 0.5, 0, self._columns - 1)
        row = np.clip(row[inside] - 0.5, 0, self._rows - 1)
        windows = (row.astype(np.intp) // _WINDOW) * self._columns + column.astype(np.intp) // _WINDOW
        levels = np.full(x.size, np.nan)
        for members in _groups(windows):
            down, across = divmod(int(windows[members[0]]), self._columns)
            cells = self._window(down * _WINDOW, across * _WINDOW)
            levels[inside[members]] = _bilinear(
                cells, row[members] - down * _WINDOW, column[members] - across * _WINDOW
            )
        return levels.reshape(x.shape)

    def _read_window(self, row: int, column: int) -> FloatArray:
        """A window, with one more row and column so that it can be interpolated to its edge."""
        rows, columns = min(_WINDOW + 1, self._rows - row), min(_WINDOW + 1, self._columns - column)
        west, north = self._west + column * self._width, self._north - row * self._height
        extent = QgsRectangle(west, north - rows * self._height, west + columns * self._width, north)
        with self._lock:
            provider = self._source.provider
            block = provider.block(1, extent, columns, rows)
            if not block.isValid() or not block.convert(Qgis.DataType.Float64):
                message = tr("{layer}: the raster cannot be read. Check that its file is whole.")
                raise InputError(message.format(layer=self._source.name))
            cells = np.frombuffer(bytes(block.data()), dtype=float).reshape(rows, columns).copy()
            if block.hasNoDataValue():
                cells[np.isclose(cells, block.noDataValue(), rtol=1e-7, atol=0)] = np.nan
            elif block.hasNoData():
                cells.flat[[index for index in range(cells.size) if block.isNoData(index)]] = np.nan
        cells *= self._metres
        impossible = (cells < _LOWEST_LEVEL) | (cells > _HIGHEST_LEVEL) | (cells == -9999 * self._metres)
        if impossible.any():
            message = tr("{layer}: cells with impossible levels, such as -9999, are taken as voids.")
            self._frame.log.warn(message.format(layer=self._source.name))
        return np.pad(np.where(impossible, np.nan, cells), (0, 1), mode="edge")


def _groups(keys: IntArray) -> list[IntArray]:
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if keys.size else []


def _bilinear(cells: FloatArray, row: FloatArray, column: FloatArray) -> FloatArray:
    top, left = row.astype(np.intp), column.astype(np.intp)
    down, across = row - top, column - left
    corners = np.stack([cells[top, left], cells[top, left + 1], cells[top + 1, left], cells[top + 1, left + 1]])
    weights = np.stack([(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across])
    void = np.isnan(corners)
    in_void = np.take_along_axis(void, weights.argmax(axis=0)[None], axis=0)[0]
    weights[void], corners[void] = 0.0, 0.0
    return np.asarray((corners * weights).sum(axis=0) / np.where(in_void, np.nan, weights.sum(axis=0)))
