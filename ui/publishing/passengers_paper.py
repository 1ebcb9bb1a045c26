"""Lays the public timetable out on pages: line timetables on their side, and posters upright."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import NamedTuple, TypeVar

from ui.charts.drawing import PAPER, Canvas, Chart
from ui.charts.surface import Box, Pen, width_of
from ui.language.words import tr
from ui.publishing.paper import BODY_TOP, FOOT_PX, LONG, MARGIN, SHORT, page, wrapped
from ui.publishing.passengers import PASSES, Leaving, Poster, Publication, Table, Train, table_key

T = TypeVar("T")
TIME_PX, SMALL_PX, SMALL_ROW_PX = 11, 9, 11
LEAST_ROW_PX, MOST_ROW_PX, LEAST_COLUMN_PX = 13, 20, 46
GUTTER_PX, HEADING_PX = 20, 30
KIND_AT, DESTINATION_AT, TRACK_PX = 62, 140, 34


def pages(publication: Publication) -> Iterator[Chart]:
    for table in publication.tables:
        yield from _table_pages(publication, table)
    for poster in publication.posters:
        yield from _poster_pages(publication, poster)


def _evenly(things: Sequence[T], most: int) -> list[Sequence[T]]:
    size = ceil(len(things) / ceil(len(things) / max(1, most)))
    return [things[at : at + size] for at in range(0, len(things), size)]


def _foot(publication: Publication, at: int, of: int) -> str:
    folio = tr("Page {page} of {pages}").format(page=at + 1, pages=of) * (of > 1)
    return "  ·  ".join(filter(None, (publication.title, publication.validity, folio)))


def _note_lines(publication: Publication, marked: Iterable[Train | Leaving], room: float) -> list[tuple[str, str]]:
    notes = publication.notes_on(marked)
    return [
        (mark * (not at), line) for mark, words in notes for at, line in enumerate(wrapped(words, SMALL_PX, room - 22))
    ]


def _paint_notes(canvas: Canvas, lines: Sequence[tuple[str, str]], left: float, top: float) -> None:
    for at, (mark, words) in enumerate(lines, 1):
        canvas.text(left, top + at * SMALL_ROW_PX, mark, SMALL_PX, PAPER.plain, bold=True)
        canvas.text(left + 22, top + at * SMALL_ROW_PX, words, SMALL_PX, room=LONG)


def _table_pages(publication: Publication, table: Table) -> Iterator[Chart]:
    """A line that is too long for one page is continued on the next."""
    label_px = max(width_of(station, TIME_PX) for station, _ in table.rows) + 40
    words = (
        word for t in table.trains for each in (t.kind, t.origin, t.destination) for word in wrapped(each, SMALL_PX, 0)
    )
    column_px = max(LEAST_COLUMN_PX, *(width_of(word, SMALL_PX) + 4 for word in words))
    column_px = max(column_px, *(width_of(train.number, TIME_PX) + 8 for train in table.trains))
    room = LONG - 2 * MARGIN
    sheets = []
    for trains in _evenly(table.trains, int((room - label_px) // column_px)):
        grid = _Grid(trains, label_px, min((room - label_px) / len(trains), 2 * column_px))
        notes = [("", table_key()), *_note_lines(publication, trains, room)]
        height = SHORT - BODY_TOP - FOOT_PX - grid.frame_px - SMALL_ROW_PX * len(notes) - 6
        sheets += [(grid, notes, height, rows) for rows in _evenly(range(len(table.rows)), int(height // LEAST_ROW_PX))]
    for at, (grid, notes, height, rows) in enumerate(sheets):
        canvas = page(LONG, SHORT, table.title, table.line, _foot(publication, at, len(sheets)))
        bottom = grid.paint(canvas, table, rows, min(max(height / len(rows), LEAST_ROW_PX), MOST_ROW_PX))
        _paint_notes(canvas, notes, MARGIN, bottom + 6)
        yield canvas.chart(SHORT)


class _Grid:
    """The trains of one page, with the rows of words above and below their times."""

    def __init__(self, trains: Sequence[Train], label_px: float, column_px: float) -> None:
        self._trains, self._left, self._column_px = trains, MARGIN + label_px, column_px
        self._right = self._left + column_px * len(trains)
        self._kinds, self._marks, self._origins, self._destinations = (
            [wrapped(words, SMALL_PX, column_px - 3) if words else [] for words in each]
            for each in zip(*((t.kind, t.mark, t.origin, t.destination) for t in trains), strict=True)
        )
        bands = self._kinds, self._marks, self._origins, self._destinations
        self.frame_px = MOST_ROW_PX + sum(map(_band_px, bands))

    def _middle(self, at: int) -> float:
        return self._left + (at + 0.5) * self._column_px

    def _paint_band(self, canvas: Canvas, title: str, cells: list[list[str]], top: float, colour: str) -> float:
        if any(cells):
            canvas.text(MARGIN + 4, top + SMALL_ROW_PX, title, SMALL_PX, PAPER.faint)
        for at, lines in enumerate(cells):
            for row, line in enumerate(lines, 1):
                bold = cells is self._marks
                canvas.text(self._middle(at), top + row * SMALL_ROW_PX, line, SMALL_PX, colour, "middle", bold=bold)
        return top + _band_px(cells)

    def paint(self, canvas: Canvas, table: Table, rows: Sequence[int], row_px: float) -> float:
        """Returns where it ends."""
        canvas.text(MARGIN + 4, BODY_TOP + 14, tr("Train"), TIME_PX, bold=True)
        for at, train in enumerate(self._trains):
            canvas.text(self._middle(at), BODY_TOP + 14, train.number, TIME_PX, _ink(train), "middle", bold=True)
        top = self._paint_band(canvas, "", self._kinds, BODY_TOP + 16, PAPER.faint)
        top = self._paint_band(canvas, tr("Notes"), self._marks, top, PAPER.plain)
        top = self._paint_band(canvas, tr("From"), self._origins, top, PAPER.ink)
        for index, row in enumerate(rows):
            self._paint_row(canvas, table, row, Box(MARGIN, top + index * row_px, self._right - MARGIN, row_px))
        end = top + len(rows) * row_px
        bottom = self._paint_band(canvas, tr("To"), self._destinations, end, PAPER.ink)
        for at in range(len(self._trains) + 1):
            canvas.line([(x := self._left + at * self._column_px, BODY_TOP), (x, bottom)], Pen(PAPER.rule))
        for y in (top, end):
            canvas.line([(MARGIN, y), (self._right, y)], Pen(PAPER.ink))
        return bottom

    def _paint_row(self, canvas: Canvas, table: Table, row: int, box: Box) -> None:
        (station, way), foot = table.rows[row], box.middle[1] + 4
        canvas.box(box, PAPER.card if row % 2 else None)
        canvas.text(MARGIN + 4, foot, station, TIME_PX, bold=bool(way))
        canvas.text(self._left - 4, foot, way, SMALL_PX, PAPER.faint, "end")
        for at, train in enumerate(self._trains):
            if (cell := train.cells[row]) == PASSES:
                canvas.line([(x := self._middle(at), box.top + 2), (x, box.bottom - 2)], Pen(PAPER.faint))
            elif cell:
                canvas.text(self._middle(at), foot, cell, TIME_PX, _ink(train), "middle")


def _band_px(cells: list[list[str]]) -> int:
    return max(map(len, cells)) * SMALL_ROW_PX + 4 * any(cells)


def _ink(train: Train | Leaving) -> str:
    return PAPER.primary if train.fast else PAPER.ink


class _Entry(NamedTuple):
    leaving: Leaving
    kind: list[str]
    callings: list[str]

    @property
    def height(self) -> int:
        return 20 + SMALL_ROW_PX * max(len(self.kind), len(self.callings))


def _poster_pages(publication: Publication, poster: Poster) -> Iterator[Chart]:
    """Two columns to a page. Each direction begins a column, and each column explains its own marks."""
    width = (SHORT - 2 * MARGIN - GUTTER_PX) / 2
    columns: list[tuple[str, list[_Entry]]] = []
    for heading, departures in poster.ways:
        room = width - DESTINATION_AT - 4 - TRACK_PX * any(each.track for each in departures)
        columns.append((heading, entries := []))
        for each in departures:
            kind = wrapped(each.kind, SMALL_PX, DESTINATION_AT - KIND_AT - 4)
            entries.append(_Entry(each, kind, wrapped(each.callings, SMALL_PX, room)))
            notes_px = SMALL_ROW_PX * len(_note_lines(publication, (entry.leaving for entry in entries), width)) + 6
            if entries[1:] and sum(e.height for e in entries) + notes_px > LONG - BODY_TOP - HEADING_PX - FOOT_PX:
                columns.append((heading, entries := [entries.pop()]))
    sheets = [columns[at : at + 2] for at in range(0, len(columns), 2)]
    for at, sheet in enumerate(sheets):
        canvas = page(SHORT, LONG, poster.title, tr("Departures"), _foot(publication, at, len(sheets)))
        for index, (heading, entries) in enumerate(sheet):
            left = MARGIN + index * (width + GUTTER_PX)
            bottom = _paint_departures(canvas, heading, entries, left, width)
            _paint_notes(canvas, _note_lines(publication, (e.leaving for e in entries), width), left, bottom + 6)
        yield canvas.chart(LONG)


def _paint_departures(canvas: Canvas, heading: str, entries: Sequence[_Entry], left: float, width: float) -> float:
    top, tracks = float(BODY_TOP + HEADING_PX), any(entry.leaving.track for entry in entries)
    canvas.text(left + 4, top - 10, heading, 13, bold=True, room=width - TRACK_PX * tracks)
    canvas.text(left + width - 4, top - 10, tr("Track") * tracks, SMALL_PX, PAPER.faint, "end")
    canvas.line([(left, top), (left + width, top)], Pen(PAPER.ink, 1.5))
    for index, entry in enumerate(entries):
        each, ink = entry.leaving, _ink(entry.leaving)
        canvas.box(Box(left, top, width, entry.height), PAPER.card if index % 2 else None)
        canvas.text(left + 4, top + 16, each.time, 15, ink, bold=True)
        canvas.text(left + 4, top + 16 + SMALL_ROW_PX, each.mark, 10, PAPER.plain, bold=True)
        canvas.text(left + KIND_AT, top + 15, each.number, TIME_PX, ink, room=DESTINATION_AT - KIND_AT)
        canvas.text(left + DESTINATION_AT, top + 15, each.destination, 13, ink, bold=True, room=width - DESTINATION_AT)
        canvas.text(left + width - 8, top + 16, each.track, 15, ink, "end", bold=True)
        for x, lines in ((KIND_AT, entry.kind), (DESTINATION_AT, entry.callings)):
            for row, line in enumerate(lines, 1):
                canvas.text(left + x, top + 15 + row * SMALL_ROW_PX, line, SMALL_PX, PAPER.faint)
        top += entry.height
    return top
