"""A plan: the trains of one day or of a period, and the patterns that they are made from.

A plan never changes. An edit makes a new one that shares the trains which it left alone, so undoing is keeping the
old one, and `is` tells which trains differ.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import msgspec
from msgspec import Struct, field

from ctc.base.problems import Problem
from ctc.base.text import DAY_S, Text, say
from ctc.layout.layout import Layout
from ctc.model.possession import Possession
from ctc.model.railway import PriorityRoutes, Railway, TrainClass
from ctc.model.train import Appearance, Call, Train
from timetable.course import CannotRun, Courses, preferred
from timetable.days import DAILY, Days, Period
from timetable.diagrams import Ends, Link, Workings, fit, linked
from timetable.publisher import Publisher

FORMAT_VERSION = 2  # Version 1 had no publisher, links, days or possessions, and opens as a plan without them.
LATEST_S = 2 * DAY_S - 1
MOST_NUMBER_LETTERS = 16
MOST_TRAINS = 10_000


class Refused(Exception):
    """Something cannot be done to a plan, or with it. `text` tells the planner why."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class Visit(Struct, frozen=True, array_like=True, gc=False):
    """A train at a place on its way. Where it `stops`, the times are the published ones.

    Elsewhere they are equal, unless it waits for another train. It really arrives `early_s` before the time and leaves
    `held_s` after it. A `track` of 0 is any track; a `pinned` one was chosen by the planner, and the others were worked
    out. `line` is the running line on which it leaves, or 0 for the usual one.
    """

    place: str
    arrival_s: int
    departure_s: int
    stops: bool = True
    track: int = 0
    pinned: bool = False
    line: int = 0
    early_s: int = 0
    held_s: int = 0

    @property
    def reaches_s(self) -> int:
        return self.arrival_s - self.early_s

    @property
    def leaves_s(self) -> int:
        return self.departure_s + self.held_s

    @property
    def stands(self) -> bool:
        return self.stops or self.departure_s > self.arrival_s


class Service(Struct, frozen=True, omit_defaults=True):
    """A train in a plan. `visits` has every place on its way. Two may share a number by mistake, but never an `id`.

    `line` is the `Line` of a TRA timetable. Its set goes on to form the train whose id is `next_id`, unless that is 0.
    A link that an edit has made unworkable stays, so that the next edit can mend it. `days` count only in a
    plan for a period, where trains that never run on the same day may share a number.
    """

    id: int
    number: str
    class_code: str
    visits: tuple[Visit, ...]
    freight: bool = False
    line: str = ""
    note: str = ""
    next_id: int = 0
    turnaround_s: int | None = None
    days: Days = DAILY
    appearance: Appearance | None = None

    @property
    def start_s(self) -> int:
        return self.visits[0].departure_s

    @property
    def finish_s(self) -> int:
        return self.visits[-1].arrival_s

    @property
    def way(self) -> tuple[str, ...]:
        return tuple(visit.place for visit in self.visits)


class RunningTime(Struct, frozen=True, array_like=True):
    """A class over one section in one direction: the time at speed, and what starting and stopping each add."""

    class_code: str
    start: str
    finish: str
    pass_s: int
    start_s: int
    stop_s: int


class Patterns(Struct, frozen=True, omit_defaults=True):
    """Specification 3.3.10. Whatever is left out comes from the railway.

    `stops` gives a class its dwell in seconds at each place where it stops. A class with no entry stops everywhere.
    """

    classes: tuple[TrainClass, ...] = ()
    stops: dict[str, dict[str, int]] = field(default_factory=dict)
    priorities: tuple[PriorityRoutes, ...] = ()
    running_times: tuple[RunningTime, ...] = ()
    headway_s: int = 60


class Plan(Struct, frozen=True):
    name: str = ""
    trains: tuple[Service, ...] = ()
    patterns: Patterns = field(default_factory=Patterns)
    publisher: Publisher = field(default_factory=Publisher)
    period: Period | None = None
    possessions: tuple[Possession, ...] = ()

    def train(self, train_id: int) -> Service:
        for train in self.trains:
            if train.id == train_id:
                return train
        raise Refused(say("that train is no longer in the plan"))


def railway_for(patterns: Patterns, railway: Railway) -> Railway:
    """The railway, with a plan's classes and priority routes in place of its own."""
    if not patterns.classes and not patterns.priorities:
        return railway
    classes = {**railway.classes, **{each.code: each for each in patterns.classes}}
    priorities = {(p.place, p.class_code, p.enters_by): p for p in (*railway.priorities, *patterns.priorities)}
    return replace(railway, classes=classes, priorities=tuple(priorities.values()))


def layout_for(patterns: Patterns, layout: Layout) -> Layout:
    railway = railway_for(patterns, layout.railway)
    return layout if railway is layout.railway else replace(layout, railway=railway)


def trains_of(plan: Plan, railway: Railway) -> tuple[Train, ...]:
    """The plan as the ARS takes it. The ARS works out the passing times and meets again for itself."""
    railway = railway_for(plan.patterns, railway)
    return linked((train_of(train, railway) for train in plan.trains), links_of(plan, railway)[0])


def ends_of(plan: Plan) -> dict[str, Ends]:
    """By number. Trains that share one cannot be named, and are left out."""
    uses = Counter(train.number for train in plan.trains)
    return {
        train.number: Ends(train.visits[0].place, train.start_s, train.visits[-1].place, train.finish_s)
        for train in plan.trains
        if uses[train.number] == 1
    }


def links_of(plan: Plan, railway: Railway, name: str = "") -> tuple[list[Link], list[Problem]]:
    """The links that can be worked, and one warning under that `name` for the others."""
    numbers = {train.id: train.number for train in plan.trains}
    links = (
        Link(t.number, numbers[t.next_id], t.turnaround_s) for t in plan.trains if t.next_id and t.next_id in numbers
    )
    return fit(Workings(name, tuple(links)), ends_of(plan), railway)


def train_of(train: Service, railway: Railway) -> Train:
    """On its own, and so with no link."""
    calls = (
        Call(v.place, v.arrival_s if v.stops else None, v.departure_s if v.stops else None, v.track * v.pinned)
        for v in train.visits
    )
    return Train(
        train.number, railway.train_class(train.class_code), tuple(calls), train.freight, appearance=train.appearance
    )


def check_fits(plan: Plan, railway: Railway) -> None:
    """Raises `Refused` if the plan was made for another railway."""
    for train in plan.trains:
        for start, finish in pairwise(train.way):
            if (start, finish) not in railway.between:
                raise Refused(
                    say(
                        "train {train} runs from {start} to {finish}, and this railway has no such section",
                        train=train.number,
                        start=start,
                        finish=finish,
                    )
                )


def check_numbers(plan: Plan) -> None:
    """Raises `Refused` if two trains share one."""
    for number, uses in Counter(train.number for train in plan.trains).items():
        if uses > 1:
            raise Refused(say("two trains have the number {train}", train=number))


def check_runnable(plan: Plan, layout: Layout) -> None:
    """Raises `Refused` unless the ARS can be given the plan."""
    check_fits(plan, layout.railway)
    check_numbers(plan)
    layout = layout_for(plan.patterns, layout)
    courses, sound = Courses(layout), set()
    for service in plan.trains:
        if (pattern := (service.class_code, *((visit.place, visit.stops) for visit in service.visits))) not in sound:
            train = train_of(service, layout.railway)
            try:
                preferred(layout, train, courses.stages(train))
            except CannotRun:
                raise Refused(say("no tracks and routes lead that way for {train}", train=train.number)) from None
            sound.add(pattern)


class _Stamp(Struct):
    format_version: int


class _Stored(_Stamp):
    plan: Plan


class _Dated(Struct):
    period: Period | None = None


class _StoredDates(Struct):
    plan: _Dated


def period_in(data: bytes) -> Period | None:
    """Of an encoded plan, without building its trains. Raises `Refused`."""
    try:
        return msgspec.json.decode(data, type=_StoredDates).plan.period
    except (msgspec.DecodeError, UnicodeDecodeError):
        return decode(data).period


def encode(plan: Plan) -> bytes:
    """JSON, as the database and the editor's recovery file hold it."""
    return msgspec.json.encode(_Stored(FORMAT_VERSION, plan))


def decode(data: bytes) -> Plan:
    """Raises `Refused`."""
    try:
        if msgspec.json.decode(data, type=_Stamp).format_version > FORMAT_VERSION:
            raise Refused(say("a newer meetpass wrote this plan; upgrade meetpass to open it"))
        return msgspec.json.decode(data, type=_Stored).plan
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise Refused(say("the plan is damaged: {cause}", cause=str(error))) from None
