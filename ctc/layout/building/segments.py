"""Finds where trains can stand: the plain track in rear of each signal, buffer stop and boundary.

Plain circuits that only automatic signals divide are a *line*, which is worked in one direction at a time. That needs
every train on it to stop at its end, so one that a route runs right through is not a line. Any other circuit with a
signal at its end is a *track*: a station's, if it has its platform, or else a berth. A berth so close
beyond another signal that most trains would still stand across that one is no place to wait. Its signal is only the
second of the way through.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from ctc.layout.building.topology import Pass, Topology, reverse
from ctc.layout.building.walks import SHORTEST_LINE_M, Walk
from ctc.layout.elements import PLATFORM_MARGIN_M, Platform
from ctc.model.railway import ANY_CLASS

USUAL_TRAIN_M = 100.0
Plain = tuple[Pass, ...]  # The links of one circuit, in order.


class Stand(NamedTuple):
    """Its circuits are in the order of `forward`. `platform` makes it a station's track."""

    circuits: tuple[Plain, ...]
    is_line: bool = False
    one_way: bool = False
    platform: Platform | None = None

    @property
    def passes(self) -> Plain:
        return tuple(each for circuit in self.circuits for each in circuit)


def find_stands(topology: Topology, walks: Sequence[Walk]) -> list[Stand]:
    lengths_m = [each.length_m for code, each in topology.graph.classes.items() if code != ANY_CLASS]
    room_m = median_low(lengths_m or [USUAL_TRAIN_M]) + 2 * PLATFORM_MARGIN_M
    approach_m: dict[str, float] = defaultdict(float)
    for walk in walks:
        length_m = sum(topology.graph.links[each.link].length_m for each in walk.passes)
        approach_m[walk.passes[-1].link] = max(approach_m[walk.passes[-1].link], length_m)
    return [
        stand
        for stand in _Finder(topology, walks).stands()
        if max(approach_m[last.link] for last in _ends(stand.passes)) >= room_m or _is_needed(topology, stand, room_m)
    ]


def _is_needed(topology: Topology, stand: Stand, room_m: float) -> bool:
    graph, platform = topology.graph, stand.platform
    if stand.is_line or sum(graph.links[each.link].length_m for each in stand.passes) >= room_m:
        return True
    served = (each.place for found in graph.platforms.values() for each in found if each.passengers)
    is_siding = any(topology.is_dead_end(last.far) for last in _ends(stand.passes))
    return is_siding or (platform is not None and (platform.passengers or platform.place not in served))


class _Finder:
    def __init__(self, topology: Topology, walks: Sequence[Walk]) -> None:
        self._topology, self._graph = topology, topology.graph
        self._used = {each for walk in walks for each in walk.passes}
        self._run_on = {each for walk in walks for each in walk.passes[:-1]}
        self._plain = dict(self._plain_circuits())
        self._platforms = {key: self._station_platform(plain) for key, plain in self._plain.items()}
        self._worked = {post.node for post in self._graph.signals.values() if not post.automatic}

    def _plain_circuits(self) -> Iterator[tuple[str, Plain]]:
        topology, links_in = self._topology, defaultdict(list)
        for link in self._graph.links.values():
            links_in[link.circuit].append(link)
        for circuit, links in links_in.items():
            ends = [
                topology.leaving(node, link.id)
                for link in links
                for node in (link.start, link.finish)
                if sum(other.circuit == circuit for other in topology.links_at[node]) != 2
            ]
            if len(ends) == 2:
                passes = [ends[0]]
                while passes[-1] != ends[1].back:
                    passes.append(topology.onward(passes[-1])[0][0])
                yield circuit, tuple(passes) if topology.runs_right(passes) else reverse(passes)

    def _station_platform(self, plain: Plain) -> Platform | None:
        found = (each for along in plain for each in self._graph.platforms.get(along.link, ()))
        if not self._is_berth(plain) or not self._graph.boundaries.keys().isdisjoint((plain[0].near, plain[-1].far)):
            return None
        return next((each for each in found if self._graph.places[each.place].controlled), None)

    def _is_berth(self, plain: Plain) -> bool:
        return any(self._stops(last) and (last in self._used or self._faces(last)) for last in _ends(plain))

    def _faces(self, last: Pass) -> bool:
        return self._topology.signal_after(last) is not None

    def _stops(self, last: Pass) -> bool:
        return self._faces(last) or self._topology.is_dead_end(last.far)

    def stands(self) -> Iterator[Stand]:
        left = dict(self._plain)
        for circuit, plain in self._plain.items():
            if left.pop(circuit, None) is None:
                continue
            if platform := self._platforms[circuit]:
                yield Stand((plain,), platform=platform)
                continue
            ahead = list(self._beyond(plain[-1], left))
            chain = (*map(reverse, reversed(list(self._beyond(plain[0].back, left)))), plain, *ahead)
            within = tuple(map(reverse, reversed(self._up_to_last_signal(chain))))
            if line := self._line(self._up_to_last_signal(within)):
                yield line
                chain = tuple(
                    each for each in chain if each not in line.circuits and reverse(each) not in line.circuits
                )
            yield from (Stand((self._drawn(each),)) for each in chain if self._is_berth(each))

    def _drawn(self, plain: Plain) -> Plain:
        return self._plain[self._graph.links[plain[0].link].circuit]

    def _up_to_last_signal(self, chain: tuple[Plain, ...]) -> tuple[Plain, ...]:
        """The track between that and the points beyond it belongs to its routes."""
        while chain and chain[-1][-1] in self._used and not self._stops(chain[-1][-1]):
            chain = chain[:-1]
        return chain

    def _beyond(self, last: Pass, left: dict[str, Plain]) -> Iterator[Plain]:
        while last.far not in self._worked and (onward := self._topology.onward(last)):
            circuit = self._graph.links[onward[0][0].link].circuit
            if circuit not in left or self._platforms[circuit]:
                return
            plain = left.pop(circuit)
            plain = plain if plain[0] == onward[0][0] else reverse(plain)
            last = plain[-1]
            yield plain

    def _line(self, chain: tuple[Plain, ...]) -> Stand | None:
        graph, passes = self._graph, Stand(chain).passes
        if not passes:
            return None
        forward, backward = (
            self._faces(way[-1]) or not self._used.isdisjoint(way) for way in (passes, reverse(passes))
        )
        for used, last in zip((forward, backward), _ends(passes), strict=True):
            if used and (not self._stops(last) or last in self._run_on):
                return None
        if not (forward or backward) or all(self._topology.is_dead_end(last.far) for last in _ends(passes)):
            return None
        if not (
            len(chain) > 1
            or len({post.place for last in _ends(passes) if (post := self._topology.signal_after(last))} - {""}) > 1
            or any(last.far in graph.boundaries for last in _ends(passes))
            or any(each.passengers for along in passes for each in graph.platforms.get(along.link, ()))
            or sum(graph.links[each.link].length_m for each in passes) >= SHORTEST_LINE_M
        ):
            return None
        if not (self._topology.runs_right(passes) if forward and backward else forward):
            chain = tuple(map(reverse, reversed(chain)))
        return Stand(chain, is_line=True, one_way=forward != backward)


def _ends(passes: Plain) -> tuple[Pass, Pass]:
    """The last link going forward, and the last going backward."""
    return passes[-1], passes[0].back
