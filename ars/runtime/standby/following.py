"""Keeps a standby ready to take over: it has the leader's facts, and the answers that the leader has given."""

from __future__ import annotations

from ars.journal.format.database import Journal, StoredRecording
from ars.journal.format.replica import Replica
from ars.journal.recover.rebuild import KnownRunningTimes
from ars.runtime.people.once import Answers
from ctc.layout.layout import Layout


class Follower:
    """`replica` is of the database's last recording, if there is one. `answers` are those given in it lately."""

    def __init__(self, journal: Journal, layout: Layout) -> None:
        self.replica: Replica | None = None
        self.answers = Answers()
        self.times = KnownRunningTimes(layout)
        self._journal = journal
        self._prepared: tuple[int, int] | None = None

    def catch_up(self, *, taking_over: bool = False) -> None:
        """Raises `BadInput`, and can then be called again."""
        last = self._journal.recoverable()
        if self.replica and last and last.key == self.replica.recording.key:
            self.replica.catch_up()
        else:
            self.replica = None
            if last:
                self._begin(last)
        if (replica := self.replica) and not taking_over:
            _ = replica.recording.header
            if self._prepared != (since := (replica.recording.key, replica.checkpoint)):
                self.times.prepare(replica.facts())
                self._prepared = since

    def _begin(self, recording: StoredRecording) -> None:
        replica, answers = Replica(recording), Answers()
        answers.recall(recording)
        replica.on_command = lambda record: answers.keep(record.caller, record.command, record.answer)
        replica.catch_up()
        self.replica, self.answers = replica, answers
