"""Finds the messages in a byte stream."""

from __future__ import annotations

from msgspec import Struct

from ctc.protocols.ends import BadFrame
from ctc.protocols.ocs.codec import CutShort, read_message
from ctc.protocols.ocs.packets import Message


class Garbage(Struct, frozen=True):
    """The stream stops making sense at `offset`. It is given once for each run of bad bytes."""

    offset: int
    cause: str


class Found(Struct, frozen=True, gc=False):
    offset: int
    length: int
    message: Message


class Parser:
    """What it finds does not depend on how the stream is split, and it never holds a whole message's worth of bytes.

    After a fault it tries each later byte as the start of a message, and then believes only packets that it knows.
    """

    def __init__(self) -> None:
        self.held = b""
        self._offset = 0
        self._hunting = False

    def feed(self, data: bytes, *, final: bool = False) -> list[Found | Garbage]:
        """With `final`, the stream has ended, so an unfinished message is garbage and may hide whole ones."""
        data = self.held + data
        found: list[Found | Garbage] = []
        at = 0
        while at < len(data):
            try:
                message = read_message(data, at, known_only=self._hunting)
            except BadFrame as fault:
                if isinstance(fault, CutShort) and not final:
                    break
                if not self._hunting:
                    found.append(Garbage(self._offset + at, str(fault)))
                self._hunting = True
                at += 1
            else:
                found.append(Found(self._offset + at, data[at], message))
                self._hunting = False
                at += data[at]
        self.held = data[at:]
        self._offset += at
        return found
