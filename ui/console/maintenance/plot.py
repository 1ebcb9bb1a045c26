"""A line chart as a widget."""

from __future__ import annotations

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ctc.base.text import Text
from ui.charts.lines import SIZE, LineChart
from ui.charts.surface import Box
from ui.language.words import sentence
from ui.toolkit import theme
from ui.toolkit.painting import QtSurface
from ui.toolkit.wording import keep_worded


class Plot(QWidget):
    def __init__(self, empty: Text) -> None:
        super().__init__()
        self._empty = empty
        self.chart: LineChart | None = None
        self.setMinimumSize(240, 8 * SIZE)
        keep_worded(self, self.update)

    def draw(self, chart: LineChart | None) -> None:
        self.chart = chart
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        whole = Box(0, 0, self.width(), self.height())
        with QPainter(self) as painter:
            surface = QtSurface(painter, crisp=True)
            surface.box(whole, theme.BASE)
            if self.chart and self.chart.known:
                self.chart.draw(surface, whole)
            else:
                surface.text(*whole.middle, sentence(self._empty), SIZE, theme.FAINT, "middle")
