"""Taiwan Railway's daily timetable, in the JSON of its open data."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

from ctc.base.files import read_bytes, refuse
from ctc.base.text import DAY_S, clock, say
from ctc.base.values import BadValue
from ctc.model.railway import Railway
from ctc.model.train import Train
from timetable.formats.cells import check_number, parse_turnaround
from timetable.formats.entries import Entry, Imported, Reading, Stop
from timetable.formats.grids import MOST_BYTES
from timetable.formats.records import Pass, Record, StopKeys, Stops, check_count, field, in_order, load_json, stop_list

KEYS = StopKeys("Station", ("ARRTime", "ArrTime"), ("DEPTime", "DepTime"))


def read_tra(path: Path, railway: Railway) -> Imported:
    """The trains with two stops or more on the railway, cut to the first and last of those. Raises `BadInput`."""
    document = load_json(path, read_bytes(path, MOST_BYTES))
    return Reading(str(path), railway).of(lambda reading: read_json(path, document, reading)).accepted()


def format_tra(trains: Iterable[Train]) -> str:
    """The trains as a daily timetable. They take the shortest way between their stops."""
    return format_json(
        Entry(
            t.number,
            t.train_class.code,
            tuple(Stop(c.place, c.arrival_s or 0, c.departure_s or 0) for c in t.calls if c.stops),
            next_train=t.next_train,
            turnaround_s=t.turnaround_s,
        )
        for t in trains
    )


def format_json(entries: Iterable[Entry]) -> str:
    """One train to a line."""
    lines = (json.dumps(_record(entry), separators=(",", ":"), ensure_ascii=False) for entry in entries)
    return '{"TrainInfos":[\n' + ",\n".join(lines) + "\n]}\n"


def _record(entry: Entry) -> dict[str, object]:
    """Times wrap at midnight, except where a reader could not tell that they had.

    Passes go under the stop that follows them, where other programs will not take them for stops.
    """
    stops, passes, last_s = [], list[Record](), 0
    for stop in entry.stops:
        record: Record = {"Station": stop.station}
        for (key, _), time_s in ((KEYS.arrival, stop.arrival_s), (KEYS.departure, stop.departure_s)):
            record[key] = clock(time_s % DAY_S if time_s - last_s < DAY_S // 2 else time_s)
            last_s = time_s
        record |= {"Track": str(stop.track)} if stop.track else {}
        if stop.passes:
            passes.append(record)
        else:
            stops.append(record | ({"Passes": passes} if passes else {}))
            passes = []
    extras = {
        "Note": entry.note,
        "Freight": "Y" * entry.freight,
        "Next": entry.next_train,
        "Turnaround": "" if entry.turnaround_s is None else str(entry.turnaround_s),
    }
    return {
        "Train": entry.number,
        "CarClass": entry.class_code,
        "Line": entry.line or "0",
        **{key: value for key, value in extras.items() if value},
        "TimeInfos": stops,
    }


def read_json(path: Path, document: object, reading: Reading) -> None:
    reading.form = say("a TRA daily timetable")
    records = document.get("TrainInfos") if isinstance(document, dict) else None
    if not isinstance(records, list):
        raise refuse(path, "this is no TRA or TDX timetable: it has no list called TrainInfos or TrainTimetables")
    check_count(path, records)
    stops = Stops(reading, KEYS)
    for position, record in enumerate(records, 1):
        take_train(reading, stops, record, f"entry {position} of TrainInfos")


def take_train(reading: Reading, stops: Stops, record: object, where: str) -> None:
    """`where` serves until the train's number is known."""
    try:
        if not isinstance(record, dict):
            raise BadValue("a train must be an object")
        number = check_number(field(record, "Train"))
        where = f"train {number}"
        if found := stops.of(number, _stop_records(record)):
            code, line, freight = (field(record, key, default="") for key in ("CarClass", "Line", "Freight"))
            note = note if isinstance(note := record.get("Note"), str) else ""
            then = field(record, "Next", default="")
            link = then and check_number(then), parse_turnaround(field(record, "Turnaround", default=""))
            reading.take(Entry(number, code, found, line, note, freight == "Y", None, "", *link))
    except BadValue as error:
        reading.complain(str(error), where=where)


def _stop_records(entry: Record) -> list[Record]:
    """Older files hold an object in place of the list: a lone stop, a wrapped list, or stops under their own keys."""
    stops = entry.get("TimeInfos")
    if isinstance(stops, dict):
        values = list(stops.values())
        if "Station" in stops:
            stops = [stops]
        elif len(values) == 1 and isinstance(values[0], list):
            stops = values[0]
        elif all(isinstance(stop, dict) for stop in values):
            stops = in_order([{"Station": key, **stop} for key, stop in stops.items()], "Order")
    records: list[Record] = []
    for stop in stop_list(stops, "TimeInfos"):
        if records and "Passes" in stop:
            records += map(Pass, stop_list(stop["Passes"], "Passes"))
        records.append(stop)
    return records
