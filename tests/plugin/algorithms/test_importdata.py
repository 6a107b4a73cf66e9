import numpy as np
import pytest
from osgeo import osr
from qgis.core import QgsVectorLayer
from undrained.tests import synthetic_files as files
from undrained.tests.qgis_helpers import make_layer, read_raster, read_rows, refusal, run, save_layer
from undrained.tests.shared_data import shared

pytestmark = pytest.mark.usefixtures("qgis_app")

VANES = "$\nHM=13,HK=V1\n#\nD=2,AS=13\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return write


def places(output):
    return {row["hole"]: tuple(row["geometry"].asPoint()) for row in read_rows(output)}


def test_an_ags_file_becomes_a_layer_and_a_table_for_triaxial(write, tmp_path):
    outputs = {"OUTPUT": str(tmp_path / "holes é.gpkg"), "OUTPUT_TRIAXIAL": str(tmp_path / "tests.csv")}
    results = run("importdata", FILES=[write("site é 1.ags", files.laboratory_ags4())], CRS="EPSG:27700", **outputs)
    assert QgsVectorLayer(results["OUTPUT"]).crs().authid() == "EPSG:27700"
    assert places(results["OUTPUT"]) == {"BH1": (400_000, 300_000)}
    assert [(row["depth"], row["su"]) for row in read_rows(results["OUTPUT"]) if row["su"] is not None] == [(2.1, 22)]
    assert "rows read" in results.log
    tests = read_rows(run("triaxial", TESTS=results["OUTPUT_TRIAXIAL"])["OUTPUT"])
    assert [row["su"] for row in tests] == [22, 26, 33, 30, 55]


def test_a_crs_is_never_guessed_and_the_layer_can_still_be_used(write, tmp_path):
    results = run("importdata", FILES=[write("site.ags", files.laboratory_ags4())], OUTPUT=str(tmp_path / "holes.gpkg"))
    assert not QgsVectorLayer(results["OUTPUT"]).crs().authid().startswith("EPSG")
    assert "do not state their CRS" in results.log
    assert 22 in [row["su"] for row in read_rows(run("suprofile", BOREHOLES=results["OUTPUT"])["OUTPUT"])]


def test_a_file_that_states_its_crs_keeps_it_or_is_transformed(write):
    test = files.sounding(1)
    path = write("cone.gef", files.cone_gef(test))
    assert run("importdata", FILES=[path])["OUTPUT"].crs().authid() == "EPSG:28992"
    systems = [osr.SpatialReference(osr.GetUserInputAsWKT(f"EPSG:{code}")) for code in (28992, 25831)]
    expected = osr.CoordinateTransformation(*systems).TransformPoint(test.x, test.y)[:2]
    assert places(run("importdata", FILES=[path], CRS="EPSG:25831")["OUTPUT"])[test.name] == pytest.approx(
        expected, abs=1
    )


def test_files_may_be_joined_by_semicolons(write):
    paths = [write(f"{seed}.gef", files.cone_gef(files.sounding(seed))) for seed in (1, 2)]
    assert list(places(run("importdata", FILES=";".join(paths))["OUTPUT"])) == ["CPT 1", "CPT 2"]


def test_locations_may_be_a_table_or_a_point_layer(write):
    path = write("vanes.std", VANES)
    table = write("where.csv", "ID;UTM32-E;UTM32-N;NN2000-Z\nV1;570848,5;7024073,25;125,2\n")
    layer = make_layer([{"name": "V1", "x": 570848.5, "y": 7024073.25, "ground": 125.2}], "EPSG:25832")
    for given in ({"LOCATIONS": table, "CRS": "EPSG:25832"}, {"LOCATIONS": layer}):
        output = run("importdata", FILES=[path], **given)["OUTPUT"]
        assert (places(output), output.crs().authid()) == ({"V1": (570848.5, 7024073.25)}, "EPSG:25832")
        assert read_rows(output)[0]["ground"] == 125.2


def test_positions_that_do_not_fit_the_crs_are_reported(write):
    path = write("holes.csv", "hole,x,y,depth,su\nA,7024073,570848,1,20\n")
    assert "Are x and y swapped?" in run("importdata", FILES=[path], CRS="EPSG:25832").log
    assert "outside the area" in refusal("importdata", FILES=[path], CRS="EPSG:4326")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_tables_that_qgis_wrote_are_read(tmp_path, suffix):
    rows = files.borehole_rows(2)
    flat = [{{"x": "easting", "y": "northing"}.get(key, key): value for key, value in row.items()} for row in rows]
    path = save_layer(make_layer(flat), tmp_path / f"holes{suffix}")
    found = read_rows(run("importdata", FILES=[path], CRS="EPSG:27700")["OUTPUT"])
    assert [(row["hole"], row["su"], row["description"]) for row in found] == [
        (row["hole"], row.get("su"), row.get("description")) for row in rows
    ]


def test_bad_input_leaves_no_output_and_an_input_is_never_replaced(write, tmp_path):
    path, output = write("vanes.std", VANES), tmp_path / "holes.gpkg"
    assert "LOCATIONS" in refusal("importdata", FILES=[path], OUTPUT=str(output))
    assert not output.exists()
    table = write("holes.csv", "hole,x,y,depth,su\nA,400000,300000,1,20\n")
    assert "holes.csv" in refusal("importdata", FILES=[table], OUTPUT=table)
    assert (tmp_path / "holes.csv").read_text().endswith("1,20\n")


def test_tiller_flotten_goes_from_its_25_files_to_a_map(write, tmp_path):
    folder = shared("data/sgf/tiller-flotten")
    profile = write("piezometers.csv", "depth,u0\n1.5,0\n5,30\n7,36\n15.75,56\n22.9,68\n")
    paths = [*map(str, sorted(folder.glob("*.cpt"))), profile]
    given = {"LOCATIONS": str(folder / "locations.csv"), "CRS": "EPSG:25832"}
    holes = run("importdata", FILES=paths, OUTPUT=str(tmp_path / "holes.gpkg"), **given)["OUTPUT"]
    assert len(places(holes)) == 25
    results = run("sumap", BOREHOLES=holes, DEPTHS="10, 18")
    print("Cross-validation:", results["CV_RMSE"], results["CV_COVERAGE"])
    # su = (qt − σv) / 15 with the site's published unit weight of about 17.5 kN/m³, straight from the readings.
    readings = np.array([(row["depth"], row["qt"]) for row in read_rows(holes) if row["qt"] is not None])
    expected = [(np.median(readings[abs(readings[:, 0] - z) < 0.25, 1]) - 17.5 * z) / 15 for z in (10, 18)]
    assert read_raster(results["OUTPUT"]).at(570847, 7024071) == pytest.approx(expected, rel=0.1)
    assert results["CV_RMSE"] < 0.3
