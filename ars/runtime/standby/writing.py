"""A leader's journal, where there may be a standby."""

from __future__ import annotations

from ars.journal.format.database import Deposed, Journal, Leader, StoredRecording, Unwritable
from ars.journal.format.records import Page
from ars.runtime.standby.election import out_of_touch
from ars.runtime.standby.lease import Lease
from ctc.base.text import say


class LeasedLeader(Leader):
    """It writes only while the lease is good, and ends the lease if it cannot write.

    A centre by itself carries on unrecorded. This one must not: its successor would know nothing of what it then did.
    """

    def __init__(self, journal: Journal, lease: Lease) -> None:
        self._lease = lease
        self._check()
        super().__init__(journal.database, journal.lead().epoch)

    def write(self, recording: StoredRecording, page: Page) -> None:
        try:
            try:
                self._write(recording, page)
            except Unwritable:  # It may be only this one connection that has gone.
                self._write(recording, page)
        except Unwritable as error:
            self._lease.end(out_of_touch(str(error)))
            raise Deposed(str(error)) from error
        except Deposed:
            self._lease.end(say("another centre has taken over the database"))
            raise

    def _write(self, recording: StoredRecording, page: Page) -> None:
        self._check()
        super().write(recording, page)

    def _check(self) -> None:
        if not self._lease.good():
            raise Deposed(str(self._lease.cause))
