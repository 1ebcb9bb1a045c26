"""A layout as journals store it and as the API serves it. These classes are the format, and nothing else.

`Layout` is version 1, which is released and cannot change. `GraphLayout` adds what any track graph needs.
Each mapping is keyed by id. The layout's own classes say what the fields mean, and are free to change.
"""

# A later version may widen a field of an earlier one.
# mypy: disable-error-code="assignment"

from __future__ import annotations

from typing import Literal

import msgspec
from msgspec import Struct

from ctc.layout import layout as model

VERSION = 2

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


class GraphPlace(Place, frozen=True):
    kind: Literal["station", "signal", "halt", "junction", "boundary"]


class GraphRailway(Railway, frozen=True):
    places: dict[str, GraphPlace]
    barred: tuple[tuple[str, str], ...] = ()


class GraphLink(Link, frozen=True, omit_defaults=True):
    max_kmh: float | None = None
    back_kmh: float | None = None
    gradient: float = 0.0
    item: str = ""
    hidden: bool = False


class Platform(Struct, frozen=True):
    place: str
    number: int
    at_m: float
    name: str = ""
    passengers: bool = True


class Profile(Struct, frozen=True, omit_defaults=True):
    speeds: tuple[tuple[float, float, float], ...] = ()
    gradients: tuple[tuple[float, float, float], ...] = ()
    platforms: tuple[Platform, ...] = ()
    links: tuple[tuple[str, float], ...] = ()


class GraphPoints(Points, frozen=True):
    pair: str | None = None


class GraphSignal(Signal, frozen=True):
    link: str | None = None


class GraphRoute(Route, frozen=True):
    overlap: tuple[str, ...] = ()
    profile: Profile = Profile()


class GraphTrack(Track, frozen=True):
    station: str = ""
    name: str = ""
    profiles: tuple[Profile, Profile] | None = None


class GraphLineEnd(LineEnd, frozen=True):
    home: str | None


class GraphLine(Line, frozen=True):
    start: GraphLineEnd | None
    finish: GraphLineEnd | None
    one_way: bool = False
    name: str = ""
    profiles: tuple[Profile, Profile] | None = None


class Boundary(Struct, frozen=True):
    id: str
    station: str
    node: str
    line: str
    forward: bool


class GraphLayout(Layout, frozen=True):
    """Version 2, which holds any layout. Version 1 has no `version`, and can be read as this too."""

    railway: GraphRailway
    links: dict[str, GraphLink]
    points: dict[str, GraphPoints]
    signals: dict[str, GraphSignal]
    routes: dict[str, GraphRoute]
    tracks: dict[str, GraphTrack]
    lines: dict[str, GraphLine]
    boundaries: dict[str, Boundary] = {}
    drawn: bool = False
    version: Literal[1, 2] = 1


def to_stored(layout: model.Layout) -> GraphLayout:
    return msgspec.convert(msgspec.to_builtins(layout) | {"version": VERSION}, GraphLayout)


def to_version_1(layout: model.Layout) -> Layout | None:
    """None unless that holds all of it."""
    return None if layout.drawn or layout.boundaries else msgspec.convert(msgspec.to_builtins(layout), Layout)


def from_stored(stored: GraphLayout) -> model.Layout:
    plain = msgspec.to_builtins(stored)
    for track in plain["tracks"].values() if stored.version == 1 else ():
        track["station"] = track["place"]
    return msgspec.convert(plain, model.Layout)
