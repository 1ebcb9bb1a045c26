"""What the tables have in common."""

from typing import TYPE_CHECKING, Annotated, ClassVar

from msgspec import Struct

from ctc.protocols.mss.wire import U32, Stamp

NORMAL, FAULT = 0xAA, 0x55
NO_TIME = bytes(6)


class Message(Struct, frozen=True, kw_only=True):
    """`id` is None where the text has lost it. `routine` says that it is sent in every cycle."""

    id: ClassVar[int | None]
    routine: ClassVar[bool] = True

    if TYPE_CHECKING:  # Every message has these, though each table has its own place for them.
        stamp: bytes = NO_TIME
        sn: int = 0


class Stamped(Message, frozen=True, kw_only=True):
    stamp: Stamp = NO_TIME


class Numbered(Stamped, frozen=True, kw_only=True):
    sn: U32 = 0


class Answer(Stamped, frozen=True, kw_only=True):
    """Tables 6, 8, 19, 23 and 25."""

    sn: Annotated[U32, "RCV_SN"] = 0


class Version(Struct, frozen=True):
    device_id: U32
    device_version: U32
