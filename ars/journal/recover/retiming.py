"""Brings the facts into line with a timetable that has been edited since they were noted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count

from msgspec.structs import replace

from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.journal.recover.lapsed import Lapsed
from ctc.base.text import say
from ctc.model.messages import Form, Instruct
from ctc.model.situation import DepotTrain, Whereabouts
from ctc.model.train import Train

_ENDED = (Progress.FINISHED, Progress.CANCELLED)


class Retiming:
    """What a dispatcher has done to a train counts for more than the edit. `changed` has the trains that it reaches.

    `unplanned` are those among them that have not started, and so are to be given new paths.
    """

    def __init__(self, facts: Facts, fits: Callable[[Train], object], now_s: float, lapsed: Lapsed) -> None:
        self._facts, self._fits, self._now_s, self._lapsed = facts, fits, now_s, lapsed
        self._visits = facts.by_train(f.Visit)
        self._turns = count(-1, -1)
        self.changed: list[str] = []
        self.unplanned: set[str] = set()

    def take(self, trains: Sequence[Train], day: int) -> None:
        """The whole timetable of one of the centre's days."""
        facts, given = self._facts, {train.number: train for train in trains}
        for waiting in facts.all(f.NextBooking):
            if waiting.day == day and (train := given.pop(waiting.number, None)):
                facts.add([replace(waiting, train=train)])
            elif waiting.day == day:
                facts.remove([waiting])
        for booking in facts.all(f.Booking):
            state, train = facts.get(f.TrainState, booking.number), given.pop(booking.number, None)
            if state is None or booking.day != day or (train is None and booking.extra) or train == booking.train:
                continue
            if train is None:
                self._take_out(booking, state)
            else:
                self._edit(booking, state, train)
        for number, train in given.items():
            if train.finish_s > self._now_s and facts.get(f.TrainState, number) is None:
                state = f.TrainState(number, Progress.DUE, not train.freight, forms=train.next_train)
                facts.add([f.Booking(number, train, day), state])
                self._tell(train)

    def _take_out(self, booking: f.Booking, state: f.TrainState) -> None:
        if state.progress in _ENDED:
            return
        if self._has_started(state):
            self._lapsed.train(say("the removal of {trains} from the timetable, since they are running"), state.number)
            return
        entered = Facts([booking, state, *self._visits.get(state.number, ())])
        self._lapsed.all_trains(entered)
        self._facts.remove([booking])
        self._tell(replace(booking.train, calls=()))

    def _edit(self, booking: f.Booking, state: f.TrainState, train: Train) -> None:
        facts, number, visits = self._facts, booking.number, self._visits.get(booking.number, [])
        old = booking.diverted or booking.changed or booking.train
        if train.next_train != booking.train.next_train == state.forms and state.progress not in _ENDED:
            facts.add([state := replace(state, forms=train.next_train)])
            facts.add([f.Told(self._now_s, next(self._turns), Form(number, ""))])
        if old == train:
            facts.add([f.Booking(number, train, booking.day)])
            return
        if self._fits(old):
            if state.progress is Progress.FINISHED:
                return
            if booking.changed or booking.diverted or booking.extra:
                self._lapsed.train(say("the edits to {trains}, which run as a dispatcher has changed them"), number)
                return
            if self._has_started(state) and not _begin_alike(old, train, visits, state):
                self._lapsed.train(say("the edits to {trains}, which have gone too far to follow them"), number)
                return
        elif (booking.changed or booking.diverted) and state.progress not in _ENDED:
            self._lapsed.train(say("the changes to the timetables of {trains}"), number)
        calls = _same_calls(old, train)
        facts.add([f.Booking(number, train, booking.day)])
        for visit in visits:
            if visit.call not in calls and visit.index > state.reached and state.progress not in _ENDED:
                self._lapsed.visit(booking, visit)
            facts.add([replace(visit, call=calls.get(visit.call, -1), planned_s=None)])
        if simulated := facts.get(DepotTrain, number):
            facts.add([replace(simulated, train=train)])
        if where := facts.get(Whereabouts, number):
            made = max((new for at, new in calls.items() if at < where.calls), default=0)
            facts.add([replace(where, calls=made + 1)])
        if state.progress not in _ENDED:
            self._tell(train)
            if not self._has_started(state):
                self.unplanned.add(number)
                facts.add([replace(state, left_out=False, progress=Progress.DUE, offered=False)])

    def _has_started(self, state: f.TrainState) -> bool:
        return state.reached >= 0 or self._facts.get(f.Position, state.number) is not None

    def _tell(self, train: Train) -> None:
        self._facts.add([f.Told(self._now_s, next(self._turns), Instruct(train))])
        self.changed.append(train.number)


def _begin_alike(old: Train, new: Train, visits: Sequence[f.Visit], state: f.TrainState) -> bool:
    """Up to the end of the routes that are set for the train."""
    last = max((visit.index for visit in visits if visit.granted), default=max(0, state.reached))
    ends = (visit.call for visit in visits if visit.index >= last and not visit.onward)
    reached = next(ends, len(old.calls) - 1) + 1
    return [call.place for call in old.calls[:reached]] == [call.place for call in new.calls[:reached]]


def _same_calls(old: Train, new: Train) -> dict[int, int]:
    """A call is the same if it is at the same place, for the same time on the journey."""

    def named(train: Train) -> dict[tuple[str, int], int]:
        seen: Counter[str] = Counter()
        found = {}
        for at, call in enumerate(train.calls):
            found[call.place, seen[call.place]] = at
            seen[call.place] += 1
        return found

    now = named(new)
    return {at: now[name] for name, at in named(old).items() if name in now}
