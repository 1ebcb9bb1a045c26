"""Searches the journal, and exports or prints what it finds. Opening an entry goes to its moment."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from threading import Event
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from ars.journal.format.days import Day
from ars.journal.format.kinds import Kind
from ars.journal.replay.listing import HEADINGS, cells, write_csv
from ars.journal.replay.search import KINDS, Entry, Query, search
from ctc.base.output import staged
from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.base.values import BadValue, parse_time
from ui.console.desk import Desk
from ui.console.panel import targets
from ui.console.terms import verbatim
from ui.language.words import render
from ui.replay.door import ReplayDoor
from ui.replay.paper import print_rows
from ui.toolkit.pdf import mend_printed
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack
from ui.toolkit.wording import worded

MOST_SHOWN = 2000
_LETTERS = (10, 10, 10, 12, 9, 9, 7, 50)
_TONES = {Kind.COMMAND: Tone.NOTE, Kind.ALARM: Tone.WARN, Kind.CENTRE: Tone.BAD, Kind.INDICATION: Tone.QUIET}

Found = tuple[int, Entry]


class Finder(QWidget):
    """The work is done on another thread. `day` gives the day that is being watched, which is the one searched."""

    finished = Signal()
    _answered = Signal(object)

    def __init__(self, desk: Desk, door: ReplayDoor, day: Callable[[], Day]) -> None:
        super().__init__()
        self._recording, self._day = door.playback.recording, day
        self._worker, self._stop = ThreadPoolExecutor(1), Event()
        self._answered.connect(lambda deliver: deliver(), Qt.ConnectionType.QueuedConnection)
        self.since, self.until = self._box(say("From HH:MM")), self._box(say("Until HH:MM"))
        self.train, self.operator = self._box(say("Train")), self._box(say("Operator or desk"))
        places = ((code, desk.layout.describe(code)) for code in desk.layout.railway.places)
        self.station = Chooser([("", say("Every station")), *places])
        self.kind = Chooser([("", say("Every kind")), *((kind.value, words) for kind, words in KINDS.items())])
        worded(self, self.station.setAccessibleName, say("Station"))
        worded(self, self.kind.setAccessibleName, say("Kind"))
        self.status = Label()
        columns = [
            Column[Found](heading, partial(self._cell, index), letters, tone=_tone, grows=heading is HEADINGS[-1])
            for index, (heading, letters) in enumerate(zip(HEADINGS, _LETTERS, strict=True))
        ]
        time = replace(columns[1], order=lambda found: found[0])
        rows = Rows([time, *columns[2:]], lambda found: found[0], lambda found: found[0])
        self.table = Table(rows, say("No entries to show"), desk.selection, _target)
        self.table.setMinimumHeight(8 * self.table.verticalHeader().defaultSectionSize())
        self.table.opened.connect(lambda found: door.seek(found[1].time_s))
        commands = (
            action(self, "search_journal", say("Search"), self.search),
            action(self, "export_journal", say("Export…"), self._ask_for_file),
            action(self, "print_journal", say("Print…"), self._ask_for_printer),
        )
        boxes = (self.since, self.until, self.station, self.train, self.operator, self.kind)
        stack(self, row(*boxes, *map(button, commands), None), self.table, self.status)
        self.setFocusProxy(self.since)

    def search(self) -> None:
        if query := self._query():
            self.stop()
            self._stop = stop = Event()
            found = islice(search(self._recording, query, stop.is_set), MOST_SHOWN + 1)
            self._start(lambda: list(found), lambda entries: None if stop.is_set() else self._show(entries))

    def export(self, path: Path) -> None:
        """Every entry that matches, however many are shown."""

        def write(query: Query) -> int:
            with staged(path.parent) as scratch:
                return write_csv(scratch / path.name, self._recording, search(self._recording, query), render)

        def tell(count: int) -> None:
            self.status.tell(say("Entries written to {file}: {count}", file=str(path), count=count), Tone.GOOD)

        if query := self._query():
            self._start(partial(write, query), tell)

    def print_on(self, printer: QPagedPaintDevice) -> None:
        title = render(say("Journal of {railway}", railway=self._recording.header.layout.railway.name))
        print_rows(printer, title, (cells(self._recording, entry, render) for _, entry in self.table.rows.items()))

    def stop(self) -> None:
        self._stop.set()

    def _query(self) -> Query | None:
        day, since, until = self._day(), self.since.text().strip(), self.until.text().strip()
        try:
            return Query(
                day.moment_s(parse_time(since)) if since else day.first_s,
                day.moment_s(parse_time(until)) + 0.999 if until else day.last_s,
                self.station.key,
                self.train.text().strip(),
                self.operator.text().strip(),
                frozenset([Kind(self.kind.key)] if self.kind.key else []),
            )
        except BadValue:
            self.status.tell(say("Write a time as HH:MM or HH:MM:SS."), Tone.BAD)
            return None

    def _start(self, work: Callable[[], Any], then: Callable[[Any], object]) -> None:
        def deliver(future: Future[Any]) -> None:
            try:
                then(future.result())
            except BadInput as bad:
                self.status.tell(verbatim(str(bad)), Tone.BAD)
            self.finished.emit()

        self.status.tell(say("Searching…"), Tone.QUIET)
        self._worker.submit(work).add_done_callback(lambda future: self._answered.emit(partial(deliver, future)))

    def _show(self, entries: list[Entry]) -> None:
        self.table.rows.clear()
        self.table.rows.put(enumerate(entries[:MOST_SHOWN]))
        if len(entries) > MOST_SHOWN:
            words = say("Only the first {count} entries are shown and printed. Export has them all.", count=MOST_SHOWN)
            self.status.tell(words, Tone.WARN)
        else:
            words = say("Entries found: {count}. Open one to go to its moment.", count=len(entries))
            self.status.tell(words, Tone.QUIET)

    def _cell(self, index: int, found: Found) -> str:
        return cells(self._recording, found[1], render)[index]

    def _box(self, hint: Text) -> QLineEdit:
        box = QLineEdit(maxLength=64)
        box.setMaximumWidth(self.fontMetrics().horizontalAdvance("8" * 17))
        worded(self, box.setPlaceholderText, hint)
        worded(self, box.setAccessibleName, hint)
        box.returnPressed.connect(self.search)
        return box

    def _ask_for_file(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, render(say("Export…")), "journal.csv", "CSV (*.csv)")
        if name:
            self.export(Path(name))

    def _ask_for_printer(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if QPrintDialog(printer, self).exec():
            self.print_on(printer)
            mend_printed(printer.outputFileName())


def _tone(found: Found) -> Tone:
    return _TONES.get(found[1].kind, Tone.PLAIN)


def _target(found: Found) -> targets.Target | None:
    entry = found[1]
    if entry.trains:
        return targets.Target(targets.Kind.TRAIN, entry.trains[0])
    return targets.Target(targets.Kind.PLACE, entry.places[0]) if entry.places else None
