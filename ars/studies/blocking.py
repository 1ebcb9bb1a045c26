"""Blocking times: from when each piece of track is set for a train until its tail has left it, as the plan has them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ars.plan.steps import ROUTE_SETTING_S, Run, Step
from ctc.layout.layout import Layout
from timetable.running import Blocks, RunningTimes, blocks_of

CLOSE_S = 360  # More than any block takes, so trains that are further apart need no closer look.


class Stair(NamedTuple):
    """`first` and `last` count the train's calls, so that 2.5 is halfway from its third to its fourth."""

    first: float
    last: float
    start_s: int
    end_s: int


class Blocked(NamedTuple):
    """A part of a line, in metres from where trains of that direction enter it."""

    from_m: float
    to_m: float
    start_s: int
    end_s: int


class Passage(NamedTuple):
    """A train over one line, unhindered, in seconds from its being let in. At `free_s` it has left the far points."""

    forward: bool
    blocks: tuple[Blocked, ...]
    free_s: int


class BlockingTimes:
    """It remembers the blocks of the trains that it was last asked about."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._known: dict[str, tuple[RunningTimes, Blocks]] = {}
        self._passages: dict[str, dict[tuple[int, int, bool], Passage]] = {}

    def _blocks(self, run: Run) -> Blocks:
        if run.number not in self._known or self._known[run.number][0] is not run.running:
            self._known[run.number] = run.running, blocks_of(self.layout, run.running)
            self._passages[run.number] = {}
        return self._known[run.number][1]

    def stairs(self, run: Run) -> tuple[Stair, ...]:
        blocks, half_m = self._blocks(run), run.running.train.train_class.length_m / 2
        shifts, places_m = _Shifts(run, blocks), [stop_m - half_m for stop_m in blocks.calls_m]

        def among_calls(at_m: float) -> float:
            at = min(max(bisect_right(places_m, at_m) - 1, 0), len(places_m) - 2)
            return at + min(max((at_m - places_m[at]) / max(places_m[at + 1] - places_m[at], 1), 0), 1)

        return tuple(
            Stair(
                among_calls(each.start_m),
                among_calls(each.end_m),
                each.need_s + shifts.at(each.signal_m + 1) - ROUTE_SETTING_S,
                each.clear_s + shifts.at(each.end_m + 2 * half_m),
            )
            for each in blocks.blocks
        )

    def passage(self, run: Run, stage: int) -> Passage:
        """Its stops on the line count in full, and a wait at the far end does not."""
        blocks, step, times = self._blocks(run), run.steps[stage], run.running.times[stage + 1]
        known = self._passages[run.number]
        if (key := (stage, step.time_s, step.forward)) in known:
            return known[key]
        shifts, length_m = _Shifts(run, blocks, stage), run.running.train.train_class.length_m
        mine = [each for each in blocks.blocks if each.stage == stage and each.on_segment]
        found = (
            Blocked(
                each.start_m - mine[0].start_m,
                each.end_m - mine[0].start_m,
                each.need_s + shifts.at(each.signal_m + 1) - ROUTE_SETTING_S - step.time_s,
                each.clear_s + shifts.at(each.end_m + length_m) - step.time_s,
            )
            for each in mine
        )
        known[key] = Passage(step.forward, tuple(found), step.exit.ready_s() + times.clears_s - step.time_s)
        return known[key]

    def caught_up(self, step: Step) -> dict[int, int]:
        """How much later than forecast a train reaches its stops, for following one that stops on the same line.

        The plan keeps followers apart at a line's first and last blocks, and a halt may lie between those.
        """
        run, ahead = step.run, step.ahead
        if ahead is None or not _may_catch_up(step, ahead):
            return {}
        blocks, calls = self._blocks(run), run.running.train.calls
        line_m = next(each.start_m for each in blocks.blocks if each.stage == step.index and each.on_segment)
        pairs = overlapping(self.passage(ahead.run, ahead.index), self.passage(run, step.index))
        held = [(line_m + mine.from_m, its.end_s + ahead.time_s - mine.start_s - step.time_s) for its, mine in pairs]
        if max((wait_s for _, wait_s in held), default=0) <= 0:
            return {}
        times_s, stage = run.running.call_times([each.time_s for each in run.steps]), run.running.stages[step.index]
        found, left_m, behind_s = dict[int, int](), 0.0, 0
        for at in (at for at in range(max(1, stage.calls.start), len(calls)) if calls[at].stops):
            behind_s = max([behind_s, *(wait_s for at_m, wait_s in held if left_m <= at_m < blocks.calls_m[at])])
            if at not in stage.calls:
                onward = (
                    each for each in run.steps[step.index + 1 : -1] if run.running.stages[each.index].calls.start <= at
                )
                return found | {at: behind_s - sum(each.time_s - each.ready_s() for each in onward)}
            found[at], left_m = behind_s, blocks.calls_m[at]
            behind_s -= times_s[at][1] - times_s[at][0] - calls[at].least_dwell_s
        return found


def overlapping(first: Passage, second: Passage) -> Iterator[tuple[Blocked, Blocked]]:
    """Of two that run the same way, the blocks that cover the same track."""
    pairs = product(first.blocks, second.blocks)
    return ((one, other) for one, other in pairs if max(one.from_m, other.from_m) + 1 < min(one.to_m, other.to_m))


def _may_catch_up(step: Step, ahead: Step) -> bool:
    if not step.room or ahead.forward != step.forward or ahead.exit.time_s < step.time_s:
        return False
    running, slower_s = ahead.run.running, ahead.exit.ready_s() - ahead.time_s - step.exit.times.run_s
    stops = any(running.train.calls[at].stops for at in running.stages[ahead.index].calls)
    return stops and step.time_s - ahead.time_s < CLOSE_S + max(0, slower_s)


class _Shifts:
    """How far a train is behind its own clock, by where its head is. Waits after the `last` stage are left out."""

    def __init__(self, run: Run, blocks: Blocks, last: int | None = None) -> None:
        running, last = run.running, len(run.running.stages) - 1 if last is None else last
        changes = [(blocks.signals_m[s.index], s.time_s - s.times.need_s) for s in run.steps[: last + 1]]
        times_s = running.call_times([step.time_s for step in run.steps])
        for at, call in enumerate(running.train.calls[: running.stages[last].calls.stop]):
            if call.stops:
                changes.append((blocks.calls_m[at], times_s[at][1] - running.calls_s[at][1]))
        self._first_s = changes[0][1]
        changes = sorted(changes[1:])
        self._positions_m, self._shifts_s = [at_m for at_m, _ in changes], [shift_s for _, shift_s in changes]

    def at(self, position_m: float) -> int:
        passed = bisect_left(self._positions_m, position_m)
        return max([self._first_s, *self._shifts_s[max(0, passed - 2) : passed]])
