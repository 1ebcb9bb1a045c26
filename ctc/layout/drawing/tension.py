"""Places things on a line, each at least some way beyond others, and as near as can be to those that pull on it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

import networkx as nx

T = TypeVar("T", bound=Hashable)


class Tension(Generic[T]):
    """The least weighted sum of distances is the dual of a cheapest flow, which networkx finds."""

    def __init__(self, things: Iterable[T]) -> None:
        self._demands = dict.fromkeys(things, 0)
        self._gaps: dict[tuple[T, T], int] = {}

    def keep(self, before: T, after: T, gap: int, pull: int = 0) -> None:
        """These must form no cycle."""
        self._gaps[before, after] = max(gap, self._gaps.get((before, after), gap))
        self._demands[before] = self._demands.get(before, 0) - pull
        self._demands[after] = self._demands.get(after, 0) + pull

    def settle(self) -> dict[T, int]:
        """Positions from 0."""
        network: nx.DiGraph[T] = nx.DiGraph()
        network.add_nodes_from((thing, {"demand": demand}) for thing, demand in self._demands.items())
        network.add_weighted_edges_from((*pair, -gap) for pair, gap in self._gaps.items())
        flows = nx.network_simplex(network)[1]
        order = {thing: index for index, thing in enumerate(nx.topological_sort(network))}
        onwards = sorted(((*pair, gap) for pair, gap in self._gaps.items()), key=lambda each: order[each[0]])
        # A gap that carries flow is exact, so it also holds from the other side.
        steps = onwards + [(after, before, -gap) for before, after, gap in onwards[::-1] if flows[before][after]]
        at = dict.fromkeys(self._demands, 0)
        moved = True
        while moved:
            moved = False
            for before, after, gap in steps:
                if at[after] < at[before] + gap:
                    at[after], moved = at[before] + gap, True
        return at
