"""The console's words, in the current language."""

from __future__ import annotations

from PySide6.QtCore import QCoreApplication, QLocale

from ctc.railway import Place
from ctc.text import Text

CONTEXT = "meetpass"


def tr(template: str) -> str:
    """Translate a template. Give a literal, so that it can be collected, and fill its gaps afterwards."""
    return QCoreApplication.translate(CONTEXT, template)


def local_names() -> bool:
    """Whether places go by their names in the railway's own language. It follows Qt's default locale."""
    return QLocale().language() == QLocale.Language.Chinese


def render(text: Text) -> str:
    return text.render(tr, local_names=local_names())


def place_name(place: Place) -> str:
    return (local_names() and place.local_name) or place.name
