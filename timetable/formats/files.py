"""Reads and writes a timetable in the format that its file's extension names."""

from __future__ import annotations

import gzip
import os
import re
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from ctc.base.files import MEGABYTE, read_bytes, read_text, refuse
from ctc.base.problems import Problem
from ctc.base.text import counted
from ctc.model.railway import Railway
from timetable.days import each_day
from timetable.diagrams import Link, Workings
from timetable.document import Plan, links_of, railway_for
from timetable.formats import grids
from timetable.formats.entries import AVOIDED_LINE, Entry, Imported, Reading, entries_of, links_in, with_links
from timetable.formats.gtfs import read_gtfs
from timetable.formats.gtfs_export import NO_URL, block_links, format_gtfs
from timetable.formats.gtfs_tables import holds_feed, members
from timetable.formats.printed import LABEL_COLUMNS
from timetable.formats.printed import printed as printed_sheets
from timetable.formats.records import load_json
from timetable.formats.stop_rows import stop_rows
from timetable.formats.tables import read_grids
from timetable.formats.tdx import read_tdx, tdx_trains
from timetable.formats.tra import format_json, read_json
from timetable.formats.workings import format_workings
from timetable.paths import NoPath, Paths
from timetable.periods import kinds_of_day, plan_on
from timetable.publisher import Publisher

_TEXT_TABLES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_RECORDS = (".json", ".xml")
READS = (*_RECORDS, *_TEXT_TABLES, *_WORKBOOKS, ".zip", ".gz")
WRITES = (".json", ".csv", ".xlsx", ".zip")
UNDATED_DAYS = 365


def examine(
    path: Path,
    railway: Railway | None,
    day: date | None = None,
    *,
    whole: bool = False,
    workings: Workings | None = None,
    routes: Sequence[str] = (),
) -> Imported:
    """`day` chooses among a file's days. With `whole`, the entries include trains beyond the railway.

    `workings` take the place of the file's own links. `routes` choose among those of a GTFS feed.
    """

    def read(reading: Reading) -> None:
        suffix = path.suffix.lower()
        if routes and not is_feed(path):
            raise refuse(path, "this is not a GTFS feed, so it has no routes for --route to choose from")
        if suffix == ".zip" or path.is_dir():
            _read_members(path, reading, day)
        elif suffix == ".gz":
            _read_records(path, Path(path.stem).suffix.lower(), _gunzipped(path), reading, day)
        elif suffix in _WORKBOOKS:
            read_grids(grids.workbook_grids(path), reading)
        elif suffix in _TEXT_TABLES:
            read_grids([grids.text_grid(path, read_text(path, grids.MOST_BYTES))], reading)
        elif suffix in ("", *_RECORDS) or not path.is_file():
            _read_records(path, suffix, read_bytes(path, grids.MOST_BYTES), reading, day)
        else:
            raise refuse(path, f"the extension must name the format: {', '.join(READS)}")

    return Reading(str(path), railway, whole=whole, workings=workings, routes=routes).of(read)


def is_feed(path: Path) -> bool:
    """Whether it is meant as a GTFS feed. Raises `BadInput` for a zip that cannot be opened."""
    if path.is_dir():
        return holds_feed(path)
    return path.suffix.lower() == ".zip" and not members(path).keys().isdisjoint(("trips.txt", "stop_times.txt"))


def _gunzipped(path: Path) -> bytes:
    if not path.stem.lower().endswith(_RECORDS):
        raise refuse(path, "only .json.gz and .xml.gz are read packed; unpack this file first")
    try:
        data = gzip.GzipFile(fileobj=BytesIO(read_bytes(path, grids.MOST_BYTES))).read(grids.MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise refuse(path, "the gzip archive is damaged or cut short") from None
    if len(data) > grids.MOST_BYTES:
        raise refuse(path, f"unpacked, the file is larger than the limit of {grids.MOST_BYTES // MEGABYTE} MB")
    return data


def _read_members(path: Path, reading: Reading, day: date | None) -> None:
    """Of a GTFS feed, or of a zip with one day's file in it, as Taiwan Railway used to publish them."""
    files = members(path)
    days = [name for name in files if name.endswith(_RECORDS) and not name.startswith(".")]
    if len(days) != 1 or any(name in files for name in ("trips.txt", "stop_times.txt")):
        read_gtfs(path, reading, day, files)
    elif len(data := files[days[0]]()) > grids.MOST_BYTES:
        raise refuse(path, f"{days[0]} is larger than the limit of {grids.MOST_BYTES // MEGABYTE} MB")
    else:
        _read_records(path, Path(days[0]).suffix, data, reading, day)


def _read_records(path: Path, suffix: str, data: bytes, reading: Reading, day: date | None) -> None:
    if suffix == ".xml":
        from timetable.formats.tra_xml import read_xml

        read_xml(path, data, reading)
    elif isinstance(document := load_json(path, data), dict) and "trackItems" in document:
        from timetable.formats.ts2 import read_ts2

        read_ts2(path, document, reading)
    elif (trains := tdx_trains(document)) is not None:
        read_tdx(path, trains, reading, day)
    else:
        read_json(path, document, reading)


def examine_text(text: str, railway: Railway) -> Imported:
    """Cells that were copied from a spreadsheet."""
    name = "clipboard"
    return Reading(name, railway).of(lambda reading: read_grids([grids.text_grid(Path(name), text)], reading))


def check_format(path: Path, *, printed: bool = False) -> None:
    if path.suffix.lower() not in WRITES:
        raise refuse(path, f"the extension must name the format: {', '.join(WRITES)}")
    if printed and path.suffix.lower() not in (".csv", ".xlsx"):
        raise refuse(path, "only .csv and .xlsx files have a printed form")


def write_plan(
    path: Path,
    plan: Plan,
    railway: Railway,
    day: date | None = None,
    printed: bool = False,
    publisher: Publisher | None = None,
) -> list[Problem]:
    """Raises `BadInput` or `Refused`, and returns warnings. With no `day`, a period goes out whole."""
    publisher = (publisher or Publisher()).over(plan.publisher)
    if plan.period and day is None:
        return _write_period(path, plan, railway, publisher)
    entries, warnings = exportable(path, plan_on(plan, day) if day else plan, railway)
    return warnings + write_entries(path, entries, railway_for(plan.patterns, railway), day, printed, publisher)


def _write_period(path: Path, plan: Plan, railway: Railway, publisher: Publisher) -> list[Problem]:
    if path.suffix.lower() != ".zip":
        raise refuse(path, "only a GTFS .zip holds more than one day; choose a day with --date")
    days: dict[date, Sequence[Entry]] = {}
    warnings = []
    for dates, day_plan in kinds_of_day(plan):
        entries, found = exportable(path, day_plan, railway)
        days |= dict.fromkeys(dates, entries)
        warnings += found
    return [*dict.fromkeys(warnings), *write_feed(path, days, railway_for(plan.patterns, railway), publisher)]


def exportable(path: Path, plan: Plan, railway: Railway) -> tuple[list[Entry], list[Problem]]:
    entries, astray = entries_of(plan, railway)
    numbers = sorted(entry.number for entry in entries)
    if shared := [one for one, other in pairwise(numbers) if one == other]:
        raise refuse(path, f"two trains have the number {shared[0]}, and a file could not tell them apart")
    cause = "a file holds only its places, and the shortest way between those is not the way that it takes"
    links, warnings = links_of(plan, railway, str(path))
    warnings += (Problem(str(path), cause, where=f"train {number}", warning=True) for number in astray)
    return with_links(entries, links), warnings


def write_entries(
    path: Path,
    entries: Sequence[Entry],
    railway: Railway,
    day: date | None = None,
    printed: bool = False,
    publisher: Publisher | None = None,
) -> list[Problem]:
    """With no `day`, a GTFS feed runs the trains every day for a year from today."""
    check_format(path, printed=printed)
    if not entries:
        raise refuse(path, "there are no trains to write")
    publisher = publisher or Publisher()
    suffix, names = path.suffix.lower(), _names(railway, publisher)
    if suffix == ".zip":
        dates = [day] if day else each_day(date.today(), date.today() + timedelta(UNDATED_DAYS))
        return write_feed(path, dict.fromkeys(dates, entries), railway, publisher)
    if suffix == ".json":
        data = format_json(entries).encode(errors="replace")
    else:
        sheets = printed_sheets(entries, names, partial(_way, Paths(railway))) if printed else stop_rows(entries, names)
        data = (
            grids.format_csv(sheets)
            if suffix == ".csv"
            else grids.format_workbook(sheets, LABEL_COLUMNS if printed else 1)
        )
    _write(path, data)
    return []


def write_feed(
    path: Path, days: Mapping[date, Sequence[Entry]], railway: Railway, publisher: Publisher
) -> list[Problem]:
    distinct = {id(entries): entries for entries in days.values()}.values()
    stations = {stop.station for entries in distinct for entry in entries for stop in entry.stops}
    if not stations:
        raise refuse(path, "there are no trains to write")
    _write(path, format_gtfs(days, railway, _names(railway, publisher), publisher))
    lacking = ["the agency's web address (--agency-url)"] * (publisher.url in ("", NO_URL))
    lacking += ["the positions of stations (--positions)"] * bool(stations - publisher.positions.keys())
    cause = f"before the feed is published it needs {' and '.join(lacking)}; it has stand-ins now"
    causes = [cause] * bool(lacking)
    if lost := sum(len(links_in(entries)) - len(block_links(entries)) for entries in distinct):
        causes.append(f"no block can hold {counted(lost, 'link')} whose next train is missing or leaves too soon")
    return [Problem(str(path), cause, warning=True) for cause in causes]


def write_workings(path: Path, links: Sequence[Link]) -> None:
    _write(path, format_workings(links))


def day_in_name(path: Path) -> date | None:
    """Taiwan Railway names each day's file by its date."""
    stem = Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem
    with suppress(ValueError):
        return date.fromisoformat(stem) if re.fullmatch(r"\d{4}(-?\d\d){2}", stem) else None
    return None


def _names(railway: Railway, publisher: Publisher) -> dict[str, str]:
    own = {code: place.name for place in railway.places.values() for code in (place.alias, place.code) if code}
    return publisher.stations | own


def _way(paths: Paths, entry: Entry) -> list[str]:
    """Its stops, with the places between wherever the railway has them."""
    way = [entry.stops[0].station]
    for stop in entry.stops[1:]:
        with suppress(NoPath):
            way += paths.between(way[-1], stop.station, AVOIDED_LINE.get(entry.line, ""))[1:-1]
        way.append(stop.station)
    return way


def _write(path: Path, data: bytes) -> None:
    """The file appears whole or not at all."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".meetpass-", dir=path.parent) as scratch:
            with (draft := Path(scratch) / "draft").open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise refuse(path, f"the file cannot be written: {error.strerror}") from None
