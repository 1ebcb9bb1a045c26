"""Where reports get their days from, and where supervisors' notes go. Each method raises `BadInput` if it cannot."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from typing import Protocol

from msgspec import Struct

from ars.statistics.record import DayRecord
from ctc.base.problems import BadInput, Problem

MOST_NOTE_LETTERS = 2000


class Code(StrEnum):
    """What a supervisor found to be behind an incident."""

    NONE = ""
    ROLLING_STOCK = "rolling_stock"
    CREW = "crew"
    PASSENGERS = "passengers"
    SIGNALLING = "signalling"
    TRACK = "track"
    POWER = "power"
    WORKS = "works"
    DISPATCHING = "dispatching"
    TIMETABLE = "timetable"
    WEATHER = "weather"
    EXTERNAL = "external"
    OTHER = "other"


class Note(Struct, frozen=True):
    """`incident` is an incident's key. A correction is a later note on the same one. `written` is in ISO 8601."""

    incident: str
    code: Code
    text: str
    author: str
    written: str


class Day(Struct, frozen=True):
    """`key` names the day to its source. `date` is `YYYY-MM-DD`, or empty. `name` is for people."""

    key: str
    date: str
    name: str


class Source(Protocol):
    """`problems` has what was found damaged and left out."""

    problems: list[Problem]

    def days(self) -> Sequence[Day]:
        """In order."""

    def record(self, day: Day) -> DayRecord: ...

    def notes(self, day: Day) -> Sequence[Note]:
        """In the order in which they were written."""

    def add_note(self, day: Day, note: Note) -> None: ...

    def replay_arguments(self, day: Day) -> Sequence[str]:
        """What `meetpass replay` needs to open this day."""

    def close(self) -> None: ...


def period_before(chosen: Sequence[Day], days: Sequence[Day]) -> list[Day]:
    """Those of `days` in the period that is as long as the chosen one, and ends the day before it begins."""
    numbers = {day: date.fromisoformat(day.date).toordinal() for day in (*chosen, *days) if day.date}
    if not (span := [numbers[day] for day in chosen if day.date]):
        return []
    return [day for day in days if day.date and 2 * min(span) - max(span) - 1 <= numbers[day] < min(span)]


def check_note(note: Note, where: str) -> None:
    if max(map(len, (note.text, note.author, note.incident))) > MOST_NOTE_LETTERS:
        raise BadInput([Problem(where, f"a note may have at most {MOST_NOTE_LETTERS:,} characters")])
