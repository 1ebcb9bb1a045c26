"""How a message's fields lie in bytes: big-endian, in the order of its class.

A field is annotated with its `Wire`, and with the standard's name for it unless that is its own in capitals.
"""

from __future__ import annotations

import struct
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import Annotated, Any, get_type_hints

from msgspec import Struct

from ctc.protocols.ends import BadFrame


class Reader:
    """`agreed` is a count that the two ends have agreed on, because no frame carries it."""

    def __init__(self, data: bytes, agreed: int = 0) -> None:
        self._data, self._at, self.agreed = data, 0, agreed

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, count: int) -> bytes:
        start, self._at = self._at, self._at + count
        if self._at > len(self._data):
            raise BadFrame("the frame is too short for its fields")
        return self._data[start : self._at]

    def number(self, width: int) -> int:
        return int.from_bytes(self.take(width))


class Wire(ABC):
    @abstractmethod
    def read(self, reader: Reader) -> Any: ...

    @abstractmethod
    def write(self, value: Any) -> bytes: ...

    def show(self, value: Any) -> object:
        """As JSON can hold it."""
        return value


@dataclass(frozen=True)
class Whole(Wire):
    width: int
    signed: bool = False

    def read(self, reader: Reader) -> int:
        return int.from_bytes(reader.take(self.width), signed=self.signed)

    def write(self, value: int) -> bytes:
        return value.to_bytes(self.width, signed=self.signed)


@dataclass(frozen=True)
class Numbers(Wire):
    """A count of `width` bytes, and that many of a `struct` code. With no width, the count is the agreed one."""

    width: int
    code: str

    def read(self, reader: Reader) -> tuple[Any, ...]:
        form = f">{reader.number(self.width) if self.width else reader.agreed}{self.code}"
        return struct.unpack(form, reader.take(struct.calcsize(form)))

    def write(self, value: tuple[float, ...]) -> bytes:
        count = len(value).to_bytes(self.width) if self.width else b""
        return count + struct.pack(f">{len(value)}{self.code}", *value)

    def show(self, value: tuple[float, ...]) -> object:
        return [each if isfinite(each) else str(each) for each in value] if self.code == "f" else list(value)


class Bits(Wire):
    """A count of two bytes, and then bits that fill each byte from its lowest (table 20)."""

    def read(self, reader: Reader) -> tuple[bool, ...]:
        count = reader.number(2)
        packed = int.from_bytes(reader.take((count + 7) // 8), "little")
        return tuple(map("1".__eq__, f"{packed:0{count}b}"[::-1][:count]))

    def write(self, value: tuple[bool, ...]) -> bytes:
        packed = sum(1 << index for index, bit in enumerate(value) if bit)
        return len(value).to_bytes(2) + packed.to_bytes((len(value) + 7) // 8, "little")

    def show(self, value: tuple[bool, ...]) -> object:
        return "".join("01"[bit] for bit in value)


@dataclass(frozen=True)
class Octets(Wire):
    """`size` bytes, or else all that are left."""

    size: int | None = None

    def read(self, reader: Reader) -> bytes:
        return reader.take(reader.left if self.size is None else self.size)

    def write(self, value: bytes) -> bytes:
        return value

    def show(self, value: bytes) -> object:
        return value.hex()


class Time(Octets):
    """Year, month, day, hour, minute and second. The year is taken to count from 2000."""

    def show(self, value: bytes) -> object:
        return "{}-{:02}-{:02} {:02}:{:02}:{:02}".format(2000 + value[0], *value[1:]) if any(value) else None


@dataclass(frozen=True)
class Sized(Wire):
    """Two bytes of length, and then that many of `content`."""

    content: Wire

    def read(self, reader: Reader) -> Any:
        return self.content.read(Reader(reader.take(reader.number(2))))

    def write(self, value: Any) -> bytes:
        data = self.content.write(value)
        return len(data).to_bytes(2) + data

    def show(self, value: Any) -> object:
        return self.content.show(value)


@dataclass(frozen=True)
class Many(Wire):
    """A count of `width` bytes, and that many items."""

    width: int
    item: Wire

    def read(self, reader: Reader) -> tuple[Any, ...]:
        return tuple(self.item.read(reader) for _ in range(reader.number(self.width)))

    def write(self, value: tuple[Any, ...]) -> bytes:
        return len(value).to_bytes(self.width) + b"".join(map(self.item.write, value))

    def show(self, value: tuple[Any, ...]) -> object:
        return [self.item.show(each) for each in value]


@dataclass(frozen=True)
class Group(Wire):
    kind: type[Struct]

    @cached_property
    def fields(self) -> list[tuple[str, str, Wire]]:
        """Each one's attribute, its name in the standard, and its wire."""
        hints = get_type_hints(self.kind, include_extras=True)
        found: list[Any] = [(name, *hints[name].__metadata__) for name in self.kind.__struct_fields__]
        return [(name, title[0] if title else name.upper(), wire) for name, wire, *title in found]

    def read(self, reader: Reader) -> Any:
        return self.kind(**{name: wire.read(reader) for name, _, wire in self.fields})

    def write(self, value: Struct) -> bytes:
        return b"".join([wire.write(getattr(value, name)) for name, _, wire in self.fields])

    def show(self, value: Struct) -> dict[str, object]:
        return {title: wire.show(getattr(value, name)) for name, title, wire in self.fields}


U8 = Annotated[int, Whole(1)]
U16 = Annotated[int, Whole(2)]
U32 = Annotated[int, Whole(4)]
Stamp = Annotated[bytes, Time(6)]
Rest = Annotated[bytes, Octets()]
Private = Annotated[Rest, "Private"]
Flags = Annotated[tuple[bool, ...], Bits()]
Words = Annotated[tuple[int, ...], Numbers(2, "H")]
