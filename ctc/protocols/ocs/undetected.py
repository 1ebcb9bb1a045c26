"""Points that report "out of control" without having failed.

A pulse motor with no sensor does so from power-up until its first order, and one with a sensor while its blades are
between the two positions. So that report counts as a failure only once the points have had time to make a throw.
"""

from __future__ import annotations

from math import inf

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.model.messages import State

THROW_S = 10.0


class UndetectedPoints:
    """`owed_a_throw` have been undetected since their unit connected, and have had no order."""

    def __init__(self, speed: float) -> None:
        self._throw_s = THROW_S * speed
        self.owed_a_throw: dict[str, None] = {}
        self._until_s: dict[str, float] = {}
        self._doubted: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self.owed_a_throw or self._doubted)

    def next_due_s(self) -> float:
        return min(self._until_s[points] for points in self._doubted) if self._doubted else inf

    def found(self, points: str, now_s: float) -> None:
        """They cannot be thrown until their circuit is known to be clear."""
        self.owed_a_throw[points] = None
        self._until_s[points] = now_s + CLEAR_DELAY_S + self._throw_s

    def thrown(self, points: str, now_s: float) -> None:
        """If they say nothing new, their connection asks them."""
        self.owed_a_throw.pop(points, None)
        self._doubted.discard(points)
        self._until_s[points] = now_s + self._throw_s

    def is_believed(self, points: str, state: State, now_s: float) -> bool:
        """Takes a report. One that is not believed leaves the points moving or unknown, and so holds every signal."""
        if state is State.FAILED and now_s < self._until_s.get(points, -inf):
            self._doubted.add(points)
            return False
        if state not in (State.FAILED, State.MOVING):
            self._doubted.discard(points)
            self._until_s.pop(points, None)
            self.owed_a_throw.pop(points, None)
        return True

    def overdue(self, now_s: float) -> list[str]:
        """Those that have now failed."""
        failed = sorted(points for points in self._doubted if self._until_s[points] <= now_s)
        self._doubted.difference_update(failed)
        return failed
