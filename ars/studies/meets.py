"""Fills a plan with the passing times, tracks and meets that the ARS would work to. Published times stay."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from msgspec.structs import replace

from ars.plan.steps import Run
from ars.studies.checking.rehearsal import Rehearsal, Runnings
from ctc.base.text import say
from ctc.layout.elements import Line
from ctc.layout.layout import Layout
from ctc.model.messages import TAKE_OFF_S
from timetable.conflicts import MOST_LATE_S
from timetable.document import Plan, Refused, Service, Visit
from timetable.periods import kinds_of_day, with_day
from timetable.timing import Timing

Progress = Callable[[int, int], None]


def needs_working_out(plan: Plan) -> bool:
    """Whether most trains have no tracks yet, as after an import."""
    untouched = sum(all(visit.pinned or not visit.track for visit in train.visits) for train in plan.trains)
    return 2 * untouched > len(plan.trains)


def work_out(plan: Plan, layout: Layout, progress: Progress | None = None) -> Plan:
    """Raises `Refused`. `progress` may raise, to cancel. In a period, a train gets the times of its commonest day."""
    done, runnings = set[int](), Runnings(layout, plan.patterns)
    for kind in kinds_of_day(plan):
        if new := {train.id for train in kind.plan.trains} - done:
            rehearsal = rehearsed(kind.plan, runnings, progress)
            for cause in rehearsal.refusals.values():
                raise Refused(say("{words}", words=cause))
            worked = WorkingTimes().of(rehearsal, Timing(layout.railway, plan.patterns))
            plan = with_day(plan, replace(worked, trains=tuple(train for train in worked.trains if train.id in new)))
            done |= new
    return plan


def rehearsed(plan: Plan, runnings: Runnings, progress: Progress | None = None) -> Rehearsal:
    rehearsal, total = Rehearsal(runnings), 3 * len(plan.trains)
    for done, _ in enumerate(rehearsal.open(plan)):
        if progress:
            progress(min(done, total - 1), total)
    if progress:
        progress(total, total)
    return rehearsal


class WorkingTimes:
    """A train that neither its edits nor the others' have moved stays the very same object."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, Service]] = {}

    def of(self, rehearsal: Rehearsal, timing: Timing) -> Plan:
        known, self._known = self._known, {}
        for train in rehearsal.plan.trains:
            run = rehearsal.runs.get(train.id)
            state = train, run and rehearsal.stamps[run]
            was, worked = known.get(train.id, (None, train))
            if was != state:
                last = worked
                worked = _as_published_where_late(as_planned(train, run), timing) if run else train
                worked = last if worked == last else worked
            self._known[train.id] = state, worked
        return replace(rehearsal.plan, trains=tuple(worked for _, worked in self._known.values()))


def as_planned(train: Service, run: Run) -> Service:
    tracks, lines = [0] * len(train.visits), [0] * len(train.visits)
    for stage, step in zip(run.running.stages, run.steps, strict=False):
        for at in stage.calls:
            tracks[at] = step.segment.number if stage.on_line or at == stage.station else 0
        if isinstance(step.segment, Line) and step.segment.wrong_line(step.forward):
            lines[max(0, stage.calls.start - 1)] = step.segment.number
    times_s = run.running.call_times([step.time_s for step in run.steps])
    first, last = train.visits[0], train.visits[-1]
    # A train is on the railway only from being admitted until it is taken off, whatever its published times there.
    times_s[0] = min(max(times_s[0][0], first.arrival_s), times_s[0][1]), times_s[0][1]
    times_s[-1] = times_s[-1][0], times_s[-1][0] + min(last.departure_s - last.arrival_s, TAKE_OFF_S)
    visits = []
    for old, (reaches_s, leaves_s), track, line in zip(train.visits, times_s, tracks, lines, strict=True):
        track = old.track if old.pinned else track
        if old.stops:
            early_s, held_s = old.arrival_s - reaches_s, leaves_s - old.departure_s
            visits.append(replace(old, track=track, line=line, early_s=early_s, held_s=held_s))
        else:
            visits.append(Visit(old.place, reaches_s, leaves_s, False, track, old.pinned, line))
    return replace(train, visits=tuple(visits))


def _as_published_where_late(train: Service, timing: Timing) -> Service:
    """The ARS gets any train through by making it late, which must not hide from the planner why it had to."""
    visits, way = list(train.visits), train.way
    for here, there in pairwise(at for at, visit in enumerate(visits) if visit.stops):
        left, reached = visits[here], visits[there]
        if reached.early_s >= -MOST_LATE_S:
            continue
        held_s = min(max(0, left.reaches_s - left.departure_s), reached.arrival_s - left.departure_s)
        visits[here] = left = replace(left, held_s=held_s, line=0)
        marks_s = timing.leg_s(train.class_code, way[here : there + 1], reached.arrival_s - left.leaves_s)
        for at, mark_s in enumerate(marks_s[:-1], here + 1):
            passes_s, old = left.leaves_s + mark_s, visits[at]
            visits[at] = Visit(old.place, passes_s, passes_s, False, old.track * old.pinned, old.pinned)
        held_s = 0 if there == len(visits) - 1 else reached.held_s
        visits[there] = replace(reached, track=reached.track * reached.pinned, early_s=0, held_s=held_s)
    return replace(train, visits=tuple(visits))
