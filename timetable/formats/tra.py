"""Taiwan Railway's daily timetable, in the JSON of its open data."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

from ctc.railway import Railway
from ctc.tables.files import MEGABYTE, read_text, refuse
from ctc.tables.values import BadValue, parse_time, quote
from ctc.text import DAY_S, clock, say
from ctc.train import Train
from timetable.document import MOST_TRAINS
from timetable.formats.cells import check_number, parse_track
from timetable.formats.entries import MOST_STOPS, Entry, Imported, Reading, Stop, Timeline

MOST_BYTES = 40 * MEGABYTE
MOST_CONTAINERS = 500_000

_TIME_KEYS = (("ARRTime", "ArrTime"), ("DEPTime", "DepTime"))


def read_tra(path: Path, railway: Railway) -> Imported:
    """The trains with two stops or more on the railway, cut to the first and last of those. Raises `BadInput`."""
    return Reading(str(path), railway).of(lambda reading: read_json(path, reading)).accepted()


def format_tra(trains: Iterable[Train]) -> str:
    """The trains as a daily timetable. They take the shortest way between their stops."""
    return format_json(
        Entry(
            t.number,
            t.train_class.code,
            tuple(Stop(c.place, c.arrival_s or 0, c.departure_s or 0) for c in t.calls if c.stops),
        )
        for t in trains
    )


def format_json(entries: Iterable[Entry]) -> str:
    """One train to a line."""
    lines = (json.dumps(_record(entry), separators=(",", ":"), ensure_ascii=False) for entry in entries)
    return '{"TrainInfos":[\n' + ",\n".join(lines) + "\n]}\n"


def _record(entry: Entry) -> dict[str, object]:
    """Times wrap at midnight, except where a reader could not tell that they had."""
    stops, last_s = [], 0
    for stop in entry.stops:
        record = {"Station": stop.station}
        for (key, _), time_s in zip(_TIME_KEYS, (stop.arrival_s, stop.departure_s), strict=True):
            record[key] = clock(time_s % DAY_S if time_s - last_s < DAY_S // 2 else time_s)
            last_s = time_s
        stops.append(record | ({"Track": str(stop.track)} if stop.track else {}))
    extras = {key: value for key, value in (("Note", entry.note), ("Freight", "Y" * entry.freight)) if value}
    return {
        "Train": entry.number,
        "CarClass": entry.class_code,
        "Line": entry.line or "0",
        **extras,
        "TimeInfos": stops,
    }


def _entries(path: Path) -> list[Any]:
    text = read_text(path, MOST_BYTES, guess=True)
    if text.count("{") + text.count("[") > MOST_CONTAINERS:
        raise refuse(path, f"the file has more than the limit of {MOST_CONTAINERS:,} objects and lists")
    try:
        # Numbers stay as text, so that 306 and "306" are the same train.
        document = json.loads(text, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too soon" if cut_short else error.msg.removesuffix(" at").lower()
        raise refuse(path, f"this is not valid JSON at line {error.lineno}, character {error.colno}: {cause}") from None
    except RecursionError:
        raise refuse(path, "the JSON is nested far deeper than a timetable is") from None
    entries = document.get("TrainInfos") if isinstance(document, dict) else None
    if not isinstance(entries, list):
        raise refuse(path, "this is not a TRA daily timetable: it has no list called TrainInfos")
    if len(entries) > MOST_TRAINS:
        raise refuse(path, f"the timetable has more than the limit of {MOST_TRAINS:,} trains")
    return entries


def _field(record: dict[str, Any], *keys: str, default: str | None = None) -> str:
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


def _stop_records(entry: dict[str, Any]) -> list[dict[str, Any]]:
    """Older files hold an object in place of the list: a lone stop, a wrapped list, or stops under their own keys."""
    stops = entry.get("TimeInfos")
    if isinstance(stops, dict):
        values = list(stops.values())
        if "Station" in stops:
            stops = [stops]
        elif len(values) == 1 and isinstance(values[0], list):
            stops = values[0]
        elif all(isinstance(stop, dict) for stop in values):
            stops = [{"Station": key, **stop} for key, stop in stops.items()]
            orders = [_field(stop, "Order", default="") for stop in stops]
            if all(order.isdecimal() and len(order) < 9 for order in orders):
                stops.sort(key=lambda stop: int(stop["Order"]))
    if not isinstance(stops, list) or not all(isinstance(stop, dict) for stop in stops):
        raise BadValue("TimeInfos must be a list of stops")
    if len(stops) > MOST_STOPS:
        raise BadValue(f"it has more than the limit of {MOST_STOPS:,} stops")
    return stops


def read_json(path: Path, reading: Reading) -> None:
    reading.form = say("a TRA daily timetable")
    time = cache(parse_time)
    for position, record in enumerate(_entries(path), 1):
        where = f"entry {position} of TrainInfos"
        try:
            if not isinstance(record, dict):
                raise BadValue("a train must be an object")
            number = check_number(_field(record, "Train"))
            where = f"train {number}"
            if stops := _stops(reading, where, _stop_records(record), time):
                code, line, freight = (_field(record, key, default="") for key in ("CarClass", "Line", "Freight"))
                note = note if isinstance(note := record.get("Note"), str) else ""
                reading.take(Entry(number, code, stops, line, note, freight == "Y"))
        except BadValue as error:
            reading.complain(str(error), where=where)


def _stops(reading: Reading, where: str, records: list[dict[str, Any]], time: Callable[[str], int]) -> tuple[Stop, ...]:
    """Those off the railway still count, to tell on which side of midnight the rest fall."""
    known = reading.mistakes

    def complain(index: int, error: BadValue) -> None:
        station = records[index].get("Station")
        at = f" at {quote(station)}" if station and isinstance(station, str) else ""
        reading.complain(str(error), where=f"{where}, stop {index + 1}{at}")

    stations, here = {}, set()
    for index, record in enumerate(records):
        try:
            stations[index] = _field(record, "Station")
            if reading.place(stations[index]):
                here.add(index)
        except BadValue as error:
            complain(index, error)
    if len(here) < 2 and not reading.whole:
        return ()
    stops, timeline = [], Timeline()
    for index, record in enumerate(records):
        try:
            times_s = timeline.next(
                time(_field(record, *_TIME_KEYS[0])), time(_field(record, *_TIME_KEYS[1])), strict=index in here
            )
            track = parse_track(_field(record, "Track", default="")) if "Track" in record else 0
            stops.append(Stop(stations.get(index, ""), *times_s, track))
        except BadValue as error:
            complain(index, error)
    return tuple(stops) if reading.mistakes == known else ()
