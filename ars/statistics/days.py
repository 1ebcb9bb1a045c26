"""A centre runs for days on end, on one clock, and each day's trains take over the numbers of the day before's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from ars.statistics.record import Fault, Outcome, Stop, TrainRecord
from ctc.base.text import DAY_S
from ctc.model.train import Train


class Days(Struct):
    """`of_train` has the day of the train that now has a number, and `coming` of one that waits for it.

    `passed_on` has the trains that have given their numbers up. The centre's first day is 0.
    """

    latest: int = 0
    of_train: dict[str, int] = {}
    coming: dict[str, int] = {}
    passed_on: dict[int, list[TrainRecord]] = {}

    def of_time(self, time_s: int) -> int:
        """The small hours stay with the day before, unless another day has been taken up."""
        return min(max(0, time_s // DAY_S), self.latest)

    def load(self, trains: Sequence[Train]) -> None:
        day = min(train.start_s for train in trains) // DAY_S
        self.latest = max(self.latest, day)
        self.coming |= dict.fromkeys((train.number for train in trains), day)
        self.passed_on = {each: records for each, records in self.passed_on.items() if each >= self.latest - 1}

    def pass_on(self, numbers: Iterable[str], former: Iterable[TrainRecord]) -> None:
        for train in former:
            if train.outcome is Outcome.DUE:  # It never ran, and now never will.
                train = replace(train, outcome=Outcome.CANCELLED, missed=len(train.stops))
            self.passed_on.setdefault(self.of_train.get(train.number, 0), []).append(train)
        for number in numbers:
            self.of_train[number] = self.coming.pop(number)


def earlier(train: TrainRecord, by_s: int) -> TrainRecord:
    stops = (
        Stop(s.place, s.due_in_s - by_s, s.due_out_s - by_s, _less(s.arrival_s, by_s), _less(s.departure_s, by_s))
        for s in train.stops
    )
    changes = (
        replace(c, end_s=c.end_s - by_s, cause=replace(c.cause, since_s=max(0, c.cause.since_s - by_s)))
        for c in train.changes
    )
    return replace(train, stops=tuple(stops), changes=tuple(changes))


def earlier_fault(fault: Fault, by_s: int) -> Fault:
    return replace(fault, start_s=fault.start_s - by_s, end_s=_less(fault.end_s, by_s))


def _less(time_s: int | None, by_s: int) -> int | None:
    return None if time_s is None else time_s - by_s
