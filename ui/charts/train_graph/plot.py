"""Paints the field of the graph: its rules, the trains, and their numbers and minutes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from itertools import pairwise
from math import atan2, ceil, degrees, hypot
from typing import NamedTuple

from ui.charts.scales import clock_step_s
from ui.charts.surface import Box, Pen, Surface, Words, faded
from ui.charts.train_graph.inks import Inks
from ui.charts.train_graph.scene import Frame, Scene, Stroke
from ui.charts.train_graph.traces import Kind

HOUR_S = 3600
NUMBER_PX, MINUTE_PX = 11, 9
NUMBER_EVERY_PX = 520
VEIL_ALPHA = 170  # Lines that cross a number are dimmed, not hidden.
VEIL_UP_PX = 6.75
CELL_PX, RULE_GAP_PX = 7, 11
LEAST_PX_PER_MINUTE = 3.5  # With less, the minutes of the stops would only be clutter.
MARK_PX = 6
STAIR_REACH_S = 900  # How long before a train starts, or after it ends, it may block a track.

_Cell = tuple[int, int]


def time_step_s(frame: Frame, least_px: float) -> int:
    return clock_step_s(max(60, least_px / frame.px_per_s))


def times(frame: Frame, step_s: int) -> range:
    return range(int(frame.start_s // step_s) * step_s, ceil(frame.end_s) + step_s, step_s)


def paint_plot(surface: Surface, scene: Scene, frame: Frame, inks: Inks) -> None:
    """Lines run a little beyond the frame, so the surface should be clipped to it."""
    _paint_ground(surface, scene, frame, inks)
    slack_s = MARK_PX / frame.px_per_s
    strokes = scene.between(frame.start_s - slack_s, frame.end_s + slack_s)
    for stroke in scene.between(frame.start_s - STAIR_REACH_S, frame.end_s + STAIR_REACH_S):
        _paint_stairs(surface, stroke, frame, inks)
    for stroke in strokes:
        paint_stroke(surface, stroke, frame, inks.pen(stroke.trace.class_name, stroke.trace.kind))
    superseded = {stroke.trace.key for stroke in strokes if stroke.trace.kind is not Kind.FORMER}
    named = [s for s in strokes if s.trace.kind is not Kind.FORMER or s.trace.key not in superseded]
    room = _Room(frame.box)
    minutes = list(_minutes(named, frame)) if frame.px_per_s * 60 >= LEAST_PX_PER_MINUTE else []
    _paint_numbers(surface, named, frame, inks, room, {cell for minute in minutes for cell in minute.cells})
    _paint_minutes(surface, minutes, inks, room)


def paint_time_rules(surface: Surface, frame: Frame, inks: Inks) -> None:
    palette, box, step_s = inks.palette, frame.box, time_step_s(frame, RULE_GAP_PX)
    middle_s = 600 if step_s < 600 else 1800
    for time_s in times(frame, step_s):
        colour = palette.faint_rule if time_s % middle_s else palette.rule if time_s % HOUR_S else palette.strong_rule
        surface.line([(x := frame.x(time_s), box.top), (x, box.bottom)], Pen(colour, 0.7))


def _paint_ground(surface: Surface, scene: Scene, frame: Frame, inks: Inks) -> None:
    axis, box, palette = scene.axis, frame.box, inks.palette
    surface.box(box, palette.ground)
    for tracks, (upper, lower) in zip(axis.line_tracks, pairwise(map(frame.y, axis.km)), strict=False):
        if tracks == 1:
            surface.box(Box(box.left, upper, box.width, lower - upper), palette.single)
    paint_time_rules(surface, frame, inks)
    for station in axis.stations:
        if box.top - 1 <= (y := frame.y(station.km)) <= box.bottom + 1:
            pen = Pen(palette.strong_rule, 0.7) if station.controlled else Pen(palette.rule, 0.7, (2, 2))
            surface.line([(box.left, y), (box.right, y)], pen)


def _paint_stairs(surface: Surface, stroke: Stroke, frame: Frame, inks: Inks) -> None:
    if not stroke.trace.stairs:
        return
    colour, km_of = inks.colour(stroke.trace.class_name), dict(zip(stroke.visits, stroke.km, strict=True))

    def y(position: float) -> float:
        position = min(max(position, stroke.visits[0]), stroke.visits[-1])
        at = min(int(position), stroke.visits[-1] - 1)
        return frame.y(km_of[at] + (position - at) * (km_of[at + 1] - km_of[at]))

    for first, last, start_s, end_s in stroke.trace.stairs:
        if start_s <= frame.end_s and frame.start_s <= end_s:
            top, bottom = sorted((y(first), y(last)))
            box = Box(frame.x(start_s), top, (end_s - start_s) * frame.px_per_s, bottom - top)
            surface.box(box, faded(colour, 50), edge=Pen(faded(colour, 130), 0.7))


def paint_stroke(surface: Surface, stroke: Stroke, frame: Frame, pen: Pen) -> None:
    slack_s = MARK_PX / frame.px_per_s
    corners = stroke.corners_between(frame.start_s - slack_s, frame.end_s + slack_s)
    if len(corners) < 2:
        return
    surface.line(points := stroke.points(frame, corners), pen)
    if stroke.trace.kind is Kind.PLAN:
        # A ring is where the train starts, and a bar where it ends. A bare end goes on along another line.
        if stroke.visits[corners.start] == 0 == corners.start:
            surface.box(Box(*points[0], 0, 0).grown(2.2), None, 2.2, pen)
        if stroke.visits[corners[-1]] == len(stroke.trace.visits) - 1:
            x, y = points[-1]
            surface.line([(x, y - 3.5), (x, y + 3.5)], pen)


def paint_chosen(surface: Surface, strokes: Sequence[Stroke], frame: Frame, inks: Inks, *, handles: bool) -> None:
    """With `handles`, a square marks each departure of a plan."""
    for stroke in strokes:
        trace = stroke.trace
        pen = inks.pen(trace.class_name, trace.kind)._replace(width=1.5 if trace.kind is Kind.FORMER else 3.4)
        paint_stroke(surface, stroke, frame, pen)
        if handles and trace.kind is Kind.PLAN:
            for time_s, km, at in zip(stroke.times_s, stroke.km, stroke.visits, strict=True):
                if trace.visits[at].stops and time_s == trace.visits[at].departure_s:
                    surface.box(Box(frame.x(time_s), frame.y(km), 0, 0).grown(2.5), inks.palette.ink)


def paint_proposals(surface: Surface, strokes: Sequence[Stroke], frame: Frame, inks: Inks, name: Words) -> None:
    """Each line says whose it is and what it is, since all have one colour and the train has its own line too."""
    for stroke in strokes:
        paint_stroke(surface, stroke, frame, inks.pen("", Kind.PROPOSAL))
    _paint_numbers(surface, strokes, frame, inks, _Room(frame.box), set(), f" · {surface.worded(name)}")


def paint_marks(surface: Surface, scene: Scene, frame: Frame, inks: Inks) -> None:
    for mark, box in scene.mark_boxes(frame):
        if box.bottom >= frame.box.top - MARK_PX and box.top <= frame.box.bottom + MARK_PX:
            colour = inks.palette.warning if mark.warning else inks.palette.bad
            surface.box(box.grown(MARK_PX), faded(colour, 35 if mark.warning else 70), MARK_PX, Pen(colour))


def paint_now(surface: Surface, frame: Frame, inks: Inks, now_s: float | None, bottom: float) -> None:
    if now_s is not None and (x := round(frame.x(now_s))) >= frame.box.left:
        surface.line([(x, frame.box.top), (x, bottom)], Pen(inks.palette.now, 2))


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

    def __init__(self, box: Box) -> None:
        self._left, self._top, self._right, self._bottom = box.left + 4, box.top + 4, box.right, box.bottom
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
    surface: Surface,
    strokes: Sequence[Stroke],
    frame: Frame,
    inks: Inks,
    room: _Room,
    minutes: set[_Cell],
    remark: str = "",
) -> None:
    """A number keeps clear of the cells that the minutes need, unless it has nowhere else to go."""
    veil = Pen(inks.palette.ground if remark else faded(inks.palette.ground, VEIL_ALPHA), NUMBER_PX - 1.5)
    for stroke in strokes:
        number = stroke.trace.number + remark
        width = surface.width_of(number, NUMBER_PX)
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
                ends = (-width / 2 - 1, width / 2 + 1)
                surface.line(
                    [
                        (x + along_x * end + along_y * VEIL_UP_PX, y + along_y * end - along_x * VEIL_UP_PX)
                        for end in ends
                    ],
                    veil,
                )
                colour, angle = (
                    inks.pen(stroke.trace.class_name, stroke.trace.kind).colour,
                    degrees(atan2(along_y, along_x)),
                )
                surface.text(x + along_y * 2.5, y - along_x * 2.5, number, NUMBER_PX, colour, "middle", angle=angle)


def _straights(stroke: Stroke, frame: Frame, width: float) -> Iterator[tuple[float, float, float, float]]:
    """Stretches long enough for a number, each as its middle and its direction. The best come first."""
    points = stroke.points(frame, stroke.corners_between(frame.start_s, frame.end_s))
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


def _paint_minutes(surface: Surface, minutes: Sequence[_Minute], inks: Inks, room: _Room) -> None:
    numbers = frozenset(room.taken)
    for stroke, digit, x, y, cells in minutes:
        if numbers.isdisjoint(cells) and room.take([(x - 2, y), (x + 2, y)]):
            surface.text(
                x - 2.7, y + 3.3, digit, MINUTE_PX, inks.pen(stroke.trace.class_name, stroke.trace.kind).colour
            )
