"""Reads a timetable from sheets of cells, in whichever form each has."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ctc.base.table_reader import MOST_TITLE_ROWS
from ctc.base.text import say
from timetable.formats.drafts import Drafts, Rows
from timetable.formats.entries import Reading
from timetable.formats.grids import Grid
from timetable.formats.printed import first_train_column, read_printed
from timetable.formats.stop_rows import is_header, read_stop_rows

LEAST_TIMES = 4  # Fewer may be part of a note.
_TIME = re.compile(r"\d{1,2}[:：]\d\d(?:[:：]\d\d)?")


def read_grids(grids: Iterable[Grid], reading: Reading) -> None:
    drafts, read, timed = Drafts(reading), {}, set()
    for grid in grids:
        drafts.sheet = grid.sheet
        if grid.rows:
            read[grid.sheet] = _read_sheet(drafts, grid.rows)
            if not read[grid.sheet] and _has_times(grid.rows):
                timed.add(grid.sheet)
    if not any(read.values()):
        reading.complain(
            "no header was found; it needs the columns train, station, arrival and departure, "
            "or the word train and then a number over each train's column"
        )
        return
    for sheet in (sheet for sheet, done in read.items() if not done):
        if sheet in timed:
            reading.complain("this sheet has times but no timetable header; give it one, or hide it", sheet=sheet)
        else:
            reading.warn("this sheet has no timetable header, and was not read", sheet=sheet)
    drafts.finish()


def _has_times(rows: Rows) -> bool:
    return sum(bool(_TIME.fullmatch(cell)) for _, row in rows for cell in row) >= LEAST_TIMES


def _read_sheet(drafts: Drafts, rows: Rows) -> bool:
    top = [row for _, row in rows[: MOST_TITLE_ROWS + 1]]
    for index, row in enumerate(top):
        if is_header(drafts, row):
            drafts.reading.form = say("a table with a row for each stop")
            read_stop_rows(drafts, rows[index:])
            return True
    if any(first_train_column(drafts, row) for row in top):
        drafts.reading.form = say("a table with a column for each train")
        read_printed(drafts, rows)
        return True
    return False
