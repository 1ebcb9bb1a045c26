"""Reads the facts off a working centre, and finds which of them have changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ars.centre import Centre
from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop
from ars.journal.format import facts as f
from ars.journal.format.facts import Amendment, Fact, Key, key_of
from ars.journal.record.timing_facts import lineside_facts, signal_fact, train_timing_facts
from ars.plan.steps import Run
from ars.statistics.timekeeper import Timekeeper
from ars.traffic.positions import Tracked, Tracker
from ars.traffic.working import Working
from ctc.model.messages import Form, Instruct, Order

RECENT_S = 60  # An order to a driver or a depot may have been on its way for this long.


class Notebook:
    """It has every fact as it was last written. A train's facts are read again only if something has touched it."""

    def __init__(self, loop: Loop, timekeeper: Timekeeper, told: Iterable[f.Told] = ()) -> None:
        self._loop, self._centre, self._timekeeper = loop, loop.centre, timekeeper
        self._told = list(told)
        self._written: dict[object, list[Fact]] = {}
        self._alarms: list[Any] = []
        self._decisions = 0

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        told = self._told = [each for each in self._told if each.sent_s > now_s - RECENT_S]
        for order in orders:
            if isinstance(order, Instruct | Form):
                told.append(f.Told(now_s, told[-1].turn + 1 if told else 0, order))

    def everything(self) -> Amendment:
        signals = self._timekeeper.lineside.changes_s
        self._written, self._alarms, self._decisions = {}, [], 0
        return self._read(self._centre.traffic.workings, [key for key, found in signals.items() if found])

    def changes(self) -> Amendment:
        """The loop must have published since the centre last worked."""
        touched = self._loop.publisher.touched | self._centre.traffic.plan.touched | self._timekeeper.touched
        return self._read(sorted(touched), sorted(self._timekeeper.touched_signals))

    def _read(self, trains: Iterable[str], signals: Iterable[str]) -> Amendment:
        centre, timekeeper, traffic = self._centre, self._timekeeper, self._centre.traffic
        found = Amendment([], [])
        for number in trains:
            working = traffic.workings.get(number)
            facts = [*_train(centre, timekeeper, working), *train_timing_facts(timekeeper, working)] if working else []
            self._compare(number, facts, found)
        self._compare(Centre, [*_standing(centre), *_field(centre, timekeeper), *self._told], found)
        self._compare(Timekeeper, lineside_facts(timekeeper), found)
        if isinstance(self._loop, SimulatedDay):
            self._compare(SimulatedDay, _simulated(self._loop), found)
        found.facts.extend(signal_fact(timekeeper, signal) for signal in signals)
        if (alarms := traffic.alarms.all) != self._alarms:
            before = self._alarms + [None] * len(alarms)
            found.facts.extend(f.AlarmEntry(alarm.id, alarm) for alarm in alarms if alarm is not before[alarm.id])
            self._alarms = list(alarms)
        found.facts.extend(map(f.Decided, range(self._decisions, 1 << 62), traffic.decisions[self._decisions :]))
        self._decisions = len(traffic.decisions)
        for touched in (self._loop.publisher, traffic.plan, timekeeper):
            touched.touched.clear()
        timekeeper.touched_signals.clear()
        return found

    def _compare(self, subject: object, facts: list[Fact], found: Amendment) -> None:
        before = self._written.pop(subject, [])
        if facts:
            self._written[subject] = facts
        if not before:
            found.facts.extend(facts)
        elif facts != before:
            # Most lie where they did, and need no key.
            old: dict[Key, Fact] = {}
            new: list[Fact] = facts[len(before) :]
            for was, fact in zip(before, facts, strict=False):
                if was != fact:
                    old[key_of(was)] = was
                    new.append(fact)
            old |= {key_of(was): was for was in before[len(facts) :]}
            found.facts.extend(fact for fact in new if old.pop(key_of(fact), None) != fact)
            found.gone.extend(old.values())


def _train(centre: Centre, timekeeper: Timekeeper, working: Working) -> Iterator[Fact]:
    number, booked, run = working.number, working.booked, working.run
    if booked:
        first, path = working.published or booked, run.running.train if run else booked
        yield f.Booking(
            number,
            first,
            timekeeper.days.of_train.get(number, 0),
            working.extra,
            None if booked is first else booked,
            None if path is booked else path,
        )
    pins = [(pin.first.number, pin.first_stage, pin.second.number, pin.second_stage) for pin in run.pins] if run else []
    yield f.TrainState(
        number,
        working.progress,
        working.automatic,
        working.at,
        working.late_s,
        working.offered,
        working.admitted_s if working.admitted else None,
        working.next_working or "",
        run is None,
        run is not None and run.dropped,
        tuple(f.Precedence(*pin) for pin in pins),
    )
    if working.tracked:
        yield _position(centre.traffic.tracker, working, working.tracked)
    if run:
        yield from _visits(centre, working, run)


def _position(tracker: Tracker, working: Working, tracked: Tracked) -> f.Position:
    """From the segment before the one that its tail has last come to."""
    hops = tracked.hops
    first = max(0, sum(hop.gate <= tracked.tail for hop in hops) - 1)
    while first and not hops[first - 1].onto:
        first -= 1
    before = hops[first - 1].route if first else None
    return f.Position(
        working.number,
        before.onto or "" if before else tracked.segment.id,
        before.onto_forward if before else tracked.forward,
        tuple((tracked.path[at], tracked.entered_s.get(at, 0.0)) for at in range(tracked.tail, tracked.head + 1)),
        tuple(
            f.HeldRoute(hop.route.id, hop.used, hop.cancelled, tracker.holder.get(hop.route.id) != (tracked, hop))
            for hop in hops[first:]
        ),
        tracked.seen,
        tracked.lost_s if tracked.lost else None,
        working.expected_s,
        working.overdue_s,
    )


def _visits(centre: Centre, working: Working, run: Run) -> Iterator[f.Visit]:
    required = centre.reservations.chosen_tracks(run) if run.required else {}
    for index, stage in enumerate(run.running.stages):
        step = run.steps[index] if index < len(run.steps) else None
        ahead, actual = step.ahead if step and step.queue else None, working.actuals.get(index)
        yield f.Visit(
            run.number,
            index,
            stage.first_call,
            stage.on_line,
            run.baseline_s[index] if index < len(run.baseline_s) else None,
            step.choice.segment if step and step.choice else "",
            step.forward if step else True,
            tuple([route.id for route in step.routes]) if step else (),
            (ahead.run.number, ahead.index) if ahead else None,
            step is not None and step.granted,
            step.time_s if step and step.passed else None,
            actual.track if actual else 0,
            actual.arrival_s if actual else None,
            actual.departure_s if actual else None,
            index in working.holds,
            working.holds.get(index),
            index in working.by_hand,
            tuple(dict.fromkeys(choice.segment for choice in required[index])) if index in required else (),
        )


def _standing(centre: Centre) -> Iterator[Fact]:
    traffic = centre.traffic
    yield f.Regulation(centre.policy.value)
    yield from (f.StationOrder(lamp, element, state) for (lamp, element), state in centre.standing.lamps.items())
    yield from (f.DelayThreshold(*each) for each in centre.monitor.thresholds_s.items())
    yield from (f.AreaDesk(*each) for each in centre.desks.items())
    yield from (f.AreaOptimising(*each) for each in centre.adviser.modes.items())
    yield from (f.Block(*each) for each in traffic.blocks.items())
    yield from map(f.ManualSignal, traffic.manual_signals)
    yield from map(f.Outage, centre.equipment.outages)
    yield from (f.FollowingRoute(route.id) for route in centre.manual.following.values())
    yield from (f.StoredRoute(route.id, turn) for turn, route in enumerate(traffic.stored))


def _field(centre: Centre, timekeeper: Timekeeper) -> Iterator[Fact]:
    traffic, coming = centre.traffic, timekeeper.days.coming
    yield from (f.NextBooking(train.number, train, coming.get(train.number, 0)) for train in centre.rollover.waiting)
    yield from (f.Radio(*each) for each in centre.radios.items())
    yield from (f.Stray(*each) for each in traffic.tracker.strays.items())
    yield from map(f.AutomaticRoute, traffic.own_routes)
    yield from (f.Unanswered(*each) for each in traffic.picture.pending.values())


def _simulated(day: SimulatedDay) -> list[Fact]:
    situation = day.simulator.situation()
    return [
        f.Simulated(day.scenario, situation.incidents),
        *situation.trains,
        *map(f.Setting, situation.controls),
        *situation.whereabouts,
    ]
