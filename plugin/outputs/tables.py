"""Adding a table to a GeoPackage that holds others."""

from __future__ import annotations

import contextlib
import uuid
from pathlib import Path

from osgeo import gdal

from ...ui.translate import tr
from .gdal_errors import gdal_errors
from .vectors import count_rows


def copy_table(staged: Path, target: Path, table: str) -> None:
    """Put a staged table into a database file beside its other tables.

    It arrives under a passing name and replaces an earlier table only when it is whole: on a full disk SQLite ends
    a transaction by itself, so a transaction alone would not keep the earlier table.
    """
    passing = f"undrained_{uuid.uuid4().hex}"
    try:
        with gdal_errors(target.name):
            gdal.VectorTranslate(str(target), str(staged), options=["-update", "-gt", "unlimited", "-nln", passing])
        with gdal_errors(target.name):
            _rename(target, passing, table, count_rows(staged))
    except OSError:
        with contextlib.suppress(OSError), gdal_errors(target.name):
            _drop(_open_for_update(target), passing)
        raise


def _rename(path: Path, old: str, new: str, rows: int) -> None:
    database = _open_for_update(path)
    layer = database.GetLayerByName(old)
    if layer is None or layer.GetFeatureCount() != rows or database.StartTransaction() != 0:
        raise OSError(tr("{file} could not be written in full").format(file=path.name))
    try:
        with gdal_errors(path.name):
            _drop(database, new)
        with gdal_errors(path.name):
            database.ExecuteSQL('ALTER TABLE "{}" RENAME TO "{}"'.format(old, new.replace('"', '""')))
    except OSError:
        database.RollbackTransaction()
        raise
    database.CommitTransaction()


def _open_for_update(path: Path) -> gdal.Dataset:
    database = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
    if database is None:
        raise OSError(tr("{file} cannot be opened for writing").format(file=path.name))
    return database


def _drop(database: gdal.Dataset, table: str) -> None:
    names = [database.GetLayer(index).GetName().lower() for index in range(database.GetLayerCount())]
    if table.lower() in names:
        database.DeleteLayer(names.index(table.lower()))
