"""The frame of 3.3.1 5): to bytes, from bytes, and out of a stream.

Nothing is escaped, so STX and ETX also occur inside frames. A frame is known by its length and its CRC. When a
start proves false, the search goes on from the very next byte, so no good frame behind it is lost.
"""

from __future__ import annotations

import struct
from collections.abc import Callable
from functools import cache
from math import inf
from typing import Any

import crcmod
from msgspec import Struct
from msgspec.structs import astuple

from ctc.base.text import counted
from ctc.protocols.ends import BadFrame
from ctc.protocols.krsa.messages import SHAPES, Message, Shape
from ctc.protocols.krsa.settings import FRAME_S, MOST_DATA_BYTES, STATION_NUMBERS, Settings

STX, ETX = 0x02, 0x03
POLYNOMIAL = 0x18005  # 3.4.1: x^16 + x^15 + x^2 + 1
LAST_SEQUENCE = 0x7F
LONG = 0x80  # In the sequence byte: add 256 to the length.
TAIL_BYTES = 3
_MIRROR = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class Frame(Struct, frozen=True, gc=False):
    sequence: int
    message: Message
    station: int | None = None


class Damage(Struct, frozen=True):
    """A start that led to no frame, with as much of its header as arrived."""

    cause: str
    sequence: int | None
    station: int | None


def sequence_after(sequence: int, steps: int = 1) -> int:
    """3.4.2 4): 0x7F is followed by 0x01, because 0x00 means a new start."""
    return (sequence + steps - 1) % LAST_SEQUENCE + 1


class Codec:
    """Frames under one link's settings. Get it from `codec_for`, so that links share what it remembers."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.header_bytes = 4 + settings.numbered
        self._counted = int(settings.numbered and settings.length_counts_station)
        self._order = ">" if settings.byte_order == "big" else "<"
        self._crc: Callable[[bytes], int] = crcmod.mkCrcFun(POLYNOMIAL, settings.crc_initial, settings.crc_reflected)
        self._shapes: dict[int, list[Shape]] = {}
        for shape in SHAPES.values():
            if settings.form in shape.forms:
                self._shapes.setdefault(shape.code, []).append(shape)
        # Nearly all traffic is polls and ACKs. Frames with no data are few, so each is worked out only once.
        self.known: dict[bytes, Frame] = {}
        self._made: dict[tuple[int, type[Message], int | None], bytes] = {}

    def mirrored(self, data: bytes) -> bytes:
        """From the line's bit order to ours, or back."""
        return data.translate(_MIRROR) if self.settings.mirror_bits else data

    def encode(self, frame: Frame) -> bytes:
        """Raises ValueError for a frame that this link cannot carry."""
        key = frame.sequence, type(frame.message), frame.station
        if made := self._made.get(key):
            return made
        data = self.data_of(frame.message)
        if not 0 <= frame.sequence <= LAST_SEQUENCE:
            raise ValueError(f"sequence number {frame.sequence} is not from 0 to {LAST_SEQUENCE}")
        if frame.station not in (STATION_NUMBERS if self.settings.numbered else (None,)):
            raise ValueError(f"the {self.settings.form} form has no station number {frame.station}")
        length = len(data) + self._counted
        header = length & 0xFF, frame.sequence | (LONG if length > 0xFF else 0), SHAPES[key[1]].code
        body = bytes(header if frame.station is None else (*header, frame.station)) + data
        made = self.mirrored(b"%c%b%b%c" % (STX, body, self._crc(body).to_bytes(2, "little"), ETX))
        if not data and not SHAPES[key[1]].each:
            self._made[key], self.known[made] = made, frame
        return made

    def data_of(self, message: Message) -> bytes:
        shape = SHAPES[type(message)]
        if self.settings.form not in shape.forms:
            raise ValueError(f"the {self.settings.form} form has no {shape.title} message")
        values: list[Any] = [value.encode() if isinstance(value, str) else value for value in astuple(message)]
        try:
            rest = values.pop() if shape.each else b""
            if not isinstance(rest, bytes):
                rest = b"".join([struct.pack(self._order + shape.each, *entry) for entry in rest])
            data = struct.pack(self._order + shape.head, *values) + rest
        except struct.error as error:
            raise ValueError(f"a value does not fit the {shape.title} message: {error}") from None
        if len(data) > MOST_DATA_BYTES:
            raise ValueError(f"the {shape.title} message has {len(data)} bytes of data, over {MOST_DATA_BYTES}")
        return data if shape.subtype is None else bytes((shape.subtype,)) + data

    def decode(self, data: bytes) -> Frame:
        """Exactly one frame, or BadFrame."""
        data = self.mirrored(data)
        if not data:
            raise BadFrame("there are no bytes")
        if data[0] != STX:
            raise BadFrame(f"the first byte is 0x{data[0]:02X}, not STX (0x02)")
        if len(data) < self.header_bytes + TAIL_BYTES:
            raise BadFrame(f"a frame has at least {self.header_bytes + TAIL_BYTES} bytes, and this has {len(data)}")
        size = self.size_at(data, 0)
        if size != len(data):
            raise BadFrame(f"Data Length makes the frame {size} bytes long, but it has {len(data)}")
        return self.unpack(data)

    def size_at(self, data: bytes, start: int) -> int:
        """The size of the frame whose header is at `start`. Most false starts end here, without a wait."""
        length = data[start + 1] + (0x100 if data[start + 2] & LONG else 0) - self._counted
        code = data[start + 3]
        if code not in self._shapes:
            raise BadFrame(f"the {self.settings.form} form has no Message Type 0x{code:02X}")
        for shape in self._shapes[code]:
            if length in shape.sizes:
                return self.header_bytes + length + TAIL_BYTES
        raise BadFrame(f"Message Type 0x{code:02X} cannot have a Data Length of {length + self._counted}")

    def unpack(self, whole: bytes) -> Frame:
        """`whole` is in our bit order, and as long as `size_at` says."""
        if whole[-1] != ETX:
            raise BadFrame(f"the last byte is 0x{whole[-1]:02X}, not ETX (0x03)")
        sent, due = whole[-3] | whole[-2] << 8, self._crc(whole[1:-3])
        if sent != due:
            raise BadFrame(f"the CRC is 0x{sent:04X}, but the bytes give 0x{due:04X}")
        station = whole[4] if self.settings.numbered else None
        if station is not None and station not in STATION_NUMBERS:
            raise BadFrame(f"Station No. {station} is not from 1 to {STATION_NUMBERS[-1]}")
        data = whole[self.header_bytes : -TAIL_BYTES]
        frame = Frame(whole[2] & LAST_SEQUENCE, self._message(whole[3], data), station)
        if not data:
            self.known[self.mirrored(whole)] = frame
        return frame

    def _message(self, code: int, data: bytes) -> Message:
        for shape in self._shapes[code]:
            if shape.subtype is None:
                break
            if shape.subtype == data[0] and len(data) in shape.sizes:
                data = data[1:]
                break
        else:
            raise BadFrame(f"no train number message has Type 0x{data[0]:02X} and {counted(len(data), 'byte')} of data")
        values: list[Any] = list(struct.unpack_from(self._order + shape.head, data))
        if shape.subtype is not None:
            values = [value.decode("latin-1") if isinstance(value, bytes) else value for value in values]
        if shape.each:
            rest = data[shape.sizes.start :]
            values.append(rest if shape.each == "s" else tuple(struct.iter_unpack(self._order + shape.each, rest)))
        try:
            return shape.message(*values)
        except ValueError as error:
            raise BadFrame(f"{shape.title}: {error}") from None

    def frame_at(self, data: bytes, start: int) -> tuple[Frame, int] | None:
        """The frame that begins at an STX, and its size, or None if more bytes are needed to tell."""
        if len(data) < start + self.header_bytes:
            return None
        size = self.size_at(data, start)
        return None if len(data) < start + size else (self.unpack(data[start : start + size]), size)


@cache
def codec_for(settings: Settings) -> Codec:
    return Codec(settings)


class FrameReader:
    """Finds frames in a stream. It never holds as much as one longest frame."""

    def __init__(self, settings: Settings) -> None:
        self._codec = codec_for(settings)
        self.held = b""
        self._arrived_s: list[float] = []

    @property
    def due_s(self) -> float:
        """When ΔR runs out for the frame that has begun."""
        return self._arrived_s[0] + FRAME_S if self.held else inf

    def feed(self, data: bytes, now_s: float) -> list[Frame | Damage]:
        if not self.held and (frame := self._codec.known.get(data)):
            return [frame]
        self.held += self._codec.mirrored(data)
        self._arrived_s += [now_s] * len(data)
        return self._search(-inf)

    def expire(self, now_s: float) -> list[Frame | Damage]:
        """Gives up each start whose ΔR has run out, and looks behind it."""
        return self._search(now_s)

    def _search(self, now_s: float) -> list[Frame | Damage]:
        found: list[Frame | Damage] = []
        held, start = self.held, 0
        while (start := held.find(STX, start)) >= 0:
            try:
                whole = self._codec.frame_at(held, start)
            except BadFrame as error:
                cause = str(error)
            else:
                if whole:
                    found.append(whole[0])
                    start += whole[1]
                    continue
                if now_s < self._arrived_s[start] + FRAME_S:
                    break
                cause = f"no ETX came within {FRAME_S:g} s of STX"
            header = held[start : start + self._codec.header_bytes]
            sequence = header[2] & LAST_SEQUENCE if len(header) > 2 else None
            found.append(Damage(cause, sequence, header[4] if len(header) > 4 else None))
            start += 1
        self.held, self._arrived_s = (b"", []) if start < 0 else (held[start:], self._arrived_s[start:])
        return found
