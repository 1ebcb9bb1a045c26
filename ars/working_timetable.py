"""Runs the ARS from the plans database (specification 4.4.1).

A dispatcher's changes are written to that day's working timetable, and never to a base plan. Shortly before each
midnight the centre is given the next day's trains, with times that count on past 24:00.
"""

from __future__ import annotations

from collections import deque
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from ars.desk import commands as c
from ars.desk.views import Progress
from ars.loop import Loop, Observer
from ctc.alarms import AlarmKind
from ctc.layout.layout import Layout
from ctc.problems import BadInput
from ctc.text import DAY_S, say
from ctc.train import Train
from timetable import edits
from timetable.document import Plan, Refused, Service, check_runnable, trains_of
from timetable.store import PlanStore
from timetable.timing import Timing

TAKE_UP_S = 1800  # Before midnight, so that the next day's first trains are planned before they are offered.
RETRY_S = 60
_SUBJECT = "plans"


class _Change(NamedTuple):
    train: Train
    cancelled: bool
    command: c.AddStop | c.SkipStop | c.TurnShort | c.CancelTrain | c.AddTrain | c.ChangeTrack
    author: str


class WorkingTimetable(Observer):
    """It belongs last among the observers of a loop whose time 0 is the start of `day`.

    If the database fails, trains run on, an alarm is raised, and what is outstanding is tried again.
    """

    def __init__(self, store: PlanStore, day: date, loop: Loop) -> None:
        self._store, self._day, self._loop = store, day, loop
        self._traffic = loop.centre.traffic
        self._changes: deque[_Change] = deque()
        self._next_day = max(1, int(loop.now_s // DAY_S))
        self._retry_s = loop.now_s
        store.begin_day(day)
        self._wake_at(self._take_up_s)

    @property
    def _take_up_s(self) -> int:
        return self._next_day * DAY_S - TAKE_UP_S

    def _wake_at(self, time_s: float) -> None:
        """The loop sleeps through a quiet night unless something is due."""
        self._traffic.timers.at(time_s, lambda: None)

    def commanded(self, command: c.Command, caller: c.Caller, answer: c.Answer, now_s: float) -> None:
        changes = c.AddStop, c.SkipStop, c.TurnShort, c.CancelTrain, c.AddTrain, c.ChangeTrack
        if answer.outcome is c.Outcome.ACCEPTED and isinstance(command, changes):
            working = self._traffic.workings[command.train]
            gone = working.run is None or working.progress is Progress.CANCELLED
            if working.booked:
                author = caller.operator or caller.desk or "dispatcher"
                self._changes.append(
                    _Change(working.booked, gone and isinstance(command, c.CancelTrain), command, author)
                )

    def settled(self, now_s: float) -> None:
        if now_s < self._retry_s or not (self._changes or now_s >= self._take_up_s):
            return
        try:
            while self._changes:
                self._write(self._changes[0])
                self._changes.popleft()
            if now_s >= self._take_up_s:
                self._take_up(now_s)
        except (BadInput, Refused) as error:
            text = say(
                "the working timetable cannot be used: {cause}",
                cause=error.text if isinstance(error, Refused) else str(error),
            )
            self._traffic.alarm(AlarmKind.JOURNAL, _SUBJECT, "", text)
            self._retry_s = now_s + RETRY_S
            self._wake_at(self._retry_s)
        else:
            self._traffic.alarms.clear(AlarmKind.JOURNAL, _SUBJECT)

    def _take_up(self, now_s: float) -> None:
        day, layout = self._day + timedelta(self._next_day), self._loop.layout
        plan = self._store.load(day.isoformat()).plan
        check_runnable(plan, layout)
        if not plan.trains:
            raise Refused(say("there are no trains for {date}", date=day.isoformat()))
        plan = self._store.begin_day(day).plan
        trains = (_later(train, self._next_day * DAY_S) for train in trains_of(plan, layout.railway))
        command = c.LoadDay(tuple(train for train in trains if train.start_s >= now_s))
        self._next_day += 1
        self._wake_at(self._take_up_s)
        self._loop.command(command, c.Caller())

    def _write(self, change: _Change) -> None:
        """A train that starts after midnight may be the evening's. An extra one joins the latest day that runs."""
        train = change.train
        days = min(train.start_s // DAY_S, self._next_day - 1)
        if days > 0 and _find(self._store.load(self._slot(days - 1)).plan, _later(train, (1 - days) * DAY_S)):
            days -= 1
        change = change._replace(train=_later(train, -days * DAY_S))
        note = f"{_WORDS[type(change.command)]} {train.number}"
        self._store.amend(self._slot(days), partial(_amended, change, self._loop.layout), change.author, note)

    def _slot(self, days: int) -> str:
        return (self._day + timedelta(days)).isoformat()


_WORDS = {
    c.AddStop: "extra stop for",
    c.SkipStop: "stop left out by",
    c.TurnShort: "turned short:",
    c.CancelTrain: "cancelled:",
    c.AddTrain: "extra train",
    c.ChangeTrack: "other track for",
}


def _later(train: Train, by_s: int) -> Train:
    calls = (
        replace(call, arrival_s=call.arrival_s + by_s, departure_s=call.departure_s + by_s)
        if call.arrival_s is not None and call.departure_s is not None
        else call
        for call in train.calls
    )
    return replace(train, calls=tuple(calls))


def _find(plan: Plan, train: Train) -> Service | None:
    return next((each for each in plan.trains if (each.number, each.start_s) == (train.number, train.start_s)), None)


def _amended(change: _Change, layout: Layout, plan: Plan) -> Plan:
    old = next((train for train in plan.trains if train.number == change.train.number), None)
    if change.cancelled:
        return edits.delete(plan, [old.id] if old else [])
    new = Timing(layout.railway, plan.patterns).service(change.train)
    if old is None:
        return edits.add(plan, [new])
    # What was worked out for the train still holds up to the last stop that has not changed.
    kept = 0
    for at, (was, now) in enumerate(zip(old.visits, new.visits, strict=False)):
        if (was.place, was.stops) != (now.place, now.stops) or (
            now.stops and (was.arrival_s, was.departure_s) != (now.arrival_s, now.departure_s)
        ):
            break
        kept = at + 1 if now.stops else kept
    new = replace(old, visits=(*old.visits[:kept], *new.visits[kept:]))
    for at, was in enumerate(old.visits[: len(new.visits)]):
        if was.pinned and was.place == new.visits[at].place:
            new = edits.with_track(new, at, was.track)
    track = layout.tracks.get(change.command.track) if isinstance(change.command, c.ChangeTrack) else None
    if track and track.place in new.way:
        new = edits.with_track(new, new.way.index(track.place), track.number)
    return edits.put(plan, new)
