"""The timing record in the output folder of `meetpass simulate`, and the notes beside it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from ars.statistics.notes import NOTES_FILE, append_note, read_notes
from ars.statistics.record import MOST_BYTES, DayRecord, pack, unpack
from ars.statistics.source import Day, Note
from ctc.base.files import refuse
from ctc.base.problems import BadInput, Problem

RECORD_FILE = "timing.json.gz"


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
        """They go by a digest of the record, since another run can be written into the same folder."""
        return read_notes(Path(day.key) / NOTES_FILE, self._records[day.key][1], self.problems)

    def add_note(self, day: Day, note: Note) -> None:
        append_note(Path(day.key) / NOTES_FILE, self._records[day.key][1], note)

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
