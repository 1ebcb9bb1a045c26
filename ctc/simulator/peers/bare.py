"""A field in which some places have no interlocking: only objects, which report their states and obey their orders.

Nothing here questions an order. If one is unsafe, the simulator's own checks find the accident.
"""

from __future__ import annotations

from collections.abc import Iterable

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.interlocking import Interlocking
from ctc.layout.elements import Lie, Route
from ctc.model.messages import Control, Indication, IndicationKind, Report, State
from ctc.model.railway import TrainClass
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.ocs.objects import Contact, Reading
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.units import Kind
from ctc.simulator.simulator import Simulator


class PartlyBare(Interlocking):
    """The interlocking of the other places, which also works each line to a bare place and its block interface."""

    def __init__(self, site: Site, classes: Iterable[TrainClass]) -> None:
        self._site = site
        self.readings: list[Reading] = []
        self.blades: dict[str, Lie | None] = {}
        self._lit = {
            each.element: False
            for each in site.objects.values()
            if each.subject is IndicationKind.SIGNAL and each.kind is Kind.OUTPUT
        }
        self._requested: dict[str, None] = {}
        self._granted: set[str] = set()
        super().__init__(site.layout, classes, elsewhere=site.units_at)
        lamps = self.relays.lamps
        self.readings = [
            Reading(subject, element, lamps[subject][element] if isinstance(subject, IndicationKind) else State.OFF)
            for subject, element in site.objects_for
        ]
        for route in site.layout.routes.values():
            if route.place in site.units_at:
                lamps[IndicationKind.ROUTE][route.id] = State.UNKNOWN
        for subject, element in site.objects_for:
            if subject is Contact.OPEN:
                self.obey(Reading(subject, element, State.OFF))

    def obey(self, order: Reading) -> None:
        """Any order but one to points."""
        subject, element, on = order.subject, order.element, order.state in (State.ON, State.PROCEED)
        if subject is IndicationKind.SIGNAL:
            self._lit[element] = on
            self._light(element)
        elif subject is IndicationKind.CROSSING:
            self.readings.append(order)
        elif subject is Contact.OPEN:
            self._block(element, "neighbour", State.OFF if on else State.ON)
        elif subject is Contact.REQUEST and on:
            self._requested[element] = None
        elif subject is Contact.REQUEST:
            self._requested.pop(element, None)
        elif subject is Contact.GIVE_BACK and on:
            self._requested.pop(element, None)
            self._granted.discard(element)
            self.readings.append(Reading(Contact.GRANT, element, State.OFF))

    def sense(self, lamp: IndicationKind, element: str, state: State, now_s: float) -> None:
        if (lamp, element) in self._site.objects_for:
            self.readings.append(Reading(lamp, element, state))
        super().sense(lamp, element, state, now_s)
        if lamp is IndicationKind.FAULT and element in self._lit:
            self._light(element)

    def control(self, control: Control, now_s: float, *, local: bool = False) -> Refusal | None:
        if (place := self.layout.place_of.get(control.element, "")) in self._site.units_at:
            return Refusal(Reason.NOT_FOUND, say("{place} has no interlocking", place=self.relays.name(place)))
        route = self.layout.routes.get(control.element) if control.state is State.LOCKED else None
        return self._held(route.onto if route else None) or super().control(control, now_s, local=local)

    def admit(self, segment: str, forward: bool, now_s: float, blocks: int = 0) -> Refusal | None:
        return self._held(segment) or super().admit(segment, forward, now_s, blocks)

    def route_from(self, signal: str) -> Route | None:
        """At a bare place a train goes where the blades send it, or as near to that as there is a route."""
        if signal not in self._lit:
            return super().route_from(signal)
        return min(self.layout.routes_from.get(signal, ()), key=self._points_against, default=None)

    def take_indications(self) -> list[Indication]:
        for line in self._requested:
            if line not in self._granted and self._can_grant(line):
                self._granted.add(line)
                self._turn(line, self._site.boundaries[line].outward)
                self.readings.append(Reading(Contact.GRANT, line, State.ON))
        return super().take_indications()

    def _can_grant(self, line: str) -> bool:
        relays = self.relays
        if relays.routes_onto[line] or relays.is_on(IndicationKind.BLOCK, line) or relays.awaits_train(line):
            return False
        if not relays.held.keys().isdisjoint(relays.circuits_of(line)):
            return (
                False  # The bare place cannot see this end's throat, so only this end knows that a train has vanished.
            )
        outward = relays.forward[line] == self._site.boundaries[line].outward
        return outward or relays.occupied.isdisjoint(relays.circuits_of(line))

    def _held(self, line: str | None) -> Refusal | None:
        if line is None or line not in self._granted:
            return None
        text = say("{line} is set for the other direction", line=self.relays.name(line))
        return Refusal(Reason.OPPOSING_DIRECTION, text, (line,))

    def _points_against(self, route: Route) -> int:
        run_over = (
            (points, lie) for points, lie in route.points if self.layout.points[points].circuit in route.circuits
        )
        return sum(self.blades[points] is not lie for points, lie in run_over)

    def _light(self, signal: str) -> None:
        clear = self._lit[signal] and not self.relays.is_on(IndicationKind.FAULT, signal)
        super()._show(IndicationKind.SIGNAL, signal, State.PROCEED if clear else State.STOP)

    def _show(self, lamp: IndicationKind, element: str, state: State) -> bool:
        if lamp is IndicationKind.SIGNAL and element in self._lit:
            return False
        changed = super()._show(lamp, element, state)
        if (
            changed
            and (lamp is IndicationKind.SIGNAL or lamp is IndicationKind.DIRECTION)
            and (lamp, element) in self._site.objects_for
        ):
            self.readings.append(Reading(lamp, element, state))
        return changed


class BareSimulator(Simulator):
    """The places of `site` send no indications and take no controls. Its first readings are of all their objects."""

    def __init__(self, site: Site, trains: Iterable[Train], incidents: Iterable[Incident] = ()) -> None:
        trains = tuple(trains)
        self.site = site
        self._wiring = PartlyBare(site, (train.train_class for train in trains))
        super().__init__(site.layout, trains, incidents, interlocking=self._wiring)
        self._wiring.blades = self.lineside.blades
        self._reports: list[Report] = []

    def scan(self) -> list[Indication]:
        return [indication for indication in super().scan() if not self._is_bare(indication.element)]

    def take_reports(self) -> list[Report]:
        taken, self._reports = self._reports, []
        return taken

    def take_readings(self) -> list[Reading]:
        """IndicationKind.LINK among them says that an incident has cut a place's link, or has ended."""
        taken, self._wiring.readings = self._wiring.readings, []
        return taken

    def obey(self, orders: Iterable[Reading], now_s: float) -> None:
        self.advance(now_s)
        self._carry_out(orders)
        self._settle()

    def _carry_out(self, orders: Iterable[Reading]) -> None:
        for order in orders:
            if order.subject is IndicationKind.POINTS:
                self.lineside.drive(order.element, Lie(order.state.value))
            else:
                self._wiring.obey(order)

    def _is_bare(self, element: str) -> bool:
        return self.layout.place_of.get(element) in self.site.units_at

    def _settle(self) -> None:
        super()._settle()
        for report in self._transmission.take():
            if not (isinstance(report, Indication) and self._is_bare(report.element)):
                self._reports.append(report)
            elif report.lamp is IndicationKind.LINK:
                self._wiring.readings.append(Reading(IndicationKind.LINK, report.element, report.state))
