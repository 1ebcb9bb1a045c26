"""Turns all that passes through a loop into pages."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import inf

import msgspec

from ars.day.loop import Loop, Observer
from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.days import CUT_S, day_of
from ars.desk.views import Progress, Update
from ars.journal.format import records as r
from ars.journal.format.records import Page, Stream
from ctc.base.text import DAY_S
from ctc.model.messages import Control, Instruct, Order, Report

PAGE_BYTES = 256 << 10
KEYFRAME_BYTES = 4 << 20  # Of records, all of which a seek may have to read.


class Recorder(Observer):
    """`write` takes each page as it is finished. Every day of a recording begins with a keyframe."""

    def __init__(self, loop: Loop, write: Callable[[Page], None], first_page: int = 0) -> None:
        self._loop, self._write, self._number = loop, write, first_page
        self._traffic = loop.centre.traffic
        self._encode_into = msgspec.msgpack.Encoder().encode_into
        self._records, self._count = bytearray(), 0
        self._first_s = self._last_s = loop.now_s
        self._since_keyframe = 0
        self._cut_s = inf
        self._caller: Caller | None = None
        self._finished: r.Calls = {}

    def start(self) -> None:
        self._loop.publish()
        self._start_afresh()
        self._loop.observers.append(self)

    def received(self, reports: Sequence[Report], now_s: float) -> None:
        self._caller = None
        if reports:
            self._add(r.Received(now_s, reports))

    def instructed(self, command: Command | SimulatorCommand, caller: Caller, answer: Answer, now_s: float) -> None:
        self._add(r.Instructed(now_s, command, caller, answer))

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        self._caller = caller
        self._add(r.Commanded(now_s, command, caller, answer))

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        self._add(r.Sent(now_s, orders, [self._train_of(order) for order in orders], self._caller))

    def settled(self, now_s: float) -> None:
        self._loop.publish()
        if len(self._records) >= PAGE_BYTES:
            self._end_page()
        if self._since_keyframe >= KEYFRAME_BYTES or now_s >= self._cut_s:
            self._start_afresh()

    def shown(self, update: Update) -> None:
        if update.indications or update != Update(update.time_s):
            self._add(r.Shown(update.time_s, update))
            for train in update.trains:
                if train.window is None and train.progress is Progress.FINISHED:
                    self._finished[train.number] = self._loop.publisher.calls(self._traffic.workings[train.number])

    def close(self) -> None:
        self._loop.observers.remove(self)
        self._add(r.Shown(self._loop.now_s, Update(self._loop.now_s)))
        self._end_page()
        self._keep_calls(self._traffic.workings)

    def _train_of(self, order: Order) -> str:
        if isinstance(order, Control):
            held = self._traffic.tracker.holder.get(order.element)
            return self._traffic.of_tracked[held[0]].number if held else ""
        return order.train.number if isinstance(order, Instruct) else order.train

    def _add(self, record: r.Record) -> None:
        if not self._count:
            self._first_s = record.time_s
        self._last_s = record.time_s
        self._count += 1
        self._encode_into(record, self._records, -1)

    def _start_afresh(self) -> None:
        """Store what lets a reader begin here."""
        self._end_page()
        self._keep_calls(self._traffic.workings if self._loop.now_s >= self._cut_s else ())
        self._keyframe()

    def _end_page(self) -> None:
        if self._count:
            data = r.pack_records(self._count, self._records)
            self._since_keyframe += len(self._records)
            self._records, self._count = bytearray(), 0
            self._put(Stream.LOG, data, self._first_s)

    def _keyframe(self) -> None:
        self._since_keyframe, self._last_s = 0, self._loop.now_s
        self._cut_s = (day_of(self._last_s) + 1) * DAY_S + CUT_S
        self._put(Stream.KEYFRAME, r.pack(self._loop.publisher.published()), self._last_s)

    def _keep_calls(self, numbers: Iterable[str]) -> None:
        """Those of the trains that have finished, and of these as far as they have got."""
        workings = (self._traffic.workings[number] for number in numbers)
        calls = self._finished | {w.number: self._loop.publisher.calls(w) for w in workings if w.active}
        self._finished = {}
        if calls:
            self._put(Stream.CALLS, r.pack(calls), self._last_s)

    def _put(self, stream: Stream, data: bytes, first_s: float) -> None:
        self._number += 1
        self._write(Page(self._number - 1, stream, first_s, self._last_s, data))
