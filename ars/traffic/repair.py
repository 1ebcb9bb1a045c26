"""Repairs the plan around what has already been decided: a dispatcher's route, or a change to a train's calls."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

from msgspec.structs import replace

from ars.plan.diagrams import start_after
from ars.plan.pathing import last_granted
from ars.plan.plan import Deadlock, Plan
from ars.plan.replan import repair
from ars.plan.steps import Run, Step, waits
from ars.traffic.forecast import set_obstructed
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.layout.elements import Route
from ctc.layout.layout import Layout, Way
from ctc.model.train import Call, Train
from timetable.course import CannotRun, Choice
from timetable.running import RunningTimes, running

DIVERSION_S = 600


def blocker(step: Step) -> Step | None:
    """The step of another train that has to be made before this one can be granted."""
    return next((other for other, _ in waits(step) if not other.passed), None)


def way_of(traffic: Traffic, run: Run, routes: Sequence[Route]) -> Way | None:
    """The way that these routes make from the end of a run's granted steps."""
    last = run.steps[run.granted - 1]
    forward = last.forward != run.running.stages[last.index].reverses
    return next(
        (way for way in traffic.layout.ways_from[last.segment.id, forward] if way.routes == tuple(routes)), None
    )


def choices_after(run: Run, step: Step, table: RunningTimes | None = None) -> tuple[Choice, ...]:
    return (table or run.running).stages[step.index + 1].choices.get((step.segment.id, step.forward), ())


def take_way(traffic: Traffic, run: Run, way: Way) -> list[Run]:
    """Grant a run a way that was set by hand. Returns the runs that were pathed again, or raises Deadlock."""
    step = run.steps[run.granted]
    if step.choice and step.choice.way is way and not step.short and blocker(step) is None:
        traffic.plan.grant(step)
        return []
    return repair(traffic.plan, [run], traffic.search(), partial(force_way, traffic, run, way))


def force_way(traffic: Traffic, run: Run, way: Way) -> None:
    """Add a way to a run that has been cut. One that leads off its path ends its run at the next station."""
    last, plan = run.steps[-2], traffic.plan
    if not any(choice.way is way for choice in choices_after(run, last)):
        table = _by_way_of(traffic, run, run.running.train, way)
        if (table := table or _by_way_of(traffic, run, _diverted(traffic, run, last, way), way)) is None:
            raise CannotRun(run.number)
        plan.revise(run, table)
    choice = next(choice for choice in choices_after(run, last) if choice.way is way)
    if run.forms and last.index + 2 == len(run.running.stages) and not start_after(choice, run.forms.running):
        leaving = running(traffic.courses, run.forms.running.train, frozenset([way.target]))
        if start_after(choice, leaving):
            plan.revise(run.forms, leaving)
    force(plan, run, choice, traffic.now)


def _by_way_of(traffic: Traffic, run: Run, train: Train, way: Way) -> RunningTimes | None:
    """Running times for a course that begins as a run has, and goes on over a way."""
    taken = [step for step in run.steps if step.queue]
    try:
        table = running(traffic.courses, train, frozenset([*(step.segment.id for step in taken), way.target]))
    except CannotRun:
        return None
    if len(table.stages) <= taken[-1].index + 1:
        return None
    return table if any(choice.way is way for choice in choices_after(run, taken[-1], table)) else None


def force(plan: Plan, run: Run, choice: Choice, now_s: int) -> Step:
    """Grant a run its next step, ahead of every train that has not been granted that segment."""
    order = plan.queues[choice.segment].steps
    position = last_granted(order)
    step = plan.extend(run, choice, order[position] if position >= 0 else None, now_s)
    plan.grant(step)
    plan.set_floor(run, step.index, now_s)
    return step


def _diverted(traffic: Traffic, run: Run, last: Step, way: Way) -> Train:
    train = run.running.train
    calls = train.calls[: run.running.stages[last.index].calls.stop]
    ahead = [place for place, _ in groupby([calls[-1].place, *_to_refuge(traffic.layout, way)])][1:]
    if not ahead:
        raise CannotRun(run.number)
    due_s = max(traffic.now, *(call.departure_s or 0 for call in calls)) + DIVERSION_S
    onward = (*(Call(place) for place in ahead[:-1]), Call(ahead[-1], due_s, due_s))
    return replace(train, calls=calls + onward)


def _to_refuge(layout: Layout, first: Way) -> list[str]:
    """The places that a train passes from a way on, as far as the nearest where it could be left."""
    queue, seen = deque([(first, list[str]())]), {first}
    while queue:
        way, places = queue.popleft()
        platforms, onward = layout.platforms_along(way), layout.ways_from[way.target, way.target_forward]
        places = [*places, *(platform.place for platform, _ in platforms)]
        if not onward or any(on_track for _, on_track in platforms):
            return places
        queue += [(each, places) for each in onward if each not in seen]
        seen.update(onward)
    return []


def insist(traffic: Traffic, run: Run, fact: Callable[[], None]) -> None:
    """Apply a fact that no repair was found for. The trains that then have no way on are left without a path."""
    plan, stuck = traffic.plan, [run]
    while True:
        with plan.trial() as trial:
            try:
                for other in stuck:
                    plan.cut(other)
                fact()
                plan.settle()
                trial.keep()
                break
            except Deadlock as deadlock:
                if set(deadlock.runs) <= set(stuck):
                    raise
                stuck = list(dict.fromkeys(stuck + deadlock.runs))
    traffic.replanned(stuck)


def accept(traffic: Traffic, run: Run, fact: Callable[[], None]) -> None:
    """Apply a fact, and repair the plan around it as well as can be done."""
    try:
        traffic.path_again([run], fact)
    except Deadlock:
        insist(traffic, run, fact)


def take_back(traffic: Traffic, run: Run, fact: Callable[[], None]) -> None:
    """Undo some of a run's steps. That can close a cycle, as when the trains on either side of one now meet."""

    def cut_after() -> None:
        fact()
        traffic.plan.cut(run)

    try:
        with traffic.plan.trial() as trial:
            fact()
            traffic.plan.settle()
            trial.keep()
    except Deadlock:
        insist(traffic, run, cut_after)


def unplan(traffic: Traffic, working: Working) -> None:
    """Take a train out of every order. Nobody waits for it any more."""
    if run := working.run:
        if run.formed_by:
            traffic.plan.part(run.formed_by)
        take_back(traffic, run, partial(traffic.plan.cut, run, 0))
        for each in run.diagram():
            traffic.changed(each)
        run.dropped = True
        working.forget_legs(afresh=False)
        set_obstructed(working, ())
