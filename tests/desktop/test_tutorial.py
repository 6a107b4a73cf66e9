"""What docs/tutorial.md promises happens in the real desktop (tutorial.py)."""

from pathlib import Path

import pytest
from undrained.tests.desktop.launch import run_in_desktop


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    notes = run_in_desktop(Path(__file__).with_name("tutorial.py"), tmp_path_factory.mktemp("tutorial"))
    assert not notes["errors"], "\n".join(notes["errors"])
    return notes


def test_the_zip_leads_to_zones_and_a_report_with_nothing_to_fill_in(seen):
    assert seen["zones"] == ["fails", "marginal", "meets"]
    assert "The works are not safe as drawn" in seen["report"]


def test_the_batch_dialog_finds_a_lower_and_a_flatter_bank_safer(seen):
    low, high, flat = seen["options"]
    assert low > high < flat


def test_the_model_takes_a_file_from_its_dialog_and_loads_styled_zones(seen):
    assert set(seen["model"]) == {"boreholes", "slips", "zones"}
    assert seen["model"]["zones"] == "categorizedSymbol"
