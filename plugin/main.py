"""The plugin as QGIS sees it: what is registered on loading, and taken back on unloading."""

from __future__ import annotations

import sys
from importlib.util import find_spec
from typing import Any

from qgis.core import QgsApplication, QgsMessageLog

from ..ui.translate import tr
from .languages import install_translator

_NEEDED = ("numpy", "scipy", "shapely", "matplotlib")


def load_plugin(iface: Any) -> Plugin | MissingPackages:
    """The plugin, or one that says what to install. `iface` is None in `qgis_process`."""
    missing = [name for name in _NEEDED if find_spec(name) is None]
    return MissingPackages(iface, missing) if missing else Plugin(iface)


class Plugin:
    """Imports wait for the methods, so that this module loads where a package is missing."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Any = None
        self.menu: Any = None
        self._translator = install_translator()

    def initProcessing(self) -> None:
        from .expressions import register
        from .provider import Provider

        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)
            register()

    def initGui(self) -> None:
        from .desktop.menu import Menu

        self.initProcessing()
        self.menu = Menu(self.iface)

    def unload(self) -> None:
        from .expressions import unregister

        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        QgsApplication.removeTranslator(self._translator)
        if self.provider is not None:
            unregister()
            QgsApplication.processingRegistry().removeProvider("undrained")
            self.provider = None


class MissingPackages:
    """Stands in for the plugin, and tells the user how to get what it needs."""

    def __init__(self, iface: Any, missing: list[str]) -> None:
        self.iface = iface
        self.message = tr(
            "Undrained needs Python packages that this QGIS lacks: {names}. On Debian or Ubuntu install {packages}; "
            "on Windows choose the same names in the OSGeo4W installer. Then start QGIS again."
        ).format(names=", ".join(missing), packages=" ".join(f"python3-{name}" for name in missing))

    def initProcessing(self) -> None:
        QgsMessageLog.logMessage(self.message, "Undrained")
        if self.iface is None:
            print(self.message, file=sys.stderr)

    def initGui(self) -> None:
        self.iface.messageBar().pushCritical("Undrained", self.message)

    def unload(self) -> None:
        """Nothing was registered."""
