"""The console's side of the door. Whatever the centre sends, on any thread, is dealt with on the GUI thread."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ars.desk.commands import Answer, Command, SimulatorCommand
from ars.desk.door import Door
from ars.desk.views import TrainDetail, Update
from ctc.text import Text, say
from ui.console.selection import Selection
from ui.console.state import DeskState
from ui.console.theme import Tone

SILENCE_MS = 10_000  # Specification 3.3.1 e shows a link as failed after 10 s.

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Request:
    """A command and its description. One with no description is not mentioned unless it is refused."""

    command: Command | SimulatorCommand
    what: Text | None


class Desk(QObject):
    answered = Signal(object, object)  # Request, Answer
    remarked = Signal(object, object)  # Text, Tone: something to tell the dispatcher.
    asked = Signal(object)  # Question: a command needs more particulars.
    _posted = Signal()

    def __init__(self, door: Door, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.layout = door.layout
        self.state = DeskState(door.layout, self)
        self.selection = Selection(self.state)
        self.has_snapshot = False
        self._door = door
        self._open = True
        self._inbox: deque[Callable[[], object]] = deque()
        self._posted.connect(self._read_inbox, Qt.ConnectionType.QueuedConnection)
        self.silence = QTimer(self, singleShot=True, interval=SILENCE_MS)
        self.silence.timeout.connect(self._lose_touch)
        door.follow(lambda update: self._post(partial(self._take, update)))

    def send(
        self, command: Command | SimulatorCommand, what: Text | None, then: Callable[[Answer], object] | None = None
    ) -> None:
        def deliver(answer: Answer) -> None:
            self.answered.emit(Request(command, what), answer)
            if then is not None:
                then(answer)

        self._await(self._door.send(command), deliver)

    def preview(self, command: Command, then: Callable[[Answer], object]) -> None:
        self._await(self._door.preview(command), then)

    def detail(self, train: str, then: Callable[[TrainDetail | None], object]) -> None:
        self._await(self._door.detail(train), then)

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

    def _post(self, job: Callable[[], object]) -> None:
        if self._open:
            self._inbox.append(job)
            self._posted.emit()

    def _read_inbox(self) -> None:
        # Only what is here already, or a fast centre could keep the window from ever being painted.
        for _ in range(len(self._inbox)):
            if self._open and self._inbox:
                self._inbox.popleft()()

    def _take(self, update: Update) -> None:
        self.has_snapshot = True
        self.state.stale = False
        self.state.apply(update)
        self.silence.start()

    def _lose_touch(self) -> None:
        simulation = self.state.simulation
        at_rest = simulation is not None and (not simulation.speed or simulation.finished or simulation.failure)
        self.state.stale = not at_rest
