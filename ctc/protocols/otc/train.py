"""A train's end: its radio, intercoms and displays."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from ctc.protocols.otc import codes, display
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.codes import DISPLAYS, INTERCOMS, PANELS, Channel, Error
from ctc.protocols.otc.exchange import Exchange
from ctc.protocols.otc.messages import FromCentre, FromTrain, Message, train_id
from ctc.protocols.otc.settings import Settings

CALL_REPEAT_S = 5.0  # Section 2.2.6.
RECORDINGS = range(100)  # 0 stops the one that is playing.
VERSION = "20260101.001"
MASTER_ON_MAIN_LINE = 0b1001

_BUSY = {
    Channel.DRIVER: Error.OCC_SI_IS_ALREADY_ACTIVATED,
    Channel.PASSENGER: Error.OCC_PI_IS_ALREADY_ACTIVATED,
    Channel.ANNOUNCEMENT: Error.OCC_PA_IS_ALREADY_ACTIVATED,
    Channel.MONITOR: Error.OCC_CAR_MONITOR_IS_ALREADY_ACTIVATED,
}


class TrainEnd:
    """A call comes before an announcement, and that before the car monitor. `told` is the alarm last acknowledged."""

    def __init__(
        self, issi: int, number: str, settings: Settings, send: Callable[[Message], None], now_s: float
    ) -> None:
        self.issi, self.number, self._settings, self._send = issi, number, settings, send
        self.alarm = self.told = p.EmergencyAlarm()
        self.calling: set[int] = set()
        self.talking: set[int] = set()
        self.failed: set[int] = set()
        self.channel, self.shown = Channel.NONE, ""
        self._console = settings.console
        self._parts: dict[int, p.DisplayText] = {}
        self._status_s, self._calls_s, self._announcement_ends_s = now_s, inf, inf
        self._exchange = Exchange(settings, self._transmit)
        self._exchange.ask(p.TrainReset, p.TrainReset(p.RESET), now_s)

    def set_alarm(self, alarm: p.EmergencyAlarm, now_s: float) -> None:
        if alarm != self.alarm:
            self.alarm = alarm
            self._exchange.ask(p.EmergencyAlarm, alarm, now_s)

    def set_call(self, unit: int, on: bool, now_s: float) -> None:
        if on == (unit in self.calling) or unit in self.talking:
            return
        self.calling ^= {unit}
        self._calls_s = now_s
        if unit in PANELS and not on:
            cancelled = Error.USER_MANUALLY_CANCEL_SI_OCC_TALK
            self._exchange.tell(p.CommandFailed(self._console, cancelled, unit, Channel.DRIVER))

    def set_failed(self, units: set[int], now_s: float) -> None:
        for unit in sorted(units ^ self.failed):
            self._exchange.ask(unit, p.EquipmentChange("A", unit, unit in units), now_s)
        self.failed = units

    def report_status(self, now_s: float) -> None:
        self._status_s = now_s

    def next_due_s(self) -> float:
        return min(self._exchange.next_due_s(), self._status_s, self._calls_s, self._announcement_ends_s)

    def advance(self, now_s: float) -> None:
        for lane, packet in self._exchange.repeat(now_s)[1]:
            if lane is p.EmergencyAlarm:  # It is never given up.
                self._exchange.ask(lane, packet, now_s)
        if now_s >= self._status_s:
            # Nothing acknowledges the end of a call, so the calls go with each status, in case it was lost.
            self._status_s, self._calls_s = now_s + self._settings.status_s, now_s
            self._exchange.tell(self._status())
        if now_s >= self._calls_s:
            self._calls_s = now_s + CALL_REPEAT_S if self.calling else inf
            self._exchange.tell(p.PassengerCalls(frozenset(self.calling.intersection(INTERCOMS))))
            for unit in self.calling.intersection(PANELS):
                self._exchange.tell(p.DriverCalls(unit, "AB"[PANELS.index(unit)]))
        if now_s >= self._announcement_ends_s:
            self._close()

    def hear(self, header: FromCentre, packet: p.Packet, now_s: float) -> None:
        """A command that comes again is answered again, and not carried out again."""
        exchange = self._exchange
        if (lane := exchange.lane_answered(packet)) is not None:
            if isinstance(asked := exchange.waiting.pop(lane).packet, p.EmergencyAlarm):
                self.told = asked
            return
        if packet == p.CentreReset(p.RESET):
            exchange.forget()
            exchange.ask(p.EmergencyAlarm, self.alarm, now_s)  # A new centre may know nothing of it.
        again, answers = exchange.recall(header.count, packet, now_s)
        if not again:
            answers += self._obey(header, packet, now_s)
        for answer in answers:
            exchange.tell(answer)

    def _obey(self, header: FromCentre, packet: p.Packet, now_s: float) -> list[p.Packet]:
        console, count = header.console, header.count

        def result(kind: type[p.Result], error: Error) -> list[p.Packet]:
            return [kind(console, int(bool(error)), error, count)]

        def call_result(kind: type[p.CallResult], unit: int, error: Error) -> list[p.Packet]:
            return [kind(console, unit, int(bool(error)), error, count)]

        match packet:
            case p.CentreReset(p.RESET):
                return [p.TrainReset(p.RESET_DONE)]
            case p.Terminate() if self.channel and console != self._console:
                return [p.CommandFailed(console, Error.INVALID_CONSOLE_ID_FROM_CMFT, 0, self.channel)]
            case p.Terminate() | p.ResetIntercom():
                self._close()
                return [p.TrainAck(console, count)]
            case p.AnswerCall(unit):
                return call_result(p.CallReady, unit, self._connect(unit, console, now_s, joining=False))
            case p.JoinCall(unit):
                return call_result(p.JoinResult, unit, self._connect(unit, console, now_s, joining=True))
            case p.RemoveFromCall(unit):
                return call_result(p.RemoveResult, unit, self._remove(unit, console))
            case p.StatusRequest():
                return [self._status()]
            case p.VersionsRequest(mode):
                return [p.Versions("A", mode, VERSION, VERSION, count)]
            case p.PanelRequest():
                return [p.PanelStatus(PANELS[0], MASTER_ON_MAIN_LINE)]
            case p.Announce(stop_after_s):
                if not (error := self._seize(Channel.ANNOUNCEMENT, console, now_s)):
                    self._announcement_ends_s = now_s + (stop_after_s or inf)
                return result(p.AnnounceReady, error)
            case p.PlayRecording(recording):
                if recording not in RECORDINGS:
                    return result(p.RecordingResult, Error.INVALID_CANNED_MESSAGE_ID_FROM_CMFT)
                speaking = recording and self.channel is Channel.ANNOUNCEMENT
                return result(p.RecordingResult, _BUSY[self.channel] if speaking else Error.SUCCESS)
            case p.MonitorCar(unit):
                error = self._reach(unit, INTERCOMS) or self._seize(Channel.MONITOR, console, now_s)
                return result(p.MonitorReady, error)
            case p.DisplayText():
                return [p.DisplayResult(console, status, error, count) for status, error in self._display(packet)]
            case p.ClearDisplay():
                self.shown = ""
                return result(p.ClearResult, Error.SUCCESS)
        return []

    def _reach(self, unit: int, *groups: range) -> Error:
        if not any(unit in group for group in groups):
            return Error.INVALID_PI_PARAMETER_FROM_CMFT
        if unit in self.failed:
            return Error.FAIL_TO_CONNECT_TO_TRCP if unit in PANELS else Error.FAIL_TO_CONNECT_TO_PI
        return Error.SUCCESS

    def _seize(self, channel: Channel, console: int, now_s: float) -> Error:
        if self.talking or Channel.NONE < self.channel <= channel:
            return _BUSY[self.channel]
        if self.channel is Channel.ANNOUNCEMENT:
            interruption = p.AnnouncementInterrupted(self._console, _BUSY[channel])
            self._exchange.ask(p.AnnouncementInterrupted, interruption, now_s)
        self._close()
        self.channel, self._console = channel, console
        return Error.SUCCESS

    def _connect(self, unit: int, console: int, now_s: float, *, joining: bool) -> Error:
        channel = Channel.DRIVER if unit in PANELS else Channel.PASSENGER
        error = self._reach(unit, PANELS, INTERCOMS)
        if error := error or (self._in_call_with(console) if joining else self._seize(channel, console, now_s)):
            return error
        self.calling.discard(unit)
        self._calls_s = now_s
        self.talking.add(unit)
        return Error.SUCCESS

    def _remove(self, unit: int, console: int) -> Error:
        if error := self._in_call_with(console) if unit in self.talking else Error.INVALID_REQUEST_FROM_CMFT:
            return error
        self.talking.remove(unit)
        if not self.talking:
            self._close()
        return Error.SUCCESS

    def _in_call_with(self, console: int) -> Error:
        if not self.talking:
            return Error.INVALID_REQUEST_FROM_CMFT
        return Error.SUCCESS if console == self._console else Error.INVALID_CONSOLE_ID_FROM_CMFT

    def _close(self) -> None:
        self.channel, self.talking, self._announcement_ends_s = Channel.NONE, set(), inf

    def _display(self, part: p.DisplayText) -> list[tuple[int, Error]]:
        if not 1 <= part.current <= part.total <= display.MOST_PARTS:
            return [(p.TEXT_NOT_SHOWN, Error.INVALID_REQUEST_FROM_CMFT)]
        if part.current in self._parts or any(each.total != part.total for each in self._parts.values()):
            self._parts = {}  # A new text has begun.
        self._parts[part.current] = part
        answers = [(p.PART_RECEIVED, Error.SUCCESS)]
        if len(self._parts) < part.total:
            return answers
        parts, self._parts = self._parts, {}
        if self.failed.issuperset(DISPLAYS):
            return [*answers, (p.TEXT_NOT_SHOWN, Error.FAIL_TO_CONNECT_TO_PIDS)]
        self.shown = b"".join(parts[current].text for current in sorted(parts)).decode("big5", "replace")
        return [*answers, (p.TEXT_SHOWN, Error.SUCCESS)]

    def _status(self) -> p.TrainStatus:
        return codes.status_of(self.failed, self.issi)

    def _transmit(self, packet: p.Packet, count: int) -> None:
        down = self.number[-1:] in tuple("13579")  # As Taiwan Railway numbers its trains.
        self._send(Message(FromTrain(train_id(self.number), 1, "01"[down], "0", count), packet))
