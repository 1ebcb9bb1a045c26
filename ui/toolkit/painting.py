"""The Qt back end of the charts, for a widget, a picture, a PDF or a printer."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import starmap

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen

from ui.charts.surface import Anchor, Box, Lettering, Pen, Point, Surface
from ui.language.words import render
from ui.toolkit import theme

_SMOOTH = QPainter.RenderHint.Antialiasing
_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


class QtLettering(Lettering):
    """With no `families`, it uses the application's font."""

    def __init__(self, families: Sequence[str] = ()) -> None:
        super().__init__(render)
        self._families = tuple(families) or (QGuiApplication.font().family(), *theme.TRADITIONAL_FONTS)

    def width_of(self, words: str, size: int, *, bold: bool = False) -> float:
        return _metrics(self._families, size, bold).horizontalAdvance(words)


class QtSurface(QtLettering, Surface):
    """With `crisp`, rules and plain boxes fall on whole pixels, which on a screen is both sharper and quicker."""

    def __init__(self, painter: QPainter, families: Sequence[str] = (), *, crisp: bool = False) -> None:
        super().__init__(families)
        self._painter, self._crisp = painter, crisp

    def box(self, box: Box, colour: str | None, radius: float = 0, edge: Pen | None = None) -> None:
        if box.width <= 0 or box.height <= 0:
            return
        painter = self._painter
        painter.setRenderHint(_SMOOTH, bool(radius) or not self._crisp)
        if colour and not (radius or edge):
            painter.fillRect(QRectF(*box), _colour(colour))
            return
        painter.setPen(_pen(edge) if edge else Qt.PenStyle.NoPen)
        painter.setBrush(_colour(colour) if colour else Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(QRectF(*box), radius, radius)

    def line(self, points: Sequence[Point], pen: Pen) -> None:
        painter = self._painter
        painter.setPen(_pen(pen))
        if len(points) == 2:
            (ax, ay), (bx, by) = points
            painter.setRenderHint(_SMOOTH, not (self._crisp and pen.width < 1 and (ax == bx or ay == by)))
            painter.drawLine(QLineF(ax, ay, bx, by))
        else:
            painter.setRenderHint(_SMOOTH)
            painter.drawPolyline(list(starmap(QPointF, points)))

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: int,
        colour: str,
        anchor: Anchor = "start",
        *,
        bold: bool = False,
        angle: float = 0,
    ) -> None:
        painter = self._painter
        painter.setFont(_font(self._families, size, bold))
        painter.setPen(_colour(colour))
        before = (share := _BEFORE_ANCHOR[anchor]) and share * self.width_of(words, size, bold=bold)
        if not angle:
            painter.drawText(QPointF(x - before, y), words)
            return
        world = painter.worldTransform()
        painter.translate(x, y)
        painter.rotate(angle)
        painter.drawText(QPointF(-before, 0), words)
        painter.setWorldTransform(world)

    def clip(self, box: Box | None) -> None:
        if box is None:
            self._painter.setClipping(False)
        else:
            self._painter.setClipRect(QRectF(*box))


@cache
def _colour(colour: str) -> QColor:
    return QColor(*bytes.fromhex(colour[1:]))


@cache
def _pen(pen: Pen) -> QPen:
    made = QPen(_colour(pen.colour), pen.width, c=Qt.PenCapStyle.FlatCap)
    if pen.dashes:
        made.setDashPattern(pen.dashes)
    return made


@cache
def _font(families: tuple[str, ...], size: int, bold: bool) -> QFont:
    """Sized in the drawing's own units, so that it scales with the drawing on any device."""
    made = QFont(list(families))
    made.setPixelSize(size)
    made.setBold(bold)
    made.setStyleStrategy(theme.SEARCHABLE)
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return made


@cache
def _metrics(families: tuple[str, ...], size: int, bold: bool) -> QFontMetricsF:
    return QFontMetricsF(_font(families, size, bold))
