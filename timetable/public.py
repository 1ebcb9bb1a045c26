"""A plan as passengers are told it: a table for each way along a line, and the departures from each station.

Times are whole minutes. A departure is rounded down and an arrival up, so that nobody is promised too much.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from msgspec.structs import replace

from ctc.base.text import DAY_S
from ctc.model.railway import PlaceKind, Railway
from timetable.days import DAILY, Days, dates_of, days_of
from timetable.document import Plan, Service, Visit

LONG_STOP_S = 240  # Passengers who get off want the arrival time as well.
LEAST_RUN_OF_STOPS = 4  # So many stations in a row are told as "all stations".


class Stop(NamedTuple):
    """A train has no arrival where it starts, and no departure where it ends."""

    place: str
    arrival_s: int | None
    departure_s: int | None


class Column(NamedTuple):
    """A train on one line. `stops` is by the line's stations, from its first stop there to its last; None is a pass."""

    number: str
    class_code: str
    origin: str
    destination: str
    first: int
    stops: tuple[Stop | None, ...]
    days: Days = DAILY


class LineTable(NamedTuple):
    """`arrivals` are the positions among the `stations` that have a row for the arrival too."""

    stations: tuple[str, ...]
    arrivals: frozenset[int]
    columns: tuple[Column, ...]


class Calling(NamedTuple):
    """A later stop. With `all_stations`, the train also calls everywhere on the way to it."""

    place: str
    arrival_s: int
    all_stations: bool = False


class Departure(NamedTuple):
    """`days` are those on which it leaves here. `track` is 0 unless the planner chose one: the ARS picks the others."""

    time_s: int
    number: str
    class_code: str
    towards: str
    callings: tuple[Calling, ...]
    track: int
    days: Days = DAILY


class PublicTimetable:
    """A train that differs on some days only elsewhere on its way is shown once."""

    def __init__(self, plan: Plan, railway: Railway) -> None:
        self._period, self._railway = plan.period, railway
        trains = (t for t in plan.trains if not t.freight and (not plan.period or self._dates(t)))
        self._trains = [replace(train, class_code=_known_as(train.class_code, railway)) for train in trains]
        self._served = {v.place for train in self._trains for v in train.visits if self._calls(v)}
        self._leaving: dict[str, list[tuple[Service, int]]] = defaultdict(list)
        for train in self._trains:
            for at in self._stops(train)[:-1]:
                self._leaving[train.visits[at].place].append((train, at))

    def _calls(self, visit: Visit) -> bool:
        return visit.stops and self._railway.places[visit.place].kind in (PlaceKind.STATION, PlaceKind.HALT)

    def _stops(self, train: Service) -> list[int]:
        return [at for at, visit in enumerate(train.visits) if self._calls(visit)]

    def _dates(self, train: Service) -> frozenset[date]:
        return dates_of(train.days, self._period) if self._period else frozenset()

    def _days(self, dates: set[date]) -> Days:
        return days_of(frozenset(dates), self._period) if self._period else DAILY

    def line_table(self, places: Sequence[str]) -> LineTable:
        """Of the trains that run this way along these neighbouring places, and stop at two of them or more."""
        rows = [at for at, place in enumerate(places) if place in self._served]
        steps = {pair: at for at, pair in enumerate(pairwise(places))}
        found: dict[Column, set[date]] = defaultdict(set)
        for train in self._trains:
            for column in self._columns(train, steps, rows):
                found[column] |= self._dates(train)
        long_stops = (
            column.first + at
            for column in found
            for at, stop in enumerate(column.stops[:-1])
            if at and stop and (stop.departure_s or 0) - (stop.arrival_s or 0) >= LONG_STOP_S
        )
        columns = [column._replace(days=self._days(dates)) for column, dates in found.items()]
        return LineTable(tuple(places[at] for at in rows), frozenset(long_stops), _in_order(columns, len(rows)))

    def _columns(self, train: Service, steps: dict[tuple[str, str], int], rows: list[int]) -> Iterator[Column]:
        """One for each unbroken run along the line."""
        calls, way = self._stops(train), train.way
        offsets = (steps[pair] - at if pair in steps else None for at, pair in enumerate(pairwise(way)))
        for offset, group in groupby(enumerate(offsets), lambda each: each[1]):
            ats = [at for at, _ in group]
            stops = [at for at in calls if ats[0] <= at <= ats[-1] + 1]
            if offset is not None and len(stops) > 1:
                shown = [row - offset for row in rows if stops[0] <= row - offset <= stops[-1]]
                cells = tuple(_stop(train, at, calls) if at in stops else None for at in shown)
                first = rows.index(stops[0] + offset)
                yield Column(train.number, train.class_code, way[calls[0]], way[calls[-1]], first, cells)

    def departures(self, place: str) -> list[Departure]:
        """By the station's clock, so that one after midnight comes first and belongs to the next day."""
        found: dict[Departure, set[date]] = defaultdict(set)
        for train, at in self._leaving[place]:
            visit = train.visits[at]
            later, time_s = divmod(visit.departure_s // 60 * 60, DAY_S)
            towards, callings = train.visits[at + 1].place, tuple(self._callings(train, at))
            track = visit.track * visit.pinned
            found[Departure(time_s, train.number, train.class_code, towards, callings, track)] |= self._after(
                train, later
            )
        departures = (
            each._replace(days=self._days(dates)) for each, dates in found.items() if dates or not self._period
        )
        return sorted(departures, key=lambda each: (each.time_s, each.number))

    def _after(self, train: Service, days: int) -> frozenset[date]:
        """The dates that follow the train's own by so many days. Before its period it is taken to run as usual."""
        if not (days and self._period):
            return self._dates(train)
        return frozenset(day for day in self._period if day - timedelta(days) in train.days)

    def _callings(self, train: Service, leaves_at: int) -> Iterator[Calling]:
        onward = (visit for visit in train.visits[leaves_at + 1 :] if visit.place in self._served)
        for index, (calls, group) in enumerate(groupby(onward, self._calls)):
            stops = [Calling(visit.place, _up(visit.arrival_s)) for visit in group] if calls else []
            if len(stops) < LEAST_RUN_OF_STOPS:
                yield from stops
            else:
                yield from (*stops[: bool(index)], stops[-1]._replace(all_stations=True))


def _known_as(code: str, railway: Railway) -> str:
    """Passengers cannot tell apart classes that have one name."""
    if code not in railway.classes:
        return code
    return next(each.code for each in railway.classes.values() if each.name == railway.classes[code].name)


def _up(time_s: int) -> int:
    return -(-time_s // 60) * 60


def _stop(train: Service, at: int, calls: list[int]) -> Stop:
    visit = train.visits[at]
    departure_s = None if at == calls[-1] else visit.departure_s // 60 * 60
    arrival_s = _up(visit.arrival_s) if departure_s is None else min(_up(visit.arrival_s), departure_s)
    return Stop(visit.place, None if at == calls[0] else arrival_s, departure_s)


def _timed(column: Column) -> list[tuple[int, int]]:
    return [(column.first + at, s.departure_s or s.arrival_s or 0) for at, s in enumerate(column.stops) if s]


def _in_order(columns: list[Column], stations: int) -> tuple[Column, ...]:
    """So that each row reads from early to late, as far as overtaking allows."""
    runs_s: list[list[float]] = [[] for _ in range(stations)]
    for column in columns:
        for (here, left_s), (there, reached_s) in pairwise(_timed(column)):
            for row in range(here + 1, there + 1):
                runs_s[row].append((reached_s - left_s) / (there - here))
    usual_s = list(accumulate(median(each) if each else 0 for each in runs_s))
    ordered: list[Column] = []
    for column in sorted(columns, key=lambda each: _timed(each)[0][1] - usual_s[each.first]):
        at, times_s = len(ordered), dict(_timed(column))
        for index in reversed(range(len(ordered))):
            gap_s = next((times_s[row] - time_s for row, time_s in _timed(ordered[index]) if row in times_s), None)
            if gap_s is not None and gap_s >= 0:
                break
            at = at if gap_s is None else index
        ordered.insert(at, column)
    return tuple(ordered)
