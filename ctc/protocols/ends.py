"""What every protocol offers: the two ends of one byte stream, driven by whoever holds the stream and the clock."""

from __future__ import annotations

from typing import Protocol

from msgspec import Struct

from ctc.model.messages import Control, Indication

CONTROL_VALID_S = 10.0  # Specification 3.3.13: a control that is older than this is never delivered.


class BadFrame(ValueError):
    """Bytes that are not a frame of the protocol. The message gives the cause."""


class LinkHealth(Struct, frozen=True):
    """One station's link, as the centre sees it."""

    place: str
    up: bool
    sent: int
    received: int
    retries: int
    rejected: int
    round_trip_s: float | None


class End(Protocol):
    def connected(self, now_s: float) -> None:
        """The stream has opened, or opened again."""

    def disconnected(self, now_s: float) -> None: ...

    def receive(self, data: bytes, now_s: float) -> None: ...

    def bytes_to_send(self, now_s: float) -> bytes:
        """Run the timers that are due, and give up whatever is ready for the stream."""

    def next_due_s(self) -> float:
        """When `bytes_to_send` next has something to do if nothing arrives, or infinity."""


class CentreEnd(End, Protocol):
    """It reports LINK for its places: OFF when one is lost, and ON, followed by a full scan, when it is back."""

    def control(self, control: Control, now_s: float) -> None: ...

    def take_indications(self) -> list[Indication]: ...

    def health(self) -> list[LinkHealth]: ...
