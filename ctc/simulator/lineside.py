"""The equipment on the ground: track circuits and point machines, wired to the interlocking."""

from __future__ import annotations

from functools import partial

from ctc.interlocking.interlocking import Interlocking
from ctc.interlocking.relays import DETECTED
from ctc.layout.elements import Lie
from ctc.messages import Lamp, State
from ctc.simulator.agenda import Agenda
from ctc.simulator.maintenance_machines import PointMachines, Throw
from ctc.simulator.path import Piece
from ctc.simulator.safety import Watch


class Lineside:
    def __init__(self, interlocking: Interlocking, agenda: Agenda) -> None:
        self.interlocking, self.agenda, self.layout = interlocking, agenda, interlocking.layout
        self.aspects = interlocking.relays.lamps[Lamp.SIGNAL]
        self.routes = interlocking.relays.lamps[Lamp.ROUTE]
        self.blades: dict[str, Lie | None] = dict.fromkeys(self.layout.points, Lie.NORMAL)
        self.watch = Watch(self.layout, agenda, self.blades)
        self.restrictions_kmh: dict[str, float] = {}
        self.dead_circuits: set[str] = set()
        self.machines = PointMachines()
        self._failed: set[str] = set()
        self._driven = dict.fromkeys(self.layout.points, Lie.NORMAL)
        self._throws: dict[str, int] = {}

    def sense(self, lamp: Lamp, element: str, state: State) -> None:
        self.interlocking.sense(lamp, element, state, self.agenda.now_s)

    def occupy(self, train: str, piece: Piece) -> None:
        self.watch.enters(train, piece)
        self.interlocking.sense(Lamp.TRACK, piece.circuit, State.OCCUPIED, self.agenda.now_s)

    def vacate(self, circuit: str) -> None:
        self.watch.leaves(circuit)
        if circuit not in self._failed:
            self.interlocking.sense(Lamp.TRACK, circuit, State.CLEAR, self.agenda.now_s)

    def fail_circuit(self, circuit: str, failed: bool) -> None:
        self._mark(circuit, failed)
        self.sense(Lamp.TRACK, circuit, State.OCCUPIED if failed or circuit in self.watch.trains else State.CLEAR)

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
            self.sense(Lamp.POINTS, points, State.FAILED)
        elif self.blades[points] is lie:
            self.sense(Lamp.POINTS, points, DETECTED[lie])
        else:
            self.watch.points_move(points)
            self.blades[points] = None
            self.sense(Lamp.POINTS, points, State.MOVING)
            throw = self.machines.start(self.layout.points[points], lie, self.agenda.now_s)
            self._throws[points] = self.agenda.at(throw.start_s + throw.takes_s, partial(self._thrown, throw))

    def _thrown(self, throw: Throw) -> None:
        if self.machines.finish(throw):
            self.blades[throw.points] = throw.lie
            self.sense(Lamp.POINTS, throw.points, DETECTED[throw.lie])
        else:
            self.sense(Lamp.POINTS, throw.points, State.FAILED)

    def _mark(self, element: str, failed: bool) -> None:
        if failed:
            self._failed.add(element)
        else:
            self._failed.discard(element)
