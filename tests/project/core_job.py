"""The main job on arrays, for a Python in which QGIS cannot be imported: a fill 4 m high on clay with su = 20 kPa."""

import importlib
import json
import pkgutil
import sys


def main():
    sys.modules.update(qgis=None, osgeo=None, matplotlib=None)
    from shapely.geometry import LineString
    from undrained import core

    for module in pkgutil.walk_packages(core.__path__, "undrained.core."):
        importlib.import_module(module.name)

    clay = {"ground": 0, "top": 0, "base": 20, "soil": "clay", "gamma": 16, "su": 20, "skempton_a": 1 / 3}
    holes = {"x": [-50, 50, 0], "y": [-20, -20, 40], **{name: [value] * 3 for name, value in clay.items()}}
    fill = {"geometry": [LineString([(-300, 0), (300, 0)])], "height": [4], "width": [10], "slope": [2], "gamma": [20]}
    fields = core.build_site(holes, fill).at([0], [0], [-5])
    print(json.dumps({"file": core.__file__, "su": fields.su.item(), "du": fields.du.item()}))


if __name__ == "__main__":
    main()
