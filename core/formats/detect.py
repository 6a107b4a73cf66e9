"""Telling a file's format from its content."""

from __future__ import annotations

from ..base.errors import InputError
from .ags.reader import is_ags, read_ags
from .files import decode
from .survey import Options, Survey


def read_survey(name: str, content: bytes, options: Options) -> Survey:
    """Read a file in whichever format it is."""
    text = decode(name, content, options.log)
    if is_ags(text[:100_000]):
        return read_ags(name, text, options)
    raise InputError(f"{name}: this is not an AGS file.")
