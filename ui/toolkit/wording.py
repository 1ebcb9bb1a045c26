"""Keeps open windows, and Qt's own dialogs, in the chosen language."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QObject, QTranslator, Signal

from ctc.base.text import Text
from ui.language.words import choose_language, language, render


class _Switch(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.qt_own = QTranslator(self)


@cache
def _switch() -> _Switch:
    return _Switch()


def set_language(name: str) -> None:
    """Switch every open window."""
    choose_language(name)
    QLocale.setDefault(QLocale(language()))
    switch = _switch()
    QCoreApplication.removeTranslator(switch.qt_own)
    if switch.qt_own.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        QCoreApplication.installTranslator(switch.qt_own)
    switch.changed.emit()


class _Wording(QObject):
    """A child of the thing that it words, so that the connection ends with that thing."""

    def __init__(self, owner: QObject, reword: Callable[[], object]) -> None:
        super().__init__(owner)
        self._reword = reword
        _switch().changed.connect(self.reword)

    def reword(self) -> None:
        self._reword()


def keep_worded(owner: QObject, reword: Callable[[], object]) -> None:
    """Call `reword` now, and after each change of language for as long as `owner` lives."""
    _Wording(owner, reword).reword()


def worded(owner: QObject, setter: Callable[[str], object], text: Text) -> None:
    keep_worded(owner, lambda: setter(render(text)))
