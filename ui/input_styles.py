"""How input layers look on the map, and their forms."""

from __future__ import annotations

import math

from qgis.core import (
    Qgis,
    QgsAttributeEditorContainer,
    QgsAttributeEditorField,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsSimpleLineSymbolLayer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..core.schema.field import Field, Schema
from .translate import tr

_INK = "#22272e"
_CARRIED_OVER = ("hole", "ground", "water_depth")
_FIRST_TAB = (*_CARRIED_OVER, "top", "base", "soil", "gamma", "depth", "su", "su_vane")
"""The fields of most borehole rows, which can then be typed without a change of tab."""


def style_holes(layer: QgsVectorLayer) -> None:
    """White dots, which show on any map. The strata carry the name, and not a cone's many readings."""
    dot = {"color": "white", "outline_color": _INK, "outline_width": "0.25", "size": "1.8"}
    layer.renderer().setSymbol(QgsMarkerSymbol.createSimple(dot))
    _label(layer, 'CASE WHEN "top" IS NOT NULL THEN "hole" END', 7)


def style_works(layer: QgsVectorLayer) -> None:
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        symbol = QgsFillSymbol.createSimple({"color": "217,199,163,90", "outline_color": _INK, "outline_width": "0.4"})
    else:
        symbol = QgsLineSymbol.createSimple({"color": "white", "width": "1.1", "capstyle": "round"})
        symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(_INK), 0.5))
    layer.renderer().setSymbol(symbol)


def set_form(layer: QgsVectorLayer, schema: Schema) -> None:
    """A tab for each group of fields, labels with units, lists for choices, and the limits as constraints."""
    config, holes = layer.editFormConfig(), layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    config.setLayout(QgsEditFormConfig.EditorLayout.TabLayout)
    config.clearTabs()
    tabs: dict[str, QgsAttributeEditorContainer] = {}
    first = [field for name in _FIRST_TAB for field in schema if field.name == name] if holes else []
    for field in (*first, *(field for field in schema if field not in first)):
        group = tr("Main") if field in first else tr(field.group)
        index = layer.fields().lookupField(field.name)
        label, unit = tr(field.label), {"degrees": "°"}.get(field.unit, field.unit)
        layer.setFieldAlias(index, f"{label} ({unit})" if unit else label)
        layer.setEditorWidgetSetup(index, _editor(field))
        if rule := _constraint(field):
            layer.setConstraintExpression(index, f'"{field.name}" IS NULL OR ({rule})', rule.replace('"', ""))
        if group not in tabs:
            tabs[group] = _tab(group, config)
            config.addTab(tabs[group])
        tabs[group].addChildElement(QgsAttributeEditorField(field.name, index, tabs[group]))
        config.setReuseLastValue(index, field.name in _CARRIED_OVER)
    layer.setEditFormConfig(config)


def _tab(title: str, config: QgsEditFormConfig) -> QgsAttributeEditorContainer:
    tab = QgsAttributeEditorContainer(title, config.invisibleRootContainer())
    if hasattr(Qgis, "AttributeEditorContainerType"):  # from QGIS 3.32
        tab.setType(Qgis.AttributeEditorContainerType.Tab)
    else:
        tab.setIsGroupBox(False)
    return tab


def _editor(field: Field) -> QgsEditorWidgetSetup:
    """Numbers are typed as text, since a spin box would round them and turn an empty value into a number."""
    if field.choices:
        empty = {"": "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"}  # QGIS's own mark for NULL in a list
        return QgsEditorWidgetSetup("ValueMap", {"map": [empty, *({choice: choice} for choice in field.choices)]})
    return QgsEditorWidgetSetup("CheckBox" if field.kind == "flag" else "TextEdit", {})


def _constraint(field: Field) -> str:
    name, rules = f'"{field.name}"', []
    if math.isfinite(field.low):
        rules.append(f"{name} {'>' if field.low_open else '>='} {field.low:g}")
    if math.isfinite(field.high):
        rules.append(f"{name} {'<' if field.high_open else '<='} {field.high:g}")
    if field.not_below:
        rules.append(f'("{field.not_below}" IS NULL OR {name} >= "{field.not_below}")')
    return " AND ".join(rules)


def _label(layer: QgsVectorLayer, expression: str, size: float) -> None:
    halo, text, settings = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    halo.setSize(0.5)
    text.setSize(size)
    text.setBuffer(halo)
    settings.fieldName, settings.isExpression = expression, True
    # With one place to go, the labels of a hole's rows collide, and only one is drawn.
    settings.placement, settings.yOffset = QgsPalLayerSettings.Placement.OverPoint, -2.6
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
