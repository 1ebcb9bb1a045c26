"""Keeps a standby's copy of the centre up to date."""

from __future__ import annotations

import time

from ars.journal.database import Journal, StoredRecording
from ars.journal.records import Stream
from ars.journal.recovery import Replica
from ars.people.once import Answers

REPAIR_S = 30


class Follower:
    """`replica` is of the database's last recording, if there is one. `answers` are those given in it lately."""

    def __init__(self, journal: Journal) -> None:
        self.replica: Replica | None = None
        self.answers = Answers()
        self._journal, self._repair_s = journal, 0.0

    def catch_up(self, *, taking_over: bool = False) -> None:
        """Raises `BadInput`, and can then be called again."""
        last = next(reversed(self._journal.recordings()), None)
        if self.replica and (last is None or last.key != self.replica.recording.key):
            self.replica = None
        if replica := self.replica:
            replica.catch_up()
            # The leader is another version, which decides otherwise. Its next checkpoint puts the replica right.
            if replica.diverged_s is not None and (taking_over or time.monotonic() >= self._repair_s):
                self._repair_s = time.monotonic() + REPAIR_S
                if (saved := replica.recording.last(Stream.CHECKPOINT)) and saved.last_s >= replica.diverged_s:
                    self.replica = None
        if self.replica is None and last and last.last(Stream.CHECKPOINT):
            self._begin(last)

    def _begin(self, recording: StoredRecording) -> None:
        replica, answers = Replica(recording), Answers()
        answers.recall(recording)
        replica.on_command = lambda record: answers.keep(record.caller, record.command, record.answer)
        replica.catch_up()
        self.replica, self.answers = replica, answers
