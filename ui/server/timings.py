"""Trains' times as the centre last gave them. They are costly to work out, and every train graph wants the same."""

from __future__ import annotations

import time
from collections.abc import Iterable

from ars.desk.views import TrainDetail, Update

FRESH_S = 5.0  # On both the real clock and the railway's.
MOST_KEPT = 20_000


class Timings:
    """A train's are dropped as soon as it moves or is the subject of a decision. Only a knock-on delay can be late."""

    def __init__(self) -> None:
        self._kept: dict[str, dict[int, tuple[float, float, TrainDetail | None]]] = {}
        self._time_s = 0.0

    def hear(self, update: Update, snapshot: bool) -> None:
        self._time_s = update.time_s
        if snapshot or len(self._kept) > MOST_KEPT:
            self._kept.clear()
        self.drop((*update.removed, *(train.number for train in update.trains)))
        self.drop(number for decision in update.decisions for number in (decision.train, decision.other))

    def drop(self, numbers: Iterable[str]) -> None:
        for number in numbers:
            self._kept.pop(number, None)

    def keep(self, day: int, asked: Iterable[str], given: Iterable[TrainDetail]) -> dict[str, TrainDetail | None]:
        found = dict.fromkeys(asked) | {detail.train.number: detail for detail in given}
        for number, detail in found.items():
            self._kept.setdefault(number, {})[day] = time.monotonic(), self._time_s, detail
        return found

    def fresh(self, day: int, numbers: Iterable[str]) -> dict[str, TrainDetail | None]:
        """None is for a train that does not run on that day."""
        now_s = time.monotonic()
        kept = ((number, self._kept.get(number, {}).get(day)) for number in numbers)
        return {number: at[2] for number, at in kept if at and max(now_s - at[0], self._time_s - at[1]) < FRESH_S}
