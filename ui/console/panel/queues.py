"""Finds room for the numbers of trains that queue behind the one in a number window."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from ui.console.panel.drawing import Symbol, crosses
from ui.console.panel.looks import WindowLook
from ui.console.panel.shapes.plates import NumberWindow
from ui.console.panel.shapes.rails import Rails
from ui.console.panel.shapes.shape import around
from ui.console.panel.sheet import Sheet
from ui.console.panel.style import Ink, pen

MOST_TIERS = 5
MOST_SHIFTS = 4  # Each is half a window's width.


class QueuedWindow(NumberWindow):
    """It is tied to the slot, or to the number before it, by a line."""

    def __init__(self, room: QRectF, slot: NumberWindow, before: QRectF) -> None:
        super().__init__(room, slot.scale)
        self.tie = QLineF(_nearest(before, room.center()), _nearest(room, before.center()))

    def paint(self, painter: QPainter, look: WindowLook, lit: bool) -> None:
        if look.plate is not None:
            painter.setPen(pen(Ink.RED, 1.2))
            painter.drawLine(self.tie)
            super().paint(painter, look, lit)


def _nearest(box: QRectF, point: QPointF) -> QPointF:
    inset = box.width() / 4
    x = min(max(point.x(), box.left() + inset), box.right() - inset)
    return QPointF(x, min(max(point.y(), box.top()), box.bottom()))


def reach(slot: QRectF, window: NumberWindow) -> QRectF:
    """All that a queue from a slot can cover."""
    across, down = (MOST_SHIFTS + 1) * window.scale.window_width / 2, (MOST_TIERS + 1) * (slot.height() + 1)
    return around(slot.center(), across, down)


def find_room(
    window: NumberWindow,
    slot: QRectF,
    before: QRectF,
    sheet: Sheet,
    strip: int,
    nearby: Iterable[tuple[Symbol, QPointF]],
) -> QRectF:
    """The nearest free room, on the slot's own side of the line and in its own strip if there is any.

    Failing that it covers rails or names, but never the place of another number.
    """
    numbers: list[QRectF] = []
    solids: list[QRectF] = []
    rails: list[QLineF] = []
    for symbol, origin in nearby:
        shape = symbol.shape
        if isinstance(shape, Rails):
            rails += [piece.line.translated(origin) for piece in shape.pieces]
        else:
            (numbers if isinstance(shape, NumberWindow) else solids).append(shape.rect.translated(origin))
    width, height = window.scale.window_width, slot.height()

    def cost(step: tuple[int, int]) -> tuple[bool, float]:
        box = room(*step)
        away = box.center() - before.center()
        distance = abs(away.x()) / width * 1.5 + abs(away.y()) / height + 3 * (step[1] < 0)
        covers = any(map(box.intersects, solids)) or any(crosses(rail, box.adjusted(0, -2, 0, 2)) for rail in rails)
        hidden = any(map(box.intersects, numbers)) or not sheet.rect.contains(box)
        return hidden, distance + 20 * covers + 6 * (not sheet.bands[strip].contains(box))

    def room(shift: int, tier: int) -> QRectF:
        offset = QPointF(shift * (width + 2) / 2, window.side * tier * (height + 1))
        return around(slot.center() + offset, width / 2, height / 2)

    return room(*min(product(range(-MOST_SHIFTS, MOST_SHIFTS + 1), range(-MOST_TIERS, MOST_TIERS + 1)), key=cost))
