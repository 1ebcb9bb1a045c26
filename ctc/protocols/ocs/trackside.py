"""The field's side of a set of OCS places: a controller for each unit, wired to whatever stands for the equipment."""

from __future__ import annotations

from ctc.model.messages import State
from ctc.protocols.ocs.controller import AT_POWER_UP, Controller
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.ocs.packets import Id
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.units import Kind, Timers
from ctc.protocols.ocs.variables import CrossingCommand

# The hosted interlocking times a crossing itself, so the orders that leave that to the crossing have no effect.
_CROSSING_ORDERS: dict[int, State] = {CrossingCommand.CLOSE: State.ON, CrossingCommand.OPEN_NOW: State.OFF}


class Trackside:
    def __init__(self, site: Site, timers: Timers | None = None) -> None:
        self._site = site
        self.controllers = {unit.id: Controller(unit, timers) for unit in site.units.values()}
        self._moving_since_s: dict[str, float] = {}

    def sense(self, reading: Reading, now_s: float) -> list[Controller]:
        """Gives the controllers that may now have something to send. Equipment with no object is passed over."""
        objects = self._site.objects_for.get((reading.subject, reading.element), [])
        told = []
        # An anemometer's two contacts must make in the opposite order to that in which they break.
        for each in reversed(objects) if reading.state is State.OFF else objects:
            if each.kind is not Kind.OUTPUT:
                controller = self.controllers[self._site.unit_of[each.name].id]
                operation_s = self._operation_s(reading, now_s) if each.kind is Kind.POINTS else None
                controller.report(
                    each.name, each.value_for(reading.state) or AT_POWER_UP[each.kind], now_s, operation_s
                )
                told.append(controller)
        return told

    def take_orders(self, controller: Controller) -> list[Reading]:
        orders = []
        for name, packet in controller.take_orders():
            each, value = self._site.objects[name], packet.values[0]
            if packet.id in (Id.SET_OUTPUT, Id.THROW_POINTS):
                orders.append(Reading(each.subject, each.element, each.meanings[value][0]))
            elif packet.id == Id.SET_LEVEL_CROSSING and value in _CROSSING_ORDERS:
                orders.append(Reading(each.subject, each.element, _CROSSING_ORDERS[value]))
        return orders

    def _operation_s(self, points: Reading, now_s: float) -> float | None:
        if points.state is State.MOVING:
            self._moving_since_s.setdefault(points.element, now_s)
            return None
        since_s = self._moving_since_s.pop(points.element, None)
        return None if since_s is None else now_s - since_s
