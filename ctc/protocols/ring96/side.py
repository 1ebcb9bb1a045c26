"""One of the two cables that leave a node, as the `End` of a byte stream."""

from __future__ import annotations

from enum import IntEnum
from typing import Protocol

from ctc.protocols.ring96.frames import FLAG, FRAME_BYTES, Frame, Pair, decode, encode
from ctc.protocols.ring96.stream import Finder


class Way(IntEnum):
    """The two directions round the ring. R leaves each node by its right side, and L by its left."""

    R = 0
    L = 1


class Holder(Protocol):
    def take(self, frame: Frame, way: Way, now_s: float) -> None: ...

    def advance(self, now_s: float) -> None: ...

    def next_due_s(self) -> float: ...


class Side:
    """Frames that travel `arriving` come in by it. Only the latest of each pair waits to go out."""

    def __init__(self, holder: Holder, arriving: Way) -> None:
        self._holder, self._arriving = holder, arriving
        self.finder = Finder(FLAG, FRAME_BYTES, decode)
        self._open = False
        self._waiting: dict[Pair, Frame] = {}
        self._waiting_since_s = 0.0

    def connected(self, now_s: float) -> None:
        self._open = True

    def disconnected(self, now_s: float) -> None:
        self._open = False
        self._waiting.clear()

    def receive(self, data: bytes, now_s: float) -> None:
        for frame in self.finder.feed(data):
            self._holder.take(frame, self._arriving, now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        self._holder.advance(now_s)
        data = b"".join(map(encode, self._waiting.values()))
        self._waiting.clear()
        return data

    def next_due_s(self) -> float:
        return self._waiting_since_s if self._waiting else self._holder.next_due_s()

    def send(self, frame: Frame, now_s: float) -> None:
        if self._open:
            self._waiting[frame.pair], self._waiting_since_s = frame, now_s
