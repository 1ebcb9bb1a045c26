"""Sending, acknowledgement and retransmission on one connection. The rules are the same in both directions.

The specification allows one unacknowledged packet "to the same receiver", which may mean the object or its
concentrator. This satisfies both: one packet is outstanding on the whole connection, and its number differs from the
last on the connection and from the last to that object.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from math import inf

from msgspec import Struct

from ctc.protocols.ends import CONTROL_VALID_S
from ctc.protocols.ocs.codec import encode
from ctc.protocols.ocs.packets import Id, Packet
from ctc.protocols.ocs.units import Profile, Timers
from ctc.protocols.ocs.variables import Answer


@dataclass(slots=True)
class Tally:
    """Messages, over all the connections of one unit."""

    sent: int = 0
    received: int = 0
    retries: int = 0
    rejected: int = 0
    round_trip_s: float | None = None


class Posted(Struct, gc=False):
    """The first packet is the one that is acknowledged."""

    name: str
    packets: tuple[Packet, ...]
    posted_s: float
    ack: int = 0
    tries: int = 0
    sent_s: float = 0.0
    data: bytes = b""


class Exchange:
    def __init__(self, profile: Profile, timers: Timers, tally: Tally) -> None:
        self._profile = profile
        self._acknowledges = profile.acknowledges
        self._timers = timers
        self._longest_wait_s = CONTROL_VALID_S - timers.in_flight_s
        self._tally = tally
        self.ready: list[bytes] = []
        self._waiting: deque[Posted] = deque()
        self._outstanding: Posted | None = None
        self._number = 0
        self._last_number_to: dict[str, int] = {}
        self._answered: dict[str, tuple[Packet, Answer]] = {}
        self._latest: tuple[str, int, Answer] = ("", 0, Answer.ACCEPTED)

    @property
    def idle(self) -> bool:
        return not (self.ready or self._waiting or self._outstanding)

    def send(self, name: str, *packets: Packet) -> None:
        """With no acknowledgement, ahead of whatever is posted. Packets that the peer does not know are left out."""
        known = [packet for packet in packets if packet.id in self._profile.packets]
        if self._profile.one_packet_per_message:
            self.ready += [encode(name, packet) for packet in known]
        elif known:
            self.ready.append(encode(name, *known))

    def post(self, name: str, packets: tuple[Packet, ...], now_s: float) -> None:
        """In order, and acknowledged if the peer can. It replaces one of its kind that has not gone and is now moot."""
        packet_id = packets[0].id
        if self._waiting and packet_id in _SUPERSEDED:
            for earlier in self._waiting:
                if earlier.name == name and earlier.packets[0].id == packet_id:
                    self._waiting.remove(earlier)
                    break
        self._waiting.append(Posted(name, packets, now_s))

    def overdue(self, now_s: float) -> Posted | None:
        """A packet that has had all its tries, or that could now arrive too late. The connection must then end."""
        posted = self._outstanding
        if posted:
            tries_left = self._timers.retries + 1 - posted.tries
            if now_s >= posted.sent_s + self._timers.acknowledgement_s * (tries_left + 1):
                return posted
            if now_s >= posted.posted_s + CONTROL_VALID_S:
                return posted
        if self._waiting and now_s >= self._waiting[0].posted_s + self._longest_wait_s:
            return self._waiting[0]
        return None

    def abandon(self) -> None:
        self.ready.clear()
        self._waiting.clear()
        self._outstanding = None

    def take_bytes(self, now_s: float) -> bytes:
        """Call it only when nothing is `overdue`."""
        posted = self._outstanding
        if posted and now_s >= posted.sent_s + self._timers.acknowledgement_s:
            self._tally.retries += 1
            self._transmit(posted, now_s)
        while self._waiting and not self._outstanding:
            posted = self._waiting.popleft()
            if self._acknowledges:
                first, *rest = posted.packets
                posted.ack = self._next_number(posted.name)
                posted.data = encode(posted.name, Packet(first.id, first.values, posted.ack, first.tail), *rest)
                self._outstanding = posted
                self._transmit(posted, now_s)
            else:
                self.send(posted.name, *posted.packets)
        if not self.ready:
            return b""
        self._tally.sent += len(self.ready)
        data = b"".join(self.ready)
        self.ready.clear()
        return data

    def _transmit(self, posted: Posted, now_s: float) -> None:
        posted.tries += 1
        posted.sent_s = now_s
        self.ready.append(posted.data)

    def _next_number(self, name: str) -> int:
        self._number = self._number % 255 + 1
        if self._number == self._last_number_to.get(name):
            self._number = self._number % 255 + 1
        self._last_number_to[name] = self._number
        return self._number

    def next_due_s(self, now_s: float) -> float:
        posted = self._outstanding
        if self.ready or (self._waiting and not posted):
            return now_s
        if not posted:
            return inf
        expiry_s = self._waiting[0].posted_s + self._longest_wait_s if self._waiting else inf
        return min(posted.sent_s + self._timers.acknowledgement_s, expiry_s)

    def acknowledged(self, packet: Packet, now_s: float) -> Posted | None:
        """What an Acknowledgement Packet answers, or None if it is a repeat or a stray."""
        posted = self._outstanding
        if not posted or posted.ack != packet.ack:
            return None
        self._outstanding = None
        if posted.tries == 1:  # After a retransmission there is no telling which try was answered.
            self._tally.round_trip_s = now_s - posted.sent_s
        return posted

    def repeats(self, name: str, packet: Packet) -> bool:
        """Whether this is a retransmission, in which case its acknowledgement is repeated too.

        A sender that counts over the whole connection can give one object the same number twice running, so a
        packet that is not the connection's latest is a repeat only if its contents are the same as well.
        """
        latest_name, latest_ack, answer = self._latest
        if name != latest_name or packet.ack != latest_ack:
            before = self._answered.get(name)
            if before is None or before[0] != packet:
                return False
            answer = before[1]
        self.send(name, Packet(Id.ACKNOWLEDGEMENT, (answer,), packet.ack))
        return True

    def answer(self, name: str, packet: Packet, answer: Answer) -> None:
        if answer:
            self._tally.rejected += 1
        if packet.ack:
            self._latest = name, packet.ack, answer
            if answer is not Answer.UNKNOWN_RECEIVER:  # Or made-up names would grow the table.
                self._answered[name] = packet, answer
            self.send(name, Packet(Id.ACKNOWLEDGEMENT, (answer,), packet.ack))


_SUPERSEDED = frozenset({Id.SET_OUTPUT, Id.REQUEST_STATUS, Id.SIGN_OF_LIFE})
