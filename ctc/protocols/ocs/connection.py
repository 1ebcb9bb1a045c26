"""The centre's end of one TCP connection. It learns which unit it serves from the Connection Request."""

from __future__ import annotations

from math import inf
from typing import Protocol

from ctc.base.text import Text, say
from ctc.protocols.ocs.events import Events, Happening
from ctc.protocols.ocs.exchange import Exchange, Posted, Tally
from ctc.protocols.ocs.packets import FORMS, Id, Packet
from ctc.protocols.ocs.session import Phase, Session
from ctc.protocols.ocs.units import IPOCS, OUTPUT_OFF, STANDARD, STATUS_OF, Timers, Unit
from ctc.protocols.ocs.variables import TICK_S, AlarmState, Answer, ControllerState, DisconnectReason, Output, words

_REQUEST = Packet(Id.REQUEST_STATUS)


class Host(Protocol):
    """Whoever a connection works for."""

    timers: Timers
    events: Events

    def unit(self, unit_id: str) -> Unit | None: ...

    def attach(self, unit: Unit, connection: Connection, now_s: float) -> Tally:
        """The unit has been accepted on this connection."""

    def scanned(self, unit: Unit, statuses: dict[str, Packet], now_s: float) -> None:
        """The unit is up, and its outputs have been told to go off. An object with no status is unknown."""

    def status(self, unit: Unit, name: str, packet: Packet | None, now_s: float) -> None:
        """The news of one object of a unit that is up. None means that it is unknown."""

    def lost(self, unit: Unit, now_s: float) -> None:
        """A unit that was up is not."""


class Connection(Session):
    def __init__(self, host: Host) -> None:
        super().__init__("", STANDARD, host.timers, host.events)
        self._host = host
        self.unit: Unit | None = None
        self.up = False
        self._scan: dict[str, Packet] = {}
        self._scan_by_s = inf
        self._heard_s = 0.0
        self._poll_s = inf
        self._polled = ""
        self._poll_sent_s: float | None = None
        self._lit: dict[str, None] = {}
        self._ask_at_s: dict[str, float] = {}

    def connected(self, now_s: float) -> None:
        self.disconnected(now_s)
        self.name, self.unit, self.tally = "", None, Tally()
        super().connected(now_s)

    def set_output(self, name: str, on: bool, now_s: float) -> None:
        """A unit that cannot tell when the centre is lost gets a time limit, which is renewed while all is well."""
        if self._profile.sends_signs_of_life:
            ticks = 0
        else:
            ticks = round(self._timers.silence_s / TICK_S)
            if on:
                self._lit[name] = None
            else:
                self._lit.pop(name, None)
        # An output reports only when it is asked.
        self.post(name, (Packet(Id.SET_OUTPUT, (Output.ON, ticks)) if on else OUTPUT_OFF, _REQUEST), now_s)

    def throw(self, name: str, hand: int, now_s: float) -> None:
        """Points report only a change, so if they say nothing they are asked, in case they lay that way already."""
        if self.up:
            self._ask_at_s[name] = now_s + self._timers.scan_s
            self.post(name, (Packet(Id.THROW_POINTS, (hand,)),), now_s)

    def assume_heard(self, time_s: float) -> None:
        """For a simulated wire, which has left out a sign of life."""
        self._heard_s = max(self._heard_s, time_s)

    def give_way(self, now_s: float) -> None:
        self._now_s = now_s
        self._hang_up(say("Unit {unit} has connected again, so its old connection is closed", unit=self.name))

    def own_work_due_s(self) -> float:
        return min(self._scan_by_s, self._poll_s, *self._ask_at_s.values())

    def _sign_of_life_due_s(self) -> float:
        return self._heard_s + self._timers.silence_s

    def _greet(self, name: str, packet: Packet) -> None:
        if packet.id != Id.CONNECTION_REQUEST:
            self.tally.rejected += 1
            return
        (version,), site_data = packet.values, packet.tail.decode()
        unit = self._host.unit(name)
        self.name = name
        # A stranger that announces the firmware's version may be the firmware, which a Disconnect Packet would crash.
        self._profile = unit.profile if unit else IPOCS if version == IPOCS.version else STANDARD
        self._exchange = Exchange(self._profile, self._timers, self.tally)
        if unit is None:
            self._refuse(
                DisconnectReason.WRONG_SENDER_IDENTITY, say("Unit {unit} is refused: it is unknown", unit=name)
            )
        elif version < unit.profile.oldest_version:
            text = say("Unit {unit} is refused: protocol version {version} is too old", unit=name, version=version)
            self._refuse(DisconnectReason.WRONG_PROTOCOL_VERSION, text)
        elif site_data != unit.site_data_version:
            text = say(
                "Unit {unit} is refused: its site data version is {found}, not {wanted}",
                unit=name,
                found=site_data,
                wanted=unit.site_data_version,
            )
            self._refuse(DisconnectReason.WRONG_SITE_DATA_VERSION, text)
        else:
            self._accept(unit)

    def _refuse(self, reason: DisconnectReason, why: Text) -> None:
        self._hang_up(why, reason, Happening.REFUSED)

    def _accept(self, unit: Unit) -> None:
        self.tally = self._host.attach(unit, self, self._now_s)
        self.tally.received += 1
        self.unit = unit
        self.phase = Phase.ESTABLISHED
        self._exchange = Exchange(unit.profile, self._timers, self.tally)
        self._exchange.send(unit.id, Packet(Id.CONNECTION_RESPONSE, (unit.profile.version,)))
        self._note(Happening.CONNECTED, unit.id, say("Unit {unit} has connected", unit=unit.id))
        self._polled, self._poll_sent_s = next(iter(unit.objects)), None
        self._poll_s = inf if unit.profile.sends_signs_of_life else self._now_s + self._timers.sign_of_life_s
        self._begin_scan(unit)

    def _begin_scan(self, unit: Unit) -> None:
        """Outputs may be on from an earlier connection, or an earlier centre, so they are put off first."""
        self._scan, self._scan_by_s = {}, self._now_s + self._timers.scan_s
        interval = round(self._timers.sign_of_life_s / TICK_S)
        self.post(unit.id, (Packet(Id.SIGN_OF_LIFE_TIMER, (interval,)),), self._now_s)
        for name, kind in unit.objects.items():
            if STATUS_OF[kind] is Id.OUTPUT_STATUS:
                self._exchange.send(name, OUTPUT_OFF)
        for name in (unit.id,) if unit.profile.concentrates_requests else unit.objects:
            self._exchange.send(name, _REQUEST)

    def _end_scan(self, unit: Unit) -> None:
        self._scan_by_s, self.up = inf, True
        for name in unit.objects:
            if name not in self._scan:
                text = say("{name} of unit {unit} has not reported, and is unknown", name=name, unit=unit.id)
                self._note(Happening.SILENT_OBJECT, name, text)
        self._host.scanned(unit, self._scan, self._now_s)

    def _act(self, name: str, packet: Packet) -> Answer:
        unit = self.unit
        assert unit is not None
        kind = unit.objects.get(name)
        if kind is not None and packet.id == STATUS_OF[kind]:
            fault = FORMS[packet.id].out_of_range(packet.values)
            self._status(unit, name, None if fault else packet)
            return Answer.UNKNOWN_STATE if fault else Answer.ACCEPTED
        if kind is None and name != unit.id:
            return Answer.UNKNOWN_RECEIVER
        if packet.id == Id.SIGN_OF_LIFE:
            return Answer.ACCEPTED
        if packet.id == Id.CONNECTION_REQUEST:
            self._hang_up(say("Unit {unit} has started again", unit=unit.id))
            return Answer.REJECTED
        if packet.id == Id.CONTROLLER_STATUS:
            return self._controller_status(unit, name, packet)
        if packet.id == Id.ALARM:
            return self._alarm(name, packet)
        return self._act_on_any(name, packet)

    def _status(self, unit: Unit, name: str, packet: Packet | None) -> None:
        self._ask_at_s.pop(name, None)
        if name == self._polled and self._poll_sent_s is not None:
            self.tally.round_trip_s, self._poll_sent_s = self._now_s - self._poll_sent_s, None
        if self.up:
            self._host.status(unit, name, packet, self._now_s)
        elif packet is None:
            self._scan.pop(name, None)
        elif self._scan_by_s < inf:
            self._scan[name] = packet
            self._polled = name  # An object that is known to answer.
            if len(self._scan) == len(unit.objects):
                self._end_scan(unit)

    def _controller_status(self, unit: Unit, name: str, packet: Packet) -> Answer:
        fault = FORMS[packet.id].out_of_range(packet.values)
        state = ControllerState.UNAVAILABLE if fault else ControllerState(packet.values[0])
        self._note(Happening.CONTROLLER_STATE, name, say("{name} is {state}", name=name, state=words(state)), packet)
        operational = state is ControllerState.OPERATIONAL
        if name == unit.id:
            self._go_down()
            if operational:
                self._begin_scan(unit)
        elif operational:
            self.post(name, (_REQUEST,), self._now_s)
        else:
            self._status(unit, name, None)
        return Answer.UNKNOWN_STATE if fault else Answer.ACCEPTED

    def _alarm(self, name: str, packet: Packet) -> Answer:
        if FORMS[packet.id].out_of_range(packet.values):
            return Answer.UNKNOWN_STATE
        code, level, state = packet.values[:3]
        text = say(
            "Alarm {code} of level {level} at {name}: {state}",
            code=code,
            level=level,
            name=name,
            state=words(AlarmState(state)),
        )
        self._note(Happening.ALARM, name, text, packet)
        return Answer.ACCEPTED

    def _rejected(self, posted: Posted, reason: str) -> None:
        super()._rejected(posted, reason)
        if posted.packets[0] == OUTPUT_OFF:
            self._hang_up(say("{name} would not go off, so its unit is disconnected", name=posted.name))

    def _heard(self) -> None:
        self._heard_s = self._now_s

    def _supervise(self) -> None:
        if self._now_s >= self._heard_s + self._timers.silence_s:
            self._hang_up(say("Unit {unit} has fallen silent", unit=self.name))
        elif self._now_s >= self._scan_by_s and self.unit:
            self._end_scan(self.unit)

    def _keep_alive(self) -> None:
        if self._ask_at_s:
            for name in [name for name, ask_s in self._ask_at_s.items() if ask_s <= self._now_s]:
                del self._ask_at_s[name]
                self.post(name, (_REQUEST,), self._now_s)
        if self._now_s >= self._poll_s:
            self._poll_s = self._now_s + self._timers.sign_of_life_s
            self._poll_sent_s = self._now_s
            self.post(self._polled, (_REQUEST,), self._now_s)
            for name in list(self._lit):
                self.set_output(name, True, self._now_s)

    def _ended(self) -> None:
        self._poll_s = inf
        self._go_down()

    def _go_down(self) -> None:
        was_up, self.up, self._scan_by_s = self.up, False, inf
        self._lit.clear()
        self._ask_at_s.clear()
        if was_up and self.unit:
            self._host.lost(self.unit, self._now_s)
