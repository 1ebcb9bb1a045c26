"""The trains behind a figure, the account of one of them, and the supervisor's word on the incident."""

from __future__ import annotations

from dataclasses import replace
from math import isnan
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QPushButton, QTabWidget, QVBoxLayout, QWidget

from ars.statistics.codes import marked, unmarked
from ars.statistics.source import MOST_NOTE_LETTERS, Code
from ctc.base.text import clock, say
from ui.charts.drawing import SCREEN
from ui.language.words import render, tr
from ui.reports import terms
from ui.reports.content import Column, Table, Unit
from ui.reports.frames import Frames, Selection
from ui.reports.tables import Tables
from ui.reports.views import ChartView, TableView, label
from ui.toolkit.wording import keep_worded, worded

JOURNEY_WIDTH = 400
MOST_CODE_WIDTH = 220


class DrillPanel(QWidget):
    """`replay` gives a day's index, a time and a train. `noted` gives an incident's index, a code and a note."""

    replay = Signal(int, int, str)
    noted = Signal(int, str, str)

    def __init__(self, frames: Frames) -> None:
        super().__init__()
        self._frames, self._selection = frames, Selection()
        self._moment = 0, 0
        self._incident: int | None = None
        # The railway's own codes come first. The general ones stay, since earlier notes may have them.
        own = [(each.group, code) for code, each in frames.codes.items()]
        self._codes = [(Code.NONE, ""), *own, *((code, "") for code in Code if code)]
        self.trains, self.changes, self.stops = TableView(), TableView(), TableView()
        self.heading, self.incident, self.author = label(size=15), label(), label(faint=True)
        self.code, self.note = QComboBox(), QLineEdit(maxLength=MOST_NOTE_LETTERS)
        self.replay_button, self.save_button = QPushButton(), QPushButton()
        self._journey, self._tabs, self._editor = ChartView(), QTabWidget(), QWidget()
        self._lay_out()
        self.trains.chosen.connect(self._show_train)
        self.changes.chosen.connect(self._show_change)
        self.stops.chosen.connect(self._show_stop)
        for signal in (self.replay_button.clicked, *(v.activated for v in (self.trains, self.changes, self.stops))):
            if not frames.observed:  # It has no journal to replay.
                signal.connect(lambda *_: self.replay.emit(*self._moment, self.trains.row.train))
        self.save_button.clicked.connect(self._save)
        self.note.returnPressed.connect(self._save)

    def show_trains(self, selection: Selection) -> None:
        self._selection = selection
        tables = Tables(self._frames.select(selection), (), SCREEN)
        runs = tables.runs()
        columns = [
            *runs.columns[: 1 + tables.several_days],
            *tables.times[:2],
            Column(tr("Worst (min)"), "worst_s", Unit.MINUTES),
        ]
        shown = "  ·  ".join(tables.names.selection(selection)) or tr("All trains")
        self.heading.setText(tr("{selection}: trains ({count})").format(selection=shown, count=f"{len(runs.frame):,}"))
        self.trains.show_table(replace(runs, columns=columns))
        for widget in (self._journey, self._tabs, self._editor):
            widget.setVisible(not runs.frame.empty)
        self.replay_button.setVisible(not (runs.frame.empty or self._frames.observed))
        self.trains.selectRow(0)

    def show_note(self) -> None:
        self._show_incident(self._incident)

    def _lay_out(self) -> None:
        self._tabs.addTab(self.changes, "")
        self._tabs.addTab(self.stops, "")
        self.code.addItems([""] * len(self._codes))
        self.code.setMaximumWidth(MOST_CODE_WIDTH)
        entry, editor, column = QHBoxLayout(), QVBoxLayout(self._editor), QVBoxLayout(self)
        for widget in (self.code, self.save_button):
            entry.addWidget(widget)
        editor.setContentsMargins(0, 6, 0, 0)
        editor.addWidget(self.incident)
        editor.addWidget(self.note)
        editor.addLayout(entry)
        editor.addWidget(self.author)
        parts = self.heading, self.trains, self._journey, self._tabs, self.replay_button, self._editor
        for part in parts:
            column.addWidget(part, part in (self.trains, self._tabs))
        self.code.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        worded(self, self.save_button.setText, say("Save the cause"))
        worded(self, self.note.setPlaceholderText, say("Supervisor's note"))
        keep_worded(self, self._reword)

    def _reword(self) -> None:
        self._tabs.setTabText(0, tr("Every loss and gain"))
        self._tabs.setTabText(1, tr("Actual against plan"))
        names = terms.Names(self._frames)
        for index, (code, own) in enumerate(self._codes):
            self.code.setItemText(index, names.own_code(own) if own else render(terms.CODES[code]))

    def _show_train(self) -> None:
        run = self.trains.row
        tables = Tables(self._frames.select(Selection(day=(run.day,), train=(run.train,))), (), SCREEN)
        self._journey.show_chart(tables.journey(JOURNEY_WIDTH))
        changes = tables.changes()
        signed = Column(tr("Change (min)"), lambda row: row.seconds - 2 * row.regained_s, Unit.MINUTES)
        self.changes.show_table(replace(changes, columns=[*changes.columns[1:4], signed]))
        self.stops.show_table(_without_train(tables.stops()))
        self._aim(run.day, run.moment_s)
        self._show_incident(None)
        if (found := (changes.frame["time_s"] == run.moment_s).to_numpy().nonzero()[0]).size:
            self.changes.selectRow(int(found[-1]))

    def _show_change(self) -> None:
        change, roots = self.changes.row, self._frames.roots
        self._aim(change.day, change.time_s)
        shares = roots[roots["change"] == change.change].sort_values("seconds", ascending=False)["incident"].tolist()
        sought = [incident for incident in shares if incident in self._selection.incident]
        self._show_incident(next(iter(sought or shares), None))

    def _show_stop(self) -> None:
        stop = self.stops.row
        self._aim(stop.day, next(s for s in (stop.arrival_s, stop.departure_s, stop.due_out_s) if not isnan(s)))

    def _aim(self, day: int, time_s: float) -> None:
        self._moment = int(day), max(0, int(time_s))
        self.replay_button.setText(tr("Replay the moment at {time}").format(time=clock(time_s)))

    def _show_incident(self, incident: int | None) -> None:
        self._incident, note = incident, None
        self._editor.setEnabled(incident is not None)
        if incident is None:
            self.incident.setText(tr("Choose a loss, to give its incident a cause."))
        else:
            tables = Tables(self._frames.select(Selection(incident=(incident,))), (), SCREEN)
            row: Any = next(tables.costs.itertuples())
            self.incident.setText(tables.names.cost(row))
            note = row.note
        own, text = unmarked(note.text if note else "", self._frames.codes)
        chosen = self._frames.codes[own].group if own else note.code if note else Code.NONE
        self.code.setCurrentIndex(self._codes.index((chosen, own)))
        self.note.setText(text)
        self.author.setText(f"{note.author}  {note.written[:16].replace('T', ' ')}" if note else "")

    def _save(self) -> None:
        if self._incident is not None:
            (code, own), text = self._codes[self.code.currentIndex()], self.note.text().strip()
            self.noted.emit(self._incident, code.value, marked(own, text) if own else text)


def _without_train(table: Table) -> Table:
    return replace(table, columns=table.columns[1:])
