"""Hosts a centre in a server. It is empty while the centre starts, stands by or has stopped.

`taken` and `vacate` are for the thread that runs the centre. All else is for the server's event loop.
"""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.journal.format.database import Journal
from ars.runtime.live import LiveDay
from ars.runtime.people.once import Answers
from ars.runtime.people.roles import Login
from ars.runtime.session import Session
from ctc.base.text import Text, say
from ui.server.bodies import Rejected
from ui.server.enquiry import Enquiry, Report
from ui.server.hub import Hub
from ui.server.metrics import Metrics
from ui.server.timings import Timings
from ui.server.wire import Absent, Standing

T = TypeVar("T")

PATIENCE_S = 10  # A control is good for this long (specification 3.3.15). A command that has waited longer is dropped.
PAUSE_S = 0.001  # A request takes several turns of the event loop, and this has room for them all.
GIVE_WAY_S = 0.1  # The longest that a page waits for commands, so that no flood of them can stop the terminals.
TRAINS_AT_ONCE = 8  # About 3 ms of the centre's time.


@dataclass(frozen=True, slots=True, eq=False)
class _Sitting:
    live: LiveDay
    answers: Answers
    guard: Callable[[], bool]


class CentreHost:
    def __init__(self, hub: Hub, metrics: Metrics, database: str | None) -> None:
        self.events: asyncio.AbstractEventLoop | None = None
        self._hub, self._metrics, self._database = hub, metrics, database
        self._sitting: _Sitting | None = None
        self._timings, self._enquiry = Timings(), Enquiry()
        self._commands: set[asyncio.Future[None]] = set()
        hub.listeners.append(self._timings.hear)

    @contextmanager
    def taken(
        self, live: LiveDay, guard: Callable[[], bool] = lambda: True, answers: Answers | None = None
    ) -> Iterator[None]:
        """Serve this centre, which is writing the database's last recording.

        `guard` says whether it still leads. While it does not, no command is taken, and none is acknowledged.
        A standby brings the `answers` that it has read already.
        """
        sitting = _Sitting(live, answers or Answers(), guard)
        if answers is None:
            with Journal(self._database) as journal:
                for recording in journal.recordings()[-1:]:
                    sitting.answers.recall(recording)
        self._soon(lambda: self._centre_host(sitting, Absent(Standing.STARTING, say("the centre is starting"))))
        live.follow(lambda update: self._soon(partial(self._show, sitting, update, time.monotonic())))
        try:
            yield
        finally:
            self.vacate(Standing.STOPPED, say("the centre has stopped"))

    def vacate(self, standing: Standing, cause: Text) -> None:
        """Tells /health and the desks that there is no centre here, and why."""
        self._soon(lambda: self._centre_host(None, Absent(standing, cause)))

    @property
    def leads(self) -> bool:
        """False as soon as the lease has run out, which may be before the host is vacated."""
        return self._sitting is not None and self._sitting.guard()

    def absent(self) -> Rejected:
        return Rejected(503, self._hub.absence.cause, {"Retry-After": "1"})

    async def ask(self, question: Callable[[Session], T]) -> T:
        """Run a function on the centre's thread. Trains wait for it, so it must be quick. Raises `Rejected`."""
        sitting, give_up_s = self._present(), time.monotonic() + PATIENCE_S
        late = Rejected(503, say("the centre does not answer"), {"Retry-After": "1"})

        def in_time(session: Session) -> T:
            if time.monotonic() > give_up_s:
                raise late
            return question(session)

        # `wait` does not cancel it, which the centre's thread would not survive.
        asked = asyncio.wrap_future(sitting.live.ask(in_time))
        asked.add_done_callback(lambda done: done.exception())
        if not (await asyncio.wait([asked], timeout=PATIENCE_S))[0]:
            raise late
        return asked.result()

    async def details(self, day: int = 0, trains: Sequence[str] | None = None) -> list[TrainDetail]:
        """As `Door.details`. The centre is asked for a few trains at a time, and works the railway in between."""
        numbers = list(dict.fromkeys(await self.ask(partial(_numbers, day)) if trains is None else trains))
        self._present()
        found = self._timings.fresh(day, numbers)
        missing = [number for number in numbers if number not in found]
        for start in range(0, len(missing), TRAINS_AT_ONCE):
            some = missing[start : start + TRAINS_AT_ONCE]
            found |= self._timings.keep(day, some, await self.ask(partial(Session.details, day=day, trains=some)))
        return [detail for number in numbers if (detail := found[number])]

    async def reports(self, trains: Sequence[str]) -> list[Report]:
        """As `details`, for a few trains that the centre has now, each with its booked calls."""
        return await self.ask(partial(self._enquiry.reports, trains))

    async def command(
        self, login: Login, request: str, command: Command | SimulatorCommand, check: Callable[[Session], None]
    ) -> Answer:
        """Carry out a command, unless its `request` is known. `check` may reject it, and nothing comes between."""
        sitting, caller = self._present(), Caller(login.name, login.desk, request)
        stopped = Rejected(503, say("the centre has stopped"), {"Retry-After": "1"})

        def once(session: Session) -> Answer:
            if session.failure is not None or not sitting.guard():
                raise stopped
            if earlier := sitting.answers.earlier(caller):
                if earlier[0] != command:
                    raise Rejected(409, say("this Idempotency-Key has been used for another command"))
                return earlier[1]
            check(session)
            answer = session.send(command, caller)
            sitting.answers.keep(caller, command, answer)
            if session.failure is not None or not sitting.guard():
                raise stopped
            return answer

        self._commands.add(answered := asyncio.get_running_loop().create_future())
        try:
            with self._metrics.command_s.time():
                answer = await self.ask(once)
        finally:
            self._commands.remove(answered)
            answered.set_result(None)
        self._timings.drop(getattr(command, name, "") for name in ("train", "other", "number"))
        self._metrics.commands.labels(type(command).__name__, answer.outcome).inc()
        return answer

    async def give_way(self) -> None:
        """For work that can wait. It lets the desks' messages pass, and the commands in hand be answered."""
        await asyncio.sleep(PAUSE_S)
        if self._commands:
            await asyncio.wait(self._commands, timeout=GIVE_WAY_S)

    def _present(self) -> _Sitting:
        if self._sitting is None or self._hub.picture is None:
            raise self.absent()
        return self._sitting

    def _soon(self, action: Callable[[], None]) -> None:
        assert self.events is not None, "the server has not started"
        with suppress(RuntimeError):  # It has stopped.
            self.events.call_soon_threadsafe(action)

    def _centre_host(self, sitting: _Sitting | None, absence: Absent) -> None:
        self._sitting = sitting
        self._hub.lose(absence)

    def _show(self, sitting: _Sitting, update: Update, published_s: float) -> None:
        if sitting is self._sitting:
            self._hub.take(update)
            self._metrics.update_s.observe(time.monotonic() - published_s)


def _numbers(day: int, session: Session) -> list[str]:
    centre = session.loop.centre
    return [*centre.traffic.workings, *(train.number for train in centre.rollover.waiting), *session.told_of(day)]
