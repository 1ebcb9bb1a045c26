"""Makes a day's timetable from stopping patterns, with the waits for meets and overtakes built into its times.

Trains are placed one at a time, the highest class first. Each takes the quickest run that keeps clear of those
already placed, waiting at stations where it has to.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.text import clock
from ctc.base.values import Codes, Range, parse_time
from ctc.layout.importers.tables import place_codes
from ctc.model.motion import KMH, Limit, run_to_stand, time_at
from ctc.model.railway import PlaceKind, Railway, TrainClass
from ctc.model.train import Call, Train
from timetable.fitting import POINTS_S, RECOVERY, STEP_S, Runs, Timed, fit, on_step
from timetable.paths import NoPath, Paths

OPPOSING_GAP_S = 90
FOLLOWING_GAP_S = 240
TRACK_BEFORE_S, TRACK_AFTER_S = 150, 90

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
            patterns.append(Pattern(number, railway.classes[code], way, stops, on_step(dwell_s), departures_s))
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
    bookings, trains = _Bookings(railway), []
    wanted = [
        (pattern.train_class.rank, start_s, pattern.first_number + 2 * index, pattern.train_class, runs)
        for pattern in patterns
        for runs in [_runs(railway, pattern)]
        for index, start_s in enumerate(pattern.departures_s)
    ]
    for _, start_s, number, train_class, runs in sorted(wanted, key=lambda wish: wish[:3]):
        if (times := fit(runs, on_step(start_s), bookings)) is None:
            raise NoRoom(f"there is no room for train {number}, wanted at {clock(on_step(start_s))}")
        bookings.book(way := runs.way, times)
        calls = (Call(way[t.at], t.arrival_s, t.departure_s) if t.stands else Call(way[t.at]) for t in times)
        trains.append(Train(str(number), train_class, tuple(calls)))
    return tuple(sorted(trains, key=lambda train: train.start_s))


def _runs(railway: Railway, pattern: Pattern) -> Runs:
    def leg_s(way: tuple[str, ...]) -> list[int]:
        sections = [railway.between[pair] for pair in pairwise(way)]
        marks_m = list(accumulate((section.km * 1000 for section in sections), initial=0.0))
        limits = [Limit(*span, s.max_kmh * KMH) for span, s in zip(pairwise(marks_m), sections, strict=True)]
        phases = run_to_stand(pattern.train_class, limits, 0, 0, 0, marks_m[-1])
        run_s = on_step(phases[-1].end_s * RECOVERY + POINTS_S)
        return [*(round(time_at(phases, mark_m) * run_s / phases[-1].end_s) for mark_m in marks_m[1:-1]), run_s]

    dwells_s = {at: pattern.dwell_s for at, code in enumerate(pattern.way[1:-1], 1) if code in pattern.stops}
    return Runs(railway, pattern.way, dwells_s, pattern.dwell_s, leg_s)


class _Bookings:
    """When the trains placed so far hold each line and each station."""

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._runs: dict[tuple[str, ...], list[tuple[int, int]]] = defaultdict(list)
        self._stays: dict[str, list[tuple[int, int]]] = defaultdict(list)

    def can_stand(self, way: tuple[str, ...], timed: Timed) -> bool:
        place, start_s, end_s = way[timed.at], timed.arrival_s - TRACK_BEFORE_S, timed.departure_s + TRACK_AFTER_S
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

    def can_run(self, way: tuple[str, ...], times: list[Timed]) -> bool:
        return all(
            self.line_is_free(way[here.at : there.at + 1], here.departure_s, there.arrival_s)
            and self.can_stand(way, there)
            for here, there in pairwise(self._at_stations(way, times))
        )

    def book(self, way: tuple[str, ...], visits: list[Timed]) -> None:
        at_stations = self._at_stations(way, visits)
        for visit in at_stations:
            self._stays[way[visit.at]].append((visit.arrival_s - TRACK_BEFORE_S, visit.departure_s + TRACK_AFTER_S))
        for here, there in pairwise(at_stations):
            self._runs[way[here.at : there.at + 1]].append((here.departure_s, there.arrival_s))

    def _at_stations(self, way: tuple[str, ...], visits: list[Timed]) -> list[Timed]:
        return [visit for visit in visits if self._railway.places[way[visit.at]].controlled]
