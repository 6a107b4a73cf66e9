"""Undrained: maps of undrained shear strength and pore pressure, and stability screening, for QGIS."""

from __future__ import annotations

from typing import Any

__all__ = ["classFactory"]


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. The import waits until here so that `undrained.core` works without QGIS."""
    from .plugin.main import load_plugin

    return load_plugin(iface)
