"""How long runs and dwells take, and how much of its allowances a late train regains.

Only late trains show this: one that is on time eases off and waits. Over a lap, a late train's lateness changes by

    stretch × least time − regained_running × running allowance − regained_dwell × dwell allowance

The two shares are fitted by least squares. What is left is each lap's stretch, which goes to its sections and stops.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ars.forecasting.sheet import Array
from ars.learning.laps import LEAST_PRIMARY_S, Lap
from ctc.layout.layout import Layout
from ctc.model.performance import ANYWHERE, CHANCES, section_key
from ctc.model.train import Train
from timetable.course import Courses, can_follow
from timetable.running import stints

LATE_S = 120
DOUBT = 30  # A section's own figures count for as much as the whole railway's once it has so many laps.
DOUBT_S = 300  # With few laps, the fit leans to the tables' view, that all allowances are regained.
LEAST_STRETCH, MOST_STRETCH = -0.9, 3

Spreads = dict[str, tuple[float, ...]]


class Pace(NamedTuple):
    regained_running: float
    regained_dwell: float
    running: Spreads
    dwells: Spreads


class Timekeeping:
    def __init__(self, layout: Layout) -> None:
        self._courses = Courses(layout)
        self._least_s: dict[tuple[str, ...], float | None] = {}
        self._laps: list[tuple[float, float, float, float, bool]] = []
        self._sections: dict[str, list[int]] = defaultdict(list)
        self._stops: dict[str, list[int]] = defaultdict(list)

    @property
    def count(self) -> int:
        return len(self._laps)

    def add(self, laps: Iterable[Lap]) -> None:
        """One train's laps, in order."""
        follows = False
        for lap in laps:
            follows = lap.start.late_s >= LATE_S and abs(lap.lost_s) < _most_s(lap) and self._take(lap, follows)

    def _take(self, lap: Lap, follows: bool) -> bool:
        calls, dwells = lap.train.calls, lap.dwells
        least_s: float = sum(calls[at].least_dwell_s for at in dwells)
        spare_dwell_s = sum((calls[at].departure_s or 0) - (calls[at].arrival_s or 0) for at in dwells) - least_s
        spare_running_s = 0.0
        for first, last in pairwise(at for at in range(lap.start.call, lap.end.call + 1) if calls[at].stops):
            if (fastest_s := self._fastest_s(lap.train, first, last)) is None:
                return False
            least_s += fastest_s
            spare_running_s += (calls[last].arrival_s or 0) - (calls[first].departure_s or 0) - fastest_s
        # A train that could have been back on time may have stopped trying.
        if not least_s or spare_running_s + spare_dwell_s > lap.start.late_s + LATE_S:
            return False
        for here, there in pairwise(calls[lap.start.call : lap.end.call + 1]):
            self._sections[section_key(here.place, there.place)].append(len(self._laps))
        for at in dwells:
            self._stops[calls[at].place].append(len(self._laps))
        self._laps.append((lap.lost_s, least_s, spare_running_s, spare_dwell_s, follows))
        return True

    def _fastest_s(self, train: Train, first: int, last: int) -> float | None:
        def key(first: int, last: int) -> tuple[str, ...]:
            return train.train_class.code, *(call.place for call in train.calls[first : last + 1])

        if key(first, last) not in self._least_s and can_follow(self._courses, train):
            for stint in stints(self._courses, train):
                if key(stint.first, stint.last) not in self._least_s:
                    self._least_s[key(stint.first, stint.last)] = stint.least_s
        return self._least_s.setdefault(key(first, last), None)

    def learned(self) -> Pace:
        lost_s, least_s, spare_running_s, spare_dwell_s, follows = np.array(self._laps, float).reshape(-1, 5).T
        terms = np.vstack([np.stack([least_s, -spare_running_s, -spare_dwell_s], axis=1), DOUBT_S * np.eye(3)])
        shares = np.linalg.lstsq(terms, np.append(lost_s, [0, DOUBT_S, DOUBT_S]), rcond=None)[0][1:].clip(0, 1)
        left_s = lost_s + shares[0] * spare_running_s + shares[1] * spare_dwell_s
        stretches = _Stretches(left_s, least_s, follows.astype(bool))
        running, dwell = shares.round(3).tolist()
        return Pace(running, dwell, stretches.spreads(self._sections), stretches.spreads(self._stops))


def _most_s(lap: Lap) -> float:
    """A greater loss is a delay, and a greater gain is a fault in the records."""
    return LEAST_PRIMARY_S if lap.lost_s > 0 else 6 * LEAST_PRIMARY_S


class _Stretches:
    """An error in one timing adds to one lap what it takes from the next. That shows how much of the spread is real."""

    def __init__(self, left_s: Array, least_s: Array, follows: Array) -> None:
        self._left_s, self._least_s = left_s, least_s
        self._mean = left_s.sum() / max(1, least_s.sum())
        off_s, self._real = left_s - self._mean * least_s, 1.0
        if follows.sum() >= DOUBT and off_s.any():
            noise = -2 * (off_s * np.roll(off_s, 1))[follows].mean()
            self._real = float(np.sqrt(np.clip(1 - noise / (off_s**2).mean(), 0, 1)))

    def spreads(self, laps_of: dict[str, list[int]]) -> Spreads:
        everywhere = sorted({lap for laps in laps_of.values() for lap in laps})
        if not everywhere:
            return {ANYWHERE: (0.0,) * len(CHANCES)}
        mean, shape = self._left_s[everywhere].sum() / self._least_s[everywhere].sum(), self._shape(everywhere)
        found = {ANYWHERE: mean + shape}
        for key, laps in sorted(laps_of.items()):
            own = self._left_s[laps].sum() / self._least_s[laps].sum()
            blend = (len(laps) * own + DOUBT * mean) / (len(laps) + DOUBT)
            found[key] = blend + (self._shape(laps) if len(laps) >= DOUBT else shape)
        return {key: tuple(each.clip(LEAST_STRETCH, MOST_STRETCH).round(3).tolist()) for key, each in found.items()}

    def _shape(self, laps: list[int]) -> Array:
        stretches = self._left_s[laps] / self._least_s[laps]
        return np.asarray(self._real * (np.quantile(stretches, CHANCES) - stretches.mean()))
