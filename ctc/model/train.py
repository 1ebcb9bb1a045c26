"""A train as the timetable gives it, and as its driver knows it."""

from __future__ import annotations

from msgspec import Struct

from ctc.model.railway import TrainClass

LEAST_DWELL_S = 60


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
    """

    number: str
    train_class: TrainClass
    calls: tuple[Call, ...]
    freight: bool = False

    @property
    def start_s(self) -> int:
        return self.calls[0].departure_s or 0

    @property
    def finish_s(self) -> int:
        return self.calls[-1].arrival_s or 0
