"""Forecasts each train's stops from what has been seen so far. The centre and `meetpass forecast` both use this."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from msgspec.structs import astuple

from ars.forecasting.features import Evidence, Outlook, Past
from ars.forecasting.sheet import Array, Seen, Sheet
from ars.forecasting.trees import Forest
from ars.observed.running import ObservedTrain
from ctc.model.performance import Foresight, Performance
from ctc.model.railway import Railway

LIKELY = (0.1, 0.9)
AHEAD_BANDS_S = (600, 1800, 3600)
LATE_BANDS_S = (60, 180, 420, 900)


class Expected(NamedTuple):
    """A stop to come. Four times in five, the train leaves within `likely_s`, or reaches its last stop within it."""

    call: int
    arrival_s: int
    departure_s: int
    likely_s: tuple[int, int] | None


def bands(due_in_s: Array, late_s: Array) -> tuple[Array, Array]:
    """The indexes of `Foresight.errors_s`."""
    return np.searchsorted(AHEAD_BANDS_S, due_in_s), np.searchsorted(LATE_BANDS_S, late_s)


class Forecaster:
    """With nothing learned, a train stays as late as it is (rule 24), and only waits for its set."""

    def __init__(
        self, railway: Railway, performance: Performance | None, trains: Sequence[ObservedTrain], day: date | None
    ) -> None:
        self._sheet = Sheet(railway, trains, day)
        self._foresight = performance.foresight if performance else None
        self._forest = Forest(self._foresight.trees) if self._foresight else None
        self._regained_dwell = performance.regained_dwell if performance else 0.0
        self._past = _past(self._sheet, self._foresight)
        self._formed_by = {leaving: (arriving, turn_s) for arriving, leaving, turn_s in self._sheet.forms}
        self.see(trains)

    def see(self, trains: Sequence[ObservedTrain]) -> None:
        """The same trains, with what has now been seen of them."""
        self._evidence = Evidence(self._sheet, Seen(self._sheet, trains), self._past)
        self._trains = trains

    def forecast(self, now_s: float, wanted: Sequence[int]) -> dict[int, list[Expected]]:
        """The stops beyond the last sighting of each train that is wanted. Trains go by their place in the list."""
        sheet, needed = self._sheet, set(wanted)
        for arriving, leaving, _ in reversed(sheet.forms):
            if leaving in needed:
                needed.add(arriving)
        trains = np.array(sorted(needed), dtype=int)
        outlook = self._evidence.outlook(now_s, trains)
        late_s = outlook.late_s
        if self._foresight and self._forest:
            late_s = (late_s + 60 * self._forest.predict(outlook.table(self._foresight.features))).clip(0)
        edges = np.searchsorted(outlook.rows, np.stack([sheet.first[trains], sheet.last[trains] + 1], axis=1))
        spans = {train: slice(*edge) for train, edge in zip(trains.tolist(), edges.tolist(), strict=True)}
        found: dict[int, list[Expected]] = {}
        for train in sorted(needed, key=lambda train: sheet.trains[train].start_s):
            span = spans[train]
            kept_s = (
                self._set_late_s(train, found, now_s) - self._regained_dwell * outlook.features["spare_dwell"][span]
            )
            found[train] = self._stops(train, outlook, span, np.maximum(late_s[span], kept_s))
        return {train: found[train] for train in wanted}

    def likely_s(self, time_s: float, late_s: float, due_in_s: float) -> tuple[int, int] | None:
        """The range about a forecast. It is wider for a later train, and for a stop that is further ahead."""
        if self._foresight is None:
            return None
        by_lateness = self._foresight.errors_s[bisect_left(AHEAD_BANDS_S, due_in_s)]
        sooner_s, later_s = by_lateness[bisect_left(LATE_BANDS_S, late_s)]
        return round(time_s + min(0, max(sooner_s, -late_s))), round(time_s + max(later_s, 0))

    def _set_late_s(self, train: int, found: dict[int, list[Expected]], now_s: float) -> float:
        """How late a train must start because its set is still working another."""
        if train not in self._formed_by or any(each.known_s <= now_s for each in self._trains[train].sightings):
            return 0
        arriving, turnaround_s = self._formed_by[train]
        before = self._trains[arriving]
        if stops := found.get(arriving):
            arrives_s = stops[-1].arrival_s
        else:
            arrives_s = max((before.time_s(each) for each in before.timings() if each.known_s <= now_s), default=0)
        return arrives_s + turnaround_s - self._sheet.trains[train].start_s

    def _stops(self, train: int, outlook: Outlook, span: slice, lates_s: Array) -> list[Expected]:
        sheet, stops, left_s = self._sheet, [], -np.inf
        was_late_s = outlook.late_s[span][:1].sum()
        due_in_s = outlook.features["due_in"][span].tolist()
        for at, (row, late_s) in enumerate(zip(outlook.rows[span].tolist(), lates_s.tolist(), strict=True)):
            departure_s = max(sheet.out_s[row] + late_s, left_s)
            # What it regains by a shorter stop, it had still lost when it came in.
            arrival_s = min(sheet.in_s[row] + max(late_s, was_late_s), departure_s - sheet.least_dwell_s[row])
            arrival_s = max(arrival_s, left_s)
            if row == sheet.last[train]:
                arrival_s = departure_s = max(sheet.in_s[row] + late_s, left_s)
            likely_s = self.likely_s(departure_s, late_s, due_in_s[at])
            stops.append(Expected(row - int(sheet.first[train]), round(arrival_s), round(departure_s), likely_s))
            left_s, was_late_s = departure_s, late_s
        return stops


def _past(sheet: Sheet, foresight: Foresight | None) -> Past:
    """A train that was never seen at a place has the habits of the section."""
    habits, sections = (foresight.habits, foresight.sections) if foresight else ({}, {})
    losses_s = np.array([*(sections.get(key, (0, 0)) for key in sheet.section_keys), (0, 0)], float)[sheet.section]
    known = (habits.get(train.number, {}).get(call.place) for train in sheet.trains for call in train.calls)
    rows = [
        astuple(own) if own else (0, 0, 0, 0, 0, *usual) for own, usual in zip(known, losses_s.tolist(), strict=True)
    ]
    return Past(np.array(rows, dtype=float).reshape(-1, 7), losses_s)
