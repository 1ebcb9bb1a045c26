"""The line under the panel, where the console answers. It never blocks the window."""

from __future__ import annotations

from collections.abc import Iterable

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton, QWidget

from ars.desk.commands import Answer, Outcome
from ctc.base.refusal import Refusal
from ctc.base.text import Text, say
from ui.console.desk import Desk, Request
from ui.console.panels import Panels
from ui.console.selection import describe
from ui.language.words import plain_tip, sentence
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, button, keys_of
from ui.toolkit.wording import keep_worded

ACCEPTANCE_SHOWN_MS = 8_000
HINT = say("Click an entrance signal, then an exit, to set a route. Right-click anything for its commands.")


class Prompt(QFrame):
    superseded = Signal()  # An answer or a remark is about to take the place of what was shown.

    def __init__(self, desk: Desk, panels: Panels) -> None:
        super().__init__()
        self.setObjectName("prompt")
        self._desk, self._panels = desk, panels
        self._warned: Request | None = None
        self._buttons: dict[QAction, QToolButton] = {}
        self._idle = True
        self.message = Label(wrap=True)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message.setMinimumHeight(self.fontMetrics().height() * 5 // 2)
        self._box = QHBoxLayout(self)
        self._box.setContentsMargins(10, 1, 6, 1)
        self._box.addWidget(self.message, 1)
        # Not Enter: the key that sent the command must not also pass its warning.
        self.confirm = action(self, "confirm", say("Confirm"), self._confirm, "Ctrl+Y")
        self.abandon = action(self, "abandon", say("Abandon"), panels.dismissed.emit, "Esc")
        self._fade = QTimer(self, singleShot=True, interval=ACCEPTANCE_SHOWN_MS)
        self._fade.timeout.connect(self.clear)
        desk.answered.connect(self._answer)
        desk.remarked.connect(self._remark)
        desk.selection.changed.connect(self._follow_selection)
        panels.dismissed.connect(self.clear)
        desk.barred.connect(self.clear)
        self.clear()

    def add_widget(self, widget: QWidget) -> None:
        self._box.insertWidget(1, widget)

    def tell(self, text: Text, tone: Tone, choices: Iterable[QAction] = (), obstacle: Refusal | None = None) -> None:
        """Anything that is said withdraws a warning that was waiting for confirmation."""
        self._warned, self._idle = None, False
        self._fade.stop()
        self.confirm.setEnabled(False)
        self.message.tell(text, tone)
        self.message.setToolTip(plain_tip(sentence(text)))
        self._panels.highlight(obstacle)
        self.offer(choices)

    def offer(self, choices: Iterable[QAction]) -> None:
        for each in self._buttons.values():
            each.hide()
        for choice in choices:
            shown = self.button_for(choice)
            self._box.addWidget(shown)
            shown.show()

    def button_for(self, choice: QAction) -> QToolButton:
        if choice not in self._buttons:
            made = self._buttons[choice] = button(choice)
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            keep_worded(made, lambda: choice.setIconText(f"{choice.text()} ({keys_of(choice)})"))
        return self._buttons[choice]

    def clear(self) -> None:
        target = self._desk.selection.target
        selected = target and say("Selected: {subject}", subject=describe(self._desk.layout, target))
        self.tell(selected or self._desk.bar or HINT, Tone.QUIET)
        self._idle = True

    def _follow_selection(self) -> None:
        if self._idle or self._fade.isActive():
            self.clear()

    def _remark(self, text: Text, tone: Tone) -> None:
        self.superseded.emit()
        self.tell(text, tone)

    def _answer(self, request: Request, answer: Answer) -> None:
        if answer.outcome is Outcome.ACCEPTED and request.what is None:
            return
        self.superseded.emit()
        cause = answer.refusal.text if answer.refusal else ""
        if answer.outcome is Outcome.REFUSED:
            self.tell(say("Refused: {cause}", cause=cause), Tone.BAD, obstacle=answer.refusal)
        elif answer.outcome is Outcome.CONFIRM:
            self.tell(say("Warning: {cause}", cause=cause), Tone.WARN, (self.confirm, self.abandon), answer.refusal)
            self._warned = request
            self.confirm.setEnabled(True)
        elif request.what is not None:
            self.tell(say("Accepted: {command}", command=request.what), Tone.GOOD)
            self._fade.start()

    def _confirm(self) -> None:
        if request := self._warned:
            self.clear()
            self._desk.send(replace(request.command, confirmed=True), request.what)
