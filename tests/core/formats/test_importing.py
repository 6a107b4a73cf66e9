"""Several files in one run, and the limits."""

import numpy as np
import pytest
from undrained.core.base.errors import Cancelled, InputError
from undrained.core.base.log import Log
from undrained.core.formats import files
from undrained.core.formats.importing import import_files
from undrained.core.schema.parse import parse_table
from undrained.core.schema.position_fields import location_fields
from undrained.tests import synthetic_files as synthetic


def table(*rows, header="hole,x,y,depth,su"):
    return "\n".join([header, *rows])


def locations(**columns):
    return parse_table("Locations", columns, location_fields(), Log(lambda entry: None))


def test_one_name_in_two_places_stays_two_holes(read):
    read(files={"a.csv": table("BH1,100,100,1,20"), "b.csv": table("BH1,500,100,1,30")})
    assert read.given("su", "hole") == [(20, "BH1 (a.csv)"), (30, "BH1 (b.csv)")]


def test_one_name_in_one_place_is_one_hole(read):
    with_ground = table("BH 1,1000.3,100,2,30,7", header="hole,x,y,depth,su,ground")
    read(files={"a.csv": table("BH1,1000,100,1,20"), "b.csv": with_ground})
    assert read.given("su", "hole", "x", "ground") == [(20, "BH1", 1000, 7), (30, "BH1", 1000, 7)]


def test_a_laboratory_file_finds_its_holes_unless_that_is_ambiguous(read):
    field = {"a.csv": table("BH1,100,100,1,20"), "lab.csv": table("BH1,2,30", header="hole,depth,su")}
    read(files=field)
    assert read.given("su", "x") == [(20, 100), (30, 100)]
    read(files={**field, "b.csv": table("BH1,500,100,1,40")})
    assert read.given("su") == [20, 40]
    assert "lab.csv: left out for want of a position: BH1" in read.said("warning")


def test_locations_place_a_file_by_its_name_and_have_the_last_word(read):
    given = {
        "North 4.std": "$\nHM=13,HK=4\n#\nD=2,AS=13\n",
        "b.csv": table("B,1,1,1,20,3", header="hole,x,y,depth,su,ground"),
    }
    read(files=given, locations=locations(ID=["north-4", "B", "C"], x=[5, 7, 9], y=[6, 8, 9], z=[10, 11, 12]))
    assert read.given("hole", "x", "y", "ground") == [("north-4", 5, 6, 10), ("B", 7, 8, 11)]
    assert "(C): no such hole" in read.said("left out")


def test_locations_that_list_a_hole_in_two_places_are_refused(read):
    twice = locations(hole=["A", "A"], x=[1, 2], y=[1, 1])
    assert "different positions" in read.refusal(table("A,1,20", header="hole,depth,su"), locations=twice)


def test_a_reference_system_is_never_passed_from_one_file_to_another(read):
    mixed = {"a.gef": synthetic.cone_gef(synthetic.sounding(1)), "b.csv": table("B,100,200,1,20")}
    assert "b.csv: the coordinate reference system is not stated" in read.refusal(files=mixed)
    read(files=mixed, crs="EPSG:1234", reproject=lambda x, y, source, target: (x + 1, y))
    assert set(read.given("x")) == {round(synthetic.sounding(1).x + 1, 6), 100}


def test_a_pore_pressure_profile_without_a_hole_holds_in_every_hole_without_its_own(read):
    holes = table("A,1,1,1,20,", "B,9,9,1,20,", "C,20,9,4,,7", header="hole,x,y,depth,su,u0")
    read(files={"a.csv": holes, "piezometers.csv": "depth,u0\n1.5,0\n5,30\n"})
    assert read.given("u0", "hole", "depth") == [(0, "A", 1.5), (30, "A", 5), (0, "B", 1.5), (30, "B", 5), (7, "C", 4)]


def test_a_log_takes_the_place_of_strata_from_the_cone(read):
    test = synthetic.sounding(1)
    read(files={"a.gef": synthetic.cone_gef(test), "log.csv": f"hole,top,base,soil\n{test.name},0,3,till\n"})
    assert read.given("soil") == ["till"]


def test_a_file_that_is_listed_twice_is_read_once(tmp_path):
    (path := tmp_path / "a.csv").write_text(table("A,1,1,1,20"))
    assert len(import_files([path, str(path)], log=Log(lambda entry: None)).boreholes) == 1


def test_the_problems_of_all_files_come_in_one_message(read):
    message = read.refusal(
        files={"a.csv": table("A,1,1,1,soft"), "b.pdf": "%PDF-1.7", "c.ags": " \n", "d.bin": bytes(range(256))}
    )
    assert all(
        cause in message for cause in ("a.csv, A, row 2", "b.pdf", "c.ags: the file is empty", "not a text file")
    )


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        import_files([tmp_path / "gone.ags"])


@pytest.mark.parametrize("kind", synthetic.CONE_WRITERS)
def test_progress_rises_and_can_cancel(read, kind):
    content, shares = synthetic.CONE_WRITERS[kind](synthetic.sounding(1)), []
    read(content, progress=shares.append)
    assert (np.diff([0, *shares, 1]) >= -1e-12).all()

    def cancel(share):
        if share > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        read(content, progress=cancel)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(50 * files.MOST_BYTES)
    with pytest.raises(InputError, match="limit of 200 MB"):
        import_files([path])


def workbook_with(sheet):
    return synthetic.zipped({**synthetic.unzipped(synthetic.xlsx(S=[["a"]])), "xl/worksheets/s0.xml": sheet})


DTD = '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "depth,su\n" + "1,2\n" * 2_000_001, "more than 2,000,000 rows"),
        (lambda: "depth,su\r" + "1,2\r" * 2_000_001, "more than 2,000,000 rows"),
        (lambda: "depth,su" + "," * 3000 + "\n1,2", "2,000 columns"),
        (lambda: "depth,su\n1," + "2" * 200_000, "longer than 100,000"),
        (lambda: DTD, "DTD"),
        (lambda: DTD.encode("utf-16"), "DTD"),
        (lambda: workbook_with(DTD), "DTD"),
        (lambda: "<a>" * 100_000, "nested deeper"),
        (lambda: workbook_with("<a>" * 100_000), "nested deeper"),
        (lambda: "<a>" + "<b/>" * 1_000_001, "XML tags"),
        (lambda: '<a b="' + "c" * 20_000_000, "a tag does not end"),
        (lambda: workbook_with(" " * 30_000_000), "unpacks to 30 MB"),
        (lambda: workbook_with('<w><row r="1"><c r="XFD1"><v>1</v></c></row></w>'), "2,000 columns"),
        (lambda: synthetic.zipped({"site.ags": "text"}), "not an XLSX workbook"),
        (lambda: synthetic.xlsx(S=[["a"]])[:300], "damaged"),
    ],
)
def test_what_is_beyond_the_limits_is_refused(read, make, cause):
    assert cause in read.refusal(make())
