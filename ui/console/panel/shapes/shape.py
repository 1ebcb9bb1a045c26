"""What all shapes have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Generic, TypeVar

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from ui.console.panel.looks import Look
from ui.console.panel.style import Ink, colour, pen

L = TypeVar("L", bound=Look)


class Shape(ABC, Generic[L]):
    """`rect` is the room that it takes. A `solid` shape shares that room with no other, as one on the rails may."""

    rect: QRectF
    solid = True
    least_zoom = 0.0

    @abstractmethod
    def paint(self, painter: QPainter, look: L, lit: bool) -> None:
        """`lit` is False in the dark phase of a flash."""

    def spot(self) -> QPointF:
        """Where to point at it."""
        return self.rect.center()

    def distance(self, point: QPointF) -> float | None:
        """How near a point is, or None if it misses. Of the shapes under the mouse, the nearest is picked."""
        return (point - self.spot()).manhattanLength() / 100 if self.rect.contains(point) else None


def around(centre: QPointF, half_width: float, half_height: float) -> QRectF:
    return QRectF(centre.x() - half_width, centre.y() - half_height, 2 * half_width, 2 * half_height)


def polygon(origin: QPointF, across: float, down: float, corners: Iterable[tuple[float, float]]) -> QPolygonF:
    return QPolygonF([QPointF(origin.x() + x * across, origin.y() + y * down) for x, y in corners])


def use(painter: QPainter, fill: Ink | None, edge: QPen | None = None) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else colour(fill))
    if edge is None:
        painter.setPen(Qt.PenStyle.NoPen)
    else:
        painter.setPen(edge)


def cross(painter: QPainter, box: QRectF, ink: Ink, width: float) -> None:
    painter.setPen(pen(ink, width))
    painter.drawLine(box.topLeft(), box.bottomRight())
    painter.drawLine(box.bottomLeft(), box.topRight())
