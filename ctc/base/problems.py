"""What is wrong with an input, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One mistake in a file. `where` names a spot that has no row, such as "train 306"."""

    file: str
    cause: str
    row: int | None = None
    column: str | None = None
    where: str | None = None
    warning: bool = False

    def __str__(self) -> str:
        row = f"row {self.row}" if self.row else None
        column = f"column {self.column}" if self.column else None
        return f"{', '.join(filter(None, (self.file, row, column, self.where)))}: {self.cause}"


class BadInput(Exception):
    """An input cannot be used. It carries every problem that was found, not only the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))
