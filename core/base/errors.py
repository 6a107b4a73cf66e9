"""The two ways in which a run ends early: bad input, and the user's wish."""

from __future__ import annotations

MOST_PROBLEMS_SHOWN = 200


class InputError(ValueError):
    """Input that cannot be used. Each problem names the place, the cause and the way out."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        lines = [f"{len(self.problems)} problems in the input:", *self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_PROBLEMS_SHOWN} more.")
        return "\n".join(lines)


class Cancelled(Exception):
    """Raised by a progress callback to stop the work."""


def refuse(problems: list[str]) -> None:
    """Raise one `InputError` for all the problems found, if there are any."""
    if problems:
        raise InputError(*problems)
