"""Keeps a dispatcher's routes in the plan: each is reserved for the train that will come first to its signal.

A route that is set already is also an obstacle to every other train. One that is stored or follows is not, but the
plan leaves it free for that train, and it gives way if no plan can.
"""

from __future__ import annotations

from typing import NamedTuple

from ars.plan.pathing import last_granted
from ars.plan.plan import Deadlock
from ars.plan.proposals import pinned
from ars.plan.steps import Precedence, Run, Step
from ars.routing.manual import RETRY_S, ManualRoutes
from ars.traffic.obstacles import Obstacle
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.layout.elements import Route
from ctc.model.messages import IndicationKind, State
from timetable.course import Choice


class _Reservation(NamedTuple):
    """`before` is what the dispatcher had required of the stages that it changes."""

    run: Run
    stage: int
    before: dict[int, tuple[Choice, ...] | None]


class Reservations:
    def __init__(self, traffic: Traffic, manual: ManualRoutes) -> None:
        self._traffic, self._manual = traffic, manual
        self._presets: dict[str, _Reservation | None] = {}
        self._awaited: dict[Route, _Reservation] = {}
        self._retry_s: dict[Route, float] = {}

    def route_changed(self, route: Route) -> None:
        traffic = self._traffic
        is_set = traffic.picture.state(IndicationKind.ROUTE, route.id) in (State.SETTING, State.LOCKED)
        if is_set and route.id not in traffic.own_routes:
            self._presets.setdefault(route.id, None)

    def chosen_tracks(self, run: Run) -> dict[int, tuple[Choice, ...]]:
        """What a dispatcher has required of a train itself, apart from any route."""
        required: dict[int, tuple[Choice, ...] | None] = dict(run.required)
        for reservation in (*self._presets.values(), *self._awaited.values()):
            if reservation and reservation.run is run:
                required |= reservation.before
        return {stage: choices for stage, choices in required.items() if choices}

    def work(self) -> None:
        if self._awaited or self._traffic.stored or self._manual.following:
            self._allow_for_awaited()
        if self._presets:
            self._allow_for_presets()

    def _allow_for_presets(self) -> None:
        traffic = self._traffic
        for route_id, reservation in list(self._presets.items()):
            route = traffic.layout.routes[route_id]
            held = traffic.tracker.holder.get(route_id)
            working = traffic.of_tracked[held[0]] if held else None
            adopted = bool(held and working and any(held[1] in leg for leg in working.legs.values()))
            state = traffic.picture.state(IndicationKind.ROUTE, route_id)
            if adopted or state not in (State.SETTING, State.LOCKED, State.UNKNOWN):
                del self._presets[route_id]
                traffic.obstacles.put(IndicationKind.ROUTE, route_id, None)
                self._release(reservation)
            elif not traffic.obstacles.has(IndicationKind.ROUTE, route_id):
                reservation = self._presets[route_id] = self._reserve_at_once(route, working)
                text = say("{route} has been set by hand", route=traffic.layout.describe(route_id))
                elements = (*route.circuits, *filter(None, [route.onto]))
                exempt = reservation.run.number if reservation else None
                obstacle = Obstacle(Refusal(Reason.CONFLICTING_ROUTE, text, (route_id,)), elements, exempt)
                traffic.obstacles.put(IndicationKind.ROUTE, route_id, obstacle)

    def _reserve_at_once(self, route: Route, holder: Working | None) -> _Reservation | None:
        """No other train can go before that one."""
        step = holder.upcoming if holder else self._first_to_come(route)
        if step is None:
            return None
        order = self._traffic.plan.queues[route.onto].steps if route.onto else []
        waiting = order[last_granted(order) + 1 :]
        try:
            return self._reserve(route, step, [s for s in waiting if s.time_s < step.time_s and s.run is not step.run])
        except Deadlock:
            return None

    def _allow_for_awaited(self) -> None:
        traffic, awaited = self._traffic, self._manual.awaited().values()
        for route in [route for route in self._awaited if route not in awaited]:
            self._release(self._awaited.pop(route))
        for route in awaited:
            tracked = traffic.tracker.next_at(route.entrance)
            working = traffic.of_tracked[tracked] if tracked else None
            step = working.upcoming if working else self._first_to_come(route)
            held = self._awaited.get(route)
            if (there := traffic.picture.route_at(route.entrance)) and there.id not in traffic.tracker.holder:
                step = None  # The first train to come will take the route that is there already.
            if held and step and held[:2] == (step.run, step.index) and step.index in step.run.required:
                continue
            self._release(self._awaited.pop(route, None))
            if step is None:
                continue
            if working is None:
                # Reserving it may bring another train there first, so this is not done again at once.
                if traffic.now_s < self._retry_s.get(route, traffic.now_s):
                    continue
                self._retry_s[route] = traffic.now_s + RETRY_S
            try:
                if reservation := self._reserve(route, step, []):
                    self._awaited[route] = reservation
            except Deadlock as deadlock:
                if working:
                    cause = say("{trains} would block each other for good", trains=str(deadlock))
                    self._manual.give_way(route, working, cause)

    def _reserve(self, route: Route, step: Step, rivals: list[Step]) -> _Reservation | None:
        """Plan a step to take a route, before the `rivals`. None if the route leads off that train's path."""
        if step.prev is None or step.queue is None:
            return None
        traffic, run, stages = self._traffic, step.run, step.run.running.stages
        choices = stages[step.index].choices.get((step.prev.segment.id, step.prev.forward), ())
        required = {step.index: tuple(choice for choice in choices if choice.way and route in choice.way.routes)}
        if not required[step.index]:
            return None
        if not step.prev.granted:
            before = stages[step.index - 1].choices.values()
            required[step.index - 1] = tuple(c for found in before for c in found if c.segment == step.prev.segment.id)
        reservation = _Reservation(run, step.index, {stage: run.required.get(stage) for stage in required})
        run.required |= required
        traffic.plan.touched.add(run.number)
        if rivals or route not in step.routes:
            try:
                with pinned(*(Precedence(run, step.index, other.run, other.index) for other in rivals)):
                    runs = list(dict.fromkeys([run, *(other.run for other in rivals)]))
                    traffic.path_again(runs)
            except Deadlock:
                self._release(reservation)
                raise
        return reservation

    def _first_to_come(self, route: Route) -> Step | None:
        layout = self._traffic.layout
        segment = layout.segment_of.get(layout.signals[route.entrance].rear)
        for step in self._traffic.plan.queues[segment.id].steps if segment else ():
            if not step.granted and step.segment.exit_signal(step.forward) == route.entrance:
                return step.exit
        return None

    def _release(self, reservation: _Reservation | None) -> None:
        if reservation is None:
            return
        run = reservation.run
        self._traffic.plan.touched.add(run.number)
        for stage, choices in reservation.before.items():
            run.required.pop(stage, None)
            if choices:
                run.required[stage] = choices
