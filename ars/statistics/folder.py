"""The timing record in the output folder of `meetpass simulate`, and the notes beside it."""

from __future__ import annotations

import os
from codecs import BOM_UTF8
from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

import msgspec
from msgspec import Struct

from ars.statistics.record import MOST_BYTES, DayRecord, pack, unpack
from ars.statistics.source import Day, Note, check_note
from ctc.problems import BadInput, Problem
from ctc.tables.files import refuse

RECORD_FILE = "timing.json.gz"
NOTES_FILE = "notes.jsonl"
NOTES_VERSION = 1


class _Line(Struct):
    """`record` tells which run the note is about, since another can be written into the same folder."""

    format_version: int
    record: str = ""
    note: msgspec.Raw = msgspec.Raw()


def write_record(folder: Path, record: DayRecord) -> None:
    (folder / RECORD_FILE).write_bytes(pack(record))


class Folders:
    """Each folder holds a day, or else folders that do. A damaged day is left out, and `problems` says why."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.problems: list[Problem] = []
        self._records: dict[str, tuple[DayRecord, str]] = {}
        for folder in dict.fromkeys(day.resolve() for given in folders for day in _days_in(given)):
            try:
                data = _read(folder / RECORD_FILE)
                self._records[str(folder)] = unpack(data, str(folder / RECORD_FILE)), sha256(data).hexdigest()[:16]
            except BadInput as bad:
                self.problems += bad.problems
        if not self._records:
            raise BadInput(self.problems)

    def days(self) -> list[Day]:
        dates = {key: record.date for key, (record, _) in self._records.items()}
        runs = Counter(dates.values())
        days = [
            Day(key, date, date if date and runs[date] == 1 else f"{date} {Path(key).name}".strip())
            for key, date in dates.items()
        ]
        return sorted(days, key=lambda day: day.date)

    def record(self, day: Day) -> DayRecord:
        return self._records[day.key][0]

    def notes(self, day: Day) -> list[Note]:
        path, notes = Path(day.key) / NOTES_FILE, []
        if not path.exists():
            return []
        # Each line is decoded alone, so that one which was cut short in the middle of a letter spoils no other.
        for row, text in enumerate(_read(path).removeprefix(BOM_UTF8).splitlines(), 1):
            try:
                line = msgspec.json.decode(text, type=_Line) if text.strip() else _Line(NOTES_VERSION)
                if line.format_version > NOTES_VERSION:
                    raise refuse(path, "a newer meetpass wrote this note; upgrade meetpass to open it", row)
                if line.record == self._records[day.key][1]:
                    notes.append(msgspec.json.decode(line.note, type=Note))
            except (msgspec.DecodeError, UnicodeDecodeError) as error:
                if (problem := Problem(str(path), f"this note is damaged: {error}", row)) not in self.problems:
                    self.problems.append(problem)
        return notes

    def add_note(self, day: Day, note: Note) -> None:
        path = Path(day.key) / NOTES_FILE
        check_note(note, str(path))
        self.notes(day)
        line = msgspec.json.encode(
            _Line(NOTES_VERSION, self._records[day.key][1], msgspec.Raw(msgspec.json.encode(note)))
        )
        try:
            with path.open("a+b") as file:
                # A line that was cut short must not take this one with it.
                file.seek(max(0, file.tell() - 1))
                file.write((b"" if file.read(1) in (b"", b"\n") else b"\n") + line + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise refuse(path, f"the note cannot be written: {error.strerror}") from None

    def replay_arguments(self, day: Day) -> list[str]:
        return [day.key]

    def close(self) -> None:
        self._records.clear()


def _days_in(folder: Path) -> list[Path]:
    if (folder / RECORD_FILE).exists():
        return [folder]
    if inner := sorted(file.parent for file in folder.glob(f"*/{RECORD_FILE}")):
        return inner
    raise refuse(folder, f"there is no {RECORD_FILE} here; `meetpass simulate --out` writes one")


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES)
    except OSError as error:
        raise refuse(path, f"the file cannot be read: {error.strerror}") from None
