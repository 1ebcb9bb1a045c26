"""The centre's state. Any part of the centre may read it, and each piece has one owner that changes it.

The plan, the picture, the tracker, the obstacles and the alarms look after themselves. `ManualRoutes` owns the stored
routes and the signals that are worked by hand, `StandingOrders` the blocks, and `Centre` the silences. The methods here
own the rest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ars.desk.views import Decision, Progress
from ars.plan.diagrams import can_form, made_to_meet
from ars.plan.pathing import Search
from ars.plan.plan import Plan
from ars.plan.replan import repair
from ars.plan.steps import Run, Step
from ars.traffic.life import Event
from ars.traffic.obstacles import Obstacles
from ars.traffic.positions import Tracked, Tracker
from ars.traffic.timers import Timers
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import DAY_S, Text
from ctc.layout.elements import Route
from ctc.model.alarms import AlarmKind, Alarms
from ctc.model.messages import Control, Form, IndicationKind, Order, State
from ctc.model.train import Train
from ctc.supervision.picture import Picture
from timetable.course import Choice, Courses, can_follow
from timetable.running import RunningTimes, running

REPAIR_GUESS_S = 1200  # How long an obstacle is taken to last, if nobody has told the centre.


class Traffic:
    """`due` has the trains that need attention now, and `shown` those whose view on a desk may have changed."""

    def __init__(self, courses: Courses, *, regulated: bool, patient: bool = False) -> None:
        self.layout = layout = courses.layout
        self.regulated = regulated
        self.patient = patient  # Whether an overdue train keeps its route until the last moment.
        self.now_s = 0.0
        self.courses = courses
        self.picture = Picture(layout)
        self.tracker = Tracker(self.picture)
        self.plan = Plan(layout)
        self.obstacles = Obstacles(layout)
        self.alarms = Alarms()
        self.timers = Timers()
        self.workings: dict[str, Working] = {}
        self.of_run: dict[Run, Working] = {}
        self.of_tracked: dict[Tracked, Working] = {}
        self.explained: set[tuple[str, int, str]] = set()
        self.silences: dict[tuple[IndicationKind, str], float] = {}
        self.stored: list[Route] = []
        self.blocks: dict[str, str] = {}  # The segments that dispatchers have blocked, each with the reason.
        self.decisions: list[Decision] = []
        self.orders: list[Order] = []
        self.manual_signals: dict[str, None] = {}
        self.own_routes: set[str] = set()
        self.asked_s: dict[str, float] = {}  # When the ARS last asked for each route that it has not left to a person.
        self.due: dict[Working, None] = {}
        self.shown: dict[Working, None] = {}
        self.moved: set[str] = set()  # Trains whose positions a journal has yet to note.
        self._waiting: dict[str | Run, dict[Working, None]] = defaultdict(dict)

    @property
    def now(self) -> int:
        """The time in whole seconds, as the plan counts it."""
        return int(self.now_s)

    def advance(self, now_s: float) -> None:
        self.now_s = now_s

    def attend_to(self, *workings: Working) -> None:
        for working in workings:
            self.due[working] = None

    def next_due(self) -> Working:
        del self.due[working := next(iter(self.due))]
        return working

    def show(self, working: Working) -> None:
        self.shown[working] = None

    def note_moved(self, working: Working) -> None:
        self.moved.add(working.number)

    def take_shown(self) -> list[Working]:
        shown = list(self.shown)
        self.shown.clear()
        return shown

    def tell(self, order: Order) -> None:
        self.orders.append(order)

    def take_orders(self) -> list[Order]:
        orders, self.orders = self.orders, []
        return orders

    def decide(self, decision: Decision) -> None:
        self.decisions.append(decision)

    def explain(self, step: Step, other: Run) -> None:
        """This wait needs no decision of its own when the train comes to it."""
        self.explained.add((step.run.number, step.index, other.number))

    def number(self, working: Working, tracked: Tracked) -> None:
        """Put a number on a train that is on the panel."""
        working.tracked, self.of_tracked[tracked] = tracked, working

    def unnumber(self, working: Working) -> None:
        if working.tracked:
            self.of_tracked.pop(working.tracked, None)
        working.tracked = None

    def give_run(self, working: Working, run: Run | None) -> None:
        working.run = run
        if run:
            self.of_run[run] = working

    def remove(self, working: Working) -> None:
        """A number that no timetable knows has left the panel."""
        del self.workings[working.number]

    def own(self, route: Route, *, asked: bool = False) -> None:
        """The route is the ARS's to take back."""
        self.own_routes.add(route.id)
        if asked:
            self.asked_s[route.id] = self.now_s

    def released(self, route: Route) -> None:
        self.own_routes.discard(route.id)

    def add(self, working: Working) -> None:
        self.workings[working.number] = working
        self.shown[working] = None
        if working.run:
            self.of_run[working.run] = working

    def running(self, train: Train) -> RunningTimes | None:
        """None for a train that cannot run on this layout."""
        return running(self.courses, train) if can_follow(self.courses, train) else None

    def enrol(self, train: Train) -> Run:
        """Take in a train of the timetable. Its run has no path yet."""
        run = Run(running(self.courses, train))
        self.add(working := Working(train.number, train, run, automatic=not train.freight))
        self.due[working] = None
        return run

    def link_as_booked(self, enrolled: Iterable[Run]) -> None:
        """Make the timetable's links to and from these trains. Their diagrams then need paths."""
        new = set(enrolled)
        for first, working in ((each.run, each) for each in self.workings.values() if each.run):
            train = first.running.train
            following = self.workings.get(train.next_train)
            if not (following and (second := following.run) and (first in new or second in new)):
                continue
            waits = following.progress is Progress.DUE and 0 <= second.running.train.start_s - train.finish_s < DAY_S
            if waits and working.active and not first.forms:
                self.link(first, second)

    def link(self, arriving: Run, leaving: Run) -> None:
        """Make a link that was given earlier, and tell the field. If no track suits both, it ends with an alarm."""
        if leaving.formed_by or arriving in leaving.diagram():
            return
        if not (can_form(arriving.running, leaving.running) or arriving.granted or leaving.granted):
            for run, table in zip(
                (arriving, leaving), made_to_meet(self.courses, arriving.running, leaving.running), strict=True
            ):
                if table is not run.running:
                    self.plan.cut(run)
                    self.plan.revise(run, table)
        self.plan.link(arriving, leaving)
        self.orders.append(Form(arriving.number, leaving.number))
        self.due[self.of_run[arriving]] = None
        if not can_form(arriving.running, leaving.running):
            self.plan.part(arriving)

    def take_as_explained(self, runs: Iterable[Run]) -> None:
        """The waits that these trains are planned to have need no decision when they come to them."""
        self.explained.update((s.run.number, s.index, s.ahead.run.number) for run in runs for s in run.steps if s.ahead)

    def forget(self, working: Working) -> None:
        """Let go of a train that is in neither the plan nor the panel."""
        del self.workings[working.number]
        self.due.pop(working, None)
        self.explained = {wait for wait in self.explained if wait[0] != working.number}
        if working.run:
            self.plan.isolate(working.run)
            del self.of_run[working.run]
            self._waiting.pop(working.run, None)
        working.run = None
        working.undergo(Event.FORGOTTEN)

    def unpin(self, run: Run) -> None:
        """Forget the tracks and orders that a dispatcher chose for a train."""
        for pin in list(run.pins):
            pin.first.pins.remove(pin)
            pin.second.pins.remove(pin)
            self.plan.touched |= {pin.first.number, pin.second.number}
        run.required.clear()
        self.plan.touched.add(run.number)

    def left_to_dispatcher(self, working: Working, step: Step) -> bool:
        """Whether a step's routes are not the ARS's to set."""
        signals = [*self.manual_signals, *(route.entrance for route in self.stored)]
        return (
            not working.automatic
            or step.index in working.by_hand
            or (bool(signals) and any(route.entrance in signals for route in step.routes))
        )

    def releasing(self, working: Working) -> bool:
        """Whether a route in front of a train is being cancelled. One that it has entered is released only by it."""
        head = working.tracked.head if working.tracked else -1
        routes = [hop.route.id for leg in working.legs.values() for hop in leg if head < hop.gate]
        picture = self.picture
        return any(
            State.RELEASING is picture.state(IndicationKind.ROUTE, r)
            or State.FREE is picture.asked(IndicationKind.ROUTE, r)
            for r in routes
        )

    def send(self, control: Control) -> None:
        self.picture.ask(control, self.now_s)
        self.orders.append(control)

    def disown(self, route: Route) -> None:
        """The route is a dispatcher's from now on."""
        self.own_routes.discard(route.id)
        self.asked_s.pop(route.id, None)

    def cancel_route(self, route: Route) -> None:
        if self.picture.asked(IndicationKind.ROUTE, route.id) is not State.FREE:
            self.send(Control(IndicationKind.ROUTE, route.id, State.FREE))

    def alarm(self, kind: AlarmKind, subject: str, place: str, text: Text) -> None:
        """Raise an alarm, unless it is up already."""
        if not self.alarms.is_active(kind, subject):
            self.alarms.sound(kind, subject, place, text, self.now_s)

    def search(self) -> Search:
        return Search(self.now, hasty=True, opens_s=self._opens_s if self.obstacles else None)

    def _opens_s(self, choice: Choice, train: str) -> int:
        refusal = self.obstacles.in_way(choice, train)
        return (self.expected_end_s(refusal) or self.now + REPAIR_GUESS_S) if refusal else 0

    def expected_end_s(self, refusal: Refusal) -> int | None:
        """Of an obstacle, if the centre has been told, and that time has not yet passed."""
        told = self.plan.closures.on.get(refusal.elements[0], ()) if refusal.reason is Reason.BLOCKED else ()
        return next((each.end_s for each in told if each.start_s <= self.now < each.end_s), None)

    def wait_for(self, working: Working, things: Iterable[str | Run]) -> None:
        """Attend to a train again when one of these elements or trains changes."""
        for thing in things:
            self._waiting[thing][working] = None

    def changed(self, thing: str | Run) -> None:
        if thing in self._waiting:
            self.due |= self._waiting.pop(thing)

    def replanned(self, runs: Iterable[Run]) -> None:
        for run in [each for named in runs for each in named.diagram()]:
            self.due[self.of_run[run]] = None
            self.changed(run)

    def path_again(self, runs: Sequence[Run], fact: Callable[[], None] | None = None) -> None:
        """Repair the plan round a fact, or raise Deadlock and change nothing."""
        self.replanned(repair(self.plan, runs, self.search(), fact))

    def wake_at(self, working: Working, time_s: float) -> None:
        if time_s < working.wake_s or working.wake_s <= self.now_s:
            working.wake_s = time_s
            self.timers.at(time_s, partial(self._wake, working, time_s))

    def _wake(self, working: Working, time_s: float) -> None:
        if working.wake_s == time_s:
            self.due[working] = None
