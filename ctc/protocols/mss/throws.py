"""Judges each throw of a point machine against a normal one, from its current."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.protocols.maintenance_views import SAMPLE_S, ThrowView
from ctc.protocols.mss.messages.monitoring import Direction, PointCurrent

THROWS_LEARNT = 5
RUNNING_SHARE = 0.5  # Of the working current. Below it the motor has stopped, and only detection draws any.

_COMPLETE = (Direction.TO_REVERSE, Direction.TO_NORMAL)


def working_current(curve: Sequence[int]) -> float:
    """The mean of the middle half of the time that the motor ran, which leaves out the inrush and the locking."""
    samples = running_samples(curve)
    return fmean(curve[samples // 4 : samples - samples // 4]) if samples else 0.0


def running_samples(curve: Sequence[int]) -> int:
    """A recorder may go on for some time after the motor has stopped, so the level is taken from the first second."""
    start = sorted(curve[: round(1 / SAMPLE_S)])
    least = RUNNING_SHARE * start[len(start) // 4] if start else 0
    return next((len(curve) - index for index, value in enumerate(reversed(curve)) if value > least), 0)


class Machine:
    """Its normal throw is the middle one, by charge, of its first five sound throws. It does not drift after that.

    The time is also held against the layout's, so a machine that is already worn when it is first heard is found.
    """

    def __init__(self, layout: Layout, points: str, tolerance: float) -> None:
        self._points, self._name, self._most = layout.points[points], layout.describe(points), 1 + tolerance
        self._sound: list[tuple[int, ...]] = []
        self._latest: tuple[int, bytes] | None = None

    @property
    def normal(self) -> tuple[int, ...]:
        return self._sound[(len(self._sound) - 1) // 2] if self._sound else ()

    def judge(self, throw: PointCurrent, time_s: float) -> ThrowView | None:
        """None for a throw that it has just judged, or that was called back and so shows nothing of the machine."""
        phases = throw.centiamps[:3]
        curve = tuple(sum(each) // len(each) for each in zip(*phases, strict=False))
        failed = throw.direction in (Direction.FAILED_FROM_NORMAL, Direction.FAILED_FROM_REVERSE)
        if (throw.count, throw.start_time) == self._latest or not (failed or (throw.direction in _COMPLETE and curve)):
            return None
        self._latest = throw.count, throw.start_time
        warning = say("the machine of {points} did not finish its throw", points=self._name) if failed else None
        warning = warning or self._wear(curve)
        if warning is None and len(self._sound) < THROWS_LEARNT and running_samples(curve):
            self._sound = sorted((*self._sound, curve), key=sum)
        return ThrowView(self._points.id, time_s, throw.count, phases, self.normal, warning)

    def _wear(self, curve: Sequence[int]) -> Text | None:
        normal, took_s, drew = self.normal, running_samples(curve) * SAMPLE_S, working_current(curve)
        usual_s = running_samples(normal) * SAMPLE_S if normal else self._points.throw_s
        if (usual := working_current(normal)) and drew > usual * self._most:
            return say(
                "the machine of {points} is worsening: it drew {drew} A, and normally draws {usual} A",
                points=self._name,
                drew=f"{drew / 100:.1f}",
                usual=f"{usual / 100:.1f}",
            )
        if took_s > min(usual_s, self._points.throw_s) * self._most:
            return say(
                "the machine of {points} is worsening: it took {took} s, and normally takes {usual} s",
                points=self._name,
                took=f"{took_s:.1f}",
                usual=f"{min(usual_s, self._points.throw_s):.1f}",
            )
        return None
