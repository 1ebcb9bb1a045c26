"""Our own depot link: a line of JSON for each message that no station protocol has (docs/operations/field.md)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import inf
from typing import Annotated, Generic, TypeVar

import msgspec
from msgspec import Meta, Struct

from ctc.base.text import Text, say
from ctc.interlocking.interlocking import ADMISSION_S
from ctc.model.messages import Admit, Cancellation, Form, Instruct, Offer
from ctc.protocols.fieldbus.clock import MOST_SPEED, Clock

VERSION = 1
REVISION = "1.1"  # Keys are added within a version, and each end ignores those that it does not know.
BEAT_S = 1.0
SILENCE_S = 5.0
MOST_LINE_BYTES = 1 << 18
ADMISSION_VALID_S = ADMISSION_S / 2  # In the railway's time.

Seconds = Annotated[float, Meta(ge=-1e7, le=1e7)]


class Beat(Struct, frozen=True, tag=True):
    """The centre's first message, and its sign of life."""

    version: int


class Tick(Struct, frozen=True, tag=True):
    """The depot's first message, and its sign of life. `began_s` is when its day began."""

    version: int
    time_s: Seconds
    speed: Annotated[float, Meta(gt=0, le=MOST_SPEED)]
    began_s: Seconds


class Sent(Struct, frozen=True, tag=True):
    number: int
    time_s: Seconds
    order: Admit | Instruct | Form


class Done(Struct, frozen=True, tag=True):
    number: int


ToCentre = Tick | Done | Offer | Cancellation
ToDepot = Beat | Sent
Heard = TypeVar("Heard")


class _Talk(ABC, Generic[Heard]):
    """An `End`. `faults` gathers why it hung up."""

    def __init__(self, decode: Callable[[bytes], Heard]) -> None:
        self._decode = decode
        self._held = self._outgoing = b""
        self._beat_s = self._silent_s = inf
        self._greeted = self.closing = False
        self.faults: list[Text] = []

    @property
    def open(self) -> bool:
        return self._beat_s < inf and not self.closing

    def connected(self, now_s: float) -> None:
        self.disconnected(now_s)
        self._beat_s, self._silent_s = now_s + BEAT_S, now_s + SILENCE_S
        self._say(self._beat())

    def disconnected(self, now_s: float) -> None:
        self._held = self._outgoing = b""
        self._beat_s = self._silent_s = inf
        self._greeted = self.closing = False

    def receive(self, data: bytes, now_s: float) -> None:
        *lines, self._held = (self._held + data).split(b"\n")
        if len(self._held) > MOST_LINE_BYTES:
            self._hang_up(say("The depot link has sent a line that is too long"))
        for line in lines:
            if self.open and line.strip():
                self._read(line, now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        if now_s >= self._silent_s:
            self._hang_up(say("The depot link has fallen silent"))
        elif now_s >= self._beat_s:
            self._beat_s = now_s + BEAT_S
            self._say(self._beat())
        data, self._outgoing = self._outgoing, b""
        return data

    def next_due_s(self) -> float:
        return min(self._beat_s, self._silent_s)

    def _read(self, line: bytes, now_s: float) -> None:
        try:
            message = self._decode(line)
        except (msgspec.DecodeError, ValueError, RecursionError) as error:
            self._hang_up(say("Bad bytes on the depot link: {cause}", cause=str(error)[:200]))
            return
        if isinstance(message, Beat | Tick):
            self._greeted = message.version == VERSION
        if self._greeted:
            self._silent_s = now_s + SILENCE_S
            self._hear(message)
        else:
            self._hang_up(say("The other end of the depot link does not speak version {version}", version=VERSION))

    def _say(self, message: Struct) -> None:
        if self.open:
            self._outgoing += msgspec.json.encode(message) + b"\n"

    def _hang_up(self, why: Text) -> None:
        if self.open:
            self.closing, self._held, self._outgoing = True, b"", b""
            self.faults.append(why)

    @abstractmethod
    def _beat(self) -> Struct: ...

    @abstractmethod
    def _hear(self, message: Heard) -> None: ...


class DepotCentre(_Talk[ToCentre]):
    """An instruction is kept until the depot has it. An admission is not, because the centre repeats that itself."""

    def __init__(self) -> None:
        super().__init__(msgspec.json.Decoder(ToCentre).decode)
        self.heard: list[Tick | Offer | Cancellation] = []
        self._number = 0
        self._unanswered: dict[int, Sent] = {}

    def connected(self, now_s: float) -> None:
        super().connected(now_s)
        for sent in self._unanswered.values():
            self._say(sent)

    def send(self, order: Admit | Instruct | Form, time_s: float) -> None:
        self._number += 1
        self._say(sent := Sent(self._number, time_s, order))
        if not isinstance(order, Admit):
            self._unanswered[sent.number] = sent

    def _beat(self) -> Beat:
        return Beat(VERSION)

    def _hear(self, message: ToCentre) -> None:
        if isinstance(message, Done):
            self._unanswered.pop(message.number, None)
        else:
            self.heard.append(message)


class DepotField(_Talk[ToDepot]):
    """`standing` gives the offers and cancellations that still hold. Each new centre is told them."""

    def __init__(self, clock: Clock, began_s: float) -> None:
        super().__init__(msgspec.json.Decoder(ToDepot).decode)
        self._clock, self._began_s = clock, began_s
        self.standing: Callable[[], list[Offer | Cancellation]] = list
        self.orders: list[Admit | Instruct | Form] = []

    def connected(self, now_s: float) -> None:
        super().connected(now_s)
        for report in self.standing():
            self._say(report)

    def report(self, report: Offer | Cancellation) -> None:
        self._say(report)

    def _beat(self) -> Tick:
        return Tick(VERSION, self._clock.now_s(), self._clock.speed, self._began_s)

    def _hear(self, message: ToDepot) -> None:
        if isinstance(message, Sent):
            # An interlocking that the centre hosts keeps the track only for a while.
            if not isinstance(message.order, Admit) or self._clock.now_s() - message.time_s <= ADMISSION_VALID_S:
                self.orders.append(message.order)
            self._say(Done(message.number))
