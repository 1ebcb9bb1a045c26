"""The road under a train and ahead of it."""

from __future__ import annotations

from ctc.layout.elements import Segment
from ctc.layout.layout import Layout
from ctc.layout.road import Road, Visit


class Path(Road):
    """`pieces` begin under the tail, and `head` indexes the last that the train has entered."""

    def __init__(self, layout: Layout, length_m: float, segment: Segment, forward: bool) -> None:
        super().__init__(layout, length_m, segment, forward)
        self.head = 0

    def start_at(self, place: str, head_m: float | None = None) -> Visit:
        """Puts the train at a platform. Any of it that is too long for the segment is not yet on the railway."""
        visit = self.leave_from(place)
        head_m = visit.stop_m if head_m is None else head_m
        self.pieces = [piece for piece in self.pieces if piece.end_m > head_m - self._length_m]
        self.head = sum(piece.start_m < head_m for piece in self.pieces) - 1
        return visit

    def cut_after(self, index: int) -> None:
        """Forgets the routes that begin beyond a piece, since they may be changed before the train needs them."""
        pieces = self.pieces
        for after in range(index + 1, len(pieces)):
            if pieces[after].gate:
                self.ahead = [visit for visit in self.ahead if visit.stop_m <= pieces[after].start_m]
                del pieces[after:]
                return
