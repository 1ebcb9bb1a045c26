"""The field's end of a ring: a row of nodes and the cables between them, with a stream at each end of the row."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ring96.frames import Frame, Pair
from ctc.protocols.ring96.node import Node
from ctc.protocols.ring96.plan import RingPlan
from ctc.protocols.ring96.side import Side, Way


class Stations:
    """All the stations of a ring, or some neighbouring `places` of it. `left` faces the centre's right side.

    What arrives at one side leaves something to send at the other. `cuts` has each place whose left cable is cut.
    """

    def __init__(self, plan: RingPlan, places: Sequence[str] = ()) -> None:
        self._place_of = plan.layout.place_of
        last = max(node.number for node in plan.nodes.values())
        self.nodes = {place: Node(plan.nodes[place], last) for place in places or plan.nodes}
        self.left, self.right = Side(self, Way.R), Side(self, Way.L)
        self.cuts: set[str] = set()
        self._rows = list(self.nodes.values()), list(reversed(self.nodes.values()))
        self._due_s = -inf

    def report(self, indication: Indication) -> None:
        """IndicationKind.LINK works the bypass switch of its place."""
        node = self.nodes[self._place_of[indication.element]]
        if indication.lamp is IndicationKind.LINK:
            node.bypass(indication.state is not State.ON)
        else:
            node.report(indication)

    def take_controls(self) -> list[Control]:
        return [control for node in self._rows[Way.R] for control in node.take_controls()]

    def idle(self, now_s: float) -> bool:
        return all(node.idle(now_s) for node in self._rows[Way.R])

    def next_due_s(self) -> float:
        """No backup frame is due before this."""
        return self._due_s

    def advance(self, now_s: float) -> None:
        if now_s < self._due_s:
            return
        if self._due_s == -inf:
            for node in self._rows[Way.R]:
                node.start(now_s)
        for way in Way:
            for pair in Pair:
                for index, node in enumerate(self._rows[way]):
                    if now_s >= node.backup_s[pair, way] and (frame := node.backup(pair, way, now_s)):
                        self._carry(frame, way, index + 1, now_s)
        self._due_s = min(min(node.backup_s.values()) for node in self._rows[Way.R])

    def take(self, frame: Frame, way: Way, now_s: float) -> None:
        if self._due_s == -inf:
            self.advance(now_s)
        self._carry(frame, way, 0, now_s)

    def _carry(self, frame: Frame, way: Way, start: int, now_s: float) -> None:
        """Through the nodes from `start` onwards, and out of the far side."""
        row = self._rows[way]
        broken = self._first_cut(way, start) if self.cuts else None
        for node in row[start:broken]:
            frame = node.repeat(frame, way, now_s)
        if broken is None:
            (self.right if way is Way.R else self.left).send(frame, now_s)

    def _first_cut(self, way: Way, start: int) -> int | None:
        """The index of the first node that a frame cannot reach. Direction L meets a left cable after its node."""
        beyond = (index + (way is Way.L) for index, node in enumerate(self._rows[way]) if node.plan.place in self.cuts)
        return next((index for index in beyond if index >= start), None)
