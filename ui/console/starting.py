"""A small window that says how far the centre has got, until the console itself can open."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from time import monotonic
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressBar, QWidget

from ctc.base.text import Text, say
from ui.console.advice.gains import duration
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, stack
from ui.toolkit.wording import worded

T = TypeVar("T")
Stage = tuple[Text, float | None]  # What is being done, and how much of it is done, if that can be known.

LOOK_S = 0.05
STEPS = 1000


class StartingWindow(QWidget):
    def __init__(self, railway: str) -> None:
        super().__init__(None, Qt.WindowType.Dialog)
        self._began_s = monotonic()
        title = say("{railway} – meetpass console", railway=railway)
        worded(self, self.setWindowTitle, title)
        heading, self.stage, self._elapsed = Label(title), Label(), Label(tone=Tone.QUIET)
        heading.enlarge(1.3)
        self.bar = QProgressBar(textVisible=False)
        box = stack(self, heading, self.stage, self.bar, self._elapsed)
        box.setContentsMargins(20, 16, 20, 16)
        box.setSpacing(8)
        self.setMinimumWidth(60 * self.fontMetrics().horizontalAdvance("0"))

    def follow(self, work: Future[T], stage: Callable[[], Stage]) -> T:
        """Keep the window alive until the work is done. Closing it is the same as Ctrl+C in the terminal."""
        self.adjustSize()
        self.move(self.screen().availableGeometry().center() - self.rect().center())
        self.show()
        while not work.done():
            doing, share = stage()
            self.stage.tell(doing)
            self.bar.setMaximum(0 if share is None else STEPS)
            self.bar.setValue(round(STEPS * (share or 0)))
            self._elapsed.tell(duration(int(monotonic() - self._began_s)))
            QApplication.processEvents()
            if not self.isVisible():
                raise KeyboardInterrupt
            wait([work], LOOK_S)
        return work.result()
