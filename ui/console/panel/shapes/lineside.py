"""Signals and the other equipment beside the line."""

from __future__ import annotations

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from ctc.model.messages import State
from ui.console.panel.lettering import lettering
from ui.console.panel.looks import CrossingLook, LampLook, SignalLook
from ui.console.panel.shapes.plates import paint_chip
from ui.console.panel.shapes.shape import Shape, around, cross, polygon, use
from ui.console.panel.style import SMALL_SIGNAL, Ink, Scale, colour, pen

BLOCK_SIGNAL_ZOOM = 1.5


class SignalPost(Shape[SignalLook]):
    """Stands on the driver's left, in rear of `foot`, unless `on_right`. Stop is a disc, and proceed an arrowhead."""

    def __init__(
        self, foot: QPointF, facing: int, scale: Scale, automatic: bool = False, on_right: bool = False
    ) -> None:
        self._facing, self._automatic = facing, automatic
        self._radius = radius = scale.lamp_radius * (scale.block_signal if automatic else 1)
        small = automatic and scale.compact and scale.block_signal <= SMALL_SIGNAL
        length = (2 if small else 3.4) * radius + 1 if automatic else scale.signal_length
        if small:
            self.least_zoom = BLOCK_SIGNAL_ZOOM
        rim = 0.3 if automatic else 1.0
        y = foot.y() + (facing if on_right else -facing) * (radius + rim + 1.4 * scale.rail + 0.2)
        self._head = QPointF(foot.x() - facing * (radius + 1), y)
        self._base = QPointF(foot.x() - facing * (length - 0.6), y)
        self.rect = around(QPointF(foot.x() - facing * length / 2, y), length / 2, radius + rim)

    def spot(self) -> QPointF:
        return self._head

    def paint(self, painter: QPainter, look: SignalLook, lit: bool) -> None:
        head, radius = self._head, self._radius
        painter.setPen(pen(Ink.RAIL, 1.2))
        painter.drawLine(self._base, head)
        painter.drawLine(self._base - QPointF(0, 0.7 * radius), self._base + QPointF(0, 0.7 * radius))
        if look.manual:
            use(painter, Ink.YELLOW)
            painter.drawRect(around(head, radius + 1, radius + 1))
            use(painter, Ink.GROUND)
            painter.drawEllipse(head, radius, radius)
        self._paint_head(painter, look, lit or not look.pending, radius * (0.8 if look.manual else 1))
        if look.pending and lit:
            use(painter, None, pen(Ink.TEXT, 1.2))
            painter.drawEllipse(head, radius + 0.4, radius + 0.4)
        if look.failed:
            cross(painter, around(head, radius, radius), Ink.GROUND, 3)
            cross(painter, around(head, radius, radius), Ink.TEXT, 1.4)
        if look.tags:
            width = min(2 * radius, (self.rect.width() - 2 * radius - 1) / len(look.tags))
            for index, tag in enumerate(look.tags):
                centre = QPointF(head.x() - self._facing * (radius + 1 + width * (index + 0.5)), head.y())
                paint_chip(painter, around(centre, width / 2, radius + 1), tag, round(2 * radius + 1), lit)

    def _paint_head(self, painter: QPainter, look: SignalLook, lit: bool, radius: float) -> None:
        if look.aspect is State.PROCEED:
            use(painter, Ink.GREEN if lit else Ink.GHOST)
            painter.drawPolygon(polygon(self._head, self._facing * radius, radius, ((-1, -1.15), (1.2, 0), (-1, 1.15))))
        elif look.aspect is State.STOP:
            use(painter, Ink.GHOST if not lit else Ink.DULL_RED if self._automatic else Ink.STOP)
            painter.drawEllipse(self._head, radius * 0.85, radius * 0.85)
        else:
            use(painter, Ink.GROUND, pen(Ink.UNKNOWN, 1.1, (1.5, 1.0)))
            painter.drawEllipse(self._head, radius * 0.85, radius * 0.85)


class Road(Shape[CrossingLook]):
    """A level crossing: orange and solid if starting routes work it, otherwise blue and broken."""

    solid = False

    def __init__(self, centre: QPointF, at_departure: bool, scale: Scale) -> None:
        self._centre, self._size = centre, scale.lamp_radius
        self._pen = pen(Ink.ORANGE, 1.6) if at_departure else pen(Ink.BLUE, 1.6, (2.0, 0.8))
        self.rect = around(centre, 1.2 * self._size, min(scale.pitch / 2, 2.6 * self._size))

    def paint(self, painter: QPainter, look: CrossingLook, lit: bool) -> None:
        box, size = self.rect, self._size
        painter.setPen(self._pen)
        for x in (box.left() + 0.8, box.right() - 0.8):
            painter.drawLine(QPointF(x, box.top()), QPointF(x, box.bottom()))
        if look.closed is not State.OFF:
            use(painter, *((Ink.RED, None) if look.closed is State.ON else (Ink.GROUND, pen(Ink.UNKNOWN))))
            for y in (box.top() + 0.7 * size, box.bottom() - 0.7 * size):
                painter.drawEllipse(QPointF(self._centre.x(), y), 0.7 * size, 0.7 * size)
        if look.fault is State.UNKNOWN:
            cross(painter, around(self._centre, size, size), Ink.UNKNOWN, 1)
        elif look.fault is State.ON and lit:
            painter.fillRect(around(self._centre, size, size), colour(Ink.YELLOW))
            cross(painter, around(self._centre, 0.7 * size, 0.7 * size), Ink.DEEP_RED, 1.8)


class Padlock(Shape[LampLook]):
    """An electric lock, on the track that its hand points lie in: shut when normal, and open when it is not."""

    solid = False

    def __init__(self, centre: QPointF, scale: Scale) -> None:
        self.rect = around(centre, 1.4 * scale.lamp_radius, 1.4 * scale.lamp_radius)

    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        painter.fillRect(self.rect, colour(Ink.BAND))
        if look.state is State.UNKNOWN:
            lettering("?", round(self.rect.height()), True).draw_in(painter, self.rect, Ink.UNKNOWN)
            return
        shut, ink = look.state is State.NORMAL, Ink.YELLOW if lit else Ink.GHOST
        origin, size = self.rect.topLeft(), self.rect.height() / 10
        shackle = ((3, 5), (3, 2), (4, 1), (6, 1), (7, 2), (7, 5)) if shut else ((6, 5), (6, 1), (9.4, 1), (9.4, 3))
        use(painter, ink if shut else None, pen(ink, 1.2))
        painter.drawPolyline(polygon(origin, size, size, shackle))
        painter.drawPolygon(polygon(origin, size, size, ((2, 5), (8, 5), (8, 9.4), (2, 9.4))))
