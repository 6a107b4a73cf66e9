import sqlite3
from contextlib import closing

import pytest
from undrained.plugin.outputs import vectors
from undrained.tests.qgis_helpers import make_layer, run


@pytest.mark.parametrize(("most", "indexed"), [(2, True), (1, False)])
def test_a_large_output_has_no_spatial_index_since_building_one_cannot_be_cancelled(
    qgis_app, tmp_path, monkeypatch, most, indexed
):
    monkeypatch.setattr(vectors, "_MOST_ROWS_INDEXED", most)
    holes = make_layer([{"x": 0, "y": 0, "depth": depth, "su": 20} for depth in (1, 2)])
    run("suprofile", BOREHOLES=holes, OUTPUT=str(tmp_path / "profile.gpkg"))
    with closing(sqlite3.connect(tmp_path / "profile.gpkg")) as database:
        assert bool(database.execute("select name from sqlite_master where name like 'rtree%'").fetchall()) == indexed
