"""A railway's own table or workbook: a row for each train and station, with actual times or with minutes late."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta, tzinfo
from functools import cache
from pathlib import Path
from typing import TypeVar

from ars.observed.samples import Batch, Batches, Event, LeftOut, Sample, day_and_time
from ctc.base.files import refuse
from ctc.base.problems import BadInput, Problem
from ctc.base.table_reader import MOST_CELL_LETTERS, MOST_TITLE_ROWS, Findings
from ctc.base.values import BadValue, Range, fold, parse_number, quote
from timetable.formats.cells import as_typed, heading, is_no_stop, parse_clock, parse_train
from timetable.formats.grids import Grid

T = TypeVar("T")

_HEADINGS = {
    "date": "date|day|service date|operating date|run date|日期|行駛日期|營運日期",
    "actual arrival": "actual arrival|actual arrival time|arrival actual|actual arr|arrived|實際到達|實際到站|"
    "實際到達時間|實際到站時間|實到",
    "actual departure": "actual departure|actual departure time|departure actual|actual dep|departed|實際出發|實際離站|"
    "實際開車|實際開車時間|實際離站時間|實開",
    "late": "late|minutes late|mins late|min late|late min|late minutes|lateness|lateness min|delay|delay min|"
    "delay mins|delay minutes|delay time|誤點|誤點分鐘|誤點分|晚點|晚點分鐘|延誤|延誤分鐘",
    "late in": "late in|late in min|arrival delay|arrival delay min|到達誤點|到站誤點",
    "late out": "late out|late out min|departure delay|departure delay min|出發誤點|開車誤點",
    "seconds late": "seconds late|late s|late seconds|delay s|delay seconds|誤點秒數",
    "cause": "cause|cause code|reason|reason code|delay code|原因|原因代碼|誤點原因",
}
_FILLERS = re.compile(r"[\s_.:#()-]+")
_MEANINGS = {_FILLERS.sub("", word): meaning for meaning, words in _HEADINGS.items() for word in words.split("|")}
_STATIONS = ("code", "station", "name")
# The columns that can say how a train ran, the most trusted first. Beside minutes late, a plain "arrival" may well be
# the timetable's.
_MEASURES = (
    {"actual arrival": Event.ARRIVAL, "actual departure": Event.DEPARTURE},
    {"late in": Event.ARRIVAL, "late out": Event.DEPARTURE},
    {"seconds late": Event.CALL},
    {"late": Event.CALL},
    {"arrival": Event.ARRIVAL, "departure": Event.DEPARTURE},
)
_CANCELLED = {"cancelled", "canceled", "cancel", "停駛", "取消"}
_ON_TIME = {"on time", "準點"}
_NOT_KNOWN = {"n/a", "na", "#n/a", "null", "none", "nan", "?"}
_MINUTES = re.compile(r" ?(min(ute)?s?|分鐘?)$")
_YEAR_FIRST = re.compile(r"(\d{4}|1\d\d) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)日?|(\d{4})(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", re.ASCII)
_DATE_AND_TIME = re.compile(r"(\d+[-/.]\d+[-/.]\d+)[ t](.+?)(z|[+-]\d\d:?\d\d)?", re.ASCII)
_NAMED_MONTHS = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_TAIWANS_YEAR_0 = 1911
_SPREADSHEET_DAYS, _SPREADSHEET_DAY_0 = range(36_526, 73_051), date(1899, 12, 30)


def read_table(path: Path, grids: Iterable[Grid], zone: tzinfo) -> tuple[Batches, list[Problem]]:
    """With warnings. `zone` is for times that carry an offset from UTC. Raises `BadInput` with every mistake."""
    batches: Batches = defaultdict(Batch)
    findings, warnings, found = Findings(), [], False
    for grid in grids:
        file = f"{path} [{grid.sheet}]" if grid.sheet else str(path)
        headers = ((at, _columns(cells)) for at, (_, cells) in enumerate(grid.rows[: MOST_TITLE_ROWS + 1]))
        if header := next(((at, columns) for at, columns in headers if _is_header(columns)), None):
            found = True
            sheet = _Sheet(file, grid, *header, findings, zone)
            sheet.read(batches)
            warnings += sheet.warnings
        elif grid.rows:
            warnings.append(Problem(file, "this sheet is left out, since it has no header", warning=True))
    if not found:
        raise refuse(
            path,
            "no header was found; the table needs the columns train and station, "
            "with arrival and departure or with minutes late",
        )
    findings.raise_any()
    return batches, warnings


def _columns(cells: list[str]) -> dict[str, list[int]]:
    columns = defaultdict(list)
    for index, cell in enumerate(cells):
        columns[_MEANINGS.get(_FILLERS.sub("", fold(cell[:60]))) or heading(cell)].append(index)
    return dict(columns)


def _is_header(columns: dict[str, list[int]]) -> bool:
    return "train" in columns and bool(columns.keys() & _STATIONS) and any(columns.keys() & m for m in _MEASURES)


class _Sheet:
    def __init__(
        self, file: str, grid: Grid, at: int, columns: dict[str, list[int]], findings: Findings, zone: tzinfo
    ) -> None:
        self._file, self._findings, self._zone = file, findings, zone
        (header_row, self._header), self._rows = grid.rows[at], grid.rows[at + 1 :]
        measures = [{name: e for name, e in each.items() if name in columns} for each in _MEASURES]
        self._measures = next(filter(None, measures))
        self._station = next(name for name in _STATIONS if name in columns)
        self._index = {name: indexes[0] for name, indexes in columns.items()}
        for name in ("train", "date", "cause", self._station, *self._measures):
            if len(columns.get(name, ())) > 1:
                raise BadInput([Problem(file, "the header has this column twice", header_row, self._title(name))])
        self.warnings = []
        if measures[-1] and any(measures[1:-1]) and not measures[0]:
            cause = "lateness is read and the times are not; if they are actual, head them 'actual arrival' and so on"
            self.warnings.append(Problem(file, cause, header_row, warning=True))
        self._date, self._moment, self._train = cache(parse_date), cache(self._parse_moment), cache(parse_train)
        self._minutes = cache(_minutes_as_s)

    def read(self, batches: Batches) -> None:
        train, day = "", None
        for number, cells in self._rows:
            if cells == self._header:  # Two tables were pasted together.
                continue
            mistakes = len(self._findings.problems)
            if any(cells[len(self._header) :]):
                self._findings.add(Problem(self._file, "the row has more values than the header has columns", number))
            # A train or a date may be written once, for the rows under it.
            if self._cell(cells, "train") or not train:
                train = self._parse(number, cells, "train", self._train) or ""
            if "date" in self._index and (self._cell(cells, "date") or not day):
                day = self._parse(number, cells, "date", self._date)
            found = list(self._samples(number, cells, train))
            if len(self._findings.problems) == mistakes:
                batch = batches[day or next((own for own, _ in found if own), None)]
                batch.samples += dict.fromkeys(sample for _, sample in found)
                batch.left_out.update([] if found else [LeftOut.BLANK])

    def _samples(self, number: int, cells: list[str], train: str) -> Iterator[tuple[date | None, Sample]]:
        station, cause = as_typed(self._cell(cells, self._station)), self._parse(number, cells, "cause", _cause) or ""
        for name, event in self._measures.items():
            word = fold(self._cell(cells, name))
            if word in _CANCELLED:
                yield None, Sample(train, station, Event.SKIPPED if station else Event.CANCELLED)
            elif not station:
                self._findings.add(Problem(self._file, "a station is needed", number, self._title(self._station)))
                return
            elif word in _NOT_KNOWN or is_no_stop(word):
                continue
            elif "late" in name:
                late_s = self._parse(number, cells, name, _seconds if name == "seconds late" else self._minutes)
                yield None, Sample(train, station, event, late_s, cause=cause)
            elif moment := self._parse(number, cells, name, self._moment):
                yield moment[0], Sample(train, station, event, time_s=moment[1], cause=cause)

    def _title(self, name: str) -> str:
        return self._header[self._index[name]]

    def _cell(self, cells: list[str], name: str) -> str:
        return cells[index] if (index := self._index.get(name, len(cells))) < len(cells) else ""

    def _parse(self, number: int, cells: list[str], name: str, parser: Callable[[str], T]) -> T | None:
        try:
            return parser(self._cell(cells, name))
        except BadValue as error:
            self._findings.add(Problem(self._file, str(error), number, self._title(name)))
            return None

    def _parse_moment(self, text: str) -> tuple[date | None, int]:
        if not (both := _DATE_AND_TIME.fullmatch(fold(text))):
            return None, parse_clock(text)
        try:
            if both[3]:
                return day_and_time(datetime.fromisoformat(text.upper()).astimezone(self._zone))
            midnight = datetime.combine(parse_date(both[1]), datetime.min.time())
            return day_and_time(midnight + timedelta(seconds=parse_clock(both[2])))
        except BadValue:
            raise
        except (ValueError, OverflowError):
            raise BadValue(f"{quote(text)} is not a time such as 2026-07-01T08:05:00+08:00") from None


def _minutes_as_s(text: str) -> int:
    return 0 if fold(text) in _ON_TIME else round(60 * parse_number(_MINUTES.sub("", fold(text)), Range(-1440, 1440)))


def _seconds(text: str) -> int:
    return round(parse_number(text, Range(-86_400, 86_400)))


def _cause(text: str) -> str:
    if len(text) > MOST_CELL_LETTERS or not text.isprintable():
        raise BadValue(f"{quote(text)} is not a cause of up to {MOST_CELL_LETTERS} characters")
    return "" if is_no_stop(text) else text


def parse_date(text: str) -> date:
    """Taiwan's own years, such as 115/07/01, and a spreadsheet's count of days are dates too."""
    plain = re.sub(r"[ t]0?0:00(:00)?(\.0+)?z?$", "", fold(text))
    readings = set()
    if found := _YEAR_FIRST.fullmatch(plain) or _YEAR_FIRST.fullmatch(as_typed(plain)):
        year, month, day = map(int, filter(None, found.groups()))
        with suppress(ValueError):
            readings.add(date(year + _TAIWANS_YEAR_0 * (year < 1000), month, day))
    elif found := _YEAR_LAST.fullmatch(plain):
        one, other, year = map(int, found.groups())
        for month, day in ((one, other), (other, one)):
            with suppress(ValueError):
                readings.add(date(year, month, day))
    elif len(plain) == 5 and plain.isdecimal() and int(plain) in _SPREADSHEET_DAYS:
        readings.add(_SPREADSHEET_DAY_0 + timedelta(int(plain)))
    else:
        for form in _NAMED_MONTHS:
            with suppress(ValueError):
                readings.add(datetime.strptime(re.sub(r"[-, ]+", " ", plain), form).date())
    if len(readings) > 1:
        raise BadValue(f"{quote(text)} could be {min(readings)} or {max(readings)}; write it in one of those ways")
    if not readings:
        raise BadValue(f"{quote(text)} is not a date; write YYYY-MM-DD")
    return readings.pop()
