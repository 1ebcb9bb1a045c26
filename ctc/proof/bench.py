"""The real interlocking on a test bench, with points that obey, and circuits that are occupied by hand."""

from __future__ import annotations

from collections.abc import Iterable

from ctc.base.refusal import Refusal
from ctc.interlocking.crossings import CLOSING_S
from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.interlocking.interlocking import Interlocking
from ctc.interlocking.relays import DETECTED
from ctc.layout.elements import Lie, Route
from ctc.layout.layout import Layout
from ctc.model.messages import Control, IndicationKind, State


class Bench:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.interlocking, self._now_s = layout, Interlocking(layout), 0.0

    def shows(self, kind: IndicationKind, element: str) -> State:
        return self.interlocking.relays.lamps[kind][element]

    def proceeds(self, route: Route) -> bool:
        return self.shows(IndicationKind.SIGNAL, route.entrance) is State.PROCEED

    def is_set(self, route: Route) -> bool:
        return self.shows(IndicationKind.ROUTE, route.id) is not State.FREE

    def ask(self, kind: IndicationKind, element: str, state: State) -> Refusal | None:
        return self.interlocking.control(Control(kind, element, state), self._now_s)

    def sense(self, kind: IndicationKind, element: str, state: State) -> None:
        self.interlocking.sense(kind, element, state, self._now_s)

    def start_points(self) -> list[tuple[str, Lie]]:
        """Those that have been driven, and are now on their way."""
        drives = self.interlocking.take_drives()
        for points, _ in drives:
            self.sense(IndicationKind.POINTS, points, State.MOVING)
        return drives

    def finish_points(self, drives: Iterable[tuple[str, Lie]]) -> None:
        for points, lie in drives:
            self.sense(IndicationKind.POINTS, points, DETECTED[lie])

    def wait(self, seconds: float = CLOSING_S) -> None:
        self.interlocking.take_indications()
        self._now_s += seconds
        self.interlocking.advance(self._now_s)

    def occupy(self, circuit: str) -> None:
        self.sense(IndicationKind.TRACK, circuit, State.OCCUPIED)
        self.wait(CLEAR_DELAY_S)

    def vacate(self, circuit: str) -> None:
        self.sense(IndicationKind.TRACK, circuit, State.CLEAR)
        self.wait(CLEAR_DELAY_S)

    def take_off(self, circuit: str) -> None:
        self.interlocking.take_off([circuit], self._now_s)
        self.vacate(circuit)
