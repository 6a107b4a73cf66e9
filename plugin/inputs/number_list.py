"""Lists of numbers as users type them."""

from __future__ import annotations

import math
import re

from ...core.base.errors import InputError
from ...ui.translate import tr
from ..limits import MOST_LIST_VALUES


def parse_numbers(name: str, text: str) -> list[float]:
    """Read `2, 4, 6`, `1:10:0.5` (first, last, step) or a mix, in the order given and each value once.

    With semicolons between the values, a comma is a decimal mark.
    """
    plain = re.sub(r"\s*:\s*", ":", text.replace("\N{MINUS SIGN}", "-"))
    if ";" in plain:
        plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    elif re.search(r"\d,\d", plain) and re.search(r"\d,?\s+-?\d", plain) and "." not in plain:
        message = tr("{name}: the commas in '{text}' may be decimal marks. Write 1.5, 2.5 with points, or 1,5; 2,5.")
        raise InputError(message.format(name=name, text=text))
    values: list[float] = []
    for item in re.findall(r"[^\s,;]+", plain):
        values += _expand(name, item, MOST_LIST_VALUES - len(values))
    return list(dict.fromkeys(values))


def _expand(name: str, item: str, room: int) -> list[float]:
    try:
        parts = [float(part) for part in item.split(":")]
    except ValueError:
        parts = [math.nan]
    if len(parts) > 3 or not all(map(math.isfinite, parts)):
        message = tr(
            "{name}: '{item}' cannot be read. Write numbers, as in 2, 4, 6, or first:last:step, as in 1:10:0.5."
        )
        raise InputError(message.format(name=name, item=item))
    first, last = parts[0], parts[min(1, len(parts) - 1)]
    step = abs(parts[2]) if len(parts) == 3 else 1.0
    if step == 0:
        raise InputError(tr("{name}: the step of '{item}' is zero. Give a larger one.").format(name=name, item=item))
    steps = abs(last - first) / step + 1e-9
    if steps >= room:
        message = tr("{name}: more than the limit of {most:,} values. Give fewer, or a larger step.")
        raise InputError(message.format(name=name, most=MOST_LIST_VALUES))
    return [round(first + index * math.copysign(step, last - first), 9) for index in range(int(steps) + 1)]
