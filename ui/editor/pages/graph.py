"""The train graph of the open plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from PySide6.QtGui import QActionGroup

from ctc.base.text import say
from ctc.layout.elements import Line
from timetable import edits
from timetable.document import Plan, Service
from timetable.stays import station_stays
from ui.charts.train_graph.traces import Kind, Mark, Trace, mark_of, trace_of
from ui.editor.draft import Draft
from ui.editor.jobs import waiting
from ui.graph.panel import GraphPanel
from ui.graph.stairs import trace_with_stairs
from ui.toolkit.widgets import action

OPENING_SPAN_S, LEAST_SPAN_S = 5 * 3600, 3600
SPAN_S_PER_KM = 240  # On a short line, hours of trains would stand upright.


class PlanGraph(GraphPanel):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft.layout.railway, editable=True)
        self._draft = draft
        self._traces: dict[int, tuple[Service, Trace]] = {}
        self._former: list[Trace] = []
        self._spots: list[Mark] = []
        self.published = action(self, "published_times", say("Published times only"), self._show_afresh, "F9")
        self.stairs = action(self, "stairs", say("Blocking times"), self._show_afresh, "Ctrl+B")
        either = QActionGroup(self)
        either.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        for each in (self.published, self.stairs):
            each.setCheckable(True)
            either.addAction(each)
        draft.changed.connect(self._show_plan)
        draft.checked.connect(self._show_check)
        draft.chosen_changed.connect(lambda: self.view.select(draft.chosen))
        self.view.picked.connect(self._pick)
        self.view.dragged.connect(self._drag)
        self.view.station_picked.connect(self._allot_tracks)

    def show_morning(self) -> None:
        """Open where the day is under way, and not on the empty hours before it."""
        starts = sorted(train.start_s for train in self._draft.day_plan.trains) or [6 * 3600]
        start_s = starts[len(starts) // 20] // 3600 * 3600 - 600
        span_s = min(max(self.view.scene.axis.km[-1] * SPAN_S_PER_KM, LEAST_SPAN_S), OPENING_SPAN_S)
        start_s = start_s if span_s == OPENING_SPAN_S else starts[len(starts) // 20] - 300
        self.view.show_times(start_s, start_s + span_s)

    def seek_chosen(self) -> None:
        if len(self._draft.chosen) == 1:
            train = self._draft.trains[0]
            self._draft.show_day_of(train)
            self.turn_to(train.way)
            self.view.reveal(train.id)

    def seek(self, places: tuple[str, str], time_s: float) -> None:
        self.turn_to(places)
        self.view.centre_on(time_s, self.view.scene.axis.km_of(places[0]))

    def propose(self, trains: Iterable[Service]) -> None:
        self.view.propose(trace_of(train, self._draft.railway) for train in trains)

    def underlay(self, trains: Iterable[Service]) -> None:
        """Show other trains faintly, to compare the plan with."""
        railway = self._draft.railway
        self._former = [trace_of(train, railway, Kind.FORMER)._replace(key=("former", train.id)) for train in trains]
        self._show_plan()

    def show_spots(self, spots: Iterable[Mark]) -> None:
        self._spots = list(spots)
        day = self._draft.day
        conflicts = (each for each in self._draft.conflicts if day is None or day in each.dates)
        self.view.set_marks([*self._possessions(), *self._spots, *map(mark_of, conflicts)])

    def _possessions(self) -> Iterator[Mark]:
        layout = self._draft.layout
        for each in self._draft.day_plan.possessions:
            if segment := layout.segments.get(each.segment):
                places = segment.places if isinstance(segment, Line) else (segment.station or segment.place,)
                text = each.words(layout.describe(each.segment))
                yield Mark(each, (places[0], places[-1]), each.start_s, each.end_s, text, warning=True)

    def _show_check(self) -> None:
        shown = (train for train, _ in self._traces.values())
        if any(one is not other for one, other in zip(shown, self._draft.worked.trains, strict=True)):
            self._show_trains()
        self.show_spots(self._spots)

    def _show_plan(self) -> None:
        self._show_trains()
        self.view.propose(())
        self.show_spots(self._spots)

    def _show_trains(self) -> None:
        draft, classes = self._draft, self.classes
        self.set_classes(draft.railway.classes.values())
        known = self._traces if classes == self.classes else {}
        self._traces = {
            t.id: known[t.id] if t.id in known and known[t.id][0] is t else (t, self._trace(t))
            for t in draft.worked.trains
        }
        self.view.set_traces([*self._former, *(trace for _, trace in self._traces.values())])
        self._allot_tracks()

    @waiting()
    def _show_afresh(self) -> None:
        self._traces = {}
        self._show_plan()

    def _trace(self, train: Service) -> Trace:
        draft = self._draft
        if self.stairs.isChecked() and draft.check.rehearsal:
            return trace_with_stairs(draft.check.rehearsal, train.id)
        return trace_of(draft.timing.as_published(train) if self.published.isChecked() else train, draft.railway)

    def _allot_tracks(self) -> None:
        if (place := self.view.station) is not None:
            stays = station_stays(self._draft.worked, self._draft.layout, place)
            self.view.scene.allot(place, {(stay.train.id, stay.at): stay.track for stay in stays})
            self.view.show_station(place)

    def _pick(self, key: object, adding: bool) -> None:
        chosen = self._draft.chosen if adding else ()
        if isinstance(key, int):
            chosen = tuple(each for each in chosen if each != key) if key in chosen else (*chosen, key)
        self._draft.choose(chosen)

    def _drag(self, train_id: int, stop: int | None, by_s: int) -> None:
        draft = self._draft
        if stop is None:
            draft.edit(say("move trains"), lambda plan: edits.move(plan, draft.chosen, by_s))
        else:
            draft.edit(say("change a dwell"), lambda plan: _leaving_later(plan, train_id, stop, by_s))


def _leaving_later(plan: Plan, train_id: int, at: int, by_s: int) -> Plan:
    train = plan.train(train_id)
    visit = train.visits[at]
    return edits.put(plan, edits.with_times(train, at, departure_s=max(visit.leaves_s + by_s, visit.arrival_s)))
