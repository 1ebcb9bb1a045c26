"""Finds a train a path among the others: at each stage a segment, a place in its order, and a turn over each throat.

The search goes stage by stage, and keeps the cheapest few ways to reach each gap between two other trains. A way costs
the train's own lateness, plus what it costs the trains that it pushes back.

The forecast orders all steps so that each comes after those it waits for. If every step that would wait for the new
train is later in that order than every step that the train has waited for so far, its path cannot close a cycle.

The trains of a diagram are one path: a turnaround is a stop at which the train changes its number.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from ars.plan.diagrams import start_after
from ars.plan.plan import Plan
from ars.plan.steps import (
    LEAST_HEADWAY_S,
    ROUTE_SETTING_S,
    Claim,
    Queue,
    Run,
    Step,
    entry_waits,
    exit_lag_s,
    followers,
    follows,
    handover_s,
    waits,
)
from ars.plan.turns import NEVER, WAIT_COST, Turn, Turns, push_cost
from timetable.course import Choice

MOST_PUSH_S = 1800
NEAR_STAGES = 12  # Further on, much will have changed by the time the train comes.
FAR_WIDTH = 2
FAR_PUSH_S = 420
UNPLANNED_COST = 600  # For counting on a train to move that has no path yet.
_TIME = attrgetter("time_s")


@dataclass(frozen=True, slots=True)
class Search:
    """`opens_s` says when a choice can be used again, or 0 if nothing is in its way.

    `width` ways are kept at each stage, and none puts back another train by more than `push_s`.
    A `hasty` search takes less care beyond the next few stations.
    """

    now_s: int = 0
    width: int = 5
    push_s: int = MOST_PUSH_S
    hasty: bool = False
    wrong_line: bool = False
    opens_s: Callable[[Choice, str], int] | None = None


class _Label(NamedTuple):
    cost: float
    time_s: int
    after_s: int  # The latest step of another train that the path has waited for.
    before_s: int  # It must not wait for a step as late as this while it stands across points.
    choice: Choice | None
    queue: Queue | None
    ahead: Step | None
    behind: Step | None
    pushed: Run | None
    pushed_cost: float
    parent: _Label | None
    before: Mapping[str, Claim | None] | None = None


def find_path(plan: Plan, run: Run, search: Search) -> bool:
    """Complete the diagram of a run that has been cut, in a plan that is settled. Returns whether there was a path."""
    diagram = run.diagram()
    end = next((each.steps[-1] for each in reversed(diagram) if each.steps), None)
    stages = [(each, i) for each in diagram for i in range(max(len(each.steps) - 1, 0), len(each.running.stages))]
    if end and (last := end.prev):
        before = {claim.need.throat: claim.behind for claim in last.claims}
        labels = [_Label(0, 0, 0, NEVER, last.choice, last.queue, last.ahead, last.behind, None, 0, None, before)]
    else:
        labels = [_Label(0, 0, 0, NEVER, None, None, None, None, None, 0, None)]
    # A set that is on its last track already leaves that as the next train, at that one's second stage.
    leaves = int(bool(end and stages and stages[0][1] == 0))
    for count, (each, index) in enumerate([*stages, (diagram[-1], len(diagram[-1].running.stages))]):
        if count == NEAR_STAGES and search.hasty:
            search = replace(search, width=FAR_WIDTH, push_s=FAR_PUSH_S)
        labels = _Stage(plan, each, search, index, end, count == 0, count == leaves).extend(labels)
        if not labels:
            return False

    chain, label = [], labels[0].parent
    while label and label.parent:
        chain.append(label)
        label = label.parent
    for (each, _), label in zip(stages, reversed(chain), strict=True):
        assert label.choice and label.queue
        ahead = label.behind.ahead if label.behind else label.queue.steps[-1] if label.queue.steps else None
        plan.extend(each, label.choice, ahead, label.time_s, label.before)
    return True


class _Stage:
    """`end` is the diagram's open end. In the stage that is `leaving`, the train gives up what it holds there."""

    def __init__(
        self, plan: Plan, run: Run, search: Search, index: int, end: Step | None, first: bool, leaving: bool
    ) -> None:
        self.plan, self.run, self.search, self.index = plan, run, search, index
        self.end, self.first, self.leaving = end, first, leaving
        self.times = run.running.times[index]
        self.best: dict[tuple[Queue, Step | None], _Label] = {}
        self.bound = float(NEVER)  # A label that costs more than this would not be among those that are kept.
        self.forms = run.forms if index == len(run.running.stages) - 1 else None
        visits = [(run, index), *([(self.forms, 0)] if self.forms else ())]
        self.after = [
            p.first.steps[p.first_stage]
            for each, at in visits
            for p in each.pins
            if p.second is each and p.second_stage == at and p.first_stage < len(p.first.steps)
        ]
        self.before = [
            p.second.steps[p.second_stage]
            for each, at in visits
            for p in each.pins
            if p.first is each and p.first_stage == at and p.second_stage < len(p.second.steps)
        ]
        self.free: set[Step] = set()  # Steps that are known not to wait for the train.
        self.is_awaited = bool(leaving and end and any(not step.granted for step in followers(end)))
        self.turns = Turns(plan, run, index, self._waits_for_us if self.is_awaited else None)

    def extend(self, labels: list[_Label]) -> list[_Label]:
        run, index, times = self.run, self.index, self.times
        if index == 0 and run.formed_by:
            return sorted(filter(None, map(self._turn_round, labels)), key=lambda label: label.cost)
        ends = []
        for label in labels:
            if self.first:
                own_s = max(self.end.ready_s() if self.end else run.floors_s[0], self.search.now_s)
            else:
                own_s = max(label.time_s + times.run_s, run.floors_s[index])
            time_s, after_s = own_s, label.after_s
            queue, ahead, entered = label.queue, label.ahead, label.choice
            if queue and ahead and entered and follows(ahead, entered.forward, queue.room(entered)):
                time_s = max(time_s, ahead.exit.time_s + exit_lag_s(ahead.exit, times))
                after_s = max(after_s, ahead.exit.time_s)
            if index == len(run.running.stages):
                waiter, lag_s = self._waiter(label)
                if (waiter is None or self.leaving or waiter.tied_s > after_s) and label.before_s > after_s:
                    cost = label.cost + (push_cost(waiter, time_s + lag_s) if waiter else 0)
                    ends.append(label._replace(cost=cost, parent=label))
                continue
            for choice, opens_s in self._choices(label):
                if label.cost + choice.cost <= self.bound:
                    self._enter(label, choice, own_s, max(time_s, opens_s), after_s)
        return sorted(ends or self.best.values(), key=lambda label: label.cost)[: self.search.width]

    def _turn_round(self, label: _Label) -> _Label | None:
        """The train keeps the track, and the place in its order, of the one that forms it."""
        run, arriving = self.run, self.run.formed_by
        assert arriving is not None and label.choice is not None
        if (choice := start_after(label.choice, run.running)) is None:
            return None
        if self.first and self.end:
            ends_s = max(self.end.ready_s(), self.search.now_s)
        else:
            ends_s = label.time_s + arriving.running.times[-1].run_s
        time_s = max(ends_s + handover_s(arriving, run), run.floors_s[0])
        cost = label.cost + choice.cost + run.running.lateness(0, time_s)
        return label._replace(cost=cost, time_s=time_s, choice=choice, parent=label)

    def _choices(self, label: _Label) -> list[tuple[Choice, int]]:
        position = (label.choice.segment, label.choice.forward) if label.choice else None
        choices = self.run.running.stages[self.index].choices.get(position, ())
        opens_s = self.search.opens_s
        if following := self.forms:
            starts = following.required.get(0) or following.running.stages[0].choices[None]
            choices = tuple(choice for choice in choices if start_after(choice, following.running) in starts)
        if required := self.run.required.get(self.index):
            return [
                (choice, opens_s(choice, self.run.number) if opens_s else 0) for choice in choices if choice in required
            ]
        found = [(choice, opens_s(choice, self.run.number) if opens_s else 0) for choice in choices if choice.listed]
        if self.search.wrong_line:
            return found
        usual = [(choice, at_s) for choice, at_s in found if not choice.wrong_line]
        closed = self.plan.closures.on
        return usual if usual and not any(at_s or choice.segment in closed for choice, at_s in usual) else found

    def _waiter(self, label: _Label) -> tuple[Step | None, int]:
        """The step that waits for the train to leave the segment that it is in, and for how long."""
        behind = label.behind
        if behind is None or label.queue is None or label.choice is None:
            return None, 0
        if behind.forward != label.choice.forward:
            return behind, self.times.clears_s + ROUTE_SETTING_S
        if behind.room:
            return behind.exit, self.times.vacates_s + behind.exit.times.last_block_s
        return behind, self.times.vacates_s + ROUTE_SETTING_S

    def _enter(self, label: _Label, choice: Choice, own_s: int, earliest_s: int, after_s: int) -> None:
        running, index, forward = self.run.running, self.index, choice.forward
        queue = self.plan.queues[choice.segment]
        order, room = queue.steps, queue.room(choice)
        waiter, lag_s = self._waiter(label)
        before_s = label.before_s if self.leaving or waiter is None else min(label.before_s, waiter.tied_s)
        if after_s >= before_s:
            return
        base = label.cost + choice.cost - running.lateness(index, own_s)
        worst, closed = NEVER, choice.segment in self.plan.closures.on
        if closed and (closure := self.plan.closures.in_way(choice.segment, self.run, index, earliest_s)):
            earliest_s = closure.end_s
        gap = bisect_left(order, max(after_s + 1, earliest_s - self.search.push_s), key=_TIME)
        if self.leaving:
            gap = max(gap, last_granted(order) + 1)
        for position in range(gap, len(order) + 1):
            self.plan.work += 1
            ahead = order[position - 1] if position else None
            behind = order[position] if position < len(order) else None
            time_s, waited_s, cost = earliest_s, after_s, base
            if ahead:
                for other, wait_s in entry_waits(ahead, choice, room):
                    if other.time_s + wait_s > time_s:
                        time_s = other.time_s + wait_s
                    if other.time_s > waited_s:
                        waited_s = other.time_s
                    if self.is_awaited and self._waits_for_us(other):
                        return
                if ahead.granted and not ahead.run.planned and not ahead.exit.queue:
                    cost += UNPLANNED_COST
            if waited_s >= before_s:
                return
            if closed and (closure := self.plan.closures.in_way(choice.segment, self.run, index, time_s)):
                time_s = closure.end_s
            cost += running.lateness(index, time_s) + WAIT_COST * (time_s - own_s)
            pushed, pushed_cost = label.pushed, label.pushed_cost
            if waiter and time_s + lag_s > waiter.time_s:
                push = push_cost(waiter, time_s + lag_s)
                counted = pushed_cost if pushed is waiter.run else 0
                if push > counted:
                    cost, pushed, pushed_cost = cost + push - counted, waiter.run, push
            if cost > worst or cost > self.bound:
                return
            if behind and (behind.tied_s <= waited_s or behind.is_promised):
                continue
            if (self.after or self.before) and not self._pins_allow(queue, position):
                continue
            limit_s, turn = before_s if choice.short else NEVER, None
            # The least that the next train will lose is counted now, so that gaps compare fairly.
            push = self._push_behind(behind, forward, time_s) if behind else 0
            counted = pushed_cost if behind and pushed is behind.run else 0
            if choice.needs:
                if cost + push - counted > self.bound:
                    continue
                turn = self._turn(choice, time_s, waited_s, min(before_s, behind.tied_s if behind else NEVER))
                if turn is None:
                    continue
                if waiter and turn.time_s > time_s:
                    cost += push_cost(waiter, turn.time_s + lag_s) - push_cost(waiter, time_s + lag_s)
                if behind and turn.time_s > time_s:
                    push = self._push_behind(behind, forward, turn.time_s)
                cost, time_s, waited_s = cost + turn.cost, turn.time_s, turn.waited_s
                limit_s = min(limit_s, turn.kept_until_s)
            if behind and push > counted:
                cost, pushed, pushed_cost = cost + push - counted, behind.run, push
            known = self.best.get((queue, behind))
            if cost <= self.bound and (known is None or cost < known.cost):
                self.best[queue, behind] = _Label(
                    cost,
                    time_s,
                    waited_s,
                    limit_s,
                    choice,
                    queue,
                    ahead,
                    behind,
                    pushed,
                    pushed_cost,
                    label,
                    turn and turn.before,
                )
                if len(self.best) >= self.search.width:
                    self.bound = sorted([each.cost for each in self.best.values()])[self.search.width - 1]
            worst = min(worst, int(cost) + 150 * self.search.width**2)
            if time_s > earliest_s + 600 * self.search.width:
                return

    def _push_behind(self, behind: Step, forward: bool, time_s: int) -> float:
        if behind.room and behind.forward == forward:
            return push_cost(behind, time_s + max(self.times.headway_s + ROUTE_SETTING_S, LEAST_HEADWAY_S))
        leaves = self.run.running.times[self.index + 1]
        free_s = max(time_s + leaves.run_s, self.run.floors_s[self.index + 1]) + leaves.vacates_s
        if self.forms:
            free_s = max(free_s + handover_s(self.run, self.forms), self.forms.floors_s[1])
        return push_cost(behind, free_s)

    def _turn(self, choice: Choice, time_s: int, waited_s: int, before_s: int) -> Turn | None:
        """A train that is to go before another on a segment does so over their throats too."""
        after_s = 0
        if self.after or self.before:
            throats = {need.throat for need in choice.needs}
            first, last = (
                [step.tied_s for step in steps if any(claim.need.throat in throats for claim in step.claims)]
                for steps in (self.after, self.before)
            )
            after_s, before_s = max(first, default=0), min([before_s, *last])
        return self.turns.best(choice, time_s, waited_s, after_s, before_s)

    def _pins_allow(self, queue: Queue, position: int) -> bool:
        return all(queue.steps.index(s) < position for s in self.after if s.queue is queue) and all(
            queue.steps.index(s) >= position for s in self.before if s.queue is queue
        )

    def _waits_for_us(self, step: Step) -> bool:
        """Whether a step waits, however indirectly, for the train to leave the segment that it holds now."""
        assert self.end is not None
        leaves, stack, seen = self.end, [step], set()
        while stack:
            step = stack.pop()
            if step is leaves:
                return True
            if step.time_s > leaves.time_s and not step.granted and step not in seen and step not in self.free:
                seen.add(step)
                stack += [other for other, _ in waits(step)]
                if step.prev:
                    stack.append(step.prev)
        self.free |= seen
        return False


def last_granted(order: list[Step]) -> int:
    """Granted steps come first in every order."""
    return bisect_left(order, True, key=lambda step: not step.granted) - 1
