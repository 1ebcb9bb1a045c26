"""Cancels routes that no train will use. If a circuit fails, the interlocking may never see a train pass its signal."""

from __future__ import annotations

from functools import partial

from ars.traffic.state import Traffic
from ctc.layout.elements import Route
from ctc.model.messages import IndicationKind, State
from ctc.supervision.route_checks import station_refusal

CHECK_S = 60


class StaleRoutes:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._watched: set[str] = set()

    def watch(self, route: Route) -> None:
        """Look at a route that is locked from time to time, until it is not."""
        if route.id not in self._watched:
            self._watched.add(route.id)
            self._traffic.timers.at(self._traffic.now_s + CHECK_S, partial(self._check, route))

    def _check(self, route: Route) -> None:
        traffic = self._traffic
        self._watched.remove(route.id)
        if traffic.picture.state(IndicationKind.ROUTE, route.id) is not State.LOCKED:
            return
        self.watch(route)
        held = traffic.tracker.holder.get(route.id)
        passed = held is not None and held[0].tail >= held[1].first and not held[0].lost
        if passed:
            traffic.own(route)
        unwanted = passed or (not held and route.id in traffic.own_routes)
        if unwanted and not station_refusal(route.place, traffic.picture):
            traffic.cancel_route(route)
