"""The forecaster, fed with what the centre itself has recorded."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from math import inf

from ars.forecasting.forecaster import Expected, Forecaster
from ars.observed.matching import due_times_s
from ars.observed.running import ObservedTrain, Sighting
from ars.observed.samples import DAY_BEGINS_S, Event
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import DAY_S
from ctc.model.train import Train

FRESH_S = 30

Times = tuple[int, int]


class LiveForecaster:
    """It works only when it is asked, and changes nothing in the centre."""

    def __init__(self, traffic: Traffic, first_day: str = "") -> None:
        self._traffic, self._first_day = traffic, date.fromisoformat(first_day) if first_day else None
        self._forecaster: Forecaster | None = None
        self._trains: list[Train] = []
        self._due_s: list[list[tuple[int, int]]] = []
        self._index: dict[str, int] = {}
        self._seen_s = -inf

    def likely_s(self, working: Working, planned_s: Sequence[Times | None]) -> tuple[Times | None, ...]:
        """For each call, given the plan's forecast there.

        Only the plan knows of a hold, a failure, or a train that has not moved. Where it is the later of the two
        forecasts, the range is about that. The range always takes it in.
        """
        found: list[Times | None] = [None] * len(planned_s)
        for stop in self.expected(working):
            if self._forecaster and (planned := planned_s[stop.call]):
                time_s, due_s = max(planned[1], stop.departure_s), self._due_s[self._index[working.number]][stop.call]
                if likely_s := self._forecaster.likely_s(time_s, time_s - due_s[1], time_s - self._traffic.now_s):
                    found[stop.call] = min(likely_s[0], planned[1]), likely_s[1]
        return tuple(found)

    def expected(self, working: Working) -> list[Expected]:
        traffic, index = self._traffic, self._index.get(working.number)
        if working.run is None or not working.active:
            return []
        changed = index is None or self._trains[index] is not working.run.running.train
        if changed or abs(traffic.now_s - self._seen_s) >= FRESH_S:
            self._look()
        assert self._forecaster is not None
        index = self._index[working.number]
        return self._forecaster.forecast(traffic.now_s, [index])[index]

    def _look(self) -> None:
        traffic, layout = self._traffic, self._traffic.layout
        runs = [(working, working.run) for working in traffic.workings.values() if working.run]
        if (trains := [run.running.train for _, run in runs]) != self._trains:
            self._forecaster, self._due_s = None, [due_times_s(train, layout.railway) for train in trains]
            self._index = {working.number: at for at, (working, _) in enumerate(runs)}
        self._trains, self._seen_s = trains, traffic.now_s
        observed = [
            ObservedTrain(train, due_s, _sightings(working, due_s))
            for (working, _), train, due_s in zip(runs, trains, self._due_s, strict=True)
        ]
        if self._forecaster:
            self._forecaster.see(observed)
        else:
            today = self._first_day and self._first_day + timedelta(max(0, traffic.now - DAY_BEGINS_S) // DAY_S)
            self._forecaster = Forecaster(layout.railway, layout.performance, observed, today)


def _sightings(working: Working, due_s: list[tuple[int, int]]) -> list[Sighting]:
    """Only at stops, since a pass has no timetabled time. The times at the points are carried to the platform."""
    assert working.run is not None
    running, found = working.run.running, []
    for index, actual in sorted(working.actuals.items()):
        at = running.stages[index].station if index < len(running.stages) else None
        if at is None or not running.train.calls[at].stops:
            continue
        if actual.departure_s is not None:
            onward = running.times[index + 1]
            late_s = round(actual.departure_s) - onward.passes_s + onward.departs_s - due_s[at][1]
            found.append(Sighting(at, Event.DEPARTURE, late_s, int(actual.departure_s)))
        elif at:
            stands_s = running.calls_s[at][0] - running.times[index].need_s - running.times[index].clears_s
            late_s = round(actual.arrival_s) + stands_s - due_s[at][0]
            found.append(Sighting(at, Event.ARRIVAL, late_s, int(actual.arrival_s)))
    return found
