"""Reads one day of a GTFS Schedule feed (gtfs.org/documentation/schedule/reference)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from ctc.base.files import refuse
from ctc.base.text import counted, say
from ctc.base.values import fold, quote, suggestion
from ctc.model.railway import ANY_CLASS
from timetable.days import Period
from timetable.formats.cells import parse_turnaround
from timetable.formats.entries import MOST_CLASS_LETTERS, MOST_STOPS, Entry, Reading, Stop
from timetable.formats.gtfs_blocks import Blocks, first_time_s
from timetable.formats.gtfs_calendar import departures, running, service_days
from timetable.formats.gtfs_numbers import Numbers
from timetable.formats.gtfs_stations import Station, stations
from timetable.formats.gtfs_stop_times import StopTimes, sequence
from timetable.formats.gtfs_tables import MOST_ROWS, Members, Row, Tables, members
from timetable.formats.wording import listed
from timetable.publisher import RAIL, Publisher, Route

MOST_DEPARTURES = 100_000
MOST_ROUTES_LISTED = 30

# Among the basic and the extended route types. A replacement bus, or a ferry, calls at the same stations.
_NOT_RAIL = {
    "bus": (3, 11, *range(200, 300), *range(700, 900)),
    "ferry": (4, *range(1000, 1100), *range(1200, 1300)),
    "air": range(1100, 1200),
    "cableway": (6, *range(1300, 1400)),
    "taxi or other vehicle": range(1500, 1800),
}
_MODES = {kind: mode for mode, kinds in _NOT_RAIL.items() for kind in kinds}
_COLOUR = re.compile(r"[0-9A-Fa-f]{6}")


class Trip(NamedTuple):
    """What real-time updates to a feed need, and its trains do not keep.

    `stops` has the `stop_id` and `stop_sequence` of each of the entry's stops, from the one at index `first`.
    `start_s` tells apart the trains of a trip that has frequencies.
    """

    id: str
    stops: tuple[tuple[str, int], ...]
    start_s: int | None = None
    first: int = 0


def read_gtfs(
    path: Path, reading: Reading, day: date | None, files: Members | None = None
) -> dict[str, tuple[Trip, ...]]:
    """Each train's trips, by its number. Where it has several, each begins at the stop where the last ended."""
    reading.form = say("a GTFS feed")
    return _Feed(Tables(path, files or members(path), reading)).read(day)


def kinds_of_day(path: Path, reading: Reading, within: Period | None = None) -> list[tuple[frozenset[date], bool]]:
    """The feed's dates, grouped by the trains that run on them, and for each group whether any does."""
    tables = Tables(path, members(path), reading)
    return service_days(tables, _Feed(tables).trains(), within)


class _Feed:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._reading = tables, tables.reading
        self._routes = tables.by_id("routes.txt", "route_id")
        self._trips = tables.by_id("trips.txt", "trip_id", "route_id", "service_id")
        self._agencies = {row.get("agency_id"): row for row in tables.rows("agency.txt", optional=True)}
        self._classes: dict[str, str] = {}
        self._renamed: list[str] = []
        self._stops = 0

    def trains(self) -> list[Row]:
        return self._chosen(self._by_rail())

    def read(self, day: date | None) -> dict[str, tuple[Trip, ...]]:
        tables, reading = self._tables, self._reading
        trips = running(tables, self.trains(), day)
        calls = self._calls(trips)
        stop_ids = {row.get("stop_id") for rows in calls.values() for row in rows}
        known = reading.mistakes
        station_of = stations(tables, stop_ids, (row.words("agency_name") for row in self._agencies.values()))
        reading.unknown.names |= {station.code: station.name for station in station_of.values()}
        if reading.mistakes > known:
            return {}
        stop_times, found, used = StopTimes(tables, station_of), {}, Counter[str]()
        calls = {trip_id: stop_times.in_order(rows) for trip_id, rows in calls.items()}
        periods = departures(tables, set(calls))
        # The block of a trip with frequencies does not say which of its departures a set works.
        blocks = Blocks((trip for trip in trips if trip.get("trip_id") not in periods), calls, station_of)
        joined = {trip_id for later in blocks.onward.values() for trip_id in later}
        numbered = list(self._numbered([trip for trip in trips if trip.get("trip_id") not in joined], calls, periods))
        numbers = {trip.get("trip_id"): trains[0][0] for trip, trains in numbered if trains}
        for trip, trains in numbered:
            trip_ids = [trip.get("trip_id"), *blocks.onward.get(trip.get("trip_id"), ())]
            rows = [row for at, trip_id in enumerate(trip_ids) for row in calls[trip_id][bool(at) :]]
            codes = [station_of[row.get("stop_id")].code for row in rows]
            if len(rows) >= 2 and not reading.calls_at(trains[0][0] if trains else "", codes):
                continue
            stops, parts = self._run(trip_ids, calls, stop_times)
            if not stops:
                continue
            self._check_size(len(trains) * len(stops))
            code = self._class(trip.get("route_id"))
            facts = trip.get("tra_line"), trip.get("note"), trip.get("freight") == "1", trip.number, trip.file
            next_id = blocks.next_of.get(trip_ids[0])
            turnaround_s = tables.parse(self._trips[trip_ids[-1]], "turnaround", parse_turnaround)
            link = ("", None) if next_id is None else (numbers[next_id], turnaround_s)
            used[trip.get("route_id")] += 1
            for number, start_s in trains:
                reading.take(Entry(number, code, _starting(stops, start_s), *facts, *link))
                found[number] = tuple(part._replace(start_s=start_s) for part in parts)
                if start_s is None and number not in (trip.get("trip_id"), trip.get("trip_short_name")):
                    self._renamed.append(f"{quote(trip.get('trip_short_name') or trip.get('trip_id'))} is {number}")
        stop_times.tell()
        self._tell()
        reading.publisher = self._publisher([key for key, _ in used.most_common()], station_of)
        return found

    def _run(
        self, trip_ids: Sequence[str], calls: Mapping[str, Sequence[Row]], stop_times: StopTimes
    ) -> tuple[tuple[Stop, ...], list[Trip]]:
        """The stops of one train, over all its trips."""
        stops, parts = list[Stop](), []
        for trip_id in trip_ids:
            if len(timed := stop_times.stops(calls[trip_id])) < 2:
                if not self._reading.mistakes:
                    self._tables.warn(self._trips[trip_id], "this trip has fewer than two stops with times")
                continue
            start, *rest = (stop for _, stop in timed)
            if stops:
                end = stops.pop()
                start = replace(start, arrival_s=end.arrival_s, track=start.track or end.track)
            ids = tuple((row.get("stop_id"), sequence(row.get("stop_sequence"))) for row, _ in timed)
            parts.append(Trip(trip_id, ids, first=len(stops)))
            stops += start, *rest
        return tuple(stops), parts

    def _check_size(self, stops: int) -> None:
        """Frequencies can make a small file stand for more than the largest table holds."""
        self._stops += stops
        if self._stops > MOST_ROWS:
            raise refuse(self._tables.path, f"its frequencies give more than the limit of {MOST_ROWS:,} stops in a day")

    def _route(self, route_id: str) -> Route:
        row = self._routes.get(route_id, Row("", 0, {}))
        colours = (row.get(column).removeprefix("#") for column in ("route_color", "route_text_color"))
        colour, text_colour = (each if _COLOUR.fullmatch(each) else "" for each in colours)
        kind = int(text) if (text := row.code("route_type")).isdecimal() and len(text) < 5 else RAIL
        return Route(row.words("route_short_name"), row.words("route_long_name"), colour, text_colour, kind)

    def _by_rail(self) -> list[Row]:
        modes = {key: mode for key in self._routes if (mode := _MODES.get(self._route(key).kind))}
        others = Counter(mode for trip in self._trips.values() if (mode := modes.get(trip.get("route_id"))))
        cause = ", ".join(f"{counted(number, 'trip')} by {mode}" for mode, number in others.items())
        if others and others.total() == len(self._trips):
            raise refuse(self._tables.path, f"the feed has no trains, only {cause}")
        if others:
            self._reading.warn(f"only trains were read, and not the feed's {cause}", sheet="trips.txt")
        return [trip for trip in self._trips.values() if trip.get("route_id") not in modes]

    def _chosen(self, trips: list[Row]) -> list[Row]:
        """Those of the routes that were asked for, by id or by name."""
        keys = dict.fromkeys(trip.get("route_id") for trip in trips)
        names = {key: (key, self._route(key).short_name, self._route(key).long_name) for key in keys}
        chosen = set()
        for wanted in self._reading.routes:
            found = [wanted] if wanted in keys else [key for key in keys if fold(wanted) in map(fold, names[key])]
            if not found or not wanted.strip():
                hint = suggestion(wanted, (name for each in names.values() for name in each))
                known = listed(map(quote, keys), MOST_ROUTES_LISTED)
                raise refuse(
                    self._tables.path, f"no trains run on a route {quote(wanted)}{hint or f'; it has {known}'}"
                )
            chosen.update(found)
        return [trip for trip in trips if not chosen or trip.get("route_id") in chosen]

    def _calls(self, trips: Sequence[Row]) -> dict[str, list[Row]]:
        calls: dict[str, list[Row]] = {trip.get("trip_id"): [] for trip in trips}
        columns = "trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"
        for row in self._tables.rows("stop_times.txt", *columns):
            if (trip_id := row.get("trip_id")) in calls:
                calls[trip_id].append(row)
                if len(calls[trip_id]) > MOST_STOPS:
                    cause = f"trip {quote(trip_id)} has more than the limit of {MOST_STOPS:,} stops"
                    raise refuse(Path(f"{self._tables.path} [{row.file}]"), cause, row.number)
            elif trip_id not in self._trips:
                self._tables.complain(row, "trip_id", f"trips.txt has no trip {quote(trip_id)}")
        return calls

    def _numbered(
        self, trips: Sequence[Row], calls: Mapping[str, Sequence[Row]], periods: Mapping[str, Sequence[range]]
    ) -> Iterator[tuple[Row, list[tuple[str, int | None]]]]:
        """Each trip with its trains' numbers, and where it is a pattern for many, with their departures."""
        numbers = Numbers(trips)
        if sum(len(period) for each in periods.values() for period in each) > MOST_DEPARTURES:
            cause = f"its frequencies give more than the limit of {MOST_DEPARTURES:,} trains in a day"
            raise refuse(self._tables.path, cause)
        for trip in trips:
            trip_id, route = trip.get("trip_id"), self._route(trip.get("route_id"))
            own = numbers.own.get(trip_id)
            name = own or trip.get("trip_short_name") or route.short_name or route.long_name or trip.get("route_id")
            if trip_id in periods:
                yield trip, [(numbers.by_departure(name, s), s) for period in periods[trip_id] for s in period]
            else:
                yield trip, [(own or numbers.by_departure(name, first_time_s(calls[trip_id])), None)]

    def _class(self, route_id: str) -> str:
        """The railway's class that has the route's id or one of its names. Failing that, the route keeps its id."""
        if route_id not in self._classes:
            route = self._route(route_id)
            named = (self._reading.find_class(text) for text in (route.short_name, route.long_name))
            spellings = (route_id, route.short_name, route.long_name, route_id[:MOST_CLASS_LETTERS])
            own = next((s for s in spellings if 0 < len(s) <= MOST_CLASS_LETTERS and s.isprintable()), ANY_CLASS)
            found = self._reading.find_class(route_id) or next((c for c in named if c and c != ANY_CLASS), None)
            self._classes[route_id] = found or own
        return self._classes[route_id]

    def _tell(self) -> None:
        railway = self._reading.railway
        if self._renamed:
            cause = f"{counted(len(self._renamed), 'trip')} had no name or id to serve as a train number"
            self._reading.warn(f"{cause}: {listed(self._renamed, 3)}", sheet="trips.txt")
        if railway and not self._reading.whole:
            other = fold(railway.classes[ANY_CLASS].name)
            routes = {key: self._route(key) for key, code in self._classes.items() if code not in railway.classes}
            if names := [
                quote(r.short_name or r.long_name or key) for key, r in routes.items() if fold(r.long_name) != other
            ]:
                cause = f"no class has the id or a name of these routes, so their trains run as class {ANY_CLASS}"
                self._reading.warn(f"{cause}: {listed(names)}", sheet="routes.txt")

    def _publisher(self, route_ids: Sequence[str], station_of: Mapping[str, Station]) -> Publisher:
        """`route_ids` has the busiest first. Its agency serves for all, and its name for a class that routes share."""
        owners = (self._agencies.get(self._routes[key].get("agency_id")) for key in route_ids if key in self._routes)
        agency = next(filter(None, (*owners, *self._agencies.values())), Row("", 0, {}))
        called = self._reading.stations
        kept = [station for station in station_of.values() if station.code in called]
        return Publisher(
            agency.words("agency_name"),
            agency.words("agency_url"),
            agency.words("agency_timezone"),
            {code: s.position for s in reversed(kept) for code in (s.code, s.place) if code and s.position},
            {station.code: station.name for station in kept if not station.place and station.name},
            {self._classes[key]: self._route(key) for key in reversed(route_ids)},
        )


def _starting(stops: tuple[Stop, ...], start_s: int | None) -> tuple[Stop, ...]:
    if start_s is None:
        return stops
    by_s = start_s - stops[0].departure_s
    return tuple(replace(s, arrival_s=max(0, s.arrival_s + by_s), departure_s=s.departure_s + by_s) for s in stops)
