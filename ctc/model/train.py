"""A train as the timetable gives it, and as its driver knows it."""

from __future__ import annotations

from msgspec import Struct

from ctc.model.railway import PlaceKind, Railway, TrainClass

LEAST_DWELL_S = 60
STANDING_S = 90  # A train from a depot stands at its origin for this long before it starts.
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


class Appearance(Struct, frozen=True):
    """How a set comes onto the railway, where a timetable says.

    It is there no more than `lead_s` before it starts, and comes over a boundary at `speed_kmh`. `unit` is its name.
    """

    lead_s: int | None = None
    speed_kmh: float | None = None
    unit: str = ""


class Train(Struct, frozen=True):
    """`calls` has every place on the path, in order. The first and last are stops, and may be halts.

    They may also be boundaries, which the train runs through. A place can occur twice. A train may reverse where it
    stops, on a station's track or at the end of a line.
    Its set stays at its last stop to form `next_train`, if it names one, which takes `turnaround_s` if that is given.
    """

    number: str
    train_class: TrainClass
    calls: tuple[Call, ...]
    freight: bool = False
    next_train: str = ""
    turnaround_s: int | None = None
    appearance: Appearance | None = None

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


def lead_s(railway: Railway, train: Train) -> int:
    """How long before it is ready to start a train can be put on the railway."""
    if railway.places[train.calls[0].place].kind is PlaceKind.BOUNDARY:
        return 0
    stated_s = train.appearance.lead_s if train.appearance else None
    return STANDING_S if stated_s is None else min(stated_s, STANDING_S)


def entry_kmh(train: Train) -> float:
    """The speed at which a train would come over a boundary, if the line allowed it."""
    stated_kmh = train.appearance.speed_kmh if train.appearance else None
    return train.train_class.max_kmh if stated_kmh is None else stated_kmh
