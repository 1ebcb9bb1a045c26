"""Traces laid against an axis: the lines to draw, and what lies at a spot."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from ui.charts.surface import Box, Point
from ui.charts.train_graph.axis import Axis
from ui.charts.train_graph.traces import Kind, Mark, Trace, Visit

REACH_PX = 6
PASSING_S = 20  # How long either side of its time a train is shown on a station track, at the least.


@dataclass(frozen=True, slots=True)
class Frame:
    """Where the graph lies on a surface: `start_s` and `top_km` are at the top left corner of `box`."""

    box: Box
    start_s: float
    top_km: float
    px_per_s: float
    px_per_km: float

    @property
    def end_s(self) -> float:
        return self.start_s + self.box.width / self.px_per_s

    def x(self, time_s: float) -> float:
        return self.box.left + (time_s - self.start_s) * self.px_per_s

    def y(self, km: float) -> float:
        return self.box.top + (km - self.top_km) * self.px_per_km

    def time_s(self, x: float) -> float:
        return self.start_s + (x - self.box.left) / self.px_per_s

    def km(self, y: float) -> float:
        return self.top_km + (y - self.box.top) / self.px_per_km


class Stroke:
    """An unbroken part of a trace that lies on the axis. Each corner has a time, a distance and its visit's index."""

    __slots__ = ("km", "times_s", "trace", "visits")

    def __init__(self, trace: Trace, corners: list[tuple[int, float, int]]) -> None:
        self.trace = trace
        self.times_s: tuple[int, ...] = tuple(corner[0] for corner in corners)
        self.km: tuple[float, ...] = tuple(corner[1] for corner in corners)
        self.visits: tuple[int, ...] = tuple(corner[2] for corner in corners)

    def corners_between(self, start_s: float, end_s: float) -> range:
        """With one more on each side, where there is one."""
        first, last = bisect_left(self.times_s, start_s), bisect_right(self.times_s, end_s)
        return range(max(first - 1, 0), min(last + 1, len(self.times_s)))

    def points(self, frame: Frame, corners: range) -> list[Point]:
        left, top, per_s, per_km, times_s, km = (
            frame.x(0),
            frame.y(0),
            frame.px_per_s,
            frame.px_per_km,
            self.times_s,
            self.km,
        )
        return [(left + times_s[at] * per_s, top + km[at] * per_km) for at in corners]


def with_passes(axis: Axis, visits: Sequence[Visit]) -> tuple[Visit, ...]:
    """For a train that is not timed everywhere. It passes the axis's places in between at an even speed."""
    filled = list(visits[:1])
    for here, there in pairwise(visits):
        if (here.place, there.place) not in axis.steps and here.place in axis.places and there.place in axis.places:
            run = axis.part(axis.places.index(here.place), axis.places.index(there.place))
            for station in run.stations[1:-1]:
                time_s = here.departure_s + round((there.arrival_s - here.departure_s) * station.km / run.km[-1])
                filled.append(Visit(station.code, time_s, time_s, stops=False))
        filled.append(there)
    return tuple(filled)


def strokes_of(axis: Axis, trace: Trace) -> list[Stroke]:
    runs: list[list[tuple[int, int]]] = []
    for at, (here, there) in enumerate(pairwise(trace.visits)):
        if step := axis.steps.get((here.place, there.place)):
            if not runs or runs[-1][-1] != (at, step[0]):
                runs.append([(at, step[0])])
            runs[-1].append((at + 1, step[1]))
    strokes = []
    for run in runs:
        corners = []
        for at, position in run:
            visit = trace.visits[at]
            corners.append((visit.arrival_s, axis.km[position], at))
            if visit.departure_s != visit.arrival_s:
                corners.append((visit.departure_s, axis.km[position], at))
        strokes.append(Stroke(trace, corners))
    return strokes


class Hit(NamedTuple):
    """A trace under the pointer. `stop` is the index of a visit if the pointer is on a stop along the way."""

    trace: Trace
    nearest: int
    stop: int | None


class Stay(NamedTuple):
    """A train on a station track. A `lane` beyond the station's last track means that there is no room for it."""

    trace: Trace
    at: int
    lane: int


class Scene:
    """It keeps the lines of each trace for as long as it is given that very trace again."""

    def __init__(self, axis: Axis, traces: Iterable[Trace] = (), marks: Iterable[Mark] = ()) -> None:
        self.axis = axis
        self.marks = tuple(marks)
        self.traces: list[Trace] = []
        self.strokes: list[Stroke] = []
        self._laid: dict[int, list[Stroke]] = {}
        self._stays: dict[str, list[Stay]] = {}
        self.show(traces)

    def show(self, traces: Iterable[Trace]) -> None:
        traces, laid = sorted(traces, key=lambda trace: trace.kind.value), self._laid
        self._laid = {id(t): laid[id(t)] if id(t) in laid else strokes_of(self.axis, t) for t in traces}
        self.traces, self._stays = traces, {}
        self.strokes = [stroke for strokes in self._laid.values() for stroke in strokes]

    def between(self, start_s: float, end_s: float) -> list[Stroke]:
        return [s for s in self.strokes if s.times_s[0] <= end_s and start_s <= s.times_s[-1]]

    def of(self, keys: Iterable[Hashable]) -> list[Stroke]:
        wanted = set(keys)
        return [stroke for stroke in self.strokes if stroke.trace.key in wanted]

    def marks_between(self, start_s: float, end_s: float) -> Iterator[Mark]:
        on_axis = set(self.axis.places).issuperset
        return (mark for mark in self.marks if mark.start_s <= end_s and start_s <= mark.end_s and on_axis(mark.places))

    def mark_boxes(self, frame: Frame) -> Iterator[tuple[Mark, Box]]:
        for mark in self.marks_between(frame.start_s, frame.end_s):
            top, bottom = sorted(frame.y(self.axis.station(place).km) for place in mark.places)
            left, right = frame.x(mark.start_s), frame.x(mark.end_s)
            yield mark, Box(left, top, right - left, bottom - top)

    def hit(self, frame: Frame, x: float, y: float, favoured: Iterable[Hashable] = ()) -> Hit | None:
        """The nearest line within reach. Where lines cross, a `favoured` one is taken."""
        liked = set(favoured)
        span = frame.time_s(x - REACH_PX), frame.time_s(x + REACH_PX)
        best: tuple[float, Stroke, int] | None = None
        for stroke in self.between(*span):
            for a, b in pairwise(stroke.corners_between(*span)):
                ax, ay = frame.x(stroke.times_s[a]) - x, frame.y(stroke.km[a]) - y
                bx, by = frame.x(stroke.times_s[b]) - x, frame.y(stroke.km[b]) - y
                share = min(max(-(ax * (bx - ax) + ay * (by - ay)) / (hypot(bx - ax, by - ay) ** 2 or 1), 0), 1)
                gap = hypot(ax + share * (bx - ax), ay + share * (by - ay))
                score = gap - REACH_PX * (stroke.trace.key in liked)
                if gap <= REACH_PX and (best is None or score < best[0]):
                    best = score, stroke, a if share < 0.5 else b
        if best is None:
            return None
        _, stroke, corner = best
        at, visits = stroke.visits[corner], stroke.trace.visits
        dwells = visits[at].stops and 0 < at < len(visits) - 1 and abs(frame.y(stroke.km[corner]) - y) <= REACH_PX - 1
        return Hit(stroke.trace, at, at if dwells else None)

    def stays(self, place: str) -> list[Stay]:
        """Each train once, by the latest word of it. One with no track of its own is put on the first free one."""
        if place not in self._stays:
            planned = {trace.key for trace in self.traces if trace.kind is Kind.PLAN}
            latest = {
                (trace.key, at if trace.kind is Kind.PLAN else 0): (trace, at)
                for trace in self.traces
                for at, visit in enumerate(trace.visits)
                if visit.place == place and not (trace.kind is Kind.FORMER and trace.key in planned)
            }
            lanes: dict[int, list[Visit]] = {}
            stays = []
            for trace, at in sorted(latest.values(), key=lambda pair: _booking_order(pair[0].visits[pair[1]])):
                visit = trace.visits[at]
                lane = visit.track or 1
                while not visit.track and any(_overlap(visit, other) for other in lanes.get(lane, ())):
                    lane += 1
                lanes.setdefault(lane, []).append(visit)
                stays.append(Stay(trace, at, lane))
            self._stays[place] = sorted(stays, key=lambda stay: stay.trace.visits[stay.at].arrival_s)
        return self._stays[place]

    def allot(self, place: str, tracks: Mapping[tuple[Hashable, int], int]) -> None:
        """Put trains, by key and visit, on these tracks until other traces are shown. Track 0 is none at all."""
        beyond = self.axis.station(place).tracks + 1
        stays = self.stays(place)
        stays[:] = (stay._replace(lane=tracks.get((stay.trace.key, stay.at), stay.lane) or beyond) for stay in stays)

    def lanes(self, place: str) -> int:
        return max([self.axis.station(place).tracks, *(stay.lane for stay in self.stays(place))])


def _booking_order(visit: Visit) -> tuple[bool, int]:
    return visit.track is None, visit.arrival_s


def _overlap(one: Visit, other: Visit) -> bool:
    return max(one.arrival_s, other.arrival_s) < min(one.departure_s, other.departure_s) + 2 * PASSING_S
