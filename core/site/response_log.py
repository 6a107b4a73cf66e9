"""What the log says of the parameters that turn stress into pore pressure."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import BoolArray, FloatArray
from ..base.log import some
from ..ground.model import GroundModel
from ..soil.numbers import given_or
from ..soil.poroelasticity import biot_alpha
from .response import USUAL_POISSON, USUAL_POROSITY, Response, ocr_for_a

_SAMPLES = 40  # down each hole


def report_response(ground: GroundModel) -> None:
    """Log the values that the undrained soils take without having been given them, as found down the holes."""
    found = _DownTheHoles(ground)
    found.report_a()
    found.report_b()


def report_shear_at_rest(ground: GroundModel) -> None:
    """Log where `mobilised` rests on a k0 that was not given."""
    found = _DownTheHoles(ground)
    found.tell(
        found.lacking("k0", "sigma_h_eff"),
        "for the shear at rest in `mobilised`, k0 is (1 − sin φ) OCR^sin φ, with OCR 1 unless given",
    )


class _DownTheHoles:
    def __init__(self, ground: GroundModel) -> None:
        holes, self.ground = ground.holes, ground
        real = ~holes.stray
        columns = ground.columns(holes.x[real], holes.y[real])
        depths = holes.depth[real, None] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
        self.state = columns.at(columns.ground[:, None] - depths)
        self.response = Response(ground, self.state, "henkel")

    def lacking(self, *names: str) -> BoolArray:
        return self.response.undrained & np.all([np.isnan(self.state.value(name)) for name in names], axis=0)

    def tell(self, where: BoolArray, text: str, say: Callable[[str], None] | None = None) -> None:
        if where.any():
            soils = some((self.ground.soil_names[soil] for soil in np.unique(self.state.soil[where])), 30)
            (say or self.ground.log.assume)(f"{soils}: {text}.")

    def report_a(self) -> None:
        state, lacking = self.state, self.lacking("skempton_a")
        ocr = ocr_for_a(self.ground, state)
        for soil in np.unique(state.soil[lacking]):
            where = lacking & (state.soil == soil)
            a = _span(np.asarray(self.response.a)[where])
            self.tell(
                where, f"skempton_a is {a}, from the table of A at working load by soil and OCR ({_span(ocr[where])})"
            )
        self.tell(
            lacking & np.isnan(state.given_ocr),
            "for A, the OCR is what a measured su implies by SHANSEP, and 1 in soft clay, in peat and without tests",
        )

    def report_b(self) -> None:
        tell, lacking, value, elastic = self.tell, self.lacking, self.state.value, self.response.elastic
        tell(lacking("skempton_b") & ~elastic, "skempton_b is 1, as in saturated soil, above the water table too")
        tell(elastic & lacking("young"), "for B, young follows from mv")
        tell(elastic & lacking("poisson"), f"for B, poisson is {USUAL_POISSON}")
        tell(elastic & lacking("porosity", "void_ratio"), f"for B, porosity is {USUAL_POROSITY}")
        tell(elastic & lacking("saturation"), "for B, saturation is 1")
        softened = (value("skempton_b") < 1) | (elastic & (value("saturation") < 1))
        tell(softened & lacking("poisson"), "without poisson, the stresses are those of incompressible soil (νu = 0.5)")
        if (elastic & lacking("young")).any():
            self.ground.report_assumed("mv")
        alpha = biot_alpha(value("young"), given_or(value("poisson"), USUAL_POISSON), value("k_grain"))
        text = "k_grain is too low for so stiff a skeleton, so Biot's α is raised to the porosity. Check its unit"
        tell(elastic & (alpha < self.response.alpha - 1e-9), text, self.ground.log.warn)


def _span(values: FloatArray) -> str:
    low, high = f"{values.min():.2f}", f"{values.max():.2f}"
    return low if low == high else f"{low} to {high}"
