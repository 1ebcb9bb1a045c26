"""Searches every state that a few trains can reach on a small layout, whatever the delays and whatever a policy asks.

Any train may be given its next route, or run on to it, at any moment that the plan's orders allow. In every state,
any train may be pathed again, and any two may change order on a segment or over a throat.
Each move is checked against the track itself.
"""

from functools import partial
from itertools import combinations_with_replacement, permutations

from msgspec.structs import replace

from ars.plan.opening import open_day
from ars.plan.pathing import Search
from ars.plan.plan import Deadlock, Plan
from ars.plan.proposals import pinned
from ars.plan.replan import replan
from ars.plan.steps import Precedence, Run
from ars.traffic.repair import blocker
from ctc.layout.elements import Track
from tests.kit.railways import LOCAL, train
from timetable.course import CannotRun, Courses
from timetable.paths import NoPath
from timetable.running import running


def every_traffic(layout, ends, count, classes=(LOCAL,)):
    """Each way to run so many trains between these places."""
    courses, journeys = Courses(layout), []
    for stock in classes:
        for origin, destination in permutations(ends, 2):
            try:
                running(courses, train(layout.railway, 0, (origin, 1000), (destination, 1600), train_class=stock))
            except (NoPath, CannotRun):
                continue
            journeys.append((origin, destination, stock))
    for chosen in combinations_with_replacement(journeys, count):
        yield [
            train(layout.railway, number, (origin, 1000 + number), (destination, 1600), train_class=stock)
            for number, (origin, destination, stock) in enumerate(chosen)
        ]


def with_turnarounds(layout, traffics):
    """In each, the first train that ends at a station goes back as another."""
    for trains in traffics:
        first, *others = trains
        origin, end = first.calls[0].place, first.calls[-1].place
        if end in layout.tracks_at:
            yield [replace(first, next_train="9"), *others, train(layout.railway, 9, (end, 1800), (origin, 2400))]


class Exploration:
    """`states` are those that were reached, and `stuck` those with a train left and no move."""

    def __init__(self, layout, trains):
        self.plan, courses = Plan(layout), Courses(layout)
        self.runs = [Run(running(courses, each)) for each in trains]
        self.states, self.stuck, self.refused = set(), [], 0
        by_number = {run.number: run for run in self.runs}
        for run in self.runs:
            if run.running.train.next_train:
                self.plan.link(run, by_number[run.running.train.next_train])
        open_day(self.plan, self.runs)
        assert not self.plan.parted
        self._visit()

    def _visit(self):
        state = tuple(
            tuple((step.run.number, step.index, step.segment.id, step.granted, step.passed) for step in order)
            for queue in self.plan.queues.values()
            for order in [[step for step in queue.steps if not step.exit.passed]]
        ) + tuple(
            tuple((claim.step.run.number, claim.step.index) for claim in order if not claim.freed()[0].passed)
            for _, order in sorted(self.plan.throats.items())
        )
        state = tuple(filter(None, state))
        if state in self.states:
            return
        self.states.add(state)
        moves = list(self._moves())
        if not moves and any(state):
            self.stuck.append(state)
        for change in (*moves, *self._proposals()):
            with self.plan.trial():
                try:
                    change()
                    self.plan.settle()
                except Deadlock:
                    assert change not in moves
                    self.refused += 1
                    continue
                self._visit()

    def _moves(self):
        for run in self.runs:
            step = next((step for step in run.steps if not step.passed), None)
            if step and (step.granted or (not step.queue and self._is_first(step.prev))):
                if step.prev is None or self._is_first(step.prev):
                    yield partial(self._pass, step)
            elif step and step.queue and not blocker(step):
                yield partial(self._grant, step)

    def _holders(self, step):
        return [other for other in step.queue.steps if other.granted and not other.exit.passed]

    def _standing(self, step):
        """The train whose set has stayed on a step's track, and has not yet become the next."""
        arrived = (run for run in self.runs if run.forms and run.steps[-1].passed and not run.forms.granted)
        return next((run for run in arrived if run.steps[-2].queue is step.queue), None)

    def _is_first(self, step):
        return self._holders(step)[0] is step

    def _grant(self, step):
        holders, wanted = self._holders(step), set(step.choice.way.circuits if step.choice.way else ())
        for other in (other for run in self.runs if run is not step.run for other in run.steps[:-1]):
            if other.granted and not other.exit.passed:
                assert wanted.isdisjoint(self._circuits_held(other)), f"{step} is sent across {other}"
        if isinstance(step.segment, Track):
            assert not holders, f"{step} is sent to an occupied track"
            assert self._standing(step) is (None if step.index else step.run.formed_by), f"{step} meets another set"
        else:
            assert all(other.forward == step.forward for other in holders), f"{step} is sent against another train"
            assert len(holders) < len(step.segment.blocks), f"{step} is sent to a line that is full"
        self.plan.grant(step)
        if step.short and step.exit.queue:
            self._grant(step.exit)

    def _circuits_held(self, step):
        """Its routes until it has passed, and then whatever the train would stand on if it waited there."""
        circuits = [step.segment.circuit] if isinstance(step.segment, Track) else []
        left_m = step.run.running.train.train_class.length_m - step.segment.length_m
        for route in reversed(step.routes):
            for circuit, length_m in zip(route.circuits[::-1], route.lengths_m[::-1], strict=True):
                circuits += [circuit] * ((left_m > 0 and not step.short) or not step.passed)
                left_m -= length_m
        return circuits

    def _pass(self, step):
        self.plan.on_undo(partial(setattr, step, "passed", False))
        self.plan.grant(step)
        step.passed = True
        step.run.eta_s, before = step.time_s + 1, step.run.eta_s
        self.plan.on_undo(partial(setattr, step.run, "eta_s", before))

    def _proposals(self):
        for run in self.runs:
            for step in run.steps[run.granted : run.granted + 2]:
                if step.queue and step.ahead and not step.ahead.granted:
                    yield partial(self._put_first, step, step.ahead)
                for ahead in {claim.ahead.step: None for claim in step.claims if claim.ahead}:
                    if not ahead.granted:
                        yield partial(self.plan.cross_before, step, ahead.run)

    def _put_first(self, step, other):
        with pinned(Precedence(step.run, step.index, other.run, other.index)):
            replan(self.plan, [step.run, other.run], Search(wrong_line=True))
