"""Things to do later. Time comes from outside, so a run repeats exactly."""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush
from math import inf


class Timers:
    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Callable[[], None]]] = []
        self._count = 0

    def at(self, time_s: float, action: Callable[[], None]) -> None:
        self._count += 1
        heappush(self._heap, (time_s, self._count, action))

    def wake(self, time_s: float) -> None:
        """Only bring the centre back to work."""
        self.at(time_s, lambda: None)

    def next_due_s(self) -> float:
        return self._heap[0][0] if self._heap else inf

    def run(self, now_s: float) -> None:
        while self._heap and self._heap[0][0] <= now_s:
            heappop(self._heap)[2]()
