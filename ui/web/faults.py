"""The last 10,000 faults (故障資訊). The centre keeps one alarm for a thing, and this keeps each time it failed."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Self

import msgspec
from msgspec import UNSET, Struct
from msgspec.structs import asdict, replace

from ctc.base.text import Name, Text, say
from ctc.model.alarms import Alarm, AlarmKind, Topic
from ui.server.bodies import Rejected
from ui.web.schema import FaultReply, FindingEntry, FindingReply, ProperName, Sentence, StoredFault, StoredFinding
from ui.web.store import Shelf, Store

MOST_FAULTS = 10_000


class Fault(Struct, frozen=True, gc=False):
    """`number` is 0 until it is stored. `count` tells apart those of one second. Times are by the railway's clock.

    `cause` and `remark` (原因, 備註) are what the `technician` found.
    """

    kind: AlarmKind
    subject: str
    place: str
    text: Text
    raised: datetime
    count: int
    cleared: datetime | None = None
    cause: str = ""
    remark: str = ""
    technician: str = ""
    number: int = 0

    @property
    def identity(self) -> str:
        return f"{self.raised.isoformat()} {self.count} {self.kind} {self.subject!r}"

    def served(self) -> FaultReply:
        finding = FindingReply(self.cause, self.remark) if self.technician else None
        return FaultReply(*self._event(), finding, self.technician, self.number)

    def stored(self) -> StoredFault:
        finding = StoredFinding(self.cause, self.remark) if self.technician else None
        return StoredFault(*self._event(), finding, self.technician)

    @classmethod
    def from_stored(cls, body: bytes, number: int) -> Self:
        row = msgspec.json.decode(body, type=StoredFault)
        event = AlarmKind(row.kind), row.subject, row.place, _text(row.text), row.raised, row.count, row.cleared
        finding = row.finding or StoredFinding()
        return cls(*event, finding.cause, finding.remark, row.technician, number)

    def _event(self) -> tuple[str, str, str, Sentence, datetime, int, datetime | None]:
        return self.kind.value, self.subject, self.place, _sentence(self.text), self.raised, self.count, self.cleared


def _sentence(text: Text) -> Sentence:
    def word(value: str | Name | Text) -> str | ProperName | Sentence:
        if isinstance(value, Name):
            return ProperName(value.english, value.local)
        return _sentence(value) if isinstance(value, Text) else value

    return Sentence(text.template, tuple((gap, word(value)) for gap, value in text.values))


def _text(sentence: Sentence) -> Text:
    def word(value: str | ProperName | Sentence) -> str | Name | Text:
        if isinstance(value, ProperName):
            return Name(value.english, value.local)
        return _text(value) if isinstance(value, Sentence) else value

    return Text(sentence.template, tuple((gap, word(value)) for gap, value in sentence.values))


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

    def find(self, number: int) -> Fault:
        if fault := next((fault for fault in self.newest_first() if fault.number == number > 0), None):
            return fault
        raise Rejected(404, say("there is no fault {number}", number=number))

    async def explain(self, number: int, entry: FindingEntry, technician: str) -> None:
        """It changes only what it names."""
        async with self._turn:
            fault = self.find(number)
            if named := {key: value for key, value in asdict(entry).items() if value is not UNSET}:
                await asyncio.to_thread(self._shelf.write, [replace(fault, **named, technician=technician)])
                self._amend(fault.identity, **named, technician=technician)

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
