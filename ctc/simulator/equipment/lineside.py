"""The equipment on the ground: track circuits and point machines, wired to the interlocking."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

from ctc.interlocking.interlocking import Interlocking
from ctc.interlocking.relays import DETECTED
from ctc.layout.elements import Lie
from ctc.layout.road import Piece
from ctc.model.messages import IndicationKind, State
from ctc.simulator.agenda import Agenda
from ctc.simulator.equipment.occupations import Occupations
from ctc.simulator.equipment.point_machines import PointMachines, Throw
from ctc.simulator.equipment.safety import Watch

SHORTEST_LOSS_S = 0.1
REGAINED_S = 0.5  # How long a circuit with a bad shunt detects its train between two losses.


class Lineside:
    """`announce_take_off` are told the circuits of each train that the depot takes off."""

    def __init__(self, interlocking: Interlocking, agenda: Agenda) -> None:
        self.interlocking, self.agenda, self.layout = interlocking, agenda, interlocking.layout
        self.aspects = interlocking.relays.lamps[IndicationKind.SIGNAL]
        self.routes = interlocking.relays.lamps[IndicationKind.ROUTE]
        self.blades: dict[str, Lie | None] = dict.fromkeys(self.layout.points, Lie.NORMAL)
        self.watch = Watch(self.layout, agenda, self.blades)
        self.restrictions_kmh: dict[str, float] = {}
        self.occupations: Occupations | None = None
        self.dead_circuits: set[str] = set()
        self.machines = PointMachines()
        self.announce_take_off: list[Callable[[Sequence[str], float], None]] = [interlocking.take_off]
        self.unshunted: set[str] = set()
        self._shunt_tickets: dict[str, int] = {}
        self._failed: set[str] = set()
        self._driven = dict.fromkeys(self.layout.points, Lie.NORMAL)
        self._throws: dict[str, int] = {}

    def sense(self, lamp: IndicationKind, element: str, state: State) -> None:
        self.interlocking.sense(lamp, element, state, self.agenda.now_s)

    def occupy(self, train: str, piece: Piece) -> None:
        self.watch.enters(train, piece)
        self._read(piece.circuit)

    def vacate(self, circuit: str) -> None:
        self.watch.leaves(circuit)
        self._read(circuit)

    def take_off(self, circuits: Sequence[str]) -> None:
        for announce in self.announce_take_off:
            announce(circuits, self.agenda.now_s)
        for circuit in circuits:
            self.vacate(circuit)

    def fail_circuit(self, circuit: str, failed: bool) -> None:
        self._mark(circuit, failed)
        self._read(circuit)

    def lose_shunt(self, circuit: str, lasting_s: float | None) -> None:
        """It fails to detect a train for this long, again and again. None ends that."""
        # Two incidents that overlap do not add up to a loss longer than either.
        self._shunt(circuit, lasting_s, lost=lasting_s == inf or circuit not in self.unshunted)

    def _shunt(self, circuit: str, lasting_s: float | None, *, lost: bool) -> None:
        self.agenda.drop(self._shunt_tickets.pop(circuit, 0))
        (self.unshunted.add if lost and lasting_s else self.unshunted.discard)(circuit)
        if lasting_s and lasting_s < inf:
            change_s = self.agenda.now_s + (max(lasting_s, SHORTEST_LOSS_S) if lost else REGAINED_S)
            self._shunt_tickets[circuit] = self.agenda.at(
                change_s, partial(self._shunt, circuit, lasting_s, lost=not lost)
            )
        self._read(circuit)

    def _read(self, circuit: str) -> None:
        occupied = circuit in self._failed or (circuit in self.watch.trains and circuit not in self.unshunted)
        self.interlocking.sense(
            IndicationKind.TRACK, circuit, State.OCCUPIED if occupied else State.CLEAR, self.agenda.now_s
        )

    def fail_points(self, points: str, failed: bool) -> None:
        """The blades stay where they are, even half way. Once repaired, they finish the last throw asked of them."""
        if failed != (points in self._failed):
            self._mark(points, failed)
            self.drive(points, self._driven[points])

    def wear_points(self, points: str, throws: int | None) -> None:
        """None services the machine."""
        if throws is not None:
            self.machines.worsen(points, throws)
        elif self.machines.service(points):
            self.drive(points, self._driven[points])

    def drive(self, points: str, lie: Lie) -> None:
        self._driven[points] = lie
        self.agenda.drop(self._throws.pop(points, 0))
        if points in self._failed or points in self.machines.jammed:
            self.sense(IndicationKind.POINTS, points, State.FAILED)
        elif self.blades[points] is lie:
            self.sense(IndicationKind.POINTS, points, DETECTED[lie])
        else:
            self.watch.points_move(points)
            self.blades[points] = None
            self.sense(IndicationKind.POINTS, points, State.MOVING)
            throw = self.machines.start(self.layout.points[points], lie, self.agenda.now_s)
            self._throws[points] = self.agenda.at(throw.start_s + throw.takes_s, partial(self._thrown, throw))

    def _thrown(self, throw: Throw) -> None:
        if self.machines.finish(throw):
            self.blades[throw.points] = throw.lie
            self.sense(IndicationKind.POINTS, throw.points, DETECTED[throw.lie])
        else:
            self.sense(IndicationKind.POINTS, throw.points, State.FAILED)

    def _mark(self, element: str, failed: bool) -> None:
        if failed:
            self._failed.add(element)
        else:
            self._failed.discard(element)
