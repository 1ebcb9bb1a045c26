"""Puts messages into datagrams, and takes them out.

Most frames are AA, LEN, MSG_ID, the message, END and a CRC, and LEN counts from MSG_ID to the CRC. The others are
those of the on-board controller (table 1), the axle counter (table 18) and point machine current (table 30).
"""

from __future__ import annotations

from collections.abc import Callable
from enum import StrEnum
from functools import cache

import crcmod.predefined

from ctc.base.text import counted
from ctc.protocols.ends import BadFrame
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.chapters import CHAPTERS
from ctc.protocols.mss.messages.base import Message
from ctc.protocols.mss.messages.monitoring import INSULATION_TYPE, Insulation, PointCurrent
from ctc.protocols.mss.messages.station import AxleStatus
from ctc.protocols.mss.messages.train_control import OnBoardStatus
from ctc.protocols.mss.wire import Group, Reader

HEADER, ON_BOARD_HEADER, END = b"\xaa", b"\xff", b"\x55"
SHORTEST, LONGEST = 17, 8192  # The longest holds three phases of a throw of 54 s.
LEU_DEVICES = 4
_ADDRESSES = 12  # Table 2: the sender, the receiver and the sequence number.


class Crc(StrEnum):
    """The text gives a polynomial and an initial value. These four share them, and the first adds nothing else."""

    MPEG = "crc-32-mpeg"
    BZIP2 = "crc-32-bzip2"
    JAM = "jamcrc"
    ETHERNET = "crc-32"


_function: Callable[[str], Callable[[bytes], int]] = cache(crcmod.predefined.mkCrcFun)
group_of: Callable[[type[Message]], Group] = cache(Group)


class Codec:
    """For one kind of peer, both ways. `devices` is how many each LEU has.

    `heartbeat_id` is the MSG_ID of the MSS's heartbeat, where the text has lost it.
    """

    def __init__(
        self, kind: Kind, crc: Crc = Crc.MPEG, devices: int = LEU_DEVICES, heartbeat_id: int | None = None
    ) -> None:
        self.kind, self.chapter, self.crc, self._devices = kind, CHAPTERS[kind], crc, devices
        chapter = self.chapter
        messages = (*chapter.reports, *chapter.answers.values(), *filter(None, [chapter.heartbeat]))
        ids = {each: heartbeat_id if each.id is None else each.id for each in messages}
        self.ids = {each: number for each, number in ids.items() if number is not None}
        self._by_id = {number: each for each, number in self.ids.items() if each is not Insulation}
        self._id_at = 5 if kind is Kind.MONITORING else 3
        self._crc_from = 1 if chapter.crc_covers_length else 3

    def encode(self, message: Message) -> bytes:
        fields, message_id = group_of(type(message)).write(message), bytes([self.ids[type(message)]])
        if isinstance(message, OnBoardStatus):
            addresses, fields = fields[:_ADDRESSES], fields[_ADDRESSES:]
            covered = message_id + len(fields).to_bytes(2) + fields
            rest = addresses + b"\x01" + covered + self._sum(covered)
            return ON_BOARD_HEADER + len(rest).to_bytes(2) + rest
        body = fields[: self._id_at - 3] + message_id + fields[self._id_at - 3 :]
        if isinstance(message, AxleStatus):
            return HEADER + (len(body) + 4).to_bytes(2) + body + HEADER
        if isinstance(message, PointCurrent):
            frame = HEADER + (len(body) + 4).to_bytes(2) + body
            return frame + self._sum(frame[1 : len(frame) - len(message.private)]) + END
        frame = HEADER + (len(body) + 5).to_bytes(2) + body + END
        return frame + self._sum(frame[self._crc_from :])

    def kind_of(self, data: bytes) -> type[Message]:
        """What the frame says that it is. Raises `BadFrame`."""
        if not SHORTEST <= len(data) <= LONGEST:
            raise BadFrame(f"a frame has from {SHORTEST} to {LONGEST} bytes, not {len(data)}")
        if data[:1] != (header := ON_BOARD_HEADER if self.kind is Kind.ON_BOARD else HEADER):
            raise BadFrame(f"the header is {data[0]:02X}, not {header[0]:02X}")
        if self.kind is Kind.ON_BOARD:
            return OnBoardStatus
        if (kind := self._by_id.get(data[self._id_at])) is None:
            raise BadFrame(f"MSG_ID {data[self._id_at]:02X} is not one of this peer's")
        return Insulation if kind is PointCurrent and data[6] == INSULATION_TYPE else kind

    def decode(self, data: bytes) -> Message:
        """Raises `BadFrame`."""
        kind = self.kind_of(data)
        # Table 30 puts END after the CRC, and so outside LEN. A maker may well have counted it all the same.
        lengths = (len(data) - 4, len(data) - 3) if kind is PointCurrent else (len(data) - 3,)
        if (length := int.from_bytes(data[1:3])) not in ((len(data),) if kind is AxleStatus else lengths):
            raise BadFrame(f"LEN is {length}, which does not fit a frame of {counted(len(data), 'byte')}")
        if kind is OnBoardStatus:
            self._check(data[4 + _ADDRESSES : -4], data[-4:])
            return self._read(kind, data[3 : 3 + _ADDRESSES] + _on_board_status(data[3 + _ADDRESSES : -4]))
        end, wanted = data[-1 if kind in (AxleStatus, PointCurrent) else -5], HEADER if kind is AxleStatus else END
        if end != wanted[0]:
            raise BadFrame(f"END is {end:02X}, not {wanted[0]:02X}")
        if kind not in (AxleStatus, PointCurrent):
            self._check(data[self._crc_from : -4], data[-4:])
        fields = data[3 : self._id_at] + data[self._id_at + 1 : -1 if kind is AxleStatus else -5]
        message = self._read(kind, fields)
        if isinstance(message, PointCurrent):
            self._check(data[1 : -5 - len(message.private)], data[-5:-1])
        return message

    def _read(self, kind: type[Message], fields: bytes) -> Message:
        reader = Reader(fields, self._devices)
        message: Message = group_of(kind).read(reader)
        if reader.left:
            raise BadFrame("the frame is too long for its fields")
        return message

    def _sum(self, covered: bytes) -> bytes:
        return _function(self.crc.value)(covered).to_bytes(4)

    def _check(self, covered: bytes, given: bytes) -> None:
        if given != (wanted := self._sum(covered)):
            raise BadFrame(f"the CRC is {given.hex().upper()}, not {wanted.hex().upper()}")


def _on_board_status(data: bytes) -> bytes:
    """A frame may have other messages too, which are a project's own (chapter 5)."""
    reader = Reader(data)
    messages = {reader.number(1): reader.take(reader.number(2)) for _ in range(reader.number(1))}
    if reader.left:
        raise BadFrame("the frame is too long for its messages")
    if (status := messages.get(OnBoardStatus.id or 0)) is None:
        raise BadFrame(f"the frame has no message {OnBoardStatus.id}")
    return status
