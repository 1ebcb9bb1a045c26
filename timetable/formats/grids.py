"""Sheets of cells as text, from and to CSV files and workbooks."""

from __future__ import annotations

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ctc.base.files import MEGABYTE, decode_text, read_bytes, refuse
from ctc.base.table_reader import DELIMITERS, MOST_TITLE_ROWS, records_of, tidy
from ctc.base.text import DAY_S, clock

MOST_BYTES = 40 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ROWS = 300_000
MOST_CELLS = 10_000_000

_FORMULA_MARKS = ("=", "+", "-", "@")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d+)["'][^>]*(?<!/)>""")
# The library hands on an OpenDocument time of 24:00 or later as it stands in the file.
_ODS_DURATION = re.compile(r"PT(\d{1,4})H(\d\d?)M(\d\d?(?:\.\d+)?)S", re.ASCII)
_WORKBOOK_MARKS = (b"PK", b"\xd0\xcf\x11\xe0")
# A workbook counts days from here, and takes 1900 for a leap year.
_EXCEL_DAY_0 = datetime(1899, 12, 31)


class Grid(NamedTuple):
    """The rows that are not blank, each with its number as a spreadsheet shows it."""

    sheet: str
    rows: list[tuple[int, list[str]]]


class Time(int):
    """Seconds, in a cell that is to be written as a time."""


Cell = str | Time
Sheet = tuple[str, list[list[Cell]]]


def column_name(index: int) -> str:
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps it from being taken for a formula."""
    cell = tidy(cell)
    return cell[1:] if cell.startswith("'") and cell.lstrip("'").startswith(_FORMULA_MARKS) else cell


def text_grid(path: Path, text: str) -> Grid:
    lines = list(islice(io.StringIO(text, newline=None), 4 * MOST_TITLE_ROWS))
    # A printed timetable marks passes with bars, and a note may hold anything, so the mark on most lines wins.
    delimiter = max("\t" + DELIMITERS, key=lambda mark: sum(min(line.count(mark), 2) for line in lines))
    plain = cache(unguarded)
    rows = [(number, list(map(plain, row))) for number, row in islice(records_of(path, text, delimiter), MOST_ROWS + 1)]
    if len(rows) > MOST_ROWS:
        raise refuse(path, f"the table has more than the limit of {MOST_ROWS:,} rows")
    return Grid("", rows)


def open_zip(path: Path, data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise refuse(path, "the file is damaged, or is not what its extension says") from None
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise refuse(path, f"the file unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB")
    return archive


def unpack(path: Path, archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return archive.read(name)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise refuse(path, f"{name} cannot be unpacked: the file is damaged, or has a password") from None


def _check_extent(path: Path, archive: zipfile.ZipFile) -> None:
    """The library makes room for every cell up to the farthest, so one stray cell could use up all memory."""
    total = 0
    for name in archive.namelist():
        if "worksheets/" in name and (cells := _FILLED_CELL.findall(unpack(path, archive, name))):
            letters = max({letters for letters, _ in cells}, key=lambda letters: (len(letters), letters))
            columns = sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
            rows = max(int(digits[:9]) for _, digits in cells)
            if (total := total + rows * columns) > MOST_CELLS or rows > MOST_ROWS:
                limits = f"{MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
                raise refuse(
                    path, f"a sheet reaches column {letters.decode()} and row {rows:,}, past the limit of {limits}"
                )


def workbook_grids(path: Path) -> Iterator[Grid]:
    """The visible sheets."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    data = read_bytes(path, MOST_BYTES)
    if not data.startswith(_WORKBOOK_MARKS):  # Many programs "export to Excel" as text under a workbook's name.
        yield text_grid(path, decode_text(path, data))
        return
    if data.startswith(b"PK"):
        _check_extent(path, open_zip(path, data))
    text = lru_cache(maxsize=None, typed=True)(_cell_text)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            if sheet.visible == SheetVisibleEnum.Visible:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                numbered = (
                    (number, list(map(text, row))) for number, row in enumerate(rows, 1) if row.count("") < len(row)
                )
                yield Grid(tidy(sheet.name), [(number, row) for number, row in numbered if any(row)])
    except CalamineError as error:
        cause = f"the workbook is damaged, has a password, or has a stray cell far from the rest ({error})"
        raise refuse(path, cause) from None


class Numeric(str):
    """The text of a cell that holds a whole number, and so may have lost leading zeros."""


def _cell_text(value: object) -> str:
    match value:
        case str() if found := _ODS_DURATION.fullmatch(value):
            return clock(int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3]))
        case str():
            return tidy(value)
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return f"{value:.8f}".rstrip("0").rstrip(".") if value % 1 else Numeric(int(value))
        case timedelta():
            return clock(value.total_seconds()) if value >= timedelta() else str(value)
        case time():
            return clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
        case datetime() if value.year <= 1900:
            return clock((value - _EXCEL_DAY_0).total_seconds())
        case datetime():
            return _cell_text(value.time())
        case date() if value.year <= 1900:
            return _cell_text(datetime.combine(value, time()))
    return str(value)


def format_csv(sheets: Sequence[Sheet]) -> bytes:
    """With a byte-order mark, without which Excel garbles Chinese. No cell can be taken for a formula."""
    text = io.StringIO()
    writer = csv.writer(text)
    for index, (_, rows) in enumerate(sheets):
        writer.writerows([[]] * bool(index))
        writer.writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, Time):
        return clock(cell)
    cell = " ".join(cell.split())
    return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_MARKS) else cell


def format_workbook(sheets: Sequence[Sheet], frozen_columns: int) -> bytes:
    """Times are time cells that count on past 24:00, and everything else is text."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        times, bold = book.add_format({"num_format": "[hh]:mm:ss"}), book.add_format({"bold": True, "bottom": 1})
        for name, rows in sheets:
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:31])
            sheet.freeze_panes(1, frozen_columns)
            sheet.set_column(0, len(rows[0]) - 1, 11)
            sheet.set_landscape()
            sheet.repeat_rows(0)
            sheet.repeat_columns(0, frozen_columns - 1)
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    if isinstance(cell, Time):
                        sheet.write_number(y, x, cell / DAY_S, times)
                    elif cell:
                        sheet.write_string(y, x, cell, None if y else bold)
    return file.getvalue()
