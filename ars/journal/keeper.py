"""Records a centre so that it can be recovered, and keeps it working when the database cannot be written."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Sequence

from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.views import Update
from ars.journal import records as r
from ars.journal.checkpoint import at_rest
from ars.journal.database import Unwritable
from ars.journal.recorder import Recorder
from ars.journal.records import Page, Stream
from ars.journal.recovery import Replica, apply, recent_messages, saved_state
from ars.journal.unfinished import Unfinished
from ars.loop import Loop
from ars.statistics.timekeeper import Timekeeper
from ctc.alarms import AlarmKind
from ctc.messages import Order, Report
from ctc.text import say, wall_clock

# These two are in real seconds, whatever the speed of a simulation.
STORE_S = 1.0
RETRY_S = 5.0
QUIET_S = 3  # With a real field the time alone is recorded this often, lest a quiet night be taken for an outage.
CHECKPOINT_KEYFRAMES = 4  # Recovery has to run the centre again over as many records as these cover.
MOST_BACKLOG_BYTES = 64 << 20


class Keeper(Recorder):
    """A command is stored before it is answered, and with `ahead` so is every order before it goes to the field.

    `store` may raise `Unwritable`, and is offered the page again later. Anything else that it raises stops the loop.
    """

    def __init__(self, loop: Loop, store: Callable[[Page], None], first_page: int = 0, *, ahead: bool = True) -> None:
        super().__init__(loop, self._queue, first_page)
        self.timekeeper = Timekeeper(loop.centre)
        self.failure: str | None = None
        self._store, self._ahead = store, ahead
        self._backlog: deque[Page] = deque()
        self._backlog_bytes = 0
        self._stored_s, self._store_at = loop.now_s, 0.0
        self._unanswered, self._keyframes = False, 0
        self._messages: list[tuple[float, Order]] = []
        self._unfinished: Unfinished | None = None

    def start(self) -> None:
        self._loop.observers.append(self.timekeeper)
        super().start()
        self._checkpoint()
        self._commit()

    def resume(self, replica: Replica) -> None:
        """Start, on a loop that has the replica's centre. Its first reports are the fresh scan."""
        now_s, traffic = self._loop.now_s, self._traffic
        self.timekeeper, self._messages = replica.timekeeper, replica.messages
        self._unfinished = Unfinished(traffic, replica.messages, replica.time_s)
        traffic.now_s = now_s
        traffic.shown |= dict.fromkeys(traffic.workings.values())
        self._add(r.Restarted(now_s, replica.time_s))
        times = {"since": wall_clock(replica.time_s), "until": wall_clock(now_s)}
        if replica.diverged_s is None:
            text = say("the centre was out of action from {since} to {until}, and has recovered", **times)
        else:
            text = say("the centre was out of action from {since} to {until}: check every train number", **times)
        self._change(r.Alarmed(now_s, AlarmKind.RESTART, text))
        self._change(r.Alarmed(now_s, AlarmKind.RESTART, None))  # It is news to acknowledge, not a lasting fault.
        self.start()

    def received(self, reports: Sequence[Report], now_s: float) -> None:
        self._caller = None
        self._add(r.Received(now_s, reports))
        if self._unfinished and (orders := self._unfinished.due()):
            self._change(r.Repeated(now_s, orders))

    def instructed(self, command: Command | SimulatorCommand, caller: Caller, answer: Answer, now_s: float) -> None:
        super().instructed(command, caller, answer, now_s)
        self._unanswered = True

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        """It is stored together with the orders that follow from it, so that a crash cannot part them."""
        super().commanded(command, caller, answer, now_s)
        self._unanswered = True

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        super().sending(orders, now_s)
        self._messages = recent_messages(self._messages, orders, now_s)
        if self._ahead or self._unanswered:
            self._loop.publish()
            self._commit()

    def settled(self, now_s: float) -> None:
        super().settled(now_s)
        if self._keyframes >= CHECKPOINT_KEYFRAMES and at_rest(self._loop.centre):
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
        if at_rest(self._loop.centre):
            self._checkpoint()
        self._store_at = 0
        self._commit()

    def _start_afresh(self) -> None:
        super()._start_afresh()
        self._keyframes += 1

    def _checkpoint(self) -> None:
        self._end_page()
        self._keyframes = 0
        self._put(Stream.CHECKPOINT, saved_state(self._loop.centre, self.timekeeper, self._messages), self._last_s)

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
        if self._traffic.alarms.is_active(AlarmKind.JOURNAL, "") is (text is None):
            self._change(r.Alarmed(self._loop.now_s, AlarmKind.JOURNAL, text))

    def _drop_backlog(self, now_s: float) -> None:
        """Memory must not run out as well. The present state is kept, and the gap is marked."""
        self._end_page()
        self._backlog.clear()
        self._backlog_bytes = 0
        self._add(r.Dropped(now_s, self._stored_s))
        self._start_afresh()
        self._checkpoint()

    def _change(self, record: r.Alarmed | r.Repeated) -> None:
        self._add(record)
        apply(self._loop.centre, record)
