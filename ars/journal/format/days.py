"""Cuts recordings into days, and finds the one that is asked for."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ars.desk.days import day_of
from ars.journal.format.archive import JOURNAL_FILE, SUFFIX, Archive, is_archive
from ars.journal.format.records import Page, Recording, Stream
from ctc.base.problems import BadInput, Problem
from ctc.base.text import DAY_S


@dataclass(frozen=True, slots=True)
class Day:
    """`number` counts from the recording's first day. Its pages begin with a keyframe, so it can stand alone."""

    recording: Recording
    number: int
    pages: list[Page]

    @property
    def first_s(self) -> float:
        return self.pages[0].first_s

    @property
    def last_s(self) -> float:
        return self.pages[-1].last_s

    def moment_s(self, clock_s: int) -> int:
        """A time of this day on the recording's clock. The small hours may be written as 01:30 or as 25:30."""
        time_s = self.number * DAY_S + clock_s
        return time_s + DAY_S if time_s < self.first_s and time_s + DAY_S <= self.last_s else time_s

    @property
    def date(self) -> str:
        return date_of(self.recording, self.number)

    @property
    def name(self) -> str:
        """The first day has its recording's name. Later ones have `+1`, `+2` and so on after it."""
        name = self.recording.name or "undated"
        return f"{name}+{self.number}" if self.number else name


def date_of(recording: Recording, days_on: int) -> str:
    try:
        return str(datetime.date.fromisoformat(recording.header.date) + datetime.timedelta(days_on))
    except ValueError:
        return ""


def days_of(recording: Recording) -> list[Day]:
    days: list[Day] = []
    for page in recording.index():
        if page.stream == Stream.KEYFRAME and (not days or day_of(page.first_s) > days[-1].number):
            days.append(Day(recording, day_of(page.first_s), []))
        if days:
            days[-1].pages.append(page)
    return days


@contextmanager
def opened(source: str) -> Iterator[list[Recording]]:
    """The recordings of an output folder, a folder of archives, an archive, a database file or a database URL."""
    path = Path(source).expanduser()
    if "://" not in source:
        if path.is_dir():
            if not (files := sorted(path.glob(f"*{SUFFIX}"))):
                raise BadInput([Problem(source, f"this folder has no {JOURNAL_FILE}, and no other archive")])
            yield [Archive(file) for file in files]
            return
        if is_archive(path) or path.suffix.lower() == SUFFIX:
            yield [Archive(path)]
            return
        if not path.exists():
            raise BadInput([Problem(source, "there is no such folder, archive or database")])
    from ars.journal.format.database import Journal

    with Journal(source, create=False) as journal:
        yield list(journal.recordings())


def find_day(recordings: list[Recording], wanted: str | None, source: str) -> Day:
    """By name, or else the last recorded of a date. With neither, the last in a database or the first in a file."""
    names = []
    dated: Day | None = None
    for recording in reversed(recordings):
        days = days_of(recording)
        for day in days if isinstance(recording, Archive) else reversed(days):
            if wanted in (None, day.name):
                return day
            if dated is None and wanted in (day.date, day.date.replace("-", "")):
                dated = day
            names.append(day.name)
    if dated:
        return dated
    if not names:
        warnings = [warning for recording in recordings for warning in recording.warnings]
        raise BadInput([*warnings, Problem(source, "nothing is recorded here")])
    raise BadInput([Problem(source, f"there is no day {wanted!r} here; the latest are {', '.join(names[:5])}")])
