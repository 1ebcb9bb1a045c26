"""A table of rows and fields. Typing in it, or pasting a block, is one edit of the plan: all of it or none."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from ctc.base.text import Text, clock, say
from timetable.document import Plan, Refused
from ui.editor.draft import Draft
from ui.graph.forms import REFUSALS, words_of
from ui.language.words import plain_tip, render, sentence
from ui.toolkit.table import COLOURS, DISPLAY, FOREGROUND, ROOT, TOOL_TIP, Index
from ui.toolkit.theme import Tone
from ui.toolkit.wording import keep_worded

T = TypeVar("T")
Cell = tuple[int, int, str]

EDIT, CHECK, SWATCH = (getattr(Qt.ItemDataRole, f"{name}Role").value for name in ("Edit", "CheckState", "Decoration"))
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
TICKED = "1"


@dataclass(frozen=True)
class Field(Generic[T]):
    """`write` is given the plan as earlier cells of a paste have left it, so it must find its row there again.

    A field that is a `tick` reads and writes `TICKED` or nothing. `letters` is the width; 0 takes what is left.
    One that holds `names` grows to the longest of them.
    """

    title: Text
    letters: int
    read: Callable[[T], Text | str]
    write: Callable[[Plan, T, str], Plan] | None = None
    tone: Callable[[T], Tone] | None = None
    order: Callable[[T], Any] | None = None
    options: Callable[[], Sequence[str]] | None = None
    swatch: Callable[[T], QColor] | None = None
    tick: bool = False
    names: bool = False

    def words(self, row: T) -> str:
        value = self.read(row)
        return sentence(value) if isinstance(value, Text) else value


class Sheet(QAbstractTableModel, Generic[T]):
    """`source` gives the rows afresh after each change. Rows that keep their `key` and order keep their selection."""

    def __init__(
        self,
        draft: Draft,
        fields: Sequence[Field[T]],
        source: Callable[[], Iterable[T]],
        key: Callable[[T], Hashable] = lambda row: row,
    ) -> None:
        super().__init__()
        self.draft, self.fields, self.key = draft, fields, key
        self.rows: list[T] = []
        self._source = source
        self._sorted_by, self._descending = -1, False
        keep_worded(self, self._reword)

    def refresh(self) -> None:
        rows = list(self._source())
        if self._sorted_by >= 0:
            field = self.fields[self._sorted_by]
            rows.sort(key=field.order or field.words, reverse=self._descending)
        if list(map(self.key, rows)) != list(map(self.key, self.rows)):
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
        elif rows:
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(self.fields) - 1))

    def enter(self, cells: Sequence[Cell]) -> bool:
        """Cells that cannot be typed in, and those that already say the same, are passed over."""

        def edit(plan: Plan) -> Plan:
            start = plan
            for row, column, text in cells:
                field, item = self.fields[column], self.rows[row]
                if field.write is not None and (plan is not start or text.strip() != field.words(item)):
                    try:
                        plan = field.write(plan, item, text.strip())
                    except REFUSALS as error:
                        cause = words_of(error)
                        placed = say("Row {row}, {field}: {cause}", row=row + 1, field=field.title, cause=cause)
                        raise Refused(placed if len(cells) > 1 else cause) from None
            return plan

        if len(cells) == 1:
            return self.draft.edit(say("change {field}", field=self.fields[cells[0][1]].title), edit)
        return self.draft.edit(say("change {count} cells", count=len(cells)), edit)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order is Qt.SortOrder.DescendingOrder
        self.refresh()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> str | None:
        wanted = role == DISPLAY and orientation is Qt.Orientation.Horizontal
        return render(self.fields[section].title) if wanted else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        field = self.fields[index.column()]
        if field.write is None:
            return READ_ONLY
        return READ_ONLY | (Qt.ItemFlag.ItemIsUserCheckable if field.tick else Qt.ItemFlag.ItemIsEditable)

    def data(self, index: Index, role: int = DISPLAY) -> object:
        field, row = self.fields[index.column()], self.rows[index.row()]
        if field.tick:
            return (Qt.CheckState.Checked if field.read(row) else Qt.CheckState.Unchecked) if role == CHECK else None
        if role in (DISPLAY, EDIT):
            return field.words(row)
        if role == FOREGROUND and field.tone:
            return COLOURS[field.tone(row)]
        if role == SWATCH and field.swatch:
            return field.swatch(row)
        return plain_tip(field.words(row)) if role == TOOL_TIP else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        text = TICKED * (Qt.CheckState(value) is Qt.CheckState.Checked) if role == CHECK else str(value)
        return self.enter([(index.row(), index.column(), text)])

    def _reword(self) -> None:
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.fields) - 1)
        self.refresh()


def short_clock(time_s: int) -> str:
    return clock(time_s).removesuffix(":00")


def span(time_s: float) -> str:
    """`M:SS`."""
    return f"{round(time_s) // 60}:{round(time_s) % 60:02}"


def number_order(number: str) -> tuple[int, str]:
    return len(number), number


def is_ticked(text: str) -> bool:
    return text.casefold() not in ("", "0", "no", "false", "否")
