"""The Processing models in `models/`. They are ordinary files, so users can also open them in the model designer."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm

from ..ui.translate import tr

MODELS = sorted(Path(__file__).with_name("models").glob("*.model3"))


class ShippedModel(QgsProcessingModelAlgorithm):
    """Its id is its file's name. QGIS would take the title, which has spaces."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self.fromFile(str(path))

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._path)

    def name(self) -> str:
        return self._path.stem

    def group(self) -> str:
        return tr("Models")

    def groupId(self) -> str:
        return "models"

    def tags(self) -> list[str]:
        return tr("model, workflow, borehole, undrained").split(", ")
