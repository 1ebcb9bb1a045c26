"""What the two forms of table share: trains are gathered from cells, and then handed on whole."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from ctc.base.values import BadValue, Codes, bare_code, fold, quote
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import ANY_CLASS
from timetable.formats.cells import as_typed, heading, is_no_stop, parse_clock, parse_flag, parse_next, parse_turnaround
from timetable.formats.entries import Entry, Reading, Stop, Timeline
from timetable.formats.grids import Numeric

T = TypeVar("T")
Rows = Sequence[tuple[int, list[str]]]

TIMES = frozenset({"arrival", "departure", "time"})
STATIONS = ("code", "station", "name")
FACTS = ("class", "line", "freight", "note", "next", "turnaround")

# A class table may have only English names. These are what Taiwan Railway's printed timetables call the same classes.
_CHINESE_CLASSES = {
    "區間": "local", "區間快": "fast local", "普通": "ordinary", "普快": "ordinary", "莒光": "chu-kuang",
    "自強": "tze-chiang", "自強3000": "tze-chiang 3000", "普悠瑪": "puyuma", "太魯閣": "taroko",
}  # fmt: skip
_LINES = {"coast": "2", "海": "2", "海線": "2", "mountain": "1", "山": "1", "山線": "1"}


class Line(NamedTuple):
    """A stop as it stands in a sheet. One of its times may be missing, or be a mark that the train `passes`."""

    row: int
    station: str
    arrival_s: int | None
    departure_s: int | None
    track: int = 0
    order: float | None = None
    passes: bool = False


@dataclass(slots=True)
class Draft:
    number: str
    row: int
    sheet: str
    facts: dict[str, str] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    faulty: bool = False


def cell(row: Sequence[str], index: int | None) -> str:
    return row[index] if index is not None and index < len(row) else ""


def _time(text: str) -> int | None:
    return None if is_no_stop(text) else parse_clock(text.zfill(4) if isinstance(text, Numeric) else text)


class Drafts:
    """`sheet` is the one that is being read."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.sheet = reading, ""
        self.all: list[Draft] = []
        self.time, self.heading = lru_cache(None, typed=True)(_time), cache(heading)
        self.station = cache(self._find_station)
        places = reading.railway.places if reading.railway else {}
        self._places = place_codes(places)
        self._codes = Codes("place", ((code, code) for p in places.values() for code in (p.code, p.alias) if code))
        self._unknown_classes: set[str] = set()

    def complain(self, cause: str, row: int, column: str | None = None, draft: Draft | None = None) -> None:
        where = f"train {draft.number}" if draft and draft.number else None
        self.reading.complain(cause, row, column, where=where, sheet=draft.sheet if draft else self.sheet)
        if draft:
            draft.faulty = True

    def warn(self, cause: str, row: int) -> None:
        self.reading.warn(cause, row, sheet=self.sheet)

    def parse(
        self, parser: Callable[[str], T], text: str, row: int, column: str, draft: Draft | None = None
    ) -> T | None:
        try:
            return parser(text)
        except BadValue as error:
            self.complain(str(error), row, column, draft)
            return None

    def _find_station(self, text: str) -> str:
        """A code in digits that the railway lacks lies beyond it. A name that it lacks is a mistake."""
        if not text:
            raise BadValue("a station is needed")
        if self.reading.railway is None:
            return text
        plain = fold(as_typed(text))
        if code := self._codes.get(text) or self._codes.get(plain):
            return plain if plain.isdecimal() and len(plain) > len(code) else code
        short = re.sub(r"(車?站| station)$", "", plain)
        for spelling in (text, plain.replace(" ", ""), short):
            if spelling and (place := self._places.get(spelling)):
                return place
        if not plain.isdecimal():
            return self._places.find(text)
        return plain

    def finish(self) -> None:
        if all(draft.facts.get("order", "").isdecimal() for draft in self.all):
            self.all.sort(key=lambda draft: int(draft.facts["order"][:9]))
        for draft in self.all:
            stops, facts = self._stops(draft), draft.facts
            freight = self.parse(parse_flag, facts.get("freight", ""), draft.row, "freight", draft)
            next_train = self.parse(parse_next, facts.get("next", ""), draft.row, "next", draft)
            turnaround_s = self.parse(parse_turnaround, facts.get("turnaround", ""), draft.row, "turnaround", draft)
            if len(stops) < 2 and not draft.faulty:
                self.complain("a train needs at least two stops", draft.row, None, draft)
            if not draft.faulty:
                line, note = bare_code(facts.get("line", "")), facts.get("note", "")
                entry = Entry(
                    draft.number,
                    self._class(draft),
                    stops,
                    _LINES.get(line, line),
                    note,
                    bool(freight),
                    draft.row,
                    draft.sheet,
                    next_train or "",
                    turnaround_s,
                )
                self.reading.calls_at(draft.number, [stop.station for stop in stops])
                self.reading.take(entry)

    def _class(self, draft: Draft) -> str:
        text = as_typed(draft.facts.get("class") or ANY_CLASS)
        name = _CHINESE_CLASSES.get(re.sub("[ ()車號]", "", fold(text)), fold(text))
        if code := self.reading.find_class(text) or self.reading.find_class(name):
            return code
        # Real days have class codes that no table lists, so only a name is worth a warning.
        if self.reading.railway and not text[0].isdigit() and text not in self._unknown_classes:
            self._unknown_classes.add(text)
            cause = f"there is no class {quote(text)}, so its trains run as class {ANY_CLASS}"
            self.reading.warn(cause, draft.row, sheet=draft.sheet)
        return text

    def _stops(self, draft: Draft) -> tuple[Stop, ...]:
        if all(line.order is not None for line in draft.lines):
            draft.lines.sort(key=lambda line: line.order or 0)
        stops, timeline = [], Timeline()
        for at, line in enumerate(draft.lines):
            passes = line.passes and 0 < at < len(draft.lines) - 1
            if line.passes and not passes:
                cause = "a train stands where it starts and ends, so this pass was read as a stop"
                self.reading.warn(cause, line.row, where=f"train {draft.number}", sheet=draft.sheet)
            arrival_s = line.departure_s if line.arrival_s is None else line.arrival_s
            departure_s = line.arrival_s if line.departure_s is None else line.departure_s
            try:
                times_s = timeline.next(arrival_s or 0, departure_s or 0, strict=bool(self.reading.place(line.station)))
                stops.append(Stop(line.station, *times_s, line.track, passes))
            except BadValue as error:
                self.complain(str(error), line.row, None, draft)
        return tuple(stops)
