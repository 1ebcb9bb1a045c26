"""The advice that is on offer to this desk, and the two keys that answer it."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from ars.desk.advice import Advice
from ars.desk.commands import AnswerAdvice
from ctc.base.text import Text, say
from ui.console.advice.gains import duration
from ui.console.desk import Desk
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import action

READING_MS = 1000
URGENT_S = 60


class Offers(QObject):
    """The keys act on `current`, which stays in place for as long as it is on offer, whatever else comes."""

    changed = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self.all: list[Advice] = []
        self.current: Advice | None = None
        self.accept = action(self, "accept_advice", say("Accept advice"), lambda: self._answer(True), "F12")
        self.dismiss = action(self, "dismiss_advice", say("Dismiss advice"), lambda: self._answer(False), "F10")
        self.next = action(self, "next_advice", say("Next advice"), self._step, "Ctrl+F12")
        # A key that was meant for advice which has just gone must not answer the one that takes its place.
        self._reading = QTimer(self, singleShot=True, interval=READING_MS)
        self._reading.timeout.connect(self._enable)
        desk.barred.connect(self._enable)
        desk.state.settings_changed.connect(self._take)
        desk.places_changed.connect(self._take)
        self._take()

    def choose(self, advice: Advice) -> None:
        self.current = advice
        self.changed.emit()

    def left_s(self, advice: Advice) -> int:
        return max(0, advice.deadline_s - int(self._desk.state.time_s))

    def countdown(self, advice: Advice) -> Text:
        return duration(self.left_s(advice))

    def tone(self, advice: Advice) -> Tone:
        return Tone.WARN if self.left_s(advice) <= URGENT_S else Tone.NOTE

    def _take(self) -> None:
        places, before = self._desk.places, self.current
        ours = (advice for advice in self._desk.state.settings.advice if places is None or advice.place in places)
        self.all = sorted(ours, key=lambda advice: (advice.deadline_s, advice.id))
        same = [advice for advice in self.all if before and advice.id == before.id]
        self.current = next(iter(same or self.all), None)
        if before and not same:
            self._reading.start()
        self._enable()
        self.changed.emit()

    def _enable(self) -> None:
        ready = self.current is not None and self._desk.bar is None and not self._reading.isActive()
        self.accept.setEnabled(ready)
        self.dismiss.setEnabled(ready)
        self.next.setEnabled(len(self.all) > 1)

    def _step(self) -> None:
        if self.current:
            self.choose(self.all[(self.all.index(self.current) + 1) % len(self.all)])

    def _answer(self, accept: bool) -> None:
        if advice := self.current:
            what = advice.text if accept else say("Dismiss advice")
            self._desk.send(AnswerAdvice(advice.id, accept), what)
