"""The 32-byte record. The specification gives the fields and their order. Their widths and codes are our own."""

from __future__ import annotations

from binascii import crc_hqx
from enum import IntEnum
from typing import Any

from msgspec import Struct

from ctc.protocols.ends import BadFrame
from ctc.protocols.ring96.stream import Finder

SYNC = bytes.fromhex("7FFFFFFE")
RECORD_BYTES = 32
BLOCK_BYTES = len(SYNC) + RECORD_BYTES
NUMBER_LETTERS = 6
NO_TIME = 0xFFFF
MOST_LATE_MIN = 0x7FFF

# The specification's name, ours, and the bits, highest first.
FIELDS = (
    ("資訊類別", "kind", 8),
    ("SEQ", "sequence", 8),
    ("車次", "number", 8 * NUMBER_LETTERS),
    ("車種", "type", 8),
    ("始發站", "origin", 12),
    ("目的地", "destination", 12),
    ("誤點・早開", "late_min", 16),
    ("備用", "check", 16),  # It is spare, and nothing else would show damage: CRC-16/CCITT-FALSE with these bits 0.
    ("停站月台", "platform", 8),
    ("車次窗編號", "window", 16),
    ("消去窗編號", "erased_window", 16),
    ("時刻表種別", "timetable", 4),
    ("封鎖資訊", "blocked", 4),
    ("實際佔線", "track", 8),
    ("方向資訊", "direction", 4),
    ("下一停車站", "next_stop", 12),
    ("某到達時刻", "time_min", 16),
    ("列車等級", "rank", 4),
    ("交換變更", "changed_meet", 12),
    ("追越站", "overtaking", 12),
    ("實績採時站", "timed_at", 12),
)
MOST = {name: (1 << bits) - 1 for _, name, bits in FIELDS}


class Kind(IntEnum):
    TRAIN = 1
    TRAIN_GONE = 2
    FAULT = 3
    FAULT_CLEARED = 4


class Record(Struct, frozen=True):
    """Places, windows and classes are numbered from 1 as in `Codes`, and 0 is none.

    A fault uses `number` for its serial number, `type` for its kind, `rank` for its severity, `time_min` for when it
    was last raised and `timed_at` for its place.
    """

    kind: Kind
    number: str
    sequence: int = 0
    type: int = 0
    origin: int = 0
    destination: int = 0
    late_min: int = 0
    platform: int = 0
    window: int = 0
    erased_window: int = 0
    timetable: int = 0
    blocked: int = 0
    track: int = 0
    direction: int = 0
    next_stop: int = 0
    time_min: int = NO_TIME
    rank: int = 0
    changed_meet: int = 0
    overtaking: int = 0
    timed_at: int = 0

    @property
    def subject(self) -> tuple[bool, str]:
        """Whether it is about a train, and which train or fault."""
        return self.kind in (Kind.TRAIN, Kind.TRAIN_GONE), self.number

    @property
    def final(self) -> bool:
        return self.kind in (Kind.TRAIN_GONE, Kind.FAULT_CLEARED)


def is_number(text: str) -> bool:
    return 0 < len(text) <= NUMBER_LETTERS and all("!" <= letter <= "~" for letter in text)


def encode(record: Record) -> bytes:
    """The sync word and the record. Raises `BadFrame` for a value that does not fit."""
    if not is_number(record.number):
        raise BadFrame(f"車次 {record.number!r} must be 1 to {NUMBER_LETTERS} ASCII characters")
    if not -MOST_LATE_MIN - 1 <= record.late_min <= MOST_LATE_MIN:
        raise BadFrame(f"誤點・早開 cannot hold {record.late_min}")
    values = {name: getattr(record, name, 0) for _, name, _ in FIELDS}
    values["number"] = int.from_bytes(record.number.ljust(NUMBER_LETTERS).encode())
    values["late_min"] &= MOST["late_min"]
    return SYNC + _pack(values | {"check": crc_hqx(_pack(values), 0xFFFF)})


def decode(block: bytes) -> Record:
    if len(block) != BLOCK_BYTES:
        raise BadFrame(f"a sync word and a record are {BLOCK_BYTES} bytes, but there are {len(block)}")
    if not block.startswith(SYNC):
        raise BadFrame("a record must follow the sync word 7FFFFFFE")
    whole = int.from_bytes(block[len(SYNC) :])
    values: dict[str, Any] = {}
    for _, name, bits in reversed(FIELDS):
        whole, values[name] = divmod(whole, 1 << bits)
    check, wanted = values.pop("check"), crc_hqx(_pack(values | {"check": 0}), 0xFFFF)
    if check != wanted:
        raise BadFrame(f"the check in 備用 is {check:04X}, but should be {wanted:04X}")
    if not min(Kind) <= values["kind"] <= max(Kind):
        raise BadFrame(f"資訊類別 is {values['kind']}, but must be from {min(Kind)} to {max(Kind)}")
    number = values["number"].to_bytes(NUMBER_LETTERS).decode("latin-1").rstrip(" ")
    if not is_number(number):
        raise BadFrame(f"車次 {number!r} must be 1 to {NUMBER_LETTERS} ASCII characters")
    late_min = int.from_bytes(values["late_min"].to_bytes(2), signed=True)
    values.update(kind=Kind(values["kind"]), number=number, late_min=late_min)
    return Record(**values)


def finder() -> Finder[Record]:
    return Finder(SYNC, BLOCK_BYTES, decode)


def _pack(values: dict[str, int]) -> bytes:
    whole = 0
    for title, name, bits in FIELDS:
        if not 0 <= values[name] <= MOST[name]:
            raise BadFrame(f"{title} cannot hold {values[name]}")
        whole = whole << bits | values[name]
    return whole.to_bytes(RECORD_BYTES)
