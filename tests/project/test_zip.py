"""The zip keeps the rules of QGIS's plugin repository. `make lint` adds its Bandit scan."""

import configparser
import re
import subprocess
import sys
import zipfile
from pathlib import PurePosixPath

import pytest
import tomllib
from build_zip import ROOT, build_zip

REQUIRED = "name description about version qgisMinimumVersion author email homepage tracker repository"
TEXT = {"", ".ags", ".css", ".csv", ".geojson", ".html", ".json", ".md", ".model3", ".py", ".qml", ".svg", ".txt"}
PICTURES = {".png", ".jpg", ".tif"}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    with zipfile.ZipFile(build_zip(tmp_path_factory.mktemp("dist"))) as opened:
        yield opened


@pytest.fixture(scope="module")
def metadata(archive):
    parser = configparser.ConfigParser()
    parser.read_string(archive.read("undrained/metadata.txt").decode("utf-8"))
    return parser["general"]


def test_it_has_one_top_folder_with_the_entry_point_and_the_licence(archive):
    assert {name.partition("/")[0] for name in archive.namelist()} == {"undrained"}
    assert b"def classFactory" in archive.read("undrained/__init__.py")
    assert b"GNU GENERAL PUBLIC LICENSE" in archive.read("undrained/LICENSE")


def test_it_is_under_25_megabytes(archive):
    assert sum(entry.compress_size for entry in archive.infolist()) < 25e6


def test_it_holds_no_binaries_caches_hidden_files_or_tests(archive):
    paths = [PurePosixPath(name) for name in archive.namelist()]
    assert [path for path in paths if path.suffix not in TEXT | PICTURES] == []
    assert [path for path in paths if path.suffix in TEXT and b"\0" in archive.read(str(path))] == []
    unwanted = re.compile(r"\..*|__pycache__|__MACOSX|tests|test_.*|benchmarks|scripts")
    assert [path for path in paths if any(map(unwanted.fullmatch, path.parts))] == []
    assert not any(entry.external_attr >> 16 & 0o111 for entry in archive.infolist())


def test_the_metadata_is_complete(archive, metadata):
    assert [key for key in REQUIRED.split() if not metadata.get(key)] == []
    assert all(metadata[key].startswith("https://") for key in ("homepage", "tracker", "repository"))
    assert metadata.getboolean("hasProcessingProvider")
    assert f"undrained/{metadata['icon']}" in archive.namelist()


def test_the_plugin_and_the_python_package_have_one_version(archive, metadata):
    assert metadata["version"] == tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert archive.filename.endswith(f"undrained-{metadata['version']}.zip")


def test_building_it_needs_no_installed_package(tmp_path):
    subprocess.run([sys.executable, "-I", "-S", ROOT / "scripts" / "build_zip.py", tmp_path], check=True, cwd=tmp_path)
    [built] = tmp_path.iterdir()
    assert zipfile.ZipFile(built).testzip() is None
