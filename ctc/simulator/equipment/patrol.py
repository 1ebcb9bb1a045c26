"""Station staff, who go and look at a circuit that has cleared out of sequence, and vouch for it if it is empty."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ctc.interlocking.interlocking import Interlocking
from ctc.layout.elements import Line
from ctc.simulator.equipment.lineside import Lineside

INSPECTION_S = 120


class Patrol:
    """`on_vouched` is for an interlocking whose holder has to be told to pass on what follows."""

    def __init__(
        self, lineside: Lineside, interlocking: Interlocking, on_vouched: Callable[[], None] = lambda: None
    ) -> None:
        self._lineside, self._interlocking, self._on_vouched = lineside, interlocking, on_vouched
        self._held = interlocking.relays.held
        self._on_the_way: set[str] = set()

    def call_out(self) -> None:
        for circuit in self._held:
            if circuit not in self._on_the_way:
                self._on_the_way.add(circuit)
                agenda = self._lineside.agenda
                agenda.at(agenda.now_s + INSPECTION_S, partial(self._inspect, circuit))

    def _inspect(self, circuit: str) -> None:
        """The hold may be all that protects a train on a dead circuit nearby, so every train has to be detected."""
        lineside = self._lineside
        self._on_the_way.remove(circuit)
        hidden = (each for each in lineside.unshunted if each in lineside.watch.trains)
        if circuit in self._held and all(self._places(circuit).isdisjoint(self._places(each)) for each in hidden):
            self._interlocking.advance(lineside.agenda.now_s)
            self._interlocking.detection.vouch(circuit)
            self._on_vouched()
        self.call_out()

    def _places(self, circuit: str) -> set[str]:
        layout = self._lineside.layout
        segment = layout.segment_of.get(circuit)
        return set(segment.places) if isinstance(segment, Line) else {layout.place_of[circuit]}
