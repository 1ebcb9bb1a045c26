"""Long work, done off the GUI thread with its progress shown."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event, Thread
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from ctc.text import Text, say
from ui.console.theme import Tone
from ui.console.widgets import Label, action, button
from ui.graph.forms import REFUSALS, words_of

T = TypeVar("T")
Progress = Callable[[int, int], None]


class _Stopped(Exception):
    pass


class Jobs(QWidget):
    """One job at a time. It is given a function to report progress to, which ends it if it has been stopped."""

    remarked = Signal(object, object)  # Text, Tone
    _progressed = Signal(int, int)
    _ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._thread: Thread | None = None
        self._stop = Event()
        self.label, self.bar = Label(), QProgressBar(maximumWidth=180)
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

    def start(self, what: Text, work: Callable[[Progress], T], then: Callable[[T], object]) -> None:
        if self.busy:
            self.remarked.emit(say("Wait for the work in hand to end, or stop it."), Tone.WARN)
            return

        def run() -> None:
            try:
                result = work(self._report)
            except _Stopped:
                self._ended.emit(None)
            except Exception as error:
                cause = words_of(error) if isinstance(error, REFUSALS) else say("{words}", words=repr(error))
                text = say("It could not be finished: {cause}", cause=cause)
                self._ended.emit(lambda: self.remarked.emit(text, Tone.BAD))
            else:
                self._ended.emit(lambda: then(result))

        self._stop.clear()
        self.label.tell(what)
        self.bar.setRange(0, 0)
        self.show()
        self._thread = Thread(target=run, name="editor job", daemon=True)
        self._thread.start()

    def abandon(self) -> None:
        """Stop, and wait until it has, so that nothing is at work on a window that is gone."""
        self._stop.set()
        if self._thread is not None:
            self._thread.join()

    def _report(self, done: int, total: int) -> None:
        if self._stop.is_set():
            raise _Stopped
        self._progressed.emit(done, total)

    def _show_progress(self, done: int, total: int) -> None:
        self.bar.setRange(0, total)
        self.bar.setValue(done)

    def _finish(self, deliver: Callable[[], object] | None) -> None:
        self._thread = None
        self.hide()
        if deliver is None or self._stop.is_set():
            self.remarked.emit(say("Stopped"), Tone.QUIET)
        else:
            deliver()
