"""Gives a few trains new paths, in a way that either leaves every train able to finish or changes nothing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ars.plan.pathing import Search, find_path
from ars.plan.plan import Deadlock, Plan
from ars.plan.steps import Run, followers

REPAIR_ATTEMPTS = 24
RETRY_LATER_S = 600


def replan(plan: Plan, runs: Sequence[Run], search: Search) -> None:
    """Path the runs again, in this order. If that raises Deadlock, the trial around it must not be kept."""
    for run in runs:
        plan.cut(run)
    plan.settle()
    for run in runs:
        first, *_ = diagram = run.diagram()
        if not first.steps:
            _start(plan, first, search)
        elif not diagram[-1].planned:
            thorough = replace(search, width=4 * search.width, hasty=False)
            if not (find_path(plan, first, search) or find_path(plan, first, thorough)):
                raise Deadlock([first, *_neighbours(plan, first)])
            plan.settle()


def _start(plan: Plan, run: Run, search: Search) -> None:
    """A train that has not started can always wait in its depot, if need be until all the others have gone."""
    for attempt in range(64):
        with plan.trial() as trial:
            try:
                if find_path(plan, run, search):
                    plan.settle()
                    trial.keep()
                    return
            except Deadlock:
                pass
        if attempt and any(each.pins or each.required for each in run.diagram()):
            break
        later_s = max(search.now_s, run.floors_s[0]) + RETRY_LATER_S * attempt
        search = replace(search, now_s=later_s, width=12, hasty=False)
    raise Deadlock([run])


def _neighbours(plan: Plan, run: Run) -> list[Run]:
    """The trains that wait for a run's segment, and those that hold the segments that it could take next."""
    end = run.steps[-1]
    found = [step.run for step in followers(end)]
    stages = [stage for each in run.diagram()[:2] for stage in each.running.stages]
    for stage in stages[end.index : end.index + (3 if run.forms else 2)]:
        for segment in dict.fromkeys(c.segment for choices in stage.choices.values() for c in choices):
            found += [step.run for step in plan.queues[segment].steps if step.granted and not step.exit.passed]
    return found


def repair(plan: Plan, runs: Sequence[Run], search: Search, fact: Callable[[], None] | None = None) -> list[Run]:
    """Apply a fact, and path the runs again around it, with as many others as that takes. Returns all of them.

    The fact may cut and extend those runs. If no repair is found, this raises Deadlock and nothing has changed.
    """
    involved, first = list(runs), None
    for _ in range(REPAIR_ATTEMPTS):
        with plan.trial() as trial:
            try:
                for run in involved:
                    plan.cut(run)
                if fact:
                    fact()
                replan(plan, involved, search)
                trial.keep()
                return involved
            except Deadlock as deadlock:
                first = first or deadlock
                stuck = deadlock.runs[0]
                involved = list(dict.fromkeys([stuck, *involved, *deadlock.runs]))
                involved.sort(key=lambda run: not run.diagram()[0].granted)
                search = replace(search, wrong_line=True)
    assert first is not None
    raise first
