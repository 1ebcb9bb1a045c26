"""The railway's time when the field is in another process, or is real."""

from __future__ import annotations

from datetime import datetime, timedelta
from threading import Lock
from time import monotonic

MOST_SPEED = 100.0
SLEW_S = 0.001  # How far one reading may hold the clock back. That is more than two quartz clocks drift in a second.


class Clock:
    """Seconds from the midnight that began the day, running at `speed` times real time. It never goes back."""

    def __init__(self, time_s: float, speed: float = 1.0) -> None:
        self.speed = speed
        self._offset_s = time_s - monotonic() * speed
        self._last_s = time_s
        self._lock = Lock()

    @classmethod
    def local(cls) -> Clock:
        now = datetime.now()
        return cls((now - now.replace(hour=0, minute=0, second=0, microsecond=0)) / timedelta(seconds=1))

    def now_s(self) -> float:
        with self._lock:
            self._last_s = max(self._last_s, monotonic() * self.speed + self._offset_s)
            return self._last_s

    def follow(self, time_s: float) -> None:
        """Takes a reading of the clock that this one copies. A reading can come late, but never early."""
        with self._lock:
            self._offset_s = max(time_s - monotonic() * self.speed, self._offset_s - SLEW_S * self.speed)
