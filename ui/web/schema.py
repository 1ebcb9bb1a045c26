"""What the terminals take, serve and store. Other programs and old databases rely on every name here.

A key may be added, with a default. Times are by the railway's clock.
"""

from __future__ import annotations

from datetime import date, datetime
from typing import Annotated, Literal

from msgspec import UNSET, Meta, Struct, UnsetType

MOST_LETTERS = 200
MOST_LATE_MIN = 24 * 60
MOST_HOURS = 72
MOST_NUMBER = 2**31 - 1

Code = Annotated[str, Meta(max_length=40)]
Remark = Annotated[str, Meta(max_length=MOST_LETTERS)]


class Token(Struct, frozen=True, forbid_unknown_fields=True):
    token: str


class NoticeEntry(Struct, frozen=True, forbid_unknown_fields=True):
    """With no `train` it is a message, for one `station` or for all.

    With a train and a station, `late_min` and `cancelled` hold from there on, and `track` and `text` there alone.
    What is left out stays as it is in that train and station's notice. Null, false or "" takes it away.
    """

    train: Code = ""
    station: Code = ""
    text: Remark | UnsetType = UNSET
    late_min: Annotated[int, Meta(ge=0, le=MOST_LATE_MIN)] | UnsetType | None = UNSET
    track: Annotated[int, Meta(ge=1)] | UnsetType | None = UNSET
    cancelled: bool | UnsetType = UNSET
    hours: Annotated[int, Meta(ge=1, le=MOST_HOURS)] | UnsetType = UNSET


class FindingEntry(Struct, frozen=True, forbid_unknown_fields=True):
    """What is left out stays as it is, and "" takes it away."""

    cause: Remark | UnsetType = UNSET
    remark: Remark | UnsetType = UNSET


class Departure(Struct, frozen=True):
    """`expected` is null if it is not known, and `unseen` marks an old position.

    `late_so_far_min` is how late the train is now, wherever it is, and `expected_late_min` how late it will leave here.
    """

    train: str
    class_name: str
    destination: str
    planned: datetime
    expected: datetime | None
    track: int | None
    arrived: bool
    cancelled: bool
    by_hand: bool
    unseen: bool
    remarks: list[str]
    late_so_far_min: int
    expected_late_min: int | None


class Direction(Struct, frozen=True):
    end: Literal["A", "B"]
    towards: list[str]
    departures: list[Departure]


class Board(Struct, frozen=True):
    station: str
    time: datetime
    directions: list[Direction]
    messages: list[str]


class NoticeWording(Struct, frozen=True):
    train: str
    station: str
    text: str
    late_min: int | None
    track: int | None
    cancelled: bool
    hours: int


class NoticeReply(Struct, frozen=True):
    """`day` is the one on which its train starts. With `whole_run` it lasts beyond `until` if its train does."""

    wording: NoticeWording
    day: date | None
    author: str
    entered: datetime
    until: datetime
    number: int
    whole_run: bool


class ProperName(Struct, frozen=True, tag="Name"):
    english: str
    local: str


class Sentence(Struct, frozen=True, tag="Text"):
    """An English template, and the values for its `{named}` gaps."""

    template: str
    values: tuple[tuple[str, str | ProperName | Sentence], ...] = ()


class FindingReply(Struct, frozen=True):
    cause: str
    remark: str


class FaultReply(Struct, frozen=True, omit_defaults=True):
    """It has no `number` until it is stored. `count` tells apart those of one second."""

    kind: str
    subject: str
    place: str
    text: Sentence
    raised: datetime
    count: int
    cleared: datetime | None = None
    finding: FindingReply | None = None
    technician: str = ""
    number: int = 0


class StoredWording(Struct, frozen=True):
    train: str = ""
    station: str = ""
    text: str = ""
    late_min: int | None = None
    track: int | None = None
    cancelled: bool = False
    hours: int = 4


class StoredNotice(Struct, frozen=True):
    """A row of `terminal_notices`. Version 2 added `timed`, which says that somebody chose its hours."""

    wording: StoredWording
    day: date | None
    author: str
    entered: datetime
    until: datetime
    timed: bool = False
    version: Literal[1, 2] = 1


class StoredFinding(Struct, frozen=True):
    cause: str = ""
    remark: str = ""


class StoredFault(Struct, frozen=True):
    """A row of `terminal_faults`."""

    kind: str
    subject: str
    place: str
    text: Sentence
    raised: datetime
    count: int
    cleared: datetime | None = None
    finding: StoredFinding | None = None
    technician: str = ""
    version: Literal[1] = 1
