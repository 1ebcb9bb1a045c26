"""Which train holds which running line and which station, and when."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from ctc.layout.road import holds
from timetable.document import Plan, Service, railway_for
from timetable.running import START_UP_S

REUSE_S = 20  # Between one train leaving a station track and the next standing on it.


class Use(NamedTuple):
    """A train on a line from one of its visits to a later one, or at a station, where the two are the same."""

    start_s: int
    train_id: int
    first_at: int
    last_at: int
    end_s: int
    forward: bool = True
    track: int = 0


class Uses:
    """The uses of one line or station, by when they start."""

    def __init__(self) -> None:
        self._uses: list[Use] = []
        self._longest_s = 0

    def add(self, use: Use) -> None:
        insort(self._uses, use)
        if use.end_s - use.start_s > self._longest_s:
            self._longest_s = use.end_s - use.start_s

    def remove(self, use: Use) -> None:
        del self._uses[bisect_left(self._uses, use)]

    def starting(self, from_s: int, until_s: int) -> list[Use]:
        return self._uses[bisect_left(self._uses, (from_s,)) : bisect_left(self._uses, (until_s + 1,))]

    def during(self, from_s: int, until_s: int) -> list[Use]:
        return [use for use in self.starting(from_s - self._longest_s, until_s) if use.end_s >= from_s]

    def overlaps(self, margin_s: int, from_s: int, until_s: int) -> Iterator[tuple[Use, list[Use]]]:
        """Each use that starts in a period, with the earlier ones that end less than a margin before it, if any."""
        earlier: list[Use] = []
        for use in self.starting(from_s - self._longest_s - margin_s, until_s):
            since_s = use.start_s - margin_s
            earlier = [other for other in earlier if other.end_s > since_s]
            if earlier and use.start_s >= from_s:
                yield use, earlier.copy()
            earlier.append(use)


class Occupation:
    """`uses` is keyed by a line's id or a station's code, each with whether it is a line."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.uses: dict[tuple[bool, str], Uses] = defaultdict(Uses)
        self._lines: dict[tuple[str, str, int], tuple[str, bool]] = {}
        for (here, there), lines in layout.lines_along.items():
            usual, forward = min(lines, key=lambda each: each[0].wrong_line(each[1]))
            self._lines[here, there, 0] = usual.id, forward
            self._lines |= {(here, there, line.number): (line.id, forward) for line, forward in lines}

    def line(self, here: str, there: str, number: int = 0) -> tuple[str, bool]:
        """The id of the running line from a place to its neighbour, and whether that is forward."""
        return self._lines.get((here, there, number)) or self._lines[here, there, 0]

    def uses_of(self, train: Service) -> Iterator[tuple[tuple[bool, str], Use]]:
        visits, stations, first = train.visits, self.layout.tracks_at, 0
        for at, visit in enumerate(visits):
            if visit.place not in stations and at < len(visits) - 1:
                continue
            reaches_s = visit.reaches_s
            if at:
                left = visits[first]
                line, forward = self.line(left.place, visits[first + 1].place, left.line)
                yield (True, line), Use(left.leaves_s, train.id, first, at, reaches_s, forward)
            if visit.place in stations:
                yield (
                    (False, visit.place),
                    Use(on_track_s(train, at), train.id, at, at, visit.leaves_s, True, visit.track),
                )
            first = at


def on_track_s(train: Service, at: int) -> int:
    """When a train takes its station track. At its origin it stands there to start up, however short its times."""
    visit = train.visits[at]
    return visit.reaches_s if at else max(0, min(visit.reaches_s, visit.leaves_s - START_UP_S))


def usable(tracks: Sequence[Track], length_m: float, *, stops: bool) -> list[int]:
    """The tracks that suit a train. One that passes can use any."""
    if not stops:
        return [track.number for track in tracks]
    long_enough = [track for track in tracks if holds(track, length_m)]
    return [track.number for track in sorted(long_enough, key=lambda track: not track.platform)]


class Stay(NamedTuple):
    train: Service
    at: int
    track: int
    start_s: int
    end_s: int


def station_stays(plan: Plan, layout: Layout, place: str) -> list[Stay]:
    """The trains at a place in order of time. One without a track is shown on a free one, or on 0 if there is none."""
    railway, tracks = railway_for(plan.patterns, layout.railway), layout.tracks_at.get(place, [])
    stays = [
        Stay(train, at, visit.track, on_track_s(train, at), visit.leaves_s)
        for train in plan.trains
        for at, visit in enumerate(train.visits)
        if visit.place == place
    ]
    stays.sort(key=lambda stay: stay.start_s)
    for index, stay in enumerate(stays):
        if stay.track:
            continue
        if tracks:
            taken = {o.track for o in stays if o.start_s < stay.end_s + REUSE_S and stay.start_s < o.end_s + REUSE_S}
            length_m = railway.train_class(stay.train.class_code).length_m
            suitable = usable(tracks, length_m, stops=stay.train.visits[stay.at].stands)
            track = next((number for number in suitable if number not in taken), 0)
        else:
            at = max(0, stay.at - 1)
            lines = layout.lines_along[stay.train.way[at], stay.train.way[at + 1]]
            track = min(lines, key=lambda each: each[0].wrong_line(each[1]))[0].number
        stays[index] = stay._replace(track=track)
    return stays
