"""The printed form of a timetable: a column for each train, and one or two rows for each station."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from ctc.base.text import DAY_S
from ctc.base.values import BadValue
from timetable.formats.cells import PASS, is_no_stop, is_pass, parse_track, parse_train
from timetable.formats.drafts import FACTS, STATIONS, TIMES, Draft, Drafts, Line, Rows, cell
from timetable.formats.entries import Entry, link_cells
from timetable.formats.grids import Cell, Sheet, Time, column_name

LABEL_COLUMNS = 3
_FACTS = (*FACTS, "order")
_PASSES = "↓"


def _label(drafts: Drafts, text: str) -> str:
    """A corner cell may name both the rows and the columns, as in `站名\\車次`."""
    parts = {drafts.heading(part) for part in re.split(r"[\\/＼／]", text, maxsplit=1)}
    return drafts.heading(text) or ("train" if "train" in parts else "")


def first_train_column(drafts: Drafts, row: list[str]) -> int:
    """In a header, labels come before the train numbers. Any other row gives 0."""
    first = next((index for index, text in enumerate(row) if text and not _label(drafts, text)), 0)
    labels = {_label(drafts, text) for text in row[:first]}
    numbered = "train" in labels or (labels & {*STATIONS} and any(map(str.isdigit, row[first])))
    return first if numbered and not labels & {*TIMES, *_FACTS} else 0


def read_printed(drafts: Drafts, rows: Rows) -> None:
    """Each header begins another table. The row of classes may stand just above it."""
    headers = [index for index, (_, row) in enumerate(rows) if first_train_column(drafts, row)]
    starts = [index - (index > 0 and "class" in map(drafts.heading, rows[index - 1][1])) for index in headers]
    for header, (start, end) in zip(headers, pairwise((*starts, len(rows))), strict=True):
        _Table(drafts, *rows[header]).read([*rows[start:header], *rows[header + 1 : end]])


class _Table:
    def __init__(self, drafts: Drafts, number: int, header: list[str]) -> None:
        self._drafts, self._header = drafts, header
        self._first = first_train_column(drafts, header)
        self._trains: dict[int, Draft] = {}
        for index, text in enumerate(header):
            if text and not _label(drafts, text):
                train = drafts.parse(parse_train, text, number, column_name(index)) or ""
                self._trains[index] = Draft(train, number, drafts.sheet, faulty=not train)

    def read(self, body: Rows) -> None:
        drafts, names = self._drafts, list[str]()
        timed: dict[int, tuple[list[str], list[str]]] = {}
        for number, row in body:
            labels = [
                text
                for text, over in zip(row[: self._first], self._header, strict=False)
                if text and drafts.heading(over) != "km"
            ]
            meanings = {
                "" if drafts.reading.railway and drafts.reading.place(text) else drafts.heading(text): text
                for text in labels
            }
            if fact := next((fact for fact in _FACTS if fact in meanings), None):
                for index, draft in self._trains.items():
                    draft.facts[fact] = cell(row, index)
                continue
            # A name that is merged down over its arrival and departure stands only in the first of their rows.
            names = [text for text in labels if text == meanings.get("") or not drafts.heading(text)] or names
            if meanings.keys() & TIMES:
                timed[number] = names, row
            filled = [index for index in range(self._first, len(row)) if not is_no_stop(row[index])]
            for index in filled:
                if not cell(self._header, index):
                    drafts.complain("this column has no train number", number, column_name(index))
            if filled and not meanings.keys() & {*STATIONS}:
                station = self._station(names, number)
                for index in filter(self._trains.__contains__, filled):
                    self._read_cell(self._trains[index], station, number, index, row[index], set(meanings))
        for index, draft in self._trains.items():
            for at, line in enumerate(draft.lines):
                if line.arrival_s is None and _is_marked(timed, line.row, index):
                    draft.lines[at] = line._replace(passes=True)
            times_s = [line.departure_s or 0 for line in draft.lines]
            if times_s[1:] and all((later - earlier) % DAY_S > DAY_S // 2 for earlier, later in pairwise(times_s)):
                draft.lines.reverse()  # This column is read upwards.
        drafts.all += self._trains.values()

    def _station(self, names: list[str], row: int) -> str | None:
        """The first label that is a station. The others may be its names in other languages."""
        errors = []
        for name in names or [""]:
            try:
                return self._drafts.station(name)
            except BadValue as error:
                errors.append(error)
        self._drafts.complain(str(errors[0]), row)
        return None

    def _read_cell(
        self, draft: Draft, station: str | None, row: int, index: int, text: str, meanings: set[str]
    ) -> None:
        drafts, lines = self._drafts, draft.lines
        last = lines[-1] if lines and lines[-1].station == station else None
        if station is None:
            draft.faulty = True
        elif "track" in meanings:
            track = drafts.parse(parse_track, text, row, column_name(index), draft)
            if last:
                lines[-1] = last._replace(track=track or 0)
        elif (time_s := drafts.parse(drafts.time, text, row, column_name(index), draft)) is None:
            return
        elif last and last.arrival_s is None and last.departure_s is not None:
            # Two rows for a station are its arrival and departure. Unmarked, the earlier time is the arrival.
            earlier = (time_s - last.departure_s) % DAY_S > DAY_S // 2
            arrives = "arrival" in meanings or (earlier and "departure" not in meanings)
            times_s = (time_s, last.departure_s) if arrives else (last.departure_s, time_s)
            lines[-1] = Line(last.row, station, *times_s, last.track)
        else:
            lines.append(Line(row, station, None, time_s))


def _is_marked(rows: Mapping[int, tuple[list[str], list[str]]], number: int, index: int) -> bool:
    """Whether the station's other row has a mark for a pass. `rows` has the names and cells of each row of times."""
    beside = (rows[other] for other in (number - 1, number + 1) if other in rows and number in rows)
    return any(names == rows[number][0] and is_pass(cell(row, index)) for names, row in beside)


def printed(entries: Sequence[Entry], names: Mapping[str, str], way_of: Callable[[Entry], list[str]]) -> list[Sheet]:
    """A table for each run of stations that trains share in one direction. `order` keeps the order of the trains."""
    tables: list[tuple[list[str], list[int]]] = []
    ways = [way_of(entry) for entry in entries]
    for index in sorted(range(len(entries)), key=lambda index: -len(ways[index])):
        for stations, members in tables:
            if _extend(stations, ways[index]):
                members.append(index)
                break
        else:
            tables.append((list(ways[index]), [index]))
    sheets = []
    for number, (stations, members) in enumerate(tables, 1):
        members.sort(key=lambda index: entries[index].stops[0].departure_s)
        start, finish = (names.get(code, code) for code in (stations[0], stations[-1]))
        trains = [entries[index] for index in members]
        facts = {
            "train": [entry.number for entry in trains],
            "class": [entry.class_code for entry in trains],
            "line": [entry.line for entry in trains],
            "freight": ["yes" * entry.freight for entry in trains],
            "note": [entry.note for entry in trains],
            **link_cells(trains),
            "order": [str(index + 1) for index in members],
        }
        rows: list[list[Cell]] = [[fact, "", "", *cells] for fact, cells in facts.items() if any(cells)]
        rows += _station_rows(stations, trains, [ways[index] for index in members], names)
        sheets.append((f"{number} {start}–{finish}", rows))
    return sheets


def _positions(stations: Sequence[str], way: Sequence[str]) -> list[int] | None:
    """Where a way lies among the stations, if it does so in their order."""
    found = [-1]
    for code in way:
        if code not in stations[found[-1] + 1 :]:
            return None
        found.append(stations.index(code, found[-1] + 1))
    return found[1:]


def _extend(stations: list[str], way: list[str]) -> bool:
    """Take a way into a table, if at least half of it is there already and the rest needs no station twice."""
    if _positions(stations, way):
        return True
    if 2 * len({*stations} & {*way}) < len(way):
        return False
    merged: list[str] = []
    for change, i, j, k, m in SequenceMatcher(None, stations, way, autojunk=False).get_opcodes():
        merged += stations[i:j] + (way[k:m] if change != "equal" else [])
    if len(merged) - len(stations) > len({*way} - {*stations}):
        return False
    stations[:] = merged
    return True


def _station_rows(
    stations: list[str], trains: list[Entry], ways: list[list[str]], names: Mapping[str, str]
) -> Iterator[list[Cell]]:
    cells: list[list[list[Cell]]] = [[[""] * len(trains) for _ in range(3)] for _ in stations]
    for column, (entry, way) in enumerate(zip(trains, ways, strict=True)):
        stops = list(reversed(entry.stops))
        for position in _positions(stations, way) or ():
            arrivals, departures, tracks = cells[position]
            if stops and stops[-1].station == stations[position]:
                stop = stops.pop()
                arrivals[column] = PASS if stop.passes else Time(stop.arrival_s)
                departures[column] = Time(stop.departure_s)
                tracks[column] = str(stop.track or "")
            else:
                arrivals[column] = departures[column] = _PASSES
    for code, rows in zip(stations, cells, strict=True):
        for mark, row in zip(("arr", "dep", "track"), rows, strict=True):
            if mark != "track" or any(row):
                yield [code, names.get(code, ""), mark, *row]
