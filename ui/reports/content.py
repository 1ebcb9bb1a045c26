"""What a report is made of, whichever medium shows it. All its words are already in the reader's language."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from math import isnan
from typing import Any, NamedTuple

import pandas as pd

from ctc.base.text import clock
from ui.charts.drawing import Chart
from ui.reports.frames import Selection

Cell = str | float | None
BLOCK_ROWS = 50


class Unit(Enum):
    """A figure in minutes, or a time of day, is held in seconds."""

    WORDS = auto()
    COUNT = auto()
    SHARE = auto()
    MINUTES = auto()
    CLOCK = auto()

    def words(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self is Unit.CLOCK:
            return clock(cell)
        if self is Unit.SHARE:
            # Rounding must not make a perfect day of one that was not.
            return f"{min(cell, 0.999):.1%}" if cell < 1 else "100%"
        return f"{cell / 60:,.1f}" if self is Unit.MINUTES else f"{cell:,.0f}"


class Column(NamedTuple):
    """`value` is a column of the table's frame, or works the cell out from a row."""

    title: str
    value: str | Callable[[Any], Cell]
    unit: Unit = Unit.WORDS

    def cell(self, row: Any) -> Cell:
        cell: Cell = getattr(row, self.value) if isinstance(self.value, str) else self.value(row)
        return None if isinstance(cell, float) and isnan(cell) else cell


@dataclass(frozen=True, slots=True)
class Table:
    """`leads` are the columns of the frame that select a row's trains. A `detail` table is long, and for looking up."""

    name: str
    title: str
    definition: str
    columns: Sequence[Column]
    frame: pd.DataFrame
    leads: tuple[str, ...] = ()
    chart: Chart | None = None
    detail: bool = False
    _blocks: dict[int, list[Any]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def rows(self, most: int | None = None) -> Iterator[list[Cell]]:
        for row in self.frame.iloc[:most].itertuples(index=False):
            yield [column.cell(row) for column in self.columns]

    def row(self, index: int) -> Any:
        """Rows are taken from the frame in blocks, since one costs pandas nearly as much as fifty."""
        start = index - index % BLOCK_ROWS
        if start not in self._blocks:
            self._blocks[start] = list(self.frame.iloc[start : start + BLOCK_ROWS].itertuples(index=False))
        return self._blocks[start][index - start]

    def worded(self, most: int | None = None) -> list[list[str]]:
        return [[c.unit.words(cell) for c, cell in zip(self.columns, row, strict=True)] for row in self.rows(most)]

    def leads_to(self, row: int) -> Selection:
        wanted: dict[str, Any] = {name: (self.frame[name].iloc[row],) for name in self.leads}
        return Selection(**wanted)


class Headline(NamedTuple):
    label: str
    value: float | None
    unit: Unit


@dataclass(frozen=True, slots=True)
class Report:
    """The first page has `tiles`, the `story`, and `charts` in rows. `definitions` are of its terms."""

    title: str
    subtitle: str
    headlines: Sequence[Headline]
    tiles: Chart
    story: Sequence[str]
    charts: Sequence[Sequence[Chart]]
    tables: Sequence[Table]
    definitions: Sequence[tuple[str, str]]
