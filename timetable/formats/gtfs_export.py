"""Writes a GTFS Schedule feed.

A stop's id is its station code, a route's is its class code, and a trip's is its train number. Where a number has
other times on later days, each of those trips has the first such day added, as in `306_20260704`. A block's id is
the number of its set's first train.
"""

from __future__ import annotations

import csv
import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from ctc.base.text import clock
from ctc.model.railway import ANY_CLASS, Railway
from timetable.days import WEEKDAYS, WHOLE_WEEK, Period, days_of
from timetable.diagrams import Link, diagrams
from timetable.formats.entries import Entry, links_in
from timetable.formats.gtfs_stop_times import NO_SERVICE
from timetable.publisher import DEFAULT_ZONE, Publisher, Route

NO_URL = "https://example.org/"
_Table = Iterable[Sequence[object]]


def format_gtfs(
    days: Mapping[date, Sequence[Entry]], railway: Railway, names: Mapping[str, str], publisher: Publisher
) -> bytes:
    """Days that share one sequence of entries cost little. The same trains always give the same bytes."""
    trips: dict[tuple[Entry, str], list[date]] = defaultdict(list)
    for entries in {id(entries): entries for _, entries in sorted(days.items())}.values():
        dates = [day for day in days if days[day] is entries]
        blocks = {train: diagram[0] for diagram in diagrams(block_links(entries)) for train in diagram}
        for entry in entries:
            trip = replace(entry, class_code=entry.class_code or ANY_CLASS, row=None, sheet="", next_train="")
            trips[trip, blocks.get(entry.number, "")] += dates
    services: dict[tuple[date, ...], str] = {}
    numbers, trip_rows, stop_rows = set(), [], []
    for (entry, block), dates in trips.items():
        service = services.setdefault(tuple(sorted(dates)), f"service{len(services) + 1}")
        trip_id = f"{entry.number}_{min(dates):%Y%m%d}" if entry.number in numbers else entry.number
        numbers.add(entry.number)
        headsign = names.get(entry.stops[-1].station, "")
        trip_rows.append(
            (
                entry.class_code,
                service,
                trip_id,
                entry.number,
                headsign,
                entry.line,
                int(entry.freight),
                " ".join(entry.note.split()),
                block,
                entry.turnaround_s,
            )
        )
        for sequence, stop in enumerate(entry.stops, 1):
            times, service_type = (clock(stop.arrival_s), clock(stop.departure_s)), NO_SERVICE * stop.passes
            stop_rows.append((trip_id, *times, stop.station, sequence, service_type, service_type, stop.track or ""))
    stations = sorted({stop.station for entry, _ in trips for stop in entry.stops})
    classes = sorted({entry.class_code for entry, _ in trips})
    period = Period(min(days), max(days))
    weekly, exceptions = zip(*(_calendar(service, dates, period) for dates, service in services.items()), strict=True)
    tables: dict[str, tuple[str, _Table]] = {
        "agency": (
            "agency_id,agency_name,agency_url,agency_timezone",
            [(1, publisher.name or railway.name, publisher.url or NO_URL, publisher.timezone or DEFAULT_ZONE)],
        ),
        "stops": (
            "stop_id,stop_code,stop_name,stop_lat,stop_lon",
            ((code, code, names.get(code, code), *publisher.positions.get(code, (0.0, 0.0))) for code in stations),
        ),
        "routes": (
            "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color",
            (_route_row(code, railway, publisher) for code in classes),
        ),
        "trips": (
            "route_id,service_id,trip_id,trip_short_name,trip_headsign,tra_line,freight,note,block_id,turnaround",
            trip_rows,
        ),
        "stop_times": (
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,track",
            stop_rows,
        ),
        "calendar": (f"service_id,{','.join(WEEKDAYS)},start_date,end_date", weekly),
    }
    if any(exceptions):
        tables["calendar_dates"] = "service_id,date,exception_type", (row for rows in exceptions for row in rows)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, (header, rows) in tables.items():
            text = io.StringIO()
            csv.writer(text).writerows((header.split(","), *rows))
            member = zipfile.ZipInfo(f"{name}.txt")
            member.external_attr = 0o644 << 16
            archive.writestr(member, text.getvalue().encode(errors="replace"), zipfile.ZIP_DEFLATED)
    return file.getvalue()


def block_links(entries: Sequence[Entry]) -> list[Link]:
    """The links that a block can hold. It has no order but that of time, and may have empty moves."""
    stops = {entry.number: entry.stops for entry in entries}
    return [
        link
        for link in links_in(entries)
        if link.next_train in stops and stops[link.train][-1].arrival_s <= stops[link.next_train][0].departure_s
    ]


def _route_row(code: str, railway: Railway, publisher: Publisher) -> Sequence[object]:
    route = publisher.routes.get(code, Route())
    names = route.short_name, route.long_name
    names = names if any(names) else (code, railway.train_class(code).name)
    return code, 1, *names, route.kind, route.colour, route.text_colour


def _calendar(service: str, dates: Sequence[date], period: Period) -> tuple[Sequence[object], list[Sequence[object]]]:
    days = days_of(frozenset(dates), period)
    span = (f"{day:%Y%m%d}" for day in (days.first or period.first, days.last or period.last))
    row = service, *(int(weekday in days.weekdays) for weekday in WHOLE_WEEK), *span
    return row, [(service, f"{day:%Y%m%d}", 1 if day in days.also else 2) for day in sorted((*days.also, *days.but))]
