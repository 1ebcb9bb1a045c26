"""What passes on the links, for people: frames picked out of the streams, and the link screen's view of them."""

from __future__ import annotations

import logging
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import inf
from time import monotonic

import msgspec
from msgspec import Struct

from ctc.base.text import Text
from ctc.protocols.ends import BadFrame, LinkHealth
from ctc.protocols.maintenance_views import MaintenanceView

LONGEST_FRAME = 512
MOST_FRAMES = 200
MOST_NOTICES = 100
REPEAT_S = 60  # The same notice is given no oftener than this.

Fields = Mapping[str, object]
Tap = Callable[[float, str, str, bool, bytes], None]  # Time, protocol, link, whether towards the centre, and bytes.

log = logging.getLogger("meetpass.field")


@dataclass(frozen=True, slots=True)
class Dialect:
    """How to read a protocol's bytes. `split` cuts them into frames and the bad runs between, and loses none.

    `describe` raises BadFrame. `headline` sums a description up, and gives "" for one that only keeps a link alive.
    """

    protocol: str
    split: Callable[[bytes], Iterable[bytes]]
    describe: Callable[[bytes], Fields]
    headline: Callable[[Fields], str]
    datagrams: bool = False  # No frame goes on from one read to the next.


class Heard(Struct, frozen=True):
    """One frame. `fields` is its description in JSON, and is empty for bad bytes, whose `headline` is the cause."""

    time_s: float
    link: str
    to_centre: bool
    hex: str
    headline: str
    fields: str


class Notice(Struct, frozen=True):
    time_s: float
    link: str
    text: Text


class LinkView(Struct, frozen=True):
    """Every place's health, and the frames and notices that are new since the last view."""

    health: tuple[LinkHealth, ...]
    frames: tuple[Heard, ...] = ()
    notices: tuple[Notice, ...] = ()
    maintenance: MaintenanceView | None = None
    radio: LinkHealth | None = None


class Framer:
    """One direction of one stream. Bad bytes at the end are held back, since they may be the start of a frame."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._held = b""

    def feed(self, data: bytes, *, final: bool = False) -> list[tuple[bytes, Fields | BadFrame]]:
        found: list[tuple[bytes, Fields | BadFrame]] = []
        for piece in self._dialect.split(self._held + data):
            try:
                found.append((piece, self._dialect.describe(piece)))
            except BadFrame as fault:
                found.append((piece, fault))
        self._held = b""
        final = final or self._dialect.datagrams
        if found and not final and isinstance(fault_at_end := found[-1][1], BadFrame):
            piece = found.pop()[0]
            self._held = piece[-LONGEST_FRAME:]
            if len(piece) > LONGEST_FRAME:
                found.append((piece[:-LONGEST_FRAME], fault_at_end))
        return found

    @property
    def between_frames(self) -> bool:
        return not self._held


class Monitor:
    """Keeps the latest frames and notices until they are taken, which may be from another thread."""

    def __init__(self, now_s: Callable[[], float], tap: Tap | None = None, *, decodes: bool = True) -> None:
        self._now_s, self._tap, self._decodes = now_s, tap, decodes
        self._frames: deque[Heard] = deque(maxlen=MOST_FRAMES)
        self._notices: deque[Notice] = deque(maxlen=MOST_NOTICES)
        self._told_s: dict[tuple[str, Text], float] = {}
        self._idle: set[bytes] = set()

    def hear(self, link: str, dialect: Dialect, framer: Framer, to_centre: bool, data: bytes) -> None:
        if self._tap:
            self._tap(self._now_s(), dialect.protocol, link, to_centre, data)
        if not self._decodes or (framer.between_frames and data in self._idle):
            return
        for frame, fields in framer.feed(data):
            if isinstance(fields, BadFrame):
                self._frames.append(Heard(self._now_s(), link, to_centre, frame.hex(), str(fields), ""))
            elif headline := dialect.headline(fields):
                described = msgspec.json.encode(fields).decode()
                self._frames.append(Heard(self._now_s(), link, to_centre, frame.hex(), headline, described))
            elif len(frame) <= LONGEST_FRAME:
                if len(self._idle) > 100 * MOST_FRAMES:
                    self._idle.clear()
                self._idle.add(frame)

    def notice(self, link: str, text: Text, level: int = logging.WARNING) -> None:
        if monotonic() < self._told_s.get((link, text), -inf) + REPEAT_S:
            return
        if len(self._told_s) > 100 * MOST_NOTICES:
            self._told_s.clear()
        self._told_s[link, text] = monotonic()
        self._notices.append(Notice(self._now_s(), link, text))
        # A unit chooses its own name, which must not be able to work the terminal or forge a line of the log.
        log.log(level, "%s", "".join(letter if letter.isprintable() else "?" for letter in f"{link}: {text}"))

    def take_view(self, health: Iterable[LinkHealth]) -> LinkView:
        frames = tuple(self._frames.popleft() for _ in range(len(self._frames)))
        return LinkView(tuple(health), frames, tuple(self._notices.popleft() for _ in range(len(self._notices))))
