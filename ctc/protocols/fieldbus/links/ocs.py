"""The `[ocs]` entry: the centre's listener, and the places whose object controllers connect to it."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from functools import partial
from operator import attrgetter
from typing import Any, ClassVar, Literal

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.text import Text, say
from ctc.layout.file.mistakes import unknown
from ctc.layout.layout import Layout
from ctc.model.messages import Admit, Control, Indication, IndicationKind, Order, Report, State
from ctc.protocols.ends import End, LinkHealth
from ctc.protocols.fieldbus.links.link import CentreLink, Entry, FieldLink, Setup
from ctc.protocols.ocs.analyser import describe, split_capture
from ctc.protocols.ocs.boards import MOST_SITE_DATA, Wire, could_announce, least_size
from ctc.protocols.ocs.centre import Centre
from ctc.protocols.ocs.events import Event, Happening
from ctc.protocols.ocs.mixing import unsafe_mixes
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.ocs.packets import Id
from ctc.protocols.ocs.site import BadSite, Site, UnitSetting
from ctc.protocols.ocs.trackside import Trackside
from ctc.protocols.ocs.units import IPOCS, MDNS_SERVICE, PORT, PROFILES, Timers
from ctc.protocols.traffic import Dialect, Fields
from ctc.protocols.transport.address import Address, Scheme
from ctc.protocols.transport.stream import Plug


def _headline(fields: Fields) -> str:
    packets: Any = fields["packets"]
    told = [
        " ".join((packet["name"], *packet.get("meanings", {}).values()))
        for packet in packets
        if packet["RNID_PACKET"] not in (Id.SIGN_OF_LIFE, Id.ACKNOWLEDGEMENT)
    ]
    return f"{fields['RXID_OBJECT']}: {'; '.join(told)}" if told else ""


DIALECT = Dialect("ocs", split_capture, describe, _headline)


class UnitEntry(Struct, frozen=True, kw_only=True):
    id: str
    place: str
    profile: Literal["standard", "ipocs"] = "standard"
    site_data_version: str | None = None
    objects: tuple[str, ...] = ()
    occupied_is_on: bool = False
    wiring: tuple[Wire, ...] = ()

    def setting(self) -> UnitSetting:
        profile, version = PROFILES[self.profile], self.site_data_version
        return UnitSetting(self.id, self.place, profile, version, self.objects, self.occupied_is_on, self.wiring)


class OcsEntry(Entry, frozen=True, kw_only=True):
    """There is only one, because all its places share the hosted interlocking."""

    repeated: ClassVar[bool] = False

    places: tuple[str, ...]
    listen: Address = Address(str(PORT))
    mdns: bool = False
    block_interfaces: tuple[str, ...] = ()
    left_out: tuple[Literal["fault", "block", "power"], ...] = ()
    timers: Timers = Timers()
    unit: tuple[UnitEntry, ...] = ()

    def worked(self) -> tuple[str, ...]:
        return self.places or ()

    def site(self, layout: Layout) -> Site:
        return Site(
            layout, self.places, map(UnitEntry.setting, self.unit), [IndicationKind(name) for name in self.left_out]
        )

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if self.listen.scheme is not Scheme.SOCKET:
            yield "listen must be a port, or HOST:PORT"
        elif self.mdns and ":" in self.listen.host:
            yield "mdns needs an IPv4 address in listen"
        yield from (unknown("line", line, layout.lines) for line in self.block_interfaces if line not in layout.lines)
        known = tuple(place for place in self.worked() if place in layout.interlockings)
        for unit in self.unit:
            if unit.place not in self.worked():
                yield f"unit {unit.id} is at {unit.place}, which is not among the places"
        units = tuple(unit for unit in self.unit if unit.place in known)
        try:
            replace(self, places=known, unit=units).site(layout)
        except ValueError as error:
            yield from error.causes if isinstance(error, BadSite) else [str(error)]
        if known == self.worked():
            yield from map(str, unsafe_mixes(layout, known, self.block_interfaces))

    def warnings(self, layout: Layout) -> Iterator[str]:
        """Only `meetpass field` could stand in for such a unit."""
        if unwired := [unit.id for unit in self.unit if unit.profile == IPOCS.name and not unit.wiring]:
            site, way_out = self.site(layout), "`meetpass field init --board` writes units that work"
            for unit in map(site.units.__getitem__, unwired):
                if not could_announce(version := unit.site_data_version):
                    yield f"no board can be unit {unit.id}: it announces 0 to 65535, and never {version}; {way_out}"
                if (size := least_size(unit.objects)) > MOST_SITE_DATA:
                    room = f"its objects need {size} bytes of site data, and a board holds {MOST_SITE_DATA}"
                    yield f"no board can be unit {unit.id}: {room}; {way_out}"

    def least_version(self) -> int:
        return 2 if any(unit.wiring for unit in self.unit) else 1

    def at_centre(self, setup: Setup) -> CentreLink:
        return _AtCentre(self, setup)

    def at_field(self, setup: Setup) -> FieldLink:
        return _AtField(self, setup)


def _told(event: Event) -> tuple[str, Text, int]:
    return event.name or "ocs", event.text, logging.INFO if event.happening is Happening.CONNECTED else logging.WARNING


class _AtCentre(CentreLink):
    def __init__(self, entry: OcsEntry, setup: Setup) -> None:
        self._centre = Centre(entry.site(setup.layout), setup.classes, entry.timers, speed=setup.clock.speed)
        mdns = MDNS_SERVICE if entry.mdns else None
        plug = Plug("ocs", entry.listen, self._centre.accept, DIALECT, True, mdns=mdns, name_of=attrgetter("name"))
        super().__init__([plug], entry.places)

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        """A control of a line's direction is a person's word for it, which a line that is held since start-up needs."""
        if not isinstance(item, Control):
            return
        if item.lamp is IndicationKind.DIRECTION and item.state in (State.FORWARD, State.BACKWARD):
            self._centre.vouch_for_line(item.element, item.state is State.FORWARD, now_s)
        elif refusal := self._centre.control(item, now_s):
            self.notice("ocs", say("A control was not sent: {cause}", cause=refusal.text), logging.INFO)

    def admits(self, order: Admit, now_s: float) -> bool:
        return not self._centre.locks(order.segment) or not self._centre.admit(
            order.segment, order.forward, now_s, order.blocks
        )

    def take(self) -> list[Indication]:
        self._notices += map(_told, self._centre.take_events())
        return self._centre.take_indications()

    def take_woken(self) -> Iterable[End]:
        return self._centre.take_woken()

    def next_due_s(self) -> float:
        return self._centre.next_due_s()

    def advance(self, now_s: float) -> None:
        self._centre.advance(now_s)

    def health(self) -> list[LinkHealth]:
        return self._centre.health()


class _AtField(FieldLink):
    def __init__(self, entry: OcsEntry, setup: Setup) -> None:
        self._site = entry.site(setup.layout)
        self._trackside = Trackside(self._site, entry.timers)
        self._woken: dict[End, None] = {}
        again_s = max(entry.timers.attempt_interval_s / setup.clock.speed, 0.2)
        units = self._trackside.controllers
        self._plugs = {
            name: Plug(name, entry.listen, partial(units.__getitem__, name), DIALECT, again_s=again_s) for name in units
        }
        super().__init__(list(self._plugs.values()), entry.places)

    def give(self, item: Report | Reading, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Reading):
            self._woken |= dict.fromkeys(self._trackside.sense(item, now_s))

    def take(self) -> list[Reading]:
        orders = []
        for controller in self._trackside.controllers.values():
            orders += self._trackside.take_orders(controller)
            self._notices += map(_told, controller.take_events())
        return orders

    def take_woken(self) -> Iterable[End]:
        woken, self._woken = self._woken, {}
        return woken

    def plugs_of(self, place: str) -> list[Plug]:
        return [self._plugs[unit.id] for unit in self._site.units_at[place]]
