"""Decides what becomes of the optimiser's revisions: each is made, offered as advice, or dropped."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ars.desk.advice import OPTIMISER, Advice, Optimising, Revision
from ars.desk.views import Decision
from ars.optimiser.revising import Outdated, merged
from ars.optimiser.weighing import Change, weigh
from ars.plan.plan import Deadlock
from ars.traffic.state import Traffic
from ctc.base.text import Text, say

LEAST_GAIN = 40  # Weighted seconds. The plan is not changed for less.
LEAST_ADVICE_GAIN = 120
SETTLING_S = 300  # For this long after a train's plan has changed, it takes a greater gain to change it again.
SETTLING_FACTOR = 4
LAST_MOMENT_S = 60
THINKING_S = 20
DISMISSED_S = 3600
REVIEW_S = 15


class Adviser:
    """`modes` has every control area, or only "" on a railway that names none. `advice` is what is on offer."""

    def __init__(self, traffic: Traffic, *, optimising: bool) -> None:
        self._traffic = traffic
        areas = [area.name for area in traffic.layout.railway.areas] or [""]
        self.modes = dict.fromkeys(areas if optimising else (), Optimising.AUTOMATIC)
        self.advice: dict[int, Advice] = {}
        self._offers: dict[int, tuple[Revision, Text]] = {}
        self._dismissed_s: dict[Text, float] = {}
        self._revised_s: dict[str, float] = {}
        self._count = 0

    def consider(self, revisions: Sequence[Revision]) -> None:
        """One that would deadlock by itself is tried again together with those of the trains in its way."""
        left, failed = list(revisions), []
        while left:
            revision = left.pop(0)
            try:
                self._consider(revision)
            except Outdated:
                continue
            except Deadlock as deadlock:
                numbers = {run.number for run in deadlock.runs}
                partners = [r for r in revisions if numbers.intersection(r.trains).difference(revision.trains)]
                if partners and (joint := merged([revision, *partners])) not in failed:
                    failed.append(joint)
                    left.insert(0, joint)

    def _consider(self, revision: Revision) -> None:
        traffic = self._traffic
        settling = any(
            traffic.now_s < self._revised_s.get(train, -SETTLING_S) + SETTLING_S for train in revision.trains
        )
        with traffic.plan.trial() as trial:
            change = weigh(traffic, trial, revision, LEAST_GAIN * (SETTLING_FACTOR if settling else 1))
            modes = self._modes_at(change.places) if change else set()
            if change is None or Optimising.OFF in modes:
                return
            if Optimising.ADVICE in modes:
                if trial.gain >= LEAST_ADVICE_GAIN:
                    self._offer(revision, change)
                return
            due_s = change.deadline_s - LAST_MOMENT_S
            if due_s > traffic.now_s + REVIEW_S and (settling or self._rests_on_a_guess(revision)):
                traffic.timers.at(min(due_s, traffic.now_s + LAST_MOMENT_S), partial(self._reconsider, revision))
                return
            trial.keep()
        self._record(revision, change, say("{decision} (optimiser)", decision=change.text))

    def _rests_on_a_guess(self, revision: Revision) -> bool:
        """Then it is put off for as long as it can be, since the train may move at any moment."""
        return any(self._traffic.workings[train].overdue_s is not None for train in revision.trains)

    def _reconsider(self, revision: Revision) -> None:
        self.consider([revision])

    def _modes_at(self, places: frozenset[str]) -> set[Optimising]:
        areas = [area.name for area in self._traffic.layout.railway.areas if not places.isdisjoint(area.places)]
        return {self.modes.get(area, Optimising.OFF) for area in areas or self.modes} or {Optimising.OFF}

    def _offer(self, revision: Revision, change: Change) -> None:
        now_s = self._traffic.now_s
        self._dismissed_s = {action: at_s for action, at_s in self._dismissed_s.items() if now_s < at_s + DISMISSED_S}
        if change.action in self._dismissed_s or change.deadline_s < now_s + THINKING_S:
            return
        number = next((key for key, (_, action) in self._offers.items() if action == change.action), None)
        if number is None:
            # Advice about the same trains is left to stand, so that it does not change under the dispatcher's hand.
            if any(set(revision.trains).intersection(other.trains) for other, _ in self._offers.values()):
                return
            self._count = number = self._count + 1
            self._traffic.timers.at(now_s + REVIEW_S, partial(self._review, number))
        self._offers[number] = (revision, change.action)
        self._show(number, change)

    def _show(self, number: int, change: Change) -> None:
        self.advice[number] = Advice(number, change.text, change.place, change.deadline_s, change.effects)

    def _review(self, number: int) -> None:
        """Advice is withdrawn as soon as it is too late, or no longer helps."""
        if number in self._offers:
            change = self._attempt(number, keep=False)
            if (
                change
                and change.deadline_s > self._traffic.now_s
                and Optimising.OFF not in self._modes_at(change.places)
            ):
                self._show(number, change)
                due_s = min(change.deadline_s, self._traffic.now_s + REVIEW_S)
                self._traffic.timers.at(due_s, partial(self._review, number))
            else:
                self._withdraw(number)

    def _attempt(self, number: int, *, keep: bool) -> Change | None:
        with self._traffic.plan.trial() as trial:
            try:
                change = weigh(self._traffic, trial, self._offers[number][0], LEAST_GAIN)
            except (Outdated, Deadlock):
                return None
            if change and keep:
                trial.keep()
            return change

    def accept(self, number: int) -> bool:
        """Returns whether it could still be done."""
        change = self._attempt(number, keep=True)
        if change:
            self._record(self._withdraw(number)[0], change, say("{decision} (advice accepted)", decision=change.text))
        return change is not None

    def dismiss(self, number: int) -> None:
        self._dismissed_s[self._withdraw(number)[1]] = self._traffic.now_s

    def _withdraw(self, number: int) -> tuple[Revision, Text]:
        del self.advice[number]
        return self._offers.pop(number)

    def _record(self, revision: Revision, change: Change, text: Text) -> None:
        traffic, gains_s = self._traffic, [0, *(effect.gain_s for effect in change.effects)]
        self._revised_s |= dict.fromkeys(revision.trains, traffic.now_s)
        figures = max(gains_s), -min(gains_s)
        traffic.decide(Decision(traffic.now, OPTIMISER, change.train, change.other, change.place, True, *figures, text))
        runs = [run for train in revision.trains if (run := traffic.workings[train].run)]
        for step in (step for run in runs for step in run.steps):
            if step.cause and step.cause.run in runs:
                traffic.explain(step, step.cause.run)
        traffic.replanned(runs)
