"""Reads one day of a GTFS Schedule feed (gtfs.org/documentation/schedule/reference)."""

from __future__ import annotations

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from ctc.tables.files import decode_text, read_bytes, refuse
from ctc.tables.railway import place_codes
from ctc.tables.values import BadValue, Range, parse_number, parse_time, quote
from ctc.text import DAY_S, clock, say
from timetable.formats.cells import check_number, parse_track
from timetable.formats.entries import Entry, Reading, Stop, Timeline
from timetable.formats.grids import MOST_BYTES, open_zip, unpack

T = TypeVar("T")

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MOST_ROWS = 1_000_000
_NO_SERVICE = "1"  # As a pickup_type or drop_off_type.
# Among the basic and the extended route types. A replacement bus calls at the same stations.
_BUSES = {"3", "11", *map(str, (*range(200, 300), *range(700, 900)))}


class _Row(NamedTuple):
    file: str
    number: int
    cells: dict[str, str]

    def get(self, column: str) -> str:
        return self.cells.get(column, "").strip()


class Names(NamedTuple):
    """What real-time updates to a feed need, and its trains do not keep. `trip_ids` is by train number."""

    timezone: str
    trip_ids: dict[str, str]


def read_gtfs(path: Path, reading: Reading, day: date | None) -> Names:
    reading.form = say("a GTFS feed")
    return _Feed(path, reading).read(day)


def _date(text: str) -> date:
    with suppress(ValueError):
        if len(text) == 8:
            return datetime.strptime(text, "%Y%m%d").date()
    raise BadValue(f"{quote(text)} is not a date; write YYYYMMDD")


class _Feed:
    def __init__(self, path: Path, reading: Reading) -> None:
        self._path, self._reading = path, reading
        self._archive = open_zip(path, read_bytes(path, MOST_BYTES))
        # Zipping the folder, and not the files in it, is a common slip.
        names = sorted(self._archive.namelist(), key=len, reverse=True)
        self._files = {PurePosixPath(name).name.lower(): name for name in names}
        self._time = cache(parse_time)

    def _rows(self, file: str, *needed: str, optional: bool = False) -> Iterator[_Row]:
        inside = Path(f"{self._path} [{file}]")
        if file not in self._files and not optional:
            raise refuse(self._path, f"this is not a whole GTFS feed: it has no {file}")
        data = unpack(self._path, self._archive, self._files[file]) if file in self._files else b""
        if optional and not data.strip():
            return
        records = csv.reader(io.StringIO(decode_text(inside, data), newline=None), skipinitialspace=True)
        try:
            header = [name.strip().lower() for name in next(filter(None, records))]
            if missing := [name for name in needed if name not in header]:
                raise refuse(inside, f"the header lacks {', '.join(missing)}", records.line_num)
            for record in filter(any, records):
                if records.line_num > MOST_ROWS:
                    raise refuse(inside, f"the table has more than the limit of {MOST_ROWS:,} rows")
                yield _Row(file, records.line_num, dict(zip(header, record, strict=False)))
        except csv.Error:
            raise refuse(
                inside, "a value is far too long, or a quotation mark is not closed", records.line_num
            ) from None

    def _complain(self, row: _Row, column: str | None, cause: str) -> None:
        self._reading.complain(cause, row.number, column, sheet=row.file)

    def _parse(self, row: _Row, column: str, parser: Callable[[str], T]) -> T | None:
        try:
            return parser(row.get(column))
        except BadValue as error:
            self._complain(row, column, str(error))
            return None

    def _calendars(self) -> dict[str, tuple[date, date, tuple[bool, ...], dict[date, bool]]]:
        """Each service's first and last day, its days of the week, and its exceptions."""
        found = {}
        for row in self._rows("calendar.txt", "service_id", "start_date", "end_date", *DAYS, optional=True):
            first, last = self._parse(row, "start_date", _date), self._parse(row, "end_date", _date)
            if first and last:
                found[row.get("service_id")] = (
                    first,
                    last,
                    tuple(row.get(day) == "1" for day in DAYS),
                    dict[date, bool](),
                )
        for row in self._rows("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
            if row.get("exception_type") not in ("1", "2"):
                self._complain(row, "exception_type", f"{quote(row.get('exception_type'))} is neither 1 nor 2")
            elif day := self._parse(row, "date", _date):
                exceptions = found.setdefault(row.get("service_id"), (day, day, (False,) * 7, {}))[3]
                exceptions[day] = row.get("exception_type") == "1"
        return found

    def _running(self, trips: list[_Row], day: date | None) -> list[_Row]:
        calendars = self._calendars()
        for trip in trips:
            if trip.get("service_id") not in calendars:
                self._complain(trip, "service_id", f"no calendar has the service {quote(trip.get('service_id'))}")
        used = {key: calendars[key] for trip in trips if (key := trip.get("service_id")) in calendars}
        dates = [each for first, last, _, exceptions in used.values() for each in (first, last, *exceptions)]
        span = f"the feed covers {min(dates)} to {max(dates)}" if dates else "the feed has no days"
        if day is None:
            if any(calendar != next(iter(used.values())) for calendar in used.values()):
                raise refuse(
                    self._path, f"different trains run on different days, so a date is needed (--date); {span}"
                )
            return trips
        runs = {
            key
            for key, (first, last, weekdays, exceptions) in used.items()
            if exceptions.get(day, first <= day <= last and weekdays[day.weekday()])
        }
        if not runs and not self._reading.mistakes:
            raise refuse(self._path, f"no train runs on {day}; {span}")
        return [trip for trip in trips if trip.get("service_id") in runs]

    def _stations(self) -> dict[str, str]:
        """A stop is known by its own or its parent's id, then code, then name."""
        railway = self._reading.railway
        by_name = place_codes(railway.places if railway else {})
        stops = {row.get("stop_id"): row for row in self._rows("stops.txt", "stop_id")}
        found = {}
        for key, stop in stops.items():
            family = stops.get(stop.get("parent_station"), stop), stop
            found[key] = family[0].get("stop_code") or family[0].get("stop_id")
            try:
                codes = [code for column in ("stop_code", "stop_id") for row in family if (code := row.get(column))]
                named = (by_name.get(row.get("stop_name")) for row in family)
                found[key] = next(filter(self._reading.place, codes), None) or next(filter(None, named), found[key])
            except BadValue as error:
                self._complain(stop, None, str(error))
        return found

    def read(self, day: date | None) -> Names:
        routes = {row.get("route_id"): row for row in self._rows("routes.txt", "route_id")}
        every = list(self._rows("trips.txt", "route_id", "service_id", "trip_id"))
        buses = {key for key, route in routes.items() if route.get("route_type") in _BUSES}
        trips = self._running([trip for trip in every if trip.get("route_id") not in buses], day)
        stations, known = self._stations(), {trip.get("trip_id") for trip in every}
        calls: dict[str, list[_Row]] = {trip.get("trip_id"): [] for trip in trips}
        for row in self._rows(
            "stop_times.txt", "trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"
        ):
            if (trip_id := row.get("trip_id")) in calls:
                calls[trip_id].append(row)
            elif trip_id not in known:
                self._complain(row, "trip_id", f"trips.txt has no trip {quote(trip_id)}")
        starts_s, names = self._frequencies(), Counter(trip.get("trip_short_name") for trip in trips)
        zones = (row.get("agency_timezone") for row in self._rows("agency.txt", optional=True))
        found = Names(next(zones, ""), {})
        for trip in trips:
            name, route = trip.get("trip_short_name"), trip.get("route_id")
            number = self._parse(trip, "trip_short_name" if name and names[name] == 1 else "trip_id", check_number)
            stops = self._stops(calls[trip.get("trip_id")], stations)
            if number and len(stops) >= 2:
                found.trip_ids[number] = trip.get("trip_id")
                facts = trip.get("tra_line"), trip.get("note"), trip.get("freight") == "1"
                entry = Entry(number, route, stops, *facts, trip.number, trip.file)
                for each in _repeated(entry, starts_s.get(trip.get("trip_id"))):
                    self._reading.take(each)
            elif number and not self._reading.mistakes:
                self._reading.warn("this trip has fewer than two stops with times", trip.number, sheet=trip.file)
        return found

    def _stops(self, rows: list[_Row], stations: dict[str, str]) -> tuple[Stop, ...]:
        known, stops, timeline = self._reading.mistakes, [], Timeline()
        rows = sorted(rows, key=lambda row: self._parse(row, "stop_sequence", _sequence) or 0)
        for row in rows:
            arrival, departure = row.get("arrival_time"), row.get("departure_time")
            closed = row.get("pickup_type") == row.get("drop_off_type") == _NO_SERVICE
            if not (arrival or departure) or (closed and arrival == departure and row not in (rows[0], rows[-1])):
                continue
            try:
                if (station := stations.get(row.get("stop_id"))) is None:
                    raise BadValue(f"stops.txt has no stop {quote(row.get('stop_id'))}")
                times_s = self._time(arrival or departure), self._time(departure or arrival)
                times_s = timeline.next(*times_s, strict=bool(self._reading.place(station)))
                stops.append(Stop(station, *times_s, parse_track(row.get("track"))))
            except BadValue as error:
                self._complain(row, None, str(error))
        return tuple(stops) if self._reading.mistakes == known else ()

    def _frequencies(self) -> dict[str, list[range]]:
        found = defaultdict(list)
        for row in self._rows("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
            start_s, end_s = self._parse(row, "start_time", parse_time), self._parse(row, "end_time", parse_time)
            every_s = self._parse(row, "headway_secs", lambda text: parse_number(text, Range(60, DAY_S, whole=True)))
            if start_s is not None and end_s is not None and every_s:
                found[row.get("trip_id")].append(range(start_s, end_s, int(every_s)))
        return found


def _sequence(text: str) -> float:
    return int(text) if text.isdecimal() and len(text) < 10 else parse_number(text, Range(0, 999_999, whole=True))


def _repeated(entry: Entry, starts_s: list[range] | None) -> Iterator[Entry]:
    """A trip with frequencies is a pattern for many trains, which are named by their departures."""
    if not starts_s:
        yield entry
    for start_s in (start_s for period in starts_s or () for start_s in period):
        by_s = start_s - entry.stops[0].departure_s
        stops = (
            replace(s, arrival_s=max(0, s.arrival_s + by_s), departure_s=s.departure_s + by_s) for s in entry.stops
        )
        yield replace(entry, number=f"{entry.number[:11]}-{clock(start_s)[:5].replace(':', '')}", stops=tuple(stops))
