"""A centre that runs against the wall clock, on a thread of its own, behind the desks' one door."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import TypeVar

from ars.day.loop import Loop
from ars.desk.commands import NOBODY, Answer, Caller, Command, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.desk.what_if import Prospect, WhatIf
from ars.runtime.session import Session
from ars.studies.what_if import as_displib, present_for, try_out
from ars.studies.what_if_copy import Present
from ctc.layout.layout import Layout

T = TypeVar("T")

TICK_S = 0.04
PATIENCE_S = 60
MOST_STEP_S = 30  # Simulated time between two looks at the desks' requests, however far behind the clock it is.


class LiveDay:
    """The loop is first run up to `start_s`. All work on it happens on this object's thread.

    A real field comes with a `clock`, which gives the centre's time. Otherwise time passes at `speed`.
    `caller` gives every command that names no other. `stopped` is set when the loop has failed or is closed.
    """

    def __init__(
        self,
        loop: Loop,
        start_s: float,
        speed: float = 1.0,
        *,
        clock: Callable[[], float] | None = None,
        caller: Caller = NOBODY,
    ) -> None:
        self.stopped = Event()
        self._session = Session(loop, speed)
        self._start_s, self._clock, self._caller = start_s, clock, caller
        self._requests: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._listeners: list[Callable[[Update], None]] = []
        self._aside = ThreadPoolExecutor(2, "what-if")
        self._thread = Thread(target=self._run, name="centre", daemon=True)
        self._thread.start()

    @property
    def layout(self) -> Layout:
        return self._session.loop.layout

    @property
    def failure(self) -> str | None:
        return self._session.failure

    def follow(self, listener: Callable[[Update], None]) -> None:
        def join() -> None:
            self._publish()
            listener(self._session.snapshot())
            self._listeners.append(listener)

        self._requests.put(join)

    def send(self, command: Command | SimulatorCommand, caller: Caller | None = None) -> Future[Answer]:
        return self.ask(lambda session: session.send(command, caller or self._caller))

    def preview(self, command: Command) -> Future[Answer]:
        return self.ask(lambda session: session.preview(command))

    def detail(self, train: str) -> Future[TrainDetail | None]:
        return self.ask(lambda session: session.publisher.detail(train))

    def details(self, day: int = 0, trains: Sequence[str] | None = None) -> Future[tuple[TrainDetail, ...]]:
        return self.ask(lambda session: session.details(day, trains))

    def what_if(self, question: WhatIf) -> Future[Prospect]:
        present = self.ask(lambda session: present_for(session.loop.centre.traffic, question))
        return self._aside.submit(lambda: try_out(present.result(PATIENCE_S), question))

    def situation(self) -> Future[bytes | None]:
        present = self.ask(lambda session: Present(session.loop.centre.traffic))
        return self._aside.submit(lambda: as_displib(present.result(PATIENCE_S)))

    def ask(self, question: Callable[[Session], T]) -> Future[T]:
        """Run a function on the centre's thread. The desks see its effects before its answer."""
        future: Future[T] = Future()

        def answer() -> None:
            try:
                result = question(self._session)
            except Exception as error:
                future.set_exception(error)
            else:
                self._publish()
                future.set_result(result)

        self._requests.put(answer)
        return future

    def close(self) -> None:
        self._requests.put(None)
        self._thread.join()
        self._aside.shutdown(wait=False, cancel_futures=True)

    def _run(self) -> None:
        self._session.run_until(self._start_s)
        ticked = time.monotonic()
        while True:
            # The clock comes first when it is due, so that no flood of requests can keep the railway waiting.
            if (lapse_s := time.monotonic() - ticked) >= TICK_S:
                ticked += lapse_s
                self._tick(lapse_s)
            try:
                request = self._requests.get(timeout=max(0.0, ticked + TICK_S - time.monotonic()))
            except Empty:
                continue
            if request is None:
                self.stopped.set()
                return
            request()

    def _tick(self, lapse_s: float) -> None:
        session = self._session
        if self._clock:
            session.run_until(self._clock())
        else:
            step_s = min(lapse_s * session.speed, max(MOST_STEP_S, TICK_S * session.speed))
            session.run_until(session.loop.now_s + step_s)
        self._publish()
        if session.failure is not None:
            self.stopped.set()

    def _publish(self) -> None:
        if update := self._session.changes():
            for listener in self._listeners:
                listener(update)
