"""The desks' door, over the network."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from uuid import uuid4

from ars.desk.commands import ACCEPTED, Answer, Command, Outcome, SetRoutes, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.desk.what_if import Prospect, WhatIf
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say
from ui.remote.connection import Connection, Failed, step
from ui.remote.stream import Stream
from ui.server import wire

GOOD_FOR_S = 10  # As a control is (specification 3.3.15). After that a command is never sent again.
ATTEMPT_S = 1.0  # A frozen leader is waited for this long, before the other server is tried.
RETRY_S = 0.2
TRAINS_AT_ONCE = 400


class RemoteDoor:
    """Commands go out in order. One that gets no answer is sent again with the same key, and so runs once at most."""

    def __init__(self, connection: Connection) -> None:
        self.connection, self.layout = connection, connection.layout()
        self.stream = Stream(connection)
        self._commands, self._questions = ThreadPoolExecutor(1, "commands"), ThreadPoolExecutor(3, "questions")
        self._closed = Event()

    def follow(self, listener: Callable[[Update], None]) -> None:
        self.stream.updates.append(listener)
        self.stream.begin()

    def watch_link(self, listener: Callable[[Text | None], None]) -> None:
        self.stream.link.append(listener)

    def send(self, command: Command | SimulatorCommand) -> Future[Answer]:
        return self._order("POST", "/commands", command)

    def preview(self, command: Command) -> Future[Answer]:
        def ask() -> Answer:
            if not isinstance(command, SetRoutes):
                return ACCEPTED
            try:
                return self.connection.fetch(Answer, "POST", "/previews", command)
            except Failed as failed:
                return _refused(failed)

        return self._questions.submit(ask)

    def detail(self, train: str) -> Future[TrainDetail | None]:
        def ask() -> TrainDetail | None:
            try:
                return self.connection.fetch(TrainDetail, "GET", f"/trains/{step(train)}")
            except Failed as failed:
                if failed.status == 404:
                    return None
                raise

        return self._questions.submit(ask)

    def details(self, day: int = 0, trains: Sequence[str] | None = None) -> Future[tuple[TrainDetail, ...]]:
        def some(**query: object) -> tuple[TrainDetail, ...]:
            return self.connection.fetch(tuple[TrainDetail, ...], "GET", "/trains", day=day, **query)

        def ask() -> tuple[TrainDetail, ...]:
            if trains is None:
                return some()
            parts = (list(trains[start : start + TRAINS_AT_ONCE]) for start in range(0, len(trains), TRAINS_AT_ONCE))
            return tuple(detail for part in parts for detail in some(number=part))

        return self._questions.submit(ask)

    def what_if(self, question: WhatIf) -> Future[Prospect]:
        def ask() -> Prospect:
            try:
                return self.connection.fetch(Prospect, "POST", "/what-ifs", question)
            except Failed as failed:
                return Prospect(0, _refused(failed).refusal)

        return self._questions.submit(ask)

    def situation(self) -> Future[bytes | None]:
        return self._questions.submit(lambda: self.connection.request("GET", "/situation").content or None)

    def handover(self, area: str) -> Future[wire.Handover]:
        return self._questions.submit(self.connection.fetch, wire.Handover, "GET", f"/areas/{step(area)}/handover")

    def offer(self, area: str, desk: str) -> Future[Answer]:
        return self._order("PUT", f"/areas/{step(area)}/offer", wire.Offering(desk))

    def end_offer(self, area: str) -> Future[Answer]:
        return self._order("DELETE", f"/areas/{step(area)}/offer", None)

    def take(self, area: str, seen: Sequence[str] = (), desk: str = "") -> Future[Answer]:
        return self._order("POST", f"/areas/{step(area)}/take", wire.Taking(tuple(seen), desk))

    def close(self) -> None:
        self._closed.set()
        self.stream.close()
        for pool in (self._commands, self._questions):
            pool.shutdown(wait=False, cancel_futures=True)

    def _order(self, method: str, path: str, body: object) -> Future[Answer]:
        return self._commands.submit(self._insist, method, path, body, time.monotonic() + GOOD_FOR_S)

    def _insist(self, method: str, path: str, body: object, until_s: float) -> Answer:
        key, in_doubt = uuid4().hex, False
        while time.monotonic() < until_s and not self._closed.is_set():
            try:
                response = self.connection.request(method, path, body, key=key, answer_s=ATTEMPT_S)
            except Failed as failed:
                if 400 <= failed.status < 500:
                    return _refused(failed)
                in_doubt = True
                self._closed.wait(RETRY_S)
            else:
                # As in one process, a desk sees a command's effect before its answer.
                self.stream.await_sequence(int(response.headers.get(wire.SEQUENCE_HEADER, 0)))
                return self.connection.decode(response, Answer) if response.content else ACCEPTED
        text = say("no answer came, and it may have been carried out; look at the panel before you give it again")
        return _refused(Failed(text if in_doubt else say("this desk is out of touch with the centre")))


def _refused(failed: Failed) -> Answer:
    reason = Reason.NO_PERMISSION if failed.status in (401, 403) else Reason.INVALID
    return Answer(Outcome.REFUSED, Refusal(reason, failed.text))
