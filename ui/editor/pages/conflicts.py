"""The list of conflicts. Choosing one shows it on the graph, with its fix laid over."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QWidget

from ars.studies.checking.fixes import Resolution, resolve_all
from ctc.base.text import Text, say
from timetable.comparison import compare
from timetable.conflicts import Conflict, Kind, apply_fix
from timetable.days import DAILY
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.jobs import Jobs
from ui.editor.models.sheet import Field, Sheet, short_clock
from ui.editor.pages.differences import difference_grid
from ui.editor.pages.graph import PlanGraph
from ui.graph.forms import Form
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, beside, button, row

DAYS_COLUMN = 1
KINDS = {
    Kind.MEET: say("Opposing trains"),
    Kind.HEADWAY: say("Headway"),
    Kind.TRACK: say("Station tracks"),
    Kind.THROAT: say("Crossing routes"),
    Kind.TURNAROUND: say("Turnaround"),
    Kind.KNOCK_ON: say("Knock-on"),
    Kind.RUNNING_TIME: say("Running time"),
    Kind.BOOKED_TRACK: say("Booked track"),
    Kind.POSSESSION: say("Possession"),
    Kind.NO_WAY: say("Cannot run"),
    Kind.NUMBER: say("Duplicate number"),
}


class ConflictPanel(QWidget):
    def __init__(self, draft: Draft, graph: PlanGraph, jobs: Jobs) -> None:
        super().__init__()
        self._draft, self._graph, self._jobs = draft, graph, jobs
        fields: list[Field[Conflict]] = [
            Field(say("Time"), 6, lambda conflict: short_clock(conflict.start_s // 60 * 60)),
            Field(say("Runs on"), 14, lambda conflict: conflict.days or DAILY.text),
            Field(say("Kind"), 15, lambda conflict: KINDS[conflict.kind], tone=lambda _: Tone.BAD),
            Field(say("Conflict"), 0, lambda conflict: conflict.text),
            Field(say("Suggested fix"), 0, lambda conflict: conflict.fix.text if conflict.fix else ""),
        ]
        self.grid = Grid(Sheet(draft, fields, lambda: draft.conflicts, lambda each: each.key), whole_rows=True)
        self.grid.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self.grid.allow_sorting()
        self.grid.wrap_rows()
        self.summary = Label(wrap=True)
        self.fix = action(self, "apply_fix", say("Apply the fix"), self._apply, "Ctrl+Return")
        self.next = action(self, "next_conflict", say("Next conflict"), self._go_on, "F8")
        self.resolve = action(self, "resolve_all", say("Resolve all…"), self._resolve, "Ctrl+Shift+Return")
        beside(self, self.grid, self.summary, row(button(self.next), button(self.fix)), button(self.resolve))
        self.grid.selectionModel().selectionChanged.connect(self._show)
        graph.view.mark_picked.connect(lambda key: self.grid.choose([key]))
        draft.changed.connect(self._refresh)
        draft.checked.connect(self._take_news)
        self._refresh()

    def _refresh(self) -> None:
        self.grid.sheet.refresh()
        self.grid.setColumnHidden(DAYS_COLUMN, self._draft.plan.period is None)
        self.summary.tell(*self._verdict())
        for command in (self.next, self.resolve):
            command.setEnabled(bool(self._draft.conflicts))
        self.fix.setEnabled(any(conflict.fix for conflict in self.grid.chosen))

    def _take_news(self) -> None:
        before = self.grid.chosen
        self._refresh()
        if before and before != self.grid.chosen:
            self._propose()

    def _verdict(self) -> tuple[Text, Tone]:
        draft, count = self._draft, len(self._draft.conflicts)
        if draft.loading:
            return say("Loading the timetable…"), Tone.QUIET
        if not draft.plan.trains:
            return say("No trains"), Tone.QUIET
        if draft.check.rehearsal is None:
            return say("Checking for conflicts…"), Tone.QUIET
        if draft.checking:
            return say("Conflicts so far: {count}", count=count), Tone.BAD if count else Tone.QUIET
        return (say("Conflicts: {count}", count=count), Tone.BAD) if count else (say("No conflicts"), Tone.GOOD)

    def _go_on(self) -> None:
        self.grid.selectRow((self.grid.currentIndex().row() + 1) % len(self.grid.sheet.rows))

    def _show(self) -> None:
        draft = self._draft
        for conflict in self.grid.chosen:
            if conflict.dates and draft.day not in conflict.dates:
                draft.show_day(min(conflict.dates))
            draft.choose(conflict.trains)
            if not self._graph.view.underMouse():
                self._graph.seek(conflict.places, (conflict.start_s + conflict.end_s) / 2)
        self._propose()

    def _propose(self) -> None:
        fixes = [conflict.fix for conflict in self.grid.chosen if conflict.fix]
        self.fix.setEnabled(bool(fixes))
        self._graph.propose(fix.train for fix in fixes)

    def _apply(self) -> None:
        if fix := next((conflict.fix for conflict in self.grid.chosen), None):
            self._draft.edit(fix.text, lambda plan: apply_fix(plan, fix))

    def _resolve(self) -> None:
        draft = self._draft
        job = partial(resolve_all, draft.plan, draft.layout)
        self._jobs.start(say("Resolving the conflicts"), job, draft.unless_changed(self._preview))

    def _preview(self, resolution: Resolution) -> None:
        """The changes are listed, and drawn on the graph, before they are made."""
        draft, (plan, left) = self._draft, resolution
        differences = compare(draft.plan, plan, draft.railway)
        self._graph.propose(each.after for each in differences if each.after)
        remaining = say("Conflicts left: {count}", count=left) if left else say("No conflicts")
        heading = [
            (say("Trains changed"), Label(say("{words}", words=len(differences)))),
            (say("Outcome"), Label(remaining, Tone.WARN if left else Tone.GOOD)),
        ]
        form = Form(self, say("Resolve all"), heading, lambda: draft.put(say("resolve all conflicts"), plan))
        form.rows.insertRow(2, difference_grid(draft, differences))
        form.finished.connect(lambda: self._graph.propose(()))
        form.resize(760, 420)
        form.open()
