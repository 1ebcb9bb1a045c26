"""The journal of a run with no database, which is saved beside its other records."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ars.day.loop import Loop
from ars.journal.format.archive import JOURNAL_FILE, write_archive
from ars.journal.format.records import Header, Page
from ars.journal.record.recorder import Recorder
from ctc.model.train import Train

__all__ = ["JOURNAL_FILE", "Tape"]


class Tape:
    def __init__(self, loop: Loop, trains: Sequence[Train], policy: str, date: str = "") -> None:
        self._header = Header(loop.layout, tuple(trains), policy, date)
        self._pages: list[Page] = []
        self._recorder = Recorder(loop, self._pages.append)
        self._recorder.start()

    def save(self, folder: Path) -> Path:
        """Ends the recording."""
        self._recorder.close()
        write_archive(folder / JOURNAL_FILE, self._header, self._pages)
        return folder / JOURNAL_FILE
