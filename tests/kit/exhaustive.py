"""Searches every state that a few trains can reach on a small layout, whatever the delays and whatever a policy asks.

Any train may be given its next route, or run on to it, at any moment that the plan's orders allow. In every state,
any train may be pathed again, and any two may change order. Each move is checked against the track itself.
"""

from functools import partial
from itertools import combinations_with_replacement, permutations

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


class Exploration:
    """`states` are those that were reached, and `stuck` those with a train left and no move."""

    def __init__(self, layout, trains):
        self.plan, courses = Plan(layout), Courses(layout)
        self.runs = [Run(running(courses, each)) for each in trains]
        self.states, self.stuck, self.refused = set(), [], 0
        open_day(self.plan, self.runs)
        self._visit()

    def _visit(self):
        state = tuple(
            tuple((step.run.number, step.index, step.granted, step.passed) for step in order)
            for queue in self.plan.queues.values()
            for order in [[step for step in queue.steps if not step.exit.passed]]
        )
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

    def _is_first(self, step):
        return self._holders(step)[0] is step

    def _grant(self, step):
        holders = self._holders(step)
        if isinstance(step.segment, Track):
            assert not holders, f"{step} is sent to an occupied track"
        else:
            assert all(other.forward == step.forward for other in holders), f"{step} is sent against another train"
            assert len(holders) < len(step.segment.blocks), f"{step} is sent to a line that is full"
        self.plan.grant(step)
        if step.short and step.exit.queue:
            self._grant(step.exit)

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

    def _put_first(self, step, other):
        with pinned(Precedence(step.run, step.index, other.run, other.index)):
            replan(self.plan, [step.run, other.run], Search(wrong_line=True))
