"""The centre's end of the gateway, behind which are all the radios."""

from __future__ import annotations

from collections import deque
from collections.abc import Container, Iterable
from functools import partial
from heapq import nsmallest
from itertools import islice
from math import inf

from ctc.protocols.ends import BadFrame, LinkHealth
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.messages import FromCentre, FromTrain, Message, decode, encode
from ctc.protocols.otc.radio import Radio
from ctc.protocols.otc.sds import Reader, Writer
from ctc.protocols.otc.settings import Settings
from ctc.protocols.otc.views import Action, RadioView

NAME = "radio"
CMFT = 1
MOST_RADIOS = 1000
MOST_AT_ONCE = 6  # Radios that are attended to in one turn, so that the stations' links never wait for long.
TURN_S = 0.025
MOST_NEWS = 16


class CentreEnd:
    """`given_up` has the latest messages that got no answer, each with its radio. Nothing is kept for a dead link."""

    def __init__(self, settings: Settings) -> None:
        self.radios: dict[int, Radio] = {}  # The one heard longest ago is first.
        self.given_up: deque[tuple[RadioView, p.Packet]] = deque(maxlen=MOST_RADIOS)
        self.up = False
        self.strangers = self._sent = self._received = self._retries = 0
        self._settings, self._out = settings, bytearray()
        self._reader, self._writer = Reader(settings.patience_s), Writer(settings.part_letters)
        self._touched: dict[int, None] = {}
        self._reported: dict[int, RadioView | None] = {}
        self._dues_s: dict[int, float] = {}
        self._due_s, self._turn_s = inf, -inf

    def adopt(self, views: Iterable[RadioView], now_s: float) -> None:
        """Carries on from what an earlier centre knew."""
        for view in views:
            self._reported[view.issi] = None
            if view.issi not in self.radios:
                self._add(view, now_s)

    def connected(self, now_s: float) -> None:
        self.up = True
        self._reader.restart()
        for radio in self.radios.values():
            radio.resume(now_s)
            self._touch(radio)

    def disconnected(self, now_s: float) -> None:
        self.up = False
        self._out.clear()

    def receive(self, data: bytes, now_s: float) -> None:
        for part in self._reader.parts(data):
            if not self._settings.first_issi <= part.issi <= self._settings.last_issi:
                self.strangers += 1
                continue
            try:
                if (joined := self._reader.join(part, now_s)) is not None:
                    self._hear(part.issi, decode(joined, self._settings.crc_start), now_s)
            except BadFrame:
                self._reader.rejected += 1

    def request(self, issi: int, action: Action, number: int, text: str, urgent: bool, now_s: float) -> None:
        if radio := self.radios.get(issi):
            radio.request(action, number, text, urgent, now_s)
            self._touch(radio)

    def bytes_to_send(self, now_s: float) -> bytes:
        self.advance(now_s)
        data, self._out = bytes(self._out), bytearray()
        return data

    def next_due_s(self) -> float:
        return max(self._due_s, self._turn_s)

    def advance(self, now_s: float) -> None:
        """The timers run on while the link is down, so that a request is then given up, and not sent much later."""
        if now_s < self.next_due_s():
            return
        self._turn_s = now_s + TURN_S
        due = [issi for issi, due_s in self._dues_s.items() if due_s <= now_s]
        for radio in (self.radios[issi] for issi in nsmallest(MOST_AT_ONCE, due, self._dues_s.__getitem__)):
            repeated, lost = radio.advance(now_s)
            self._retries += repeated
            self.given_up.extend((radio.view, packet) for packet in lost)
            self._touch(radio)
        self._due_s = min(self._dues_s.values(), default=inf)

    def take_news(self) -> tuple[list[RadioView], list[int], dict[int, list[int]]]:
        """The radios that have changed, those that are forgotten, and what is to be given to `acknowledge`."""
        views, alarms = [], {}
        gone = [issi for issi in self._reported if issi not in self.radios]
        for issi in gone:
            del self._reported[issi]
        pressing = (issi for issi in self._touched if self.radios[issi].unacknowledged)
        for issi in list(islice(dict.fromkeys([*pressing, *self._touched]), MOST_NEWS)):
            del self._touched[issi]
            radio = self.radios[issi]
            if (view := radio.report()) != self._reported.get(issi):
                self._reported[issi] = view
                views.append(view)
            if view != radio.view:
                self._touched[issi] = None
            if radio.unacknowledged:
                alarms[issi], radio.unacknowledged = list(radio.unacknowledged), {}
        return views, gone, alarms

    def acknowledge(self, alarms: dict[int, list[int]]) -> None:
        for issi, counts in alarms.items():
            if radio := self.radios.get(issi):
                radio.acknowledge(counts)

    def retire(self, running: Container[str]) -> None:
        """A radio may be switched off once its train has finished. One with an emergency is never forgotten so."""
        for radio in [radio for radio in self.radios.values() if radio.view.silent]:
            if radio.view.train_id not in running and not radio.view.emergencies:
                self._forget(radio.view.issi)

    def health(self) -> LinkHealth:
        rejected = self._reader.rejected + self.strangers
        return LinkHealth(NAME, self.up, self._sent, self._received, self._retries, rejected, None)

    def _hear(self, issi: int, message: Message, now_s: float) -> None:
        if not isinstance(message.header, FromTrain):
            raise BadFrame("it is a centre's message")
        self._received += 1
        if issi not in self.radios:
            self._add(RadioView(issi, ""), now_s)
        radio = self.radios[issi] = self.radios.pop(issi)
        radio.hear(message.header, message.packet, now_s)
        self._touch(radio)

    def _add(self, view: RadioView, now_s: float) -> None:
        if len(self.radios) >= MOST_RADIOS:
            calm = (issi for issi, radio in self.radios.items() if not radio.view.emergencies)
            self._forget(next(calm, next(iter(self.radios))))
        radio = self.radios[view.issi] = Radio(view, self._settings, partial(self._send, view.issi), now_s)
        self._touch(radio)

    def _forget(self, issi: int) -> None:
        del self.radios[issi], self._dues_s[issi]
        self._touched.pop(issi, None)

    def _touch(self, radio: Radio) -> None:
        self._touched[radio.view.issi] = None
        due_s = self._dues_s[radio.view.issi] = radio.next_due_s()
        self._due_s = min(self._due_s, due_s)

    def _send(self, issi: int, packet: p.Packet, count: int) -> None:
        if self.up:
            self._sent += 1
            message = Message(FromCentre(CMFT, self._settings.console, count), packet)
            self._out += b"".join(self._writer.lines(issi, encode(message, self._settings.crc_start)))
