"""Words in the language that this process shows. A server gives each request its own, with `in_language`."""

from __future__ import annotations

from html import escape

from ctc.base.text import Text
from ctc.model.railway import Place
from ui.language.catalogue import CHINESE, ENGLISH, Language, in_language, language_of, translations

LANGUAGES = {ENGLISH: "English", CHINESE: "繁體中文（模型翻譯）"}

_current: Language = ENGLISH


def language() -> Language:
    return _current


def choose_language(name: str) -> None:
    """A program with windows calls the toolkit's `set_language`, which also rewords them."""
    global _current
    _current = language_of(name)


def tr(template: str) -> str:
    """Translate a template. Give a literal, so that it can be collected, and fill its gaps afterwards."""
    return translations(_current).get(template, template)


def local_names() -> bool:
    """Whether places go by their names in the railway's own language."""
    return _current != ENGLISH


def render(text: Text) -> str:
    return in_language(text, _current)


def sentence(text: Text) -> str:
    """Rendered to stand alone. The centre's phrases begin in lower case so that they can be joined."""
    words = render(text)
    return words[:1].upper() + words[1:]


def place_name(place: Place) -> str:
    return (local_names() and place.local_name) or place.name


def plain_tip(words: str) -> str:
    """A tool tip takes anything that looks like HTML as HTML, so a user's text has to be escaped."""
    return f"<p>{escape(words)}</p>" if words else ""
