"""A chart and a table as widgets, in which a click leads to the trains behind a figure."""

from __future__ import annotations

from typing import Any

import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QTableView, QWidget

from ui.charts.drawing import Chart, Spot
from ui.charts.surface import FONTS
from ui.language.words import plain_tip
from ui.reports.content import Table, Unit
from ui.toolkit.painting import QtSurface
from ui.toolkit.theme import FAINT

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
MOST_SCALE = 1.5
MOST_COLUMN_WIDTH = 340
TITLE_PAD_PX = 10


def label(words: str = "", *, size: int = 0, faint: bool = False) -> QLabel:
    """Plain text, whatever it looks like."""
    made = QLabel(words, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    made.setStyleSheet((f"font-size: {size}px; font-weight: bold;" if size else "") + f"color: {FAINT};" * faint)
    return made


# Looking these up takes longer than all else that is done for a cell.
_DISPLAY, _TIP, _ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.TextAlignmentRole


class ChartView(QWidget):
    clicked = Signal(object)

    def __init__(self, chart: Chart | None = None) -> None:
        super().__init__()
        self.chart = Chart(1, 0)
        self._hovered: Spot | None = None
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setMouseTracking(True)
        if chart:
            self.show_chart(chart)

    def show_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.updateGeometry()
        self.update()

    def area(self, spot: Spot) -> QRectF:
        scale = self._scale(self.width())
        return QRectF(*(side * scale for side in spot.box))

    def heightForWidth(self, width: int) -> int:
        return round(self.chart.height * self._scale(width))

    def sizeHint(self) -> QSize:
        return QSize(round(self.chart.width), round(self.chart.height))

    def paintEvent(self, event: QPaintEvent) -> None:
        scale = self._scale(self.width())
        with QPainter(self) as painter:
            painter.scale(scale, scale)
            self.chart.draw(surface := QtSurface(painter, FONTS))
            if self._hovered:
                surface.box(self._hovered.box, "#ffffff18")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._spot_at(event.position()))

    def leaveEvent(self, event: object) -> None:
        self._hover(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and (spot := self._spot_at(event.position())):
            self.clicked.emit(spot.leads_to)

    def _scale(self, width: int) -> float:
        return min(MOST_SCALE, width / self.chart.width)

    def _spot_at(self, position: QPointF) -> Spot | None:
        return next((spot for spot in self.chart.spots if self.area(spot).contains(position)), None)

    def _hover(self, spot: Spot | None) -> None:
        if spot is not self._hovered:
            self._hovered = spot
            self.setCursor(Qt.CursorShape.PointingHandCursor if spot else Qt.CursorShape.ArrowCursor)
            self.setToolTip(plain_tip(spot.tip) if spot else "")
            self.update()


class _Model(QAbstractTableModel):
    """Only the rows on the screen are put into words. `order` has the table's row for each of the view's."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", "", "", (), pd.DataFrame())
        self.order: Any = ()
        self.titles: list[str] = []
        self._words: dict[int, list[str]] = {}

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.titles = [column.title for column in table.columns]
        self.table, self.order, self._words = table, range(len(table.frame)), {}
        self.endResetModel()

    def entitle(self, titles: list[str]) -> None:
        if titles != self.titles:
            self.titles = titles
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(titles) - 1)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        frame = self.table.frame
        self.beginResetModel()
        if 0 <= column < len(self.table.columns):
            by = self.table.columns[column]
            cells = frame[by.value] if isinstance(by.value, str) else [by.cell(row) for row in frame.itertuples()]
            ascending = order is Qt.SortOrder.AscendingOrder
            self.order = pd.Series(list(cells)).sort_values(ascending=ascending, kind="stable").index
        else:
            self.order = range(len(frame))
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation is not Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(section)
        return self.titles[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role not in (_DISPLAY, _TIP):
            return None
        if (row := self.order[index.row()]) not in self._words:
            values = self.table.row(row)
            self._words[row] = [column.unit.words(column.cell(values)) for column in self.table.columns]
        words = self._words[row][index.column()]
        return words if role == _DISPLAY else plain_tip(words)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        words = self.table.columns[column].unit is Unit.WORDS
        return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignLeft if words else Qt.AlignmentFlag.AlignRight)


def _foldings(title: str) -> list[str]:
    """A title on one line, and broken at each space or Chinese bracket. A figure stays with its unit."""
    breaks = (at for at, letter in enumerate(title) if at and letter in " （" and not title[at - 1].isdigit())
    return [title, *(f"{title[:at]}\n{title[at:].lstrip()}" for at in breaks)]


class TableView(QTableView):
    """`chosen` gives the row of the table that the mouse or the keys have moved to."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self._cell_widths: list[int] = []
        self._fitted_width = self.width()
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(30)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._choose)

    @property
    def table(self) -> Table:
        return self._model.table

    @property
    def row(self) -> Any:
        """The values of the chosen row, or None."""
        rows = self.selectionModel().selectedRows()
        return self.table.row(self._model.order[rows[0].row()]) if rows else None

    def show_table(self, table: Table) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self._fitted_width = self.width()  # No fit may begin while the model changes.
        self._model.show(table)
        columns = range(len(table.columns))
        self._cell_widths = [min(MOST_COLUMN_WIDTH, self.sizeHintForColumn(column) + 4) for column in columns]
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Titles take two lines where that keeps columns in view, and the width that is left over is shared."""
        self._fitted_width, metrics = self.width(), self.horizontalHeader().fontMetrics()
        # The scroll bar is allowed for even when it is hidden, or a new fit could show it and call for another.
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()

        def wide(title: str) -> int:
            return max(map(metrics.horizontalAdvance, title.split("\n")))

        plain = [column.title for column in self.table.columns]
        for titles in (plain, [min(_foldings(title), key=wide) for title in plain]):
            widths = [max(wide(t) + TITLE_PAD_PX, cell) for t, cell in zip(titles, self._cell_widths, strict=True)]
            if sum(widths) <= room:
                break
        self._model.entitle(titles)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + max(0, room - sum(widths)) // len(widths))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A row that was chosen before the table had its height stays in view."""
        super().resizeEvent(event)
        if self.width() != self._fitted_width:
            self._fit_columns()
        if event.size().height() != event.oldSize().height() and (rows := self.selectionModel().selectedRows()):
            across = self.horizontalScrollBar().value()
            self.scrollTo(rows[0])
            self.horizontalScrollBar().setValue(across)

    def _choose(self) -> None:
        if rows := self.selectionModel().selectedRows():
            self.chosen.emit(int(self._model.order[rows[0].row()]))
