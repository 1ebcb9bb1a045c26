"""Opening the console."""

from __future__ import annotations

import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from ars.desk.door import Door
from ctc.base.text import Text
from ui.console.window import ConsoleWindow, Extras
from ui.toolkit.interrupt import run_until_closed
from ui.toolkit.theme import apply_theme
from ui.toolkit.wording import set_language

SCREENSHOT_SIZE = (1920, 1080)
SNAPSHOT_WAIT_MS = 600_000  # A large railway is first simulated up to the hour that was asked for.


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["meetpass"])
    assert isinstance(app, QApplication)
    apply_theme(app)
    return app


def recall_settings(language: str | None) -> QSettings:
    """The user's own settings. Their language is taken up, unless another is given."""
    memory = QSettings("meetpass", "console")
    set_language(language or str(memory.value("language", QLocale.system().name())))
    return memory


def open_console(
    door: Door,
    *,
    screenshot: Path | None = None,
    language: str | None = None,
    size: tuple[int, int] | None = None,
    read_only: Text | None = None,
    extras: Extras | None = None,
) -> int:
    """Run the console until it is closed. Returns the exit status: 1 if the simulation failed.

    With `screenshot`, save the window as soon as the centre's snapshot is on it, whatever the user's own settings.
    """
    application()
    if screenshot is not None:
        qInstallMessageHandler(_report_unless_about_size_hints)
        set_language(language or "en")
        window = ConsoleWindow(door, size=size or SCREENSHOT_SIZE, read_only=read_only, extras=extras)
        if not _photograph(window, screenshot):
            return 1
    else:
        memory = recall_settings(language)
        window = ConsoleWindow(door, memory, size, read_only=read_only, extras=extras)
        window.show()
        run_until_closed(window)
    simulation = window.desk.state.simulation
    if simulation is not None and simulation.failure is not None:
        print(f"The simulation stopped: {simulation.failure}", file=sys.stderr)
        return 1
    return 0


def await_snapshot(window: ConsoleWindow) -> bool:
    if not window.desk.has_snapshot:
        loop = QEventLoop()
        window.desk.state.updated.connect(loop.quit)
        QTimer.singleShot(SNAPSHOT_WAIT_MS, loop, loop.quit)
        loop.exec()
    return window.desk.has_snapshot


def settle(window: ConsoleWindow) -> None:
    """Let the layouts come to rest, with everything that flashes lit."""
    for view in window.panels.views:
        view.hold_flash()
    loop = QEventLoop()
    QTimer.singleShot(300, loop, loop.quit)
    loop.exec()


def _report_unless_about_size_hints(_kind: object, _context: object, message: str) -> None:
    """Off screen, Qt remarks for every window that there is no window manager to tell its size to."""
    if "propagateSizeHints" not in message:
        print(message, file=sys.stderr)


def _photograph(window: ConsoleWindow, path: Path) -> bool:
    window.annunciator.speaker.silent = True
    window.show()
    try:
        if not await_snapshot(window):
            print("The centre sent nothing to show.", file=sys.stderr)
            return False
        settle(window)
        if not window.grab().save(str(path), None if path.suffix else "PNG"):
            print(f"{path}: the picture cannot be written there.", file=sys.stderr)
            return False
        return True
    finally:
        window.close()
