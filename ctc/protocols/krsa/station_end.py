"""The field's end of one KRSA line: indications go in, and controls come out."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping

from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.krsa import bits, lamps
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.master import Skipped
from ctc.protocols.krsa.port import Line, Port, numbered_places
from ctc.protocols.krsa.settings import DEFAULTS, Form, Settings
from ctc.protocols.krsa.station import Station

MOST_OTHERS = 1000


def show_lamp(station: Station, table: ElementTable, indication: Indication) -> None:
    """Writes a lamp into its element. Raises ValueError for one that the place does not have."""
    lamp, state = indication.lamp, indication.state
    slot = table.slots.get((lamp, indication.element))
    if slot is None:
        if lamp is IndicationKind.LINK or (lamp in lamps.ONLY_IN_EXTENSIONS and not table.extended):
            return
        raise ValueError(f"{indication.element} has no {lamp} lamp at {table.place}")
    if state not in slot.spelling.states:
        raise ValueError(f"the {lamp} lamp of {indication.element} cannot show {state}")
    byte = slot.spelling.write(station.state(slot.id), state) & table.masks[slot.id]
    # The flag covers the fallback state at both ends, so the centre never takes that for the truth.
    if slot.unknown_id is not None and state is State.UNKNOWN:
        station.show(slot.unknown_id, station.state(slot.unknown_id) | slot.unknown_mask)
    station.show(slot.id, byte)
    if slot.unknown_id is not None and state is not State.UNKNOWN:
        station.show(slot.unknown_id, station.state(slot.unknown_id) & ~slot.unknown_mask)


class KrsaStation(Port):
    """The `End` that a simulated place, or a concentrator's places, sit behind. Each lamp is unknown until reported.

    It is itself the `End` of the main line, and `standby` is that of a concentrator's other line. `stations` gives
    each place's clock, train numbers and events.
    """

    def __init__(self, layout: Layout, places: str | Mapping[int, str], settings: Settings = DEFAULTS) -> None:
        if settings.form is Form.OUTSIDE:
            raise ValueError("an outside system does not poll, so it needs a Broadcaster")
        self._layout = layout
        self._numbered: dict[int | None, Station] = {}
        self.tables: dict[str, ElementTable] = {}
        self.stations: dict[str, Station] = {}
        for number, place in numbered_places(places, settings).items():
            table = self.tables[place] = ElementTable(layout, place, settings)
            station = Station(table.ids, table.unknown, table.id_of(bits.EIS), settings, number)
            self.stations[place] = self._numbered[number] = station
        super().__init__(self._numbered, settings)
        self.standby = Port(self._numbered, settings, Line.STANDBY) if settings.numbered else None
        self._controls: list[Control] = []
        self._others: deque[tuple[str, m.Message]] = deque(maxlen=MOST_OTHERS)

    def report(self, indication: Indication, now_s: float) -> None:
        """It waits for the next poll. IndicationKind.LINK is ignored, because the line itself is the link."""
        place = self._layout.place_of.get(indication.element, "")
        if place not in self.stations:
            raise ValueError(f"{indication.element!r} belongs to no place on this line")
        show_lamp(self.stations[place], self.tables[place], indication)

    def take_controls(self) -> list[Control]:
        """Call it after each `receive` and `bytes_to_send`, since a control's age is checked only as it arrives."""
        self._gather()
        controls, self._controls = self._controls, []
        return controls

    def take_others(self) -> list[tuple[str, m.Message]]:
        """By place, the TDE messages, and the control messages that stand for no `Control`."""
        self._gather()
        others = list(self._others)
        self._others.clear()
        return others

    @property
    def idle(self) -> bool:
        quiet = self.quiet and (self.standby is None or self.standby.quiet)
        return quiet and all(station.idle for station in self.stations.values())

    def skip(self, skipped: Iterable[Skipped]) -> None:
        """Takes what `KrsaCentre.skip_to` returned."""
        for polls in skipped:
            self._numbered[polls.last.station].skip(polls)

    def _gather(self) -> None:
        for place, station in self.stations.items():
            if station.requests:
                for request in station.requests:
                    if isinstance(request, m.Command) and (control := self._control(self.tables[place], request)):
                        self._controls.append(control)
                    else:
                        self._others.append((place, request))
                station.requests.clear()

    def _control(self, table: ElementTable, command: m.Command) -> Control | None:
        meaning = lamps.MEANING.get((command.code, command.state))
        if meaning is None or command.element not in table.ids:
            return None
        code = bits.CONTROLS[command.code]
        if not table.extended and command.state & ~code.standard:
            return None
        lamp, state = meaning
        for spelling, subject in table.elements[command.element].lamps:
            if lamp is IndicationKind.FOLLOW and spelling.lamp is IndicationKind.ROUTE:
                return Control(lamp, self._layout.routes[subject].entrance, state)
            if spelling.lamp is lamp and lamp is not IndicationKind.FOLLOW:
                return Control(lamp, subject, state)
        return None
