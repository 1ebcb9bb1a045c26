"""Finds how far across each run's ends are: slants at 45°, platforms abreast, and room for all that stands beside."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise

from ctc.layout.drawing.direction import Edge
from ctc.layout.drawing.rows import Rows, Run
from ctc.layout.drawing.tension import Tension
from ctc.layout.graph import TrackGraph

STEPS = 4  # In a track spacing.
PLATFORM_ROOM = 5.0
SIGNAL_ROOM = 3.0  # For the signal, and the number of a train that waits at it.
LEAST_ROOM = 0.5
MOST_PLAIN_ROOM = 3.0
METRES_A_SPACING = 150.0
CLEARANCE = 1.0
END_CLEARANCE = 3.0  # Beyond an end of track, where a name or a number may be shown.
# How hard each thing pulls.
PLAIN, ABREAST, SLANT = 1, 12, 60


def rooms(graph: TrackGraph, run: Run, posts: Collection[tuple[str, str]]) -> list[float]:
    """The least width of each edge. `posts` has the node and link of each signal, which stands before that link."""

    def room(edge: Edge) -> float:
        plain = max(LEAST_ROOM, min(MOST_PLAIN_ROOM, edge.length_m / METRES_A_SPACING))
        signals = sum((end, "") in posts and (end, edge.link.id) not in posts for end in (edge.left, edge.right))
        return max(
            plain,
            PLATFORM_ROOM * len(graph.platforms.get(edge.link.id, ())),
            SIGNAL_ROOM * bool(signals) + signals // 2,
        )

    return [round(room(edge) * STEPS) / STEPS for edge in run.edges]


def posts_of(graph: TrackGraph) -> set[tuple[str, str]]:
    return {(signal.node, link) for signal in graph.signals.values() for link in (signal.link, "")}


def slants_of(run: Run, plan: Rows, ys: list[int]) -> tuple[int, int]:
    """The widths of the slants at the left and right of a run that is in a row."""
    y = ys[plan.row_of[run]]
    return abs(ys[plan.row_of[run.left]] - y), abs(ys[plan.row_of[run.right]] - y)


def positions(graph: TrackGraph, plan: Rows, ys: list[int]) -> dict[str, float]:
    tension: Tension[str] = Tension(plan.rank)
    posts = posts_of(graph)

    def keep(left: str, right: str, gap: float, pull: int = 0) -> None:
        tension.keep(left, right, round(gap * STEPS), pull)

    for run in plan.runs:
        if run in plan.row_of:
            slants, room = slants_of(run, plan, ys), rooms(graph, run, posts)
            # Track that only leads to a slant needs no level part.
            level = (
                sum(room)
                - sum(room[end] == LEAST_ROOM for end, slant in zip((0, -1), slants, strict=True) if slant) * LEAST_ROOM
            )
            keep(
                run.left,
                run.right,
                sum(slants) + max(level, 0.0 if any(slants) and not all(slants) else CLEARANCE),
                PLAIN,
            )
        else:
            keep(run.left, run.right, abs(ys[plan.row_of[run.left]] - ys[plan.row_of[run.right]]), SLANT)
    for left, right, gap in _clearances(plan, ys):
        keep(left, right, gap)
    for index, group in enumerate(_abreast(graph, plan)):
        for vertex in group:
            keep(f"\n<{index}", vertex, 0, ABREAST)
            keep(vertex, f"\n>{index}", 0, ABREAST)
    return {vertex: x / STEPS for vertex, x in tension.settle().items()}


def _clearances(plan: Rows, ys: list[int]) -> Iterator[tuple[str, str, float]]:
    """All that touches a level keeps its order along it. Each thing is a vertex, and how far to the right of that."""
    on_level: dict[int, list[tuple[int, float, str]]] = defaultdict(list)
    lefts, rights = {run.left for run in plan.runs}, {run.right for run in plan.runs}
    for vertex, rank in plan.rank.items():
        on_level[ys[plan.row_of[vertex]]].append((rank, 0, vertex))
    for run, vertex, one, other in plan.slants():
        rise, way = ys[other] - ys[one], 1 if vertex == run.left else -1
        for step in range(1, abs(rise) + (run in plan.row_of)):
            on_level[ys[one] + step * (1 if rise > 0 else -1)].append((plan.rank[vertex], way * step, vertex))
    joined = {(run.left, run.right) for run in plan.runs if run in plan.row_of}
    for things in on_level.values():
        for (_, past, left), (_, before, right) in pairwise(sorted(things)):
            if left != right and ((left, right) not in joined or not (past or before)):
                ends = left not in lefts or right not in rights
                yield (
                    left,
                    right,
                    past - before + (END_CLEARANCE if ends else CLEARANCE) / (1 + ((left, right) in joined)),
                )


def _abreast(graph: TrackGraph, plan: Rows) -> Iterator[list[str]]:
    groups = defaultdict(list)
    for run in plan.runs:
        if places := frozenset(each.place for each in graph.platforms.get(run.edges[0].link.id, ())):
            groups[places, 0].append(run.left)
            groups[places, 1].append(run.right)
    for vertex in plan.rank:
        if vertex in graph.boundaries:
            groups[frozenset([graph.boundaries[vertex]]), 2].append(vertex)
    yield from (group for group in groups.values() if len(group) > 1)
    for one, other in plan.scissors:
        yield from ([one.left, other.left], [one.right, other.right])
