"""The screens of specification 4.3 that watch equipment: faults, links, level crossings and the catenary."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from ctc.base.text import Text, say
from ctc.model.alarms import Topic
from ctc.model.messages import IndicationKind, State
from ui.console import terms
from ui.console.desk import Desk
from ui.console.lists.alarms import AlarmTable
from ui.console.lists.traffic import LinkTraffic
from ui.console.selection import target_of
from ui.language.words import sentence
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, row, stack

Reading = tuple[str, tuple[State, ...]]


@dataclass(frozen=True, slots=True)
class Gauge:
    """How one lamp reads in a table. Any state that is not listed reads as unknown."""

    title: Text
    lamp: IndicationKind
    states: Mapping[State, tuple[Text, Tone]]

    def read(self, state: State) -> tuple[Text, Tone]:
        return self.states.get(state, (terms.UNKNOWN, Tone.WARN))

    def column(self, index: int) -> Column[Reading]:
        def cell(reading: Reading) -> str:
            words, tone = self.read(reading[1][index])
            return f"{tone.mark} {sentence(words)}".strip()

        return Column(self.title, cell, 14, tone=lambda reading: self.read(reading[1][index])[1], grows=True)


WORKING, FAULTY = (say("Working"), Tone.PLAIN), (say("Fault"), Tone.BAD)
CONNECTED = {State.ON: (say("Connected"), Tone.PLAIN), State.OFF: (say("Link lost"), Tone.BAD)}
EQUIPMENT = Gauge(say("Equipment"), IndicationKind.FAULT, {State.OFF: WORKING, State.ON: FAULTY})
LINK = Gauge(say("Link"), IndicationKind.LINK, CONNECTED)
PROCESSOR = Gauge(
    say("ARS processor"), IndicationKind.PROCESSOR, CONNECTED | {State.PENDING: (say("Not answering"), Tone.WARN)}
)
MODE = Gauge(say("Mode"), IndicationKind.MODE, {mode: (words, Tone.PLAIN) for mode, words in terms.MODES.items()})
ROAD = Gauge(
    say("Road"),
    IndicationKind.CROSSING,
    {State.OFF: (say("Open to the road"), Tone.PLAIN), State.ON: (say("Closed to the road"), Tone.NOTE)},
)
POWER = Gauge(
    say("Power"), IndicationKind.POWER, {State.ON: (say("Live"), Tone.PLAIN), State.OFF: (say("Dead"), Tone.BAD)}
)


class LampTable(Table[Reading]):
    """A row for each element and a column for each gauge. Whatever is wrong comes to the top."""

    def __init__(
        self,
        desk: Desk,
        columns: Mapping[Text, Callable[[str], Text | str]],
        gauges: tuple[Gauge, ...],
        empty: Text,
    ) -> None:
        def naming(title: Text, name: Callable[[str], Text | str]) -> Column[Reading]:
            return Column(title, lambda reading: name(reading[0]), 30 // len(columns), grows=True)

        self._state, self._gauges = desk.state, gauges
        self._elements: dict[str, int] = {}
        shown = [naming(*each) for each in columns.items()] + [gauge.column(i) for i, gauge in enumerate(gauges)]
        rows = Rows(shown, lambda reading: reading[0], self._order)
        super().__init__(rows, empty, desk.selection, lambda reading: target_of(desk.layout, reading[0]))
        desk.state.lamps_changed.connect(self._take)
        desk.state.stale_changed.connect(self._read_all)

    def watch(self, elements: Iterable[str]) -> LampTable:
        self._elements = {element: index for index, element in enumerate(elements)}
        self._read_all()
        return self

    def _order(self, reading: Reading) -> tuple[bool, bool, int]:
        tones = [gauge.read(state)[1] for gauge, state in zip(self._gauges, reading[1], strict=True)]
        return Tone.BAD not in tones, Tone.WARN not in tones, self._elements.get(reading[0], 0)

    def _read(self, element: str) -> Reading:
        return element, tuple(self._state.lamp(gauge.lamp, element) for gauge in self._gauges)

    def _read_all(self) -> None:
        self.rows.replace(map(self._read, self._elements))

    def _take(self, changes: Iterable[tuple[IndicationKind, str]]) -> None:
        self.rows.put(self._read(element) for _, element in changes if element in self._elements)


def _station(desk: Desk) -> dict[Text, Callable[[str], Text | str]]:
    return {say("Station"): lambda element: terms.place(desk.layout, desk.layout.place_of[element])}


def link_status(desk: Desk) -> QWidget:
    table = LampTable(desk, _station(desk), (LINK, MODE, EQUIPMENT), say("No stations"))
    screen = QSplitter(Qt.Orientation.Vertical)
    screen.addWidget(table.watch(terms.interlockings(desk.layout)))
    screen.addWidget(LinkTraffic(desk))
    screen.setFocusProxy(table)
    return screen


def level_crossings(desk: Desk) -> LampTable:
    crossings = desk.layout.crossings
    names = {**_station(desk), say("Level crossing"): lambda element: crossings[element].name}
    return LampTable(desk, names, (ROAD, EQUIPMENT), say("This layout has no level crossings")).watch(crossings)


def catenary_outages(desk: Desk) -> LampTable:
    layout = desk.layout

    def extent(element: str) -> Text:
        section = layout.catenary[element]
        line = next((s for c in section.circuits if (s := layout.segment_of.get(c)) and s.id in layout.lines), None)
        return layout.describe(line.id if line else section.place)

    names = {**_station(desk), say("Section"): lambda element: layout.catenary[element].name, say("Covers"): extent}
    return LampTable(desk, names, (POWER,), say("This layout has no catenary")).watch(layout.catenary)


def signalling_faults(desk: Desk) -> AlarmTable:
    topics = (Topic.SIGNALLING, Topic.LINK)  # Section 4.3 counts the transmission lines among them.
    return AlarmTable(desk, say("No signalling faults today"), lambda alarm: alarm.topic in topics)


class CentralFaults(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._state = desk.state
        self.processor, self.centre = Label(), Label()
        self.table = AlarmTable(desk, say("No central faults today"), lambda alarm: alarm.topic is Topic.CENTRE)
        stack(self, row(self.processor, None, self.centre), self.table)
        self.setFocusProxy(self.table)
        desk.state.updated.connect(self._read)
        desk.state.stale_changed.connect(self._read)
        self._read()

    def _read(self) -> None:
        for label, name, state in (
            (self.processor, PROCESSOR.title, self._state.lamp(IndicationKind.PROCESSOR, "")),
            (self.centre, say("This desk to the centre"), State.OFF if self._state.stale else State.ON),
        ):
            words, tone = PROCESSOR.read(state)
            label.tell(say("{subject}: {state}", subject=name, state=words), tone)
