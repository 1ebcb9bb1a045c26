"""A day's timetable and sightings as arrays. A *row* is one call of one train, and a train's rows are together."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ars.observed.running import ObservedTrain, is_in_minutes
from ars.observed.samples import Event
from ctc.model.performance import section_key
from ctc.model.railway import Railway
from ctc.model.train import least_turnaround_s

Array = NDArray[Any]
NONE = -1
APART_S = 1_000_000_000  # More than any centre's clock reaches, so that one sorted key can hold a number and a time.
NEIGHBOURS = (-3, -2, -1, 1, 2, 3)
OPPOSING = (-2, -1, 0, 1)
_DEPARTURE = Event.DEPARTURE


class Sheet:
    """A row's `section` is the one by which the train comes to the call, so an origin has `NONE`.

    `alongside` has the rows of the trains that are booked just before and after it over that section, and `opposing`
    those that come the other way on single track. `forms` has each train that a set works, the next, and the least
    time between them.
    """

    def __init__(self, railway: Railway, trains: Sequence[ObservedTrain], day: date | None) -> None:
        self.trains = [each.train for each in trains]
        self.day = day
        counts = [len(train.calls) for train in self.trains]
        self.last = np.cumsum(counts, dtype=int) - 1
        self.first = self.last + 1 - np.array(counts, dtype=int)
        self.train = np.repeat(np.arange(len(counts)), counts)
        self.rank = np.array([train.train_class.rank for train in self.trains])
        calls = [call for train in self.trains for call in train.calls]
        self.places = [call.place for call in calls]
        self.stops = np.array([call.arrival_s is not None for call in calls], dtype=bool)
        self.in_s, self.out_s = np.array([due for each in trains for due in each.due_s], dtype=float).reshape(-1, 2).T
        self.least_dwell_s = np.array([call.least_dwell_s for call in calls], dtype=float)

        ways = {way: at for at, way in enumerate(railway.between)}
        self.section_keys = [section_key(*way) for way in ways]
        before = ["", *self.places[:-1]]
        self.section = np.array([ways.get(way, NONE) for way in zip(before, self.places, strict=False)], dtype=int)
        self.section[self.first] = NONE
        self.km = np.array([*(each.km for each in railway.between.values()), 0])[self.section]
        against = [ways[b, a] if each.tracks == 1 else NONE for (a, b), each in railway.between.items()]
        against_row = np.array([*against, NONE])[self.section]
        self.single = against_row != NONE
        self.enters_s = np.roll(self.out_s, 1)
        self.alongside, self.opposing = self._near(self.section, NEIGHBOURS), self._near(against_row, OPPOSING)

        numbers = {train.number: at for at, train in enumerate(self.trains)}
        links = [(at, numbers[it.next_train]) for at, it in enumerate(self.trains) if it.next_train in numbers]
        links.sort(key=lambda link: self.trains[link[0]].start_s)
        self.forms = [(a, b, least_turnaround_s(self.trains[a], self.trains[b])) for a, b in links]

    def _near(self, section: Array, offsets: Sequence[int]) -> Array:
        keys = self.section * APART_S + self.enters_s
        order = np.argsort(keys, kind="stable")
        at = np.searchsorted(keys[order], section * APART_S + self.enters_s)[:, None] + np.array(offsets)
        rows = order[at.clip(0, len(order) - 1)]
        found = (self.section[rows] == section[:, None]) & (section[:, None] != NONE) & (at >= 0) & (at < len(order))
        return np.where(found & (self.train[rows] != self.train[:, None]), rows, NONE)


class Seen:
    """Every arrival and departure that was seen, by train and then in the order in which they were known."""

    def __init__(self, sheet: Sheet, trains: Sequence[ObservedTrain]) -> None:
        found = [
            (first + each.call, each.late_s, each.known_s, each.event is _DEPARTURE)
            for first, train in zip(sheet.first.tolist(), trains, strict=True)
            for each in train.sightings
            if each.event <= _DEPARTURE
        ]
        self.row, late_s, self.known_s, left = np.array(found, dtype=int).reshape(-1, 4).T
        self.left = left.astype(bool)
        # A record in whole minutes stands for any moment of that minute.
        self.late_s = np.maximum(late_s, 0) + 30.0 * is_in_minutes(trains)
        self.train = sheet.train[self.row]
        self._keys = self.train * APART_S + self.known_s

    def latest(self, trains: Array, time_s: float) -> Array:
        """The last sighting of each train that was known by a time, or `NONE`."""
        at = np.searchsorted(self._keys, trains * APART_S + time_s, side="right") - 1
        return np.where((at >= 0) & (np.append(self.train, NONE)[at] == trains), at, NONE)

    def last_word_s(self, sheet: Sheet) -> Array:
        """How late each train left each call, or reached its last. It is NaN where that was not seen."""
        late_s, counts = np.full(len(sheet.train), np.nan), self.left | (self.row == sheet.last[self.train])
        late_s[self.row[~counts]] = self.late_s[~counts]  # Some railways time only arrivals.
        late_s[self.row[counts]] = self.late_s[counts]
        return late_s


def runs_of(starts: Array, counts: Array) -> tuple[Array, Array]:
    """Runs of consecutive rows laid end to end, and the run that each belongs to."""
    run = np.repeat(np.arange(len(starts)), counts)
    return starts[run] + np.arange(len(run)) - (np.cumsum(counts) - counts)[run], run
