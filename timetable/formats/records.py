"""What Taiwan's JSON and XML timetables share: a record for each train, which holds one for each stop."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ctc.base.files import decode_text, refuse
from ctc.base.markup import parse_json
from ctc.base.values import BadValue, parse_time, quote
from timetable.document import MOST_TRAINS
from timetable.formats.cells import parse_track
from timetable.formats.entries import MOST_STOPS, Reading, Stop, Timeline

Record = dict[str, Any]


class StopKeys(NamedTuple):
    """Each time has all its spellings. With `one_time`, a stop that has only one of them has it for both."""

    station: str
    arrival: tuple[str, ...]
    departure: tuple[str, ...]
    one_time: bool = False


def load_json(path: Path, data: bytes) -> object:
    # Numbers stay as text, so that 306 and "306" are the same train.
    return parse_json(path, decode_text(path, data, guess=True), "a timetable", str)


def check_count(path: Path, trains: Sequence[object]) -> None:
    if len(trains) > MOST_TRAINS:
        raise refuse(path, f"the timetable has more than the limit of {MOST_TRAINS:,} trains")


def field(record: Record, *keys: str, default: str | None = None) -> str:
    """The text under whichever spelling of its key the record uses."""
    for key in keys:
        value = record.get(key)
        if isinstance(value, str):
            if value := value.strip():
                return value
        elif value is not None:
            raise BadValue(f"{key} must be text, not {quote(json.dumps(value))}")
    if default is None:
        raise BadValue(f"{keys[0]} is missing or empty")
    return default


def stop_list(stops: object, key: str) -> list[Record]:
    if not isinstance(stops, list) or not all(isinstance(stop, dict) for stop in stops):
        raise BadValue(f"{key} must be a list of stops")
    if len(stops) > MOST_STOPS:
        raise BadValue(f"it has more than the limit of {MOST_STOPS:,} stops")
    return stops


def in_order(stops: list[Record], key: str) -> list[Record]:
    """By that key, if every stop has a number there."""
    orders = [field(stop, key, default="") for stop in stops]
    numbered = all(order.isdecimal() and len(order) < 9 for order in orders)
    return sorted(stops, key=lambda stop: int(stop[key])) if numbered else stops


class Stops:
    def __init__(self, reading: Reading, keys: StopKeys) -> None:
        self._reading, self._keys, self._time = reading, keys, cache(parse_time)
        reading.unknown.whole_network = True

    def of(self, number: str, records: Sequence[Record], row: int | None = None) -> tuple[Stop, ...]:
        """Empty for a train that is wrong or is not wanted.

        The stops off the railway still count, to tell on which side of midnight the rest fall.
        """
        reading, keys, known = self._reading, self._keys, self._reading.mistakes

        def complain(index: int, error: BadValue) -> None:
            station = records[index].get(keys.station)
            at = f" at {quote(station)}" if station and isinstance(station, str) else ""
            reading.complain(str(error), row, where=f"train {number}, stop {index + 1}{at}")

        stations, here = {}, set()
        for index, record in enumerate(records):
            try:
                if reading.place(station := field(record, keys.station)):
                    here.add(index)
                stations[index] = station
            except BadValue as error:
                complain(index, error)
        if len(records) < 2:
            reading.warn("it has fewer than two stops, and was left out", row, where=f"train {number}")
            return ()
        if not reading.calls_at(number, list(stations.values())):
            return ()
        arrival, departure = (
            keys.arrival + keys.departure * keys.one_time,
            keys.departure + keys.arrival * keys.one_time,
        )
        stops, timeline = [], Timeline()
        for index, record in enumerate(records):
            try:
                both_s = self._time(field(record, *arrival)), self._time(field(record, *departure))
                times_s = timeline.next(*both_s, strict=index in here)
                track = parse_track(field(record, "Track", default="")) if "Track" in record else 0
                stops.append(Stop(stations.get(index, ""), *times_s, track, isinstance(record, Pass)))
            except BadValue as error:
                complain(index, error)
        return tuple(stops) if reading.mistakes == known else ()


class Pass(Record):
    """The record of a place where the train does not stop."""
