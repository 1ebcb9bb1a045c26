"""Turns the centre's state into what desks are shown."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from heapq import heappop, heappush
from typing import TYPE_CHECKING

from ars.centre import Centre
from ars.desk.views import CallView, Decision, Progress, Settings, TrainDetail, TrainView, Update
from ars.handlers.radio import radio_of
from ars.plan.steps import Run, Step
from ars.regulation.explain import why_waiting
from ars.traffic.positions import Tracked
from ars.traffic.working import Working
from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from ctc.model.alarms import Alarm
from ctc.model.messages import Control, Indication

if TYPE_CHECKING:
    from ars.forecasting.live import LiveForecaster

MOST_DECISIONS = 2000
NEAR_S = 3600  # Trains further apart than this do not meet, whatever their order.


class Publisher:
    """One publisher serves all the desks of a centre, since it consumes the centre's lists of changes."""

    def __init__(self, centre: Centre) -> None:
        self._centre, self._traffic = centre, centre.traffic
        self._views: dict[str, TrainView] = {}
        self._windows: dict[tuple[str, bool, int], tuple[str | None, bool, int]] = {}
        self._controls: tuple[Control, ...] = ()
        self._settings_shown: tuple[object, ...] = ()
        self._decisions = 0
        self._forecaster: LiveForecaster | None = None
        self.date = ""  # Of the centre's first day, if it is known. Trains have other habits at weekends.
        self._minutes: list[tuple[int, str]] = []  # A heap of when each train will be a minute later, if it stands.
        self._next_minute_s: dict[str, int] = {}
        self.touched: set[str] = set()  # Every train that it has looked at, whether or not its view had changed.

    def snapshot(self) -> Update:
        """Everything. Changes that `changes` has not yet given out are repeated by it, which does no harm."""
        return self._whole(map(self.view, self._traffic.workings.values()))

    def published(self) -> Update:
        """The sum of all that `changes` has given out, provided that nothing has changed since."""
        return self._whole(self._views.values())

    def _whole(self, trains: Iterable[TrainView]) -> Update:
        traffic, slow = self._traffic, self._centre.slow_lamps
        lamps = [
            Indication(lamp, element, state)
            for lamp, states in traffic.picture.lamps.items()
            for element, state in states.items()
            if (lamp, element) not in slow
        ]
        return Update(
            traffic.now_s,
            (*lamps, *(Indication(*key, state) for key, state in slow.items())),
            self._pending(),
            tuple(trains),
            alarms=tuple(traffic.alarms.all),
            decisions=tuple(traffic.decisions[max(0, self._decisions - MOST_DECISIONS) : self._decisions]),
            settings=self._present_settings(),
        )

    def changes(self) -> Update:
        """The journal calls this at every event, when most kinds of thing have not changed."""
        centre, traffic, lamps = self._centre, self._traffic, self._centre.panel_changes
        indications = tuple([Indication(lamp, element, state) for (lamp, element), state in lamps.items()])
        lamps.clear()
        while self._minutes and self._minutes[0][0] <= traffic.now_s:
            time_s, number = heappop(self._minutes)
            if self._next_minute_s.get(number) == time_s:
                del self._next_minute_s[number]
                if working := traffic.workings.get(number):
                    traffic.show(working)
        trains, removed = self._changed_trains() if traffic.shown else ((), ())
        alarms: tuple[Alarm, ...] = ()
        if traffic.alarms.changed:
            alarms = tuple(traffic.alarms.all[index] for index in sorted(traffic.alarms.changed))
            traffic.alarms.changed.clear()
        decisions: tuple[Decision, ...] = ()
        if len(traffic.decisions) > self._decisions:
            decisions, self._decisions = tuple(traffic.decisions[self._decisions :]), len(traffic.decisions)
        controls = settings = None
        if (traffic.picture.pending or self._controls) and (pending := self._pending()) != self._controls:
            controls = self._controls = pending
        asked = (
            traffic.manual_signals,
            traffic.stored,
            traffic.blocks,
            centre.monitor.thresholds_s,
            centre.possessions.booked,
        )
        if (shown := (*asked, centre.desks, centre.adviser.modes, centre.adviser.advice)) != self._settings_shown:
            settings, self._settings_shown = self._present_settings(), tuple(map(copy, shown))
        return Update(traffic.now_s, indications, controls, trains, removed, alarms, decisions, settings)

    def _changed_trains(self) -> tuple[tuple[TrainView, ...], tuple[str, ...]]:
        workings, trains, removed = self._traffic.workings, [], []
        for shown in self._traffic.take_shown():
            self.touched.add(number := shown.number)
            if (working := workings.get(number)) is None:
                removed.append(number)
                self._views.pop(number, None)
                continue
            if (view := self.view(working)) != self._views.get(number):
                self._views[number] = view
                trains.append(view)
            self._await_next_minute(working, view)
        return tuple(trains), tuple(removed)

    def _await_next_minute(self, working: Working, view: TrainView) -> None:
        """A train that stands, or has not appeared, grows later with no event to say so."""
        if working.run and working.active:
            time_s = _late_from_s(working, working.run) + 60 * (max(0, view.late_s) // 60 + 1)
            if self._next_minute_s.get(view.number) != time_s:
                self._next_minute_s[view.number] = time_s
                heappush(self._minutes, (time_s, view.number))

    def _pending(self) -> tuple[Control, ...]:
        return tuple(control for control, _ in self._traffic.picture.pending.values())

    def _present_settings(self) -> Settings:
        centre, traffic = self._centre, self._traffic
        return Settings(
            tuple(traffic.manual_signals),
            tuple(route.id for route in traffic.stored),
            tuple(traffic.blocks.items()),
            tuple(centre.monitor.thresholds_s.items()),
            tuple(centre.desks.items()),
            tuple(centre.adviser.modes.items()),
            tuple(centre.adviser.advice.values()),
            centre.possessions.booked,
        )

    def view(self, working: Working) -> TrainView:
        traffic, run, tracked = self._traffic, working.run, working.tracked
        train = run.running.train if run else working.booked
        window, forward, position = self._window(tracked) if tracked and tracked.seen else (None, True, 0)
        running = run if working.active else None
        return TrainView(
            working.number,
            train.train_class.name if train else "",
            train.train_class.rank if train else 0,
            train.calls[0].place if train else None,
            train.calls[-1].place if train else None,
            train.start_s if train else 0,
            working.progress,
            working.automatic and not (working.by_hand and max(working.by_hand) > working.at),
            window,
            forward,
            position,
            _late_s(working, running, int(traffic.now_s)) if running else working.late_s,
            run is not None and working.at == len(run.running.stages) - 1 and working.at in working.actuals,
            bool(working.holds) and working.is_held(traffic.now_s),
            _next_stop(working, running) if running else None,
            why_waiting(traffic, working, self._centre.hindrances.get(working)),
            self._approach(working) if traffic.layout.boundaries else None,
        )

    def _approach(self, working: Working) -> str | None:
        """A train that is about to come over a boundary is in its approach window (4.4.2)."""
        run, layout = working.run, self._traffic.layout
        if run and working.progress is Progress.OFFERED:
            start = (run.steps[0].choice if run.steps else None) or run.running.usual[0]
            boundary = layout.boundary_beyond.get((start.segment, not start.forward))
            if boundary and boundary.station == run.running.train.calls[0].place:
                return boundary.id
        return None

    def _window(self, tracked: Tracked) -> tuple[str | None, bool, int]:
        """The number steps into the next window when the train passes the signal (4.4.2)."""
        segment, forward, block = tracked.position()
        if (key := (segment.id, forward, block)) not in self._windows:
            circuits = self._traffic.layout.circuits_of(segment.id, forward)
            block = min(block, len(circuits) - 1)
            window = self._traffic.layout.window_of.get(circuits[block])
            self._windows[key] = window.id if window else None, forward, len(circuits) - block
        return self._windows[key]

    def detail(self, number: str) -> TrainDetail | None:
        working = self._traffic.workings.get(number)
        if working is None:
            return None
        decisions = tuple(d for d in self._traffic.decisions if number in (d.train, d.other))
        radio = radio_of(self._centre, number)
        calls = self.calls(working)
        return TrainDetail(
            self.view(working), calls, decisions, working.next_working, radio, self._likely(working, calls)
        )

    def _likely(self, working: Working, calls: Sequence[CallView]) -> tuple[tuple[int, int] | None, ...]:
        learned = self._traffic.layout.performance
        if not (learned and learned.foresight):
            return ()
        if self._forecaster is None:
            from ars.forecasting.live import LiveForecaster  # It brings numpy, which a run with no desk never needs.

            self._forecaster = LiveForecaster(self._traffic, self.date)
        return self._forecaster.likely_s(working, [call.forecast_s for call in calls])

    def calls(self, working: Working) -> tuple[CallView, ...]:
        run = working.run
        if run is None:
            return ()
        planned = run.running.call_times(run.baseline_s)
        layout, forecast = self._traffic.layout, working.call_times()
        # On a track graph a boundary or a junction has no track of its own to be seen on, but has signals near it.
        passed = (forecast or working.ended_with_s) if layout.drawn else None
        views = []
        for index, stage in enumerate(run.running.stages):
            step = run.steps[index] if index < len(run.steps) and run.steps[index].queue else None
            actual = working.actuals.get(index)
            arrival_s, departure_s = (actual.arrival_s, actual.departure_s) if actual else (None, None)
            for at in stage.calls:
                call = run.running.train.calls[at]
                if passed and not actual and index < working.at + (not working.active):
                    arrival_s, departure_s = (min(time_s, self._traffic.now_s) for time_s in passed[at])
                booked = (call.arrival_s or 0, call.departure_s or 0) if call.stops else planned[at]
                views.append(
                    CallView(
                        call.place,
                        call.stops,
                        actual.track if actual else _track(layout, step, call.place) if step else None,
                        booked,
                        forecast[at] if forecast and index >= working.at else None,
                        (
                            None if arrival_s is None else round(arrival_s),
                            None if departure_s is None else round(departure_s),
                        ),
                        _meets(run, step) if step and isinstance(step.segment, Track) else (),
                    )
                )
        return tuple(views)


def _track(layout: Layout, step: Step, place: str) -> int | None:
    if not layout.drawn:
        return step.segment.number
    profiles = *(route.profile for route in step.routes), layout.profile(step.segment, True)
    return next((each.number for profile in profiles for each in profile.platforms if each.place == place), None)


def _late_s(working: Working, run: Run, now_s: int) -> int:
    """Its lateness when it last arrived or left, or more if it has since stood beyond its time."""
    return max(0 if working.at < 0 else working.late_s, now_s - _late_from_s(working, run))


def _late_from_s(working: Working, run: Run) -> int:
    if working.at < 0:
        return run.running.train.start_s
    return run.baseline_s[min(working.at + 1, len(run.baseline_s) - 1)] + 30


def _next_stop(working: Working, run: Run) -> str | None:
    stages, calls = run.running.stages, run.running.train.calls
    if (stage := max(working.at, 0) + (working.at in working.actuals)) < len(stages):
        for call in calls[stages[stage].calls.start :]:
            if call.arrival_s is not None:
                return call.place
    return None


def _meets(run: Run, visit: Step) -> tuple[str, ...]:
    """The trains that are behind it on the line that it comes by and in front on the next, or the other way round."""
    before, after, time_s = visit.prev, visit.next, visit.time_s
    passed: set[Run] = set()
    if before and after:
        if following := _behind(before, time_s):
            passed |= following & _ahead(after, time_s)
        if following := _behind(after, time_s):
            passed |= following & _ahead(before, time_s)
    if (
        after
        and after.cause
        and after.ahead
        and after.cause.run is after.ahead.run
        and after.ahead.forward != after.forward
    ):
        passed.add(after.ahead.run)
    return tuple(sorted(other.number for other in passed if other is not run))


def _ahead(step: Step, time_s: int) -> set[Run]:
    found, other = set(), step.ahead
    while other and -NEAR_S < other.time_s - time_s < NEAR_S:
        found.add(other.run)
        other = other.ahead
    return found


def _behind(step: Step, time_s: int) -> set[Run]:
    found, other = set(), step.behind
    while other and -NEAR_S < other.time_s - time_s < NEAR_S:
        found.add(other.run)
        other = other.behind
    return found
