"""Stretches a track plan to the panel: diagonals keep their slope, and plain track gives way."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from ctc.layout.elements import Node
from ui.console.panel.style import Scale

# Plain track is drawn no longer than this many units of the plan, unless something needs the room.
MOST_PLAIN = 2.0


class Need(NamedTuple):
    """The least width between two xs of the plan. One that is `optional` is not worth bending a diagonal for."""

    one_x: float
    other_x: float
    width: float
    optional: bool = False


def spread(rails: Iterable[tuple[Node, Node]], needs: Iterable[Need], scale: Scale) -> dict[float, float]:
    """Where on the panel each x of the plan goes, from 0."""
    spans = [(min(a.x, b.x), max(a.x, b.x), a.y != b.y) for a, b in rails]
    xs = sorted({x for left, right, _ in spans for x in (left, right)})
    index = {x: number for number, x in enumerate(xs)}
    runs = [finish - start for start, finish in pairwise(xs)]
    slanted = {step for left, right, slants in spans if slants for step in range(index[left], index[right])}
    widths = [
        run * scale.slant if step in slanted else min(run, MOST_PLAIN) * scale.straight for step, run in enumerate(runs)
    ]
    for need in needs:
        steps = range(*sorted((index[need.one_x], index[need.other_x])))
        has = sum(widths[step] for step in steps)
        if plain := [step for step in steps if step not in slanted]:
            widths[max(plain, key=runs.__getitem__)] += max(0.0, need.width - has)
        elif not need.optional:
            for step in steps:
                widths[step] *= max(1.0, need.width / has)
    return dict(zip(xs, accumulate(widths, initial=0.0), strict=True))
