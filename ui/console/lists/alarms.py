"""The one alarm list, its summary on the tool bar, and its sound."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from ars.desk.commands import Acknowledge
from ctc.base.text import Text, say
from ctc.model.alarms import Alarm, Severity, Topic
from ui.console import terms
from ui.console.desk import Desk
from ui.console.lists.decisions import time_of_day
from ui.console.panel.targets import Kind, Target
from ui.console.selection import target_of
from ui.console.sound import Speaker
from ui.console.state import DeskState
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import action, beside, button
from ui.toolkit.wording import keep_worded

REMINDER_MS = 10_000
SEVERITIES = {
    Severity.URGENT: (say("Urgent"), Tone.BAD),
    Severity.WARNING: (say("Warning"), Tone.WARN),
    Severity.NOTICE: (say("Notice"), Tone.NOTE),
}


def precedence(alarm: Alarm) -> tuple[bool, bool, int, int]:
    return alarm.acknowledged, not alarm.active, -alarm.severity, -alarm.last_s


def place_of(state: DeskState, alarm: Alarm) -> Target | None:
    """A train that is not on the railway is looked for where the alarm arose."""
    train = state.trains.get(alarm.subject)
    if alarm.topic is Topic.TRAFFIC and train is not None:
        return Target(Kind.TRAIN, train.number) if train.window else target_of(state.layout, alarm.place)
    return target_of(state.layout, alarm.subject) or target_of(state.layout, alarm.place)


def _severity(alarm: Alarm) -> str:
    words, tone = SEVERITIES[alarm.severity]
    return f"{tone.mark} {render(words)}"


def _standing(alarm: Alarm) -> Text:
    if alarm.acknowledged:
        return say("Acknowledged") if alarm.active else say("Over")
    return say("New") if alarm.active else say("New, now over")


def _tone(alarm: Alarm) -> Tone:
    return Tone.QUIET if alarm.acknowledged else Tone.PLAIN


class AlarmTable(Table[Alarm]):
    def __init__(self, desk: Desk, empty: Text, wanted: Callable[[Alarm], bool]) -> None:
        columns: tuple[Column[Alarm], ...] = (
            Column(
                say("Severity"),
                _severity,
                9,
                lambda alarm: -alarm.severity,
                lambda alarm: SEVERITIES[alarm.severity][1] if alarm.active else Tone.QUIET,
            ),
            Column(say("Time"), lambda alarm: time_of_day(alarm.last_s), 8, lambda alarm: alarm.last_s, _tone),
            Column(say("State"), _standing, 13, precedence, _tone),
            Column(say("Station"), lambda alarm: terms.place(desk.layout, alarm.place), 11, tone=_tone),
            Column(say("Count"), lambda a: f"×{a.count}" if a.count > 1 else "", 4, lambda a: -a.count, _tone),
            Column(say("Alarm"), lambda alarm: alarm.text, 30, tone=_tone, grows=True),
        )
        rows = Rows(columns, lambda alarm: alarm.id, precedence)
        super().__init__(rows, empty, desk.selection, partial(place_of, desk.state))
        self._wanted = wanted
        desk.state.alarms_changed.connect(self._take)
        desk.state.forgotten.connect(rows.clear)
        self._take(desk.state.alarms.values())

    def _take(self, alarms: Iterable[Alarm]) -> None:
        for alarm in alarms:
            if self._wanted(alarm):
                self.rows.put((alarm,))
            else:
                self.rows.drop((alarm.id,))


class Annunciator(QObject):
    """Sounds once for each new alarm, and again and again while an urgent one is unacknowledged."""

    changed = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self.unacknowledged: dict[int, Alarm] = {}
        self.speaker = Speaker(self)
        self.mute = action(self, "mute", say("Mute"), self.changed.emit, "Ctrl+F8")
        self.mute.setCheckable(True)
        self.reminder = QTimer(self, interval=REMINDER_MS)
        self.reminder.timeout.connect(lambda: self._sound(Severity.URGENT))
        desk.state.alarms_changed.connect(self._take)
        desk.state.forgotten.connect(self._recount)
        desk.places_changed.connect(self._recount)
        self.speaker.silent = desk.read_only is not None  # Nobody here could acknowledge what it sounded for.

    def _recount(self) -> None:
        self.unacknowledged.clear()
        self._take(self._desk.state.alarms.values())

    def _take(self, alarms: Iterable[Alarm]) -> None:
        fresh, places = [], self._desk.places
        for alarm in alarms:
            before = self.unacknowledged.pop(alarm.id, None)
            if not alarm.acknowledged and (places is None or alarm.place in places):
                self.unacknowledged[alarm.id] = alarm
                if alarm.active and (before is None or before.count < alarm.count):
                    fresh.append(alarm.severity)
        if fresh:
            self._sound(max(fresh))
        if not any(alarm.active and alarm.severity is Severity.URGENT for alarm in self.unacknowledged.values()):
            self.reminder.stop()
        elif not self.reminder.isActive():
            self.reminder.start()
        self.changed.emit()

    def _sound(self, severity: Severity) -> None:
        if not self.mute.isChecked():
            self.speaker.play(severity)


class AlarmSummary(QToolButton):
    """Always in view, even when the list is hidden or on another monitor."""

    def __init__(self, annunciator: Annunciator) -> None:
        super().__init__()
        self._annunciator = annunciator
        annunciator.changed.connect(self._refresh)
        keep_worded(self, self._refresh)

    def _refresh(self) -> None:
        alarms = self._annunciator.unacknowledged.values()
        tone = SEVERITIES[max(alarm.severity for alarm in alarms)][1] if alarms else Tone.QUIET
        words = say("New alarms: {count}", count=len(alarms)) if alarms else say("No new alarms")
        if self._annunciator.mute.isChecked():
            words = say("{subject} ({detail})", subject=words, detail=say("muted"))
        self.setText(f"{tone.mark} {render(words)}".strip())
        style = f"QToolButton {{ color: {tone.colour}; {f'border-color: {tone.colour};' if alarms else ''} }}"
        if style != self.styleSheet():
            self.setStyleSheet(style)


class AlarmList(QWidget):
    def __init__(self, desk: Desk, annunciator: Annunciator) -> None:
        super().__init__()
        self._desk, self._annunciator = desk, annunciator
        self.table = AlarmTable(desk, say("No alarms"), lambda alarm: alarm.active or not alarm.acknowledged)
        self.acknowledge = action(self, "acknowledge", say("Acknowledge"), self._acknowledge, "F8")
        self.acknowledge_all = action(self, "acknowledge_all", say("Acknowledge all"), self._all, "Shift+F8")
        self.jump = action(self, "go_to_alarm", say("Go to the place"), self._jump, "F7")
        desk.guard(self.acknowledge, self.acknowledge_all)
        beside(self, self.table, *map(button, (self.acknowledge, self.acknowledge_all, self.jump, annunciator.mute)))

    def _foremost(self) -> Alarm | None:
        return min(self._annunciator.unacknowledged.values(), key=precedence, default=None)

    def _acknowledge(self) -> None:
        chosen = self.table.chosen
        if alarm := (chosen if chosen and not chosen.acknowledged else self._foremost()):
            self._desk.send(Acknowledge(alarm.id), None)

    def _all(self) -> None:
        for alarm in list(self._annunciator.unacknowledged):
            self._desk.send(Acknowledge(alarm), None)

    def _jump(self) -> None:
        if alarm := self.table.chosen or self._foremost():
            self._desk.selection.seek(place_of(self._desk.state, alarm))
