"""The slider and the buttons that move through a recording. Pause and speed are the console's own."""

from __future__ import annotations

from math import ceil

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLineEdit, QSlider, QToolBar

from ars.journal.format.days import Day, days_of
from ars.journal.replay.listing import time_words
from ctc.base.text import DAY_S, clock, say, wall_clock
from ctc.base.values import BadValue, parse_time
from ui.console.desk import Desk
from ui.console.terms import verbatim
from ui.replay.door import ReplayDoor
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button
from ui.toolkit.wording import worded

DRAG_MS = 60  # A drag asks for far more moments than can be drawn.


class Transport(QToolBar):
    """The slider covers one day of the recording."""

    def __init__(self, desk: Desk, door: ReplayDoor) -> None:
        super().__init__(movable=False)
        self.setObjectName("transport")
        self.toggleViewAction().setVisible(False)
        self._desk, self._door = desk, door
        self._days = days_of(door.playback.recording)
        self.days = Chooser(((day.name, verbatim(day.date or day.name)) for day in self._days), letters=10)
        self.days.activated.connect(lambda index: door.seek(self._days[index].first_s))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(600)
        self._dragged = QTimer(self, singleShot=True, interval=DRAG_MS)
        self._dragged.timeout.connect(lambda: door.seek(self.slider.value()))
        self.slider.actionTriggered.connect(lambda: self._dragged.isActive() or self._dragged.start())
        self._first, self._last, self.moment = Label(tone=Tone.QUIET), Label(tone=Tone.QUIET), Label()
        self.go = QLineEdit(maxLength=12)
        self.go.setFixedWidth(self.fontMetrics().horizontalAdvance("8" * 18))
        self.go.returnPressed.connect(self._go)
        worded(self, self.go.setPlaceholderText, say("Go to HH:MM:SS"))
        for widget, name in ((self.days, say("Date")), (self.slider, say("Time")), (self.go, say("Go to HH:MM:SS"))):
            worded(self, widget.setAccessibleName, name)

        for move in (
            action(self, "minute_back", say("−1 min"), lambda: door.seek(door.time_s - 60), "Ctrl+Shift+Left"),
            action(self, "step_back", say("◀ Step"), lambda: door.step(False), "Ctrl+,"),
            action(self, "step_on", say("Step ▶"), lambda: door.step(True), "Ctrl+."),
            action(self, "minute_on", say("+1 min"), lambda: door.seek(door.time_s + 60), "Ctrl+Shift+Right"),
        ):
            move.setAutoRepeat(True)
            self.addWidget(button(move))
        self.addWidget(self.days).setVisible(len(self._days) > 1)
        for part in (self._first, self.slider, self._last, self.moment, self.go):
            self.addWidget(part)
        door.moved.connect(self._follow)
        self._follow()

    @property
    def day(self) -> Day:
        return next((day for day in reversed(self._days) if day.first_s <= self._door.time_s), self._days[0])

    def _follow(self) -> None:
        day = self.day
        self.moment.tell(verbatim(f"  {time_words(self._door.time_s)}  "))
        if not (self.slider.isSliderDown() or self._dragged.isActive()):
            self.days.choose(day.name)
            self._first.tell(verbatim(wall_clock(day.first_s)))
            self._last.tell(verbatim(clock(day.last_s - day.number * DAY_S)[:5]))
            self.slider.setRange(ceil(day.first_s), max(ceil(day.first_s), int(day.last_s)))
            self.slider.setValue(int(self._door.time_s))

    def _go(self) -> None:
        try:
            self._door.seek(self.day.moment_s(parse_time(self.go.text().strip())))
        except BadValue:
            self._desk.remark(say("Write a time as HH:MM or HH:MM:SS."))
        else:
            self.go.clear()
