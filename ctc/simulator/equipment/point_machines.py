"""The point machines: how long each throw takes, and how a machine wears until it jams."""

from __future__ import annotations

from collections import Counter, deque

from msgspec import Struct

from ctc.layout.elements import Lie, Points

SLOWEST = 1.6  # How many times its usual time a machine runs before it jams.
THROWS_KEPT = 1000


class Throw(Struct, frozen=True, gc=False):
    """`wear` is from 0 to 1, at which it jams. `count` is of all the machine's throws."""

    points: str
    lie: Lie
    start_s: float
    takes_s: float
    wear: float
    count: int

    @property
    def jams(self) -> bool:
        return self.wear >= 1


class PointMachines:
    """`finished` keeps the latest throws, for whatever monitors them."""

    def __init__(self) -> None:
        self.jammed: set[str] = set()
        self.finished: deque[Throw] = deque(maxlen=THROWS_KEPT)
        self._counts: Counter[str] = Counter()
        self._worsening: dict[str, tuple[int, int]] = {}  # The counts of its last sound throw, and of the jam.

    def worsen(self, points: str, throws: int) -> None:
        """The next throw is sound, each later one is harder, and the last of `throws` jams."""
        sound = self._worsening.get(points, (self._counts[points] + 1,))[0]
        self._worsening[points] = sound, sound + max(1, throws - 1)

    def service(self, points: str) -> bool:
        """Whether it had jammed."""
        self._worsening.pop(points, None)
        jammed = points in self.jammed
        self.jammed.discard(points)
        return jammed

    def start(self, points: Points, lie: Lie, now_s: float) -> Throw:
        count = self._counts[points.id] = self._counts[points.id] + 1
        sound, jam = self._worsening.get(points.id, (count, count + 1))
        wear = min(1.0, (count - sound) / (jam - sound))
        return Throw(points.id, lie, now_s, points.throw_s * (1 + (SLOWEST - 1) * wear), wear, count)

    def finish(self, throw: Throw) -> bool:
        """Whether the blades have got there. A machine that was serviced on the way does not jam."""
        self.finished.append(throw)
        if throw.jams and throw.points in self._worsening:
            self.jammed.add(throw.points)
        return throw.points not in self.jammed
