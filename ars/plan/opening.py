"""The day's first plan: the passing times, tracks, meets and overtakes that a published timetable leaves out.

Trains are pathed one by one. Then, wherever a train is late because of others, those few are taken out and pathed
again in another order, and the change is kept if it helps. Effort is counted in work, so the result always repeats.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random

from ars.plan.loops import swap_for_loop
from ars.plan.pathing import Search
from ars.plan.plan import Deadlock, Plan
from ars.plan.replan import replan
from ars.plan.steps import Run, Step

WORK_PER_STEP = 60
NOTICEABLE_S = 15


def open_day(plan: Plan, runs: Sequence[Run]) -> None:
    for _ in opening(plan, runs, Search):
        pass


def opening(plan: Plan, runs: Sequence[Run], search: Callable[[], Search]) -> Iterator[list[Run]]:
    """Plan a piece at a time, and give the runs that each changed. Those that start meanwhile are left alone."""
    for run in sorted(runs, key=lambda run: (run.running.train.train_class.rank, run.running.train.start_s)):
        if not run.planned and _yet_to_start(run) and not run.diagram()[0].dropped:
            yield _fit_in(plan, run.diagram(), replace(search(), width=4))
    yield from _improve(plan, runs, search)
    for run in runs:
        for visit in run.steps:
            swap_for_loop(plan, visit)
    for run in runs:
        if run.planned and not run.granted:
            run.baseline_s = [step.time_s for step in run.steps]
            plan.touched.add(run.number)


def _yet_to_start(run: Run) -> bool:
    return not any(each.granted for each in run.diagram())


def _fit_in(plan: Plan, diagram: list[Run], search: Search) -> list[Run]:
    """If no set could work these trains one after another, each has its own."""
    if len(diagram) > 1:
        with plan.trial() as trial, suppress(Deadlock):
            replan(plan, diagram[:1], search)
            trial.keep()
        if trial.kept:
            return diagram
        for run in diagram:
            plan.part(run)
    replan(plan, diagram, search)
    return diagram


def _improve(plan: Plan, runs: Sequence[Run], search: Callable[[], Search]) -> Iterator[list[Run]]:
    dice, ours = Random(0), set(runs)
    budget = plan.work + WORK_PER_STEP * sum(len(run.steps) for run in runs)
    failures: dict[tuple[Run, int], int] = {}
    while plan.work < budget:
        losses = [(loss / (1 + failures.get((s.run, s.index), 0)) ** 2, s) for run in runs for loss, s in _losses(run)]
        losses = sorted((entry for entry in losses if entry[0] > NOTICEABLE_S), key=lambda entry: -entry[0])
        if not losses:
            return
        for _, step in losses[: max(4, len(losses) // 3)]:
            if plan.work < budget and step.cause and step in step.run.steps:
                tries = failures.get((step.run, step.index), 0)
                failures[step.run, step.index] = tries + 1
                tangle = [it for it in _tangle(step, dice, tries) if it in ours and it.planned and _yet_to_start(it)]
                yield tangle if _helps(plan, tangle, replace(search(), wrong_line=tries > 1)) else []


def _helps(plan: Plan, runs: list[Run], search: Search) -> bool:
    with plan.trial() as trial, suppress(Deadlock):
        replan(plan, runs, search)
        if trial.gain > 0:
            trial.keep()
    return trial.kept


def _losses(run: Run) -> list[tuple[float, Step]]:
    """The steps at which a run waits for another train and is late for it, each with that lateness."""
    lateness = run.running.lateness
    return [(lateness(s.index, s.time_s) - lateness(s.index, s.ready_s()), s) for s in run.steps if s.cause]


def _tangle(step: Step, dice: Random, tries: int) -> list[Run]:
    """The train that waits, and some of the trains that lie behind the wait, in the order to path them."""
    chain, link = [step.run], step.cause
    for _ in range(12):
        if link is None:
            break
        chain.append(link.run)
        link = link.cause or link.prev
    chain = list(dict.fromkeys(chain))
    if not tries:
        return chain[:2]
    near = step.run.steps[max(0, step.index - 3) : step.index + 3]
    others = [o.run for s in near for o in (s.ahead, s.behind) if o and abs(o.time_s - s.time_s) < 900]
    chain = list(
        dict.fromkeys([*chain[: 2 + dice.randrange(2)], *dice.sample(others, min(len(others), dice.randrange(3)))])
    )
    dice.shuffle(chain)
    return chain
