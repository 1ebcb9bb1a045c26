"""A layout as journals store it and as `/api/v1/layout` serves it. These classes are the format, and nothing else.

Each mapping is keyed by id. The layout's own classes say what the fields mean, and are free to change.
"""

from __future__ import annotations

from typing import Literal

import msgspec
from msgspec import Struct

from ctc.layout import layout as model

_End = Literal["A", "B"]


class Place(Struct, frozen=True):
    code: str
    name: str
    local_name: str
    kind: Literal["station", "signal", "halt"]
    tracks: int
    alias: str = ""


class RailwaySection(Struct, frozen=True):
    start: str
    start_end: _End
    finish: str
    finish_end: _End
    km: float
    tracks: int
    max_kmh: float
    line_name: str


class RailwayClass(Struct, frozen=True):
    code: str
    name: str
    rank: int
    weight: float
    max_kmh: float
    accel_ms2: float
    brake_ms2: float
    length_m: float


class Area(Struct, frozen=True):
    name: str
    local_name: str
    desk: str
    places: tuple[str, ...]


class PriorityRoutes(Struct, frozen=True):
    place: str
    class_code: str
    enters_by: _End
    tracks: tuple[int, ...]


class Railway(Struct, frozen=True):
    name: str
    places: dict[str, Place]
    sections: tuple[RailwaySection, ...]
    classes: dict[str, RailwayClass]
    areas: tuple[Area, ...] = ()
    priorities: tuple[PriorityRoutes, ...] = ()
    local_names: dict[str, str] = {}


class Node(Struct, frozen=True):
    id: str
    place: str
    x: float
    y: float


class Link(Struct, frozen=True):
    id: str
    start: str
    finish: str
    length_m: float
    circuit: str


class Circuit(Struct, frozen=True):
    id: str
    name: str
    place: str
    max_kmh: float | None = None


class Points(Struct, frozen=True):
    id: str
    name: str
    place: str
    circuit: str
    node: str
    toe: str
    normal: str
    reverse: str
    throw_s: float = 5.0


class Signal(Struct, frozen=True):
    id: str
    name: str
    place: str
    kind: Literal["home", "starting", "block"]
    rear: str
    forward: bool
    node: str | None = None


class Route(Struct, frozen=True):
    id: str
    name: str
    place: str
    entrance: str
    exit: str | None
    circuits: tuple[str, ...]
    lengths_m: tuple[float, ...]
    points: tuple[tuple[str, Literal["normal", "reverse"]], ...]
    links: tuple[str, ...]
    onto: str | None
    onto_forward: bool
    max_kmh: float | None = None


class Track(Struct, frozen=True):
    id: str
    place: str
    number: int
    circuit: str
    length_m: float
    platform: bool
    signal_a: str | None
    signal_b: str | None


class LineEnd(Struct, frozen=True):
    place: str
    end: _End
    node: str
    home: str


class Block(Struct, frozen=True):
    circuit: str
    length_m: float
    forward_signal: str | None
    backward_signal: str | None


class Line(Struct, frozen=True):
    id: str
    number: int
    tracks: int
    start: LineEnd | None
    finish: LineEnd | None
    places: tuple[str, ...]
    blocks: tuple[Block, ...]
    halts: tuple[tuple[str, float], ...]
    speeds: tuple[tuple[float, float], ...]


class Window(Struct, frozen=True):
    id: str
    segment: str
    circuits: tuple[str, ...]


class Crossing(Struct, frozen=True):
    id: str
    name: str
    place: str
    circuit: str
    at_departure: bool


class Anemometer(Struct, frozen=True):
    id: str
    name: str
    place: str
    circuit: str


class ElectricLock(Struct, frozen=True):
    id: str
    name: str
    place: str
    circuit: str


class CatenarySection(Struct, frozen=True):
    id: str
    name: str
    place: str
    circuits: tuple[str, ...]


class Layout(Struct, frozen=True):
    railway: Railway
    nodes: dict[str, Node]
    links: dict[str, Link]
    circuits: dict[str, Circuit]
    points: dict[str, Points]
    signals: dict[str, Signal]
    routes: dict[str, Route]
    tracks: dict[str, Track]
    lines: dict[str, Line]
    windows: dict[str, Window]
    crossings: dict[str, Crossing] = {}
    anemometers: dict[str, Anemometer] = {}
    electric_locks: dict[str, ElectricLock] = {}
    catenary: dict[str, CatenarySection] = {}
    addresses: dict[str, int] = {}


def to_stored(layout: model.Layout) -> Layout:
    """It has only the fields above, whatever else the layout has gained."""
    return msgspec.convert(msgspec.to_builtins(layout), Layout)


def from_stored(stored: Layout) -> model.Layout:
    plain = msgspec.to_builtins(stored)
    for track in plain["tracks"].values():
        track["station"] = track["place"]
    return msgspec.convert(plain, model.Layout)
