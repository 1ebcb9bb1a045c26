"""The train list, the time sheet and the station sheet, each with its controls."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from ctc.base.text import Text, say
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.models.trains import CallSheet, StationSheet, TimeSheet, TrainSheet, class_label
from ui.graph.forms import place_chooser
from ui.toolkit.widgets import Label, row, stack
from ui.toolkit.wording import worded


def tick_box(label: Text, toggled: Callable[[bool], object], *, ticked: bool = False) -> QCheckBox:
    made = QCheckBox()
    made.setChecked(ticked)
    worded(made, made.setText, label)
    made.toggled.connect(toggled)
    return made


def _ripple_box(sheet: CallSheet) -> QCheckBox:
    return tick_box(say("Later times follow"), lambda on: setattr(sheet, "ripple", on), ticked=sheet.ripple)


class TrainList(QWidget):
    def __init__(self, draft: Draft, colour_of: Callable[[str], str], sought: Callable[[], object]) -> None:
        super().__init__()
        self._draft, self._sought, self._following = draft, sought, False
        self.sheet = TrainSheet(draft, colour_of)
        self.grid = Grid(self.sheet, say("No trains"), whole_rows=True)
        self.grid.allow_sorting()
        self.search = QLineEdit(clearButtonEnabled=True)
        worded(self.search, self.search.setPlaceholderText, say("Find by number, class or station"))
        stack(self, self.search, self.grid)
        self.setFocusProxy(self.grid)
        self.search.textChanged.connect(self.sheet.narrow_to)
        self.search.returnPressed.connect(self._take_first)
        self.grid.selectionModel().selectionChanged.connect(self._choose)
        self.sheet.modelReset.connect(self._follow)
        draft.chosen_changed.connect(self._follow)

    def _take_first(self) -> None:
        exact = [train for train in self.sheet.rows if train.number == self.search.text().strip()]
        self._draft.choose(train.id for train in (exact or self.sheet.rows)[:1])
        self._sought()

    def _choose(self) -> None:
        if not self._following:
            self._draft.choose(train.id for train in self.grid.chosen)
            self._sought()

    def _follow(self) -> None:
        if {train.id for train in self.grid.chosen} != set(self._draft.chosen):
            self._following = True
            self.grid.choose(self._draft.chosen)
            self._following = False


class TimesPanel(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.sheet = TimeSheet(draft)
        self.grid = Grid(self.sheet, say("Choose a train in the list or on the graph."))
        self.heading = Label(wrap=True)
        self.stops_only = tick_box(say("Stops only"), self._show_stops_only)
        stack(self, self.heading, row(self.stops_only, _ripple_box(self.sheet), None), self.grid)
        self.setFocusProxy(self.grid)
        draft.changed.connect(self._head)
        draft.chosen_changed.connect(self._head)

    def _show_stops_only(self, on: bool) -> None:
        self.sheet.stops_only = on
        self.sheet.refresh()

    def _head(self) -> None:
        self.heading.tell(None)
        for train in self._draft.trains[:1]:
            kind = class_label(self._draft.railway, train.class_code)
            self.heading.tell(say("{number} {kind}", number=train.number, kind=kind))


class StationPanel(QWidget):
    def __init__(self, draft: Draft, sought: Callable[[], object]) -> None:
        super().__init__()
        self._draft, self._sought = draft, sought
        self.sheet = StationSheet(draft)
        self.grid = Grid(self.sheet, say("No trains"))
        self.grid.allow_sorting()
        self.chooser = place_chooser(draft.railway)
        stack(self, row(self.chooser, _ripple_box(self.sheet), None), self.grid)
        self.setFocusProxy(self.grid)
        self.chooser.currentIndexChanged.connect(self._turn)
        self.grid.selectionModel().selectionChanged.connect(self._choose)
        self._turn()

    def _turn(self) -> None:
        self.sheet.place = self.chooser.key
        self.sheet.refresh()

    def _choose(self) -> None:
        if calls := self.grid.chosen:
            self._draft.choose(dict.fromkeys(call.train.id for call in calls))
            self._sought()
