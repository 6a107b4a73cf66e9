"""Published cross-sections as plain borehole and works layers, in the ways that a user might build them."""

import numpy as np
from undrained.tests.qgis_helpers import make_layer, make_raster
from verified.slopes import CASES

EAST, NORTH = 400_000.0, 300_000.0
DRY = 200.0  # m to the water table
CELL = 0.1  # m; coarser cells round off the toe of a steep face


def level(line, x):
    points = np.asarray(line, dtype=float)
    return np.interp(x, *points.T) if points.ndim else np.full(np.shape(x), float(points))


def line_at(x, **fields):
    """A works line across the section."""
    return {"wkt": f"LineString ({EAST + x} {NORTH - 10}, {EAST + x} {NORTH + 10})", **fields}


def bends(section, surface):
    """The x of every vertex, and of every place where a boundary or the water meets the surface."""
    lines = [surface, *(layer.get("top", 1e3) for layer in section["layers"]), section.get("piezometric_line", 1e3)]
    x = np.unique([point[0] for line in [section["ground"], *lines] if np.ndim(line) for point in line])
    crossings = []
    for line in lines[1:]:
        gap = level(line, x) - level(surface, x)
        for n in np.flatnonzero(gap[:-1] * gap[1:] < -1e-9):
            crossings.append(x[n] + (x[n + 1] - x[n]) * gap[n] / (gap[n] - gap[n + 1]))
    return np.unique(np.round([x[0] - 40, *x, *crossings, x[-1] + 40], 4))


def strength(layer, top):
    if "su" not in layer:
        return {"drainage": "drained", "c": layer.get("c", 0), "phi": layer.get("phi", 0)}
    gradient, datum = layer.get("su_gradient", 0), layer.get("su_datum", layer.get("top", top))
    return {"drainage": "undrained", "su": layer["su"] + gradient * max(datum - top, 0), "su_gradient": gradient}


def strata(section, x, ground):
    """Names, tops, bases and properties at one x. A strength that only rises below a datum takes two strata."""
    tops = [ground, *(float(level(layer["top"], x)) for layer in section["layers"][1:]), section["base"]]
    tops = np.minimum.accumulate(tops)
    for number, (layer, top, base) in enumerate(zip(section["layers"], tops, tops[1:])):
        datum = layer.get("su_datum", top) if layer.get("su_gradient") else top
        if top - max(datum, base) > 1e-3:
            yield f"cap {number}", top, max(datum, base), {**strength(layer, top), "su_gradient": 0}, layer
        if min(datum, top) - base > 1e-3:
            yield f"unit {number}", min(datum, top), base, strength(layer, min(datum, top)), layer
    yield "bedrock", tops[-1], tops[-1] - 5, {"drainage": "rigid"}, {"gamma": 22}


def boreholes(section, surface, offsets=(0,)):
    rows = []
    for offset in offsets:
        for x in bends(section, surface):
            ground, water = float(level(surface, x)), section.get("piezometric_line", section.get("free_water"))
            hole = {"hole": f"BH {x} {offset}", "x": EAST + x, "y": NORTH + offset, "ground": ground}
            hole["water_depth"] = DRY if water is None else ground - float(level(water, x))
            for name, top, base, values, layer in strata(section, x, ground):
                stratum = {"soil": name, "top": ground - top, "base": ground - base, "gamma": layer["gamma"]}
                rows.append({**hole, **stratum, **values})
                if "ru" in layer:  # as piezometer readings
                    depths = (0, 20)
                    rows += [{**hole, "depth": depth, "u0": layer["ru"] * layer["gamma"] * depth} for depth in depths]
    return make_layer(rows, name="boreholes")


def dem(section, path):
    x = np.arange(section["ground"][0][0] - 150, section["ground"][-1][0] + 150, CELL) + CELL / 2
    levels = np.tile(level(section["ground"], x), (40, 1))
    return make_raster(path, levels, EAST + x[0] - CELL / 2, NORTH + 20 * CELL, CELL)


def face(section):
    """The crest and the toe of the section's greatest fall."""
    points = np.array(section["ground"], dtype=float)
    order = points[:: -1 if points[-1, 1] > points[0, 1] else 1]
    crest = np.flatnonzero(order[:, 1] == order[:, 1].max())[-1]
    return order[crest], order[crest + order[crest:, 1].argmin()]


def parameters(name, way, folder, section=None):
    """For `stability`. The way is `dem` or `holes` for height 0, or else `cut` or `fill`."""
    section = section or CASES[name]["section"]
    (crest_x, crest), (toe_x, toe) = face(section)
    outwards, slope = np.sign(toe_x - crest_x), abs(toe_x - crest_x) / (crest - toe)
    given = {"MIN_SLIP_DEPTH": CASES[name].get("limits", {}).get("min_depth", 0), "SPACING": 100}
    given |= {"SAFE_HEIGHT": False, "STANDUP": False}
    if "crack" in section:
        given["TENSION_CRACK"] = "water" if section["crack"].get("water_depth") else "dry"
    if way in ("dem", "holes"):
        holes = boreholes(section, section["ground"], (-20, 20) if way == "dem" else (0,))
        works = line_at(crest_x - 2 * outwards, height=0, width=4)
        given |= {"DEM": dem(section, folder / "dem.tif")} if way == "dem" else {}
    elif way == "cut":
        holes = boreholes(section, crest)
        works = line_at(toe_x + 60 * outwards, height=toe - crest, width=120, slope=slope)
        works["water_level"] = section.get("free_water")
    else:
        holes, fill = boreholes(section, toe), section["layers"][0]
        works = line_at(crest_x - 60 * outwards, height=crest - toe, width=120, slope=slope, gamma=fill["gamma"])
        works |= {"c": fill.get("su", fill.get("c", 0)), "phi": fill.get("phi", 0)}
    return {"BOREHOLES": holes, "WORKS": make_layer([works], name="works"), **given}
