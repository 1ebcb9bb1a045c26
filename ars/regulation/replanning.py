"""Keeps every train in the plan that should be there, and no other, whatever the policy."""

from __future__ import annotations

from contextlib import suppress
from math import inf

from ars.desk.views import Progress
from ars.plan.plan import Deadlock
from ars.plan.steps import Run
from ars.regulation.conflicts import Rule
from ars.regulation.record import record, span
from ars.routing.reservations import Reservations
from ars.routing.stale_routes import StaleRoutes
from ars.routing.standstill import way_out
from ars.traffic.forecast import RECHECK_S, guess_s
from ars.traffic.life import Event
from ars.traffic.repair import unplan
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import say
from ctc.layout.elements import Route
from ctc.model.alarms import AlarmKind
from ctc.model.messages import OFFER_LEAD_S, IndicationKind, State

MISSING_S = 20  # Policy `rules` keeps a train's place this long after it should have been offered.
FIXED_MISSING_S = 3 * 3600
NOT_APPEARED_S = 600
RETRY_S = 120
LATEST_ANSWER_S = 120


class Replanning:
    def __init__(self, traffic: Traffic, reservations: Reservations) -> None:
        self._traffic, self._reservations = traffic, reservations
        self._stale_routes = StaleRoutes(traffic)
        self._retry_s: dict[Run, float] = {}

    def keep(self, working: Working) -> None:
        if (run := working.run) is None or run.formed_by:
            return
        if working.progress is Progress.DUE:
            self._await_offer(working, run)
        elif working.progress is Progress.RUNNING and working.tracked is None and run.steps:
            unplan(self._traffic, working)  # Its number was deleted, and it has been pathed with its diagram since.
        elif not run.diagram()[-1].planned and (working.tracked or working.progress is Progress.OFFERED):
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
        working.offer()
        traffic.show(working)
        if run and working.progress is Progress.DUE:
            working.undergo(Event.OFFERED)
            if run.formed_by:
                traffic.plan.part(run.formed_by)
            traffic.plan.set_floor(run, 0, traffic.now + OFFER_LEAD_S - run.running.lead_s)
            if not run.running.stages[0].on_line:
                traffic.plan.set_floor(run, 1, traffic.now + OFFER_LEAD_S)
            traffic.alarms.clear(AlarmKind.NOT_APPEARED, working.number)
            traffic.attend_to(working)

    def _find_path(self, working: Working, run: Run) -> None:
        traffic, starting = self._traffic, not run.steps
        if traffic.now_s < self._retry_s.get(run, -inf):
            traffic.wake_at(working, self._retry_s[run])
            return
        try:
            traffic.path_again([run])
        except Deadlock as deadlock:
            if pinned := [each for each in run.diagram() if each.pins or each.required]:
                traffic.unpin(pinned[0])
                self._find_path(working, run)
                return
            if any(self._finds_path_ending_with(last) for last in run.diagram()[-2::-1]):
                return
            self._retry_s[run] = traffic.now_s + RETRY_S
            traffic.wake_at(working, traffic.now_s + RETRY_S)
            text = say(
                "{train} has no way on, as {trains} block each other: {way_out}",
                train=working.number,
                trains=str(deadlock),
                way_out=way_out(traffic, [traffic.of_run[each] for each in deadlock.runs]),
            )
            traffic.alarms.keep(AlarmKind.DEADLOCK, working.number, working.place, text, traffic.now_s)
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

    def _finds_path_ending_with(self, last: Run) -> bool:
        """A set that would block the railway for good goes to the depot instead."""
        plan = self._traffic.plan
        with plan.trial() as trial, suppress(Deadlock):
            plan.part(last)
            self._traffic.path_again([last])
            trial.keep()
        return trial.kept

    def _is_late_answer(self, route: Route) -> bool:
        """Late indications can show a route free after the ARS has asked for it again. It is still the ARS's."""
        traffic = self._traffic
        recent = traffic.now_s < traffic.asked_s.get(route.id, -inf) + LATEST_ANSWER_S
        lamp = traffic.picture.state
        return (
            recent
            and lamp(IndicationKind.MODE, route.place) is not State.LOCAL
            and lamp(IndicationKind.FOLLOW, route.entrance) is not State.ON
        )

    def route_changed(self, route: Route) -> None:
        """A route that no train has is cancelled if the ARS set it, and is otherwise kept for the next to come."""
        traffic = self._traffic
        state = traffic.picture.state(IndicationKind.ROUTE, route.id)
        if state in (State.SETTING, State.LOCKED) and self._is_late_answer(route):
            traffic.own(route)
        if state is State.LOCKED:
            self._stale_routes.watch(route)
        if state is State.FREE:
            if traffic.picture.asked(IndicationKind.ROUTE, route.id) is not State.LOCKED:
                traffic.released(route)
        elif route.id not in traffic.own_routes:
            self._reservations.route_changed(route)
        elif state is State.LOCKED and route.id not in traffic.tracker.holder:
            traffic.cancel_route(route)
