"""The choice of a day: a tick box, a slider and a number."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QSignalBlocker, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QDoubleSpinBox, QHBoxLayout, QSlider, QWidget

from ..translate import tr

_NOTCHES = 200
_CENTURY = 36_500.0  # days


def slider_days(last_building_day: float) -> np.ndarray:
    """The day at each notch: even steps through the works' schedule, and then widening ones for a century."""
    building = np.linspace(0, last_building_day, _NOTCHES // 2, endpoint=False) if last_building_day else np.zeros(0)
    ages = [float(f"{age:.2g}") for age in np.geomspace(1, _CENTURY, _NOTCHES - len(building))]
    return np.unique(np.concatenate([building.round(), last_building_day + np.array([0.0, *ages]).round()]))


class DayControl(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.in_time = QCheckBox(tr("Day"))
        self.in_time.setToolTip(tr("Without a day the whole works are applied at once, undrained."))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip(tr("Runs evenly through the works' schedule, and then ever faster for a century."))
        self.slider.setMinimumWidth(100)
        self.number = QDoubleSpinBox(decimals=1, maximum=1e6, keyboardTracking=False)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.in_time, self.number, self.slider):
            row.addWidget(widget)
        self.set_schedule(0.0)
        self.in_time.toggled.connect(self.changed)
        self.slider.valueChanged.connect(lambda notch: self.set_day(float(self._days[notch])))
        self.number.valueChanged.connect(self.set_day)

    def day(self) -> float | None:
        return float(self.number.value()) if self.in_time.isChecked() else None

    def set_day(self, day: float | None) -> None:
        with QSignalBlocker(self.in_time), QSignalBlocker(self.number):
            self.in_time.setChecked(day is not None)
            self.number.setValue(day or 0.0)
        self._follow()
        self.changed.emit()

    def set_schedule(self, last_building_day: float) -> None:
        self._days = slider_days(last_building_day)
        self._follow()

    def _follow(self) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(self._days) - 1)
            self.slider.setValue(int(np.abs(self._days - self.number.value()).argmin()))
