"""Stands in for a `Simulator`, with every control and indication carried round a Transmission 96 ring."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from math import inf

from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, Order, Report
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.ends import LinkHealth
from ctc.protocols.ring96.frames import CYCLE_S
from ctc.protocols.ring96.plan import share_out
from ctc.protocols.ring96.wire import Carrier, Wire
from ctc.simulator.simulator import Simulator


class Ring96Simulator(Simulator):
    """A link incident bypasses the place's node. What passes to and from depots and drivers is not on the ring."""

    def __init__(
        self,
        layout: Layout,
        trains: Iterable[Train],
        incidents: Iterable[Incident] = (),
        *,
        skip_idle: bool = True,
        carrier: Carrier | None = None,
    ) -> None:
        super().__init__(layout, trains, incidents)
        plans = share_out(layout, layout.interlockings)
        # The rings have two cycles' start, so that the centre's first scan finds every station.
        self.wires = [Wire(plan, -2 * CYCLE_S, skip_idle=skip_idle, carrier=carrier) for plan in plans]
        self._wire_at = {place: wire for wire in self.wires for place in wire.stations.nodes}
        self._reports: list[Report] = []
        self._booked: set[Wire] = set()
        for indication in super().scan():
            if wire := self._wire_for(indication.element):
                wire.stations.report(indication)
        for wire in self.wires:
            while wire.next_due_s() < 0:
                wire.run()
            wire.centre.take_indications()
            self._book(wire)

    def scan(self) -> list[Indication]:
        others = [each for each in super().scan() if each.lamp is IndicationKind.PROCESSOR]
        return others + [indication for wire in self.wires for indication in wire.centre.scan()]

    def take_reports(self) -> list[Report]:
        taken, self._reports = self._reports, []
        return taken

    def receive(self, order: Order, now_s: float) -> None:
        if isinstance(order, Control) and (wire := self._wire_for(order.element)):
            self.advance(now_s)
            wire.control(order, self.now_s)
            self._book(wire)
        else:
            super().receive(order, now_s)

    def _set_cable(self, place: str, whole: bool) -> None:
        """Cuts or mends the cable between a place and the node before it on its ring."""
        self._wire_at[place].set_cable(place, whole, self.now_s)
        self._book(self._wire_at[place])

    def health(self) -> list[LinkHealth]:
        return [link for wire in self.wires for link in wire.centre.health()]

    def _wire_for(self, element: str) -> Wire | None:
        return self._wire_at.get(self.layout.place_of.get(element, ""))

    def _settle(self) -> None:
        super()._settle()
        for report in self._transmission.take():
            if isinstance(report, Indication) and (wire := self._wire_for(report.element)):
                wire.report(report, self.now_s)
                self._book(wire)
            else:
                self._reports.append(report)

    def _book(self, wire: Wire) -> None:
        if wire not in self._booked and (due_s := wire.next_due_s()) < inf:
            self._booked.add(wire)
            self._agenda.at(due_s, partial(self._run, wire))

    def _run(self, wire: Wire) -> None:
        self._booked.remove(wire)
        wire.run()
        self._reports += wire.centre.take_indications()
        for control in wire.stations.take_controls():
            self.interlocking.control(control, self.now_s)
        self._book(wire)
