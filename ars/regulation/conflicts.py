"""Finds where one train is about to lose time for another, and which rule speaks to it."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ars.plan.steps import Run, Step, followers
from ars.traffic.forecast import LOOK_AHEAD
from ars.traffic.working import Working
from ctc.layout.elements import Track

LEAST_WAIT_S = 15
BEHIND_PLAN_S = 20
OVERTAKING_MARGIN_S = 180
FOLLOWING_TRAINS = 2  # Rule 8.


class Rule(IntEnum):
    DISPATCHER = 0
    LATE_TRAIN_GIVES_WAY = 10
    OVERTAKE = 11
    MEET = 12
    FIRST_ARRIVAL_TAKES_LOOP = 13
    WRONG_LINE = 14
    TRACK_OBSTRUCTED = 15
    TRACK_BLOCKED = 16
    TERMINATING = 18
    OVERTAKE_ON_DEPARTURE = 22


class Conflict(NamedTuple):
    """`waiter` loses `wait_s`, which shows at `delayed`, because `holder` is before it on a segment or a throat."""

    waiter: Step
    holder: Step
    delayed: Step
    wait_s: int


def conflicts(working: Working) -> Iterator[Conflict]:
    """The unplanned waits within three stations of a train: its own, and those that it causes."""
    assert working.run is not None
    for step in working.run.steps[working.at + 1 : working.at + 2 + LOOK_AHEAD]:
        if step.cause and (conflict := conflict_at(step)):
            yield conflict
        for other in followers(step):
            if other.cause is step and (conflict := conflict_at(other)):
                yield conflict


def conflict_at(step: Step) -> Conflict | None:
    wait_s = step.time_s - step.ready_s()
    if step.cause is None or wait_s < LEAST_WAIT_S or step.time_s < step.run.baseline_s[step.index] + BEHIND_PLAN_S:
        return None
    tied = [step]
    while tied[-1].short and tied[-1].exit.queue:
        tied.append(tied[-1].exit)
    for waiter in (step.prev, *tied):
        holder = waiter.ahead if waiter else None
        for _ in range(waiter.queue.capacity if waiter and waiter.queue else 0):
            if waiter and holder and step.cause in (holder, holder.next):
                own_set = holder.run in waiter.run.diagram() and holder.run is not waiter.run
                return None if waiter.granted or own_set else Conflict(waiter, holder, step, wait_s)
            holder = holder.ahead if holder else None
    for waiter, ahead in ((each, claim.ahead) for each in tied for claim in each.claims):
        if ahead and ahead.freed()[0] is step.cause and ahead.step.run not in waiter.run.diagram():
            return Conflict(waiter, ahead.step, step, wait_s)
    return None


def is_over_throat(conflict: Conflict) -> bool:
    return conflict.waiter.queue is not conflict.holder.queue


def costs_something(conflict: Conflict) -> bool:
    """A wait that the timetable's slack absorbs, and that delays no other train, is left alone."""
    step = conflict.delayed
    lateness = step.run.running.lateness
    if lateness(step.index, step.time_s) > lateness(step.index, step.ready_s()):
        return True
    later = step.run.steps[step.index : step.index + 2 * LOOK_AHEAD]
    return any(other.cause is own and conflict_at(other) for own in later for other in followers(own))


def rule_for(waiter: Step, holder: Step, holder_waits: bool) -> Rule | None:
    """The rule that would let `waiter` go first, if one does. `holder_waits` says that it stands at that station."""
    if waiter.queue is not holder.queue:
        return Rule.LATE_TRAIN_GIVES_WAY
    if isinstance(waiter.segment, Track):
        if not waiter.segment.station:
            return Rule.LATE_TRAIN_GIVES_WAY
        if waiter.index == len(waiter.run.running.stages) - 1:
            return Rule.TERMINATING
        return Rule.TRACK_OBSTRUCTED if waiter.forward == holder.forward else Rule.MEET
    first, second = waiter.run.running.train, holder.run.running.train
    if first.freight and not second.freight:
        return None  # Rule 13: the meet is at the station that the freight train reaches first.
    if waiter.forward != holder.forward:
        return Rule.MEET
    if not outranks(waiter.run, holder.run) and not second.freight:
        return Rule.LATE_TRAIN_GIVES_WAY
    if not _among_next_trains(waiter, holder) or not _would_be_caught(holder, waiter):
        return None
    return Rule.OVERTAKE_ON_DEPARTURE if holder_waits else Rule.OVERTAKE


def outranks(one: Run, other: Run) -> bool:
    return one.running.train.train_class.rank < other.running.train.train_class.rank


def _among_next_trains(step: Step, leader: Step) -> bool:
    follower: Step | None = leader
    return any((follower := follower.behind if follower else None) is step for _ in range(FOLLOWING_TRAINS))


def _would_be_caught(slow: Step, fast: Step) -> bool:
    """Rules 11 and 22: at the next station, the slow train would be less than three minutes in front."""
    arrives_s = slow.exit.time_s + slow.exit.times.clears_s
    leaves_s = fast.ready_s() + fast.exit.times.run_s + fast.exit.times.clears_s
    return arrives_s + OVERTAKING_MARGIN_S > leaves_s
