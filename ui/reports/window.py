"""The supervisor's window: the report on the left, and the trains behind any figure on the right."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QProcess, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QListWidget,
    QMainWindow,
    QMenu,
    QMessageBox,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from ars.observed.running import Tally
from ars.statistics.codes import OwnCode
from ars.statistics.source import Code, Day, Note, Source, period_before
from ctc.base.problems import BadInput
from ctc.base.text import Text, clock, say
from ui.charts.drawing import PAPER, SCREEN, Chart, Palette
from ui.language.words import LANGUAGES, language, tr
from ui.reports.content import Report, Table
from ui.reports.drill import DrillPanel
from ui.reports.export import SUFFIXES, save_report
from ui.reports.filters import Beside, ComparisonBar, FilterBar
from ui.reports.frames import Frames, Selection, load
from ui.reports.front import compose
from ui.reports.views import ChartView, TableView, label
from ui.toolkit.theme import EDGE, WINDOW
from ui.toolkit.wording import keep_worded, set_language, worded

LEAD_IN_S = 60
FILE_KINDS = {"PDF (*.pdf)": ".pdf", "HTML (*.html)": ".html", "Excel (*.xlsx)": ".xlsx", "CSV (*.csv)": ".csv"}
REPLAY = (sys.executable, "-m", "ui.cli", "replay")


class SupervisorWindow(QMainWindow):
    """`days` says which of the source's days are wanted, and is asked again on each refresh.

    `other` is a run to show beside this one. With `previous`, the window opens beside the previous period.
    """

    def __init__(
        self,
        source: Source,
        days: Callable[[], Sequence[Day]],
        thresholds_s: Sequence[int],
        author: str,
        *,
        target: float | None = None,
        other: Frames | None = None,
        previous: bool = False,
        codes: Mapping[str, OwnCode] | None = None,
    ) -> None:
        super().__init__()
        self._other, self._codes = other, codes
        self._previous: dict[tuple[Day, ...], Frames] = {}
        beside = Beside.OTHER_RUN if other else Beside.PREVIOUS_PERIOD if previous else Beside.NOTHING
        self.comparison = ComparisonBar(target, beside)
        self.comparison.changed.connect(self._show_report)
        self.addToolBar(self.comparison)
        self._source, self._days, self._author = source, days, author
        self._drilled = Selection()
        self.pages, self.page = QListWidget(), QScrollArea(widgetResizable=True)
        self.pages.setStyleSheet(
            f"QListWidget {{ background: {WINDOW}; border: none; border-right: 1px solid {EDGE}; outline: none; }}"
            "QListWidget::item { padding: 5px 8px; }"
        )
        self.page.setFrameShape(QScrollArea.Shape.NoFrame)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.pages)
        self._splitter.addWidget(self.page)
        self.setCentralWidget(self._splitter)
        self._take(load(source, days(), codes), thresholds_s)
        self._splitter.setSizes([215, 770, 370])
        self._splitter.setStretchFactor(1, 1)
        self._add_menus()
        self.pages.currentRowChanged.connect(self._show_page)
        keep_worded(self, self._compose)

    @property
    def tallies(self) -> Sequence[Tally]:
        return self._frames.tallies

    def refresh(self) -> None:
        """Read the source again, for a day that is still running."""
        try:
            frames = load(self._source, self._days(), self._codes)
        except BadInput as bad:
            self._complain(str(bad))
            return
        old, sizes = (self.filters, self.drill), self._splitter.sizes()
        self._take(frames, self.filters.thresholds_s())
        self.filters.copy(old[0])
        for widget in old:
            widget.setParent(None)
            widget.deleteLater()
        self._splitter.setSizes(sizes)
        self._filter()

    def export(self, path: Path) -> None:
        try:
            save_report(self._composed(PAPER), path)
        except BadInput as bad:
            self._complain(str(bad))
        else:
            self.statusBar().showMessage(tr("Saved {file}").format(file=path))

    def _take(self, frames: Frames, thresholds_s: Sequence[int]) -> None:
        self._frames, self._previous = frames, {}
        self.filters, self.drill = FilterBar(frames, thresholds_s), DrillPanel(frames)
        self.removeToolBarBreak(self.comparison)
        self.insertToolBar(self.comparison, self.filters)
        self.insertToolBarBreak(self.comparison)
        self._splitter.addWidget(self.drill)
        self._splitter.setStretchFactor(2, 1)
        self.filters.changed.connect(self._filter)
        self.drill.noted.connect(self._note)
        self.drill.replay.connect(self._replay)
        self.statusBar().showMessage("; ".join(dict.fromkeys(map(str, self._source.problems))))

    def _add_menus(self) -> None:
        def menu(title: Text) -> QMenu:
            made = self.menuBar().addMenu("")
            worded(made, made.setTitle, title)
            return made

        file, languages = menu(say("Report")), menu(say("Language"))
        for title, keys, slot in (
            (say("Save the report as…"), QKeySequence.StandardKey.Save, self._ask_where),
            (say("Read the records again"), QKeySequence.StandardKey.Refresh, self.refresh),
            (say("Close"), QKeySequence.StandardKey.Close, self.close),
        ):
            file.addAction(action := QAction(self))
            action.setShortcuts(keys)
            action.triggered.connect(slot)
            worded(action, action.setText, title)
        for code, name in LANGUAGES.items():
            languages.addAction(name, partial(set_language, code))

    def _filter(self) -> None:
        self._drilled = Selection()
        self._compose()

    def _compose(self) -> None:
        self._show_report()
        self._drill(self._drilled)

    def _composed(self, palette: Palette) -> Report:
        selection, thresholds_s = self.filters.selection(), self.filters.thresholds_s()
        return compose(
            self._frames, selection, thresholds_s, palette, self.comparison.target(), self._beside(selection)
        )

    def _beside(self, selection: Selection) -> Frames | None:
        if self.comparison.beside() is not Beside.PREVIOUS_PERIOD:
            return self._other if self.comparison.beside() is Beside.OTHER_RUN else None
        try:
            days = tuple(period_before([self._frames.days[day] for day in selection.day], self._source.days()))
            if not days:
                self.statusBar().showMessage(tr("No day of the previous period is recorded."), 10_000)
            elif days not in self._previous:
                self._previous = {days: load(self._source, days)}
        except BadInput as bad:
            self.statusBar().showMessage(str(bad))
            return None
        return self._previous.get(days)

    def _show_report(self) -> None:
        shown = self.pages.currentRow() - self.pages.count()  # From the end, since a comparison adds a page at the top.
        self.report = report = self._composed(SCREEN)
        self.setWindowTitle(f"{report.title} · {report.subtitle} — meetpass")
        at_a_glance, scrolled = self.pages.currentRow() <= 0, self.page.verticalScrollBar().value()
        self.pages.clear()
        self.pages.addItems([tr("At a glance"), *(table.title for table in report.tables), tr("Definitions")])
        self.pages.setCurrentRow(0 if at_a_glance else max(0, self.pages.count() + shown))
        self.page.verticalScrollBar().setValue(scrolled)

    def _show_page(self, index: int) -> None:
        if index < 0:
            return
        report, column = self.report, QVBoxLayout(page := QWidget())
        column.setContentsMargins(18, 12, 18, 12)
        if index == 0:
            column.addWidget(label(report.title, size=22))
            column.addWidget(label(report.subtitle, faint=True))
            self._add_charts(column, [report.tiles])
            column.addWidget(label("\n".join(f"•  {line}" for line in report.story)))
            for row in report.charts:
                self._add_charts(column, row)
            column.addStretch()
        elif index <= len(report.tables):
            self._add_table(column, report.tables[index - 1])
        else:
            for term, meaning in report.definitions:
                column.addWidget(label(term, size=14))
                column.addWidget(label(meaning, faint=True))
            column.addStretch()
        self.page.setWidget(page)

    def _add_charts(self, column: QVBoxLayout, charts: Sequence[Chart]) -> None:
        row = QHBoxLayout()
        row.setSpacing(24)
        row.setContentsMargins(0, 4, 0, 4)
        for chart in charts:
            row.addWidget(view := ChartView(chart), 1)
            view.clicked.connect(self._drill)
        column.addLayout(row)

    def _add_table(self, column: QVBoxLayout, table: Table) -> None:
        column.addWidget(label(table.title, size=22))
        column.addWidget(label(table.definition, faint=True))
        if table.frame.empty:
            column.addWidget(label(tr("Nothing to report.")), 1, Qt.AlignmentFlag.AlignTop)
            return
        if table.chart:
            self._add_charts(column, [table.chart])
        column.addWidget(view := TableView(), 1)
        view.setMinimumHeight(260)
        view.show_table(table)
        if table.leads:
            view.chosen.connect(lambda row: self._drill(table.leads_to(row)))

    def _drill(self, selection: Selection) -> None:
        self._drilled = selection
        self.drill.show_trains(self.filters.selection().narrowed(selection))

    def _note(self, incident: int, code: str, text: str) -> None:
        row = self._frames.incidents.iloc[incident]
        note = Note(row["key"], Code(code), text, self._author, datetime.now().astimezone().isoformat("T", "seconds"))
        try:
            self._source.add_note(self._frames.days[row["day"]], note)
        except BadInput as bad:
            self._complain(str(bad))
            return
        self._frames.notes[row["day"], row["key"]] = note
        self._show_report()
        self.drill.show_note()
        self.statusBar().showMessage(tr("The cause is saved."))

    def _replay(self, day: int, time_s: int, train: str) -> None:
        """It has a process of its own, since it may take a while to open."""
        try:
            opens = self._source.replay_arguments(self._frames.days[day])
        except BadInput as bad:
            self._complain(str(bad))
            return
        process = QProcess(self)
        process.finished.connect(self._replayed)
        options = "--at", clock(time_s - LEAD_IN_S), f"--train={train}", "--language", language()
        process.start(REPLAY[0], [*REPLAY[1:], *opens, *options])
        self.statusBar().showMessage(tr("Opening the replay…"), 10_000)

    def _replayed(self, status: int, *_: object) -> None:
        if status and isinstance(process := self.sender(), QProcess) and self.isVisible():
            self._complain(bytes(process.readAllStandardError().data()).decode(errors="replace").strip())

    def _ask_where(self) -> None:
        name, kind = QFileDialog.getSaveFileName(self, tr("Save the report as…"), "", ";;".join(FILE_KINDS))
        if name:
            self.export(Path(name if name.lower().endswith(SUFFIXES) else name + FILE_KINDS[kind]))

    def _complain(self, words: str) -> None:
        box = QMessageBox(QMessageBox.Icon.Warning, "meetpass", words, parent=self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.open()
