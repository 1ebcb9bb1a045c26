"""A small line chart, whose values start from zero."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, floor, log10

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from ctc.base.text import Text
from ui.language.words import sentence
from ui.toolkit import theme
from ui.toolkit.wording import keep_worded

ALIGN = Qt.AlignmentFlag
TIME_STEPS_S = (1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400)


@dataclass(frozen=True, slots=True)
class Trace:
    """Its points are seconds and values. A value of None breaks the line."""

    name: Text
    colour: str
    points: Sequence[tuple[float, float | None]]
    dashed: bool = False


class Plot(QWidget):
    def __init__(self, unit: str, time_words: Callable[[float], str], empty: Text) -> None:
        super().__init__()
        self._unit, self._time_words, self._empty = unit, time_words, empty
        self.traces: Sequence[Trace] = ()
        self.setMinimumSize(240, 6 * self.fontMetrics().height())
        keep_worded(self, self.update)

    def draw(self, traces: Sequence[Trace]) -> None:
        self.traces = traces
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        known = [(at_s, value) for trace in self.traces for at_s, value in trace.points if value is not None]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.BASE))
            painter.setPen(QColor(theme.FAINT))
            if not known:
                painter.drawText(self.rect(), ALIGN.AlignCenter | Qt.TextFlag.TextWordWrap, sentence(self._empty))
                return
            line, digit = self.fontMetrics().height(), self.fontMetrics().horizontalAdvance("0")
            area = QRectF(self.rect()).adjusted(7 * digit, 1.6 * line, -4 * digit, -1.4 * line)
            first_s, most = min(known)[0], max(1.0, *(value for _, value in known))
            span_s = max(1.0, max(known)[0] - first_s)
            step = _round_step(most / max(1, area.height() // (2.5 * line)))
            top = step * ceil(most / step)

            def spot(at_s: float, value: float) -> QPointF:
                x = area.left() + (at_s - first_s) / span_s * area.width()
                return QPointF(x, area.bottom() - value / top * area.height())

            for value in _multiples(step, 0, top):
                left = spot(first_s, value)
                label = QRectF(0, left.y() - line / 2, left.x() - digit, line)
                _rule(painter, left, spot(first_s + span_s, value))
                painter.drawText(label, ALIGN.AlignRight, f"{value:g} {self._unit}")
            least_s = span_s * 11 * digit / max(1.0, area.width())
            for at_s in _multiples(next((s for s in TIME_STEPS_S if s >= least_s), least_s), first_s, first_s + span_s):
                foot = spot(at_s, 0)
                label = QRectF(foot.x() - 6 * digit, foot.y() + 2, 12 * digit, line)
                _rule(painter, foot, spot(at_s, top))
                painter.drawText(label, ALIGN.AlignHCenter, self._time_words(at_s))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_traces(painter, spot, QPointF(area.left(), 0.8 * line))

    def _paint_traces(self, painter: QPainter, spot: Callable[[float, float], QPointF], key: QPointF) -> None:
        metrics = self.fontMetrics()
        for trace in self.traces:
            style = Qt.PenStyle.DashLine if trace.dashed else Qt.PenStyle.SolidLine
            painter.setPen(QPen(QColor(trace.colour), 1.6, style))
            for _, run in groupby(trace.points, lambda point: point[1] is None):
                painter.drawPolyline(QPolygonF([spot(at_s, value) for at_s, value in run if value is not None]))
            name = sentence(trace.name)
            painter.drawLine(key, key + QPointF(18, 0))
            painter.drawText(key + QPointF(24, metrics.capHeight() / 2), name)
            key += QPointF(40 + metrics.horizontalAdvance(name), 0)


def _rule(painter: QPainter, start: QPointF, finish: QPointF) -> None:
    painter.setPen(QColor(theme.RAISED))
    painter.drawLine(start, finish)
    painter.setPen(QColor(theme.FAINT))


def _round_step(least: float) -> float:
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _multiples(step: float, least: float, most: float) -> Iterator[float]:
    return (index * step for index in range(ceil(least / step), floor(most / step + 1e-9) + 1))
