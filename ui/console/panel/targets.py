"""What a panel shows, and the things on it that can be pointed at."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Kind(StrEnum):
    PLACE = "place"
    SIGNAL = "signal"
    POINTS = "points"
    TRACK = "track"
    LINE = "line"
    WINDOW = "window"
    TRAIN = "train"
    CROSSING = "crossing"
    ANEMOMETER = "anemometer"
    ELECTRIC_LOCK = "electric_lock"


@dataclass(frozen=True, slots=True)
class Target:
    """`id` is the element's id, the place's code or the train's number.

    A window that shows a train is pointed at as that TRAIN, and an empty one as a WINDOW.
    `circuit` is the part of a track or a line that was pointed at.
    """

    kind: Kind
    id: str
    circuit: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True)
class Overview:
    """A few stations around `place`, or from the beginning of the railway. Specification 4.1 asks for 4 to 8."""

    place: str | None = None
    stations: int = 6


@dataclass(frozen=True, slots=True)
class Detail:
    """One station with every element named, and the lines on each side."""

    place: str


@dataclass(frozen=True, slots=True)
class Wall:
    """The named control areas, or the whole railway if none is named."""

    areas: tuple[str, ...] = ()


Scope = Overview | Detail | Wall
