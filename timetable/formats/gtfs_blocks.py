"""A GTFS block is the trips that one set works in a day. Those that run on under one name are one train."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from ctc.base.values import BadValue, parse_time
from timetable.formats.gtfs_stations import Station
from timetable.formats.gtfs_tables import Row


def time_s(row: Row, column: str) -> int | None:
    """A stop that has only one of its times has it for both."""
    with suppress(BadValue):
        return parse_time(row.get(column) or row.get("departure_time") or row.get("arrival_time"))
    return None


def first_time_s(rows: Sequence[Row]) -> int:
    return next((found for row in rows if (found := time_s(row, "departure_time")) is not None), 0)


class Blocks:
    """A train goes by the id of its first trip. `onward` has its later trips, and `next_of` the train that it forms."""

    def __init__(
        self, trips: Iterable[Row], calls: Mapping[str, Sequence[Row]], stations: Mapping[str, Station]
    ) -> None:
        self._calls, self._stations = calls, stations
        self.onward: dict[str, list[str]] = {}
        self.next_of: dict[str, str] = {}
        blocks = defaultdict(list)
        for trip in trips:
            if trip.get("block_id") and len(calls[trip.get("trip_id")]) >= 2:
                blocks[trip.get("block_id")].append(trip)
        for block in blocks.values():
            self._read(sorted(block, key=lambda trip: first_time_s(calls[trip.get("trip_id")])))

    def _read(self, block: Sequence[Row]) -> None:
        train = block[0].get("trip_id")
        visited = set(self._way(block[0]))
        for before, trip in pairwise(block):
            way = self._way(trip)
            # A shuttle's trips may all bear the name of its line, but they come back the way that they went.
            if self._runs_on(before, trip) and visited.isdisjoint(way[1:]):
                self.onward.setdefault(train, []).append(trip.get("trip_id"))
                visited.update(way)
            else:
                self.next_of[train] = trip.get("trip_id")
                train, visited = trip.get("trip_id"), set(way)

    def _way(self, trip: Row) -> list[str]:
        return [self._station(row) for row in self._calls[trip.get("trip_id")]]

    def _station(self, row: Row) -> str:
        station = self._stations[row.get("stop_id")]
        return station.place or station.code

    def _runs_on(self, first: Row, second: Row) -> bool:
        end, start = self._calls[first.get("trip_id")][-1], self._calls[second.get("trip_id")][0]
        arrival_s, departure_s = time_s(end, "arrival_time"), time_s(start, "departure_time")
        return (
            first.get("trip_short_name") == second.get("trip_short_name") != ""
            and self._station(end) == self._station(start)
            and arrival_s is not None
            and departure_s is not None
            and first_time_s(self._calls[first.get("trip_id")]) <= arrival_s <= departure_s
        )
