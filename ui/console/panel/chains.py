"""Splits a railway's graph into chains of stations that can each be drawn from left to right."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from ctc.layout.elements import Line
from ctc.layout.layout import Layout
from ctc.model.railway import End


@dataclass(frozen=True, slots=True)
class Leg:
    """The parallel lines that lead from one end of a place to the next controlled place, or to a last halt.

    Each line comes with whether leaving is forward along it. `far_end` is None if `far_place` is a halt.
    """

    lines: tuple[tuple[Line, bool], ...]
    far_place: str
    far_end: End | None

    @property
    def key(self) -> str:
        """The same from either end."""
        return min(line.id for line, _ in self.lines)


@dataclass(frozen=True, slots=True)
class Stop:
    """A place in a chain, `turned` if its end A is on the right. `left` and `right` carry the chain on."""

    place: str
    turned: bool
    left: Leg | None
    right: Leg | None


Chain = tuple[Stop, ...]


class Network:
    def __init__(self, layout: Layout) -> None:
        self.places = [code for code in layout.railway.places if code in layout.tracks_at]
        grouped: dict[tuple[str, End, tuple[str, ...], End | None], list[tuple[Line, bool]]] = defaultdict(list)
        ends = [
            (layout.nodes[near.node].y, line, forward, near)
            for line in layout.lines.values()
            for forward in (True, False)
            if (near := line.exit_end(not forward))
        ]
        for _, line, forward, near in sorted(ends, key=lambda found: found[0]):
            far, along = line.exit_end(forward), line.places if forward else line.places[::-1]
            grouped[near.place, near.end, along, far.end if far else None].append((line, forward))
        self._legs: dict[tuple[str, End], list[Leg]] = defaultdict(list)
        for (place, end, along, far_end), lines in grouped.items():
            self._legs[place, end].append(Leg(tuple(lines), along[-1], far_end))

    def legs(self, place: str, end: End) -> list[Leg]:
        """From the top of the track plan to the bottom."""
        return self._legs.get((place, end), [])

    def chains(self, places: Collection[str] | None = None) -> list[Chain]:
        """Chains that hold each of the places once, main lines first."""
        unused = set(self.places if places is None else places)
        return [self._through(place, unused) for place in self.places if place in unused]

    def around(self, place: str, stations: int) -> Chain:
        """Up to so many stations along the line, with `place` as near the middle as the line's ends allow."""
        chain = self._through(place, set(self.places), most=stations - 1)
        middle = [stop.place for stop in chain].index(place)
        first = max(0, min(middle - (stations - 1) // 2, len(chain) - stations))
        return chain[first : first + stations]

    def _through(self, place: str, unused: set[str], most: int | None = None) -> Chain:
        """A chain grows to the right first, so that a ring begins at the place that is listed first."""
        unused.discard(place)
        rightwards = list(self._walk(place, End.B, unused, most))
        leftwards = list(self._walk(place, End.A, unused, most))
        stops = [
            Stop(leg.far_place, leg.far_end is End.A, beyond, self._back(leg))
            for leg, beyond in reversed(list(self._with_next(leftwards)))
        ]
        left = leftwards[0] if leftwards else self._main(place, End.A)
        right = rightwards[0] if rightwards else self._main(place, End.B)
        stops.append(Stop(place, False, left, right))
        stops += [
            Stop(leg.far_place, leg.far_end is End.B, self._back(leg), beyond)
            for leg, beyond in self._with_next(rightwards)
        ]
        return tuple(stops)

    def _walk(self, place: str, end: End, unused: set[str], most: int | None) -> Iterator[Leg]:
        for _ in range(len(unused) if most is None else most):
            onwards = [leg for leg in self.legs(place, end) if leg.far_place in unused]
            if not onwards:
                return
            leg = max(onwards, key=lambda leg: len(leg.lines))
            assert leg.far_end is not None
            unused.discard(leg.far_place)
            yield leg
            place, end = leg.far_place, leg.far_end.other

    def _with_next(self, walk: list[Leg]) -> Iterator[tuple[Leg, Leg | None]]:
        yield from pairwise(walk)
        if walk and (last := walk[-1]).far_end:
            yield last, self._main(last.far_place, last.far_end.other)

    def _main(self, place: str, end: End) -> Leg | None:
        return max(self.legs(place, end), key=lambda leg: len(leg.lines), default=None)

    def _back(self, leg: Leg) -> Leg:
        assert leg.far_end is not None
        return next(back for back in self.legs(leg.far_place, leg.far_end) if back.key == leg.key)
