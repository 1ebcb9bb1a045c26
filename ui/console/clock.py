"""The clock, and the pace of a simulated day."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ars.desk.commands import SetPace
from ctc.base.text import DAY_S, clock, say
from ui.console.desk import Desk
from ui.console.terms import verbatim
from ui.language.words import tr
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button
from ui.toolkit.wording import keep_worded, worded

SPEEDS = (1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0)


class Clock(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._speed = 1.0
        self.note = Label()
        self.time = Label(verbatim("--:--:--"))
        self.time.enlarge(1.8)
        self.time.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.time.setFixedWidth(self.time.fontMetrics().horizontalAdvance("888:88:88"))
        self.pause = action(self, "pause", say("Pause"), self._pause, "Ctrl+P")
        self.pause.setCheckable(True)
        keep_worded(self, self._word_pause)
        self.faster = action(self, "faster", say("Faster"), lambda: self._step(1), "Ctrl+]")
        self.slower = action(self, "slower", say("Slower"), lambda: self._step(-1), "Ctrl+[")
        self.speed = Chooser(letters=4)
        worded(self, self.speed.setAccessibleName, say("Speed"))
        self.speed.activated.connect(lambda: self._set(float(self.speed.key)))
        self._pause_button = button(self.pause)
        box = QHBoxLayout(self)
        box.setContentsMargins(0, 0, 0, 0)
        for widget in (self.note, self.time, self._pause_button, self.speed):
            box.addWidget(widget)
        desk.state.updated.connect(self._tick)
        desk.state.simulation_changed.connect(self._follow_pace)
        desk.barred.connect(self._follow_pace)
        self._follow_pace()

    def _tick(self) -> None:
        self.time.tell(verbatim(clock(int(self._desk.state.time_s) % DAY_S)))

    def _follow_pace(self) -> None:
        simulation = self._desk.state.simulation
        for widget in (self.note, self._pause_button, self.speed):
            widget.setHidden(simulation is None)
        for each in (self.pause, self.faster, self.slower, self.speed):
            each.setEnabled(simulation is not None and simulation.failure is None and not self._desk.disconnection)
        if simulation is None:
            return
        self.pause.setChecked(not simulation.speed)
        self._word_pause()
        self._show_speed(simulation.speed or self._speed)
        if simulation.failure is not None:
            self.note.tell(say("Stopped"), Tone.BAD)
        elif simulation.finished:
            self.note.tell(say("Every train has finished"), Tone.GOOD)
        elif not simulation.speed:
            self.note.tell(say("Paused"), Tone.WARN)
        else:
            self.note.tell(None if self._desk.read_only else say("Simulation"), Tone.QUIET)

    def _word_pause(self) -> None:
        """The menu has a tick to show that it is paused. The button says what pressing it will do."""
        self.pause.setIconText(tr("Resume") if self.pause.isChecked() else tr("Pause"))

    def _show_speed(self, speed: float) -> None:
        self._speed = speed
        self.speed.offer([(str(each), verbatim(f"{each:g}×")) for each in sorted({*SPEEDS, speed})], str(float(speed)))

    def _pause(self) -> None:
        self._desk.send(SetPace(0 if self.pause.isChecked() else self._speed), None)

    def _step(self, by: int) -> None:
        index = min(max(self.speed.currentIndex() + by, 0), self.speed.count() - 1)
        self._set(float(self.speed.options[index][0]))

    def _set(self, speed: float) -> None:
        """A paused day stays paused, and resumes at the new speed."""
        self._show_speed(speed)
        if not self.pause.isChecked():
            self._desk.send(SetPace(speed), None)
