"""Turns each link to run from left to right, as a train could run through without reversing."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean

import networkx as nx

from ctc.layout.elements import Link
from ctc.layout.graph import TrackGraph

# The share of a broken link that is still drawn at each end.
STUB = 0.45
Mark = str | int  # A place's code or a diamond's index: something that two unjoined tracks can have in common.


@dataclass(frozen=True, slots=True, eq=False)
class Edge:
    """Part of a link, between two vertices. `shares` say how far along the link its left and right ends are."""

    link: Link
    left: str
    right: str
    shares: tuple[float, float]

    @property
    def length_m(self) -> float:
        return self.link.length_m * abs(self.shares[1] - self.shares[0])


@dataclass
class Directed:
    """The edges hold no cycle. A vertex is a node, the end of a stub, or where a link passes through a diamond.

    `metres` is how far along the railway each vertex is. `diamonds` has the two vertices of each.
    """

    edges: list[Edge] = field(default_factory=list)
    metres: dict[str, float] = field(default_factory=dict)
    diamonds: list[tuple[str, str]] = field(default_factory=list)

    def network(self) -> nx.MultiDiGraph[str]:
        found: nx.MultiDiGraph[str] = nx.MultiDiGraph()
        for index, edge in enumerate(self.edges):
            found.add_edge(edge.left, edge.right, key=index)
        return found


def directed(graph: TrackGraph) -> Directed:
    leaves, metres = _survey(graph)
    track = Directed(metres=metres, diamonds=[(f"\n{n}a", f"\n{n}b") for n in range(len(graph.diamonds))])
    crossed = defaultdict(list)
    for links, vertices in zip(graph.diamonds, track.diamonds, strict=True):
        for key, vertex in zip(links, vertices, strict=True):
            crossed[key].append(vertex)
    for link in graph.links.values():
        way, arrives = leaves[link.id, 0], -leaves[link.id, 1]
        along = [link.start, *crossed[link.id], link.finish]
        stops = [(vertex, index / (len(along) - 1)) for index, vertex in enumerate(along)]
        for vertex, share in stops[1:-1]:
            metres[vertex] = metres[link.start] + way * share * link.length_m
        for one, other in pairwise(stops):
            if other is stops[-1] and way != arrives:
                _break(track, link, one, other, way, arrives)
            else:
                _join(track, link, one, other, way)
    _open_rings(track)
    return track


def _join(track: Directed, link: Link, one: tuple[str, float], other: tuple[str, float], way: int) -> None:
    left, right = (one, other)[::way]
    track.edges.append(Edge(link, left[0], right[0], (left[1], right[1])))


def _break(
    track: Directed, link: Link, one: tuple[str, float], other: tuple[str, float], way: int, arrives: int
) -> None:
    """Two stubs in place of an edge, which leaves `one` to the right if `way` is 1."""
    for near, far, outwards in ((one, other, way), (other, one, -arrives)):
        end = f"\n{len(track.metres)}"
        track.metres[end] = track.metres[near[0]] + outwards
        _join(track, link, near, (end, near[1] + STUB * (far[1] - near[1])), outwards)


def _open_rings(track: Directed) -> None:
    """A ring is broken where its distances begin again."""
    while not nx.is_directed_acyclic_graph(network := track.network()):
        ring = [track.edges[step[2]] for step in nx.find_cycle(network)]
        edge = max(ring, key=lambda edge: track.metres[edge.left] - track.metres[edge.right])
        track.edges.remove(edge)
        _break(track, edge.link, (edge.left, edge.shares[0]), (edge.right, edge.shares[1]), 1, 1)


def _sides(graph: TrackGraph) -> dict[tuple[str, int], int]:
    """For each link's start (0) and finish (1), 1 or -1: a train passes a node from one sign to the other."""
    toes = {points.node: points.toe for points in graph.points.values()}
    meeting = defaultdict(list)
    for link in graph.links.values():
        meeting[link.start].append((link.id, 0))
        meeting[link.finish].append((link.id, 1))
    sides: dict[tuple[str, int], int] = {}
    for node, ends in meeting.items():
        toe = next((end for end in ends if end[0] == toes.get(node)), ends[0])
        sides |= {end: 1 if end == toe else -1 for end in ends}
    return sides


def _survey(graph: TrackGraph) -> tuple[dict[tuple[str, int], int], dict[str, float]]:
    """Which way each end of each link leaves its node, 1 being right, and how far along each node is.

    Both follow the shortest links, so that what does not add up falls on long plain line, and not in a throat.
    """
    sides, crossed = _sides(graph), {key for pair in graph.diamonds for key in pair}
    network: nx.MultiGraph[str] = nx.MultiGraph()
    for link in graph.links.values():
        network.add_edge(link.start, link.finish, key=link.id, weight=link.length_m * (link.id not in crossed))
    tree = nx.minimum_spanning_tree(network)
    order = {node: index for index, node in enumerate(network)}
    turned: dict[str, int] = {}
    metres: dict[str, float] = {}
    known: dict[Mark, float] = {}
    for part in sorted(nx.connected_components(tree), key=lambda part: (-len(part), min(order[n] for n in part))):
        root = min(part, key=order.__getitem__)
        signs, along = {root: 1}, {root: 0.0}
        for near, far in nx.bfs_edges(tree, root):
            link = graph.links[str(next(iter(tree[near][far])))]
            end = int(link.start != near)
            way = signs[near] * sides[link.id, end]
            signs[far], along[far] = -way * sides[link.id, 1 - end], along[near] + way * link.length_m
        ways = {link: signs[link.start] * sides[link.id, 0] for link in graph.links.values() if link.start in part}
        marks = _marks(graph, ways, along)
        shared = [(at_m, known[mark]) for mark, at_m in marks.items() if mark in known]
        flip = _agreement(shared) or _agreement([(along[n], graph.nodes[n].x) for n in along])
        flip = flip or (-1 if sum(way * link.length_m for link, way in ways.items()) < 0 else 1)
        shift = fmean(b - flip * a for a, b in shared) if shared else -min(flip * at_m for at_m in along.values())
        turned |= {node: flip * sign for node, sign in signs.items()}
        metres |= {node: flip * at_m + shift for node, at_m in along.items()}
        known = {mark: flip * at_m + shift for mark, at_m in marks.items()} | known
    ends = ((link, end, node) for link in graph.links.values() for end, node in enumerate((link.start, link.finish)))
    return {(link.id, end): turned[node] * sides[link.id, end] for link, end, node in ends}, metres


def _marks(graph: TrackGraph, ways: dict[Link, int], along: dict[str, float]) -> dict[Mark, float]:
    diamonds = {key: index for index, pair in enumerate(graph.diamonds) for key in pair}
    found: dict[Mark, float] = {}
    for link, way in ways.items():
        found |= {each.place: along[link.start] + way * each.at_m for each in graph.platforms.get(link.id, ())}
        if link.id in diamonds:
            found[diamonds[link.id]] = along[link.start] + way * link.length_m / 2
    return found


def _agreement(pairs: list[tuple[float, float]]) -> int:
    """1 if the two figures of the pairs rise together, -1 if one falls as the other rises, and 0 if neither."""
    if len(pairs) < 2:
        return 0
    one, other = map(fmean, zip(*pairs, strict=True))
    together = sum((a - one) * (b - other) for a, b in pairs)
    return (together > 1e-6) - (together < -1e-6)
