"""Paints the field of the graph: its rules, the trains, and their numbers and minutes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from itertools import pairwise
from math import atan2, ceil, degrees, hypot
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from ui.graph.inks import Inks, font
from ui.graph.scene import Frame, Scene, Stroke
from ui.graph.traces import Kind

HOUR_S = 3600
STEPS_S = (60, 120, 300, 600, 1800, 3600, 7200, 21_600)
NUMBER_PX, MINUTE_PX = 11, 9
NUMBER_EVERY_PX = 520
VEIL_ALPHA = 170  # Lines that cross a number are dimmed, not hidden.
CELL_PX, RULE_GAP_PX = 7, 11
LEAST_PX_PER_MINUTE = 3.5  # With less, the minutes of the stops would only be clutter.
MARK_PX = 6

_Cell = tuple[int, int]


def time_step_s(frame: Frame, least_px: float) -> int:
    return next((step for step in STEPS_S if step * frame.px_per_s >= least_px), STEPS_S[-1])


def times(frame: Frame, step_s: int) -> range:
    return range(int(frame.start_s // step_s) * step_s, ceil(frame.end_s) + step_s, step_s)


def paint_plot(painter: QPainter, scene: Scene, frame: Frame, inks: Inks) -> None:
    painter.save()
    painter.setClipRect(frame.box, Qt.ClipOperation.IntersectClip)
    _paint_ground(painter, scene, frame, inks)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    slack_s = MARK_PX / frame.px_per_s
    strokes = scene.between(frame.start_s - slack_s, frame.end_s + slack_s)
    for stroke in strokes:
        paint_stroke(painter, stroke, frame, inks.pen(stroke.trace.class_name, stroke.trace.kind))
    superseded = {stroke.trace.key for stroke in strokes if stroke.trace.kind is not Kind.FORMER}
    named = [s for s in strokes if s.trace.kind is not Kind.FORMER or s.trace.key not in superseded]
    room = _Room(frame.box)
    minutes = list(_minutes(named, frame)) if frame.px_per_s * 60 >= LEAST_PX_PER_MINUTE else []
    _paint_numbers(painter, named, frame, inks, room, {cell for minute in minutes for cell in minute.cells})
    _paint_minutes(painter, minutes, inks, room)
    painter.restore()


def paint_time_rules(painter: QPainter, frame: Frame, inks: Inks) -> None:
    palette, box, step_s = inks.palette, frame.box, time_step_s(frame, RULE_GAP_PX)
    middle_s = 600 if step_s < 600 else 1800
    for time_s in times(frame, step_s):
        colour = palette.faint_rule if time_s % middle_s else palette.rule if time_s % HOUR_S else palette.strong_rule
        painter.setPen(QPen(QColor(colour), 0.7))
        painter.drawLine(QLineF(frame.x(time_s), box.top(), frame.x(time_s), box.bottom()))


def _paint_ground(painter: QPainter, scene: Scene, frame: Frame, inks: Inks) -> None:
    axis, box, palette = scene.axis, frame.box, inks.palette
    painter.fillRect(box, QColor(palette.ground))
    for section, (upper, lower) in zip(axis.sections, pairwise(map(frame.y, axis.km)), strict=True):
        if section.tracks == 1:
            painter.fillRect(QRectF(box.left(), upper, box.width(), lower - upper), QColor(palette.single))
    paint_time_rules(painter, frame, inks)
    for code, y in zip(axis.places, map(frame.y, axis.km), strict=True):
        if box.top() - 1 <= y <= box.bottom() + 1:
            place = axis.railway.places[code]
            colour = palette.strong_rule if place.controlled else palette.rule
            painter.setPen(
                QPen(QColor(colour), 0.7, Qt.PenStyle.SolidLine if place.controlled else Qt.PenStyle.DotLine)
            )
            painter.drawLine(QLineF(box.left(), y, box.right(), y))


def paint_stroke(painter: QPainter, stroke: Stroke, frame: Frame, pen: QPen) -> None:
    slack_s = MARK_PX / frame.px_per_s
    corners = stroke.corners_between(frame.start_s - slack_s, frame.end_s + slack_s)
    if len(corners) < 2:
        return
    line = frame.transform.map(QPolygonF(stroke.polygon.mid(corners.start, len(corners))))
    painter.setPen(pen)
    painter.drawPolyline(line)
    if stroke.trace.kind is Kind.PLAN:
        # A ring is where the train starts, and a bar where it ends. A bare end goes on along another line.
        if stroke.visits[corners.start] == 0 == corners.start:
            painter.drawEllipse(line.first(), 2.2, 2.2)
        if stroke.visits[corners[-1]] == len(stroke.trace.visits) - 1:
            painter.drawLine(line.last() - QPointF(0, 3.5), line.last() + QPointF(0, 3.5))


def paint_marks(painter: QPainter, scene: Scene, frame: Frame, inks: Inks) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for mark, box in scene.mark_boxes(frame):
        if box.bottom() < frame.box.top() - MARK_PX or box.top() > frame.box.bottom() + MARK_PX:
            continue
        colour = QColor(inks.palette.warning if mark.warning else inks.palette.bad)
        painter.setPen(QPen(colour, 1))
        colour.setAlpha(35 if mark.warning else 70)
        painter.setBrush(colour)
        painter.drawRoundedRect(box.adjusted(-MARK_PX, -MARK_PX, MARK_PX, MARK_PX), MARK_PX, MARK_PX)
    painter.restore()


def _cell(x: float, y: float) -> _Cell:
    return int(x // CELL_PX), int(y // CELL_PX)


class _Minute(NamedTuple):
    """A digit with its middle, and the cells that it touches."""

    stroke: Stroke
    digit: str
    x: float
    y: float
    cells: set[_Cell]


class _Room:
    """The space that lettering has not yet taken, as a coarse grid."""

    def __init__(self, box: QRectF) -> None:
        self._left, self._top, self._right, self._bottom = box.left() + 4, box.top() + 4, box.right(), box.bottom()
        self.taken: set[_Cell] = set()

    def take(self, spots: Iterable[tuple[float, float]], avoid: AbstractSet[_Cell] = frozenset()) -> bool:
        cells = []
        for x, y in spots:
            if (cell := _cell(x, y)) in self.taken or cell in avoid:
                return False
            if not (self._left <= x <= self._right - 4 and self._top <= y <= self._bottom - 4):
                return False
            cells.append(cell)
        self.taken.update(cells)
        return True


def _paint_numbers(
    painter: QPainter, strokes: Sequence[Stroke], frame: Frame, inks: Inks, room: _Room, minutes: set[_Cell]
) -> None:
    """A number keeps clear of the cells that the minutes need, unless it has nowhere else to go."""
    painter.setFont(lettering := font(NUMBER_PX))
    metrics, world = QFontMetricsF(lettering), painter.worldTransform()
    veil = QColor(inks.palette.ground)
    veil.setAlpha(VEIL_ALPHA)
    for stroke in strokes:
        number = stroke.trace.number
        width = metrics.horizontalAdvance(number)
        placed: list[tuple[float, float]] = []
        straights = list(_straights(stroke, frame, width))
        for tried, (x, y, along_x, along_y) in enumerate(straights * (2 if minutes else 1)):
            if (last_resort := tried >= len(straights)) and placed:
                break
            if any(hypot(x - other_x, y - other_y) < NUMBER_EVERY_PX for other_x, other_y in placed):
                continue
            steps = [(width + 4) * (step / 6 - 0.5) for step in range(7)]
            spots = (
                (x + along_x * step + along_y * up, y + along_y * step - along_x * up)
                for step in steps
                for up in (3, NUMBER_PX - 1)
            )
            if room.take(spots, frozenset() if last_resort else minutes):
                placed.append((x, y))
                painter.setPen(inks.pen(stroke.trace.class_name, stroke.trace.kind).color())
                painter.translate(x, y)
                painter.rotate(degrees(atan2(along_y, along_x)))
                painter.fillRect(QRectF(-width / 2 - 1, -NUMBER_PX - 0.5, width + 2, NUMBER_PX - 1.5), veil)
                painter.drawText(QPointF(-width / 2, -2.5), number)
                painter.setWorldTransform(world)


def _straights(stroke: Stroke, frame: Frame, width: float) -> Iterator[tuple[float, float, float, float]]:
    """Stretches long enough for a number, each as its middle and its direction. The best come first."""
    left, top, per_s, per_km = frame.x(0), frame.y(0), frame.px_per_s, frame.px_per_km
    corners = stroke.corners_between(frame.start_s, frame.end_s)
    points = [(left + stroke.times_s[at] * per_s, top + stroke.km[at] * per_km) for at in corners]
    found, last = [], 0
    for first, (ax, ay) in enumerate(points[:-1]):
        last = max(last, first + 1)
        while last < len(points) - 1 and hypot(points[last][0] - ax, points[last][1] - ay) < width:
            last += 1
        dx, dy = points[last][0] - ax, points[last][1] - ay
        length = hypot(dx, dy)
        if length and (length >= width or not first):
            bend = max((abs((x - ax) * dy - (y - ay) * dx) / length for x, y in points[first + 1 : last]), default=0)
            shares = (0.5, 0.2, 0.8) if length > 3 * width else (0.5,)
            fault = 3 * (bend > 1.5) + 2 * (abs(dy) < NUMBER_PX) + (last > first + 1)
            found += [(fault, ax + dx * share, ay + dy * share, dx / length, dy / length) for share in shares]
    return (straight[1:] for straight in sorted(found, key=lambda straight: straight[0]))


def _minutes(strokes: Sequence[Stroke], frame: Frame) -> Iterator[_Minute]:
    """The last digit of each stop's minutes, in the angle between the train and the station, as on a paper graph."""
    for stroke in strokes:
        for a, b in pairwise(stroke.corners_between(frame.start_s, frame.end_s)):
            fall = (stroke.km[b] - stroke.km[a]) * frame.px_per_km
            if abs(fall) < 1.6 * MINUTE_PX:
                continue
            for corner, side in ((a, -1), (b, 1)):
                if stroke.trace.visits[stroke.visits[corner]].stops:
                    time_s = stroke.times_s[corner]
                    x, y = frame.x(time_s) + 3 * side, frame.y(stroke.km[corner]) - (5.5 if fall > 0 else -5.5) * side
                    cells = {_cell(x + across, y + down) for across in (-3, 3) for down in (-3.5, 3.5)}
                    yield _Minute(stroke, str(time_s // 60 % 10), x, y, cells)


def _paint_minutes(painter: QPainter, minutes: Sequence[_Minute], inks: Inks, room: _Room) -> None:
    painter.setFont(font(MINUTE_PX))
    numbers = frozenset(room.taken)
    for stroke, digit, x, y, cells in minutes:
        if numbers.isdisjoint(cells) and room.take([(x - 2, y), (x + 2, y)]):
            painter.setPen(inks.pen(stroke.trace.class_name, stroke.trace.kind).color())
            painter.drawText(QPointF(x - 2.7, y + 3.3), digit)
