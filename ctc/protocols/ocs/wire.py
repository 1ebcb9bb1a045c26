"""A simulated TCP connection between a controller and the centre. It takes no time, and every byte crosses it."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from ctc.protocols.ocs.connection import Connection
from ctc.protocols.ocs.controller import Controller
from ctc.protocols.ocs.session import Phase

Tap = Callable[[float, bool, bytes], None]


class Wire:
    """Call `run` after giving either end anything, and at `next_due_s`.

    `tap` is given the time, whether the bytes go towards the centre, and the bytes. With `skip_idle`, signs of life
    that are sure to be answered are left out, which changes nothing but the tallies and the acknowledgement numbers.
    """

    def __init__(
        self, controller: Controller, centre: Connection, *, skip_idle: bool = True, tap: Tap | None = None
    ) -> None:
        self.controller = controller
        self.centre = centre
        self._skip_idle = skip_idle
        self._tap = tap
        self._whole = True
        self._skipping = False
        self._due_s = -inf

    def next_due_s(self) -> float:
        return self._due_s

    def _catch_up(self, now_s: float) -> None:
        if self._skipping and (last_s := self.controller.skip_signs_of_life(now_s)) is not None:
            self.centre.assume_heard(last_s)

    def cut(self, now_s: float) -> None:
        """Bytes are lost from now on, and neither end is told."""
        self.run(now_s)
        self._whole = False
        self.run(now_s)

    def mend(self, now_s: float) -> None:
        """A connection that has lost bytes cannot carry on, so it is reset."""
        if not self._whole:
            self._whole = True
            self.drop(now_s)

    def drop(self, now_s: float) -> None:
        """The connection is reset, and both ends know at once."""
        self._catch_up(now_s)
        for end in (self.controller, self.centre):
            if end.phase is not Phase.OFFLINE:
                end.disconnected(now_s)
        self._plan()

    def run(self, now_s: float) -> None:
        controller, centre = self.controller, self.centre
        self._catch_up(now_s)
        if controller.phase is Phase.OFFLINE and now_s >= controller.dial_at_s:
            if self._whole:
                centre.connected(now_s)
                controller.connected(now_s)
            else:
                controller.disconnected(now_s)
        while True:
            if inward := controller.bytes_to_send(now_s):
                self._carry(inward, centre, now_s)
            if outward := centre.bytes_to_send(now_s):
                self._carry(outward, controller, now_s)
            elif not inward:
                break
        if controller.closing or centre.closing:
            for end in (controller, centre):
                if end.closing or self._whole:
                    end.disconnected(now_s)
        self._plan()

    def _carry(self, data: bytes, to: Controller | Connection, now_s: float) -> None:
        if self._whole:
            if self._tap:
                self._tap(now_s, to is self.centre, data)
            to.receive(data, now_s)

    def _plan(self) -> None:
        controller, centre = self.controller, self.centre
        self._skipping = self._skip_idle and self._whole and controller.idle and centre.idle
        if self._skipping:
            self._due_s = min(controller.own_work_due_s(), centre.own_work_due_s())
        else:
            dial_s = controller.dial_at_s if controller.phase is Phase.OFFLINE else inf
            self._due_s = min(controller.next_due_s(), centre.next_due_s(), dial_s)
