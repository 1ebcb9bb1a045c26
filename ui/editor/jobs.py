"""Long work, with its progress shown.

It is done in another process. In a thread it would hold Python's lock, which a table needs for every cell it paints.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from threading import Event, Thread
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from ctc.base.text import Text, say
from ui.editor.worker import Outcome, Step, work
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, button

T = TypeVar("T")
POLL_S = 0.05
FEW_TRAINS = 50  # A path or an export in so small a plan takes less time than starting a process.


@contextmanager
def waiting() -> Iterator[None]:
    """For work of a second or two, which is not worth a process."""
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


class Jobs(QWidget):
    """One job at a time."""

    remarked = Signal(object, object)  # Text, Tone
    ended = Signal()  # However it went.
    _progressed = Signal(int, int)
    _ended = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._thread: Thread | None = None
        self._then: Callable[[Any], object] | None = None
        self._outcome = Outcome()
        self._stop = Event()
        self.label, self.bar = Label(), QProgressBar()
        self.bar.setMaximumWidth(180)
        self.stop = action(self, "stop_job", say("Abandon"), self._stop.set)
        box = QHBoxLayout(self)
        box.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.bar, button(self.stop)):
            box.addWidget(widget)
        self._progressed.connect(self._show_progress, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)
        self.hide()

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def start(self, what: Text, job: Callable[..., T], then: Callable[[T], object], *, reports: bool = True) -> None:
        """The job and its result must pickle. If it `reports`, it is given `progress`."""
        if self.busy:
            self.remarked.emit(say("Wait for the work in hand to end, or stop it."), Tone.WARN)
            return
        self._stop.clear()
        self._then, self._outcome = then, Outcome(failure=say("its process ended"))
        self.label.tell(what)
        self.bar.setRange(0, 0)
        self.show()
        context = get_context("spawn")  # A fork of a program that has windows and threads is not safe.
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=work, args=(theirs, job, reports), daemon=True)
        self._thread = Thread(target=self._attend, args=(process, ours, theirs), name="editor job", daemon=True)
        self._thread.start()

    def abandon(self) -> None:
        self._stop.set()
        if self._thread is not None:
            self._thread.join()

    def _attend(self, process: BaseProcess, ours: Connection, theirs: Connection) -> None:
        try:
            with ours, suppress(EOFError, OSError):
                with theirs:
                    process.start()
                while not self._stop.is_set():
                    news = ours.recv() if ours.poll(POLL_S) else None
                    if isinstance(news, Step):
                        self._progressed.emit(*news)
                    elif news is not None:
                        self._outcome = news
                        break
        finally:
            if process.pid is not None:
                process.kill()
                process.join()
            self._ended.emit()

    def _show_progress(self, done: int, total: int) -> None:
        self.bar.setRange(0, total)
        self.bar.setValue(done)

    def _finish(self) -> None:
        then, self._then, self._thread = self._then, None, None
        self.hide()
        self.ended.emit()
        if self._stop.is_set():
            self.remarked.emit(say("Stopped"), Tone.QUIET)
        elif self._outcome.failure is not None:
            self.remarked.emit(say("It could not be finished: {cause}", cause=self._outcome.failure), Tone.BAD)
        elif then is not None:
            then(self._outcome.result)
