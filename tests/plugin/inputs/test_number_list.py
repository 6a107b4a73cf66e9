import pytest
from undrained.core.base.errors import InputError
from undrained.plugin.inputs.number_list import parse_numbers


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("2, 4, 6", [2, 4, 6]),
        ("2,4,6", [2, 4, 6]),
        ("6 2  4 2", [6, 2, 4]),
        ("1:3:0.5", [1, 1.5, 2, 2.5, 3]),
        ("0.1 : 0.3 : 0.1, 5", [0.1, 0.2, 0.3, 5]),
        ("1:3", [1, 2, 3]),
        ("2:-2:2", [2, 0, -2]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("\N{MINUS SIGN}3", [-3]),
        ("", []),
    ],
)
def test_lists_and_series_are_read(text, numbers):
    assert parse_numbers("DEPTHS", text) == numbers


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("two", "cannot be read"),
        ("nan", "cannot be read"),
        ("1:2:3:4", "cannot be read"),
        ("1:5:0", "zero"),
        ("0:1e12:1e-9", "limit"),
        ("1,5 2,5", "decimal marks"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=f"DEPTHS.*{cause}"):
        parse_numbers("DEPTHS", text)
