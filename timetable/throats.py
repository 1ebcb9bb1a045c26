"""What a train claims on its way from one segment to the next, besides the segment itself.

Two ways conflict if they share a circuit, or need some points to lie differently. A *throat* is a set of ways that all
conflict, named after such a circuit or such points. The plan keeps the trains over each throat in order. None is needed
for ways that all begin or end on one segment, since that has an order already, or for ways that another throat has.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ctc.layout.elements import Lie, Track
from ctc.layout.layout import Layout, Way
from ctc.layout.road import holds


class Need(NamedTuple):
    """The train's tail frees `throat` when it has run this `share` of the way.

    One that is `kept` is freed only when the train leaves its segment: it is under the train's tail while that waits,
    or it is the `track` itself, which some other way runs over.
    """

    throat: str
    share: float
    kept: bool = False
    track: bool = False


class Throats:
    """Those of an interlocking are worked out when a train first comes to it.

    A train may wait on a track that is `overhung`, with its tail still on the way in.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        longest_m = max(stock.length_m for stock in layout.railway.classes.values())
        self.overhung = {key for key, track in layout.tracks.items() if track.profiles and not holds(track, longest_m)}
        self._ways: dict[str, list[Way]] = defaultdict(list)
        # An overlap beyond a short line lies in the next interlocking, and then none can be worked out by itself.
        self._apart = all(layout.circuits[key].place == it.place for it in layout.routes.values() for key in it.overlap)
        for ways in layout.ways_from.values():
            for way in ways:
                self._ways[way.place if self._apart else ""].append(way)
        self._needs: dict[Way | str, list[Need]] = defaultdict(list)

    def needs(self, way: Way | None, segment: str) -> tuple[Need, ...]:
        for place in (way.place if way else "", self._layout.segments[segment].place) if self._apart else ("",):
            if place in self._ways:
                self._work_out(self._ways.pop(place))
        return *self._needs.get(way or "", ()), *self._needs.get(segment, ())

    def _work_out(self, ways: list[Way]) -> None:
        shares = {way: dict(_shares(way)) for way in ways}
        users: dict[str, set[Way]] = defaultdict(set)
        for way in ways:
            for circuit in shares[way]:
                users[circuit].add(way)
        for throat, pair in self._flank_conflicts(ways, shares):
            for way in pair:
                users[throat].add(way)
                shares[way][throat] = 1.0
        kept: list[set[Way]] = []
        for throat, found in sorted(users.items(), key=lambda entry: -len(entry[1])):
            if isinstance(track := self._layout.segment_of.get(throat), Track):
                self._needs[track.id].append(Need(throat, 1.0, kept=True, track=True))
            elif self._are_in_order(found) or any(found <= each for each in kept):
                continue
            kept.append(found)
            for way in found:
                covers = set.issubset if way.target in self.overhung else set.__eq__
                alike = (share for other, share in shares[way].items() if covers(users[other], found))
                if not (track and track.id == way.target):
                    self._needs[way].append(Need(throat, max(alike)))

    def _are_in_order(self, ways: set[Way]) -> bool:
        return bool(
            set.intersection(*({w.target} if w.target in self.overhung else {w.origin, w.target} for w in ways))
        )

    def _flank_conflicts(
        self, ways: list[Way], shares: dict[Way, dict[str, float]]
    ) -> Iterator[tuple[str, tuple[Way, ...]]]:
        """Pairs that share no circuit, and yet cannot be set together."""
        lies: dict[str, dict[Lie, list[Way]]] = defaultdict(lambda: {lie: [] for lie in Lie})
        guarding = {}
        for way in ways:
            for points, lie in (setting for route in way.routes for setting in route.points):
                lies[points][lie].append(way)
                if self._layout.points[points].circuit not in shares[way]:
                    guarding[points] = lies[points]
        for points, found in guarding.items():
            pairs = [pair for pair in product(*found.values()) if shares[pair[0]].keys().isdisjoint(shares[pair[1]])]
            yield from ((f"{points}#{number}", pair) for number, pair in enumerate(pairs))


def _shares(way: Way) -> Iterator[tuple[str, float]]:
    total_m, run_m = way.length_m, 0.0
    for route in way.routes:
        for circuit, length_m in zip(route.circuits, route.lengths_m, strict=True):
            run_m += length_m
            yield circuit, run_m / total_m if total_m else 1.0
    yield from ((circuit, 1.0) for circuit in way.routes[-1].overlap)
