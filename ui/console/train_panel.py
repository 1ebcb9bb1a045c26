"""One train: its plan, what it has done, its forecast, why it waits, its radio, and the decisions about it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from ars.desk.views import CallView, Progress, TrainDetail, TrainView
from ctc.base.text import Text, say, wall_clock
from ui.console import terms
from ui.console.desk import Desk
from ui.console.lists.trains import control, lateness_tone
from ui.console.panel.targets import Kind, Target
from ui.console.radio.box import RadioBox
from ui.language.words import sentence
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, row, stack
from ui.toolkit.wording import keep_worded, worded

REFRESH_MS = 500

Entry = tuple[int, CallView]


def _pair(times: Iterable[str]) -> str:
    """Arrival and departure, or one time if they are the same."""
    return " ".join(dict.fromkeys(times)).strip()


def _planned(entry: Entry) -> str:
    call = entry[1]
    return _pair(map(wall_clock, call.planned_s)) if call.stops else f"({wall_clock(call.planned_s[1])})"


def _expected(entry: Entry) -> str:
    """What happened where that is known, and otherwise the forecast, marked with a tilde."""
    call = entry[1]
    times = [
        wall_clock(actual) if actual is not None else "" if forecast is None else f"~{wall_clock(forecast)}"
        for actual, forecast in zip(call.actual_s, call.forecast_s or (None, None), strict=True)
    ]
    if call.stops:
        return _pair(times)
    return f"({times[1] or times[0]})" if any(times) else ""


def _expected_tone(entry: Entry) -> Tone:
    call = entry[1]
    arrival_s = call.actual_s[0] or (call.forecast_s or call.planned_s)[0]
    return Tone.WARN if arrival_s - call.planned_s[0] >= 60 else _tone(entry)


def _tone(entry: Entry) -> Tone:
    return Tone.PLAIN if entry[1].stops else Tone.QUIET


def _timekeeping(train: TrainView) -> tuple[Text | None, Tone]:
    if train.progress is not Progress.RUNNING or train.origin is None:
        return None, Tone.PLAIN
    if train.late_s < 60:
        return say("On time"), Tone.GOOD
    return say("{minutes} min late so far", minutes=train.late_s // 60), lateness_tone(train)


class TrainPanel(QWidget):
    def __init__(self, desk: Desk, changes: QMenu) -> None:
        super().__init__()
        self._desk = desk
        self.number: str | None = None
        self._detail: TrainDetail | None = None
        self.title, self.late = Label(), Label()
        self.title.enlarge(1.3)
        self.summary, self.waiting = Label(wrap=True), Label(tone=Tone.NOTE, wrap=True)
        names = desk.layout.track_names
        letters = min(8, max([2, *(len(name) + 2 * (not name.isdigit()) for name in names.values())]))
        self.likely = Label(wrap=True)
        columns: tuple[Column[Entry], ...] = (
            Column(say("Station"), lambda e: terms.place(desk.layout, e[1].place), 8, tone=_tone, grows=True),
            Column(
                say("Trk"),
                lambda e: names.get((e[1].place, e[1].track or 0), str(e[1].track or "")),
                letters,
                tone=_tone,
            ),
            Column(say("Plan"), _planned, 10, tone=_tone),
            Column(say("Actual, ~forecast"), _expected, 13, tone=_expected_tone),
            Column(say("Meets"), lambda entry: " ".join(entry[1].meets), 4, grows=True),
        )
        rows = Rows(columns, lambda entry: entry[0], lambda entry: entry[0])
        self.calls = Table(rows, say("Select a train on the panel or in the list."))
        self.calls.setSortingEnabled(False)
        self.calls.opened.connect(lambda entry: desk.selection.seek(Target(Kind.PLACE, entry[1].place)))
        self.decisions = QListWidget()
        self.decisions.setWordWrap(True)
        self.decisions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.decisions.setMaximumHeight(self.fontMetrics().height() * 7)
        self.change = QPushButton()
        self.change.setMenu(changes)
        worded(self, self.change.setText, say("Change running"))
        # The menu's verbs act on the selection, which may have moved on to a signal since the train was chosen.
        changes.aboutToShow.connect(self._select_again)
        head = row(self.title, self.late, None, self.change)
        self.radio = RadioBox(desk)
        parts = head, self.summary, self.waiting, self.likely, self.radio, self.calls, self.decisions
        stack(self, *parts).setStretchFactor(self.calls, 1)
        self.setFocusProxy(self.calls)
        self._pause = QTimer(self, singleShot=True, interval=REFRESH_MS)
        self._pause.timeout.connect(self._fetch)
        desk.state.updated.connect(self._fetch_soon)
        desk.answered.connect(self._fetch)
        desk.selection.changed.connect(self._follow)
        keep_worded(self, self._list_decisions)
        self._show(None, None)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fetch()

    def _select_again(self) -> None:
        self._desk.selection.select(Target(Kind.TRAIN, self.number) if self.number else None)

    def _follow(self, target: Target) -> None:
        if target.kind is Kind.TRAIN and target.id != self.number:
            self.number = target.id
            self._show(target.id, None)
            self._fetch()

    def _fetch_soon(self) -> None:
        if not self._pause.isActive():
            self._pause.start()

    def _fetch(self) -> None:
        if self.number is not None and self.isVisible():
            self._desk.detail(self.number, partial(self._show, self.number))

    def _show(self, number: str | None, detail: TrainDetail | None) -> None:
        if number != self.number:
            return
        before, self._detail = self._detail, detail
        train = detail.train if detail else self._desk.state.trains.get(number or "")
        self.title.tell(terms.verbatim(number or ""))
        self.change.setEnabled(train is not None)
        self.late.tell(*(_timekeeping(train) if train else (None, Tone.PLAIN)))
        self.summary.tell(self._summary(train) if train else say("This number no longer exists.") if number else None)
        self.waiting.tell(train.waiting if train else None)
        self.waiting.setVisible(bool(train and train.waiting))
        self.likely.tell(likely := self._likely(detail) if detail else None)
        self.likely.setVisible(likely is not None)
        self.radio.show_train(number, detail)
        self.calls.rows.replace(enumerate(detail.calls if detail else ()))
        if (before and before.decisions) != (detail and detail.decisions):
            self._list_decisions()
        if detail and not before:
            reached = [index for index, call in enumerate(detail.calls) if call.actual_s != (None, None)]
            self.calls.scrollTo(self.calls.rows.index(max(reached, default=0), 0), Table.ScrollHint.PositionAtCenter)

    def _summary(self, train: TrainView) -> Text:
        layout = self._desk.layout
        words = say(
            "{kind} {journey}\n{position} · {control}",
            kind=layout.railway.label(train.class_name),
            journey=terms.journey(layout, train),
            position=terms.position(layout, train),
            control=control(train),
        )
        if self._detail and self._detail.next_working:
            return say("{summary} · then forms {number}", summary=words, number=self._detail.next_working)
        return words

    def _likely(self, detail: TrainDetail) -> Text | None:
        """At its next stop and at its last."""
        stops = [
            (terms.place(self._desk.layout, call.place), "–".join(dict.fromkeys(map(wall_clock, likely_s))))
            for call, likely_s in zip(detail.calls, detail.likely_s, strict=False)
            if likely_s
        ]
        if not stops:
            return None
        end = say("Likely to reach {place} at {times}", place=stops[-1][0], times=stops[-1][1])
        if len(stops) == 1:
            return end
        return say("Likely to leave {place} at {times}\n{end}", place=stops[0][0], times=stops[0][1], end=end)

    def _list_decisions(self) -> None:
        decisions = self._detail.decisions if self._detail else ()
        self.decisions.clear()
        self.decisions.addItems([f"{wall_clock(each.time_s)}  {sentence(each.text)}" for each in reversed(decisions)])
        self.decisions.setVisible(bool(decisions))
