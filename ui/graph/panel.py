"""The train graph with its controls: the path, zoom, the clock, printing and export."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QWidget

from ctc.base.text import DAY_S, Text, clock, say
from ctc.base.values import BadValue, parse_time
from ctc.model.railway import Railway, TrainClass
from ui.charts.train_graph.axis import Axis, axis_through, places_in, usual_axes
from ui.charts.train_graph.inks import PAPER, class_inks
from ui.charts.train_graph.plot import HOUR_S
from ui.charts.train_graph.scene import Scene
from ui.graph import pages
from ui.graph.forms import Form, counter, entry, place_chooser
from ui.graph.paper import SUFFIXES, Paper
from ui.graph.view import ZOOM_STEP, GraphView
from ui.language.words import tr
from ui.toolkit.pdf import mend_printed
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack
from ui.toolkit.wording import worded

QUARTER_S = 900
BEHIND_S, AHEAD_S = 1200, 7200  # What is in view around the present, until the graph is zoomed.
SHORT_KM, SHORT_SPAN_S = 8, 1800  # On a short line, so much time would stand every train upright.
SAVED_MS = 15_000


class GraphPanel(QWidget):
    def __init__(self, railway: Railway, *, days: bool = False, editable: bool = False) -> None:
        super().__init__()
        self.railway, self.title = railway, railway.name
        self.classes = tuple(railway.classes.values())
        self.axes = usual_axes(railway)
        self.view = view = GraphView(railway, self.axes[0], days=days, editable=editable)
        self.chooser = Chooser(((str(at), axis.title) for at, axis in enumerate(self.axes)), letters=22)
        self.chooser.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.chooser.activated.connect(lambda at: view.set_axis(self.axes[at]))
        self.follow = action(self, "follow_clock", say("Follow the clock"), self._keep_up)
        self.follow.setCheckable(True)
        self.follow.setChecked(days)
        if days:
            view.hold_span(SHORT_SPAN_S if self.axes[0].km[-1] < SHORT_KM else BEHIND_S + AHEAD_S)
        view.panned.connect(lambda: self.follow.setChecked(False))
        self.choose_path = action(self, "choose_path", say("Path…"), self._ask_path)
        self.export = action(self, "export_graph", say("Export graph…"), lambda: self._ask_sheet(printing=False))
        self.print = action(self, "print_graph", say("Print…"), lambda: self._ask_sheet(printing=True))
        self.zooms = [
            self._zoom("narrower", "↔ −", say("Show more time"), 1 / ZOOM_STEP**2, 1),
            self._zoom("wider", "↔ +", say("Show less time"), ZOOM_STEP**2, 1),
            self._zoom("shorter", "↕ −", say("Show more of the line"), 1, 1 / ZOOM_STEP**2),
            self._zoom("taller", "↕ +", say("Show less of the line"), 1, ZOOM_STEP**2),
        ]
        clocks = [self.follow] if days else []
        tools = map(button, [self.choose_path, *self.zooms, *clocks])
        sheets = [] if editable else [self.export, self.print]  # The editor has them in its menu, and needs the room.
        self.bar = row(self.chooser, *tools, None, *map(button, sheets))
        self.saved = Label(tone=Tone.GOOD, wrap=True)
        self.saved.hide()
        self._unsay = QTimer(self, singleShot=True, interval=SAVED_MS)
        self._unsay.timeout.connect(self.saved.hide)
        stack(self, self.bar, self.saved, view).setStretchFactor(view, 1)
        self.setFocusProxy(view)

    def set_classes(self, classes: Iterable[TrainClass]) -> None:
        if (given := tuple(classes)) != self.classes:
            self.classes = given
            self.view.set_classes(given)

    def set_axis(self, axis: Axis) -> None:
        if axis.places not in [known.places for known in self.axes]:
            self.axes.append(axis)
            self.chooser.offer((str(at), known.title) for at, known in enumerate(self.axes))
        self.chooser.setCurrentIndex([known.places for known in self.axes].index(axis.places))
        self.view.set_axis(axis)

    def turn_to(self, places: Iterable[str]) -> None:
        """Change to the path that shows most of these places, unless the present one shows a stretch of them."""
        wanted = set(places)
        if len(wanted.intersection(self.view.scene.axis.places)) < min(2, len(wanted)):
            self.set_axis(max(self.axes, key=lambda axis: len(wanted.intersection(axis.places))))

    def set_now(self, time_s: float) -> None:
        self.view.set_now(time_s)
        self._keep_up()

    def _keep_up(self) -> None:
        if self.follow.isChecked() and self.view.now_s is not None:
            frame = self.view.frame
            past = BEHIND_S / (BEHIND_S + AHEAD_S)
            self.view.centre_on(self.view.now_s + (frame.end_s - frame.start_s) * (0.5 - past))

    def _zoom(self, name: str, sign: str, label: Text, in_time: float, in_distance: float) -> QAction:
        made = action(self, name, label, lambda: self.view.zoom(in_time, in_distance))
        worded(made, lambda _: made.setIconText(sign), label)
        return made

    def _ask_path(self) -> None:
        places = self.view.scene.axis.places
        first, last = (place_chooser(self.railway, chosen=places[end]) for end in (0, -1))
        via = entry(hint=say("Stations, with commas between"))

        def take() -> None:
            self.set_axis(axis_through(self.railway, [first.key, *places_in(self.railway, via.text()), last.key]))

        Form(
            self, say("Path of the graph"), [(say("From"), first), (say("By way of"), via), (say("To"), last)], take
        ).open()

    def _ask_sheet(self, *, printing: bool) -> None:
        view, frame, axis = self.view, self.view.frame, self.view.scene.axis
        today_s = view.today_s or 0
        shown = 0 if view.today_s is None else int((frame.start_s - today_s) // DAY_S)
        day = Chooser([("-1", say("Yesterday")), ("0", say("Today")), ("1", say("Tomorrow"))], str(shown))
        start, end = (
            entry(clock((time_s - today_s - shown * DAY_S) // QUARTER_S * QUARTER_S)[:5])
            for time_s in (frame.start_s, min(frame.end_s + QUARTER_S - 1, today_s + (shown + 2) * DAY_S - 1))
        )
        stations = [(str(at), say("{words}", words=self.railway.places[c].label)) for at, c in enumerate(axis.places)]
        first, last = Chooser(stations), Chooser(stations, stations[-1][0])
        paper = Chooser([(each.value, say("{words}", words=each.value)) for each in Paper], Paper.A3)
        hours = counter(6, 1, 48)

        def take() -> None:
            start_s, end_s = (
                today_s + int(day.key) * DAY_S + parse_time(field.text().strip()) for field in (start, end)
            )
            if end_s <= start_s:
                raise BadValue(tr("The end must be after the start. After midnight, write 25:00 for 1 o'clock."))
            if first.key == last.key:
                raise BadValue(tr("Choose two different stations."))
            part = axis.part(int(first.key), int(last.key))
            scene = Scene(part, [*view.scene.traces, *view.proposals], view.scene.marks)
            station = view.station if view.station in part.places else None
            span = start_s, end_s, hours.value() * HOUR_S
            inks = class_inks(PAPER, self.classes, self.railway.label)
            sheet = pages.Sheet(scene, inks, self.title, *span, station, Paper(paper.key), view.today_s)
            (self._print if printing else self._save)(sheet)

        fields: list[tuple[Text, QWidget]] = [] if view.today_s is None else [(say("Day"), day)]
        fields += [(say("From time"), start), (say("To time"), end), (say("From"), first), (say("To"), last)]
        fields += [(say("Paper"), paper), (say("Hours on a page"), hours)]
        Form(self, say("Print the graph") if printing else say("Export the graph"), fields, take).open()

    def _save(self, sheet: pages.Sheet) -> None:
        kinds = {f"{suffix[1:].upper()} (*{suffix})": suffix for suffix in SUFFIXES}
        name, kind = QFileDialog.getSaveFileName(self, tr("Export the graph"), "graph.pdf", ";;".join(kinds))
        if name:
            pages.save(sheet, path := Path(name if Path(name).suffix else name + kinds.get(kind, ".pdf")))
            self.saved.tell(say("Saved {file}", file=str(path)), Tone.GOOD)
            self.saved.show()
            self._unsay.start()

    def _print(self, sheet: pages.Sheet) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(sheet.layout.pageSize())
        printer.setPageOrientation(sheet.layout.orientation())
        if QPrintDialog(printer, self).exec():
            if not pages.print_on(printer, sheet):
                raise BadValue(tr("The printer did not take the pages."))
            mend_printed(printer.outputFileName())
