"""A simulated day that runs against the wall clock, on a thread of its own, behind the desks' one door."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from threading import Thread
from typing import TypeVar

from ars.day import SimulatedDay
from ars.desk.commands import Answer, Command, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.session import Session
from ctc.layout.layout import Layout

T = TypeVar("T")

TICK_S = 0.04
MOST_STEP_S = 30  # Simulated time between two looks at the desks' requests, however far behind the clock it is.


class LiveDay:
    """The day is first run up to `start_s`. All work on it happens on this object's thread."""

    def __init__(self, day: SimulatedDay, start_s: float, speed: float = 1.0) -> None:
        self._session = Session(day, speed)
        self._start_s = start_s
        self._requests: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._listeners: list[Callable[[Update], None]] = []
        self._thread = Thread(target=self._run, name="centre", daemon=True)
        self._thread.start()

    @property
    def layout(self) -> Layout:
        return self._session.day.layout

    def follow(self, listener: Callable[[Update], None]) -> None:
        def join() -> None:
            self._publish()
            listener(self._session.snapshot())
            self._listeners.append(listener)

        self._requests.put(join)

    def send(self, command: Command | SimulatorCommand) -> Future[Answer]:
        return self.ask(lambda session: session.send(command))

    def preview(self, command: Command) -> Future[Answer]:
        return self.ask(lambda session: session.preview(command))

    def detail(self, train: str) -> Future[TrainDetail | None]:
        return self.ask(lambda session: session.publisher.detail(train))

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

    def _run(self) -> None:
        session = self._session
        session.run_until(self._start_s)
        ticked = time.monotonic()
        while True:
            try:
                request = self._requests.get(timeout=max(0.0, ticked + TICK_S - time.monotonic()))
            except Empty:
                lapse, ticked = time.monotonic() - ticked, time.monotonic()
                session.run_until(
                    session.day.now_s + min(lapse * session.speed, max(MOST_STEP_S, TICK_S * session.speed))
                )
                self._publish()
                continue
            if request is None:
                return
            request()

    def _publish(self) -> None:
        if update := self._session.changes():
            for listener in self._listeners:
                listener(update)
