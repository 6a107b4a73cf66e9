"""Tell the kind of soil from its name or from a log's description."""

from __future__ import annotations

import re
from functools import lru_cache

from .kinds import DRAINED, KINDS, SoilKind

# English first, then Dutch, German, French and Scandinavian words.
_NOUNS = {
    "topsoil": "top ?soil|turf|teelaarde|mutterboden|matjord|mulljord",
    "peat": "peat|veen|torf|tourbe|torv",
    "organic soil": "organic (?:soils?|material)|gyttja|gytje|mud|muck|ooze",
    "clay": "clays?|marl|klei|ton|argile|leire|kvikkleire|lera|fine[ -]grained(?= *(?:soil|$))",
    "silt": "silts?|loam|loess|leem|schluff|lehm|limon",
    "sand": "sands?|zand|sable",
    "gravel": "gravels?|cobbles?|boulders?(?! clay)|ballast|rock ?fill|hardcore|rubble|grind|kies|gravier|grus",
    "granular made ground": "concrete|bitmac|tarmac(?:adam)?|macadam|asphalt|paving|granular (?:fill|made ground)",
    "weak rock": "chalk|coal|(?:weak|weathered|soft) rock",
    "rock": "(?:bed)?rock|(?:mud|silt|sand|lime|clay|iron)stone|shale|basalt|dolerite|granite|gneiss|schist|slate"
    "|greywacke|dolomite|conglomerate|fels|berg",
}
_NOUN = re.compile("|".join(rf"\b({words})\b" for words in _NOUNS.values()), re.IGNORECASE)
_GROUP_SYMBOLS = {"C": "clay", "M": "silt", "O": "organic soil", "S": "sand", "G": "gravel", "P": "peat"}
_GROUP_SYMBOL = re.compile(r"(?:[CMO][LHI]|[SG][WPMC]|PT|Pt)(?:[-/][A-Z]{2})?")
_JOINT = re.compile(r"_|(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)")  # as in soft_clay, SoftClay and sand1
_MADE = re.compile(r"\bmade[ -]?ground\b|\b(?:back)?fill\b", re.IGNORECASE)
_ASIDE = re.compile(r"\b(?:with|containing|of|met|mit)\b|[(\[]|\.\s", re.IGNORECASE)
_CONSISTENCY = re.compile(r"\b(?:(soft|quick|sensitive|low strength)|(firm|medium (?:stiff|strength))|(stiff|hard))\b")
_WEAKENED = re.compile(r"\b(?:weak|weathered|residual|destructured|structureless)\b")
_UNSEEN = re.compile(
    r"\W*(?:assumed )?(?:zone of )?(?:no (?:core )?recovery|no sample|core loss|not (?:logged|recovered))"
)


@lru_cache(maxsize=20_000)
def classify(text: str) -> SoilKind | None:
    """The kind of the principal soil in a text, or None where it names none."""
    text = text.strip()
    if _GROUP_SYMBOL.fullmatch(text):
        return KINDS[_GROUP_SYMBOLS[text[0]]]
    text = _JOINT.sub(" ", text)
    name, lower = _principal(text), text.lower()
    if name == "rock":
        remains = _principal(re.split("recovered as", text, flags=re.IGNORECASE)[-1])
        name = "clay" if remains == "clay" else "weak rock" if _WEAKENED.search(lower) else name
    if _MADE.search(text) and name not in ("peat", "topsoil"):
        coarse = name is not None and (KINDS[name].drainage == DRAINED or name == "rock")
        return KINDS["granular made ground" if coarse else "made ground"]
    if name == "clay" and (words := _CONSISTENCY.search(lower)):
        name = ("soft clay", "firm clay", "stiff clay")[(words.lastindex or 1) - 1]
    return KINDS[name] if name else None


def soil_name(description: str) -> str:
    """The name to write in `soil` for a description; empty where it names no soil."""
    kind = classify(description)
    return kind.name if kind else ""


def is_unseen(description: str) -> bool:
    """Whether a description says only that nothing was recovered."""
    return bool(_UNSEEN.match(description.lower()))


def _principal(text: str) -> str | None:
    """Logs put the principal soil in capitals. Failing that it comes before any aside (`with`, `of`)."""
    found = list(_NOUN.finditer(text))
    aside = _ASIDE.search(text)
    leading = [noun for noun in found if aside is None or noun.start() < aside.start()]
    capitals = [] if text.isupper() else [noun for noun in found if noun.group().isupper()]
    nouns = [noun for noun in capitals if noun in leading] or capitals[:1] or leading or found[:1]
    names = [list(_NOUNS)[(noun.lastindex or 1) - 1] for noun in nouns]
    # Of several (`SAND and CLAY`), the first in the table is the weakest, and so the cautious choice.
    return min(names, key=list(_NOUNS).index) if names else None
