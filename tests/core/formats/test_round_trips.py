"""What is written in any format comes back, whatever the file is called and however its text is saved."""

import fuzz
import numpy as np
import pytest
from numpy.testing import assert_allclose
from undrained.tests import synthetic_files as files


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", files.BOREHOLE_WRITERS)
def test_boreholes_come_back(read, kind, seed):
    rows = files.borehole_rows(seed)
    table = read(files.BOREHOLE_WRITERS[kind](rows))
    assert f"({kind})" in read.said("info")
    for name in ("x", "y", "ground", "top", "base", "depth", "su", "gamma"):
        assert_allclose(table.number(name), [row.get(name, np.nan) for row in rows], rtol=1e-12)
    for name in ("hole", "description"):
        assert list(table.text(name)) == [row.get(name, "") for row in rows]
    assert list(table.text("soil")) == [files.DESCRIPTIONS.get(row.get("description"), "") for row in rows]


def assert_is(table, test):
    readings = table.take(table.gives_any(["depth"]))
    assert set(table.text("hole")) == {test.name}
    for name in ("x", "y", "ground", "area_ratio", "depth", "qc", "fs", "u2"):
        assert_allclose(readings.number(name), getattr(test, name), rtol=1e-12)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", files.CONE_WRITERS)
def test_cone_tests_come_back_with_their_strata(read, kind, seed):
    test = files.sounding(seed)
    assert_is(read(files.CONE_WRITERS[kind](test)), test)
    assert f"({kind})" in read.said("info")
    (_, top, boundary), (lower, _, base) = read.given("soil", "top", "base")
    assert (top, lower, base) == (test.depth[0], "sand", test.depth[-1])
    assert boundary == pytest.approx(test.depth[test.qc > 5000][0], abs=0.051)


@pytest.mark.parametrize("line_end", ["\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("kind", ["AGS4", "GEF", "BRO-XML", "SGF", "CSV"])
def test_encodings_and_line_ends_change_nothing(read, kind, encoding, line_end):
    test = files.sounding(1, 10)
    test.name = "Sondé ø1"
    assert_is(read(files.CONE_WRITERS[kind](test).decode().replace("\r\n", line_end).encode(encoding)), test)


def test_damaged_files_are_read_or_refused_cleanly(tmp_path):
    samples = fuzz.originals()
    assert {fuzz.run_case(seed, samples, tmp_path) for seed in range(300)} == {"read", "refused"}
