"""A level site for sections: 2 m of sand over 4 m of soft clay (su 20) over stiff clay (su 90), logged to 12 m."""

import numpy as np
from shapely.geometry import LineString
from undrained.core.base.log import Log
from undrained.core.ground.model import build_ground
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
from undrained.core.schema.parse import parse_table
from undrained.core.schema.works_fields import WORKS_FIELDS
from undrained.core.site.model import Site
from undrained.core.site.traces import Trace
from undrained.core.works.feature import WorksDefaults
from undrained.core.works.model import build_works

GROUND = 10.0
HOLES = {"A": (-30.0, 4.0), "B": (20.0, -12.0), "C": (0.0, 90.0)}
STRATA = (("sand", 0, 2, None), ("soft clay", 2, 6, 20), ("stiff clay", 6, 12, 90))
ACROSS = Trace([(-40, 0), (40, 0)], start=-40)


def layered_site(holes=HOLES, strata=STRATA, tests=(), dem=None, **works):
    """Works with the given fields run north along x = 0. A test is a hole's name, a depth and su."""
    log = Log(lambda entry: None)
    rows = [(name, soil, top, base, None, su) for name in holes for soil, top, base, su in strata]
    rows += [(name, None, None, None, depth, su) for name, depth, su in tests]
    columns = dict(zip(("hole", "soil", "top", "base", "depth", "su"), map(list, zip(*rows))))
    columns.update(
        {name: [value] * len(rows) for name, value in {"ground": GROUND, "water_depth": 1, "gamma": 18}.items()}
    )
    x, y = np.array([holes[name] for name in columns["hole"]]).T
    ground = build_ground(parse_table("Holes", columns, BOREHOLE_FIELDS, log).with_columns(x=x, y=y), dem=dem, log=log)
    if not works:
        return Site(ground)
    table = parse_table("Works", {name: [value] for name, value in works.items()}, WORKS_FIELDS, log)
    line = LineString([(0, -200), (0, 200)])
    return Site(ground, build_works(table, [line], WorksDefaults(), ground.ground_level, log=log))
