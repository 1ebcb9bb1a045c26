"""The one-way line to an outside system, such as a track circuit monitor (3.3.1 3, 3.5.2 5, 6 and 8)."""

from __future__ import annotations

from collections import deque
from math import floor, inf

from ctc.layout.layout import Layout
from ctc.model.messages import Indication
from ctc.protocols.krsa import bits
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.frames import Frame, codec_for, sequence_after
from ctc.protocols.krsa.settings import Form, Settings
from ctc.protocols.krsa.station import MOST_WAITING, Station
from ctc.protocols.krsa.station_end import show_lamp

OUTSIDE = Settings(form=Form.OUTSIDE)


class Broadcaster:
    """An `End` that sends a base scan each period, then the train numbers if `windows` has changed.

    The far end needs only a `FrameReader`.
    """

    def __init__(self, layout: Layout, place: str, settings: Settings = OUTSIDE) -> None:
        if settings.form is not Form.OUTSIDE:
            raise ValueError(f"a broadcast needs the outside form, not {settings.form}")
        self.table = ElementTable(layout, place, settings)
        self._station = Station(self.table.ids, self.table.unknown, self.table.id_of(bits.EIS), settings)
        self.windows = self._station.windows
        self._codec, self._period_s = codec_for(settings), settings.period_s
        self._events: deque[m.Message] = deque(maxlen=MOST_WAITING)
        self._sequence = 0
        self._scan_s = self._event_s = inf

    def report(self, indication: Indication, now_s: float) -> None:
        show_lamp(self._station, self.table, indication)

    def raise_event(self, data: bytes, now_s: float) -> None:
        """The format of `data` is the maker's own."""
        event = m.MakersEvent(data)
        self._codec.data_of(event)
        self._events.append(event)
        self._event_s = now_s

    def connected(self, now_s: float) -> None:
        self._sequence, self._scan_s = 0, now_s
        self.windows.changed |= bool(self.windows.numbers)

    def disconnected(self, now_s: float) -> None:
        self._scan_s = inf

    def receive(self, data: bytes, now_s: float) -> None:
        """3.4.2 does not apply to this line, so whatever comes back means nothing."""

    def bytes_to_send(self, now_s: float) -> bytes:
        if self._scan_s == inf:
            return b""
        messages: list[m.Message] = []
        if now_s >= self._scan_s:
            self._scan_s += self._period_s * (floor((now_s - self._scan_s) / self._period_s) + 1)
            messages += [self._station.scan(part[0], part[-1]) for part in m.scan_ranges(self.table.ids)]
            if self.windows.changed:
                messages.append(self.windows.report())
        messages += self._events
        self._events.clear()
        data = b""
        for message in messages:
            data += self._codec.encode(Frame(self._sequence, message))
            self._sequence = sequence_after(self._sequence)
        return data

    def next_due_s(self) -> float:
        return min(self._scan_s, self._event_s) if self._events and self._scan_s < inf else self._scan_s
