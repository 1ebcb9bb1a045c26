"""All the advice on offer, who gains and loses by it, and how the optimiser works in each area."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QFrame, QHBoxLayout, QScrollArea, QWidget

from ars.desk.advice import Advice, Effect, Optimising
from ars.desk.commands import SetOptimising
from ctc.base.text import Name, Text, say
from ui.console import terms
from ui.console.advice.gains import gain, gain_tone
from ui.console.advice.offers import Offers
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label

MODES = {Optimising.AUTOMATIC: say("Automatic"), Optimising.ADVICE: say("Advice only"), Optimising.OFF: say("Off")}
EFFECTS = (
    Column[Effect](say("Train"), lambda effect: effect.train, 5),
    Column[Effect](
        say("Effect (min:s)"),
        lambda e: gain(e.gain_s),
        11,
        lambda e: e.gain_s,
        lambda e: gain_tone(e.gain_s),
        grows=True,
    ),
)

Entry = tuple[Advice, Text]  # With its countdown, so that the row changes when that does.


class AdviceScreen(QWidget):
    def __init__(self, desk: Desk, offers: Offers) -> None:
        super().__init__()
        self._offers = offers
        columns = (
            Column[Entry](say("Time left"), lambda e: e[1], 11, lambda e: e[0].deadline_s, lambda e: offers.tone(e[0])),
            Column[Entry](say("Advice"), lambda entry: entry[0].text, 24, grows=True),
        )
        rows = Rows(columns, lambda entry: entry[0].id, lambda entry: entry[0].deadline_s)
        self.table = Table(rows, say("No advice"), desk.selection, lambda entry: Target(Kind.PLACE, entry[0].place))
        effects = Rows(EFFECTS, lambda effect: effect.train, lambda effect: -effect.gain_s)
        self.effects = Table(effects, say("Who gains and loses"), desk.selection, lambda e: Target(Kind.TRAIN, e.train))
        self.effects.setFixedWidth(26 * self.fontMetrics().horizontalAdvance("0"))
        self.modes = AreaModes(desk)
        box = QHBoxLayout(self)
        box.setContentsMargins(4, 4, 4, 2)
        box.addWidget(self.table, 1)
        box.addWidget(self.effects)
        box.addWidget(self.modes)
        self.setFocusProxy(self.table)
        self.table.selectionModel().selectionChanged.connect(self._choose)
        offers.changed.connect(self._refresh)
        desk.state.time_changed.connect(self._count_down)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _choose(self) -> None:
        entry, current = self.table.chosen, self._offers.current
        if entry and current and entry[0].id != current.id and entry[0] in self._offers.all:
            self._offers.choose(entry[0])

    def _refresh(self) -> None:
        self._count_down()
        current = self._offers.current
        self.effects.rows.replace(current.effects if current else ())
        if current and (row := self.table.rows.row_of(current.id)) is not None:
            self.table.selectRow(row)

    def _count_down(self) -> None:
        self.table.rows.replace((advice, self._offers.countdown(advice)) for advice in self._offers.all)


class AreaModes(QScrollArea):
    """Each list shows what the centre has, so one that is refused goes back."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(widgetResizable=True)
        self._desk = desk
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFixedWidth(38 * self.fontMetrics().horizontalAdvance("0"))
        self.setWidget(inside := QWidget())
        grid = QFormLayout(inside)
        grid.setContentsMargins(4, 0, 4, 0)
        grid.setVerticalSpacing(2)
        self.note = Label(tone=Tone.QUIET, wrap=True)
        grid.addRow(self.note)
        self._names = {a.name: terms.verbatim(Name(a.name, a.local_name)) for a in desk.layout.railway.areas}
        self._names = self._names or {"": say("Whole railway")}
        self.choosers = {area: Chooser(MODES.items(), letters=8) for area in self._names}
        for area, chooser in self.choosers.items():
            label = Label(self._names[area])
            label.setBuddy(chooser)
            grid.addRow(label, chooser)
            chooser.activated.connect(partial(self._set, area))
        desk.state.settings_changed.connect(self._refresh)
        desk.barred.connect(self._refresh)
        self._refresh()

    def _set(self, area: str, _: int) -> None:
        how = Optimising(self.choosers[area].key)
        what = say("Optimiser in {area}: {mode}", area=self._names[area], mode=MODES[how])
        self._desk.send(SetOptimising(area, how), what, lambda _: self._refresh())

    def _refresh(self) -> None:
        modes = dict(self._desk.state.settings.optimising)
        self.note.tell(say("Optimiser") if modes else say("the centre was not started with policy optimise"))
        for area, chooser in self.choosers.items():
            chooser.choose(modes.get(area, Optimising.OFF))
            chooser.setEnabled(area in modes and self._desk.bar is None)
