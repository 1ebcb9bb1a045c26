"""The instructor's panel: any trouble of the scenario format, made to happen while a simulated day runs."""

from __future__ import annotations

import math
from itertools import chain

from PySide6.QtWidgets import QCheckBox, QFormLayout, QSpinBox, QWidget

from ars.desk.commands import Inject, Repair
from ars.desk.views import Progress, TrainDetail
from ctc.base.text import Text, say, wall_clock
from ctc.layout.layout import Layout
from ctc.model.scenario import RADIO_TROUBLES, Incident, Trouble
from ctc.scenarios import targets
from ctc.scenarios.incidents import NEEDS
from ui.console import terms
from ui.console.desk import Desk
from ui.console.panel.targets import Kind
from ui.console.selection import target_of
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.widgets import Chooser, Label, Option, action, button, row, stack
from ui.toolkit.wording import worded

TROUBLES = {
    Trouble.POINTS: say("Points failure"),
    Trouble.POINTS_WEAR: say("Worsening point machine"),
    Trouble.SIGNAL: say("Signal failure"),
    Trouble.TRACK_CIRCUIT: say("Track circuit failure"),
    Trouble.LOSS_OF_SHUNT: say("Loss of shunt"),
    Trouble.DELAY: say("Train delayed"),
    Trouble.STALL: say("Train stalls"),
    Trouble.CANCEL: say("Train does not start"),
    Trouble.BLOCK: say("Track or line obstructed"),
    Trouble.SPEED: say("Speed restriction"),
    Trouble.FLICKER: say("Flickering indication"),
    Trouble.LATE: say("Late indications"),
    Trouble.LOSE: say("Lost indications"),
    Trouble.LINK: say("Station link down"),
    Trouble.CABLE: say("Ring cable cut"),
    Trouble.PROCESSOR: say("ARS processor link down"),
    Trouble.STATION: say("Station equipment fault"),
    Trouble.WIND: say("High wind"),
    Trouble.CROSSING: say("Level crossing fault"),
    Trouble.ELECTRIC_LOCK: say("Electric lock not normal"),
    Trouble.POWER: say("Catenary dead"),
    Trouble.EMERGENCY: say("Emergency alarm"),
    Trouble.INTERCOM: say("Intercom call"),
    Trouble.DISPLAY: say("On-board display failure"),
    Trouble.RADIO: say("Lost radio messages"),
}
UNITS = {
    "min": say("Minutes that the centre expects, or 0"),
    "throws": say("Throws until it jams"),
    "s": say("Seconds"),
    "km/h": say("km/h"),
    "m/s": say("m/s"),
}
USUAL_VALUES = {
    Trouble.DELAY: 300,
    Trouble.BLOCK: 0,
    Trouble.SPEED: 40,
    Trouble.FLICKER: 2,
    Trouble.LOSS_OF_SHUNT: 2,
    Trouble.LATE: 5,
    Trouble.WIND: 26,
    Trouble.POINTS_WEAR: 8,
}
MOMENTARY = (Trouble.DELAY, Trouble.CANCEL)


def _subject(layout: Layout, incident: Incident) -> Text:
    if targets.Kind.TRAIN in NEEDS[incident.trouble].kinds:
        return say("train {number}", number=incident.target)
    return layout.describe(incident.target)


def _period(incident: Incident) -> str:
    return f"{wall_clock(incident.start_s)}–{'' if incident.end_s is None else wall_clock(incident.end_s)}"


class InstructorPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._targets = targets.Targets(desk.layout)
        # Only `meetpass field` has radios.
        self.trouble = Chooser([(each.value, label) for each, label in TROUBLES.items() if each not in RADIO_TROUBLES])
        self.station, self.target, self.call = Chooser(), Chooser(), Chooser()
        self.value, self.wait, self.length = QSpinBox(), QSpinBox(maximum=1440), QSpinBox(maximum=1440)
        worded(self, self.wait.setSpecialValueText, say("Now"))
        worded(self, self.length.setSpecialValueText, say("Until repaired"))
        self.silent = QCheckBox()
        worded(self, self.silent.setText, say("The depot does not say so"))
        self._unit = Label()
        fields = QWidget()
        self._form = QFormLayout(fields)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(3)
        for label, widget in (
            (Label(say("Trouble")), self.trouble),
            (Label(say("Station")), self.station),
            (Label(say("Target")), self.target),
            (Label(say("At")), self.call),
            (self._unit, self.value),
            (Label(), self.silent),
            (Label(say("Starts in (min)")), self.wait),
            (Label(say("Lasts (min)")), self.length),
        ):
            self._form.addRow(label, widget)
        columns: tuple[Column[Incident], ...] = (
            Column(say("Time"), _period, 10, lambda incident: incident.start_s),
            Column(say("Trouble"), lambda incident: TROUBLES[incident.trouble], 12, grows=True),
            Column(say("Target"), lambda incident: _subject(desk.layout, incident), 16, grows=True),
        )
        rows = Rows(columns, repr, lambda incident: incident.start_s)
        self.incidents = Table(rows, say("No incidents"))
        self.incidents.opened.connect(lambda incident: desk.selection.seek(target_of(desk.layout, incident.target)))
        inject = action(self, "inject", say("Inject"), self._inject)
        repair = action(self, "repair", say("Repair"), self._repair)
        desk.guard(inject, repair)
        stack(self, fields, row(None, button(inject)), self.incidents, row(None, button(repair)))
        self.setFocusProxy(self.trouble)
        self.trouble.activated.connect(self._choose_trouble)
        self.station.activated.connect(self._list_targets)
        self.target.activated.connect(self._list_calls)
        desk.selection.changed.connect(self._follow_selection)
        desk.state.simulation_changed.connect(self._list_incidents)
        self._choose_trouble()
        self._list_incidents()

    @property
    def _trouble(self) -> Trouble:
        return Trouble(self.trouble.key)

    def _elements_at(self, station: str) -> list[str]:
        kinds = NEEDS[self._trouble].kinds
        itself = [station] if station and targets.Kind.PLACE in kinds else []
        return [*itself, *self._targets.at(kinds, station).values()]

    def _choose_trouble(self) -> None:
        trouble, layout = self._trouble, self._desk.layout
        needs = NEEDS[trouble]
        stations = [code for code in terms.interlockings(layout) if self._elements_at(code)]
        self.station.offer(terms.place_options(layout, stations))
        for widget, shown in (
            (self.station, bool(stations)),
            (self.target, needs.kinds not in ((), (targets.Kind.PLACE,))),
            (self.call, trouble is Trouble.DELAY),
            (self.value, bool(needs.unit)),
            (self.silent, trouble is Trouble.CANCEL),
            (self.length, trouble not in MOMENTARY),
        ):
            self._form.setRowVisible(widget, shown)
        if needs.value and needs.unit:
            self._unit.tell(UNITS[needs.unit])
            self.value.setRange(math.ceil(needs.value.least), int(needs.value.most))
            self.value.setValue(USUAL_VALUES[trouble])
        self._follow_selection()

    def _follow_selection(self) -> None:
        """Whatever is pointed at on the panel becomes the target, if it suits the trouble."""
        selection, layout = self._desk.selection, self._desk.layout
        circuit, kinds = selection.circuit, NEEDS[self._trouble].kinds
        wires = (section.id for section in layout.catenary.values() if circuit in section.circuits)
        candidates = [each for each in (selection.target and selection.target.id, selection.segment, circuit) if each]
        element = next((each for each in chain(candidates, wires) if self._targets.has(kinds, each)), None)
        # The blocks of one line are shared between the stations at its two ends.
        self.station.choose(layout.place_of.get(element or "") or selection.station or "")
        self._list_targets()
        self.target.choose(element or selection.id_of(Kind.TRAIN) or "")
        self._list_calls()

    def _list_targets(self) -> None:
        layout = self._desk.layout
        if targets.Kind.TRAIN in NEEDS[self._trouble].kinds:
            to_come = (Progress.DUE, Progress.OFFERED)
            wanted = to_come if self._trouble is Trouble.CANCEL else (Progress.RUNNING, *to_come)
            trains = [train for train in self._desk.state.trains.values() if train.progress in wanted]
            trains.sort(key=lambda train: (train.progress is not Progress.RUNNING, terms.by_number(train)))
            self.target.offer(terms.train_options(layout, trains))
        else:
            here = self._elements_at(self.station.key)
            self.target.offer([(element, layout.describe(element)) for element in here])

    def _list_calls(self) -> None:
        next_stop: Option = ("", say("Its next stop"))
        train = self.target.key

        def offer(detail: TrainDetail | None) -> None:
            if detail and train == self.target.key:
                stops = (call.place for call in detail.calls[:-1] if call.stops and call.actual_s[1] is None)
                self.call.offer([next_stop, *terms.place_options(self._desk.layout, stops)])

        self.call.offer([next_stop])
        if self._trouble is Trouble.DELAY and train:
            self._desk.detail(train, offer)

    def _list_incidents(self) -> None:
        simulation = self._desk.state.simulation
        self.setEnabled(simulation is not None)
        self.incidents.rows.replace(simulation.incidents if simulation else ())

    def _inject(self) -> None:
        trouble, needs = self._trouble, NEEDS[self._trouble]
        if needs.kinds and not self.target.key:
            self._desk.remark(say("There is nothing here that this can happen to."))
            return
        start_s = self._desk.state.time_s + 60 * self.wait.value()
        end_s = start_s + 60 * self.length.value() if trouble not in MOMENTARY and self.length.value() else None
        value = self.value.value() if needs.unit else trouble is Trouble.CANCEL and self.silent.isChecked()
        incident = Incident(trouble, self.target.key, start_s, end_s, float(value), self.call.key)
        self._desk.send(Inject(incident), self._describe(incident))

    def _repair(self) -> None:
        if (incident := self.incidents.chosen) is None:
            self._desk.remark(say("Choose a row first."))
        else:
            what = say("{command} – {subject}", command=say("Repair"), subject=self._describe(incident))
            self._desk.send(Repair(incident), what)

    def _describe(self, incident: Incident) -> Text:
        label = TROUBLES[incident.trouble]
        if not incident.target:
            return label
        return say("{subject} ({detail})", subject=label, detail=_subject(self._desk.layout, incident))
