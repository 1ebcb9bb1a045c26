"""Reads a railway timetable from TDX, Taiwan's Transport Data eXchange: a day's, or the general one for a weekday.

Version 3 has an object with the list `TrainTimetables`. Version 2 has a bare list, and other names for a train's facts.
"""

from __future__ import annotations

from datetime import date
from pathlib import Path

from ctc.base.files import refuse
from ctc.base.text import say
from ctc.base.values import BadValue
from timetable.days import WEEKDAYS
from timetable.formats.cells import check_number
from timetable.formats.entries import Entry, Reading
from timetable.formats.records import Record, StopKeys, Stops, check_count, field, in_order, stop_list
from timetable.formats.wording import listed

_KEYS = StopKeys("StationID", ("ArrivalTime",), ("DepartureTime",), one_time=True)
_FACTS = ("TrainInfo", "DailyTrainInfo", "GeneralTrainInfo")
_WRAPPER = "GeneralTimetable"
_YES = ("1", True)


def tdx_trains(document: object) -> list[object] | None:
    """None if the document is not from TDX."""
    if isinstance(document, dict):
        trains = document.get("TrainTimetables")
        return trains if isinstance(trains, list) else None
    if isinstance(document, list) and any(isinstance(t, dict) and t.keys() & {*_FACTS, _WRAPPER} for t in document):
        return document
    return None


def read_tdx(path: Path, trains: list[object], reading: Reading, day: date | None) -> None:
    reading.form = say("a TDX timetable")
    check_count(path, trains)
    stops, suspended, shortened, weekly = Stops(reading, _KEYS), [], [], False
    for position, record in enumerate(trains, 1):
        where = f"entry {position} of the timetable"
        try:
            record = record.get(_WRAPPER, record) if isinstance(record, dict) else record
            if not isinstance(record, dict):
                raise BadValue("a train must be an object")
            facts = next((record[key] for key in _FACTS if isinstance(record.get(key), dict)), None)
            if facts is None:
                raise BadValue(f"{_FACTS[0]} is missing, or is not an object")
            number = check_number(field(facts, "TrainNo"))
            where, weekly = f"train {number}", weekly or "ServiceDay" in record
            if not _runs(path, record, day):
                continue
            booked = in_order(stop_list(record.get("StopTimes"), "StopTimes"), "StopSequence")
            served = [stop for stop in booked if stop.get("SuspendedFlag") not in _YES]
            if facts.get("SuspendedFlag") in _YES or len(served) < min(2, len(booked)):
                suspended.append(number)
                continue
            shortened += [number] * (len(served) < len(booked))
            for stop in served:
                if isinstance(code := stop.get("StationID"), str) and (name := _text(stop.get("StationName"))):
                    reading.unknown.names[code] = name
            if found := stops.of(number, served):
                code, line = (field(facts, key, default="") for key in ("TrainTypeID", "TripLine"))
                reading.take(Entry(number, code, found, line, _text(facts.get("Note"))))
        except BadValue as error:
            reading.complain(str(error), where=where)
    if suspended:
        reading.warn(f"these trains are suspended, and were left out: {listed(suspended)}")
    if shortened:
        reading.warn(f"these trains have suspended stops, which were left out: {listed(shortened)}")
    if weekly:
        reading.warn("this is the general timetable, which was read by the day of the week, with no regard to holidays")


def _runs(path: Path, record: Record, day: date | None) -> bool:
    if (days := record.get("ServiceDay")) is None:
        return True
    if not isinstance(days, dict):
        raise BadValue("ServiceDay must be an object")
    weekdays = [days.get(name.title()) in _YES for name in WEEKDAYS]
    if day is None and not all(weekdays):
        raise refuse(path, "different trains run on different days, so a date is needed (--date)")
    return day is None or weekdays[day.weekday()]


def _text(value: object) -> str:
    """Text, or an object that has it in each language."""
    value = value.get("Zh_tw") or value.get("En") if isinstance(value, dict) else value
    return value if isinstance(value, str) else ""
