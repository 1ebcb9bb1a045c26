"""The bar that runs a test train, and shows it on the sheet."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QTimer
from PySide6.QtWidgets import QToolBar

from ctc.base.text import say
from ctc.layout.layout import Layout
from ui.console.panel.style import Ink
from ui.layout_editor.canvas import Canvas
from ui.layout_editor.document import Document
from ui.layout_editor.picture import point
from ui.layout_editor.running import Run, Stop, run_train
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, Option, action
from ui.toolkit.wording import worded

SHOW_MS, MOST_MOMENT_MS = 6000, 350


class TrialBar(QToolBar):
    """The train's whole way stays lit until the next edit."""

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__(movable=False)
        self._document, self._canvas = document, canvas
        self.origin, self.destination = Chooser(letters=16), Chooser(letters=16)
        self.start = action(self, "run_train", say("Run a test train"), self._run, "F5")
        self.run: Run | None = None
        self._shown = 0
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_next)
        for label, chooser in ((say("From"), self.origin), (say("To"), self.destination)):
            worded(chooser, chooser.setAccessibleName, label)
            self.addWidget(Label(label))
            self.addWidget(chooser)
        self.addAction(self.start)
        self._picked = False
        self.destination.activated.connect(lambda: setattr(self, "_picked", True))
        document.changed.connect(self._offer)
        self._offer()

    def _offer(self) -> None:
        self._timer.stop()
        self._canvas.light()
        self.run = None
        if layout := self._document.layout:
            options: list[Option] = []
            for code in layout.railway.places:
                options.append((f"{code} 0", layout.describe(code)))
                options += [
                    (f"{code} {each.number}", layout.describe(each.id)) for each in layout.tracks_at.get(code, ())
                ]
            self.origin.offer(options)
            self.destination.offer(options, None if self._picked else f"{[*layout.railway.places][-1]} 0")

    def _run(self) -> None:
        document = self._document
        if document.layout is None:
            document.remarked.emit(
                say("Mend the mistakes first. A train needs track, and two places on it."), Tone.WARN
            )
            return
        self.run, self._shown = run_train(document.layout, _stop(self.origin.key), _stop(self.destination.key)), 0
        document.remarked.emit(self.run.text, Tone.GOOD if self.run.arrived else Tone.WARN)
        self._timer.start(min(MOST_MOMENT_MS, SHOW_MS // (1 + len(self.run.moments))))

    def _show_next(self) -> None:
        layout, moments = self._document.layout, self.run.moments if self.run else ()
        assert layout is not None
        if self._shown < len(moments):
            locked, occupied = moments[self._shown]
            self._canvas.light((Ink.YELLOW, _rails(layout, locked)), (Ink.RED, _rails(layout, occupied)))
            self._shown += 1
        else:
            self._timer.stop()
            self._canvas.light((Ink.GREEN, _rails(layout, {link for each in moments for link in each.occupied})))


def _stop(key: str) -> Stop:
    code, _, track = key.rpartition(" ")
    return code, int(track)


def _rails(layout: Layout, links: Iterable[str]) -> list[QLineF]:
    ends = ((layout.nodes[layout.links[key].start], layout.nodes[layout.links[key].finish]) for key in links)
    return [QLineF(point((one.x, one.y)), point((other.x, other.y))) for one, other in ends]
