"""Lays out one controlled place: its tracks, and a throat with signals at each end that has lines."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ctc.layout.elements import (
    CatenarySection,
    Circuit,
    CircuitId,
    Link,
    Node,
    Points,
    PointsId,
    SegmentId,
    SignalId,
    Track,
)
from ctc.layout.generate.throat import Spot, Throat, ladder
from ctc.layout.graph import Post, TrackGraph
from ctc.layout.ids import element_id, link_id, points_id, track_id
from ctc.model.railway import End, Place, PlaceKind, Section

TRACK_M = 400.0
THROAT_M = 100.0
# The most of a short section that a place may take, so that a line remains between two of them.
HALF_TRACK_SHARE = 0.3
THROAT_SHARE = 0.08
TRACK_WIDTH = 6


@dataclass(frozen=True, slots=True)
class Lead:
    """Where a line will be joined on. `number` counts from the top, and `reach_m` from the platform's centre."""

    place: str
    end: End
    number: int
    node: str
    link: str
    reach_m: float


class Station:
    """`sections` has the sections at each end, from top to bottom, each with its number of lines."""

    def __init__(
        self,
        graph: TrackGraph,
        place: Place,
        sections: Mapping[End, Sequence[tuple[Section, int]]],
        tracks_m: Sequence[float] | None,
    ) -> None:
        self._graph, self._place, self._code = graph, place, place.code
        self._throats = {
            end: ladder(place.tracks, sum(lines for _, lines in found), found[0][1])
            for end, found in sections.items()
            if found
        }
        shortest_m = {end: min(section.km for section, _ in sections[end]) * 1000 for end in self._throats}
        self._throat_m = {end: round(min(THROAT_M, THROAT_SHARE * m), 3) for end, m in shortest_m.items()}
        usual_m = round(min([TRACK_M, *(2 * HALF_TRACK_SHARE * m for m in shortest_m.values())]), 3)
        self._tracks_m = tracks_m or [usual_m] * place.tracks
        self._longest_m = max(self._tracks_m)
        self._left = self._throats[End.A].width if End.A in self._throats else 0
        self._circuits: list[CircuitId] = []
        self._last_number = place.tracks
        self._starters: list[tuple[str, str]] = []
        self._throat_link_at: dict[str, str] = {}

    def lay(self) -> dict[End, list[Lead]]:
        for number in range(1, self._place.tracks + 1):
            self._lay_track(number)
        leads = {end: self._lay_throat(end, throat) for end, throat in self._throats.items()}
        for name, node in self._starters:
            post = Post(element_id(self._code, name), name, node, self._throat_link_at[node], place=self._code)
            self._graph.signals[post.id] = post
        wires = CatenarySection(element_id(self._code, "OH"), "OH", self._code, tuple(self._circuits))
        self._graph.catenary[wires.id] = wires
        return leads

    def _lay_track(self, number: int) -> None:
        code, spot = self._code, Spot(0, number - 1)
        circuit = self._circuit(f"{number}T")
        nodes = {end: self._node(f"t{number}{end.lower()}", end, spot) for end in End}
        self._link(nodes[End.A], nodes[End.B], self._tracks_m[number - 1], circuit)
        signals = {}
        most_lines = max((len(throat.leads) for throat in self._throats.values()), default=0)
        for end in self._throats:
            name = f"{_next_ten(most_lines) + number}{'R' if end is End.B else 'L'}"
            self._starters.append((name, nodes[end]))
            signals[end] = SignalId(element_id(code, name))
        platform = self._place.kind is PlaceKind.STATION
        track = Track(
            SegmentId(track_id(code, number)),
            code,
            number,
            CircuitId(circuit),
            self._tracks_m[number - 1],
            platform,
            signals.get(End.A),
            signals.get(End.B),
            code,
        )
        self._graph.tracks[track.id] = track

    def _lay_throat(self, end: End, throat: Throat) -> list[Lead]:
        spots = throat.spots
        plain = count(1)
        nodes = {
            spot: element_id(self._code, f"t{int(spot.row) + 1}{end.lower()}")
            if spot.out == 0
            else self._node(f"{end.lower()}{next(plain)}", end, spot)
            for spot in spots
        }

        # Every link is as long as its share of the throat's width, so all ways through are equally long.
        per_unit_m = self._throat_m[end] / throat.width
        along_m = {spot: round(spot.out * per_unit_m, 0 if per_unit_m >= 4 else 6) for spot in spots}
        along_m |= {spot: self._throat_m[end] for spot in spots if spot.out == throat.width}

        # The way to a short track makes up for it.
        along_m |= {Spot(0, row): (track_m - self._longest_m) / 2 for row, track_m in enumerate(self._tracks_m)}

        numbers = count(_next_ten(self._last_number) + 1)
        for row in throat.leads:
            turnouts = throat.turnouts[row]
            names = [next(numbers) for _ in range(max(1, len(turnouts)))]
            self._last_number = names[-1]
            circuit = self._circuit(f"{names[0]}T")
            links = {}
            for piece in throat.pieces:
                if piece.lead == row:
                    left, right = (piece.outer, piece.inner) if end is End.A else (piece.inner, piece.outer)
                    length_m = round(along_m[piece.outer] - along_m[piece.inner], 6)
                    links[piece] = self._link(nodes[left], nodes[right], length_m, circuit)
                    self._throat_link_at[nodes[left]] = self._throat_link_at[nodes[right]] = links[piece]
            for (spot, legs), name in zip(turnouts, map(str, names), strict=False):
                toe, normal, reverse = (links[piece] for piece in legs)
                points = Points(
                    PointsId(points_id(self._code, name)),
                    name,
                    self._code,
                    CircuitId(circuit),
                    nodes[spot],
                    toe,
                    normal,
                    reverse,
                )
                self._graph.points[points.id] = points

        reach_m = self._longest_m / 2 + self._throat_m[end]
        outermost = (nodes[Spot(throat.width, row)] for row in throat.leads)
        return [
            Lead(self._code, end, number, node, self._throat_link_at[node], reach_m)
            for number, node in enumerate(outermost, 1)
        ]

    def _node(self, name: str, end: End, spot: Spot) -> str:
        x = self._left - spot.out if end is End.A else self._left + TRACK_WIDTH + spot.out
        node = Node(element_id(self._code, name), self._code, float(x), float(spot.row))
        self._graph.nodes[node.id] = node
        return node.id

    def _link(self, start: str, finish: str, length_m: float, circuit: str) -> str:
        link = Link(link_id(self._code, start, finish), start, finish, length_m, circuit)
        self._graph.links[link.id] = link
        return link.id

    def _circuit(self, name: str) -> str:
        circuit = Circuit(CircuitId(element_id(self._code, name)), name, self._code)
        self._graph.circuits[circuit.id] = circuit
        self._circuits.append(circuit.id)
        return circuit.id


def _next_ten(number: int) -> int:
    return (number // 10 + 1) * 10
