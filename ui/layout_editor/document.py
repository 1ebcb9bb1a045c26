"""The track graph that is being edited, with its history, its mistakes and what is selected in it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ctc.base.output import staged
from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.layout.drawing.splitting import copied
from ctc.layout.file.graph_file import read_graph, write_graph
from ctc.layout.graph import TrackGraph
from ctc.model.railway import ANY_CLASS, TrainClass
from ui.language.words import render
from ui.layout_editor.checking import check
from ui.layout_editor.edits.geometry import CannotEdit, Thing
from ui.layout_editor.edits.tidying import lost, tidy
from ui.toolkit.theme import Tone

MOST_NAMED = 12
MOST_UNDONE = 500


def blank_graph(name: str) -> TrackGraph:
    return TrackGraph(name, classes={ANY_CLASS: TrainClass(ANY_CLASS, "Train", 1, 1.0, 120.0, 0.7, 0.7, 100.0)})


class _Change(QUndoCommand):
    def __init__(self, words: str, take: Callable[[TrackGraph], None], before: TrackGraph, after: TrackGraph) -> None:
        super().__init__(words)
        self._take, self._before, self._after = take, before, after

    def redo(self) -> None:
        self._take(self._after)

    def undo(self) -> None:
        self._take(self._before)


class Document(QObject):
    changed = Signal()
    chosen = Signal()
    remarked = Signal(object, object)  # Text, and its Tone.

    def __init__(self, graph: TrackGraph, path: Path | None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self, undoLimit=MOST_UNDONE)
        self.selection: list[Thing] = []
        self.open(graph, path)

    def open(self, graph: TrackGraph, path: Path | None) -> None:
        self.path, self.selection = path, []
        self.history.clear()
        self._take(graph)

    def edit(self, what: Text, change: Callable[[TrackGraph], object]) -> bool:
        """It is made on a copy, so one that is refused leaves no trace. Whatever things it returns are selected."""
        after = copied(self.graph)
        try:
            made = change(after)
        except CannotEdit as refusal:
            self.remarked.emit(refusal.text, Tone.WARN)
            return False
        if after == self.graph:
            return True
        tidy(after)
        gone = lost(self.graph, after)
        self.history.push(_Change(render(what), self._take, self.graph, after))
        if isinstance(made, Thing | list):
            self.select([made] if isinstance(made, Thing) else made)
        if gone:
            names = ", ".join(gone[:MOST_NAMED]) + "…" * (len(gone) > MOST_NAMED)
            self.remarked.emit(say("Removed: {names}", names=names), Tone.NOTE)
        return True

    def select(self, things: Iterable[Thing]) -> None:
        self.selection = [thing for thing in dict.fromkeys(things) if thing.is_in(self.graph)]
        self.chosen.emit()

    def save(self, path: Path) -> bool:
        """The file is read back before it takes the old one's place, so that what is saved can be opened."""
        try:
            with staged(path.parent) as scratch:
                write_graph(self.graph, scratch / path.name)
                read_graph(scratch / path.name)
        except BadInput as bad:
            cause = ": ".join(filter(None, (bad.problems[0].where, bad.problems[0].cause)))
            self.remarked.emit(say("Not saved: {cause}", cause=cause), Tone.BAD)
            return False
        self.path = path
        self.history.setClean()
        if any(mistake.grave for mistake in self.mistakes):
            self.remarked.emit(
                say("Saved {file}. No train can run on it until its mistakes are mended.", file=path.name), Tone.WARN
            )
        else:
            self.remarked.emit(say("Saved {file}.", file=path.name), Tone.GOOD)
        return True

    def _take(self, graph: TrackGraph) -> None:
        self.graph = graph
        self.layout, self.mistakes = check(graph)
        self.selection = [thing for thing in self.selection if thing.is_in(graph)]
        self.changed.emit()
