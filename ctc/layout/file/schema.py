"""What a layout file may hold. Each `description` finishes the sentence "... must be"."""

from __future__ import annotations

from enum import StrEnum
from functools import cache
from typing import Annotated, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import FieldInfo, fields

from ctc.model.railway import End

FORMAT = "meetpass-layout"
VERSION = 1

Code = Annotated[str, Meta(pattern=r"\A[^\x00-\x1f]{1,200}\Z", description="a code or name in quotes")]
Words = Annotated[str, Meta(pattern=r"\A[^\x00-\x1f]{0,200}\Z", description="one short line of text in quotes")]
Label = Annotated[
    str, Meta(pattern=r"\A[A-Za-z0-9_.-]{1,60}\Z", description="a name in quotes, of A-Z, a-z, 0-9, _ . and -")
]
Qualified = Annotated[
    str, Meta(pattern=r"\A.{1,200}:[A-Za-z0-9_.-]{1,60}\Z", description='a place code and a name, as "6070:B1-1T"')
]
Setting = Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_.-]{1,60}[NR]\Z", description='points and N or R, as "11N"')]
Address = Annotated[int, Meta(ge=1, le=65_535, description="a whole number from 1 to 65535")]
Count = Annotated[int, Meta(ge=1, le=999, description="a whole number from 1 to 999")]
Metres = Annotated[float, Meta(ge=0.001, le=1e6, description="metres, above 0 and at most 1000000")]
Km = Annotated[float, Meta(gt=0, le=1000, description="km, above 0 and at most 1000")]
Kmh = Annotated[float, Meta(ge=1, le=1000, description="km/h, from 1 to 1000")]
Rate = Annotated[float, Meta(ge=0.01, le=10, description="m/s², from 0.01 to 10")]
Weight = Annotated[float, Meta(ge=0, le=1e6, description="a number from 0 to 1000000")]
ThrowTime = Annotated[float, Meta(gt=0, le=60, description="seconds, above 0 and at most 60")]
Position = Annotated[float, Meta(ge=-1000, le=1000, description="a number from -1000 to 1000")]
LinkRow = Annotated[
    tuple[Label, Label, Metres], Meta(description='two nodes and a length in metres, as ["a", "b", 40]')
]
HaltRow = Annotated[tuple[Code, Metres], Meta(description='a halt and metres from the start, as ["5140", 3100]')]
SpeedRow = Annotated[tuple[Metres, Kmh], Meta(description="metres from the start and km/h, as [3100, 100]")]


class PlaceKind(StrEnum):
    STATION = "station"
    SIGNAL = "signal"
    HALT = "halt"


class Row(Struct, frozen=True, forbid_unknown_fields=True):
    pass


@cache
def keys_of(kind: type[Row]) -> dict[str, FieldInfo]:
    return {info.encode_name: info for info in fields(kind)}


class ClassRow(Row, frozen=True):
    code: Code
    name: Words
    rank: Count
    weight: Weight
    max_kmh: Kmh
    accel: Rate
    brake: Rate
    length_m: Metres
    local_name: Words = ""


class SectionRow(Row, frozen=True, kw_only=True):
    start: Code = field(name="from")
    from_end: End = End.B
    to: Code
    to_end: End = End.A
    km: Km
    tracks: Count
    max_kmh: Kmh
    line: Words = ""
    local_line: Words = ""


class AreaRow(Row, frozen=True, kw_only=True):
    name: Code
    local_name: Words = ""
    desk: Words = ""
    places: tuple[Code, ...]


class PriorityRow(Row, frozen=True, kw_only=True):
    place: Code
    class_code: Code = field(name="class")
    enters_by: End
    tracks: tuple[Count, ...]


class NodeRow(Row, frozen=True):
    name: Label
    x: Position
    y: Position


class CircuitRow(Row, frozen=True, kw_only=True):
    name: Label
    max_kmh: Kmh | None = None
    address: Address | None = None
    links: tuple[LinkRow, ...]


class PointsRow(Row, frozen=True):
    """`normal` and `reverse` are the nodes that the two legs lead to."""

    name: Label
    node: Label
    normal: Label
    reverse: Label
    throw_s: ThrowTime = 5.0
    address: Address | None = None


class SignalRow(Row, frozen=True):
    name: Label
    kind: Literal["home", "starting"]
    node: Label
    towards: End
    address: Address | None = None


class TrackRow(Row, frozen=True):
    number: Count
    circuit: Label
    platform: bool = True
    address: Address | None = None


class RouteRow(Row, frozen=True, kw_only=True):
    entrance: Label = field(name="from")
    to: Label
    name: Label | None = None
    points: tuple[Setting, ...] | None = None
    circuits: tuple[Label, ...] | None = None
    max_kmh: Kmh | None = None
    address: Address | None = None


class DeviceRow(Row, frozen=True, kw_only=True):
    id: Label
    name: Code | None = None
    circuit: Code
    address: Address | None = None


class CrossingRow(DeviceRow, frozen=True, kw_only=True):
    at_departure: bool = False


class CatenaryRow(Row, frozen=True, kw_only=True):
    id: Label
    name: Code | None = None
    address: Address | None = None
    circuits: tuple[Code, ...]


class PlaceRow(Row, frozen=True):
    code: Code
    name: Code
    local_name: Words = ""
    kind: PlaceKind = PlaceKind.STATION
    alias: Words = ""
    address: Address | None = None
    nodes: tuple[NodeRow, ...] = ()
    circuits: tuple[CircuitRow, ...] = ()
    points: tuple[PointsRow, ...] = ()
    signals: tuple[SignalRow, ...] = ()
    tracks: tuple[TrackRow, ...] = ()
    routes: tuple[RouteRow, ...] | None = None
    crossings: tuple[CrossingRow, ...] = ()
    anemometers: tuple[DeviceRow, ...] = ()
    electric_locks: tuple[DeviceRow, ...] = ()
    catenary: tuple[CatenaryRow, ...] = ()


class BlockRow(Row, frozen=True):
    circuit: Qualified
    length_m: Metres
    max_kmh: Kmh | None = None
    address: Address | None = None
    forward: Qualified | None = None
    forward_address: Address | None = None
    backward: Qualified | None = None
    backward_address: Address | None = None


class LineRow(Row, frozen=True, kw_only=True):
    places: tuple[Code, ...]
    number: Count = 1
    id: Code | None = None
    address: Address | None = None
    from_home: Label | None = None
    to_home: Label | None = None
    halts: tuple[HaltRow, ...] | None = None
    speeds: tuple[SpeedRow, ...] | None = None
    windows: tuple[Count, ...] | None = None
    blocks: tuple[BlockRow, ...]


class Document(Row, frozen=True, kw_only=True):
    format: Code
    version: Count
    name: Code
    classes: tuple[ClassRow, ...]
    sections: tuple[SectionRow, ...]
    areas: tuple[AreaRow, ...] = ()
    priorities: tuple[PriorityRow, ...] = ()
    place: tuple[PlaceRow, ...]
    line: tuple[LineRow, ...]
