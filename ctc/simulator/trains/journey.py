"""A train's calls, the visits that it has really made, and when it is ready to go on."""

from __future__ import annotations

from itertools import pairwise
from math import inf

from msgspec import Struct

from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from ctc.layout.road import Visit, answers
from ctc.model.performance import Conduct
from ctc.model.scenario import Incident
from ctc.model.train import Call, Train

START_UP_S = 10  # The least time between a train's admission and its leaving.


class Movement(Struct, frozen=True):
    """A row of `movements.csv`.

    At its origin a train arrives when it is admitted. Until it has left a place, which it never does from its
    last, the two times are equal, and at a station `line` is None.
    """

    train: str
    station: str
    track: int
    arrival_s: float
    departure_s: float
    line: int | None


class Journey:
    def __init__(self, train: Train, conduct: Conduct | None = None) -> None:
        self.train = train
        self.conduct = conduct  # Without one, the train runs flat out and makes the least dwells.
        self.visits: list[Visit] = []
        self.unrecorded = 0  # Its first visits were made in an earlier simulation.
        self.on_course = True
        self.delays: list[Incident] = []
        self.stalled = False
        self.curtailed = False
        self.set_ready_s = -inf  # When the set that another train has left to it has been turned round.

    @property
    def call(self) -> Call | None:
        """The call that the latest visit answers, if it answers one."""
        return self.train.calls[len(self.visits) - 1] if self.on_course else None

    @property
    def complete(self) -> bool:
        return self.on_course and len(self.visits) == len(self.train.calls)

    def answers(self, layout: Layout, visit: Visit, index: int, before: str) -> bool | None:
        """Whether a platform is that of a call, which follows one at `before`. None if it is only run past."""
        calls, on_track = self.train.calls, visit.refuge and isinstance(visit.segment, Track)
        found = answers(layout, visit.platform, on_track, calls[index] if index < len(calls) else None, before)
        return False if found is None and visit.refuge and visit.place != before else found

    def stops_at(self, index: int) -> bool:
        return self.train.calls[index].stops or index == len(self.train.calls) - 1

    def record(self, visit: Visit, now_s: float) -> None:
        visit.arrival_s = visit.departure_s = now_s
        due = self.train.calls[len(self.visits) : len(self.visits) + 1]
        self.on_course = self.on_course and any(call.place == visit.place for call in due)
        self.visits.append(visit)

    def depart(self, now_s: float) -> None:
        self.visits[-1].departure_s = now_s
        if self.delays and (call := self.call) and call.stops:
            self.delays = [delay for delay in self.delays if delay.place]

    def fits(self, train: Train) -> bool:
        return all(call.place == visit.place for call, visit in zip(train.calls, self.visits, strict=False))

    def follow(self, train: Train) -> None:
        """Takes new calls that fit."""
        self.train = train
        self.on_course = len(train.calls) >= len(self.visits)

    def ready_at_origin_s(self) -> float:
        return self._delayed(self.train.calls[0], self.train.start_s)

    def ready_s(self) -> float:
        """When the train may leave the place of its latest visit."""
        call, arrival_s = self.call, self.visits[-1].arrival_s
        if len(self.visits) == 1:
            return max(
                self.ready_at_origin_s(), arrival_s + START_UP_S * (not self.visits[0].boundary), self.set_ready_s
            )
        if call is None or not call.stops:
            return arrival_s
        dwell_s = self.conduct.dwell_s(self.train, len(self.visits) - 1) if self.conduct else call.least_dwell_s
        return self._delayed(call, max(call.departure_s or 0, arrival_s + dwell_s))

    def top_kmh(self, now_s: float) -> float:
        """The speed that the driver will keep to, if he sets off now."""
        if self.conduct is None or not self.on_course:
            return inf
        return self.conduct.top_kmh(self.train, len(self.visits) - 1, now_s)

    def _delayed(self, call: Call, ready_s: float) -> float:
        for delay in self.delays:
            if delay.place in ("", call.place):
                ready_s = max(ready_s, delay.start_s) + delay.value
        return ready_s

    def movements(self) -> list[Movement]:
        number, visits = self.train.number, self.visits[self.unrecorded :]
        return [Movement(number, v.place, v.platform.number, v.arrival_s, v.departure_s, v.line) for v in visits]


def can_be_run(layout: Layout, train: Train) -> bool:
    """Whether the calls follow the track, and the train is one that can move and stop."""
    stock, calls = train.train_class, train.calls
    return (
        min(stock.max_kmh, stock.accel_ms2, stock.brake_ms2, stock.length_m) > 0
        and bool(calls)
        and calls[0].place in layout.railway.places
        and all((here.place, there.place) in layout.railway.between for here, there in pairwise(calls))
    )
