"""Commands that change where and when a train waits: holds, tracks, meets and overtakes."""

from __future__ import annotations

from ars.centre import Centre
from ars.desk import commands as c
from ars.handlers.lookup import Refused, find, find_call, find_run, find_train, refused, require
from ars.plan.plan import Deadlock
from ars.plan.steps import Precedence, Run
from ars.regulation.conflicts import Rule
from ars.regulation.record import record
from ars.routing.setter import can_withdraw, withdraw
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason
from ctc.base.text import say, wall_clock

MOST_HOLD_S = 24 * 3600


def train_automatic(centre: Centre, command: c.TrainAutomatic) -> None:
    number = command.train
    working = find_run(centre.traffic, number)[0] if command.on else find_train(centre.traffic, number)
    if working.automatic == command.on and not (command.on and working.by_hand):
        text = (
            say("{train} is already automatic", train=number)
            if command.on
            else say("{train} is already manual", train=number)
        )
        raise refused(Reason.ALREADY, text, trains=(number,))
    working.work_automatically(command.on)


def _find_station(traffic: Traffic, working: Working, run: Run, place: str, first_stage: int) -> int:
    """A train that passes a station on a line with no track of its own there is held at its next signal."""
    stage, _ = find_call(traffic, working, run, place, first_stage)
    if not traffic.layout.railway.places[place].controlled:
        raise refused(
            Reason.INVALID, say("{place} is a halt, and has no signals", place=traffic.layout.describe(place)), place
        )
    return stage


def route_is_set(traffic: Traffic, run: Run, index: int) -> Refused:
    step = run.steps[index]
    routes = step.choice.way.routes if step.choice and step.choice.way else ()
    text = say(
        "the route of {train} to {track} is already set",
        train=run.number,
        track=traffic.layout.describe(step.segment.id),
    )
    return refused(Reason.TOO_LATE, text, *(route.id for route in routes), trains=(run.number,))


def hold_train(centre: Centre, command: c.HoldTrain) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    leaves = _find_station(traffic, working, run, command.place, working.at) + 1
    place = traffic.layout.describe(command.place)
    if leaves == len(run.running.stages):
        raise refused(
            Reason.INVALID, say("{train} ends at {place}", train=run.number, place=place), trains=(run.number,)
        )
    if command.until_s is not None and not traffic.now < command.until_s <= traffic.now + MOST_HOLD_S:
        raise refused(Reason.INVALID, say("the time must be within the next 24 hours"))
    if leaves < run.granted:
        if not can_withdraw(traffic, working, leaves):
            raise route_is_set(traffic, run, leaves)
        withdraw(traffic, working, run, leaves)
    working.hold(leaves, command.until_s)
    traffic.plan.set_floor(run, leaves, 0)
    if command.until_s is None:
        text = say("{train} is held at {place}", train=run.number, place=place)
    else:
        text = say(
            "{train} is held at {place} until {time}", train=run.number, place=place, time=wall_clock(command.until_s)
        )
    record(traffic, Rule.DISPATCHER, text, run.number, command.place)


def release_train(centre: Centre, command: c.ReleaseTrain) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    if not working.is_held(traffic.now_s):
        raise refused(Reason.ALREADY, say("{train} is not held", train=run.number), trains=(run.number,))
    for index in working.holds:
        if working.at < index < len(run.floors_s):
            traffic.plan.set_floor(run, index, traffic.now)
    working.end_holds()
    record(traffic, Rule.DISPATCHER, say("{train} is released", train=run.number), run.number, working.place)


def change_track(centre: Centre, command: c.ChangeTrack) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    track, name = find(traffic.layout.tracks, command.track), traffic.layout.describe(command.track)
    index = _find_station(traffic, working, run, track.station or track.place, working.at + 1)
    if index < run.granted:
        raise route_is_set(traffic, run, index)
    stages = run.running.stages
    choices = tuple(ch for found in stages[index].choices.values() for ch in found if ch.segment == track.id)
    if not choices or (index + 1 < len(stages) and not stages[index + 1].choices.get((track.id, choices[0].forward))):
        raise refused(Reason.INVALID, say("{train} cannot use {track}", train=run.number, track=name), track.id)
    require(next(traffic.obstacles.on((track.id, track.circuit), run.number), None))
    before = dict(run.required)
    run.required[index] = choices
    try:
        _replan(traffic, [run])
    except Refused:
        run.required = before
        raise
    record(
        traffic,
        Rule.DISPATCHER,
        say("{train} uses {track}", train=run.number, track=name),
        run.number,
        track.station or track.place,
    )


def move_meet(centre: Centre, command: c.MoveMeet) -> None:
    traffic = centre.traffic
    (working, one), (other_working, other) = find_run(traffic, command.train), find_run(traffic, command.other)
    if one is other:
        raise refused(Reason.INVALID, say("two different trains are needed"), trains=(one.number,))
    i = _find_station(traffic, working, one, command.place, working.at)
    j = _find_station(traffic, other_working, other, command.place, other_working.at)
    place, numbers = traffic.layout.describe(command.place), (one.number, other.number)
    if one.running.usual[i].forward != other.running.usual[j].forward:
        pins = [Precedence(one, i - 1, other, j + 1), Precedence(other, j - 1, one, i + 1)]
        text = say("{train} and {other} cross at {place}", train=one.number, other=other.number, place=place)
    else:
        if not _is_leading(one, other):
            (one, i), (other, j) = (other, j), (one, i)
        pins = [Precedence(one, i - 1, other, j - 1), Precedence(other, j + 1, one, i + 1)]
        text = say("{other} overtakes {train} at {place}", train=one.number, other=other.number, place=place)
    pins = [pin for pin in pins if _share_a_line(pin)]
    if not pins:
        raise refused(Reason.INVALID, say("the two trains share no line at {place}", place=place), trains=numbers)
    for pin in pins:
        passed = pin.first_stage < pin.first.granted and not _goes_after(pin)
        if pin.second_stage < pin.second.granted and not passed:
            raise route_is_set(traffic, pin.second, pin.second_stage)
    before = [(run, run.pins) for run in (one, other)]
    for run, kept in before:
        run.pins = [pin for pin in kept if {pin.first, pin.second} != {one, other}] + pins
    try:
        _replan(traffic, [one, other])
    except Refused:
        for run, kept in before:
            run.pins = kept
        raise
    record(traffic, Rule.DISPATCHER, text, command.train, command.place, other=command.other)


def _share_a_line(pin: Precedence) -> bool:
    ends = ((pin.first, pin.first_stage), (pin.second, pin.second_stage))
    lines = {run.running.usual[stage].segment if 0 <= stage < len(run.running.usual) else None for run, stage in ends}
    return len(lines) == 1 and None not in lines


def _goes_after(pin: Precedence) -> bool:
    """Whether a granted step breaks a precedence."""
    second = pin.second.steps[pin.second_stage] if pin.second_stage < pin.second.granted else None
    return second is not None and second.time_s < pin.first.steps[pin.first_stage].time_s


def _is_leading(one: Run, other: Run) -> bool:
    """Whether a train is in front of another where they first share a segment that one of them has yet to leave."""
    theirs = {step.queue: step for step in reversed(other.steps) if step.queue}
    for step in one.steps:
        their = theirs.get(step.queue) if step.queue and step.queue.capacity > 1 else None
        if their and not (step.exit.passed and their.exit.passed):
            return step.time_s < their.time_s
    return one.running.train.train_class.rank >= other.running.train.train_class.rank


def _replan(traffic: Traffic, runs: list[Run]) -> None:
    try:
        traffic.path_again(runs)
    except Deadlock as deadlock:
        raise would_deadlock(deadlock) from None


def would_deadlock(deadlock: Deadlock) -> Refused:
    numbers = tuple(run.number for run in deadlock.runs)
    return refused(
        Reason.DEADLOCK, say("{trains} would block each other for good", trains=", ".join(numbers)), trains=numbers
    )
