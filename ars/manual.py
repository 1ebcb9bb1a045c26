"""Routes that a dispatcher asks for: now, when they become free (stored), or behind each train (follow)."""

from __future__ import annotations

from collections.abc import Sequence

from ars.facts import take_way, way_of
from ars.plan.plan import Deadlock
from ars.traffic import Traffic
from ctc.checks import route_refusal
from ctc.layout.elements import Route
from ctc.messages import Control, Lamp, State
from ctc.refusal import Reason, Refusal
from ctc.text import say
from timetable.course import CannotRun

RETRY_S = 30


class ManualRoutes:
    """`following` gives the route that each signal in follow control repeats."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self.following: dict[str, Route] = {}
        self.block_reasons: dict[str, str] = {}
        self.routes_set = 0
        self._retry_s: dict[str, float] = {}

    def set(self, routes: Sequence[Route]) -> None:
        traffic = self._traffic
        for route in routes:
            traffic.own_routes.discard(route.id)
            traffic.send(Control(Lamp.ROUTE, route.id, State.LOCKED))
            self.routes_set += 1
        traffic.tracker.offer_route(routes[0].entrance)

    def deadlock_warning(self, routes: Sequence[Route]) -> Refusal | None:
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

    def work(self) -> bool:
        """Set one stored or following route, if any is free. These come before the ARS's own (rule 20)."""
        traffic = self._traffic
        if not traffic.stored and not self.following:
            return False
        waiting: list[Route] = []
        for route in traffic.stored:
            behind = any(
                r.entrance == route.entrance or not set(r.circuits).isdisjoint(route.circuits) for r in waiting
            )
            if not behind and self._is_free(route):
                traffic.stored.remove(route)
                self.set([route])
                return True
            waiting.append(route)
        for signal, route in self.following.items():
            if traffic.tracker.next_at(signal) and self._is_free(route):
                self.set([route])
                return True
        return False

    def _is_free(self, route: Route) -> bool:
        traffic = self._traffic
        if traffic.now_s < self._retry_s.get(route.id, 0) or route_refusal(route, traffic.picture, automatic=False):
            return False
        # Whether or not it is set now, it is not weighed again at once, so a refused control is not repeated in vain.
        self._retry_s[route.id] = traffic.now_s + RETRY_S
        traffic.timers.at(traffic.now_s + RETRY_S, _nothing)
        return self.deadlock_warning([route]) is None


def _nothing() -> None:
    """A timer only has to bring the centre back to work."""
