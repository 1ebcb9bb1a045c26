"""What the graph is given to draw. It knows nothing of where the times came from."""

from __future__ import annotations

from collections.abc import Hashable
from enum import Enum, auto
from itertools import accumulate, pairwise
from typing import NamedTuple

from ctc.railway import Railway
from ctc.text import Text
from ctc.train import Train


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
    """One line of a train. Its plan, actual and forecast share a `key`. Each visit is next to the one before."""

    key: Hashable
    number: str
    class_name: str
    visits: tuple[Visit, ...]
    kind: Kind = Kind.PLAN

    def later(self, by_s: int, leaving: int | None = None) -> Trace:
        """All of it moved, or only what follows its arrival at the visit that it is `leaving`."""
        first = -1 if leaving is None else leaving
        visits = (
            Visit(place, arrival_s + by_s * (at > first), departure_s + by_s * (at >= first), stops, track)
            for at, (place, arrival_s, departure_s, stops, track) in enumerate(self.visits)
        )
        return self._replace(visits=tuple(visits))


class Mark(NamedTuple):
    """Trouble at a place, or between two. A `warning` is drawn more gently."""

    key: Hashable
    places: tuple[str, str]
    start_s: int
    end_s: int
    text: Text
    warning: bool = False


def trace_of(railway: Railway, train: Train, key: Hashable, kind: Kind = Kind.PLAN) -> Trace:
    """A straight line from each stop to the next, for a train whose passing times are not known."""
    calls = train.calls
    km = list(accumulate((railway.between[a.place, b.place].km for a, b in pairwise(calls)), initial=0.0))
    stops = [at for at, call in enumerate(calls) if call.stops]
    visits = [Visit(calls[0].place, calls[0].arrival_s or 0, train.start_s)]
    for here, there in pairwise(stops):
        left_s, due_s = calls[here].departure_s or 0, calls[there].arrival_s or 0
        for at in range(here + 1, there):
            time_s = round(left_s + (due_s - left_s) * (km[at] - km[here]) / (km[there] - km[here]))
            visits.append(Visit(calls[at].place, time_s, time_s, False))
        visits.append(Visit(calls[there].place, due_s, calls[there].departure_s or due_s))
    return Trace(key, train.number, train.train_class.name, tuple(visits), kind)
