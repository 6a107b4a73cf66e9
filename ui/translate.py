"""Marks the strings that users see, for translation."""

from __future__ import annotations

try:
    from qgis.PyQt.QtCore import QCoreApplication
except ImportError:  # Figures and reports are also drawn without QGIS.
    QCoreApplication = None


def tr(text: str) -> str:
    """The text in the user's language. Pass a literal, and fill it in afterwards with `format`."""
    return text if QCoreApplication is None else str(QCoreApplication.translate("Undrained", text))
