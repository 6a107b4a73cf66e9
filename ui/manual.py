"""The manual's pages in a window, without a browser or a network."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QSignalBlocker, Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QImage, QTextDocument, QTextTable
from qgis.PyQt.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from .translate import tr

_ROOT = Path(__file__).resolve().parents[1]
_FIRST = ("README", "tutorial", "inputs", "viewer", "algorithms")
_PICTURE_WIDTH = 760  # pixels


class _Page(QTextBrowser):
    def loadResource(self, kind: int, url: QUrl) -> Any:
        """Pictures are found beside their page and scaled to fit. Qt would merge empty cells, so they get a space."""
        if kind == QTextDocument.ResourceType.MarkdownResource and Path(url.toLocalFile()).is_file():
            return re.sub(r"\|(?= *\|)", "|\u00a0", Path(url.toLocalFile()).read_text(encoding="utf-8"))
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, url)
        picture = QImage(self.source().resolved(url).toLocalFile())
        smooth = Qt.TransformationMode.SmoothTransformation
        return picture.scaledToWidth(_PICTURE_WIDTH, smooth) if picture.width() > _PICTURE_WIDTH else picture


class Manual(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, windowTitle=tr("Undrained: the manual"))
        found = [*_ROOT.glob("README.md"), *sorted(_ROOT.glob("docs/*.md"))]
        self.paths = sorted(found, key=lambda path: _FIRST.index(path.stem) if path.stem in _FIRST else len(_FIRST))
        self.contents, self.page = QListWidget(maximumWidth=230, wordWrap=True), _Page(openLinks=False)
        self.contents.addItems([_title(path) for path in self.paths])
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.page, 1)
        self.resize(1080, 720)
        self.contents.currentRowChanged.connect(lambda row: self._follow(QUrl.fromLocalFile(str(self.paths[row]))))
        self.page.anchorClicked.connect(self._follow)
        self.contents.setCurrentRow(0)

    def _follow(self, link: QUrl) -> None:
        url = self.page.source().resolved(link)
        path = Path(url.toLocalFile())
        if not url.isLocalFile() or path.suffix != ".md":
            QDesktopServices.openUrl(url)
            return
        self.page.setSource(url)
        for table in self.page.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                table.setFormat(look)
        if path in self.paths:
            with QSignalBlocker(self.contents):
                self.contents.setCurrentRow(self.paths.index(path))


def _title(path: Path) -> str:
    headings = (line[2:] for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("# "))
    return next(headings, path.stem)
