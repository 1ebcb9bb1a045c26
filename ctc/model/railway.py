"""A railway as its tables describe it: places, the sections between them, and the classes of train."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from ctc.base.text import Name

ANY_CLASS = "*"


class End(StrEnum):
    A = "A"
    B = "B"

    @property
    def other(self) -> End:
        return End.B if self is End.A else End.A


class PlaceKind(StrEnum):
    STATION = "station"
    SIGNAL = "signal"
    HALT = "halt"
    JUNCTION = "junction"  # Trains are timed there, but it has no tracks of its own for them to wait on.
    BOUNDARY = "boundary"  # Trains enter and leave there, without stopping.


@dataclass(frozen=True, slots=True)
class Place:
    code: str
    name: str
    local_name: str
    kind: PlaceKind
    tracks: int
    alias: str = ""

    @property
    def controlled(self) -> bool:
        """Whether the place has tracks of its own, with signals at which a train can be held or reversed."""
        return self.kind in (PlaceKind.STATION, PlaceKind.SIGNAL)

    @property
    def label(self) -> Name:
        return Name(self.name, self.local_name)


@dataclass(frozen=True, slots=True)
class Section:
    """The running lines between two neighbouring places. `km` is from platform centre to platform centre."""

    start: str
    start_end: End
    finish: str
    finish_end: End
    km: float
    tracks: int
    max_kmh: float
    line_name: str


@dataclass(frozen=True, slots=True)
class TrainClass:
    """Rank 1 is the highest. `weight` is the cost of a second's lateness."""

    code: str
    name: str
    rank: int
    weight: float
    max_kmh: float
    accel_ms2: float
    brake_ms2: float
    length_m: float


@dataclass(frozen=True, slots=True)
class Area:
    """The controlled places that one desk works."""

    name: str
    local_name: str
    desk: str
    places: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class PriorityRoutes:
    """The tracks that a class may be routed to automatically at a place, best first (specification 3.3.10)."""

    place: str
    class_code: str
    enters_by: End
    tracks: tuple[int, ...]


@dataclass(frozen=True)
class Railway:
    """`local_names` has classes and lines in the railway's own language, by their English names.

    `barred` has each place and neighbour between which trains can run only the other way.
    """

    name: str
    places: Mapping[str, Place]
    sections: tuple[Section, ...]
    classes: Mapping[str, TrainClass]
    areas: tuple[Area, ...] = ()
    priorities: tuple[PriorityRoutes, ...] = ()
    local_names: Mapping[str, str] = field(default_factory=dict)
    barred: tuple[tuple[str, str], ...] = ()

    def label(self, name: str) -> Name:
        """Of a class or a line."""
        return Name(name, self.local_names.get(name, ""))

    def train_class(self, code: str) -> TrainClass:
        return self.classes.get(code) or self.classes[ANY_CLASS]

    def end_towards(self, place: str, neighbour: str) -> End:
        """The end of `place` that faces a neighbouring place."""
        section = self.between[place, neighbour]
        return section.start_end if section.start == place else section.finish_end

    @cached_property
    def between(self) -> Mapping[tuple[str, str], Section]:
        """The section that joins two neighbouring places, named in either order. Of several, it is the shortest."""
        found: dict[tuple[str, str], Section] = {}
        for section in self.sections:
            for pair in ((section.start, section.finish), (section.finish, section.start)):
                if pair not in found or section.km < found[pair].km:
                    found[pair] = section
        return found
