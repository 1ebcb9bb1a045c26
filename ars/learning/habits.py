"""Each train's habits at each place, from the days on which it was seen."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ars.forecasting.features import MOST_CHANGE_S, SATURDAY, Past
from ars.forecasting.sheet import NONE, Array, Seen, Sheet
from ctc.model.performance import Habit

FADES_DAYS = 10
LATE_S, MOST_LATE_S = 180, 600
DOUBT_DAYS = 2  # A train's own figure counts for as much as its section's once it has been seen so often.


class Habits:
    """The days are in order, and all of one railway."""

    def __init__(self, days: Sequence[tuple[Sheet, Seen]]) -> None:
        self._sheets = [sheet for sheet, _ in days]
        self._keys: dict[tuple[str, str], int] = {}
        self._columns = [self._columns_of(sheet) for sheet in self._sheets]
        self._late_s = np.full((len(days), len(self._keys)), np.nan, dtype=np.float32)
        self._lost_s = self._late_s.copy()
        self._section = np.zeros(len(self._keys), dtype=int)
        for at, ((sheet, seen), columns) in enumerate(zip(days, self._columns, strict=True)):
            self._late_s[at, columns] = late_s = _all_the_way_s(sheet, seen)
            lost_s = np.diff(late_s, prepend=np.nan).clip(-MOST_CHANGE_S, MOST_CHANGE_S)
            self._lost_s[at, columns] = np.where(sheet.section == NONE, np.nan, lost_s)
            self._section[columns] = sheet.section + 1
        self._weekend = np.array([bool(each.day and each.day.weekday() >= SATURDAY) for each in self._sheets])

    def _columns_of(self, sheet: Sheet) -> Array:
        keys = ((train.number, call.place) for train in sheet.trains for call in train.calls)
        return np.array([self._keys.setdefault(key, len(self._keys)) for key in keys], dtype=int)

    def without(self, day: int) -> Past:
        """For learning what habits are worth. A model is used some days after it is made, so near days go too."""
        away = abs(np.arange(len(self._sheets)) - day)
        habits, sections = self._figures(away, away > min(day % 4, len(away) // 8))
        return Past(habits[self._columns[day]], sections[self._sheets[day].section + 1])

    def learned(self) -> tuple[dict[str, dict[str, Habit]], dict[str, tuple[float, float]]]:
        away = np.arange(len(self._sheets))[::-1]
        habits, sections = self._figures(away, away >= 0)
        by_train: dict[str, dict[str, Habit]] = defaultdict(dict)
        for (number, place), figures in zip(self._keys, habits.round().astype(int).tolist(), strict=True):
            if figures[0]:
                by_train[number][place] = Habit(*figures)
        by_section = zip(self._sheets[0].section_keys, sections[1:].round(1).tolist(), strict=True)
        return dict(by_train), {key: (loses, late_loses) for key, (loses, late_loses) in by_section}

    def _figures(self, away: Array, used: Array) -> tuple[Array, Array]:
        late_s, lost_s, weekend = self._late_s[used], self._lost_s[used], self._weekend[used]
        seen, moved = ~np.isnan(late_s), ~np.isnan(lost_s)
        was_late = late_s - lost_s >= LATE_S
        days, even, fading = seen.sum(axis=0), np.ones(len(late_s)), np.exp(-away[used] / FADES_DAYS / 2)
        ordered = np.sort(np.vstack([late_s, np.full(len(days), np.nan, dtype=np.float32)]), axis=0)
        median_s = np.nan_to_num(ordered[days // 2, np.arange(len(days))])
        late_s, lost_s = np.nan_to_num(late_s).clip(0, MOST_LATE_S), np.nan_to_num(lost_s)

        def mean(values: Array, counts: Array, weights: Array, otherwise: Array, doubt: float) -> Array:
            weights = weights.astype(np.float32)
            return np.asarray((weights @ (values * counts) + doubt * otherwise) / (weights @ counts + doubt))

        def by_section(counts: Array) -> Array:
            size = len(self._sheets[0].section_keys) + 1
            sums = np.bincount(self._section, (lost_s * counts).sum(axis=0), size)
            return np.asarray(sums / (np.bincount(self._section, counts.sum(axis=0), size) + DOUBT_DAYS))

        sections = np.stack([by_section(moved), by_section(was_late)], axis=1)
        loses_s = mean(lost_s, moved, fading, sections[self._section, 0], DOUBT_DAYS / 2)
        when_late_s = loses_s + (sections[:, 1] - sections[:, 0])[self._section]
        habits = (
            days,
            median_s,
            mean(late_s, seen, fading**2, median_s, 0.1),
            mean(late_s, seen, fading * ~weekend, median_s, 0.5),
            mean(late_s, seen, fading * weekend, median_s, 0.5),
            loses_s,
            mean(lost_s, was_late, even, when_late_s, DOUBT_DAYS),
        )
        return np.stack(habits, axis=1), sections


def _all_the_way_s(sheet: Sheet, seen: Seen) -> Array:
    """Lateness at every call from a train's first timing to its last, taken to change evenly between timings."""
    late_s = seen.last_word_s(sheet)
    if not len(timed := np.flatnonzero(~np.isnan(late_s))):
        return late_s
    rows = np.arange(len(late_s))
    before = timed[(np.searchsorted(timed, rows, side="right") - 1).clip(0)]
    after = timed[np.searchsorted(timed, rows).clip(0, len(timed) - 1)]
    within = (before <= rows) & (rows <= after) & (sheet.train[before] == sheet.train[after])
    return np.where(within, np.interp(rows, timed, late_s[timed]), np.nan)
