"""Finding a train by its number, a place by its code or its name in either language, or a signal or points."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.railway import Railway
from ui.console import terms
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.language.words import render, sentence
from ui.toolkit.wording import worded

MOST_MATCHES = 12


def fold(words: str) -> str:
    """Ignore case, punctuation, full-width forms, and the two ways of writing the Tai of Taipei."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", words).casefold())).replace("台", "臺")


def matches(words: str, railway: Railway, trains: Iterable[str] = ()) -> list[Target]:
    """Whole names first, then beginnings, then the rest. A train comes before a station with that code."""
    sought = fold(words)
    names: list[tuple[Target, tuple[str, ...]]] = [(Target(Kind.TRAIN, number), (number,)) for number in trains]
    names += [(Target(Kind.PLACE, p.code), (p.name, p.local_name, p.code, p.alias)) for p in railway.places.values()]
    found = []
    for target, spellings in names if sought else ():
        fits = [(name != sought, not name.startswith(sought)) for name in map(fold, spellings) if sought in name]
        if fits:
            found.append((min(fits), target))
    return [target for _, target in sorted(found, key=lambda each: each[0])]


def places_named(words: str, railway: Railway) -> list[str]:
    """The places that have exactly this name or, if none has, all that it could be short for."""
    found = [railway.places[target.id] for target in matches(words, railway)]
    exact = [p for p in found if fold(words) in map(fold, (p.name, p.local_name, p.code, p.alias))]
    return [each.code for each in exact or found]


def equipment_named(words: str, layout: Layout) -> list[Target]:
    """The signals and points with just this name, as in a refusal. A name that every station has is no help."""
    kinds = (Kind.SIGNAL, layout.signals.values()), (Kind.POINTS, layout.points.values())
    sought = fold(words)
    found = [Target(kind, each.id) for kind, group in kinds for each in group if sought and fold(each.name) == sought]
    return found if len(found) <= MOST_MATCHES // 3 else []


class SearchBox(QLineEdit):
    finished = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(maxLength=60)
        self._desk = desk
        self._found: list[Target] = []
        self._lines = QStringListModel(self)
        self.suggestions = QCompleter(self._lines, self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.setMaxVisibleItems(MOST_MATCHES)
        self.suggestions.setWidget(self)
        self.suggestions.activated[QModelIndex].connect(self._take)  # type: ignore[index]
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(self._enter)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 32)
        worded(self, self.setPlaceholderText, say("Find a train or a station (Ctrl+F)"))

    def begin(self) -> None:
        self.activateWindow()
        self.setFocus()
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            # Accepting the override keeps Esc from abandoning a route while the dispatcher looks for its exit.
            if event.type() == QEvent.Type.KeyPress:
                self._finish()
            event.accept()
            return True
        return super().event(event)

    def _suggest(self, words: str) -> None:
        state = self._desk.state
        found = matches(words, state.layout.railway, state.trains)
        # A signal with just this name comes before the trains whose numbers only contain it.
        first = next(
            (at for at, each in enumerate(found) if each.kind is Kind.TRAIN and fold(each.id) != fold(words)),
            len(found),
        )
        self._found = [*found[:first], *equipment_named(words, state.layout), *found[first:]][:MOST_MATCHES]
        self._lines.setStringList([self._line(target) for target in self._found])
        self.suggestions.complete()

    def _line(self, target: Target) -> str:
        state = self._desk.state
        if target.kind is Kind.TRAIN:
            return f"{target.id}  {render(terms.journey(state.layout, state.trains[target.id]))}"
        if target.kind is not Kind.PLACE:
            return sentence(state.layout.describe(target.id))
        place = state.layout.railway.places[target.id]
        return f"{place.name}  {place.local_name}"

    def _enter(self) -> None:
        popup = self.suggestions.popup()
        if self._found:
            self._take(popup.currentIndex() if popup and popup.isVisible() else QModelIndex())
        elif self.text().strip():
            self._desk.remark(say("No train or station matches “{words}”.", words=self.text()))

    def _take(self, index: QModelIndex) -> None:
        if self._found:
            target = self._found[max(0, index.row())]
            self._finish()
            self._desk.selection.seek(target)

    def _finish(self) -> None:
        self._found = []
        self.clear()
        if popup := self.suggestions.popup():
            popup.hide()
        self.finished.emit()
