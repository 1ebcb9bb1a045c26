"""One line under the panel, for the advice that the keys would answer."""

from __future__ import annotations

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton

from ars.desk.advice import Optimising
from ctc.base.text import say
from ui.console.advice.offers import Offers
from ui.console.desk import Desk
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, button, keys_of
from ui.toolkit.wording import keep_worded


def keyed_button(command: QAction) -> QToolButton:
    """A button that names its key."""
    made = button(command)
    keep_worded(made, lambda: command.setIconText(f"{command.text()} ({keys_of(command)})"))
    return made


class AdviceStrip(QFrame):
    """It is there whenever an area takes advice, so that the panel does not move under the mouse when some comes."""

    def __init__(self, desk: Desk, offers: Offers, show: QAction) -> None:
        super().__init__()
        self.setObjectName("advice")
        self._desk, self._offers = desk, offers
        self.countdown, self.message, self.others = Label(), Label(wrap=True), Label(tone=Tone.QUIET)
        self.countdown.enlarge(1.1)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setFixedHeight(self.fontMetrics().height() * 5 // 2 + 2)
        box = QHBoxLayout(self)
        box.setContentsMargins(10, 1, 6, 1)
        box.addWidget(self.countdown)
        box.addWidget(self.message, 1)
        box.addWidget(self.others)
        self._buttons = [keyed_button(offers.accept), keyed_button(offers.dismiss), button(show)]
        for each in self._buttons:
            box.addWidget(each)
        offers.changed.connect(self._refresh)
        desk.state.time_changed.connect(self._count_down)
        self.hide()

    def _refresh(self) -> None:
        advice, more = self._offers.current, len(self._offers.all) - 1
        self.setVisible(advice is not None or Optimising.ADVICE in dict(self._desk.state.settings.optimising).values())
        self.message.tell(advice.text if advice else say("No advice"), Tone.PLAIN if advice else Tone.QUIET)
        self.others.tell(say("{count} more", count=more) if more > 0 else None)
        for each in (self.countdown, *self._buttons):
            each.setVisible(advice is not None)
        if (style := f"#advice {{ background: {'#1b3550' if advice else '#1a2027'}; }}") != self.styleSheet():
            self.setStyleSheet(style)
        self._count_down()

    def _count_down(self) -> None:
        if advice := self._offers.current:
            self.countdown.tell(say("{time} left", time=self._offers.countdown(advice)), self._offers.tone(advice))
