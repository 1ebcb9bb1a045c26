"""Runs the ARS from the plans database (specification 4.4.1).

A dispatcher's changes are written to that day's working timetable, and never to a base plan. Shortly before each
midnight the centre is given the next day's trains, with times that count on past 24:00. A day that the centre
has taken up is the dispatchers': what a planner changes in it afterwards is put to them as an alarm.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop, Observer
from ars.desk import commands as c
from ars.desk.days import later
from ars.desk.views import Progress, TrainDetail
from ars.runtime.other_days import planned_details, recorded_stops
from ctc.base.problems import BadInput
from ctc.base.refusal import Reason
from ctc.base.text import DAY_S, Text, say
from ctc.layout.layout import Layout
from ctc.model.alarms import AlarmKind
from ctc.model.train import Train
from timetable import edits
from timetable.document import Plan, Refused, Service, check_runnable, trains_of
from timetable.store import PlanStore, Version
from timetable.timing import Timing

TAKE_UP_S = 1800  # Before midnight, so that the next day's first trains are planned before they are offered.
RETRY_S = 60
LOOK_S = 60
MOST_NAMED = 12
_SUBJECT = "plans"

# What a dispatcher needs to know of a train: its number, its class, and the place and times of each stop.
_Booking = tuple[str, str, tuple[tuple[str, int, int], ...]]


class _Change(NamedTuple):
    train: Train
    cancelled: bool
    command: c.AddStop | c.SkipStop | c.TurnShort | c.CancelTrain | c.AddTrain | c.ChangeTrack
    author: str


class WorkingTimetable(Observer):
    """It belongs last among the observers of a loop whose time 0 is the start of `day`.

    If the database fails, trains run on, an alarm is raised, and what is outstanding is tried again.
    `records` is the database that may have yesterday's actuals.
    """

    def __init__(self, store: PlanStore, day: date, loop: Loop, records: str | None = None) -> None:
        self._store, self._day, self._loop, self._records = store, day, loop, records
        self._traffic = loop.centre.traffic
        self._changes: deque[_Change] = deque()
        self._next_day = max(1, int(loop.now_s // DAY_S))
        self._retry_s = self._look_s = loop.now_s
        self._versions: list[Version] = []
        self._booked: set[_Booking] = set()
        self._possessions: set[tuple[str, int]] = set()
        self._differing: set[str] = set()
        self._shown: dict[int, tuple[object, dict[str, TrainDetail]]] = {}
        store.begin_day(day)
        self._wake_at(self._take_up_s)

    @property
    def _take_up_s(self) -> int:
        return self._next_day * DAY_S - TAKE_UP_S

    def _wake_at(self, time_s: float) -> None:
        """The loop sleeps through a quiet night unless something is due."""
        self._traffic.timers.wake(time_s)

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
        if now_s < self._retry_s or not (self._changes or now_s >= min(self._take_up_s, self._look_s)):
            return
        self._retry_s = now_s + RETRY_S  # Until all has gone well. The commands given here lead back to this method.
        try:
            while self._changes:
                self._write(self._changes[0])
                self._changes.popleft()
            if now_s >= self._take_up_s:
                self._take_up(now_s)
            if now_s >= self._look_s:
                self._look(now_s)
        except (BadInput, Refused) as error:
            text = say(
                "the working timetable cannot be used: {cause}",
                cause=error.text if isinstance(error, Refused) else str(error),
            )
            if not self._traffic.alarms.is_active(AlarmKind.JOURNAL, _SUBJECT):
                self._report(AlarmKind.JOURNAL, _SUBJECT, text)
            self._wake_at(self._retry_s)
        else:
            self._report(AlarmKind.JOURNAL, _SUBJECT, None)
            self._retry_s = now_s

    def trains_on(self, day: int) -> Mapping[str, TrainDetail]:
        """A day that cannot be read is drawn as it last was. Taking it up will raise the alarm."""
        on, railway = self._day + timedelta(day), self._loop.layout.railway
        with suppress(BadInput, Refused):
            versions = self._store.versions(on.isoformat()) or self._store.versions(self._store.base_for(on))
            past = (day + 1) * DAY_S <= self._loop.now_s
            stamp = versions[:1], past
            if day not in self._shown or self._shown[day][0] != stamp:
                self._shown = {other: shown for other, shown in self._shown.items() if abs(other - day) <= 2}
                recorded = recorded_stops(self._records, on, railway) if self._records and past else {}
                plan = self._store.load(on.isoformat()).plan
                self._shown[day] = stamp, planned_details(plan, railway, recorded, day * DAY_S)
        return self._shown[day][1] if day in self._shown else {}

    def _report(self, kind: AlarmKind, subject: str, text: Text | None) -> None:
        """By a command, so that the journal has it and a recovered centre has the same alarms."""
        if text or self._traffic.alarms.is_active(kind, subject):
            self._loop.command(c.ReportPlans(kind, subject, text), c.Caller())

    def _look(self, now_s: float) -> None:
        if not self._versions and now_s < DAY_S and not isinstance(self._loop, SimulatedDay):
            self._tell_of_yesterday(now_s)
        self._look_s = now_s + LOOK_S
        days = range(max(0, self._next_day - 2), self._next_day)
        versions = [version for day in days for version in self._store.versions(self._slot(day))[:1]]
        if versions != self._versions:
            self._booked = {_booking(train) for day in days for train in self._trains(day)}
            self._versions = versions
            self._book_possessions(days, now_s)
        elif not self._differing:
            return
        workings = self._traffic.workings.values()
        held = [each.booked for each in workings if each.booked and each.progress is not Progress.CANCELLED]
        running = set(map(_booking, [*held, *self._loop.centre.rollover.waiting]))
        # Of a train that the centre lacks, it is too late to speak once it should have left.
        differing = {number for number, _, stops in self._booked - running if stops[0][2] > now_s}
        differing |= {number for number, _, stops in running - self._booked if stops[-1][1] > now_s}
        if differing - self._differing:
            text = say(
                "the working timetable has been edited, and the centre still runs these trains as before: {trains}",
                trains=_listed(differing),
            )
            self._report(AlarmKind.TIMETABLE, _SUBJECT, text)
        elif not differing:
            self._report(AlarmKind.TIMETABLE, _SUBJECT, None)
        self._differing = differing

    def _book_possessions(self, days: range, now_s: float) -> None:
        """Each is asked for once, so one that a dispatcher has cancelled or revised stays so."""
        plans = {day: self._store.load(self._slot(day)).plan for day in days}
        for day, each in ((at, it) for at, plan in plans.items() for it in plan.possessions):
            start_s, end_s = each.start_s + day * DAY_S, each.end_s + day * DAY_S
            if end_s <= now_s or (key := (each.segment, end_s)) in self._possessions:
                continue
            self._possessions.add(key)
            answer = self._loop.command(c.BlockSegment(each.segment, each.reason, start_s, end_s), c.Caller())
            if answer.refusal and answer.refusal.reason is not Reason.ALREADY:
                text = say("a planned possession is not booked: {cause}", cause=answer.refusal.text)
                self._report(AlarmKind.TIMETABLE, each.segment, text)

    def _tell_of_yesterday(self, now_s: float) -> None:
        if left := [t.number for t in self._store.load(self._slot(-1)).plan.trains if t.finish_s - DAY_S > now_s]:
            text = say(
                "the centre does not know yesterday's trains, and these are not yet due to have finished: {trains}",
                trains=_listed(left),
            )
            self._report(AlarmKind.TIMETABLE, "yesterday", text)
            self._report(AlarmKind.TIMETABLE, "yesterday", None)  # It is news to acknowledge, not a lasting fault.

    def _trains(self, day: int) -> list[Train]:
        plan = self._store.load(self._slot(day)).plan
        return [later(train, day * DAY_S) for train in trains_of(plan, self._loop.layout.railway)]

    def _take_up(self, now_s: float) -> None:
        day, layout = self._day + timedelta(self._next_day), self._loop.layout
        plan = self._store.load(day.isoformat()).plan
        check_runnable(plan, layout)
        if not plan.trains:
            raise Refused(say("there are no trains for {date}", date=day.isoformat()))
        plan = self._store.begin_day(day).plan
        trains = (later(train, self._next_day * DAY_S) for train in trains_of(plan, layout.railway))
        command = c.LoadDay(tuple(train for train in trains if train.start_s >= now_s))
        self._next_day += 1
        self._wake_at(self._take_up_s)
        self._loop.command(command, c.Caller())

    def _write(self, change: _Change) -> None:
        """A train that starts after midnight may be the evening's. An extra one joins the latest day that runs."""
        train = change.train
        days = min(train.start_s // DAY_S, self._next_day - 1)
        if days > 0 and _find(self._store.load(self._slot(days - 1)).plan, later(train, (1 - days) * DAY_S)):
            days -= 1
        change = change._replace(train=later(train, -days * DAY_S))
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


def _booking(train: Train) -> _Booking:
    stops = ((call.place, call.arrival_s or 0, call.departure_s or 0) for call in train.calls if call.stops)
    return train.number, train.train_class.code, tuple(stops)


def _listed(numbers: Collection[str]) -> str:
    first = sorted(numbers, key=lambda number: (len(number), number))[:MOST_NAMED]
    return ", ".join(first) + f", … ({len(numbers)})" * (len(numbers) > MOST_NAMED)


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
    if track and track.station in new.way:
        new = edits.with_track(new, new.way.index(track.station), track.number)
    return edits.put(plan, new)
