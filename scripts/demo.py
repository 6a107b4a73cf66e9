"""Run the main job on the example site through `qgis_process`. Usage: demo.py FOLDER

It leaves the outputs, a QGIS project and a picture of it in the folder. Run it with the Python that has PyQGIS.
"""

from __future__ import annotations

import os
import shlex
import sys
from pathlib import Path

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
    print("Mapping undrained strength", flush=True)
    rasters = {"OUTPUT": "su.tif", "OUTPUT_LOW": "su_low.tif", "OUTPUT_SD": "su_sd.tif"}
    found = profile.run("sumap", **GROUND, **GRID, **{name: folder / file for name, file in rasters.items()})
    print(
        f"  With each hole left out, the error of ln su is {found['CV_RMSE']:.2f}, "
        f"and {found['CV_COVERAGE']:.0%} of the tests lie in the 90% band."
    )
    print("Mapping the pore pressure that the works cause", flush=True)
    profile.run("porepressure", **GROUND, **WORKS, **GRID, OUTPUT=folder / "du.tif")
    if "stability" in profile.algorithms():
        print("Screening the slopes", flush=True)
        outputs = {"OUTPUT": "slips.gpkg", "OUTPUT_ZONES": "zones.gpkg", "REPORT": "stability.html"}
        found = profile.run("stability", **GROUND, **WORKS, **{name: folder / file for name, file in outputs.items()})
        print(
            f"  The lowest factor of safety is {found['MIN_FOS']:.2f}, "
            f"and {found['LENGTH_BELOW_TARGET']:.0f} m are below the target."
        )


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
