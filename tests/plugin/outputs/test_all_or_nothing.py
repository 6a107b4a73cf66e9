"""A run that is cancelled, fails or fills the disk leaves things as they were."""

import contextlib
import resource

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from shapely.geometry import box
from undrained.core.base.errors import InputError
from undrained.core.base.grid import Grid
from undrained.plugin.algorithm import About, Algorithm
from undrained.plugin.declare import POINT
from undrained.plugin.outputs.rasters import MapGrid, Quantity, write_maps
from undrained.plugin.outputs.vectors import Shapes, VectorData
from undrained.tests.qgis_helpers import CRS, Feedback, make_layer, read_raster, read_rows, save_layer
from undrained.ui.styles import PORE_PRESSURE, STRENGTH, graduated_style

pytestmark = pytest.mark.usefixtures("qgis_app")

TEXTS = ["=1+1", "@SUM(A1)", "+cmd", "-2+3", "-2.5", "soft clay"]


class Writer(Algorithm):
    """Writes every kind of output, and then ends as ENDING says."""

    def about(self):
        return About("writer", "Writer", "data", "Writes.")

    def declare(self, add):
        add.source("INPUT", "", "", [POINT], optional=True)
        add.choice("ENDING", "", "", ["success", "cancel", "bad input", "bug"])
        add.number("ROWS", "", "", 6)
        add.vector_output("OUTPUT", "Points", "", optional=True)
        add.vector_output("SECOND", "More points", "", optional=True)
        add.raster_output("MAP", "Map", "", optional=True)
        add.file_output("REPORT", "", "", "HTML files (*.html)")
        add.folder_output("FIGURES", "", "")

    def compute(self, run):
        run.source("INPUT")
        crs, random = QgsCoordinateReferenceSystem(CRS), np.random.default_rng(0)
        su = random.uniform(10, 50, int(run.number("ROWS")))
        data = VectorData({"su": su, "note": np.resize(TEXTS, su.size)}, Shapes.points(crs, su, su))
        run.outputs.vector("OUTPUT", data, graduated_style("su", STRENGTH))
        run.outputs.vector("SECOND", data)
        if run.outputs.wanted("MAP"):
            layout = MapGrid(Grid(0, 600, 1, 600, 600), crs, np.array([1.0, 2.5]), "depth", box(10, 400, 200, 590))
            quantities = {"MAP": Quantity("Δu (kPa)", PORE_PRESSURE)}
            write_maps(run, layout, quantities, lambda t: {"MAP": random.uniform(-9, 38, (t.size, 2))}, run.progress)
        if run.outputs.wanted("REPORT"):
            run.outputs.file("REPORT").write_text("new" * su.size)
        if run.outputs.wanted("FIGURES"):
            (run.outputs.folder("FIGURES") / "1.png").write_text("new")
        if run.choice("ENDING") == "cancel":
            run.feedback.cancel()
        if run.choice("ENDING") in ("bad input", "bug"):
            raise InputError("bad") if run.choice("ENDING") == "bad input" else ZeroDivisionError


def write(context=None, **parameters):
    return Writer().create().run(parameters, context or QgsProcessingContext(), Feedback(), {}, False)[0]


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def table_in(path, table):
    return f"ogr:dbname='{path}' table=\"{table}\" (geom)"


@contextlib.contextmanager
def disk_with_room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.fixture
def everything(tmp_path):
    names = {"OUTPUT": "points.shp", "MAP": "map.tif", "REPORT": "report.html", "FIGURES": "figures"}
    return {key: str(tmp_path / name) for key, name in names.items()} | {"SECOND": table_in(tmp_path / "a.gpkg", "b")}


@pytest.mark.parametrize("ending", ["cancel", "bad input", "bug"])
@pytest.mark.parametrize("earlier", [False, True])
def test_an_unfinished_run_changes_no_file(tmp_path, everything, ending, earlier):
    if earlier:
        write(**everything, ROWS=3)
    before = contents(tmp_path)
    with pytest.raises(QgsProcessingException):
        write(**everything, ENDING=ending)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.csv", "a.xlsx", "a.geojson", "a.tif", "a.html"])
@pytest.mark.parametrize("share", [0.1, 0.6, 0.995])
def test_a_full_disk_gives_a_message_and_keeps_the_earlier_file(tmp_path, name, share):
    parameters = {{"a.tif": "MAP", "a.html": "REPORT"}.get(name, "OUTPUT"): str(tmp_path / name), "ROWS": 2500}
    write(**parameters)
    before = contents(tmp_path)
    with (
        pytest.raises(QgsProcessingException) as caught,
        disk_with_room_for(int(share * max(map(len, before.values())))),
    ):
        write(**parameters)
    assert "free disk space" in str(caught.value)
    assert "Traceback" not in str(caught.value)
    assert contents(tmp_path) == before


def test_a_geopackage_that_cannot_grow_keeps_its_tables_and_the_other_outputs_stay_as_they_were(tmp_path):
    path, report = tmp_path / "site.gpkg", tmp_path / "report.html"
    write(OUTPUT=table_in(path, "mine"), SECOND=table_in(path, "result"), ROWS=3000)
    report.write_text("old")
    with pytest.raises(QgsProcessingException, match="site.gpkg"), disk_with_room_for(path.stat().st_size + 8192):
        write(OUTPUT=table_in(path, "result"), REPORT=str(report), ROWS=5000)
    assert [len(read_rows(f"{path}|layername={table}")) for table in ("mine", "result")] == [3000, 3000]
    assert report.read_text() == "old"


def test_a_table_is_replaced_beside_the_input_in_its_geopackage(tmp_path):
    holes = save_layer(make_layer([{"x": 0, "y": 0, "su": 5}]), tmp_path / "site.gpkg", "holes")
    for rows in (3, 4):
        results = write(INPUT=holes, OUTPUT=table_in(tmp_path / "site.gpkg", "result"), ROWS=rows)
    assert len(read_rows(results["OUTPUT"])) == 4
    assert [row["su"] for row in read_rows(holes)] == [5]


@pytest.mark.parametrize(
    ("stored", "output"),
    [("a.gpkg", "{}/a.gpkg"), ("a.gpkg", "{}/x/../a"), ("a.gpkg", table_in("{}/a.gpkg", "A")), ("a.shp", "{}/a.dbf")],
)
def test_an_input_named_as_the_output_is_refused(tmp_path, stored, output):
    holes = save_layer(make_layer([{"x": 0, "y": 0, "su": 5}]), tmp_path / stored)
    with pytest.raises(QgsProcessingException, match="inputs are never changed"):
        write(INPUT=holes, OUTPUT=output.format(tmp_path))
    assert [row["su"] for row in read_rows(holes)] == [5]


def test_an_inputs_own_style_file_is_kept(tmp_path):
    holes = save_layer(make_layer([{"x": 0, "y": 0, "su": 5}]), tmp_path / "site.shp")
    (tmp_path / "site.qml").write_text("<qgis/>")
    write(INPUT=holes, MAP=str(tmp_path / "site.tif"))
    assert (tmp_path / "site.qml").read_text() == "<qgis/>"


def test_two_outputs_cannot_share_a_file(tmp_path):
    with pytest.raises(QgsProcessingException, match="both be written"):
        write(OUTPUT=str(tmp_path / "a.gpkg"), SECOND=str(tmp_path / "a.gpkg"))


def test_a_cancelled_run_leaves_no_scratch_layer_and_nothing_to_load(tmp_path):
    context, project = QgsProcessingContext(), QgsProject()
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "MAP": str(tmp_path / "a.tif")}
    outputs = {name: QgsProcessingOutputLayerDefinition(text, project) for name, text in outputs.items()}
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        write(context, **outputs, ENDING="cancel")
    assert not context.temporaryLayerStore().count()
    assert not context.layersToLoadOnCompletion()


def test_the_statistics_and_overviews_of_an_earlier_raster_go_with_it(tmp_path):
    for stale in ("map.tif.aux.xml", "map.tif.ovr"):
        (tmp_path / stale).write_text("stale")
    write(MAP=str(tmp_path / "map.tif"))
    assert b"stale" not in contents(tmp_path).values()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_text_like_a_formula_stays_text_in_spreadsheets(tmp_path, suffix):
    notes = [row["note"] for row in read_rows(write(OUTPUT=str(tmp_path / f"a.{suffix}"))["OUTPUT"])]
    assert notes == ["'=1+1", "'@SUM(A1)", "'+cmd", "'-2+3", "-2.5", "soft clay"]


def test_a_raster_is_sparse_named_and_opens_with_its_scale_centred_on_zero(tmp_path):
    path = write(MAP=str(tmp_path / "new folder é" / "map.tif"))["MAP"]
    raster, layer = read_raster(path), QgsRasterLayer(path)
    assert raster.names == ["Δu (kPa) at depth 1 m", "Δu (kPa) at depth 2.5 m"]
    assert np.isfinite(raster.at(100, 500)).all()
    assert np.isnan(raster.at(500, 100)).all()
    assert (layer.renderer().classificationMin(), layer.renderer().classificationMax()) == (-40, 40)
    assert layer.renderer().shader().rasterShaderFunction().legendSettings().suffix() == " kPa"


def test_a_vector_file_opens_styled_with_units_in_its_legend(tmp_path):
    layer = QgsVectorLayer(write(OUTPUT=str(tmp_path / "a.gpkg"))["OUTPUT"])
    assert layer.renderer().legendSymbolItems()[0].label().endswith(" kPa")
