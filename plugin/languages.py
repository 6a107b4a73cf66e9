"""Loading the translation for QGIS's language, if the plugin has one."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

FOLDER = Path(__file__).resolve().parents[1] / "ui" / "i18n"


def install_translator() -> QTranslator:
    """For `pt_BR` it tries `undrained_pt_BR.qm` and then `undrained_pt.qm`. It works for as long as it is kept."""
    translator = QTranslator()
    if translator.load(f"undrained_{QgsApplication.locale()}", str(FOLDER)):
        QgsApplication.installTranslator(translator)
    return translator
