"""Stacks the rows so that as few tracks as possible cross, and then draws them close together."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx

from ctc.layout.drawing.rows import Rows
from ctc.layout.drawing.tension import Tension
from ctc.layout.graph import TrackGraph

CROSSING = 100
DIAMOND_UNCROSSED = 300
WRONG_HAND = 12
PARTED = 1  # A row lies between two that are joined somewhere, and so holds them apart.
MOST_TRIES = 40
MOST_WORK = 40_000  # Rules times tries. It bounds the time without reading a clock.


class Rule(NamedTuple):
    """It costs `weight` if `middle` lies between the other two rows or, with no middle, if `one` is below `other`."""

    one: int
    other: int
    middle: int | None
    weight: int

    @property
    def rows(self) -> tuple[int, ...]:
        return (self.one, self.other) if self.middle is None else (self.one, self.other, self.middle)

    def cost(self, at: dict[int, float]) -> int:
        if self.middle is None:
            return self.weight * (at[self.one] > at[self.other])
        return self.weight * ((at[self.one] < at[self.middle]) == (at[self.middle] < at[self.other]))


def levels(graph: TrackGraph, plan: Rows) -> list[int]:
    """The y of each row."""
    hands = list(_hands(graph, plan))
    at = _stack(plan, [*_crossings(plan), *hands])
    if not hands and _keeps_right(graph, plan, at):
        at = {row: -height for row, height in at.items()}
    tension: Tension[int] = Tension(range(len(plan.rows)))
    spans = [plan.span(row) for row in range(len(plan.rows))]
    joined = Counter(tuple(sorted((one, other), key=at.__getitem__)) for _, _, one, other in plan.slants())
    for upper, lower in combinations(sorted(at, key=at.__getitem__), 2):
        if (upper, lower) in joined or _overlap(spans[upper], spans[lower]):
            tension.keep(upper, lower, 1, joined[upper, lower])
    ys = tension.settle()
    return [ys[row] for row in range(len(plan.rows))]


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _crossings(plan: Rows) -> Iterator[Rule]:
    spans = [plan.span(row) for row in range(len(plan.rows))]
    weights: Counter[tuple[int, int, int]] = Counter()
    arms = defaultdict(list)
    for run, vertex, one, other in plan.slants():
        ends = (vertex,) if run in plan.row_of else (run.left, run.right)
        first, last = plan.rank[ends[0]], plan.rank[ends[-1]]
        for row, span in enumerate(spans):
            if row not in (one, other) and _overlap(span, spans[one]) and _overlap(span, spans[other]):
                crossed = span[0] < last and first < span[1]
                weights[min(one, other), max(one, other), row] += CROSSING if crossed else PARTED
        for end, far in zip(ends, (other, one), strict=False):
            arms[end].append(far)
    for diamond in plan.diamonds:
        if len(set(arms[diamond])) == 2:
            row, (one, other) = plan.row_of[diamond], arms[diamond]
            yield from (Rule(row, one, other, DIAMOND_UNCROSSED), Rule(row, other, one, DIAMOND_UNCROSSED))
    yield from (Rule(*rows, weight) for rows, weight in weights.items())


def _hands(graph: TrackGraph, plan: Rows) -> Iterator[Rule]:
    """Turnouts keep the hand that they have in the positions that came with the graph."""
    points_at = {points.node: points for points in graph.points.values()}
    for run, vertex, one, other in plan.slants():
        for end, own, far in ((vertex, one, other), (run.right, other, one))[: 1 + (run not in plan.row_of)]:
            if points := points_at.get(end):
                node = graph.nodes[end]
                a, b = (graph.nodes[graph.links[leg].far_node(end)] for leg in (points.normal, points.reverse))
                clockwise = (a.x - node.x) * (b.y - node.y) - (a.y - node.y) * (b.x - node.x)
                if clockwise:
                    below = (clockwise > 0) == (end == run.left)
                    yield Rule(own, far, None, WRONG_HAND) if below else Rule(far, own, None, WRONG_HAND)


def _keeps_right(graph: TrackGraph, plan: Rows, at: dict[int, float]) -> bool:
    """Whether the signals that read to the right are mostly below the others. The panel's trains keep left."""
    posts = {(signal.node, signal.link) for signal in graph.signals.values()}
    edges = [(edge, at[index]) for index, row in enumerate(plan.rows) for run in row for edge in run.edges]
    right = [height for edge, height in edges if (edge.left, edge.link.id) in posts]
    left = [height for edge, height in edges if (edge.right, edge.link.id) in posts]
    return sum(right) * len(left) > sum(left) * len(right)


def _stack(plan: Rows, rules: list[Rule]) -> dict[int, float]:
    """Each row in turn is put where it costs least, starting from several rows and in several orders."""
    rules_of = defaultdict(list)
    for rule in rules:
        for row in rule.rows:
            rules_of[row].append(rule)
    joins: nx.Graph[int] = nx.Graph((one, other) for _, _, one, other in plan.slants())
    joins.add_nodes_from(range(len(plan.rows)))
    chance = random.Random(0)
    best: dict[int, float] = {}
    least = None
    for attempt in range(max(1, min(MOST_TRIES, MOST_WORK // (1 + len(rules))))):
        size = {
            row: (last - first) * chance.random() ** bool(attempt) for row in joins for first, last in [plan.span(row)]
        }
        at: dict[int, float] = {}
        waiting, reached = set(joins), set[int]()
        while waiting:
            row = max(reached & waiting or waiting, key=size.__getitem__)
            waiting.remove(row)
            reached.update(joins[row])
            _insert(row, at, rules_of[row], chance)
        cost, before = sum(rule.cost(at) for rule in rules), None
        while cost and cost != before:
            for row in list(at):
                _insert(row, at, rules_of[row], chance)
            cost, before = sum(rule.cost(at) for rule in rules), cost
        if least is None or cost < least:
            best, least = at, cost
        if not least:
            break
    return best


def _insert(row: int, at: dict[int, float], rules: list[Rule], chance: random.Random) -> None:
    """Move a row to the cheapest gap between the others. Heights are whole numbers before and after."""
    at.pop(row, None)
    order = sorted(at, key=at.__getitem__)
    at.update((each, index) for index, each in enumerate(order))
    steps = [0] * len(order)
    for rule in rules:
        others = [each for each in rule.rows if each != row]
        if all(each in at for each in others):
            heights = sorted(at[each] for each in others)
            costs = []
            for height in (-1.0, *heights):
                at[row] = height + 0.5
                costs.append(rule.cost(at))
            for height, (above, below) in zip(heights, pairwise(costs), strict=True):
                steps[int(height)] += below - above
    totals = [0]
    for step in steps:
        totals.append(totals[-1] + step)
    least = min(totals)
    order.insert(chance.choice([gap for gap, total in enumerate(totals) if total == least]), row)
    at.update((each, index) for index, each in enumerate(order))
