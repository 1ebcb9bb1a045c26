"""The console's side of the door. Whatever the centre sends, on any thread, is dealt with on the GUI thread."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Protocol, TypeVar, runtime_checkable

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QAction

from ars.desk.changes import added_up
from ars.desk.commands import ACCEPTED, Answer, Command, Outcome, SetPace, SimulatorCommand
from ars.desk.door import Door
from ars.desk.views import TrainDetail, Update
from ars.desk.what_if import Prospect, WhatIf
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say
from ui.console.selection import Selection
from ui.console.state import DeskState
from ui.toolkit.theme import Tone

SILENCE_MS = 10_000  # Specification 3.3.1 e shows a link as failed after 10 s.
TURN_S = 0.05

T = TypeVar("T")


@runtime_checkable
class Breakable(Protocol):
    """A door whose stream of updates can break off and begin again."""

    def watch_link(self, listener: Callable[[Text | None], None]) -> None:
        """Tell the listener why the stream broke off, or None just before it begins again with a snapshot."""


@dataclass(frozen=True, slots=True)
class Request:
    """A command and its description. One with no description is not mentioned unless it is refused."""

    command: Command | SimulatorCommand
    what: Text | None


class Desk(QObject):
    """`read_only` says why this desk may only watch, as in a replay."""

    answered = Signal(object, object)  # Request, Answer
    remarked = Signal(object, object)  # Text, Tone: something to tell the dispatcher.
    asked = Signal(object)  # Question: a command needs more particulars.
    tried = Signal(object, object)  # WhatIf, Prospect
    barred = Signal(bool)  # Whether it now takes no commands.
    places_changed = Signal()
    _posted = Signal()

    def __init__(self, door: Door, parent: QObject | None = None, read_only: Text | None = None) -> None:
        super().__init__(parent)
        self.read_only = read_only
        self.places: frozenset[str] | None = None  # Those whose alarms it answers for, with "" for the centre. Or all.
        self.disconnection: Text | None = None
        self.layout = door.layout
        self.state = DeskState(door.layout, self)
        self.selection = Selection(self.state)
        self.has_snapshot = False
        self.door = door
        self._starts_afresh = False
        self._open = True
        self._woken = False
        self._inbox: deque[Update | Callable[[], object]] = deque()
        self._posted.connect(self._read_inbox, Qt.ConnectionType.QueuedConnection)
        self.silence = QTimer(self, singleShot=True, interval=SILENCE_MS)
        self.silence.timeout.connect(self._lose_touch)
        self.state.stale_changed.connect(self._announce_bar)
        if isinstance(door, Breakable):
            door.watch_link(lambda cause: self._post(partial(self._take_link, cause)))
        door.follow(self._post)

    @property
    def bar(self) -> Text | None:
        """Why no command can be given now. None is ever kept to be sent later."""
        if self.read_only:
            return self.read_only
        if self.state.stale:
            return say("this desk is out of touch with the centre")
        return None if self.has_snapshot else say("waiting for the first indications from the centre")

    def guard(self, *commands: QAction) -> None:
        """Grey these out whenever the desk takes no commands."""
        for command in commands:
            command.setDisabled(self.bar is not None)
            self.barred.connect(command.setDisabled)

    def send(
        self, command: Command | SimulatorCommand, what: Text | None, then: Callable[[Answer], object] | None = None
    ) -> None:
        def deliver(answer: Answer) -> None:
            self.answered.emit(Request(command, what), answer)
            if then is not None:
                then(answer)

        if self.bar is None or (isinstance(command, SetPace) and self.disconnection is None):
            self._await(self.door.send(command), deliver)
        else:
            deliver(Answer(Outcome.REFUSED, Refusal(Reason.INVALID, self.bar)))

    def preview(self, command: Command, then: Callable[[Answer], object]) -> None:
        self._await(self.door.preview(command), then)

    def detail(self, train: str, then: Callable[[TrainDetail | None], object]) -> None:
        self._await(self.door.detail(train), then)

    def details(
        self, day: int, trains: Sequence[str] | None, then: Callable[[tuple[TrainDetail, ...]], object]
    ) -> None:
        self._await(self.door.details(day, trains), then)

    def what_if(self, question: WhatIf, then: Callable[[Answer], object]) -> None:
        def deliver(prospect: Prospect) -> None:
            then(Answer(Outcome.REFUSED, prospect.refusal) if prospect.refusal else ACCEPTED)
            if prospect.refusal is None:
                self.tried.emit(question, prospect)

        self._await(self.door.what_if(question), deliver)

    def situation(self, then: Callable[[bytes | None], object]) -> None:
        self._await(self.door.situation(), then)

    def remark(self, text: Text, tone: Tone = Tone.WARN) -> None:
        self.remarked.emit(text, tone)

    def leave(self) -> None:
        """Ignore whatever else arrives. The door stays open, for it may serve other desks."""
        self._open = False
        self.silence.stop()

    def _await(self, future: Future[T], then: Callable[[T], object]) -> None:
        def deliver() -> None:
            if future.cancelled():
                self.remark(say("The centre did not answer."), Tone.BAD)
            elif error := future.exception():
                self.remark(say("The centre could not answer: {cause}", cause=str(error)), Tone.BAD)
            else:
                then(future.result())

        future.add_done_callback(lambda _: self._post(deliver))

    def _post(self, job: Update | Callable[[], object]) -> None:
        if self._open:
            self._inbox.append(job)
            self._wake()

    def _wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._posted.emit()

    def _read_inbox(self) -> None:
        """One short turn at a time, or a fast centre would keep the window from its painting and its keys."""
        self._woken, until_s = False, monotonic() + TURN_S
        while self._open and self._inbox:
            job = self._next_job()
            if self._inbox:
                self._wake()  # Beforehand, since the job may open a dialog or fail.
            job()
            if monotonic() >= until_s:
                return

    def _next_job(self) -> Callable[[], object]:
        """Updates that have piled up are taken as one, so that the picture never falls behind the railway."""
        job = self._inbox.popleft()
        if not isinstance(job, Update):
            return job
        updates = [job]
        while not updates[-1].links and self._inbox and isinstance(later := self._inbox[0], Update):
            updates.append(later)
            self._inbox.popleft()
        return partial(self._take, added_up(updates))

    def _take(self, update: Update) -> None:
        if self.disconnection is not None:
            return
        if self._starts_afresh:
            self._starts_afresh = False
            self.state.forget()
        first, self.has_snapshot = not self.has_snapshot, True
        self.state.stale = False
        self.state.apply(update)
        if first:
            self._announce_bar()
        self.silence.start()

    def _take_link(self, cause: Text | None) -> None:
        self.disconnection, self._starts_afresh = cause, True
        if cause is not None:
            self.silence.stop()
            self.state.stale = True
        self._announce_bar()

    def _announce_bar(self) -> None:
        self.barred.emit(self.bar is not None)

    def _lose_touch(self) -> None:
        simulation = self.state.simulation
        at_rest = simulation is not None and (not simulation.speed or simulation.finished or simulation.failure)
        self.state.stale = not at_rest
