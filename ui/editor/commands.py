"""What can be done to the chosen trains."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, timedelta
from functools import partial

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QCheckBox, QWidget

from ars.studies.checking.pathfinding import find_paths
from ars.studies.meets import work_out
from ctc.base.text import Text, say
from timetable import edits
from timetable.days import Period, parse_days
from timetable.document import Plan, check_fits, decode, encode
from timetable.formats.cells import parse_clock
from timetable.periods import with_period
from ui.charts.train_graph.axis import places_in
from ui.editor.draft import Draft
from ui.editor.grid import table_text
from ui.editor.jobs import FEW_TRAINS, Jobs, waiting
from ui.editor.models.sheet import short_clock
from ui.editor.pages.exchange import date_entry, date_of
from ui.editor.pages.patterns import class_options
from ui.graph.forms import Form, counter, entry, place_chooser
from ui.graph.view import SNAP_S
from ui.language.words import render
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action

TRAINS_MIME = "application/x-meetpass-trains"
MOST_MINUTES = 24 * 60
USUAL_PERIOD_DAYS = 181
DAYS_HINT = say("Mon–Fri from 2026-07-01, except 2026-07-06, also 2026-07-11")


class TrainCommands(QObject):
    def __init__(self, window: QWidget, draft: Draft, jobs: Jobs, sought: Callable[[], object]) -> None:
        super().__init__(window)
        self._window, self._draft, self._jobs, self._sought = window, draft, jobs, sought
        self._needs: dict[QAction, range] = {}
        one, two, some = range(1, 2), range(2, 3), range(1, 1 << 30)
        self.new = action(self, "new_train", say("New train…"), self._ask_new, "Ctrl+N")
        self.repeat = self._command("repeat", say("Repeat…"), self._ask_repeat, "Ctrl+R", one)
        self.duplicate = self._command("duplicate", say("Copy to another time…"), self._ask_copy, "Ctrl+D", some)
        self.move = self._command("move", say("Move…"), self._ask_move, "Ctrl+M", some)
        self.earlier = self._command("earlier", say("30 seconds earlier"), lambda: self._nudge(-1), "Alt+Left", some)
        self.later = self._command("later", say("30 seconds later"), lambda: self._nudge(1), "Alt+Right", some)
        self.shorten = self._command("shorten", say("Shorten…"), self._ask_cut, "", one)
        self.join = self._command("join", say("Merge two trains end to end"), self._join, "Ctrl+J", two)
        self.days = self._command("set_days", say("Days of operation…"), self._ask_days, "", some)
        self.split = self._command("split_days", say("Run differently on some days…"), self._ask_split, "", some)
        self.period = action(self, "set_period", say("Period…"), self._ask_period)
        self.retime = self._command("retime", say("Retime from the patterns"), self._retime, "", some)
        self.path = self._command("find_path", say("Find a path"), self._find_path, "F7", some)
        self.delete = self._command("delete_trains", say("Delete trains"), self._delete, "", some)
        self.meets = action(self, "work_out", say("Work out the meets"), self._work_out, "F6")
        for nudge in (self.earlier, self.later):
            nudge.setAutoRepeat(True)
        draft.chosen_changed.connect(self._enable)
        self._enable()

    def copy(self) -> None:
        """As trains for another plan, and as a row for each stop for a spreadsheet."""
        if trains := self._draft.trains:
            stops = [
                (t.number, t.class_code, v.place, short_clock(v.arrival_s), short_clock(v.departure_s))
                for t in trains
                for v in t.visits
                if v.stops
            ]
            data = QMimeData()
            data.setData(TRAINS_MIME, encode(Plan(trains=tuple(trains))))
            data.setText(table_text([("train", "class", "station", "arrival", "departure"), *stops]))
            QGuiApplication.clipboard().setMimeData(data)

    def paste(self) -> bool:
        """False if the clipboard has no trains that an editor put there."""
        data = QGuiApplication.clipboard().mimeData()
        if data is None or not data.hasFormat(TRAINS_MIME):
            return False

        def edit(plan: Plan) -> Plan:
            copied = decode(bytes(data.data(TRAINS_MIME).data()))
            check_fits(copied, self._draft.railway)
            return edits.paste(plan, copied.trains)

        self._draft.edit(say("paste trains"), edit)
        return True

    def _command(self, name: str, label: Text, run: Callable[[], object], keys: str, needs: range) -> QAction:
        made = action(self, name, label, run, keys)
        self._needs[made] = needs
        return made

    def _enable(self) -> None:
        for command, needs in self._needs.items():
            command.setEnabled(len(self._draft.chosen) in needs)

    def _ask(
        self,
        title: Text,
        fields: list[tuple[Text, QWidget]],
        edit: Callable[[Plan], Plan],
        then: Callable[[], object] = object,
    ) -> None:
        @waiting()
        def take() -> None:
            self._draft.put(title, edit(self._draft.plan))
            self._sought()
            then()

        Form(self._window, title, fields, take).open()

    def _ask_new(self) -> None:
        draft = self._draft
        like = next(iter(draft.trains), None)
        way = like.way if like else [code for code, place in draft.railway.places.items() if place.controlled]
        number = entry(edits.free_number(draft.plan, like.number if like else "101"))
        kind = Chooser(class_options(draft), like.class_code if like else None)
        origin, destination = (place_chooser(draft.railway, chosen=way[end]) for end in (0, -1))
        via = entry(hint=say("Stations, with commas between"))
        time = entry(short_clock(like.start_s + 3600 if like else 6 * 3600))
        fit = QCheckBox()

        def edit(plan: Plan) -> Plan:
            stations = places_in(draft.railway, via.text())
            start_s = parse_clock(time.text().strip())
            train = draft.timing.generate(
                number.text().strip(), kind.key, origin.key, destination.key, start_s, stations
            )
            return edits.add(plan, [train])

        def then() -> None:
            if fit.isChecked():
                self._find_path()

        fields = [(say("Train number"), number), (say("Class"), kind), (say("From"), origin), (say("To"), destination)]
        more = [(say("By way of"), via), (say("Departure time"), time), (say("Find a path"), fit)]
        self._ask(say("New train"), [*fields, *more], edit, then)

    def _ask_repeat(self) -> None:
        every, count, step = counter(60, 1, MOST_MINUTES), counter(3, 1, 500), counter(2, 1, 1000)
        self._ask(
            say("Repeat a train"),
            [(say("Every (minutes)"), every), (say("More trains"), count), (say("Numbers go up by"), step)],
            lambda plan: edits.repeat(plan, self._draft.chosen[0], every.value() * 60, count.value(), step.value()),
        )

    def _ask_shift(self, title: Text, usual: int, edit: Callable[[Plan, tuple[int, ...], int], Plan]) -> None:
        minutes = counter(usual, -MOST_MINUTES, MOST_MINUTES)
        fields: list[tuple[Text, QWidget]] = [(say("Minutes later (minus for earlier)"), minutes)]
        self._ask(title, fields, lambda plan: edit(plan, self._draft.chosen, minutes.value() * 60))

    def _ask_copy(self) -> None:
        self._ask_shift(say("Copy trains"), 60, edits.copy)

    def _ask_move(self) -> None:
        self._ask_shift(say("Move trains"), 5, edits.move)

    def _ask_cut(self) -> None:
        train, places = self._draft.trains[0], self._draft.railway.places
        stops = [(str(at), say("{words}", words=places[v.place].label)) for at, v in enumerate(train.visits) if v.stops]
        first, last = Chooser(stops), Chooser(stops, stops[-1][0])
        self._ask(
            say("Shorten a train"),
            [(say("From"), first), (say("To"), last)],
            lambda plan: edits.put(plan, edits.cut(plan.train(train.id), int(first.key), int(last.key))),
        )

    def _ask_days(self) -> None:
        draft = self._draft
        days = entry(render(draft.trains[0].days.text), DAYS_HINT)

        def edit(plan: Plan) -> Plan:
            for train_id in draft.chosen:
                plan = edits.with_days(plan, train_id, parse_days(days.text()))
            return plan

        self._ask(say("Days of operation"), [(say("Runs on"), days), (say("For example"), Label(DAYS_HINT))], edit)

    def _ask_split(self) -> None:
        days = entry(str(self._draft.day or ""), DAYS_HINT)
        self._ask(
            say("Run differently on some days"),
            [(say("Runs on"), days), (say("For example"), Label(DAYS_HINT))],
            lambda plan: edits.split_days(plan, self._draft.chosen, parse_days(days.text())),
        )

    def _ask_period(self) -> None:
        period = self._draft.plan.period or Period(date.today(), date.today() + timedelta(USUAL_PERIOD_DAYS))
        first, last, dated = date_entry(period.first), date_entry(period.last), QCheckBox()
        dated.setChecked(True)
        self._ask(
            say("The plan's period"),
            [(say("First day"), first), (say("Last day"), last), (say("The plan is for a period"), dated)],
            lambda plan: with_period(plan, Period(date_of(first), date_of(last)) if dated.isChecked() else None),
        )

    def _nudge(self, steps: int) -> None:
        self._draft.edit(say("move trains"), lambda plan: edits.move(plan, self._draft.chosen, steps * SNAP_S))

    def _join(self) -> None:
        first, second = sorted(self._draft.trains, key=lambda train: train.start_s)
        self._draft.edit(say("merge two trains"), lambda plan: edits.join(plan, first.id, second.id))

    def _retime(self) -> None:
        draft = self._draft
        draft.edit(say("retime trains"), lambda plan: edits.put(plan, *map(draft.timing.retimed, draft.trains)))

    def _delete(self) -> None:
        self._draft.edit(say("delete trains"), lambda plan: edits.delete(plan, self._draft.chosen))

    def _find_path(self) -> None:
        draft, trains = self._draft, self._draft.trains

        def take(plan: Plan) -> None:
            draft.put(say("find a path"), plan)
            found = [plan.train(train.id) for train in trains]
            lost_s = sum(max(new.finish_s - old.finish_s, 0) for old, new in zip(trains, found, strict=True))
            lost = say("{minutes} min", minutes=f"{round(lost_s / 60, 1):g}")
            text = say("{count} trains have paths, and arrive {lost} later in all.", count=len(found), lost=lost)
            if len(found) == 1:
                text = say(
                    "Train {number} has a path: it leaves at {start} and arrives at {finish}, "
                    "{lost} later than before.",
                    number=found[0].number,
                    start=short_clock(found[0].start_s),
                    finish=short_clock(found[0].finish_s),
                    lost=lost,
                )
            draft.remarked.emit(text, Tone.GOOD)

        job = partial(find_paths, draft.plan, draft.layout, [train.id for train in trains])
        if len(draft.plan.trains) <= FEW_TRAINS:
            draft.attempt(lambda: take(job()))
        else:
            self._jobs.start(say("Finding a path"), job, draft.unless_changed(take))

    def _work_out(self) -> None:
        draft = self._draft
        take = draft.unless_changed(partial(draft.put, say("work out the meets")))
        self._jobs.start(say("Working out the meets"), partial(work_out, draft.plan, draft.layout), take)
