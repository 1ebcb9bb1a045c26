"""The supervisor's choice of days, filters, thresholds and comparisons."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLabel, QToolBar

from ctc.base.text import say
from ui.language.words import render, tr
from ui.reports.frames import Frames, Selection
from ui.reports.terms import Names
from ui.toolkit.wording import keep_worded, worded

EVERY = {
    "line": say("All lines"),
    "area": say("All areas"),
    "train_class": say("All classes"),
    "station": say("All stations"),
    "train": say("All trains"),
}


class Beside(Enum):
    NOTHING = auto()
    PREVIOUS_PERIOD = auto()
    OTHER_RUN = auto()


BESIDE = {
    Beside.NOTHING: say("No comparison"),
    Beside.PREVIOUS_PERIOD: say("Beside the previous period"),
    Beside.OTHER_RUN: say("Beside the other run"),
}


class ComparisonBar(QToolBar):
    """What the figures are held against: a target, and another period or run."""

    changed = Signal()

    def __init__(self, target: float | None, beside: Beside) -> None:
        super().__init__(movable=False)
        self.percent = QDoubleSpinBox(maximum=100, decimals=1, suffix="%", value=100 * (target or 0))
        self.percent.setKeyboardTracking(False)
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        for each in Beside:
            if each is not Beside.OTHER_RUN or each is beside:
                self.choice.addItem("", each)
                worded(self, partial(self.choice.setItemText, self.choice.count() - 1), BESIDE[each])
        self.choice.setCurrentIndex(self.choice.findData(beside))
        for widget in (self.choice, caption := QLabel(), self.percent):
            self.addWidget(widget)
        worded(self, caption.setText, say("Target at the destination"))
        worded(self, self.percent.setSpecialValueText, say("No target"))
        self.percent.valueChanged.connect(self.changed)
        self.choice.currentIndexChanged.connect(self.changed)

    def target(self) -> float | None:
        return self.percent.value() / 100 or None

    def beside(self) -> Beside:
        return Beside(self.choice.currentData())


class FilterBar(QToolBar):
    changed = Signal()

    def __init__(self, frames: Frames, thresholds_s: Sequence[int]) -> None:
        super().__init__(movable=False)
        self._frames = frames
        self.first, self.last = QComboBox(), QComboBox()
        self.boxes = {column: QComboBox(maxVisibleItems=25) for column in EVERY}
        self.limits = [QDoubleSpinBox(maximum=1440, decimals=2, value=each_s / 60) for each_s in thresholds_s]
        for box in (self.first, self.last):
            box.addItems([day.name for day in frames.days])
            self.addWidget(box).setVisible(box is self.first or len(frames.days) > 1)
        self.last.setCurrentIndex(len(frames.days) - 1)
        for column, box in self.boxes.items():
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            for value in (None, *frames.stops[column].dropna().drop_duplicates().sort_values()):
                box.addItem("", value)
            self.addWidget(box)
        self.addWidget(caption := QLabel())
        worded(self, caption.setText, say("On time within"))
        for limit in self.limits:
            limit.setKeyboardTracking(False)
            limit.valueChanged.connect(self.changed)
            self.addWidget(limit)
        for box in (self.first, self.last, *self.boxes.values()):
            box.currentIndexChanged.connect(self.changed)
        keep_worded(self, self._reword)

    def selection(self) -> Selection:
        wanted: dict[str, Any] = {name: (box.currentData(),) for name, box in self.boxes.items() if box.currentIndex()}
        first, last = sorted((self.first.currentIndex(), self.last.currentIndex()))
        return Selection(day=tuple(range(first, last + 1)), **wanted)

    def copy(self, other: FilterBar) -> None:
        """Take over another bar's choices. One that ran to the latest day still does."""
        with QSignalBlocker(self):
            self.first.setCurrentText(other.first.currentText())
            if other.last.currentIndex() < other.last.count() - 1:
                self.last.setCurrentText(other.last.currentText())
            for column, box in self.boxes.items():
                box.setCurrentText(other.boxes[column].currentText())

    def thresholds_s(self) -> list[int]:
        return [round(limit.value() * 60) for limit in self.limits]

    def _reword(self) -> None:
        names = Names(self._frames)
        for column, box in self.boxes.items():
            box.setItemText(0, render(EVERY[column]))
            for index in range(1, box.count()):
                box.setItemText(index, names.of(column, box.itemData(index)))
        for limit in self.limits:
            limit.setSuffix(tr("{minutes} min").format(minutes=""))
