import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsVectorLayer, QgsVectorLayerUtils
from undrained.core.base.errors import InputError
from undrained.plugin.desktop.new_layers import create_layer
from undrained.tests.qgis_helpers import CRS, read_rows, run

pytestmark = pytest.mark.usefixtures("qgis_app")


def new(path, kind):
    return create_layer(path, kind, QgsCoordinateReferenceSystem(CRS))


def row(layer, wkt="Point (400000 300000)", **values):
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.fromWkt(wkt))
    for name, value in values.items():
        feature[name] = value
    return feature


def test_a_few_typed_values_are_enough_for_a_run(tmp_path):
    holes, works = new(tmp_path / "holes.gpkg", "Point"), new(tmp_path / "works.gpkg", "Polygon")
    holes.dataProvider().addFeatures([row(holes, hole="A", ground=0.0, top=0.0, base=9.0, soil="clay", su=25.0)])
    square = "Polygon ((399900 299900, 400100 299900, 400100 300100, 399900 300100, 399900 299900))"
    works.dataProvider().addFeatures([row(works, square, height=1.0, gamma=20.0, supported=False)])
    points = new(tmp_path / "points.gpkg", "Point")
    points.dataProvider().addFeatures([row(points, depth=2.0)])
    [found] = read_rows(run("points", BOREHOLES=holes, WORKS=works, POINTS=points)["OUTPUT"])
    assert (found["su"], found["dsigma_z"]) == pytest.approx((25, 20), rel=0.01)


def test_the_form_stays_with_the_file_and_checks_what_is_typed(tmp_path):
    new(tmp_path / "holes.gpkg", "Point")
    layer = QgsVectorLayer(str(tmp_path / "holes.gpkg"))
    index = layer.fields().lookupField
    assert layer.attributeAlias(index("qc")) == "Cone resistance (kPa)"
    assert [tab.name() for tab in layer.editFormConfig().tabs()][:2] == ["Main", "Soil"]
    for name, values, valid in (
        ("su", {}, True),
        ("su", {"su": -1.0}, False),
        ("base", {"top": 3.0, "base": 2.0}, False),
        ("base", {"top": 3.0, "base": 4.0}, True),
    ):
        assert QgsVectorLayerUtils.validateAttribute(layer, row(layer, **values), index(name))[0] == valid


def test_a_file_is_never_written_over(tmp_path):
    (tmp_path / "holes.gpkg").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        new(tmp_path / "holes.gpkg", "Point")
    assert (tmp_path / "holes.gpkg").read_text() == "mine"
