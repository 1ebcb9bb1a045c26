"""One day's timing record, stored as JSON in gzip. Times are seconds from the midnight that began the day."""

from __future__ import annotations

import zlib
from enum import StrEnum

import msgspec
from msgspec import Struct

from ctc.base.problems import BadInput, Problem
from ctc.base.text import Name, Text, counted
from ctc.model.alarms import AlarmKind

FORMAT_VERSION = 2  # Version 1 had fewer kinds of fault.
MOST_BYTES = 100_000_000  # Unpacked. A day of Taiwan Railway takes about 2 MB.
_GZIP = 31


class Kind(StrEnum):
    """Why a train's lateness changed."""

    LATE_START = "late_start"
    LONG_DWELL = "long_dwell"
    SLOW_RUN = "slow_run"
    EQUIPMENT = "equipment"
    HELD = "held"  # By a dispatcher, or for want of a route that had to be set by hand.
    WAITED = "waited"  # At a signal, for another train.
    DIVERTED = "diverted"  # Over a slower track than its usual one.
    LATE_STOCK = "late_stock"  # The train that forms it came in late.
    BLOCK = "block"
    REGAINED = "regained"
    # Only observed running has these two, so no stored record does.
    ALREADY_LATE = "already_late"  # When it was first seen.
    LOST_ON_THE_WAY = "lost_on_the_way"  # By running or by standing; the records do not say which.


PRIMARY = (
    Kind.LATE_START,
    Kind.LONG_DWELL,
    Kind.SLOW_RUN,
    Kind.EQUIPMENT,
    Kind.HELD,
    Kind.ALREADY_LATE,
    Kind.LOST_ON_THE_WAY,
)
KNOCK_ON = (Kind.WAITED, Kind.DIVERTED, Kind.LATE_STOCK, Kind.BLOCK)


class Outcome(StrEnum):
    DUE = "due"
    RUNNING = "running"
    FINISHED = "finished"
    CUT_SHORT = "cut_short"
    CANCELLED = "cancelled"
    # Only observed running has these two, so no stored record does.
    SEEN = "seen"
    NOT_SEEN = "not_seen"


class Cause(Struct, frozen=True, omit_defaults=True, gc=False):
    """`other` is a train. `element` is equipment or a block, in the way from `since_s`, as `text` says."""

    kind: Kind
    other: str = ""
    element: str = ""
    since_s: int = 0
    text: Text | None = None


class Stop(Struct, frozen=True, array_like=True, gc=False):
    """Times at the platform. A train has no arrival at its origin, and no departure from its last stop."""

    place: str
    due_in_s: int
    due_out_s: int
    arrival_s: int | None = None
    departure_s: int | None = None


class Change(Struct, frozen=True, array_like=True, gc=False):
    """`seconds` lost or regained at `place`, or on the way from there, up to the moment `end_s`.

    `roots` shares lost time out among the day's incidents, as pairs of an index and seconds.
    """

    cause: Cause
    place: str
    end_s: int
    seconds: int
    roots: tuple[tuple[int, int], ...] = ()


class TrainRecord(Struct, frozen=True):
    """Its changes add up to its lateness at its latest arrival or departure. `missed` counts stops not served."""

    number: str
    class_name: str
    outcome: Outcome
    stops: tuple[Stop, ...]
    changes: tuple[Change, ...] = ()
    missed: int = 0

    @property
    def late_s(self) -> int:
        for stop in reversed(self.stops):
            if stop.departure_s is not None:
                return max(0, stop.departure_s - stop.due_out_s)
            if stop.arrival_s is not None:
                return max(0, stop.arrival_s - stop.due_in_s)
        return 0


class Incident(Struct, frozen=True):
    """Where a chain of delays began. `key` stays the same as the day goes on, so that a note can refer to it."""

    key: str
    cause: Cause
    train: str
    place: str
    time_s: int


class Fault(Struct, frozen=True):
    kind: AlarmKind
    element: str
    place: str
    text: Text
    start_s: int
    end_s: int | None = None


class RouteCount(Struct, frozen=True, array_like=True, gc=False):
    place: str
    hour: int
    automatic: int
    by_hand: int


class Station(Struct, frozen=True):
    code: str
    name: Name
    line: str
    area: Name | None


class DayRecord(Struct, frozen=True, kw_only=True):
    """`date` is `YYYY-MM-DD`, or empty for a timetable that has none. The record runs up to `until_s`."""

    format_version: int = FORMAT_VERSION
    railway: str
    date: str
    until_s: int
    stations: tuple[Station, ...]
    trains: tuple[TrainRecord, ...]
    incidents: tuple[Incident, ...]
    faults: tuple[Fault, ...]
    routes: tuple[RouteCount, ...]
    local_names: dict[str, str] = {}


class _Versioned(Struct):
    format_version: int


def pack(record: DayRecord) -> bytes:
    """The same record gives the same bytes: zlib's gzip header has no time in it."""
    return zlib.compress(msgspec.json.encode(record), wbits=_GZIP)


def unpack(data: bytes, name: str) -> DayRecord:
    """Raises `BadInput`, in which the record goes by `name`."""
    unpacker = zlib.decompressobj(_GZIP)
    try:
        text = unpacker.decompress(data, MOST_BYTES)
        if unpacker.unconsumed_tail:
            cause = f"the timing record is larger than the limit of {MOST_BYTES // 1_000_000} MB"
        elif not unpacker.eof:
            cause = f"the timing record is cut short after {counted(len(data), 'byte')}"
        elif msgspec.json.decode(text, type=_Versioned).format_version > FORMAT_VERSION:
            cause = "a newer meetpass wrote this timing record; upgrade meetpass to open it"
        elif not (cause := _flaw(record := msgspec.json.decode(text, type=DayRecord))):
            return record
    except (zlib.error, msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        cause = f"the timing record is damaged: {error}"
    raise BadInput([Problem(name, cause)])


def _flaw(record: DayRecord) -> str:
    places = {station.code for station in record.stations}
    for train in record.trains:
        sound = (
            train.stops
            and places.issuperset([stop.place for stop in train.stops])
            and places.issuperset([change.place for change in train.changes])
            and all(0 <= root < len(record.incidents) for change in train.changes for root, _ in change.roots)
        )
        if not sound:
            return f"the timing record is damaged: train {train.number} refers to something that is not in it"
    return ""
