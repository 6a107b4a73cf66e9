"""Run the main job on the example site through `qgis_process`. Usage: demo.py FOLDER

It leaves the outputs, a QGIS project and a picture of it in the folder. Run it with the Python that has PyQGIS.
"""

from __future__ import annotations

import os
import shlex
import sys
from pathlib import Path
from typing import Any

from build_zip import ROOT
from demo_picture import draw
from demo_project import build_project
from qgis.core import QgsApplication
from qgis_profile import ProcessFailed, Profile

EXAMPLES = ROOT / "examples"
GROUND = {"BOREHOLES": EXAMPLES / "boreholes.geojson", "SOILS": EXAMPLES / "soils.csv", "DEM": EXAMPLES / "dem.tif"}
WORKS = {"WORKS": EXAMPLES / "works.geojson"}
GRID = {"DEPTHS": "1:8:1", "CELL_SIZE": 1, "EXTENT": "540000,540640,320000,320320"}


def run_algorithms(profile: Profile, folder: Path) -> None:
    def run(algorithm: str, inputs: dict[str, Any], **files: str) -> dict[str, Any]:
        print(f"Running undrained:{algorithm}", flush=True)
        return profile.run(algorithm, **GROUND, **inputs, **{name: folder / file for name, file in files.items()})

    found = run("sumap", GRID, OUTPUT="su.tif", OUTPUT_LOW="su_low.tif", OUTPUT_SD="su_sd.tif")
    print(f"  With each hole left out, the error of ln su is {found['CV_RMSE']:.2f}.")
    run("porepressure", {**WORKS, **GRID}, OUTPUT="du.tif")
    found = run("stability", WORKS, OUTPUT="slips.gpkg", OUTPUT_ZONES="zones.gpkg", REPORT="stability.html")
    lowest, length = found["MIN_FOS"], found["LENGTH_BELOW_TARGET"]
    print(f"  The lowest factor of safety is {lowest:.2f}, and {length:.0f} m of the works miss the target.")


def main(folder: Path) -> None:
    profile = Profile(folder / "profile")
    profile.link_checkout()
    try:
        profile.enable()
        run_algorithms(profile, folder)
    except ProcessFailed as error:
        sys.exit(str(error))

    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(profile.folder))
    application = QgsApplication([], False)
    application.initQgis()
    project, layers = build_project(EXAMPLES, folder)
    draw(layers, folder / "map.png")
    command = shlex.join(["qgis", "--profiles-path", str(profile.folder), project.fileName()])
    print(f"\nThe picture is {folder / 'map.png'}. To open the project, with the plugin loaded:\n  {command}")
    project.clear()
    application.exitQgis()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
