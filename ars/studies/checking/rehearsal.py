"""The ARS's own plan for a day's timetable, kept in step as the timetable is edited."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import accumulate
from typing import NamedTuple

from msgspec.structs import replace

from ars.plan.diagrams import can_form
from ars.plan.opening import opening
from ars.plan.pathing import Search
from ars.plan.plan import Plan as Traffic
from ars.plan.steps import Run, Step
from ars.studies.blocking import BlockingTimes
from ctc.layout.layout import Layout
from ctc.model.train import Train
from timetable.conflicts import MOST_LATE_S
from timetable.course import CannotRun, Courses
from timetable.document import Patterns, Plan, Service, layout_for, links_of, train_of
from timetable.running import RunningTimes, running

MOST_UNTANGLED_STEPS = 120
UNTANGLING_WORK = 300  # Enough for a few short trains. The plan that is made afresh does the rest.
RIGHT_OF_WAY = 10_000
MOST_REMEMBERED = 30_000


class CaughtUp(NamedTuple):
    """The forecast has a train on time at the stop `at`, but the one ahead of this step will hold it up."""

    step: Step
    at: int
    held_s: int
    late_s: int


class Runnings:
    """Running times on a railway with a plan's classes, each worked out once."""

    def __init__(self, layout: Layout, patterns: Patterns) -> None:
        self.layout, self._patterns = layout_for(patterns, layout), patterns
        self.courses = Courses(self.layout)
        self.blocking = BlockingTimes(self.layout)
        self._known: dict[Train, RunningTimes] = {}

    def serve(self, patterns: Patterns) -> bool:
        return (patterns.classes, patterns.priorities) == (self._patterns.classes, self._patterns.priorities)

    def of(self, train: Train) -> RunningTimes:
        """Raises `CannotRun`."""
        if (found := self._known.get(train)) is None:
            if len(self._known) > MOST_REMEMBERED:
                self._known.clear()
            found = self._known[train] = running(self.courses, train)
        return found


class Rehearsal:
    """`runs` and `refusals` are by the trains' ids. `links` are those that were asked of the ARS, which may end some.

    A run's stamp changes whenever its path or its times do.

    While it is `fresh`, it is just the plan with which the centre would begin the day. After an edit it is one that
    the centre could have made, with the same waits, but the search may come upon another.
    """

    def __init__(self, runnings: Runnings) -> None:
        self.runnings, self.layout = runnings, runnings.layout
        self.traffic = Traffic(self.layout)
        self.plan, self.fresh = Plan(), True
        self.trains: dict[int, Service] = {}
        self.runs: dict[int, Run] = {}
        self.ids: dict[Run, int] = {}
        self.refusals: dict[int, str] = {}
        self.links: dict[int, int] = {}
        self.stamps: dict[Run, object] = {}
        self.caught_up: dict[Run, list[CaughtUp]] = {}
        self._late: set[Run] = set()

    def open(self, plan: Plan) -> Iterator[None]:
        """A piece at a time, as the centre does it."""
        self._take(plan)
        self.traffic.close(plan.possessions)
        for train in plan.trains:
            self._enrol(train)
            yield
        self._link(self.links)
        for _ in opening(self.traffic, list(self.runs.values()), Search):
            yield
        for run in self.runs.values():
            self._note([run])
            yield

    def differing(self, plan: Plan) -> list[int]:
        """The trains that `follow` would have to look at."""
        ids = {train.id for train in plan.trains}
        return [
            *(t.id for t in plan.trains if (was := self.trains.get(t.id)) is not t and was != t),
            *(self.trains.keys() - ids),
        ]

    def follow(self, plan: Plan, giving_way: int = 0) -> None:
        """Path the trains that have changed. The one that is `giving_way` takes what the others leave it."""
        changed, before, links = self.differing(plan), self.trains, self.links
        self._take(plan)
        relinked = {each for link in links.items() ^ self.links.items() for each in link}
        changed = [each for each in changed if not self._same(before.get(each), self.trains.get(each))]
        changed = sorted({*changed, *relinked, *([giving_way] if giving_way else ())})
        if not changed:
            return
        self.fresh = False
        with self._noting():
            runs = self._renew(changed)
            with self._putting_last(runs) if giving_way else nullcontext():
                self._path(runs, 0 if giving_way else UNTANGLING_WORK)
        if not giving_way and (tangled := self._tangled_with(runs)):
            with self._noting():
                self._path(tangled, UNTANGLING_WORK)

    def _renew(self, changed: list[int]) -> list[Run]:
        """Takes them out of the plan, and returns their runs, with those that share a set with them or did so."""
        diagrams = [run for each in changed if each in self.runs for run in self.runs[each].diagram()]
        for train_id in changed:
            if run := self.runs.pop(train_id, None):
                self.traffic.isolate(run)
                self.traffic.cut(run)
                self.caught_up.pop(run, None)
            self.refusals.pop(train_id, None)
            if train_id in self.trains:
                self._enrol(self.trains[train_id])
        self._link({one: other for one, other in self.links.items() if one in changed or other in changed})
        diagrams += (run for each in changed if each in self.runs for run in self.runs[each].diagram())
        runs = [run for run in dict.fromkeys(diagrams) if self.runs.get(self.ids[run]) is run]
        self.traffic.settle()
        return runs

    @contextmanager
    def _noting(self) -> Iterator[None]:
        """So that the work after an edit follows what has changed, and not the size of the day."""
        with self.traffic.trial() as trial:
            yield
            trial.keep()
            steps, touched = trial.moved(), self.traffic.touched
            moved = {step.run for step in steps}
            stirred = [run for run in self.runs.values() if run in moved or run.number in touched]
            self._note(stirred)
            followers = (each.behind for step in steps for each in (step, step.prev) if each and each.room)
            for behind in {
                step.run for step in followers if step and self.runs.get(self.ids[step.run]) is step.run
            }.difference(stirred):
                self._note_following(behind)

    @contextmanager
    def _putting_last(self, runs: list[Run]) -> Iterator[None]:
        """Meanwhile, the other trains' lateness costs so much that the search avoids it if it can."""
        weights = [(run.running, run.running.weight) for run in self.runs.values() if run not in runs]
        for each, weight in weights:
            each.weight = weight * RIGHT_OF_WAY
        try:
            yield
        finally:
            for each, weight in weights:
                each.weight = weight

    def _note(self, runs: Iterable[Run]) -> None:
        for run in runs:
            self.stamps[run] = object()
            (self._late.add if _is_late(run) else self._late.discard)(run)
            self._note_following(run)

    def _note_following(self, run: Run) -> None:
        found, times_s, calls = [], None, run.running.train.calls
        for step in run.steps:
            for at, held_s in self.runnings.blocking.caught_up(step).items() if step.room else ():
                times_s = times_s or run.running.call_times([each.time_s for each in run.steps])
                late_s = times_s[at][0] - (calls[at].arrival_s or 0)
                if late_s <= MOST_LATE_S < late_s + held_s:
                    found.append(CaughtUp(step, at, held_s, late_s + held_s))
                    break
        if found:
            self.caught_up[run] = found
        else:
            self.caught_up.pop(run, None)

    @contextmanager
    def trying(self) -> Iterator[None]:
        """Whatever it follows meanwhile is taken back."""
        kept = dict(vars(self))
        self.runs, self.ids, self.refusals = dict(self.runs), dict(self.ids), dict(self.refusals)
        self.stamps, self._late = dict(self.stamps), set(self._late)
        self.caught_up = dict(self.caught_up)
        try:
            with self.traffic.trial():
                yield
        finally:
            vars(self).update(kept)

    def late_runs(self) -> Iterator[Run]:
        return filter(self._late.__contains__, self.runs.values())

    def _take(self, plan: Plan) -> None:
        self.plan, self.trains = plan, {train.id: train for train in plan.trains}
        ids = {train.number: train.id for train in plan.trains}
        links = links_of(plan, self.layout.railway)[0] if any(train.next_id for train in plan.trains) else ()
        self.links = {ids[link.train]: ids[link.next_train] for link in links}

    def _same(self, one: Service | None, other: Service | None) -> bool:
        """To the ARS, which is not given notes or passing times."""
        return one is not None and other is not None and self._train(one) == self._train(other)

    def _train(self, service: Service) -> Train:
        return replace(train_of(service, self.layout.railway), turnaround_s=service.turnaround_s)

    def _enrol(self, service: Service) -> None:
        try:
            run = self.runs[service.id] = Run(self.runnings.of(self._train(service)))
            self.ids[run] = service.id
        except CannotRun as error:
            self.refusals[service.id] = str(error)

    def _link(self, links: dict[int, int]) -> None:
        for one, other in links.items():
            arriving, leaving = self.runs.get(one), self.runs.get(other)
            if arriving and leaving and can_form(arriving.running, leaving.running):
                self.traffic.link(arriving, leaving)

    def _path(self, runs: list[Run], work: int) -> None:
        """All get a path. The search for better ones ends after so much more work."""
        limit = None
        for _ in opening(self.traffic, runs, Search):
            if limit is None and all(run.planned for run in runs):
                limit = self.traffic.work + work
            if limit is not None and self.traffic.work >= limit:
                break
        self.traffic.settle()

    def _tangled_with(self, runs: Iterable[Run]) -> list[Run]:
        """Those of the runs that are late or make another late, and those others, as far as time allows."""
        ours = set(runs)
        pairs = ((run, step.cause.run) for run in self.late_runs() for step in run.steps if step.cause)
        found = list(dict.fromkeys(run for pair in pairs if ours.intersection(pair) for run in pair))
        return found[: bisect_right(list(accumulate(len(run.steps) for run in found)), MOST_UNTANGLED_STEPS)]


def _is_late(run: Run) -> bool:
    for step in run.steps:
        for due_s in step.times.dues_s:
            if step.time_s > due_s + MOST_LATE_S:
                return True
    return False
