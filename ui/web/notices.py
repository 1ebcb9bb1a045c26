"""Train information that is entered by hand at the TID console. It changes what is shown, and never what is routed."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from typing import Any, Self

import msgspec
from msgspec import UNSET, Struct
from msgspec.structs import asdict, replace

from ctc.base.text import say
from ui.server.bodies import Rejected
from ui.web.schema import NoticeEntry, NoticeReply, NoticeWording, StoredNotice, StoredWording
from ui.web.store import Shelf, Store

MOST_NOTICES = 200
USUAL_HOURS = 4
AFTER_RUN = timedelta(hours=1)


class Notice(Struct, frozen=True):
    """`schema.NoticeEntry` says what it can tell. `day` is the one on which its train starts.

    `timed` says that somebody chose its `hours`. Times are by the railway's clock.
    """

    train: str
    station: str
    day: date | None
    author: str
    entered: datetime
    until: datetime
    text: str = ""
    late_min: int | None = None
    track: int | None = None
    cancelled: bool = False
    hours: int = USUAL_HOURS
    timed: bool = False
    number: int = 0

    @property
    def identity(self) -> str:
        """A train has one notice for each station."""
        return repr((self.train, self.station, "" if self.train else self.text))

    @property
    def has_facts(self) -> bool:
        return self.cancelled or self.late_min is not None or self.track is not None

    @property
    def is_blank(self) -> bool:
        return not (self.has_facts or self.text)

    @property
    def whole_run(self) -> bool:
        """A cancellation that ran out before its train would turn into "On time"."""
        return bool(self.train) and (self.has_facts or not self.timed)

    def amended(self, entry: NoticeEntry, author: str, now: datetime, run_ends: datetime | None) -> Notice:
        named = {key: value for key, value in asdict(entry).items() if value is not UNSET}
        notice = replace(self, **named, author=author, entered=now, timed=self.timed or "hours" in named)
        until = now + timedelta(hours=notice.hours) if "hours" in named or not self.number else self.until
        if notice.whole_run and run_ends:
            until = max(until, run_ends + timedelta(minutes=notice.late_min or 0) + AFTER_RUN)
        return replace(notice, until=now if notice.is_blank else until)

    def served(self) -> NoticeReply:
        wording = NoticeWording(*self._wording())
        return NoticeReply(wording, self.day, self.author, self.entered, self.until, self.number, self.whole_run)

    def stored(self) -> StoredNotice:
        wording = StoredWording(*self._wording())
        return StoredNotice(wording, self.day, self.author, self.entered, self.until, self.timed, version=2)

    @classmethod
    def from_stored(cls, body: bytes, number: int) -> Self:
        row = msgspec.json.decode(body, type=StoredNotice)
        timed = row.timed if row.version > 1 else row.wording.hours != USUAL_HOURS
        entered = {"day": row.day, "author": row.author, "entered": row.entered, "until": row.until}
        fields: dict[str, Any] = asdict(row.wording) | entered
        return cls(**fields, timed=timed, number=number)

    def _wording(self) -> tuple[str, str, str, int | None, int | None, bool, int]:
        return self.train, self.station, self.text, self.late_min, self.track, self.cancelled, self.hours


class Notices:
    """A notice is shown only once it is stored. `is_to_run` says whether a train of some day has any way left to go."""

    def __init__(self, store: Store, is_to_run: Callable[[str, date | None], bool]) -> None:
        self._shelf, self._is_to_run = Shelf(store, "terminal_notices", Notice), is_to_run
        self._all: list[Notice] = []
        self._turn = asyncio.Lock()

    def current(self, now: datetime) -> list[Notice]:
        """The oldest first."""
        return [n for n in self._all if n.until > now or (n.whole_run and self._is_to_run(n.train, n.day))]

    async def load(self) -> None:
        async with self._turn:
            await self._change((), ())

    async def enter(
        self, entry: NoticeEntry, day: date | None, author: str, now: datetime, run_ends: datetime | None
    ) -> Notice:
        """It changes only what it names. A notice that is left with nothing to say is withdrawn."""
        async with self._turn:
            # A server that has just taken the lead may not have read them yet.
            await self._change((), ())
            current, blank = self.current(now), Notice(entry.train, entry.station, day, author, now, now)
            before = next((n for n in current if n.train and (n.identity, n.day) == (blank.identity, day)), blank)
            notice = before.amended(entry, author, now, run_ends)
            if (notice.is_blank and before is blank) or not _names_anything(entry):
                raise Rejected(422, say("give a delay, a track, a cancellation or a message"))
            if notice.has_facts and not notice.train:
                raise Rejected(422, say("a delay, a track or a cancellation needs a train"))
            kept = [each for each in current if each.identity != notice.identity]
            if len(kept) >= MOST_NOTICES:
                raise Rejected(409, say("there are already {count} notices; withdraw one", count=MOST_NOTICES))
            # Of two delays for one train the later holds, so a notice moves up only when its delay is given.
            if entry.late_min is UNSET and not notice.is_blank:
                kept.append(before)
            written = await self._change([] if notice.is_blank else [notice], [n for n in self._all if n not in kept])
            return written[0] if written else notice

    async def withdraw(self, number: int) -> None:
        async with self._turn:
            if not (found := [notice for notice in self._all if notice.number == number]):
                raise Rejected(404, say("there is no such notice"))
            await self._change((), found)

    async def _change(self, add: Sequence[Notice], remove: Sequence[Notice]) -> list[Notice]:
        written = await asyncio.to_thread(self._shelf.write, add, remove) if add or remove else []
        self._all = await asyncio.to_thread(self._shelf.read)
        return written


def _names_anything(entry: NoticeEntry) -> bool:
    return entry != NoticeEntry(entry.train, entry.station)
