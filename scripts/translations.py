"""Write or update the file that Qt Linguist translates. Usage: translations.py ui/i18n/undrained_LANGUAGE.ts

Translations that the file already holds are kept. `lrelease` then turns it into the `.qm` that the plugin loads.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from build_zip import ROOT
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
from undrained.core.schema.works_fields import WORKS_FIELDS


def marked() -> Iterator[tuple[Path, ast.expr]]:
    """The argument of every call of `tr`, with its file."""
    for path in sorted(path for folder in ("ui", "plugin") for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "tr":
                yield path, node.args[0]


def texts() -> list[str]:
    """Those marked in the code, and the labels of the forms."""
    literals = [str(argument.value) for _, argument in marked() if isinstance(argument, ast.Constant)]
    labels = [text for field in (*BOREHOLE_FIELDS, *WORKS_FIELDS) for text in (field.label, field.group)]
    return list(dict.fromkeys([*literals, *labels]))


def update(path: Path) -> None:
    earlier = ElementTree.parse(path).iter("message") if path.exists() else ()
    kept = {message.findtext("source"): message for message in earlier}
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Undrained"
    for text in texts():
        message = ElementTree.Element("message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(message, "translation", type="unfinished")
        context.append(kept.get(text, message))
    ElementTree.indent(root)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    update(Path(sys.argv[1]))
