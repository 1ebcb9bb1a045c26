"""Finds a train its turn over the throats of one way.

The forecast gives every claim on a throat a time. The train goes after those up to some moment, and before the rest.
Like a place in a segment's order, that closes no cycle if every step that then waits for the train is later in the
forecast than every step that the train waits for.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from ars.plan.plan import Plan
from ars.plan.steps import Claim, Run, Step, throat_lag_s
from timetable.course import Choice

NEVER = 1 << 40
KNOCK_ON = 1.2  # A train that is pushed back may push others.
PUSH_COST = 0.06
WAIT_COST = 0.03  # Each second of waiting uses up recovery time, even if nobody is late for it.
MOST_GIVEN_WAY = 4
_TIME = attrgetter("step.time_s")


class Turn(NamedTuple):
    """The train goes at `time_s`, `before` these claims, the first of which is wanted at `next_s`.

    `waited_s` is the latest step that it has then waited for. It must leave its segment before one at `kept_until_s`.
    `cost` is what the wait costs it, and what it costs those that it pushes back.
    """

    time_s: int
    waited_s: int
    next_s: int
    kept_until_s: int
    cost: float
    pushes: bool
    before: dict[str, Claim | None]


class Turns:
    """For one stage of a run. `waits_for_us` is given for the stage in which the train gives up what it holds now."""

    def __init__(self, plan: Plan, run: Run, index: int, waits_for_us: Callable[[Step], bool] | None) -> None:
        self._plan, self._run, self._index, self._waits_for_us = plan, run, index, waits_for_us
        self._times = run.running.times[index]

    def best(self, choice: Choice, time_s: int, waited_s: int, after_s: int, before_s: int) -> Turn | None:
        """It goes behind every claim up to `after_s`, and waits for no step as late as `before_s`."""
        best, after_s = None, max(after_s, waited_s)
        for moment_s in dict.fromkeys((max(after_s, min(time_s, before_s - 1)), after_s)):
            for _ in range(MOST_GIVEN_WAY):
                turn = self._at(choice, time_s, waited_s, moment_s)
                if turn is None or turn.waited_s >= before_s:
                    break
                if turn.waited_s < turn.next_s:
                    if best is None or turn.cost < best.cost:
                        best = turn
                    if not turn.pushes:
                        break
                moment_s = turn.next_s
            if best:
                break
        return best

    def _at(self, choice: Choice, ready_s: int, waited_s: int, moment_s: int) -> Turn | None:
        time_s, next_s, kept_until_s, waits_for_us = ready_s, NEVER, NEVER, self._waits_for_us
        before: dict[str, Claim | None] = {}
        for need in choice.needs:
            order = self._plan.throats[need.throat]
            at, count = bisect_right(order, moment_s, key=_TIME), len(order)
            while at < count and ((step := order[at].step).is_promised or step.tied_s <= moment_s):
                at += 1
            while waits_for_us and at and waits_for_us(order[at - 1].freed()[0]):
                if order[at := at - 1].step.is_promised:
                    return None
            if at and order[at - 1].step.run is not self._run:
                other, lag_s = order[at - 1].freed()
                if other.time_s + lag_s > time_s:
                    time_s = other.time_s + lag_s
                if other.time_s > waited_s and not other.granted:
                    waited_s = other.time_s
            before[need.throat] = behind = order[at] if at < count else None
            if behind:
                wanted_s = behind.step.tied_s
                # One that waits for the train already can wait for it here as well.
                if wanted_s < next_s and not (waits_for_us and waits_for_us(behind.step)):
                    next_s = wanted_s
                if need.kept or choice.short:
                    kept_until_s = min(kept_until_s, wanted_s)
        pushed: dict[Run, float] = {}
        for need in choice.needs:
            if (behind := before[need.throat]) and (free_s := time_s + throat_lag_s(self._times, need)) > (
                step := behind.step
            ).time_s:
                pushed[step.run] = max(pushed.get(step.run, 0), push_cost(step, free_s))
        cost = sum(pushed.values())
        if time_s > ready_s:
            lateness = self._run.running.lateness
            cost += lateness(self._index, time_s) - lateness(self._index, ready_s) + WAIT_COST * (time_s - ready_s)
        return Turn(time_s, waited_s, next_s, kept_until_s, cost, bool(pushed) and next_s < NEVER, before)


def push_cost(step: Step, time_s: int) -> float:
    if time_s <= step.time_s:
        return 0
    running = step.run.running
    late = running.lateness(step.index, time_s)
    if late:
        late -= running.lateness(step.index, step.time_s)
    return KNOCK_ON * late + PUSH_COST * (time_s - step.time_s)
