"""Pages are trees of tags. There is no way to put raw HTML into one, so whatever a person typed stays text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from html import escape
from typing import TypeAlias

from msgspec import Struct

from ctc.base.text import Name, Text
from ui.language.catalogue import Language, in_language

_EMPTY = frozenset(("input", "link", "meta"))

Words: TypeAlias = Text | Name | str | int
Content: TypeAlias = "Tag | Drawn | Words | Iterable[Content] | None"


class Tag(Struct, frozen=True, gc=False):
    selector: str
    children: tuple[Content, ...]
    attributes: Mapping[str, Words | None]


class Drawn(Struct, frozen=True):
    """A chart, whose words the SVG back end has escaped."""

    svg: str


def h(selector: str, /, *children: Content, **attributes: Words | None) -> Tag:
    """`selector` is a name and its classes, as in "td.late". An attribute that is None or False is left out."""
    return Tag(selector, children, attributes)


def worded(words: Words, language: Language) -> str:
    return in_language(words, language) if isinstance(words, (Text, Name)) else str(words)


def html(content: Content, language: Language) -> str:
    pieces: list[str] = []
    put = pieces.append

    def write(item: Content) -> None:
        if isinstance(item, Tag):
            opening, closing = _ends(item.selector)
            put(opening)
            for key, value in item.attributes.items():
                if value is not None and value is not False:
                    put(f' {key.replace("_", "-")}="{"" if value is True else escape(worded(value, language))}"')
            put(">")
            for child in item.children:
                write(child)
            put(closing)
        elif isinstance(item, (str, int, Text, Name)):
            put(escape(worded(item, language)))
        elif isinstance(item, Drawn):
            put(item.svg)
        elif item is not None:
            for child in item:
                write(child)

    write(content)
    return "".join(pieces)


@cache
def _ends(selector: str) -> tuple[str, str]:
    name, *classes = selector.split(".")
    named = " ".join(filter(None, classes))
    return f'<{name} class="{escape(named)}"' if named else f"<{name}", "" if name in _EMPTY else f"</{name}>"
