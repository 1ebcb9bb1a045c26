"""Rule 13: of two trains that cross, the first to arrive takes the loop, and the second keeps the main track."""

from __future__ import annotations

from ars.plan.plan import Deadlock, Plan
from ars.plan.steps import Queue, Run, Step
from ctc.layout.elements import Track
from timetable.course import Choice

TOLERANCE = 10


def swap_for_loop(plan: Plan, visit: Step) -> Run | None:
    """Exchange the tracks of a crossing if the first arrival has the better one. Returns the other train if so."""
    if visit.granted or not visit.queue or not isinstance(visit.segment, Track) or not visit.exit.queue:
        return None
    if visit.run.formed_by and not visit.index:
        return None
    opposing = visit.exit.ahead
    if opposing is None or opposing.forward == visit.exit.forward:
        return None
    other = opposing.exit
    if other.granted or not other.queue or not other.exit.queue or other.time_s <= visit.time_s:
        return None
    if other.queue is visit.queue or any(s.run.required or s.run.pins or not s.run.planned for s in (visit, other)):
        return None
    mine, theirs = _moved(visit, other.queue), _moved(other, visit.queue)
    if not mine or not theirs or _cost(mine) <= _cost(_present(visit)) or _cost(theirs) >= _cost(_present(other)):
        return None
    with plan.trial() as trial:
        try:
            plan.exchange(visit, other, mine, theirs)
            plan.settle()
        except Deadlock:
            return None
        if trial.gain < -TOLERANCE - (_cost(mine) - _cost(_present(visit))):
            return None
        trial.keep()
    return other.run


def _present(visit: Step) -> tuple[Choice, Choice]:
    assert visit.choice and visit.exit.choice
    return visit.choice, visit.exit.choice


def _cost(choices: tuple[Choice, Choice]) -> int:
    return choices[0].cost + choices[1].cost


def _moved(visit: Step, queue: Queue) -> tuple[Choice, Choice] | None:
    """The ways in and out if a visit were on another track."""
    stages, prev = visit.run.running.stages, visit.prev
    into = stages[visit.index].choices.get((prev.segment.id, prev.forward) if prev else None, ())
    out = stages[visit.index + 1].choices.get((queue.segment.id, visit.forward), ())
    enter = next((c for c in into if c.segment == queue.segment.id and c.listed and not c.short), None)
    leave = next((c for c in out if c.segment == visit.exit.segment.id), None)
    return (enter, leave) if enter and leave and not visit.short else None
