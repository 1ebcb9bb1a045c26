"""The capacity sheet: a row for each running line and a column for each hour, on paper or as a workbook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ars.studies.capacity import HOUR_S, Load, bottleneck
from ctc.base.text import Text, listed, say, wall_clock
from ctc.layout.layout import Layout
from ui.charts.drawing import PAPER, Canvas, Chart
from ui.charts.surface import Box, Pen, width_of
from ui.language.words import render, sentence, tr
from ui.publishing.paper import BODY_TOP, FOOT_PX, LONG, MARGIN, SHORT, WHITE, page, wrapped

BANDS = (0.25, 0.5, 0.75, 1.0)  # The shares of an hour at which the colour changes.
ROW_PX, WORDS_PX, FIGURE_PX, MOST_LABEL_PX, TOTAL_PX = 15, 11, 10, 380, 44
MOST_NAMED = 12


class Row(NamedTuple):
    label: str
    hours: dict[int, Load]

    @property
    def trains(self) -> int:
        return sum(len(load.trains) for load in self.hours.values())


class CapacitySheet(NamedTuple):
    title: str
    verdict: str
    hours: range
    rows: list[Row]
    worst: Load


def verdict(layout: Layout, load: Load) -> Text:
    return say(
        "the bottleneck is {line}, in the hour from {time}: {share} occupied, by {trains}",
        line=layout.describe(load.line.id),
        time=wall_clock(load.hour * HOUR_S),
        share=f"{load.share:.0%}",
        trains=listed(load.trains, MOST_NAMED),
    )


def capacity_sheet(layout: Layout, loads: Sequence[Load], title: str) -> CapacitySheet:
    rows: dict[str, Row] = {}
    for load in loads:
        rows.setdefault(load.line.id, Row(sentence(layout.describe(load.line.id)), {})).hours[load.hour] = load
    hours, worst = [load.hour for load in loads], bottleneck(loads)
    return CapacitySheet(
        title, sentence(verdict(layout, worst)), range(min(hours), max(hours) + 1), list(rows.values()), worst
    )


def _method() -> str:
    return render(
        say(
            "Each figure is the percentage of the hour that its trains take when they are pushed together until their "
            "blocking times touch, in the manner of UIC 406. No buffer time is added. Stations are not counted."
        )
    )


def _colour(load: Load) -> str:
    return PAPER.heat[sum(load.share >= band for band in BANDS)]


def pages(sheet: CapacitySheet) -> Iterator[Chart]:
    room = LONG - 2 * MARGIN
    verdict_lines, method_lines = wrapped(sheet.verdict, 14, room), wrapped(_method(), FIGURE_PX, room)
    top = BODY_TOP + 19 * len(verdict_lines) + 13 * len(method_lines) + 30
    most = (SHORT - FOOT_PX - top) // ROW_PX
    starts = range(0, len(sheet.rows), most)
    for number, start in enumerate(starts, 1):
        folio = tr("Page {page} of {pages}").format(page=number, pages=len(starts))
        canvas = page(LONG, SHORT, tr("Line capacity"), sheet.title, folio)
        for at, line in enumerate(verdict_lines):
            canvas.text(MARGIN, BODY_TOP + 12 + 19 * at, line, 14, bold=True, room=LONG)
        for at, line in enumerate(reversed(method_lines)):
            canvas.text(MARGIN, top - 32 - 13 * at, line, FIGURE_PX, PAPER.faint, room=LONG)
        _paint_rows(canvas, sheet, sheet.rows[start : start + most], top)
        yield canvas.chart(SHORT)


def _paint_rows(canvas: Canvas, sheet: CapacitySheet, rows: Sequence[Row], top: float) -> None:
    left = MARGIN + min(MOST_LABEL_PX, max(width_of(row.label, WORDS_PX) for row in sheet.rows)) + 8
    right = LONG - MARGIN
    width = (right - TOTAL_PX - left) / len(sheet.hours)
    for at, hour in enumerate(sheet.hours):
        canvas.text(left + (at + 0.5) * width, top - 5, f"{hour % 24:02}", FIGURE_PX, anchor="middle", bold=True)
    canvas.text(right, top - 5, tr("Trains"), FIGURE_PX, anchor="end", bold=True)
    for index, row in enumerate(rows):
        y, worst = top + index * ROW_PX, sheet.worst in row.hours.values()
        canvas.line([(MARGIN, y), (right, y)], Pen(PAPER.rule, 0.7))
        canvas.text(MARGIN, y + 11, row.label, WORDS_PX, bold=worst, room=left - MARGIN)
        canvas.text(right, y + 11, str(row.trains), FIGURE_PX, PAPER.faint, "end")
        for hour, load in row.hours.items():
            box = Box(left + (hour - sheet.hours.start) * width, y, width, ROW_PX).grown(-0.7)
            canvas.box(box, _colour(load), edge=Pen(PAPER.ink, 1.5) if load is sheet.worst else None)
            ink = WHITE if load.share >= BANDS[-1] else PAPER.ink
            canvas.text(
                box.middle[0], y + 11, f"{100 * load.share:.0f}", FIGURE_PX, ink, "middle", bold=load is sheet.worst
            )


def write_workbook(sheet: CapacitySheet, path: Path) -> None:
    """The same grid, and then a row for each line and hour, to sort and filter."""
    from xlsxwriter import Workbook

    with Workbook(str(path), {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        bold, share = book.add_format({"bold": True}), book.add_format({"num_format": "0%"})
        heat = {colour: book.add_format({"num_format": "0%", "bg_color": colour}) for colour in PAPER.heat}
        grid, each = book.add_worksheet(tr("Line capacity")), book.add_worksheet(tr("Details"))
        grid.write_column(0, 0, (f"{tr('Line capacity')}: {sheet.title}", sheet.verdict), bold)
        grid.write_string(2, 0, _method())
        grid.write_row(4, 0, [tr("Section"), *(wall_clock(hour * HOUR_S) for hour in sheet.hours)], bold)
        headings = tr("Section"), tr("Hour"), tr("Occupied (seconds)"), tr("Occupation"), tr("Trains")
        each.write_row(0, 0, headings, bold)
        count = 0
        for at, row in enumerate(sheet.rows, 5):
            grid.write_string(at, 0, row.label)
            for hour, load in row.hours.items():
                grid.write_number(at, 1 + hour - sheet.hours.start, load.share, heat[_colour(load)])
                each.write_row(count := count + 1, 0, (row.label, hour, load.occupied_s))
                each.write_number(count, 3, load.share, share)
                each.write_string(count, 4, ", ".join(load.trains))
        grid.freeze_panes(5, 1)
        each.freeze_panes(1, 1)
        each.autofilter(0, 0, count, len(headings) - 1)
        for page_of_book, width in ((grid, 7), (each, 18)):
            page_of_book.set_column(0, 0, 48)
            page_of_book.set_column(1, len(sheet.hours) + 4, width)
