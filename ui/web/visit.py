"""What a terminal asks for. It is all in the address, so a terminal is set up by bookmarking a page."""

from __future__ import annotations

from collections.abc import Hashable
from datetime import date
from enum import StrEnum
from functools import lru_cache
from typing import Annotated
from urllib.parse import quote

from msgspec import Meta, Struct

from ui.language.catalogue import ENGLISH, Language
from ui.web.schema import Code

ROOT = "/terminals"
STATIC = "/static"


class Kind(StrEnum):
    """The types of terminal in specification 3.3.14. One with no type has every screen."""

    ANY = ""
    OPERATING_ROOM = "A"
    YARD = "B"
    CREW = "C"
    SIGNAL_DEPOT = "D"
    SIGNAL_DISTRICT = "E"
    PASSENGERS = "F"


class Visit(Struct, frozen=True):
    """`station` is the terminal's own, and `at` another that it looks at for the moment.

    `show` is the area, the peer, the points or the track circuit that a screen has been narrowed to. The script says
    `phone` when it fetches a screen for a narrow window.
    """

    screen: str
    lang: Language = ENGLISH
    type: Kind = Kind.ANY
    station: Code = ""
    at: Code = ""
    train: Code = ""
    to: Code = ""
    day: date | None = None
    show: Annotated[str, Meta(max_length=200)] = ""
    page: Annotated[int, Meta(ge=1, le=1000)] = 1
    phone: bool = False

    @property
    def place(self) -> str:
        return self.at or self.station

    @property
    def place_key(self) -> str:
        """A terminal with no type has not been set up anywhere, so it goes along to the station that it looks at."""
        return "at" if self.type else "station"

    def link(self, screen: str, **query: Hashable) -> str:
        """The terminal keeps its type, its station and its language from page to page."""
        kept = {"type": self.type, "station": self.station, "lang": self.lang} | query
        return f"{ROOT}/{screen}?" + "&".join([_setting(key, value) for key, value in kept.items() if value])

    def again(self, tail: str = "", **changes: Hashable) -> str:
        query = {"at": self.at, "train": self.train, "to": self.to, "day": self.day, "show": self.show}
        return self.link(self.screen + tail, **(query | {"page": self.page > 1 and self.page} | changes))


@lru_cache(4096, typed=True)
def _setting(key: str, value: Hashable) -> str:
    return f"{key}={quote(str(value))}"
