"""Lets Ctrl+C in the terminal close a window, as its own close button would."""

import signal

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

WAKE_MS = 250


def run_until_closed(window: QWidget) -> None:
    before = signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    waker = QTimer(window, interval=WAKE_MS)  # Python sees a signal only while it runs.
    waker.timeout.connect(lambda: None)
    waker.start()
    try:
        QApplication.exec()
    finally:
        signal.signal(signal.SIGINT, before)
