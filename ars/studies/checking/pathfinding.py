"""Gives a train times with which it is never late and makes no other train so, by the ARS's own search for a path."""

from __future__ import annotations

from collections.abc import Generator, Mapping, Sequence
from typing import TypeVar

from msgspec.structs import replace

from ars.studies.checking.causes import call_times, conflicts_in, lateness_s
from ars.studies.checking.rehearsal import Rehearsal, Runnings
from ars.studies.meets import Progress, rehearsed
from ctc.base.text import clock, say
from ctc.layout.layout import Layout
from timetable import edits
from timetable.conflicts import MOST_LATE_S, Conflict, Key, Kind
from timetable.document import Plan, Refused, Service
from timetable.fitting import STEP_S, on_step
from timetable.periods import kinds_of_day

T = TypeVar("T")
MARGIN_S = 15
MOST_LOST_S = 3 * 3600
MOST_TRIES, MOST_PASSES = 60, 4
NOT_OF_TIMES = (Kind.BOOKED_TRACK, Kind.NO_WAY, Kind.NUMBER)


def find_paths(plan: Plan, layout: Layout, ids: Sequence[int], progress: Progress | None = None) -> Plan:
    """Raises `Refused`. The highest class goes first, and each keeps clear on all of its days."""
    runnings = Runnings(layout, plan.patterns)
    for attempt in range(1, MOST_PASSES + 1):
        before = plan
        for index in range(len(kinds_of_day(plan))):
            plan = _on_one_day(plan, kinds_of_day(plan)[index].plan, runnings, ids, MARGIN_S * attempt, progress)
        if plan == before or plan.period is None:
            break
    return plan


def _on_one_day(
    plan: Plan, day: Plan, runnings: Runnings, ids: Sequence[int], margin_s: int, progress: Progress | None
) -> Plan:
    rank = runnings.layout.railway.train_class
    wanted = sorted((t for t in day.trains if t.id in ids), key=lambda t: (rank(t.class_code).rank, t.start_s))
    if wanted:
        waiting = {train.id for train in wanted}
        rehearsal = rehearsed(_without(day, waiting), runnings, progress)
        for train in wanted:
            waiting.remove(train.id)
            found = finished(seek_path(rehearsal, _without(day, waiting), train.id, margin_s))
            day, plan = edits.put(day, found), edits.put(plan, replace(plan.train(train.id), visits=found.visits))
            rehearsal.follow(_without(day, waiting), train.id)
    return plan


def _without(plan: Plan, ids: set[int]) -> Plan:
    return replace(plan, trains=tuple(train for train in plan.trains if train.id not in ids))


def finished(pieces: Generator[None, None, T]) -> T:
    """The result of work that could have been done a piece at a time."""
    try:
        while True:
            next(pieces)
    except StopIteration as stop:
        result: T = stop.value
        return result


def seek_path(
    rehearsal: Rehearsal, plan: Plan, train_id: int, margin_s: int = MARGIN_S, tries: int = MOST_TRIES
) -> Generator[None, None, Service]:
    """Raises `Refused`. It keeps its stops, and leaves each at its time or as soon after as it can.

    It yields between tries, with the rehearsal as it found it.
    """
    train = wanted = plan.train(train_id)
    with rehearsal.trying():
        rehearsal.follow(_without(plan, {train_id}))
        known, pushes = {conflict.key: conflict.late_s for conflict in conflicts_in(rehearsal)}, 0
    for _ in range(tries):
        yield
        with rehearsal.trying():
            rehearsal.follow(edits.put(plan, train), train_id)
            if cause := rehearsal.refusals.get(train_id):
                raise Refused(say("{words}", words=cause))
            new = [c for c in conflicts_in(rehearsal) if _is_new(c, known)]
            if not new:
                return train
            if later := later_where_late(rehearsal, train, margin_s):
                train = later
            else:
                train, pushes = _later_before(train, new[0], margin_s + STEP_S * pushes**2), pushes + 1
        if train.finish_s - wanted.finish_s > MOST_LOST_S:
            break
    raise Refused(
        say(
            "there is no path for {train} at {time} that loses less than {hours} hours",
            train=wanted.number,
            time=clock(wanted.start_s),
            hours=MOST_LOST_S // 3600,
        )
    )


def _is_new(conflict: Conflict, known: Mapping[Key, int]) -> bool:
    return conflict.kind not in NOT_OF_TIMES and conflict.late_s > known.get(conflict.key, -1 << 30) + MOST_LATE_S


def later_where_late(rehearsal: Rehearsal, train: Service, margin_s: int) -> Service | None:
    """Publish its first lateness, as a later departure if it is held at the stop before. All that follows moves too."""
    run = rehearsal.runs[train.id]
    times_s, left = call_times(run), 0
    for at, late_s in lateness_s(run.running.train, times_s).items():
        if late_s > MOST_LATE_S:
            booked = train.visits[left]
            plain = edits.as_published(train)
            if times_s[left][1] - booked.departure_s > MOST_LATE_S:
                return edits.with_times(plain, left, departure_s=on_step(times_s[left][1] + margin_s))
            return edits.with_times(plain, at, arrival_s=on_step(times_s[at][0] + margin_s))
        left = at
    return None


def _later_before(train: Service, conflict: Conflict, by_s: int) -> Service:
    """It is in another's way, or follows too closely, so it leaves its last stop before there later."""
    station = conflict.places[0] if conflict.places[0] == conflict.places[1] else None
    stops = (at for at, v in enumerate(train.visits[:-1]) if v.stops and v.place != station)
    at = max((at for at in stops if train.visits[at].departure_s <= conflict.start_s), default=0)
    by_s += conflict.end_s - conflict.start_s
    return edits.with_times(edits.as_published(train), at, departure_s=on_step(train.visits[at].departure_s + by_s))
