"""One serial line at either end: bytes on one side, and on the other a state machine for each station on it."""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum
from typing import Protocol

from ctc.protocols.krsa.frames import Damage, Frame, FrameReader, codec_for
from ctc.protocols.krsa.settings import STATION_NUMBERS, Settings


class Line(IntEnum):
    MAIN = 0
    STANDBY = 1


class Party(Protocol):
    """One end of one station's link, which may run over both lines."""

    def opened(self, line: Line, now_s: float) -> None: ...

    def closed(self, line: Line, now_s: float) -> None: ...

    def hear(self, line: Line, heard: Frame | Damage, now_s: float) -> None: ...

    def speak(self, line: Line, now_s: float) -> Frame | None: ...

    def due_s(self, line: Line) -> float: ...


class Port:
    """An `End`. `parties` are keyed by station number, which is None where frames carry none.

    `strays` counts what belonged to no station on the line, and `last_fault` says what was last wrong with any frame.
    """

    def __init__(self, parties: Mapping[int | None, Party], settings: Settings, line: Line = Line.MAIN) -> None:
        self._parties = dict(parties)
        self._line = line
        self._settings = settings
        self._codec = codec_for(settings)
        self._reader = FrameReader(settings)
        self.strays = 0
        self.last_fault = ""

    @property
    def quiet(self) -> bool:
        """Whether no frame is part of the way in."""
        return not self._reader.held

    def connected(self, now_s: float) -> None:
        self._reader = FrameReader(self._settings)
        for party in self._parties.values():
            party.opened(self._line, now_s)

    def disconnected(self, now_s: float) -> None:
        self._reader = FrameReader(self._settings)
        for party in self._parties.values():
            party.closed(self._line, now_s)

    def receive(self, data: bytes, now_s: float) -> None:
        self._deliver(self._reader.feed(data, now_s), now_s)

    def bytes_to_send(self, now_s: float) -> bytes:
        if self._reader.held and now_s >= self._reader.due_s:
            self._deliver(self._reader.expire(now_s), now_s)
        data = b""
        for party in self._parties.values():
            if frame := party.speak(self._line, now_s):
                data += self._codec.encode(frame)
        return data

    def next_due_s(self) -> float:
        due_s = self._reader.due_s
        for party in self._parties.values():
            due_s = min(due_s, party.due_s(self._line))
        return due_s

    def _deliver(self, found: list[Frame | Damage], now_s: float) -> None:
        for heard in found:
            if party := self._parties.get(heard.station):
                party.hear(self._line, heard, now_s)
            else:
                self.strays += 1
                self.last_fault = f"station number {heard.station} is not on this line"
            if isinstance(heard, Damage):
                self.last_fault = heard.cause


def numbered_places(places: str | Mapping[int, str], settings: Settings) -> dict[int | None, str]:
    """The places on a line: one code, or for a concentrator line a code for each station number."""
    if isinstance(places, str):
        return {STATION_NUMBERS[0] if settings.numbered else None: places}
    if not settings.numbered:
        raise ValueError(f"only a concentrator line has station numbers, and this one has the {settings.form} form")
    if not places or any(number not in STATION_NUMBERS for number in places):
        raise ValueError(f"station numbers must be from 1 to {STATION_NUMBERS[-1]}, not {sorted(places)}")
    if len(set(places.values())) < len(places):
        raise ValueError("a place has two station numbers on one line")
    return dict(sorted(places.items()))
