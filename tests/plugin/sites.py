"""A synthetic site whose true strength is known everywhere: level ground, and clay with su = 10 + 2 × depth."""

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransform, QgsCoordinateTransformContext, QgsGeometry
from undrained.tests.qgis_helpers import CRS, make_layer, read_raster, read_rows, run

EAST, NORTH = 400_000.0, 300_000.0
PLACES = [(0, 0), (100, 0), (0, 100), (100, 100), (45, 55)]
DEPTHS = np.array([2.0, 5.0])


def true_su(depth):
    return 10 + 2 * np.asarray(depth)


def hole_rows(name, east, north, depths=(1, 3, 4, 6, 8), **fields):
    """One stratum row and some test rows. The position counts from the site's corner."""
    hole = {"hole": name, "x": EAST + east, "y": NORTH + north, "ground": 10.0, "water_depth": 1.0, **fields}
    stratum = {**hole, "top": 0.0, "base": 10.0, "soil": "clay", "gamma": 17.0}
    return [stratum, *({**hole, "depth": depth, "su": float(true_su(depth))} for depth in depths)]


def site_rows(places=PLACES, **fields):
    return [row for number, place in enumerate(places, 1) for row in hole_rows(f"BH{number}", *place, **fields)]


def outline(kind, *points):
    """WKT from positions that count from the site's corner."""
    text = ", ".join(" ".join(map(str, (EAST + east, NORTH + north, *rest))) for east, north, *rest in points)
    return kind.format(text)


def moved(rows, crs):
    """The same rows with their `x` and `y`, or their `wkt`, in another CRS."""
    transform = QgsCoordinateTransform(Crs(CRS), Crs(crs), QgsCoordinateTransformContext())
    found = []
    for row in rows:
        shape = QgsGeometry.fromWkt(row.get("wkt") or f"Point ({row['x']} {row['y']})")
        shape.transform(transform)
        found.append({**{key: row[key] for key in row if key not in ("x", "y")}, "wkt": shape.asWkt()})
    return found


def su_map(rows, crs=CRS, **parameters):
    """The median su at `DEPTHS` on 10 m cells, and the run's results. `rows` may also be a layer or its path."""
    holes = make_layer(rows, crs, "holes") if isinstance(rows, list) else rows
    results = run("sumap", **{"BOREHOLES": holes, "DEPTHS": "2, 5", "CELL_SIZE": 10, **parameters})
    return read_raster(results["OUTPUT"]), results


def profile(rows, crs=CRS, **parameters):
    """The rows that `suprofile` gives, and its log."""
    results = run("suprofile", BOREHOLES=make_layer(rows, crs, "holes"), **parameters)
    return read_rows(results["OUTPUT"]), results.log
