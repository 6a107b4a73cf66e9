import ast
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
import translations
from qgis.core import QgsApplication
from undrained.plugin import languages
from undrained.ui.translate import tr


def test_every_marked_text_is_one_that_a_translator_gets():
    computed = {
        ast.unparse(argument) for _, argument in translations.marked() if not isinstance(argument, ast.Constant)
    }
    assert computed <= {"field.label", "field.group"}


@pytest.mark.skipif(not shutil.which("lrelease"), reason="needs Qt's lrelease")
def test_a_translation_survives_an_update_and_reaches_the_user(qgis_app, tmp_path, monkeypatch):
    path = tmp_path / "undrained_nl.ts"
    translations.update(path)
    tree = ElementTree.parse(path)
    [message] = [message for message in tree.iter("message") if message.findtext("source") == "Δu (kPa)"]
    message.find("translation").clear()
    message.find("translation").text = "Wateroverspanning (kPa)"
    tree.write(path, "utf-8")
    translations.update(path)
    subprocess.run(["lrelease", path], check=True, capture_output=True)
    monkeypatch.setattr(languages, "FOLDER", tmp_path)
    monkeypatch.setattr(QgsApplication, "locale", lambda: "nl_BE")
    translator = languages.install_translator()
    found = tr("Δu (kPa)"), tr("Boreholes")
    QgsApplication.removeTranslator(translator)
    assert found == ("Wateroverspanning (kPa)", "Boreholes")
