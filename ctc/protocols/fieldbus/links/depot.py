"""The `[depot]` entry: offers, admissions, drivers' instructions, and the simulated field's clock."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import msgspec

from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.messages import Cancellation, Control, Offer, Order, Report
from ctc.protocols.ends import BadFrame
from ctc.protocols.fieldbus.depot import SILENCE_S, DepotCentre, DepotField, Tick
from ctc.protocols.fieldbus.links.link import CentreLink, Entry, FieldLink, Setup
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.traffic import Dialect, Fields
from ctc.protocols.transport.address import Address, Scheme
from ctc.protocols.transport.stream import Plug

NAME = "depot"


def _describe(line: bytes) -> Fields:
    try:
        if not line.endswith(b"\n"):
            raise BadFrame("the line has no end")
        return msgspec.json.decode(line, type=dict[str, object])
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise BadFrame(str(error)) from None


def _headline(fields: Fields) -> str:
    message = order if isinstance(order := fields.get("order"), dict) else fields
    if message.get("type") in ("Beat", "Tick", "Done"):
        return ""
    return " ".join(value for value in message.values() if isinstance(value, str))


DIALECT = Dialect(NAME, lambda data: data.splitlines(keepends=True), _describe, _headline)


class DepotEntry(Entry, frozen=True, kw_only=True):
    repeated: ClassVar[bool] = False

    address: Address
    clock: bool = True

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if self.address and self.address.scheme is not Scheme.SOCKET:
            yield "address must be a port, or HOST:PORT"

    def at_centre(self, setup: Setup) -> DepotAtCentre:
        return DepotAtCentre(self, setup)

    def at_field(self, setup: Setup) -> DepotAtField:
        return DepotAtField(self, setup)


class DepotAtCentre(CentreLink):
    """`tick` is the last reading of the depot's clock."""

    def __init__(self, entry: DepotEntry, setup: Setup) -> None:
        self._end, self._clock, self._follows = DepotCentre(), setup.clock, entry.clock
        self.tick: Tick | None = None
        self._doubted = False
        super().__init__([Plug(NAME, entry.address, lambda: self._end, DIALECT, again_s=0.2)], ends=[self._end])

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        if not isinstance(item, Control):
            self._end.send(item, self._clock.now_s())

    def take(self) -> list[Report]:
        heard, self._end.heard = self._end.heard, []
        while self._end.faults:
            self.notice(NAME, self._end.faults.pop(0))
        if ticks := [message for message in heard if isinstance(message, Tick)]:
            self._read_clock(ticks[-1])
        return [message for message in heard if not isinstance(message, Tick)]

    def _read_clock(self, tick: Tick) -> None:
        """One reading that disagrees proves nothing, since it may have waited while this process was frozen."""
        clock, self.tick = self._clock, tick
        if not self._follows:
            return
        agrees = tick.speed == clock.speed and tick.time_s > clock.now_s() - SILENCE_S * clock.speed
        if agrees:
            clock.follow(tick.time_s)
        elif self._doubted:
            self.notice(NAME, say("The field's clock is not the centre's. If it has begun again, so must the centre."))
        self._doubted = not agrees


class DepotAtField(FieldLink):
    def __init__(self, entry: DepotEntry, setup: Setup) -> None:
        self.end = DepotField(setup.clock, setup.began_s)
        super().__init__([Plug(NAME, entry.address, lambda: self.end, DIALECT, serves=True)], ends=[self.end])

    def give(self, item: Report | Reading, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Offer | Cancellation):
            self.end.report(item)

    def take(self) -> list[Order]:
        orders, self.end.orders = self.end.orders, []
        while self.end.faults:
            self.notice(NAME, self.end.faults.pop(0))
        return list(orders)
