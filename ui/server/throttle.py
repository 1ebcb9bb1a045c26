"""Limits on how often something may be done."""

from __future__ import annotations

import time
from collections.abc import Hashable
from math import ceil

from ctc.base.text import say
from ui.server.bodies import Rejected

MOST_KEYS = 20_000


class Throttle:
    """A token bucket for each key: `burst` at once, and then `per_s` a second."""

    def __init__(self, per_s: float, burst: float) -> None:
        self._per_s, self._burst = per_s, burst
        self._buckets: dict[Hashable, tuple[float, float]] = {}

    def spend(self, key: Hashable, cost: float = 1) -> None:
        """Raises `Rejected`. A negative cost gives back what was spent."""
        now_s = time.monotonic()
        left, then_s = self._buckets.pop(key, (self._burst, now_s))
        left = min(self._burst, left + (now_s - then_s) * self._per_s)
        self._buckets[key] = (left - cost if left >= cost else left), now_s
        if len(self._buckets) > MOST_KEYS:
            del self._buckets[next(iter(self._buckets))]
        if left < cost:
            wait_s = ceil((cost - left) / self._per_s)
            text = say("too many requests; try again in {seconds} s", seconds=wait_s)
            raise Rejected(429, text, {"Retry-After": str(wait_s)})


class Limits:
    """The first three count by address, and the rest as their names say."""

    def __init__(self) -> None:
        self.requests = Throttle(500, 2000)
        self.unknown_tokens = Throttle(5, 50)
        self.logins = Throttle(1, 40)
        self.wrong_passwords_by_name_and_address = Throttle(1 / 30, 5)
        self.wrong_passwords_by_name = Throttle(1 / 6, 30)
        self.changes_by_user = Throttle(20, 100)
        self.copies_by_user = Throttle(1 / 3, 10)
        self.trains_by_session = Throttle(300, 5000)
