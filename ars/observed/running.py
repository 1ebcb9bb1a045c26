"""A day as it really ran: each train of the timetable, with what was seen of it and when that was known."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from ars.observed.samples import Event, LeftOut
from ctc.model.train import Train

# Looking a member up on its enum takes longer than all else that is done with a sighting.
_DEPARTURE, _SKIPPED = Event.DEPARTURE, Event.SKIPPED


class Sighting(Struct, frozen=True, gc=False):
    """An arrival or departure at the train's `calls[call]`, which may be a place that it passes.

    Early is below zero. An event that is `SKIPPED` or `CANCELLED` has no lateness.
    """

    call: int
    event: Event
    late_s: int
    known_s: int
    cause: str = ""


class ObservedTrain(Struct, frozen=True):
    """`sightings` are in the order in which they were known. A train that has none was not seen, which is not on time.

    `due_s` has an arrival and a departure for each call. Those of a pass are spread by distance between the stops.
    A train that comes from beyond the railway does not start here.
    """

    train: Train
    due_s: Sequence[tuple[int, int]]
    sightings: Sequence[Sighting] = ()
    starts_here: bool = True

    def timings(self) -> list[Sighting]:
        """The last word on each arrival and departure, in running order."""
        last = {(each.call, each.event): each for each in self.sightings if each.event <= _DEPARTURE}
        return [last[key] for key in sorted(last)]

    def time_s(self, sighting: Sighting) -> int:
        return self.due_s[sighting.call][sighting.event is _DEPARTURE] + sighting.late_s

    def missed(self) -> set[int]:
        """The stops that it is known not to have served. A stop at which it was timed was served."""
        missed = {each.call for each in self.sightings if each.event is _SKIPPED}
        if self.sightings and self.sightings[-1].event is Event.CANCELLED:
            reached = max((each.call for each in self.timings()), default=-1)
            missed.update(range(reached + 1, len(self.due_s)))
        if not missed:
            return missed
        return {at for at in missed if self.train.calls[at].stops} - {each.call for each in self.timings()}


class Tally(Struct, frozen=True):
    """Every sample that was read is either `used` or in `left_out`."""

    used: int
    left_out: Counter[LeftOut]
    unknown_trains: tuple[str, ...] = ()
    unknown_stations: tuple[str, ...] = ()

    @property
    def read(self) -> int:
        return self.used + self.left_out.total()

    def __add__(self, other: Tally) -> Tally:
        return Tally(
            self.used + other.used,
            self.left_out + other.left_out,
            tuple(dict.fromkeys(self.unknown_trains + other.unknown_trains)),
            tuple(dict.fromkeys(self.unknown_stations + other.unknown_stations)),
        )

    def __str__(self) -> str:
        reasons = "; ".join(f"{count:,} {reason.value}" for reason, count in self.left_out.most_common())
        return f"samples used: {self.used:,} of {self.read:,}" + (f" (left out: {reasons})" if reasons else "")


class ObservedDay(Struct, frozen=True):
    """`date` is None if neither the records nor the timetable have one."""

    date: date | None
    trains: Sequence[ObservedTrain]
    tally: Tally

    def as_at(self, time_s: int) -> ObservedDay:
        """The day with only what was known by then. The tally is still that of the whole day."""
        trains = [
            replace(train, sightings=[each for each in train.sightings if each.known_s <= time_s])
            for train in self.trains
        ]
        return replace(self, trains=trains)


def is_in_minutes(trains: Sequence[ObservedTrain]) -> bool:
    """Whether the records give lateness only in whole minutes."""
    return not any(each.late_s % 60 for train in trains for each in train.sightings)
