"""The base plans, working timetables and periods, their versions, and the calendar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent, QUndoStack
from PySide6.QtWidgets import QCheckBox, QSplitter, QWidget

from ctc.base.text import Text, say
from timetable import edits
from timetable.comparison import compare
from timetable.document import Plan, Refused, check_fits, check_runnable
from timetable.periods import plan_on
from timetable.store import BASE_PLANS, Holiday, Slot, Version
from ui.editor.draft import Change, Draft, author
from ui.editor.filing import Filing, slot_options
from ui.editor.grid import Grid
from ui.editor.models.sheet import Field, Sheet
from ui.editor.pages.differences import difference_grid
from ui.editor.pages.exchange import date_entry, date_of
from ui.editor.pages.graph import PlanGraph
from ui.editor.terms import every_slot, saved_at, slot_name
from ui.graph.forms import Form, entry
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack


class PlansPage(QWidget):
    """Its commands go straight to the database, so they have a history of their own. To undo one saves a version."""

    def __init__(self, draft: Draft, filing: Filing, graph: PlanGraph, show_graph: Callable[[], object]) -> None:
        super().__init__()
        self._draft, self._store, self._filing, self._graph, self._show_graph = (
            draft,
            draft.store,
            filing,
            graph,
            show_graph,
        )
        self.history = QUndoStack(self)
        self._slots: list[Slot] = []
        self._versions: list[Version] = []
        self._holidays: list[Holiday] = []
        slots: list[Field[Slot]] = [
            Field(say("Plan"), 20, lambda slot: slot_name(slot.key), tone=self._slot_tone),
            Field(say("Trains"), 5, lambda slot: str(slot.version.trains) if slot.version else ""),
            Field(say("Name"), 0, _description, tone=self._slot_tone),
        ]
        versions: list[Field[Version]] = [
            Field(say("Version"), 4, lambda version: str(version.number)),
            Field(say("Saved"), 15, saved_at),
            Field(say("Trains"), 5, lambda version: str(version.trains)),
            Field(say("Saved by"), 9, lambda version: version.author),
            Field(say("Note"), 0, lambda version: version.note),
        ]
        holidays: list[Field[Holiday]] = [
            Field(say("Day"), 11, lambda holiday: holiday.day.isoformat()),
            Field(say("Runs the plan"), 12, lambda holiday: slot_name(holiday.slot)),
            Field(say("Name"), 0, lambda holiday: holiday.name),
        ]
        self.slots = Grid(Sheet(draft, slots, lambda: self._slots, lambda slot: slot.key), whole_rows=True)
        self.slots.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self.versions = Grid(Sheet(draft, versions, lambda: self._versions), say("Never saved"), whole_rows=True)
        self.holidays = Grid(
            Sheet(draft, holidays, lambda: self._holidays),
            say("Every day runs the plan of its weekday."),
            whole_rows=True,
        )
        self.assign = action(self, "assign", say("Assign to a day…"), self.ask_assign)
        right = QSplitter(Qt.Orientation.Vertical)
        right.addWidget(
            self._section(
                say("Versions"),
                self.versions,
                ("compare", say("Compare"), self._compare),
                ("restore", say("Bring back"), self._restore),
            )
        )
        right.addWidget(
            self._section(
                say("Calendar"),
                self.holidays,
                ("add_holiday", say("Add a holiday…"), self._ask_holiday),
                ("remove_holiday", say("Remove"), self._remove_holidays),
            )
        )
        left = self._section(
            None,
            self.slots,
            ("open_plan", say("Open"), self._open),
            ("copy_plan", say("Copy…"), lambda: self._ask_transfer(say("Copy a plan"), self._store.copy)),
            ("move_plan", say("Move…"), lambda: self._ask_transfer(say("Move a plan"), self._store.move)),
            ("merge_plan", say("Merge…"), lambda: self._ask_transfer(say("Merge a plan into another"), self._merge)),
            ("clear_plan", say("Delete"), self._clear),
        )
        both = QSplitter()
        both.addWidget(left)
        both.addWidget(right)
        stack(self, both)
        self.slots.selectionModel().selectionChanged.connect(lambda: draft.attempt(self._list_versions))
        self.slots.doubleClicked.connect(self._open)
        draft.filed.connect(self.refresh)

    @property
    def slot(self) -> str:
        return next((slot.key for slot in self.slots.chosen), self._draft.slot)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        def read() -> None:
            slot, self._slots, self._holidays = self.slot, every_slot(self._store), self._store.calendar()
            self.slots.sheet.refresh()
            self.holidays.sheet.refresh()
            self.slots.choose([slot])
            self._list_versions()

        if self.isVisible():
            self._draft.attempt(read)

    def ask_assign(self) -> None:
        draft = self._draft
        base = Chooser(slot_options(draft)[: len(BASE_PLANS)], self.slot if self.isVisible() else draft.slot)
        field = date_entry(date.today() + timedelta(days=1))

        def take() -> None:
            day = date_of(field)
            check_runnable(plan_on(self._store.load(base.key).plan, day), draft.layout)
            label = say("{plan} assigned to {day}", plan=slot_name(base.key), day=slot_name(day.isoformat()))
            self._do(label, [day.isoformat()], lambda: self._store.assign(day, base.key, author()), base.key)

        Form(self.window(), say("Assign a plan to a day"), [(say("Plan"), base), (say("Day"), field)], take).open()

    def _section(self, title: Text | None, grid: QWidget, *commands: tuple[str, Text, Callable[[], object]]) -> QWidget:
        made = QWidget()
        buttons = [
            button(action(self, name, label, partial(self._draft.attempt, run))) for name, label, run in commands
        ]
        stack(made, row(Label(title), None, *buttons) if title else row(*buttons, None), grid)
        return made

    def _slot_tone(self, slot: Slot) -> Tone:
        return Tone.NOTE if slot.key == self._draft.slot else Tone.PLAIN if slot.version else Tone.QUIET

    def _list_versions(self) -> None:
        self._versions = self._store.versions(self.slot)
        self.versions.sheet.refresh()

    def _open(self) -> None:
        if self._filing.open(self.slot):
            self._show_graph()

    def _do(self, label: Text, changed: Sequence[str], job: Callable[[], object], source: str = "") -> None:
        draft = self._draft
        if draft.unsaved and draft.slot in (*changed, source):
            raise Refused(say("{plan} has unsaved changes. Save it first.", plan=slot_name(draft.slot)))
        before = {slot: self._store.load(slot).plan for slot in changed}
        job()
        after = {slot: self._store.load(slot).plan for slot in changed}

        def put_back(plans: dict[str, Plan], in_place_of: dict[str, Plan]) -> None:
            present = {slot: self._store.load(slot) for slot in plans}
            for slot, saved in present.items():
                if saved.plan not in (in_place_of[slot], plans[slot]):
                    raise Refused(say("{plan} has been changed since, so it is left as it is.", plan=slot_name(slot)))
            for slot, plan in plans.items():
                self._store.save(slot, plan, present[slot].number, author())
            self._catch_up(changed)

        self._record(label, lambda: put_back(after, before), lambda: put_back(before, after))
        self._catch_up(changed)

    def _record(self, label: Text, forward: Callable[[], object], back: Callable[[], object]) -> None:
        self.history.push(Change(label, partial(self._draft.attempt, forward), partial(self._draft.attempt, back)))
        self._draft.remarked.emit(label, Tone.GOOD)

    def _catch_up(self, changed: Sequence[str]) -> None:
        if self._draft.slot in changed and not self._draft.unsaved:
            self._draft.open(self._draft.slot)
        self.refresh()

    def _ask_transfer(self, title: Text, transfer: Callable[[str, str, str], object]) -> None:
        options = slot_options(self._draft)
        source = Chooser(options, self.slot)
        target = Chooser(options, next((slot.key for slot in self._slots if not slot.version), None))

        def take() -> None:
            if source.key == target.key:
                raise Refused(say("Choose two different plans."))
            changed = [target.key, source.key] if transfer == self._store.move else [target.key]
            label = say(
                "{what}: {source} → {target}", what=title, source=slot_name(source.key), target=slot_name(target.key)
            )
            self._do(label, changed, lambda: transfer(source.key, target.key, author()), source.key)

        Form(self, title, [(say("Plan"), source), (say("Into"), target)], take).open()

    def _merge(self, source: str, target: str, by: str) -> None:
        other = self._store.load(source).plan
        self._store.amend(target, lambda plan: edits.merge(plan, other), by)

    def _clear(self) -> None:
        slot = self.slot
        self._do(say("{plan} emptied", plan=slot_name(slot)), [slot], lambda: self._store.clear(slot, author()))

    def _restore(self) -> None:
        for version in self.versions.chosen[:1]:
            plan, slot = self._store.load(version.slot, version.number).plan, version.slot
            label = say("version {number} brought back", number=version.number)
            self._do(
                label, [slot], partial(self._store.save, slot, plan, self._versions[0].number, author(), str(label))
            )

    def _compare(self) -> None:
        """Two chosen versions with each other, or one with the plan that is open."""
        chosen = sorted(self.versions.chosen or self._versions[:1], key=lambda version: version.number)
        if len(chosen) not in (1, 2):
            raise Refused(say("Choose two versions, or one to compare with the open plan."))
        plans = [self._store.load(version.slot, version.number).plan for version in chosen]
        names = [say("{plan}, version {number}", plan=slot_name(v.slot), number=v.number) for v in chosen]
        old, new = (*plans, self._draft.plan)[:2]
        for plan in plans:
            check_fits(plan, self._draft.railway)
        differences = compare(old, new, self._draft.railway)
        grid = difference_grid(self._draft, differences)
        overlay = QCheckBox()

        def close() -> None:
            if overlay.isChecked():
                self._graph.underlay(difference.before for difference in differences if difference.before)
                self._show_graph()

        older, newer = (*names, say("the open plan"))[:2]
        heading = [(say("Before"), Label(older)), (say("After"), Label(newer))]
        form = Form(self, say("Comparison"), [*heading, (say("Show the former trains on the graph"), overlay)], close)
        form.rows.insertRow(2, grid)
        form.resize(860, 520)
        form.open()

    def _ask_holiday(self) -> None:
        field, name = date_entry(date.today() + timedelta(days=1)), entry()
        base = Chooser(slot_options(self._draft)[: len(BASE_PLANS)], "sunday")

        def take() -> None:
            day = date_of(field)
            self._set_holidays(say("holiday added"), {day: Holiday(day, base.key, name.text().strip())})

        fields: list[tuple[Text, QWidget]] = [(say("Day"), field), (say("Runs the plan"), base), (say("Name"), name)]
        Form(self, say("Add a holiday"), fields, take).open()

    def _remove_holidays(self) -> None:
        if chosen := self.holidays.chosen:
            self._set_holidays(say("holiday removed"), dict.fromkeys(holiday.day for holiday in chosen))

    def _set_holidays(self, label: Text, after: dict[date, Holiday | None]) -> None:
        known = {holiday.day: holiday for holiday in self._store.calendar()}
        before = {day: known.get(day) for day in after}

        def put(days: dict[date, Holiday | None]) -> None:
            for day, holiday in days.items():
                if holiday is None:
                    self._store.clear_holiday(day)
                else:
                    self._store.set_holiday(holiday)
            self.refresh()

        put(after)
        self._record(label, lambda: put(after), lambda: put(before))


def _description(slot: Slot) -> Text | str:
    if slot.follows:
        return say("follows {plan}", plan=slot_name(slot.follows))
    name = slot.version.name if slot.version else ""
    return say("{name} ({period})", name=name, period=slot.period.text) if slot.period else name
