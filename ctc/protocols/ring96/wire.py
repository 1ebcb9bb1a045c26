"""Simulated cables between the two ends of a ring. They take no time, and every frame crosses them as bytes."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, inf

from ctc.model.messages import Control, Indication, IndicationKind
from ctc.protocols.ring96.centre import LOST_S, RingCentre
from ctc.protocols.ring96.frames import CYCLE_S
from ctc.protocols.ring96.plan import RingPlan
from ctc.protocols.ring96.stations import Stations

Carrier = Callable[[float, bool, bytes], bytes]

SETTLING_S = LOST_S + 4 * CYCLE_S  # After a cable or a bypass switch changes, every timer has run out by then.


class Wire:
    """Call `run` at `next_due_s`. The ends have a clock of their own, which is 0 at the time `start_s`.

    `carrier` is given the time, whether bytes go towards the centre, and the bytes, and gives those that arrive.
    With `skip_idle`, the ends' clock stands still for whole cycles that would carry nothing new, which changes only
    the sequence numbers and the tallies.
    """

    def __init__(
        self, plan: RingPlan, start_s: float = 0.0, *, skip_idle: bool = True, carrier: Carrier | None = None
    ) -> None:
        self.centre, self.stations = RingCentre(plan), Stations(plan)
        self._cables = (self.centre.right, self.stations.left), (self.centre.left, self.stations.right)
        self._skip_idle, self._carrier = skip_idle, carrier
        self._behind_s = start_s
        self._due_s = self._busy_until_s = 0.0
        self._resting = False
        for cable in self._cables:
            for side in cable:
                side.connected(0.0)

    def next_due_s(self) -> float:
        return inf if self._resting else self._due_s + self._behind_s

    def control(self, control: Control, now_s: float) -> None:
        self.centre.control(control, self._wake(now_s))

    def report(self, indication: Indication, now_s: float) -> None:
        self._wake(now_s, SETTLING_S if indication.lamp is IndicationKind.LINK else 0.0)
        self.stations.report(indication)

    def set_cable(self, place: str, whole: bool, now_s: float) -> None:
        """The cable at the left of a place."""
        self._wake(now_s, SETTLING_S)
        (self.stations.cuts.discard if whole else self.stations.cuts.add)(place)

    def run(self) -> None:
        now_s, centre, stations = self._due_s, self.centre, self.stations
        for near, far in self._cables:
            far.receive(self._carry(near.bytes_to_send(now_s), inward=False), now_s)
        for near, far in self._cables:
            near.receive(self._carry(far.bytes_to_send(now_s), inward=True), now_s)
        self._due_s = min(centre.next_due_s(), stations.next_due_s())
        self._resting = self._skip_idle and now_s >= self._busy_until_s and centre.idle and stations.idle(now_s)

    def _carry(self, data: bytes, *, inward: bool) -> bytes:
        if not (data and self._carrier):
            return data
        arrived = self._carrier(self._due_s + self._behind_s, inward, data)
        if arrived != data:
            self._busy_until_s = max(self._busy_until_s, self._due_s + 2 * CYCLE_S)
        return arrived

    def _wake(self, now_s: float, busy_s: float = 0.0) -> float:
        """Gives the time by the ends' clock."""
        if self._resting:
            self._resting = False
            self._behind_s += max(0, ceil((now_s - self.next_due_s()) / CYCLE_S)) * CYCLE_S
        self._busy_until_s = max(self._busy_until_s, now_s - self._behind_s + busy_s)
        return now_s - self._behind_s
