"""Stands in for a `Simulator`, with some or all places worked over OCS by the centre's hosted interlocking."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from math import inf

from ctc.base.refusal import Refusal
from ctc.model.messages import Admit, Control, Indication, IndicationKind, Order, State
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.ocs.centre import Centre
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.trackside import Trackside
from ctc.protocols.ocs.wire import Tap, Wire
from ctc.simulator.equipment.patrol import Patrol
from ctc.simulator.peers.bare import BareSimulator


class _Routes(dict[str, State]):
    """The state of each route, wherever it is locked."""

    def __init__(self, centre: Centre, in_the_field: dict[str, State]) -> None:
        self._hosted, self._in_the_field = centre.hosted.interlocking.relays.lamps[IndicationKind.ROUTE], in_the_field

    def __missing__(self, route: str) -> State:
        state = self._in_the_field[route]
        return self._hosted[route] if state is State.UNKNOWN else state


class OcsSimulator(BareSimulator):
    """Every order to an object, and every status, crosses a `Wire` as bytes. A link incident cuts the wire."""

    def __init__(
        self,
        site: Site,
        trains: Iterable[Train],
        incidents: Iterable[Incident] = (),
        *,
        skip_idle: bool = True,
        tap: Tap | None = None,
    ) -> None:
        trains = tuple(trains)
        super().__init__(site, trains, incidents)
        self.centre = Centre(site, (train.train_class for train in trains), hears_of_take_off=True)
        hosted = self.centre.hosted
        self.lineside.announce_take_off.append(hosted.interlocking.take_off)
        self._hosted_patrol = Patrol(self.lineside, hosted.interlocking, self._hosted_changed)
        # So that a train which overruns a signal is checked against the locking, as it is at any other place.
        self.lineside.routes = _Routes(self.centre, self.lineside.routes)
        self._trackside = Trackside(site)
        self._wires = {
            unit_id: Wire(controller, self.centre.accept(), skip_idle=skip_idle, tap=tap)
            for unit_id, controller in self._trackside.controllers.items()
        }
        self._wire_to = {wire.centre: wire for wire in self._wires.values()}
        self._busy = dict.fromkeys(self._wires.values())
        self._booked: dict[Wire | Centre, tuple[float, int]] = {}
        self._settle()
        self.centre.vouch_for_empty_railway(0.0)
        self._settle()
        self.take_reports()  # As with any simulator, the state at the start is had from `scan`.

    def scan(self) -> list[Indication]:
        return super().scan() + self.centre.scan()

    def receive(self, order: Order, now_s: float) -> None:
        self.advance(now_s)
        if isinstance(order, Control) and self._is_bare(order.element):
            self.centre.control(order, self.now_s)
        elif not (isinstance(order, Admit) and self._kept_out(order)):
            super().receive(order, now_s)
        self._settle()

    def work_locally(self, control: Control, now_s: float) -> Refusal | None:
        if not self._is_bare(control.element):
            return super().work_locally(control, now_s)
        self.advance(now_s)
        refusal = self.centre.control(control, self.now_s, local=True)
        self._settle()
        return refusal

    def drop_connection(self, unit_id: str, now_s: float) -> None:
        """Resets a unit's TCP connection. It connects again by itself."""
        self.advance(now_s)
        wire = self._wires[unit_id]
        wire.drop(self.now_s)
        self._wake(wire)
        self._settle()

    def _kept_out(self, order: Admit) -> bool:
        if not self.centre.locks(order.segment):
            return False
        offered = any(offer.train == order.train for offer in self._depot.open_offers())
        return not offered or self.centre.admit(order.segment, order.forward, self.now_s, order.blocks) is not None

    def _settle(self) -> None:
        now_s, busy, centre = self.now_s, self._busy, self.centre
        while True:
            super()._settle()
            for reading in self.take_readings():
                if reading.subject is IndicationKind.LINK:
                    self._set_link(reading.element, up=reading.state is State.ON)
                else:
                    for controller in self._trackside.sense(reading, now_s):
                        busy[self._wires[controller.name]] = None
            for connection in centre.take_woken():
                busy[self._wire_to[connection]] = None
            if not busy:
                break
            wire = next(iter(busy))
            del busy[wire]
            wire.run(now_s)
            self._book(wire)
            self._carry_out(self._trackside.take_orders(wire.controller))
        self._reports += centre.take_indications()
        self._book(centre)
        self._hosted_patrol.call_out()

    def _hosted_changed(self) -> None:
        self.centre.advance(self.now_s)

    def _set_link(self, place: str, up: bool) -> None:
        for unit in self.site.units_at[place]:
            wire = self._wires[unit.id]
            (wire.mend if up else wire.cut)(self.now_s)
            self._wake(wire)

    def _book(self, timed: Wire | Centre) -> None:
        due_s = timed.next_due_s()
        booked_s, ticket = self._booked.get(timed, (inf, 0))
        if due_s != booked_s:
            self._agenda.drop(ticket)
            self._booked[timed] = due_s, self._agenda.at(due_s, partial(self._ring, timed)) if due_s < inf else 0

    def _ring(self, timed: Wire | Centre) -> None:
        del self._booked[timed]
        if isinstance(timed, Wire):
            self._wake(timed)
        else:
            timed.advance(self.now_s)

    def _wake(self, wire: Wire) -> None:
        self._busy[wire] = None
