"""Sorts track into rows, each of which is drawn level, and the crossovers that slant between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import networkx as nx

from ctc.layout.drawing.direction import Directed, Edge
from ctc.layout.graph import TrackGraph

THROAT_M = 50.0
EVENING_ROUNDS = 2


@dataclass(frozen=True, slots=True, eq=False)
class Run:
    """Plain track, between two vertices whose positions matter."""

    edges: tuple[Edge, ...]

    @property
    def left(self) -> str:
        return self.edges[0].left

    @property
    def right(self) -> str:
        return self.edges[-1].right


@dataclass(frozen=True, slots=True)
class Rows:
    """A row's ends may bend to meet points on other rows. A run that is in no row is a crossover.

    `rank` orders the runs' ends from left to right. `diamonds` are the vertices where a slanting track crosses a row,
    and `scissors` the pairs of crossovers that cross each other.
    """

    runs: list[Run]
    rows: list[list[Run]]
    row_of: dict[Run | str, int]
    rank: dict[str, int]
    diamonds: list[str]
    scissors: list[tuple[Run, Run]]

    def slants(self) -> Iterator[tuple[Run, str, int, int]]:
        """Each slanting piece: its run, the vertex that it leaves, that vertex's row, and the row that it goes to."""
        for run in self.runs:
            if run not in self.row_of:
                yield run, run.left, self.row_of[run.left], self.row_of[run.right]
            else:
                for end in (run.left, run.right):
                    if self.row_of[end] != self.row_of[run]:
                        yield run, end, self.row_of[end], self.row_of[run]

    def span(self, row: int) -> tuple[int, int]:
        return self.rank[self.rows[row][0].left], self.rank[self.rows[row][-1].right]


def rows_of(graph: TrackGraph, track: Directed) -> Rows:
    """Where a row passes through a diamond, the diamond's two vertices in `track` become one."""
    plan = _rows(graph, track, {})
    run_at = {vertex: run for run in plan.runs for edge in run.edges for vertex in (edge.left, edge.right)}
    link_at = {vertex: edge.link.id for edge in track.edges for vertex in (edge.left, edge.right)}
    lengths_m = [sum(edge.length_m for run in row for edge in run.edges) for row in plan.rows]

    def length_m(vertex: str) -> float:
        return lengths_m[plan.row_of[run_at[vertex]]] if run_at[vertex] in plan.row_of else -1.0

    network, through, merged = track.network(), {}, {}
    for index, pair in enumerate(track.diamonds):
        slanting, level = sorted(pair, key=length_m)
        if length_m(level) >= 0 and not nx.has_path(network, *pair) and not nx.has_path(network, *pair[::-1]):
            network.add_edges_from((pair, pair[::-1]))
            merged[slanting], through[level] = level, link_at[level]
            track.diamonds[index] = level, level
    track.edges = [replace(e, left=merged.get(e.left, e.left), right=merged.get(e.right, e.right)) for e in track.edges]
    return _rows(graph, track, through) if merged else plan


def _rows(graph: TrackGraph, track: Directed, through: dict[str, str]) -> Rows:
    """`through` has the link that is level at each diamond."""
    runs = _runs(graph, track)
    straight = {points.node: (points.toe, points.normal) for points in graph.points.values()}
    straight |= {vertex: (link, link) for vertex, link in through.items()}
    arriving: dict[str, Run] = {}
    leaving: dict[str, Run] = {}
    for run in runs:
        for found, end, edge in ((leaving, run.left, run.edges[0]), (arriving, run.right, run.edges[-1])):
            if end not in found or edge.link.id in straight.get(end, ()):
                found[end] = run
    rows: list[list[Run]] = []
    branches = []
    for run in runs:
        if leaving[run.left] is not run and arriving[run.right] is not run:
            branches.append(run)
        elif leaving[run.left] is not run or run.left not in arriving:
            rows.append(row := [run])
            while arriving[row[-1].right] is row[-1] and row[-1].right in leaving:
                row.append(leaving[row[-1].right])
    row_of: dict[Run | str, int] = {run: index for index, row in enumerate(rows) for run in row}
    for vertex, run in (arriving | leaving).items():
        row_of[vertex] = row_of[run]
    posts = {signal.node for signal in graph.signals.values()}
    for run in branches:
        furnished = any(edge.right in posts or graph.platforms.get(edge.link.id) for edge in run.edges)
        if furnished or row_of[run.left] == row_of[run.right]:
            row_of[run] = len(rows)
            rows.append([run])
    slanting = {edge.right: run for run in runs if run not in row_of for edge in run.edges}
    scissors = [(slanting[a], slanting[b]) for a, b in track.diamonds if a != b and a in slanting and b in slanting]
    return Rows(runs, rows, row_of, _ranks(runs, track), list(through), scissors)


def _runs(graph: TrackGraph, track: Directed) -> list[Run]:
    """A run also ends at each end of a platform, so that a place's platforms can be drawn abreast."""
    leaving: dict[str, list[Edge]] = defaultdict(list)
    arriving: dict[str, list[Edge]] = defaultdict(list)
    for edge in track.edges:
        leaving[edge.left].append(edge)
        arriving[edge.right].append(edge)

    def plain(vertex: str) -> bool:
        edges = arriving[vertex] + leaving[vertex]
        return len(edges) == 2 and not any(graph.platforms.get(edge.link.id) for edge in edges)

    runs = []
    for edge in track.edges:
        if not plain(edge.left):
            edges = [edge]
            while plain(edges[-1].right):
                edges += leaving[edges[-1].right]
            runs.append(Run(tuple(edges)))
    return runs


def _ranks(runs: list[Run], track: Directed) -> dict[str, int]:
    """Two ways to one vertex may differ in length. What is pushed on by that takes the rest of its throat along."""
    network = nx.DiGraph((run.left, run.right) for run in runs)
    first = {vertex: index for index, vertex in enumerate(nx.topological_sort(network))}
    lengths_m = {run: sum(edge.length_m for edge in run.edges) for run in sorted(runs, key=lambda run: first[run.left])}
    metres = dict(track.metres)
    for _ in range(EVENING_ROUNDS):
        for run, length_m in lengths_m.items():
            metres[run.right] = max(metres[run.right], metres[run.left] + length_m)
        for run, length_m in reversed(lengths_m.items()):
            if length_m < THROAT_M:
                metres[run.left] = max(metres[run.left], metres[run.right] - THROAT_M)
    order = nx.lexicographical_topological_sort(network, key=metres.__getitem__)
    return {vertex: index for index, vertex in enumerate(order)}
