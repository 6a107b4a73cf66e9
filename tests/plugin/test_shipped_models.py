"""The models, and a batch of design options, in the real `qgis_process`."""

import make_models
import pytest
from build_zip import ROOT
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm
from qgis_profile import Profile
from undrained.plugin.shipped_models import MODELS
from undrained.tests.plugin.sites import DEPTHS, EAST, NORTH, site_rows, true_su
from undrained.tests.qgis_helpers import make_layer, read_raster, read_rows, save_layer
from undrained.tests.report_text import Page

pytestmark = pytest.mark.usefixtures("qgis_app")

EXAMPLES = ROOT / "examples"
SITE = {"SOILS": EXAMPLES / "soils.csv", "DEM": EXAMPLES / "dem.tif", "SPACING": 175}


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    made = Profile(tmp_path_factory.mktemp("profile"))
    made.link_checkout()
    made.enable()
    return made


def outline_of(model):
    inputs = [(each.name(), each.description(), each.defaultValue() or None) for each in model.parameterDefinitions()]
    steps = {name: (step.algorithmId(), set(step.parameterSources())) for name, step in model.childAlgorithms().items()}
    return model.displayName(), model.helpContent(), sorted(inputs), steps


def test_the_files_are_what_the_script_makes_and_the_toolbox_has_them():
    made = dict(make_models.models())
    assert sorted(made) == [path.stem for path in MODELS]
    for path in MODELS:
        plain, offered = QgsProcessingModelAlgorithm(), QgsApplication.processingRegistry().createAlgorithmById
        assert plain.fromFile(str(path)) and plain.validate() == (True, [])
        assert outline_of(offered(f"undrained:{path.stem}")) == outline_of(plain)
        # A model made now names its outputs otherwise in newer QGIS.
        for model in (plain, made[path.stem].model):
            for output in model.destinationParameterDefinitions():
                model.removeParameter(output.name())
        assert outline_of(plain) == outline_of(made[path.stem].model), "run scripts/make_models.py in QGIS 3.22"


def test_investigation_files_lead_to_zones_that_fail_over_the_peat(profile, tmp_path):
    files = {"importdata:boreholes": "holes.gpkg", "stability:slips": "slips.gpkg"}
    files |= {"stability:zones": "zones.gpkg", "stability:report": "report.html"}
    outputs = {name: tmp_path / file for name, file in files.items()}
    inputs = {"FILES": EXAMPLES / "boreholes.ags", "CRS": "EPSG:27700", "WORKS": EXAMPLES / "centreline.geojson"}
    profile.run("files_to_zones", **inputs, **SITE, HEIGHT=5, SLOPE=2.5, FILL_C=2, FILL_PHI=34, **outputs)
    assert {zone["chainage"] for zone in read_rows(tmp_path / "zones.gpkg") if zone["rating"] == "fails"} == {175}
    assert (tmp_path / "zones.qml").exists()
    assert "fill 5 m high" in Page((tmp_path / "report.html").read_text("utf-8")).text


def test_boreholes_lead_to_a_map_of_their_known_strength(profile, tmp_path):
    holes = save_layer(make_layer(site_rows()), tmp_path / "holes.gpkg")
    outputs = {"suprofile:profile": tmp_path / "points.gpkg", "sumap:su": tmp_path / "su.tif"}
    profile.run("boreholes_to_map", BOREHOLES=holes, DEPTHS="2, 5", CELL_SIZE=10, **outputs)
    assert read_raster(tmp_path / "su.tif").at(EAST + 30, NORTH + 70) == pytest.approx(true_su(DEPTHS), rel=0.01)
    assert len(read_rows(tmp_path / "points.gpkg")) == len(site_rows())


def test_in_a_batch_of_options_a_higher_or_a_steeper_bank_is_less_safe(profile):
    layers = {"BOREHOLES": EXAMPLES / "boreholes.geojson", "WORKS": EXAMPLES / "centreline.geojson"}
    common = {**layers, **SITE, "FILL_C": 2, "FILL_PHI": 34, "SAFE_HEIGHT": "false", "OUTPUT": "slips.gpkg"}
    low, high, steep = (
        float(profile.run("stability", **common, HEIGHT=height, SLOPE=slope)["MIN_FOS"])
        for height, slope in ((2, 4), (4, 4), (4, 2))
    )
    assert low > 1.3 > high > steep
