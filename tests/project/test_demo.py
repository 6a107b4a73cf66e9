"""`make demo` leaves rasters, a picture and a project that opens."""

import subprocess
import sys

from build_zip import ROOT
from matplotlib.image import imread
from qgis.core import QgsProject
from qgis_profile import Profile


def test_the_demo_leaves_a_project_that_opens_and_a_picture(tmp_path, qgis_app):
    Profile(tmp_path / "the demo" / "profile").link_checkout()
    Profile(tmp_path / "the demo" / "profile").enable()  # as an earlier run leaves it
    subprocess.run([sys.executable, ROOT / "scripts" / "demo.py", tmp_path / "the demo"], check=True)

    project = QgsProject()
    assert project.read(str(tmp_path / "the demo" / "example.qgz"))
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert [name for name, layer in layers.items() if not layer.isValid()] == []
    for name, depth in (("Undrained shear strength", 3), ("Change of pore pressure", 6)):
        renderer = layers[name].renderer()
        assert renderer.type() == "singlebandpseudocolor"
        assert layers[name].bandName(renderer.usesBands()[0]).endswith(f"at depth {depth} m")

    colours = imread(tmp_path / "the demo" / "map.png")[..., :3]
    assert (colours.max(axis=2) - colours.min(axis=2) > 0.15).mean() > 0.25, "the maps are blank"
