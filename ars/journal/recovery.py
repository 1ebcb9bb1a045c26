"""Rebuilds a centre from its last checkpoint and the records since. A standby goes on doing so as more are stored."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from msgspec import Struct

from ars.centre import Centre
from ars.commands.dispatch import carry_out
from ars.journal import records as r
from ars.journal.checkpoint import Checkpoint, capture, restore
from ars.journal.database import StoredRecording
from ars.statistics.timekeeper import Timekeeper
from ctc.memory import not_collecting
from ctc.messages import Control, Form, Instruct, Lamp, Order, State

CHECKPOINT_VERSION = 1
RECENT_S = 60  # An order to a driver or a depot may have been on its way for this long. None is ever answered.


class _Versioned(Struct):
    version: int


class _Saved(Struct):
    version: int
    centre: Checkpoint
    timings: bytes
    messages: list[tuple[float, Order]]


class Replica:
    """A centre as the journal has it. It sends nothing. `time_s` is that of the last record.

    `messages` are the latest orders to drivers and depots. `diverged_s` is when the core first gave other orders or
    answers than the journal holds, which can happen only if the program has changed since.
    `on_command` is given each command that is taken in.
    """

    def __init__(self, recording: StoredRecording) -> None:
        self.recording = recording
        self.on_command: Callable[[r.Commanded | r.Instructed], None] = lambda _: None
        self._restore()

    def _restore(self) -> None:
        source = self.recording.source
        page = self.recording.last(r.Stream.CHECKPOINT)
        if page is None:
            raise r.damaged(source, f"{self.recording.name} has no checkpoint")
        encoded = r.inflate(page.data, source)
        if r.decode(encoded, _Versioned, source).version > CHECKPOINT_VERSION:
            raise r.newer(source)
        saved = r.decode(encoded, _Saved, source)
        try:
            self.centre = restore(self.recording.header, saved.centre)
        except (ValueError, LookupError, AttributeError, StopIteration) as error:
            raise r.damaged(source, f"its checkpoint does not fit this version of meetpass ({error!r})") from error
        self.timekeeper = Timekeeper(self.centre, saved.timings)
        self.messages = saved.messages
        self.time_s, self._page = page.last_s, page.number
        self.diverged_s: float | None = None

    def catch_up(self) -> None:
        """Take in all that has been stored since the last call."""
        while self._follow():
            self._restore()

    def _follow(self) -> bool:
        """Returns whether records are missing, so that a later checkpoint has to be used."""
        for page in self.recording.log_after(self._page):
            for record in r.records(page, self.recording.source):
                if isinstance(record, r.Dropped) and (last := self.recording.last(r.Stream.CHECKPOINT)):
                    if last.number > page.number:
                        return True
                    self._diverge(record)
                self._redo(record)
                if isinstance(record, r.Commanded | r.Instructed):
                    self.on_command(record)
                self.time_s = record.time_s
            self._page = page.number
        return False

    def _redo(self, record: r.Record) -> None:
        centre, now_s = self.centre, record.time_s
        if isinstance(record, r.Sent):
            if centre.take_orders() != list(record.orders):
                self._diverge(record)
            self.messages = recent_messages(self.messages, record.orders, now_s)
            self.timekeeper.sending(record.orders, now_s)
        elif isinstance(record, r.Received | r.Commanded):
            if centre.take_orders():
                self._diverge(record)
            if isinstance(record, r.Received):
                centre.receive(record.reports, now_s)
                self.timekeeper.received(record.reports, now_s)
            else:
                if carry_out(centre, record.command, now_s).outcome is not record.answer.outcome:
                    self._diverge(record)
                self.timekeeper.commanded(record.command, record.caller, record.answer, now_s)
        elif isinstance(record, r.Alarmed | r.Repeated):
            apply(centre, record)

    def _diverge(self, record: r.Record) -> None:
        if self.diverged_s is None:
            self.diverged_s = record.time_s


def saved_state(centre: Centre, timekeeper: Timekeeper, messages: list[tuple[float, Order]]) -> bytes:
    with not_collecting():
        return r.pack(_Saved(CHECKPOINT_VERSION, capture(centre), timekeeper.save(), messages))


def recent_messages(
    before: list[tuple[float, Order]], orders: Sequence[Order], now_s: float
) -> list[tuple[float, Order]]:
    fresh = [(now_s, order) for order in orders if isinstance(order, Instruct | Form)]
    return [message for message in before if message[0] > now_s - RECENT_S] + fresh


def apply(centre: Centre, record: r.Alarmed | r.Repeated) -> None:
    """The only changes that the journal makes to a centre. They are records, so that recovery makes them too."""
    traffic = centre.traffic
    if isinstance(record, r.Alarmed):
        if record.text is None:
            traffic.alarms.clear(record.kind, "")
        else:
            traffic.alarms.sound(record.kind, "", "", record.text, record.time_s)
        return
    for order in record.orders:
        if not isinstance(order, Control):
            traffic.orders.append(order)
        elif (order.lamp, order.state) == (Lamp.ROUTE, State.LOCKED):
            centre.manual.set([traffic.layout.routes[order.element]])
        else:
            traffic.send(order)
    centre.work()
