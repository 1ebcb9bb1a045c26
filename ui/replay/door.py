"""Stands where the centre would, and plays a recording to the desk."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import TypeVar

from msgspec.structs import replace
from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from ars.desk.changes import Changes
from ars.desk.commands import ACCEPTED, Answer, Command, Outcome, SetPace, SimulatorCommand
from ars.desk.days import day_of
from ars.desk.views import Progress, Simulation, TrainDetail, Update
from ars.desk.what_if import Prospect, WhatIf
from ars.journal.replay.playback import Playback
from ctc.base.problems import BadInput
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import DAY_S, Text, say

T = TypeVar("T")

TICK_MS = 50
NEAR_S = 600  # A short way on, sending what changed is quicker than sending everything.
_READ_ONLY = Answer(Outcome.REFUSED, Refusal(Reason.INVALID, say("a replay cannot be changed")))


class ReplayDoor(QObject):
    """A `Door` that lives on the GUI thread. It opens paused."""

    moved = Signal()

    def __init__(self, playback: Playback, start_s: float) -> None:
        super().__init__()
        self.playback, self.layout = playback, playback.layout
        self.time_s, self.speed = self._within(start_s), 0.0
        self._shown: Changes | None = None
        self._told_speed: float | None = None
        self._listeners: list[Callable[[Update], None]] = []
        self._watchers: list[Callable[[Text | None], None]] = []
        self._lapse = QElapsedTimer()
        self._ticker = QTimer(self, interval=TICK_MS)
        self._ticker.timeout.connect(lambda: self.seek(self.time_s + self._lapse.restart() / 1000 * self.speed))

    def follow(self, listener: Callable[[Update], None]) -> None:
        self._listeners.append(listener)
        self._shown = None
        self.seek(self.time_s)

    def watch_link(self, listener: Callable[[Text | None], None]) -> None:
        self._watchers.append(listener)

    def seek(self, time_s: float) -> None:
        before_s, self.time_s = self.time_s, self._within(time_s)
        if self.time_s == self.playback.last_s:
            self._set_speed(0)
        try:
            self._show(before_s)
        except BadInput as bad:
            self._set_speed(0)
            self._break_off(say("{name}", name=str(bad)))
        self.moved.emit()

    def step(self, forward: bool) -> None:
        """Pause, at the next or the last moment when anything changed."""
        self._set_speed(0)
        try:
            time_s = self.playback.after(self.time_s) if forward else self.playback.before(self.time_s)
        except BadInput:
            time_s = self.time_s
        self.seek(time_s)

    def send(self, command: Command | SimulatorCommand) -> Future[Answer]:
        if not isinstance(command, SetPace):
            return _done(_READ_ONLY)
        self._set_speed(command.speed)
        self.seek(self.time_s)
        return _done(ACCEPTED)

    def preview(self, command: Command) -> Future[Answer]:
        return _done(_READ_ONLY)

    def detail(self, train: str) -> Future[TrainDetail | None]:
        if self._shown is None or (view := self._shown.trains.get(train)) is None:
            return _done(None)
        decisions = tuple(each for each in self._shown.decisions if train in (each.train, each.other))
        return _done(TrainDetail(view, self.playback.calls(view, self.time_s), decisions))

    def details(self, day: int = 0, trains: Sequence[str] | None = None) -> Future[tuple[TrainDetail, ...]]:
        known = self._shown.trains if self._shown and day == 0 else {}
        views = (known[number] for number in (known if trains is None else trains) if number in known)
        today = (v for v in views if v.progress is Progress.RUNNING or v.start_s // DAY_S == day_of(self.time_s))
        return _done(tuple(TrainDetail(view, self.playback.calls(view, self.time_s), ()) for view in today))

    def what_if(self, question: WhatIf) -> Future[Prospect]:
        return _done(Prospect(int(self.time_s), _READ_ONLY.refusal))

    def situation(self) -> Future[bytes | None]:
        return _done(None)

    def close(self) -> None:
        self._set_speed(0)

    def _show(self, before_s: float) -> None:
        if not self.playback.is_recorded(self.time_s):
            self._break_off(say("nothing was recorded at this time"))
            return
        near = self.time_s - before_s < NEAR_S
        if self._shown and near and (update := self.playback.between(before_s, self.time_s)):
            self._shown.add(update)
        else:
            self._shown, self._told_speed = self.playback.at(self.time_s), None
            update = self._shown.total()
            for watcher in self._watchers:
                watcher(None)
        if self.speed != self._told_speed:
            update, self._told_speed = replace(update, simulation=Simulation(self.speed)), self.speed
        for listener in self._listeners:
            listener(update)

    def _break_off(self, cause: Text) -> None:
        self._shown = None
        for watcher in self._watchers:
            watcher(cause)

    def _set_speed(self, speed: float) -> None:
        self.speed = speed
        self._lapse.start()
        if speed:
            self._ticker.start()
        else:
            self._ticker.stop()

    def _within(self, time_s: float) -> float:
        return min(max(time_s, self.playback.first_s), self.playback.last_s)


def _done(result: T) -> Future[T]:
    future: Future[T] = Future()
    future.set_result(result)
    return future
