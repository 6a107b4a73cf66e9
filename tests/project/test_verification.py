"""Every row of the verification page."""

import pytest
from verification import PAGE, TABLES
from verified.table import Row


@pytest.mark.parametrize("make", TABLES, ids=lambda make: make.__name__)
def test_each_row_agrees_with_its_reference_and_is_on_the_page(make):
    rows, page = make().rows, PAGE.read_text(encoding="utf-8")
    assert rows
    assert [row.markdown() for row in rows if not row.agrees] == []
    assert [row.case for row in rows if f"| {row.case} | {row.source} |" not in page] == [], "run `make docs`"


def test_a_row_that_misses_says_so():
    assert "missed" in Row("Case", "Source", "1.25", 1.256).markdown()
    assert "missed" in Row("Case", "Source", "1.25", 1.3, 0.03).markdown()
    assert "missed" not in Row("Case", "Source", "1.25", 1.254).markdown()
