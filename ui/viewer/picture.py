"""The widget that shows a drawn section, or says why there is none."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

_LEAST_SIZE = 420, 240  # pixels


class Picture(QWidget):
    hovered = pyqtSignal(float, float)
    """Shares of the image's width and height, from its lower left corner."""
    left = pyqtSignal()
    resized = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.message = ""
        self._stale = False
        self.setMouseTracking(True)
        self.setMinimumSize(*_LEAST_SIZE)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def show_pixels(self, rgba: bytes, width: int, height: int) -> None:
        self.image, self.message = QImage(rgba, width, height, QImage.Format.Format_RGBA8888).copy(), ""
        self.set_stale(False)

    def show_message(self, text: str) -> None:
        self.image, self.message = None, text
        self.set_stale(False)

    def set_stale(self, stale: bool) -> None:
        """Fade a picture that no longer answers to the choices."""
        self._stale = stale
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        if self.image is None:
            painter.setPen(QColor("#22272e"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect().adjusted(24, 8, -24, -8), int(flags), self.message)
        else:
            painter.setOpacity(0.3 if self._stale else 1.0)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(QRectF(self.rect()), self.image)
        painter.end()

    def mouseMoveEvent(self, event: Any) -> None:
        self.hovered.emit(event.pos().x() / self.width(), 1 - event.pos().y() / self.height())

    def leaveEvent(self, event: Any) -> None:
        self.left.emit()

    def resizeEvent(self, event: Any) -> None:
        self.resized.emit()
