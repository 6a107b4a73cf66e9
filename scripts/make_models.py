"""Write the Processing models in plugin/models. Run it in the oldest QGIS that is supported, whose files all can read.

A model's inputs are copies of the algorithms' own parameters, with their names, labels, limits and help.
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence

from build_zip import ROOT
from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterDefinition,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF
from undrained.plugin.provider import Provider

FILES_TO_ZONES = (
    "Reads AGS, GEF, BRO-XML, SGF, CSV or XLSX files, builds the ground model, and screens the fills and cuts. It "
    "gives the boreholes, the critical slips, the zones and a report. Height, width and slope serve features that have "
    "none of their own. Read the log: what the import assumed or left out is there, and not in the report."
)
MAP_FROM_BOREHOLES = (
    "Maps the median undrained shear strength, its 5% fractile and its uncertainty at chosen depths, with a report. It "
    "also gives the stresses and su at each row of the boreholes, to check the maps against."
)


class Model:
    """The inputs stand in a column on the left, in the order of the dialog; then come the steps and their outputs."""

    def __init__(self, title: str, description: str) -> None:
        self.model = QgsProcessingModelAlgorithm(title, "Models", "models")
        self.model.setHelpContent({"ALG_DESC": description, "SHORT_DESCRIPTION": description.partition(". ")[0] + "."})
        self._inputs: list[str] = []
        self._outputs = 0

    def step(
        self, name: str, inputs: Sequence[str], outputs: Mapping[str, str], links: Mapping[str, Source] | None = None
    ) -> None:
        """`outputs` gives the algorithm's output for each of the model's, whose name is also that of its layer."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"undrained:{name}")
        step = QgsProcessingModelChildAlgorithm(algorithm.id())
        step.setChildId(name)
        step.setDescription(algorithm.displayName())
        step.setPosition(QPointF(520, 80 + 90 * self._outputs))
        for each in inputs:
            self._add_input(algorithm.parameterDefinition(each))
        # The designer calls a model invalid unless every choice and switch has a value.
        fixed = (each for each in algorithm.parameterDefinitions() if each.type() in ("enum", "boolean"))
        sources = {each.name(): Source.fromStaticValue(each.defaultValue()) for each in fixed}
        sources.update({each: Source.fromModelParameter(each) for each in inputs}, **(links or {}))
        for each, source in sources.items():
            step.addParameterSources(each, [source])
        step.setModelOutputs(
            {own: self._output(own, name, algorithm.parameterDefinition(each)) for own, each in outputs.items()}
        )
        self.model.addChildAlgorithm(step)
        self.model.setParameterOrder(self._inputs)

    def _add_input(self, definition: QgsProcessingParameterDefinition) -> None:
        if definition.name() not in self._inputs:
            box = QgsProcessingModelParameter(definition.name())
            box.setPosition(QPointF(130, 40 + 60 * len(self._inputs)))
            self.model.addModelParameter(definition.clone(), box)
            self._inputs.append(definition.name())

    def _output(self, name: str, step: str, definition: QgsProcessingParameterDefinition) -> QgsProcessingModelOutput:
        output = QgsProcessingModelOutput(name, definition.description())
        output.setChildId(step)
        output.setChildOutputName(definition.name())
        output.setDefaultValue("TEMPORARY_OUTPUT")
        output.setPosition(QPointF(860, 120 + 90 * self._outputs))
        self._outputs += 1
        return output


def models() -> Iterator[tuple[str, Model]]:
    zones = Model("Investigation files to stability zones", FILES_TO_ZONES)
    zones.step("importdata", ["FILES", "CRS", "LOCATIONS"], {"boreholes": "OUTPUT"})
    inputs = ["WORKS", "HEIGHT", "WIDTH", "SLOPE", "DEM", "WATER_DEPTH", "SOILS", "SPACING", "TARGET_FOS", "METHOD"]
    holes = {"BOREHOLES": Source.fromChildOutput("importdata", "OUTPUT")}
    outputs = {"slips": "OUTPUT", "zones": "OUTPUT_ZONES", "report": "REPORT"}
    zones.step("stability", [*inputs, "FILL_GAMMA", "FILL_C", "FILL_PHI"], outputs, holes)
    yield "files_to_zones", zones

    maps, ground = Model("su map from boreholes", MAP_FROM_BOREHOLES), ["BOREHOLES", "DEM", "WATER_DEPTH", "SOILS"]
    maps.step("suprofile", [*ground, "SU_METHOD"], {"profile": "OUTPUT"})
    outputs = {"su": "OUTPUT", "su_low": "OUTPUT_LOW", "su_sd": "OUTPUT_SD", "report": "REPORT"}
    maps.step("sumap", [*ground, "SU_METHOD", "DEPTHS", "CELL_SIZE"], outputs)
    yield "boreholes_to_map", maps


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as profile:
        application, provider = QgsApplication([], False, profile), Provider()
        application.initQgis()
        application.processingRegistry().addProvider(provider)
        for name, made in models():
            if not made.model.toFile(str(ROOT / "plugin" / "models" / f"{name}.model3")):
                raise SystemExit(f"{name}.model3 could not be written.")


if __name__ == "__main__":
    main()
