"""Tells a flyover from a diamond: where tracks of two circuits cross, the steeper has a gap."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from PySide6.QtCore import QLineF

from ctc.layout.elements import Link
from ui.console.panel.shapes.rails import Piece

COLUMN = 32.0


def with_flyovers(pieces: Mapping[Link, Piece], gap: float) -> dict[Link, list[Piece]]:
    """What is drawn of each link. `gap` is left on each side of the track that it passes."""
    columns = defaultdict(list)
    for link, piece in pieces.items():
        for column in _columns(piece.line):
            columns[column].append((link.circuit, piece))
    drawn = {}
    for link, piece in pieces.items():
        near = (each for column in _columns(piece.line) for each in columns[column]) if piece.line.dy() else ()
        shares = {share for circuit, other in near if circuit != link.circuit and (share := _crossing(piece, other))}
        drawn[link] = list(_broken(piece, sorted(shares), gap))
    return drawn


def _columns(line: QLineF) -> range:
    return range(int(line.x1() // COLUMN), int(line.x2() // COLUMN) + 1)


def _crossing(piece: Piece, other: Piece) -> float | None:
    """How far along the first they cross, if that is the steeper."""
    one, two = piece.line, other.line
    if (abs(one.dy() * two.dx()), piece.link) < (abs(two.dy() * one.dx()), other.link):
        return None
    turn = one.dx() * two.dy() - one.dy() * two.dx()
    if not turn or {piece.left, piece.right} & {other.left, other.right}:
        return None
    apart = two.p1() - one.p1()
    along, along_other = ((apart.x() * line.dy() - apart.y() * line.dx()) / turn for line in (two, one))
    return along if 0 < along < 1 and 0 <= along_other <= 1 else None


def _broken(piece: Piece, shares: list[float], gap: float) -> Iterator[Piece]:
    line, start, left = piece.line, 0.0, piece.left
    for share in shares:
        if (stop := share - gap / line.length()) > start:
            yield Piece(QLineF(line.pointAt(start), line.pointAt(stop)), piece.link, left, "")
        start, left = share + gap / line.length(), ""
    if start < 1:
        yield piece._replace(line=QLineF(line.pointAt(start), line.p2()), left=left)
