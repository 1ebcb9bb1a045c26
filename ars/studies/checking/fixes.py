"""Cures for conflicts. Each is tried on the rehearsal before it is offered."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import NamedTuple

from msgspec.structs import replace

from ars.studies.checking.causes import call_times, conflicts_in
from ars.studies.checking.pathfinding import MARGIN_S, finished, later_where_late, seek_path
from ars.studies.checking.rehearsal import Rehearsal, Runnings
from ars.studies.meets import Progress, as_planned, rehearsed
from ctc.base.text import Text, clock, say
from ctc.layout.layout import Layout
from ctc.model.train import LEAST_DWELL_S
from timetable import edits
from timetable.conflicts import MOST_LATE_S, Conflict, Fix, Kind, apply_fix
from timetable.document import Plan, Refused, Service
from timetable.fitting import on_step
from timetable.periods import kinds_of_day

MOST_TRIES = 12
MOST_ROUNDS = 8
MOST_FIXES_EACH = 3


class Resolution(NamedTuple):
    plan: Plan
    left: int  # Conflicts that it still has, on all kinds of day together.


def seek_fix(rehearsal: Rehearsal, conflict: Conflict, margin_s: int = MARGIN_S) -> Generator[None, None, Fix | None]:
    """The first that ends the conflict and makes no new one, or else the one that leaves fewest.

    None is offered that leaves the same trains in a conflict which they did not have. It yields between tries.
    """
    before = {each.key for each in conflicts_in(rehearsal)} - {conflict.key}
    best: tuple[int, Fix] | None = None
    for fix in _candidates(rehearsal, conflict, margin_s):
        yield
        if fix is None:
            continue
        with rehearsal.trying():
            rehearsal.follow(edits.put(rehearsal.plan, fix.train))
            new = [each for each in conflicts_in(rehearsal) if each.key not in before]
            if run := rehearsal.runs.get(fix.train.id):  # So that the graph can show where it would wait.
                fix = replace(fix, train=as_planned(fix.train, run))
        if not new:
            return fix
        if all(set(each.trains) != set(conflict.trains) for each in new) and (best is None or len(new) < best[0]):
            best = len(new), fix
    return best[1] if best else None


def _candidates(rehearsal: Rehearsal, conflict: Conflict, margin_s: int) -> Iterator[Fix | None]:
    """None is a pause in the search for the next."""
    plan, train = rehearsal.plan, rehearsal.trains[conflict.trains[-1]]
    if conflict.kind is Kind.NUMBER:
        renumbered = edits.with_number(train, edits.free_number(plan, train.number))
        yield Fix(say("give the second the next free number"), renumbered)
    elif conflict.kind is Kind.BOOKED_TRACK:
        yield from _other_tracks(rehearsal, train, conflict.at)
    elif conflict.kind is Kind.TURNAROUND and not conflict.late_s:
        text = say("let another set form {train}", train=train.number)
        yield Fix(text, replace(rehearsal.trains[conflict.trains[0]], next_id=0, turnaround_s=None))
    elif conflict.kind is not Kind.NO_WAY:
        yield from _retimings(rehearsal, conflict, margin_s)


def _other_tracks(rehearsal: Rehearsal, train: Service, at: int) -> Iterator[Fix]:
    run, place = rehearsal.runs[train.id], rehearsal.layout.railway.places[train.visits[at].place].label
    stages = zip(run.running.stages, run.steps, strict=False)
    track = next(step.segment.number for stage, step in stages if at in stage.calls)
    text = say("put {train} on {place} track {track}", train=train.number, place=place, track=track)
    yield from [Fix(text, edits.with_track(train, at, track))] * bool(track)
    text = say("let the ARS choose the track for {train} at {place}", train=train.number, place=place)
    yield Fix(text, edits.with_track(train, at, 0))


def _retimings(rehearsal: Rehearsal, conflict: Conflict, margin_s: int) -> Iterator[Fix | None]:
    """The lower class gives way, and of two of one class the one that starts later."""
    classes, victim = rehearsal.layout.railway.train_class, rehearsal.trains[conflict.trains[-1]]
    trains = [rehearsal.trains[each] for each in conflict.trains]
    trains.sort(key=lambda train: (train.freight, classes(train.class_code).rank, train.start_s), reverse=True)
    for train in [victim] if conflict.kind in (Kind.KNOCK_ON, Kind.TURNAROUND) else trains:
        with suppress(Refused):
            if train is victim and (held := later_where_late(rehearsal, train, margin_s)):
                yield from _retiming(rehearsal, train, held)
            found = yield from seek_path(rehearsal, rehearsal.plan, train.id, margin_s, MOST_TRIES)
            yield from _retiming(rehearsal, train, found)
    with suppress(Refused):
        yield from _retiming(rehearsal, victim, _as_forecast(rehearsal, victim))


def _as_forecast(rehearsal: Rehearsal, train: Service) -> Service:
    """With the times that it will keep anyway, so that it makes up what it can and stays in its path."""
    visits = list(edits.as_published(train).visits)
    left_s = 0
    for at, (visit, (reaches_s, leaves_s)) in enumerate(zip(visits, call_times(rehearsal.runs[train.id]), strict=True)):
        arrival_s, departure_s = max(visit.arrival_s, left_s), max(visit.departure_s, left_s)
        if not visit.stops:
            arrival_s = departure_s = max(left_s, reaches_s)
        elif at and reaches_s > visit.arrival_s + MOST_LATE_S:
            arrival_s = on_step(reaches_s)
            dwell_s = min(visit.departure_s - visit.arrival_s, LEAST_DWELL_S)
            departure_s = max(departure_s, arrival_s + dwell_s)
        elif not at and leaves_s > visit.departure_s + MOST_LATE_S:
            arrival_s, departure_s = arrival_s + on_step(leaves_s) - departure_s, on_step(leaves_s)
        visits[at] = replace(visit, arrival_s=arrival_s, departure_s=departure_s)
        left_s = departure_s if visit.stops else left_s
    return edits.with_visits(train, visits)


def _retiming(rehearsal: Rehearsal, old: Service, new: Service) -> Iterator[Fix]:
    """In words: its first change, and when it ends if that does not follow."""
    places = rehearsal.layout.railway.places
    for at, (was, now) in enumerate(zip(old.visits, new.visits, strict=True)):
        if not was.stops or (was.arrival_s, was.departure_s) == (now.arrival_s, now.departure_s):
            continue
        place = places[was.place].label
        if at and was.arrival_s != now.arrival_s:
            by_s, time = now.arrival_s - was.arrival_s, clock(now.arrival_s)
            text = say("let {train} reach {place} at {time}", train=old.number, place=place, time=time)
        else:
            by_s, time = now.departure_s - was.departure_s, clock(now.departure_s)
            text = say("hold {train} at {place} until {time}", train=old.number, place=place, time=time)
        yield Fix(text if new.finish_s - old.finish_s == by_s else _and_ends(text, rehearsal, new), new)
        return


def _and_ends(text: Text, rehearsal: Rehearsal, train: Service) -> Text:
    place = rehearsal.layout.railway.places[train.visits[-1].place].label
    return say(
        "{change}, and retime it to reach {place} at {time}", change=text, place=place, time=clock(train.finish_s)
    )


def resolve_all(plan: Plan, layout: Layout, progress: Progress | None = None) -> Resolution:
    """Applies fixes, the earliest first, until the ARS's own first plan for each kind of day has no conflict.

    Each round leaves wider margins than the last, since the ARS did not find its way through those.
    """
    runnings, best = Runnings(layout, plan.patterns), None
    for round_ in range(MOST_ROUNDS + 1):
        start, found = plan, 0
        for index in range(len(kinds_of_day(plan))):
            rehearsal = rehearsed(kinds_of_day(plan)[index].plan, runnings, progress)
            found += len(conflicts_in(rehearsal))
            for fix in _fixes(rehearsal, MARGIN_S * (round_ + 1)) if round_ < MOST_ROUNDS else ():
                plan = apply_fix(plan, fix)
        best = Resolution(start, found) if best is None or found < best.left else best
        if plan == start:
            break
    assert best is not None
    return best


def _fixes(rehearsal: Rehearsal, margin_s: int) -> Iterator[Fix]:
    """Each is applied to the rehearsal before the next is sought."""
    incurable: set[object] = set()
    for _ in range(MOST_FIXES_EACH * len(conflicts_in(rehearsal))):
        if (conflict := next((each for each in conflicts_in(rehearsal) if each.key not in incurable), None)) is None:
            return
        if fix := finished(seek_fix(rehearsal, conflict, margin_s)):
            rehearsal.follow(edits.put(rehearsal.plan, fix.train))
            yield fix
        else:
            incurable.add(conflict.key)
