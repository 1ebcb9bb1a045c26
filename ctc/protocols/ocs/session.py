"""What the two ends of a connection have in common: reading messages, answering them, and hanging up."""

from __future__ import annotations

from abc import ABC, abstractmethod
from enum import Enum, auto
from math import inf

from ctc.base.text import Text, say
from ctc.protocols.ocs.codec import encode
from ctc.protocols.ocs.events import Event, Events, Happening
from ctc.protocols.ocs.exchange import Exchange, Posted, Tally
from ctc.protocols.ocs.packets import FORMS, Id, Packet, title
from ctc.protocols.ocs.stream import Garbage, Parser
from ctc.protocols.ocs.units import STANDARD, Profile, Timers
from ctc.protocols.ocs.variables import Answer, DisconnectReason, words


class Phase(Enum):
    OFFLINE = auto()
    GREETING = auto()
    ESTABLISHED = auto()
    CLOSING = auto()


class Session(ABC):
    """An `End`. Once `closing` is true, its holder writes what `bytes_to_send` gives and then closes the stream.

    Bytes that the operating system has not yet delivered must be thrown away then, since they may hold an old order.
    """

    def __init__(self, name: str, profile: Profile, timers: Timers, events: Events) -> None:
        self.name = name
        self.phase = Phase.OFFLINE
        self.tally = Tally()
        self._profile = profile
        self._timers = timers
        self._events = events
        self._parser = Parser()
        self._exchange = Exchange(STANDARD, timers, self.tally)
        self._now_s = 0.0
        self._greet_by_s = inf

    @property
    def closing(self) -> bool:
        return self.phase is Phase.CLOSING

    @property
    def idle(self) -> bool:
        """Whether it is established, with nothing to do but show that it is alive."""
        return self.phase is Phase.ESTABLISHED and self._exchange.idle

    def connected(self, now_s: float) -> None:
        self.disconnected(now_s)
        self.phase = Phase.GREETING
        self._parser = Parser()
        self._exchange = Exchange(self._profile, self._timers, self.tally)
        self._greet_by_s = now_s + self._timers.connect_s

    def disconnected(self, now_s: float) -> None:
        self._now_s = now_s
        self._hang_up(say("The connection of unit {unit} has closed", unit=self.name))
        self._exchange.abandon()
        self.phase = Phase.OFFLINE

    def close_down(self, now_s: float) -> None:
        self._now_s = now_s
        self._hang_up(
            say("The connection of unit {unit} is closing down", unit=self.name), DisconnectReason.CLOSING_DOWN
        )

    def send_data(self, name: str, user: int, data: bytes, now_s: float) -> None:
        """An Application Data Packet. Raises `BadFrame` if it does not fit in a message."""
        packet = Packet(Id.APPLICATION_DATA, (user,), tail=data)
        encode(name, packet)
        self.post(name, (packet,), now_s)

    def post(self, name: str, packets: tuple[Packet, ...], now_s: float) -> None:
        """Nothing is kept for a later connection."""
        self._now_s = now_s
        if self.phase is Phase.ESTABLISHED and packets[0].id in self._profile.packets:
            self._exchange.post(name, packets, now_s)

    def receive(self, data: bytes, now_s: float) -> None:
        self._check_timers(now_s)  # First, so that nothing is acted on that comes after the link should have ended.
        if self.phase in (Phase.OFFLINE, Phase.CLOSING):
            return
        for piece in self._parser.feed(data):
            if self.closing:
                return
            if isinstance(piece, Garbage):
                self._garbage(piece)
                continue
            self.tally.received += 1
            self._heard()
            for packet in piece.message.packets:
                self._take(piece.message.name, packet)

    def bytes_to_send(self, now_s: float) -> bytes:
        self._check_timers(now_s)
        if self.phase is Phase.ESTABLISHED:
            self._keep_alive()
        return self._exchange.take_bytes(now_s)

    def next_due_s(self) -> float:
        due_s = self._exchange.next_due_s(self._now_s)
        if self.phase is Phase.ESTABLISHED:
            return min(due_s, self.own_work_due_s(), self._sign_of_life_due_s())
        return min(due_s, self._greet_by_s) if self.phase is Phase.GREETING else due_s

    def _check_timers(self, now_s: float) -> None:
        self._now_s = now_s
        if self.phase is Phase.ESTABLISHED:
            if late := self._exchange.overdue(now_s):
                packet = title(late.packets[0].id)
                self._hang_up(say("{packet} for {name} was not delivered in time", packet=packet, name=late.name))
            else:
                self._supervise()
        elif self.phase is Phase.GREETING and now_s >= self._greet_by_s:
            self._hang_up(say("The connection procedure was not completed in time"))

    def _garbage(self, garbage: Garbage) -> None:
        self.tally.rejected += 1
        text = say("Bad bytes on the connection of unit {unit}: {cause}", unit=self.name, cause=garbage.cause)
        if self.phase is Phase.ESTABLISHED:
            self._hang_up(text)  # They may have been a status or an order, and only a fresh start makes up for that.
        else:
            self._note(Happening.GARBAGE, self.name, text)

    def _take(self, name: str, packet: Packet) -> None:
        if self.phase is Phase.CLOSING:
            return
        if packet.id == Id.DISCONNECT:
            reason = _meaning(DisconnectReason, packet.values[0])
            text = say("The other end of unit {unit} disconnected: {reason}", unit=self.name, reason=reason)
            self._hang_up(text, happening=Happening.REFUSED if self.phase is Phase.GREETING else Happening.LOST)
        elif self.phase is Phase.GREETING:
            self._greet(name, packet)
        elif packet.id == Id.ACKNOWLEDGEMENT:
            posted = self._exchange.acknowledged(packet, self._now_s)
            if posted and packet.values[0] != Answer.ACCEPTED:
                self.tally.rejected += 1
                self._rejected(posted, _meaning(Answer, packet.values[0]))
        elif not (packet.ack and self._exchange.repeats(name, packet)):
            answer = self._act(name, packet)
            if self.phase is Phase.ESTABLISHED:
                self._exchange.answer(name, packet, answer)

    def _rejected(self, posted: Posted, reason: str) -> None:
        packet = posted.packets[0]
        text = say(
            "{packet} for {name} was rejected: {reason}", packet=title(packet.id), name=posted.name, reason=reason
        )
        self._note(Happening.REJECTED, posted.name, text, packet)

    def _act_on_any(self, name: str, packet: Packet) -> Answer:
        """For a packet that is not particular to this end."""
        if packet.id != Id.APPLICATION_DATA:
            return Answer.WRONG_PACKET_FOR_RECEIVER if packet.id in FORMS else Answer.UNKNOWN_PACKET
        self._note(Happening.APPLICATION_DATA, name, say("Application data for {name}", name=name), packet)
        return Answer.ACCEPTED

    def _hang_up(
        self, why: Text, reason: DisconnectReason | None = None, happening: Happening = Happening.LOST
    ) -> None:
        if self.phase in (Phase.OFFLINE, Phase.CLOSING):
            return
        self.phase = Phase.CLOSING
        self._exchange.abandon()
        if reason and self.name:
            self._exchange.send(self.name, Packet(Id.DISCONNECT, (reason,)))
        self._note(happening, self.name, why)
        self._ended()

    def _note(self, happening: Happening, name: str, text: Text, packet: Packet | None = None) -> None:
        self._events.append(Event(self._now_s, happening, name, text, packet))

    @abstractmethod
    def own_work_due_s(self) -> float:
        """When an `idle` end next has something to do other than for signs of life."""

    @abstractmethod
    def _sign_of_life_due_s(self) -> float: ...

    @abstractmethod
    def _greet(self, name: str, packet: Packet) -> None:
        """Take a packet of the connection procedure."""

    @abstractmethod
    def _act(self, name: str, packet: Packet) -> Answer:
        """Take a new packet on an established connection."""

    @abstractmethod
    def _heard(self) -> None:
        """A whole message has come."""

    @abstractmethod
    def _supervise(self) -> None:
        """Act on whatever has run out of time."""

    @abstractmethod
    def _keep_alive(self) -> None:
        """Send whatever is sent at intervals."""

    @abstractmethod
    def _ended(self) -> None:
        """Fail safe."""


def _meaning(meanings: type[Answer | DisconnectReason], value: int) -> str:
    return next((words(meaning) for meaning in meanings if meaning == value), str(value))
