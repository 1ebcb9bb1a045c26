"""The two ends of a link. Each `receive` takes one datagram, and each `bytes_to_send` gives one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from math import inf

from msgspec.structs import replace

from ctc.base.text import DAY_S
from ctc.protocols.ends import BadFrame
from ctc.protocols.mss.frames import Codec
from ctc.protocols.mss.messages.base import Message

LAST_SN = 0xFFFF_FFFF
MOST_WAITING = 1000
GAP_S = 0.001  # Between the frames of a cycle, so that they do not overrun the other end's socket.


@dataclass(frozen=True, slots=True)
class Calendar:
    """Dates the railway's times. Taiwan keeps the same time as Beijing, which the standard asks for."""

    first_day: date
    now_s: Callable[[], float]

    @classmethod
    def from_today(cls, now_s: Callable[[], float]) -> Calendar:
        return cls(date.today() - timedelta(days=now_s() // DAY_S), now_s)

    def stamp(self, time_s: float | None = None) -> bytes:
        at = datetime.combine(self.first_day, time()) + timedelta(seconds=self.now_s() if time_s is None else time_s)
        return bytes((at.year % 100, at.month, at.day, at.hour, at.minute, at.second))


@dataclass(frozen=True, slots=True)
class Terms:
    """The text leaves the period and the time limit (额定时间) to each project. Both are in real seconds."""

    codec: Codec
    calendar: Calendar
    cycle_s: float
    silence_s: float


class Party(ABC):
    """The link is `up` from the other end's sign of life until a silence."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.up = terms, False
        self.sent = self.received = self.rejected = 0
        self._waiting: deque[Message] = deque(maxlen=MOST_WAITING)
        self._cycle_due_s = self._lost_s = inf

    def connected(self, now_s: float) -> None:
        self._cycle_due_s = now_s

    def disconnected(self, now_s: float) -> None:
        self.up, self._cycle_due_s, self._lost_s = False, inf, inf

    def receive(self, data: bytes, now_s: float) -> None:
        try:
            message = self.terms.codec.decode(data)
        except BadFrame:
            self.rejected += 1
            return
        if (type(message) in self.terms.codec.chapter.reports) != isinstance(self, Collector):
            self.rejected += 1
        else:
            self.received += 1
            self._take(message, now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        if now_s >= self._lost_s:
            self.up, self._lost_s = False, inf
        if now_s >= self._cycle_due_s:
            self._cycle_due_s = now_s + self.terms.cycle_s
            self._begin_cycle()
        if (message := self._next(now_s)) is None:
            return b""
        self.sent += 1
        return self.terms.codec.encode(replace(message, stamp=self.terms.calendar.stamp()))

    def next_due_s(self) -> float:
        return 0.0 if self._waiting else min(self._cycle_due_s, self._lost_s)

    def _live(self, now_s: float) -> None:
        self.up, self._lost_s = True, now_s + self.terms.silence_s

    def _next(self, now_s: float) -> Message | None:
        return self._waiting.popleft() if self._waiting else None

    @abstractmethod
    def _take(self, message: Message, now_s: float) -> None: ...

    @abstractmethod
    def _begin_cycle(self) -> None: ...


class Collector(Party):
    """The MSS, for one peer. It passes each report to `heard`."""

    def __init__(self, terms: Terms, heard: Callable[[Message], None]) -> None:
        super().__init__(terms)
        self._heard = heard

    def _take(self, message: Message, now_s: float) -> None:
        chapter = self.terms.codec.chapter
        if isinstance(message, chapter.sign_of_life):
            self._live(now_s)
        if answer := chapter.answers.get(type(message)):
            self._waiting.append(answer(sn=message.sn))
        self._heard(message)

    def _begin_cycle(self) -> None:
        codec = self.terms.codec
        if (heartbeat := codec.chapter.heartbeat) and heartbeat in codec.ids:
            self._waiting.append(heartbeat())


class Reporter(Party):
    """A peer. It sends `reports` in each cycle, and `greeting` whenever the link comes up.

    A peer with a heartbeat sends nothing else until it hears the MSS's (9.1.3 and 14.1.3). The rest carry on.
    """

    def __init__(
        self,
        terms: Terms,
        reports: Callable[[], Iterable[Message]],
        greeting: Callable[[], Iterable[Message]] = tuple,
        heartbeat: Message | None = None,
    ) -> None:
        super().__init__(terms)
        self._reports, self._greeting, self._heartbeat = reports, greeting, heartbeat
        self._needs_mss = heartbeat is not None and terms.codec.chapter.heartbeat in terms.codec.ids
        self._news: deque[Message] = deque(maxlen=MOST_WAITING)
        self._cycle: Iterator[Message] | None = None
        self._sn, self._cycle_sns, self._free_s = 0, dict[type, int](), 0.0

    def send(self, message: Message) -> None:
        """At once, or when the link is up again."""
        self._news.append(message)

    def next_due_s(self) -> float:
        busy = self._may_report() and (self._news or self._cycle)
        return min(super().next_due_s(), self._free_s if busy else inf)

    def _may_report(self) -> bool:
        return self.up or not self._needs_mss

    def _take(self, message: Message, now_s: float) -> None:
        if not self.up:
            self._waiting += (self._numbered(each, {}) for each in self._greeting())
        self._live(now_s)

    def _begin_cycle(self) -> None:
        if self._heartbeat:
            self._waiting.append(self._heartbeat)
        if not self._may_report():
            self._cycle = None
        elif self._cycle is None:
            self._cycle, self._cycle_sns = iter(self._reports()), {}

    def _next(self, now_s: float) -> Message | None:
        if self._waiting or now_s < self._free_s or not self._may_report():
            return super()._next(now_s)
        self._free_s = now_s + GAP_S
        if self._news:
            return self._numbered(self._news.popleft(), {})
        if self._cycle and (message := next(self._cycle, None)):
            return self._numbered(message, self._cycle_sns)
        self._cycle = None
        return None

    def _numbered(self, message: Message, taken: dict[type, int]) -> Message:
        """9.1.2: in one cycle, frames of a type share a number."""
        if type(message) not in taken:
            self._sn = taken[type(message)] = self._sn % LAST_SN + 1
        return replace(message, sn=taken[type(message)])
