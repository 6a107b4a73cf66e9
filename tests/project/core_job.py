"""The main job on arrays, for a Python in which QGIS cannot be imported: a fill 4 m high on clay with su = 20 kPa."""

import importlib
import json
import pkgutil
import sys
from dataclasses import replace


def main():
    sys.modules.update(qgis=None, osgeo=None, matplotlib=None)
    import numpy as np
    from shapely.geometry import LineString
    from undrained import core
    from undrained.core.base.log import Log
    from undrained.core.ground.model import build_ground
    from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
    from undrained.core.schema.parse import parse_table
    from undrained.core.schema.works_fields import WORKS_FIELDS
    from undrained.core.site.model import Site
    from undrained.core.works.model import WorksDefaults, build_works

    for module in pkgutil.walk_packages(core.__path__, "undrained.core."):
        importlib.import_module(module.name)

    clay = {"ground": 0, "top": 0, "base": 20, "soil": "clay", "gamma": 16, "su": 20, "skempton_a": 1 / 3}
    holes = parse_table("holes", {name: [value] * 3 for name, value in clay.items()}, BOREHOLE_FIELDS, Log())
    holes = replace(holes, columns={**holes.columns, "x": np.array([-50.0, 50, 0]), "y": np.array([-20.0, -20, 40])})
    ground = build_ground(holes)
    fill = parse_table("works", {"height": [4], "width": [10], "slope": [2], "gamma": [20]}, WORKS_FIELDS, Log())
    works = build_works(fill, [LineString([(-300, 0), (300, 0)])], WorksDefaults(), ground.ground_level)
    fields = Site(ground, works).at(np.zeros(1), np.zeros(1), np.array([-5.0]))
    print(json.dumps({"file": core.__file__, "su": fields.su.item(), "du": fields.du.item()}))


if __name__ == "__main__":
    main()
