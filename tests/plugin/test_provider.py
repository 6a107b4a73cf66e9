"""What every algorithm owes its user: it loads, explains itself, and works in each of Processing's dialogs."""

import importlib
import pkgutil
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingParameterDefinition,
)
from undrained.core.schema.borehole_fields import BOREHOLE_FIELDS
from undrained.core.schema.works_fields import WORKS_FIELDS
from undrained.plugin import algorithms, main
from undrained.plugin.provider import Provider, Unavailable

pytestmark = pytest.mark.usefixtures("qgis_app")

NAMES = [module.name for module in pkgutil.iter_modules(algorithms.__path__)]
MOST_MAIN_INPUTS = 12


def algorithm(name):
    found = QgsApplication.processingRegistry().algorithmById(f"undrained:{name}")
    assert not isinstance(found, Unavailable), found.shortHelpString()
    return found


@pytest.mark.parametrize("name", NAMES)
def test_an_algorithm_and_each_of_its_parameters_have_help(name):
    found = algorithm(name)
    assert found.displayName() and found.group() and found.tags() and not found.icon().isNull()
    assert len(found.shortHelpString()) > 100
    assert [one.name() for one in found.parameterDefinitions() if not (one.description() and one.help())] == []


@pytest.mark.parametrize("name", NAMES)
def test_rare_parameters_are_under_advanced_and_choices_are_words(name):
    inputs = [one for one in algorithm(name).parameterDefinitions() if not one.isDestination()]
    advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    assert sum(not one.flags() & advanced for one in inputs) <= MOST_MAIN_INPUTS
    assert all(one.usesStaticStrings() for one in inputs if one.type() == "enum")


@pytest.mark.parametrize("name", NAMES)
def test_an_algorithm_can_be_a_step_of_a_saved_model(name, tmp_path):
    model, step = QgsProcessingModelAlgorithm("model", "group"), QgsProcessingModelChildAlgorithm(algorithm(name).id())
    model.addChildAlgorithm(step)
    assert model.toFile(str(tmp_path / "a.model3"))
    again = QgsProcessingModelAlgorithm()
    assert again.fromFile(str(tmp_path / "a.model3"))
    assert again.canExecute()[0]


def test_a_broken_package_takes_only_its_algorithm_and_that_says_why(monkeypatch):
    real = importlib.import_module

    def import_module(name):
        if name.endswith(".sumap"):
            raise ImportError("numpy.core.multiarray failed to import")
        return real(name)

    monkeypatch.setattr(importlib, "import_module", import_module)
    provider = Provider()
    provider.refreshAlgorithms()
    can, why = provider.algorithm("sumap").canExecute()
    assert not can and "multiarray failed to import" in why
    assert not provider.algorithm("sumap").run({}, QgsProcessingContext(), QgsProcessingFeedback())[1]
    assert provider.algorithm("suprofile").canExecute()[0]


def test_a_missing_package_is_named_with_the_way_to_get_it(monkeypatch, capsys):
    monkeypatch.setattr(main, "find_spec", lambda name: None if name == "scipy" else name)
    main.load_plugin(None).initProcessing()
    assert "python3-scipy" in capsys.readouterr().err


def test_the_manual_names_every_field():
    page = (Path(main.__file__).parents[1] / "docs" / "inputs.md").read_text(encoding="utf-8")
    assert [field.name for field in (*BOREHOLE_FIELDS, *WORKS_FIELDS) if f"`{field.name}`" not in page] == []
