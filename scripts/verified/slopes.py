"""The limit-equilibrium solver against published cases, closed forms and xslope."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from undrained.core.stability.solver import Circle, Crack, Layer, Limits, Method, Section, Surcharge, analyse, search

from .table import Row, Table

CASES = json.loads(Path(__file__).with_name("slope_cases.json").read_text(encoding="utf-8"))
METHODS: tuple[Method, ...] = ("bishop", "spencer")

_FILL = {
    "ground": [(-35, 0), (-13, 0), (-5, 4), (5, 4), (13, 0), (35, 0)],
    "layers": [{"gamma": 20, "c": 2, "phi": 32}, {"gamma": 16, "top": 0, "su": 20}],
    "base": -10,
}
_CUT = {"ground": [(-30, 8), (0, 8), (16, 0), (45, 0)], "layers": [{"gamma": 19, "c": 12, "phi": 24}], "base": -8}
_POND = {"free_water": 3, "piezometric_line": [(-30, 6), (10, 3), (45, 3)]}
_TRAFFIC = {"surcharges": [(-5, 5, 20)]}
# A name, a section, a circle to give or to start from, and xslope's factors by Bishop's method and by Spencer's.
XSLOPE_CASES: list[tuple[str, dict[str, Any], tuple[float, float, float], tuple[str, str]]] = [
    ("Fill", _FILL, (9, 8, 17), ("1.370", "1.366")),
    ("Fill, 20 kPa on the crest", {**_FILL, **_TRAFFIC}, (9, 8, 17), ("1.112", "1.107")),
    ("Fill, kh = 0.1", {**_FILL, "kh": 0.1}, (9, 8, 17), ("0.915", "0.914")),
    ("Cut, 40 kPa behind the edge", {**_CUT, "surcharges": [(-8, -1, 40)]}, (12, 16, 17), ("1.634", "1.630")),
    ("Cut, kh = 0.2", {**_CUT, "kh": 0.2}, (12, 16, 17), ("1.223", "1.226")),
    ("Cut, dry crack", {**_CUT, "crack": {"depth": 2}}, (12, 16, 17), ("1.846", "1.842")),
    ("Cut, crack full of water", {**_CUT, "crack": {"depth": 2, "water_depth": 2}}, (12, 16, 17), ("1.776", "1.772")),
    ("Cut, part flooded, kh = 0.1", {**_CUT, **_POND, "kh": 0.1}, (12, 16, 17), ("1.311", "1.316")),
]


def as_section(given: dict[str, Any]) -> Section:
    crack = Crack(**given["crack"]) if "crack" in given else None
    parts: dict[str, Any] = {**given, "layers": [Layer(**layer) for layer in given["layers"]], "crack": crack}
    return Section(**parts)


def seam_section() -> Section:
    """ACADS 3(a) as it was set, with the upper soil again below the seam."""
    section = as_section(CASES["acads_3a_weak_layer"]["section"])
    return replace(section, layers=[*section.layers, replace(section.layers[0], top=26.5)], base=20, composite=False)


def _factor(case: dict[str, Any], method: Method) -> float:
    section = as_section(case["section"])
    if "circle" in case:
        return analyse(section, Circle(*case["circle"]), method).factor
    return search(section, method, Limits(**case.get("limits", {}))).factor


def _digits(factor: float) -> str:
    return f"{factor:.3f}".removesuffix("0")


def _published(method: Method, tolerance: float) -> list[Row]:
    cases = [case for case in CASES.values() if method in case]
    return [
        Row(case["name"], case[method][0], _digits(case[method][1]), _factor(case, method), tolerance) for case in cases
    ]


def bishop() -> Table:
    text = """
Unless a circle is given, the search looks both ways, with no hints. The one exception is Bradwell, whose published
slip is the deep one: the search is told to reach it, and finds a worse one in the marsh clay otherwise.

The geometry and the figures are second-hand, from the verification pages of xslope 1.1.1 (Apache-2.0), which quote
the papers and manuals named. Several references are a referee's figure or a chart's, not Bishop's method. Congress
Street is weak evidence, because its unit weights were fitted to the answer. The LASH circle was fitted to a drawing.
"""
    return Table("Slopes: Bishop's method", text, _published("bishop", 0.03))


def independent_bishop() -> Table:
    rows = [
        Row(case["name"], "400 slices", f"{case['independent']:.4f}", _factor(case, "bishop"), 0.01)
        for case in CASES.values()
    ]
    return Table("Slopes: a second calculation", "The same cases by a separate program for Bishop's method.", rows)


def spencer() -> Table:
    circle, seam = search(seam_section(), "spencer").factor, search(seam_section(), "spencer_noncircular").factor
    text = f"""
The last row is the non-circular search, with the soil continued below the seam. Circles give {circle:.2f} there.
The search ends below the referee's figure, and xslope gives the same factor on the surface that it finds.
"""
    rows = [*_published("spencer", 0.02), Row("ACADS 3(a), non-circular", "Giam & Donald 1989", "1.26", seam, 0.03)]
    return Table("Slopes: Spencer's method", text, rows)


def xslope() -> Table:
    text = """
Each program makes its own search. The fill is 4 m high with a 10 m crest and 2:1 slopes (20 kN/m³, c′ 2, φ′ 32), on
10 m of clay (16 kN/m³, su 20). The cut is 8 m deep at 2:1 (19 kN/m³, c′ 12, φ′ 24), and its cracks are 2 m deep.
"""
    rows = []
    for name, given, _, factors in XSLOPE_CASES:
        for method, expected in zip(METHODS, factors):
            factor, tolerance = search(as_section(given), method).factor, 0.005 if given is _FILL else 0.02
            rows.append(Row(f"{name}: {method.capitalize()}", "xslope 1.1.1", expected, factor, tolerance))
    return Table("Slopes: loads, cracks and water", text, rows)


def closed_forms() -> Table:
    clay, sand, friction = [Layer(20, su=25)], [Layer(20, phi=35)], math.tan(math.radians(35))
    wall, slope = [(-20, 5), (0, 5), (0, 0), (20, 0)], [(-20, 5), (0, 5), (10, 0), (30, 0)]
    strip = Section([(-20, 0), (20, 0)], clay, surcharges=[Surcharge(-2, 2, 100)])
    cases = [
        ("Vertical cut", "3.83 su / γH", 3.83 / 4, Section(wall, clay)),
        ("The same under water", "3.83 su / γ′H", 3.83 * 5 / 10.19, Section(wall, clay, free_water=8)),
        ("Strip load of 100 kPa", "5.52 su / q", 5.52 / 4, strip),
        ("Dry sand at 2:1", "tan φ / tan β", 2 * friction, Section(slope, sand)),
        ("The same, kh = 0.1", "tan φ / tan(β + atan kh)", friction * 0.95 / 0.6, Section(slope, sand, -5, kh=0.1)),
    ]
    rows = [
        Row(name, formula, f"{value:.3f}", search(section).factor, 0.002) for name, formula, value, section in cases
    ]
    text = "Bishop's search in uniform soil of 20 kN/m³: clay with su 25, or sand with φ′ 35. The faces are 5 m high."
    return Table("Slopes: closed forms", text, rows)
