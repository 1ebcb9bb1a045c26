"""What the centre saw of a train and of the signals in front of it, laid beside the train's unhindered run."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from math import inf
from typing import NamedTuple

from msgspec import Struct

from ars.statistics.record import Cause, Fault, Kind
from ars.traffic.positions import Hop, Tracked
from ars.traffic.working import Actual
from ctc.layout.elements import Line, Route
from timetable.running import RunningTimes

NEVER_S = -1e9


class Wait(NamedTuple):
    """From `time_s`, this kept the route into a stage from being set."""

    time_s: float
    stage: int
    cause: Cause


class Passing(NamedTuple):
    """A signal that a train passed. Before it cleared it had been at stop since `stopped_s`, behind train `after`."""

    signal: str
    cleared_s: float = NEVER_S
    stopped_s: float = NEVER_S
    after: str = ""


class Mark(NamedTuple):
    """A train was seen to enter a circuit. `own_s` is when it would on its unhindered clock.

    `stage` is the one that a controlled signal lets it into, or else -1. `diverted` says that it is on a slower way
    than its usual one.
    """

    own_s: int
    time_s: float
    place: str
    circuit: str
    passing: Passing | None
    stage: int = -1
    diverted: bool = False


@dataclass(slots=True)
class Trail:
    """`tracked` has each spell of a train's number on the panel since `marks`, with the stage at which it began."""

    running: RunningTimes
    marks: list[Mark] = field(default_factory=list)
    waits: list[Wait] = field(default_factory=list)
    tracked: list[tuple[Tracked, int]] = field(default_factory=list)

    def end_spell(self) -> None:
        """What bore the number has another now, and where it goes next is no part of this trail."""
        last, stage = self.tracked[-1]
        self.tracked[-1] = replace(last, path=[*last.path], hops=[*last.hops], entered_s={**last.entered_s}), stage


class Lineside(Struct):
    """`changes_s` has when each signal cleared and went back, in turn. `passed` has the train that put it back."""

    changes_s: dict[str, list[float]] = {}
    passed: dict[str, list[str]] = {}
    faults: list[Fault] = []
    reach: dict[str, tuple[str, ...]] = {}

    def passing(self, signal: str | None, time_s: float) -> Passing | None:
        if signal is None:
            return None
        changes_s = self.changes_s.get(signal, [])
        spell = (bisect_right(changes_s, time_s) - 1) // 2
        if spell <= 0:
            return Passing(signal, NEVER_S if spell else changes_s[0])
        return Passing(signal, changes_s[2 * spell], changes_s[2 * spell - 1], self.passed[signal][spell - 1])

    def failure(self, elements: tuple[str | None, ...], start_s: float, end_s: float) -> Cause | None:
        """A fault that put one of these elements out of use in this period."""
        for fault in self.faults:
            reach = self.reach.get(fault.element, (fault.element,))
            if fault.start_s < end_s and (fault.end_s or inf) > start_s and any(each in elements for each in reach):
                return Cause(Kind.EQUIPMENT, element=fault.element, since_s=fault.start_s, text=fault.text)
        return None


def marks(trail: Trail, lineside: Lineside, actuals: dict[int, Actual]) -> list[Mark]:
    """In running order. Of circuits that were reported together, after a gap in the indications, the last counts."""
    found = list(trail.marks)
    for tracked, stage in trail.tracked:
        _add(found, _marks(trail.running, lineside, tracked, stage, actuals))
    return found


def _add(found: list[Mark], more: Iterable[Mark]) -> None:
    for mark in more:
        if not found or (mark.own_s > found[-1].own_s and mark.time_s > found[-1].time_s):
            found.append(mark)
        elif mark.own_s > found[-1].own_s and mark.time_s == found[-1].time_s:
            found[-1] = mark


class Marker:
    """Follows the `marks` of a trail with one spell, without going again over the way that its train has come."""

    def __init__(self, trail: Trail, lineside: Lineside) -> None:
        self._trail, self._running, self._lineside = trail, trail.running, lineside
        [(self._tracked, self._stage)] = trail.tracked
        self._found = list(trail.marks)
        self._hop = self._told = self._arrivals = 0
        self._head = -1
        self._entered_s: float | None = None
        self._hops: list[Hop] = []

    def is_good_for(self, trail: Trail, actuals: dict[int, Actual]) -> bool:
        """Not if the train has other times, has been put back, has lost a route, or arrives where it has left."""
        tracked = self._tracked
        if trail is not self._trail or trail.running is not self._running or trail.tracked[0][0] is not tracked:
            return False
        if tracked.head < self._head or tracked.entered_s.get(self._head) != self._entered_s:
            return False
        if tracked.hops[: len(self._hops)] != self._hops:
            return False
        return len(actuals) == self._arrivals or min([*actuals][self._arrivals :], default=-inf) > self._stage

    def news(self, actuals: dict[int, Actual]) -> tuple[int, list[Mark]] | None:
        """How many marks are as it last gave them, and all the rest. None if the train is where it was."""
        tracked, found, hops = self._tracked, self._found, self._tracked.hops
        if tracked.head == self._head and len(hops) == len(self._hops) and len(actuals) == self._arrivals:
            return None
        self._hops, self._arrivals = list(hops), len(actuals)
        self._head, self._entered_s = tracked.head, tracked.entered_s.get(tracked.head)
        after_s = found[-1].own_s if found else -inf
        _add(found, _marks(self._running, self._lineside, tracked, self._stage, actuals, self._hop, after_s))
        for at in range(self._hop + 1, len(hops)):
            if hops[at].gate > tracked.tail:
                break
            if hops[at - 1].onto:
                self._hop, self._stage = at, self._stage + 1
        # The last can yet give way to one that was reported with it.
        first, self._told = self._told, max(0, len(found) - 1)
        return first, found[first:]


def marks_from_actuals(running: RunningTimes, actuals: dict[int, Actual], after: Mark | None) -> Iterator[Mark]:
    """All that is known of a stretch for which there is nothing but the times at stations."""
    own_s, time_s = after[:2] if after else (0, NEVER_S)
    for stage, actual in sorted(actuals.items()):
        if stage >= len(running.stages):
            return
        into, out, at = running.times[stage], running.times[stage + 1], running.stages[stage].first_call
        arrives = Mark(into.need_s + into.clears_s, actual.arrival_s, actual.place, "", None)
        found = [arrives] * (stage > 0 and running.train.calls[at].stops and arrives.own_s <= running.calls_s[at][0])
        if actual.departure_s is not None:
            found.append(Mark(out.need_s + out.passes_s, actual.departure_s, actual.place, "", Passing(""), stage + 1))
        for mark in found:
            if mark.own_s > own_s and mark.time_s > time_s:
                own_s, time_s = mark[:2]
                yield mark


def _marks(
    running: RunningTimes,
    lineside: Lineside,
    tracked: Tracked,
    stage: int,
    actuals: dict[int, Actual],
    first_hop: int = 0,
    after_s: float = -inf,
) -> Iterator[Mark]:
    """`stage` is the one that the `first_hop` leads out of. Those up to `after_s` on its own clock may be left out."""
    entered_s, calls = tracked.entered_s, running.train.calls
    if stage == 0 and not first_hop and isinstance(tracked.segment, Line):
        yield from _blocks(
            running, lineside, tracked, 0, tracked.segment, tracked.forward, 0, min(entered_s) + 1, after_s
        )
    leg: list[Hop] = []
    for hop in tracked.hops[first_hop:]:
        leg.append(hop)
        if hop.onto is None:
            continue
        stage, gate, route = stage + 1, leg[0].gate, leg[0].route
        if stage >= len(running.stages) or gate > tracked.head:
            return
        if stage < 1:  # The train came this way under another number.
            leg = []
            continue
        times = running.times[stage]
        if (own_s := times.need_s + times.passes_s) > after_s and gate in entered_s:
            passing, diverted = lineside.passing(route.entrance, entered_s[gate]), _is_diverted(running, stage, leg)
            station = running.stages[stage - 1].station  # Its signals may belong to a neighbour's interlocking.
            place = route.place if station is None else calls[station].place
            yield Mark(own_s, entered_s[gate], place, tracked.path[gate], passing, stage, diverted)
        if isinstance(hop.onto, Line):
            yield from _blocks(
                running, lineside, tracked, stage, hop.onto, hop.route.onto_forward, hop.first, 1, after_s
            )
        elif (actual := actuals.get(stage)) and calls[at := running.stages[stage].first_call].stops:
            # A train that is too long for its track leaves the points only as it departs.
            own_s = times.need_s + times.clears_s
            if after_s < own_s <= running.calls_s[at][0]:
                diverted = _is_diverted(running, stage, leg)
                yield Mark(own_s, actual.arrival_s, actual.place, hop.onto.circuit, None, -1, diverted)
        leg = []


def _is_diverted(running: RunningTimes, stage: int, leg: list[Hop]) -> bool:
    usual = running.usual[stage].way
    return _most_kmh([hop.route for hop in leg]) < _most_kmh(usual.routes if usual else ())


def _most_kmh(routes: Iterable[Route]) -> float:
    most = inf
    for route in routes:
        if route.max_kmh and route.max_kmh < most:
            most = route.max_kmh
    return most


def _blocks(
    running: RunningTimes,
    lineside: Lineside,
    tracked: Tracked,
    stage: int,
    line: Line,
    forward: bool,
    first: int,
    start: int,
    after_s: float,
) -> Iterator[Mark]:
    times, blocks = running.times[stage], line.blocks_along(forward)
    if len(blocks) != len(times.blocks_s):
        return
    after_s = max(after_s, running.calls_s[0][1])
    for index in range(start, min(len(blocks), tracked.head - first + 1)):
        block, own_s = blocks[index], times.need_s + times.blocks_s[index]
        if own_s > after_s and (time_s := tracked.entered_s.get(first + index)) is not None:
            signal = block.forward_signal if forward else block.backward_signal
            yield Mark(own_s, time_s, "", block.circuit, lineside.passing(signal, time_s))
