"""A station's own panel. Its controls go straight to the interlocking, which obeys in Local mode or for shunting."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QWidget

from ars.desk.commands import WorkLocally
from ctc.base.text import Text, say
from ctc.model.messages import Control, IndicationKind, State
from ui.console import terms
from ui.console.controls.routes import describe_way
from ui.console.desk import Desk
from ui.console.lists.equipment import FAULTY, Gauge, LampTable
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack

ROUTE = Gauge(
    say("State"),
    IndicationKind.ROUTE,
    {
        State.FREE: (say("Not set"), Tone.QUIET),
        State.SETTING: (say("Being set"), Tone.NOTE),
        State.LOCKED: (say("Locked"), Tone.GOOD),
        State.USED: (say("In use"), Tone.NOTE),
        State.RELEASING: (say("Being released"), Tone.NOTE),
    },
)
LIE = Gauge(
    say("Lie"),
    IndicationKind.POINTS,
    {
        State.NORMAL: (say("Normal"), Tone.PLAIN),
        State.REVERSE: (say("Reverse"), Tone.PLAIN),
        State.MOVING: (say("Moving"), Tone.NOTE),
        State.FAILED: FAULTY,
    },
)


class LocalPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        layout = desk.layout
        self.station = Chooser(terms.place_options(layout, terms.interlockings(layout)), desk.selection.station)
        self.mode = Label(wrap=True)
        self.routes = LampTable(
            desk,
            {say("Route"): lambda r: terms.chain((self._entrance(r), describe_way(layout, (r,))))},
            (ROUTE,),
            say("No routes"),
        )
        self.points = LampTable(desk, {say("Points"): lambda p: layout.points[p].name}, (LIE,), say("No points"))
        box = stack(
            self,
            self.station,
            self.mode,
            self.routes,
            row(
                self._key("local_set", say("Set"), self.routes, IndicationKind.ROUTE, State.LOCKED),
                self._key("local_cancel", say("Cancel route"), self.routes, IndicationKind.ROUTE, State.FREE),
                None,
            ),
            self.points,
            row(
                self._key("local_normal", say("Throw points normal"), self.points, IndicationKind.POINTS, State.NORMAL),
                self._key(
                    "local_reverse", say("Throw points reverse"), self.points, IndicationKind.POINTS, State.REVERSE
                ),
                None,
            ),
        )
        box.setStretchFactor(self.routes, 2)
        box.setStretchFactor(self.points, 1)
        self.setFocusProxy(self.routes)
        self.station.activated.connect(lambda: self.work(self.station.key))
        desk.state.updated.connect(self._read_mode)
        desk.state.stale_changed.connect(self._read_mode)
        self.work(self.station.key)

    def work(self, station: str) -> None:
        layout = self._desk.layout
        self.station.choose(station)
        self.routes.watch(route.id for route in layout.routes.values() if route.place == station)
        self.points.watch(points.id for points in layout.points.values() if points.place == station)
        self._read_mode()

    def _entrance(self, route: str) -> Text:
        layout = self._desk.layout
        return terms.verbatim(layout.signals[layout.routes[route].entrance].name)

    def _read_mode(self) -> None:
        if self._desk.state.lamp(IndicationKind.MODE, self.station.key) is State.LOCAL:
            self.mode.tell(say("In Local mode. A starting signal also needs departure permission."), Tone.GOOD)
        elif self._desk.state.lamp(IndicationKind.SHUNT, self.station.key) is State.ON:
            self.mode.tell(say("Shunting is permitted, so this panel can throw points."), Tone.GOOD)
        else:
            self.mode.tell(say("This panel works only while the station is in Local mode."), Tone.WARN)

    def _key(self, name: str, label: Text, table: LampTable, lamp: IndicationKind, state: State) -> QWidget:
        key = action(self, name, label, partial(self._press, label, table, lamp, state))
        self._desk.guard(key)
        return button(key)

    def _press(self, label: Text, table: LampTable, lamp: IndicationKind, state: State) -> None:
        if (reading := table.chosen) is None:
            self._desk.remark(say("Choose a row first."))
        else:
            what = say("{command} – {subject}", command=label, subject=self._desk.layout.describe(reading[0]))
            self._desk.send(WorkLocally(Control(lamp, reading[0], state)), what)
