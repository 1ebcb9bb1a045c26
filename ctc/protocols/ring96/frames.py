"""The frame of specification 3.3.15. Its figure is missing, so the order of the fields, PAIR and CRC are our own."""

from __future__ import annotations

import struct
from binascii import crc_hqx
from enum import IntEnum

from msgspec import Struct

from ctc.protocols.ends import BadFrame

CYCLE_S = 1.0
MOST_NODES = 20
BOUNDARY_NODE = 1
UNITS = 65
UNIT_BYTES = 6
LAST_SEQUENCE = 0x6E
FLAG = b"\x7e\x7e"

FIELDS = (
    ("F", "2s"),
    ("special flag", "B"),
    ("origin node", "B"),
    ("sequence", "B"),
    ("pair", "B"),
    ("units", f"{UNITS * UNIT_BYTES}s"),
    ("CRC", "H"),  # CRC-16/CCITT-FALSE of all that lies between the first F and itself.
    ("F", "2s"),
)
_FRAME = struct.Struct(">" + "".join(code for _, code in FIELDS))
_CHECKED = struct.Struct(">" + "".join(code for _, code in FIELDS[1:-2]))
FRAME_BYTES = _FRAME.size
EMPTY = bytes(UNITS * UNIT_BYTES)


class Special(IntEnum):
    NORMAL = 0x11
    BACKUP = 0x22


class Pair(IntEnum):
    """The cable has a pair for each. Naming it in the frame lets both share one stream."""

    CONTROL = 0x43
    INDICATION = 0x49


_SPECIALS = {each.value: each for each in Special}
_PAIRS = {each.value: each for each in Pair}


class Frame(Struct, frozen=True, gc=False):
    """The first byte of each unit is the node that it is for or from, or 0 if the unit is empty."""

    special: Special
    origin: int
    sequence: int
    pair: Pair
    units: bytes = EMPTY

    def filled(self) -> list[bytes]:
        units = self.units
        return [units[at : at + UNIT_BYTES] for at in range(0, len(units.rstrip(b"\0")), UNIT_BYTES) if units[at]]


def following(sequence: int) -> int:
    return sequence % LAST_SEQUENCE + 1


def encode(frame: Frame) -> bytes:
    body = _CHECKED.pack(frame.special, frame.origin, frame.sequence, frame.pair, frame.units)
    return FLAG + body + crc_hqx(body, 0xFFFF).to_bytes(2) + FLAG


def decode(data: bytes) -> Frame:
    if len(data) != FRAME_BYTES:
        raise BadFrame(f"a frame is {FRAME_BYTES} bytes, but there are {len(data)}")
    first, special, origin, sequence, pair, units, crc, last = _FRAME.unpack(data)
    if first != FLAG or last != FLAG:
        raise BadFrame("a frame must begin and end with the flag 7E 7E")
    if special not in _SPECIALS:
        raise BadFrame(f"the special flag is {special:02X}, but must be 11 or 22")
    if not 1 <= origin <= MOST_NODES:
        raise BadFrame(f"the origin node is {origin}, but must be from 1 to {MOST_NODES}")
    if not 1 <= sequence <= LAST_SEQUENCE:
        raise BadFrame(f"the sequence number is {sequence:02X}, but must be from 01 to {LAST_SEQUENCE:02X}")
    if pair not in _PAIRS:
        raise BadFrame(f"the pair is {pair:02X}, but must be {Pair.CONTROL:02X} or {Pair.INDICATION:02X}")
    if crc != (wanted := crc_hqx(data[len(FLAG) : len(FLAG) + _CHECKED.size], 0xFFFF)):
        raise BadFrame(f"the CRC is {crc:04X}, but should be {wanted:04X}")
    return Frame(_SPECIALS[special], origin, sequence, _PAIRS[pair], units)
