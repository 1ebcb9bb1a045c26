"""Opening the layout editor."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QLocale, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from ctc.base.output import staged
from ui.language.words import tr
from ui.layout_editor.document import blank_graph
from ui.layout_editor.opening import Opened
from ui.layout_editor.window import USUAL_SIZE, LayoutEditor
from ui.toolkit.interrupt import run_until_closed
from ui.toolkit.theme import apply_theme
from ui.toolkit.wording import set_language


def run_editor(
    opened: Opened | None,
    path: Path | None,
    language: str | None,
    size: tuple[int, int] | None,
    screenshot: Path | None,
) -> None:
    """With nothing `opened`, a new railway is begun at `path`. With `screenshot`, the window is only saved."""
    app = QApplication.instance() or QApplication(["meetpass", *(("-platform", "offscreen") if screenshot else ())])
    assert isinstance(app, QApplication)
    apply_theme(app)
    set_language(language or ("en" if screenshot else QLocale.system().name()))
    window = LayoutEditor(*(opened or Opened(blank_graph(path.stem if path else tr("New railway")), path)))
    window.resize(*(size or USUAL_SIZE))
    if screenshot is None:
        window.show() if size else window.showMaximized()
        run_until_closed(window)
        return
    qInstallMessageHandler(lambda *_: None)  # Off screen, Qt remarks that there is no window manager.
    window.show()
    app.processEvents()
    with staged(screenshot.parent) as scratch:
        (scratch / screenshot.name).touch()  # Qt would not say why it cannot write.
        window.grab().save(str(scratch / screenshot.name), "PNG")
