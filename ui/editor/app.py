"""Opening the editor."""

from __future__ import annotations

import gc
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QEventLoop, QLocale, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from ctc.base.files import refuse
from ctc.base.garbage_collection import not_collecting
from ctc.layout.layout import Layout
from timetable.document import Plan
from timetable.store import PlanStore
from ui.editor.pages.exchange import Intake
from ui.editor.window import EditorWindow
from ui.toolkit.interrupt import run_until_closed
from ui.toolkit.theme import apply_theme
from ui.toolkit.wording import set_language

SCREENSHOT_SIZE = (1920, 1080)
SETTLE_MS = 100


@dataclass(frozen=True, slots=True)
class Opening:
    """`imported` takes the place of the trains of the plan that is opened, as an edit that is not yet saved."""

    layout: Layout
    store: PlanStore
    slot: str | None = None
    imported: Plan | None = None
    demo: Path | None = None
    language: str | None = None
    size: tuple[int, int] | None = None


def application(*arguments: str) -> QApplication:
    """The console's would bring all the console's code with it, which takes a fifth of a second."""
    app = QApplication.instance() or QApplication(["meetpass", *arguments])
    assert isinstance(app, QApplication)
    apply_theme(app)
    return app


def run_editor(opening: Opening) -> None:
    application()
    memory = QSettings("meetpass", "editor")
    set_language(opening.language or str(memory.value("language", QLocale.system().name())))
    with not_collecting():
        window = open_window(opening, memory, user_data_path("meetpass", appauthor=False) / "recovery")
        gc.freeze()  # The railway and the plan stay, so searching them for garbage would only cause pauses.
    run_until_closed(window)


def photograph_editor(opening: Opening, path: Path) -> None:
    """Save the window, whatever the user's own settings. Raises `BadInput`."""
    application("-platform", "offscreen")
    qInstallMessageHandler(lambda *_: None)  # Off screen, Qt remarks that there is no window manager.
    set_language(opening.language or "en")
    window = open_window(opening, None, None, SCREENSHOT_SIZE)
    settle(window)
    if not window.grab().save(str(path)):
        raise refuse(path, "the picture cannot be written there")


def open_window(
    opening: Opening, memory: QSettings | None, recovery: Path | None, size: tuple[int, int] | None = None
) -> EditorWindow:
    window = EditorWindow(opening.layout, opening.store, memory, recovery, opening.demo)
    if size := opening.size or size:
        window.showNormal()
        window.resize(*size)
    window.show()
    window.begin(opening.slot, recover=opening.imported is None)
    if opening.imported is not None:
        window.exchange.take(opening.imported, opening.imported.name, Intake.REPLACE)
    return window


def settle(window: EditorWindow) -> None:
    """Wait for the work in hand to end, and for the layouts to come to rest."""
    loop, busy = QEventLoop(), True
    while busy:
        busy = window.jobs.busy or window.draft.checking
        QTimer.singleShot(SETTLE_MS, loop, loop.quit)
        loop.exec()
