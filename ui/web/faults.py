"""The last 10,000 faults (故障資訊). The centre keeps one alarm for a thing, and this keeps each time it failed."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from ctc.alarms import Alarm, AlarmKind, Topic
from ctc.text import Text, say
from ui.server.bodies import Rejected
from ui.web.notices import Remark
from ui.web.store import Shelf, Store

MOST_FAULTS = 10_000


class Finding(Struct, frozen=True, forbid_unknown_fields=True):
    """What a technician found: 原因 and 備註."""

    cause: Remark = ""
    remark: Remark = ""


class Fault(Struct, frozen=True, omit_defaults=True, gc=False):
    """`number` is 0 until it is stored. `count` tells apart those of one second. Times are by the railway's clock."""

    kind: AlarmKind
    subject: str
    place: str
    text: Text
    raised: datetime
    count: int
    cleared: datetime | None = None
    finding: Finding | None = None
    technician: str = ""
    number: int = 0

    @property
    def identity(self) -> str:
        return f"{self.raised.isoformat()} {self.count} {self.kind} {self.subject!r}"


class FaultLog:
    """A fault is shown at once, and is stored as soon as the database takes it. `moment` dates the centre's times."""

    def __init__(self, store: Store, moment: Callable[[float], datetime]) -> None:
        self._shelf, self._moment = Shelf(store, "terminal_faults", Fault), moment
        self._all: dict[str, Fault] = {}
        self._open: dict[tuple[AlarmKind, str], str] = {}
        self._unsaved: dict[str, None] = {}
        self._dropped: list[Fault] = []
        self._turn = asyncio.Lock()

    def newest_first(self) -> Iterable[Fault]:
        return reversed(self._all.values())

    def present(self) -> list[Fault]:
        return [self._all[identity] for identity in reversed(self._open.values())]

    @property
    def unsaved(self) -> bool:
        return bool(self._unsaved)

    def take(self, alarms: Iterable[Alarm], now_s: float, *, whole: bool) -> None:
        """If these are the `whole` of the centre's alarms, any other fault is over."""
        now = self._moment(now_s)
        unheard = set(self._open) if whole else set()
        for alarm in sorted(alarms, key=lambda alarm: alarm.last_s):
            if alarm.topic is Topic.TRAFFIC:
                continue
            fault = Fault(alarm.kind, alarm.subject, alarm.place, alarm.text, self._moment(alarm.last_s), alarm.count)
            unheard.discard(key := (alarm.kind, alarm.subject))
            if self._open.get(key) != fault.identity or not alarm.active:
                self._close(key, now)
            fault = self._all.get(fault.identity, fault)
            self._put(replace(fault, cleared=None if alarm.active else fault.cleared or now))
            if alarm.active:
                self._open[key] = fault.identity
        for key in unheard:
            self._close(key, now)
        self._trim()

    async def load(self) -> None:
        """Read what this or another server has stored. The whole of the centre's alarms must be taken next."""
        async with self._turn:
            stored = await asyncio.to_thread(lambda: {fault.identity: fault for fault in self._shelf.read()})
            self._all = stored | {key: self._all[key] for key in self._unsaved if key not in stored}
            self._open = {}
            for fault in [fault for fault in self._all.values() if not fault.cleared]:
                self._close((fault.kind, fault.subject), fault.raised)
                self._open[fault.kind, fault.subject] = fault.identity

    async def save(self) -> None:
        async with self._turn:
            taken, self._unsaved, dropped = self._unsaved, {}, self._dropped[:MOST_FAULTS]
            try:
                written = await asyncio.to_thread(self._shelf.write, [self._all[key] for key in taken], dropped)
            except BaseException:
                self._unsaved = {key: None for key in taken | self._unsaved if key in self._all}
                raise
            del self._dropped[: len(dropped)]
            for fault in written:
                self._amend(fault.identity, number=fault.number)

    async def explain(self, number: int, finding: Finding, technician: str) -> None:
        async with self._turn:
            fault = next((fault for fault in self.newest_first() if fault.number == number > 0), None)
            if fault is None:
                raise Rejected(404, say("there is no fault {number}", number=number))
            await asyncio.to_thread(self._shelf.write, [replace(fault, finding=finding, technician=technician)])
            self._amend(fault.identity, finding=finding, technician=technician)

    def _amend(self, identity: str, **changes: object) -> None:
        if fault := self._all.get(identity):
            self._all[identity] = replace(fault, **changes)

    def _put(self, fault: Fault) -> None:
        if self._all.get(fault.identity) != fault:
            self._all[fault.identity], self._unsaved[fault.identity] = fault, None

    def _close(self, key: tuple[AlarmKind, str], now: datetime) -> None:
        if identity := self._open.pop(key, None):
            self._put(replace(self._all[identity], cleared=now))

    def _trim(self) -> None:
        """A fault that is not over is never dropped."""
        while len(self._all) > MOST_FAULTS and (old := next((k for k, f in self._all.items() if f.cleared), None)):
            self._dropped.append(self._all.pop(old))
            self._unsaved.pop(old, None)
