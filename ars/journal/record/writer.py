"""Records a centre so that it can be recovered, and keeps it working when the database cannot be written."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Sequence

import msgspec

from ars.day.loop import Loop
from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.views import Update
from ars.journal.format import records as r
from ars.journal.format.database import Unwritable
from ars.journal.format.facts import Told
from ars.journal.format.records import Page, Stream
from ars.journal.format.replica import Checkpoint
from ars.journal.record.noting import Notebook
from ars.journal.record.recorder import Recorder
from ars.journal.record.unfinished import Unfinished
from ars.statistics.timekeeper import Timekeeper
from ctc.base.garbage_collection import not_collecting
from ctc.base.text import say
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Order, Report

# These two are in real seconds, whatever the speed of a simulation.
STORE_S = 1.0
RETRY_S = 5.0
QUIET_S = 3  # With a real field the time alone is recorded this often, lest a quiet night be taken for an outage.
CHECKPOINT_KEYFRAMES = 8  # Recovery has to read as many records as these cover.
MOST_BACKLOG_BYTES = 64 << 20


class Writer(Recorder):
    """A command is stored before it is answered, and with `ahead` so is every order before it goes to the field.

    `store` may raise `Unwritable`, and is offered the page again later. Anything else that it raises stops the loop.
    """

    def __init__(
        self,
        loop: Loop,
        store: Callable[[Page], None],
        first_page: int = 0,
        *,
        ahead: bool = True,
        timekeeper: Timekeeper | None = None,
        told: Sequence[Told] = (),
    ) -> None:
        super().__init__(loop, self._queue, first_page)
        self.timekeeper = timekeeper or Timekeeper(loop.centre)
        self.failure: str | None = None
        self._store, self._ahead = store, ahead
        self._backlog: deque[Page] = deque()
        self._backlog_bytes = 0
        self._stored_s, self._store_at = loop.now_s, 0.0
        self._unanswered, self._keyframes = False, 0
        self._notebook, self._noting = Notebook(loop, self.timekeeper, told), False
        self._unfinished = Unfinished(loop.centre, [each.order for each in told])

    def start(self, stopped_s: float | None = None) -> None:
        """`stopped_s` is the end of what the recording holds already. The loop's first reports are a fresh scan."""
        if stopped_s is not None:
            self._add(r.Restarted(self._loop.now_s, stopped_s))
        self._loop.observers.append(self.timekeeper)
        super().start()
        self._checkpoint()
        self._commit()

    def received(self, reports: Sequence[Report], now_s: float) -> None:
        super().received(reports, now_s)
        if self._unfinished:
            self._unfinished.repeat()

    def instructed(self, command: Command | SimulatorCommand, caller: Caller, answer: Answer, now_s: float) -> None:
        super().instructed(command, caller, answer, now_s)
        self._unanswered = True

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        """It is stored together with the orders that follow from it, so that a crash cannot part them."""
        super().commanded(command, caller, answer, now_s)
        self._unanswered = True

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        super().sending(orders, now_s)
        self._notebook.sending(orders, now_s)
        if self._ahead or self._unanswered:
            self._loop.publish()
            self._commit()

    def settled(self, now_s: float) -> None:
        super().settled(now_s)
        if self._keyframes >= CHECKPOINT_KEYFRAMES:
            self._checkpoint()
        if self._unanswered:
            self._commit()
        if self._backlog_bytes > MOST_BACKLOG_BYTES:
            self._drop_backlog(now_s)

    def shown(self, update: Update) -> None:
        super().shown(update)
        if time.monotonic() >= self._store_at:
            if self._ahead and update.time_s >= self._last_s + QUIET_S:
                self._add(r.Shown(update.time_s, Update(update.time_s)))
            self._commit()

    def close(self) -> None:
        """`failure` then says why the last pages are lost, if they are."""
        super().close()
        self._checkpoint()
        self._store_at = 0
        self._commit()

    def _start_afresh(self) -> None:
        super()._start_afresh()
        self._keyframes += 1

    def _checkpoint(self) -> None:
        self._end_page()
        self._keyframes = 0
        with not_collecting():
            data = r.pack(Checkpoint(r.FORMAT_VERSION, self._notebook.everything().facts))
        self._put(Stream.CHECKPOINT, data, self._last_s)
        self._noting = True

    def _end_page(self) -> None:
        """No command is in a page without the facts that it has changed."""
        if self._noting and ((amendment := self._notebook.changes()).facts or amendment.gone):
            self._add(r.Noted(self._last_s, msgspec.Raw(msgspec.msgpack.encode(amendment))))
        super()._end_page()

    def _queue(self, page: Page) -> None:
        self._backlog.append(page)
        self._backlog_bytes += len(page.data)

    def _commit(self) -> None:
        self._unanswered = False
        if self.failure is not None and time.monotonic() < self._store_at:
            return
        self._end_page()
        text = None
        try:
            while self._backlog:
                self._store(page := self._backlog[0])
                self._backlog.popleft()
                self._backlog_bytes -= len(page.data)
                self._stored_s = page.last_s
        except Unwritable as error:
            self.failure, self._store_at = str(error), time.monotonic() + RETRY_S
            text = say("the journal cannot be written, and trains are still controlled: {cause}", cause=str(error))
        else:
            self.failure, self._store_at = None, time.monotonic() + STORE_S
        if text:
            self._traffic.alarm(AlarmKind.JOURNAL, "", "", text)
        else:
            self._traffic.alarms.clear(AlarmKind.JOURNAL, "")

    def _drop_backlog(self, now_s: float) -> None:
        """Memory must not run out as well. The present state is kept, and the gap is marked."""
        self._end_page()
        self._backlog.clear()
        self._backlog_bytes = 0
        self._add(r.Dropped(now_s, self._stored_s))
        self._start_afresh()
        self._checkpoint()
