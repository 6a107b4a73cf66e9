"""The whole `porepressure` algorithm beside groundhog, and the cost of a section's stresses on long corridors.

groundhog gives four stresses under one corner of one rectangle in a call. That counts as a point here, though any
other point takes it four calls. The product reads layers, builds the ground, and writes Δu from the full tensor.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from harness import Figure, peak_memory, peer, product, start_qgis

EAST, NORTH = 400_000.0, 300_000.0
LENGTH, WIDTH, PRESSURE = 70.0, 40.0, 80.0
CELLS, CELL_SIZE, DEPTHS = 400, 0.5, np.arange(1.0, 21)
PEER_POINTS = 20_000
SECTIONS = 200
CLAY = {"soil": "clay", "top": 0, "base": 30, "ground": 0, "water_depth": 0, "gamma": 17, "su": 40, "skempton_a": 1 / 3}


def write_layer(name: str, kind: str, features: list[tuple[Any, dict[str, Any]]]) -> str:
    crs = {"type": "name", "properties": {"name": "EPSG:27700"}}
    rows = [
        {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": np.add(at, (EAST, NORTH)).tolist()},
            "properties": row,
        }
        for at, row in features
    ]
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": rows}))
    return str(Path(name).resolve())


def porepressure(**changes: Any) -> Callable[[], float]:
    from osgeo import gdal
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback
    from undrained.plugin.algorithms.porepressure import PorePressure

    start_qgis()
    holes = [((x, y), {**CLAY, **changes, "hole": f"{x} {y}"}) for x in (-80, 0, 80) for y in (-80, 0, 80)]
    ring = np.array([[(0, 0), (LENGTH, 0), (LENGTH, WIDTH), (0, WIDTH), (0, 0)]])
    low, high = (-CELLS / 2 - 0.5) * CELL_SIZE, (CELLS / 2 - 0.5) * CELL_SIZE
    parameters = {
        "BOREHOLES": write_layer("holes.geojson", "Point", holes),
        "WORKS": write_layer("works.geojson", "Polygon", [(ring, {"height": PRESSURE / 20, "gamma": 20, "slope": 0})]),
        "DEPTHS": DEPTHS.tolist(),
        "CELL_SIZE": CELL_SIZE,
        "EXTENT": f"{EAST + low},{EAST + high},{NORTH + low},{NORTH + high}",
        "OUTPUT": "du.tif",
    }

    def work() -> float:
        PorePressure().create().run(parameters, QgsProcessingContext(), QgsProcessingFeedback(), {}, False)
        raster = gdal.Open("du.tif")
        return float(raster.GetRasterBand(10).ReadAsArray(CELLS // 2, CELLS // 2 - 1, 1, 1)[0, 0])

    return work


def groundhog_points() -> Callable[[], float]:
    from groundhog.shallowfoundations.stressdistribution import stresses_rectangle

    def work() -> float:
        for depth in np.linspace(1, DEPTHS[9], PEER_POINTS).tolist():
            found = stresses_rectangle(imposedstress=PRESSURE, length=LENGTH, width=WIDTH, z=depth)
        return sum(float(found[f"delta sigma {axis} [kPa]"]) for axis in "xyz") / 3

    return work


def sections(kilometres: float) -> Callable[[], float]:
    """Δu at 100 columns by 50 levels in each section across a winding embankment, with the loads already laid out."""
    from shapely.geometry import LineString
    from undrained.core.base.log import Log
    from undrained.core.ground.model import build_ground
    from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
    from undrained.core.schema.parse import parse_table
    from undrained.core.schema.works_fields import WORKS_FIELDS
    from undrained.core.site.model import Site
    from undrained.core.works.feature import WorksDefaults
    from undrained.core.works.model import build_works

    log, x = Log(lambda entry: None), np.arange(0, 1000 * kilometres, 10)
    y = 300 * np.sin(x / 700)
    hole_x, hole_y = x[::20], y[::20]
    holes = parse_table("Holes", {name: [value] * len(hole_x) for name, value in CLAY.items()}, BOREHOLE_FIELDS, log)
    ground = build_ground(holes.with_columns(x=hole_x, y=hole_y), log=log)
    bank = parse_table("Works", {"height": [4], "width": [10], "slope": [2]}, WORKS_FIELDS, log)
    line = LineString(np.column_stack([x, y]))
    site = Site(ground, build_works(bank, [line], WorksDefaults(), ground.ground_level, log=log))
    site.prepare()

    def work() -> float:
        for index in np.linspace(20, len(x) - 20, SECTIONS).astype(int):
            du = site.verticals(x[index], y[index] + np.linspace(-40, 40, 100)).at(-np.linspace(0.2, 20, 50)).du
        return float(du.max())

    return work


def run() -> Iterator[Figure]:
    ours, theirs = product(porepressure, repeat=3), peer(groundhog_points, repeat=3)
    rate, peer_rate = CELLS**2 * len(DEPTHS) / ours.seconds, PEER_POINTS / theirs.seconds
    detail = f"product {rate:,.0f} a second, {ours}; peer {peer_rate:,.0f} a second, {theirs}"
    yield Figure(
        "porepressure's points a second, 3.2 million, over groundhog's", rate / peer_rate, at_least=200, detail=detail
    )
    yield Figure("their difference in Δu 10 m under a corner", 100 * abs(ours.value / theirs.value - 1), "%", at_most=1)
    yield peak_memory("its peak memory", ours, at_most_mb=1000)
    assumed = product(porepressure, skempton_a=None, repeat=3)
    ratio = rate / peer_rate * ours.seconds / assumed.seconds
    yield Figure("the same ratio where A has to come from su and the OCR", ratio, detail=f"product {assumed}")
    short, long = (product(sections, kilometres, repeat=2) for kilometres in (10, 100))
    yield Figure("Δu in a section of 5,000 points, 10 km of embankment", 1000 * short.cpu_seconds / SECTIONS, "ms")
    yield Figure("the same on 100 km, over that", long.cpu_seconds / short.cpu_seconds, at_most=1.5)
    yield peak_memory("peak memory with the loads of 100 km", long, at_most_mb=2000)
