"""The viewer's panel: a row of tools, the picture, a side panel of layers and messages, and the day."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import (
    QAction,
    QBoxLayout,
    QComboBox,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QTextBrowser,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from ...core.base.log import Entry
from ..figures.section.quantities import quantities
from ..translate import tr
from .days import DayControl
from .picture import Picture

_SIDE_WIDTH, _MARGIN = 280, 60  # pixels


class ViewerDock(QgsDockWidget):
    def __init__(self, form: QWidget, parent: QWidget | None = None) -> None:
        super().__init__(tr("Section viewer"), parent)
        self.setObjectName("UndrainedSectionViewer")
        self.picture, self.days, self.log = Picture(), DayControl(), QTextBrowser()
        self.readout = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.progress = QProgressBar(textVisible=False, maximumWidth=120, maximumHeight=12, visible=False)
        self.side = QTabWidget()
        scroll = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroll.setWidget(form)
        self.side.addTab(scroll, tr("Inputs"))
        self.side.addTab(self.log, tr("Log"))
        self._bars = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._bars.addWidget(self._place_tools())
        self._bars.addWidget(self._view_tools(), 1)
        self.setWidget(self._body())
        self.inputs.toggled.connect(self.side.setVisible)
        self.warnings.triggered.connect(self._open_log)

    def show_log(self, entries: Sequence[Entry]) -> None:
        """Warnings first. Their count stays in sight when the side panel is shut."""
        labels = {"warning": tr("Warning"), "left out": tr("Left out"), "assumed": tr("Assumed"), "info": ""}
        self.log.setHtml(
            "".join(
                f"<p>{f'<b>{label}:</b> ' if label else ''}{html.escape(entry.text)}</p>"
                for kind, label in labels.items()
                for entry in entries
                if entry.kind == kind
            )
        )
        count = sum(entry.kind != "info" for entry in entries)
        self.warnings.setText(str(count))
        self.warnings.setVisible(count > 0)

    def resizeEvent(self, event: Any) -> None:
        """A narrow panel has its tools in two rows."""
        super().resizeEvent(event)
        needed = sum(self._bars.itemAt(index).sizeHint().width() for index in range(2))
        narrow = self.width() < needed + _MARGIN
        self._bars.setDirection(QBoxLayout.Direction.TopToBottom if narrow else QBoxLayout.Direction.LeftToRight)
        self._bars.setStretch(1, int(not narrow))

    def _open_log(self) -> None:
        self.inputs.setChecked(True)
        self.side.setCurrentWidget(self.log)

    def _place_tools(self) -> QToolBar:
        bar, action = _toolbar()
        self.inputs = action("mActionOptions", tr("Inputs"), tr("Show or hide the layers and the log"), True)
        self.pick = action("mActionSelect", tr("Pick"), tr("Click the works on the map for a section across"), False)
        tip = tr("Click points on the map for a section along them, and end with a right click")
        self.draw = action("mActionCaptureLine", tr("Draw"), tip, False)
        bar.addSeparator()
        self.feature = QComboBox(toolTip=tr("The feature of the works"), minimumContentsLength=10)
        self.feature.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        bar.addWidget(self.feature)
        self.back = action("mActionArrowLeft", "", tr("Previous section (Page Up)"))
        self.chainage = QDoubleSpinBox(decimals=1, maximum=1e6, suffix=" m", keyboardTracking=False)
        self.chainage.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.chainage.setToolTip(tr("Chainage"))
        bar.addWidget(self.chainage)
        self.forward = action("mActionArrowRight", "", tr("Next section (Page Down)"))
        for step, key in ((self.back, Qt.Key.Key_PageUp), (self.forward, Qt.Key.Key_PageDown)):
            step.setShortcut(key)
            step.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self.addAction(step)
        return bar

    def _view_tools(self) -> QToolBar:
        bar, action = _toolbar()
        self.field = QComboBox(toolTip=tr("The field in colour"))
        for name, quantity in quantities().items():
            self.field.addItem(quantity.title, name)
        bar.addWidget(self.field)
        self.slips = action("mActionCircularStringCurvePoint", tr("Slips"), tr("Draw the critical slips"), True)
        self.save = action("mActionSaveMapAsImage", tr("Save…"), tr("Save the figure as PNG, SVG or PDF"))
        self.warnings = action("mIconWarning", "", tr("Warnings and assumed values"))
        self.warnings.setVisible(False)
        return bar

    def _body(self) -> QWidget:
        self.picture.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.side)
        splitter.addWidget(self.picture)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([_SIDE_WIDTH, 3 * _SIDE_WIDTH])
        foot = QHBoxLayout(spacing=12)
        foot.addWidget(self.days, 1)
        foot.addWidget(self.readout, 2)
        foot.addWidget(self.progress)
        body = QWidget()
        column = QVBoxLayout(body)
        column.setContentsMargins(4, 0, 4, 2)
        column.setSpacing(2)
        column.addLayout(self._bars)
        column.addWidget(splitter, 1)
        column.addLayout(foot)
        return body


def _toolbar() -> tuple[QToolBar, Callable[..., QAction]]:
    """An empty bar, and the function that adds a button to it."""
    bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon, iconSize=QSize(16, 16))

    def action(icon: str, text: str, tip: str, checked: bool | None = None) -> QAction:
        added = bar.addAction(QgsApplication.getThemeIcon(f"/{icon}.svg"), text)
        added.setToolTip(tip)
        added.setCheckable(checked is not None)
        added.setChecked(bool(checked))
        return added

    return bar, action
