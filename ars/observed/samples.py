"""What a file says about trains, before it is matched to a timetable.

Times are seconds from the midnight that began the train's day, and run on past 24:00.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import IntEnum, StrEnum, auto

from msgspec import Struct

from ctc.base.text import DAY_S

DAY_BEGINS_S = 3 * 3600  # Until then, the trains that are running are the day before's.
AHEAD_S = 60  # A feed may drop a stop once it is made, so a time that is no further ahead than this counts as made.


class Event(IntEnum):
    """In the order in which they happen at a place. A `CALL` is the arrival, or the departure of a train's origin."""

    ARRIVAL = auto()
    DEPARTURE = auto()
    CALL = auto()
    SKIPPED = auto()
    CANCELLED = auto()


class LeftOut(StrEnum):
    """Why a sample was not used. Each value follows a count in a sentence."""

    REPEATED = "repeated"
    SUPERSEDED = "replaced by a later one at the same place"
    BEFORE_START = "from before the train was due to start"
    FORECAST = "only a forecast"
    BLANK = "with no time or lateness"
    ELSEWHERE = "beyond this railway"
    MISTIMED = "stale, or hours from the timetable"
    OFF_ROUTE = "off the train's route"
    UNKNOWN_TRAIN = "of a train that the timetable lacks"
    UNKNOWN_STATION = "at an unknown station"


class Sample(Struct, frozen=True, gc=False):
    """It has how late the train was, or the time of the event, or both.

    `known_s` is when it was published, if the file says. One that is `live` tells where the train was at that moment.
    `sequence` stands for a station that a GTFS feed does not name. `cause` is the railway's own code.
    """

    train: str
    station: str
    event: Event
    late_s: int | None = None
    known_s: int | None = None
    live: bool = False
    time_s: int | None = None
    cause: str = ""
    sequence: int | None = None


@dataclass(slots=True)
class Batch:
    """One day's samples, with the files that they came from and a count of those that a reader has left out."""

    samples: list[Sample] = field(default_factory=list)
    left_out: Counter[LeftOut] = field(default_factory=Counter)
    files: list[str] = field(default_factory=list)

    def add(self, other: Batch) -> None:
        self.samples += other.samples
        self.left_out += other.left_out
        self.files += other.files


Batches = defaultdict[date | None, Batch]
"""What a file holds, by day. Samples with no date of their own are under None."""


def day_and_time(moment: datetime) -> tuple[date, int]:
    """The day whose trains are running at a moment, and the time on that day's clock."""
    time_s = moment.hour * 3600 + moment.minute * 60 + moment.second
    return (moment.date() - timedelta(1), time_s + DAY_S) if time_s < DAY_BEGINS_S else (moment.date(), time_s)
