"""The way that a train takes between its stops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from ctc.base.values import fold
from ctc.model.motion import KMH, Limit, run_to_stand
from ctc.model.railway import End, PlaceKind, Railway, TrainClass
from ctc.model.train import Call, Train

# An avoided line counts as this much longer, so a train still uses it to reach a stop that lies on it.
AVOIDED_LINE_FACTOR = 1.5


class NoPath(Exception):
    """The stops cannot be joined into a run. The message says which, and why."""


class _Step(NamedTuple):
    leaves_by: End
    target: str
    enters_by: End
    length_m: float
    line_name: str


class Paths:
    """Shortest ways on one railway. It remembers them, since a day's trains share a few hundred."""

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._steps: dict[str, list[_Step]] = defaultdict(list)
        for s in railway.sections:
            self._steps[s.start].append(_Step(s.start_end, s.finish, s.finish_end, s.km * 1000, fold(s.line_name)))
            self._steps[s.finish].append(_Step(s.finish_end, s.start, s.start_end, s.km * 1000, fold(s.line_name)))
        for here, there in railway.barred:
            self._steps[here] = [step for step in self._steps[here] if step.target != there]
        self._ways: dict[tuple[str, str, str], tuple[str, ...]] = {}
        self._least_s: dict[tuple[str, tuple[str, ...]], float] = {}

    def between(self, origin: str, target: str, avoid_line: str = "") -> tuple[str, ...]:
        """The places from one stop to the next, both included, with no reversal on the way."""
        key = origin, target, avoid_line and fold(avoid_line)
        if key not in self._ways:
            self._ways[key] = self._search(*key)
        return self._ways[key]

    def km(self, origin: str, target: str) -> float:
        return sum(self._railway.between[pair].km for pair in pairwise(self.between(origin, target)))

    def train(self, number: str, train_class: TrainClass, stops: Sequence[Call], avoid_line: str = "") -> Train:
        """Among the `stops` may be places that it has to pass."""
        if len(stops) < 2:
            raise NoPath("a train needs at least two stops")
        calls = [stops[0]]
        for stop in stops[1:]:
            here, *ahead = self.between(calls[-1].place, stop.place, avoid_line)
            if len(calls) > 1 and calls[-2].place == ahead[0] and not self._can_reverse_at(here):
                raise NoPath(f"it would reverse at {self._name(here)}, a halt, which has no signals to reverse by")
            if not calls[-1].stops and len(calls) > 1 and self._reverses(calls[-2].place, here, ahead[0]):
                raise NoPath(f"it would reverse at {self._name(here)}, so it must stop there, and cannot pass")
            calls += [*map(Call, ahead[:-1]), stop]
        return Train(number, train_class, tuple(calls))

    def least_running_s(self, train_class: TrainClass, way: tuple[str, ...]) -> float:
        """From rest to rest at line speed. No train can beat it, since it allows nothing for length or points."""
        key = train_class.code, way
        if key not in self._least_s:
            limits, reached_m = [], 0.0
            for pair in pairwise(way):
                section = self._railway.between[pair]
                limits.append(Limit(reached_m, reached_m := reached_m + section.km * 1000, section.max_kmh * KMH))
            self._least_s[key] = run_to_stand(replace(train_class, length_m=0), limits, 0, 0, 0, reached_m)[-1].end_s
        return self._least_s[key]

    def _can_reverse_at(self, code: str) -> bool:
        """A halt will do if the line ends there."""
        place = self._railway.places[code]
        return place.controlled or (place.kind is PlaceKind.HALT and len(self._steps[code]) == 1)

    def _reverses(self, before: str, here: str, after: str) -> bool:
        return self._railway.end_towards(here, before) is self._railway.end_towards(here, after)

    def _name(self, code: str) -> str:
        return self._railway.places[code].name

    def _search(self, origin: str, target: str, avoid_line: str) -> tuple[str, ...]:
        """Dijkstra's search over (place, end entered by), because a train leaves by the other end."""
        for code in (origin, target):
            if code not in self._railway.places:
                raise NoPath(f"there is no place {code!r}")
        if origin == target:
            raise NoPath(f"it stops at {self._name(origin)} twice in a row")
        order = count(1)
        queue: list[tuple[float, int, End | None, tuple[str, ...]]] = [(0.0, 0, None, (origin,))]
        settled = set()
        while queue:
            cost, _, entered_by, way = heappop(queue)
            if way[-1] == target:
                return way
            if (way[-1], entered_by) in settled:
                continue
            settled.add((way[-1], entered_by))
            for step in self._steps[way[-1]]:
                if step.leaves_by is not entered_by:
                    factor = AVOIDED_LINE_FACTOR if avoid_line and step.line_name == avoid_line else 1
                    heappush(queue, (cost + step.length_m * factor, next(order), step.enters_by, (*way, step.target)))
        raise NoPath(f"no way leads from {self._name(origin)} to {self._name(target)} without a stop to reverse at")


def build_train(
    railway: Railway, number: str, train_class: TrainClass, stops: Sequence[Call], avoid_line: str = ""
) -> Train:
    """A train with every place that it passes between `stops`. Raises `NoPath`."""
    return Paths(railway).train(number, train_class, stops, avoid_line)
