"""The messages of 3.5. `SHAPES` has a row for each, in the standard's order."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from functools import cached_property
from struct import calcsize

from msgspec import Struct

from ctc.base.text import counted
from ctc.protocols.krsa.settings import MOST_DATA_BYTES, Form

CENTURY = 2000  # 3.5.1 4): 2012 travels as 0x0C.
MOST_CHANGES = MOST_DATA_BYTES // 3  # In one update, and also the most events in one message.
MOST_NUMBERS = (MOST_DATA_BYTES - 1) // 5
MOST_STATES = MOST_DATA_BYTES - 5  # In one scan, with a byte to spare for equipment that counts the station number.


class Message(Struct, frozen=True, gc=False):
    pass


def _check_range(first: int, last: int) -> None:
    if first > last:
        raise ValueError(f"the first element ID, {first}, is after the last, {last}")


def _check_numbers(*numbers: str) -> None:
    for number in numbers:
        if not re.fullmatch("[A-Z0-9]{5}", number):
            raise ValueError(f"train number {number!a} is not five of A to Z and 0 to 9")


class InitialPoll(Message, frozen=True):
    first: int
    last: int
    total: int

    def __post_init__(self) -> None:
        _check_range(self.first, self.last)


class Poll(Message, frozen=True):
    pass


class StandbyPoll(Message, frozen=True):
    pass


class Command(Message, frozen=True):
    """A control message. `bits.CONTROLS` names the codes, and the bits of `state`."""

    code: int
    element: int
    state: int


class MasterClock(Message, frozen=True):
    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: int

    def __post_init__(self) -> None:
        self.time()

    @classmethod
    def at(cls, time: datetime) -> MasterClock:
        return cls(time.year - CENTURY, time.month, time.day, time.hour, time.minute, time.second)

    def time(self) -> datetime:
        return datetime(CENTURY + self.year, self.month, self.day, self.hour, self.minute, self.second)


class RenumberTrain(Message, frozen=True):
    old: str
    new: str

    def __post_init__(self) -> None:
        _check_numbers(self.old, self.new)


class DeleteTrain(Message, frozen=True):
    number: str

    def __post_init__(self) -> None:
        _check_numbers(self.number)


class SwapTrains(Message, frozen=True):
    one: str
    other: str

    def __post_init__(self) -> None:
        _check_numbers(self.one, self.other)


class EnterTrain(Message, frozen=True):
    track: int
    number: str

    def __post_init__(self) -> None:
        _check_numbers(self.number)


class ScanRequest(Message, frozen=True):
    first: int
    last: int

    def __post_init__(self) -> None:
        _check_range(self.first, self.last)


class _ToSystem(Message, frozen=True):
    """`system` is as it travels: 1 for the LDTS's system 1, and 0 for its system 2."""

    system: int

    def __post_init__(self) -> None:
        if self.system not in (0, 1):
            raise ValueError(f"the system is {self.system}, but must be 1 (system 1) or 0 (system 2)")


class Changeover(_ToSystem, frozen=True):
    pass


class RemoteReset(_ToSystem, frozen=True):
    pass


class TdeType(IntEnum):
    ANNOUNCEMENT = 0x01
    DISPLAY = 0x02
    APPROACH = 0x03
    ARRIVAL = 0x04
    DEPARTURE = 0x05
    FORECAST = 0x06


class Tde(Message, frozen=True):
    """For a platform's train destination equipment. Times are the hour and minute of arrival, then of departure."""

    station: int
    type: int
    spare: int
    platform: int
    destination: int
    train_class: int
    times: bytes
    next_destination: int
    next_train_class: int
    next_times: bytes

    def __post_init__(self) -> None:
        TdeType(self.type)
        if len(self.times) != 4 or len(self.next_times) != 4:
            raise ValueError("a train's times take 4 bytes")


class InitialResponse(Message, frozen=True):
    element: int
    state: int


class LdtsResponse(Message, frozen=True):
    state: int


class Update(Message, frozen=True):
    changes: tuple[tuple[int, int], ...]


class Ack(Message, frozen=True):
    pass


class Nak(Message, frozen=True):
    pass


class Events(Message, frozen=True):
    """Each is a number in `bits.EVENTS`, and two arguments."""

    events: tuple[tuple[int, int, int], ...]


class MakersEvent(Message, frozen=True):
    data: bytes


class Scan(Message, frozen=True):
    first: int
    last: int
    states: bytes

    def __post_init__(self) -> None:
        _check_range(self.first, self.last)
        if len(self.states) != self.last - self.first + 1:
            raise ValueError(f"it has {counted(len(self.states), 'state')} for elements {self.first} to {self.last}")


class LdtsStatus(Message, frozen=True):
    state: int


class TrainNumbers(Message, frozen=True):
    """All that the station holds. Each is a track's ID, a character, and two pairs of digits: A0234 is 65, 2, 34."""

    windows: tuple[tuple[int, int, int, int], ...]

    def __post_init__(self) -> None:
        _check_numbers(*(number for _, number in self.numbers()))

    def numbers(self) -> list[tuple[int, str]]:
        return [(track, f"{chr(letter)}{high:02}{low:02}") for track, letter, high, low in self.windows]


POLL, STANDBY_POLL, ACK, NAK = Poll(), StandbyPoll(), Ack(), Nak()


@dataclass(frozen=True)
class Shape:
    """`head` is the fixed part of the data, and `each` the part that repeats after it, both as `struct` formats.

    `labels` name the fields of one and then of the other. `subtype` is a first data byte that picks the row.
    """

    code: int
    message: type[Message]
    title: str
    forms: tuple[Form, ...]
    head: str = ""
    labels: tuple[str, ...] = ()
    each: str = ""
    subtype: int | None = None

    @cached_property
    def sizes(self) -> range:
        """The lengths that its data may have."""
        least = calcsize(f">{self.head}") + (self.subtype is not None)
        return range(least, MOST_DATA_BYTES + 1, calcsize(f">{self.each}")) if self.each else range(least, least + 1)


_ALL = tuple(Form)
_POLLED = Form.EIS, Form.LDTS, Form.CONCENTRATOR
_EIS = Form.EIS, Form.CONCENTRATOR
_LDTS, _CONCENTRATOR, _OUTSIDE = (Form.LDTS,), (Form.CONCENTRATOR,), (Form.OUTSIDE,)
_RANGE = "First Element ID", "Last Element ID"
_TWO_NUMBERS = "TW NO_1", "TW NO_2"
_STATE = "Element ID", "State"
_EVENT = "Message No.", "Argument 1", "Argument 2"
_NUMBER = "Element ID", "Letter", "Hundreds", "Units"
_TDE = (
    *("DTS#", "Type", "Spare", "Platform No."),
    *("Destination", "Class", "Times", "Next Destination", "Next Class", "Next Times"),
)

REQUESTS = (  # 3.5.1
    Shape(0x10, InitialPoll, "Initial Polling", _POLLED, "HHH", (*_RANGE, "Element Count")),
    Shape(0x20, Poll, "Polling", _POLLED),
    Shape(0x22, StandbyPoll, "Standby Line Polling", _CONCENTRATOR),
    Shape(0x30, Command, "Control", _POLLED, "BHB", ("Control Code", "Element ID", "Control State")),
    Shape(0x40, MasterClock, "Master Clock", _POLLED, "6B", ("Year", "Month", "Day", "Hour", "Minute", "Second")),
    Shape(0x50, RenumberTrain, "Train Number: Modify", _POLLED, "5s5s", _TWO_NUMBERS, subtype=0x51),
    Shape(0x50, DeleteTrain, "Train Number: Delete", _POLLED, "5s", ("TW NO_1",), subtype=0x52),
    Shape(0x50, SwapTrains, "Train Number: Exchange", _POLLED, "5s5s", _TWO_NUMBERS, subtype=0x53),
    Shape(0x50, EnterTrain, "Train Number: Enter", _POLLED, "H5s", ("TK Elm ID", "TW NO_1"), subtype=0x54),
    Shape(0x60, ScanRequest, "Base Scan Request", _POLLED, "HH", _RANGE),
    Shape(0x70, Changeover, "LDTS Changeover", _LDTS, "B", ("System",)),
    Shape(0x80, Tde, "TDE", _POLLED, "BBBHBH4sBH4s", _TDE),
    Shape(0xBB, RemoteReset, "LDTS Remote Reset", _LDTS, "B", ("System",)),
)
REPLIES = (  # 3.5.2
    Shape(0x11, InitialResponse, "Initial Response", _EIS, "HB", _STATE),
    Shape(0x11, LdtsResponse, "Initial Response", _LDTS, "B", ("State",)),
    Shape(0x21, Update, "Update", _POLLED, "", _STATE, each="HB"),
    Shape(0x31, Ack, "ACK", _POLLED),
    Shape(0x41, Nak, "NAK", _POLLED),
    Shape(0x51, Events, "Event/Alarm", _CONCENTRATOR, "", _EVENT, each="BBB"),
    Shape(0x51, MakersEvent, "Event/Alarm", _OUTSIDE, "", ("Bytes",), each="s"),
    Shape(0x61, Scan, "Base Scan Response", _ALL, "HH", (*_RANGE, "States"), each="s"),
    Shape(0x71, LdtsStatus, "LDTS Status", _LDTS, "B", ("State",)),
    Shape(0x81, TrainNumbers, "Train Numbers", (*_CONCENTRATOR, *_OUTSIDE), "", _NUMBER, each="HBBB"),
)
SHAPES = {shape.message: shape for shape in (*REQUESTS, *REPLIES)}
REQUEST_TYPES = frozenset(shape.message for shape in REQUESTS)


def scan_ranges(ids: range) -> list[range]:
    """Element IDs in pieces that each fit one frame."""
    return [ids[start : start + MOST_STATES] for start in range(0, len(ids), MOST_STATES)]
