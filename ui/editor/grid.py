"""The view of a sheet. It copies and pastes as a spreadsheet does."""

from __future__ import annotations

import csv
from collections.abc import Collection, Hashable, Iterable, Sequence
from io import StringIO
from typing import Generic, TypeVar

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from ctc.base.text import Text, say
from ui.editor.models.sheet import Sheet
from ui.language.words import render
from ui.toolkit.table import COLOURS, Index
from ui.toolkit.theme import Tone
from ui.toolkit.wording import keep_worded

T = TypeVar("T")
NAME_PAD_PX = 18
FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def table_text(rows: Iterable[Sequence[str]]) -> str:
    text = StringIO()
    cells = ([f"'{cell}" if cell.startswith(FORMULA_MARKS) else cell for cell in row] for row in rows)
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(cells)
    return text.getvalue()


def pasted_table() -> list[list[str]]:
    try:
        rows = list(csv.reader(StringIO(QGuiApplication.clipboard().text(), newline=""), csv.excel_tab))
    except csv.Error:
        return []
    return [[c[1:] if c[:1] == "'" and c[1:].startswith(FORMULA_MARKS) else c for c in row] or [""] for row in rows]


class _Entry(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        sheet = index.model()
        assert isinstance(sheet, Sheet)
        if (options := sheet.fields[index.column()].options) is None:
            made = super().createEditor(parent, option, index)
            made.setStyleSheet("padding: 0")
            return made
        box = QComboBox(parent)
        box.addItems(list(options()))
        return box


class Grid(QTableView, Generic[T]):
    def __init__(self, sheet: Sheet[T], empty: Text | None = None, *, whole_rows: bool = False) -> None:
        super().__init__()
        self.sheet, self.empty = sheet, empty
        sheet.setParent(self)
        self.setModel(sheet)
        self.setItemDelegate(_Entry(self))
        self.setIconSize(QSize(8, 8))
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setStretchLastSection(all(field.letters for field in sheet.fields))
        if whole_rows:
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
            self.setTabKeyNavigation(False)
        self._measured: set[Hashable] = set()
        keep_worded(self, self._fit)
        sheet.modelReset.connect(self._widen)

    @property
    def chosen(self) -> list[T]:
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        rows = dict.fromkeys(row for part in parts for row in range(part.top(), part.bottom() + 1))
        return [self.sheet.rows[row] for row in rows]

    def wrap_rows(self) -> None:
        """For sentences, which are then never cut short."""
        self.setWordWrap(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def allow_sorting(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def choose(self, keys: Collection[Hashable]) -> None:
        sheet, selection, wanted = self.sheet, QItemSelection(), set(keys)
        rows = [at for at, row in enumerate(sheet.rows) if sheet.key(row) in wanted]
        for at in rows:
            selection.select(sheet.index(at, 0), sheet.index(at, len(sheet.fields) - 1))
        if rows and self.currentIndex().row() not in rows:
            first = sheet.index(rows[0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def copy(self) -> None:
        cells = self.selectedIndexes()
        rows, columns = sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        if cells:
            table = ([self.sheet.fields[column].words(self.sheet.rows[row]) for column in columns] for row in rows)
            QGuiApplication.clipboard().setText(table_text(table))

    def paste(self) -> None:
        """A block goes in from the top left of the selection, and a single value fills the selection."""
        table, cells, sheet = pasted_table(), self.selectedIndexes(), self.sheet
        if not table or not cells:
            return
        top, left = min(cell.row() for cell in cells), min(cell.column() for cell in cells)
        if len(table) == len(table[0]) == 1:
            self._fill(table[0][0])
        elif top + len(table) > len(sheet.rows) or left + max(map(len, table)) > len(sheet.fields):
            text = say(
                "A block of {rows} × {columns} cells does not fit here.", rows=len(table), columns=max(map(len, table))
            )
            sheet.draft.remarked.emit(text, Tone.BAD)
        else:
            sheet.enter([(top + y, left + x, text) for y, row in enumerate(table) for x, text in enumerate(row)])

    def erase(self) -> None:
        self._fill("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != QTableView.State.EditingState
        )
        if entering and self.currentIndex().isValid() and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.empty and not self.sheet.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(COLOURS[Tone.QUIET])
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(12, 0, -12, 0), flags, render(self.empty))

    def _fill(self, text: str) -> None:
        self.sheet.enter(sorted((cell.row(), cell.column(), text) for cell in self.selectedIndexes()))

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        for at, field in enumerate(self.sheet.fields):
            width = max(field.letters * metrics.horizontalAdvance("0"), metrics.horizontalAdvance(render(field.title)))
            self.setColumnWidth(at, width + 10)
            if not field.letters:
                self.horizontalHeader().setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
        self._measured.clear()
        self._widen()

    def _widen(self) -> None:
        metrics, sheet = self.fontMetrics(), self.sheet
        known, self._measured = self._measured, set(map(sheet.key, sheet.rows))
        rows = [row for row in sheet.rows if sheet.key(row) not in known]
        for at, field in enumerate(sheet.fields):
            if field.names and rows:
                widest = max(map(metrics.horizontalAdvance, {field.words(row) for row in rows}))
                self.setColumnWidth(at, max(self.columnWidth(at), widest + NAME_PAD_PX))
