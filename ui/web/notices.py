"""Train information that is entered by hand at the TID console. It changes what is shown, and never what is routed."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from datetime import date, datetime
from typing import Annotated

from msgspec import Meta, Struct

from ctc.text import say
from ui.server.bodies import Rejected
from ui.web.store import Shelf, Store

MOST_NOTICES = 200
MOST_LETTERS = 200
MOST_LATE_MIN = 24 * 60
MOST_HOURS = 72

Code = Annotated[str, Meta(max_length=40)]
Remark = Annotated[str, Meta(max_length=MOST_LETTERS)]


class Wording(Struct, frozen=True, forbid_unknown_fields=True):
    """With no `train` it is a message, for one `station` or for all.

    With a train and a station, `late_min` and `cancelled` hold from there on, and `track` and `text` there alone.
    """

    train: Code = ""
    station: Code = ""
    text: Remark = ""
    late_min: Annotated[int, Meta(ge=0, le=MOST_LATE_MIN)] | None = None
    track: Annotated[int, Meta(ge=1)] | None = None
    cancelled: bool = False
    hours: Annotated[int, Meta(ge=1, le=MOST_HOURS)] = 4


class Notice(Struct, frozen=True):
    """`day` is the one on which its train starts. Times are by the railway's clock."""

    wording: Wording
    day: date | None
    author: str
    entered: datetime
    until: datetime
    number: int = 0

    @property
    def identity(self) -> str:
        """A train's next notice for the same station takes its place."""
        wording = self.wording
        return repr((wording.train, wording.station, "" if wording.train else wording.text))


class Notices:
    """A notice is shown only once it is stored."""

    def __init__(self, store: Store) -> None:
        self._shelf = Shelf(store, "terminal_notices", Notice)
        self._all: list[Notice] = []
        self._turn = asyncio.Lock()

    def current(self, now: datetime) -> list[Notice]:
        """The oldest first."""
        return [notice for notice in self._all if notice.until > now]

    async def load(self) -> None:
        async with self._turn:
            await self._change((), ())

    async def enter(self, notice: Notice) -> Notice:
        async with self._turn:
            others = [each for each in self.current(notice.entered) if each.identity != notice.identity]
            if len(others) >= MOST_NOTICES:
                raise Rejected(409, say("there are already {count} notices; withdraw one", count=MOST_NOTICES))
            return (await self._change([notice], [each for each in self._all if each not in others]))[0]

    async def withdraw(self, number: int) -> None:
        async with self._turn:
            if not (found := [notice for notice in self._all if notice.number == number]):
                raise Rejected(404, say("there is no such notice"))
            await self._change((), found)

    async def _change(self, add: Sequence[Notice], remove: Sequence[Notice]) -> list[Notice]:
        written = await asyncio.to_thread(self._shelf.write, add, remove) if add or remove else []
        self._all = await asyncio.to_thread(self._shelf.read)
        return written
