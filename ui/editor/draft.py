"""The plan that is open: its undo history, its conflicts, and the trains that are chosen."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import date
from getpass import getuser

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.railway import Railway
from timetable.conflicts import Checker, Conflict
from timetable.document import Plan, Service, check_fits, railway_for
from timetable.periods import kinds_of_day
from timetable.store import BASE_PLANS, PlanStore, as_kept_in
from timetable.timing import Timing
from ui.graph.forms import REFUSALS, words_of
from ui.language.words import sentence
from ui.toolkit.theme import Tone

TRAINS_AT_ONCE = 100  # Checked between two looks at the window. Some 60 ms of work.
PAUSE_MS = 10


class Change(QUndoCommand):
    """Whatever was done, with the way back. It has been done already when it is pushed."""

    def __init__(self, label: Text, forward: Callable[[], object], back: Callable[[], object]) -> None:
        super().__init__(sentence(label))
        self._forward, self._back, self._done = forward, back, True

    def redo(self) -> None:
        if not self._done:
            self._forward()

    def undo(self) -> None:
        self._done = False
        self._back()


class Draft(QObject):
    """`slot` is where the plan is saved, and `version` the one that it was made from.

    Of a plan for a period, one `day` is shown, whose trains are those of `day_plan`.
    Many trains at once are checked a batch at a time. While it is `checking`, `conflicts` is empty and says nothing.
    """

    changed = Signal()
    checked = Signal()  # The batches are done, or `loading` has changed.
    chosen_changed = Signal()
    filed = Signal()  # It was opened or saved.
    remarked = Signal(object, object)  # Text, Tone

    def __init__(self, layout: Layout, store: PlanStore, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.layout, self.store = layout, store
        self.history = QUndoStack(self)
        self.plan = self.day_plan = self._saved = Plan()
        self.kinds = kinds_of_day(self.plan)
        self.day: date | None = None
        self.slot, self.version = BASE_PLANS[0], 0
        self.railway: Railway = layout.railway
        self.timing = Timing(layout.railway, self.plan.patterns)
        self.conflicts: list[Conflict] = []
        self.loading = False
        self.chosen: tuple[int, ...] = ()
        self._checker = Checker(layout)
        self._batches = QTimer(self, interval=PAUSE_MS)
        self._batches.timeout.connect(self._check_batch)

    @property
    def checking(self) -> bool:
        return self._batches.isActive()

    @property
    def unsaved(self) -> bool:
        return self.plan is not self._saved

    @property
    def trains(self) -> list[Service]:
        """Those that are chosen, in the order of choosing."""
        by_id = {train.id: train for train in self.plan.trains}
        return [by_id[each] for each in self.chosen if each in by_id]

    def open(self, slot: str) -> None:
        """Raises `Refused` or `BadInput`, and then the plan that was open stays open."""
        saved = self.store.load(slot)
        check_fits(saved.plan, self.layout.railway)
        self.slot, self.version, self._saved = slot, saved.number, saved.plan
        self.history.clear()
        self.choose(())
        self._show(saved.plan)
        self.filed.emit()

    def save(self, note: str = "", *, slot: str | None = None, based_on: int | None = None) -> None:
        """Raises `Overtaken` if the latest version is not the one that it is based on."""
        slot = slot or self.slot
        version = self.store.save(slot, self.plan, self.version if based_on is None else based_on, author(), note)
        self.put(say("keep the trains of that day"), as_kept_in(slot, self.plan))
        self.slot, self.version, self._saved = slot, version.number, self.plan
        self.filed.emit()

    def put(self, label: Text, plan: Plan) -> None:
        """Make a plan the present one, as one step to undo. Trains that are new become the chosen ones."""
        before, chosen = self.plan, self.chosen
        if plan == before:
            return
        known = {train.id for train in before.trains}
        added = [train.id for train in plan.trains if train.id not in known]
        after = tuple(added) if (added and len(added) < len(plan.trains)) or len(added) == 1 else chosen

        def show(shown: Plan, picked: tuple[int, ...]) -> None:
            self._show(shown)
            self.choose(picked)

        show(plan, after)
        self.history.push(Change(label, lambda: show(plan, after), lambda: show(before, chosen)))

    def edit(self, label: Text, edit: Callable[[Plan], Plan]) -> bool:
        return self.attempt(lambda: self.put(label, edit(self.plan)))

    def attempt(self, job: Callable[[], object]) -> bool:
        """Do something that may be refused, and tell the planner if it is."""
        try:
            job()
        except REFUSALS as error:
            self.remarked.emit(words_of(error), Tone.BAD)
            return False
        return True

    def choose(self, ids: Iterable[int]) -> None:
        present = {train.id for train in self.plan.trains}
        if (chosen := tuple(each for each in ids if each in present)) != self.chosen:
            self.chosen = chosen
            self.chosen_changed.emit()

    def await_trains(self, loading: bool) -> None:
        """While an import is on its way, the plan's having no conflicts says nothing."""
        if loading != self.loading:
            self.loading = loading
            self.checked.emit()

    def show_day(self, day: date) -> None:
        self.day = day
        self._show(self.plan)

    def show_day_of(self, train: Service) -> None:
        """Turn to a day on which it runs, if it does not on the one that is shown."""
        if self.day and self.day not in train.days:
            days = (min(kind.dates) for kind in self.kinds)
            self.show_day(next((day for day in days if day in train.days), self.day))

    def _show(self, plan: Plan) -> None:
        if plan.patterns is not self.plan.patterns:
            self.railway = railway_for(plan.patterns, self.layout.railway)
            self.timing = Timing(self.layout.railway, plan.patterns)
        self.plan, self.kinds = plan, kinds_of_day(plan)
        kind = next((kind for kind in self.kinds if self.day in kind.dates), self.kinds[0])
        self.day = self.day if self.day in kind.dates else min(kind.dates, default=None)
        self.day_plan = plan = kind.plan
        if len(self._checker.unchecked(plan)) > TRAINS_AT_ONCE:
            self.conflicts = []
            self._batches.start()
        else:
            self.conflicts = self._checker.check(plan)
            self._batches.stop()
        self.changed.emit()

    def _check_batch(self) -> None:
        later = {train.id for train in self._checker.unchecked(self.day_plan)[TRAINS_AT_ONCE:]}
        found = self._checker.check(
            replace(self.day_plan, trains=tuple(t for t in self.day_plan.trains if t.id not in later))
        )
        if not later:
            self.conflicts = found
            self._batches.stop()
            self.checked.emit()


def author() -> str:
    try:
        return getuser()
    except (KeyError, OSError):
        return ""
