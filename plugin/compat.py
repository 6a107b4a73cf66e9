"""What differs between versions of QGIS and Qt."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsMapLayerProxyModel
from qgis.PyQt.QtCore import QMetaType, QVariant

LayerFilter = getattr(Qgis, "LayerFilter", None) or QgsMapLayerProxyModel.Filter  # moved in QGIS 3.34
LayerFilters = getattr(Qgis, "LayerFilters", None) or QgsMapLayerProxyModel.Filters

if Qgis.QGIS_VERSION_INT >= 33800:
    _TYPES = {
        float: QMetaType.Type.Double,
        int: QMetaType.Type.LongLong,
        str: QMetaType.Type.QString,
        bool: QMetaType.Type.Bool,
    }
else:
    _TYPES = {float: QVariant.Double, int: QVariant.LongLong, str: QVariant.String, bool: QVariant.Bool}


def make_field(name: str, kind: type) -> QgsField:
    """A field for values of `float`, `int`, `str` or `bool`."""
    return QgsField(name, _TYPES[kind])


def holds_floats(field: QgsField) -> bool:
    return bool(field.type() == _TYPES[float])


def is_null(value: Any) -> bool:
    """On Qt 5, NULL is an empty QVariant and not None."""
    return value is None or (isinstance(value, QVariant) and value.isNull())
