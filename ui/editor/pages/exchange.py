"""Import, with a preview of what was read and what was not, and export."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QDate
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QDateEdit, QFileDialog, QWidget

from ars.studies.meets import work_out
from ctc.base.problems import Problem
from ctc.base.text import Text, say
from timetable import edits
from timetable.document import Plan
from timetable.formats.entries import Imported
from timetable.formats.files import READS, examine, examine_text, write_plan
from timetable.formats.seasons import examine_season
from timetable.store import PERIODS, day_of
from timetable.timing import with_patterns_of
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.jobs import FEW_TRAINS, Jobs
from ui.editor.models.sheet import Field, Sheet
from ui.graph.forms import Buttons, Form
from ui.language.words import tr
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label

EVERY_DAY = say("Every day of the period")


class Intake(StrEnum):
    REPLACE = "replace"
    MERGE = "merge"
    ADD = "add"


class Finding(NamedTuple):
    row: int | None
    where: str
    tone: Tone
    what: Text


def findings(imported: Imported) -> list[Finding]:
    """What stops the import comes first, then the warnings, and then each train that was read."""

    def of(problem: Problem) -> Finding:
        where = ", ".join(filter(None, (problem.where, problem.column)))
        return Finding(
            problem.row, where, Tone.WARN if problem.warning else Tone.BAD, say("{words}", words=problem.cause)
        )

    problems = sorted(imported.problems, key=lambda problem: (problem.warning, problem.row or 0))
    read = (
        Finding(
            e.row, e.sheet or "", Tone.GOOD, say("Train {number}: {stops} stops", number=e.number, stops=len(e.stops))
        )
        for e in imported.entries
    )
    return [*map(of, problems), *read]


def date_entry(day: date) -> QDateEdit:
    made = QDateEdit(QDate(day.year, day.month, day.day))
    made.setCalendarPopup(True)
    made.setDisplayFormat("yyyy-MM-dd")
    return made


def date_of(field: QDateEdit) -> date:
    return date(field.date().year(), field.date().month(), field.date().day())


class Exchange:
    def __init__(self, window: QWidget, draft: Draft, jobs: Jobs, arrived: Callable[[], object]) -> None:
        self._window, self._draft, self._jobs, self._arrived = window, draft, jobs, arrived

    def ask_import(self) -> None:
        kinds = tr("Timetables") + f" ({' '.join(f'*{suffix}' for suffix in READS)});;" + tr("All files") + " (*)"
        paths = list(map(Path, QFileDialog.getOpenFileNames(self._window, tr("Import a timetable"), "", kinds)[0]))
        if len(paths) > 1:
            self.import_days(paths)
        elif paths:
            self.import_file(paths[0])

    def import_file(self, path: Path) -> None:
        if path.suffix.lower() == ".zip" or path.is_dir():
            day, whole = date_entry(self._day()), self._every_day()

            def take() -> None:
                if whole.isChecked():
                    self.import_days([path])
                else:
                    self._read(partial(examine, path, self._draft.railway, date_of(day)), path.stem)

            Form(self._window, say("Import a timetable"), [(say("Day"), day), (EVERY_DAY, whole)], take).open()
        else:
            self._read(partial(examine, path, self._draft.railway), path.stem)

    def import_days(self, paths: Sequence[Path]) -> None:
        self._read(partial(examine_season, paths, self._draft.railway), paths[0].stem if len(paths) == 1 else "")

    def _read(self, job: Callable[[], Imported], name: str) -> None:
        self._jobs.start(say("Reading"), job, lambda got: self._preview(got, name), reports=False)

    def _every_day(self) -> QCheckBox:
        made = QCheckBox()
        made.setChecked(self._draft.plan.period is not None or self._draft.slot in PERIODS)
        return made

    def paste(self) -> None:
        """Whole trains, from either form of table on the clipboard."""
        self._preview(examine_text(QGuiApplication.clipboard().text(), self._draft.railway), "", Intake.ADD)

    def take(self, incoming: Plan, name: str, intake: Intake, *, patterns: bool = True) -> None:
        """One step to undo, taken when the meets have been worked out. Trains that are added move no others.

        With `patterns`, a class that has none gets those of its incoming trains.
        """
        draft = self._draft
        layout, incoming = draft.layout, replace(incoming, name=name, patterns=draft.plan.patterns)

        def join(worked: Plan) -> None:
            def edit(plan: Plan) -> Plan:
                plan = replace(plan, publisher=worked.publisher.over(plan.publisher))
                if patterns:
                    plan = replace(plan, patterns=with_patterns_of(plan.patterns, layout.railway, worked.trains))
                if intake is Intake.REPLACE:
                    return replace(
                        plan, name=name or plan.name, trains=worked.trains, period=worked.period or plan.period
                    )
                plan = replace(plan, period=plan.period or worked.period)
                return edits.add(plan, worked.trains) if intake is Intake.ADD else edits.merge(plan, worked)

            if draft.edit(say("import trains"), edit):
                draft.remarked.emit(say("Trains taken in: {count}", count=len(worked.trains)), Tone.GOOD)
                if intake is Intake.REPLACE:
                    draft.choose(())
                    self._arrived()

        draft.await_trains(not self._jobs.busy or draft.loading)
        self._jobs.start(say("Working out the meets"), partial(work_out, incoming, layout), join)

    def ask_export(self) -> None:
        forms = {
            "rows.xlsx": say("Excel, a row for each stop"),
            "printed.xlsx": say("Excel, a column for each train"),
            "rows.csv": say("CSV, a row for each stop"),
            "printed.csv": say("CSV, a column for each train"),
            "rows.json": say("TRA JSON"),
            "rows.zip": say("GTFS"),
        }
        form, day, whole = Chooser(forms.items(), letters=28), date_entry(self._day()), self._every_day()

        def write() -> None:
            draft, suffix = self._draft, Path(form.key).suffix
            name, _ = QFileDialog.getSaveFileName(
                self._window, tr("Export the timetable"), draft.slot + suffix, f"*{suffix}"
            )
            if name:
                path = Path(name if name.lower().endswith(suffix) else name + suffix)
                on = None if whole.isChecked() and suffix == ".zip" else date_of(day)
                job = partial(write_plan, path, draft.plan, draft.railway, on, form.key.startswith("printed"))
                if len(draft.plan.trains) <= FEW_TRAINS:
                    self._written(path, job())
                else:
                    self._jobs.start(say("Writing the file"), job, partial(self._written, path), reports=False)

        fields = [(say("Format"), form), (say("Day"), day), *[(say("For GTFS, every day"), whole)] * whole.isChecked()]
        Form(self._window, say("Export the timetable"), fields, write).open()

    def _written(self, path: Path, warnings: list[Problem]) -> None:
        text = say("Wrote {file}. {warnings}", file=path.name, warnings="; ".join(w.cause for w in warnings[:3]))
        self._draft.remarked.emit(text, Tone.WARN if warnings else Tone.GOOD)

    def _day(self) -> date:
        return self._draft.day or day_of(self._draft.slot) or date.today()

    def _preview(self, imported: Imported, name: str, usual: Intake = Intake.REPLACE) -> None:
        fields: list[Field[Finding]] = [
            Field(say("Row"), 5, lambda finding: str(finding.row or ""), order=lambda finding: finding.row or 0),
            Field(say("Where"), 16, lambda finding: finding.where),
            Field(
                say("What was found"),
                0,
                lambda finding: say("{mark} {words}", mark=finding.tone.mark, words=finding.what),
                tone=lambda finding: finding.tone,
            ),
        ]
        rows = findings(imported)
        grid = Grid(Sheet(self._draft, fields, lambda: rows), whole_rows=True)
        grid.allow_sorting()
        intakes = [
            (Intake.REPLACE, say("Replace the plan's trains")),
            (Intake.MERGE, say("Merge, replacing trains of the same number")),
            (Intake.ADD, say("Add to the plan's trains")),
        ]
        intake, patterns = Chooser(intakes, usual), QCheckBox()
        patterns.setChecked(usual is not Intake.ADD)
        if imported.ok:
            verdict = Label(say("Trains on this railway: {count}", count=len(imported.trains)), Tone.GOOD)
        else:
            verdict = Label(say("Nothing can be imported until the errors are put right."), Tone.BAD)
        heading = [(say("Format"), Label(imported.form)), (say("Outcome"), verdict), (say("Import"), intake)]
        form = Form(
            self._window,
            say("Import a timetable"),
            [*heading, (say("Take stops and running times as patterns"), patterns)],
            lambda: self.take(imported.plan(), name, Intake(intake.key), patterns=patterns.isChecked()),
        )
        form.rows.insertRow(2, grid)
        form.buttons.button(Buttons.Ok).setEnabled(imported.ok)
        form.resize(860, 560)
        form.open()
