"""The shape of a throat: the ladder that joins every line at one end of a station to every track.

Each line comes in along a row of its own, its lead, which is one track circuit. Crossovers join neighbouring
leads, in one cascade downwards and one upwards, and the outer two leads fan out to the tracks beyond them.
A move therefore takes only the circuits of the leads from its line to its track, and no others.

                   ╱─────── track 1
    line 1 ──╲───╱─┴─────── track 2
    line 2 ───╲─╱──┬─────── track 3
                   ╲─────── track 4
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple


class Spot(NamedTuple):
    """`out` is measured from the ends of the station tracks towards the lines. Track 1 is on row 0."""

    out: float
    row: float


class Piece(NamedTuple):
    """Straight track, in the circuit of the lead on row `lead`."""

    inner: Spot
    outer: Spot
    lead: int


@dataclass(frozen=True, slots=True)
class Throat:
    """The home signals stand at `width` on the rows in `leads`. `spots` are its nodes, from the outside in.

    `turnouts` has the points in each lead's circuit, with their toe, normal leg and reverse leg.
    """

    leads: range
    width: int
    pieces: tuple[Piece, ...]
    spots: tuple[Spot, ...]
    turnouts: Mapping[int, Sequence[tuple[Spot, tuple[Piece, ...]]]]


@cache
def ladder(tracks: int, lines: int, main_lines: int) -> Throat:
    """The main lines are the top leads. They run straight through the middle tracks if branches leave room."""
    top = max(0, min((tracks - main_lines) // 2, tracks - lines))
    leads = range(top, top + lines)
    pieces: list[Piece] = []
    joints: dict[int, list[int]] = defaultdict(list, {row: [0] for row in leads if row < tracks})

    def free(row: int) -> int:
        return max(joints[row], default=0) + 1

    for lead, rows in ((leads[0], range(top)), (leads[-1], range(tracks - 1, leads[-1], -1))):
        if rows:
            first = max(1, free(lead) - len(rows))
            rungs = [Spot(first + step, row) for step, row in enumerate((*rows, lead))]
            pieces += [Piece(Spot(0, rung.row), rung, lead) for rung in rungs[:-1]]
            pieces += [Piece(inner, outer, lead) for inner, outer in pairwise(rungs)]
            joints[lead].append(first + len(rows))

    # Both cascades are laid from the inside out. Nothing leads down to a row that has no track.
    downwards = [(lower, upper) for upper, lower in pairwise(leads) if lower < tracks][::-1]
    upwards = list(pairwise(leads))
    for pair in zip_longest(downwards, upwards):
        for inner_row, outer_row in filter(None, pair):
            out = max(free(inner_row), free(outer_row) - 1)
            middle = Spot(out + 0.5, (inner_row + outer_row) / 2)
            pieces.append(Piece(Spot(out, inner_row), middle, inner_row))
            pieces.append(Piece(middle, Spot(out + 1, outer_row), outer_row))
            joints[inner_row].append(out)
            joints[outer_row].append(out + 1)

    width = max(2, *(free(row) for row in leads))
    for row in leads:
        pieces += [Piece(Spot(inner, row), Spot(outer, row), row) for inner, outer in pairwise((*joints[row], width))]
    meeting: dict[Spot, list[Piece]] = defaultdict(list)
    for piece in pieces:
        meeting[piece.inner].append(piece)
        meeting[piece.outer].append(piece)
    spots = tuple(sorted(meeting, key=lambda spot: (-spot.out, spot.row)))
    points = [(spot, tuple(_legs(spot, meeting[spot]))) for spot in spots if len(meeting[spot]) == 3]
    turnouts = {row: [(spot, legs) for spot, legs in points if legs[0].lead == row] for row in leads}
    return Throat(leads, width, tuple(pieces), spots, turnouts)


def _legs(spot: Spot, pieces: Sequence[Piece]) -> Iterator[Piece]:
    """The toe, then the normal leg, which carries straight on from it, then the reverse leg."""
    outside = [piece for piece in pieces if piece.inner == spot]
    inside = [piece for piece in pieces if piece.outer == spot]
    (toe,), legs = sorted((outside, inside), key=len)
    yield toe
    yield from sorted(legs, key=lambda leg: _slope(leg) != _slope(toe))


def _slope(piece: Piece) -> float:
    return (piece.outer.row - piece.inner.row) / (piece.outer.out - piece.inner.out)
