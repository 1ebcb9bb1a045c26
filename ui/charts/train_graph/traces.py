"""What the graph is given to draw. It knows nothing of where the times came from."""

from __future__ import annotations

from collections.abc import Hashable
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from ctc.base.text import Text
from ctc.model.railway import Railway
from timetable.document import Service

if TYPE_CHECKING:
    from timetable.conflicts import Conflict


class Kind(Enum):
    """In the order of drawing. `FORMER` is a plan that lies faintly under what has become of it."""

    FORMER = auto()
    PLAN = auto()
    FORECAST = auto()
    ACTUAL = auto()
    PROPOSAL = auto()


class Visit(NamedTuple):
    place: str
    arrival_s: int
    departure_s: int
    stops: bool = True
    track: int | None = None


class Trace(NamedTuple):
    """One line of a train. Its plan, actual and forecast share a `key`. Each visit is next to the one before.

    Each of its `stairs` is track that it blocks, between two positions among its visits and between two times.
    """

    key: Hashable
    number: str
    class_name: str
    visits: tuple[Visit, ...]
    kind: Kind = Kind.PLAN
    stairs: tuple[tuple[float, float, int, int], ...] = ()

    def later(self, by_s: int, leaving: int | None = None) -> Trace:
        """All of it moved, or only what follows its arrival at the visit that it is `leaving`."""
        first = -1 if leaving is None else leaving
        visits = (
            Visit(place, arrival_s + by_s * (at > first), departure_s + by_s * (at >= first), stops, track)
            for at, (place, arrival_s, departure_s, stops, track) in enumerate(self.visits)
        )
        return self._replace(visits=tuple(visits), stairs=())


class Mark(NamedTuple):
    """Trouble at a place, or between two. A `warning` is drawn more gently."""

    key: Hashable
    places: tuple[str, str]
    start_s: int
    end_s: int
    text: Text
    warning: bool = False


def trace_of(train: Service, railway: Railway, kind: Kind = Kind.PLAN) -> Trace:
    """A train of a plan, by its working times. Its key is its id."""
    visits = tuple(Visit(v.place, v.reaches_s, v.leaves_s, v.stands, v.track or None) for v in train.visits)
    return Trace(train.id, train.number, railway.train_class(train.class_code).name, visits, kind)


def mark_of(conflict: Conflict) -> Mark:
    return Mark(conflict.key, conflict.places, conflict.start_s, conflict.end_s, conflict.text)
