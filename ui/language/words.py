"""The console's words, in the current language."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from html import escape
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QObject, QTranslator, Signal

from ctc.base.text import Text
from ctc.model.railway import Place

CONTEXT = "meetpass"
TRANSLATIONS = Path(__file__).parent / "translations"
LANGUAGES = {"en": "English", "zh_TW": "繁體中文（模型翻譯）"}


def tr(template: str) -> str:
    """Translate a template. Give a literal, so that it can be collected, and fill its gaps afterwards."""
    return QCoreApplication.translate(CONTEXT, template)


def local_names() -> bool:
    """Whether places go by their names in the railway's own language. It follows Qt's default locale."""
    return QLocale().language() == QLocale.Language.Chinese


def render(text: Text) -> str:
    return text.render(tr, local_names=local_names())


def sentence(text: Text) -> str:
    """Rendered to stand alone. The centre's phrases begin in lower case so that they can be joined."""
    words = render(text)
    return words[:1].upper() + words[1:]


def place_name(place: Place) -> str:
    return (local_names() and place.local_name) or place.name


def plain_tip(words: str) -> str:
    """A tool tip takes anything that looks like HTML as HTML, so a user's text has to be escaped."""
    return f"<p>{escape(words)}</p>" if words else ""


class _Language(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.code = "en"
        self.translators: list[QTranslator] = []


@cache
def _language() -> _Language:
    return _Language()


def language() -> str:
    return _language().code


def set_language(name: str) -> None:
    """Switch every open window. Any name for Chinese gives Traditional Chinese, and any other name English."""
    current = _language()
    for translator in current.translators:
        QCoreApplication.removeTranslator(translator)
    current.translators = []
    current.code = "zh_TW" if name.lower().startswith("zh") else "en"
    QLocale.setDefault(QLocale(current.code))
    qt_own = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for catalogue, folder in (("qtbase", qt_own), (CONTEXT, str(TRANSLATIONS))):
        translator = QTranslator()
        if translator.load(f"{catalogue}_{current.code}", folder):
            QCoreApplication.installTranslator(translator)
            current.translators.append(translator)
    current.changed.emit()


class _Wording(QObject):
    """A child of the thing that it words, so that the connection ends with that thing."""

    def __init__(self, owner: QObject, reword: Callable[[], object]) -> None:
        super().__init__(owner)
        self._reword = reword
        _language().changed.connect(self.reword)

    def reword(self) -> None:
        self._reword()


def keep_worded(owner: QObject, reword: Callable[[], object]) -> None:
    """Call `reword` now, and after each change of language for as long as `owner` lives."""
    _Wording(owner, reword).reword()


def worded(owner: QObject, setter: Callable[[str], object], text: Text) -> None:
    keep_worded(owner, lambda: setter(render(text)))
