"""Reads the facts off a working centre, and finds which of them have changed."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, starmap
from operator import attrgetter
from typing import Any

from ars.centre import Centre
from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop
from ars.journal.format import facts as f
from ars.journal.format.facts import Amendment, Fact, key_of
from ars.journal.record.timing_facts import lineside_facts, passages, signal_fact, train_timing_facts
from ars.plan.steps import Run, Step
from ars.statistics.evidence import Marker, marks
from ars.statistics.timekeeper import Timekeeper
from ars.traffic.positions import Tracked, Tracker
from ars.traffic.working import Working
from ctc.model.messages import Form, Instruct, Order

RECENT_S = 60  # An order to a driver or a depot may have been on its way for this long.
_IN_PLACE = {f.Booking, f.TrainState, f.Position, f.Visit, f.Passage}  # Their place in a train's list is their key.
_GATE = attrgetter("gate")


class Notebook:
    """It has every fact as it was last written, and reads again only those that something may have changed."""

    def __init__(self, loop: Loop, timekeeper: Timekeeper, told: Iterable[f.Told] = ()) -> None:
        self._loop, self._centre, self._timekeeper = loop, loop.centre, timekeeper
        self._told = list(told)
        self._forget()

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        told = self._told = [each for each in self._told if each.sent_s > now_s - RECENT_S]
        for order in orders:
            if isinstance(order, Instruct | Form):
                told.append(f.Told(now_s, told[-1].turn + 1 if told else 0, order))

    def everything(self) -> Amendment:
        """It takes nothing from another notebook's `changes`."""
        self._forget()
        signals = [key for key, found in self._timekeeper.lineside.changes_s.items() if found]
        return self._read(self._centre.traffic.workings, signals, self._timekeeper.routes)

    def changes(self) -> Amendment:
        """The loop must have published since the centre last worked."""
        plan, timekeeper = self._centre.traffic.plan, self._timekeeper
        trains = (
            self._loop.publisher.touched,
            plan.touched,
            plan.regranted,
            timekeeper.touched,
            self._centre.traffic.moved,
        )
        signals, counts = timekeeper.touched_signals, timekeeper.touched_counts
        found = self._read(sorted(set().union(*trains)), sorted(signals), sorted(counts))
        for touched in (*trains, signals, counts):
            touched.clear()
        return found

    def _forget(self) -> None:
        self._trains: dict[str, _TrainNotes] = {}
        self._written: dict[object, list[Fact]] = defaultdict(list)
        self._routes: dict[object, set[str]] = defaultdict(set)
        self._lamps: object = None
        self._alarms: list[Any] = []
        self._decisions = 0

    def _read(self, trains: Iterable[str], signals: Iterable[str], counts: Iterable[tuple[str, int]]) -> Amendment:
        centre, timekeeper, traffic, written = self._centre, self._timekeeper, self._centre.traffic, self._written
        found = Amendment([], [])
        for number in trains:
            if working := traffic.workings.get(number):
                if number not in self._trains:
                    self._trains[number] = _TrainNotes(centre, timekeeper)
                self._trains[number].read(working, found)
            elif notes := self._trains.pop(number, None):
                found.gone.extend(notes)
        _amend(written[Centre], [*_standing(centre), *_field(centre, timekeeper), *self._told], found)
        _amend(written[Timekeeper], lineside_facts(timekeeper), found)
        if (lamps := centre.standing.lamps) != self._lamps:
            self._lamps = dict(lamps)
            _amend(written[f.StationOrder], [f.StationOrder(*key, state) for key, state in lamps.items()], found)
        self._follow(f.AutomaticRoute, traffic.own_routes, found)
        self._follow(f.Counted, timekeeper.locked, found)
        if isinstance(self._loop, SimulatedDay):
            for part, facts in enumerate(_simulated(self._loop)):
                _amend(written[SimulatedDay, part], facts, found)
        found.facts.extend([signal_fact(timekeeper, signal) for signal in signals])
        found.facts.extend([f.RoutesSet(*key, *timekeeper.routes[key]) for key in counts])
        if (alarms := traffic.alarms.all) != self._alarms:
            before = self._alarms + [None] * len(alarms)
            found.facts.extend(f.AlarmEntry(alarm.id, alarm) for alarm in alarms if alarm is not before[alarm.id])
            self._alarms = list(alarms)
        found.facts.extend(map(f.Decided, range(self._decisions, 1 << 62), traffic.decisions[self._decisions :]))
        self._decisions = len(traffic.decisions)
        return found

    def _follow(self, kind: Callable[[str], Fact], routes: set[str], found: Amendment) -> None:
        before = self._routes[kind]
        for route in sorted(routes ^ before):
            (found.gone if route in before else found.facts).append(kind(route))
            before ^= {route}


class _TrainNotes:
    """A train that only runs on changes its state, its visits up to the end of its routes, and its last passages."""

    def __init__(self, centre: Centre, timekeeper: Timekeeper) -> None:
        self._centre, self._timekeeper = centre, timekeeper
        self._state: list[Fact] = []
        self._visits: list[Fact] = []
        self._timing: list[Fact] = []
        self._passages: list[Fact] = []
        self._working: Working | None = None
        self._basis: object = None
        self._progress = -1, 0
        self._near = range(0)
        self._marker: Marker | None = None

    def __iter__(self) -> Iterator[Fact]:
        return chain(self._state, self._visits, self._timing, self._passages)

    def read(self, working: Working, found: Amendment) -> None:
        _amend(self._state, list(_train(self._centre, self._timekeeper, working)), found)
        self._read_visits(working, found)
        self._read_evidence(working, found)
        self._working = working

    def _read_visits(self, working: Working, found: Amendment) -> None:
        centre, run, plan = self._centre, working.run, self._centre.traffic.plan
        if run is None:
            self._basis = None
            _amend(self._visits, [], found)
            return
        # What a dispatcher has asked for can lie anywhere on its way.
        asked = working.holds or working.by_hand or run.required
        basis = None if asked else (working, working.tracked, run, run.running, run.baseline_s)
        is_known = basis is not None and basis == self._basis and working.number not in plan.touched
        progress = working.at, len(working.actuals)
        if is_known and progress == self._progress and working.number not in plan.regranted:
            return
        count, upcoming, was_near = len(run.running.stages), working.upcoming, self._near
        near = range(max(0, working.at), min(count, upcoming.index if upcoming else len(run.steps)))
        self._basis, self._progress, self._near = basis, progress, near
        if not is_known:
            _amend(self._visits, list(_visits(centre, working, run, range(count))), found)
            return
        indices = range(min(near.start, was_near.start), max(near.stop, was_near.stop))
        for visit in _visits(centre, working, run, indices):
            if visit != self._visits[visit.index]:
                self._visits[visit.index] = visit
                found.facts.append(visit)

    def _read_evidence(self, working: Working, found: Amendment) -> None:
        timekeeper, number, actuals = self._timekeeper, working.number, working.actuals
        if working is not self._working or number in timekeeper.touched:
            _amend(self._timing, list(train_timing_facts(timekeeper, working)), found)
        trail = timekeeper.trails.get(working)
        if not (trail and len(trail.tracked) == 1 and trail.tracked[0][0] is working.tracked):
            self._marker = None
            all_marks = marks(trail, timekeeper.lineside, actuals) if trail else ()
            _amend(self._passages, list(passages(number, all_marks, 0)), found)
            return
        if not (self._marker and self._marker.is_good_for(trail, actuals)):
            self._marker = Marker(trail, timekeeper.lineside)
        if news := self._marker.news(actuals):
            first, latest = news
            _amend(self._passages, list(passages(number, latest, first)), found, first)


def _amend(written: list[Fact], facts: list[Fact], found: Amendment, first: int = 0) -> None:
    """Puts `facts` in place of those that are `written` from the `first` on, and notes the difference."""
    before = written[first:]
    if facts == before:
        return
    written[first:] = facts
    # Most lie where they did, and need no key.
    old: list[Fact] = before[len(facts) :]
    new: list[Fact] = []
    for was, fact in zip(before, facts, strict=False):
        if was != fact:
            new.append(fact)
            if type(was) is not type(fact) or type(fact) not in _IN_PLACE:
                old.append(was)
    new += facts[len(before) :]
    if old:
        keyed = {key_of(was): was for was in old}
        new = [fact for fact in new if keyed.pop(key_of(fact), None) != fact]
        found.gone.extend(keyed.values())
    found.facts.extend(new)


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
            tuple(sorted(run.running.via)) if run else (),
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
        tuple(starmap(f.Precedence, pins)),
    )
    if working.tracked:
        yield _position(centre.traffic.tracker, working, working.tracked)


def _position(tracker: Tracker, working: Working, tracked: Tracked) -> f.Position:
    """From the segment before the one that its tail has last come to."""
    hops = tracked.hops
    first = max(0, bisect_right(hops, tracked.tail, key=_GATE) - 1)
    while first and not hops[first - 1].onto:
        first -= 1
    before = hops[first - 1].route if first else None
    held = [
        f.HeldRoute(hop.route.id, hop.used, hop.cancelled, tracker.holder.get(hop.route.id) != (tracked, hop))
        for hop in hops[first:]
    ]
    return f.Position(
        working.number,
        before.onto or "" if before else tracked.segment.id,
        before.onto_forward if before else tracked.forward,
        tuple([(tracked.path[at], tracked.entered_s.get(at, 0.0)) for at in range(tracked.tail, tracked.head + 1)]),
        tuple(held),
        tracked.seen,
        tracked.lost_s if tracked.lost else None,
        working.expected_s,
        working.overdue_s,
    )


def _visits(centre: Centre, working: Working, run: Run, indices: range) -> Iterator[f.Visit]:
    """Whatever changes a visit that is not near the train must put its number in `Plan.touched`."""
    required = centre.reservations.chosen_tracks(run) if run.required else {}
    for index in indices:
        stage = run.running.stages[index]
        step = run.steps[index] if index < len(run.steps) else None
        ahead, actual = step.ahead if step and step.queue else None, working.actuals.get(index)
        yield f.Visit(
            run.number,
            index,
            stage.first_call,
            stage.station is None,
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
            _crosses_behind(step) if step and step.claims else (),
        )


def _crosses_behind(step: Step) -> tuple[tuple[str, str, int], ...]:
    ahead = ((claim.need.throat, claim.ahead.step) for claim in step.claims if claim.ahead)
    return tuple([(throat, other.run.number, other.index) for throat, other in ahead])


def _standing(centre: Centre) -> Iterator[Fact]:
    traffic = centre.traffic
    yield f.Regulation(centre.policy.value)
    yield from (f.DelayThreshold(*each) for each in centre.monitor.thresholds_s.items())
    yield from (f.AreaDesk(*each) for each in centre.desks.items())
    yield from (f.AreaOptimising(*each) for each in centre.adviser.modes.items())
    yield from (f.Block(*each) for each in traffic.blocks.items())
    yield from (f.BookedBlock(it.segment, it.start_s, it.end_s, it.reason) for it in centre.possessions.booked)
    yield from map(f.ManualSignal, traffic.manual_signals)
    yield from map(f.Outage, centre.equipment.outages)
    yield from (f.FollowingRoute(route.id) for route in centre.manual.following.values())
    yield from (f.StoredRoute(route.id, turn) for turn, route in enumerate(traffic.stored))


def _field(centre: Centre, timekeeper: Timekeeper) -> Iterator[Fact]:
    traffic, coming = centre.traffic, timekeeper.days.coming
    yield from (f.NextBooking(train.number, train, coming.get(train.number, 0)) for train in centre.rollover.waiting)
    yield from (f.Radio(*each) for each in centre.radios.items())
    yield from (f.Stray(*each) for each in traffic.tracker.strays.items())
    yield from (f.Unanswered(*each) for each in traffic.picture.pending.values())


def _simulated(day: SimulatedDay) -> Iterator[list[Fact]]:
    situation = day.simulator.situation()
    yield [f.Simulated(day.scenario, situation.incidents), *situation.trains]
    yield list(map(f.Setting, situation.controls))
    yield list(situation.whereabouts)
