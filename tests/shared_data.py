"""Real files that may not be passed on, and so lie beside the checkout."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(relative):
    """The path of a file or folder under ../shared. The test is skipped if it is not there."""
    if not (SHARED / relative).exists():
        pytest.skip(f"needs ../shared/{relative}, which is not part of the repository")
    return SHARED / relative
