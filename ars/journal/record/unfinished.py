"""Orders that were stored just before a crash, and may never have left the centre."""

from __future__ import annotations

from collections.abc import Iterable

from ars.centre import Centre
from ctc.model.messages import Control, IndicationKind, Order, State

STALE_S = 600  # After this long a dispatcher's route or points are not worked unasked. The "no answer" alarm stays.


class Unfinished:
    """A dispatcher's control is sent only when the field's own indication shows that it did not take effect.

    The ARS's routes are left to the ARS, which asks afresh for what it still wants.
    """

    def __init__(self, centre: Centre, messages: Iterable[Order]) -> None:
        self._centre, self._messages = centre, list(messages)
        self._traffic = traffic = centre.traffic
        self._controls = [
            (control, sent_s, traffic.tracker.holder.get(control.element))
            for control, sent_s in traffic.picture.pending.values()
            if not (control.element in traffic.own_routes and control.state is State.LOCKED)
        ]

    def __bool__(self) -> bool:
        return bool(self._messages or self._controls)

    def repeat(self) -> None:
        """Call it after each batch of reports. A control waits here until its station has been heard from."""
        traffic, picture = self._traffic, self._traffic.picture
        for order in (*self._messages, *traffic.take_orders()):
            traffic.tell(order)
        self._messages = []
        controls, self._controls = self._controls, []
        for entry in controls:
            control, sent_s, held = entry
            state = picture.state(control.lamp, control.element)
            if state is State.UNKNOWN:
                self._controls.append(entry)
            elif self._is_undone(control, state, sent_s) and not (held and held[1].used):
                self._send(control)
        self._centre.work()

    def _send(self, control: Control) -> None:
        manual = self._centre.manual
        if (control.lamp, control.state) != (IndicationKind.ROUTE, State.LOCKED):
            if control not in self._traffic.orders:
                self._traffic.send(control)
        elif not manual.hazards(route := self._traffic.layout.routes[control.element]):
            manual.set([route])

    def _is_undone(self, control: Control, state: State, sent_s: float) -> bool:
        if control.lamp in (IndicationKind.ROUTE, IndicationKind.POINTS) and self._traffic.now_s > sent_s + STALE_S:
            return False
        if control.lamp is IndicationKind.TRACK:
            return False  # A person's word that a track is empty holds only for the moment when it is given.
        if control.lamp is IndicationKind.ROUTE:
            return state is (State.FREE if control.state is State.LOCKED else State.LOCKED)
        return state not in (control.state, State.MOVING, State.FAILED) and (state, control.state) != _BLOCKING


_BLOCKING = (State.PENDING, State.ON)
