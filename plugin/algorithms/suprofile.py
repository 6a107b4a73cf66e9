"""Stresses and undrained strength down each hole."""

from __future__ import annotations

from ...core.ground.profile import stress_profile
from ...ui.styles import STRENGTH, graduated_style
from ...ui.translate import tr
from ..algorithm import About, Algorithm
from ..declare import Declare
from ..outputs.vectors import VectorData
from ..parameter_sets import declare_ground, read_site
from ..run import Run


class SuProfile(Algorithm):
    def about(self) -> About:
        return About(
            "suprofile",
            tr("Stresses and strength down each hole"),
            "ground",
            tr(
                "Computes total stress, pore pressure, effective stress and undrained shear strength (su) for the rows "
                "of a borehole layer.\n\n"
                "Use it to check the data before mapping it. The field su_method tells where each strength came from, "
                "and the field assumed lists the values that were not in the data. Stresses are in kPa."
            ),
            tr("su, cu, undrained shear strength, effective stress, overburden, profile, borehole, cpt, vane, shansep"),
        )

    def declare(self, add: Declare) -> None:
        declare_ground(add)
        add.vector_output(
            "OUTPUT",
            tr("Stresses and su in the holes"),
            tr("The input's fields with depth, sigma_v, u0, sigma_v_eff, sigma_h_eff, p0_eff, su, su_method, assumed."),
        )

    def compute(self, run: Run) -> None:
        loaded = read_site(run, run.step(0, 0.4, tr("Reading the boreholes")))
        profile = stress_profile(loaded.ground, run.step(0.4, 0.6, tr("Computing the stresses")))
        data = VectorData.extending(loaded.boreholes, profile.columns, profile.source)
        run.outputs.vector("OUTPUT", data, graduated_style("su", STRENGTH), run.step(0.6, 1, tr("Writing the points")))
