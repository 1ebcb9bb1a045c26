"""Automatic route setting (specification 4.4.5). It decides nothing: it follows the plan, at the right moment."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from ars.desk.views import Progress
from ars.plan.steps import LEAST_HEADWAY_S, ROUTE_SETTING_S, Run, Step
from ars.routing.manual import ManualRoutes
from ars.traffic.forecast import RECHECK_S, set_obstructed
from ars.traffic.repair import blocker
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.crossings import CLOSING_S, proved_crossings
from ctc.layout.elements import Line, Route
from ctc.layout.road import starting_blocks
from ctc.model.messages import OFFER_LEAD_S, Admit, Control, IndicationKind, State
from ctc.supervision.route_checks import admission_refusal, is_on, route_refusal, station_refusal

ROUTES_AHEAD = 3  # Rule 4. The two routes of a second home or starting signal count as one, which makes four.
BEFORE_DEPARTURE_S = 60
LEAD_S = 35  # A route that another train may want is set only this long before it is needed.
RIVAL_S = 1200
THROAT_RIVAL_S = 150
LONG_WAIT_S = 300
ADMIT_AGAIN_S = 20
YIELD_S = 120  # How long a train takes to use a route that another has given up to it.


class Why(Enum):
    NOT_YET = auto()
    BY_HAND = auto()
    HELD = auto()
    ORDER = auto()
    REFUSED = auto()
    NO_PATH = auto()


class Hindrance(NamedTuple):
    why: Why
    until_s: float = inf
    other: Step | None = None
    refusal: Refusal | None = None


class RouteSetter:
    def __init__(self, traffic: Traffic, manual: ManualRoutes) -> None:
        self._traffic, self._manual = traffic, manual
        self.routes_set = 0

    def work(self, working: Working) -> Hindrance | None:
        """Grant a train every step that it can have now. Returns what stops the next one."""
        traffic = self._traffic
        self._admit_again(working)
        self._withdraw_obstructed(working)
        if traffic.releasing(working):
            return None
        while (step := working.upcoming) and step.queue:
            if hindrance := self.hindrance(working, step):
                if hindrance.other:
                    traffic.wait_for(working, [hindrance.other.run])
                if hindrance.refusal:
                    traffic.wait_for(working, hindrance.refusal.elements)
                if hindrance.why is not Why.NOT_YET or hindrance.until_s < inf:
                    traffic.wake_at(working, min(hindrance.until_s, traffic.now_s + 2 * RECHECK_S))
                return hindrance
            for tied in _tied(step):
                self._grant(working, tied)
        return None

    def hindrance(self, working: Working, step: Step) -> Hindrance | None:
        traffic = self._traffic
        if step.index == 0 and working.progress is not Progress.OFFERED:
            return Hindrance(Why.NOT_YET)
        if step.index == 0 and step.run.running.lead_s < OFFER_LEAD_S and step.run.floors_s[0] > traffic.now_s:
            return Hindrance(Why.NOT_YET, step.run.floors_s[0])
        too_far = step.index - working.at > ROUTES_AHEAD and not (step.prev and step.prev.short)
        if too_far or (step.index and working.at < 0):
            return Hindrance(Why.NOT_YET)
        group = list(_tied(step))
        for tied in group:
            if tied.index in working.holds and (until_s := working.holds[tied.index] or inf) > traffic.now_s:
                return Hindrance(Why.HELD, until_s)
            if step.index and traffic.left_to_dispatcher(working, tied):
                refusal = self._why_not_stored(tied)
                return Hindrance(Why.REFUSED, refusal=refusal) if refusal else Hindrance(Why.BY_HAND)
        if step.index and (time_s := self.control_time_s(working, step)) > traffic.now_s:
            return Hindrance(Why.NOT_YET, time_s)
        if other := blocker(step):
            return Hindrance(Why.ORDER, other=other)
        if (time_s := _headway_ends_s(step)) > traffic.now_s:
            return Hindrance(Why.ORDER, time_s, step.ahead)
        for tied in group:
            if refusal := self._refusal(working, tied):
                return Hindrance(Why.REFUSED, refusal=refusal)
        if traffic.plan.closures.on and (
            closure := traffic.plan.closures.before(step, max(step.ready_s(), traffic.now))
        ):
            refusal = Refusal(
                Reason.BLOCKED, closure.words(traffic.layout.describe(closure.segment)), (closure.segment,)
            )
            return Hindrance(Why.REFUSED, closure.end_s, refusal=refusal)
        return self._onward_hindrance(working, group[-1])

    def _why_not_stored(self, step: Step) -> Refusal | None:
        stored = self._manual.awaited().get(step.routes[0].entrance)
        return self._manual.hindrance(stored) if stored else None

    def control_time_s(self, working: Working, step: Step) -> float:
        """When a route is asked for, once it is among the next three (rules 5 and 6)."""
        run, prev = step.run, step.prev
        assert prev is not None
        if working.yields_s > self._traffic.now_s + YIELD_S - LEAD_S:
            return working.yields_s - YIELD_S + LEAD_S
        stage = run.running.stages[prev.index]
        if stage.reverses and stage.on_line and not (working.tracked and working.tracked.signal):
            return inf
        call = None if stage.station is None else run.running.train.calls[stage.station]
        if call and call.departure_s is not None:
            if prev.index not in working.actuals and not prev.short:
                return inf
            earliest_s: float = call.departure_s - BEFORE_DEPARTURE_S
        else:
            earliest_s = -inf
        lead_s = self._needed_s(working, step) - LEAD_S - self._closing_s(step)
        return lead_s if lead_s > max(earliest_s, self._traffic.now_s) and self._has_rival(step) else earliest_s

    def _closing_s(self, step: Step) -> int:
        """How long its signal may wait for a level crossing."""
        return CLOSING_S * any(proved_crossings(self._traffic.layout, route) for route in step.routes)

    def _needed_s(self, working: Working, step: Step) -> int:
        """The soonest that the train could need a signal. A guess at how long it will stand does not count."""
        steps = step.run.steps[working.at + 1 : step.index + 1]
        if len(steps) > 1 and step.index - 1 in working.actuals:
            return step.times.floor_s  # It is at the signal already, with its tail still out of a track too short.
        time_s = max(working.expected_s, steps[0].times.floor_s)
        if len(steps) > 1:
            time_s = max(time_s, steps[0].time_s if working.overdue_s is None else self._traffic.now)
        for later in steps[1:]:
            time_s = max(time_s + later.times.run_s, later.times.floor_s)
        return time_s

    def _has_rival(self, step: Step) -> bool:
        """Whether setting a route early could stand in another train's way (rules 9 and 25)."""
        if step.behind and step.behind.time_s < step.time_s + RIVAL_S:
            return True
        behind = (claim.behind.step for claim in step.claims if claim.behind)
        return any(other.run is not step.run and other.time_s <= step.time_s + THROAT_RIVAL_S for other in behind)

    def _refusal(self, working: Working, step: Step) -> Refusal | None:
        traffic, picture = self._traffic, self._traffic.picture
        if refusal := traffic.obstacles.in_way(step.choice, working.number, fleeting=True):
            return refusal
        if picture.state(IndicationKind.PROCESSOR, "") is not State.ON:
            return Refusal(Reason.WRONG_MODE, say("automatic route setting is out of action"), ("",))
        if step.index == 0:
            return admission_refusal(step.segment.id, step.forward, _blocks_needed(step), picture)
        for route in self._still_to_set(working, step):
            if picture.asked(IndicationKind.MODE, route.place) in (State.CENTRAL, State.LOCAL):
                text = say("{place} is worked by the dispatcher", place=traffic.layout.describe(route.place))
                return Refusal(Reason.WRONG_MODE, text, (route.place,))
            if is_on(IndicationKind.FOLLOW, route.entrance, picture):
                text = say("{signal} is set to follow", signal=traffic.layout.describe(route.entrance))
                return Refusal(Reason.FOLLOWING, text, (route.entrance,))
            if refusal := route_refusal(route, picture, automatic=True):
                return refusal
        return self._not_first_at_signal(working, step)

    def _not_first_at_signal(self, working: Working, step: Step) -> Refusal | None:
        """A route is for whichever train comes first, even one that the plan knows nothing of."""
        tracker, tracked = self._traffic.tracker, working.tracked
        if not step.prev or not step.prev.granted or tracked is None or tracked.signal is None:
            return None
        routes, first = self._still_to_set(working, step), tracker.next_at(tracked.signal)
        if first is tracked and routes and routes[0].entrance == tracked.signal:
            return None
        if first is None or first is tracked:
            return Refusal(Reason.CONFLICTING_ROUTE, say("another route is set for it"), (tracked.signal,))
        number = self._traffic.of_tracked[first].number
        text = say("{train} is in front", train=number)
        return Refusal(Reason.CONFLICTING_ROUTE, text, (tracked.signal,), (number,))

    def _still_to_set(self, working: Working, step: Step) -> tuple[Route, ...]:
        routes = step.routes
        if working.tracked is None or not step.prev or not step.prev.granted:
            return routes
        have = tuple(hop.route for hop in working.tracked.hops[working.hops_taken :])
        return routes[len(have) :] if routes[: len(have)] == have else routes

    def _onward_hindrance(self, working: Working, step: Step) -> Hindrance | None:
        """What lies beyond a step can be a reason not to take it."""
        traffic, onward = self._traffic, step.exit
        signal = step.segment.exit_signal(step.forward)
        preset = traffic.picture.route_at(signal) if signal else None
        if preset and onward.queue and self._awaits_any_train(preset):
            # The train would take this route as well, so the plan has to allow that too.
            if other := blocker(onward):
                return Hindrance(Why.ORDER, other=other)
            if preset not in onward.routes:
                text = say("{route} is in the way", route=traffic.layout.describe(preset.id))
                return Hindrance(Why.REFUSED, refusal=Refusal(Reason.CONFLICTING_ROUTE, text, (preset.id,)))
        departs = step.index and isinstance(step.segment, Line)
        if traffic.obstacles and departs and (refusal := self._obstacle_behind_wait(working, onward)):
            return Hindrance(Why.REFUSED, refusal=refusal)
        return None

    def _awaits_any_train(self, route: Route) -> bool:
        tracker = self._traffic.tracker
        is_set = self._traffic.picture.state(IndicationKind.ROUTE, route.id) in (State.SETTING, State.LOCKED)
        return is_set and route.id not in tracker.holder and not tracker.next_at(route.entrance)

    def _obstacle_behind_wait(self, working: Working, home: Step) -> Refusal | None:
        """A train blocks less at a platform than on the line, if an obstacle would keep it long at the home signal."""
        traffic = self._traffic
        assert home.prev is not None
        if home.time_s < home.prev.time_s + home.times.run_s + LONG_WAIT_S:
            return None
        link: Step | None = home
        while link and not link.passed and (link is home or link.run is not home.run):
            owner = traffic.of_run[link.run]
            if link.index in owner.obstructed and link.cause is None:
                return traffic.obstacles.in_way(link.choice, owner.number)
            link = link.cause or link.prev
        return None

    def _grant(self, working: Working, step: Step) -> None:
        traffic = self._traffic
        routes = self._still_to_set(working, step)
        setting_s = max(ROUTE_SETTING_S, self._closing_s(step))
        traffic.plan.grant(step)
        traffic.plan.set_floor(step.run, step.index, traffic.now + (setting_s if step.index else 0))
        if working.obstructed:
            set_obstructed(working, working.obstructed - {step.index})
        if step.index == 0:
            self._admit(working, step)
            return
        tracked = working.tracked
        assert tracked is not None
        for route in routes:
            traffic.own(route, asked=True)
            traffic.send(Control(IndicationKind.ROUTE, route.id, State.LOCKED))
            if tracked.signal == route.entrance:
                traffic.tracker.give(tracked, route)
            self.routes_set += 1
        working.take_leg(step.index, tracked.hops[working.hops_taken : working.hops_taken + len(step.routes)])

    def _admit(self, working: Working, step: Step) -> None:
        traffic, segment = self._traffic, step.segment
        train = step.run.running.train
        layout, origin, block = traffic.layout, train.calls[0].place, 0
        if isinstance(segment, Line):
            block = starting_blocks(layout, segment, step.forward, origin, train.train_class.length_m).start
        circuit = layout.circuits_of(segment.id, step.forward)[block]
        traffic.number(working, traffic.tracker.place(segment, step.forward, circuit, traffic.now_s))
        self._admit_again(working)

    def _admit_again(self, working: Working) -> None:
        """The field ignores an admission that is not safe, and one for a train that it has admitted already."""
        traffic, tracked = self._traffic, working.tracked
        if tracked is None or working.run is None or working.at > 0 or (tracked.seen and not tracked.lost):
            return
        # A dispatcher may have set its first route before it was placed.
        if not (tracked.hops and working.admitted):
            if traffic.now_s >= working.admitted_s + ADMIT_AGAIN_S:
                working.admit(traffic.now_s)
                blocks = _blocks_needed(working.run.steps[0]) if working.run.steps else 0
                traffic.tell(Admit(working.number, tracked.segment.id, tracked.forward, blocks))
            traffic.wake_at(working, working.admitted_s + ADMIT_AGAIN_S)

    def _withdraw_obstructed(self, working: Working) -> None:
        """A route whose signal cannot clear is taken back, so that the train can be given another way."""
        traffic, run = self._traffic, working.run
        if not traffic.obstacles or run is None:
            return
        for index, leg in working.legs.items():
            stopped = traffic.picture.state(IndicationKind.SIGNAL, leg[0].route.entrance) is State.STOP
            if index > working.at and stopped and traffic.obstacles.in_way(run.steps[index].choice, working.number):
                withdraw(traffic, working, run, index)
                return


def can_withdraw(traffic: Traffic, working: Working, index: int) -> bool:
    """The ARS takes back only its own routes, and only in front of a train that has not entered them."""
    hops = [hop for later, leg in working.legs.items() if later >= index for hop in leg]
    return (
        bool(hops)
        and working.tracked is not None
        and working.tracked.head < hops[0].gate
        and not working.tracked.lost
        and all(hop.route.id in traffic.own_routes and not hop.used for hop in hops)
        and not any(station_refusal(hop.route.place, traffic.picture) for hop in hops)
    )


def withdraw(traffic: Traffic, working: Working, run: Run, index: int) -> None:
    """Cancel the routes from a step on. The steps stay granted until the interlocking has released them."""
    while index > 1 and run.steps[index - 1].short:
        index -= 1
    if can_withdraw(traffic, working, index):
        for hop in (hop for later, leg in working.legs.items() if later >= index for hop in leg):
            if traffic.picture.state(IndicationKind.ROUTE, hop.route.id) is not State.RELEASING:
                traffic.cancel_route(hop.route)


def _blocks_needed(start: Step) -> int:
    """0 for the whole segment."""
    return start.choice.first_blocks if start.choice and start.room else 0


def _headway_ends_s(step: Step) -> float:
    """Rule 23: a train leaves a minute after one that has overtaken it."""
    ahead = step.ahead
    if not (ahead and ahead.prev and step.prev and isinstance(step.segment, Line) and ahead.forward == step.forward):
        return -inf
    overtaken = step.prev.passed and step.prev.time_s < ahead.prev.time_s
    return ahead.time_s + ahead.times.departs_s + LEAST_HEADWAY_S if overtaken else -inf


def _tied(step: Step) -> Iterator[Step]:
    """A step, and those that have to be granted with it because the train cannot wait in between.

    On a ring, the way back into a segment that the train has yet to leave is set later.
    """
    yield step
    while step.short and step.exit.queue and not _is_behind_own_tail(step.exit):
        step = step.exit
        yield step


def _is_behind_own_tail(step: Step) -> bool:
    return step.ahead is not None and step.ahead.run is step.run and not step.ahead.exit.passed
