"""Lays the links along the lines that were found for them, and splits each where it bends or is hidden."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from ctc.layout.drawing.direction import Directed, Edge
from ctc.layout.drawing.positions import LEAST_ROOM, posts_of, rooms, slants_of
from ctc.layout.drawing.rows import Rows, Run
from ctc.layout.drawing.splitting import split_link, unused_id
from ctc.layout.elements import Node
from ctc.layout.graph import TrackGraph

SLANT_SHARE = 0.1  # Of a link that bends: little, so that its platforms are on the level.
PAST_DIAMOND = 0.3

Spot = tuple[float, float]


class Corner(NamedTuple):
    """A point on a link's line, `share` of the way along it."""

    share: float
    spot: Spot
    vertex: str = ""


def trace(graph: TrackGraph, track: Directed, plan: Rows, xs: dict[str, float], ys: list[int]) -> None:
    posts, crossings = posts_of(graph), {vertex for pair in track.diamonds for vertex in pair}
    lines: dict[str, list[list[Corner]]] = defaultdict(list)
    for run in plan.runs:
        ends = [(xs[end], float(ys[plan.row_of[end]])) for end in (run.left, run.right)]
        if run in plan.row_of:
            slants, y = slants_of(run, plan, ys), float(ys[plan.row_of[run]])
            bends = [(ends[0][0] + slants[0], y), (ends[1][0] - slants[1], y)]
            spots = [ends[0], *_along_level(run, rooms(graph, run, posts), slants, bends), ends[1]]
        else:
            bends, spots = ends, _along_slant(run, ends, crossings)
        for edge, (left, right) in zip(run.edges, pairwise(spots), strict=True):
            lines[edge.link.id].append(sorted(_corners(edge, left, right, bends)))
    on_link: dict[tuple[str, str], str] = {}
    for key, parts in lines.items():
        on_link |= {(key, vertex): part for vertex, part in _lay(graph, key, sorted(parts), crossings)}
    graph.diamonds = [
        (on_link[one, a], on_link[other, b])
        for (one, other), (a, b) in zip(graph.diamonds, track.diamonds, strict=True)
    ]


def _along_level(run: Run, room: list[float], slants: tuple[int, int], bends: list[Spot]) -> list[Spot]:
    """The joints of a run in a row. Spare width goes to the longer links."""
    for end, slant in zip((0, -1), slants, strict=True):
        if slant and room[end] == LEAST_ROOM:
            room[end] = 0.0
    spare = bends[1][0] - bends[0][0] - sum(room)
    weights = [
        edge.length_m**2 + 1 if width or not any(room) else 0.0 for edge, width in zip(run.edges, room, strict=True)
    ]
    widths = [width + spare * weight / sum(weights) for width, weight in zip(room, weights, strict=True)]
    return [(round(4 * (bends[0][0] + x)) / 4, bends[0][1]) for x in accumulate(widths[:-1])]


def _along_slant(run: Run, ends: list[Spot], crossings: Collection[str]) -> list[Spot]:
    """A crossover's joints, evenly on each side of its diamond, which is in the middle."""
    count = len(run.edges)
    middle = next((index for index, edge in enumerate(run.edges) if index and edge.left in crossings), count / 2)
    shares = (n / middle / 2 if n <= middle else 1 - (count - n) / (count - middle) / 2 for n in range(count + 1))
    return [_between(ends[0], ends[1], share) for share in shares]


def _between(one: Spot, other: Spot, share: float) -> Spot:
    return one[0] + share * (other[0] - one[0]), one[1] + share * (other[1] - one[1])


def _corners(edge: Edge, left: Spot, right: Spot, bends: list[Spot]) -> Iterator[Corner]:
    first, last = edge.shares
    yield from (Corner(first, left, edge.left), Corner(last, right, edge.right))
    for bend, share in dict(zip(bends, (SLANT_SHARE, 1 - SLANT_SHARE), strict=True)).items():
        if left[0] < bend[0] < right[0]:
            yield Corner(first + share * (last - first), bend)


def _straight(a: Spot, b: Spot, c: Spot) -> bool:
    return abs((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])) < 1e-6


def _through(before: Corner, diamond: Corner, after: Corner) -> list[Corner]:
    """A link that would bend at a diamond runs straight through it, and bends just beyond."""
    if _straight(before.spot, diamond.spot, after.spot):
        return []
    reach = PAST_DIAMOND / abs(diamond.spot[0] - before.spot[0])
    return [Corner((diamond.share + after.share) / 2, _between(before.spot, diamond.spot, 1 + reach))]


def _lay(
    graph: TrackGraph, key: str, parts: list[list[Corner]], crossings: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Place a link's nodes and split it. Yields each of its diamonds, with the part that this is on."""
    link, line, hidden_from = graph.links[key], list(parts[0]), set()
    for part in parts[1:]:
        if part[0].vertex == line[-1].vertex:
            line += [*_through(line[-2], part[0], part[1]), *part[1:]]
        else:
            hidden_from.add(line[-1].vertex)
            line += part
    for node, corner in ((link.start, line[0]), (link.finish, line[-1])):
        graph.nodes[node] = replace(graph.nodes[node], x=round(corner.spot[0], 4), y=round(corner.spot[1], 4))
    part_id, done_m = key, 0.0
    for before, corner in pairwise(line):
        if corner.vertex in crossings:
            yield corner.vertex, part_id
        elif corner is not line[-1]:
            x, y = (round(figure, 4) for figure in corner.spot)
            bend = Node(unused_id(graph, f"{key}.n"), graph.nodes[link.start].place, x, y)
            at_m = round(corner.share * link.length_m - done_m, 3)
            beyond = split_link(graph, part_id, at_m, bend, unused_id(graph, f"{key}."))
            graph.links[part_id] = replace(graph.links[part_id], hidden=before.vertex in hidden_from)
            part_id, done_m = beyond.id, done_m + at_m
