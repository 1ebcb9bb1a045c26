"""The facts of a recording: its last checkpoint, and the amendments since. A standby follows these as they come."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import msgspec
from msgspec import Struct

from ars.journal.format import records as r
from ars.journal.format.database import StoredRecording
from ars.journal.format.facts import Amendment, Fact, Facts
from ars.journal.format.version_1 import Version1


class _Versioned(Struct):
    version: int


class Checkpoint(Struct):
    version: int
    facts: list[Fact]


class Replica:
    """It runs no centre, so it is the same whichever release wrote the records. `time_s` is that of the last.

    `on_command` is given each command that is taken in. `checkpoint` is the number of the page that it began from.
    """

    def __init__(self, recording: StoredRecording) -> None:
        self.recording = recording
        self.on_command: Callable[[r.Commanded | r.Instructed], None] = lambda _: None
        self._restore()
        self._page = self.checkpoint

    @property
    def is_upgraded(self) -> bool:
        return self._old is not None

    def facts(self) -> Facts:
        """They are the caller's to change."""
        if self._old is None:
            return Facts(self._facts)
        try:
            return Facts(msgspec.convert(self._old.facts(), list[Fact]))
        except (msgspec.ValidationError, LookupError, TypeError, ValueError) as error:
            raise r.damaged(self.recording.source, error) from error

    def _restore(self) -> None:
        recording, source = self.recording, self.recording.source
        if (page := recording.last(r.Stream.CHECKPOINT)) is None:
            raise r.damaged(source, f"{recording.name} has no checkpoint")
        encoded = r.inflate(page.data, source)
        version = r.decode(encoded, _Versioned, source).version
        if version > r.FORMAT_VERSION:
            raise r.newer(source)
        self._old: Version1 | None = None
        if version == r.FORMAT_VERSION:
            self._facts = Facts(r.decode(encoded, Checkpoint, source).facts)
        else:
            self._upgrade(page, encoded)
        self.time_s, self.checkpoint = page.last_s, page.number

    def _upgrade(self, checkpoint: r.Page, encoded: bytes) -> None:
        recording, source = self.recording, self.recording.source
        header = r.unpack(recording.packed_header, dict[str, Any], source)
        try:
            self._old = Version1(header, r.decode(encoded, dict[str, Any], source))
        except (LookupError, TypeError, ValueError) as error:
            raise r.damaged(source, repr(error)) from error
        earlier = [
            page for page in recording.index() if page.stream == r.Stream.LOG and page.number < checkpoint.number
        ]
        for page in recording.read(earlier):
            if b"Instructed" in (records := r.inflate(page.data, source)):
                self._old.look_back(r.decode(records, list[Any], source))

    def catch_up(self) -> None:
        """Take in all that has been stored since the last call."""
        while True:
            for page in self.recording.log_after(self._page):
                self._follow(page)
                self._page = page.number
            # Amendments that follow a later checkpoint are to that one.
            if self.recording.last_checkpoint() == self.checkpoint:
                return
            self._restore()
            for page in self.recording.log_after(self.checkpoint):
                if page.number <= self._page:
                    self._follow(page, again=True)

    def _follow(self, page: r.Page, *, again: bool = False) -> None:
        source, amends = self.recording.source, page.number > self.checkpoint
        encoded = r.inflate(page.data, source)
        if amends and self._old:
            self._old.follow(r.decode(encoded, list[Any], source))
        for record in r.decode(encoded, list[r.ForRecovery], source):
            if isinstance(record, r.Noted) and amends and not self._old:
                self._facts.amend(r.decode(record.amendment, Amendment, source))
            elif isinstance(record, r.Commanded | r.Instructed) and not again:
                self.on_command(record)
        self.time_s = max(self.time_s, page.last_s)
