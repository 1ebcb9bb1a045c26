"""When a level crossing is closed to the road."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ctc.interlocking.relays import Relays
from ctc.layout.elements import CircuitId, Crossing, Line, Route, SignalKind
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.model.motion import KMH

WARNING_S = 30  # The least time between a crossing's closing and the fastest train's reaching its circuit.
CLOSING_S = 20  # From the order to close until the road is taken to be clear and the barriers down.


def proved_crossings(layout: Layout, route: Route) -> list[Crossing]:
    """The `at_departure` crossings in a route, or in the first block of the line that it leads on to."""
    if not layout.crossings:
        return []
    line = layout.lines.get(route.onto or "")
    circuits = (*route.circuits, *(layout.reads_into(route) if line else ()))
    return [each for each in layout.crossings.values() if each.at_departure and each.circuit in circuits]


class Crossings:
    def __init__(self, relays: Relays) -> None:
        self._relays, self._layout = relays, relays.layout
        top_kmh = max((kmh for line in self._layout.lines.values() for _, kmh in line.speeds), default=0.0)
        self._warning_m = WARNING_S * top_kmh * KMH
        # The crossings whose state has ever depended on each circuit or line.
        self.concerned: dict[str, dict[str, Crossing]] = defaultdict(dict)

    def state(self, crossing: Crossing) -> State:
        self.concerned[crossing.circuit][crossing.id] = crossing
        approached = any(circuit in self._relays.occupied for circuit in self._approach(crossing))
        return State.ON if approached or (crossing.at_departure and self._departure_is_set(crossing)) else State.OFF

    def _departure_is_set(self, crossing: Crossing) -> bool:
        relays = self._relays
        lockings = [relays.circuit_locks.get(crossing.circuit)]
        if isinstance(line := self._layout.segment_of.get(crossing.circuit), Line):
            lockings += [each for each in relays.routes_onto[line.id] if crossing.circuit in each.beyond]
        signals = self._layout.signals
        return any(each and signals[each.route.entrance].kind is SignalKind.STARTING for each in lockings)

    def _approach(self, crossing: Crossing) -> Iterator[str]:
        """The crossing's circuit, and those from which a train is signalled towards it, nearest first."""
        circuit: str | None = crossing.circuit
        left_m = self._warning_m
        while circuit is not None:
            self.concerned[circuit][crossing.id] = crossing
            yield circuit
            if segment := self._layout.segment_of.get(circuit):
                self.concerned[segment.id][crossing.id] = crossing
            behind, length_m = self._step_back(circuit)
            if circuit != crossing.circuit and (left_m := left_m - length_m) < 0:
                return
            circuit = None if behind == crossing.circuit else behind

    def _step_back(self, circuit: str) -> tuple[str | None, float]:
        """The circuit from which trains now enter this one, and this one's length."""
        relays = self._relays
        segment = self._layout.segment_of.get(circuit)
        locking = relays.circuit_locks.get(circuit)
        if segment is None or (locking and circuit in locking.route.circuits):
            if locking is None:
                return None, 0.0
            index = locking.route.circuits.index(CircuitId(circuit))
            return (locking.rear, *locking.route.circuits)[index], locking.route.lengths_m[index]
        entry = next(((each.rear, *each.route.circuits)[-1] for each in relays.routes_onto[segment.id]), None)
        if not isinstance(segment, Line):
            return entry, segment.length_m
        blocks = segment.blocks_along(relays.lamps[IndicationKind.DIRECTION][segment.id] is State.FORWARD)
        index = [block.circuit for block in blocks].index(CircuitId(circuit))
        return blocks[index - 1].circuit if index else entry, blocks[index].length_m
