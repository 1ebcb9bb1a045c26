"""A server's recorded days, as the source of reports."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from ars.journal.format.archive import JOURNAL_FILE
from ars.statistics.record import DayRecord, unpack
from ars.statistics.source import Day, Note
from ctc.base.problems import BadInput, Problem
from ui.remote.connection import Connection, step
from ui.server.filing import Remark

JOURNAL_S = 120


class RemoteDays:
    def __init__(self, connection: Connection) -> None:
        self.problems: list[Problem] = []
        self._connection = connection
        self._downloads = TemporaryDirectory(prefix="meetpass-", ignore_cleanup_errors=True)

    def days(self) -> list[Day]:
        with self._connection.as_bad_input():
            return self._connection.fetch(list[Day], "GET", "/days")

    def record(self, day: Day) -> DayRecord:
        with self._connection.as_bad_input():
            packed = self._connection.request("GET", f"/days/{step(day.key)}/record").content
        return unpack(packed, f"{self._connection.preferred}, {day.name}")

    def notes(self, day: Day) -> list[Note]:
        with self._connection.as_bad_input():
            return self._connection.fetch(list[Note], "GET", f"/days/{step(day.key)}/notes")

    def add_note(self, day: Day, note: Note) -> None:
        with self._connection.as_bad_input():
            self._connection.request(
                "POST", f"/days/{step(day.key)}/notes", Remark(note.incident, note.code, note.text)
            )

    def replay_arguments(self, day: Day) -> list[str]:
        """It fetches the day's journal as it stands."""
        with self._connection.as_bad_input():
            data = self._connection.request("GET", f"/days/{step(day.key)}/journal", answer_s=JOURNAL_S).content
        try:
            (path := Path(mkdtemp(dir=self._downloads.name)) / JOURNAL_FILE).write_bytes(data)
        except OSError as error:
            raise BadInput([Problem(self._downloads.name, f"the journal cannot be saved: {error.strerror}")]) from None
        return [str(path)]

    def close(self) -> None:
        self._downloads.cleanup()
