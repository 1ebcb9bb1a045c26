"""The things that a layout is made of. Every `id` is unique in its layout, whatever the kind of thing.

There are three layers, and each knows only the one below. *Track* is nodes and links, with circuits, points and signals
on it. *Segments* are the lengths of plain track on which a train can stand. *Routes* lead from one segment to the next.

`forward` means from end A to end B on a track, and from `start` to `finish` on a line.
`place` is the code of the controlled place whose equipment works and reports the thing.
`name` is the short label on the panel, unique within the place.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NewType

from ctc.model.railway import End

CircuitId = NewType("CircuitId", str)
PointsId = NewType("PointsId", str)
SignalId = NewType("SignalId", str)
RouteId = NewType("RouteId", str)
SegmentId = NewType("SegmentId", str)

PLATFORM_MARGIN_M = 3.0  # A train stands at least this far inside each end of its track.


class Lie(StrEnum):
    NORMAL = "normal"
    REVERSE = "reverse"


class SignalKind(StrEnum):
    HOME = "home"
    STARTING = "starting"
    BLOCK = "block"


@dataclass(frozen=True, slots=True)
class Node:
    """Where links meet or end. `x` grows to the right and `y` downwards, both in track spacings. No logic reads them.

    On a layout that is `drawn`, all nodes are on one sheet. Otherwise each place has its own, with end A on the left.
    """

    id: str
    place: str
    x: float
    y: float


@dataclass(frozen=True, slots=True)
class Link:
    """A piece of track, drawn straight. Two links of one circuit that cross with no node are a diamond.

    `max_kmh` holds from start to finish, and `back_kmh` the other way if that differs. `gradient` is the rise towards
    the finish, in metres per kilometre. `item` is what the plan that it was imported from calls it.
    A `hidden` link joins two parts of a drawing, and is not drawn.
    """

    id: str
    start: str
    finish: str
    length_m: float
    circuit: str = ""
    max_kmh: float | None = None
    back_kmh: float | None = None
    gradient: float = 0.0
    item: str = ""
    hidden: bool = False

    def far_node(self, near: str) -> str:
        return self.finish if self.start == near else self.start


@dataclass(frozen=True, slots=True)
class Platform:
    """Where a place lies on one of its tracks: `at_m` is its centre. Trains are timed or stop there.

    Timetables name it by `number`, and people by `name` if it has one. Only some are for `passengers`.
    """

    place: str
    number: int
    at_m: float
    name: str = ""
    passengers: bool = True


Span = tuple[float, float, float]  # From and to, in metres, and a figure that holds in between.


@dataclass(frozen=True, slots=True)
class Profile:
    """What a train meets along a route, or along a segment in one direction, in metres from its beginning.

    `speeds` are in km/h, `gradients` in metres of rise per kilometre, and `links` give where each ends.
    """

    speeds: tuple[Span, ...] = ()
    gradients: tuple[Span, ...] = ()
    platforms: tuple[Platform, ...] = ()
    links: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Circuit:
    id: CircuitId
    name: str
    place: str
    max_kmh: float | None = None


@dataclass(frozen=True, slots=True)
class Points:
    """They stand at `node`. `toe`, `normal` and `reverse` are the three links that meet there, all in `circuit`.

    Points that have a `pair` always move with those, and lie the same way.
    """

    id: PointsId
    name: str
    place: str
    circuit: CircuitId
    node: str
    toe: str
    normal: str
    reverse: str
    throw_s: float = 5.0
    pair: PointsId | None = None


@dataclass(frozen=True, slots=True)
class Signal:
    """`rear` is the circuit on which a train waits for it.

    A home or starting signal stands at `node`, and `forward` says that it reads towards end B of its place.
    A block signal is automatic: its line lists it, and `forward` is along that line.
    On a layout that is drawn, every signal has a node, and `link` is the one that it reads into.
    """

    id: SignalId
    name: str
    place: str
    kind: SignalKind
    rear: CircuitId
    forward: bool
    node: str | None = None
    link: str | None = None

    @property
    def controlled(self) -> bool:
        return self.kind is not SignalKind.BLOCK


@dataclass(frozen=True, slots=True)
class Route:
    """From a controlled signal to the next signal, or to a buffer stop (`exit` is None).

    `circuits` are locked, and released one by one behind the train, which runs `lengths_m` in each.
    `onto` is the station track or line that follows them, or None if the route ends at a second home or starting
    signal. Where a signal stands right at the start of a segment, its route has no circuits of its own.
    `max_kmh` holds from the centre of the station track to the line, whichever way the train runs.
    `points` include those that only guard its flank. The `overlap` beyond its exit is kept clear while it is set.
    """

    id: RouteId
    name: str
    place: str
    entrance: SignalId
    exit: SignalId | None
    circuits: tuple[CircuitId, ...]
    lengths_m: tuple[float, ...]
    points: tuple[tuple[PointsId, Lie], ...]
    links: tuple[str, ...]
    onto: SegmentId | None
    onto_forward: bool
    max_kmh: float | None = None
    overlap: tuple[CircuitId, ...] = ()
    profile: Profile = Profile()


@dataclass(frozen=True, slots=True)
class Track:
    """A segment of one circuit, which has no set direction. No train is sent towards an end with no signal, unless
    that is a buffer stop.

    It is track `number` of its `station`, which people may call by a `name`. A siding is one with no `platform`.
    With no station it is only a berth: where a train waits for a signal between one set of points and the next.
    """

    id: SegmentId
    place: str
    number: int
    circuit: CircuitId
    length_m: float
    platform: bool
    signal_a: SignalId | None
    signal_b: SignalId | None
    station: str = ""
    name: str = ""
    profiles: tuple[Profile, Profile] | None = None  # Backward, and forward.

    def exit_signal(self, forward: bool) -> SignalId | None:
        return self.signal_b if forward else self.signal_a


@dataclass(frozen=True, slots=True)
class LineEnd:
    """Where a line meets a controlled place: at `node`, where its outermost home signal stands.

    A line that is signalled one way has no `home` where trains enter it.
    """

    place: str
    end: End
    node: str
    home: SignalId | None


@dataclass(frozen=True, slots=True)
class Block:
    """A circuit of a line, and the automatic signals that admit a train to it. The first block each way has none.

    Any other that has none is protected by the signal before it.
    """

    circuit: CircuitId
    length_m: float
    forward_signal: SignalId | None
    backward_signal: SignalId | None


@dataclass(frozen=True, slots=True)
class Line:
    """One running line between two controlled places, from home signal to home signal.

    `start` or `finish` is None at a buffer stop or a boundary. `places` has every place along it, both ends
    included. `halts` gives the metres from the start to each platform's centre, and `speeds` the km/h that holds
    up to each distance. Where it is one of several `tracks`, odd numbers are normally worked forward and even ones
    backward. A line that is `one_way` is only ever worked forward.
    """

    id: SegmentId
    number: int
    tracks: int
    start: LineEnd | None
    finish: LineEnd | None
    places: tuple[str, ...]
    blocks: tuple[Block, ...]
    halts: tuple[tuple[str, float], ...]
    speeds: tuple[tuple[float, float], ...]
    one_way: bool = False
    name: str = ""
    profiles: tuple[Profile, Profile] | None = None  # Backward, and forward.

    @property
    def length_m(self) -> float:
        return sum(block.length_m for block in self.blocks)

    @property
    def place(self) -> str:
        """The place that reports this line's direction and its block."""
        end = self.start or self.finish
        assert end is not None
        return end.place

    def exit_end(self, forward: bool) -> LineEnd | None:
        return self.finish if forward else self.start

    def exit_signal(self, forward: bool) -> SignalId | None:
        end = self.exit_end(forward)
        return end.home if end else None

    def blocks_along(self, forward: bool) -> tuple[Block, ...]:
        return self.blocks if forward else self.blocks[::-1]

    def sections(self, forward: bool) -> list[list[Block]]:
        """Its blocks in running order, in the groups that lie between one signal and the next."""
        found: list[list[Block]] = []
        for block in self.blocks_along(forward):
            if not found or (block.forward_signal if forward else block.backward_signal):
                found.append([])
            found[-1].append(block)
        return found

    def wrong_line(self, forward: bool) -> bool:
        if self.one_way:
            return not forward
        return self.tracks > 1 and forward != (self.number % 2 == 1)


Segment = Track | Line


@dataclass(frozen=True, slots=True)
class Boundary:
    """Where a line runs on to somebody else's railway: at `node`, which is its finish if `forward` leads out.

    Trains enter and leave there, at the place `station`. One that is about to enter is shown in the approach window,
    which has the boundary's id.
    """

    id: str
    station: str
    node: str
    line: SegmentId
    forward: bool


@dataclass(frozen=True, slots=True)
class Window:
    """A train number window. It shows the trains whose heads are on `circuits`, which lie along `segment`."""

    id: str
    segment: SegmentId
    circuits: tuple[CircuitId, ...]


@dataclass(frozen=True, slots=True)
class Crossing:
    """A level crossing on `circuit`. One that is `at_departure` is closed by setting a starting route over it."""

    id: str
    name: str
    place: str
    circuit: CircuitId
    at_departure: bool


@dataclass(frozen=True, slots=True)
class Anemometer:
    id: str
    name: str
    place: str
    circuit: CircuitId


@dataclass(frozen=True, slots=True)
class ElectricLock:
    """The lock on a siding's hand points, which lie in `circuit`. No signal clears over it unless it is normal."""

    id: str
    name: str
    place: str
    circuit: CircuitId


@dataclass(frozen=True, slots=True)
class CatenarySection:
    id: str
    name: str
    place: str
    circuits: tuple[CircuitId, ...]
