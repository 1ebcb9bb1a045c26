"""Stretches a station's track plan to the panel: diagonals keep their slope, and plain track gives way."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from ctc.layout.elements import Node
from ui.console.panel.style import Scale

# Plain track is drawn no longer than this many units of the plan, unless something needs the room.
MOST_PLAIN = 2.0


class Need(NamedTuple):
    """The least width between two xs of the plan."""

    one_x: float
    other_x: float
    width: float


def spread(rails: Iterable[tuple[Node, Node]], needs: Iterable[Need], scale: Scale) -> dict[float, float]:
    """Where on the panel each x of the plan goes, from 0."""
    spans = [(min(a.x, b.x), max(a.x, b.x), a.y != b.y) for a, b in rails]
    xs = sorted({x for left, right, _ in spans for x in (left, right)})
    runs, slanted = [], []
    for start, finish in pairwise(xs):
        runs.append(finish - start)
        slanted.append(any(slants and left <= start and finish <= right for left, right, slants in spans))
    widths = [
        run * scale.slant if slants else min(run, MOST_PLAIN) * scale.straight
        for run, slants in zip(runs, slanted, strict=True)
    ]
    for need in needs:
        steps = range(*sorted((xs.index(need.one_x), xs.index(need.other_x))))
        if steps:
            widest = max(steps, key=lambda step: (not slanted[step], runs[step]))
            widths[widest] += max(0.0, need.width - sum(widths[step] for step in steps))
    return dict(zip(xs, accumulate(widths, initial=0.0), strict=True))
