"""Small widgets that follow the language, and that never take a user's text for markup."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QMenu, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from ctc.base.text import Text
from ui.language.words import plain_tip, render, sentence
from ui.toolkit.theme import Tone
from ui.toolkit.wording import keep_worded, worded

Option = tuple[str, Text]


class Label(QLabel):
    def __init__(self, text: Text | None = None, tone: Tone = Tone.PLAIN, *, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self._said, self.tone = text, tone
        keep_worded(self, self._reword)

    def tell(self, text: Text | None, tone: Tone | None = None) -> None:
        if (text, tone or self.tone) != (self._said, self.tone):
            self._said, self.tone = text, tone or self.tone
            self._reword()

    def enlarge(self, factor: float) -> None:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * factor)
        font.setBold(True)
        self.setFont(font)

    def _reword(self) -> None:
        self.setText(f"{self.tone.mark} {sentence(self._said)}".lstrip() if self._said else "")
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(self.tone.colour))
        self.setPalette(palette)


class Chooser(QComboBox):
    """A drop-down list of keys, each shown in words."""

    def __init__(self, options: Iterable[Option] = (), chosen: str | None = None, letters: int = 14) -> None:
        super().__init__()
        self.setMaxVisibleItems(20)
        self.setMinimumContentsLength(letters)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.options: list[Option] = []
        keep_worded(self, self._reword)
        self.offer(options, chosen)

    @property
    def key(self) -> str:
        return self.options[self.currentIndex()][0] if self.currentIndex() >= 0 else ""

    def offer(self, options: Iterable[Option], chosen: str | None = None) -> None:
        """Replace the list. The present choice stays if it is still there."""
        chosen = self.key if chosen is None else chosen
        self.clear()
        self.options = list(options)
        self.addItems([sentence(text) for _, text in self.options])
        self.choose(chosen)

    def choose(self, key: str) -> bool:
        keys = [each for each, _ in self.options]
        if key in keys:
            self.setCurrentIndex(keys.index(key))
        return key in keys

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def _reword(self) -> None:
        for index, (_, text) in enumerate(self.options):
            self.setItemText(index, sentence(text))


def action(owner: QObject, name: str, label: Text, run: Callable[[], object], shortcut: str = "") -> QAction:
    made = QAction(owner)
    made.setObjectName(name)
    made.setShortcut(QKeySequence(shortcut))
    made.setAutoRepeat(False)  # A key that is held down must not send a command over and over.
    made.triggered.connect(lambda: run())

    def reword() -> None:
        made.setText(render(label))
        made.setToolTip(plain_tip(f"{made.text()}  {keys_of(made)}".strip()))

    keep_worded(made, reword)
    return made


def keys_of(command: QAction) -> str:
    """As on the key caps, which are not translated. A Mac has signs of its own."""
    form = QKeySequence.SequenceFormat
    return command.shortcut().toString(form.NativeText if sys.platform == "darwin" else form.PortableText)


def button(command: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(command)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


def menu(owner: QWidget, title: Text, *groups: Iterable[QAction]) -> QMenu:
    made = QMenu(owner)
    worded(made, made.setTitle, title)
    for group in groups:
        made.addActions(list(group))
        made.addSeparator()
    return made


def row(*widgets: QWidget | None) -> QWidget:
    """Widgets side by side. None is a gap that stretches."""
    made = QWidget()
    box = QHBoxLayout(made)
    box.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        if widget is None:
            box.addStretch()
        else:
            box.addWidget(widget)
    return made


def beside(owner: QWidget, main: QWidget, *side: QWidget) -> None:
    """For a panel at the foot of the window, where width is plentiful and height is not."""
    box, column = QHBoxLayout(owner), QVBoxLayout()
    box.setContentsMargins(4, 4, 4, 2)
    box.addWidget(main, 1)
    box.addLayout(column)
    column.setSpacing(2)
    for widget in side:
        widget.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Fixed)
        column.addWidget(widget)
    column.addStretch()
    owner.setFocusProxy(main)


def stack(owner: QWidget, *widgets: QWidget) -> QVBoxLayout:
    box = QVBoxLayout(owner)
    box.setContentsMargins(4, 4, 4, 2)
    box.setSpacing(4)
    for widget in widgets:
        box.addWidget(widget)
    return box
