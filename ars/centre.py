"""The centre: reports and the time go in, and orders come out. It has no I/O, thread or clock of its own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import partial

from ars.desk.views import Progress
from ars.optimiser.adviser import Adviser
from ars.plan.opening import open_day
from ars.regulation.conflicts import Rule
from ars.regulation.record import record
from ars.regulation.replanning import Replanning
from ars.regulation.rules import Rules
from ars.routing.manual import ManualRoutes
from ars.routing.possessions import Possessions
from ars.routing.reservations import Reservations
from ars.routing.setter import Hindrance, RouteSetter, Why
from ars.routing.standing_orders import StandingOrders
from ars.routing.standstill import Standstill
from ars.tracking.equipment import Equipment
from ars.tracking.formations import Formations
from ars.tracking.lost_numbers import find_lost_train, restore_order
from ars.tracking.monitoring import Monitor
from ars.tracking.numbering import Numbering
from ars.tracking.progress import Follower
from ars.traffic.forecast import forecast
from ars.traffic.life import Event
from ars.traffic.rollover import Rollover
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Cancellation, Indication, IndicationKind, Offer, Order, Report, State
from ctc.model.possession import Possession
from ctc.model.train import Train
from ctc.protocols.otc.views import RadioView
from timetable.course import Courses

SILENCE_S = 10  # Specification 3.3.1: the mode lamps answer a lost link after 10 s, and a lost processor after 90 s.
PROCESSOR_SILENCE_S = 90
REPLANNING_S = 4
MOST_TURNS = 16


class Policy(StrEnum):
    FIXED = "fixed"
    RULES = "rules"
    OPTIMISE = "optimise"


class Centre:
    """`panel` is what the desks show, and `panel_changes` what has changed there since it was last emptied."""

    def __init__(
        self,
        layout: Layout,
        trains: Sequence[Train],
        policy: Policy = Policy.RULES,
        courses: Courses | None = None,
        possessions: Iterable[Possession] = (),
    ) -> None:
        self.traffic = traffic = Traffic(
            courses or Courses(layout), regulated=policy is not Policy.FIXED, patient=policy is Policy.OPTIMISE
        )
        self.policy = policy
        self.monitor = Monitor(traffic)
        self.follower = Follower(traffic, self.monitor)
        self.manual = ManualRoutes(traffic)
        self.setter = RouteSetter(traffic, self.manual)
        self.reservations = Reservations(traffic, self.manual)
        self.equipment = Equipment(traffic)
        self.standing = StandingOrders(traffic, self.equipment)
        self.possessions = Possessions(traffic, self.standing)
        self.replanning = Replanning(traffic, self.reservations)
        self.numbering = Numbering(traffic, self.follower, self.replanning.route_changed)
        self.formations = Formations(traffic, self.follower, self.numbering)
        self.adviser = Adviser(traffic, optimising=policy is Policy.OPTIMISE)
        self.rollover = Rollover(traffic)
        self.hindrances: dict[Working, Hindrance | None] = {}
        self.panel_changes: dict[tuple[IndicationKind, str], State] = {}
        self.slow_lamps: dict[tuple[IndicationKind, str], State] = {}
        self.desks: dict[str, str] = {}  # Of the areas that have been handed over.
        self.radios: dict[int, RadioView] = {}  # By ISSI.
        self._standstill = Standstill(traffic, self.manual, self.hindrances)
        self._rules = Rules(traffic) if traffic.regulated else None
        self._obstacles_seen = 0
        self._news: dict[Working, object] = {}

        for possession in possessions:
            self.possessions.book(possession)
        runs = [traffic.enrol(train) for train in trains]
        traffic.link_as_booked(runs)
        open_day(traffic.plan, runs)
        traffic.take_as_explained(runs)

    def next_due_s(self) -> float:
        return self.traffic.timers.next_due_s()

    def take_orders(self) -> list[Order]:
        self.equipment.time_controls()
        return self.traffic.take_orders()

    def receive(self, reports: Iterable[Report], now_s: float) -> None:
        """Take in what the field has reported by this moment, if anything, and do all that is then due."""
        traffic = self.traffic
        traffic.advance(now_s)
        circuits: list[str] = []
        routes: list[str] = []
        for report in reports:
            if isinstance(report, Indication):
                self._indicate(self.equipment.hear(report), circuits, routes)
            else:
                self._hear_from_depot(report)
        if circuits or routes:
            traffic.tracker.update(circuits, routes, now_s)
            for route in routes:
                self.replanning.route_changed(traffic.layout.routes[route])
                if (
                    route not in traffic.own_routes
                    and traffic.picture.state(IndicationKind.ROUTE, route) is State.LOCKED
                ):
                    self.numbering.turn_for(traffic.layout.routes[route])
        self.standing.tell()
        traffic.timers.run(now_s)
        self.work()

    def report_power(self, section: str, *, on: bool) -> None:
        self._indicate(self.equipment.hear_from_scada(section, on=on), [], [])

    def _indicate(self, indication: Indication, circuits: list[str], routes: list[str]) -> None:
        traffic, lamp, element = self.traffic, indication.lamp, indication.element
        answered = (lamp, element) in traffic.picture.pending
        changed = traffic.picture.apply(indication)
        if lamp is IndicationKind.ROUTE:
            routes.append(element)
        if answered or (changed and indication.state is not State.UNKNOWN):
            traffic.alarms.clear(AlarmKind.NO_ANSWER, element)
        if not changed:
            return
        traffic.changed(element)
        if lamp is IndicationKind.TRACK:
            circuits.append(element)
        elif lamp in (IndicationKind.LINK, IndicationKind.PROCESSOR):
            self._note_silence(indication)
            if lamp is IndicationKind.LINK and indication.state is State.OFF:
                for unknown in traffic.picture.darkened(element):
                    self._indicate(self.equipment.hear(unknown), circuits, routes)
            self.equipment.note(indication)
            return
        else:
            self.equipment.note(indication)
            self.standing.note(indication)
            self.possessions.note(indication)
        self.panel_changes[lamp, element] = indication.state

    def _note_silence(self, indication: Indication) -> None:
        traffic, key = self.traffic, (indication.lamp, indication.element)
        traffic.silences[key] = traffic.now_s
        if indication.state is not State.OFF:
            self.slow_lamps[key] = self.panel_changes[key] = indication.state
            if indication.lamp is IndicationKind.PROCESSOR:
                traffic.alarms.clear(AlarmKind.PROCESSOR, "")
            return
        processor = indication.lamp is IndicationKind.PROCESSOR
        for after_s, state in (
            ((SILENCE_S, State.PENDING), (PROCESSOR_SILENCE_S, State.OFF)) if processor else ((SILENCE_S, State.OFF),)
        ):
            traffic.timers.at(traffic.now_s + after_s, partial(self._show_silence, key, traffic.now_s, state))

    def _show_silence(self, key: tuple[IndicationKind, str], since_s: float, state: State) -> None:
        if self.traffic.silences[key] == since_s:
            self.slow_lamps[key] = self.panel_changes[key] = state
            if key[0] is IndicationKind.PROCESSOR:
                self.traffic.alarm(AlarmKind.PROCESSOR, "", "", say("automatic route setting is out of action"))

    def _hear_from_depot(self, report: Offer | Cancellation) -> None:
        traffic = self.traffic
        working = traffic.workings.get(report.train)
        if working is None:
            return
        if isinstance(report, Offer):
            self.replanning.offered(working)
        elif working.progress in (Progress.DUE, Progress.OFFERED):
            text = say("{train} is cancelled by its depot, and no train waits for it", train=working.number)
            record(traffic, Rule.LATE_TRAIN_GIVES_WAY, text, working.number, working.place)
            self.follower.retire(working, Event.CANCELLED)

    def work(self) -> None:
        """Attend to every train that something has happened to, until none is left.

        A change of plan moves the forecast, which can call for another change. So that this always ends, the rules
        have only a few turns at each train.
        """
        traffic, tracker = self.traffic, self.traffic.tracker
        turns: dict[Working, int] = {}
        while True:
            if tracker.changed_strays:
                self.equipment.note_strays()
            while tracker.changed:
                tracked = next(iter(tracker.changed))
                del tracker.changed[tracked]
                working = traffic.of_tracked[tracked]
                self.follower.follow(working)
                if self._has_news(working):
                    traffic.attend_to(working)
            if traffic.plan.parted:
                self.formations.tell_parted()
            self.reservations.work()
            if traffic.obstacles.version != self._obstacles_seen:
                self._obstacles_seen = traffic.obstacles.version
                self._reconsider_all()
            if self.manual.work():
                continue
            if not traffic.due:
                return
            working = traffic.next_due()
            turns[working] = turns.get(working, 0) + 1
            self._attend(working, regulate=turns[working] <= MOST_TURNS)

    def _has_news(self, working: Working) -> bool:
        """Nothing is decided because a train's tail moves up, or a route is locked before it or released behind it."""
        tracked, before = working.tracked, self._news.pop(working, None)
        self.traffic.note_moved(working)
        if tracked is None or tracked.lost or not tracked.seen or working.run is None:
            return True
        news = tracked, tracked.head, len(tracked.hops), working.at, len(working.actuals), working.hops_taken
        self._news[working] = news
        return news != before or bool(self.traffic.obstacles)

    def _reconsider_all(self) -> None:
        """An obstacle has come or gone. Trains are replanned round it in turn, so that no answer waits for them all."""
        traffic = self.traffic
        everyone = dict.fromkeys([*traffic.of_tracked.values(), *self.hindrances])
        for turn, working in enumerate(everyone, 1):
            traffic.wake_at(working, traffic.now_s + REPLANNING_S * turn / len(everyone))

    def _attend(self, working: Working, *, regulate: bool) -> None:
        traffic = self.traffic
        traffic.show(working)
        if working.tracked and working.tracked.lost:
            self.follower.follow(working)
        if working.tracked and (working.tracked.lost or not working.tracked.seen):
            find_lost_train(traffic, self.numbering, self.follower, working)
        self.follower.turn_at_halt(working)
        self.numbering.change_ends(working)
        self.formations.keep(working)
        if working.run is None:
            self.numbering.watch_unplanned(working)
        if not working.active or working.run is None:
            self.hindrances.pop(working, None)
            self._news.pop(working, None)
            return
        restore_order(traffic, self.numbering, working)
        self.replanning.keep(working)
        forecast(traffic, working)
        if working.progress is Progress.DUE or not working.run.steps:
            return
        if self._rules and regulate:
            self._rules.regulate(working)
        hindrance = self.hindrances[working] = self.setter.work(working)
        traffic.plan.settle()

        stands_s = working.standing_s(traffic.now_s)
        step = working.upcoming
        if self._rules and step and hindrance and hindrance.other and step.index == working.at + 1 and stands_s >= 0:
            self._rules.explain_wait(working, step, hindrance.other)
        obstacle = hindrance.refusal if hindrance and hindrance.why is Why.REFUSED and traffic.obstacles else None
        self.monitor.watch(working, obstacle if working.obstructed else None, stands_s)
        self._standstill.watch(working)
