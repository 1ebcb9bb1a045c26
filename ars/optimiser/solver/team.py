"""Searches that run side by side, each on a core of its own, until a deadline."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from time import monotonic

from ars.optimiser.solver.walk import SLICE_STEPS, Walk


class Team:
    """In the first round they take the same path, and after that they go their own ways.

    Most moves change nothing, so searches that pass on every change get on nearly as fast as one search on a core
    that much faster. A large problem never gets past that round, and a small one gains more from variety.
    """

    def __init__(self, walks: list[Walk], deadline: float) -> None:
        self._walks = walks
        self._began, self._deadline = monotonic(), deadline
        self._over = False
        self._lock = Lock()
        self._changes, self._cost, self._order = 0, walks[0].cost, walks[0].order()

    def run(self) -> Walk:
        """Gives the search that did best."""
        with ThreadPoolExecutor(len(self._walks)) as pool:
            try:
                list(pool.map(self._search, self._walks))
            finally:
                self._over = True
        return min(self._walks, key=lambda walk: walk.best_cost)

    def _search(self, walk: Walk) -> None:
        seen = 0
        while not (self._over or walk.is_optimal) and (now := monotonic()) < self._deadline:
            before, together = walk.cost, walk.rounds == 0
            walk.advance(SLICE_STEPS, (now - self._began) / (self._deadline - self._began), until_change=together)
            if together:
                seen = self._keep_together(walk, seen, changed=walk.cost != before)
        self._over = True

    def _keep_together(self, walk: Walk, seen: int, *, changed: bool) -> int:
        """Pass on this search's change or take up another's, whichever is better. Gives the changes seen."""
        with self._lock:
            if changed and (seen == self._changes or walk.cost < self._cost):
                self._changes, self._cost, self._order = self._changes + 1, walk.cost, walk.order()
                return self._changes
            changes, order = self._changes, self._order
        if changes != seen:
            walk.stand_on(order)
        return changes
