"""The timetable of each observed day: the file with that date in its name, or else one that serves every day."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from ars.observed.files import content, date_in_name, files_in, suffix_of, unpacked
from ars.observed.known_trains import KnownTrains
from ctc.base.files import decode_text, refuse
from ctc.model.railway import Railway
from timetable.formats.entries import Imported, Reading
from timetable.formats.files import READS, examine
from timetable.formats.gtfs import Trip, read_gtfs
from timetable.formats.gtfs_tables import members


@dataclass(frozen=True, slots=True)
class Timetable:
    """`read.entries` has the trains beyond the railway too, so that those can be told from unknown ones.

    For a GTFS feed, `numbers` has each trip's train, and `stations` the station of a stop_id or stop_sequence,
    by trip and by train.
    """

    path: Path
    read: Imported
    numbers: Mapping[str, str] = field(default_factory=dict)
    stations: Mapping[tuple[str, str | int], str] = field(default_factory=dict)


class Timetables:
    """`given` is a folder or one file. A GTFS feed has its own calendar, so a date in its name means nothing."""

    def __init__(self, railway: Railway, given: Path) -> None:
        self.railway, self.given = railway, given
        self.dated: dict[date, Path] = {}
        self._last: dict[tuple[Path, date | None], Timetable] = {}
        self._known = KnownTrains(railway)
        self._feed = given if _is_feed(given) else None
        files = [given] if self._feed else [p for p in files_in(given) if p == given or suffix_of(p) in READS]
        if len(files) == 1 and _is_feed(files[0]):
            self._feed = files[0]
        undated = []
        for path in files:
            if path == self._feed or not (day := date_in_name(path)):
                undated.append(path)
            elif (other := self.dated.setdefault(day, path)) is not path and not _is_packed_copy(path, other):
                raise refuse(path, f"this file and {other.name} are both named as the timetable of {day}")
        # Beside dated files, one with no date is more likely a stray than the timetable of the days that are missing.
        self.every_day = undated[0] if len(files) == len(undated) == 1 else None
        if not (self.dated or self.every_day):
            raise refuse(given, "no timetable here has a date in its name, as 20260701.json has")

    def path_of(self, day: date | None) -> Path | None:
        return self.dated.get(day, self.every_day) if day else self.every_day

    def zone_name(self) -> str:
        """The time zone that a GTFS feed names, or nothing."""
        if self._feed and (agencies := members(self._feed).get("agency.txt")) and (data := agencies()).strip():
            with suppress(csv.Error):  # The timetable's own reader says what is wrong.
                for row in csv.DictReader(io.StringIO(decode_text(self._feed, data)), skipinitialspace=True):
                    return (row.get("agency_timezone") or "").strip()
        return ""

    def read(self, path: Path, day: date | None) -> Timetable:
        """Raises `BadInput`. The last one is kept, for whoever next asks about that day."""
        if (path, day) not in self._last:
            self._last = {(path, day): self._read(path, day)}
        return self._last[path, day]

    def _read(self, path: Path, day: date | None) -> Timetable:
        if suffix_of(path) == ".json" and (read := self._known.read(content(path))):
            return Timetable(path, read)
        if not _is_feed(path):
            with unpacked(path) as plain:
                return Timetable(path, examine(plain, self.railway, day, whole=True).accepted())
        trips: dict[str, tuple[Trip, ...]] = {}
        reading = Reading(str(path), self.railway, whole=True)
        read = reading.of(lambda reading: trips.update(read_gtfs(path, reading, day))).accepted()
        stations: dict[tuple[str, str | int], str] = {
            (owner, name): stop.station
            for entry in read.entries
            for trip in trips[entry.number]
            for stop, names in zip(entry.stops[trip.first :], trip.stops, strict=False)
            for owner in (entry.number, trip.id)
            for name in names
        }
        # A trip with frequencies stands for many trains, which its id alone does not tell apart.
        numbers = {trip.id: number for number, parts in trips.items() for trip in parts if trip.start_s is None}
        return Timetable(path, read, numbers, stations)


def _is_feed(path: Path) -> bool:
    if path.is_dir():
        return (path / "trips.txt").is_file()
    return path.suffix.lower() == ".zip" and path.is_file() and "trips.txt" in members(path)


def _is_packed_copy(path: Path, other: Path) -> bool:
    return path.name == f"{other.name}.gz"
