"""A train as the timetable gives it, and as its driver knows it."""

from __future__ import annotations

from msgspec import Struct

from ctc.model.railway import TrainClass

LEAST_DWELL_S = 60
LEAST_TURNAROUND_S = 180


class Call(Struct, frozen=True):
    """A place on a train's path. The times are None where it passes, and count on past midnight.

    `track` is the one that the planner prefers, or 0 for any.
    """

    place: str
    arrival_s: int | None = None
    departure_s: int | None = None
    track: int = 0

    @property
    def stops(self) -> bool:
        return self.arrival_s is not None

    @property
    def least_dwell_s(self) -> int:
        if self.arrival_s is None or self.departure_s is None:
            return 0
        return min(self.departure_s - self.arrival_s, LEAST_DWELL_S)


class Train(Struct, frozen=True):
    """`calls` has every place on the path, in order. The first and last are stops, and may be halts.

    A place can occur twice. A train may reverse, but only at a controlled place where it stops.
    Its set stays at its last stop to form `next_train`, if it names one, which takes `turnaround_s` if that is given.
    """

    number: str
    train_class: TrainClass
    calls: tuple[Call, ...]
    freight: bool = False
    next_train: str = ""
    turnaround_s: int | None = None

    @property
    def start_s(self) -> int:
        return self.calls[0].departure_s or 0

    @property
    def finish_s(self) -> int:
        return self.calls[-1].arrival_s or 0


def least_turnaround_s(arriving: Train, leaving: Train) -> int:
    """From one train's arrival until its set can leave as the other. A timetable that allows less is believed."""
    if arriving.turnaround_s is not None:
        return arriving.turnaround_s
    booked_s = leaving.start_s - arriving.finish_s
    return booked_s if 0 <= booked_s < LEAST_TURNAROUND_S else LEAST_TURNAROUND_S
