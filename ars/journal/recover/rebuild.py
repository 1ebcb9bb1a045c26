"""Builds a centre from facts. Forecasts, timers and obstacles follow from those and from the field's first scan.

The layout need not be the one that the facts were noted on. What no longer fits is left out, and named in `lapsed`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from math import inf

from msgspec.structs import replace

from ars.centre import Centre, Policy
from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.journal.recover.lapsed import Lapsed
from ars.plan.plan import Deadlock
from ars.plan.steps import Precedence, Queue, Run, Step
from ars.traffic.positions import Hop, Tracked
from ars.traffic.working import Actual, Working
from ctc.layout.layout import Layout
from ctc.model.messages import Form, IndicationKind
from ctc.model.possession import Possession
from ctc.model.train import Train
from timetable.course import Choice, Courses, can_follow
from timetable.running import RunningTimes, running


class KnownRunningTimes:
    """They are most of the work of rebuilding, so a standby works them out beforehand."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.courses = layout, Courses(layout)
        self._known: dict[tuple[Train, tuple[str, ...]], RunningTimes | None] = {}

    def of(self, train: Train, via: tuple[str, ...] = ()) -> RunningTimes | None:
        """None for a train that cannot run on this layout."""
        if (train, via) not in self._known:
            runs = can_follow(self.courses, train)
            self._known[train, via] = running(self.courses, train, frozenset(via)) if runs else None
        return self._known[train, via]

    def prepare(self, facts: Facts) -> None:
        trains = [(each.diverted or each.changed or each.train, each.via) for each in facts.all(f.Booking)]
        self._known = {key: self.of(*key) for key in trains}


def rebuild(
    facts: Facts, times: KnownRunningTimes, policy: Policy, now_s: float, lapsed: Lapsed, unplanned: Iterable[str] = ()
) -> Centre:
    """A path is found again if it is `unplanned`, if it no longer holds, or if its train's order is part of a cycle."""
    unplanned = set(unplanned)
    while True:
        centre = Centre(times.layout, (), policy, times.courses)
        centre.traffic.now_s = now_s
        trains = _Trains(centre, facts, times)
        try:
            trains.lay_plan(unplanned)
            break
        except Deadlock as deadlock:
            unplanned.update(run.number for run in deadlock.runs)
    _restore_field(centre, facts)
    restore_standing(centre, facts, lapsed)
    trains.finish(lapsed)
    return centre


def restore_standing(centre: Centre, facts: Facts, lapsed: Lapsed) -> None:
    """What dispatchers have asked for, apart from any train."""
    traffic, layout = centre.traffic, centre.traffic.layout

    def stands(fact: f.Fact, key: object, things: Container[object]) -> bool:
        if key not in things:
            lapsed.standing(fact)
        return key in things

    for block in facts.all(f.Block):
        if stands(block, block.segment, layout.segments):
            centre.standing.block(block.segment, block.reason)
    for booked in facts.all(f.BookedBlock):
        if stands(booked, booked.segment, layout.segments):
            centre.possessions.book(Possession(booked.segment, booked.start_s, booked.end_s, booked.reason))
    orders = [order for order in facts.all(f.StationOrder) if stands(order, order.element, layout.place_of)]
    for following in facts.all(f.FollowingRoute):
        if stands(following, following.route, layout.routes):
            route = layout.routes[following.route]
            centre.manual.following[route.entrance] = route
    orders = [
        each for each in orders if each.lamp is not IndicationKind.FOLLOW or each.element in centre.manual.following
    ]
    centre.standing.restore({(order.lamp, order.element): order.state for order in orders})
    for manual in facts.all(f.ManualSignal):
        if stands(manual, manual.signal, layout.signals):
            traffic.manual_signals[manual.signal] = None
    for stored in sorted(facts.all(f.StoredRoute), key=lambda stored: stored.turn):
        if stands(stored, stored.route, layout.routes):
            traffic.stored.append(layout.routes[stored.route])
    for threshold in facts.all(f.DelayThreshold):
        if stands(threshold, threshold.rank, centre.monitor.thresholds_s):
            centre.monitor.thresholds_s[threshold.rank] = threshold.threshold_s
    for desk in facts.all(f.AreaDesk):
        # A railway that names no areas has one, which goes by its own name.
        area = layout.areas[0].name if not layout.railway.areas and lapsed.had_one_area else desk.area
        if stands(desk, area, [each.name for each in layout.areas]):
            centre.desks[area] = desk.desk
    for optimising in facts.all(f.AreaOptimising):
        if stands(optimising, optimising.area, centre.adviser.modes):
            centre.adviser.modes[optimising.area] = optimising.how
    for outage in facts.all(f.Outage):
        if stands(outage, outage.section, layout.catenary):
            centre.report_power(outage.section, on=False)


def _restore_field(centre: Centre, facts: Facts) -> None:
    traffic, layout = centre.traffic, centre.traffic.layout
    traffic.decisions += (each.decision for each in sorted(facts.all(f.Decided), key=lambda each: each.turn))
    alarms = [each.alarm for each in sorted(facts.all(f.AlarmEntry), key=lambda each: each.id)]
    # Nothing would ever end the alarm of something that is gone.
    known = {"", *layout.place_of, *layout.railway.places}
    gone = (alarm for alarm in alarms if alarm.place not in known)
    ended = {alarm.id: replace(alarm, place="", active=False) for alarm in gone}
    traffic.alarms.restore(ended.get(alarm.id, alarm) for alarm in alarms)
    centre.equipment.recall(traffic.alarms.all)
    centre.radios |= {each.issi: each.radio for each in facts.all(f.Radio)}
    traffic.own_routes |= {each.route for each in facts.all(f.AutomaticRoute) if each.route in layout.routes}
    for stray in facts.all(f.Stray):
        if stray.circuit in layout.circuits and stray.circuit not in traffic.tracker.owner:
            traffic.tracker.strays[stray.circuit] = stray.since_s
            traffic.tracker.changed_strays[stray.circuit] = None
    for each in facts.all(f.Unanswered):
        if each.control.element in layout.place_of:
            traffic.picture.ask(each.control, each.sent_s)
            centre.equipment.await_answer(each.control, each.sent_s)


class _Trains:
    def __init__(self, centre: Centre, facts: Facts, times: KnownRunningTimes) -> None:
        self._centre, self._traffic, self._facts = centre, centre.traffic, facts
        self._visits = facts.by_train(f.Visit)
        self._stages: dict[str, dict[int, int]] = {}  # For each train, the stage that each visit now is.
        self._held: list[tuple[Tracked, Hop]] = []
        for state in facts.all(f.TrainState):
            self._add(state, facts.get(f.Booking, state.number), times)
        self._traffic.tracker.restore(list(self._traffic.of_tracked), self._held)
        for state in facts.all(f.TrainState):
            if state.forms:
                self._link(self._traffic.workings[state.number], self._traffic.workings.get(state.forms))

    def _link(self, working: Working, following: Working | None) -> None:
        """The field is told again, since it may be new, or the link may be."""
        traffic, arriving, leaving = self._traffic, working.run, following.run if following else None
        if not (arriving and following and leaving and working.active and following.progress is Progress.DUE):
            traffic.orders.append(Form(working.number, ""))
        else:
            traffic.link(arriving, leaving)

    def _add(self, state: f.TrainState, booking: f.Booking | None, times: KnownRunningTimes) -> None:
        traffic, booked, run = self._traffic, None, None
        if booking and times.of(booked := booking.changed or booking.train) is None:
            booked = None
        elif (
            booking
            and not state.off_timetable
            and (table := times.of(booking.diverted or booked or booking.train, booking.via))
        ):
            run = Run(table)
            booked = booked if booking.diverted else table.train
        working = Working(state.number, booked, run, state.automatic, state.progress, late_s=state.late_s)
        working.offered = state.offered
        working.admitted_s = -inf if state.admitted_s is None else state.admitted_s
        if booking and booked:
            working.published, working.extra = booking.train if booking.changed else None, booking.extra
        traffic.add(working)
        traffic.due[working] = None
        self._take_visits(working, state)
        if (position := self._facts.get(f.Position, state.number)) and (tracked := self._tracked(position)):
            working.tracked, traffic.of_tracked[tracked] = tracked, working
            working.head, working.expected_s, working.overdue_s = tracked.head, position.expected_s, position.overdue_s

    def _take_visits(self, working: Working, state: f.TrainState) -> None:
        if (run := working.run) is None:
            working.at = state.reached
            return
        stages, calls = run.running.stages, run.running.train.calls
        spots = defaultdict(list)
        for at, stage in enumerate(stages):
            spots[stage.first_call, stage.station is None].append(at)
        found = self._stages[working.number] = {}
        run.dropped, run.baseline_s = state.left_out, run.running.unhindered_s()
        for visit in self._visits.get(working.number, ()):
            if not (left := spots[visit.call, visit.onward]):
                continue
            found[visit.index] = index = left.pop(0)
            if visit.index <= state.reached:
                working.at = index
            if visit.planned_s is not None:
                run.baseline_s[index] = visit.planned_s
                run.baseline_s[index + 1] = visit.planned_s + run.running.times[index + 1].run_s
            if visit.arrival_s is not None:
                working.actuals[index] = Actual(
                    calls[visit.call].place, visit.track, visit.arrival_s, visit.departure_s
                )
            if visit.held:
                working.holds[index] = visit.held_until_s
            if visit.by_hand:
                working.by_hand.add(index)
            choices = (choice for each in stages[index].choices.values() for choice in each)
            if visit.required and (required := tuple(c for c in choices if c.segment in visit.required)):
                run.required[index] = required

    def _tracked(self, position: f.Position) -> Tracked | None:
        layout = self._traffic.layout
        if (segment := layout.segments.get(position.segment)) is None:
            return None
        path = layout.circuits_of(segment.id, position.forward)
        tracked = Tracked(segment, position.forward, path, 0, 0, segment.exit_signal(position.forward))
        held = []
        for each in position.routes:
            if (route := layout.routes.get(each.route)) is None or route.entrance != tracked.signal:
                break
            hop = tracked.lengthen(layout, route)
            hop.used, hop.cancelled = each.used, each.cancelled
            held += [(tracked, hop)] * (not each.released)
        circuits = [circuit for circuit, _ in position.circuits]
        starts = [at for at in range(len(path)) if path[at : at + len(circuits)] == circuits]
        # Where circuits have been added or taken out, it goes by its head alone.
        if not starts and not (starts := [at for at, circuit in enumerate(path) if circuit == circuits[-1]]):
            return None
        count = len(circuits) if path[starts[0] : starts[0] + len(circuits)] == circuits else 1
        tracked.tail, tracked.head = starts[0], starts[0] + count - 1
        tracked.entered_s = dict(enumerate((time_s for _, time_s in position.circuits[-count:]), tracked.tail))
        tracked.seen, tracked.lost, tracked.lost_s = position.seen, position.lost_s is not None, position.lost_s or 0
        self._held += held
        return tracked

    def lay_plan(self, unplanned: Container[str]) -> None:
        """Raises Deadlock."""
        traffic = self._traffic
        for number, working in traffic.workings.items():
            run = working.run
            if run and working.active and number not in unplanned and not self._lay_steps(working, run):
                run.steps, working.hops_taken = [], 0
                working.legs.clear()
        for run in (each for first in traffic.of_run if not first.formed_by for each in first.diagram()[1:]):
            assert run.formed_by is not None
            if not (run.steps and run.formed_by.planned and run.formed_by.steps[-2].queue is run.steps[0].queue):
                run.steps = []
        orders: dict[Queue, list[Step]] = {}
        for visits in self._orders():
            if steps := [step for step in map(self._step_of, visits) if step and step.queue]:
                assert steps[0].queue is not None
                orders[steps[0].queue] = sorted(steps, key=lambda step: not step.granted)
        traffic.plan.lay(orders, self._turns())
        traffic.plan.settle()

    def _lay_steps(self, working: Working, run: Run) -> bool:
        """Returns whether they agree with where the train is."""
        queues, now, stages = self._traffic.plan.queues, self._traffic.now, self._stages[run.number]
        for visit in self._visits.get(run.number, ()):
            choice = self._choice(run, visit) if stages.get(visit.index) == visit.index else None
            if choice is None and (visit.segment or visit.made_s is None):
                if visit.granted:
                    return False
                break
            time_s = run.baseline_s[visit.index] if visit.made_s is None else visit.made_s
            run.append(step := Step(run, visit.index, choice, queues[choice.segment] if choice else None, time_s))
            step.granted, step.passed = visit.granted, visit.made_s is not None
            if step.granted and not step.passed:
                run.floors_s[step.index] = max(now, run.floors_s[step.index])
        if 0 < len(run.steps) < len(run.running.stages):
            del run.steps[run.granted :]
        if run.steps:
            run.append(Step(run, len(run.steps), None, None, run.steps[-1].time_s + 1))
            run.eta_s = working.expected_s
        return self._take_legs(working, run)

    @staticmethod
    def _choice(run: Run, visit: f.Visit) -> Choice | None:
        before = run.steps[-1].choice if run.steps else None
        choices = run.running.stages[visit.index].choices
        found = choices.get((before.segment, before.forward), ()) if before else sum(choices.values(), ())
        for choice in found:
            routes = tuple([route.id for route in choice.way.routes]) if choice.way else ()
            if (choice.segment, choice.forward, routes) == (visit.segment, visit.forward, visit.routes):
                return choice
        return None

    @staticmethod
    def _take_legs(working: Working, run: Run) -> bool:
        tracked, index = working.tracked, max(working.at, 0)
        if tracked is None or not run.granted:
            return tracked is None and not run.granted
        legs, segment = list(_legs(tracked)), tracked.segment
        if legs and legs[0][-1].gate <= tracked.tail and (onto := legs[0][-1].onto):
            working.legs[index] = legs.pop(0)
            segment = onto
        here = run.steps[index]
        if index >= run.granted or here.queue is None or here.segment is not segment:
            return False
        for step in run.steps[index + 1 : run.granted]:
            if not legs or step.routes != tuple(hop.route for hop in legs[0]):
                return False
            working.legs[step.index] = legs.pop(0)
        working.hops_taken = sum(map(len, working.legs.values()))
        return True

    def _orders(self) -> Iterator[list[f.Visit]]:
        """Each segment's visits, every one after the one that it is behind."""
        firsts: dict[str, list[f.Visit]] = defaultdict(list)
        following: dict[tuple[str, int], list[f.Visit]] = defaultdict(list)
        for visit in self._facts.all(f.Visit):
            ahead = self._facts.get(f.Visit, *visit.behind) if visit.behind else None
            if ahead and ahead.segment == visit.segment:
                following[ahead.train, ahead.index].append(visit)
            elif visit.segment:
                firsts[visit.segment].append(visit)
        for stack in firsts.values():
            order = []
            while stack:
                order.append(visit := stack.pop())
                stack += following[visit.train, visit.index]
            yield order

    def _turns(self) -> dict[str, list[Step]]:
        """Each throat's longest unbroken run of steps. There is only one, unless some have lost their paths."""
        following: dict[str, dict[tuple[str, int], tuple[str, int]]] = defaultdict(dict)
        for visit in self._facts.all(f.Visit):
            for throat, train, index in visit.crosses_behind:
                following[throat][train, index] = visit.train, visit.index
        turns: dict[str, list[Step]] = {need: [] for need in following}
        for throat, after in following.items():
            for first in sorted(after.keys() - after.values()):
                keys = [first]
                while keys[-1] in after:
                    keys.append(after[keys[-1]])
                visits = filter(None, (self._facts.get(f.Visit, *key) for key in keys))
                steps = sorted(filter(None, map(self._step_of, visits)), key=lambda step: not step.granted)
                turns[throat] = max(turns[throat], steps, key=len)
        return turns

    def _step_of(self, visit: f.Visit) -> Step | None:
        run = self._traffic.workings[visit.train].run
        return run.steps[visit.index] if run and visit.index < len(run.steps) else None

    def finish(self, lapsed: Lapsed) -> None:
        centre, traffic, facts = self._centre, self._traffic, self._facts
        for working in list(traffic.workings.values()):
            self._name_what_lapsed(working, lapsed)
            if working.tracked and working.run and not working.run.steps:
                self._find_path_from_here(working)
            elif not working.tracked and facts.get(f.Position, working.number):
                lapsed.position(working.number)
                working.admitted_s = traffic.now_s  # So that it is not offered again, but waits for its number.
            if working.booked is None and working.tracked is None and working.active:
                traffic.forget(working)
            elif working.booked is None:
                working.automatic = False
        self._restore_precedences(lapsed)
        runs = [working.run for working in traffic.workings.values() if working.run]
        traffic.take_as_explained(runs)
        due = [working.run for working in traffic.workings.values() if working.progress is Progress.DUE]
        centre.rollover.waiting = [each.train for each in facts.all(f.NextBooking) if traffic.running(each.train)]
        centre.rollover.add(())
        centre.rollover.plan([run for run in due if run and not run.steps and not run.dropped])
        centre.monitor.recall()

    def _find_path_from_here(self, working: Working) -> None:
        assert working.tracked is not None and working.run is not None
        run, actuals, required = working.run, dict(working.actuals), dict(working.run.required)
        self._centre.numbering.attach(working, working.tracked)
        working.actuals |= {stage: actual for stage, actual in actuals.items() if stage <= working.at}
        if working.run is run and required:
            run.required |= required
            with suppress(Deadlock):
                self._traffic.path_again([run])

    def _name_what_lapsed(self, working: Working, lapsed: Lapsed) -> None:
        stages, booking = self._stages.get(working.number, {}), self._facts.get(f.Booking, working.number)
        if booking is None or not working.active:
            return
        if working.booked is None:
            lapsed.no_longer_fits(booking)
        state = self._facts.get(f.TrainState, working.number)
        for visit in self._visits.get(working.number, ()):
            index = stages.get(visit.index)
            required = working.run is not None and index in working.run.required
            if state and visit.index > state.reached and (index is None or (visit.required and not required)):
                lapsed.visit(booking, visit, hold=index is None)

    def _restore_precedences(self, lapsed: Lapsed) -> None:
        states: Sequence[f.TrainState] = self._facts.all(f.TrainState)
        for state in states:
            for pin in (pin for pin in state.precedences if pin.first == state.number):
                first, second = (self._traffic.workings.get(number) for number in (pin.first, pin.second))
                if not (first and second):
                    continue
                one = self._stages.get(pin.first, {}).get(pin.first_visit)
                other = self._stages.get(pin.second, {}).get(pin.second_visit)
                if first.run and second.run and one is not None and other is not None:
                    for run in (first.run, second.run):
                        run.pins.append(Precedence(first.run, one, second.run, other))
                elif first.active and second.active:
                    lapsed.meet(pin.first, pin.second)


def _legs(tracked: Tracked) -> Iterator[list[Hop]]:
    """Its routes, in the groups that lead from one segment to the next."""
    leg: list[Hop] = []
    for hop in tracked.hops:
        leg.append(hop)
        if hop.onto:
            yield leg
            leg = []
