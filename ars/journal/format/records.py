"""What the journal holds. Records are gathered into pages, which a database and an archive file store alike."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cache
from typing import Any, Protocol, TypeVar

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.views import CallView, Update
from ctc.base.problems import BadInput, Problem
from ctc.layout import stored
from ctc.layout.layout import Layout
from ctc.model.messages import Order, Report
from ctc.model.train import Train

T = TypeVar("T")

FORMAT_VERSION = 2
MOST_PAGE_BYTES = 256 << 20
_ARRAY = b"\xdd"  # MessagePack's mark of an array, before its length in four bytes.
_NOTED = msgspec.msgpack.encode("Noted")


class _Record(Struct, frozen=True, tag=True, array_like=True, gc=False):
    time_s: float


class Received(_Record, frozen=True):
    reports: Sequence[Report]


class Commanded(_Record, frozen=True):
    command: Command
    caller: Caller
    answer: Answer


class Instructed(_Record, frozen=True):
    """A command that did not reach the centre: it was for a simulated field, or for another desk's area."""

    command: Command | SimulatorCommand
    caller: Caller
    answer: Answer


class Sent(_Record, frozen=True):
    """`trains` has the train that each order is for, or nothing. `caller` gave the command that they follow at once."""

    orders: Sequence[Order]
    trains: Sequence[str]
    caller: Caller | None


class Shown(_Record, frozen=True):
    update: Update


class Noted(_Record, frozen=True):
    """How the facts have changed: an `Amendment`, which only recovery decodes. It ends each page of a database."""

    amendment: msgspec.Raw


class Alarmed(_Record, frozen=True):
    """Only version 1 wrote this, and what it says is shown too."""


class Repeated(_Record, frozen=True):
    """Only version 1 wrote this, and its orders are also sent."""


class Restarted(_Record, frozen=True):
    """Nothing was recorded from `since_s` until now."""

    since_s: float


class Dropped(_Record, frozen=True):
    """What happened from `since_s` until now could not be stored, and is lost."""

    since_s: float


class _UnreadReports(_Record, frozen=True, tag="Received"):
    """Reports and updates are most of a page, and a reader that has no need of them skips them."""


class _UnreadUpdate(_Record, frozen=True, tag="Shown"):
    pass


_Rest = Commanded | Instructed | Sent | Noted | Alarmed | Repeated | Restarted | Dropped
Record = Received | Shown | _Rest
ForReplay = _UnreadReports | Shown | _Rest
ForRecovery = _UnreadReports | _UnreadUpdate | _Rest
Calls = dict[str, tuple[CallView, ...]]


class Stream(StrEnum):
    LOG = "log"  # A list of records.
    KEYFRAME = "keyframe"  # An Update with all that the desks showed after the pages before it.
    CALLS = "calls"  # The planned and actual times of some trains.
    CHECKPOINT = "checkpoint"  # All the facts that a centre is rebuilt from, after the pages before it.


class Page(Struct, frozen=True, array_like=True):
    """Pages are numbered in the order of their writing. An index lists them with no `data`."""

    number: int
    stream: str
    first_s: float
    last_s: float
    data: bytes = b""


class Header(Struct, frozen=True):
    """All that is needed to make sense of a recording's pages. `date` is that of its first midnight, if it is known.

    `midnight_s` is that midnight in Unix time, if the centre kept the time of day. Only an archived day has a `name`.
    """

    layout: Layout
    trains: tuple[Train, ...]
    policy: str
    date: str = ""
    name: str = ""
    midnight_s: float | None = None


class StoredHeader(Struct, frozen=True):
    layout: stored.GraphLayout
    trains: tuple[Train, ...]
    policy: str
    date: str = ""
    name: str = ""
    midnight_s: float | None = None


def pack_header(header: Header) -> bytes:
    return pack(StoredHeader(stored.to_stored(header.layout), *astuple(header)[1:]))


def unpack_header(data: bytes, source: str) -> Header:
    found = unpack(data, StoredHeader, source)
    return Header(stored.from_stored(found.layout), *astuple(found)[1:])


class Recording(Protocol):
    """The pages of one centre working one timetable, through any number of restarts.

    `source` and `name` say where it is, and `warnings` what is damaged.
    """

    source: str
    name: str
    warnings: list[Problem]

    @property
    def header(self) -> Header: ...

    def index(self) -> list[Page]: ...

    def read(self, pages: Sequence[Page]) -> Iterator[Page]:
        """These pages of the index with their data, in order."""


def pack(value: object) -> bytes:
    return squeeze(msgspec.msgpack.encode(value))


def pack_records(count: int, encoded: bytes | bytearray) -> bytes:
    """A page's data, from records that were encoded one after another."""
    return squeeze(_ARRAY + count.to_bytes(4) + encoded)


def joined(pages: Sequence[Page], source: str) -> Page:
    """Pages of records as one, which compresses far better. Nothing is recovered from it, so it has no facts."""
    found = (record for page in pages for record in unpack(page.data, list[msgspec.Raw], source))
    kept = [record for record in found if memoryview(record)[1:7] != _NOTED]
    data = pack_records(len(kept), b"".join(kept))
    return Page(pages[-1].number, Stream.LOG, pages[0].first_s, pages[-1].last_s, data)


def squeeze(encoded: bytes | bytearray) -> bytes:
    return zlib.compress(encoded, 1)


def inflate(data: bytes, source: str) -> bytes:
    inflater = zlib.decompressobj()
    try:
        encoded = inflater.decompress(data, MOST_PAGE_BYTES)
    except zlib.error as error:
        raise damaged(source, error) from None
    if not inflater.eof:
        raise damaged(source, f"it is cut short, or holds over {MOST_PAGE_BYTES >> 20} MB")
    return encoded


def decode(encoded: bytes | msgspec.Raw, kind: type[T], source: str) -> T:
    try:
        return _decoder(kind).decode(encoded)  # type: ignore[no-any-return, arg-type]
    except msgspec.DecodeError as error:
        raise damaged(source, error) from None


def unpack(data: bytes, kind: type[T], source: str) -> T:
    return decode(inflate(data, source), kind, source)


def records(page: Page, source: str) -> list[Record]:
    return unpack(page.data, list[Record], source)


class Damaged(BadInput):
    pass


def damaged(source: str, cause: object) -> BadInput:
    return Damaged([Problem(source, f"a page of the journal is damaged: {cause}")])


def newer(source: str) -> BadInput:
    return BadInput([Problem(source, "a newer meetpass wrote this journal; upgrade meetpass to open it")])


@cache
def _decoder(kind: Any) -> msgspec.msgpack.Decoder[Any]:
    return msgspec.msgpack.Decoder(kind)
