"""Write the holes of `make_site.py` as an AGS4 file."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

# Each heading is its name, its unit and its type.
SAMPLE = "LOCA_ID::ID SAMP_TOP:m:2DP SAMP_REF::X SAMP_TYPE::PA SAMP_ID::ID"
SPECIMEN = f"{SAMPLE} SPEC_REF::X SPEC_DPTH:m:2DP"
HEADINGS = {
    "PROJ": "PROJ_ID::ID PROJ_NAME::X",
    "TRAN": "TRAN_ISNO::X TRAN_DATE:yyyy-mm-dd:DT TRAN_PROD::X TRAN_STAT::X TRAN_AGS::X TRAN_RECV::X TRAN_DLIM::X "
    "TRAN_RCON::X",
    "ABBR": "ABBR_HDNG::X ABBR_CODE::X ABBR_DESC::X",
    "TYPE": "TYPE_TYPE::X TYPE_DESC::X",
    "UNIT": "UNIT_UNIT::X UNIT_DESC::X",
    "LOCA": "LOCA_ID::ID LOCA_NATE:m:2DP LOCA_NATN:m:2DP LOCA_GREF::PA LOCA_GL:m:2DP LOCA_FDEP:m:2DP",
    "GEOL": "LOCA_ID::ID GEOL_TOP:m:2DP GEOL_BASE:m:2DP GEOL_DESC::X",
    "WSTG": "LOCA_ID::ID WSTG_DPTH:m:2DP",
    "ISPT": "LOCA_ID::ID ISPT_TOP:m:2DP ISPT_NVAL::0DP",
    "IVAN": "LOCA_ID::ID IVAN_DPTH:m:2DP IVAN_TESN::X IVAN_TYPE::PA IVAN_IVAN:kPa:XN",
    "SAMP": SAMPLE,
    "LLPL": f"{SPECIMEN} LLPL_PI::0DP",
    "TRIG": f"{SPECIMEN} TRIG_TYPE::PA",
    "TRIT": f"{SPECIMEN} TRIT_TESN::X TRIT_CELL:kPa:0DP TRIT_DEVF:kPa:0DP TRIT_CU:kPa:0DP",
}
FRONT_MATTER = (
    ("PROJ", "EXAMPLE", "Synthetic example site: nothing in this file was measured"),
    ("TRAN", "1", "2026-01-01", "Undrained", "Synthetic", "4.1", "Anyone", "|", "+"),
    ("ABBR", "LOCA_GREF", "OSGB", "Ordnance Survey Great Britain National Grid"),
    ("ABBR", "IVAN_TYPE", "BOREHOLE", "Borehole vane"),
    ("ABBR", "SAMP_TYPE", "D", "Small disturbed sample"),
    ("ABBR", "SAMP_TYPE", "U", "Undisturbed sample - open drive"),
    ("ABBR", "TRIG_TYPE", "UU", "Unconsolidated quick undrained (single stage)"),
    ("TYPE", "0DP", "Whole number"),
    ("TYPE", "2DP", "Number with two decimals"),
    ("TYPE", "DT", "Date"),
    ("TYPE", "ID", "Identifier"),
    ("TYPE", "PA", "Abbreviation"),
    ("TYPE", "X", "Text"),
    ("TYPE", "XN", "Text or number"),
    ("UNIT", "kPa", "kilopascal"),
    ("UNIT", "m", "metre"),
    ("UNIT", "yyyy-mm-dd", "date"),
)


def records(hole: Any, west: float, south: float) -> Iterator[tuple[Any, ...]]:
    """One hole's rows, each with the name of its group first."""
    yield "LOCA", hole.name, west + hole.east, south + hole.north, "OSGB", hole.ground, hole.strata[-1]["base"]
    yield "WSTG", hole.name, hole.water_depth
    for stratum in hole.strata:
        yield "GEOL", hole.name, stratum["top"], stratum["base"], stratum["description"]
    for number, test in enumerate(hole.tests, start=1):
        depth = test["depth"]
        if "spt_n" in test:
            yield "ISPT", hole.name, depth, test["spt_n"]
            continue
        sample = (hole.name, depth, number, "U" if "su" in test else "D", f"{hole.name}-{number}")
        yield "SAMP", *sample
        if "su" in test:
            yield "TRIG", *sample, 1, depth, "UU"
            yield "TRIT", *sample, 1, depth, 1, 20 * depth, 2 * test["su"], test["su"]
        else:
            yield "IVAN", hole.name, depth, 1, "BOREHOLE", test["su_vane"]
            yield "LLPL", *sample, 1, depth, test["pi"]


def write_ags(path: Path, holes: Sequence[Any], west: float, south: float) -> None:
    rows = [*FRONT_MATTER, *(row for hole in holes for row in records(hole, west, south))]
    with path.open("w", newline="", encoding="ascii") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\r\n")
        for group, headings in HEADINGS.items():
            names, units, types = zip(*(heading.split(":") for heading in headings.split()))
            writer.writerows([["GROUP", group], ["HEADING", *names], ["UNIT", *units], ["TYPE", *types]])
            formats = [f".{kind[0]}f" if kind.endswith("DP") else "" for kind in types]
            writer.writerows(["DATA", *map(format, row[1:], formats)] for row in rows if row[0] == group)
            writer.writerow([])
