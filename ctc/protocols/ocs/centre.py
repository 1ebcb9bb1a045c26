"""The centre's side of a set of OCS places: controls in, indications out, and a `Connection` for each stream."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf, nextafter

from ctc.base.refusal import Refusal
from ctc.model.messages import Control, Indication, State
from ctc.model.railway import TrainClass
from ctc.protocols.ends import LinkHealth
from ctc.protocols.ocs.connection import Connection
from ctc.protocols.ocs.events import Event, Events
from ctc.protocols.ocs.exchange import Tally
from ctc.protocols.ocs.hosted import Hosted
from ctc.protocols.ocs.objects import ON, Reading, SiteObject
from ctc.protocols.ocs.packets import Id, Packet
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.units import CLOSE_CROSSING, OPEN_CROSSING, Kind, Timers, Unit
from ctc.protocols.ocs.variables import ReleaseState


class Centre:
    """Anything given to it, or to one of its connections, can leave bytes to send on others: see `take_woken`.

    Call `advance` at `next_due_s`, which is for the interlocking's timers. Each connection has its own.
    Against a field that runs at `speed` times real time, only the interlocking's timers are sped up.
    With `hears_of_take_off`, a depot tells the interlocking of each train that it takes off.
    """

    def __init__(
        self,
        site: Site,
        classes: Iterable[TrainClass] = (),
        timers: Timers | None = None,
        speed: float = 1.0,
        *,
        hears_of_take_off: bool = False,
    ) -> None:
        self.site = site
        self._speed = speed
        self.timers = timers or Timers()
        self.events = Events()
        self.hosted = Hosted(site, classes, speed, hears_of_take_off=hears_of_take_off)
        self.connections: dict[str, Connection] = {}
        self._tallies = {unit_id: Tally() for unit_id in site.units}
        self._up: set[str] = set()
        self._possible: dict[str, tuple[State, ...]] = {}
        self._woken: dict[Connection, None] = {}

    def accept(self) -> Connection:
        """The end for a stream that a listener has just accepted."""
        return Connection(self)

    def control(self, control: Control, now_s: float, *, local: bool = False) -> Refusal | None:
        refusal = self.hosted.control(control, now_s * self._speed, local=local)
        self._send_orders(now_s)
        return refusal

    def admit(self, segment: str, forward: bool, now_s: float, blocks: int = 0) -> Refusal | None:
        """It must agree before a depot is told to put a train on a segment that it `locks`."""
        refusal = self.hosted.admit(segment, forward, now_s * self._speed, blocks)
        self._send_orders(now_s)
        return refusal

    def locks(self, segment: str) -> bool:
        return self.site.layout.place_of.get(segment) in self.site.units_at and segment not in self.site.boundaries

    def vouch_for_place(self, place: str, now_s: float) -> None:
        self.hosted.vouch_for_place(place, now_s * self._speed)
        self._send_orders(now_s)

    def vouch_for_empty_railway(self, now_s: float) -> None:
        self.hosted.vouch_for_empty_railway(now_s * self._speed)
        self._send_orders(now_s)

    def vouch_for_line(self, line: str, forward: bool, now_s: float) -> None:
        self.hosted.vouch_for_line(line, forward, now_s * self._speed)
        self._send_orders(now_s)

    def advance(self, now_s: float) -> None:
        self.hosted.advance(now_s * self._speed)
        self._send_orders(now_s)

    def next_due_s(self) -> float:
        railway_s = self.hosted.next_due_s()
        due_s = railway_s / self._speed
        return due_s if due_s * self._speed >= railway_s else nextafter(due_s, inf)  # Rounding must not fall short.

    def scan(self) -> list[Indication]:
        return [indication for place in self.site.units_at for indication in self.hosted.scan(place)]

    def take_indications(self) -> list[Indication]:
        return self.hosted.take_indications()

    def take_events(self) -> list[Event]:
        return self.events.take()

    def take_woken(self) -> list[Connection]:
        """The connections that have been given something to send, or have to close, since this was last called."""
        woken, self._woken = self._woken, {}
        return list(woken)

    def health(self) -> list[LinkHealth]:
        found = []
        for place, units in self.site.units_at.items():
            tallies = [self._tallies[unit.id] for unit in units]
            found.append(
                LinkHealth(
                    place,
                    place in self.hosted.up,
                    sum(tally.sent for tally in tallies),
                    sum(tally.received for tally in tallies),
                    sum(tally.retries for tally in tallies),
                    sum(tally.rejected for tally in tallies),
                    max((tally.round_trip_s for tally in tallies if tally.round_trip_s is not None), default=None),
                )
            )
        return found

    # What its connections call.

    def unit(self, unit_id: str) -> Unit | None:
        return self.site.units.get(unit_id)

    def attach(self, unit: Unit, connection: Connection, now_s: float) -> Tally:
        old = self.connections.get(unit.id)
        if old and old is not connection and old.unit is unit:
            old.give_way(now_s)
            self._woken[old] = None
        self.connections[unit.id] = connection
        return self._tallies[unit.id]

    def scanned(self, unit: Unit, statuses: dict[str, Packet], now_s: float) -> None:
        for name in unit.objects:
            self._possible[name] = _possible(self.site.objects[name], unit, statuses.get(name))
        self._up.add(unit.id)
        place = self.site.place_of_unit[unit.id]
        if all(each.id in self._up for each in self.site.units_at[place]):
            self.hosted.found(place, map(self._reading, self.site.objects_at(place)), now_s * self._speed)
            self._send_orders(now_s)

    def status(self, unit: Unit, name: str, packet: Packet | None, now_s: float) -> None:
        site_object = self.site.objects[name]
        self._possible[name] = _possible(site_object, unit, packet)
        if self.site.place_of_unit[unit.id] in self.hosted.up:
            self.hosted.sense(self._reading(site_object), now_s * self._speed)
            self._send_orders(now_s)

    def lost(self, unit: Unit, now_s: float) -> None:
        self._up.discard(unit.id)
        if (place := self.site.place_of_unit[unit.id]) in self.hosted.up:
            self.hosted.lost(place, now_s * self._speed)
            self._send_orders(now_s)

    def _reading(self, site_object: SiteObject) -> Reading:
        states = self._possible[site_object.name]
        for other in self.site.objects_for[site_object.subject, site_object.element]:
            if other is not site_object:
                states = tuple(state for state in states if state in self._possible[other.name])
        return Reading(site_object.subject, site_object.element, states[0] if len(states) == 1 else State.UNKNOWN)

    def _send_orders(self, now_s: float) -> None:
        for order in self.hosted.take_orders():
            (site_object,) = self.site.objects_for[order.subject, order.element]
            name = site_object.name
            unit = self.site.unit_of[name]
            connection = self.connections.get(unit.id)
            if connection is None or connection.unit is not unit:
                continue
            self._woken[connection] = None
            value = site_object.value_for(order.state)
            if site_object.kind is Kind.OUTPUT:
                connection.set_output(name, value == ON, now_s)
            elif site_object.kind is Kind.CROSSING:
                connection.post(name, (CLOSE_CROSSING if order.state is State.ON else OPEN_CROSSING,), now_s)
            elif value is not None:
                connection.throw(name, value, now_s)


def _possible(site_object: SiteObject, unit: Unit, status: Packet | None) -> tuple[State, ...]:
    if status is None:
        return ()
    if site_object.kind is Kind.POINTS and status.values[1] != ReleaseState.CENTRAL:
        # Points that someone on the ground can move are not detected. Some units have no release, and say "unknown".
        releasable = Id.LOCAL_RELEASE in unit.profile.packets
        if releasable or status.values[1] == ReleaseState.LOCAL:
            return ()
    return site_object.meanings.get(status.values[0], ())
