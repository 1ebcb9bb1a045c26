"""The public timetable in words, ready to be laid out on paper or as a web page."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from ctc.base.text import Name, Text, listed, say, wall_clock
from ctc.model.railway import ANY_CLASS, Railway
from timetable.days import DAILY, Days
from timetable.document import Plan, railway_for
from timetable.public import Column, Departure, LineTable, PublicTimetable
from ui.charts.train_graph.axis import Axis
from ui.language.words import place_name, render, sentence, tr

PASSES = "|"
FAST_RANK = 2  # Classes of this rank and above stand out.


class Train(NamedTuple):
    """A column of a line's timetable. `mark` is that of its footnote."""

    number: str
    kind: str
    fast: bool
    mark: str
    origin: str
    destination: str
    cells: list[str]


class Table(NamedTuple):
    """Each of the `rows` is a station, and whether its times are arrivals or departures."""

    title: str
    line: str
    rows: list[tuple[str, str]]
    trains: list[Train]


class Leaving(NamedTuple):
    time: str
    mark: str
    number: str
    kind: str
    fast: bool
    destination: str
    callings: str
    track: str


class Poster(NamedTuple):
    """`ways` has the departures in each direction, under a heading."""

    place: str
    title: str
    ways: list[tuple[str, list[Leaving]]]


class Publication(NamedTuple):
    """`notes` explains each mark, which means the same on every page."""

    title: str
    validity: str
    tables: list[Table]
    posters: list[Poster]
    notes: dict[str, str]

    def notes_on(self, marked: Iterable[Train | Leaving]) -> list[tuple[str, str]]:
        marks = {each.mark for each in marked}
        return [note for note in self.notes.items() if note[0] in marks]


def table_key() -> str:
    return tr("A bar means that the train does not stop. A train's days are those on which it starts its journey.")


def publication(
    plan: Plan, railway: Railway, axes: Sequence[Axis], stations: Sequence[str], day: date | None = None
) -> Publication:
    public, words = PublicTimetable(plan, railway_for(plan.patterns, railway)), _Wording(plan, railway)
    tables = [(public.line_table(axis.places[::way]), axis.line) for axis in axes for way in (1, -1)]
    worded = [words.table(table, line) for table, line in tables if table.columns]
    posters = [words.poster(place, found) for place in dict.fromkeys(stations) if (found := public.departures(place))]
    validity = render(plan.period.text) if plan.period else str(day or "")
    notes = {mark: sentence(say("runs {days}", days=days.text)) for days, mark in words.marks.items()}
    return Publication(plan.publisher.name or railway.name, validity, worded, posters, notes)


class _Wording:
    def __init__(self, plan: Plan, railway: Railway) -> None:
        self._railway, self._routes = railway_for(plan.patterns, railway), plan.publisher.routes
        self._unused = ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
        self.marks: dict[Days, str] = {}

    def _mark(self, days: Days) -> str:
        if days != DAILY and days not in self.marks:
            self.marks[days] = next(self._unused)
        return self.marks.get(days, "")

    def _name(self, place: str) -> str:
        return place_name(self._railway.places[place])

    def _kind(self, code: str) -> tuple[str, bool]:
        """The class that stands in for all the unknown ones has no name that a passenger would know."""
        stock, route = self._railway.train_class(code), self._routes.get(code)
        if stock.code == ANY_CLASS:
            return (route.short_name or route.long_name) if route else "", False
        return _worded(self._railway.label(stock.name)), stock.rank <= FAST_RANK

    def table(self, table: LineTable, line: Name | None) -> Table:
        rows = list(self._rows(table))
        trains = [
            Train(
                column.number,
                *self._kind(column.class_code),
                self._mark(column.days),
                self._name(column.origin) * (column.origin != table.stations[column.first]),
                self._name(column.destination) * bool((last := column.stops[-1]) and last.departure_s is not None),
                [_cell(column, at, arrives=arrives, both=at in table.arrivals) for at, arrives in rows],
            )
            for column in table.columns
        ]
        kinds = {True: tr("arr."), False: tr("dep.")}
        last_row = len(table.stations) - 1
        labels = [
            (self._name(table.stations[at]), kinds[arrives] * (at in (0, last_row) or at in table.arrivals))
            for at, arrives in rows
        ]
        title = f"{self._name(table.stations[0])} → {self._name(table.stations[-1])}"
        return Table(title, _worded(line) if line else "", labels, trains)

    @staticmethod
    def _rows(table: LineTable) -> Iterator[tuple[int, bool]]:
        for at in range(len(table.stations) - 1):
            yield from ((at, arrives) for arrives in (True, False)[at not in table.arrivals :])
        yield len(table.stations) - 1, True

    def poster(self, place: str, departures: Sequence[Departure]) -> Poster:
        ways: dict[str, list[Departure]] = defaultdict(list)
        for departure in departures:
            ways[departure.towards].append(departure)
        order = sorted(ways, key=list(self._railway.places).index)
        worded = [(self._heading(ways[way]), list(map(self._leaving, ways[way]))) for way in order]
        return Poster(place, self._name(place), worded)

    def _heading(self, departures: Sequence[Departure]) -> str:
        ends = [each.callings[-1].place for each in departures]
        commonest = sorted(dict.fromkeys(ends), key=ends.count, reverse=True)[:3]
        return tr("Towards {places}").format(places=render(listed(list(map(self._name, commonest)))))

    def _leaving(self, departure: Departure) -> Leaving:
        def calling(place: str, arrival_s: int, all_stations: bool) -> str:
            words = f"{self._name(place)} {wall_clock(arrival_s)}"
            return tr("all stations to {place}").format(place=words) if all_stations else words

        callings = " · ".join(calling(*each) for each in departure.callings)
        return Leaving(
            wall_clock(departure.time_s),
            self._mark(departure.days),
            departure.number,
            *self._kind(departure.class_code),
            self._name(departure.callings[-1].place),
            callings[:1].upper() + callings[1:],
            str(departure.track or ""),
        )


def _worded(name: Name | Text) -> str:
    return render(say("{words}", words=name))


def _cell(column: Column, row: int, *, arrives: bool, both: bool) -> str:
    """Where a station has one row, a train that goes no further on this line has its arrival there."""
    if not 0 <= (at := row - column.first) < len(column.stops):
        return ""
    if (stop := column.stops[at]) is None:
        return PASSES
    time_s = stop.arrival_s if arrives or (at == len(column.stops) - 1 and not both) else stop.departure_s
    return "" if time_s is None else wall_clock(time_s)
