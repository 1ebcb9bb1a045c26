"""The patterns from which trains are generated."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from ctc.base.text import Text, say
from timetable.document import Refused, RunningTime
from timetable.timing import stops_from_day, times_from_day, times_from_layout
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.models import patterns as tables
from ui.editor.models.sheet import Sheet
from ui.editor.models.trains import class_label
from ui.graph.forms import Form, counter, entry
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, Option, action, button, row, stack
from ui.toolkit.wording import worded


def class_options(draft: Draft) -> list[Option]:
    return [(code, say("{words}", words=class_label(draft.railway, code))) for code in draft.railway.classes]


def add_tab(tabs: QTabWidget, page: QWidget, title: Text) -> None:
    at = tabs.addTab(page, "")
    worded(page, lambda words: tabs.setTabText(at, words), title)


class PatternsPage(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.chooser = Chooser(class_options(draft), letters=24)
        self.headway = counter(draft.plan.patterns.headway_s, 0, 1800)
        self.headway.setKeyboardTracking(False)
        self.tabs = QTabWidget(documentMode=True)
        self.stops = self._add(
            say("Stop or pass"),
            tables.stop_sheet(draft, self._code),
            say("Where a new train of this class stops, and for how long."),
            button(action(self, "stops_from_day", say("Take from this plan's trains"), self._stops_from_day)),
        )
        self.running = self._add(
            say("Running times"),
            tables.running_sheet(draft, self._code),
            say("Faint times come from the layout. Delete a time to go back to that."),
            button(action(self, "times_from_layout", say("Take from the layout"), self._times_from_layout)),
            button(action(self, "times_from_day", say("Take from this plan's trains"), self._times_from_day)),
        )
        self.priorities = self._add(
            say("Priority routes"),
            tables.priority_sheet(draft, self._code),
            say("The ARS routes this class only to the tracks listed. A blank allows any."),
        )
        self.classes = self._add(
            say("Class table"),
            tables.class_sheet(draft),
            say("Rank 1 is the highest. Faint classes are the railway's own."),
            button(action(self, "add_class", say("Add a class…"), self._ask_class)),
            button(action(self, "remove_class", say("Remove or reset"), self._remove_classes)),
        )
        stack(
            self, row(Label(say("Class")), self.chooser, None, Label(say("Headway (seconds)")), self.headway), self.tabs
        )
        self.chooser.currentIndexChanged.connect(self._refresh_sheets)
        self.headway.valueChanged.connect(lambda value: self._change(say("change the headway"), headway_s=value))
        draft.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _code(self) -> str:
        return self.chooser.key or next(iter(self._draft.railway.classes))

    def _add(self, title: Text, sheet: Sheet[Any], hint: Text, *buttons: QWidget) -> Grid[Any]:
        page, grid = QWidget(), Grid(sheet)
        hints = row(Label(hint, Tone.QUIET, wrap=True), *buttons)
        stack(page, hints, grid).setStretchFactor(grid, 1)
        add_tab(self.tabs, page, title)
        return grid

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if (options := class_options(self._draft)) != self.chooser.options:
            self.chooser.offer(options)
        self.headway.setValue(self._draft.plan.patterns.headway_s)
        self._refresh_sheets()

    def _refresh_sheets(self) -> None:
        for grid in (self.stops, self.running, self.priorities, self.classes):
            grid.sheet.refresh()

    def _change(self, label: Text, **changes: object) -> None:
        self._draft.edit(label, lambda plan: tables.with_patterns(plan, **changes))

    def _stops_from_day(self) -> None:
        plan = self._draft.plan
        self._change(say("take stops from the trains"), stops=plan.patterns.stops | stops_from_day(plan.trains))

    def _times_from_layout(self) -> None:
        self._take_times(times_from_layout(self._draft.railway, [self._code()]))

    def _times_from_day(self) -> None:
        self._take_times(times_from_day(self._draft.railway, self._draft.plan.trains))

    def _take_times(self, times: Iterable[RunningTime]) -> None:
        merged = {(t.class_code, t.start, t.finish): t for t in (*self._draft.plan.patterns.running_times, *times)}
        self._change(say("derive running times"), running_times=tuple(merged.values()))

    def _ask_class(self) -> None:
        draft = self._draft
        code, name, like = entry(), entry(), Chooser(class_options(draft), self._code())

        def take() -> None:
            new = code.text().strip()
            if not new or new in draft.railway.classes:
                raise Refused(say("Give a code that no other class has."))
            made = replace(draft.railway.classes[like.key], code=new, name=name.text().strip() or new)
            draft.put(say("add a class"), tables.with_class(draft.plan, made))
            self.chooser.choose(new)

        Form(self, say("Add a class"), [(say("Code"), code), (say("Name"), name), (say("Like"), like)], take).open()

    def _remove_classes(self) -> None:
        draft = self._draft
        codes = {each.code for each in self.classes.chosen}
        lost = codes - draft.layout.railway.classes.keys()
        if user := next((train for train in draft.plan.trains if train.class_code in lost), None):
            draft.remarked.emit(say("Train {number} is of that class.", number=user.number), Tone.BAD)
        else:
            kept = tuple(each for each in draft.plan.patterns.classes if each.code not in codes)
            self._change(say("remove a class"), classes=kept)
