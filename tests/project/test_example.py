"""The example's files are what its script writes, and are valid."""

import subprocess

import make_site
import numpy as np
from build_zip import ROOT
from osgeo import gdal

EXAMPLES = ROOT / "examples"


def test_the_files_are_what_the_script_writes(tmp_path):
    make_site.main(tmp_path)
    texts = [path for path in tmp_path.iterdir() if path.suffix != ".tif"]
    stale = [path.name for path in texts if path.read_text("utf-8") != (EXAMPLES / path.name).read_text("utf-8")]
    assert texts and not stale, "run `make example`"
    written, kept = (gdal.Open(str(folder / "dem.tif")).ReadAsArray() for folder in (tmp_path, EXAMPLES))
    np.testing.assert_array_equal(written, kept)


def test_the_ags_file_passes_the_checker_of_python_ags4(tmp_path):
    checker = [ROOT / ".venv-peers" / "bin" / "ags4_cli", "check", EXAMPLES / "boreholes.ags", "-o", tmp_path / "log"]
    subprocess.run(checker, check=True, capture_output=True)
    assert "All checks passed" in (tmp_path / "log").read_text("utf-8")
