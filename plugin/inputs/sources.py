"""A handle on a vector layer that any thread may read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFields,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...core.base.errors import InputError
from ...ui.translate import tr


@dataclass(frozen=True)
class LayerSource:
    name: str
    fields: QgsFields
    crs: QgsCoordinateReferenceSystem
    count: int
    """The number of features; negative if the provider does not know it."""
    features: Callable[[], QgsFeatureIterator]
    provider: str = ""
    uri: str = ""
    path: str = ""
    """The file behind the layer, if there is one."""
    table: str = ""
    """The layer's name inside that file, where the file can hold several."""
    first_id: int = 1
    """The id of the first feature, which the attribute table shows as row 1."""

    @classmethod
    def from_layer(cls, layer: QgsVectorLayer) -> LayerSource:
        """Call this in the layer's own thread. Later edits to the layer are not seen."""
        snapshot = QgsVectorLayerFeatureSource(layer)
        source = cls(layer.name(), layer.fields(), layer.crs(), layer.featureCount(), lambda: snapshot.getFeatures())
        return source._stored_as(layer)

    @classmethod
    def from_parameter(
        cls, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], name: str, context: QgsProcessingContext
    ) -> LayerSource:
        """Honours "selected features only". Invalid shapes come through, to be mended when they are read."""
        found = algorithm.parameterAsSource(parameters, name, context)
        value = parameters[name]
        if found is None:
            raise InputError(tr("{name}: {value} cannot be opened as a vector layer.").format(name=name, value=value))

        def features() -> QgsFeatureIterator:
            return found.getFeatures(
                QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            )

        source = cls(found.sourceName() or name, found.fields(), found.sourceCrs(), found.featureCount(), features)
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            layer = QgsProcessingUtils.mapLayerFromString(
                value.source.valueAsString(context.expressionContext())[0], context
            )
        else:
            layer = algorithm.parameterAsVectorLayer(parameters, name, context)
        return source if layer is None else source._stored_as(layer)

    def _stored_as(self, layer: QgsVectorLayer) -> LayerSource:
        path, table = file_of(layer)
        from_zero = layer.storageType() in ("ESRI Shapefile", "GeoJSON", "FlatGeobuf")
        return replace(
            self,
            provider=layer.providerType(),
            uri=layer.source(),
            path=path,
            table=table,
            first_id=0 if from_zero else 1,
        )


def file_of(layer: QgsMapLayer) -> tuple[str, str]:
    """The path of a layer's file and the layer's name inside it. Either may be empty."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return str(parts.get("path") or ""), str(parts.get("layerName") or "")
