"""What is known, at a moment, that bears on how late each train will be at each stop to come."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ars.forecasting.sheet import APART_S, NONE, Array, Seen, Sheet, runs_of
from ars.observed.samples import DAY_BEGINS_S
from ctc.base.text import DAY_S
from ctc.model.performance import Habit

HEADWAY_S = 180
LATELY_S, TODAY_S = 2400, 4 * 3600
MOST_CHANGE_S = 300
FAR_S = 1800
SATURDAY = 5

SOURCES = {
    "own": (
        *("late", "seen", "age", "stayed", "overdue", "at_stop", "trend", "long_trend", "ahead", "due_in", "stops"),
        *("spare_dwell", "last_spare_dwell", "km", "single_km", "pace", "rank", "hour", "weekday", "to_go"),
    ),
    "habits": (
        *("days", "usual_there", "lately_there", "like_days_there", "unusual", "median_change", "lately_change"),
        *("like_days_change", "loses", "late_loses", "habit_walk", "late_walk", "section_loses", "section_late_loses"),
    ),
    "today": ("lost_lately", "lost_today", "late_there", "late_everywhere"),
    "ahead": ("booked_behind", "caught_up", "least_gap", "leader_late", "chased"),
    "meets": ("meet_wait", "meet_given", "opposing_late"),
}
FEATURES = tuple(name for names in SOURCES.values() for name in names)


class Past(NamedTuple):
    """`habits` has the fields of a `Habit` for each row, and `sections` what all trains and late ones lose there."""

    habits: Array
    sections: Array


class Outlook(NamedTuple):
    """The rows of the stops to come, how late each one's train is now, and each feature's value there."""

    rows: Array
    late_s: Array
    features: dict[str, Array]

    def table(self, names: tuple[str, ...]) -> Array:
        return np.stack([self.features[name] for name in names], axis=1).astype(np.float32)


class Evidence:
    """Nothing in an outlook depends on a sighting that was known only later."""

    def __init__(self, sheet: Sheet, seen: Seen, past: Past) -> None:
        self._sheet, self._seen, self._past = sheet, seen, past
        self._habit = dict(zip(Habit.__struct_fields__, past.habits.T, strict=True))
        self._weekday = sheet.day.weekday() if sheet.day else 2
        self._like_days = self._habit["weekend_s" if self._weekday >= SATURDAY else "weekday_s"]
        # Each change of lateness between two sightings, shared among the sections between them.
        moved = np.flatnonzero((np.diff(seen.train) == 0) & (np.diff(seen.row) > 0))
        counts = np.diff(seen.row)[moved]
        rows, run = runs_of(seen.row[moved] + 1, counts)
        change_s = (np.diff(seen.late_s)[moved].clip(-MOST_CHANGE_S, MOST_CHANGE_S) / counts)[run]
        self._crossed, self._crossed_s = sheet.section[rows] + 1, seen.known_s[moved + 1][run]
        self._unusual_s = change_s - self._habit["loses_s"][rows]
        self._left_late_s = seen.late_s[moved + 1][run].clip(0, FAR_S)

    def outlook(self, now_s: float, trains: Array, within_s: float = np.inf) -> Outlook:
        sheet, seen, habit = self._sheet, self._seen, self._habit
        everyone = np.arange(len(sheet.trains))
        latest = seen.latest(everyone, now_s)
        is_seen, lates_s = latest != NONE, np.append(seen.late_s, 0)
        at = np.where(is_seen, np.append(seen.row, 0)[latest], sheet.first)
        late_s = lates_s[latest]
        known_s = np.append(seen.known_s, now_s)[latest]
        begins = at + np.append(seen.left, False)[latest]

        ends = np.searchsorted(sheet.train * APART_S + sheet.in_s, trains * APART_S + now_s - late_s[trains] + within_s)
        counts = (np.minimum(ends, sheet.last[trains] + 1) - begins[trains]).clip(0)
        rows, run = runs_of(begins[trains], counts)
        train, start = trains[run], (np.cumsum(counts) - counts)[run]
        here, late, onward = at[train], late_s[train], rows > at[train]

        def total(values: Array) -> Array:
            sums = np.cumsum(values := values * onward)
            return np.asarray(sums - (sums - values)[start])

        def most(values: Array) -> Array:
            return np.asarray(np.maximum.accumulate(values + run * APART_S) - run * APART_S)

        def walk(losses_s: Array) -> Array:
            """The change in lateness that these losses make, given that a train is never early."""
            sums = total(losses_s)
            return np.asarray(sums + np.maximum(0, most(-sums) - late))

        def since(seconds: int) -> Array:
            before = seen.latest(train, now_s - seconds)
            return np.where(before == NONE, 0, late - lates_s[before])

        spare_s = (sheet.out_s - sheet.in_s - sheet.least_dwell_s)[rows]
        ahead_s, km = sheet.out_s[rows] - sheet.out_s[here], total(sheet.km[rows])
        lately, today, there = self._today(now_s, sheet.section[rows] + 1)
        running = is_seen & (known_s > now_s - FAR_S)
        features = {
            "late": late,
            "seen": is_seen[train],
            "age": now_s - known_s[train],
            "stayed": known_s[train] - sheet.out_s[here] - late,
            "overdue": known_s[train] - sheet.in_s[np.minimum(here + 1, sheet.last[train])] - late,
            "at_stop": sheet.stops[here],
            "trend": since(600),
            "long_trend": since(1800),
            "ahead": ahead_s,
            "due_in": sheet.out_s[rows] + late - now_s,
            "stops": total(sheet.stops[rows]),
            "spare_dwell": total(spare_s),
            "last_spare_dwell": spare_s,
            "km": km,
            "single_km": total(sheet.km[rows] * sheet.single[rows]),
            "pace": ahead_s / np.maximum(km, 0.1),
            "rank": sheet.rank[train],
            "hour": np.full(len(rows), ((now_s - DAY_BEGINS_S) % DAY_S + DAY_BEGINS_S) / 3600),
            "weekday": np.full(len(rows), self._weekday),
            "to_go": sheet.out_s[sheet.last[train]] - sheet.out_s[rows],
            "days": habit["days"][rows],
            "usual_there": habit["median_s"][rows] - late,
            "lately_there": habit["lately_s"][rows] - late,
            "like_days_there": self._like_days[rows],
            "unusual": late - habit["lately_s"][here],
            "median_change": habit["median_s"][rows] - habit["median_s"][here],
            "lately_change": habit["lately_s"][rows] - habit["lately_s"][here],
            "like_days_change": self._like_days[rows] - self._like_days[here],
            "loses": total(habit["loses_s"][rows]),
            "late_loses": total(habit["late_loses_s"][rows]),
            "habit_walk": walk(habit["loses_s"][rows]),
            "late_walk": walk(habit["late_loses_s"][rows]),
            "section_loses": total(self._past.sections[rows, 0]),
            "section_late_loses": total(self._past.sections[rows, 1]),
            "lost_lately": total(lately),
            "lost_today": total(today),
            "late_there": there,
            "late_everywhere": np.full(len(rows), late_s[running].clip(0, FAR_S).sum() / max(1, running.sum())),
        }
        others = self._others(rows, late_s, at)
        features |= {name: most(np.where(onward, values, -FAR_S)) for name, values in others.items()}
        stops = sheet.stops[rows]
        return Outlook(rows[stops], late[stops], {name: values[stops] for name, values in features.items()})

    def _today(self, now_s: float, sections: Array) -> tuple[Array, Array, Array]:
        """What trains have lost there beyond their habit, lately and all day, and how late they have lately been."""
        known, count = self._crossed_s <= now_s, len(self._sheet.section_keys) + 1
        crossed, age_s = self._crossed[known], now_s - self._crossed_s[known]

        def mean(values: Array, fades_s: float) -> Array:
            weights = np.exp(-age_s / fades_s)
            sums = np.bincount(crossed, weights * values[known], count)
            return np.asarray((sums / (np.bincount(crossed, weights, count) + 1))[sections])

        return mean(self._unusual_s, LATELY_S), mean(self._unusual_s, TODAY_S), mean(self._left_late_s, LATELY_S)

    def _others(self, rows: Array, late_s: Array, at: Array) -> dict[str, Array]:
        """How other trains stand in the way over each row's section, if each goes on as late as is its habit."""
        sheet = self._sheet
        losses_s = np.cumsum(self._habit["loses_s"])

        def times(of: Array) -> tuple[Array, Array, Array]:
            train = sheet.train[of]
            late = (late_s[train] + (of > at[train]) * (losses_s[of] - losses_s[at[train]])).clip(0)
            return sheet.enters_s[of] + late, sheet.in_s[of] + late, late

        def worst(values: Array, counts: Array) -> Array:
            return np.asarray(np.where(counts, values, -FAR_S).max(axis=1).clip(-FAR_S, FAR_S))

        own = rows[:, None]
        enters_s, leaves_s, late = times(own)
        near = sheet.alongside[rows]
        its_entry_s, its_exit_s, its_late = times(near)
        to_come = (near != NONE) & (near >= at[sheet.train[near]])
        booked_first, first = to_come & (sheet.enters_s[near] < sheet.enters_s[own]), its_entry_s <= enters_s
        faster = sheet.rank[sheet.train[near]] < sheet.rank[sheet.train[own]]
        found = {
            "booked_behind": worst(its_entry_s + HEADWAY_S - enters_s, booked_first & (its_entry_s < enters_s + 600)),
            "caught_up": worst(its_exit_s + HEADWAY_S - leaves_s, to_come & first & ~faster),
            "least_gap": worst(its_entry_s - enters_s, to_come & first),
            "leader_late": worst(its_late - late, to_come & first & (its_entry_s > enters_s - 600)),
            "chased": worst(leaves_s - its_exit_s, to_come & ~first & faster),
        }
        near = sheet.opposing[rows]
        its_entry_s, its_exit_s, its_late = times(near)
        meets = (near != NONE) & (near >= at[sheet.train[near]]) & (its_entry_s < leaves_s + HEADWAY_S)
        booked_first = sheet.enters_s[near] < sheet.enters_s[own]
        return found | {
            "meet_wait": worst(its_exit_s - enters_s, meets & booked_first),
            "meet_given": worst(its_exit_s - enters_s, meets & ~booked_first),
            "opposing_late": worst(its_late - late, meets & (its_exit_s > enters_s - 600)),
        }
