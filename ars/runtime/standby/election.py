"""Decides which server leads. PostgreSQL is the only judge, and no two machines' clocks are compared.

The leader holds an advisory lock, and on the same connection counts a beat several times in each lease. PostgreSQL
ends a connection that has been idle for a whole lease, so a leader that is frozen or cut off loses the lock as a dead
one does. The lock can also be lost before its holder knows, as when the database restarts. So whoever gets it next
waits until the last beat that it saw is a lease old, by which time the old leader has stopped by its own clock.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from pathlib import Path
from threading import Event, Thread
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError

from ars.runtime.standby import roster
from ars.runtime.standby.lease import Lease, now_s
from ars.runtime.standby.roster import ServerView
from ctc.base.storage import Database, Part
from ctc.base.text import Text, say

PART = Part("standby", Path(__file__).parent / "migrations")
LEAST_POSTGRESQL = 14  # The first with idle_session_timeout.
LOOK_S = 0.1
MARGIN_S = 0.25  # For bytes that are on their way to the field, and for clocks that run at different rates.
REPORT_S = 1.0
RETRY_S = 0.5

_KEY = "1, CAST(CAST(CAST('standby_lease' AS regclass) AS oid) AS integer)"  # So each schema has a lock of its own.
_LOCK = sa.text(f"SELECT pg_try_advisory_lock({_KEY})")
_READ = sa.text("SELECT beat, lease_s, session, work, recording FROM standby_lease")
_BEAT = sa.text("""
    UPDATE standby_lease SET beat = beat + 1, lease_s = :lease_s, work = :work, recording = :recording,
    session = current_setting('application_name')
""")
# A leader that froze in the middle of a transaction would keep its successor waiting for that part's lock.
_END_TRANSACTIONS = sa.text("""
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE application_name = :session AND application_name <> current_setting('application_name')
    AND usename = current_user AND datname = current_database() AND xact_start IS NOT NULL
""")


class _Beat(NamedTuple):
    """A leader that has stopped in good order leaves a `lease_s` of 0."""

    number: int
    lease_s: float
    session: str
    work: str
    recording: int | None


class Election:
    """A server's part in it, on a thread of its own. `work` stands for what the server is set up to control.

    After `stand`, it wins when it can: `won` is then set, and `lease` is kept good until `stand_down`.
    `rival` is the work of the last other server that was seen alive in the lead. `recording` is the key of the one
    that was last seen being kept; a leader sets it. `left` is the one that the leader before left, even unseen, if
    it had the same work. `fault` says why the database does not answer.
    """

    def __init__(self, where: str, work: str, lease_s: float, describe: Callable[[], ServerView]) -> None:
        self.won = Event()
        self.lease: Lease | None = None
        self.rival: str | None = None
        self.recording: int | None = None
        self.left: int | None = None
        self.fault: Text | None = None
        self.servers: tuple[ServerView, ...] = ()
        self._work, self._lease_s, self._describe = work, lease_s, describe
        self._standing = self._closing = False
        self._wake, self._report_s = Event(), -inf
        self._database = Database(where, PART)
        if (self._database.engine.dialect.server_version_info or ()) < (LEAST_POSTGRESQL,):
            self._database.close()
            raise self._database.refuse(f"a server needs PostgreSQL {LEAST_POSTGRESQL} or later")
        self._thread = Thread(target=self._run, name="election", daemon=True)
        self._thread.start()

    def stand(self) -> None:
        self._standing = True
        self._wake.set()

    def stand_down(self) -> None:
        """Call it only when the field has been let go, since the other server then does not wait for the lease."""
        self._standing = False
        self.won.clear()
        lease, self.lease = self.lease, None
        if lease:
            lease.end(say("this server has given up the lead"))
        self._wake.set()

    def close(self) -> None:
        """It stands down."""
        self._closing = True
        self.stand_down()
        self._thread.join(self._lease_s)  # The database may not be answering.
        self._database.close()

    def _run(self) -> None:
        while not self._closing:
            try:
                with self._database.engine.connect() as connection:
                    try:
                        self._take_part(connection.execution_options(isolation_level="AUTOCOMMIT"))
                    finally:
                        connection.invalidate()  # The lock goes with it.
            except DBAPIError as error:
                self.fault = out_of_touch(str(error.orig))
                if lease := self.lease:
                    lease.end(self.fault)
                self._pause(RETRY_S)

    def _take_part(self, connection: sa.Connection) -> None:
        """Returns when the lock is to be let go."""
        # A slow disk must not cost the lead. Beats that a crash undoes do no harm: a new connection waits afresh.
        connection.exec_driver_sql("SET synchronous_commit = off")
        connection.exec_driver_sql(f"SET idle_session_timeout = {round(self._lease_s * 1000)}")
        if (before := self._await_turn(connection)) is not None:
            self._lead(connection, before)
        if self._closing:
            roster.report(connection, self._describe())

    def _await_turn(self, connection: sa.Connection) -> _Beat | None:
        seen, free_s, locked = None, inf, False
        while not self._closing and (self._standing or not locked):
            if not locked and self._standing and self.lease is None:
                locked = bool(connection.scalar(_LOCK))
            beat = _Beat(*connection.execute(_READ).one())
            if beat != seen:
                free_s = now_s() + (beat.lease_s and beat.lease_s + MARGIN_S)
                if seen:
                    self.rival, self.recording = beat.work, beat.recording
                seen = beat
            self.fault = None
            if locked and now_s() >= free_s:
                return beat
            self._report(connection)
            self._pause(LOOK_S)
        return None

    def _lead(self, connection: sa.Connection, before: _Beat) -> None:
        self.left = before.recording if before.work == self._work else None
        if before.lease_s:
            connection.execute(_END_TRANSACTIONS, {"session": before.session})
        self.lease = lease = Lease(self._beat(connection, self._lease_s), self._lease_s)
        self.won.set()
        while lease.good() and not self._closing:
            self._report(connection)
            self._pause(self._lease_s / 8)
            if lease.good():
                lease.renew(self._beat(connection, self._lease_s))
        if self.lease is not lease or self._closing:
            self._beat(connection, 0)

    def _beat(self, connection: sa.Connection, lease_s: float) -> float:
        """Returns when it was sent."""
        asked_s, recording = now_s(), self.recording or self.left
        connection.execute(_BEAT, {"lease_s": lease_s, "work": self._work, "recording": recording})
        return asked_s

    def _report(self, connection: sa.Connection) -> None:
        if now_s() >= self._report_s:
            self._report_s = now_s() + REPORT_S
            self.servers = roster.report(connection, self._describe())

    def _pause(self, seconds: float) -> None:
        self._wake.wait(seconds)
        self._wake.clear()


def out_of_touch(cause: str) -> Text:
    cause = cause.strip().partition("\n")[0]
    return say("no route can be set while the database cannot be used: {cause}", cause=cause)
