"""The tables of a GTFS feed, in a zip or unpacked in a folder."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple, TypeVar

from ctc.base.files import MEGABYTE, decode_text, read_bytes, refuse
from ctc.base.values import BadValue
from timetable.formats.entries import Reading, one_line
from timetable.formats.grids import MOST_BYTES, MOST_UNPACKED_BYTES, open_zip, unpack
from timetable.publisher import MOST_LETTERS

T = TypeVar("T")
Members = Mapping[str, Callable[[], bytes]]

MOST_ROWS = 1_000_000
_MAIN_TABLE = "stop_times.txt"


class Row(NamedTuple):
    file: str
    number: int
    cells: dict[str, str]

    def get(self, column: str) -> str:
        return self.cells.get(column, "").strip()

    def code(self, column: str) -> str:
        """One of GTFS's numbered choices, which a program that has edited the table may have written as `1.0`."""
        return self.get(column).removesuffix(".0")

    def words(self, column: str) -> str:
        """A name that is to be shown or kept."""
        return one_line(self.get(column)[:MOST_LETTERS])


def members(path: Path) -> Members:
    """What reads each file of a zip or a folder, by its name in lower case. They may lie in a folder of their own."""
    if not path.is_dir():
        archive = open_zip(path, read_bytes(path, MOST_BYTES))
        names = sorted(archive.namelist(), key=len, reverse=True)
        return {PurePosixPath(name).name.lower(): partial(unpack, path, archive, name) for name in names}
    try:
        tables = _tables_in(path)
        if _MAIN_TABLE not in tables:
            inner = [
                found for folder in path.iterdir() if folder.is_dir() and _MAIN_TABLE in (found := _tables_in(folder))
            ]
            if len(inner) != 1:
                raise refuse(path, f"this is a folder, but not of one GTFS feed: it has no {_MAIN_TABLE}")
            tables = inner[0]
        if sum(table.stat().st_size for table in tables.values()) > MOST_UNPACKED_BYTES:
            raise refuse(path, f"the feed is larger than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB")
    except OSError as error:
        raise refuse(path, f"the folder cannot be read: {error.strerror}") from None
    return {name: partial(read_bytes, table, MOST_UNPACKED_BYTES) for name, table in tables.items()}


def holds_feed(folder: Path) -> bool:
    with suppress(OSError):
        return any(_MAIN_TABLE in _tables_in(each) for each in (folder, *folder.iterdir()) if each.is_dir())
    return False


def _tables_in(folder: Path) -> dict[str, Path]:
    return {file.name.lower(): file for file in folder.iterdir() if file.suffix.lower() == ".txt" and file.is_file()}


class Tables:
    def __init__(self, path: Path, files: Members, reading: Reading) -> None:
        self.path, self.reading, self._files = path, reading, files

    def rows(self, file: str, *needed: str, optional: bool = False) -> Iterator[Row]:
        inside = Path(f"{self.path} [{file}]")
        if file not in self._files and not optional:
            raise refuse(self.path, f"this is not a whole GTFS feed: it has no {file}")
        data = self._files[file]() if file in self._files else b""
        if optional and not data.strip():
            return
        records = csv.reader(io.StringIO(decode_text(inside, data), newline=None), skipinitialspace=True)
        try:
            header = [name.strip().lower() for name in next(filter(any, records), ())]
            if missing := [name for name in needed if name not in header]:
                cause = f"the header lacks {', '.join(missing)}; GTFS has it in the first row, with commas between"
                raise refuse(inside, cause, records.line_num)
            for record in filter(any, records):
                if records.line_num > MOST_ROWS:
                    raise refuse(inside, f"the table has more than the limit of {MOST_ROWS:,} rows")
                yield Row(file, records.line_num, dict(zip(header, record, strict=False)))
        except csv.Error:
            raise refuse(
                inside, "a value is far too long, or a quotation mark is not closed", records.line_num
            ) from None

    def by_id(self, file: str, column: str, *needed: str) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self.rows(file, column, *needed):
            first = found.setdefault(row.get(column), row)
            if first.cells != row.cells:
                self.complain(row, column, f"row {first.number} has the same {column}")
        return found

    def complain(self, row: Row, column: str | None, cause: str) -> None:
        self.reading.complain(cause, row.number, column, sheet=row.file)

    def warn(self, row: Row, cause: str) -> None:
        self.reading.warn(cause, row.number, sheet=row.file)

    def parse(self, row: Row, column: str, parser: Callable[[str], T]) -> T | None:
        try:
            return parser(row.get(column))
        except BadValue as error:
            self.complain(row, column, str(error))
            return None
