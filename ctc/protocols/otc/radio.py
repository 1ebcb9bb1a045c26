"""The centre's dealings with one train's radio."""

from __future__ import annotations

from collections.abc import Hashable
from enum import Enum, auto
from math import inf
from typing import Any

from msgspec.structs import replace

from ctc.base.text import Text
from ctc.protocols.otc import codes, display
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.codes import INTERCOMS, PANELS, Channel
from ctc.protocols.otc.exchange import COUNTS, MOST_REMEMBERED, Exchange, Send
from ctc.protocols.otc.messages import FromTrain
from ctc.protocols.otc.settings import Settings
from ctc.protocols.otc.views import Action, Fate, RadioView, Stage

SOFTWARE = 3
ANNOUNCEMENT_S = 120  # After which the train ends it by itself, in case the dispatcher forgets.
ALL_LANGUAGES, INFORMATION = 0b1111, 2
# With a fifth of all messages lost, three retries fail one long text in fifteen. So a text is begun up to three times.
ROUNDS = 3


class Lane(Enum):
    VOICE = auto()
    DISPLAYS = auto()
    STATUS = auto()
    RESET = auto()
    VERSIONS = auto()


_LANES = {Action.DISPLAY: Lane.DISPLAYS, Action.CLEAR: Lane.DISPLAYS, Action.STATUS: Lane.STATUS}


def lane_of(action: Action) -> Lane:
    return _LANES.get(action, Lane.VOICE)


class Radio:
    """It may begin from what an earlier centre knew. An emergency is acknowledged only when `acknowledge` is called."""

    def __init__(self, view: RadioView, settings: Settings, send: Send, now_s: float) -> None:
        fates = (replace(fate, stage=Stage.LOST) if fate.stage is Stage.SENT else fate for fate in view.fates)
        self.view, self._settings = replace(view, subject="", fates=tuple(fates)), settings
        self.exchange = Exchange(settings, send)
        self.unacknowledged: dict[int, None] = {}
        self._unreported: tuple[Text, ...] = ()
        self._latest: dict[type, tuple[int, float]] = {}
        self._text, self._parts, self._rounds = "", tuple[p.DisplayText, ...](), 0
        self._announcement_ends_s = inf
        self._hung_up = False  # The answer to message 3 is reserved, so a unit may end a call without saying so.
        self.resume(now_s)

    def resume(self, now_s: float) -> None:
        """After a break in the link, a status is given its full time again."""
        self._greet_s, self._status_due_s = now_s, now_s + self._settings.status_s + self._settings.answer_s

    def report(self) -> RadioView:
        """An emergency that has come and gone since the last report is still in this one."""
        unreported, self._unreported = self._unreported, ()
        return replace(self.view, emergencies=unreported) if unreported else self.view

    def acknowledge(self, counts: list[int]) -> None:
        for count in counts:
            self.exchange.tell(p.EmergencyAck(count))

    def request(self, action: Action, number: int, text: str, urgent: bool, now_s: float) -> None:
        """`number` is a unit, or a recording. An answer that names none goes to the first caller, the crew first."""
        packet: p.Packet
        match action:
            case Action.ANSWER:
                unit = number or next(iter(self.view.calling), PANELS[0])
                packet = p.JoinCall(unit) if self._in_call else p.AnswerCall(unit)
            case Action.DROP:
                packet = p.RemoveFromCall(number)
            case Action.END:
                packet, self._hung_up = p.Terminate(), True
            case Action.ANNOUNCE:
                packet = p.Announce(ANNOUNCEMENT_S, self._settings.group)
            case Action.PLAY:
                packet = p.PlayRecording(number, ALL_LANGUAGES, 1 if urgent else INFORMATION, 1, 0)
            case Action.MONITOR:
                packet = p.MonitorCar(number)
            case Action.STATUS:
                packet = p.StatusRequest()
            case Action.CLEAR:
                packet = p.ClearDisplay(0)
            case Action.DISPLAY:
                self._text, self._parts, self._rounds = text, display.parts_of(text, urgent=urgent), 1
                packet = self._parts[0]
        lane = lane_of(action)
        others = (fate for fate in self.view.fates if lane_of(fate.action) is not lane and fate.stage is Stage.SENT)
        self._set(fates=(*others, Fate(action, Stage.SENT)))
        self.exchange.ask(lane, packet, now_s)

    def next_due_s(self) -> float:
        return min(self.exchange.next_due_s(), self._greet_s, self._status_due_s, self._announcement_ends_s)

    def advance(self, now_s: float) -> tuple[int, list[p.Packet]]:
        """Gives how many messages were sent again, and those that were given up."""
        if now_s >= self._greet_s:  # Sections 2.1.1 and 2.1.8.
            self._greet_s = inf
            self.exchange.ask(Lane.RESET, p.CentreReset(p.RESET), now_s)
            self.exchange.ask(Lane.STATUS, p.StatusRequest(), now_s)
        repeated, lost = self.exchange.repeat(now_s)
        for lane, packet in lost:
            if isinstance(packet, p.DisplayText) and self._rounds < ROUNDS:
                self._rounds += 1
                self.exchange.ask(lane, self._parts[0], now_s)
            else:
                self._settle(lane, Stage.LOST)
        if now_s >= self._status_due_s:
            self._status_due_s = now_s + self._settings.status_s
            self._set(silent=True)
            self.exchange.ask(Lane.STATUS, p.StatusRequest(), now_s)
        if now_s >= self._announcement_ends_s:
            self._open(Channel.NONE)
        return repeated, [packet for _, packet in lost]

    def hear(self, header: FromTrain, packet: p.Packet, now_s: float) -> None:
        if isinstance(packet, p.EmergencyAlarm):
            if len(self.unacknowledged) < MOST_REMEMBERED:
                self.unacknowledged[header.count] = None
        elif ack := p.ACKS.get(type(packet)):
            self.exchange.tell(ack(header.count))
        elif packet == p.TrainReset(p.RESET):
            self.exchange.forget()
            self._latest.clear()
            self.exchange.tell(p.CentreReset(p.RESET_DONE))
        if self.exchange.recall(header.count, packet, now_s)[0]:
            return
        train = "".join(letter if letter.isprintable() else "?" for letter in header.train.strip())
        if train != self.view.train_id:
            self._set(train_id=train, shown="", fates=())
            self.exchange.waiting.pop(Lane.DISPLAYS, None)  # It was meant for other passengers.
        self._set(testing=header.test_mode == "1")
        if (lane := self.exchange.lane_answered(packet)) is not None:
            self._take_answer(lane, packet, now_s)
        self._take_news(packet, self._is_overtaken(header.count, packet, now_s), now_s)

    def _is_overtaken(self, count: int, packet: p.Packet, now_s: float) -> bool:
        """Whether a later message of its kind has come first."""
        latest, until_s = self._latest.get(type(packet), (count, -inf))
        if now_s < until_s and 0 < (latest - count) % COUNTS <= MOST_REMEMBERED:
            return True
        self._latest[type(packet)] = count, now_s + self._settings.patience_s
        return False

    def _take_news(self, packet: p.Packet, overtaken: bool, now_s: float) -> None:
        view = self.view
        match packet:
            case p.EmergencyAlarm():
                found = codes.emergencies(packet)
                self._unreported = tuple(dict.fromkeys((*self._unreported, *found)))
                # A message that seems late may be from a unit that has restarted, so it can raise, but never clear.
                self._set(emergencies=tuple(dict.fromkeys((*view.emergencies, *found))) if overtaken else found)
            case p.PassengerCalls(units) if not overtaken:
                self._set(calling=tuple(sorted({*units, *view.calling} - (set(INTERCOMS) - units))))
            case p.DriverCalls(unit) if unit not in view.talking:
                self._set(calling=tuple(sorted({*view.calling, unit if unit in PANELS else PANELS[0]})))
            case p.DriverTalks(units=units) if not overtaken:
                self._set(with_driver=tuple(sorted(units)))
            case p.TrainStatus():
                self._status_due_s = now_s + self._settings.status_s + self._settings.answer_s
                failed = codes.failed_units(packet) | codes.NOT_IN_STATUS.intersection(view.failed)
                cut_off = tuple(codes.lost_controllers(packet.controllers))
                self._set(silent=False, failed=tuple(sorted(failed)), cut_off=cut_off)
                if view.silent:
                    self._set(fates=tuple(fate for fate in self.view.fates if fate.stage is not Stage.LOST))
                if not view.software and Lane.VERSIONS not in self.exchange.waiting:  # Section 2.1.9.
                    self.exchange.ask(Lane.VERSIONS, p.VersionsRequest(SOFTWARE), now_s)
            case p.Versions(mode=mode, car_a=version) if mode == SOFTWARE:
                self._set(software="".join(filter(str.isprintable, version)) or "?")
            case p.EquipmentChange(unit=unit) if unit in codes.EQUIPMENT:
                self._set(failed=tuple(sorted({*view.failed, unit} if packet.failed else {*view.failed} - {unit})))
            case p.TrainReset(p.RESET):
                self._open(Channel.NONE)
            case p.AnnouncementInterrupted() if view.channel is Channel.ANNOUNCEMENT:
                self._open(Channel.NONE)
                self._interrupted(Action.ANNOUNCE, packet.error)
            case p.CommandFailed() if packet.console == self._settings.console:
                self._take_failure(packet)

    def _take_failure(self, packet: p.CommandFailed) -> None:
        """It names no message, so it is taken for the answer to whichever is waiting, or else for an interruption."""
        lane = Lane.DISPLAYS if packet.channel == Channel.DISPLAYS else Lane.VOICE
        if packet.error == codes.Error.USER_MANUALLY_CANCEL_SI_OCC_TALK:
            self._set(calling=tuple(unit for unit in self.view.calling if unit not in PANELS))
            if self._in_call:
                self._talk_to({*self.view.talking} - {*PANELS})
        elif self.exchange.waiting.pop(lane, None):
            self._settle(lane, Stage.REFUSED, packet.error)
        elif lane is Lane.VOICE and self.view.channel is not Channel.NONE:
            actions = {Channel.ANNOUNCEMENT: Action.ANNOUNCE, Channel.MONITOR: Action.MONITOR}
            self._interrupted(actions.get(self.view.channel, Action.ANSWER), packet.error)
            self._open(Channel.NONE)

    def _take_answer(self, lane: Hashable, answer: p.Packet, now_s: float) -> None:
        asked = self.exchange.waiting[lane].packet
        if isinstance(answer, p.DisplayResult) and isinstance(asked, p.DisplayText):
            if answer.status == p.PART_RECEIVED:  # After the last part, the displays have still to answer.
                if asked.current < asked.total:
                    self.exchange.ask(lane, self._parts[asked.current], now_s)
                return
            refused = answer.status != p.TEXT_SHOWN or asked.current < asked.total
        else:
            refused = isinstance(answer, p.Result | p.CallResult) and answer.status != 0
        del self.exchange.waiting[lane]
        self._settle(lane, Stage.REFUSED if refused else Stage.DONE, getattr(answer, "error", 0))
        if not refused:
            self._take_effect(asked, now_s)

    def _take_effect(self, asked: p.Packet, now_s: float) -> None:
        talking = set(self.view.talking if self._in_call else ())
        match asked:
            case p.AnswerCall(unit) | p.JoinCall(unit):
                self._set(calling=tuple(each for each in self.view.calling if each != unit))
                self._talk_to(talking | {unit})
            case p.RemoveFromCall(unit):
                self._talk_to(talking - {unit})
            case p.Terminate():
                self._open(Channel.NONE)
            case p.Announce(stop_after_s):
                self._open(Channel.ANNOUNCEMENT)
                self._announcement_ends_s = now_s + stop_after_s
            case p.MonitorCar(unit):
                self._open(Channel.MONITOR, unit)
            case p.DisplayText():
                self._set(shown=self._text)
            case p.ClearDisplay():
                self._set(shown="")

    @property
    def _in_call(self) -> bool:
        return self.view.channel in (Channel.DRIVER, Channel.PASSENGER) and not self._hung_up

    def _talk_to(self, units: set[int]) -> None:
        self._open((Channel.DRIVER if min(units) in PANELS else Channel.PASSENGER) if units else Channel.NONE, *units)

    def _open(self, channel: Channel, *units: int) -> None:
        self._announcement_ends_s, self._hung_up = inf, False
        self._set(channel=channel, talking=tuple(sorted(units)))

    def _settle(self, lane: Hashable, stage: Stage, error: int = 0) -> None:
        cause = codes.error_words(error) if stage is Stage.REFUSED else None
        fates = (
            Fate(fate.action, stage, cause) if lane_of(fate.action) is lane and fate.stage is Stage.SENT else fate
            for fate in self.view.fates
        )
        self._set(fates=tuple(fates))

    def _interrupted(self, action: Action, error: int) -> None:
        waiting = (fate for fate in self.view.fates if fate.stage is Stage.SENT)
        self._set(fates=(*waiting, Fate(action, Stage.REFUSED, codes.error_words(error))))

    def _set(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)
