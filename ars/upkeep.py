"""Keeps every train in the plan that should be there, and no other, whatever the policy."""

from __future__ import annotations

from ars.desk.views import Progress
from ars.facts import unplan
from ars.forecast import RECHECK_S, guess_s
from ars.leftovers import Leftovers
from ars.obstacles import Obstacle
from ars.plan.pathing import last_granted
from ars.plan.plan import Deadlock
from ars.plan.replan import repair
from ars.plan.steps import Precedence, Run, Step
from ars.regulation.conflicts import Rule
from ars.regulation.proposals import pinned
from ars.regulation.record import record, span
from ars.traffic import Traffic
from ars.working import Working
from ctc.alarms import AlarmKind
from ctc.layout.elements import Route
from ctc.messages import OFFER_LEAD_S, Lamp, State
from ctc.refusal import Reason, Refusal
from ctc.text import say

MISSING_S = 20  # Policy `rules` keeps a train's place this long after it should have been offered.
FIXED_MISSING_S = 3 * 3600
NOT_APPEARED_S = 600
RETRY_S = 120


class Upkeep:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._leftovers = Leftovers(traffic)
        self._retry_s: dict[Run, float] = {}
        self._presets: dict[str, tuple[Run, int] | None] = {}

    def keep(self, working: Working) -> None:
        if (run := working.run) is None:
            return
        if working.progress is Progress.DUE:
            self._await_offer(working, run)
        elif not run.planned and (working.tracked or working.progress is Progress.OFFERED):
            self._find_path(working, run)

    def _await_offer(self, working: Working, run: Run) -> None:
        traffic, origin = self._traffic, run.running.train.calls[0].place
        offer_s = run.running.train.start_s - OFFER_LEAD_S
        overdue_s, place = traffic.now_s - offer_s, traffic.layout.describe(origin)
        if overdue_s < MISSING_S:
            traffic.wake_at(working, offer_s + MISSING_S)
            return
        if overdue_s >= NOT_APPEARED_S:
            text = say("{train} has not appeared at {place}", train=working.number, place=place)
            traffic.alarm(AlarmKind.NOT_APPEARED, working.number, origin, text)
        else:
            traffic.wake_at(working, offer_s + NOT_APPEARED_S)
        if not run.steps:
            return
        if traffic.regulated or overdue_s > FIXED_MISSING_S:
            unplan(traffic, working)
            text = say("{train} is not ready at {place}, and no train waits for it", train=working.number, place=place)
            record(traffic, Rule.LATE_TRAIN_GIVES_WAY, text, working.number, origin)
        else:
            traffic.plan.set_floor(run, 1, traffic.now + OFFER_LEAD_S + guess_s(overdue_s))
            traffic.wake_at(working, traffic.now_s + 4 * RECHECK_S)

    def offered(self, working: Working) -> None:
        traffic, run = self._traffic, working.run
        working.offered = True
        if run and working.progress is Progress.DUE:
            working.progress = Progress.OFFERED
            traffic.plan.set_floor(run, 0, traffic.now)
            if not run.running.stages[0].on_line:
                traffic.plan.set_floor(run, 1, traffic.now + OFFER_LEAD_S)
            traffic.alarms.clear(AlarmKind.NOT_APPEARED, working.number)
            traffic.due[working] = None

    def _find_path(self, working: Working, run: Run) -> None:
        traffic, starting = self._traffic, not run.steps
        if traffic.now_s < self._retry_s.get(run, 0):
            traffic.wake_at(working, self._retry_s[run])
            return
        try:
            traffic.replanned(repair(traffic.plan, [run], traffic.search()))
        except Deadlock as deadlock:
            if run.pins or run.required:
                traffic.unpin(run)
                self._find_path(working, run)
                return
            self._retry_s[run] = traffic.now_s + RETRY_S
            traffic.wake_at(working, traffic.now_s + RETRY_S)
            text = say("{train} has no way on: {trains} block each other", train=working.number, trains=str(deadlock))
            traffic.alarm(AlarmKind.DEADLOCK, working.number, working.place, text)
            return
        traffic.alarms.clear(AlarmKind.DEADLOCK, working.number)
        late_s = traffic.now + OFFER_LEAD_S - run.running.train.start_s
        if starting and late_s > MISSING_S:
            text = say(
                "{train} is ready at {place} {time} late, and is given a new path",
                train=working.number,
                place=traffic.layout.describe(working.place),
                time=span(late_s),
            )
            record(traffic, Rule.LATE_TRAIN_GIVES_WAY, text, working.number, working.place, loss_s=late_s)

    def route_changed(self, route: Route) -> None:
        """A route that no train has is cancelled if the ARS set it, and is otherwise kept for the next to come."""
        traffic = self._traffic
        state = traffic.picture.state(Lamp.ROUTE, route.id)
        if state is State.LOCKED:
            self._leftovers.watch(route)
        if state is State.FREE:
            if traffic.picture.asked(Lamp.ROUTE, route.id) is not State.LOCKED:
                traffic.own_routes.discard(route.id)
        elif state in (State.SETTING, State.LOCKED) and route.id not in traffic.own_routes:
            self._presets.setdefault(route.id, None)
        elif state is State.LOCKED and route.id not in traffic.tracker.holder:
            traffic.cancel_route(route)

    def allow_for_presets(self) -> None:
        traffic = self._traffic
        for route_id, claim in list(self._presets.items()):
            route = traffic.layout.routes[route_id]
            held = traffic.tracker.holder.get(route_id)
            working = traffic.of_tracked[held[0]] if held else None
            adopted = bool(held and working and any(held[1] in leg for leg in working.legs.values()))
            state = traffic.picture.state(Lamp.ROUTE, route_id)
            if adopted or state not in (State.SETTING, State.LOCKED, State.UNKNOWN):
                del self._presets[route_id]
                traffic.obstacles.put(Lamp.ROUTE, route_id, None)
                if claim:
                    claim[0].required.pop(claim[1], None)
                    claim[0].required.pop(claim[1] - 1, None)
            elif not traffic.obstacles.has(Lamp.ROUTE, route_id):
                claim = self._presets[route_id] = self._claim(route, working)
                text = say("{route} has been set by hand", route=traffic.layout.describe(route_id))
                elements = (*route.circuits, *filter(None, [route.onto]))
                obstacle = Obstacle(
                    Refusal(Reason.CONFLICTING_ROUTE, text, (route_id,)), elements, claim[0].number if claim else None
                )
                traffic.obstacles.put(Lamp.ROUTE, route_id, obstacle)

    def _claim(self, route: Route, holder: Working | None) -> tuple[Run, int] | None:
        """Plan the train that will come first to a route's signal to take that route, before any other train."""
        traffic = self._traffic
        step = holder.upcoming if holder else self._first_to_come(route)
        if step is None or step.prev is None or step.queue is None:
            return None
        run, stages = step.run, step.run.running.stages
        choices = stages[step.index].choices.get((step.prev.segment.id, step.prev.forward), ())
        required = {step.index: tuple(choice for choice in choices if choice.way and route in choice.way.routes)}
        if not required[step.index]:
            return None
        if not step.prev.granted:
            before = stages[step.index - 1].choices.values()
            required[step.index - 1] = tuple(c for found in before for c in found if c.segment == step.prev.segment.id)
        order = traffic.plan.queues[route.onto].steps if route.onto else []
        rivals = [
            other for other in order[last_granted(order) + 1 :] if other.time_s < step.time_s and other.run is not run
        ]
        run.required |= required
        try:
            with pinned(*(Precedence(run, step.index, other.run, other.index) for other in rivals)):
                runs = list(dict.fromkeys([run, *(other.run for other in rivals)]))
                traffic.replanned(repair(traffic.plan, runs, traffic.search()))
        except Deadlock:
            for index in required:
                del run.required[index]
            return None
        return run, step.index

    def _first_to_come(self, route: Route) -> Step | None:
        layout = self._traffic.layout
        segment = layout.segment_of.get(layout.signals[route.entrance].rear)
        for step in self._traffic.plan.queues[segment.id].steps if segment else ():
            if not step.granted and step.segment.exit_signal(step.forward) == route.entrance:
                return step.exit
        return None
