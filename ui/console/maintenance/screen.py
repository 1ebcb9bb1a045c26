"""Peers' health and alarms, point machine current against a normal throw, and track voltages."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from ctc.base.text import Text, say
from ctc.protocols.maintenance_views import KIND_NAMES, SAMPLE_S, MaintenanceView, PeerView, ThrowView
from ctc.protocols.mss.throws import running_samples, working_current
from ui.charts.lines import currents, voltages
from ui.console import terms
from ui.console.lists.decisions import time_of_day
from ui.console.maintenance.plot import Plot
from ui.console.maintenance.records import Records
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, stack
from ui.toolkit.wording import keep_worded

Finding = tuple[int, Text, Tone]


def _panes(owner: QWidget, left: QWidget, right: QWidget) -> None:
    panes = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
    panes.addWidget(left)
    panes.addWidget(right)
    panes.setSizes([10_000, 10_000])
    stack(owner, panes)
    owner.setFocusProxy(left)


def _captioned(caption: Label, main: QWidget) -> QWidget:
    made = QWidget()
    box = stack(made, caption, main)
    box.setStretchFactor(main, 1)
    box.setContentsMargins(0, 0, 0, 0)
    return made


class Peers(QWidget):
    """With no peer chosen, it lists the faults of them all."""

    def __init__(self, records: Records) -> None:
        super().__init__()
        self._records, layout = records, records.state.layout
        columns = (
            Column[PeerView](say("Name"), lambda peer: peer.title(layout.railway), 26, grows=True),
            Column[PeerView](say("Equipment"), lambda peer: KIND_NAMES[peer.kind], 18, grows=True),
            Column[PeerView](say("Station"), lambda peer: terms.place(layout, peer.place), 10, grows=True),
            Column[PeerView](say("State"), self._state, 12, tone=lambda peer: self._tone(peer)),
        )
        rows = Rows(columns, lambda peer: peer.health.place, lambda peer: (peer.health.up, not peer.faults, peer.kind))
        self.table = Table(rows, say("No maintenance links. They are set up in the field file."))
        said = Column[Finding](say("What it reports"), lambda it: it[1], 30, tone=lambda it: it[2], grows=True)
        self.findings = Table(Rows((said,), lambda it: it[0], lambda it: it[0]), say("No peer reports a fault"))
        self.counts = Label(tone=Tone.QUIET)
        _panes(self, self.table, _captioned(self.counts, self.findings))
        self.table.selectionModel().selectionChanged.connect(self._explain)

    def take(self, view: MaintenanceView) -> None:
        self.table.rows.put(view.peers)
        self._explain()

    def _tone(self, peer: PeerView) -> Tone:
        if self._records.state.stale:
            return Tone.QUIET
        return Tone.BAD if not peer.health.up else Tone.WARN if peer.faults else Tone.GOOD

    def _state(self, peer: PeerView) -> Text:
        tone, faults = self._tone(peer), say("Faults: {count}", count=len(peer.faults))
        words = {Tone.QUIET: terms.UNKNOWN, Tone.BAD: say("Silent"), Tone.WARN: faults}.get(tone, say("Healthy"))
        return say("{mark} {state}", mark=tone.mark, state=words)

    def _explain(self) -> None:
        if peer := self.table.chosen:
            lines = [(text, Tone.WARN) for text in peer.faults] + [(text, Tone.PLAIN) for text in peer.readings]
            lines = lines if peer.health.up else [(say("it is silent, so its state is unknown"), Tone.BAD)]
            health = peer.health
            counts = say(
                "Frames sent: {sent}, received: {received}, rejected: {rejected}",
                sent=health.sent,
                received=health.received,
                rejected=health.rejected,
            )
        else:
            railway = self._records.state.layout.railway
            faults = ((each.title(railway), text) for each in self._records.peers.values() for text in each.faults)
            lines = [(say("{subject}: {state}", subject=name, state=text), Tone.WARN) for name, text in faults]
            counts = say("Datagrams dropped from unknown senders: {count}", count=self._records.strangers)
        self.counts.tell(counts)
        self.findings.rows.replace((index, *line) for index, line in enumerate(lines))


class PointMachines(QWidget):
    """Those with a warning come first. With none chosen, the first is plotted."""

    def __init__(self, records: Records) -> None:
        super().__init__()
        self._layout = layout = records.state.layout

        def tone(throw: ThrowView) -> Tone:
            return Tone.WARN if throw.warning else Tone.PLAIN

        def took_s(throw: ThrowView) -> float:
            return max(map(running_samples, throw.centiamps), default=0) * SAMPLE_S

        def drew_a(throw: ThrowView) -> float:
            return sum(map(working_current, throw.centiamps)) / max(1, len(throw.centiamps)) / 100

        columns = (
            Column[ThrowView](say("Points"), lambda it: layout.describe(it.points), 22, tone=tone, grows=True),
            Column[ThrowView](say("Last throw"), lambda it: time_of_day(it.time_s), 8, lambda it: it.time_s),
            Column[ThrowView](say("Throws"), lambda it: f"{it.count:,}", 6, lambda it: it.count),
            Column[ThrowView](say("Throw time"), lambda it: f"{took_s(it):.1f} s", 6, took_s, tone),
            Column[ThrowView](say("Motor current"), lambda it: f"{drew_a(it):.1f} A", 6, drew_a, tone),
        )
        rows = Rows(columns, lambda it: it.points, lambda it: not it.warning)
        self.table = Table(rows, say("No monitored points have been thrown yet"))
        self.verdict = Label(wrap=True)
        self.plot = Plot(say("No current curve yet"))
        _panes(self, self.table, _captioned(self.verdict, self.plot))
        self.table.selectionModel().selectionChanged.connect(self._draw)

    def take(self, view: MaintenanceView) -> None:
        self.table.rows.put(view.throws)
        self._draw()

    def _draw(self) -> None:
        if not self.table.rows.rowCount():
            return
        throw = self.table.chosen or self.table.rows.item(0)
        sound = say("the last throw of {points} was normal", points=self._layout.describe(throw.points))
        self.verdict.tell(throw.warning or sound, Tone.WARN if throw.warning else Tone.GOOD)
        self.plot.draw(currents(throw))


class TrackVoltages(QWidget):
    def __init__(self, records: Records) -> None:
        super().__init__()
        self._records, layout = records, records.state.layout
        columns = (
            Column[str](say("Track circuit"), layout.describe, 30, grows=True),
            Column[str](say("Voltage"), self._volts, 8, lambda circuit: records.volts_now(circuit) or 0.0),
        )
        self.table = Table(Rows(columns, str, str), say("No track circuit is monitored"))
        self.plot = Plot(say("No voltages yet"))
        _panes(self, self.table, self.plot)
        self.table.selectionModel().selectionChanged.connect(self._draw)

    def take(self, view: MaintenanceView) -> None:
        if self.table.rows.rowCount() < len(self._records.monitor_of):
            self.table.rows.put(self._records.monitor_of)
        self.table.rows.reword()
        self._draw()

    def _volts(self, circuit: str) -> Text | str:
        return terms.UNKNOWN if (volts := self._records.volts_now(circuit)) is None else f"{volts:.1f} V"

    def _draw(self) -> None:
        if self.table.rows.rowCount():
            circuit, records = self.table.chosen or self.table.rows.item(0), self._records
            self.plot.draw(voltages(records.state.layout.describe(circuit), records.volts(circuit)))


class MaintenanceScreen(QTabWidget):
    """Only the page that can be seen is kept up to date."""

    def __init__(self, records: Records) -> None:
        super().__init__()
        self._records = records
        self.peers, self.machines, self.voltages = Peers(records), PointMachines(records), TrackVoltages(records)
        self._pages: tuple[Peers | PointMachines | TrackVoltages, ...] = (self.peers, self.machines, self.voltages)
        for page in self._pages:
            self.addTab(page, "")
        self.setDocumentMode(True)
        keep_worded(self, self._reword)
        records.changed.connect(self._take)
        records.state.stale_changed.connect(self._doubt)
        self.currentChanged.connect(self._catch_up)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
        super().showEvent(event)

    def _reword(self) -> None:
        for index, title in enumerate((say("Peers"), say("Point machines"), say("Track voltages"))):
            self.setTabText(index, render(title))

    def _take(self, view: MaintenanceView) -> None:
        if self.isVisible():
            self._pages[self.currentIndex()].take(view)

    def _catch_up(self) -> None:
        self._take(MaintenanceView(tuple(self._records.peers.values()), tuple(self._records.throws.values())))

    def _doubt(self) -> None:
        self.peers.table.rows.reword()
        self._catch_up()
