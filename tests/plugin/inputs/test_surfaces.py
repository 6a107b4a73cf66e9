from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from osgeo import gdal, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsRasterLayer, QgsRasterRange
from undrained.core.base.log import Log
from undrained.plugin.inputs.frame import Frame
from undrained.plugin.inputs.surfaces import RasterSource, RasterSurface
from undrained.tests.qgis_helpers import CRS, make_raster

pytestmark = pytest.mark.usefixtures("qgis_app")

WEST, NORTH = 400_000.0, 301_000.0


def surface_of(raster, crs=CRS, log=None):
    layer = QgsRasterLayer(raster, "DEM") if isinstance(raster, str) else raster
    crs = QgsCoordinateReferenceSystem(crs)
    frame = Frame(crs, crs, QgsCoordinateTransformContext(), log or Log())
    return RasterSurface(RasterSource.from_layer(layer), frame, (WEST, NORTH))


def test_a_plane_comes_back_across_windows_and_threads(tmp_path):
    column, row = np.meshgrid(np.arange(700) + 0.5, np.arange(600) + 0.5)
    surface = surface_of(make_raster(tmp_path / "dem.tif", 0.02 * column - 0.01 * row, WEST, NORTH, 2))
    east, south = np.random.default_rng(1).uniform(1, 1199, (2, 8, 50, 20))
    with ThreadPoolExecutor(4) as pool:
        levels = list(pool.map(surface, WEST + east, NORTH - south))
    np.testing.assert_allclose(levels, 0.01 * east - 0.005 * south, atol=1e-5)
    assert surface.cell_size == 2


@pytest.mark.parametrize("mark", [np.nan, -3.4e38, -32768.0])
def test_voids_and_the_outside_have_no_level_and_do_not_bleed(tmp_path, mark):
    levels = np.full((4, 4), 7.0)
    levels[1, 1] = mark
    surface = surface_of(make_raster(tmp_path / "dem.tif", levels, WEST, NORTH, 10))
    found = surface(WEST + np.array([15, 21, 0, 40, -1, np.nan]), NORTH - np.array([15, 15, 0, 40, 5, 5]))
    np.testing.assert_allclose(found, [np.nan, 7, 7, 7, np.nan, np.nan])


def test_no_data_set_in_the_layers_properties_is_a_void(tmp_path):
    layer = QgsRasterLayer(make_raster(tmp_path / "dem.tif", [[0, 5]], WEST, NORTH, 10), "DEM")
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    np.testing.assert_allclose(surface_of(layer)(WEST + np.array([5, 15]), NORTH - 5), [np.nan, 5])


@pytest.mark.parametrize(("unit", "metres"), [("", 1), ("ft", 0.3048)])
def test_scale_offset_and_unit_are_applied(tmp_path, unit, metres):
    dataset = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "dem.tif"), 2, 1, 1, gdal.GDT_Int16)
    dataset.SetGeoTransform((WEST, 10, 0, NORTH, 0, -10))
    band = dataset.GetRasterBand(1)
    band.SetScale(0.01), band.SetOffset(100), band.SetNoDataValue(-1), band.SetUnitType(unit)
    band.WriteArray(np.array([[250, -1]]))
    del band, dataset
    found = surface_of(str(tmp_path / "dem.tif"))(WEST + np.array([5, 15]), NORTH - 5)
    np.testing.assert_allclose(found, [102.5 * metres, np.nan])


def test_a_raster_in_degrees_is_sampled_at_the_right_place(tmp_path):
    longitude = 14.99 + (np.arange(200) + 0.5) * 1e-4
    path = make_raster(
        tmp_path / "dem.tif", np.tile(1000 * (longitude - 15), (200, 1)), 14.99, 50.01, 1e-4, "EPSG:4326"
    )
    degrees, utm = osr.SpatialReference(), osr.SpatialReference()
    degrees.ImportFromEPSG(4326), utm.ImportFromEPSG(32633)
    x, y, _ = osr.CoordinateTransformation(degrees, utm).TransformPoint(50.0, 15.004)
    assert surface_of(path, "EPSG:32633")(np.array([x]), np.array([y])) == pytest.approx(4, abs=1e-3)


def test_a_raster_of_ten_thousand_million_cells_is_read_only_where_asked(tmp_path):
    options = ["TILED=YES", "SPARSE_OK=TRUE", "BIGTIFF=YES"]
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(tmp_path / "dem.tif"), 10**5, 10**5, 1, gdal.GDT_Float32, options
    )
    dataset.SetGeoTransform((WEST, 1, 0, NORTH, 0, -1))
    dataset.GetRasterBand(1).SetStatistics(0, 12, 0, 1)
    dataset.GetRasterBand(1).WriteArray(np.full((4, 4), 12.0), 90_000, 90_000)
    del dataset
    found = surface_of(str(tmp_path / "dem.tif"))(WEST + np.array([5, 90_002]), NORTH - np.array([5, 90_002]))
    assert found.tolist() == [0, 12]
