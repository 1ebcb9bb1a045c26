"""A sorted table of keyed rows. A change touches only its own row, and only rows on the screen are put into words."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from ctc.base.text import Text
from ui.language.words import plain_tip, render, sentence
from ui.toolkit.theme import Tone
from ui.toolkit.wording import keep_worded

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
Place = tuple[Any, Any]  # A row's sort key, and then its own key.

ROOT = QModelIndex()
ROW_PADDING = 3
# As plain numbers: a view asks for seven roles of every cell that it paints, and comparing Qt's enums is slow.
DISPLAY, TOOL_TIP = Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.ToolTipRole.value
FOREGROUND = Qt.ItemDataRole.ForegroundRole.value
MOVING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_PageUp)
COLOURS = {tone: QColor(tone.colour) for tone in Tone}


@dataclass(frozen=True)
class Column(Generic[T]):
    """`letters` is the width, and a column that `grows` also gives way by up to a third.

    With no `order` it sorts by its words.
    """

    title: Text
    cell: Callable[[T], Text | str | None]
    letters: int
    order: Callable[[T], Any] | None = None
    tone: Callable[[T], Tone] | None = None
    grows: bool = False

    def words(self, item: T) -> str:
        cell = self.cell(item)
        return sentence(cell) if isinstance(cell, Text) else cell or ""


class Rows(QAbstractTableModel, Generic[T]):
    def __init__(self, columns: Sequence[Column[T]], key: Callable[[T], Hashable], order: Callable[[T], Any]) -> None:
        super().__init__()
        self.columns = columns
        self._key, self._usual_order, self._order = key, order, order
        self._descending = False
        self._places: list[Place] = []
        self._held: dict[Hashable, tuple[Place, T]] = {}
        self._cells: dict[Hashable, list[tuple[str, QColor]]] = {}

    def item(self, row: int) -> T:
        return self._held[self._places[self._row(row)][1]][1]

    def items(self) -> list[T]:
        return [self.item(row) for row in range(len(self._places))]

    def row_of(self, key: Hashable) -> int | None:
        return self._row(bisect_left(self._places, self._held[key][0])) if key in self._held else None

    def put(self, items: Iterable[T]) -> None:
        for item in items:
            key = self._key(item)
            place = (self._order(item), key)
            before = self._held.get(key)
            if before is None:
                self._insert(place, item)
            elif before != (place, item):
                self._change(before[0], place, item)

    def drop(self, keys: Iterable[Hashable]) -> None:
        for key in keys:
            if (row := self.row_of(key)) is not None:
                self.beginRemoveRows(ROOT, row, row)
                del self._places[self._row(row)], self._held[key]
                self._cells.pop(key, None)
                self.endRemoveRows()

    def replace(self, items: Iterable[T]) -> None:
        wanted = {self._key(item): item for item in items}
        self.drop([key for key in self._held if key not in wanted])
        self.put(wanted.values())

    def clear(self) -> None:
        self.beginResetModel()
        self._places, self._held, self._cells = [], {}, {}
        self.endResetModel()

    def reword(self) -> None:
        self._cells.clear()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        self._arrange(self._order, self._descending)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if column < 0:
            self._arrange(self._usual_order, False)
        else:
            chosen = self.columns[column]
            self._arrange(chosen.order or chosen.words, order is Qt.SortOrder.DescendingOrder)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._places)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> str | None:
        wanted = role == DISPLAY and orientation is Qt.Orientation.Horizontal
        return render(self.columns[section].title) if wanted else None

    def data(self, index: Index, role: int = DISPLAY) -> str | QColor | None:
        if role not in (DISPLAY, FOREGROUND, TOOL_TIP) or not index.isValid():
            return None
        key = self._places[self._row(index.row())][1]
        if key not in self._cells:
            item = self._held[key][1]
            self._cells[key] = [(c.words(item), COLOURS[c.tone(item) if c.tone else Tone.PLAIN]) for c in self.columns]
        words, colour = self._cells[key][index.column()]
        return words if role == DISPLAY else colour if role == FOREGROUND else plain_tip(words)

    def _row(self, index: int) -> int:
        """From an index in `_places` to a row of the table, or back."""
        return len(self._places) - 1 - index if self._descending else index

    def _gap(self, index: int) -> int:
        """The row in front of which something goes, if it goes in front of this index."""
        return len(self._places) - index if self._descending else index

    def _insert(self, place: Place, item: T) -> None:
        index = bisect_left(self._places, place)
        self.beginInsertRows(ROOT, self._gap(index), self._gap(index))
        self._places.insert(index, place)
        self._held[place[1]] = place, item
        self.endInsertRows()

    def _change(self, before: Place, place: Place, item: T) -> None:
        old, new = bisect_left(self._places, before), bisect_left(self._places, place)
        moves = new not in (old, old + 1)
        if moves:
            self.beginMoveRows(ROOT, self._row(old), self._row(old), ROOT, self._gap(new))
        del self._places[old]
        new -= new > old
        self._places.insert(new, place)
        self._held[place[1]] = place, item
        self._cells.pop(place[1], None)
        if moves:
            self.endMoveRows()
        self.dataChanged.emit(self.index(self._row(new), 0), self.index(self._row(new), len(self.columns) - 1))

    def _arrange(self, order: Callable[[T], Any], descending: bool) -> None:
        self.layoutAboutToBeChanged.emit()
        marked = self.persistentIndexList()
        keys = [self._places[self._row(index.row())][1] for index in marked]
        self._order, self._descending = order, descending
        self._held = {key: ((order(item), key), item) for key, (_, item) in self._held.items()}
        self._places = sorted(place for place, _ in self._held.values())
        moved = [self.index(self.row_of(key) or 0, index.column()) for key, index in zip(keys, marked, strict=True)]
        self.changePersistentIndexList(marked, moved)
        self.layoutChanged.emit()


class Selection(Protocol):
    """A window's one selection. It is given the target of the row that is chosen, or None."""

    def select(self, target: Any) -> None: ...
    def seek(self, target: Any) -> None: ...
    def open_menu(self, target: Any, at: QPoint, /) -> None: ...


class Table(QTableView, Generic[T]):
    """Choosing a row selects its `target`. Enter or a double click brings that into view."""

    opened = Signal(object)

    def __init__(
        self,
        rows: Rows[T],
        empty: Text,
        selection: Selection | None = None,
        target: Callable[[T], object] = lambda _: None,
    ) -> None:
        super().__init__()
        self.rows, self._empty, self._selection, self._target = rows, empty, selection, target
        rows.setParent(self)
        rows.rowsAboutToBeRemoved.connect(self._let_go)  # Ahead of the view's own connection.
        self.setModel(rows)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(10)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.pressed.connect(self._choose)
        self.doubleClicked.connect(self._open)
        keep_worded(self, self._reword)

    @property
    def chosen(self) -> T | None:
        selected = self.selectionModel().selectedRows()
        return self.rows.item(selected[0].row()) if selected else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Opening a screen leaves the selection alone. The first key that moves in it chooses a row."""
        before, moves = self.chosen, event.key() in MOVING_KEYS
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open()
        elif moves and before is None:
            self.selectRow(0)
        else:
            super().keyPressEvent(event)
        if moves or self.chosen is not before:
            self._choose()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._selection and (item := self.chosen) is not None:
            self._selection.open_menu(self._target(item), event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._share_width()
        super().resizeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(COLOURS[Tone.QUIET])
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, render(self._empty))

    def _let_go(self, _: QModelIndex, first: int, last: int) -> None:
        """Qt would pass the selection to the next row, and the next command with it."""
        if first <= self.currentIndex().row() <= last:
            self.selectionModel().clear()

    def _choose(self) -> None:
        if self._selection and (item := self.chosen) is not None:
            self._selection.select(self._target(item))

    def _open(self) -> None:
        if (item := self.chosen) is not None:
            self.opened.emit(item)
            if self._selection:
                self._selection.seek(self._target(item))

    def _reword(self) -> None:
        self.rows.reword()
        self._share_width()
        self.viewport().update()

    def _share_width(self) -> None:
        metrics, columns = self.fontMetrics(), self.rows.columns
        digit = metrics.horizontalAdvance("0")
        widths = [max(c.letters * digit, metrics.horizontalAdvance(render(c.title))) + 10 for c in columns]
        shares = [column.letters * column.grows for column in columns]
        spare = max(self.viewport().width() - sum(widths), -sum(shares) * digit // 3)
        for index, width in enumerate(widths):
            self.setColumnWidth(index, width + spare * shares[index] // max(1, sum(shares)))
