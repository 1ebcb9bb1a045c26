"""The polling end of one station's link (3.4.2).

Each line runs stop-and-wait by itself: one request is out at a time, and it is repeated unchanged after a NAK or
after ΔS, three times at most. A line is ready once its request with sequence number 0 has been answered. The first
ready line is the working one, and carries everything. The other carries only standby polls.

    when                          the working line sends                        and the master reports
    a first line becomes ready    initial polls, base scans, the master clock   LinkUp
    the working line changes      a poll, base scans                            Rescan
    no line is ready              an initial poll with sequence number 0        LinkLost
    otherwise                     what was given to `send`, or else a poll      Update, and other replies

A request that went unanswered is never sent again under another number, so no control can run twice.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from math import floor, inf

from msgspec import Struct

from ctc.base.text import Text, say
from ctc.protocols.ends import CONTROL_VALID_S
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.frames import Damage, Frame, codec_for, sequence_after
from ctc.protocols.krsa.port import Line
from ctc.protocols.krsa.settings import REPLY_S, RETRIES, Form, Settings

# A control's life is shared out. It may wait at the master for the first part, and a station takes it only within
# the second part, counted from the exchange before it. So a stream that stalls cannot deliver it late.
WAIT_S = CONTROL_VALID_S / 2
TRAVEL_S = CONTROL_VALID_S - WAIT_S
FRESH_S = TRAVEL_S - RETRIES * REPLY_S - 0.25  # After a longer silence a poll goes first, to leave time for retries.
LEAST_PERIOD_S = 0.025
CLOCK_TIME = time(3)  # 3.5.1 4)

_NEWS = m.Ack, m.Update, m.Events, m.TrainNumbers, m.LdtsStatus
_ANSWERS: dict[type[m.Message], tuple[type[m.Message], ...]] = {  # 3.4.2 5)
    m.InitialPoll: (m.InitialResponse, m.LdtsResponse),
    m.ScanRequest: (m.Scan,),
}


class LinkUp(Struct, frozen=True):
    """It has the state of every element."""

    scan: bytes


class Rescan(Struct, frozen=True):
    """The state of every element, from a link that was up already."""

    scan: bytes


class LinkLost(Struct, frozen=True):
    cause: Text


class LineLost(Struct, frozen=True):
    """One of a concentrator's two lines has failed."""

    line: Line
    cause: Text


class LineUp(Struct, frozen=True):
    line: Line


class Dropped(Struct, frozen=True):
    """A message that will not be sent, or not again."""

    message: m.Message
    cause: Text


class Skipped(Struct, frozen=True):
    """Idle polls that are taken as exchanged: how many, the last of them, and when it was due."""

    line: Line
    polls: int
    last: Frame
    time_s: float


Event = LinkUp | Rescan | LinkLost | LineUp | LineLost | Dropped | m.Message


@dataclass(slots=True)
class _Channel:
    """Poll number `tick` is due at `origin_s + tick * period`. Counting ticks keeps the phase exact."""

    open: bool = False
    ready: bool = False
    alarmed: bool = False
    sequence: int = 0
    origin_s: float = 0.0
    tick: int = 0
    asked: Frame | None = None
    asked_s: float = -inf
    valid_until_s: float = inf
    tries: int = 0
    sent_s: float = 0.0
    retry_s: float = inf
    refused: bool = False
    reply: Frame | None = None


class Master:
    """`epoch` is the calendar time at which `now_s` is 0. Without it, the master clock is sent only by `send`.

    `speed` shortens the time between polls, for a simulated field whose clock runs fast. No other timer changes.
    """

    def __init__(
        self,
        ids: range,
        settings: Settings,
        number: int | None = None,
        *,
        standby: bool = False,
        epoch: datetime | None = None,
        speed: float = 1.0,
    ) -> None:
        if settings.form is Form.OUTSIDE:
            raise ValueError("an outside system only listens, so it cannot control a station")
        if standby and not settings.numbered:
            raise ValueError("only a concentrator has a standby line")
        if epoch and not m.CENTURY <= epoch.year < m.CENTURY + 255:
            raise ValueError(f"the master clock cannot show the year {epoch.year}")
        self._ids, self._number, self._codec = ids, number, codec_for(settings)
        self._period_s = max(settings.period_s / max(speed, 1.0), LEAST_PERIOD_S)
        self._epoch = None if settings.numbered else epoch  # 3.5.1 4): a concentrator sets clocks only by hand.
        self._initial_polls = [m.InitialPoll(part[0], part[-1], len(ids)) for part in m.scan_ranges(ids)]
        self._scans = [m.ScanRequest(part[0], part[-1]) for part in m.scan_ranges(ids)]
        self._channels = {line: _Channel() for line in (Line if standby else (Line.MAIN,))}
        self._working: Line | None = None
        self._opening: deque[m.Message] = deque()
        self._queue: deque[tuple[m.Message, float]] = deque()
        self._scan = bytearray(len(ids))
        self._last_changes: tuple[tuple[int, int], ...] = ()
        self._may_repeat: tuple[tuple[int, int], ...] = ()
        self._woken_s = 0.0
        self._clock_s = inf
        self._alarmed = False
        self.up = False
        self.events: list[Event] = []
        self.sent = self.received = self.retries = self.rejected = 0
        self.round_trip_s: float | None = None

    def send(self, message: m.Message, now_s: float) -> None:
        """Queues a control, a clock, a train number, a TDE message, a changeover or a reset."""
        if type(message) not in m.REQUEST_TYPES or isinstance(message, (m.Poll, m.StandbyPoll, *_ANSWERS)):
            raise ValueError(f"a {m.SHAPES[type(message)].title} message cannot be queued")
        self._codec.data_of(message)
        self._drop_stale(now_s)
        self._queue.append((message, now_s))
        self._woken_s = now_s

    def rescan(self, now_s: float) -> None:
        """3.5.1 6). A scan replaces the changes that wait at the station, so a poll fetches those first."""
        if self.up and not self._opening:
            self._opening.extend((m.POLL, *self._scans))
            self._woken_s = now_s

    def take_events(self) -> list[Event]:
        events, self.events = self.events, []
        return events

    def opened(self, line: Line, now_s: float) -> None:
        self.closed(line, now_s)
        channel = self._channels[line]
        channel.open, channel.origin_s, channel.tick = True, now_s, 0

    def closed(self, line: Line, now_s: float) -> None:
        if self._channels[line].open:
            self._channels[line].open = False
            self._fail(line, say("the line has closed"), now_s)

    def due_s(self, line: Line) -> float:
        channel = self._channels[line]
        if channel.asked:
            return channel.retry_s
        if not channel.open or self._waits_to_take_over(line):
            return inf
        poll_s = channel.origin_s + channel.tick * self._period_s
        if line is not self._working:
            return poll_s
        return min(poll_s, self._clock_s, self._woken_s if self._opening or self._queue else inf)

    def speak(self, line: Line, now_s: float) -> Frame | None:
        channel = self._channels[line]
        if channel.asked:
            if now_s < channel.retry_s:
                return None
            if channel.tries <= RETRIES and now_s <= channel.valid_until_s:
                self.retries += 1
                return self._transmit(channel, now_s)
            cause = say("the station refuses the message") if channel.refused else say("the station does not answer")
            self._fail(line, cause, now_s)
        if not channel.open or not (message := self._next_request(line, channel, now_s)):
            return None
        channel.asked, channel.asked_s, channel.tries = Frame(channel.sequence, message, self._number), now_s, 0
        return self._transmit(channel, now_s)

    def hear(self, line: Line, heard: Frame | Damage, now_s: float) -> None:
        channel = self._channels[line]
        if isinstance(heard, Damage) or type(heard.message) in m.REQUEST_TYPES:
            self.rejected += 1  # A master has no NAK to send. ΔS will repeat the request.
            return
        self.received += 1
        asked, reply = channel.asked, heard.message
        if asked is None or heard.sequence != asked.sequence:
            before = channel.reply
            if before and before.sequence == heard.sequence and before != heard and reply != m.NAK:
                self._fail(line, say("the station gave two different answers to one message"), now_s)
        elif isinstance(reply, m.Nak):
            channel.retry_s, channel.refused = now_s, True
        elif _answers(reply, asked.message):
            self.round_trip_s = now_s - channel.sent_s
            channel.asked, channel.reply, channel.valid_until_s = None, heard, inf
            channel.sequence = sequence_after(channel.sequence)
            self._woken_s = now_s
            self._accept(line, asked.message, reply)
        else:
            self.rejected += 1

    @property
    def idle(self) -> bool:
        """Whether only polls will be sent until `idle_until_s`, unless something is queued or a reply has news."""
        if not self.up or self._opening or self._queue:
            return False
        return all(not channel.open or (channel.ready and not channel.asked) for channel in self._channels.values())

    @property
    def idle_until_s(self) -> float:
        return self._clock_s

    def skip_to(self, now_s: float) -> list[Skipped]:
        """Takes each poll that is due before `now_s` as sent and acknowledged. The master must be idle."""
        if not self.idle:
            raise ValueError("only an idle link can skip polls")
        skipped = []
        now_s = min(now_s, self._clock_s)
        for line, channel in self._channels.items():
            if channel.open and (polls := self._ticks_before(channel, now_s) - channel.tick) > 0:
                sequence = sequence_after(channel.sequence, polls - 1)
                channel.tick += polls
                channel.sequence, channel.reply = sequence_after(sequence), Frame(sequence, m.ACK, self._number)
                channel.asked_s = channel.origin_s + (channel.tick - 1) * self._period_s
                self.sent += polls
                self.received += polls
                if line is self._working:
                    self._last_changes = self._may_repeat = ()
                poll = m.POLL if line is self._working else m.STANDBY_POLL
                skipped.append(Skipped(line, polls, Frame(sequence, poll, self._number), channel.asked_s))
        return skipped

    def _ticks_before(self, channel: _Channel, now_s: float) -> int:
        # Division rounds differently from the multiplication that says when a tick is due, so that has the last word.
        tick = max(0, floor((now_s - channel.origin_s) / self._period_s) - 1)
        while channel.origin_s + tick * self._period_s < now_s:
            tick += 1
        return tick

    def _waits_to_take_over(self, line: Line) -> bool:
        return line is Line.MAIN and self._working is Line.STANDBY and self._channels[line].ready

    def _transmit(self, channel: _Channel, now_s: float) -> Frame | None:
        channel.tries += 1
        channel.sent_s, channel.retry_s, channel.refused = now_s, now_s + REPLY_S, False
        self.sent += 1
        return channel.asked

    def _next_request(self, line: Line, channel: _Channel, now_s: float) -> m.Message | None:
        working = line is self._working
        if working and self._opening:
            return self._opening.popleft()
        if working and now_s >= self._clock_s:
            return self._read_clock(now_s)
        if self._queue:
            self._drop_stale(now_s)
        if working and self._queue:
            if now_s - channel.asked_s > FRESH_S:
                return m.POLL
            message, queued_s = self._queue.popleft()
            channel.valid_until_s = queued_s + CONTROL_VALID_S
            return message
        if now_s < channel.origin_s + channel.tick * self._period_s or self._waits_to_take_over(line):
            return None
        channel.tick += 1
        if now_s >= channel.origin_s + channel.tick * self._period_s:  # Polls that were missed are not made up.
            channel.tick = self._ticks_before(channel, now_s)
            channel.tick += now_s == channel.origin_s + channel.tick * self._period_s
        if working:
            return m.POLL
        return self._initial_polls[0] if line is Line.MAIN else m.STANDBY_POLL

    def _read_clock(self, now_s: float) -> m.MasterClock:
        assert self._epoch is not None
        now = self._epoch + timedelta(seconds=now_s)
        due = datetime.combine(now.date(), CLOCK_TIME, now.tzinfo)
        self._clock_s = (due + timedelta(days=due <= now) - self._epoch).total_seconds()
        return m.MasterClock.at(now)

    def _drop_stale(self, now_s: float) -> None:
        while self._queue and now_s - self._queue[0][1] > WAIT_S:
            self.events.append(Dropped(self._queue.popleft()[0], say("it waited too long for the link")))

    def _accept(self, line: Line, request: m.Message, reply: m.Message) -> None:
        channel = self._channels[line]
        if not channel.ready:
            channel.ready, channel.alarmed = True, False
            if len(self._channels) > 1:
                self.events.append(LineUp(line))
        if isinstance(reply, m.Scan):
            self._take_scan(reply)
        elif isinstance(reply, m.Update):
            self._take_update(reply)
        elif not isinstance(reply, m.Ack):
            self.events.append(reply)
        elif not isinstance(request, m.StandbyPoll):
            self._last_changes = self._may_repeat = ()
        if isinstance(request, m.Changeover):  # 3.4.2 5): the other system starts from the beginning.
            channel.ready, channel.sequence, channel.reply = False, 0, None
            self._working = None
        if line is not Line.MAIN or self._working is not Line.MAIN:
            self._choose_line()

    def _take_update(self, update: m.Update) -> None:
        # A station cannot tell whether its last update on a failed line arrived, so it repeats it on the next.
        repeated, changes = self._may_repeat, update.changes
        self._last_changes, self._may_repeat = changes, ()
        if repeated and changes[: len(repeated)] == repeated:
            update = m.Update(changes[len(repeated) :])
        if self.up:
            self.events.append(update)
            if len(changes) >= m.MOST_CHANGES:
                self._opening.appendleft(m.POLL)

    def _take_scan(self, scan: m.Scan) -> None:
        self._scan[scan.first - self._ids.start : scan.last - self._ids.start + 1] = scan.states
        self._last_changes = self._may_repeat = ()
        if scan.last == self._ids[-1]:
            self.events.append(Rescan(bytes(self._scan)) if self.up else LinkUp(bytes(self._scan)))
            self.up, self._alarmed = True, False

    def _choose_line(self) -> None:
        best = next((line for line, channel in self._channels.items() if channel.ready), None)
        if best is None or best is self._working or (self._working is not None and self._channels[self._working].asked):
            return
        self._working, self._may_repeat = best, self._last_changes
        # The main line became ready by its first initial poll. A standby line takes over without any (3.5.1).
        initial_polls = self._initial_polls[1:] if best is Line.MAIN else [] if self.up else self._initial_polls
        self._opening = deque((*initial_polls, *([m.POLL] if self.up else []), *self._scans))
        self._clock_s = self._woken_s if self._epoch else inf

    def _fail(self, line: Line, cause: Text, now_s: float) -> None:
        channel = self._channels[line]
        if channel.asked and channel.valid_until_s < inf:
            self.events.append(Dropped(channel.asked.message, cause))
        channel.asked, channel.reply, channel.ready, channel.sequence = None, None, False, 0
        channel.valid_until_s = inf
        if len(self._channels) > 1 and not channel.alarmed:
            self.events.append(LineLost(line, cause))
        channel.alarmed, self._woken_s = True, now_s
        if line is self._working:
            self._working = None
        self._choose_line()
        if self._working is None and not self._alarmed:
            self.up, self._alarmed = False, True
            self.events.append(LinkLost(cause))


def _answers(reply: m.Message, request: m.Message) -> bool:
    if isinstance(request, m.ScanRequest) and isinstance(reply, m.Scan):
        return (reply.first, reply.last) == (request.first, request.last)
    return isinstance(reply, _ANSWERS.get(type(request), _NEWS))
