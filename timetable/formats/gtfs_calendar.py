"""Which trips of a GTFS feed run on a day, and how often."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta

from msgspec.structs import replace

from ctc.base.files import refuse
from ctc.base.text import DAY_S
from ctc.base.values import BadValue, Range, parse_number, parse_time, quote
from timetable.days import MOST_PERIOD_DAYS, WEEKDAYS, Days, Period, dates_of
from timetable.formats.gtfs_tables import Row, Tables

_HEADWAY_S = Range(60, DAY_S, whole=True)


def running(tables: Tables, trips: Sequence[Row], day: date | None) -> list[Row]:
    """With no `day`, they must all have the same calendar."""
    used = _used(tables, trips)
    dates = _named_dates(used)
    span = f"the feed covers {min(dates)} to {max(dates)}" if dates else "the feed has no days"
    if day is None:
        if any(calendar != next(iter(used.values())) for calendar in used.values()):
            raise refuse(tables.path, f"different trains run on different days, so a date is needed (--date); {span}")
        return list(trips)
    runs = {key for key, calendar in used.items() if day in calendar}
    if not runs and not tables.reading.mistakes:
        raise refuse(tables.path, f"no train runs on {day}; {span}")
    return [trip for trip in trips if trip.get("service_id") in runs]


def service_days(tables: Tables, trips: Sequence[Row], within: Period | None) -> list[tuple[frozenset[date], bool]]:
    """The feed's dates, grouped by the services that run on them, and for each group whether any does."""
    used = _used(tables, trips)
    if not (named := _named_dates(used)):
        raise refuse(tables.path, "the feed has no days")
    first, last = min(named), max(named)
    if within is None and (last - first).days >= MOST_PERIOD_DAYS:
        last = first + timedelta(MOST_PERIOD_DAYS - 1)
        tables.reading.warn(f"a period has at most {MOST_PERIOD_DAYS:,} days, so those after {last} were left out")
    period = within or Period(first, last)
    services: dict[date, list[int]] = {day: [] for day in period}
    for at, days in enumerate(set(used.values())):
        for day in dates_of(days, period):
            services[day].append(at)
    groups = defaultdict(set)
    for day, each in services.items():
        groups[tuple(each)].add(day)
    return [(frozenset(dates), bool(each)) for each, dates in groups.items()]


def _used(tables: Tables, trips: Sequence[Row]) -> dict[str, Days]:
    calendars = _calendars(tables)
    for trip in trips:
        if trip.get("service_id") not in calendars:
            tables.complain(trip, "service_id", f"no calendar has the service {quote(trip.get('service_id'))}")
    return {key: calendars[key] for trip in trips if (key := trip.get("service_id")) in calendars}


def _named_dates(calendars: Mapping[str, Days]) -> list[date]:
    return [day for days in calendars.values() for day in (days.first, days.last, *days.also, *days.but) if day]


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


def _calendars(tables: Tables) -> dict[str, Days]:
    found, exceptions = {}, defaultdict[str, dict[date, bool]](dict)
    for row in tables.rows("calendar.txt", "service_id", "start_date", "end_date", *WEEKDAYS, optional=True):
        first, last = tables.parse(row, "start_date", _date), tables.parse(row, "end_date", _date)
        weekdays = tuple(at for at, day in enumerate(WEEKDAYS) if tables.parse(row, day, _runs))
        if first and last:
            found[row.get("service_id")] = Days(weekdays, first, last)
    for row in tables.rows("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
        if row.get("exception_type") not in ("1", "2"):
            tables.complain(row, "exception_type", f"{quote(row.get('exception_type'))} is neither 1 nor 2")
        elif day := tables.parse(row, "date", _date):
            exceptions[row.get("service_id")][day] = row.get("exception_type") == "1"
    for service, runs in exceptions.items():
        also, but = (tuple(sorted(day for day in runs if runs[day] is added)) for added in (True, False))
        found[service] = replace(found.get(service, Days(())), also=also, but=but)
    return found
