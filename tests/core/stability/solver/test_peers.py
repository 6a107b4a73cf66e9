"""The solver against xslope, and the published cases against the file that they were taken from."""

import json

import harness
import pytest
import xslope_model
from undrained.core.stability.solver import Circle, analyse, search
from undrained.tests.shared_data import shared
from verified.slopes import CASES, METHODS, XSLOPE_CASES, as_section, seam_section


def test_loads_cracks_and_water_give_xslopes_factor_on_the_same_circle():
    problems = [(section, method, circle) for _, section, circle, _ in XSLOPE_CASES for method in METHODS]
    ours = [analyse(as_section(section), Circle(*circle), method).factor for section, method, circle in problems]
    assert ours == pytest.approx(harness.peer(xslope_model.given_surfaces, problems).value, rel=0.002)


def test_xslope_agrees_on_the_polyline_found_along_a_seam():
    section = seam_section()
    slip = search(section, "spencer_noncircular")
    layers = [{"gamma": layer.gamma, "top": layer.top, "c": layer.c, "phi": layer.phi} for layer in section.layers]
    points = slip.points.copy()
    points[1:-1, 1] += 1e-3  # so that there is no doubt which side of the seam's floor is sheared
    problem = ({"ground": section.ground, "layers": layers, "base": section.base}, "spencer", points)
    assert [slip.factor] == pytest.approx(harness.peer(xslope_model.given_surfaces, [problem]).value, rel=0.002)


def test_every_published_case_is_verified_against_its_own_figures():
    original = json.loads(shared("verification/slope_cases.json").read_text(encoding="utf-8"))["cases"]
    expected = {case["id"]: (case["target_bishop"]["fos"], case["independent_bishop"]) for case in original}
    assert {name: (case["bishop"][1], case["independent"]) for name, case in CASES.items()} == expected
