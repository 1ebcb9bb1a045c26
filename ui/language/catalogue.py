"""Reads the gettext catalogues. A language model made their translations."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

from ctc.base.text import Name, Text

Language = Literal["en", "zh_TW"]
ENGLISH: Language = "en"
CHINESE: Language = "zh_TW"
CATALOGUES = {CHINESE: Path(__file__).parent / "translations" / f"{CHINESE}.po"}


def language_of(name: str) -> Language:
    """Any name for Chinese gives Traditional Chinese, and any other name English."""
    return CHINESE if name.lower().startswith("zh") else ENGLISH


@cache
def translations(language: Language) -> Mapping[str, str]:
    """The finished ones, by their English templates. The catalogue is read as it is, so nothing has to be compiled."""
    if language == ENGLISH:
        return {}
    from babel.messages.pofile import read_po

    with CATALOGUES[language].open("rb") as file:
        return {str(each.id): str(each.string) for each in read_po(file) if each.id and each.string and not each.fuzzy}


def in_language(words: Text | Name, language: Language) -> str:
    if isinstance(words, Name):
        return (language != ENGLISH and words.local) or words.english
    known = translations(language)
    return words.render(lambda template: known.get(template, template), local_names=language != ENGLISH)
