"""Write docs/algorithms.md from the provider, so that the manual says what the dialogs say."""

from __future__ import annotations

import html
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessing, QgsProcessingParameterDefinition
from undrained.plugin.algorithm import Algorithm
from undrained.plugin.provider import Provider

PAGE = Path(__file__).resolve().parents[1] / "docs" / "algorithms.md"
GROUP_ORDER = ("data", "ground", "works", "laboratory")

INTRODUCTION = """# Algorithms

<!-- Written by `make docs` from the provider. Change the help in plugin/, not this page. -->

Each algorithm is in the Processing toolbox under **Undrained**, and runs from a script or a shell by its id:

    qgis_process run undrained:sumap -- BOREHOLES=examples/boreholes.geojson DEPTHS=2,4,6 OUTPUT=su.tif

Parameters in **bold** are required. Those marked † are under *Advanced* in the dialog. [Inputs](inputs.md) lists the
fields of the layers."""

KINDS = {
    "boolean": "true or false",
    "crs": "CRS",
    "fileDestination": "file",
    "folderDestination": "folder",
    "matrix": "rows of text",
    "multilayer": "files",
    "rasterDestination": "GeoTIFF",
    "string": "text",
}
GEOMETRIES = {
    QgsProcessing.SourceType.TypeVectorPoint: "points",
    QgsProcessing.SourceType.TypeVectorLine: "lines",
    QgsProcessing.SourceType.TypeVectorPolygon: "polygons",
}


def prose(text: str) -> str:
    """Plain text, safe in Markdown and in a table's cell."""
    return html.escape(" ".join(text.split()), quote=False).replace("|", "\\|").replace("*", "\\*")


def kind(parameter: Any) -> str:
    if parameter.type() == "enum":
        return ", ".join(f"`{option}`" for option in parameter.options())
    if parameter.type() in ("source", "sink"):
        shapes = parameter.dataTypes() if parameter.type() == "source" else [parameter.dataType()]
        return " or ".join(GEOMETRIES.get(shape, "table or layer") for shape in shapes)
    return KINDS.get(parameter.type(), parameter.type())


def parameter_row(parameter: Any) -> str:
    flags, default = QgsProcessingParameterDefinition.Flag, parameter.defaultValue()
    has_default = isinstance(default, (str, int, float))
    name = f"`{parameter.name()}`"
    if not (parameter.flags() & flags.FlagOptional or has_default):
        name = f"**{name}**"
    if parameter.flags() & flags.FlagAdvanced:
        name += " †"
    meaning = f"{prose(parameter.description())}. {prose(parameter.help())}"
    if has_default:
        meaning += f" Default: `{f'{default:g}' if isinstance(default, float) else str(default).lower()}`."
    return f"| {name} | {kind(parameter)} | {meaning} |"


def table(heading: str, rows: list[str]) -> str:
    return "\n".join([f"| {heading} | Kind | Meaning |", "|---|---|---|", *rows])


def input_rows(algorithm: Algorithm) -> dict[str, str]:
    return {
        entry.name(): parameter_row(entry) for entry in algorithm.parameterDefinitions() if not entry.isDestination()
    }


def section(algorithm: Algorithm, told: dict[str, str]) -> Iterator[str]:
    """One algorithm's paragraphs. `told` holds, for each row that the page has so far, whose section it is in."""
    yield f"## {algorithm.name()}"
    yield f"**{prose(algorithm.displayName())}** (`undrained:{algorithm.name()}`)"
    yield from map(prose, algorithm.about().help.split("\n\n"))
    rows = input_rows(algorithm)
    earlier = {name: told[row] for name, row in rows.items() if row in told}
    shared = []
    for owner in dict.fromkeys(earlier.values()):
        names = [rows[name].split(" | ")[0].removeprefix("| ") for name in earlier if earlier[name] == owner]
        shared.append(f"{', '.join(names)} as in [{owner}](#{owner})")
    if shared:
        yield f"It takes {'; '.join(shared)}."
    if new := [row for name, row in rows.items() if name not in earlier]:
        told.update(dict.fromkeys(new, algorithm.name()))
        yield table("Input", new)
    numbers = [output for output in algorithm.outputDefinitions() if output.type() == "outputNumber"]
    outputs = [parameter_row(parameter) for parameter in algorithm.destinationParameterDefinitions()]
    outputs += [f"| `{output.name()}` | number | {prose(output.description())}. |" for output in numbers]
    yield table("Output", outputs)


def reference(provider: Provider) -> str:
    algorithms = [algorithm for algorithm in provider.algorithms() if isinstance(algorithm, Algorithm)]
    algorithms.sort(key=lambda one: (GROUP_ORDER.index(one.groupId()), len(one.parameterDefinitions()), one.name()))
    index = ["| Id | Group | What it does |", "|---|---|---|"]
    index += [f"| [{a.name()}](#{a.name()}) | {a.group()} | {prose(a.displayName())} |" for a in algorithms]
    told: dict[str, str] = {}
    sections = [paragraph for algorithm in algorithms for paragraph in section(algorithm, told)]
    return "\n\n".join([INTRODUCTION, "\n".join(index), *sections]) + "\n"


def main() -> None:
    with tempfile.TemporaryDirectory() as profile:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile)
        application = QgsApplication([], False, profile)
        application.initQgis()
        provider = Provider()
        application.processingRegistry().addProvider(provider)
        PAGE.write_text(reference(provider), encoding="utf-8")
        application.exitQgis()
    print(PAGE)


if __name__ == "__main__":
    main()
