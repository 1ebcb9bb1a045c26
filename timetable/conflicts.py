"""What would not work in a plan, and what would cure it. `ars.studies.checking` finds both."""

from __future__ import annotations

from datetime import date
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.text import Text
from timetable import edits
from timetable.document import Plan, Service

MOST_LATE_S = 30  # Times are published to the half minute.


class Kind(StrEnum):
    MEET = "meet"
    HEADWAY = "headway"
    TRACK = "track"
    THROAT = "throat"
    TURNAROUND = "turnaround"
    KNOCK_ON = "knock_on"
    RUNNING_TIME = "running_time"
    BOOKED_TRACK = "booked_track"
    POSSESSION = "possession"
    NO_WAY = "no_way"
    NUMBER = "number"


Key = tuple[Kind, tuple[int, ...], tuple[str, str], int]


class Fix(Struct, frozen=True):
    """`train` is one of the plan's, as it would be."""

    text: Text
    train: Service


class Conflict(Struct, frozen=True):
    """`places` are the two ends of a stretch of line, or a station twice.

    The last of the `trains` is the one that suffers, at its visit `at`, which it reaches `late_s` late.
    In a period, it occurs on `dates`, which `days` puts into words unless they are all.
    """

    kind: Kind
    trains: tuple[int, ...]
    places: tuple[str, str]
    start_s: int
    end_s: int
    text: Text
    at: int = 0
    late_s: int = 0
    fix: Fix | None = None
    dates: frozenset[date] = frozenset()
    days: Text | None = None

    @property
    def key(self) -> Key:
        """What stays the same when its fix is found, and from one day to another."""
        return self.kind, self.trains, self.places, self.at


def apply_fix(plan: Plan, fix: Fix) -> Plan:
    """A fix is found on one day, where a link may lead to that day's twin of the next train."""
    train = plan.train(fix.train.id)
    return edits.put(plan, replace(fix.train, next_id=fix.train.next_id and train.next_id))
