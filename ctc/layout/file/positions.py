"""Spaces the nodes that a file does not place, along the runs that they lie on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

# The nodes from one that is placed elsewhere to the next, and the lengths between them.
Gap = tuple[Sequence[str], Sequence[float]]


def spaced(known: Mapping[str, float], gaps: Iterable[Gap]) -> dict[str, float]:
    """One coordinate of every node that can be given it. The end of one gap may lie within another."""
    found = dict(known)
    waiting: dict[str, list[Gap]] = defaultdict(list)
    ready = list(gaps)
    while ready:
        nodes, lengths_m = gap = ready.pop()
        if unplaced := [node for node in (nodes[0], nodes[-1]) if node not in found]:
            waiting[unplaced[0]].append(gap)
            continue
        first, last = found[nodes[0]], found[nodes[-1]]
        along = list(accumulate(lengths_m if sum(lengths_m) else [1.0] * len(lengths_m)))
        for node, so_far in zip(nodes[1:-1], along, strict=False):
            found[node] = round(first + (last - first) * so_far / along[-1], 3)
            ready += waiting.pop(node, ())
    return found
