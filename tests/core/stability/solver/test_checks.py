"""Sections and limits that the solver refuses."""

import math

import pytest
from undrained.core.base.errors import InputError
from undrained.core.stability.solver import Crack, Field, Layer, Limits, Section, search

GOOD = {"ground": [(-20, 5), (0, 5), (10, 0), (30, 0)], "layers": [Layer(20, su=20)]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ground": [(0, 5), (-1, 0)]}, "runs backwards"),
        ({"ground": [(0, 5), (1, math.nan)]}, "not a finite number"),
        ({"ground": 3}, "no width"),
        ({"layers": []}, "no layers"),
        ({"layers": [Layer(20)]}, "no strength"),
        ({"layers": [Layer(20, phi=90)]}, "phi is 90"),
        ({"layers": [Layer(20, su=5), Layer(20, su=5, name="peat")]}, r"Layer 2 \(peat\): top is missing"),
        ({"layers": [Layer(20, phi=30, ru=0.2, pore_pressure=4)]}, "given twice"),
        ({"layers": [Layer(20, su=Field([0, 1], 0, -1, [[1, 2]]))]}, "do not match"),
        ({"layers": [Layer(20, su=Field([0], 0, -1, [[1, math.nan]]))]}, "not a finite number"),
        ({"surcharges": [(4, 2, 10)]}, "Surcharge 1"),
        ({"crack": Crack(-1)}, "crack's depth"),
        ({"kh": -0.1}, "kh is -0.1"),
    ],
)
def test_a_bad_section_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        search(Section(**{**GOOD, **changes}))


def test_every_problem_is_reported_at_once():
    with pytest.raises(InputError) as raised:
        search(Section(GOOD["ground"], [Layer(-1, su=-2)]), "janbu", Limits(direction=0, min_depth=-1))
    assert len(raised.value.problems) == 5
