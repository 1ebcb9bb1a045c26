"""Keeps the present picture, and passes each change on to every stream. It lives on the server's event loop.

A change is encoded once. A client that falls behind has its queue dropped, and gets a fresh snapshot when it can
take one, so it costs the others nothing.
"""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec
from msgspec.structs import replace

from ars.day.publisher import MOST_DECISIONS
from ars.desk.changes import Changes
from ars.desk.views import Simulation, Update
from ars.runtime.people.roles import Login
from ars.runtime.people.territory import Territory
from ctc.base.text import say
from ctc.protocols.traffic import LinkView
from ui.server import wire

CLOCK_S = 0.2  # Between updates that hold only the time.
MOST_LAG_S = 2.0
MOST_QUEUED = 1000


@dataclass(eq=False)
class Feed:
    """One stream. While it is `fresh`, its next messages are to say how everything stands."""

    login: Login
    address: str
    since_s: float = field(default_factory=time.time)
    fresh: bool = True
    queue: deque[tuple[float, str]] = field(default_factory=deque)
    wake: asyncio.Event = field(default_factory=asyncio.Event)


class Hub:
    """`picture` is None while there is no centre, and `absence` then says why.

    Each of `listeners` is given every update, and whether it is a snapshot, once the picture holds it.
    """

    def __init__(self, territory: Territory, layout_tag: str) -> None:
        self.picture: Changes | None = None
        self.absence = wire.Absent(wire.Standing.STARTING, say("the centre is starting"))
        self.simulation: Simulation | None = None
        self.links: LinkView | None = None
        self.feeds: set[Feed] = set()
        self.listeners: list[Callable[[Update, bool], None]] = []
        self.offers: dict[str, str] = {}
        self.sequence = self.catch_ups = 0
        self._territory, self._layout_tag = territory, layout_tag
        self._snapshot: str | None = None
        self._staffing = self.staffing()
        self._sent_s = 0.0

    @property
    def standing(self) -> wire.Standing:
        return wire.Standing.LEADING if self.picture else self.absence.standing

    def take(self, update: Update) -> None:
        first = self.picture is None
        picture = self.picture = self.picture or Changes()
        picture.add(update)
        del picture.decisions[:-MOST_DECISIONS]
        self.simulation, self.links = update.simulation or self.simulation, update.links or self.links
        if first:
            self._begin_again()
        elif update != Update(update.time_s) or time.monotonic() >= self._sent_s + CLOCK_S:
            self.sequence += 1
            self._snapshot = None
            if update.settings:
                self.restaff()
            self._send(wire.Changed(self.sequence, update))
        for listener in self.listeners:
            listener(update, first)

    def lose(self, absence: wire.Absent) -> None:
        if self.picture or absence != self.absence:
            self.picture = self.simulation = self.links = None
            self.absence = absence
            self.offers.clear()
            self._begin_again()

    def snapshot(self) -> str:
        if self.picture is None:
            return _encoded(self.absence)
        if self._snapshot is None:
            links = self.links and LinkView(self.links.health)
            update = replace(self.picture.total(), removed=(), simulation=self.simulation, links=links)
            self._snapshot = _encoded(wire.Snapshot(self.sequence, self._layout_tag, update))
        return self._snapshot

    def staffing(self) -> wire.Staffing:
        settings = self.picture.settings if self.picture else None
        holders = self._territory.holders(dict(settings.desks if settings else ()))
        operators = {feed.login.desk: feed.login.name for feed in self.feeds}
        areas = (
            wire.AreaView(name, area.local_name, area.places, holders[name], self.offers.get(name, ""))
            for name, area in self._territory.areas.items()
        )
        desks = (wire.DeskView(desk, operators.get(desk, "")) for desk in self._territory.desks)
        return wire.Staffing(tuple(areas), tuple(desks))

    def restaff(self) -> None:
        if (staffing := self.staffing()) != self._staffing:
            self._staffing = staffing
            self._send(staffing)

    def join(self, feed: Feed) -> None:
        self.feeds.add(feed)
        self.restaff()

    def leave(self, feed: Feed) -> None:
        self.feeds.discard(feed)
        self.restaff()

    async def next_for(self, feed: Feed) -> list[str]:
        while not (feed.fresh or feed.queue):
            feed.wake.clear()
            await feed.wake.wait()
        if feed.fresh:
            feed.fresh = False
            return [self.snapshot(), _encoded(self._staffing)] if self.picture else [self.snapshot()]
        return [feed.queue.popleft()[1]]

    async def beat(self) -> None:
        while True:
            await asyncio.sleep(wire.BEAT_S / 4)
            if time.monotonic() >= self._sent_s + wire.BEAT_S * 3 / 4:
                self._send(wire.Beat())

    def _begin_again(self) -> None:
        self._snapshot, self._staffing = None, self.staffing()
        for feed in self.feeds:
            _refresh(feed)

    def _send(self, message: wire.Message) -> None:
        self._sent_s = now_s = time.monotonic()
        queued = now_s, _encoded(message) if self.feeds else ""
        for feed in self.feeds:
            if feed.queue and (now_s - feed.queue[0][0] > MOST_LAG_S or len(feed.queue) >= MOST_QUEUED):
                self.catch_ups += 1
                _refresh(feed)
            elif not feed.fresh:
                feed.queue.append(queued)
                feed.wake.set()


def _refresh(feed: Feed) -> None:
    feed.fresh = True
    feed.queue.clear()
    feed.wake.set()


def _encoded(message: wire.Message) -> str:
    return msgspec.json.encode(message).decode()
