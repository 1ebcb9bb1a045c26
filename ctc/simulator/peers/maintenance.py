"""The simulated peers of a `[maintenance]` table, each on a port of its own."""

from __future__ import annotations

from collections.abc import Iterable

from ctc.protocols.fieldbus.links.link import FieldLink, Setup
from ctc.protocols.fieldbus.links.mss import plug
from ctc.protocols.fieldbus.links.mss_entries import CollectingEntry, is_simulated
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.ends import Reporter
from ctc.protocols.transport.stream import Port
from ctc.simulator.peers.maintenance_monitoring import MonitoringUnit
from ctc.simulator.peers.maintenance_units import Unit
from ctc.simulator.simulator import Simulator

LOOK_S = 0.05  # How often it looks for throws that have ended.


class SimulatedPeers(FieldLink):
    def __init__(self, entry: CollectingEntry, setup: Setup, simulator: Simulator) -> None:
        self._finished, devices = simulator.lineside.machines.finished, Devices(setup.layout)
        self._monitors: dict[str, tuple[MonitoringUnit, Reporter]] = {}
        self._woken: list[Reporter] = []
        self._look_s = 0.0
        plugs = []
        for peer in entry.peer:
            if is_simulated(peer.address) and peer.kind is not Kind.ATS:
                terms = entry.terms(peer, setup)
                if peer.kind is Kind.MONITORING:
                    unit = MonitoringUnit(peer, simulator, terms.calendar, devices)
                    end = Reporter(terms, unit.reports, unit.greeting, unit.heartbeat)
                    self._monitors |= dict.fromkeys(unit.points, (unit, end))
                else:
                    end = Reporter(terms, Unit(peer, simulator, terms.calendar, devices).reports)
                plugs.append(plug(peer.label, end, Port(peer.address), entry.listen))
        super().__init__(plugs)

    def give(self, item: object, now_s: float, age_s: float = 0.0) -> None:
        """They read the equipment for themselves."""

    def take(self) -> tuple[()]:
        return ()

    def next_due_s(self) -> float:
        return self._look_s

    def advance(self, now_s: float) -> None:
        self._look_s = now_s + LOOK_S
        while self._finished:
            if (throw := self._finished.popleft()).points in self._monitors:
                unit, end = self._monitors[throw.points]
                end.send(unit.current(throw))
                self._woken.append(end)

    def take_woken(self) -> Iterable[Reporter]:
        woken, self._woken = self._woken, []
        return woken
