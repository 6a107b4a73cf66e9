"""What a report knows of its run, and the notes that its parts share."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...core.ground.validation import CrossValidation
from ...core.site.model import Site
from .. import html
from ..translate import tr


class Parameter(NamedTuple):
    name: str
    label: str
    value: str
    """Empty if it was left empty."""
    is_default: bool = False


@dataclass(frozen=True)
class Basis:
    site: Site
    subject: str
    """The name of the layer that the report is about."""
    crs: str
    """The name of the reference system that the run was computed in. Empty if there is none."""
    parameters: Sequence[Parameter]
    validation: CrossValidation

    @property
    def subtitle(self) -> str:
        return f"{self.subject} · {datetime.date.today().isoformat()}"


def note(text: str) -> html.Html:
    return html.paragraph(text, classes="note")


def the_rest(count: int, shown: int, where: str) -> html.Html:
    """The sentence that owns up to a list that was cut short, if it was."""
    if count <= shown:
        return html.Html()
    message = tr("{shown:,} of {count:,} are shown, and {rest:,} are left out of this report.")
    return note(f"{message.format(shown=shown, count=count, rest=count - shown)} {where}")
