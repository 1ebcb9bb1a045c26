"""The train graph at the desk: plan, actual and forecast, from yesterday to tomorrow (specification 3.3.9)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from time import monotonic

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent

from ars.desk.days import day_of
from ars.desk.views import Progress, TrainDetail
from ctc.base.text import DAY_S, Text
from ui.charts.train_graph.traces import Kind, Trace, Visit
from ui.console.desk import Desk
from ui.console.panel.targets import Kind as TargetKind
from ui.console.panel.targets import Target
from ui.graph.canvas import PROPOSAL
from ui.graph.panel import GraphPanel

REFRESH_MS = 2000
LOST_S = 15  # A question that has waited this long will never be answered.
ALL_EVERY = 30  # Refreshes. A delay can move a train that is hours from starting, and nothing else says so.
SOON_S = 3600


def traces_of(detail: TrainDetail, day: int = 0, stays_until_s: int = 0) -> Iterator[Trace]:
    """Its plan, what it has done, and what it is expected to do, which goes on from where the record ends.

    A set that forms another train `stays_until_s` on its last track.
    """
    shift_s, train = day * DAY_S, detail.train
    plan, actual, forecast = list[Visit](), list[Visit](), list[Visit]()
    seen = [at for at, call in enumerate(detail.calls) if call.actual_s != (None, None)]
    for at, call in enumerate(detail.calls):
        plan.append(Visit(call.place, call.planned_s[0], call.planned_s[1], call.stops, call.track))
        if at in seen:
            times_s = [time_s for time_s in call.actual_s if time_s is not None]
            actual.append(Visit(call.place, times_s[0], times_s[-1], call.stops, call.track))
    if seen:
        actual = _through_halts(plan[seen[0] : seen[-1] + 1], [at - seen[0] for at in seen], actual)
    for at, call in list(enumerate(detail.calls))[seen[-1] if seen else 0 :]:
        if at in seen:
            left_s = call.actual_s[1] or (call.forecast_s[1] if call.forecast_s else 0)
            forecast.append(actual[-1]._replace(departure_s=max(left_s, actual[-1].departure_s)))
        elif call.forecast_s:
            floor_s = forecast[-1].departure_s if forecast else call.forecast_s[0]
            arrival_s, departure_s = (max(time_s, floor_s) for time_s in call.forecast_s)
            forecast.append(Visit(call.place, arrival_s, departure_s, call.stops, call.track))
    if day or train.progress in (Progress.FINISHED, Progress.CANCELLED):
        forecast = []
    elif forecast:
        forecast[-1] = forecast[-1]._replace(departure_s=max(forecast[-1].departure_s, stays_until_s))
    for kind, visits in ((Kind.FORMER, plan), (Kind.ACTUAL, actual), (Kind.FORECAST, forecast)):
        if len(visits) > 1:
            trace = Trace((day, train.number), train.number, train.class_name, tuple(visits), kind)
            yield trace.later(shift_s) if shift_s else trace


def _through_halts(plan: list[Visit], seen: list[int], actual: list[Visit]) -> list[Visit]:
    """Nothing records a train at a halt, so the planned run is stretched between the records on either side."""
    filled = actual[:1]
    for here, there, reached in zip(seen, seen[1:], actual[1:], strict=False):
        left_s, due_s = filled[-1].departure_s, plan[here].departure_s
        pace = (reached.arrival_s - left_s) / max(plan[there].arrival_s - due_s, 1)
        for halt in plan[here + 1 : there]:
            arrival_s, departure_s = (round(left_s + (s - due_s) * pace) for s in (halt.arrival_s, halt.departure_s))
            filled.append(halt._replace(arrival_s=arrival_s, departure_s=departure_s))
        filled.append(reached)
    return filled


class GraphDock(GraphPanel):
    """It asks the centre only while it can be seen, and never has two questions out at once."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk.layout.railway, days=True)
        self._desk = desk
        self._known: dict[tuple[int, str], tuple[TrainDetail, list[Trace]]] = {}
        self._changed: set[str] = set()
        self._refreshes = self._awaited = 0
        self._asked_s = 0.0
        self._day = day_of(desk.state.time_s)
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        self._timer.start()
        desk.state.time_changed.connect(self.set_now)
        desk.state.trains_changed.connect(self._note)
        desk.state.trains_removed.connect(self._note)
        desk.selection.changed.connect(self._show_selection)
        desk.selection.sought.connect(self._seek)
        self.view.picked.connect(self._pick)
        self.view.menu_wanted.connect(self._open_menu)
        self._show_selection(desk.selection.target)

    def propose(self, details: Iterable[TrainDetail], name: Text = PROPOSAL) -> None:
        """Lay these trains' forecasts over the graph, as an alternative of that name. With none, take it away."""
        traces = (trace for detail in details for trace in traces_of(detail))
        self.view.propose((trace for trace in traces if trace.kind is Kind.FORECAST), name)

    def look_at(self, place: str, path: Iterable[str], start_s: float, end_s: float) -> None:
        """Show a place between two times, on the axis that has it and the most of a train's `path`."""
        if place not in self.view.scene.axis.places:
            wanted = set(path)
            self.set_axis(max(self.axes, key=lambda a: (place in a.places, len(wanted.intersection(a.places)))))

        def look() -> None:
            self.view.show_times(start_s, end_s)
            self.view.centre_on((start_s + end_s) / 2, self.view.scene.axis.km_of(place))

        self.follow.setChecked(False)
        QTimer.singleShot(0, self, look)  # A dock that has just been opened has no size yet.

    def refresh(self) -> None:
        if not self.isVisible() or (self._awaited and monotonic() < self._asked_s + LOST_S):
            return
        if self._awaited:
            self._refreshes = 0
        self._asked_s = monotonic()
        state, changed = self._desk.state, self._changed
        asked: dict[int, list[str] | None] = {0: None}
        if not self._refreshes % ALL_EVERY:
            asked |= {-1: None, 1: None}
        else:
            over = (Progress.FINISHED, Progress.CANCELLED)
            near = (t for t in state.trains.values() if t.progress not in over and t.start_s < state.time_s + SOON_S)
            asked[0] = sorted(changed.union(train.number for train in near))
        self._refreshes, self._awaited, self._changed = self._refreshes + 1, len(asked), set()
        for day, numbers in asked.items():
            self._desk.details(day, numbers, partial(self._take, day, numbers))

    def set_now(self, time_s: float) -> None:
        super().set_now(time_s)
        if day_of(time_s) != self._day:
            self._day, self._known, self._refreshes = day_of(time_s), {}, 0

    def showEvent(self, event: QShowEvent) -> None:
        self._refreshes = self._awaited = 0
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_now(self._desk.state.time_s)

    def _note(self, numbers: list[str]) -> None:
        self._changed.update(numbers)

    def _take(self, day: int, numbers: list[str] | None, details: tuple[TrainDetail, ...]) -> None:
        self._awaited = max(0, self._awaited - 1)
        given = {(day, detail.train.number): detail for detail in details}
        asked = [key for key in self._known if key[0] == day and (numbers is None or key[1] in numbers)]
        gone = [self._known.pop(key) for key in asked if key not in given]
        new = {key: detail for key, detail in given.items() if key not in self._known or self._known[key][0] != detail}
        for key, detail in new.items():
            formed = self._desk.state.trains.get(detail.next_working or "")
            self._known[key] = detail, list(traces_of(detail, day, formed.start_s if formed else 0))
        if gone or new:
            self.view.set_traces(trace for _, traces in self._known.values() for trace in traces)

    def _pick(self, key: tuple[int, str] | None) -> None:
        if key is not None and key[0] == 0:
            self._desk.selection.select(Target(TargetKind.TRAIN, key[1]))
        self.view.select([] if key is None else [key])

    def _open_menu(self, key: tuple[int, str], at: QPoint) -> None:
        """Yesterday's and tomorrow's trains have none, since its commands would go to today's train of that number."""
        if key[0] == 0:
            self._desk.selection.open_menu(Target(TargetKind.TRAIN, key[1]), at)

    def _show_selection(self, target: Target | None) -> None:
        self.view.select([(0, target.id)] if target and target.kind is TargetKind.TRAIN else [])

    def _seek(self, target: Target) -> None:
        if target.kind is TargetKind.TRAIN and (known := self._known.get((0, target.id))) and known[0].calls:
            calls, frame = known[0].calls, self.view.frame
            self.turn_to(call.place for call in calls)
            latest = next((call for call in reversed(calls) if call.actual_s != (None, None)), calls[0])
            self.view.centre_on((frame.start_s + frame.end_s) / 2, self.view.scene.axis.km_of(latest.place))
