"""A railway from its folder of tables."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from pathlib import Path

from ctc.base.files import refuse
from ctc.base.problems import Problem
from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.values import Codes, Range, bare_code, fold, parse_number, quote
from ctc.layout.building.structure import (
    CLASS_FIGURES,
    MOST_PLACES,
    PLACE_TRACKS,
    SECTION_FIGURES,
    TOO_MANY_PLACES,
    TRACK_LENGTH,
    Flaw,
    Part,
    flaws,
)
from ctc.model.railway import ANY_CLASS, Area, End, Place, PlaceKind, PriorityRoutes, Railway, Section, TrainClass

# The columns that each table needs, and those that it may leave out.
COLUMNS = {
    Part.PLACE: (("code", "name", "kind", "tracks"), ("local_name", "alias", "track_m")),
    Part.SECTION: (("from", "from_end", "to", "to_end", *SECTION_FIGURES), ("line", "local_line")),
    Part.CLASS: (("code", "name", *CLASS_FIGURES), ("local_name",)),
    Part.AREA: (("area", "station"), ("local_name", "desk")),
    Part.PRIORITY: (("station", "class", "enters_by", "tracks"), ()),
}
_OPTIONAL_TABLES = (Part.AREA, Part.PRIORITY)


def place_codes(places: Mapping[str, Place], *, names: bool = True) -> Codes:
    """Finds a place by its code or its alias, and by either name unless `names` is off."""
    codes = [(place.alias, code) for code, place in places.items() if place.alias] + [(code, code) for code in places]
    labels = [(name, code) for code, place in places.items() for name in (place.name, place.local_name)]
    return Codes("place", codes, labels if names else ())


class _Kind(StrEnum):
    STATION = "station"
    SIGNAL = "signal"
    HALT = "halt"
    BOUNDARY = "boundary"


def read_railway(folder: Path, full_codes: Iterable[str] = ()) -> Railway:
    """Raises `BadInput` with every problem in the tables.

    A code that has lost its leading zeros gets them back if `sections.csv` or `full_codes` still has them.
    """
    return read_tables(folder, full_codes)[0]


def read_tables(folder: Path, full_codes: Iterable[str] = ()) -> tuple[Railway, dict[str, tuple[float, ...]]]:
    """The railway, and the length of each track at the places that state them."""
    tables = _Tables(folder)
    return tables.railway(full_codes), tables.tracks_m


class _Tables:
    """A wrong value is replaced by a harmless one, so that the rest can still be checked.

    Its places become `doubtful`, and nothing that follows from them is reported as a further mistake.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.findings = Findings()
        self.paths = _find_tables(folder)
        self.tables = {part: read_table(path, self.findings, *COLUMNS[part]) for part, path in self.paths.items()}
        self.origins: dict[Part, list[list[Row]]] = {part: [] for part in Part}
        self.doubtful: set[str] = set()
        self.tracks_m: dict[str, tuple[float, ...]] = {}

    def rows(self, part: Part) -> list[Row]:
        return self.tables.get(part) or []

    def railway(self, full_codes: Iterable[str]) -> Railway:
        ends = (row[column] for row in self.rows(Part.SECTION) for column in ("from", "to"))
        places = self.places([*full_codes, *ends])
        if len(places) > MOST_PLACES:
            raise refuse(self.paths[Part.PLACE], TOO_MANY_PLACES)
        self.codes = place_codes(places)
        classes = self.classes()
        name = self.folder.resolve().name
        railway = Railway(
            name, places, self.sections(), classes, self.areas(), self.priorities(classes), self.local_names()
        )
        if self.tables[Part.SECTION] == []:
            self.findings.add(Problem(str(self.paths[Part.SECTION]), "the railway has no sections"))
        if not self.tables[Part.SECTION]:
            self.doubtful.update(places)
        for flaw in flaws(railway):
            self.report(flaw)
        order = [str(path) for path in self.paths.values()]
        self.findings.problems.sort(key=lambda problem: (order.index(problem.file), problem.row or 0))
        self.findings.raise_any()
        return railway

    def report(self, flaw: Flaw) -> None:
        unread = self.tables[flaw.part] is None or (flaw.column == "class" and self.tables[Part.CLASS] is None)
        if unread or self.doubtful.intersection(flaw.places):
            return
        if flaw.index is None:
            self.findings.add(Problem(str(self.paths[flaw.part]), flaw.cause, column=flaw.column))
            return
        rows = self.origins[flaw.part][flaw.index]
        about = [row for row in rows if flaw.places and row["station"] and self.place(row, "station") in flaw.places]
        (about or rows)[-1].complain(flaw.column, flaw.cause)

    def place(self, row: Row, column: str) -> str | None:
        return row.parse(column, self.codes.find) if self.rows(Part.PLACE) else None

    def keyed(self, part: Part) -> Iterator[tuple[str, Row]]:
        """The rows of a table by their codes, without those that have none or repeat one."""
        first: dict[str, Row] = {}
        for row in self.rows(part):
            if (code := row.text("code")) is None:
                continue
            code = _without_point(code)
            if (earlier := first.setdefault(code, row)) is row:
                self.origins[part].append([row])
                yield code, row
            else:
                row.complain("code", f"{quote(code)} is already the code in row {earlier.number}")

    def places(self, spellings: list[str]) -> dict[str, Place]:
        listed = Counter(bare_code(row["code"]) for row in self.rows(Part.PLACE))
        padded = {bare_code(code): code for code in spellings if code.startswith("0") and code.isdigit()}
        places = {}
        for code, row in self.keyed(Part.PLACE):
            if code in padded and listed[code] == 1:
                code = padded[code]
            name, kind = row.text("name") or code, PlaceKind(row.choice("kind", _Kind) or _Kind.STATION)
            tracks = int(row.figure("tracks", PLACE_TRACKS) or 1)
            places[code] = Place(code, name, row["local_name"], kind, tracks, _without_point(row["alias"]))
            if row["track_m"] and not row.faulty:
                self.track_lengths(row, places[code])
            if row.faulty:
                self.doubtful.add(code)
        return places

    def track_lengths(self, row: Row, place: Place) -> None:
        lengths_m = row.parse("track_m", _lengths)
        if not place.controlled:
            row.complain("track_m", f"{place.name} is a {place.kind}, which has no tracks of its own")
        elif lengths_m and len(lengths_m) not in (1, place.tracks):
            row.complain("track_m", f"give one length for all tracks, or {place.tracks}, not {len(lengths_m)}")
        elif lengths_m:
            self.tracks_m[place.code] = lengths_m * (place.tracks // len(lengths_m))

    def sections(self) -> tuple[Section, ...]:
        sections = []
        for row in self.rows(Part.SECTION):
            start, start_end = self.place(row, "from"), row.choice("from_end", End) or End.B
            finish, finish_end = self.place(row, "to"), row.choice("to_end", End) or End.A
            km, tracks, max_kmh = _figures(row, SECTION_FIGURES)
            if row.faulty:
                self.doubtful.update(filter(None, (start, finish)))
            if start and finish:
                sections.append(Section(start, start_end, finish, finish_end, km, int(tracks), max_kmh, row["line"]))
                self.origins[Part.SECTION].append([row])
        return tuple(sections)

    def classes(self) -> dict[str, TrainClass]:
        classes = {}
        for code, row in self.keyed(Part.CLASS):
            name = row.text("name") or code
            rank, *figures = _figures(row, CLASS_FIGURES)
            classes[code] = TrainClass(code, name, int(rank), *figures)
        return classes

    def local_names(self) -> dict[str, str]:
        groups: dict[tuple[str, str], list[Row]] = {}
        for part, column, local in ((Part.SECTION, "line", "local_line"), (Part.CLASS, "name", "local_name")):
            for row in self.rows(part):
                if row[column] and row[local]:
                    groups.setdefault((row[column], local), []).append(row)
        return {name: _agreed(rows, local, name) for (name, local), rows in groups.items()}

    def areas(self) -> tuple[Area, ...]:
        groups: dict[str, list[tuple[Row, str]]] = {}
        for row in self.rows(Part.AREA):
            name, code = row.text("area"), self.place(row, "station")
            if name and code:
                groups.setdefault(fold(name), []).append((row, code))
            elif code:
                self.doubtful.add(code)
        areas = []
        for members in groups.values():
            rows = [row for row, _ in members]
            name, codes = rows[0]["area"], tuple(code for _, code in members)
            areas.append(Area(name, _agreed(rows, "local_name"), _agreed(rows, "desk") or name, codes))
            self.origins[Part.AREA].append(rows)
        return tuple(areas)

    def priorities(self, classes: Mapping[str, TrainClass]) -> tuple[PriorityRoutes, ...]:
        class_codes = Codes("class", ((code, code) for code in (*classes, ANY_CLASS)))
        entries = []
        for row in self.rows(Part.PRIORITY):
            place, class_code = self.place(row, "station"), row.parse("class", lambda t: class_codes.get(t) or t)
            end, tracks = row.choice("enters_by", End), row.parse("tracks", _track_numbers)
            if place and class_code and end and tracks:
                entries.append(PriorityRoutes(place, class_code, end, tracks))
                self.origins[Part.PRIORITY].append([row])
        return tuple(entries)


def _find_tables(folder: Path) -> dict[Part, Path]:
    try:
        present = {path.name.lower(): path for path in sorted(folder.iterdir())}
    except FileNotFoundError:
        raise refuse(folder, "there is no such folder") from None
    except OSError as error:
        raise refuse(folder, f"this cannot be read as a folder of tables: {error.strerror}") from None
    names = {part: f"{part}.csv" for part in Part if f"{part}.csv" in present or part not in _OPTIONAL_TABLES}
    if not present.keys() & names.values():
        raise refuse(folder, f"a railway's folder holds {', '.join(names.values())}, and this has none of them")
    return {part: present.get(name, folder / name) for part, name in names.items()}


def _without_point(code: str) -> str:
    """Programs that take a column of codes for numbers write `5120.0`."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", code)


def _figures(row: Row, ranges: Mapping[str, Range]) -> list[float]:
    return [row.figure(column, allowed) or allowed.least for column, allowed in ranges.items()]


def _agreed(rows: list[Row], column: str, subject: str = "the same area") -> str:
    """The value that several rows give. It may be written in one row only, but not in two ways."""
    given = [row for row in rows if row[column]]
    for row in given[1:]:
        if fold(row[column]) != fold(given[0][column]):
            row.complain(column, f"row {given[0].number} gives {quote(given[0][column])} for {subject}")
    return given[0][column] if given else ""


def _lengths(text: str) -> tuple[float, ...]:
    """A comma may be a decimal mark, so it does not divide the list."""
    return tuple(parse_number(word.rstrip(","), TRACK_LENGTH) for word in re.split(r"[\s;/、]+", text.strip(",; ")))


def _track_numbers(text: str) -> tuple[int, ...]:
    return tuple(int(parse_number(word, PLACE_TRACKS)) for word in re.split(r"[\s,;>、]+", text.strip(",; ")))
