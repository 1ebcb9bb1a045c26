"""Entries of the journal as rows of words, for a screen, a printer or a spreadsheet."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable
from pathlib import Path

from ars.day.outputs import as_text
from ars.journal.format.days import date_of
from ars.journal.format.kinds import Kind
from ars.journal.format.records import Recording
from ars.journal.replay.search import KINDS, Entry
from ctc.base.text import DAY_S, Text, clock, say

HEADINGS = (
    *(say("Date"), say("Time"), say("Kind"), say("Station")),
    *(say("Train"), say("Operator"), say("Desk"), say("Entry")),
)


def time_words(time_s: float) -> str:
    """To a tenth of a second, rounded down, as a clock would show it."""
    return f"{clock(int(time_s % DAY_S))}.{int(time_s * 10 % 10)}"


def cells(recording: Recording, entry: Entry, render: Callable[[Text], str]) -> list[str]:
    layout, caller = recording.header.layout, entry.caller
    automatic = "ARS" if entry.kind is Kind.CONTROL else ""
    return [
        date_of(recording, int(entry.time_s // DAY_S)),
        time_words(entry.time_s),
        render(KINDS[entry.kind]),
        render(layout.describe(entry.places[0])) if entry.places else "",
        " ".join(entry.trains),
        caller.operator if caller else automatic,
        caller.desk if caller else "",
        render(entry.words()),
    ]


def write_csv(path: Path, recording: Recording, entries: Iterable[Entry], render: Callable[[Text], str]) -> int:
    """Returns how many entries there were. The byte order mark lets a spreadsheet show Chinese."""
    count = 0
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(render, HEADINGS))
        for entry in entries:
            writer.writerow(map(as_text, cells(recording, entry, render)))
            count += 1
    return count
