"""The main job works outside the checkout, however the product got there."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import make_site
import numpy as np
import pytest
from build_zip import ROOT, build_zip
from qgis_profile import Profile
from undrained.tests.qgis_helpers import read_raster

SYSTEM_PYTHON = os.path.realpath(sys.executable)
"""The Python under the virtual environment. It knows nothing of the checkout."""


def git(*arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *arguments], check=True, capture_output=True, encoding="utf-8").stdout


def pip(*arguments):
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", *arguments, *offline], check=True)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in git("-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for command in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        git("-C", folder, *command)
    return folder


def on_the_embankment(east):
    return make_site.WEST + east, make_site.SOUTH + make_site.centreline(east)


@pytest.mark.parametrize("origin", ["zip", "clone"])
def test_the_plugin_maps_the_example_from_its_ags_file(origin, repository, tmp_path, monkeypatch, qgis_app):
    for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"):
        monkeypatch.delenv(name, raising=False)
    profile = Profile(tmp_path / "profil d'été")
    installed = profile.plugins / "undrained"
    if origin == "zip":
        shutil.unpack_archive(build_zip(tmp_path), profile.plugins)
    else:
        git("clone", repository, installed)
    profile.enable()

    examples, holes = installed / "examples", tmp_path / "holes.gpkg"
    profile.run("importdata", FILES=examples / "boreholes.ags", CRS="EPSG:27700", OUTPUT=holes)
    site = {"BOREHOLES": holes, "SOILS": examples / "soils.csv", "DEM": examples / "dem.tif"}
    site.update(DEPTHS="3.5, 7", CELL_SIZE=4)
    profile.run("sumap", **site, OUTPUT=tmp_path / "su.tif")
    profile.run("porepressure", **site, WORKS=examples / "works.geojson", OUTPUT=tmp_path / "du.tif")
    assert (installed / "plugin" / "__pycache__").is_dir(), "another copy of the plugin ran"

    su, du = read_raster(tmp_path / "su.tif"), read_raster(tmp_path / "du.tif")
    for soil, east in (("peat", make_site.LENS_EAST), ("soft clay", 290)):
        truth = make_site.true_su(soil, east, make_site.centreline(east), 3.5)
        assert su.at(*on_the_embankment(east))[0] == pytest.approx(truth, rel=0.2)
    assert np.isnan(su.at(make_site.WEST + make_site.channel_east(225), make_site.SOUTH + 225)[0]), "sand has no su"
    load = make_site.HEIGHT * make_site.FILL["gamma"]
    assert 0.7 * load < du.at(*on_the_embankment(290))[0] < load
    assert du.at(*np.mean(make_site.CUT, axis=0) + (make_site.WEST, make_site.SOUTH))[1] < -50


@pytest.mark.parametrize("origin", ["wheel", "git URL"])
def test_the_core_works_without_qgis_after_pip_install(origin, repository, tmp_path):
    source = f"git+{repository.as_uri()}"
    if origin == "wheel":
        pip("wheel", repository, "--wheel-dir", tmp_path)
        [source] = tmp_path.glob("*.whl")
        packed = {name for name in zipfile.ZipFile(source).namelist() if ".dist-info/" not in name}
        wanted = [repository / "__init__.py", *repository.glob("core/**/*.py")]
        assert packed == {f"undrained/{path.relative_to(repository)}" for path in wanted}
    pip("install", source, "--target", tmp_path / "site", "--no-compile")
    job = Path(__file__).with_name("core_job.py").read_text("utf-8")
    found = json.loads(subprocess.check_output([SYSTEM_PYTHON, "-c", job], cwd=tmp_path / "site"))
    assert found["file"].startswith(str(tmp_path))
    assert found["su"] == pytest.approx(20, rel=0.01)
    # The mean stress of the strip-load solution under the middle of this fill, 5 m down.
    assert found["du"] == pytest.approx(53.03, rel=0.02)
