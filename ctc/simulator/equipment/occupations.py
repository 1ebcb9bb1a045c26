"""Where each set really was: when it came onto each piece of track, and when it left.

It adds no events. A driver reports each run when it is over, and the times are read off that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ctc.layout.layout import Layout
from ctc.layout.road import Piece
from ctc.model.motion import Phase, time_at

_Span = tuple[str, float, float]


@dataclass(slots=True)
class Occupation:
    """`item` is what the plan that the layout came from calls the track, or else its link, or else its circuit."""

    unit: str
    item: str
    enter_s: float
    leave_s: float | None = None


class Occupations:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.rows: list[Occupation] = []
        self._under: dict[str, list[tuple[Occupation, float]]] = defaultdict(list)  # Each with where it ends.
        self._head_m: dict[str, float] = {}

    def stand(self, unit: str, pieces: Sequence[Piece], tail_m: float, head_m: float, now_s: float) -> None:
        """A set has appeared, or measures its road afresh since it has turned."""
        before = {row.item: row for row, _ in self._under.pop(unit, ())}
        self._head_m[unit] = head_m
        for item, start_m, end_m in self._spans(pieces):
            if start_m < head_m and end_m > tail_m:
                self._enter(unit, item, end_m, now_s, before.pop(item, None))
        for row in before.values():
            row.leave_s = now_s

    def run(self, unit: str, pieces: Sequence[Piece], phases: Sequence[Phase], length_m: float, head_m: float) -> None:
        """The set's head has come this far."""
        from_m = self._head_m[unit]
        if head_m <= from_m or not phases:
            return
        self._head_m[unit] = head_m
        for item, start_m, end_m in self._spans(pieces):
            if from_m <= start_m < head_m:
                self._enter(unit, item, end_m, time_at(phases, start_m))
        under = self._under[unit]
        while len(under) > 1 and under[0][1] + length_m <= head_m:
            row, end_m = under.pop(0)
            row.leave_s = time_at(phases, end_m + length_m)

    def take_off(self, unit: str, now_s: float) -> None:
        for row, _ in self._under.pop(unit, ()):
            row.leave_s = now_s

    def _enter(self, unit: str, item: str, end_m: float, now_s: float, row: Occupation | None = None) -> None:
        under = self._under[unit]
        if under and under[-1][0].item == item:
            row = under.pop()[0]
        elif row is None:
            self.rows.append(row := Occupation(unit, item, now_s))
        under.append((row, end_m))

    def _spans(self, pieces: Sequence[Piece]) -> Iterator[_Span]:
        for piece in pieces:
            if not self._layout.drawn:
                yield from [(piece.circuit, piece.start_m, piece.end_m)] if piece.circuit else ()
            elif piece.profile:
                start_m = piece.profile_m
                for link, end_m in piece.profile.links:
                    yield self._layout.links[link].item or link, start_m, (start_m := piece.profile_m + end_m)
