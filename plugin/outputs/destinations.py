"""Where the outputs of a run go. None appears, and no earlier file is touched, until all are complete."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorFileWriter,
)

from ...core.base.errors import InputError
from ...core.base.log import Log
from ...core.base.progress import Progress, no_progress
from ...ui.styles import Style
from ...ui.translate import tr
from ..compat import is_null
from .staging import Staging, companions
from .style_files import save_style
from .tables import copy_table
from .vectors import VectorData, write_file

_DATABASES = ("postgres:", "postgis:", "mssql:", "oracle:", "spatialite:", "hana:")


class _Styler(QgsProcessingLayerPostProcessorInterface):
    alive: deque[_Styler] = deque(maxlen=1_000)
    """QGIS calls a post-processor only while Python holds on to it."""

    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style
        self.alive.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: Any) -> None:
        self._style(layer)
        layer.triggerRepaint()


@dataclass(frozen=True)
class _Target:
    path: Path
    table: str = ""
    """Set where the output is one table of a file whose other tables stay."""


class Outputs:
    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext, log: Log
    ) -> None:
        self._algorithm, self._parameters, self._context, self._log = algorithm, parameters, context, log
        self._staging = Staging()
        self._inputs: list[_Target] = []
        self._results: dict[str, str] = {}
        self._staged: dict[str, Path] = {}
        self._styles: dict[str, Style] = {}
        self._tables: list[tuple[Path, _Target]] = []
        self._databases: dict[str, VectorData] = {}
        self._committed = False
        names = [output.name() for output in algorithm.destinationParameterDefinitions()]
        self._targets = {name: target for name in names if (target := self._target(name)) is not None}
        self._check_distinct()

    def wanted(self, name: str) -> bool:
        """Whether the user asked for an output."""
        return bool(self._text(name))

    def protect(self, path: str | Path, table: str = "") -> None:
        """Refuse to write over an input file, or over one table of it."""
        if path:
            self._inputs.append(_Target(Path(path).resolve(), table))
            for target in self._targets.values():
                self._check_not_input(target.path, target.table)

    def file(self, name: str) -> Path:
        """The path at which to write a wanted file or raster."""
        target = self._targets[name].path
        self._results[name] = str(target) if self._is_file_output(name) else self._register_layer(name, target)
        self._staged[name] = self._staging.file(target)
        return self._staged[name]

    def folder(self, name: str) -> Path:
        """The folder in which to write the files of a wanted folder."""
        self._results[name] = str(self._targets[name].path)
        return self._staging.folder(self._targets[name].path)

    def vector(self, name: str, data: VectorData, style: Style | None = None, progress: Progress = no_progress) -> None:
        """Write a layer or table, if it is wanted."""
        if not self.wanted(name):
            return
        if name in self._targets:
            self._vector_file(name, data, progress)
        elif self._text(name).startswith(_DATABASES) or self._appends(name):
            self._databases[name] = data
        else:
            self._fill_sink(name, data, progress)
        if style is not None:
            self.style(name, style)

    def style(self, name: str, style: Style) -> None:
        """Style a written layer for when it is loaded: now by Processing, or later from the `.qml` beside it."""
        self._styles[name] = style
        staged = self._staged.get(name)
        if staged is not None and not self._targets[name].table and self._style_name_is_free(name):
            save_style(staged, self._algorithm.parameterDefinition(name).type(), style)

    def mesh(self, name: str, style: Style) -> None:
        """Style a written file output as a mesh, and load it into the project, which Processing would not."""
        self.style(name, style)
        if (project := self._context.project()) is not None:
            label = self._algorithm.parameterDefinition(name).description()
            details = QgsProcessingContext.LayerDetails(label, project, name, QgsProcessingUtils.LayerHint.Mesh)
            self._context.addLayerToLoadOnCompletion(self._results[name], details)

    def commit(self) -> dict[str, str]:
        """Put everything in place, and return each output's destination."""
        self._staging.commit(self._check_not_input, self._write_databases)
        self._committed = True
        for name, style in self._styles.items():
            if self._context.willLoadLayerOnCompletion(self._results[name]):
                self._context.layerToLoadOnCompletionDetails(self._results[name]).setPostProcessor(_Styler(style))
            elif (layer := self._context.temporaryLayerStore().mapLayer(self._results[name])) is not None:
                style(layer)
        return self._results

    def discard(self) -> None:
        """Remove whatever has not been committed."""
        self._staging.discard()
        if self._committed or not self._results:
            return
        ours = set(self._results.values())
        loads = self._context.layersToLoadOnCompletion()
        self._context.setLayersToLoadOnCompletion({key: details for key, details in loads.items() if key not in ours})
        for destination in ours:
            self._context.temporaryLayerStore().removeMapLayer(destination)

    def _definition(self, name: str) -> QgsProcessingOutputLayerDefinition | None:
        value = self._parameters.get(name)
        return value if isinstance(value, QgsProcessingOutputLayerDefinition) else None

    def _appends(self, name: str) -> bool:
        definition = self._definition(name)
        return definition is not None and definition.useRemapping()

    def _is_file_output(self, name: str) -> bool:
        return self._algorithm.parameterDefinition(name).type() in ("fileDestination", "folderDestination")

    def _text(self, name: str) -> str:
        definition = self._definition(name)
        value = self._parameters.get(name) if definition is None else definition.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self._context.expressionContext())[0]
        return "" if is_null(value) else str(value)

    def _target(self, name: str) -> _Target | None:
        """The file that an output goes to. None for memory, a database server, and an output that is not wanted."""
        text, parameter = self._text(name), self._algorithm.parameterDefinition(name)
        temporary = text == QgsProcessing.TEMPORARY_OUTPUT
        if not text:
            return None
        if parameter.type() == "sink":
            if temporary or text.startswith(("memory:", *_DATABASES)) or self._appends(name):
                return None
            if text.startswith("ogr:"):
                uri = QgsDataSourceUri(text[len("ogr:") :])
                return _Target(Path(uri.database()).absolute(), uri.table())
            text, _, table = text.partition("|layername=")
            path = Path(text).absolute()
            if not QgsVectorFileWriter.driverForExtension(path.suffix):
                path = path.with_name(f"{path.name}.gpkg")
            return _Target(path, table)
        path = Path(parameter.generateTemporaryDestination() if temporary else text).absolute()
        if parameter.type() == "rasterDestination" and path.suffix.lower() not in (".tif", ".tiff"):
            if path.suffix:
                raise InputError(
                    tr("{name}: rasters are written as GeoTIFF. End the name with .tif.").format(name=name)
                )
            path = path.with_suffix(".tif")
        if parameter.type() == "fileDestination" and not path.suffix and not path.is_dir():
            path = path.with_suffix(f".{parameter.defaultFileExtension()}")
        return _Target(path)

    def _check_distinct(self) -> None:
        seen: dict[str, _Target] = {}
        for name, target in self._targets.items():
            if target.path.is_dir() and self._algorithm.parameterDefinition(name).type() != "folderDestination":
                raise InputError(
                    tr("{name}: {path} is a folder. Give a file's name.").format(name=name, path=target.path)
                )
            for other, earlier in seen.items():
                if _clash(target, earlier):
                    message = tr("{first} and {second} would both be written to {path}. Give each its own name.")
                    raise InputError(message.format(first=other, second=name, path=target.path))
            seen[name] = target

    def _check_not_input(self, path: Path, table: str = "") -> None:
        for source in self._inputs:
            if _clash(_Target(path, table), source) or path.resolve() in companions(source.path):
                message = tr("{path} holds an input of this run, and inputs are never changed. Choose another output.")
                raise InputError(message.format(path=path))

    def _style_name_is_free(self, name: str) -> bool:
        """`holes.qml` serves both `holes.tif` and `holes.shp`, so it stays with an input or an earlier output."""
        others = [
            *self._inputs,
            *(self._targets[other] for other in self._styles if other != name and other in self._targets),
        ]
        stem = self._targets[name].path.resolve().with_suffix("")
        return all(other.path.resolve().with_suffix("") != stem for other in others)

    def _register_layer(self, name: str, destination: Path | str) -> str:
        """Have Processing load the output afterwards, if the user asked for that."""
        definition, parameter = self._definition(name), self._algorithm.parameterDefinition(name)
        if definition is not None and definition.destinationProject is not None:
            hints = QgsProcessingUtils.LayerHint
            details = QgsProcessingContext.LayerDetails(
                definition.destinationName or parameter.description(),
                definition.destinationProject,
                name,
                hints.Vector if parameter.type() == "sink" else hints.Raster,
            )
            self._context.addLayerToLoadOnCompletion(str(destination), details)
        return str(destination)

    def _vector_file(self, name: str, data: VectorData, progress: Progress) -> None:
        target = self._targets[name]
        shared = target.table and (
            target.path.exists() or any(self._targets[n].path == target.path for n in self._staged)
        )
        if shared:
            staged = self._staging.scratch(target.path.parent) / target.path.name
            self._tables.append((staged, target))
        else:
            staged = self._staged[name] = self._staging.file(target.path)
        write_file(data, staged, target.table or target.path.stem, self._context.transformContext(), progress)
        destination = f"{target.path}|layername={target.table}" if target.table else target.path
        self._results[name] = self._register_layer(name, destination)

    def _fill_sink(self, name: str, data: VectorData, progress: Progress) -> None:
        new_keys = QgsFeatureSink.SinkFlags(QgsFeatureSink.SinkFlag.RegeneratePrimaryKey)
        sink, self._results[name] = self._algorithm.parameterAsSink(
            self._parameters, name, self._context, data.fields(), data.shapes.kind, data.shapes.crs, new_keys
        )
        if sink is None or not all(sink.addFeatures(batch) for batch in data.batches(progress)):
            raise OSError(tr("{file} could not be written in full").format(file=name))
        layer = self._context.temporaryLayerStore().mapLayer(self._results[name])
        if layer is not None and not data.shapes.crs.isValid():  # Older QGIS would mark it as being in degrees.
            layer.setCrs(data.shapes.crs)

    def _write_databases(self) -> None:
        for staged, target in self._tables:
            copy_table(staged, target.path, target.table)
        for name, data in self._databases.items():
            self._fill_sink(name, data, no_progress)


def _clash(first: _Target, second: _Target) -> bool:
    both_exist = first.path.exists() and second.path.exists()
    same_file = first.path.samefile(second.path) if both_exist else first.path.resolve() == second.path.resolve()
    return same_file and (not first.table or not second.table or first.table.lower() == second.table.lower())
