"""Which trips of a GTFS feed run on a day, and how often."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

from ctc.base.files import refuse
from ctc.base.text import DAY_S
from ctc.base.values import BadValue, Range, parse_number, parse_time, quote
from timetable.formats.gtfs_tables import Row, Tables

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HEADWAY_S = Range(60, DAY_S, whole=True)


class _Calendar(NamedTuple):
    first: date
    last: date
    weekdays: tuple[bool, ...]
    exceptions: dict[date, bool]

    def has(self, day: date) -> bool:
        return self.exceptions.get(day, self.first <= day <= self.last and self.weekdays[day.weekday()])


def running(tables: Tables, trips: Sequence[Row], day: date | None) -> list[Row]:
    """With no `day`, they must all have the same calendar."""
    calendars = _calendars(tables)
    for trip in trips:
        if trip.get("service_id") not in calendars:
            tables.complain(trip, "service_id", f"no calendar has the service {quote(trip.get('service_id'))}")
    used = {key: calendars[key] for trip in trips if (key := trip.get("service_id")) in calendars}
    dates = [each for first, last, _, exceptions in used.values() for each in (first, last, *exceptions)]
    span = f"the feed covers {min(dates)} to {max(dates)}" if dates else "the feed has no days"
    if day is None:
        if any(calendar != next(iter(used.values())) for calendar in used.values()):
            raise refuse(tables.path, f"different trains run on different days, so a date is needed (--date); {span}")
        return list(trips)
    runs = {key for key, calendar in used.items() if calendar.has(day)}
    if not runs and not tables.reading.mistakes:
        raise refuse(tables.path, f"no train runs on {day}; {span}")
    return [trip for trip in trips if trip.get("service_id") in runs]


def departures(tables: Tables, trip_ids: set[str]) -> dict[str, list[range]]:
    """Of those trips that are patterns for many trains."""
    found = defaultdict(list)
    for row in tables.rows("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
        if row.get("trip_id") in trip_ids:
            start_s, end_s = tables.parse(row, "start_time", parse_time), tables.parse(row, "end_time", parse_time)
            every_s = tables.parse(row, "headway_secs", lambda text: parse_number(text, _HEADWAY_S))
            if start_s is not None and end_s is not None and every_s:
                found[row.get("trip_id")].append(range(start_s, end_s, int(every_s)))
    return found


def _date(text: str) -> date:
    with suppress(ValueError):
        if len(text) == 8:
            return datetime.strptime(text, "%Y%m%d").date()
    raise BadValue(f"{quote(text)} is not a date; write YYYYMMDD")


def _runs(text: str) -> bool:
    if text not in ("", "0", "1"):
        raise BadValue(f"{quote(text)} is neither 0 nor 1")
    return text == "1"


def _calendars(tables: Tables) -> dict[str, _Calendar]:
    found = {}
    for row in tables.rows("calendar.txt", "service_id", "start_date", "end_date", *DAYS, optional=True):
        first, last = tables.parse(row, "start_date", _date), tables.parse(row, "end_date", _date)
        weekdays = tuple(bool(tables.parse(row, day, _runs)) for day in DAYS)
        if first and last:
            found[row.get("service_id")] = _Calendar(first, last, weekdays, {})
    for row in tables.rows("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
        if row.get("exception_type") not in ("1", "2"):
            tables.complain(row, "exception_type", f"{quote(row.get('exception_type'))} is neither 1 nor 2")
        elif day := tables.parse(row, "date", _date):
            calendar = found.setdefault(row.get("service_id"), _Calendar(day, day, (False,) * 7, {}))
            calendar.exceptions[day] = row.get("exception_type") == "1"
    return found
