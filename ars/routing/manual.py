"""Routes that a dispatcher asks for: now, when they become free (stored), or behind each train (follow).

However one is asked for, it is set only if `refusal` finds nothing, and `warning` nothing that was not confirmed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ars.plan.plan import Deadlock
from ars.traffic.repair import take_way, way_of
from ars.traffic.rings import would_change_ends
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say
from ctc.layout.elements import Route
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.supervision.route_checks import is_on, route_refusal
from timetable.course import CannotRun

RETRY_S = 30


class ManualRoutes:
    """`following` gives the route that each signal in follow control repeats."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self.following: dict[str, Route] = {}
        self.routes_set = 0
        self._retry_s: dict[str, float] = {}
        self._confirmed: dict[str, list[Refusal]] = {}

    def set(self, routes: Sequence[Route]) -> None:
        traffic = self._traffic
        for route in routes:
            traffic.disown(route)
            traffic.send(Control(IndicationKind.ROUTE, route.id, State.LOCKED))
            self.routes_set += 1
        traffic.tracker.offer_route(routes[0].entrance)

    def store(self, route: Route) -> None:
        self._traffic.stored.append(route)

    def unstore(self, route: Route) -> None:
        self._traffic.stored.remove(route)

    def work_by_hand(self, signal: str, by_hand: bool) -> None:
        if by_hand:
            self._traffic.manual_signals[signal] = None
        else:
            self._traffic.manual_signals.pop(signal, None)

    def refusal(self, route: Route) -> Refusal | None:
        traffic, signal = self._traffic, route.entrance
        if refusal := route_refusal(route, traffic.picture, automatic=False):
            return refusal
        if route.onto in traffic.blocks:
            text = say("{track} is blocked", track=traffic.layout.describe(route.onto))
            return Refusal(Reason.BLOCKED, text, (route.onto,))
        name = traffic.layout.describe(signal)
        if is_on(IndicationKind.FOLLOW, signal, traffic.picture) and self.following.get(signal) is not route:
            return Refusal(Reason.FOLLOWING, say("{signal} is set to follow", signal=name), (signal,))
        if traffic.picture.state(IndicationKind.FAULT, signal) is State.ON:
            return Refusal(Reason.EQUIPMENT_FAILED, say("{equipment} has failed", equipment=name), (signal,))
        return None

    def warning(self, routes: Sequence[Route]) -> Refusal | None:
        hazards = (hazard for route in routes for hazard in self.hazards(route))
        return self._deadlock_warning(routes) or self._ring_warning(routes[0]) or next(hazards, None)

    def _ring_warning(self, route: Route) -> Refusal | None:
        traffic = self._traffic
        tracked = traffic.tracker.owner.get(traffic.layout.signals[route.entrance].rear)
        if not (tracked and (train := would_change_ends(traffic, traffic.of_tracked[tracked], route.entrance))):
            return None
        text = say("{train} would change ends to take this route, and may then have no timetable", train=train.number)
        return Refusal(Reason.INVALID, text, (route.id,), (train.number,))

    def hazards(self, route: Route) -> list[Refusal]:
        """The interlocking knows nothing of wind or of dead catenary, so the dispatcher is asked."""
        traffic = self._traffic
        circuits = (*route.circuits, *(traffic.layout.circuits_of(route.onto) if route.onto else ()))
        found = traffic.obstacles.on(circuits, "")
        return [each for each in found if each.reason in (Reason.HIGH_WIND, Reason.NO_POWER)]

    def confirm_hazards(self, route: Route) -> None:
        """The dispatcher's word holds for the hazards that are there now, and only while they last."""
        self._confirmed[route.id] = self.hazards(route)

    def _unconfirmed_hazard(self, route: Route) -> Refusal | None:
        present = self.hazards(route)
        confirmed = self._confirmed[route.id] = [each for each in self._confirmed.get(route.id, ()) if each in present]
        return next((each for each in present if each not in confirmed), None)

    def _deadlock_warning(self, routes: Sequence[Route]) -> Refusal | None:
        """Whether the plan could still be repaired if the train that these routes are for were given them."""
        traffic = self._traffic
        tracked = traffic.tracker.next_at(routes[0].entrance)
        working = traffic.of_tracked[tracked] if tracked else None
        if tracked is None or working is None or (run := working.run) is None or not run.granted:
            return None
        leg = [hop.route for hop in tracked.hops[working.hops_taken :]]
        with traffic.plan.trial():
            for route in routes:
                leg.append(route)
                if route.onto is None:
                    continue
                way = way_of(traffic, run, leg) if run.granted < len(run.running.stages) else None
                if way is None:
                    return None
                try:
                    take_way(traffic, run, way)
                except CannotRun:
                    return None
                except Deadlock as deadlock:
                    numbers = tuple(dict.fromkeys([run.number, *(other.number for other in deadlock.runs)]))
                    text = say("{trains} would block each other for good", trains=", ".join(numbers))
                    return Refusal(Reason.DEADLOCK, text, (route.id,), numbers)
                leg = []
        return None

    def awaited(self) -> dict[str, Route]:
        """The stored or following route that each signal is to show next."""
        return {route.entrance: route for route in reversed(self._traffic.stored)} | self.following

    def hindrance(self, route: Route) -> Refusal | None:
        """Why a stored or following route is not set. One waits behind any that was stored earlier and crosses it."""
        hazard = self._unconfirmed_hazard(route)
        for earlier in self._stored_before(route):
            if refusal := self.hindrance(earlier):
                return refusal
        return self.refusal(route) or hazard

    def _stored_before(self, route: Route) -> Iterator[Route]:
        stored = self._traffic.stored
        for earlier in stored[: stored.index(route)] if route in stored else ():
            if earlier.entrance == route.entrance or not set(earlier.circuits).isdisjoint(route.circuits):
                yield earlier

    def work(self) -> bool:
        """Set one stored or following route, if any is free. These come before the ARS's own (rule 20)."""
        traffic = self._traffic
        for route in traffic.stored:
            if not self.hindrance(route) and not any(self._stored_before(route)) and self._is_safe_now(route):
                traffic.stored.remove(route)
                self.set([route])
                return True
        for signal, route in self.following.items():
            if not self.hindrance(route) and traffic.tracker.next_at(signal) and self._is_safe_now(route):
                self.set([route])
                return True
        return False

    def _is_safe_now(self, route: Route) -> bool:
        traffic = self._traffic
        if traffic.now_s < self._retry_s.get(route.id, traffic.now_s):
            return False
        # Whether or not it is set now, it is not weighed again at once, so a refused control is not repeated in vain.
        self._retry_s[route.id] = traffic.now_s + RETRY_S
        traffic.timers.wake(traffic.now_s + RETRY_S)
        return self._deadlock_warning([route]) is None

    def stop_following(self, signal: str) -> None:
        if self.following.pop(signal, None):
            self._traffic.send(Control(IndicationKind.FOLLOW, signal, State.OFF))

    def give_way(self, route: Route, working: Working, cause: Text) -> None:
        """Give up a stored or following route that a train would wait for in vain, and say so."""
        traffic, name, train = self._traffic, self._traffic.layout.describe(route.id), working.number
        if self.following.get(route.entrance) is route:
            self.stop_following(route.entrance)
            text = say("follow control of {route} is ended for {train}: {cause}", route=name, train=train, cause=cause)
        else:
            traffic.stored.remove(route)
            text = say("stored {route} is given up for {train}: {cause}", route=name, train=train, cause=cause)
        traffic.alarms.announce(AlarmKind.ROUTE_GIVEN_UP, train, route.place, text, traffic.now_s)
        traffic.attend_to(working)
