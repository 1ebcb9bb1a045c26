"""What is due to happen, in order of time, and then in the order in which it was planned."""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush
from math import inf


class Agenda:
    def __init__(self, now_s: float = 0.0) -> None:
        self.now_s = now_s
        self._queue: list[tuple[float, int]] = []
        self._actions: dict[int, Callable[[], None]] = {}
        self._last_ticket = 0

    def at(self, time_s: float, action: Callable[[], None], *, replacing: int = 0) -> int:
        """Plans an action, for now if its time has passed, and returns a ticket with which to drop or replace it."""
        self._actions.pop(replacing, None)
        self._last_ticket = ticket = self._last_ticket + 1
        self._actions[ticket] = action
        heappush(self._queue, (float(time_s) if time_s > self.now_s else self.now_s, ticket))
        return ticket

    def drop(self, ticket: int) -> None:
        self._actions.pop(ticket, None)

    def next_s(self) -> float:
        queue = self._queue
        while queue:
            if queue[0][1] in self._actions:
                return queue[0][0]
            heappop(queue)
        return inf

    def run_next(self) -> None:
        """Only after `next_s` has found something."""
        self.now_s, ticket = heappop(self._queue)
        self._actions.pop(ticket)()
