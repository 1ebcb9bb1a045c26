"""An object controller or concentrator: the unit's end of the connection, in terms of packets."""

from __future__ import annotations

from math import floor, inf

from ctc.base.text import say
from ctc.protocols.ocs.events import Event, Events, Happening
from ctc.protocols.ocs.packets import FORMS, Id, Packet
from ctc.protocols.ocs.session import Phase, Session
from ctc.protocols.ocs.units import CLOSE_CROSSING, ORDER_OF, OUTPUT_OFF, RELEASABLE, STATUS_OF, Kind, Timers, Unit
from ctc.protocols.ocs.variables import (
    TICK_S,
    AlarmState,
    Answer,
    ControllerState,
    CrossingState,
    DerailerState,
    DisconnectReason,
    InputState,
    LockState,
    Output,
    PointsState,
    ReleaseState,
)

AT_POWER_UP = {
    Kind.POINTS: PointsState.OUT_OF_CONTROL,
    Kind.DERAILER: DerailerState.OUT_OF_CONTROL,
    Kind.CROSSING: CrossingState.OUT_OF_CONTROL,
    Kind.INPUT: InputState.UNDEFINED,
    Kind.OUTPUT: Output.OFF,
    Kind.LOCK: LockState.OUT_OF_CONTROL,
}


class Controller(Session):
    """The equipment behind it carries out `take_orders`, and gives its states to `report`.

    Outputs are the controller's own: it reports them as it has set them. When the centre is lost it puts them off,
    and closes its level crossings.
    `dial_at_s` is when its holder should next try to open the stream.
    """

    def __init__(self, unit: Unit, timers: Timers | None = None) -> None:
        super().__init__(unit.id, unit.profile, timers or Timers(), Events())
        self.unit = unit
        self.dial_at_s = -inf
        self._states: dict[str, int] = {name: AT_POWER_UP[kind] for name, kind in unit.objects.items()}
        self._release: dict[str, int] = {
            name: ReleaseState.CENTRAL for name, kind in unit.objects.items() if kind in RELEASABLE
        }
        self._operation_ticks: dict[str, int] = {}
        self._off_at_s: dict[str, float] = {}
        self._orders: list[tuple[str, Packet]] = []
        self._interval_s = inf
        self._signs_from_s = 0.0
        self._signs = 1

    def connected(self, now_s: float) -> None:
        super().connected(now_s)
        site_data = self.unit.site_data_version.encode()
        self._exchange.send(self.name, Packet(Id.CONNECTION_REQUEST, (self._profile.version,), tail=site_data))

    def disconnected(self, now_s: float) -> None:
        """Also for an attempt to connect that has failed."""
        super().disconnected(now_s)
        self.dial_at_s = now_s + self._timers.attempt_interval_s

    def report(self, name: str, state: int, now_s: float, operation_s: float | None = None) -> None:
        """`state` is the first variable of the object's status packet. It is sent if it has changed."""
        self._now_s = now_s
        if operation_s is not None:
            self._operation_ticks[name] = min(round(operation_s / TICK_S), 0xFFFF)
        if self._states[name] != state:
            self._states[name] = state
            self._send_status(name)

    def alarm(
        self, name: str, code: int, level: int, state: AlarmState, now_s: float, parameters: tuple[int, int] = (0, 0)
    ) -> None:
        packet = Packet(Id.ALARM, (code, level, state, *parameters))
        if cause := FORMS[Id.ALARM].out_of_range(packet.values):
            raise ValueError(cause)
        self.post(name, (packet,), now_s)

    def report_controller(self, name: str, state: ControllerState) -> None:
        """The state of the controller of one object, or of the whole unit."""
        if self.phase is Phase.ESTABLISHED:
            self._exchange.send(name, Packet(Id.CONTROLLER_STATUS, (state,)))

    def take_orders(self) -> list[tuple[str, Packet]]:
        """Each object's name with the packet that it is to obey. An output is given an order only to change."""
        orders, self._orders = self._orders, []
        return orders

    def take_events(self) -> list[Event]:
        return self._events.take()

    def skip_signs_of_life(self, now_s: float) -> float | None:
        """For a simulated wire: take those that are due as sent and answered. Gives the time of the last."""
        if self._sign_of_life_due_s() > now_s:
            return None
        self._signs = max(self._signs, floor((now_s - self._signs_from_s) / self._interval_s) - 1)
        while self._sign_of_life_due_s() <= now_s:
            self._signs += 1
        return self._signs_from_s + (self._signs - 1) * self._interval_s

    def own_work_due_s(self) -> float:
        return min(self._off_at_s.values()) if self._off_at_s else inf

    def _sign_of_life_due_s(self) -> float:
        return self._signs_from_s + self._signs * self._interval_s

    def _greet(self, name: str, packet: Packet) -> None:
        if packet.id != Id.CONNECTION_RESPONSE:
            self.tally.rejected += 1
        elif name != self.name:
            text = say("The centre answered {name}, not unit {unit}", name=name, unit=self.name)
            self._hang_up(text, DisconnectReason.WRONG_RECEIVER_IDENTITY, Happening.REFUSED)
        elif packet.values[0] < self._profile.oldest_version:
            text = say("The centre's protocol version {version} is too old", version=packet.values[0])
            self._hang_up(text, DisconnectReason.WRONG_PROTOCOL_VERSION, Happening.REFUSED)
        else:
            self.phase = Phase.ESTABLISHED
            self._note(Happening.CONNECTED, name, say("Unit {unit} has connected", unit=name))
            for each in self.unit.objects:
                self._send_status(each)

    def _act(self, name: str, packet: Packet) -> Answer:
        kind = self.unit.objects.get(name)
        if kind is None and name != self.name:
            return Answer.UNKNOWN_RECEIVER
        if packet.id == Id.REQUEST_STATUS:
            for each in (name,) if kind else self.unit.objects:
                self._send_status(each)
        elif kind and packet.id == ORDER_OF.get(kind):
            return self._obey(name, packet)
        elif packet.id == Id.LOCAL_RELEASE and name in self._release:
            if FORMS[packet.id].out_of_range(packet.values):
                return Answer.UNKNOWN_STATE
            self._release[name] = packet.values[0]
            self._send_status(name)
        elif packet.id == Id.SIGN_OF_LIFE_TIMER:
            self._interval_s = packet.values[0] * TICK_S or inf
            self._signs_from_s, self._signs = self._now_s, 1
        elif packet.id == Id.RESET_CONTROLLER:
            self.report_controller(name, ControllerState.RESTARTING)
            for each in (name,) if kind else self.unit.objects:
                self._make_safe(each)
            self.report_controller(name, ControllerState.OPERATIONAL)
        else:
            return self._act_on_any(name, packet)
        return Answer.ACCEPTED

    def _obey(self, name: str, packet: Packet) -> Answer:
        if FORMS[packet.id].out_of_range(packet.values):
            return Answer.UNKNOWN_STATE
        if self._release.get(name) == ReleaseState.LOCAL:
            return Answer.LOCALLY_RELEASED
        if packet.id == Id.SET_OUTPUT:
            state, ticks = packet.values
            self._off_at_s.pop(name, None)
            if state == Output.ON and ticks:
                self._off_at_s[name] = self._now_s + ticks * TICK_S
            if self._states[name] == state:
                return Answer.ACCEPTED
            self._states[name] = state
        self._orders.append((name, packet))
        return Answer.ACCEPTED

    def _make_safe(self, name: str) -> None:
        if self.unit.objects[name] is Kind.OUTPUT:
            self._obey(name, OUTPUT_OFF)
        elif self.unit.objects[name] is Kind.CROSSING:
            self._obey(name, CLOSE_CROSSING)

    def _send_status(self, name: str) -> None:
        if self.phase is Phase.ESTABLISHED:
            values: tuple[int, ...] = (self._states[name],)
            if name in self._release:
                values += self._release[name], self._operation_ticks.get(name, 0)
            self._exchange.send(name, Packet(STATUS_OF[self.unit.objects[name]], values))

    def _heard(self) -> None:
        """The centre shows that it is alive only by acknowledging signs of life."""

    def _supervise(self) -> None:
        if self._now_s >= self._sign_of_life_due_s() + self._timers.silence_s:
            self._hang_up(say("Unit {unit} was held up for too long to trust what it receives", unit=self.name))
        elif self._off_at_s:
            for name in [name for name, off_s in self._off_at_s.items() if off_s <= self._now_s]:
                self._make_safe(name)
                self._send_status(name)

    def _keep_alive(self) -> None:
        if self.skip_signs_of_life(self._now_s) is not None:
            self.post(self.name, (Packet(Id.SIGN_OF_LIFE),), self._now_s)

    def _ended(self) -> None:
        self._interval_s = inf
        for name in self.unit.objects:
            self._make_safe(name)
