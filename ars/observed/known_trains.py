"""Saves reading the same train again. Taiwan Railway publishes a file for each day, and few trains differ."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec
from msgspec import Raw, Struct

from ctc.model.railway import Railway
from ctc.model.train import Train
from timetable.document import MOST_TRAINS
from timetable.formats.entries import Entry, Imported
from timetable.formats.files import examine


class _Day(Struct):
    trains: list[Raw] = msgspec.field(name="TrainInfos")


class KnownTrains:
    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._known: dict[bytes, tuple[Entry, Train | None]] = {}

    def read(self, data: bytes) -> Imported | None:
        """None if the file is of another kind or anything is amiss, so that it is read whole and told what."""
        try:
            records = list(map(bytes, msgspec.json.decode(data, type=_Day).trains))
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            return None
        if len(records) > MOST_TRAINS:
            return None
        new = [record for record in records if record not in self._known]
        # A timetable must have some train on the railway, which the new ones alone may not.
        new += [record for record in records if self._known.get(record, (None, None))[1]][:1]
        with TemporaryDirectory() as scratch:
            (path := Path(scratch, "new.json")).write_bytes(b'{"TrainInfos":[%b]}' % b",".join(new))
            read = examine(path, self._railway, whole=True)
        if not read.ok or len(read.entries) != len(new):
            return None
        trains = {train.number: train for train in read.trains}
        self._known |= {record: (each, trains.get(each.number)) for record, each in zip(new, read.entries, strict=True)}
        found = [self._known[record] for record in records]
        if len({entry.number for entry, _ in found}) < len(found):
            return None
        entries, on_railway = tuple(entry for entry, _ in found), tuple(train for _, train in found if train)
        return replace(read, entries=entries, trains=on_railway, problems=())
