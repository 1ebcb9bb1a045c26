"""The right to control trains, for a short while."""

from __future__ import annotations

import sys
import time

from ctc.base.text import Text, say


def now_s() -> float:
    """On Linux the monotonic clock stands still while the machine is suspended, and a lease must not."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    return time.monotonic()


class Lease:
    """Once it has run out or been ended, it is never good again, and `cause` says why. Any thread may use it.

    It counts from when the database was asked, so the holder's idea of its end is never later than anyone else's.
    """

    def __init__(self, asked_s: float, length_s: float) -> None:
        self.cause: Text | None = None
        self._length_s, self._until_s = length_s, asked_s + length_s

    def good(self) -> bool:
        if now_s() >= self._until_s:
            self.end(say("this server has given up the lead, as it was out of touch with the database for too long"))
        return self.cause is None

    def renew(self, asked_s: float) -> None:
        if self.good():
            self._until_s = asked_s + self._length_s

    def end(self, cause: Text) -> None:
        self.cause = self.cause or cause
