"""Lays out one controlled place: its tracks, and a throat with signals at each end that has lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ctc.layout.building.parts import Parts
from ctc.layout.elements import CatenarySection, Circuit, Link, Node, Points, Signal, SignalKind, Track
from ctc.layout.generate.throat import Piece, Spot, Throat, ladder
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
    reach_m: float


class Station:
    """`sections` has the sections at each end, from top to bottom, each with its number of lines."""

    def __init__(self, parts: Parts, place: Place, sections: Mapping[End, Sequence[tuple[Section, int]]]) -> None:
        self._parts, self._place, self._code = parts, place, place.code
        self._throats = {
            end: ladder(place.tracks, sum(lines for _, lines in found), found[0][1])
            for end, found in sections.items()
            if found
        }
        shortest_m = {end: min(section.km for section, _ in sections[end]) * 1000 for end in self._throats}
        self._throat_m = {end: round(min(THROAT_M, THROAT_SHARE * m), 3) for end, m in shortest_m.items()}
        self._track_m = round(min([TRACK_M, *(2 * HALF_TRACK_SHARE * m for m in shortest_m.values())]), 3)
        self._left = self._throats[End.A].width if End.A in self._throats else 0
        self._circuits: list[str] = []
        self._last_number = place.tracks

    def lay(self) -> dict[End, list[Lead]]:
        for number in range(1, self._place.tracks + 1):
            self._lay_track(number)
        leads = {end: self._lay_throat(end, throat) for end, throat in self._throats.items()}
        wires = CatenarySection(element_id(self._code, "OH"), "OH", self._code, tuple(self._circuits))
        self._parts.catenary[wires.id] = wires
        return leads

    def _lay_track(self, number: int) -> None:
        code, spot = self._code, Spot(0, number - 1)
        circuit = self._circuit(f"{number}T")
        nodes = {end: self._node(f"t{number}{end.lower()}", end, spot) for end in End}
        self._link(nodes[End.A], nodes[End.B], self._track_m, circuit)
        signals = {}
        most_lines = max((len(throat.leads) for throat in self._throats.values()), default=0)
        for end in self._throats:
            name = f"{_next_ten(most_lines) + number}{'R' if end is End.B else 'L'}"
            signal = Signal(element_id(code, name), name, code, SignalKind.STARTING, circuit, end is End.B, nodes[end])
            self._parts.signals[signal.id] = signal
            signals[end] = signal.id
        platform = self._place.kind is PlaceKind.STATION
        track = Track(
            track_id(code, number),
            code,
            number,
            circuit,
            self._track_m,
            platform,
            signals.get(End.A),
            signals.get(End.B),
            code,
        )
        self._parts.tracks[track.id] = track

    def _lay_throat(self, end: End, throat: Throat) -> list[Lead]:
        meeting: dict[Spot, list[Piece]] = defaultdict(list)
        for piece in throat.pieces:
            meeting[piece.inner].append(piece)
            meeting[piece.outer].append(piece)
        spots = sorted(meeting, key=lambda spot: (-spot.out, spot.row))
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

        numbers = count(_next_ten(self._last_number) + 1)
        for row in throat.leads:
            turnouts = [spot for spot in spots if len(meeting[spot]) == 3 and meeting[spot][0].lead == row]
            names = [next(numbers) for _ in range(max(1, len(turnouts)))]
            self._last_number = names[-1]
            circuit = self._circuit(f"{names[0]}T")
            links = {}
            for piece in throat.pieces:
                if piece.lead == row:
                    left, right = (piece.outer, piece.inner) if end is End.A else (piece.inner, piece.outer)
                    length_m = round(along_m[piece.outer] - along_m[piece.inner], 6)
                    links[piece] = self._link(nodes[left], nodes[right], length_m, circuit)
            for spot, name in zip(turnouts, map(str, names), strict=False):
                toe, normal, reverse = (links[piece] for piece in _legs(spot, meeting[spot]))
                points = Points(
                    points_id(self._code, name), name, self._code, circuit, nodes[spot], toe, normal, reverse
                )
                self._parts.points[points.id] = points

        reach_m = self._track_m / 2 + self._throat_m[end]
        return [
            Lead(self._code, end, number, nodes[Spot(throat.width, row)], reach_m)
            for number, row in enumerate(throat.leads, 1)
        ]

    def _node(self, name: str, end: End, spot: Spot) -> str:
        x = self._left - spot.out if end is End.A else self._left + TRACK_WIDTH + spot.out
        node = Node(element_id(self._code, name), self._code, float(x), float(spot.row))
        self._parts.nodes[node.id] = node
        return node.id

    def _link(self, start: str, finish: str, length_m: float, circuit: str) -> str:
        link = Link(link_id(self._code, start, finish), start, finish, length_m, circuit)
        self._parts.links[link.id] = link
        return link.id

    def _circuit(self, name: str) -> str:
        circuit = Circuit(element_id(self._code, name), name, self._code)
        self._parts.circuits[circuit.id] = circuit
        self._circuits.append(circuit.id)
        return circuit.id


def _legs(spot: Spot, pieces: Sequence[Piece]) -> Iterator[Piece]:
    """The toe, then the normal leg, which carries straight on from it, then the reverse leg."""
    outside = [piece for piece in pieces if piece.inner == spot]
    inside = [piece for piece in pieces if piece.outer == spot]
    (toe,), legs = sorted((outside, inside), key=len)
    yield toe
    yield from sorted(legs, key=lambda leg: _slope(leg) != _slope(toe))


def _slope(piece: Piece) -> float:
    return (piece.outer.row - piece.inner.row) / (piece.outer.out - piece.inner.out)


def _next_ten(number: int) -> int:
    return (number // 10 + 1) * 10
