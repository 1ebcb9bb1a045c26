"""A terminal's end of the feed: the trains and faults that it has been told of."""

from __future__ import annotations

from collections import deque
from math import inf

from ctc.protocols.tid.records import Kind, Record, finder

MOST_FAULTS = 10_000  # 最多儲存 10000 件故障
MOST_SUBJECTS = 10_000
FORGET_S = 900.0  # In case the record that ended it was lost. A feed of 500 subjects goes round in less.


class Terminal:
    """An `End`. `fault_log` has each raising and clearing, and `missed` counts gaps in SEQ."""

    def __init__(self) -> None:
        self.fault_log: deque[Record] = deque(maxlen=MOST_FAULTS)
        self.received = self.missed = 0
        self._finder = finder()
        self._heard: dict[tuple[bool, str], tuple[Record, float]] = {}  # The oldest first.
        self._sequence: int | None = None

    @property
    def rejected(self) -> int:
        return self._finder.rejected

    @property
    def trains(self) -> dict[str, Record]:
        return {record.number: record for record, _ in self._heard.values() if record.kind is Kind.TRAIN}

    @property
    def faults(self) -> dict[str, Record]:
        return {record.number: record for record, _ in self._heard.values() if record.kind is Kind.FAULT}

    def connected(self, now_s: float) -> None:
        self._sequence = None

    def disconnected(self, now_s: float) -> None:
        """What it knows is kept until it is too old."""

    def receive(self, data: bytes, now_s: float) -> None:
        for record in self._finder.feed(data):
            self.received += 1
            if self._sequence is not None:
                self.missed += (record.sequence - self._sequence - 1) % 256
            self._sequence = record.sequence
            before = self._heard.pop(record.subject, None)
            if record.kind in (Kind.FAULT, Kind.FAULT_CLEARED) and not (before and before[0].kind is record.kind):
                self.fault_log.append(record)
            self._heard[record.subject] = record, now_s
            self._forget(now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        self._forget(now_s)
        return b""

    def next_due_s(self) -> float:
        return next((heard_s + FORGET_S for _, heard_s in self._heard.values()), inf)

    def _forget(self, now_s: float) -> None:
        while len(self._heard) > MOST_SUBJECTS or self.next_due_s() <= now_s:
            del self._heard[next(iter(self._heard))]
