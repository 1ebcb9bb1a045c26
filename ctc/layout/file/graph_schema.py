"""What version 2 of the layout file may hold. Each `description` finishes the sentence "... must be"."""

from __future__ import annotations

from typing import Annotated

from msgspec import Meta, field

from ctc.layout.file.schema import (
    Address,
    AreaRow,
    ClassRow,
    Code,
    Count,
    Kmh,
    PriorityRow,
    Row,
    SectionRow,
    ThrowTime,
    Words,
)
from ctc.model.railway import PlaceKind

VERSION = 2

Length = Annotated[float, Meta(ge=0, le=1e6, description="metres, from 0 to 1000000")]
Position = Annotated[float, Meta(ge=-1e6, le=1e6, description="a number from -1000000 to 1000000")]
Gradient = Annotated[float, Meta(ge=-200, le=200, description="metres of rise per km, from -200 to 200")]
Number = Annotated[int, Meta(ge=0, le=999, description="a whole number from 0 to 999")]
Setting = Annotated[str, Meta(pattern=r"\A[^\x00-\x1f]{1,200}[NR]\Z", description='points and N or R, as "11N"')]
Stop = Annotated[
    str, Meta(pattern=r"\A[^\x00-\x1f]{1,200}:[1-9][0-9]{0,2}\Z", description='a place and a number, as "KIN:2"')
]


class Named(Row, frozen=True):
    """An id such as `KIN:12R` also gives the place and the name, unless those are stated."""

    id: Code
    name: Words | None = None
    place: Words | None = None


class Signal(Named, frozen=True):
    automatic: bool = False
    overlap_m: Length | None = None


class Points(Named, frozen=True):
    pair: Code | None = None
    throw_s: ThrowTime = 5.0


class Platform(Row, frozen=True):
    place: Code
    number: Number
    name: Words = ""
    at_m: Length | None = None
    passengers: bool | None = None


class Entry(Row, frozen=True):
    """In a run: a link if it has a length, and otherwise a node."""

    node: Code | None = None
    facing: Code | Points | None = None
    trailing: Code | Points | None = None
    signal: Code | Signal | None = None
    back_signal: Code | Signal | None = None
    automatic: bool = False
    boundary: Code | None = None
    place: Words | None = None
    x: Position | None = None
    y: Position | None = None

    length_m: Length | None = None
    link: Code | None = None
    circuit: Code | None = None
    platform: Stop | Platform | tuple[Stop | Platform, ...] = ()
    diamond: Code | tuple[Code, ...] = ()
    max_kmh: Kmh | None = None
    back_kmh: Kmh | None = None
    gradient: Gradient | None = None
    reversed: bool = False
    item: Words = ""
    hidden: bool = False


NODE_KEYS = Entry.__struct_fields__[: Entry.__struct_fields__.index("length_m")]
LINK_KEYS = Entry.__struct_fields__[len(NODE_KEYS) :]


class Track(Row, frozen=True, kw_only=True):
    name: Code | None = None
    y: Position | None = None
    circuit: Code | None = None
    max_kmh: Kmh | None = None
    back_kmh: Kmh | None = None
    gradient: Gradient = 0.0
    run: tuple[Code | Length | Entry, ...]


class Place(Row, frozen=True):
    code: Code
    name: Code
    local_name: Words = ""
    kind: PlaceKind = PlaceKind.STATION
    alias: Words = ""
    tracks: Number | None = None


class Circuit(Named, frozen=True):
    max_kmh: Kmh | None = None


class Route(Row, frozen=True, kw_only=True):
    entrance: Code = field(name="from")
    to: Code
    id: Code | None = None
    name: Words | None = None
    points: tuple[Setting, ...] = ()
    max_kmh: Kmh | None = None


class Device(Named, frozen=True, kw_only=True):
    circuit: Code


class Crossing(Device, frozen=True, kw_only=True):
    at_departure: bool = False


class Catenary(Named, frozen=True, kw_only=True):
    circuits: tuple[Code, ...]


class GraphDocument(Row, frozen=True, kw_only=True):
    format: Code
    version: Count
    name: Code
    max_kmh: Kmh | None = None
    overlap_m: Length = 0.0
    flank_protection: bool = False
    classes: tuple[ClassRow, ...]
    places: tuple[Place, ...]
    sections: tuple[SectionRow, ...] = ()
    areas: tuple[AreaRow, ...] = ()
    priorities: tuple[PriorityRow, ...] = ()
    circuits: tuple[Circuit, ...] = ()
    routes: tuple[Route, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    anemometers: tuple[Device, ...] = ()
    electric_locks: tuple[Device, ...] = ()
    catenary: tuple[Catenary, ...] = ()
    track: tuple[Track, ...]
    addresses: dict[str, Address] = field(default_factory=dict)
