"""Joins the viewer's panel, the map and the thread that draws."""

from __future__ import annotations

import re
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QIODevice, QObject, QSaveFile, QSignalBlocker, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog

from ...core.base.errors import Cancelled, InputError
from ...ui.translate import tr
from ...ui.viewer.dock import ViewerDock
from ...ui.viewer.map_marks import MapMarks
from ..inputs.site import SiteInputs
from . import memory
from .form import InputsForm
from .messages import Answer, OnMap, OnWorks, Place, Request
from .worker import Worker

_AFTER_AN_EDIT, _AFTER_A_RESIZE, _UNTIL_SLOW = 300, 80, 700  # milliseconds
_FIRST_HEIGHT = 400  # pixels
_FORMATS = ("png", "svg", "pdf")


class Viewer(QObject):
    """One request is at work at a time. Choices made meanwhile become one more, so a drag never piles up work."""

    settled = pyqtSignal()
    """The picture answers to the choices."""

    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow())
        self._iface, self._project = iface, QgsProject.instance()
        self.form = InputsForm(self._project)
        self.dock = ViewerDock(self.form, iface.mainWindow())
        self.marks = MapMarks(iface.mapCanvas())
        self.answer = Answer(None)
        self._worker = Worker(self)
        self._inputs: SiteInputs | None = None
        self._place: Place = None
        self._shown: Request | None = None
        self._working = self._outdated = False
        self._soon = QTimer(self, singleShot=True, timeout=self._start)
        self._slow = QTimer(self, singleShot=True, interval=_UNTIL_SLOW, timeout=self._show_wait)
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.dock)
        iface.mainWindow().resizeDocks([self.dock], [_FIRST_HEIGHT], Qt.Orientation.Vertical)
        self._connect()
        self.restore()

    @property
    def busy(self) -> bool:
        return self._working or self._soon.isActive()

    def open(self) -> None:
        if not self.form.layers["BOREHOLES"].currentLayer():
            self.form.guess_layers()
        self.dock.setUserVisible(True)
        has_works = self.form.layers["WORKS"].currentLayer() is not None
        self._iface.mapCanvas().setMapTool(self.marks.pick if has_works else self.marks.draw)
        self._refresh()

    def restore(self) -> None:
        """Take up the choices that the project holds."""
        choices, dock = memory.recall(self._project), self.dock
        day = choices.get("day")
        self.form.set_choices(choices)
        self._place = memory.recalled_place(choices.get("place"))
        dock.field.setCurrentIndex(max(dock.field.findData(choices.get("field")), 0))
        dock.slips.setChecked(bool(choices.get("slips", True)))
        dock.days.set_day(day if isinstance(day, (int, float)) else None)
        self._show(Answer(None))
        self._reload()

    def close(self) -> None:
        """Take back everything that was added to QGIS."""
        self._soon.stop()
        self._slow.stop()
        self._worker.close()
        self._project.readProject.disconnect(self.restore)
        self._project.cleared.disconnect(self.restore)
        self._iface.mapCanvas().destinationCrsChanged.disconnect(self._mark_line)
        self.dock.openedStateChanged.disconnect(self._opened)
        self.form.release()
        self.marks.remove()
        self._iface.removeDockWidget(self.dock)
        self.dock.deleteLater()
        self.deleteLater()

    def save(self, path: Path) -> None:
        """Write the figure that is shown, in the format of the path's suffix."""
        request, file_format = self._shown, path.suffix.lower().lstrip(".")
        self._worker.submit(lambda engine, step: engine.file(request, file_format, step), partial(self._write, path))

    def _connect(self) -> None:
        dock, canvas = self.dock, self._iface.mapCanvas()
        for action, tool in ((dock.pick, self.marks.pick), (dock.draw, self.marks.draw)):
            tool.setAction(action)
            tool.chosen.connect(self._chosen_on_map)
            action.triggered.connect(lambda on, tool=tool: canvas.setMapTool(tool) if on else canvas.unsetMapTool(tool))
        for signal in (dock.field.currentIndexChanged, dock.slips.toggled, dock.days.changed):
            signal.connect(lambda *_: self._refresh())
        dock.picture.resized.connect(lambda: self._refresh(_AFTER_A_RESIZE))
        dock.picture.hovered.connect(self._hover)
        dock.picture.left.connect(self._leave)
        dock.back.triggered.connect(lambda: self._step(-1))
        dock.forward.triggered.connect(lambda: self._step(1))
        dock.feature.activated.connect(lambda _: self._go_to(dock.chainage.value()))
        dock.chainage.valueChanged.connect(self._go_to)
        dock.save.triggered.connect(self._ask_where_to_save)
        dock.openedStateChanged.connect(self._opened)
        self.form.site_changed.connect(self._reload)
        self.form.extent_changed.connect(lambda: self._refresh(_AFTER_AN_EDIT))
        self._worker.progressed.connect(dock.progress.setValue)
        self._project.readProject.connect(self.restore)
        self._project.cleared.connect(self.restore)
        canvas.destinationCrsChanged.connect(self._mark_line)

    def _opened(self, is_open: bool) -> None:
        if is_open:
            self._refresh()
        else:
            self._worker.cancel()
            self.marks.release_tools()
            self.marks.hide()

    def _chosen_on_map(self, points: list[tuple[float, float]]) -> None:
        self._place = OnMap(tuple(points), self._iface.mapCanvas().mapSettings().destinationCrs().toWkt())
        self._refresh()

    def _go_to(self, chainage: float) -> None:
        if self.dock.feature.currentData() is not None:
            self._place = OnWorks(self.dock.feature.currentData(), chainage)
            self._refresh()

    def _step(self, direction: int) -> None:
        here = self.dock.chainage.value()
        ahead = [chainage for chainage in self.answer.chainages[::direction] if direction * (chainage - here) > 0.1]
        if ahead:
            self.dock.chainage.setValue(ahead[0])

    def _reload(self) -> None:
        self._inputs = None
        self._worker.cancel()
        self.dock.picture.set_stale(True)
        self._refresh(_AFTER_AN_EDIT)

    def _refresh(self, wait: int = 0) -> None:
        self._outdated = True
        self._soon.start(wait)

    def _start(self) -> None:
        if self._working or self.dock.isHidden():
            return
        self._outdated = False
        dock, picture = self.dock, self.dock.picture
        try:
            self._inputs = self._inputs or self.form.site_inputs()
            message = tr("Choose the boreholes under Inputs, or try Plugins > Undrained > Open the example site.")
        except InputError as error:
            message = str(error)
        if self._inputs is None:
            self._show(Answer(None, message))
            self.settled.emit()
            return
        view = dock.field.currentData(), dock.days.day(), dock.slips.isChecked()
        size = (picture.width(), picture.height()), picture.devicePixelRatioF()
        request = Request(self._inputs, self._place, self.form.extent(), *view, *size)
        self._working = True
        self._slow.start()
        self._worker.submit(lambda engine, step: engine.answer(request, step), partial(self._finished, request))

    def _show_wait(self) -> None:
        self.dock.picture.set_stale(True)
        self.dock.progress.show()

    def _finished(self, request: Request, future: Future) -> None:
        self._working = False
        self._slow.stop()
        self.dock.progress.hide()
        if self._outdated and not self._soon.isActive():
            self._soon.start(0)
        error = future.exception()
        if isinstance(error, Cancelled) or request.inputs is not self._inputs or self.dock.isHidden():
            return
        if error is not None:
            self._show(Answer(None, tr("The section could not be drawn: {error}").format(error=error)))
            raise error
        answer, self._shown = future.result(), request
        if answer.drawing is not None and self._place is request.place:
            self._place = answer.place
        self._show(answer)
        self._remember()
        if not self.busy:
            self.settled.emit()

    def _show(self, answer: Answer) -> None:
        dock, before, self.answer = self.dock, self.answer, answer
        if answer.drawing is None:
            dock.picture.show_message(answer.message)
        else:
            dock.picture.show_pixels(*answer.drawing.pixels)
            dock.days.set_schedule(answer.last_building_day)
        if answer.log != before.log:
            dock.show_log(answer.log)
        with QSignalBlocker(dock.feature), QSignalBlocker(dock.chainage):
            if answer.features != before.features:
                dock.feature.clear()
                for works_id, name in answer.features:
                    dock.feature.addItem(name, works_id)
            place = self._place
            dock.feature.setCurrentIndex(dock.feature.findData(place.works_id) if isinstance(place, OnWorks) else -1)
            if isinstance(place, OnWorks):
                dock.chainage.setValue(place.chainage)
        for control in (dock.back, dock.chainage, dock.forward):
            control.setEnabled(bool(answer.chainages))
        for control in (dock.feature, dock.days):
            control.setEnabled(bool(answer.features))
        dock.save.setEnabled(answer.drawing is not None)
        self._leave()
        self._mark_line()

    def _mark_line(self) -> None:
        self.marks.hide()
        if self.answer.drawing is not None and not self.dock.isHidden():
            self.marks.show_line(self.answer.drawing.trace.points, self.answer.drawing.crs)

    def _remember(self) -> None:
        dock = self.dock
        view = {"field": dock.field.currentData(), "day": dock.days.day(), "slips": dock.slips.isChecked()}
        memory.remember(self._project, {**self.form.choices(), **view, "place": memory.stored_place(self._place)})

    def _hover(self, across: float, up: float) -> None:
        drawing = self.answer.drawing
        if drawing is None:
            return
        left, bottom, right, top = drawing.frame
        if not (left <= across <= right and bottom <= up <= top):
            self._leave()
            return
        distance = float(np.interp(across, (left, right), (drawing.trace.start, drawing.trace.end)))
        self.dock.readout.setText(drawing.readout.text(distance, float(np.interp(up, (bottom, top), drawing.levels))))
        x, y = drawing.trace.at(distance)
        self.marks.show_marker(float(x), float(y), drawing.crs)

    def _leave(self) -> None:
        self.dock.readout.clear()
        self.marks.hide_marker()

    def _ask_where_to_save(self) -> None:
        title = self.answer.drawing.title if self.answer.drawing else ""
        name = re.sub(r"\W+", "-", f"{title} {self.dock.field.currentData()}")
        filters = [f"{each.upper()} (*.{each})" for each in _FORMATS]
        start = Path(self._project.homePath() or Path.home(), name)
        dialog = QFileDialog(self.dock, tr("Save the figure"), str(start), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(_FORMATS[0])
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_FORMATS[filters.index(chosen)]))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._save_chosen)
        dialog.open()

    def _save_chosen(self, path: str) -> None:
        if Path(path).suffix.lower().lstrip(".") in _FORMATS:
            self.save(Path(path))
        else:
            self._iface.messageBar().pushWarning("Undrained", tr("Not saved. End the name with .png, .svg or .pdf."))

    def _write(self, path: Path, future: Future) -> None:
        bar, file = self._iface.messageBar(), QSaveFile(str(path))
        if isinstance(future.exception(), (Cancelled, InputError)):
            bar.pushWarning("Undrained", tr("The inputs changed, so the figure was not saved."))
        elif file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(future.result()) >= 0 and file.commit():
            bar.pushSuccess("Undrained", tr("Saved {path}.").format(path=path))
        else:
            message = tr("{path} could not be written: {cause}. Choose another place.")
            bar.pushCritical("Undrained", message.format(path=path, cause=file.errorString()))
