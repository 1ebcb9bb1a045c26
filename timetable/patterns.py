"""Makes a day's timetable from stopping patterns, with the waits for meets and overtakes built into its times.

Trains are placed one at a time, the highest class first. Each takes the quickest run that keeps clear of those
already placed, waiting at stations where it has to.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from math import ceil
from pathlib import Path
from typing import NamedTuple

from ctc.motion import KMH, Limit, run_to_stand, time_at
from ctc.railway import PlaceKind, Railway, TrainClass
from ctc.tables.railway import place_codes
from ctc.tables.reader import Findings, Row, read_table
from ctc.tables.values import Codes, Range, parse_time
from ctc.text import clock
from ctc.train import Call, Train
from timetable.paths import NoPath, Paths

STEP_S = 30  # Published times fall on the half minute.
RECOVERY = 1.06  # Running times are this much longer than the fastest run,
POINTS_S = 15  # and allow this much for slowing over points.
OPPOSING_GAP_S = 90
FOLLOWING_GAP_S = 240
TRACK_BEFORE_S, TRACK_AFTER_S = 150, 90
EXTRA_STOP_COST_S = 180
LATE_START_COST = 2  # A train would rather leave when it is wanted, and wait on the way.
MOST_LOST_S = 3 * 3600

COLUMNS = ("number", "class", "from", "to", "stops", "dwell_s", "departures")


@dataclass(frozen=True, slots=True)
class Pattern:
    """Trains that share their stops. They are numbered in twos from `first_number`, to keep a direction's parity."""

    first_number: int
    train_class: TrainClass
    way: tuple[str, ...]
    stops: frozenset[str]
    dwell_s: int
    departures_s: tuple[int, ...]


class NoRoom(Exception):
    """The railway is too full for a train."""


def read_patterns(path: Path, railway: Railway) -> tuple[Pattern, ...]:
    """Raises `BadInput`. `stops` is `all`, or the codes or one-word names of the stops on the way."""
    findings, paths, places = Findings(), Paths(railway), place_codes(railway.places)
    classes = Codes("class", ((code, code) for code in railway.classes))
    patterns, numbers = [], set[int]()
    for row in read_table(path, findings, COLUMNS) or ():
        number = int(row.figure("number", Range(1, 999_999, whole=True)) or 0)
        code, dwell_s = row.parse("class", classes.find), row.figure("dwell_s", Range(STEP_S, 3600, whole=True))
        departures_s = row.parse("departures", lambda text: tuple(map(parse_time, text.split()))) or (0,)
        way, stops = _way_and_stops(row, railway, paths, places)
        mine = range(number, number + 2 * len(departures_s), 2)
        if number and (taken := sorted(numbers.intersection(mine))):
            row.complain("number", f"train {taken[0]} is already in an earlier pattern")
        numbers.update(mine)
        if code and dwell_s:
            patterns.append(Pattern(number, railway.classes[code], way, stops, _on_step(dwell_s), departures_s))
    findings.raise_any()
    return tuple(patterns)


def _way_and_stops(row: Row, railway: Railway, paths: Paths, places: Codes) -> tuple[tuple[str, ...], frozenset[str]]:
    origin, target = row.parse("from", places.find), row.parse("to", places.find)
    way: tuple[str, ...] = ()
    for column, code in (("from", origin), ("to", target)):
        if code and not railway.places[code].controlled:
            row.complain(column, "a pattern cannot begin or end at a halt")
    try:
        way = paths.between(origin, target) if origin and target else ()
    except NoPath as error:
        row.complain("to", str(error))
    if row["stops"].lower() == "all":
        return way, frozenset(code for code in way if railway.places[code].kind is not PlaceKind.SIGNAL)
    stops = row.parse("stops", lambda text: [places.find(word) for word in text.split()]) if row["stops"] else None
    if way and (astray := [code for code in stops or () if code not in way]):
        row.complain("stops", f"{railway.places[astray[0]].name} is not on the way")
    return way, frozenset(stops or ())


def build_day(railway: Railway, patterns: Iterable[Pattern]) -> tuple[Train, ...]:
    """The trains in order of departure. Raises `NoRoom`."""
    bookings = _Bookings(railway)
    wanted = [
        (pattern.train_class.rank, start_s, pattern.first_number + 2 * index, runs)
        for pattern in patterns
        for runs in [_Runs(railway, pattern)]
        for index, start_s in enumerate(pattern.departures_s)
    ]
    trains = [
        _place(str(number), runs, _on_step(start_s), bookings)
        for _, start_s, number, runs in sorted(wanted, key=lambda wish: wish[:3])
    ]
    return tuple(sorted(trains, key=lambda train: train.start_s))


def _on_step(time_s: float) -> int:
    return ceil(time_s / STEP_S) * STEP_S


class _Visit(NamedTuple):
    """A train at the place with this position on its way."""

    at: int
    arrival_s: int
    departure_s: int
    stops: bool


class _Runs:
    """A pattern's running times from one controlled place where it stands to the next."""

    def __init__(self, railway: Railway, pattern: Pattern) -> None:
        self.railway, self.pattern = railway, pattern
        self.controlled = [i for i, code in enumerate(pattern.way) if railway.places[code].controlled]
        self.last = len(pattern.way) - 1
        self._between = cache(self._work_out)

    def must_stop(self, at: int) -> bool:
        return at == self.last or self.pattern.way[at] in self.pattern.stops

    def rests_after(self, at: int) -> Iterator[int]:
        """Where it could next stand: at its next stop, or at any station before that."""
        for ahead in self.controlled[self.controlled.index(at) + 1 :]:
            if self.must_stop(ahead):
                yield ahead
                return
            if self.railway.places[self.pattern.way[ahead]].kind is PlaceKind.STATION:
                yield ahead

    def visits(self, start: int, finish: int, leaves_s: int) -> list[_Visit]:
        """The places after `start`. The visit to `finish` has only its arrival."""
        return [_Visit(at, a + leaves_s, d + leaves_s, stops) for at, a, d, stops in self._between(start, finish)]

    def _work_out(self, start: int, finish: int) -> list[_Visit]:
        rests = [start, *filter(self.must_stop, range(start + 1, finish)), finish]
        visits, now_s = [], 0
        for here, there in pairwise(rests):
            sections = [self.railway.between[pair] for pair in pairwise(self.pattern.way[here : there + 1])]
            marks_m = list(accumulate((section.km * 1000 for section in sections), initial=0.0))
            limits = [Limit(*span, s.max_kmh * KMH) for span, s in zip(pairwise(marks_m), sections, strict=True)]
            phases = run_to_stand(self.pattern.train_class, limits, 0, 0, 0, marks_m[-1])
            run_s = _on_step(phases[-1].end_s * RECOVERY + POINTS_S)
            for at, mark_m in enumerate(marks_m[1:-1], here + 1):
                passes_s = now_s + round(time_at(phases, mark_m) * run_s / phases[-1].end_s)
                visits.append(_Visit(at, passes_s, passes_s, False))
            arrival_s = now_s + run_s
            now_s = arrival_s + (self.pattern.dwell_s if there != finish else 0)
            visits.append(_Visit(there, arrival_s, now_s, True))
        return visits


class _Bookings:
    """When the trains placed so far hold each line and each station."""

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._runs: dict[tuple[str, ...], list[tuple[int, int]]] = defaultdict(list)
        self._stays: dict[str, list[tuple[int, int]]] = defaultdict(list)

    def track_is_free(self, place: str, arrival_s: int, departure_s: int) -> bool:
        start_s, end_s = arrival_s - TRACK_BEFORE_S, departure_s + TRACK_AFTER_S
        others = [(a, b) for a, b in self._stays[place] if a < end_s and start_s < b]
        most = max((sum(a <= moment < b for a, b in others) for moment, _ in others), default=0)
        return most < self._railway.places[place].tracks

    def line_is_free(self, stretch: tuple[str, ...], enters_s: int, leaves_s: int) -> bool:
        for start_s, end_s in self._runs[stretch]:
            gaps = enters_s - start_s, leaves_s - end_s
            if min(gaps) < FOLLOWING_GAP_S and max(gaps) > -FOLLOWING_GAP_S:
                return False
        return self._railway.between[stretch[0], stretch[1]].tracks > 1 or all(
            enters_s >= end_s + OPPOSING_GAP_S or start_s >= leaves_s + OPPOSING_GAP_S
            for start_s, end_s in self._runs[stretch[::-1]]
        )

    def allows(self, way: tuple[str, ...], visits: list[_Visit]) -> bool:
        return all(
            self.line_is_free(way[here.at : there.at + 1], here.departure_s, there.arrival_s)
            and self.track_is_free(way[there.at], there.arrival_s, there.departure_s)
            for here, there in pairwise(self._at_stations(way, visits))
        )

    def book(self, way: tuple[str, ...], visits: list[_Visit]) -> None:
        at_stations = self._at_stations(way, visits)
        for visit in at_stations:
            self._stays[way[visit.at]].append((visit.arrival_s - TRACK_BEFORE_S, visit.departure_s + TRACK_AFTER_S))
        for here, there in pairwise(at_stations):
            self._runs[way[here.at : there.at + 1]].append((here.departure_s, there.arrival_s))

    def _at_stations(self, way: tuple[str, ...], visits: list[_Visit]) -> list[_Visit]:
        return [visit for visit in visits if self._railway.places[way[visit.at]].controlled]


def _place(number: str, runs: _Runs, wanted_s: int, bookings: _Bookings) -> Train:
    """A shortest-path search over (place, time ready to leave), whose cost is the time lost against a free run."""
    way, dwell_s = runs.pattern.way, runs.pattern.dwell_s
    queue = [(0, [_Visit(0, wanted_s, wanted_s, True)])]
    settled = set()
    while queue:
        lost_s, visits = heappop(queue)
        *before, here = visits
        if here.at == runs.last:
            bookings.book(way, visits)
            calls = (Call(way[v.at], v.arrival_s, v.departure_s) if v.stops else Call(way[v.at]) for v in visits)
            return Train(number, runs.pattern.train_class, tuple(calls))
        free = bookings.track_is_free(way[here.at], here.arrival_s, here.departure_s)
        if (here.at, here.departure_s) in settled or lost_s > MOST_LOST_S or (before and not free):
            continue
        settled.add((here.at, here.departure_s))
        later_s = here.departure_s + STEP_S
        if before:
            heappush(queue, (lost_s + STEP_S, [*before, here._replace(departure_s=later_s)]))
        else:
            heappush(queue, (lost_s + STEP_S * LATE_START_COST, [_Visit(0, later_s, later_s, True)]))
        for ahead in runs.rests_after(here.at) if free else ():
            *passed, rest = runs.visits(here.at, ahead, here.departure_s)
            rest = rest._replace(departure_s=rest.arrival_s + (dwell_s if ahead != runs.last else 0))
            if bookings.allows(way, [here, *passed, rest]):
                cost_s = 0 if runs.must_stop(ahead) else EXTRA_STOP_COST_S
                heappush(queue, (lost_s + cost_s, [*visits, *passed, rest]))
    raise NoRoom(f"there is no room for train {number}, wanted at {clock(wanted_s)}")
