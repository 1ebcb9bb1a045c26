"""The one reader of tables. It takes them as Excel and people save them, and notes every mistake with its place."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import TypeVar

from ctc.base.files import MEGABYTE, read_text, refuse
from ctc.base.problems import BadInput, Problem
from ctc.base.values import BadValue, Range, keyword, parse_number, quote

MOST_BYTES = 5 * MEGABYTE
MOST_ROWS = 50_000
MOST_CELL_LETTERS = 200
MOST_TITLE_ROWS = 50
MOST_PROBLEMS = 500

DELIMITERS = ",;\t|"
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\xad"))
# Terminal controls, and the marks that turn the direction of whatever text follows.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# The two ways to stop Excel from taking a code for a number.
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'(\d+)")

T = TypeVar("T")
Word = TypeVar("Word", bound=StrEnum)


class Findings:
    """The problems of one input. A file that is wrong throughout is given up early."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(self, problem: Problem) -> None:
        self.problems.append(problem)
        if len(self.problems) >= MOST_PROBLEMS:
            raise BadInput([*self.problems, Problem(problem.file, f"stopped looking after {MOST_PROBLEMS} problems")])

    def raise_any(self) -> None:
        if self.problems:
            raise BadInput(self.problems)


@dataclass(slots=True)
class Row:
    """A row, numbered as a spreadsheet shows it. A getter that finds a mistake notes it and returns None."""

    file: str
    number: int
    cells: dict[str, str]
    findings: Findings
    point_may_group: bool = False
    faulty: set[str | None] = field(default_factory=set)

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def complain(self, column: str | None, cause: str) -> None:
        """Note a cell's first mistake. Nothing is added to a row that is wrong as a whole."""
        if not self.faulty & {column, None}:
            self.faulty.add(column)
            self.findings.add(Problem(self.file, cause, self.number, column))

    def parse(self, column: str, parser: Callable[[str], T]) -> T | None:
        try:
            if not self[column]:
                raise BadValue("a value is needed")
            return parser(self[column])
        except BadValue as error:
            self.complain(column, str(error))
            return None

    def text(self, column: str) -> str | None:
        return self.parse(column, str)

    def figure(self, column: str, allowed: Range) -> float | None:
        return self.parse(column, lambda text: parse_number(text, allowed, point_may_group=self.point_may_group))

    def choice(self, column: str, words: type[Word]) -> Word | None:
        return self.parse(column, lambda text: parse_word(text, words))


def parse_word(text: str, words: type[Word]) -> Word:
    for word in words:
        if keyword(word) == keyword(text):
            return word
    raise BadValue(f"{quote(text)} is not one of {', '.join(words)}")


def read_table(path: Path, findings: Findings, needed: Sequence[str], optional: Sequence[str] = ()) -> list[Row] | None:
    """The rows under the header, or None if the file cannot be read as this table. Other columns are ignored."""
    try:
        text = read_text(path, MOST_BYTES)
        delimiter, header_row, headings = _find_header(path, text, needed, optional)
        records = list(islice(records_of(path, text, delimiter, after_row=header_row), MOST_ROWS + 1))
        if len(records) > MOST_ROWS:
            raise refuse(path, f"the table has more than the limit of {MOST_ROWS:,} rows")
    except BadInput as bad:
        for problem in bad.problems:
            findings.add(problem)
        return None
    columns = {heading: index for index, heading in enumerate(headings) if heading in (*needed, *optional)}
    rows = []
    for number, record in records:
        cells = {heading: tidy(record[index]) for heading, index in columns.items() if index < len(record)}
        if keyword(cells.get(needed[0], "")) == needed[0] and all(keyword(v) == k for k, v in cells.items()):
            continue  # The header again, where two tables were pasted together.
        row = Row(str(path), number, cells, findings, point_may_group=delimiter == ";")
        if any(cell.strip() for cell in record[len(headings) :]):
            hint = "; put quotes round a value that holds a comma" * (delimiter == ",")
            row.complain(None, f"the row has more values than the header has columns{hint}")
        elif len(needed) > 2 and sum(bool(cell.strip()) for cell in record) == 1:
            lone = quote("".join(record).strip())
            row.complain(None, f"the row has only {lone}; notes belong above the header, or in a column of their own")
        for heading, cell in cells.items():
            if len(cell) > MOST_CELL_LETTERS:
                row.complain(heading, f"the value is longer than the limit of {MOST_CELL_LETTERS} characters")
                cells[heading] = ""
            elif _CONTROLS.search(cell):
                row.complain(heading, f"{quote(cell)} holds a character that cannot be shown")
                cells[heading] = ""
        rows.append(row)
    return rows


def tidy(cell: str) -> str:
    cell = " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
    kept = _KEPT_AS_TEXT.fullmatch(cell)
    return (kept[1] or kept[2] or "") if kept else cell


def records_of(path: Path, text: str, delimiter: str, after_row: int = 0) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, with their numbers."""
    lines = io.StringIO(text, newline=None)
    for _ in range(after_row):
        lines.readline()
    number = after_row
    try:
        for record in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            number += 1
            # A line break in a cell is allowed, unless the cell has plainly swallowed whole rows.
            if any("\n" in cell and cell.count(delimiter) >= max(1, len(record) - 1) for cell in record):
                raise refuse(path, "a quotation mark opens here and is not closed in this row", number)
            if "".join(record).strip():
                yield number, record
    except csv.Error:
        raise refuse(path, "a value is far too long, or a quotation mark is not closed", number + 1) from None


def _find_header(path: Path, text: str, needed: Sequence[str], optional: Sequence[str]) -> tuple[str, int, list[str]]:
    """The delimiter, row and headings of whichever early row names the most columns."""
    known = {name.replace("_", ""): name for name in (*needed, *optional)}
    best: tuple[int, str, int, list[str]] = (0, "", 0, [])
    for number, line in enumerate(islice(io.StringIO(text, newline=None), MOST_TITLE_ROWS + 1), 1):
        for delimiter in DELIMITERS:
            cells = next(csv.reader([line[:20_000]], delimiter=delimiter, skipinitialspace=True), [])
            words = [keyword(tidy(cell)) for cell in cells]
            headings = [known.get(word.replace("_", ""), word) for word in words]
            if (named := len({*headings} & {*known.values()})) > best[0]:
                best = (named, delimiter, number, headings)
    named, delimiter, number, headings = best
    if not named:
        raise refuse(path, f"no header was found; the table needs the columns {', '.join(needed)}")
    while not headings[-1]:
        headings.pop()
    strangers = [heading for heading in headings if heading not in known.values()]
    problems = []
    for name in known.values():
        close = [] if name in headings else get_close_matches(name, strangers, n=1, cutoff=0.76)
        hint = f"; is {quote(close[0])} meant for it?" if close else ""
        if headings.count(name) > 1:
            problems.append(Problem(str(path), "the header has this column twice", number, name))
        elif name not in headings and (name in needed or hint):
            problems.append(Problem(str(path), f"the header lacks this column{hint}", number, name))
    if problems:
        raise BadInput(problems)
    return delimiter, number, headings
