"""The things that a layout is made of. Every `id` is unique in its layout, whatever the kind of thing.

`forward` means from end A to end B on a station track, and from `start` to `finish` on a line.
`place` is the code of the controlled place whose equipment works and reports the thing.
`name` is the short label on the panel, unique within the place.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from ctc.model.railway import End


class Lie(StrEnum):
    NORMAL = "normal"
    REVERSE = "reverse"


class SignalKind(StrEnum):
    HOME = "home"
    STARTING = "starting"
    BLOCK = "block"


@dataclass(frozen=True, slots=True)
class Node:
    """A spot in a place's track plan. `x` grows from end A to end B and `y` downwards, both in track spacings."""

    id: str
    place: str
    x: float
    y: float


@dataclass(frozen=True, slots=True)
class Link:
    """A straight piece of track inside a place. Two links of one circuit that cross with no node are a diamond."""

    id: str
    start: str
    finish: str
    length_m: float
    circuit: str


@dataclass(frozen=True, slots=True)
class Circuit:
    id: str
    name: str
    place: str
    max_kmh: float | None = None


@dataclass(frozen=True, slots=True)
class Points:
    """They stand at `node`. `toe`, `normal` and `reverse` are the three links that meet there, all in `circuit`."""

    id: str
    name: str
    place: str
    circuit: str
    node: str
    toe: str
    normal: str
    reverse: str
    throw_s: float = 5.0


@dataclass(frozen=True, slots=True)
class Signal:
    """`rear` is the circuit on which a train waits for it.

    A home or starting signal stands at `node`, and `forward` says that it reads towards end B of its place.
    A block signal has no node: its line lists it, and `forward` is along that line.
    """

    id: str
    name: str
    place: str
    kind: SignalKind
    rear: str
    forward: bool
    node: str | None = None


@dataclass(frozen=True, slots=True)
class Route:
    """From a controlled signal to the next signal, or to a buffer stop (`exit` is None).

    `circuits` are locked, and released one by one behind the train, which runs `lengths_m` in each.
    `onto` is the station track or line that follows them, or None if the route ends at a second home or starting
    signal. `max_kmh` holds from the centre of the station track to the line, whichever way the train runs.
    """

    id: str
    name: str
    place: str
    entrance: str
    exit: str | None
    circuits: tuple[str, ...]
    lengths_m: tuple[float, ...]
    points: tuple[tuple[str, Lie], ...]
    links: tuple[str, ...]
    onto: str | None
    onto_forward: bool
    max_kmh: float | None = None


@dataclass(frozen=True, slots=True)
class Track:
    """A station track: one circuit, with the platform at its centre. An end with no signal is a buffer stop."""

    id: str
    place: str
    number: int
    circuit: str
    length_m: float
    platform: bool
    signal_a: str | None
    signal_b: str | None

    def exit_signal(self, forward: bool) -> str | None:
        return self.signal_b if forward else self.signal_a


@dataclass(frozen=True, slots=True)
class LineEnd:
    """Where a line meets a controlled place: at `node`, where its outermost home signal stands."""

    place: str
    end: End
    node: str
    home: str


@dataclass(frozen=True, slots=True)
class Block:
    """A block section, and the automatic signals that admit a train to it. The first block each way has none."""

    circuit: str
    length_m: float
    forward_signal: str | None
    backward_signal: str | None


@dataclass(frozen=True, slots=True)
class Line:
    """One running line between two controlled places, from home signal to home signal.

    `start` or `finish` is None where the railway ends at a halt. `places` has every place along it, both ends
    included. `halts` gives the metres from the start to each platform's centre, and `speeds` the km/h that holds
    up to each distance. On double track, line 1 is normally worked forward and line 2 backward.
    """

    id: str
    number: int
    tracks: int
    start: LineEnd | None
    finish: LineEnd | None
    places: tuple[str, ...]
    blocks: tuple[Block, ...]
    halts: tuple[tuple[str, float], ...]
    speeds: tuple[tuple[float, float], ...]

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

    def exit_signal(self, forward: bool) -> str | None:
        end = self.exit_end(forward)
        return end.home if end else None

    def blocks_along(self, forward: bool) -> tuple[Block, ...]:
        return self.blocks if forward else self.blocks[::-1]

    def wrong_line(self, forward: bool) -> bool:
        return self.tracks > 1 and forward != (self.number % 2 == 1)


Segment = Track | Line


@dataclass(frozen=True, slots=True)
class Window:
    """A train number window. It shows the trains whose heads are on `circuits`, which lie along `segment`."""

    id: str
    segment: str
    circuits: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Crossing:
    """A level crossing on `circuit`. One that is `at_departure` is closed by setting a starting route over it."""

    id: str
    name: str
    place: str
    circuit: str
    at_departure: bool


@dataclass(frozen=True, slots=True)
class Anemometer:
    id: str
    name: str
    place: str
    circuit: str


@dataclass(frozen=True, slots=True)
class ElectricLock:
    """The lock on a siding's hand points, which lie in `circuit`. No signal clears over it unless it is normal."""

    id: str
    name: str
    place: str
    circuit: str


@dataclass(frozen=True, slots=True)
class CatenarySection:
    id: str
    name: str
    place: str
    circuits: tuple[str, ...]
