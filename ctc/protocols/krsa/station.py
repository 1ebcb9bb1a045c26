"""The answering end of a link (3.4.2): an interlocking, or the LDTS in front of one.

    a request whose sequence number is       gets
    0, and which is a poll of any kind       a new start
    the last one again, in the same frame    the same reply again, and is not acted on
    the next one                             a new reply. It also shows that the last reply arrived.
    any other, or which is damaged           NAK

Changes wait in a queue, in the order in which they happened. News that was sent but never shown to have arrived goes
back to the front of its queue after a new start or a change of line.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import inf

from ctc.protocols.krsa import bits
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.frames import Damage, Frame, sequence_after
from ctc.protocols.krsa.master import TRAVEL_S, Skipped
from ctc.protocols.krsa.numbers import NumberMessage, NumberWindows
from ctc.protocols.krsa.port import Line
from ctc.protocols.krsa.settings import MOST_DATA_BYTES, Form, Settings

MOST_WAITING = 4096  # Beyond this many changes nobody is polling, and only each element's last state is kept.
_POLLS = m.InitialPoll, m.Poll, m.StandbyPoll
_RUNNING = {1: bits.LDTS.mask("PR"), 0: bits.LDTS.mask("SR")}
_ONLINE = {1: bits.LDTS.mask("PO"), 0: bits.LDTS.mask("SO")}


@dataclass(slots=True)
class _Session:
    """`wanted` has the elements that initial polls asked for. If none did, all are reported."""

    request: Frame | None = None
    request_s: float = -inf
    reply: Frame | None = None
    to_send: Frame | None = None
    due_s: float = inf
    wanted: frozenset[int] = frozenset()


class Station:
    """`states` has a byte for each of `ids`, and `eis_id` is the element that shows the interlocking's own state.

    `requests` gathers the controls and TDE messages that arrive, for the equipment behind the link.
    """

    def __init__(self, ids: range, states: bytes, eis_id: int, settings: Settings, number: int | None = None) -> None:
        self._ids, self._eis_id, self._form, self._number = ids, eis_id, settings.form, number
        self._states = bytearray(states)
        self._sessions = {line: _Session() for line in Line}
        self._changes: list[tuple[int, int]] = []
        self._events: deque[tuple[int, int, int]] = deque(maxlen=MOST_WAITING)
        self._statuses: deque[m.LdtsStatus] = deque()
        self._unconfirmed: tuple[Line, m.Message] | None = None
        self._epoch: datetime | None = None
        self.ldts_state = bits.LDTS.mask("PR PO SR")
        self.windows = NumberWindows()
        self.requests: list[m.Command | m.Tde] = []
        self.rejected = 0

    def state(self, element: int) -> int:
        return self._states[element - self._ids.start]

    def show(self, element: int, state: int) -> None:
        if self._states[element - self._ids.start] != state:
            self._states[element - self._ids.start] = state
            self._changes.append((element, state))
            if len(self._changes) > MOST_WAITING + len(self._ids):
                self._changes = list(dict(self._changes).items())

    def raise_event(self, number: int, first: int = 0, second: int = 0) -> None:
        """3.5.2 5). Only a concentrator is told."""
        if number not in bits.EVENTS or not (0 <= first <= 0xFF and 0 <= second <= 0xFF):
            raise ValueError(f"there is no event {number} with arguments {first} and {second}")
        if self._form is Form.CONCENTRATOR:
            self._events.append((number, first, second))

    def clock(self, now_s: float) -> datetime | None:
        """The station's time, once a master clock has set it."""
        return self._epoch and self._epoch + timedelta(seconds=now_s)

    def scan(self, first: int, last: int) -> m.Scan:
        """A scan is newer than any change that waits, so it takes their place."""
        self._changes = [change for change in self._changes if not first <= change[0] <= last]
        return m.Scan(first, last, bytes(self._states[first - self._ids.start : last - self._ids.start + 1]))

    def opened(self, line: Line, now_s: float) -> None:
        self._sessions[line] = _Session()

    def closed(self, line: Line, now_s: float) -> None:
        self._sessions[line] = _Session()

    def due_s(self, line: Line) -> float:
        return self._sessions[line].due_s

    def speak(self, line: Line, now_s: float) -> Frame | None:
        session = self._sessions[line]
        frame, session.to_send, session.due_s = session.to_send, None, inf
        return frame

    def hear(self, line: Line, heard: Frame | Damage, now_s: float) -> None:
        session = self._sessions[line]
        if isinstance(heard, Frame) and type(heard.message) not in m.REQUEST_TYPES:
            self.rejected += 1  # Perhaps our own echo, which a NAK would keep going for ever.
            return
        if isinstance(heard, Frame) and (reply := self._reply(line, session, heard, now_s)):
            session.to_send = reply
        else:
            self.rejected += 1
            expected = sequence_after(session.request.sequence) if session.request else 0
            sequence = expected if heard.sequence is None else heard.sequence
            session.to_send = session.to_send or Frame(sequence, m.NAK, self._number)
        session.due_s = now_s

    @property
    def idle(self) -> bool:
        """Whether the next poll would get a plain ACK, provided that the master is idle too."""
        if self._changes or self._events or self._statuses or self._numbers_changed():
            return False
        return not any(session.to_send for session in self._sessions.values())

    def skip(self, skipped: Skipped) -> None:
        """Takes the polls that the master skipped as answered."""
        if not self.idle:
            raise ValueError("only an idle link can skip polls")
        session = self._sessions[skipped.line]
        if session.request:  # A station that has restarted must still refuse the next poll.
            session.request, session.request_s = skipped.last, skipped.time_s
            session.reply = Frame(skipped.last.sequence, m.ACK, self._number)
            if self._unconfirmed and self._unconfirmed[0] is skipped.line:
                self._unconfirmed = None

    def _numbers_changed(self) -> bool:
        return self.windows.changed and self._form is Form.CONCENTRATOR

    def _reply(self, line: Line, session: _Session, frame: Frame, now_s: float) -> Frame | None:
        request, last = frame.message, session.request
        if frame.sequence == 0 and isinstance(request, _POLLS):
            session.wanted = frozenset()
            if self._unconfirmed and self._unconfirmed[0] is line:
                self._take_back()
        elif frame == last:
            return session.reply
        elif last is None or frame.sequence != sequence_after(last.sequence):
            return None
        elif isinstance(request, m.Command) and now_s - session.request_s > TRAVEL_S:
            return None  # It may have been held up on its way for longer than a control is valid.
        elif self._unconfirmed and self._unconfirmed[0] is line:
            self._unconfirmed = None
        if not (reply := self._act(line, session, request, now_s)):
            return None
        session.request, session.request_s = frame, now_s
        session.reply = Frame(frame.sequence, reply, self._number)
        return session.reply

    def _act(self, line: Line, session: _Session, request: m.Message, now_s: float) -> m.Message | None:
        match request:
            case m.Poll():
                pass
            case m.StandbyPoll():
                return m.ACK
            case m.InitialPoll(first, last, total):
                # Another count means another table of elements, under which every ID would be misread.
                if total != len(self._ids) or first not in self._ids or last not in self._ids:
                    return None
                session.wanted |= frozenset(range(first, last + 1))
                if self._form is Form.LDTS:
                    return m.LdtsResponse(self.ldts_state)
                return m.InitialResponse(self._eis_id, self.state(self._eis_id))
            case m.ScanRequest(first, last):
                if first not in self._ids or last not in self._ids or last - first + 1 > MOST_DATA_BYTES - 4:
                    return None
                self._take_back()
                return self.scan(first, last)
            case m.Changeover(system):
                self._go_online(system)
                return m.LdtsStatus(self.ldts_state)
            case m.RemoteReset(system):
                self._go_online(1 - system)
                self._statuses += m.LdtsStatus(self.ldts_state & ~_RUNNING[system]), m.LdtsStatus(self.ldts_state)
            case m.MasterClock():
                self._epoch = request.time() - timedelta(seconds=now_s)
            case m.Command() | m.Tde():
                self.requests.append(request)
            case m.EnterTrain(track) if track not in self._ids:
                self.rejected += 1
            case _ if isinstance(request, NumberMessage):
                self.windows.apply(request)
        if self._unconfirmed:
            self._take_back()
        news = self._news(session, request)
        self._unconfirmed = (line, news) if news else None
        return news or m.ACK

    def _go_online(self, system: int) -> None:
        self.ldts_state = self.ldts_state & ~_ONLINE[1 - system] | _ONLINE[system]

    def _news(self, session: _Session, request: m.Message) -> m.Message | None:
        if self._changes and 0 < len(session.wanted) < len(self._ids):  # 3.5.1 1)
            self._changes = [change for change in self._changes if change[0] in session.wanted]
        if self._changes:
            changes, self._changes = self._changes[: m.MOST_CHANGES], self._changes[m.MOST_CHANGES :]
            return m.Update(tuple(changes))
        if self._statuses:
            return self._statuses.popleft()
        if self._events:
            return m.Events(tuple(self._events.popleft() for _ in range(min(len(self._events), m.MOST_CHANGES))))
        if self.windows.changed and self._numbers_changed() and isinstance(request, m.Poll):
            return self.windows.report()
        return None

    def _take_back(self) -> None:
        match self._unconfirmed:
            case _, m.Update(changes):
                self._changes[:0] = changes
            case _, m.Events(events):
                self._events.extendleft(reversed(events))
            case _, m.LdtsStatus() as status:
                self._statuses.appendleft(status)
            case _, m.TrainNumbers():
                self.windows.changed = True
        self._unconfirmed = None
