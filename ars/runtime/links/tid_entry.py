"""A `[[tid]]` entry of the field file: one feed to train information terminals."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import partial
from typing import Annotated

from msgspec import Meta

from ars.desk.door import Door
from ars.desk.views import TrainDetail, Update
from ars.runtime.links.tid import TidFeed
from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.messages import Order, Report
from ctc.protocols.fieldbus.links.link import CentreLink, Entry, FieldLink, Setup
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.tid.analyser import describe, split_capture
from ctc.protocols.tid.records import Kind
from ctc.protocols.tid.sender import BAUD
from ctc.protocols.tid.terminal import Terminal
from ctc.protocols.traffic import Dialect
from ctc.protocols.transport.address import Address, Scheme
from ctc.protocols.transport.stream import Plug

DIALECT = Dialect("tid", split_capture, describe, lambda fields: f"{fields['name']} {fields['車次']}".capitalize())

Tell = Callable[[Callable[[], None]], None]


class TidEntry(Entry, frozen=True, kw_only=True):
    address: Address
    field_address: Address | None = None
    places: tuple[str, ...] = ()
    timetable: int = 0
    baud: Annotated[int, Meta(ge=BAUD, le=4_000_000)] = BAUD

    def mistakes(self, layout: Layout) -> Iterator[str]:
        try:
            TidFeed(layout, self.places, self.timetable)
        except ValueError as error:
            yield str(error)

    def at_centre(self, setup: Setup) -> TidAtCentre:
        return TidAtCentre(self, setup)

    def at_field(self, setup: Setup) -> TidAtField | None:
        simulated = self.field_address or self.address.scheme in (Scheme.PTY, Scheme.SOCKET)
        return TidAtField(self) if simulated else None


class TidAtCentre(CentreLink):
    def __init__(self, entry: TidEntry, setup: Setup) -> None:
        self._feed = feed = TidFeed(setup.layout, entry.places, entry.timetable)
        super().__init__([Plug("tid", entry.address, lambda: feed, DIALECT, baud=entry.baud)], ends=[feed])

    def follow(self, door: Door, tell: Tell) -> None:
        """`tell` runs an action on the links' thread."""

        def detailed(future: Future[TrainDetail | None]) -> None:
            if not future.cancelled() and not future.exception() and (detail := future.result()):
                tell(partial(self._feed.detail, detail))

        def take(update: Update) -> None:
            before = set(self._feed.unsent)
            self._feed.update(update)
            for number in self._feed.take_wanted():
                door.detail(number).add_done_callback(detailed)
            for number in self._feed.unsent - before:
                self.notice("tid", say("{train} is left out, because its number does not fit", train=number))

        def listen(update: Update) -> None:
            if update.trains or update.removed or update.indications or update.alarms or update.decisions:
                tell(partial(take, update))

        door.follow(listen)

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        """It works no place."""

    def take(self) -> tuple[()]:
        return ()


class TidAtField(FieldLink):
    """A fault terminal, which logs each fault that it is told of."""

    def __init__(self, entry: TidEntry) -> None:
        self.terminal = terminal = Terminal()
        address = entry.field_address or entry.address
        super().__init__([Plug("tid", address, lambda: terminal, DIALECT, True, entry.baud)], ends=[terminal])

    def give(self, item: Report | Reading, now_s: float, age_s: float = 0.0) -> None:
        """It stands at no place."""

    def take(self) -> tuple[()]:
        while self.terminal.fault_log:
            fault = self.terminal.fault_log.popleft()
            if fault.kind is Kind.FAULT:
                text = say("Fault {number} of kind {kind} is raised", number=fault.number, kind=f"{fault.type:02X}")
            else:
                text = say("Fault {number} is cleared", number=fault.number)
            self.notice("tid", text)
        return ()
