"""Trying a plan: simulated days with delays, and where the plan gave way."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QSplitter, QWidget

from ctc.base.text import say
from ui.charts.train_graph.traces import Mark
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.jobs import Jobs
from ui.editor.models.sheet import Field, Sheet, short_clock, span
from ui.editor.pages.graph import PlanGraph
from ui.graph.forms import counter
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, button, row, stack

if TYPE_CHECKING:
    from ars.studies.trial import Fragile, Spot, Trial, TrialDay

MOST_MARKED = 20


class TrialPanel(QWidget):
    def __init__(self, draft: Draft, graph: PlanGraph, jobs: Jobs) -> None:
        super().__init__()
        self._draft, self._graph, self._jobs = draft, graph, jobs
        self.trial: Trial | None = None
        self._tried = draft.day_plan
        days: list[Field[TrialDay]] = [
            Field(say("Delays"), 7, lambda day: say("Day {seed}", seed=day.seed) if day.seed else say("None")),
            Field(say("Mean late"), 6, lambda day: span(day.weighted_lateness_s)),
            Field(say("Within 1 min"), 6, lambda day: f"{day.within_60_s:.1%}"),
            Field(
                say("Worst"),
                6,
                lambda day: day.failure or span(day.worst_s),
                tone=lambda day: Tone.BAD if day.failure else Tone.PLAIN,
            ),
        ]
        spots: list[Field[Spot]] = [
            Field(say("Time"), 6, lambda spot: short_clock(spot.start_s // 60 * 60)),
            Field(say("Lost a day"), 6, lambda spot: span(spot.lost_s), tone=lambda _: Tone.WARN),
            Field(say("Where it is fragile"), 0, lambda spot: spot.text),
        ]
        trains: list[Field[Fragile]] = [
            Field(say("Train"), 6, lambda train: train.number),
            Field(say("Lost a day"), 6, lambda train: span(train.knock_on_s)),
            Field(say("Worst"), 6, lambda train: span(train.worst_s)),
        ]
        self.days = Grid(Sheet(draft, days, lambda: self.trial.days if self.trial else ()), whole_rows=True)
        self.spots = Grid(Sheet(draft, spots, lambda: self.trial.spots if self.trial else ()), whole_rows=True)
        self.trains = Grid(Sheet(draft, trains, lambda: self.trial.trains if self.trial else ()), whole_rows=True)
        self.seeds = counter(3, 1, 50)
        self.start = action(self, "try_plan", say("Try this plan"), self._start, "F5")
        self.summary = Label(say("Simulates the plan with random delays, and shows where they spread."), Tone.QUIET)
        tables = QSplitter()
        for grid in (self.days, self.spots, self.trains):
            tables.addWidget(grid)
        tables.setSizes([300, 600, 220])
        controls = row(self.summary, None, Label(say("Days with delays")), self.seeds, button(self.start))
        stack(self, controls, tables).setStretchFactor(tables, 1)
        self.spots.selectionModel().selectionChanged.connect(self._seek_spot)
        self.trains.selectionModel().selectionChanged.connect(self._seek_train)
        draft.changed.connect(self._tell)

    def _start(self) -> None:
        from ars.studies.trial import try_plan  # It brings the whole simulator, which opening need not wait for.

        plan, layout, seeds = self._draft.day_plan, self._draft.layout, range(1, self.seeds.value() + 1)

        def take(trial: Trial) -> None:
            self.trial, self._tried = trial, plan
            for grid in (self.days, self.spots, self.trains):
                grid.sheet.refresh()
            self._tell()

        self._jobs.start(say("Trying the plan"), partial(try_plan, plan, layout, seeds), take)

    def _tell(self) -> None:
        if self.trial is None:
            return
        fresh = self._tried == self._draft.day_plan
        spots = self.trial.spots[:MOST_MARKED] if fresh else ()
        self._graph.show_spots(Mark(at, s.places, s.start_s, s.end_s, s.text, True) for at, s in enumerate(spots))
        if not fresh:
            self.summary.tell(say("The plan has changed since this trial."), Tone.WARN)
        elif any(day.failure for day in self.trial.days):
            self.summary.tell(say("A simulated day could not be finished."), Tone.BAD)
        elif spots:
            self.summary.tell(
                say("The most fragile spots are amber on the graph. Times are minutes:seconds."), Tone.NOTE
            )
        else:
            self.summary.tell(say("No delay spread to another train."), Tone.GOOD)

    def _choose(self, numbers: tuple[str, ...]) -> None:
        self._draft.choose(train.id for train in self._draft.day_plan.trains if train.number in numbers)

    def _seek_spot(self) -> None:
        for spot in self.spots.chosen[:1]:
            self._choose(spot.trains)
            self._graph.seek(spot.places, (spot.start_s + spot.end_s) / 2)

    def _seek_train(self) -> None:
        self._choose(tuple(train.number for train in self.trains.chosen))
        self._graph.seek_chosen()
