"""Cuts each train's day into *laps*, from one timing at a stop to the next, and finds the primary delays in them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ars.observed.running import ObservedDay, ObservedTrain, Sighting, is_in_minutes
from ars.observed.samples import Event
from ars.statistics.record import KNOCK_ON, DayRecord
from ctc.model.train import Train

LEAST_PRIMARY_S = 150  # A smaller loss belongs to the spread of ordinary running.
LEAST_LATE_START_S = 60
# A wait is inferred whenever another train was near, which can be chance. This share was set on east, where the
# simulator then has about the lateness of the real days.
NOT_REALLY_WAITS = 0.3
_DEPARTURE = Event.DEPARTURE


class Delay(NamedTuple):
    """A primary delay, or none, at one of some places. `belief` is the chance that it really was primary."""

    places: list[str]
    seconds: int
    belief: float = 1


class Lap(NamedTuple):
    """`waited_s` is the part of its loss that is put down to other trains."""

    train: Train
    start: Sighting
    end: Sighting
    waited_s: int

    @property
    def lost_s(self) -> int:
        return max(0, self.end.late_s) - max(0, self.start.late_s)

    @property
    def dwells(self) -> list[int]:
        """The calls at which it stood."""
        first = self.start.call + (self.start.event is _DEPARTURE)
        return [at for at in range(first, self.end.call + (self.end.event is _DEPARTURE)) if self.train.calls[at].stops]

    @property
    def primary_s(self) -> int:
        own_s = self.lost_s - self.waited_s
        return own_s if own_s >= LEAST_PRIMARY_S else 0

    def delay(self, *, inferred: bool) -> Delay:
        if inferred and not self.primary_s and self.lost_s >= LEAST_PRIMARY_S:
            return Delay(self.places, self.lost_s, NOT_REALLY_WAITS)
        return Delay(self.places, self.primary_s)

    @property
    def places(self) -> list[str]:
        """The stops that a delay in it may be put down to. One on the way counts as a late start from the last."""
        return [self.train.calls[at].place for at in self.dwells or [self.start.call]]


class Outing(NamedTuple):
    """A train that was seen. `start_s` is how late it was when first timed, by no other train's fault."""

    train: Train
    start_s: int
    laps: list[Lap]


def outings(day: ObservedDay, record: DayRecord) -> Iterator[Outing]:
    """The record says which losses were knock-on."""
    changes, within_minute_s = {each.number: each.changes for each in record.trains}, 30 * is_in_minutes(day.trains)
    for train in day.trains:
        if not (timings := _at_stops(train)):
            continue
        waits = [each for each in changes.get(train.train.number, ()) if each.cause.kind in KNOCK_ON]
        ends_s = [-1, *map(train.time_s, timings)]
        first_s, *waited_s = (sum(it.seconds for it in waits if a < it.end_s <= b) for a, b in pairwise(ends_s))
        laps = [Lap(train.train, *ends, waited) for ends, waited in zip(pairwise(timings), waited_s, strict=True)]
        late_s = timings[0].late_s - first_s
        yield Outing(train.train, late_s + within_minute_s if late_s >= LEAST_LATE_START_S else 0, laps)


def _at_stops(train: ObservedTrain) -> list[Sighting]:
    calls = train.train.calls
    return [each for each in train.timings() if calls[each.call].stops and (each.call or each.event is _DEPARTURE)]
