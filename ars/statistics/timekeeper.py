"""Keeps the day's timing record (specification 4.4.4), from nothing but what the centre knows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from ars.centre import Centre
from ars.day.loop import Observer
from ars.desk.commands import ACCEPTED, AddTrain, Answer, Caller, Command, LoadDay
from ars.desk.views import Progress
from ars.routing.setter import Hindrance, Why
from ars.statistics.attribution import Account, Start
from ars.statistics.chains import name_meets, trace
from ars.statistics.days import Days, earlier, earlier_fault
from ars.statistics.evidence import NEVER_S, Lineside, Trail, Wait, marks
from ars.statistics.record import Cause, DayRecord, Fault, Kind, Outcome, RouteCount, Stop, TrainRecord
from ars.statistics.stations import stations_of
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import DAY_S
from ctc.model.alarms import Alarm, AlarmKind, Topic
from ctc.model.messages import Form, Indication, IndicationKind, Offer, Order, Report, State
from ctc.model.train import Train, least_turnaround_s

LOOK_S = 15  # Looking at every train after every indication would cost as much as the centre itself.
EPISODE_S = 1800  # A block that has been in no train's way for this long is a new incident when it next is.
_NOT_FAULTS = (AlarmKind.NO_ANSWER, AlarmKind.RESTART, AlarmKind.MODE)
_BLOCKS = (Reason.BLOCKED, Reason.SHUNTING, Reason.MAINTENANCE)
_FAILURES = (Reason.EQUIPMENT_FAILED, Reason.NO_INDICATION, Reason.NO_POWER, Reason.HIGH_WIND)
_BY_HAND = (Reason.WRONG_MODE, Reason.FOLLOWING, Reason.NO_PERMISSION, Reason.HELD)


class Timekeeper(Observer):
    """Trains go by their numbers. The `touched` sets collect the keys under which it has learnt something."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._traffic = traffic = centre.traffic
        layout, workings = traffic.layout, traffic.workings
        reach = {key: section.circuits for key, section in layout.catenary.items()}
        self.lineside = Lineside(reach=reach | {key: (each.circuit,) for key, each in layout.anemometers.items()})
        self.days = Days()
        self.trails: dict[Working, Trail] = {}
        self.closed: dict[str, TrainRecord] = {}
        self.offered_s: dict[str, float] = {}
        self.forms: dict[str, str] = {}
        self.locked: set[str] = set()
        self.routes: dict[tuple[str, int], list[int]] = {}  # By place and hour: those set automatically, and by hand.
        self.episodes_s: dict[str, tuple[int, int]] = {}
        self.touched: set[str] = set()
        self.touched_signals: set[str] = set()
        self.touched_counts: set[tuple[str, int]] = set()
        self._alarms: list[Alarm] = []
        self._open_faults: dict[int, int] = {}
        self._look_s = NEVER_S
        self._beyond: dict[str, str] = {
            signal: block.circuit
            for line in layout.lines.values()
            for block in line.blocks
            for signal in (block.forward_signal, block.backward_signal)
            if signal
        }
        self._hindrances: dict[Working, Hindrance] = {}
        self._before = dict(workings)  # Who had each number when a day was last taken up, or has had it since.
        self._obstacles_seen = traffic.obstacles.version
        self._find_trains()

    def recall_faults(self, faults: list[Fault]) -> None:
        """After a restart. A fault that has not ended is again that of its alarm, if the centre still has one."""
        alarms = self._traffic.alarms.all
        self.lineside.faults, unended = faults, {}
        for index, fault in enumerate(faults):
            if fault.end_s is None:
                faults[index], unended[fault.kind, fault.element] = replace(fault, end_s=self._traffic.now), index
        for alarm in alarms:
            if alarm.active and (key := (alarm.kind, alarm.subject)) in unended:
                index = self._open_faults[alarm.id] = unended[key]
                faults[index] = replace(faults[index], end_s=None)
        noted = {(fault.kind, fault.element, fault.start_s) for fault in faults}
        self._alarms = [
            alarm if not alarm.active or (alarm.kind, alarm.subject, alarm.last_s) in noted else replace(alarm, count=0)
            for alarm in alarms
        ]

    def received(self, reports: Sequence[Report], now_s: float) -> None:
        for report in reports:
            if type(report) is Indication:
                if (lamp := report.lamp) is _SIGNAL:
                    self._signal(report.element, report.state, now_s)
                elif lamp is _ROUTE:
                    self._route(report.element, report.state, now_s)
            elif type(report) is Offer:
                self.offered_s.setdefault(report.train, now_s)
                self.touched.add(report.train)
        if len(self.days.coming) > len(self._centre.rollover.waiting):
            self._pass_numbers_on()
        if now_s >= self._look_s or self._traffic.obstacles.version != self._obstacles_seen:
            self._look(now_s)

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        if answer == ACCEPTED and isinstance(command, LoadDay) and command.trains:
            self.day_loaded(command.trains)
        elif answer == ACCEPTED and isinstance(command, AddTrain):
            self._before[command.train] = self._traffic.workings[command.train]
            self.days.of_train[command.train] = self.days.of_time(command.departure_s)
        self._find_trains()

    def day_loaded(self, trains: Sequence[Train]) -> None:
        """The centre has just been given another day's trains."""
        self.days.load(trains)
        self._pass_numbers_on()

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        for order in orders:
            if type(order) is Form:
                for number in [number for number, first in self.forms.items() if first == order.train]:
                    del self.forms[number]
                    self.touched.add(number)
                if order.next_train:
                    self.forms[order.next_train] = order.train
                    self.touched.add(order.next_train)

    def open_days(self) -> range:
        """The days that have begun, and whose records can still change. The centre's first day is 0."""
        days = self.days
        moved = (*self.closed, *(working.number for working in self.trails))
        begun = not days.latest or any(days.of_train.get(number) == days.latest for number in moved)
        return range(max(0, days.latest - 1), days.latest + begun)

    def record(self, date: str = "", day: int = 0) -> DayRecord:
        """A day so far, on its own clock. It can be asked for at any moment, and changes nothing."""
        traffic, days, by_s = self._traffic, self.days, day * DAY_S
        trains = [
            self.closed.get(working.number) or self._account(working)
            for working in traffic.workings.values()
            if working.booked and days.of_train.get(working.number, 0) == day
        ]
        trains = [*days.passed_on.get(day, ()), *name_meets(trains, traffic.workings.values())]
        traced, incidents = trace([earlier(train, by_s) for train in trains] if day else trains)
        routes = (
            RouteCount(place, hour - 24 * day, *counts)
            for (place, hour), counts in self.routes.items()
            if days.of_time(hour * 3600) == day
        )
        return DayRecord(
            railway=traffic.layout.railway.name,
            date=date,
            until_s=traffic.now - by_s,
            stations=stations_of(traffic.layout.railway),
            trains=traced,
            incidents=incidents,
            faults=tuple(earlier_fault(f, by_s) for f in self.lineside.faults if days.of_time(f.start_s) == day),
            routes=tuple(sorted(routes, key=lambda count: (count.place, count.hour))),
            local_names=dict(traffic.layout.railway.local_names),
        )

    def _pass_numbers_on(self) -> None:
        """Closes the accounts of the trains whose numbers another day's trains have taken."""
        workings = self._traffic.workings
        waiting = {train.number for train in self._centre.rollover.waiting}
        taken = [number for number in self.days.coming if number not in waiting]
        renewed = [
            number for number in taken if number in workings and workings[number] is not self._before.get(number)
        ]
        gone = [old for old in map(self._before.get, renewed) if old and old.booked]
        trains = [self.closed.pop(old.number) if old.number in self.closed else self._account(old) for old in gone]
        self.days.pass_on(taken, name_meets(trains, self._before.values()))
        self.touched.update(taken)
        for old in gone:
            self.trails.pop(old, None)
            self._hindrances.pop(old, None)
        for number in renewed:
            self._before[number] = workings[number]
            self.touched.add(number)
            self.offered_s.pop(number, None)
            self.forms.pop(number, None)

    def _signal(self, signal: str, state: State, now_s: float) -> None:
        changes_s = self.lineside.changes_s.setdefault(signal, [])
        if (state is State.PROCEED) is (len(changes_s) % 2 == 1):
            return
        changes_s.append(now_s)
        self.touched_signals.add(signal)
        if state is not State.PROCEED:
            traffic = self._traffic
            route = None if signal in self._beyond else traffic.picture.route_at(signal)
            tracked = traffic.tracker.owner.get(
                traffic.layout.first_circuit(route) if route else self._beyond.get(signal, "")
            )
            number = traffic.of_tracked[tracked].number if tracked else ""
            self.lineside.passed.setdefault(signal, []).append(number)

    def _route(self, route: str, state: State, now_s: float) -> None:
        if state is State.FREE:
            self.locked.discard(route)
        elif state is State.LOCKED and route not in self.locked:
            self.locked.add(route)
            self.touched_counts.add(key := (self._traffic.layout.routes[route].place, int(now_s // 3600)))
            self.routes.setdefault(key, [0, 0])[route not in self._traffic.own_routes] += 1

    def _look(self, now_s: float) -> None:
        traffic, trails = self._traffic, self.trails
        self._look_s, self._obstacles_seen = now_s + LOOK_S, traffic.obstacles.version
        if traffic.alarms.all != self._alarms:
            self._note_faults(round(now_s))
        self._find_trains()
        for working, hindrance in self._centre.hindrances.items():
            if hindrance and hindrance.why is not Why.NOT_YET and hindrance is not self._hindrances.get(working):
                self._hindrances[working] = hindrance
                self._note_wait(working, hindrance, now_s)
        for working in [working for working in trails if working.tracked is None and not working.active]:
            if working.booked:
                self.closed[working.number] = self._account(working)
            del trails[working]
            self.touched.add(working.number)
            self._hindrances.pop(working, None)

    def _find_trains(self) -> None:
        of_tracked = self._traffic.of_tracked
        for working, each in self.trails.items():
            if each.tracked and of_tracked.get(each.tracked[-1][0], working) is not working:
                each.end_spell()
                self.touched.add(working.number)
        for tracked, working in of_tracked.items():
            trail = self.trails.get(working)
            if not (trail and trail.tracked and trail.tracked[-1][0] is tracked) and working.run:
                made = sum(hop.onto is not None for hop in tracked.hops[: working.hops_taken])
                stage = max(working.legs) - made if working.legs else max(0, working.at)
                self.trails.setdefault(working, Trail(working.run.running)).tracked.append((tracked, stage))
                self.touched.add(working.number)

    def _note_faults(self, now_s: int) -> None:
        faults, seen = self.lineside.faults, self._alarms
        self._alarms = list(self._traffic.alarms.all)
        for alarm in self._alarms:
            before = seen[alarm.id] if alarm.id < len(seen) else None
            if alarm is before or alarm.topic is Topic.TRAFFIC or alarm.kind in _NOT_FAULTS:
                continue
            if alarm.id not in self._open_faults and (before is None or alarm.count > before.count):
                self._open_faults[alarm.id] = len(faults)
                faults.append(Fault(alarm.kind, alarm.subject, alarm.place, alarm.text, alarm.last_s))
            if not alarm.active and (index := self._open_faults.pop(alarm.id, None)) is not None:
                faults[index] = replace(faults[index], end_s=now_s)

    def _note_wait(self, working: Working, hindrance: Hindrance, now_s: float) -> None:
        if (step := working.upcoming) is None:
            return
        obstacle = self._traffic.obstacles.in_way(step.choice, working.number)
        if not obstacle and hindrance.other:
            obstacle = self._queued_for(working, self._traffic.of_run[hindrance.other.run])
        if hindrance.why in (Why.HELD, Why.BY_HAND):
            cause: Cause | None = Cause(Kind.HELD)
        elif refusal := obstacle or hindrance.refusal:
            cause = self._cause(refusal, working)
        else:
            cause = Cause(Kind.WAITED, hindrance.other.run.number) if hindrance.other else None
        waits = self.trails.setdefault(working, Trail(step.run.running)).waits
        if cause and (not waits or waits[-1][1:] != (step.index, cause)):
            waits.append(Wait(now_s, step.index, cause))
            self.touched.add(working.number)

    def _queued_for(self, working: Working, other: Working) -> Refusal | None:
        """An obstacle that is ahead of both trains. The plan has put them in order for it, whatever the timetable."""
        theirs = self._obstacles_ahead(other)
        return next((each for each in self._obstacles_ahead(working) if each in theirs), None)

    def _obstacles_ahead(self, working: Working) -> list[Refusal]:
        steps, in_way = working.run.steps if working.run else (), self._traffic.obstacles.in_way
        found = (in_way(steps[at].choice, working.number) for at in sorted(working.obstructed) if at < len(steps))
        return [each for each in found if each]

    def _cause(self, refusal: Refusal, working: Working) -> Cause | None:
        traffic, reason = self._traffic, refusal.reason
        element = refusal.elements[0] if refusal.elements else ""
        for index in self._open_faults.values():
            if (fault := self.lineside.faults[index]).element == element and reason not in _BLOCKS:
                return Cause(Kind.EQUIPMENT, element=element or fault.kind, since_s=fault.start_s, text=fault.text)
        if reason in _BLOCKS or reason in _FAILURES:
            since_s, last_s = self.episodes_s.get(element, (0, -EPISODE_S))
            since_s = since_s if traffic.now < last_s + EPISODE_S else traffic.now
            self.episodes_s[element] = since_s, traffic.now
            return Cause(Kind.BLOCK if reason in _BLOCKS else Kind.EQUIPMENT, "", element, since_s, refusal.text)
        if refusal.trains:
            return Cause(Kind.WAITED, refusal.trains[0])
        for each in refusal.elements:
            tracked = traffic.tracker.owner.get(each) or traffic.tracker.holder.get(each, (None,))[0]
            if tracked and tracked is not working.tracked:
                return Cause(Kind.WAITED, traffic.of_tracked[tracked].number)
        set_by_hand = element in traffic.layout.routes and element not in traffic.own_routes
        return Cause(Kind.HELD) if reason in _BY_HAND or set_by_hand else None

    def _account(self, working: Working) -> TrainRecord:
        train, trail = working.booked, self.trails.get(working)
        assert train is not None
        booked = _stops(working.published or train)
        if trail is None or not (trail.tracked or trail.marks):
            cancelled = working.progress is Progress.CANCELLED
            outcome = Outcome.CANCELLED if cancelled else Outcome.DUE
            return TrainRecord(working.number, train.train_class.name, outcome, booked, (), len(booked) * cancelled)
        if working.run and trail.running is not working.run.running:
            trail.running = working.run.running
            self.touched.add(working.number)
        start = Start(self.offered_s.get(working.number), working.admitted_s, self.forms.get(working.number))
        if (first := self._traffic.workings.get(start.formed_from or "")) and first.booked:
            start = start._replace(turnaround_s=least_turnaround_s(first.booked, train))
        account = Account(trail, marks(trail, self.lineside, working.actuals), self.lineside, start)
        account.settle(finished=working.progress is Progress.FINISHED and working.run is not None)
        served = [stop for stop in account.stops if working.active or (stop.arrival_s, stop.departure_s) != (None,) * 2]
        missed = (Counter(stop.place for stop in booked) - Counter(stop.place for stop in served)).total()
        outcome = Outcome.RUNNING if working.active else Outcome.CUT_SHORT if missed else Outcome.FINISHED
        outcome = outcome if served else Outcome.CANCELLED
        stops, changes = tuple(account.stops), tuple(account.changes)
        return TrainRecord(working.number, train.train_class.name, outcome, stops, changes, missed)


# Looking a member up on its enum takes longer than all the rest of what is done with most indications.
_SIGNAL, _ROUTE = IndicationKind.SIGNAL, IndicationKind.ROUTE


def _stops(train: Train) -> tuple[Stop, ...]:
    return tuple(Stop(call.place, call.arrival_s or 0, call.departure_s or 0) for call in train.calls if call.stops)
