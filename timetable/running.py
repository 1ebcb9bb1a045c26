"""Running times: when a train, unhindered, needs each signal, and how long it holds each track and line.

A train *needs* a signal at the last moment when it could still brake for it, or when it is ready to leave a stop.
A signal that clears so many seconds after that costs the train about as many seconds, so every wait is a plain
difference of times. All times here are on the train's own clock, which starts when it is admitted and allows only
the least dwell at each stop. On a layout with a learned `performance`, runs and dwells take their usual times instead.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from math import inf
from typing import NamedTuple

from ctc.layout.elements import Line, Track
from ctc.layout.layout import Layout
from ctc.layout.road import OUTSIDE, OUTSIDE_M, SIGNAL_MARGIN_M, STANDING_MARGIN_M, Piece, Road, Visit, answers
from ctc.model.messages import TAKE_OFF_S
from ctc.model.motion import KMH, Phase, braking_time, eased, run_to_stand, safe_speed_ms, time_at
from ctc.model.train import Train, entry_kmh, lead_s
from timetable import pace
from timetable.course import Choice, Courses, Stage, preferred

START_UP_S = 12
PACE_WITHIN_S, PACE_HALVINGS = 2, 10
FREIGHT_SHARE = 0.05  # Freight gives way to passenger trains (rule 13).


@dataclass(slots=True)
class StageTimes:
    """`need_s` is when the train needs the signal into the stage, and most other times count from it.

    The last one of a train has no stage: it stands for the train being taken off.
    """

    need_s: int
    run_s: int = 0  # From the stage before.
    floor_s: int = 0  # The time of day before which the timetable's departures do not let it get here.
    departs_s: int = 0  # It leaves or passes the platform before the signal.
    passes_s: int = 0  # Its head passes the signal.
    vacates_s: int = 0  # Its tail passes the signal, and so leaves the segment before.
    clears_s: int = 0  # Its tail leaves the points.
    headway_s: int = 0  # Its tail leaves the first blocks that would hold it.
    last_block_s: int = 0  # How much sooner it needed the last block of the line before.
    blocks_s: tuple[int, ...] = ()  # Its head enters each block.
    first_stop: int = 0  # Its next stop, as an index of `RunningTimes.slack_s`.
    dues_s: tuple[int, ...] = ()  # For each stop before the next stage, the latest time of day that is on time there.


@dataclass(slots=True)
class RunningTimes:
    """`calls_s` has each call's arrival and departure, and `slack_s` each timetabled arrival less its own.

    The train is admitted `lead_s` before it is to start. It goes `via` these segments, if it has been sent off the
    course that it would choose.
    """

    train: Train
    stages: list[Stage]
    usual: list[Choice]
    times: list[StageTimes]
    calls_s: list[tuple[int, int]]
    slack_s: list[int]
    lead_s: int
    via: frozenset[str] = frozenset()
    weight: float = field(init=False)
    _least_slack_s: list[int] = field(init=False)

    def __post_init__(self) -> None:
        self.weight = self.train.train_class.weight * (FREIGHT_SHARE if self.train.freight else 1)
        self._least_slack_s = [*self.slack_s, 1 << 40]
        for i in reversed(range(len(self.slack_s))):
            self._least_slack_s[i] = min(self._least_slack_s[i : i + 2])

    def unhindered_s(self) -> list[int]:
        """When it would need each stage, with the railway to itself."""
        return list(accumulate(self.times, lambda s, times: max(s + times.run_s, times.floor_s), initial=-(1 << 40)))[
            1:
        ]

    def call_times(self, needs_s: Sequence[int]) -> list[tuple[int, int]]:
        """Its arrival and departure at each call, given when it gets the signal into each stage."""
        found: list[tuple[int, int]] = []
        for index, stage in enumerate(self.stages):
            shift_s = needs_s[index] - self.times[index].need_s
            for at in stage.calls:
                (arrival_s, departure_s), call = self.calls_s[at], self.train.calls[at]
                arrival_s += shift_s
                if at == stage.station:
                    shift_s = max(shift_s, needs_s[index + 1] - self.times[index + 1].need_s)
                shift_s = max(shift_s, (call.departure_s or 0) - departure_s)
                found.append((arrival_s, departure_s + shift_s))
        found[-1] = (found[-1][0], found[-1][0])
        return found

    def lateness(self, stage: int, time_s: int) -> float:
        """The weighted lateness, over all later stops, of needing a stage at a time and then running freely."""
        times = self.times[stage]
        shift, stop, total = time_s - times.need_s, times.first_stop, 0
        while self._least_slack_s[stop] < shift:
            if self.slack_s[stop] < shift:
                total += shift - self.slack_s[stop]
            stop += 1
        return total * self.weight


def running(courses: Courses, train: Train, via: frozenset[str] = frozenset()) -> RunningTimes:
    stages = courses.stages(train, via)
    usual = preferred(courses.layout, train, stages)
    road = _Road(courses.layout, train, stages, usual)
    clock = _Clock(courses.layout, train, road)
    length_m = train.train_class.length_m

    times = [StageTimes(0)]
    for k in range(1, len(stages)):
        before, at = stages[k - 1], stages[k - 1].station
        stops = at is not None and train.calls[at].stops
        need = clock.calls_s[at][1] if at is not None and stops else clock.needs(road.waits_m[k])
        need = max(need, times[-1].need_s + 1)
        clears_s = max(1, clock.reaches(road.starts_m[k] + length_m) - need)
        times.append(
            StageTimes(
                need,
                departs_s=0 if at is None else max(0, clock.calls_s[at][1] - need),
                passes_s=clock.reaches(road.signals_m[k]) - need,
                vacates_s=clears_s if before.reverses else max(1, clock.reaches(road.signals_m[k] + length_m) - need),
                clears_s=clears_s,
            )
        )
    gone_s = clock.calls_s[-1][0] + TAKE_OFF_S if road.exit_m is None else clock.reaches(road.exit_m + length_m)
    times.append(StageTimes(max(gone_s, times[-1].need_s + 1), vacates_s=1, clears_s=1))

    for k, blocks in road.blocks.items():
        here, after = times[k], times[k + 1]
        here.blocks_s = tuple([clock.reaches(block.start_m) - here.need_s for block in blocks])
        ends_m = [block.end_m for block in blocks[:-1] if block.signal]
        room_m = blocks[0].start_m + (length_m + STANDING_MARGIN_M if k else 0)
        first_m = next((end_m for end_m in ends_m if end_m >= room_m), blocks[-1].end_m)
        here.headway_s = max(1, clock.reaches(first_m + length_m) - here.need_s)
        last_m = ends_m[-1] if ends_m else blocks[0].start_m
        after.last_block_s = max(0, after.need_s - clock.needs(last_m - SIGNAL_MARGIN_M))
    lead = lead_s(courses.layout.railway, train)
    times[0].floor_s = train.start_s - lead
    slack_s = _apply_timetable(train, times, clock.calls_s)
    return RunningTimes(train, stages, usual, times, clock.calls_s, slack_s, lead, via)


def _apply_timetable(train: Train, times: list[StageTimes], calls_s: list[tuple[int, int]]) -> list[int]:
    needs = [stage.need_s for stage in times]
    slacks, arrivals = [], []
    for i, (call, (arrival, departure)) in enumerate(zip(train.calls, calls_s, strict=True)):
        if call.arrival_s is None or call.departure_s is None:
            continue
        if i:
            stage = times[min(max(0, bisect_left(needs, arrival) - 1), len(times) - 2)]
            stage.dues_s += (call.arrival_s - arrival + stage.need_s,)
            slacks.append(call.arrival_s - arrival)
            arrivals.append(arrival)
        if i < len(calls_s) - 1:
            stage = times[min(bisect_left(needs, departure), len(times) - 1)]
            stage.floor_s = max(stage.floor_s, call.departure_s + stage.need_s - departure)
    for before, stage in zip([times[0], *times], times, strict=False):
        stage.run_s = stage.need_s - before.need_s
        stage.first_stop = bisect_right(arrivals, stage.need_s)
    return slacks


class Block(NamedTuple):
    """Track that a train is given at one signal, and frees at one time: a route's points, a track or a block."""

    stage: int
    on_segment: bool
    signal_m: float
    start_m: float
    end_m: float
    need_s: int
    clear_s: int


class Blocks(NamedTuple):
    """With where the train's head is at each call, and at the signal into each stage."""

    blocks: list[Block]
    calls_m: list[float]
    signals_m: list[float]


def blocks_of(layout: Layout, running: RunningTimes) -> Blocks:
    """The plan keeps only the times of a line's first and last blocks. These are all, on the same road and clock."""
    road, length_m = _Road(layout, running.train, running.stages, running.usual), running.train.train_class.length_m
    clock, gone_s, found = _Clock(layout, running.train, road), running.times[-1].need_s, list[Block]()
    stage, signal_m, need_s = 0, road.pieces[0].start_m, 0
    for before, piece in pairwise([None, *road.pieces]):
        if piece is None or piece.circuit == OUTSIDE:
            continue
        if before and piece.gate and piece.start_m in road.signals_m[stage + 1 : stage + 2]:
            stage += 1
            signal_m, need_s = piece.start_m, running.times[stage].need_s
        elif before and before.signal and before.segment and before.segment is piece.segment:
            signal_m, need_s = piece.start_m, max(need_s, clock.needs(before.wait_m))
        passed = piece.end_m + length_m < road.calls[-1].stop_m or road.exit_m is not None
        clear_s = min(gone_s, clock.reaches(piece.end_m + length_m)) if passed else gone_s
        block = Block(stage, piece.segment is not None, signal_m, piece.start_m, piece.end_m, need_s, clear_s)
        if found and found[-1][:3] == block[:3]:
            block = block._replace(start_m=found.pop().start_m)
        found.append(block)
    return Blocks(found, [visit.stop_m for visit in road.calls], road.signals_m)


class _Road:
    """A chain of choices laid out in a straight line. A train that turns goes on along it, as if in a mirror."""

    def __init__(self, layout: Layout, train: Train, stages: list[Stage], chain: list[Choice]) -> None:
        self._layout, self._train, self._length_m = layout, train, train.train_class.length_m
        self.signals_m, self.starts_m = [0.0], [0.0]
        self.waits_m = [0.0]  # Where the head stands if the signal is at stop.
        self.blocks: dict[int, list[Piece]] = {}
        self.pieces: list[Piece] = []
        road = Road(layout, self._length_m, layout.segments[chain[0].segment], chain[0].forward)
        self.calls = [road.leave_from(train.calls[0].place)]
        for k, (stage, choice) in enumerate(zip(stages, chain, strict=True)):
            if choice.way:
                self.signals_m.append(road.pieces[-1].end_m)
                self.waits_m.append(road.pieces[-1].wait_m)
                for route in choice.way.routes:
                    road.extend(route)
                self.starts_m.append(road.segment_m)
            self._take_calls(road)
            segment = layout.segments[choice.segment]
            if stage.reverses:
                self.pieces += road.pieces
                head_m = self.calls[-1].stop_m
                mirrored_m = 2 * head_m - self._length_m - road.segment_m - segment.length_m
                road = Road(layout, self._length_m, segment, not choice.forward, mirrored_m)
                road.leave_from(self.calls[-1].place)
                self._take_calls(road)
            elif isinstance(segment, Line):
                self.blocks[k] = [each for each in road.pieces[-len(segment.blocks) - 1 :] if each.segment is segment]
        self.pieces += road.pieces
        self.exit_m = road.pieces[-1].start_m if self.calls[-1].boundary else None
        self.limits = [limit for piece in self.pieces for limit in piece.limits]
        self.slopes = [slope for piece in self.pieces for slope in piece.slopes]

    def _take_calls(self, road: Road) -> None:
        calls = self._train.calls
        for visit in road.ahead:
            if len(self.calls) < len(calls) and self._answers(visit):
                self.calls.append(visit)
        road.ahead.clear()

    def _answers(self, visit: Visit) -> bool | None:
        call, on_track = self._train.calls[len(self.calls)], visit.refuge and isinstance(visit.segment, Track)
        return answers(self._layout, visit.platform, on_track, call, self.calls[-1].place)


class Stint:
    """A train's run from one stop to the next, which are its calls `first` and `last`."""

    def __init__(self, train: Train, road: _Road, first: int, last: int) -> None:
        self.first, self.last, self._stock, self._road = first, last, train.train_class, road
        start, end = road.calls[first], road.calls[last]
        self._start_m, self._end_m, self._speed_ms = start.stop_m, max(end.stop_m, start.stop_m + 1), 0.0
        self.stop_m = end.stop_m + OUTSIDE_M / 2 if end.boundary else self._end_m
        if start.boundary:
            safe_ms = safe_speed_ms(self._stock, road.limits, self._start_m, self.stop_m)
            self._speed_ms = min(entry_kmh(train) * KMH, safe_ms)

    def run(self, now_s: float, top_kmh: float = inf) -> list[Phase]:
        stock, road = eased(self._stock, top_kmh), self._road
        return run_to_stand(stock, road.limits, now_s, self._start_m, self._speed_ms, self.stop_m, road.slopes)

    @cached_property
    def least_s(self) -> float:
        return time_at(self.run(0), self._end_m)

    def kmh_for(self, running_s: float) -> float:
        """The steady speed at which the run takes so long."""
        if running_s <= self.least_s + PACE_WITHIN_S:
            return self._stock.max_kmh
        slow = (self._end_m - self._start_m) / running_s / KMH
        fast = self._stock.max_kmh
        for _ in range(PACE_HALVINGS):
            kmh = (slow + fast) / 2
            over_s = time_at(self.run(0, kmh), self._end_m) - running_s
            if -PACE_WITHIN_S <= over_s <= 0:
                return kmh
            slow, fast = (kmh, fast) if over_s > 0 else (slow, kmh)
        return fast


def stints(courses: Courses, train: Train) -> list[Stint]:
    stages = courses.stages(train)
    return _stints(train, _Road(courses.layout, train, stages, preferred(courses.layout, train, stages)))


def _stints(train: Train, road: _Road) -> list[Stint]:
    stops = [at for at, call in enumerate(train.calls) if call.stops or not at]
    return [Stint(train, road, first, last) for first, last in pairwise(stops)]


class _Clock:
    """The train's run along a road, from stop to stop: its fastest, unless the railway's own pace has been learned."""

    def __init__(self, layout: Layout, train: Train, road: _Road) -> None:
        self._stock, learned = train.train_class, layout.performance
        self._runs: list[list[Phase]] = []
        self._ends_m: list[float] = []
        self.calls_s = [(0, 0 if road.calls[0].boundary else START_UP_S)]
        now_s = float(self.calls_s[0][1])
        for stint in _stints(train, road):
            call, visit, top_kmh = train.calls[stint.last], road.calls[stint.last], inf
            if learned:
                calls = train.calls[stint.first : stint.last + 1]
                top_kmh = stint.kmh_for(pace.running_s(learned, layout.railway, calls, stint.least_s))
            self._runs.append(phases := stint.run(now_s, top_kmh))
            self._ends_m.append(stint.stop_m)
            passed = road.calls[stint.first + 1 : stint.last + visit.boundary]
            self.calls_s += [(passes := round(time_at(phases, each.stop_m)), passes) for each in passed]
            now_s = phases[-1].end_s + (pace.dwell_s(learned, call) if learned else call.least_dwell_s)
            if not visit.boundary:
                self.calls_s.append((round(phases[-1].end_s), round(now_s)))

    def _run_over(self, position_m: float) -> list[Phase]:
        return self._runs[min(bisect_right(self._ends_m, position_m), len(self._runs) - 1)]

    def reaches(self, position_m: float) -> int:
        return round(time_at(self._run_over(position_m), position_m))

    def needs(self, wait_m: float) -> int:
        return round(braking_time(self._run_over(wait_m), self._stock.brake_ms2, wait_m))
