"""What every importer gives: a track graph, and an account of what it left out or assumed."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from ctc.base.problems import BadInput, Problem
from ctc.layout.graph import TrackGraph
from ctc.model.railway import ANY_CLASS, TrainClass

MOST_MISTAKES = 50
ANY_TRAIN = TrainClass(ANY_CLASS, "Train", 1, 1.0, 160.0, 0.8, 0.8, 100.0)  # For a source that has no trains.


@dataclass(frozen=True, slots=True)
class Note:
    """Something that was left out or assumed, and the things that it is about."""

    what: str
    things: tuple[str, ...] = ()

    def words(self, most: int | None = None) -> str:
        """On one line, with nothing that a terminal would act on."""
        named = self.things[:most]
        more = f" and {len(self.things) - len(named):,} more" * (named != self.things)
        text = f"{self.what} ({', '.join(named)}{more})." if named else f"{self.what}."
        return "".join(letter if letter.isprintable() else " " for letter in text)


@dataclass(frozen=True, slots=True)
class Imported:
    """`form` names the format."""

    form: str
    graph: TrackGraph
    notes: tuple[Note, ...]


class Account:
    """Gathers mistakes, and notes. A note is said once, with the things that it is about."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._mistakes: list[Problem] = []
        self._notes: dict[str, dict[str, None]] = defaultdict(dict)

    def left_out(self, what: str, *things: str) -> None:
        self._notes[f"Left out: {what}"].update(dict.fromkeys(things))

    def assumed(self, what: str, *things: str) -> None:
        self._notes[f"Assumed: {what}"].update(dict.fromkeys(things))

    def mistake(self, where: str, cause: str) -> None:
        self._mistakes.append(Problem(str(self.path), cause, where=where))
        if len(self._mistakes) >= MOST_MISTAKES:
            self.check()

    def check(self) -> None:
        if self._mistakes:
            raise BadInput(self._mistakes)

    @property
    def notes(self) -> tuple[Note, ...]:
        ordered = sorted(self._notes.items(), key=lambda note: note[0].startswith("Assumed"))
        return tuple(Note(what, tuple(things)) for what, things in ordered)
