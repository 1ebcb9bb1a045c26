"""A message is a header, a packet, a CRC and an end mark (1.4, 2.3). Numbers are little-endian."""

from __future__ import annotations

from binascii import crc_hqx
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, NamedTuple, get_args, get_type_hints

from msgspec import Struct

from ctc.base.text import counted
from ctc.protocols.ends import BadFrame
from ctc.protocols.otc.codes import INTERCOMS
from ctc.protocols.otc.packets import PACKETS, Packet, Wire

CRC_START = 0xFFFF
END = 0xFF
SERVERS = (1, 2)
TRAIN_LETTERS = 4


class FromCentre(Struct, frozen=True):
    server: Annotated[int, Wire("Server")]
    console: Annotated[int, Wire("Console")]
    count: Annotated[int, Wire("MCount", 2)]


class FromTrain(Struct, frozen=True):
    train: Annotated[str, Wire("Train ID", TRAIN_LETTERS)]
    radio: Annotated[int, Wire("N_TROU")]
    direction: Annotated[str, Wire("DIR")]
    test_mode: Annotated[str, Wire("TestMode")]
    count: Annotated[int, Wire("Mcount", 2)]


class Message(NamedTuple):
    header: FromCentre | FromTrain
    packet: Packet


def train_id(number: str) -> str:
    """Three letters are padded on the left and end in a zero. A longer number fills the field with its last four."""
    return "".join(letter if letter.isascii() else "?" for letter in number[-TRAIN_LETTERS:]).rjust(TRAIN_LETTERS - 1)


def encode(message: Message, crc_start: int = CRC_START) -> bytes:
    fields = _pack(message.packet)
    body = _pack(message.header) + bytes((message.packet.number, len(fields) + 2)) + fields
    return body + crc_hqx(body, crc_start).to_bytes(2, "little") + bytes((END,))


def decode(data: bytes, crc_start: int = CRC_START) -> Message:
    """Raises `BadFrame`."""
    if (stated := stated_size(data)) is None:
        raise BadFrame(f"a message cannot be as short as {counted(len(data), 'byte')}")
    if stated != len(data):
        raise BadFrame(f"its length calls for {counted(stated, 'byte')}, and it has {len(data)}")
    if data[-1] != END:
        raise BadFrame("it does not end with FF")
    if (sent := int.from_bytes(data[-3:-1], "little")) != (due := crc_hqx(data[:-3], crc_start)):
        raise BadFrame(f"its CRC is {sent:04X}, and should be {due:04X}")
    header = _header_of(data)
    at = _size(header)
    number, length = data[at : at + 2]
    if (kind := PACKETS.get(number)) is None or (number < 100) != (header is FromCentre):
        raise BadFrame(f"there is no message {number} from {'the centre' if header is FromCentre else 'a train'}")
    if length != _size(kind) + 2:
        raise BadFrame(f"message {number} has a length of {_size(kind) + 2}, not {length}")
    return Message(_unpack(header, data), _unpack(kind, data[at + 2 :]))


def stated_size(data: bytes) -> int | None:
    """Of the message that these bytes begin, if they reach its length."""
    at = _size(_header_of(data))
    return at + data[at + 1] + 3 if len(data) >= at + 2 else None


def fields_of(part: Struct) -> Iterator[tuple[Wire, Any]]:
    return ((wire, getattr(part, name)) for name, _, wire in layout_of(type(part)))


@cache
def layout_of(kind: Any) -> tuple[tuple[str, type, Wire], ...]:
    hints = get_type_hints(kind, include_extras=True)
    return tuple((name, get_args(hints[name])[0], get_args(hints[name])[1]) for name in kind.__struct_fields__)


def _header_of(data: bytes) -> type:
    """A train's begins with a letter, and the centre's never does."""
    return FromCentre if data and data[0] in SERVERS else FromTrain


@cache
def _size(kind: type) -> int:
    return sum(wire.size for _, _, wire in layout_of(kind))


def _pack(part: Struct) -> bytes:
    packed = b""
    for wire, value in fields_of(part):
        if isinstance(value, int):
            packed += value.to_bytes(wire.size, "little")
        elif isinstance(value, frozenset):
            packed += bytes(unit in value for unit in INTERCOMS)
        elif len(value) > wire.size:
            raise ValueError(f"{wire.name} holds {counted(wire.size, 'byte')}")
        else:
            packed += (value.encode("latin-1") if isinstance(value, str) else value).ljust(wire.size, b"\0")
    return packed


def _unpack(kind: type, data: bytes) -> Any:
    values: list[object] = []
    for _, form, wire in layout_of(kind):
        raw, data = data[: wire.size], data[wire.size :]
        if form is int:
            values.append(int.from_bytes(raw, "little"))
        elif form in (str, bytes):
            text = raw.partition(b"\0")[0]
            values.append(text.decode("latin-1") if form is str else text)
        else:
            values.append(frozenset(unit for unit, on in zip(INTERCOMS, raw, strict=True) if on))
    return kind(*values)
