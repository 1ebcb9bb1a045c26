"""Track, and the marks that sit on it. Width and pattern tell the state as well as colour does."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from ctc.model.messages import State
from ui.console.panel.circuits import RailLook
from ui.console.panel.looks import Flash, LampLook, PointsLook
from ui.console.panel.shapes.shape import Shape, around, cross, polygon, use
from ui.console.panel.style import Ink, Scale, colour, pen

JOINT = 0.75
_RAILS: dict[State, tuple[Ink, float, tuple[float, ...]]] = {
    State.CLEAR: (Ink.RAIL, 1.0, ()),
    State.LOCKED: (Ink.YELLOW, 1.7, ()),
    State.OCCUPIED: (Ink.RED, 2.7, ()),
    State.UNKNOWN: (Ink.UNKNOWN, 1.0, (1.0, 1.0)),
}


class Piece(NamedTuple):
    """A straight length of rail from left to right, with the link that it draws and the nodes at its ends."""

    line: QLineF
    link: str = ""
    left: str = "left"
    right: str = "right"


class Rails(Shape[RailLook]):
    """One track circuit. A hairline gap at each of the `joints` parts it from the next."""

    solid = False

    def __init__(self, pieces: Sequence[Piece], joints: Collection[str], scale: Scale) -> None:
        self.pieces = sorted(pieces, key=lambda piece: piece.line.x1())
        self.joints, self._scale = joints, scale
        self._strokes: tuple[RailLook, list[QPolygonF], list[QPolygonF]] | None = None
        ends = QPolygonF([end for piece in pieces for end in (piece.line.p1(), piece.line.p2())])
        reach = 2.5 * scale.rail
        self.extent = ends.boundingRect()
        self.rect = self.extent.adjusted(-reach, -reach, reach, reach)

    def paint(self, painter: QPainter, look: RailLook, lit: bool) -> None:
        if self._strokes is None or self._strokes[0] != look:
            unlit = self._joined((piece for piece in self.pieces if piece.link in look.unlit), look)
            self._strokes = look, unlit, self._joined((p for p in self.pieces if p.link not in look.unlit), look)
        _, unlit, coloured = self._strokes
        width = self._scale.rail
        ink, weight, dashes = _RAILS.get(look.state, _RAILS[State.UNKNOWN])
        layers = [(pen(Ink.RAIL, width), unlit), (pen(ink, width * weight, dashes), coloured)]
        if look.power is State.OFF:
            layers.insert(0, (pen(Ink.BLUE, 4.4 * width, (0.14, 0.5)), unlit + coloured))
        elif look.power is State.UNKNOWN:
            layers.insert(0, (pen(Ink.UNKNOWN, 3.6 * width, (0.14, 1.2)), unlit + coloured))
        for stroke_pen, strokes in layers:
            if strokes:
                painter.setPen(stroke_pen)
                for stroke in strokes:
                    painter.drawPolyline(stroke)

    def _joined(self, pieces: Iterable[Piece], look: RailLook) -> list[QPolygonF]:
        strokes: list[list[QPointF]] = []
        for piece in pieces:
            length = piece.line.length() or 1.0
            left, right = (self._trim(piece, node, look, length) / length for node in (piece.left, piece.right))
            start, finish = piece.line.pointAt(left), piece.line.pointAt(1 - right)
            if before := next((stroke for stroke in strokes if stroke[-1] == start), None):
                before.append(finish)
            else:
                strokes.append([start, finish])
        return [QPolygonF(stroke) for stroke in strokes]

    def _trim(self, piece: Piece, node: str, look: RailLook, length: float) -> float:
        if (piece.link, node) in look.cut:
            both = (piece.link, piece.left) in look.cut and (piece.link, piece.right) in look.cut
            return min(self._scale.pitch * 0.2 + 2.5, length * (0.45 if both else 0.9))
        return JOINT if node in self.joints and not piece.line.dy() else 0.0

    def spot(self) -> QPointF:
        """Near the left end of the longest piece, since a number window may cover its middle."""
        line = max((piece.line for piece in self.pieces), key=QLineF.length)
        return line.pointAt(min(0.5, 0.55 * self._scale.signal_length / (line.length() or 1.0)))

    def distance(self, point: QPointF) -> float | None:
        if not self.rect.contains(point):
            return None
        nearest = min(_distance(point, piece.line) for piece in self.pieces)
        return 1 + nearest if nearest <= 2.5 * self._scale.rail else None


def _distance(point: QPointF, line: QLineF) -> float:
    along = QPointF.dotProduct(point - line.p1(), line.p2() - line.p1()) / (line.length() ** 2 or 1.0)
    return QLineF(point, line.pointAt(max(0.0, min(1.0, along)))).length()


class Blades(Shape[PointsLook]):
    """Points. The rails leave a gap in the leg that they lie against, and the blade picks out the other."""

    solid = False

    def __init__(self, node: QPointF, toe: QPointF, normal: QPointF, reverse: QPointF, scale: Scale) -> None:
        self._node, self._scale = node, scale
        self._radius = radius = scale.lamp_radius + 1.2
        self.rect = around(node, radius + 1, radius + 1)

        def towards(end: QPointF) -> QPointF:
            line = QLineF(node, end)
            return line.pointAt(min(1.0, radius / (line.length() or 1.0)))

        self._blades = {
            State.NORMAL: QPolygonF([towards(toe), node, towards(normal)]),
            State.REVERSE: QPolygonF([towards(toe), node, towards(reverse)]),
        }

    def paint(self, painter: QPainter, look: PointsLook, lit: bool) -> None:
        radius = self._radius
        if look.idle and look.lie in self._blades:
            painter.setPen(pen(Ink.BLADE, self._scale.rail))
            painter.drawPolyline(self._blades[look.lie])
        if look.lie is State.UNKNOWN:
            use(painter, Ink.GROUND, pen(Ink.UNKNOWN))
            painter.drawPolygon(polygon(self._node, radius / 2, radius / 2, ((-1, 0), (0, -1), (1, 0), (0, 1))))
        elif look.flash is Flash.DOUBLE:
            use(painter, Ink.YELLOW if lit else Ink.GROUND, pen(Ink.RED, 1.5))
            painter.drawRect(around(self._node, radius, radius))
            cross(painter, around(self._node, radius * 0.6, radius * 0.6), Ink.DEEP_RED, 1.8)
        elif look.flash is Flash.SINGLE and lit:
            use(painter, None, pen(Ink.YELLOW, 1.6))
            painter.drawEllipse(self._node, radius, radius)


class OnRail(Shape[LampLook]):
    """A small mark on a running line, which faces right if `facing` is 1 and left if it is -1."""

    solid = False

    def __init__(self, centre: QPointF, facing: int, scale: Scale) -> None:
        self._centre, self._facing, self._size = centre, facing, scale.lamp_radius
        self.rect = around(centre, 1.7 * self._size, 1.5 * self._size)


class Arrow(OnRail):
    """The direction in which a line is worked. It faces the way that is forward."""

    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        if look.state is State.UNKNOWN:
            use(painter, Ink.GROUND, pen(Ink.UNKNOWN))
            painter.drawPolygon(polygon(self._centre, self._size, self._size, ((-1, 0), (0, -0.8), (1, 0), (0, 0.8))))
            return
        facing = self._facing if look.state is State.FORWARD else -self._facing
        use(painter, Ink.BLADE, pen(Ink.GROUND, 0.8))
        painter.drawPolygon(polygon(self._centre, facing * self._size, self._size, ((-0.9, -1), (1.1, 0), (-0.9, 1))))


class Approach(OnRail):
    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        if look.state is State.OFF:
            return
        known = look.state is State.ON
        if known:
            use(painter, Ink.DEEP_RED, pen(Ink.GROUND))
            painter.drawRoundedRect(around(self._centre, 1.5 * self._size, 1.1 * self._size), 2, 2)
        painter.setPen(pen(Ink.TEXT if known else Ink.UNKNOWN, 1.2))
        for back in (-0.8, 0.1) if known else (-0.3,):
            chevron = ((back, -0.65), (back + 0.65, 0), (back, 0.65))
            painter.drawPolyline(polygon(self._centre, self._facing * self._size, self._size, chevron))


class Barrier(OnRail):
    """Stands at each end of a blocked track or line, so that the block shows even when a train has the window."""

    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        if look.state not in (State.ON, State.PENDING) or not lit:
            return
        done, size = look.state is State.ON, self._size
        use(painter, Ink.DEEP_RED if done else Ink.GROUND, pen(Ink.TEXT if done else Ink.RED))
        painter.drawEllipse(self._centre, size * 1.15, size * 1.15)
        painter.fillRect(around(self._centre, 0.75 * size, 0.22 * size), colour(Ink.TEXT))


class Slab(Shape[LampLook]):
    """A platform or a buffer stop."""

    solid = False

    def __init__(self, rect: QRectF, ink: Ink) -> None:
        self.rect, self._ink = rect, ink

    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        painter.fillRect(self.rect, colour(self._ink))
