"""The speeds, gradients and positions along a strand."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise

from ctc.layout.elements import Span
from ctc.layout.importers.surveys.strands import Strand, Strands
from ctc.layout.importers.surveys.survey import Spot, Survey

SHORTEST_SPAN_M = 25.0


class Figures:
    def __init__(self, survey: Survey, strands: Strands) -> None:
        self._shapes = survey.shapes
        found: dict[tuple[Strand, bool | None], list[Span]] = defaultdict(list)  # By direction, or None for gradients.
        for reach in survey.speeds:
            for strand, from_m, to_m, along in strands.spread(reach):
                found[strand, along].append((from_m, to_m, reach.figure))
        for reach in survey.gradients:
            for strand, from_m, to_m, along in strands.spread(reach):
                found[strand, None].append((from_m, to_m, reach.figure if along else -reach.figure))
        self._spans = {key: list(_lowest(spans)) for key, spans in found.items()}

    def changes(self, strand: Strand, fixed_m: Sequence[float]) -> list[float]:
        """Where a figure changes, unless that is close to one of `fixed_m` or to another change."""
        found: list[float] = []
        for kinds in ((True, False), (None,)):
            taken = sorted([*fixed_m, *found])
            spans = [span for kind in kinds for span in self._spans.get((strand, kind), ())]
            last_m = -SHORTEST_SPAN_M
            for at_m in sorted({at_m for span in spans for at_m in span[:2]}):
                index = bisect_left(taken, at_m)
                if all(abs(at_m - each) >= SHORTEST_SPAN_M for each in (last_m, *taken[max(0, index - 1) : index + 1])):
                    found.append(last_m := at_m)
        return found

    def max_kmh(self, strand: Strand, along: bool, from_m: float, to_m: float) -> float | None:
        """A limit that only laps onto a long link is left to the link before it."""
        lap_m = SHORTEST_SPAN_M if to_m - from_m > 4 * SHORTEST_SPAN_M else 0.0
        figures = [round(kmh, 1) for _, _, kmh in self._within(strand, along, from_m + lap_m, to_m - lap_m)]
        return min(figures, default=None)

    def gradient(self, strand: Strand, from_m: float, to_m: float) -> float:
        spans = self._within(strand, None, from_m, to_m)
        rise = sum((min(high_m, to_m) - max(low_m, from_m)) * figure for low_m, high_m, figure in spans)
        return round(rise / (to_m - from_m), 2) if to_m > from_m else 0.0

    def _within(self, strand: Strand, kind: bool | None, from_m: float, to_m: float) -> list[Span]:
        spans = self._spans.get((strand, kind), [])
        first = bisect_right(spans, from_m, key=lambda span: span[1])
        return spans[first : bisect_left(spans, to_m, key=lambda span: span[0])]

    def position(self, spot: Spot) -> tuple[float, float]:
        shape = self._shapes.get(spot.track) or [(0.0, 0.0, 0.0)]
        index = bisect_left(shape, spot.at_m, key=lambda each: each[0])
        (low_m, x, y), (high_m, to_x, to_y) = shape[max(0, index - 1)], shape[min(len(shape) - 1, index)]
        share = (spot.at_m - low_m) / (high_m - low_m) if high_m > low_m else 0.0
        return x + share * (to_x - x), y + share * (to_y - y)


def _lowest(spans: Iterable[Span]) -> Iterator[Span]:
    """In order, with no overlaps: where several hold, the lowest figure does."""
    waiting = sorted(spans, reverse=True)
    holding: list[tuple[float, float]] = []
    last: Span | None = None
    for from_m, to_m in pairwise(sorted({at_m for span in waiting for at_m in span[:2]})):
        while waiting and waiting[-1][0] <= from_m:
            _, until_m, figure = waiting.pop()
            heappush(holding, (figure, until_m))
        while holding and holding[0][1] <= from_m:
            heappop(holding)
        if holding and last and last[1:] == (from_m, holding[0][0]):
            last = last[0], to_m, last[2]
        elif holding:
            yield from filter(None, [last])
            last = from_m, to_m, holding[0][0]
    yield from filter(None, [last])
