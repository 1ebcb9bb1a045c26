"""Says what a standing train is waiting for, and until about when."""

from __future__ import annotations

from ars.desk.views import Progress
from ars.plan.steps import Step
from ars.regulation.record import standing_at
from ars.routing.setter import Hindrance, Why
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import Text, say, wall_clock
from ctc.model.messages import IndicationKind, State


def why_waiting(traffic: Traffic, working: Working, hindrance: Hindrance | None) -> Text | None:
    """None for a train that is running, as far as the centre can tell."""
    run, train = working.run, working.number
    if run is None:
        return say("{train} has no timetable, and is worked by hand", train=train) if working.tracked else None
    if working.progress is Progress.DUE:
        overdue = traffic.now_s > run.running.train.start_s
        if overdue and run.formed_by:
            at, other = traffic.layout.describe(working.place), run.formed_by.number
            return say(
                "{train} waits at {place} for its set, which comes as {other}", train=train, place=at, other=other
            )
        return say("{train} is not yet ready in its depot", train=train) if overdue else None
    if not working.active or working.at + 1 >= len(run.steps):
        return None
    step = run.steps[working.at + 1]
    if not run.planned:
        return say("{train} has no way on that avoids a deadlock", train=train)
    if ahead := _train_in_next_block(traffic, working):
        return say(
            "{train} waits behind {other}, until about {time}",
            train=train,
            other=ahead.number,
            time=_moves_s(traffic, ahead),
        )
    call = run.running.stages[working.at].station if working.at in working.actuals else None
    at_stop = call is not None and run.running.train.calls[call].stops
    if step.queue is None or not (
        working.at < 0 or at_stop or working.overdue_s or traffic.now_s >= working.expected_s
    ):
        return None
    return _at_signal(traffic, working, step, None if step.granted else hindrance, at_stop)


def _at_signal(
    traffic: Traffic, working: Working, step: Step, hindrance: Hindrance | None, at_stop: bool
) -> Text | None:
    train, where, time = working.number, standing_at(traffic, step), wall_clock(max(step.time_s, traffic.now) + 30)
    why = hindrance.why if hindrance else None
    if hindrance and hindrance.other:
        other = hindrance.other.run.number
        return say(
            "{train} waits at {where} for {other}, until about {time}", train=train, where=where, other=other, time=time
        )
    if why is Why.BY_HAND:
        return say("{train} waits at {where} for the dispatcher to set its route", train=train, where=where)
    if why is Why.HELD and working.holds.get(step.index) is None:
        return say("{train} is held at {where} until the dispatcher releases it", train=train, where=where)
    if why is Why.HELD:
        return say("{train} is held at {where} until {time}", train=train, where=where, time=wall_clock(step.time_s))
    if refusal := (hindrance.refusal if hindrance else None) or traffic.obstacles.in_way(step.choice, train):
        if working.obstructed and not traffic.expected_end_s(refusal):
            return say(
                "{train} waits at {where} until this ends: {cause}", train=train, where=where, cause=refusal.text
            )
        return say(
            "{train} waits at {where} until about {time}, as {cause}",
            train=train,
            where=where,
            time=time,
            cause=refusal.text,
        )
    if working.overdue_s is not None:
        if step.prev and (refusal := traffic.obstacles.in_way(step.prev.choice, train)):
            return say(
                "{train} waits at {where} until this ends: {cause}",
                train=train,
                where=traffic.layout.describe(step.prev.segment.id),
                cause=refusal.text,
            )
        signal = step.choice.way.signal if step.choice and step.choice.way else ""
        if at_stop and traffic.picture.state(IndicationKind.SIGNAL, signal) is State.PROCEED:
            return say(
                "{train} has a clear signal at {where} and has not moved; perhaps by {time}",
                train=train,
                where=where,
                time=time,
            )
        return say(
            "{train} is overdue for no reason that the centre can see; perhaps by {time}", train=train, time=time
        )
    if at_stop:
        return say(
            "{train} is at its stop at {where}, until about {time}",
            train=train,
            where=where,
            time=wall_clock(step.time_s),
        )
    return None


def _train_in_next_block(traffic: Traffic, working: Working) -> Working | None:
    tracked = working.tracked
    if tracked is None or tracked.head + 1 >= len(tracked.path):
        return None
    ahead = traffic.tracker.owner.get(tracked.path[tracked.head + 1])
    return traffic.of_tracked[ahead] if ahead and ahead is not tracked else None


def _moves_s(traffic: Traffic, working: Working) -> str:
    steps = working.run.steps[working.at + 1 :] if working.run else []
    return wall_clock(max(traffic.now, steps[0].time_s if steps else 0) + 60)
