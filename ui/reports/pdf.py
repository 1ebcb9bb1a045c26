"""A report as A4 pages. It needs a QGuiApplication, which may be off screen."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPageSize, QPainter, QPdfWriter, QTextOption

from ui.charts.drawing import FULL, GAP, PAPER, Chart
from ui.charts.surface import FONTS
from ui.language.words import local_names, tr
from ui.reports.content import Report, Table, Unit
from ui.reports.terms import left_out
from ui.toolkit.painting import QtSurface
from ui.toolkit.pdf import pdf_file
from ui.toolkit.theme import SEARCHABLE, TRADITIONAL_FONTS

DOTS_PER_INCH = 100  # A dot is then a unit of the charts.
LEFT, TOP, BOTTOM = 53, 52, 1105
MOST_ROWS, MOST_RANKED_ROWS, MOST_DETAIL_ROWS = 250, 25, 120
_RANKED = ("incidents", "places", "trains", "often-late", "tight", "tight-trains", "slack", "routes")
_PAD = 5
_TITLE_PX = 40  # A table's title with the space around it, in the tallest of the fonts.
_KEPT_ROWS = 3  # These stay on the page of their heading.


def write_pdf(report: Report, path: Path) -> None:
    with pdf_file(path, f"{report.title} · {report.subtitle}") as writer:
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(DOTS_PER_INCH)
        with QPainter(writer) as painter:
            _Pages(writer, painter, report).write()


def _families() -> list[str]:
    """One font for both scripts keeps a row's figures on the same line as its Chinese."""
    return [*TRADITIONAL_FONTS, *FONTS] if local_names() else list(FONTS)


def _most_rows(table: Table) -> int:
    if table.detail and len(table.frame) > MOST_DETAIL_ROWS:
        return MOST_RANKED_ROWS if table.name == "runs" else 0
    return MOST_RANKED_ROWS if table.name in _RANKED else MOST_ROWS


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, report: Report) -> None:
        self._writer, self._painter, self._report = writer, painter, report
        self._y: float = TOP
        self._page = 1

    def write(self) -> None:
        report = self._report
        self._painter.fillRect(QRectF(0, 0, self._writer.width() + 2, 10), QColor(PAPER.ink))
        self._foot()
        self._paragraph(report.title, 26, bold=True, after=0)
        self._paragraph(report.subtitle, 13, PAPER.faint, after=16)
        self._charts([report.tiles])
        for line in report.story:
            self._painter.fillRect(QRectF(LEFT + 1, self._y + 6, 4, 4), QColor(PAPER.primary))
            self._paragraph(line, 13, indent=14, after=5)
        self._y += 14
        for row in report.charts:
            self._charts(row)
        if self._page == 1:
            self._turn()
        too_long = [table for table in report.tables if not _most_rows(table)]
        for table in report.tables:
            if _most_rows(table):
                self._table(table)
        if too_long:
            self._room(50 + 18 * len(too_long))
            self._paragraph(tr("Too long to print"), 16, bold=True)
            for table in too_long:
                words = tr("{title}: {count} rows. Write an Excel or CSV file with --table {name}.")
                line = words.format(title=table.title, count=f"{len(table.frame):,}", name=table.name)
                self._paragraph(line, 11, PAPER.faint)
            self._y += 20
        self._room(40 + 50 * len(report.definitions))
        self._paragraph(tr("Definitions"), 16, bold=True)
        for term, meaning in report.definitions:
            self._room(50)
            self._paragraph(term, 11, bold=True, after=1)
            self._paragraph(meaning, 11, PAPER.faint, after=7)

    def _font(self, size: int, colour: str, *, bold: bool = False) -> None:
        font = QFont(_families())
        font.setPixelSize(size)
        font.setBold(bold)
        font.setStyleStrategy(SEARCHABLE)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._painter.setFont(font)
        self._painter.setPen(QColor(colour))

    def _option(self, *, right: bool = False) -> QTextOption:
        option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        return option

    def _size(self, words: str, width: float) -> QRectF:
        return self._painter.boundingRect(QRectF(0, 0, width, BOTTOM), words, self._option())

    def _foot(self) -> None:
        self._font(9, PAPER.faint)
        place = QRectF(LEFT, BOTTOM + 18, FULL, 14)
        self._painter.drawText(place.adjusted(0, 0, -40, 0), f"meetpass  ·  {self._report.subtitle}", self._option())
        self._painter.drawText(place, str(self._page), self._option(right=True))

    def _turn(self) -> None:
        self._writer.newPage()
        self._y, self._page = TOP, self._page + 1
        self._foot()

    def _room(self, height: float) -> bool:
        """Returns whether that took a new page."""
        if turns := self._y + height > BOTTOM and self._y > TOP:
            self._turn()
        return turns

    def _paragraph(
        self, words: str, size: int, colour: str = PAPER.ink, *, bold: bool = False, indent: int = 0, after: int = 4
    ) -> None:
        self._font(size, colour, bold=bold)
        height = self._size(words, FULL - indent).height()
        self._painter.drawText(QRectF(LEFT + indent, self._y, FULL - indent, height + 4), words, self._option())
        self._y += height + after

    def _charts(self, row: Sequence[Chart]) -> None:
        height = max(chart.height for chart in row)
        self._room(height)
        x: float = LEFT
        for chart in row:
            self._painter.save()
            self._painter.translate(x, self._y)
            chart.draw(QtSurface(self._painter, _families()))
            self._painter.restore()
            x += chart.width + GAP
        self._y += height + 16

    def _table(self, table: Table) -> None:
        rows = table.worded(_most_rows(table))
        chart, widths = table.chart if rows else None, self._widths(table, rows)
        self._font(10, PAPER.faint)
        head = _TITLE_PX + self._size(table.definition, FULL).height()
        if chart:
            self._room(head + chart.height)
        else:
            self._room(head + (self._opening(table, rows, widths) if rows else 20))
        self._paragraph(table.title, 16, bold=True, after=2)
        self._paragraph(table.definition, 10, PAPER.faint, after=8)
        if chart:
            self._charts([chart])
        if rows:
            self._rows(table, rows, widths)
        if remark := left_out(table, len(rows)):
            self._paragraph(remark, 10, PAPER.faint)
        self._y += 20

    def _height(self, cells: list[str], widths: list[float], *, bold: bool = False) -> float:
        self._font(10, PAPER.ink, bold=bold)
        sizes = (self._size(cell, width - 2 * _PAD) for cell, width in zip(cells, widths, strict=True))
        return min(BOTTOM / 4, max(size.height() for size in sizes) + 6)

    def _opening(self, table: Table, rows: list[list[str]], widths: list[float]) -> float:
        """The height of a table's column titles and first rows."""
        titles = self._height([column.title for column in table.columns], widths, bold=True)
        return titles + sum(self._height(cells, widths) for cells in rows[:_KEPT_ROWS])

    def _rows(self, table: Table, rows: list[list[str]], widths: list[float]) -> None:
        titles = [column.title for column in table.columns]

        def draw(cells: list[str], tall: float, ink: str, ground: str, *, bold: bool) -> None:
            self._font(10, ink, bold=bold)
            self._painter.fillRect(QRectF(LEFT, self._y, FULL, tall), QColor(ground))
            x: float = LEFT
            for cell, width, column in zip(cells, widths, table.columns, strict=True):
                place = QRectF(x + _PAD, self._y + 3, width - 2 * _PAD, tall - 3)
                self._painter.drawText(place, cell, self._option(right=column.unit is not Unit.WORDS))
                x += width
            self._y += tall

        heading = self._height(titles, widths, bold=True)
        for index, cells in enumerate(rows):
            tall = self._height(cells, widths)
            if self._room(tall if index else self._opening(table, rows, widths)) or not index:
                draw(titles, heading, "white", PAPER.ink, bold=True)
            draw(cells, tall, PAPER.ink, PAPER.card if index % 2 else "white", bold=False)
        self._y += 6

    def _widths(self, table: Table, rows: list[list[str]]) -> list[float]:
        """Figures get the room that they need. Words share the rest, and wrap if it is too little."""
        self._font(10, PAPER.ink, bold=True)
        needs, wordy = [], [column.unit is Unit.WORDS for column in table.columns]
        for index, column in enumerate(table.columns):
            pieces = [*column.title.split(), *(row[index] for row in rows)]
            needs.append(min(FULL / 3, max(self._size(piece, 10 * FULL).width() for piece in pieces)) + 2 * _PAD + 2)
        if (spare := FULL - sum(needs)) >= 0:
            return [need + spare / len(needs) for need in needs]
        wide = [is_wordy and need > FULL / 8 for need, is_wordy in zip(needs, wordy, strict=True)]
        words = sum(need for need, shrinks in zip(needs, wide, strict=True) if shrinks)
        if words + spare < words / 2:
            return [need * FULL / sum(needs) for need in needs]
        return [need * (1 + spare / words * shrinks) for need, shrinks in zip(needs, wide, strict=True)]
