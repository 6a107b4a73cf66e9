"""The methods behind a report, and their limits. Only those that the run used are named."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...core.ground.model import GroundModel
from ...core.stability.results import Screening
from ...core.stability.settings import Settings
from .. import html
from ..translate import tr

Topic = tuple[str, str]


def method_name(settings: Settings) -> str:
    names = {
        "bishop": tr("Bishop's simplified method on circles"),
        "spencer": tr("Spencer's method on circles"),
        "spencer_noncircular": tr("Spencer's method on slips of any shape"),
    }
    return names[settings.method]


def methods_section(topics: Iterable[Topic]) -> html.Html:
    paragraphs = (html.paragraph(html.strong(f"{name}."), text) for name, text in topics)
    return html.join([html.heading(tr("Methods and their limits")), *paragraphs])


def ground_topics(ground: GroundModel) -> Iterator[Topic]:
    strata = tr(
        "The logs are aligned to one sequence, and its boundaries are interpolated between the holes. Below the holes "
        "the deepest soil goes on. A weak layer, a channel or a fault that no hole met is not in the model, and "
        "nothing further than {reach:,.0f} m from a hole is mapped or rated."
    )
    yield tr("Strata"), strata.format(reach=ground.reach)
    strength = tr(
        "Where a soil has tests, ln su is kriged in three dimensions, soil by soil, about a depth trend. Elsewhere "
        "su is the value given for the stratum, a formula or a default; the log names which. The median is a best "
        "estimate, and no characteristic value. Anisotropy, the rate of loading, sample disturbance and softening "
        "after the peak are not allowed for."
    )
    yield tr("Strength"), strength


def time_topic() -> Topic:
    return tr("Time"), tr(
        "The works change the stresses as on an elastic half-space. The excess pore pressure then drains vertically, "
        "and towards any drains; sideways flow, creep and settlement are left out. su follows the effective stress. "
        "Days scale with cv, which is seldom known to better than a factor of two, so confirm them with piezometers."
    )


def stability_topics(screening: Screening) -> Iterator[Topic]:
    settings = screening.settings
    conditions = {check.condition for result in screening.results for check in result.checks}
    if conditions - {"heave"}:
        yield tr("Slips"), " ".join(_slip_sentences(settings))
        checks = tr(
            "The undrained check takes su in undrained soil, and c′ and φ′ elsewhere. The long-term check takes c′ and "
            "φ′ throughout, with the final steady water pressures. Works with a schedule are checked at the end of "
            "each stage, in place of all at once. The lowest factor gives the rating."
        )
        yield tr("Checks"), checks
    if "heave" in conditions:
        heave = tr(
            "A cut with walls takes the lower factor of Terzaghi's method and of Bjerrum and Eide's. The walls, their "
            "props, uplift, piping and the long term are not checked."
        )
        yield tr("Base heave"), heave
    if rests_on_time(screening):
        yield time_topic()
    doubt = tr(
        "The 5% fractile and the chance of failure come from the doubt about su alone, averaged along the slip. The "
        "strata, the water, c′, φ′ and the loads are taken as known, so the true chance may be much higher."
    )
    yield tr("Probability"), doubt
    unchecked = tr(
        "A weak spot between two sections, the ends of a line, three-dimensional effects, reinforcement, old shear "
        "surfaces, progressive failure, rapid drawdown, erosion, liquefaction and settlement."
    )
    yield tr("Not checked"), unchecked


def rests_on_time(screening: Screening) -> bool:
    results = screening.results
    return any(r.standup_days >= 0 or any(check.condition == "staged" for check in r.checks) for r in results)


def _slip_sentences(settings: Settings) -> Iterator[str]:
    yield tr("Limit equilibrium in plane strain, by {method}.").format(method=method_name(settings))
    if settings.method != "spencer_noncircular":
        yield tr("Circles overstate safety where a thin weak layer guides the slip: use spencer_noncircular there.")
    yield tr("Slips less than {depth:g} m deep are not tried.").format(depth=settings.min_slip_depth)
    cracks = {
        "none": tr("There is no tension crack; one would usually lower the factor."),
        "dry": tr("There is a dry tension crack."),
        "water": tr("There is a tension crack full of water."),
    }
    yield cracks[settings.tension_crack]
