"""One search for the critical circle under a fill on soft clay, beside xslope and pyslope.

The fill is 4 m high, with a 10 m crest and slopes of 2:1, on 10 m of clay over a rigid base. Each search looks at
one side. The peers keep their default settings, and xslope starts from a circle that touches the base.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from harness import Figure, peer, product, speed_up
from xslope_model import circular_search

FILL: dict[str, Any] = {
    "ground": [(-35, 0), (-13, 0), (-5, 4), (5, 4), (13, 0), (35, 0)],
    "layers": [{"gamma": 20, "c": 2, "phi": 32}, {"gamma": 16, "top": 0, "su": 20}],
    "base": -10,
}
FIRST_CIRCLE = (9, 8, 18)
FACTORS = {"bishop": 1.370, "spencer": 1.366}
SPEED_UPS_OVER_XSLOPE = {"bishop": 200, "spencer": 50}


def own_search(method: str) -> Callable[[], float]:
    from undrained.core.stability.solver import Layer, Limits, Section, search

    section = Section(FILL["ground"], [Layer(**layer) for layer in FILL["layers"]], FILL["base"])
    return lambda: search(section, method, Limits(direction=1)).factor  # type: ignore[arg-type]


def pyslope_search() -> Callable[[], float]:
    """pyslope knows one face with level ground behind it, so its entries are kept to the crest's width."""
    from pyslope import Material, Slope

    slope = Slope(height=4, angle=None, length=8)
    slope.update_boundary_options(MIN_EXT_H=14, MIN_EXT_L=60)
    slope.set_materials(
        Material(unit_weight=20, friction_angle=32, cohesion=2, depth_to_bottom=4),
        Material(unit_weight=16, friction_angle=0, cohesion=20, depth_to_bottom=14),
    )
    crest = slope.get_top_coordinates()[0]
    slope.set_analysis_limits(left_x=crest - 10, right_x=crest + 25)

    def work() -> float:
        slope.analyse_slope()
        return float(slope.get_min_FOS())

    return work


def run() -> Iterator[Figure]:
    for method, expected in FACTORS.items():
        name = method.capitalize()
        ours, theirs = (
            product(own_search, method, repeat=50),
            peer(circular_search, FILL, method, FIRST_CIRCLE, repeat=2),
        )
        found = f"product {ours.value:.4f}; xslope {theirs.value:.4f}"
        error = 100 * abs(ours.value / expected - 1)
        yield Figure(f"{name}: difference from {expected:.3f}", error, "%", at_most=0.5, detail=found)
        yield speed_up(f"{name} search against xslope", ours, theirs, at_least=SPEED_UPS_OVER_XSLOPE[method])
        if method == "bishop":
            theirs = peer(pyslope_search, repeat=5)
            yield speed_up(f"Bishop search against pyslope (which finds {theirs.value:.3f})", ours, theirs, at_least=10)
    yield Figure("Non-circular search", 1000 * product(own_search, "spencer_noncircular", repeat=5).seconds, "ms")
