"""The Processing provider. It offers every algorithm class in `algorithms/`."""

from __future__ import annotations

import importlib
import pkgutil
import traceback
from pathlib import Path

from qgis.core import QgsMessageLog, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..ui.translate import tr
from . import algorithms
from .algorithm import Algorithm

ICON = str(Path(__file__).parents[1] / "ui" / "icon.svg")


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "undrained"

    def name(self) -> str:
        return "Undrained"

    def longName(self) -> str:
        return tr("Undrained: soil strength, pore pressure and stability")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def defaultRasterFileExtension(self) -> str:
        return "tif"

    def loadAlgorithms(self) -> None:
        for found in pkgutil.iter_modules(algorithms.__path__):
            try:
                module = importlib.import_module(f"{algorithms.__name__}.{found.name}")
            except ImportError:  # One broken package, such as matplotlib, need not take the other algorithms with it.
                QgsMessageLog.logMessage(traceback.format_exc(), "Undrained")
                continue
            for member in vars(module).values():
                if isinstance(member, type) and issubclass(member, Algorithm) and member.__module__ == module.__name__:
                    self.addAlgorithm(member())
