"""Stresses and pore pressures from boreholes and works, through the whole site model, against closed forms."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from shapely.geometry import LineString, box
from undrained.core.base.log import Log
from undrained.core.ground.model import build_ground
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
from undrained.core.schema.parse import parse_table
from undrained.core.schema.works_fields import WORKS_FIELDS
from undrained.core.site.model import Site
from undrained.core.works.feature import WorksDefaults
from undrained.core.works.model import build_works

from .table import Row, Table

_CLAY = {"soil": "clay", "top": 0, "base": 60, "ground": 0, "water_depth": 0, "gamma": 20, "su": 40, "skempton_b": 1}


def _site(shape: Any, works: dict[str, float], method: str = "henkel", **clay: float) -> Site:
    log = Log(lambda entry: None)
    holes = parse_table("Holes", {name: [value] * 4 for name, value in {**_CLAY, **clay}.items()}, BOREHOLE_FIELDS, log)
    holes = holes.with_columns(x=np.array([-60.0, 60, -60, 60]), y=np.array([-60.0, -60, 60, 60]))
    ground = build_ground(holes, log=log)
    table = parse_table("Works", {name: [value] for name, value in works.items()}, WORKS_FIELDS, log)
    return Site(ground, build_works(table, [shape], WorksDefaults(), ground.ground_level, log=log), method)


def long_fill() -> Table:
    line, bank = LineString([(0, -1000), (0, 1000)]), {"height": 4.0, "width": 10, "slope": 2, "gamma": 20}
    references = {
        (0, 2): "79.48 79.48 56.74 68.11 78.28 76.07",
        (0, 5): "74.61 74.61 31.45 53.03 72.34 68.14",
        (9, 5): "39.64 53.67 12.33 33.00 51.50 47.47",
        (13, 2): "6.22 23.53 2.32 12.92 22.41 20.35",
    }
    offsets, depths = np.transpose(list(references))
    elastic, henkel, skempton = (
        _site(line, bank, method, skempton_a=a).at(offsets, 0, -depths)
        for method, a in (("henkel", 1 / 3), ("henkel", 0.85), ("skempton", 0.85))
    )
    computed = {
        "Δσz": elastic.dsigma_z,
        "Δσ1": elastic.dsigma_1,
        "Δσ3": elastic.dsigma_3,
        "Δu, Henkel, A 1/3": elastic.du,
        "Δu, Henkel, A 0.85": henkel.du,
        "Δu, Skempton, A 0.85": skempton.du,
    }
    rows = [
        Row(f"Offset {offset}, depth {depth}: {name}", "Plane strain", reference, values[point], within_kpa=0.2)
        for point, ((offset, depth), listed) in enumerate(references.items())
        for (name, values), reference in zip(computed.items(), listed.split())
    ]
    text = "A fill 2 km long and 4 m high, with a 10 m crest and 2:1 slopes, of 20 kN/m³. B is 1."
    return Table("Stresses under a long fill", text, rows)


def excavation() -> Table:
    readings = [
        ("P3", -14.51, 4.88, "-20.5", "-21.1"),
        ("P4", -18.81, 4.88, "-17.7", "-22.0"),
        ("P3", -14.51, 2.29, "-51.7", "-61.8"),
        ("P4", -18.81, 2.29, "-44.6", "-54.1"),
    ]
    rows, measured = [], []
    for name, level, floor, half_space, reading in readings:
        site = _site(
            box(-21.65, -35.8, 21.65, 35.8), {"level": floor, "slope": 0}, "skempton", ground=6.86, skempton_a=0.5
        )
        rows.append(Row(f"{name}, floor at +{floor}", "Half-space", half_space, site.at(0, 0, level).du, 0.01))
        measured.append(f"{reading.replace('-', '−')} ({rows[-1].value / float(reading) - 1:+.0%})".replace("-", "−"))
    text = f"""
Δu at two piezometers (levels −14.51 and −18.81) under the middle of a pit of 43.3 × 71.6 m, dug from +6.86, by
Skempton's form with A 0.5. The record gives no unit weight, so 20 kN/m³ is assumed. The piezometers read, row by row
and with the model's difference from them: {", ".join(measured)}.
"""
    return Table("Pore pressure under an excavation", text, rows)


def consolidation() -> Table:
    """Clay with no base within reach drains as a half-space, whose excess is the load times erf(z / 2√(cv t))."""
    site = _site(box(-3000, -3000, 3000, 3000), {"height": 2, "slope": 2, "gamma": 20}, skempton_a=1 / 3, cv=4)
    rows = []
    for depth, day in ((1, 30), (1, 365), (3, 365), (3, 3650)):
        exact = 40 * math.erf(depth / (2 * math.sqrt(4 * day / 365.25)))
        rows.append(Row(f"Depth {depth}, day {day}", "Terzaghi", f"{exact:.2f}", site.at(0, 0, -depth, day).du, 0.01))
    text = "Δu in deep clay (cv 4 m²/year) under a very wide fill of 40 kPa, placed on day 0: 40 erf(z / 2√(cv t))."
    return Table("Consolidation", text, rows)
