"""Collects a layout file's mistakes, so that all are reported at once and none is reported as an echo of another."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from ctc.base.problems import BadInput, Problem
from ctc.base.values import quote, suggestion

MOST_PROBLEMS = 200


class Mistakes:
    """`spoiled` has the places whose track plan is known to be wrong. Checks that build on it pass them over."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.problems: list[Problem] = []
        self.spoiled: set[str] = set()
        self._ids: dict[str, str] = {}

    def add(self, where: str, cause: str, *, spoils: Iterable[str] = ()) -> None:
        self.spoiled.update(spoils)
        self.problems.append(Problem(self.file, cause, where=where or None))
        if len(self.problems) >= MOST_PROBLEMS:
            raise BadInput([*self.problems, Problem(self.file, f"stopped after {MOST_PROBLEMS} problems")])

    def claim(self, element: str, where: str, *, spoils: Iterable[str] = ()) -> bool:
        """Whether an id is new. Ids are unique whatever the kind of thing."""
        if element in self._ids:
            first = self._ids[element]
            cause = "is defined twice" if first == where else f"its id {element} already belongs to {first}"
            self.add(where, cause, spoils=spoils)
            return False
        self._ids[element] = where
        return True

    def raise_any(self) -> None:
        if self.problems:
            raise BadInput(self.problems)


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    return f"there is no {kind} {quote(name)}{suggestion(name[:80], islice(known, 2000))}"
