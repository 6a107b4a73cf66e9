"""Runs inside the QGIS desktop. A script's steps yield what they wait for, so QGIS's own event loop runs meanwhile."""

import json
import os
import runpy
import sys
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication

PATIENCE = 60  # seconds for one step


class Desktop:
    def __init__(self, job):
        self.folder, self.zip = Path(job["folder"]), job["zip"]
        self.iface, self.window = qgis.utils.iface, qgis.utils.iface.mainWindow()
        self.notes = {"errors": []}
        self._steps = runpy.run_path(job["script"])["steps"](self)
        self._ready, self._since = (lambda: True), time.monotonic()
        self._timer = QTimer(singleShot=True, interval=20, timeout=self._advance)
        sys.excepthook = lambda *error: self.notes["errors"].append("".join(traceback.format_exception(*error)))
        QgsApplication.messageLog().messageReceived.connect(self._logged)
        self.window.setGeometry(0, 0, 1400, 900)
        self._timer.start()

    def install(self):
        """As "Install from ZIP" does."""
        import pyplugin_installer

        pyplugin_installer.instance().installFromZipFile(self.zip)

    def choose(self, entry):
        self.window.findChild(QAction, f"undrained_{entry}").trigger()

    def dialog(self, class_name):
        shown = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
        return next((widget for widget in shown if widget.metaObject().className() == class_name), None)

    def layer(self, name):
        return next(iter(QgsProject.instance().mapLayersByName(name)), None)

    def click_map(self, x, y, button=Qt.MouseButton.LeftButton):
        canvas = self.iface.mapCanvas()
        pixel = canvas.getCoordinateTransform().transform(QgsPointXY(x, y))
        QTest.mouseClick(canvas.viewport(), button, pos=QPoint(round(pixel.x()), round(pixel.y())))

    def hover(self, widget, x, y):
        none = Qt.MouseButton.NoButton
        move = QMouseEvent(QEvent.Type.MouseMove, QPointF(x, y), none, none, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(widget, move)

    def pause(self, seconds=0.3):
        """Until the map is drawn, and no less than this."""
        end = time.monotonic() + seconds
        return lambda: time.monotonic() > end and not self.iface.mapCanvas().isDrawing()

    def picture(self, name, widget=None):
        self.iface.messageBar().clearWidgets()
        (widget or self.window).grab().save(str(self.folder / f"{name}.png"))

    def _logged(self, message, tag, level):
        if "Traceback" in message or (tag.startswith("Python") and "undrained" in message):
            self.notes["errors"].append(f"{tag}: {message}")

    def _advance(self):
        try:
            if self._ready():
                self._ready, self._since = next(self._steps), time.monotonic()
            elif time.monotonic() - self._since > PATIENCE:
                self._steps.throw(TimeoutError("What this step waits for did not happen."))
        except Exception as error:
            if not isinstance(error, StopIteration):
                self.notes["errors"].append(traceback.format_exc())
                self.picture("failure")
            self._quit()
        else:
            self._timer.start()

    def _quit(self):
        (self.folder / "notes.json").write_text(json.dumps(self.notes))
        for layer in QgsProject.instance().mapLayers().values():
            if hasattr(layer, "rollBack"):
                layer.rollBack()
        QgsProject.instance().clear()
        self.iface.actionExit().trigger()


qgis.utils.desktop_under_test = Desktop(json.loads(os.environ["DESKTOP_JOB"]))
