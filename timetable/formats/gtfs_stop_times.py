"""Turns the rows of a GTFS trip into stops, and gives times to those that have none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate, pairwise
from math import cos, hypot, isfinite, radians

from msgspec.structs import replace

from ctc.base.text import counted
from ctc.base.values import BadValue, Range, parse_number, parse_time, quote
from timetable.formats.cells import parse_track
from timetable.formats.entries import Stop, Timeline
from timetable.formats.gtfs_stations import Station
from timetable.formats.gtfs_tables import Row, Tables
from timetable.paths import NoPath, Paths

NO_SERVICE = "1"  # As a pickup_type or drop_off_type.


def sequence(text: str) -> int:
    return int(text if text.isdecimal() and len(text) < 10 else parse_number(text, Range(0, 999_999, whole=True)))


class StopTimes:
    def __init__(self, tables: Tables, stations: Mapping[str, Station]) -> None:
        self._tables, self._stations = tables, stations
        self._paths = Paths(tables.reading.railway) if tables.reading.railway else None
        self._time = cache(parse_time)
        self._estimated: list[Row] = []
        self._dropped: list[Row] = []
        self._repeated: list[Row] = []

    def in_order(self, rows: Sequence[Row]) -> list[Row]:
        """Empty if one of them is wrong."""
        tables, known = self._tables, self._tables.reading.mistakes
        for row in rows:
            if row.get("stop_id") not in self._stations:
                tables.complain(row, "stop_id", f"stops.txt has no stop {quote(row.get('stop_id'))}")
        rows = sorted(rows, key=lambda row: tables.parse(row, "stop_sequence", sequence) or 0)
        return list(rows) if tables.reading.mistakes == known else []

    def stops(self, rows: Sequence[Row]) -> list[tuple[Row, Stop]]:
        """Empty if one of them is wrong."""
        known, timeline = self._tables.reading.mistakes, Timeline()
        times_s: dict[int, tuple[int, int]] = {}
        for at, row in enumerate(rows):
            arrival, departure = row.get("arrival_time"), row.get("departure_time")
            try:
                if arrival or departure:
                    both_s = self._time(arrival or departure), self._time(departure or arrival)
                    times_s[at] = timeline.next(*both_s, strict=bool(self._station(row).place))
            except BadValue as error:
                self._tables.complain(row, None, str(error))
        if self._tables.reading.mistakes > known or not times_s:
            return []
        first, last = min(times_s), max(times_s)
        self._dropped += (*rows[:first], *rows[last + 1 :])
        for here, there in pairwise(list(times_s)):
            if there > here + 1:
                self._estimated += rows[here + 1 : there]
                start_s, span_s = times_s[here][1], times_s[there][0] - times_s[here][1]
                for at, share in enumerate(self._shares(rows[here : there + 1]), here + 1):
                    times_s[at] = (start_s + round(span_s * share),) * 2
        found = [
            (rows[at], self._stop(rows[at], *times_s[at], inside=first < at < last)) for at in range(first, last + 1)
        ]
        return self._once_each(found) if self._tables.reading.mistakes == known else []

    def _once_each(self, stops: list[tuple[Row, Stop]]) -> list[tuple[Row, Stop]]:
        """Some feeds give a long stand, or a change of platform, as two stops at one station."""
        found = stops[:1]
        for row, stop in stops[1:]:
            first_row, first = found[-1]
            if stop.station == first.station:
                self._repeated.append(row)
                found[-1] = first_row, replace(first, departure_s=stop.departure_s, passes=False)
            else:
                found.append((row, stop))
        return found

    def tell(self) -> None:
        if rows := self._estimated:
            cause = f"times were estimated by distance for {counted(len(rows), 'stop')} with none, such as this one"
            self._tables.warn(rows[0], cause)
        if rows := self._repeated:
            cause = f"{counted(len(rows), 'stop')} like this repeated the station before, and became one stand there"
            self._tables.warn(rows[0], cause)
        if rows := self._dropped:
            cause = f"a trip must begin and end with a time; {counted(len(rows), 'stop')} like this had to be left out"
            self._tables.warn(rows[0], cause)

    def _station(self, row: Row) -> Station:
        return self._stations[row.get("stop_id")]

    def _stop(self, row: Row, arrival_s: int, departure_s: int, *, inside: bool) -> Stop:
        """Where nobody gets on or off and the train has no time to stand, it passes."""
        station, closed = self._station(row), row.code("pickup_type") == row.code("drop_off_type") == NO_SERVICE
        track = self._tables.parse(row, "track", parse_track) or station.track
        return Stop(station.code, arrival_s, departure_s, track, inside and closed and arrival_s == departure_s)

    def _shares(self, rows: Sequence[Row]) -> list[float]:
        """How much of the way from the first row to the last lies before each of the others."""
        lengths = next(each for each in self._lengths(rows) if all(isfinite(x) and x > 0 for x in (*each, sum(each))))
        *reached, whole = accumulate(lengths)
        return [each / whole for each in reached]

    def _lengths(self, rows: Sequence[Row]) -> Iterator[list[float]]:
        """From each row to the next, by each measure that there is, the best first."""
        with suppress(ValueError):
            yield [b - a for a, b in pairwise(float(row.get("shape_dist_traveled")) for row in rows)]
        stations = list(map(self._station, rows))
        if self._paths:
            with suppress(NoPath):
                yield [self._paths.km(a.place or "", b.place or "") for a, b in pairwise(stations)]
        if len(positions := [each.position for each in stations if each.position]) == len(rows):
            yield [hypot(b[0] - a[0], (b[1] - a[1]) * cos(radians(a[0]))) for a, b in pairwise(positions)]
        yield [1.0] * (len(rows) - 1)
