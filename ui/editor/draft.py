"""The plan that is open: its undo history, its conflicts, and the trains that are chosen."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from datetime import date
from getpass import getuser
from time import monotonic
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ars.studies.checking.check import Check
from ars.studies.meets import WorkingTimes
from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.railway import Railway
from timetable.conflicts import Conflict
from timetable.document import Plan, Service, check_fits, railway_for
from timetable.periods import kind_of, kinds_of_day
from timetable.store import BASE_PLANS, PlanStore, as_kept_in
from timetable.timing import Timing
from ui.graph.forms import REFUSALS, words_of
from ui.language.words import sentence
from ui.toolkit.theme import Tone

T = TypeVar("T")
TRAINS_AT_ONCE = 6
BATCH_S, PAUSE_MS = 0.025, 2  # The check's work between two looks at the window.
PAUSE_AFTER_EDIT_MS = 400  # Edits come in runs, and each would throw that work away.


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
    `worked` has them with the times and tracks that the ARS would give them.
    While it is `checking`, the `conflicts` may yet change. They say nothing until the check has a rehearsal.
    """

    changed = Signal()
    checked = Signal()  # The check has news, or `loading` has changed.
    chosen_changed = Signal()
    filed = Signal()  # It was opened or saved.
    remarked = Signal(object, object)  # Text, Tone

    def __init__(self, layout: Layout, store: PlanStore, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.layout, self.store = layout, store
        self.history = QUndoStack(self)
        self.plan = self.day_plan = self.worked = self._saved = Plan()
        self.kinds = kinds_of_day(self.plan)
        self.day: date | None = None
        self.slot, self.version = BASE_PLANS[0], 0
        self.railway: Railway = layout.railway
        self.timing = Timing(layout.railway, self.plan.patterns)
        self.conflicts: list[Conflict] = []
        self.loading = False
        self.chosen: tuple[int, ...] = ()
        self.check, self._times = Check(layout), WorkingTimes()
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

    def unless_changed(self, take: Callable[[T], object]) -> Callable[[T], None]:
        """What a job has found holds only for the plan that it was given."""
        plan = self.plan

        def then(result: T) -> None:
            if self.plan is plan:
                self.attempt(lambda: take(result))
            else:
                self.remarked.emit(say("The plan was changed in the meantime. Give the command again."), Tone.BAD)

        return then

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
        kind = kind_of(self.kinds, self.day)
        self.day = self.day if self.day in kind.dates else min(kind.dates, default=None)
        self.day_plan = kind.plan
        self.check.update(plan, self.day)
        if sum(len(each.plan.trains) for each in self.kinds) <= TRAINS_AT_ONCE:
            deque(self.check.work, 0)
            self._batches.stop()
        else:
            self._batches.start(PAUSE_AFTER_EDIT_MS if self.check.rehearsal else PAUSE_MS)
        self._read_check()
        self.changed.emit()

    def _read_check(self) -> None:
        rehearsal, self.conflicts = self.check.rehearsal, self.check.conflicts
        self.worked = self._times.of(rehearsal, self.timing) if rehearsal else self.day_plan

    def _check_batch(self) -> None:
        self._batches.setInterval(PAUSE_MS)
        until_s, news = monotonic() + BATCH_S, False
        for each in self.check.work:
            news |= bool(each)
            if monotonic() > until_s:
                break
        else:
            self._batches.stop()
        if news or not self.checking:
            self._read_check()
            self.checked.emit()


def author() -> str:
    try:
        return getuser()
    except (KeyError, OSError):
        return ""
