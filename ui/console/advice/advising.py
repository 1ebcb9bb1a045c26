"""Puts advice and what-if into the window: their docks, their menu, and their lines on the train graph."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QIODevice, QObject, QSaveFile, QTimer
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from ars.desk.advice import Effect
from ars.desk.views import CallView, TrainDetail
from ars.desk.what_if import AHEAD_S, Difference
from ctc.base.text import say
from ui.console.advice.offers import Offers
from ui.console.advice.screen import AdviceScreen
from ui.console.advice.strip import AdviceStrip
from ui.console.advice.verbs import WHAT_IF
from ui.console.advice.what_if import Trial, WhatIfScreen
from ui.console.controls.menus import VerbMenus
from ui.console.desk import Desk
from ui.console.graph_dock import GraphDock
from ui.language.words import tr
from ui.toolkit.docks import Area, Dock
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import action, menu

BEHIND_S = 600
LEAST_PX_PER_KM = 2.5  # Enough to tell one station from the next.


class Advising(QObject):
    """The graph shows the what-if while there is one, and otherwise the advice that the keys would answer."""

    def __init__(self, desk: Desk, window: QWidget) -> None:
        super().__init__(window)
        self._desk, self._window = desk, window
        self.offers, self.trial = Offers(desk), Trial(desk)
        advice, what_if = partial(AdviceScreen, desk, self.offers), partial(WhatIfScreen, desk, self.trial)
        self._advice = Dock("advice", say("Advice"), Area.BottomDockWidgetArea, advice, "Alt+0")
        self._what_if = Dock("what_if", say("What if"), Area.RightDockWidgetArea, what_if, "Ctrl+I, I")
        self._graph = Dock("graph", say("Train graph"), Area.BottomDockWidgetArea, self._make_graph, "F5", tall=True)
        self.docks = (self._advice, self._what_if, self._graph)
        self.show = action(self, "graph_advice", say("Show on the graph"), self._show_advice, "Shift+F12")
        export = say("Export the situation as a DISPLIB problem…")
        self.export = action(self, "export_situation", export, self._export, "Ctrl+E")
        desk.guard(self.export)
        self.strip = AdviceStrip(desk, self.offers, self.show)
        self.offers.changed.connect(self._draw)
        self.trial.changed.connect(self._draw)
        self.trial.begun.connect(self._show_trial)
        self.show.setEnabled(False)

    def menus(self, verbs: VerbMenus) -> Iterator[QMenu]:
        offers, trial = self.offers, self.trial
        answers = offers.accept, offers.dismiss, offers.next, self.show
        yield menu(self._window, say("A&dvice"), answers, (self._advice.summon,), (self.export,))
        trying = verbs.menu(say("&What if"), WHAT_IF)
        trying.addActions([trial.apply, trial.discard, trial.again, self._what_if.summon])
        yield trying

    def _make_graph(self) -> GraphDock:
        graph = GraphDock(self._desk)
        self._propose_on(graph)
        return graph

    def _draw(self) -> None:
        self.show.setEnabled(self.offers.current is not None and self.trial.tried is None)
        if isinstance(graph := self._graph.widget(), GraphDock):
            self._propose_on(graph)

    def _propose_on(self, graph: GraphDock) -> None:
        graph.propose(self._proposed(), say("What if") if self.trial.tried else say("Advice"))

    def _proposed(self) -> Iterator[TrainDetail]:
        state, tried, advice = self._desk.state, self.trial.tried, self.offers.current
        changes: Sequence[Difference | Effect] = tried[1].differences if tried else advice.effects if advice else ()
        for change in changes:
            if train := state.trains.get(change.train):
                first = max(0, sum(left_s < state.time_s for _, _, left_s in change.calls) - 1)
                calls = (CallView(at, a < d, None, (a, d), (a, d), (None, None)) for at, a, d in change.calls[first:])
                yield TrainDetail(train, tuple(calls), ())

    def _show_advice(self) -> None:
        if advice := self.offers.current:
            self._advice.show()
            self._open_graph(advice.place, [effect.train for effect in advice.effects[:2]])

    def _show_trial(self) -> None:
        if self.trial.tried:
            question, prospect = self.trial.tried
            self._what_if.bring_forward()
            command, layout = question.command, self._desk.layout
            place = getattr(command, "place", None) or layout.place_of[getattr(command, "segment", "")]
            self._open_graph(place, [difference.train for difference in prospect.differences[:1]])

    def _open_graph(self, place: str, trains: Sequence[str]) -> None:
        self._graph.bring_forward()
        graph, now_s = self._graph.content, self._desk.state.time_s
        assert isinstance(graph, GraphDock)
        path = [call.place for each in self._proposed() if each.train.number in trains for call in each.calls]
        graph.look_at(place, path, now_s - BEHIND_S, now_s + AHEAD_S)
        view = graph.view
        QTimer.singleShot(0, view, lambda: view.zoom(1, max(1, LEAST_PX_PER_KM / view.frame.px_per_km)))

    def _export(self) -> None:
        """The situation is that of the moment when it is asked for, however long it takes to name the file."""
        self._desk.situation(self._save)

    def _save(self, problem: bytes | None) -> None:
        if problem is None:
            self._desk.remark(say("There is nothing to export: no train runs in the next hours, or one has no path."))
        elif name := _ask_name(self._window):
            file = QSaveFile(name)
            if file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(problem) == len(problem) and file.commit():
                self._desk.remark(say("Saved {file}", file=name), Tone.GOOD)
            else:
                self._desk.remark(
                    say("{file} cannot be written: {cause}", file=name, cause=file.errorString()), Tone.BAD
                )


def _ask_name(window: QWidget) -> str:
    return QFileDialog.getSaveFileName(window, tr("Export the situation"), "situation.json", "DISPLIB (*.json)")[0]
