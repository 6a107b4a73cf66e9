"""Undrained's mechanics on arrays, without QGIS.

    site = build_site(boreholes, works)
    site.at(x, y, level).su
    map_site(site, Grid.covering(bounds, 5.0), depths=[2, 4], fields=["su", "du"])
    screen(site, Settings(spacing=25)).min_fos

The public names are those in the `__all__` of this package, of `soil` and of `stability.solver`.
"""

from .base.errors import Cancelled, InputError
from .base.grid import Grid
from .base.log import Log
from .formats.importing import import_files
from .site.building import build_site
from .site.maps import map_site
from .site.model import Site
from .stability.screening import screen
from .stability.settings import Settings

__all__ = [
    "Cancelled",
    "Grid",
    "InputError",
    "Log",
    "Settings",
    "Site",
    "build_site",
    "import_files",
    "map_site",
    "screen",
]
