"""The simulated radio network: a gateway, and a radio on each train that is on the railway or in trouble."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from math import inf
from random import Random

from ctc.base.text import say
from ctc.model.scenario import RADIO_TROUBLES, Incident, Trouble
from ctc.protocols.ends import BadFrame
from ctc.protocols.fieldbus.links.link import FieldLink
from ctc.protocols.otc.analyser import DIALECT
from ctc.protocols.otc.centre import NAME
from ctc.protocols.otc.codes import DISPLAYS, INTERCOMS, PANELS
from ctc.protocols.otc.messages import FromCentre, Message, decode, encode
from ctc.protocols.otc.packets import EmergencyAlarm
from ctc.protocols.otc.sds import Reader, Writer
from ctc.protocols.otc.settings import Settings
from ctc.protocols.otc.train import TrainEnd
from ctc.protocols.transport.address import Scheme
from ctc.protocols.transport.stream import Plug
from ctc.simulator.simulator import Simulator

LOOK_S = 0.1
EMERGENCIES = {1: "stop_handles", 2: "door_handles", 3: "smoke", 4: "door_open", 5: "stopped"}


def is_simulated(settings: Settings) -> bool:
    return bool(settings.field_address) or settings.address.scheme in (Scheme.PTY, Scheme.SOCKET)


class SimulatedRadios(FieldLink):
    """It is also the field's end of the gateway. A train's radio follows from its place in the timetable."""

    def __init__(self, settings: Settings, simulator: Simulator, numbers: Sequence[str]) -> None:
        plug = Plug(NAME, settings.field_address or settings.address, lambda: self, DIALECT, True, settings.baud)
        super().__init__([plug], ends=[self])
        self.trains: dict[str, TrainEnd] = {}
        self._settings, self._simulator = settings, simulator
        self._issis = {number: issi for issi, number in enumerate(numbers, settings.first_issi)}
        self._reader, self._writer = Reader(settings.patience_s), Writer(settings.part_letters)
        self._troubles: dict[str, list[Incident]] = {}
        self._chance, self._out, self._up, self._look_s = Random(0), bytearray(), False, 0.0

    def give(self, item: object, now_s: float, age_s: float = 0.0) -> None:
        """It reads the simulator for itself."""

    def take(self) -> tuple[()]:
        return ()

    def connected(self, now_s: float) -> None:
        self._up = True
        self._reader.restart()
        for train in self.trains.values():
            train.report_status(now_s)

    def disconnected(self, now_s: float) -> None:
        self._up = False
        self._out.clear()

    def receive(self, data: bytes, now_s: float) -> None:
        trains = {train.issi: train for train in self.trains.values()}
        for part in self._reader.parts(data):
            if (train := trains.get(part.issi)) and not self._is_lost(train.number):
                with suppress(BadFrame):
                    if (joined := self._reader.join(part, now_s)) is not None:
                        self._deliver(train, decode(joined, self._settings.crc_start), now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        data, self._out = bytes(self._out), bytearray()
        return data

    def next_due_s(self) -> float:
        return self._look_s

    def advance(self, now_s: float) -> None:
        self._look_s = now_s + LOOK_S
        troubles = defaultdict(list)
        for incident in self._simulator.incidents:
            if incident.trouble in RADIO_TROUBLES and incident.start_s <= self._simulator.now_s:
                troubles[incident.target].append(incident)
        before, self._troubles = self._troubles, dict(troubles)
        wanted = dict.fromkeys([*self._simulator.whereabouts(), *troubles])
        for number in wanted:
            if number not in self.trains:
                issi = self._issis.setdefault(number, self._settings.first_issi + len(self._issis))
                self.trains[number] = TrainEnd(issi, number, self._settings, partial(self._send, number, issi), now_s)
        for number, train in list(self.trains.items()):
            if before.get(number) != troubles.get(number):
                _befall(train, before.get(number, []), troubles.get(number, []), now_s)
            if train.next_due_s() <= now_s:
                train.advance(now_s)
            if number not in wanted and train.told == train.alarm:
                del self.trains[number]

    def _deliver(self, train: TrainEnd, message: Message, now_s: float) -> None:
        if not isinstance(message.header, FromCentre):
            return
        told, shown = train.told, train.shown
        train.hear(message.header, message.packet, now_s)
        if train.told != told and train.told != EmergencyAlarm():
            self.notice(NAME, say("The emergency alarm of {train} is acknowledged", train=train.number))
        if train.shown and train.shown != shown:
            self.notice(NAME, say("{train} shows: {text}", train=train.number, text=train.shown))

    def _send(self, number: str, issi: int, message: Message) -> None:
        for line in self._writer.lines(issi, encode(message, self._settings.crc_start)):
            if self._up and not self._is_lost(number):
                self._out += line

    def _is_lost(self, number: str) -> bool:
        percents = (each.value for each in self._troubles.get(number, ()) if each.trouble is Trouble.RADIO)
        return self._chance.uniform(0, 100) <= max(percents, default=-inf)


def _befall(train: TrainEnd, before: list[Incident], incidents: list[Incident], now_s: float) -> None:
    """A call is made as its incident begins, so one that has been answered does not ring again."""

    def values(trouble: Trouble, among: list[Incident] = incidents) -> set[int]:
        return {int(each.value) for each in among if each.trouble is trouble}

    causes = (EMERGENCIES.get(value, EMERGENCIES[1]) for value in values(Trouble.EMERGENCY))
    train.set_alarm(EmergencyAlarm(**dict.fromkeys(causes, 1)), now_s)
    train.set_failed({DISPLAYS[(value - 1) % len(DISPLAYS)] for value in values(Trouble.DISPLAY)}, now_s)
    calls = values(Trouble.INTERCOM)
    for value in calls ^ values(Trouble.INTERCOM, before):
        train.set_call(INTERCOMS[(value - 1) % len(INTERCOMS)] if value else PANELS[0], value in calls, now_s)
