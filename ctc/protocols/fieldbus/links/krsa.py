"""A `[[krsa]]` entry: one serial line to an interlocking, or to a concentrator and its stations."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from datetime import datetime, time, timedelta
from functools import partial
from time import monotonic
from typing import Annotated, Any

from msgspec import Meta

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, Order, Report
from ctc.protocols.ends import End, LinkHealth
from ctc.protocols.fieldbus.links.link import CentreLink, Entry, FieldLink, Setup
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.analyser import describe, split_capture
from ctc.protocols.krsa.centre_end import KrsaCentre
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.master import Dropped, Event, LineLost, LineUp, LinkLost
from ctc.protocols.krsa.port import numbered_places
from ctc.protocols.krsa.settings import DEFAULTS, Form, Settings
from ctc.protocols.krsa.station_end import KrsaStation
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.traffic import Dialect, Fields
from ctc.protocols.transport.address import Address, Scheme
from ctc.protocols.transport.stream import Plug

_IDLE = {m.SHAPES[kind].title for kind in (m.Poll, m.StandbyPoll, m.Ack)}


def dialect(settings: Settings = DEFAULTS, table: ElementTable | None = None) -> Dialect:
    return Dialect(
        "krsa",
        lambda data: [piece.data for piece in split_capture(data, settings)],
        partial(describe, settings=settings, table=table),
        _headline,
    )


def _headline(fields: Fields) -> str:
    title: Any = fields["Message"]
    if title in _IDLE:
        return ""
    entries: Any = fields["Data"] if isinstance(fields["Data"], list) else [fields["Data"]]
    named = [" ".join((each["Element"], *each.get("Bits", ()))) for each in entries if "Element" in each]
    return f"{title}: {'; '.join(named)}" if named else str(title)


class KrsaEntry(Entry, frozen=True, kw_only=True):
    address: Address
    place: str | None = None
    stations: dict[int, str] | None = None
    standby: Address | None = None
    field_address: Address | None = None
    field_standby: Address | None = None
    baud: Annotated[int, Meta(ge=50, le=4_000_000)] = 9600
    settings: Settings = DEFAULTS

    def worked(self) -> tuple[str, ...]:
        return (self.place,) if self.place is not None else tuple((self.stations or {}).values())

    @property
    def places(self) -> str | Mapping[int, str]:
        return self.place or self.stations or {}

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if (self.place is None) == (self.stations is None):
            yield "it needs either place, or a concentrator's stations"
            return
        if self.settings.form is Form.OUTSIDE:
            yield "the outside form only listens, so it cannot work a station"
        if (self.standby or self.field_standby) and not self.settings.numbered:
            yield "only the concentrator form has a standby line"
        try:
            for place in numbered_places(self.places, self.settings).values():
                if place in layout.interlockings:
                    ElementTable(layout, place, self.settings)
        except ValueError as error:
            yield str(error)

    def at_centre(self, setup: Setup) -> CentreLink:
        return _AtCentre(self, setup)

    def at_field(self, setup: Setup) -> FieldLink | None:
        # Both ends cannot open one serial port, so with no second port for the field, the station is a real one.
        simulated = self.field_address or self.address.scheme in (Scheme.PTY, Scheme.SOCKET)
        return _AtField(self, setup) if simulated else None

    def plug(self, address: Address, end: End, tables: Mapping[str, ElementTable], *, serves: bool) -> Plug:
        table = tables[self.place] if self.place else None
        name = "+".join(tables) + (" standby" if address in (self.standby, self.field_standby) else "")
        return Plug(name, address, lambda: end, dialect(self.settings, table), serves, self.baud)


class _AtCentre(CentreLink):
    def __init__(self, entry: KrsaEntry, setup: Setup) -> None:
        midnight = datetime.combine(datetime.now(), time())
        self._centre = centre = KrsaCentre(
            setup.layout,
            entry.places,
            entry.settings,
            standby=entry.standby is not None,
            epoch=midnight + timedelta(seconds=setup.clock.now_s() - monotonic()),
            speed=setup.clock.speed,
        )
        lines = [(at, end) for at, end in ((entry.address, centre), (entry.standby, centre.standby)) if at and end]
        plugs = [entry.plug(at, end, centre.tables, serves=False) for at, end in lines]
        super().__init__(plugs, entry.worked(), [end for _, end in lines])

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Control):
            try:
                self._centre.control(item, now_s - age_s)
            except ValueError as error:
                self.notice(self.plugs[0].name, say("A control was not sent: {cause}", cause=str(error)))

    def take(self) -> list[Indication]:
        for notice in self._centre.take_notices():
            if text := _told(notice.event):
                self.notice(notice.place, text, logging.INFO if isinstance(notice.event, LineUp) else logging.WARNING)
        return self._centre.take_indications()

    def health(self) -> list[LinkHealth]:
        return self._centre.health()


def _told(event: Event) -> Text | None:
    match event:
        case LinkLost(cause):
            return say("The link is lost: {cause}", cause=cause)
        case LineLost(line, cause):
            return say("Line {number} is lost: {cause}", number=line + 1, cause=cause)
        case LineUp(line):
            return say("Line {number} is working", number=line + 1)
        case Dropped(_, cause):
            return say("A control was not sent: {cause}", cause=cause)
    return None


class _AtField(FieldLink):
    def __init__(self, entry: KrsaEntry, setup: Setup) -> None:
        self._station = station = KrsaStation(setup.layout, entry.places, entry.settings)
        both = (entry.field_address or entry.address, station), (entry.field_standby or entry.standby, station.standby)
        lines = [(at, end) for at, end in both if at and end]
        plugs = [entry.plug(at, end, station.tables, serves=True) for at, end in lines]
        super().__init__(plugs, entry.worked(), [end for _, end in lines])

    def give(self, item: Report | Reading, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Indication):
            self._station.report(item, now_s)

    def take(self) -> list[Control]:
        return self._station.take_controls()
