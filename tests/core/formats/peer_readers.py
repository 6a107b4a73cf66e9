"""Run in the peers' environment: prints, as JSON, the columns that other libraries read from some files."""

import json
import sys


def ags4(path):
    from python_ags4 import AGS4

    tables, _ = AGS4.AGS4_to_dataframe(path)
    return {name: table[table.HEADING == "DATA"].to_dict("list") for name, table in tables.items()}


def gef_or_bro(path):
    import pygef

    if path.endswith(".xml"):
        test = pygef.read_cpt(path, engine="xml")
    else:
        test = pygef.read_cpt(path, engine="gef", replace_column_voids=False)
    place = {"x": test.delivered_location.x, "y": test.delivered_location.y}
    return {**test.data.to_dict(as_series=False), **place, "ground": test.delivered_vertical_position_offset}


def sgf(path):
    from sgf_parser import Parser

    with open(path, encoding="utf-8", errors="replace") as file:
        method = Parser().parse(file)[0]
    names = [name for name in ("depth", "qc", "fs", "u2", "shear_strength") if hasattr(method.method_data[0], name)]
    return {name: [getattr(row, name) for row in method.method_data] for name in names}


if __name__ == "__main__":
    print(json.dumps({path: globals()[sys.argv[1]](path) for path in sys.argv[2:]}, default=float))
