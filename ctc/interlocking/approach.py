"""Approach locking: from how far back a train may be unable to stop at a signal, and for how long."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import pairwise
from math import ceil

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.layout.elements import Route, Track
from ctc.layout.layout import Layout
from ctc.model.motion import KMH
from ctc.model.railway import TrainClass

LEAST_RELEASE_S = 60
RELEASE_MARGIN_S = 5  # No less than the clear delay, so that a train which has just run in is seen.


def braking_m(stock: TrainClass) -> float:
    return (stock.max_kmh * KMH) ** 2 / (2 * stock.brake_ms2)


def unseen_m(stock: TrainClass) -> float:
    """How far a train can run into a circuit that has lost its shunt."""
    return stock.max_kmh * KMH * CLEAR_DELAY_S


def braking_s(stock: TrainClass) -> float:
    return stock.max_kmh * KMH / stock.brake_ms2


class Approaches:
    def __init__(self, layout: Layout, classes: Collection[TrainClass]) -> None:
        self._layout = layout
        self._found: dict[str, frozenset[str]] = {}
        self._walked_m: dict[str, float] = {}
        self.reach_m = max((braking_m(stock) + unseen_m(stock) for stock in classes), default=0.0)
        self.release_s = max(LEAST_RELEASE_S, ceil(max(map(braking_s, classes), default=0.0)) + RELEASE_MARGIN_S)

    def cover(self, stock: TrainClass) -> bool:
        """Whether the approach locking is long enough for a class of train."""
        return braking_m(stock) + unseen_m(stock) <= self.reach_m and braking_s(stock) < self.release_s

    def circuits(self, signal: str) -> frozenset[str]:
        """Everything within reach in rear of a controlled signal, however the points lie."""
        if signal not in self._found:
            self._walked_m.clear()
            self._found[signal] = frozenset(self._behind_signal(signal, self.reach_m))
        return self._found[signal]

    def _behind_signal(self, signal: str, left_m: float) -> Iterator[str]:
        if self._walked_m.get(signal, -1.0) >= left_m:
            return
        self._walked_m[signal] = left_m
        rear = self._layout.signals[signal].rear
        segment = self._layout.segment_of.get(rear)
        # A train may also come by a route that runs past the signal, as main routes do past a shunting signal.
        for route, circuits in self._routes_past[signal]:
            yield from self._behind(route, left_m, circuits)
        if segment is None:
            yield rear
            for route in self._routes_to[signal]:
                yield from self._behind(route, left_m)
            return
        forward = segment.exit_signal(True) == signal
        for part in (segment,) if isinstance(segment, Track) else segment.blocks_along(not forward):
            yield part.circuit
            if (left_m := left_m - part.length_m) < 0:
                return
        for route in self._routes_to[segment.id]:
            if route.onto_forward == forward:
                yield from self._behind(route, left_m)

    def _behind(self, route: Route, left_m: float, circuits: int | None = None) -> Iterator[str]:
        for circuit, length_m in zip(route.circuits[:circuits][::-1], route.lengths_m[:circuits][::-1], strict=True):
            yield circuit
            if (left_m := left_m - length_m) < 0:
                return
        yield from self._behind_signal(route.entrance, left_m)

    @cached_property
    def _routes_past(self) -> dict[str, list[tuple[Route, int]]]:
        """By the signal, each with how many of its circuits lie in rear of that."""
        layout = self._layout
        found: dict[str, list[tuple[Route, int]]] = defaultdict(list)
        between = {(s.rear, layout.links[s.link].circuit): s.id for s in layout.signals.values() if s.link}
        for route in layout.routes.values():
            for count, pair in enumerate(pairwise((*route.circuits, *layout.reads_into(route)[:1])), 1):
                if pair in between:
                    found[between[pair]].append((route, count))
        return found

    @cached_property
    def _routes_to(self) -> dict[str | None, list[Route]]:
        """By the segment that they lead onto, or else by the second signal at which they end."""
        found: dict[str | None, list[Route]] = defaultdict(list)
        for route in self._layout.routes.values():
            found[route.onto or route.exit].append(route)
        return found
