"""The style of a mesh layer whose dataset groups play in time."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsMeshDatasetIndex, QgsMeshLayer, QgsMeshRendererScalarSettings

from .styles import Scale, Style, colour_shader


def mesh_style(scales: Mapping[str, tuple[Scale, tuple[float, float]]], shown: str) -> Style:
    """Give each named group its scale and the ends of it, which stay fixed from day to day, and show one group."""

    def apply(layer: QgsMeshLayer) -> None:
        settings = layer.rendererSettings()
        for index in layer.datasetGroupsIndexes():
            name = layer.datasetGroupMetadata(QgsMeshDatasetIndex(index)).name()
            if name in scales:
                scale, ends = scales[name]
                scalar = QgsMeshRendererScalarSettings()
                scalar.setClassificationMinimumMaximum(*ends)
                scalar.setColorRampShader(colour_shader(scale, *ends))
                scalar.setDataResamplingMethod(QgsMeshRendererScalarSettings.DataResamplingMethod(0))
                settings.setScalarSettings(index, scalar)
            if name == shown:
                settings.setActiveScalarDatasetGroup(index)
        layer.setRendererSettings(settings)

    return apply
