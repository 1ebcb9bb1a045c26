"""The list of conflicts. Choosing one shows it on the graph, with its fix laid over."""

from __future__ import annotations

from contextlib import suppress

from PySide6.QtWidgets import QWidget

from ars.studies.meets import needs_working_out
from ctc.base.text import say
from timetable.conflicts import Conflict, Kind, apply_fix
from timetable.document import Refused
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.models.sheet import Field, Sheet, short_clock
from ui.editor.pages.graph import PlanGraph
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, beside, button

KINDS = {
    Kind.MEET: say("Opposing trains"),
    Kind.HEADWAY: say("Headway"),
    Kind.TRACK: say("Station tracks"),
    Kind.SHORT_TRACK: say("Track too short"),
    Kind.RUNNING_TIME: say("Running time"),
    Kind.NUMBER: say("Duplicate number"),
}


class ConflictPanel(QWidget):
    def __init__(self, draft: Draft, graph: PlanGraph) -> None:
        super().__init__()
        self._draft, self._graph = draft, graph
        fields: list[Field[Conflict]] = [
            Field(say("Time"), 6, lambda conflict: short_clock(conflict.start_s // 60 * 60)),
            Field(say("Kind"), 15, lambda conflict: KINDS[conflict.kind], tone=lambda _: Tone.BAD),
            Field(say("Conflict"), 0, lambda conflict: conflict.text),
            Field(say("Suggested fix"), 0, lambda conflict: conflict.fix.text if conflict.fix else ""),
        ]
        self.grid = Grid(Sheet(draft, fields, lambda: draft.conflicts), whole_rows=True)
        self.grid.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self.grid.allow_sorting()
        self.grid.wrap_rows()
        self.summary = Label(wrap=True)
        self.fix = action(self, "apply_fix", say("Apply the fix"), self._apply, "Ctrl+Return")
        self.next = action(self, "next_conflict", say("Next conflict"), self._go_on, "F8")
        beside(self, self.grid, self.summary, button(self.next), button(self.fix))
        self.grid.selectionModel().selectionChanged.connect(self._show)
        graph.view.mark_picked.connect(self._pick)
        draft.changed.connect(self._refresh)
        draft.checked.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.grid.sheet.refresh()
        count = len(self._draft.conflicts)
        if self._draft.loading:
            self.summary.tell(say("Loading the timetable…"), Tone.QUIET)
        elif not self._draft.plan.trains:
            self.summary.tell(say("No trains"), Tone.QUIET)
        elif self._draft.checking:
            self.summary.tell(say("Checking for conflicts…"), Tone.QUIET)
        elif count and needs_working_out(self._draft.plan):
            text = say(
                "Conflicts: {count}. Passing times are only estimates until the meets are worked out.", count=count
            )
            self.summary.tell(text, Tone.WARN)
        else:
            text = say("Conflicts: {count}", count=count) if count else say("No conflicts")
            self.summary.tell(text, Tone.BAD if count else Tone.GOOD)
        self.next.setEnabled(count > 0)
        self.fix.setEnabled(any(conflict.fix for conflict in self.grid.chosen))

    def _pick(self, key: object) -> None:
        if isinstance(key, Conflict):
            self.grid.choose([key])

    def _go_on(self) -> None:
        self.grid.selectRow((self.grid.currentIndex().row() + 1) % len(self.grid.sheet.rows))

    def _show(self) -> None:
        draft, chosen = self._draft, self.grid.chosen
        self.fix.setEnabled(any(conflict.fix for conflict in chosen))
        self._graph.propose(())
        for conflict in chosen:
            draft.choose(conflict.trains)
            if not self._graph.view.underMouse():
                self._graph.seek(conflict.places, (conflict.start_s + conflict.end_s) / 2)
            with suppress(Refused):  # Applying it will say why.
                fixed = apply_fix(draft.plan, conflict.fix) if conflict.fix else draft.plan
                self._graph.propose(
                    new for old, new in zip(draft.plan.trains, fixed.trains, strict=False) if new is not old
                )

    def _apply(self) -> None:
        if fix := next((conflict.fix for conflict in self.grid.chosen), None):
            self._draft.edit(fix.text, lambda plan: apply_fix(plan, fix))
