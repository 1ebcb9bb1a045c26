"""What happens on a connection that someone should be able to read about later."""

from __future__ import annotations

from collections import deque
from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Text
from ctc.protocols.ocs.packets import Packet

MOST_EVENTS_KEPT = 1000


class Happening(StrEnum):
    CONNECTED = "connected"
    REFUSED = "refused"
    LOST = "lost"
    GARBAGE = "garbage"
    REJECTED = "rejected"
    SILENT_OBJECT = "silent_object"
    CONTROLLER_STATE = "controller_state"
    ALARM = "alarm"
    APPLICATION_DATA = "application_data"


class Event(Struct, frozen=True):
    """`name` is the unit or object, as it gave itself, or empty if it never did."""

    time_s: float
    happening: Happening
    name: str
    text: Text
    packet: Packet | None = None


class Events(deque[Event]):
    """Keeps only the latest, so that a peer cannot fill memory while nobody reads them."""

    def __init__(self) -> None:
        super().__init__(maxlen=MOST_EVENTS_KEPT)

    def take(self) -> list[Event]:
        taken = list(self)
        self.clear()
        return taken
