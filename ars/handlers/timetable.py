"""Commands that change today's timetable: stops, short turns, cancellations, extra trains and next workings."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from msgspec.structs import replace

from ars.centre import Centre
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.handlers.lookup import check_number, find, find_call, find_run, refused
from ars.handlers.running import route_is_set, would_deadlock
from ars.plan.diagrams import can_form
from ars.plan.plan import Deadlock
from ars.plan.steps import Run, Step
from ars.regulation.conflicts import Rule
from ars.regulation.record import record
from ars.traffic.life import Event
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason
from ctc.base.text import DAY_S, Text, say, wall_clock
from ctc.model.messages import OFFER_LEAD_S, Form, Instruct
from ctc.model.railway import PlaceKind
from ctc.model.train import LEAST_DWELL_S, Call, Train
from timetable.course import CannotRun, can_follow
from timetable.paths import NoPath, build_train
from timetable.running import RunningTimes, running

STOPPING_S = 30
MOST_DWELL_S = 3600
RECOVERY = 1.05


def add_stop(centre: Centre, command: c.AddStop) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    _, at = find_call(traffic, working, run, command.place, working.at + 1)
    calls, place = run.running.train.calls, traffic.layout.describe(command.place)
    if calls[at].stops:
        raise refused(
            Reason.ALREADY, say("{train} already stops at {place}", train=run.number, place=place), trains=(run.number,)
        )
    if traffic.layout.railway.places[command.place].kind is PlaceKind.SIGNAL:
        raise refused(Reason.INVALID, say("{place} has no platform", place=place), command.place)
    if not 0 <= command.dwell_s <= MOST_DWELL_S:
        raise refused(Reason.INVALID, say("a stop lasts up to an hour"))
    arrival_s = _arrival_s(run.running, at)
    calls = (*calls[:at], Call(command.place, arrival_s, arrival_s + command.dwell_s), *calls[at + 1 :])
    _recall(
        traffic,
        working,
        run,
        calls,
        command.place,
        say("{train} makes an extra stop at {place}", train=run.number, place=place),
    )


def skip_stop(centre: Centre, command: c.SkipStop) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    stage, at = find_call(traffic, working, run, command.place, working.at + 1)
    calls, place = run.running.train.calls, traffic.layout.describe(command.place)
    if not calls[at].stops:
        raise refused(
            Reason.ALREADY, say("{train} does not stop at {place}", train=run.number, place=place), trains=(run.number,)
        )
    if at in (0, len(calls) - 1) or run.running.stages[stage].reverses:
        raise refused(
            Reason.INVALID,
            say("{train} starts, ends or reverses at {place}", train=run.number, place=place),
            trains=(run.number,),
        )
    calls = (*calls[:at], Call(command.place), *calls[at + 1 :])
    _recall(
        traffic,
        working,
        run,
        calls,
        command.place,
        say("{train} does not stop at {place}", train=run.number, place=place),
    )


def turn_short(centre: Centre, command: c.TurnShort) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    standing = working.at > 0 and run.running.stages[working.at].station is not None
    stage, at = find_call(traffic, working, run, command.place, working.at + (not standing))
    if at in (0, len(run.running.train.calls) - 1):
        text = say(
            "{train} starts, ends or reverses at {place}",
            train=run.number,
            place=traffic.layout.describe(command.place),
        )
        raise refused(Reason.INVALID, text, trains=(run.number,))
    if stage + 1 < run.granted:
        raise route_is_set(traffic, run, stage + 1)
    _end_at(traffic, working, run, at)


def cancel_train(centre: Centre, command: c.CancelTrain) -> None:
    traffic = centre.traffic
    working, run = find_run(traffic, command.train)
    train, stages = run.running.train, run.running.stages
    if run.granted > 1 or (run.granted and stages[0].on_line):
        stage = next((stage for stage in stages[run.granted - 1 :] if stage.station is not None), stages[-1])
        if stage is stages[-1]:
            raise refused(
                Reason.TOO_LATE, say("{train} ends at its next station", train=run.number), trains=(run.number,)
            )
        _end_at(traffic, working, run, stage.first_call)
        return
    traffic.tell(Instruct(replace(train, calls=train.calls[: run.granted])))
    record(traffic, Rule.DISPATCHER, say("{train} is cancelled", train=run.number), run.number, working.place)
    if run.granted:
        centre.follower.detach(working)
    else:
        centre.follower.retire(working, Event.CANCELLED)


def _arrival_s(table: RunningTimes, at: int) -> int:
    calls = table.train.calls
    if (booked_s := calls[at].arrival_s) is not None:
        return booked_s
    last = next(i for i in reversed(range(at)) if calls[i].stops)
    return (calls[last].departure_s or 0) + table.calls_s[at][0] - table.calls_s[last][1] + STOPPING_S


def _end_at(traffic: Traffic, working: Working, run: Run, at: int) -> None:
    calls, arrival_s = run.running.train.calls, _arrival_s(run.running, at)
    place = calls[at].place
    text = say("{train} ends at {place}", train=run.number, place=traffic.layout.describe(place))
    _recall(traffic, working, run, (*calls[:at], Call(place, arrival_s, arrival_s)), place, text)


def _recall(traffic: Traffic, working: Working, run: Run, calls: tuple[Call, ...], place: str, text: Text) -> None:
    """Give a train other calls: in the plan, and through its driver."""
    train = replace(run.running.train, calls=calls)
    before, table = run.running, _table(traffic, train, run)
    try:
        traffic.path_again([run], partial(traffic.plan.revise, run, table))
    except Deadlock as deadlock:
        raise would_deadlock(deadlock) from None
    working.rebook(train)
    working.keep_holds(before)
    traffic.tell(Instruct(train))
    record(traffic, Rule.DISPATCHER, text, run.number, place)


def _table(traffic: Traffic, train: Train, run: Run | None = None) -> RunningTimes:
    """Its course begins as that of the `run` has."""
    taken = [step for step in run.steps if step.granted and step.queue] if run else []
    try:
        for via in (frozenset[str](), frozenset(step.segment.id for step in taken)):
            table = running(traffic.courses, train, via)
            if all(_is_on_course(step, table) for step in taken):
                return table
        raise CannotRun
    except CannotRun:
        raise refused(
            Reason.INVALID, say("no tracks and routes lead that way for {train}", train=train.number)
        ) from None


def _is_on_course(step: Step, table: RunningTimes) -> bool:
    stages = table.stages[step.index : step.index + 1]
    return any(it.segment == step.segment.id for stage in stages for each in stage.choices.values() for it in each)


def add_train(centre: Centre, command: c.AddTrain) -> None:
    traffic, railway, number = centre.traffic, centre.traffic.layout.railway, command.train
    check_number(number)
    if number in traffic.workings:
        raise refused(Reason.ALREADY, say("there is already a train {train} today", train=number), trains=(number,))
    stock = find(railway.classes, command.class_code)
    stops = [Call(find(railway.places, place).code, 0, LEAST_DWELL_S) for place in command.stops]
    if len(stops) < 2 or any(one == other for one, other in pairwise(stops)):
        raise refused(Reason.INVALID, say("a train needs two different stops"))
    if not traffic.now <= command.departure_s <= traffic.now + DAY_S:
        raise refused(Reason.INVALID, say("the time must be within the next 24 hours"))
    try:
        draft = _table(traffic, replace(build_train(railway, number, stock, stops), freight=command.freight))
    except NoPath:
        raise refused(Reason.INVALID, say("no tracks and routes lead that way for {train}", train=number)) from None
    run = Run(_table(traffic, _timed(draft, max(command.departure_s, traffic.now + OFFER_LEAD_S))))
    train = run.running.train
    run.baseline_s = run.running.unhindered_s()
    traffic.add(Working(number, train, run, automatic=False, extra=True))
    traffic.path_again([run])
    traffic.tell(Instruct(train))
    text = say(
        "{train} is added, leaving {place} at {time}",
        train=number,
        place=traffic.layout.describe(stops[0].place),
        time=wall_clock(train.start_s),
    )
    record(traffic, Rule.DISPATCHER, text, number, stops[0].place)


def _timed(draft: RunningTimes, departure_s: int) -> Train:
    def on_clock(own_s: int) -> int:
        return departure_s + round(max(0, own_s - draft.calls_s[0][1]) * RECOVERY)

    calls = tuple(
        Call(call.place, on_clock(arrival_s), on_clock(leaves_s)) if call.stops else call
        for call, (arrival_s, leaves_s) in zip(draft.train.calls, draft.calls_s, strict=True)
    )
    return replace(draft.train, calls=calls)


def next_working(centre: Centre, command: c.NextWorking) -> None:
    traffic = centre.traffic
    (working, run), (following, next_run) = find_run(traffic, command.train), find_run(traffic, command.number)
    end, numbers = run.running.train.calls[-1].place, (command.train, command.number)
    if working is following or next_run.running.train.calls[0].place != end or run.running.stages[-1].on_line:
        text = say("{other} does not start from a station where {train} ends", train=run.number, other=next_run.number)
        raise refused(Reason.INVALID, text, trains=numbers)
    if following.progress is not Progress.DUE or next_run.formed_by:
        raise refused(Reason.TOO_LATE, say("{train} already has its stock", train=next_run.number), trains=numbers)
    if working.tracked and working.tracked.lost:
        raise refused(Reason.TOO_LATE, say("{train} is no longer running", train=run.number), trains=numbers)
    if run in next_run.diagram():
        text = say("the set of {other} goes on to form {train}", train=run.number, other=next_run.number)
        raise refused(Reason.INVALID, text, trains=numbers)
    if not can_form(run.running, next_run.running):
        text = say("no track at {place} suits both", place=traffic.layout.describe(end))
        raise refused(Reason.INVALID, text, trains=numbers)
    try:
        with traffic.plan.trial() as trial:
            traffic.plan.part(run)
            traffic.plan.link(run, next_run)
            traffic.path_again([run])
            trial.keep()
    except Deadlock as deadlock:
        raise would_deadlock(deadlock) from None
    traffic.tell(Form(*numbers))
    text = say(
        "{train} forms {other} at {place}", train=run.number, other=next_run.number, place=traffic.layout.describe(end)
    )
    record(traffic, Rule.DISPATCHER, text, run.number, end, other=next_run.number)


def report_plans(centre: Centre, command: c.ReportPlans) -> None:
    traffic = centre.traffic
    if command.text is None:
        traffic.alarms.clear(command.kind, command.subject)
    else:
        traffic.alarms.sound(command.kind, command.subject, "", command.text, traffic.now_s)


def load_day(centre: Centre, command: c.LoadDay) -> None:
    traffic = centre.traffic
    if len({train.number for train in command.trains}) < len(command.trains):
        raise refused(Reason.INVALID, say("two trains of that day have the same number"))
    for train in command.trains:
        if not can_follow(traffic.courses, train):
            raise refused(Reason.INVALID, say("no tracks and routes lead that way for {train}", train=train.number))
    centre.rollover.add(command.trains)
