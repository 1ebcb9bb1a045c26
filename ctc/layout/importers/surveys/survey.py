"""A survey: tracks of known length, the junctions between them, and what stands at so many metres along each.

`up` is the way in which a track's metres rise. Each `id` is the source's own, and `name` is what people call the thing.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

MOST_TRACKS = 5_000
MOST_MARKS = 50_000
LONGEST_TRACK_M = 1_000_000.0


class Spot(NamedTuple):
    track: str
    at_m: float


class Port(NamedTuple):
    """Where a track meets a junction or ends. The track runs `up` from there, or else down.

    Junctions that stand at the very same spot follow each other in the order of their `turn`.
    """

    track: str
    at_m: float
    up: bool
    turn: int = 0


Passage = tuple[Port, Port]


@dataclass(frozen=True, slots=True)
class Junction:
    """The `passages` that a train can make, the straight ones first. With only one, it is a plain joint."""

    id: str
    name: str
    passages: tuple[Passage, ...]
    throw_s: float | None = None


@dataclass(frozen=True, slots=True)
class Mast:
    """A main signal, for trains that run `up` or else down."""

    id: str
    name: str
    spot: Spot
    up: bool
    automatic: bool = False


@dataclass(frozen=True, slots=True)
class Stop:
    """Where trains call at a place. `name` is the track's or the platform's."""

    place: str
    spot: Spot
    name: str = ""


@dataclass(frozen=True, slots=True)
class Reach:
    """A figure that holds along part of a track, for trains that run `up` or else down."""

    track: str
    from_m: float
    to_m: float
    up: bool
    figure: float


@dataclass(frozen=True, slots=True)
class Itinerary:
    """A route from one detector to another, or to an end. It may pass signals. `passages` are by junction."""

    id: str
    entry: str
    up: bool
    exit: str
    passages: dict[str, tuple[Passage, ...]]


@dataclass
class Survey:
    """`tracks` gives lengths, and `places` and `open_ends` names. `speeds` are in km/h, and `gradients` per mille.

    `shapes` has metres along a track, in order, with the x and y at which the source draws or maps that spot.
    """

    name: str
    tracks: dict[str, float] = field(default_factory=dict)
    junctions: list[Junction] = field(default_factory=list)
    buffer_stops: set[Port] = field(default_factory=set)
    open_ends: dict[Port, str] = field(default_factory=dict)
    signals: list[Mast] = field(default_factory=list)
    detectors: dict[str, Spot] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    stops: list[Stop] = field(default_factory=list)
    speeds: list[Reach] = field(default_factory=list)
    gradients: list[Reach] = field(default_factory=list)
    routes: list[Itinerary] = field(default_factory=list)
    shapes: dict[str, list[tuple[float, float, float]]] = field(default_factory=dict)

    def end(self, track: str, *, first: bool) -> Port:
        """Its turn puts an end outside any junction that stands right there."""
        if first:
            return Port(track, 0.0, True, -MOST_MARKS)
        return Port(track, self.tracks[track], False, MOST_MARKS)
