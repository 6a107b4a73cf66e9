"""The viewer's choices, as they are kept in the project."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject

from .messages import OnMap, OnWorks, Place

_ENTRY = "undrained", "viewer"


def remember(project: QgsProject, choices: dict[str, Any]) -> None:
    project.writeEntry(*_ENTRY, json.dumps(choices, sort_keys=True))


def recall(project: QgsProject) -> dict[str, Any]:
    """Empty if the project holds no choices that can be read."""
    try:
        choices = json.loads(project.readEntry(*_ENTRY)[0])
    except ValueError:
        return {}
    return choices if isinstance(choices, dict) else {}


def stored_place(place: Place) -> dict[str, Any]:
    return {} if place is None else place._asdict()


def recalled_place(stored: Any) -> Place:
    try:
        if "points" in stored:
            return OnMap(tuple((float(x), float(y)) for x, y in stored["points"]), str(stored["crs"]))
        return OnWorks(int(stored["works_id"]), float(stored["chainage"]))
    except (KeyError, TypeError, ValueError):
        return None
