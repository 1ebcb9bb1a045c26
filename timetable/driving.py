"""How the crews of a simulated day work their trains, on a railway whose running has been learned."""

from __future__ import annotations

from random import Random

from ctc.layout.layout import Layout
from ctc.model.performance import USUAL
from ctc.model.train import Train
from timetable import pace
from timetable.course import Courses, can_follow
from timetable.running import Stint, stints


class Driving:
    """With seed 0 every run and stop takes its usual time.

    A train's luck depends only on the seed, its number and the place, so that two plans or centres compare fairly.
    """

    def __init__(self, layout: Layout, seed: int = 0) -> None:
        assert layout.performance is not None
        self._performance, self._courses, self._seed = layout.performance, Courses(layout), seed
        self._stints: dict[str, tuple[Train, list[Stint]]] = {}

    def top_kmh(self, train: Train, call: int, now_s: float) -> float:
        stint = next((each for each in self._stints_of(train) if call < each.last), None)
        if stint is None:
            return train.train_class.max_kmh
        calls, railway = train.calls[stint.first : stint.last + 1], self._courses.layout.railway
        chance = self._chance("run", train, stint.first)
        hurried_s = pace.running_s(self._performance, railway, calls, stint.least_s, chance)
        return stint.kmh_for(pace.eased_s(train, stint.last, now_s, stint.least_s, hurried_s))

    def dwell_s(self, train: Train, call: int) -> float:
        return pace.dwell_s(self._performance, train.calls[call], self._chance("dwell", train, call))

    def _stints_of(self, train: Train) -> list[Stint]:
        known = self._stints.get(train.number)
        if known is None or known[0] is not train:
            found = stints(self._courses, train) if can_follow(self._courses, train) else []
            self._stints[train.number] = known = train, found
        return known[1]

    def _chance(self, what: str, train: Train, call: int) -> float:
        return Random(f"{self._seed} {what} {train.number} {train.calls[call].place}").random() if self._seed else USUAL
