"""A railway's records of its running, in whatever files it keeps them, as one observed day after another.

archive = Archive(railway, [Path("logs")], Path("timetables"))
for date in archive.dates():
    at_two = archive.day(date).as_at(14 * 3600)
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ars.observed import live_board
from ars.observed.files import content, date_in_name, files_in, stamp, suffix_of, unpacked
from ars.observed.matching import match
from ars.observed.running import ObservedDay, Tally
from ars.observed.samples import Batch, Batches, LeftOut
from ars.observed.table import read_table
from ars.observed.timetables import Timetables
from ctc.base.files import decode_text, refuse
from ctc.base.problems import BadInput, Problem
from ctc.base.text import counted
from ctc.base.values import quote
from ctc.model.railway import Railway
from timetable.formats import grids

if TYPE_CHECKING:
    from ars.observed.trip_updates import TripUpdates

MOST_SAMPLES = 5_000_000  # Of the files that have to be read to learn their dates. Logs are read a day at a time.
LEAST_MATCHED = 0.25
# On 42 days of Taiwan Railway, a day's own timetable lacked at most 1.2% of its trains.
MOST_STRANGERS, LEAST_STRANGERS = 0.02, 6
NEAR_DAYS = 7
MOST_LISTED = 20

_NOT_RECORDS = (".md", ".pdf", ".html", ".htm", ".png", ".jsonl", ".db", ".ini", ".py", ".sh")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_MISFITS = (LeftOut.UNKNOWN_TRAIN, LeftOut.UNKNOWN_STATION, LeftOut.OFF_ROUTE, LeftOut.MISTIMED)
# A protocol buffer's first field is the header, whose own first field is the version, such as "2.0".
_FEED_MESSAGE = re.compile(rb"\n[\x03-\x7f]\n[\x01-\x07]\d")
_JSON_LIST = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s\0]*\[[\s\0]*[{\]]")


class Archive:
    """`observed` are files or folders. Raises `BadInput` if nothing in them can be read.

    `problems` has the files that were left out, and other warnings. `zone` is the railway's time zone, for a
    timetable that names none. `undated` is the day of records that do not say theirs.
    """

    def __init__(
        self,
        railway: Railway,
        observed: Sequence[Path],
        timetables: Path,
        zone: str | None = None,
        *,
        undated: date | None = None,
    ) -> None:
        self.railway, self.problems = railway, list[Problem]()
        self._observed, self._zone_name, self._undated = observed, zone, undated
        self._open(Timetables(railway, timetables))

    def refresh(self) -> bool:
        """Reads the records again if their files have changed, as those of a running day do. Says whether it did."""
        if changed := self._files() != self._read_files:
            self.problems.clear()
            self._open(Timetables(self.railway, self.timetables.given))
        return changed

    def _files(self) -> dict[Path, tuple[int, int]]:
        """Each with its size and its time of writing."""
        theirs = {path.resolve() for path in (*self.timetables.dated.values(), self.timetables.every_day) if path}
        files = {
            path.resolve(): path
            for given in self._observed
            for path in files_in(given)
            if path == given or not (suffix_of(path) in _NOT_RECORDS or path.resolve() in theirs)
        }
        return {path: stamp(path) for path in files.values()}

    def _open(self, timetables: Timetables) -> None:
        self.timetables = timetables
        self._zone = _zone(self._zone_name or timetables.zone_name(), timetables.given)
        self._logs: dict[date | None, list[Path]] = defaultdict(list)
        self._batches: Batches = defaultdict(Batch)
        self._trip_updates: TripUpdates | None = None
        self._held, self._read_files = 0, self._files()
        for path in self._read_files:
            try:
                self._take(path)
            except BadInput as bad:
                self.problems += bad.problems
            if self._held > MOST_SAMPLES:
                raise refuse(path, f"the records pass the limit of {MOST_SAMPLES:,} samples here; give fewer files")
        if not self.dates():
            raise BadInput(
                self.problems or [Problem(str(each), "there are no records here") for each in self._observed]
            )

    def dates(self) -> list[date | None]:
        """In order. None stands for records that have no date, beside a timetable that has none."""
        return sorted({*self._logs, *self._batches}, key=lambda day: day or date.min)

    def day(self, day: date | None) -> ObservedDay:
        """Raises `BadInput` for a day that is damaged, has no timetable, or does not fit it."""
        batch = Batch()
        for log in self._logs.get(day, ()):
            batch.add(live_board.read_log(log, decode_text(log, content(log)))[None])
            batch.files.append(str(log))
        batch.add(self._batches.get(day, Batch()))
        if not batch.files:
            raise refuse(self.timetables.given, f"there are no records of {day}")
        where = Path(batch.files[0] + f" and {len(batch.files) - 1:,} more" * (len(batch.files) > 1))
        if (path := self.timetables.path_of(day)) is None:
            raise refuse(where, self._no_timetable(day, batch))
        observed = match(day, batch, self.timetables.read(path, day), self.railway)
        tally = observed.tally
        fitting = tally.used + tally.left_out[LeftOut.SUPERSEDED]
        if fitting <= LEAST_MATCHED * (fitting + sum(tally.left_out[reason] for reason in _MISFITS)):
            zoned = any(each.time_s is not None and each.known_s is not None for each in batch.samples)
            hint = f"; its times were read in the time zone {self._zone}" * zoned
            raise refuse(where, f"too little matches {path.name} on the railway {self.railway.name}; {tally}{hint}")
        if _has_strangers(observed):
            self._check_day(observed, path, where)
        return observed

    def _take(self, path: Path) -> None:
        named = date_in_name(path) or date_in_name(path.absolute().parent)
        if _JSON_LIST.match(content(path, 200)):
            self._logs[named or self._only_day(path)].append(path)
            return
        for day, batch in self._read(path).items():
            batch.files.append(str(path))
            self._batches[day or named or self._only_day(path)].add(batch)
            self._held += len(batch.samples)

    def _only_day(self, path: Path) -> date | None:
        if self._undated:
            return self._undated
        if len(self.timetables.dated) > 1:
            raise refuse(path, "the day is not known; put it in the name, as in 20260701.csv, or in a column, date")
        return next(iter(self.timetables.dated), None)

    def _read(self, path: Path) -> Batches:
        """A file's kind goes by what is in it, since saved replies and feeds are given any name."""
        if suffix_of(path) in _WORKBOOKS:
            with unpacked(path) as plain:
                return self._table(path, grids.workbook_grids(plain))
        if _FEED_MESSAGE.match(data := content(path)):
            return self._feed(path, data)
        text = decode_text(path, data)
        if suffix_of(path) != ".json" and not text.lstrip().startswith(("{", "[")):
            return self._table(path, [grids.text_grid(path, text)])
        if text.lstrip().startswith("["):
            return live_board.read_log(path, text)
        if '"TrainInfos"' in text:
            raise refuse(path, "this is a timetable, and not a record of how trains ran")
        if re.search(r'"gtfs_?[rR]ealtime_?[vV]ersion"', text):
            return self._feed(path, text)
        return live_board.read_reply(path, text)

    def _table(self, path: Path, sheets: Iterable[grids.Grid]) -> Batches:
        batches, warnings = read_table(path, sheets, self._zone)
        self.problems += warnings
        return batches

    def _feed(self, path: Path, message: bytes | str) -> Batches:
        from ars.observed.trip_updates import TripUpdates

        self._trip_updates = self._trip_updates or TripUpdates(self._zone)
        return self._trip_updates.read(path, message)

    def _no_timetable(self, day: date | None, batch: Batch) -> str:
        first, last = min(self.timetables.dated), max(self.timetables.dated)
        have = f"the timetable is of {first}" if first == last else f"the timetables run from {first} to {last}"
        count, trains = len(batch.samples) + batch.left_out.total(), len({each.train for each in batch.samples})
        return f"there is no timetable of {day} for these records (samples: {count:,}, trains: {trains:,}); {have}"

    def _check_day(self, observed: ObservedDay, path: Path, where: Path) -> None:
        """One day's trains are much like another's, so the few that differ have to tell them apart."""
        strangers = set(observed.tally.unknown_trains)
        seen = {each.train.number for each in observed.trains if each.sightings}
        counts = f"{path.name} lacks {len(strangers):,} of its {counted(len(strangers | seen), 'train')}"
        for day, other in self.timetables.dated.items():
            if observed.date and 0 < abs((day - observed.date).days) <= NEAR_DAYS:
                with suppress(BadInput):
                    numbers = {entry.number for entry in self.timetables.read(other, day).read.entries}
                    if 3 * len(lacking := (strangers | seen) - numbers) <= len(strangers):
                        break
        else:
            self.problems.append(Problem(str(where), f"this may be another day's running: {counts}", warning=True))
            return
        raise refuse(where, f"this is another day's running: {counts}, and {other.name} lacks {len(lacking):,}")


def unknown_names(tally: Tally) -> list[str]:
    """A sentence for the trains that are not in the timetable, and one for the stations that are not known."""
    kinds = ("trains that the timetable lacks", tally.unknown_trains), ("unknown stations", tally.unknown_stations)
    return [
        f"{what} ({len(names):,}): {', '.join(map(quote, sorted(names)[:MOST_LISTED]))}"
        + ", …" * (len(names) > MOST_LISTED)
        for what, names in kinds
        if names
    ]


def _has_strangers(observed: ObservedDay) -> bool:
    strangers = len(observed.tally.unknown_trains)
    return strangers >= max(LEAST_STRANGERS, MOST_STRANGERS * sum(bool(each.sightings) for each in observed.trains))


def _zone(name: str, timetables: Path) -> tzinfo:
    try:
        return ZoneInfo(name) if name else live_board.TAIWAN
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise refuse(timetables, f"{quote(name)} is not a time zone such as Asia/Taipei") from None
