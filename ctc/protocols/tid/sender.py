"""The centre's end of the feed. It only sends, and goes round and round all that it has to tell."""

from __future__ import annotations

from math import inf

from msgspec.structs import replace

from ctc.protocols.tid.records import Record, encode

BAUD = 1200
BLOCK_S = 0.55  # A pause, the sync word and a record: "about 500 to 600 ms". The bytes take 0.3 s of that.
FINAL_SENDINGS = 2

Subject = tuple[bool, str]


class Sender:
    """An `End`. Changed records go first, but every third block is the one that has waited longest."""

    def __init__(self) -> None:
        self.sent = 0
        self._records: dict[Subject, Record] = {}  # In the order in which they were last sent.
        self._changed: dict[Subject, None] = {}
        self._sendings_left: dict[Subject, int] = {}
        self._windows: dict[Subject, int] = {}  # As last sent, so that a terminal is told which to erase.
        self._due_s = inf

    def put(self, record: Record) -> None:
        """It replaces the record of the same train or fault. Raises `BadFrame` if it cannot be sent."""
        subject, before = record.subject, self._records.get(record.subject)
        if record == before or (record.final and before is None):
            return
        encode(record)
        self._records[subject], self._changed[subject] = record, None
        self._sendings_left.pop(subject, None)
        if record.final:
            self._sendings_left[subject] = FINAL_SENDINGS
            if self._due_s == inf:
                self._forget(subject)

    def connected(self, now_s: float) -> None:
        self._due_s = now_s

    def disconnected(self, now_s: float) -> None:
        self._due_s = inf

    def receive(self, data: bytes, now_s: float) -> None:
        """Terminals say nothing."""

    def next_due_s(self) -> float:
        return self._due_s

    def bytes_to_send(self, now_s: float) -> bytes:
        if now_s < self._due_s:
            return b""
        self._due_s = now_s + BLOCK_S
        if not self._records:
            return b""
        self.sent += 1
        subject = next(iter(self._changed if self._changed and self.sent % 3 else self._records))
        self._changed.pop(subject, None)
        record = self._records[subject] = self._records.pop(subject)
        before, self._windows[subject] = self._windows.get(subject, 0), record.window
        if record.final:
            self._sendings_left[subject] -= 1
            self._windows[subject] = before
            if not self._sendings_left[subject]:
                self._forget(subject)
        return encode(replace(record, sequence=self.sent % 256, erased_window=0 if before == record.window else before))

    def _forget(self, subject: Subject) -> None:
        for table in (self._records, self._changed, self._sendings_left, self._windows):
            table.pop(subject, None)
