"""Cuts a survey's tracks at junctions, and joins them at plain joints, into strands of plain track."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ctc.layout.importers.surveys.survey import Port, Reach, Spot, Survey


@dataclass(eq=False)
class Strand:
    """It runs from one junction or end to the next. `tracks` has where it comes onto each of the source's."""

    first: Port
    last: Port
    ring: bool = False
    length_m: float = 0.0
    tracks: list[tuple[float, Port]] = field(default_factory=list)

    def spot(self, at_m: float) -> Spot:
        from_m, port = self.tracks[max(0, bisect_right(self.tracks, at_m, key=lambda each: each[0]) - 1)]
        return Spot(port.track, port.at_m + (at_m - from_m) * (1 if port.up else -1))


@dataclass(frozen=True, slots=True)
class _Piece:
    """Part of one track, which begins `offset_m` along a strand, and runs `along` it or against it."""

    low_m: float
    high_m: float
    strand: Strand
    offset_m: float
    along: bool

    def on_strand(self, at_m: float) -> float:
        return self.offset_m + (at_m - self.low_m if self.along else self.high_m - at_m)


class Strands:
    def __init__(self, survey: Survey) -> None:
        self.all: list[Strand] = []
        self._pieces: dict[str, list[_Piece]] = defaultdict(list)
        self._far = _far_ports(survey)
        self._joined: dict[Port, Port] = {}
        for junction in survey.junctions:
            if len(junction.passages) == 1:
                one, other = junction.passages[0]
                self._joined |= {one: other, other: one}
        self._laid: set[Port] = set()
        # A ring has no port that is not joined, so it is cut wherever it is first met.
        for port in sorted(self._far, key=lambda port: (port in self._joined, not port.up)):
            if port not in self._laid:
                self._lay(port)
        for pieces in self._pieces.values():
            pieces.sort(key=lambda piece: (piece.low_m, piece.high_m))

    def _lay(self, port: Port) -> None:
        strand = Strand(port, port, port in self._joined)
        self.all.append(strand)
        onward: Port | None = port
        while onward and onward not in self._laid:
            strand.last = self._far[onward]
            self._laid |= {onward, strand.last}
            low_m, high_m = sorted((onward.at_m, strand.last.at_m))
            self._pieces[onward.track].append(_Piece(low_m, high_m, strand, strand.length_m, onward.up))
            strand.tracks.append((strand.length_m, onward))
            strand.length_m += high_m - low_m
            onward = self._joined.get(strand.last)

    def find(self, spot: Spot, up: bool = True) -> tuple[Strand, float, bool]:
        """The strand, the metres along it, and whether `up` is along it. A spot at a junction lies just before it."""
        pieces = self._pieces[spot.track]
        if up:
            index = min(len(pieces) - 1, bisect_left(pieces, spot.at_m, key=lambda piece: piece.high_m))
        else:
            index = max(0, bisect_right(pieces, spot.at_m, key=lambda piece: piece.low_m) - 1)
        piece = pieces[index]
        return piece.strand, piece.on_strand(spot.at_m), piece.along == up

    def spread(self, reach: Reach) -> Iterator[tuple[Strand, float, float, bool]]:
        """Each strand that a reach covers, from and to, and whether its direction is along the strand."""
        pieces = self._pieces[reach.track]
        for piece in pieces[bisect_right(pieces, reach.from_m, key=lambda piece: piece.high_m) :]:
            if piece.low_m >= reach.to_m:
                return
            ends_m = max(reach.from_m, piece.low_m), min(reach.to_m, piece.high_m)
            from_m, to_m = sorted(map(piece.on_strand, ends_m))
            yield piece.strand, from_m, to_m, piece.along == reach.up


def _far_ports(survey: Survey) -> dict[Port, Port]:
    """The other end of the piece of track that leaves each port."""
    cuts = {track: {survey.end(track, first=True), survey.end(track, first=False)} for track in survey.tracks}
    for junction in survey.junctions:
        for passage in junction.passages:
            for port in passage:
                cuts[port.track].add(port)
    far: dict[Port, Port] = {}
    for ports in cuts.values():
        for low, high in pairwise(sorted(ports, key=lambda port: (port.at_m, port.turn, port.up))):
            if low.up and not high.up:
                far |= {low: high, high: low}
    return far
