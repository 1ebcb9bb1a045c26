"""Describes frames in the standard's own field names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from ctc.protocols.ends import BadFrame
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.chapters import CHAPTERS
from ctc.protocols.mss.frames import END, HEADER, LONGEST, SHORTEST, Codec, Crc, group_of
from ctc.protocols.mss.messages.base import Message
from ctc.protocols.mss.messages.station import AxleStatus, LeuStatus
from ctc.protocols.traffic import Dialect, Fields

MOST_LEU_DEVICES = 32

_CODECS = [[Codec(kind, crc) for crc in Crc] for kind in CHAPTERS]
_START = re.compile(rb"[\xaa\xff](?=[\x00-\x20].)", re.DOTALL)


def _name(kind: type[Message]) -> str:
    return re.sub("(?<=.)(?=[A-Z])", " ", kind.__name__).lower()


_ROUTINE = {_name(kind) for codecs in _CODECS for kind in codecs[0].ids if kind.routine}


def _known(codec: Codec, data: bytes) -> dict[str, object]:
    kind = type(message := codec.decode(data))
    known = {"name": _name(kind), "peer": codec.kind.value, "MSG_ID": f"{codec.ids[kind]:02X}"}
    return {**known, **group_of(kind).show(message), "CRC": None if kind is AxleStatus else codec.crc.value}


def describe(data: bytes) -> dict[str, object]:
    """Peers share MSG_IDs, so a frame is that of the peer whose layout and CRC it fits. Raises `BadFrame`."""
    faults: list[BadFrame] = []
    for codec in _candidates(data):
        try:
            return _known(codec, data)
        except BadFrame as fault:
            faults.append(fault)
    if not faults:
        _CODECS[-1][0].kind_of(data)
    raise faults[0]


def _candidates(data: bytes) -> Iterator[Codec]:
    for codecs in _CODECS:
        with suppress(BadFrame):
            yield from _fitting_leus(data) if codecs[0].kind_of(data) is LeuStatus else ()
            yield from codecs


def _fitting_leus(data: bytes) -> list[Codec]:
    """The frame does not say how many devices an LEU has. The count that leaves least over comes first."""
    left_over = {}
    for codec in (Codec(Kind.LEU, crc, devices) for crc in Crc for devices in range(MOST_LEU_DEVICES + 1)):
        with suppress(BadFrame):
            if isinstance(message := codec.decode(data), LeuStatus):
                left_over[codec] = len(message.private)
    return sorted(left_over, key=left_over.__getitem__)


def split_capture(data: bytes) -> Iterator[bytes]:
    """Frames that were saved one after another, and the runs of bad bytes between them."""
    done = 0
    for start in (match.start() for match in _START.finditer(data)):
        if start >= done and (frame := _frame_at(data, start)):
            yield from filter(None, (data[done:start], frame))
            done = start + len(frame)
    yield from filter(None, [data[done:]])


def _frame_at(data: bytes, start: int) -> bytes | None:
    length = int.from_bytes(data[start + 1 : start + 3])
    for size in (length + 3, length + 4, length):
        if SHORTEST <= size <= min(LONGEST, len(data) - start):
            frame = data[start : start + size]
            if frame[:1] != HEADER or frame[-5:-4] == END or frame[-1:] in (END, HEADER):
                with suppress(BadFrame):
                    describe(frame)
                    return frame
    return None


def _headline(fields: Fields) -> str:
    name = str(fields["name"])
    return "" if name in _ROUTINE or "heartbeat" in name else name.capitalize().replace("Ats", "ATS")


def dialect_of(codec: Codec) -> Dialect:
    """For a link whose peer is known."""
    return Dialect("mss", lambda data: [data], partial(_known, codec), _headline, datagrams=True)


DIALECT = Dialect("mss", split_capture, describe, _headline, datagrams=True)
