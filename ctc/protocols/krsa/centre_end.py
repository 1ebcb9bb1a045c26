"""The centre's end of one KRSA line: controls go in, and indications come out."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from datetime import datetime

from msgspec import Struct

from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ends import LinkHealth
from ctc.protocols.krsa import bits, lamps
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.elements import ElementTable, Slot
from ctc.protocols.krsa.master import Dropped, Event, LinkLost, LinkUp, Master, Rescan, Skipped
from ctc.protocols.krsa.port import Line, Port, numbered_places
from ctc.protocols.krsa.settings import DEFAULTS, Settings

MOST_NOTICES = 1000
_AUTO = bits.MODE.mask("auto")


class Notice(Struct, frozen=True):
    """Something for the log that is not an indication: why a link was lost, a dropped control, a station's event."""

    place: str
    event: Event


class _Watch:
    """What the centre holds for one station: its master, its elements' bytes, and the lamps as last given out."""

    def __init__(self, table: ElementTable, master: Master, settings: Settings) -> None:
        self.table, self.master, self._settings = table, master, settings
        self.states = dict(zip(table.ids, table.unknown, strict=True))
        self.mode_id, self.all_stop_id = table.id_of(bits.MODE), table.id_of(bits.ALL_STOP)
        self._shown: dict[Slot, State] = {}
        self._auto = 0

    def scanned(self, scan: bytes, *, afresh: bool) -> list[Indication]:
        if afresh:
            self._shown.clear()
        for element, state in zip(self.table.ids, scan, strict=True):
            self._store(element, state)
        return _occupations_first(self._changed(self.table.slots.values()))

    def updated(self, changes: Iterable[tuple[int, int]]) -> list[Indication]:
        found = []
        for element, state in changes:
            if element in self.states:
                self._store(element, state)
                found += self._changed(self.table.slots_in[element])
            else:
                self.master.rejected += 1
        return _occupations_first(found) if len(found) > 1 else found

    def keep_automatic(self, automatic: bool) -> list[Indication]:
        """Standard equipment knows only that the centre has control, so whether that is automatic is kept here."""
        self._auto = _AUTO if automatic else 0
        return self.updated([(self.mode_id, self.states[self.mode_id])]) if self.master.up else []

    def mode_state(self, wanted: State) -> int:
        """3.6.1 1): approve the station's request if it has made one, and otherwise take control."""
        request, approve, take = ("MRC", "RCA", "ERC") if self._settings.numbered else ("MR", "LTCA", "ECTC")
        state = bits.SET_MODE.mask(approve if self.states[self.mode_id] & bits.MODE.mask(request) else take)
        return state | (bits.SET_MODE.mask("auto") if wanted is State.AUTOMATIC and self._settings.extensions else 0)

    def _store(self, element: int, state: int) -> None:
        self.states[element] = state & self.table.masks[element] | (self._auto if element == self.mode_id else 0)

    def _changed(self, slots: Iterable[Slot]) -> list[Indication]:
        found = []
        for slot in slots:
            unknown = slot.unknown_id is not None and self.states[slot.unknown_id] & slot.unknown_mask
            state = State.UNKNOWN if unknown else slot.spelling.reading[self.states[slot.id]]
            if self._shown.get(slot) is not state:
                self._shown[slot] = state
                found.append(Indication(slot.spelling.lamp, slot.subject, state))
        return found


def _occupations_first(indications: list[Indication]) -> list[Indication]:
    """Tracking must see a train arrive before it sees it leave. Each lamp's own changes stay in their order."""
    first, rest, waiting = [], [], set()
    for indication in indications:
        if indication.lamp is IndicationKind.TRACK:
            if indication.state is State.OCCUPIED and indication.element not in waiting:
                first.append(indication)
                continue
            waiting.add(indication.element)
        rest.append(indication)
    return first + rest


class KrsaCentre(Port):
    """A `CentreEnd` for one place, or for a concentrator's places by station number.

    It is itself the `End` of the main line. With `standby=True`, `self.standby` is the `End` of the other. What
    arrives on one line can bring the other's `next_due_s` forward. `epoch` is the calendar time at which `now_s` is 0.
    """

    def __init__(
        self,
        layout: Layout,
        places: str | Mapping[int, str],
        settings: Settings = DEFAULTS,
        *,
        standby: bool = False,
        epoch: datetime | None = None,
        speed: float = 1.0,
    ) -> None:
        self._layout = layout
        self._watches: dict[str, _Watch] = {}
        masters = {}
        for number, place in numbered_places(places, settings).items():
            table = ElementTable(layout, place, settings)
            masters[number] = Master(table.ids, settings, number, standby=standby, epoch=epoch, speed=speed)
            self._watches[place] = _Watch(table, masters[number], settings)
        super().__init__(masters, settings)
        self.standby = Port(masters, settings, Line.STANDBY) if standby else None
        self.tables = {place: watch.table for place, watch in self._watches.items()}
        self._indications: list[Indication] = []
        self._notices: deque[Notice] = deque(maxlen=MOST_NOTICES)

    def control(self, control: Control, now_s: float) -> None:
        """Raises ValueError for what is no control of a place on this line."""
        watch = self._watches.get(self._layout.place_of.get(control.element, ""))
        if watch is None or (control.lamp, control.state) not in lamps.SENT_AS:
            raise ValueError(f"this line has no control that makes {control.lamp} {control.element} {control.state}")
        self._gather()
        code, state = lamps.SENT_AS[control.lamp, control.state]
        if not self._settings.extensions and not code.standard:
            cause = say("standard KRSA equipment has no such control")
            watch.master.events.append(Dropped(m.Command(code.code, 0, state), cause))
            return
        element = self._element_for(watch, control)
        if control.lamp is IndicationKind.MODE and control.state is not State.LOCAL:
            state = watch.mode_state(control.state)
        if control.lamp is IndicationKind.MODE and not self._settings.extensions:
            self._indications += watch.keep_automatic(control.state is State.AUTOMATIC)
        self._send(watch, m.Command(code.code, element, state), now_s)

    def send(self, place: str, message: m.Message, now_s: float) -> None:
        """Queues one of the standard's own messages, such as a train number or a control that has no lamp."""
        if isinstance(message, m.Command):
            code = bits.CONTROLS.get(message.code)
            if code is None or (code.concentrator_only and not self._settings.numbered):
                raise ValueError(f"the {self._settings.form} form has no control code 0x{message.code:02X}")
        self._gather()
        self._send(self._watches[place], message, now_s)

    def rescan(self, place: str, now_s: float) -> None:
        self._watches[place].master.rescan(now_s)

    def state(self, place: str, element_id: int) -> int | None:
        """An element's whole byte, for the bits that no lamp shows. It is None while the link is down."""
        self._gather()
        watch = self._watches[place]
        return watch.states[element_id] if watch.master.up else None

    def take_indications(self) -> list[Indication]:
        self._gather()
        indications, self._indications = self._indications, []
        return indications

    def take_notices(self) -> list[Notice]:
        self._gather()
        notices = list(self._notices)
        self._notices.clear()
        return notices

    def health(self) -> list[LinkHealth]:
        strays = self.strays + (self.standby.strays if self.standby else 0)
        masters = [(place, watch.master) for place, watch in self._watches.items()]
        return [
            LinkHealth(place, it.up, it.sent, it.received, it.retries, it.rejected + strays, it.round_trip_s)
            for place, it in masters
        ]

    @property
    def idle(self) -> bool:
        """Whether nothing but polls will be sent until `idle_until_s`, unless a control or some news comes."""
        quiet = self.quiet and (self.standby is None or self.standby.quiet)
        return quiet and all(watch.master.idle for watch in self._watches.values())

    @property
    def idle_until_s(self) -> float:
        """When the daily master clock is due, or infinity."""
        return min(watch.master.idle_until_s for watch in self._watches.values())

    def skip_to(self, now_s: float) -> list[Skipped]:
        """For a simulated wire, while both ends are idle: `station.skip(centre.skip_to(now_s))`.

        Every poll that is due before `now_s` counts as exchanged. Do it before giving either end anything new.
        """
        return [skipped for watch in self._watches.values() for skipped in watch.master.skip_to(now_s)]

    def _element_for(self, watch: _Watch, control: Control) -> int:
        slots = watch.table.slots
        if control.lamp is IndicationKind.FOLLOW:
            # TTB is asked of a route, and shown at its signal. The route that is set is the one to keep.
            routes = [
                slots[IndicationKind.ROUTE, route.id].id for route in self._layout.routes_from.get(control.element, ())
            ]
            if routes:
                return next((route for route in routes if watch.states[route] & bits.ROUTE.mask("RLK")), routes[0])
        elif slot := slots.get((control.lamp, control.element)):
            return slot.id
        raise ValueError(f"{control.element} takes no {control.lamp} control")

    def _send(self, watch: _Watch, message: m.Message, now_s: float) -> None:
        if watch.states[watch.all_stop_id] & bits.ALL_STOP.standard and _clears_signal(message):  # 3.7.1 14)
            watch.master.events.append(Dropped(message, say("all signals at the station are held at stop")))
        else:
            watch.master.send(message, now_s)

    def _gather(self) -> None:
        for place, watch in self._watches.items():
            if not watch.master.events:
                continue
            for event in watch.master.take_events():
                match event:
                    case m.Update(changes):
                        self._indications += watch.updated(changes)
                    case LinkUp(scan):
                        self._indications += (
                            Indication(IndicationKind.LINK, place, State.ON),
                            *watch.scanned(scan, afresh=True),
                        )
                    case Rescan(scan):
                        self._indications += watch.scanned(scan, afresh=False)
                    case _:
                        self._notices.append(Notice(place, event))
                        if isinstance(event, LinkLost):
                            self._indications.append(Indication(IndicationKind.LINK, place, State.OFF))


def _clears_signal(message: m.Message) -> bool:
    clearing = {
        bits.SET_ROUTE.code: bits.SET_ROUTE.mask("TRS TTB RRS"),
        bits.SET_SHUNT_ROUTE.code: bits.SET_SHUNT_ROUTE.mask("SRS ShRRS"),
    }
    return isinstance(message, m.Command) and bool(message.state & clearing.get(message.code, 0))
