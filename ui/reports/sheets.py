"""A report as an Excel workbook, or as CSV. Figures stay numbers, and people's words never become formulas."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from ctc.base.text import DAY_S, clock
from ui.charts.drawing import PAPER
from ui.charts.surface import width_of
from ui.language.words import tr
from ui.reports.content import Cell, Report, Table, Unit
from ui.reports.terms import left_out

MOST_ROWS = 25_000  # In a whole report. A longer table has only its start there, and is written alone on request.
SAMPLE_ROWS = 1000
EXCEL_ROWS = 1_048_576
HEADING_ROW = 3
_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r", "\n")
_NUMBERS = {
    Unit.WORDS: ("@", 1),
    Unit.COUNT: ("#,##0", 1),
    Unit.SHARE: ("0.0%", 1),
    Unit.MINUTES: ("#,##0.0", 60),
    Unit.CLOCK: ("[hh]:mm:ss", DAY_S),
}


def write_csv(report: Report, path: Path, only: Table | None = None) -> None:
    """One table is a plain CSV file. A whole report has each under its title, with an empty line between."""
    # Excel takes a file without the byte order mark for one in the local code page.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = _csv_table(only, None) if only else _csv_report(report)
        csv.writer(file).writerows(rows)


def write_excel(report: Report, path: Path, only: Table | None = None) -> None:
    book = Workbook(str(path), {"constant_memory": True, "tmpdir": str(path.parent)})
    styles = {unit: book.add_format({"num_format": code, "valign": "top"}) for unit, (code, _) in _NUMBERS.items()}
    title, faint = book.add_format({"bold": True, "font_size": 15}), book.add_format({"font_color": PAPER.faint})
    heading = {"bold": True, "font_color": "white", "bg_color": PAPER.ink, "text_wrap": True}
    headings = {unit: book.add_format(heading | {"align": "left" if unit is Unit.WORDS else "right"}) for unit in Unit}

    def add_sheet(name: str, *lines: str) -> Any:
        sheet = book.add_worksheet(name[:31])
        for row, line in enumerate(lines):
            sheet.write_string(row, 0, line, faint if row else title)
        return sheet

    def put(sheet: Any, row: int, column: int, cell: Cell, unit: Unit) -> None:
        if isinstance(cell, str):
            sheet.write_string(row, column, cell)
        elif cell is not None:
            sheet.write_number(row, column, cell / _NUMBERS[unit][1], styles[unit])

    if only is None:
        sheet = add_sheet(tr("At a glance"), report.title, report.subtitle)
        sheet.set_column(0, 1, 24)
        for row, cells in enumerate(_overview(report), HEADING_ROW):
            for column, (cell, unit) in enumerate(cells):
                put(sheet, row, column, cell, unit)
    for table in [only] if only else report.tables:
        shown = min(len(table.frame), EXCEL_ROWS - HEADING_ROW - 1) if only else _shown(table)
        sheet = add_sheet(table.title, table.title, table.definition, left_out(table, shown))
        sample = table.worded(100)
        for index, each in enumerate(table.columns):
            widest = max(width_of(words, 2) for words in [each.title, *(cells[index] for cells in sample)])
            sheet.set_column(index, index, min(60, widest + 3))
            sheet.write_string(HEADING_ROW, index, each.title, headings[each.unit])
        for row, values in enumerate(table.rows(shown), HEADING_ROW + 1):
            for index, cell in enumerate(values):
                put(sheet, row, index, cell, table.columns[index].unit)
        sheet.freeze_panes(HEADING_ROW + 1, 0)
        sheet.autofilter(HEADING_ROW, 0, HEADING_ROW + shown, len(table.columns) - 1)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _shown(table: Table) -> int:
    return len(table.frame) if len(table.frame) <= MOST_ROWS else SAMPLE_ROWS


def _overview(report: Report) -> Iterator[Sequence[tuple[Cell, Unit]]]:
    yield from ([(line, Unit.WORDS)] for line in report.story)
    yield []
    yield from ([(each.label, Unit.WORDS), (each.value, each.unit)] for each in report.headlines)
    yield []
    yield from ([(term, Unit.WORDS), (meaning, Unit.WORDS)] for term, meaning in report.definitions)


def _csv_report(report: Report) -> Iterator[Sequence[str]]:
    yield [_inert(report.title), _inert(report.subtitle)]
    yield from ([_csv_cell(cell, unit) for cell, unit in cells] for cells in _overview(report))
    for table in report.tables:
        yield []
        yield list(filter(None, [table.title, table.definition, left_out(table, _shown(table))]))
        yield from _csv_table(table, _shown(table))


def _csv_table(table: Table, most: int | None) -> Iterator[Sequence[str]]:
    yield [column.title for column in table.columns]
    for row in table.rows(most):
        yield [_csv_cell(cell, column.unit) for cell, column in zip(row, table.columns, strict=True)]


def _csv_cell(cell: Cell, unit: Unit) -> str:
    if cell is None or isinstance(cell, str):
        return _inert(cell or "")
    if unit is Unit.CLOCK:
        return clock(cell)
    return f"{cell / 60:.2f}" if unit is Unit.MINUTES else f"{cell:.4f}" if unit is Unit.SHARE else f"{cell:.0f}"


def _inert(words: str) -> str:
    return f"'{words}" if words.startswith(_FORMULA_MARKS) or words.lstrip().startswith(_FORMULA_MARKS) else words
