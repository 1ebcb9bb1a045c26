"""Running times: when a train, unhindered, needs each signal, and how long it holds each track and line.

A train *needs* a signal at the last moment when it could still brake for it, or when it is ready to leave a stop.
A signal that clears so many seconds after that costs the train about as many seconds, so every wait is a plain
difference of times. All times here are on the train's own clock, which starts when it is admitted and allows only
the least dwell at each stop.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from ctc.layout.elements import Line, Track
from ctc.layout.layout import Layout
from ctc.model.messages import OFFER_LEAD_S, TAKE_OFF_S
from ctc.model.motion import KMH, Limit, Phase, braking_time, run_to_stand, time_at
from ctc.model.train import Train
from timetable.course import Choice, Courses, Stage, preferred

START_UP_S = 12
SIGNAL_GAP_M = 10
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
    headway_s: int = 0  # Its tail leaves the first block.
    last_block_s: int = 0  # How much sooner it needed the last block of the line before.
    blocks_s: tuple[int, ...] = ()  # Its head enters each block.
    first_stop: int = 0  # Its next stop, as an index of `RunningTimes.slack_s`.
    dues_s: tuple[int, ...] = ()  # For each stop before the next stage, the latest time of day that is on time there.


@dataclass(slots=True)
class RunningTimes:
    """`calls_s` has each call's arrival and departure, and `slack_s` each timetabled arrival less its own."""

    train: Train
    stages: list[Stage]
    usual: list[Choice]
    times: list[StageTimes]
    calls_s: list[tuple[int, int]]
    slack_s: list[int]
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
                if not stage.on_line:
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


def running(courses: Courses, train: Train) -> RunningTimes:
    stages = courses.stages(train)
    usual = preferred(courses.layout, train, stages)
    road = _Road(courses.layout, train, stages, usual)
    clock = _Clock(train, road)
    length_m = train.train_class.length_m

    times = [StageTimes(0)]
    for k in range(1, len(stages)):
        before = stages[k - 1]
        if not before.on_line and train.calls[before.calls[0]].stops:
            need = clock.calls_s[before.calls[0]][1]
        else:
            need = clock.needs(road.waits_m[k])
        need = max(need, times[-1].need_s + 1)
        times.append(
            StageTimes(
                need,
                departs_s=0 if before.on_line else max(0, clock.calls_s[before.calls[0]][1] - need),
                passes_s=clock.reaches(road.signals_m[k]) - need,
                vacates_s=max(1, clock.reaches(road.signals_m[k] + length_m) - need),
                clears_s=max(1, clock.reaches(road.starts_m[k] + length_m) - need),
            )
        )
    times.append(StageTimes(max(clock.calls_s[-1][0] + TAKE_OFF_S, times[-1].need_s + 1), vacates_s=1, clears_s=1))

    for k, edges in road.blocks_m.items():
        here, after = times[k], times[k + 1]
        here.blocks_s = tuple(clock.reaches(edge) - here.need_s for edge in edges[:-1])
        here.headway_s = max(1, clock.reaches(edges[1] + length_m) - here.need_s)
        after.last_block_s = max(0, after.need_s - clock.needs(edges[-2] - SIGNAL_GAP_M))
    return RunningTimes(train, stages, usual, times, clock.calls_s, _apply_timetable(train, times, clock.calls_s))


def _apply_timetable(train: Train, times: list[StageTimes], calls_s: list[tuple[int, int]]) -> list[int]:
    needs = [stage.need_s for stage in times]
    times[0].floor_s = train.start_s - OFFER_LEAD_S
    slacks, arrivals = [], []
    for i, (call, (arrival, departure)) in enumerate(zip(train.calls, calls_s, strict=True)):
        if call.arrival_s is None or call.departure_s is None:
            continue
        if i:
            stage = times[bisect_left(needs, arrival) - 1]
            stage.dues_s += (call.arrival_s - arrival + stage.need_s,)
            slacks.append(call.arrival_s - arrival)
            arrivals.append(arrival)
        if i < len(calls_s) - 1:
            stage = times[bisect_left(needs, departure)]
            stage.floor_s = max(stage.floor_s, call.departure_s + stage.need_s - departure)
    for before, stage in zip([times[0], *times], times, strict=False):
        stage.run_s = stage.need_s - before.need_s
        stage.first_stop = bisect_right(arrivals, stage.need_s)
    return slacks


class _Road:
    """A chain of choices laid out in a straight line, in metres run by the train's head."""

    def __init__(self, layout: Layout, train: Train, stages: list[Stage], chain: list[Choice]) -> None:
        self.limits: list[Limit] = []
        self.signals_m: list[float] = []
        self.starts_m: list[float] = []
        self.waits_m: list[float] = []  # Where the head stands if the signal is at stop.
        self.blocks_m: dict[int, list[float]] = {}
        self.calls_m: list[float] = []
        self._layout = layout
        half_m = train.train_class.length_m / 2
        at_m = centre_m = wait_m = 0.0
        for k, (stage, choice) in enumerate(zip(stages, chain, strict=True)):
            self.signals_m.append(at_m)
            self.waits_m.append(wait_m)
            routes = choice.way.routes if choice.way else ()
            for route in routes:
                for circuit, length_m in zip(route.circuits, route.lengths_m, strict=True):
                    at_m = self._add_circuit(circuit, at_m, length_m)
            self.starts_m.append(at_m)
            segment = layout.segments[choice.segment]
            if isinstance(segment, Track):
                centre_m = at_m + segment.length_m / 2
                span = (self.signals_m[k], centre_m)
                at_m = self._add_circuit(segment.circuit, at_m, segment.length_m)
                wait_m = min(centre_m + half_m, at_m - 1)
                self.calls_m.append(wait_m)
            else:
                span = (centre_m, at_m)
                self.blocks_m[k] = self._add_line(segment, choice.forward, at_m)
                halts = dict(segment.halts)
                for i in stage.calls:
                    along_m = halts[train.calls[i].place]
                    along_m = along_m if choice.forward else segment.length_m - along_m
                    self.calls_m.append(at_m + min(along_m + half_m, segment.length_m - 1))
                at_m = self.blocks_m[k][-1]
                wait_m = at_m - SIGNAL_GAP_M
            self.limits += [Limit(*span, route.max_kmh * KMH) for route in routes if route.max_kmh]

    def _add_circuit(self, circuit: str, at_m: float, length_m: float) -> float:
        if max_kmh := self._layout.circuits[circuit].max_kmh:
            self.limits.append(Limit(at_m, at_m + length_m, max_kmh * KMH))
        return at_m + length_m

    def _add_line(self, line: Line, forward: bool, at_m: float) -> list[float]:
        edges = [at_m]
        for block in line.blocks_along(forward):
            edges.append(self._add_circuit(block.circuit, edges[-1], block.length_m))
        from_m = 0.0
        for to_m, max_kmh in line.speeds:
            span = (at_m + from_m, at_m + to_m) if forward else (edges[-1] - to_m, edges[-1] - from_m)
            self.limits.append(Limit(*span, max_kmh * KMH))
            from_m = to_m
        return edges


class _Clock:
    """The train's fastest run along a road, from stop to stop."""

    def __init__(self, train: Train, road: _Road) -> None:
        self._stock = train.train_class
        self._runs: list[list[Phase]] = []
        self._ends_m: list[float] = []
        self.calls_s = [(0, START_UP_S)]
        now_s, last = float(START_UP_S), 0
        for i, call in enumerate(train.calls):
            if i and call.stops:
                start_m = road.calls_m[last]
                stop_m = max(road.calls_m[i], start_m + 1)
                phases = run_to_stand(self._stock, road.limits, now_s, start_m, 0.0, stop_m)
                self._runs.append(phases)
                self._ends_m.append(stop_m)
                self.calls_s += [
                    (passes := round(time_at(phases, at_m)), passes) for at_m in road.calls_m[last + 1 : i]
                ]
                now_s, last = phases[-1].end_s + call.least_dwell_s, i
                self.calls_s.append((round(phases[-1].end_s), round(now_s)))

    def _run_over(self, position_m: float) -> list[Phase]:
        return self._runs[min(bisect_right(self._ends_m, position_m), len(self._runs) - 1)]

    def reaches(self, position_m: float) -> int:
        return round(time_at(self._run_over(position_m), position_m))

    def needs(self, wait_m: float) -> int:
        return round(braking_time(self._run_over(wait_m), self._stock.brake_ms2, wait_m))
