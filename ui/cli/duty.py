"""Runs the centre of a server, until it is told to stop. On PostgreSQL it takes turns with any other server there."""

from __future__ import annotations

import logging
import socket
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path
from threading import Event

import msgspec
from sqlalchemy.exc import DBAPIError

from ars.day.loop import Loop
from ars.journal.format.database import Deposed, Journal
from ars.journal.recover.restart import Start, afresh, restart
from ars.journal.recover.start import last_replica, on_duty
from ars.runtime.live import LiveDay
from ars.runtime.standby.election import Election, out_of_touch
from ars.runtime.standby.following import Follower
from ars.runtime.standby.lease import Lease
from ars.runtime.standby.roster import ServerView
from ars.runtime.standby.sharing import alone_on, is_postgresql
from ars.runtime.standby.writing import LeasedLeader
from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.layout.stored import to_stored
from ctc.protocols.capture import Capture
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.real import NoField, RealField
from ui.cli.messages import fail
from ui.cli.running import Build, Running
from ui.server.context import Context
from ui.server.wire import Standing

LOOK_S = 0.1
FOLLOW_S = 0.5
REST_S = 1.0  # After giving up the lead, so that the other server gets it if it can.
LINKS_WAIT_S = 1.0  # One station that is down must not keep all the others waiting.
STUCK_LEASES = 15

log = logging.getLogger("meetpass.server")


@dataclass(frozen=True, slots=True)
class Post:
    """With no `plan`, the field is simulated from `start_s`, at `speed`. `url` is where desks find this server."""

    running: Running
    plan: FieldPlan | None
    capture: Path | None
    start_s: float
    speed: float
    url: str
    lease_s: float

    def work(self) -> str:
        """What two servers must agree on. A timetable is no part of it: the standby takes that from the journal."""
        inputs = self.running.inputs
        # Each day's plan may bring classes and priority routes of its own.
        plant = to_stored(replace(inputs.layout, railway=replace(inputs.layout.railway, classes={}, priorities=())))
        return sha256(msgspec.msgpack.encode((plant, None if self.plan else inputs.incidents))).hexdigest()


def claim_post(post: Post, context: Context) -> AbstractContextManager[None]:
    """Refuses a second server on an SQLite file. On PostgreSQL there is an election instead."""
    return nullcontext() if is_postgresql(post.running.database or "") else alone_on(Path(context.logins.accounts.name))


def keep_post(post: Post, context: Context, stop: Event) -> None:
    """The post must have been claimed."""
    if is_postgresql(post.running.database or ""):
        with ExitStack() as stack:
            _Partner(post, context, stop, stack).serve()
        return
    running = post.running
    centre = running.connected(post.plan, post.capture) if post.plan else running.simulated(post.start_s, post.speed)
    with centre as live, context.centre_host.taken(live):
        context.date = running.date or context.date  # A recovered recording may have begun on an earlier day.
        while not (stop.is_set() or live.stopped.wait(LOOK_S)):
            pass
    if live.failure:
        fail(f"The centre has stopped: {live.failure}")


@dataclass(slots=True)
class _Term(Running):
    """A centre whose server has won the lead."""

    leader: LeasedLeader = field(kw_only=True)
    election: Election = field(kw_only=True)
    start: Start = field(kw_only=True)

    @contextmanager
    def _loop(self, build: Build, field: RealField | None) -> Iterator[Loop]:
        loop = self.begin(self.start, build)
        with on_duty(self.database, self.leader, self.start, loop) as recording:
            self.election.recording = recording.key
            for text in self.start.news:
                log.info("%s.", text)
            yield loop


class _Partner:
    """Stands by, leads when it is elected, and stands by again when it has lost the lead."""

    def __init__(self, post: Post, context: Context, stop: Event, stack: ExitStack) -> None:
        self._post, self._context, self._stop, self._work = post, context, stop, post.work()
        self._told: tuple[Standing, Text] | None = None
        where = post.running.database or ""
        self._journal = stack.enter_context(Journal(where))
        self._follower = Follower(self._journal, post.running.inputs.layout)
        self._tap = stack.enter_context(closing(Capture(post.capture))) if post.capture else None
        self._election = stack.enter_context(closing(Election(where, self._work, post.lease_s, self._describe)))

    def serve(self) -> None:
        try:
            while lease := self._stand_by():
                self._lead(lease)
                self._election.stand_down()
                self._stop.wait(REST_S)
        finally:
            self._context.centre_host.vacate(Standing.STOPPED, say("the centre has stopped"))

    def _stand_by(self) -> Lease | None:
        election = self._election
        while not self._stop.is_set():
            if election.rival not in (None, self._work):
                fail(
                    "The server that leads has another railway, another scenario or another kind of field, "
                    "so this one cannot stand by for it."
                )
            if election.won.is_set():
                return election.lease
            fault = None
            try:
                self._follow(taking_over=False)
                election.stand()
            except BadInput as bad:
                fault = _outage(bad)
            if fault := election.fault or fault:
                self._tell(Standing.STOPPED, fault)
            elif election.rival or self._told:
                self._tell(Standing.STANDBY, say("this server is standing by"))
            self._context.servers = election.servers
            election.won.wait(FOLLOW_S)
        return None

    def _follow(self, *, taking_over: bool) -> None:
        # With --new an old recording is not read, since it may be the very one that cannot be.
        if not self._post.running.new or self._election.recording is not None:
            self._follower.catch_up(taking_over=taking_over)

    def _lead(self, lease: Lease) -> None:
        self._tell(Standing.STARTING, say("this server is taking the lead"))
        try:
            with self._centre(lease) as live:
                with self._context.centre_host.taken(live, lease.good, self._follower.answers):
                    log.info("This server leads.")
                    self._watch(live, lease)
                    failure = live.failure if lease.good() else None
                # The desks are told first, since the centre may be waiting for a database that will not answer.
                self._tell(Standing.STOPPED, lease.cause or say("the centre has stopped"))
            if failure:
                fail(f"The centre has stopped: {failure}")
        except Deposed:
            self._tell(Standing.STOPPED, lease.cause or say("another centre has taken over the database"))
        except NoField as absent:
            self._tell(Standing.STOPPED, lease.cause or say("the field cannot be reached: {cause}", cause=str(absent)))
        except BadInput as bad:
            self._tell(Standing.STOPPED, _outage(bad))

    def _watch(self, live: LiveDay, lease: Lease) -> None:
        """A centre that hangs must not go on holding the lead. A simulation may take long to reach its start."""
        asked, stuck_s = live.ask(lambda _: None), float("inf")
        while lease.good() and not (self._stop.is_set() or live.stopped.wait(LOOK_S)):
            self._context.servers = self._election.servers
            if asked.done():
                asked, stuck_s = live.ask(lambda _: None), time.monotonic() + STUCK_LEASES * self._post.lease_s
            elif time.monotonic() > stuck_s:
                lease.end(say("the centre does not answer"))

    @contextmanager
    def _centre(self, lease: Lease) -> Iterator[LiveDay]:
        post = self._post
        with closing(LeasedLeader(self._journal, lease)) as leader:
            self._follow(taking_over=True)
            if post.plan is None:
                with self._term(leader, None).simulated(post.start_s, post.speed) as live:
                    yield live
                return
            trains = post.running.inputs.trains
            with (
                RealField(post.plan, trains, lease.good, self._tap, LINKS_WAIT_S) as field,
                self._term(leader, field).working(field) as live,
            ):
                yield live

    def _term(self, leader: LeasedLeader, field: RealField | None) -> _Term:
        """A recording that this server has seen being kept is taken over as it is. Any other is as for a restart."""
        running, replica = self._post.running, self._follower.replica
        self._follower.replica = None  # This server will be writing the journal, and not following it.
        duty, seen = running.duty(field), replica is not None and replica.recording.key == self._election.recording
        if replica and (seen or not running.new):
            start = restart(duty, replica, self._follower.times, as_recorded=seen)
        else:
            start = afresh(duty, last_replica(self._journal, new=True))
        self._context.date = start.header.date
        inputs, where = running.inputs, running.database
        return _Term(inputs, running.policy, running.date, where, leader=leader, election=self._election, start=start)

    def _tell(self, standing: Standing, cause: Text) -> None:
        self._context.centre_host.vacate(standing, cause)
        if self._told != (standing, cause):
            self._told = standing, cause
            log.info("%s: %s", standing.capitalize(), cause)

    def _describe(self) -> ServerView:
        health, replica = self._context.health(), self._follower.replica
        time_s = replica.time_s if replica and health.time_s is None else health.time_s
        return ServerView(socket.gethostname(), self._post.url, health.version, health.standing, time_s)


def _outage(bad: BadInput) -> Text:
    """Any other trouble, such as a journal that is damaged or too new, will not pass, and so stops the server."""
    if not isinstance(bad.__cause__, DBAPIError):
        raise bad
    return out_of_touch(str(bad.__cause__.orig))
