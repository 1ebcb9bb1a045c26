"""Fits one train into the gaps between others: the quickest run that keeps clear, waiting at stations as it must."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise
from math import ceil
from typing import NamedTuple, Protocol

from ctc.model.railway import PlaceKind, Railway

STEP_S = 30  # Published times fall on the half minute.
RECOVERY = 1.06  # Running times are this much longer than the fastest run,
POINTS_S = 15  # and allow this much for slowing over points.
EXTRA_STOP_COST_S = 180
LATE_START_COST = 2  # A train would rather leave when it is wanted, and wait on the way.
MOST_LOST_S = 3 * 3600


def on_step(time_s: float) -> int:
    return ceil(time_s / STEP_S) * STEP_S


class Timed(NamedTuple):
    """A train at the place with this position on its way."""

    at: int
    arrival_s: int
    departure_s: int
    stands: bool


class Runs:
    """A train's running times from one place where it can wait to the next.

    `dwells_s` has the positions where it must stop, and `wait_s` is the least stop anywhere else. `leg_s` gives the
    seconds from rest at the first place of a way to each of the others, ending at rest.
    """

    def __init__(
        self,
        railway: Railway,
        way: tuple[str, ...],
        dwells_s: Mapping[int, int],
        wait_s: int,
        leg_s: Callable[[tuple[str, ...]], Sequence[int]],
    ) -> None:
        self.way, self.last = way, len(way) - 1
        self.dwells_s, self.wait_s = {self.last: 0, **dwells_s}, wait_s
        self._places = [railway.places[code] for code in way]
        self._leg_s = leg_s
        self._between = cache(self._work_out)

    def rests_after(self, at: int) -> Iterator[int]:
        """Where it could next wait: at its next stop that is not a halt, or at any station before that."""
        for ahead in range(at + 1, self.last):
            place = self._places[ahead]
            if place.controlled and ahead in self.dwells_s:
                yield ahead
                return
            if place.kind is PlaceKind.STATION:
                yield ahead
        yield self.last

    def times(self, start: int, finish: int, leaves_s: int) -> list[Timed]:
        """The places after `start`, up to `finish`."""
        return [Timed(at, a + leaves_s, d + leaves_s, stands) for at, a, d, stands in self._between(start, finish)]

    def _work_out(self, start: int, finish: int) -> list[Timed]:
        rests = [start, *(at for at in range(start + 1, finish) if at in self.dwells_s), finish]
        times, now_s = [], 0
        for here, there in pairwise(rests):
            *passes_s, run_s = self._leg_s(self.way[here : there + 1])
            times += [Timed(at, now_s + s, now_s + s, False) for at, s in enumerate(passes_s, here + 1)]
            arrival_s = now_s + run_s
            now_s = arrival_s + self.dwells_s.get(there, self.wait_s)
            times.append(Timed(there, arrival_s, now_s, True))
        return times


class Bookings(Protocol):
    """What the other trains hold."""

    def can_stand(self, way: tuple[str, ...], timed: Timed) -> bool: ...

    def can_run(self, way: tuple[str, ...], times: list[Timed]) -> bool:
        """From leaving the first place to leaving the last."""


def fit(runs: Runs, wanted_s: int, bookings: Bookings) -> list[Timed] | None:
    """A shortest-path search over (place, time ready to leave), whose cost is the time lost against a free run."""
    before_s = runs.dwells_s.get(0, 0)
    queue = [(0, [Timed(0, wanted_s - before_s, wanted_s, True)])]
    settled = set()
    while queue:
        lost_s, times = heappop(queue)
        *before, here = times
        if here.at == runs.last:
            return times
        if (here.at, here.departure_s) in settled or lost_s > MOST_LOST_S:
            continue
        free = bookings.can_stand(runs.way, here)
        if before and not free:
            continue
        settled.add((here.at, here.departure_s))
        later_s = here.departure_s + STEP_S
        if before:
            heappush(queue, (lost_s + STEP_S, [*before, here._replace(departure_s=later_s)]))
        else:
            heappush(queue, (lost_s + STEP_S * LATE_START_COST, [Timed(0, later_s - before_s, later_s, True)]))
        for ahead in runs.rests_after(here.at) if free else ():
            onward = runs.times(here.at, ahead, here.departure_s)
            if bookings.can_run(runs.way, [here, *onward]):
                cost_s = 0 if ahead in runs.dwells_s else EXTRA_STOP_COST_S
                heappush(queue, (lost_s + cost_s, [*times, *onward]))
    return None
