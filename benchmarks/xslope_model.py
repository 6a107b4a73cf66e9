"""Jobs that solve a section in xslope. The section is the solver's own arguments as JSON, with level layer tops."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any


def circular_search(section: dict[str, Any], method: str, start: Sequence[float]) -> Callable[[], float]:
    from xslope import search

    model = {**_model(section), "circular": True, "circles": [_circle(start)]}
    return lambda: float(search.circular_search(model, method)[0][0]["FS"])


def given_surfaces(problems: list[tuple[dict[str, Any], str, Sequence[Any]]]) -> Callable[[], list[float]]:
    """Each problem is a section, a method, and a circle (x, level, radius) or a polyline."""
    from xslope import solve
    from xslope.slice import generate_slices

    def factor(section: dict[str, Any], method: str, surface: Sequence[Any]) -> float:
        if isinstance(surface[0], list):
            shape: dict[str, Any] = {"non_circ": [{"X": x, "Y": y, "Movement": "Fixed"} for x, y in sorted(surface)]}
        else:
            shape = {"circle": _circle(surface)}
        slices = _unwrap(generate_slices(_model(section), num_slices=100, debug=False, check_inputs=False, **shape))[0]
        return float(_unwrap(getattr(solve, method)(slices))["FS"])

    return lambda: [factor(*problem) for problem in problems]


def _unwrap(answer: tuple[bool, Any]) -> Any:
    if not answer[0]:
        raise RuntimeError(answer[1])
    return answer[1]


def _circle(circle: Sequence[float]) -> dict[str, float]:
    x, level, radius = circle
    return {"Xo": x, "Yo": level, "R": radius, "Depth": level - radius}


def _model(section: dict[str, Any]) -> dict[str, Any]:
    import numpy as np
    from shapely.geometry import LineString, Polygon, box

    ground, base, layers = section["ground"], section["base"], section["layers"]
    left, right = ground[0][0], ground[-1][0]
    domain = Polygon([*ground, (right, base), (left, base)])
    levels = [domain.bounds[3], *(layer["top"] for layer in layers[1:]), base]
    bands = [domain.intersection(box(left, lower, right, upper)) for upper, lower in zip(levels, levels[1:])]
    zones = [next(part for part in getattr(band, "geoms", [band]) if part.area) for band in bands]
    loads = [
        [{"X": x, "Y": float(np.interp(x, *np.transpose(ground))), "Normal": pressure} for x in (start, end)]
        for start, end, pressure in section.get("surcharges", ())
    ]
    crack = section.get("crack", {})
    return {
        "unit_system": "si",
        "ground_surface": LineString(ground),
        "domain_polygon": domain,
        "polygons": [{"mat_id": number, "polygon": zone} for number, zone in enumerate(zones)],
        "materials": [_material(number, layer, "piezometric_line" in section) for number, layer in enumerate(layers)],
        "piezo_line": section.get("piezometric_line", []),
        "water_loads": "auto" if "free_water" in section else "manual",
        "gamma_water": 9.81,
        "tcrack_depth": crack.get("depth", 0.0),
        "tcrack_water": crack.get("water_depth", 0.0),
        "k_seismic": section.get("kh", 0.0),
        "dloads": loads,
        "dload_dirs": ["vertical"] * len(loads),
    }


def _material(number: int, layer: dict[str, float], wet: bool) -> dict[str, Any]:
    strength = {"option": "mc", "c": layer.get("su", layer.get("c")), "phi": layer.get("phi", 0.0)}
    return {
        "name": f"soil {number}",
        "gamma": layer["gamma"],
        "u": "piezo" if wet else "none",
        "d": 0,
        "psi": 0,
        **strength,
    }
