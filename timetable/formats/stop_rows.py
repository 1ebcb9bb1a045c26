"""The table with a row for each stop."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from ctc.base.values import Range, bare_code, parse_number, quote
from timetable.formats.cells import PASS, is_pass, parse_track, parse_train
from timetable.formats.drafts import FACTS, STATIONS, TIMES, Draft, Drafts, Line, Rows, T, cell
from timetable.formats.entries import Entry, link_cells
from timetable.formats.grids import Cell, Sheet, Time
from timetable.formats.wording import listed

_parse_order = partial(parse_number, allowed=Range(0, 1_000_000, whole=True))


def is_header(drafts: Drafts, row: list[str]) -> bool:
    meanings = set(map(drafts.heading, row))
    return "train" in meanings and bool(meanings & TIMES)


def read_stop_rows(drafts: Drafts, rows: Rows) -> None:
    """The first row is the header."""
    (number, header), *body = rows
    meanings = list(map(drafts.heading, header))
    if twice := [meaning for meaning in ("train", *sorted(TIMES)) if meanings.count(meaning) > 1]:
        drafts.complain("the header has this column twice", number, twice[0])
    elif not {*meanings} & {*STATIONS}:
        drafts.complain("the header lacks this column", number, "station")
    else:
        if unknown := [quote(text) for text, meaning in zip(header, meanings, strict=True) if text and not meaning]:
            drafts.warn(f"these columns were not read: {listed(unknown)}", number)
        _Table(drafts, header).read(body)


class _Table:
    def __init__(self, drafts: Drafts, header: list[str]) -> None:
        self._drafts, self._header = drafts, header
        self._columns = columns = {drafts.heading(text): index for index, text in reversed(list(enumerate(header)))}
        self._stations = [columns[meaning] for meaning in STATIONS if meaning in columns]
        self._times = columns.get("arrival"), columns.get("departure", columns.get("time"))

    def read(self, body: Rows) -> None:
        drafts, column = self._drafts, self._columns["train"]
        found: dict[str, Draft] = {}
        draft = None
        for number, row in body:
            if drafts.heading(text := cell(row, column)) == "train":
                continue
            if any(row[len(self._header) :]):
                drafts.complain("the row has more values than the header has columns", number)
            elif not any(cell(row, index) for index in self._times):
                drafts.warn(f"{quote(' '.join(filter(None, row)))} has no time, and was not read as a stop", number)
                draft = None if text else draft
            else:
                # A number that is merged down over its stops stands only in the first of their rows.
                if text or draft is None:
                    train = drafts.parse(parse_train, text, number, self._header[column]) or ""
                    draft = found.get(train) or found.setdefault(
                        train, Draft(train, number, drafts.sheet, faulty=not train)
                    )
                self._read_stop(draft, number, row)
        drafts.all += found.values()

    def _read_stop(self, draft: Draft, number: int, row: list[str]) -> None:
        drafts, columns = self._drafts, self._columns

        def parse(parser: Callable[[str], T], index: int | None) -> T | None:
            text = cell(row, index)
            return (
                drafts.parse(parser, text, number, self._header[index], draft) if text and index is not None else None
            )

        for fact in FACTS:
            text = cell(row, columns.get(fact))
            first = draft.facts.setdefault(fact, text) if text else text
            if first != text and fact != "note" and bare_code(first) != bare_code(text):
                drafts.complain(
                    f"an earlier row of this train has {quote(first)}", number, self._header[columns[fact]], draft
                )
        index = next((index for index in self._stations if cell(row, index)), self._stations[0])
        station = drafts.parse(drafts.station, cell(row, index), number, self._header[index], draft)
        arrival_s, departure_s = parse(drafts.time, self._times[0]), parse(drafts.time, self._times[1])
        track, order = parse(parse_track, columns.get("track")), parse(_parse_order, columns.get("order"))
        if station and (arrival_s, departure_s) != (None, None):
            passes = any(is_pass(cell(row, index)) for index in self._times)
            draft.lines.append(Line(number, station, arrival_s, departure_s, track or 0, order, passes))


def stop_rows(entries: Sequence[Entry], names: Mapping[str, str]) -> list[Sheet]:
    rows: list[list[Cell]] = [
        ["train", "class", "station", "name", "arrival", "departure", "track", "line", "freight", "note"]
    ]
    links = link_cells(entries)
    rows[0] += links
    for at, entry in enumerate(entries):
        link = [cells[at] for cells in links.values()]
        for index, stop in enumerate(entry.stops):
            arrival = PASS if stop.passes else Time(stop.arrival_s)
            place = stop.station, names.get(stop.station, ""), arrival, Time(stop.departure_s)
            facts = entry.line, "yes" * entry.freight, "" if index else entry.note
            rows.append([entry.number, entry.class_code, *place, str(stop.track or ""), *facts, *link])
    return [("Timetable", rows)]
