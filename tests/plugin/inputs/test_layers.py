"""Synthetic tables as people save them, loaded straight into QGIS."""

from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsVectorLayer
from undrained.core.base.errors import InputError
from undrained.core.base.log import Log
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS, SOILS_FIELDS
from undrained.plugin.inputs.layers import read_layer
from undrained.plugin.inputs.sources import LayerSource
from undrained.plugin.limits import MOST_ROWS
from undrained.tests.qgis_helpers import CRS, make_layer, save_layer

pytestmark = pytest.mark.usefixtures("qgis_app")

PSF, FOOT = 0.04788026, 0.3048


def text_layer(path, text, options="", encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    layer = QgsVectorLayer(f"{path.as_uri()}?type=csv&xField=x&yField=y&crs={CRS}{options}", "holes", "delimitedtext")
    assert layer.isValid()
    return layer


def table_file(path, rows):
    """Cells, with no header besides them, as the layer that dropping the file on QGIS gives."""
    text = "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)
    path.with_suffix(".csv").write_text(text)
    if path.suffix == ".xlsx":
        gdal.VectorTranslate(str(path), gdal.OpenEx(str(path.with_suffix(".csv")), open_options=["HEADERS=NO"]))
    return LayerSource.from_layer(QgsVectorLayer(str(path), "table"))


def read(layer, log=None, **options):
    return read_layer(LayerSource.from_layer(layer), BOREHOLE_FIELDS, log or Log(), shape="point", **options).table


@pytest.mark.parametrize("units", [",m,m,ft,psf", ",,,ft,psf", "-,[m],[m],[ft],[psf]"])
@pytest.mark.parametrize("options", ["", "&detectTypes=no", "&subset=%22hole%22%3D'A'"])
def test_a_units_row_counts_even_where_qgis_hides_it(tmp_path, units, options):
    log = Log()
    text = f"hole,x,y,depth,su\n{units}\nA,10,20,10,1000\nA,10,20,20,2000\n"
    table = read(text_layer(tmp_path / "sondage é 1.csv", text, options), log)
    assert table.number("su") == pytest.approx([1000 * PSF, 2000 * PSF])
    assert table.number("depth") == pytest.approx([10 * FOOT, 20 * FOOT])
    assert table.rows.tolist() == [3, 4]
    assert not log.texts("left out")


def test_a_units_row_survives_saving_as_a_geopackage(tmp_path):
    layer = make_layer([{"depth": "ft", "su": "psf"}, {"x": 1, "y": 2, "depth": "10", "su": "1000"}])
    table = read(QgsVectorLayer(save_layer(layer, tmp_path / "holes.gpkg")))
    assert table.number("su") == pytest.approx([1000 * PSF])


def test_a_units_row_is_no_row_of_a_plain_table(tmp_path):
    (tmp_path / "soils.csv").write_text("Site A,,\nsoil,gamma,c\n,pcf,psf\nclay,110,100\n")
    source = LayerSource.from_layer(QgsVectorLayer(str(tmp_path / "soils.csv")))
    table = read_layer(source, SOILS_FIELDS, Log()).table
    assert table.text("soil").tolist() == ["clay"]
    assert table.number("gamma") == pytest.approx([17.28], abs=0.01)


def test_rows_whose_coordinates_qgis_cannot_read_are_reported(tmp_path):
    log = Log()
    table = read(text_layer(tmp_path / "a.csv", "x,y,depth,su\n1,2,1,20\n1,tbc,2,30\n,,3,40\n1,2,4,50\n"), log)
    assert table.number("su").tolist() == [20, 50]
    assert ["(row 3)" in log.texts("left out")[0], "(row 4)" in log.texts("left out")[1]] == [True, True]


def test_decimal_commas_missing_marks_and_lower_bounds_are_understood(tmp_path):
    text = "Hole;x;y;Depth (m);Cu (kPa);Unit weight (kN/m³)\n"
    text += "A;1;2;1,5;>130;17,5\nA;1;2;2,5;n/a;-\n;;;;;\nA;1;2;3;-9999;18\n"
    table = read(text_layer(tmp_path / "a.csv", text, "&delimiter=;&encoding=windows-1252", "cp1252"))
    np.testing.assert_array_equal(table.number("depth"), [1.5, 2.5, 3])
    np.testing.assert_array_equal(table.number("su"), [130, np.nan, np.nan])
    np.testing.assert_array_equal(table.number("gamma"), [17.5, np.nan, 18])
    assert table.text("lower_bound").tolist() == ["su", "", ""]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("heading", [[], [("Site A", None, None, None)]], ids=["plain", "title"])
def test_a_table_without_geometry_is_placed_by_its_columns(tmp_path, suffix, heading):
    rows = [*heading, ("Easting", "Northing", "Depth", "Cu"), ("m", "m", "ft", "psf"), (500, 700.5, 10, 1000)]
    rows += [(None, None, 15, 900), (520, 700.5, 20, ">2000")]
    log = Log()
    found = read_layer(table_file(tmp_path / f"a{suffix}", rows), BOREHOLE_FIELDS, log, shape="point")
    assert (found.features.x.tolist(), found.features.y.tolist()) == ([500, 520], [700.5, 700.5])
    assert found.table.number("su") == pytest.approx([1000 * PSF, 2000 * PSF])
    assert found.table.number("depth") == pytest.approx([10 * FOOT, 20 * FOOT])
    assert "1 of 3 rows have no geometry" in log.texts("left out")[0]


def test_longitude_and_latitude_place_a_table_in_degrees(tmp_path):
    source = table_file(tmp_path / "a.csv", [("lat", "lon", "depth", "su"), (52.5, -1.25, 2, 20)])
    found = read_layer(source, BOREHOLE_FIELDS, Log(), shape="point")
    assert (found.source.crs.authid(), found.features.x[0], found.features.y[0]) == ("EPSG:4326", -1.25, 52.5)


def test_a_table_without_any_position_is_refused(tmp_path):
    with pytest.raises(InputError, match="columns x and y"):
        read_layer(table_file(tmp_path / "a.csv", [("depth", "su"), (2, 20)]), BOREHOLE_FIELDS, Log(), shape="point")


def test_a_value_in_the_wrong_unit_is_named():
    with pytest.raises(InputError, match="holes, A, row 1.*gamma"):
        read(make_layer([{"x": 0, "y": 0, "hole": "A", "depth": 1, "su": 20, "gamma": 1.8}], name="holes"))


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_the_first_feature_is_row_1_in_every_format(tmp_path, suffix):
    layer = make_layer([{"x": 0, "y": 0, "depth": depth, "su": 20} for depth in (1, 2)])
    assert read(QgsVectorLayer(save_layer(layer, tmp_path / f"holes{suffix}"))).rows.tolist() == [1, 2]


@pytest.mark.parametrize("change", ["none", "deleted rows", "no geometry", "filter", "unsaved edit"])
def test_a_large_geopackage_reads_the_same_in_bulk_as_feature_by_feature(tmp_path, change):
    rows = [
        {"x": i // 9, "y": 0.5, "hole": f"Å{i // 9}", "depth": i % 9, "su": 5 + i % 50 if i % 3 else None, "soil": None}
        for i in range(1500)
    ]
    if change == "no geometry":
        del rows[700]["x"], rows[700]["y"]
    layer = QgsVectorLayer(save_layer(make_layer(rows), tmp_path / "holes.gpkg"))
    if change == "deleted rows":
        layer.dataProvider().deleteFeatures([1, 5, 900])
    if change == "filter":
        layer.setSubsetString("depth > 0")
    if change == "unsaved edit":
        layer.startEditing()
        layer.changeAttributeValue(2, layer.fields().lookupField("su"), 77.0)
    source = LayerSource.from_layer(layer)
    quick, slow = (
        read_layer(one, BOREHOLE_FIELDS, Log(), shape="point")
        for one in (source, replace(source, plain_geopackage=False))
    )
    assert source.plain_geopackage == (change not in ("filter", "unsaved edit"))
    np.testing.assert_equal(dict(quick.table.columns), dict(slow.table.columns))
    np.testing.assert_equal(vars(quick.features), vars(slow.features))


def test_too_many_rows_are_refused_before_any_is_read():
    source = LayerSource.from_layer(make_layer([{"x": 0, "y": 0, "su": 1}]))
    with pytest.raises(InputError, match="limit of 5,000,000 rows"):
        read_layer(replace(source, count=MOST_ROWS + 1, features=None), BOREHOLE_FIELDS, Log())


@pytest.mark.parametrize(
    "header", ["depth,su (kN/m²),gamma (Mg/m³),cv [cm²/s],phi (°)", "depth,su,gamma,cv,phi\nm,kN/m²,Mg/m³,cm²/s,°"]
)
def test_units_survive_a_legacy_code_page_that_qgis_reads_as_utf_8(tmp_path, header):
    path = tmp_path / "holes.csv"
    path.write_bytes(f"{header}\n2,20,1.8,0.001,25\n".encode("cp1252"))
    table = read_layer(LayerSource.from_layer(QgsVectorLayer(str(path), "holes", "ogr")), BOREHOLE_FIELDS, Log()).table
    found = [table.number(name)[0] for name in ("su", "gamma", "cv", "phi")]
    assert found == pytest.approx([20, 1.8 * 9.81, 1e-7 * 86400 * 365.25, 25])
