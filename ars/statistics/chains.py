"""Follows knock-on delay back to the incidents that began it.

Each train carries its lateness as so many seconds from each incident. When it waits for another train, the new loss is
shared among the incidents that the two of them carry, since either may be the one that is out of its path. Time
regained reduces all that a train carries in proportion.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from ars.statistics.attribution import share
from ars.statistics.record import Cause, Change, Incident, Kind, TrainRecord
from ars.traffic.working import Working

LEAST_CARRIED_S = 20  # A train that is less late than this is in its path.
MEMORY_S = 1800  # Trains stay out of their order for a while after the one that upset it has recovered.
MEET_S = 600
_BETWEEN_TRAINS = (Kind.WAITED, Kind.DIVERTED, Kind.LATE_STOCK)


def trace(trains: Sequence[TrainRecord]) -> tuple[tuple[TrainRecord, ...], tuple[Incident, ...]]:
    """The same trains with the roots of their losses filled in, and the incidents that those refer to."""
    chains = _Chains()
    order = sorted(
        (_moment_s(change), which, index)
        for which, train in enumerate(trains)
        for index, change in enumerate(train.changes)
    )
    changes = [list(train.changes) for train in trains]
    for _, which, index in order:
        changes[which][index] = chains.enter(trains[which].number, changes[which][index])
    traced = tuple(replace(train, changes=tuple(own)) for train, own in zip(trains, changes, strict=True))
    return traced, tuple(chains.incidents)


def name_meets(trains: list[TrainRecord], workings: Iterable[Working]) -> list[TrainRecord]:
    """A loss that no train was seen to cause is put down to the one that was nearest in time at that place."""
    visits = defaultdict(list)
    for working in workings:
        for actual in working.actuals.values():
            visits[actual.place].append((actual.arrival_s, actual.departure_s or actual.arrival_s, working.number))

    def nearest(train: str, place: str, time_s: int) -> str:
        gaps = ((max(a - time_s, time_s - d), other) for a, d, other in visits[place] if other != train)
        return min([(MEET_S, ""), *gaps])[1]

    return [
        replace(
            train,
            changes=tuple(
                replace(change, cause=Cause(change.cause.kind, nearest(train.number, change.place, change.end_s)))
                if change.cause.kind in (Kind.WAITED, Kind.DIVERTED) and not change.cause.other
                else change
                for change in train.changes
            ),
        )
        for train in trains
    ]


def _moment_s(change: Change) -> int:
    """A delay with a cause of its own counts from its start, since other trains wait on it meanwhile."""
    passed_on = change.cause.kind in (*_BETWEEN_TRAINS, Kind.REGAINED)
    return change.end_s if passed_on else change.end_s - change.seconds


class _Chains:
    def __init__(self) -> None:
        self.incidents: list[Incident] = []
        self._indexes: dict[str, int] = {}
        self._carried: dict[str, Counter[int]] = defaultdict(Counter)
        self._recovered: dict[str, tuple[int, Counter[int]]] = {}

    def enter(self, train: str, change: Change) -> Change:
        carried = self._carried[train]
        if change.cause.kind is Kind.REGAINED:
            if carried.total() >= LEAST_CARRIED_S:
                self._recovered[train] = change.end_s, carried
            left_s = max(0, carried.total() - change.seconds)
            self._carried[train] = Counter(dict(_shared(left_s, carried)))
            return change
        blamed = self._blamed(train, change) if change.cause.kind in _BETWEEN_TRAINS else None
        roots = _shared(change.seconds, blamed) if blamed else ((self._incident(train, change), change.seconds),)
        carried.update(dict(roots))
        return replace(change, roots=roots)

    def _blamed(self, train: str, change: Change) -> Counter[int]:
        both = train, change.cause.other
        late = [carried for each in both if (carried := self._carried[each]).total() >= LEAST_CARRIED_S]
        recent = [self._recovered[each] for each in both if each in self._recovered]
        return sum(late or [carried for time_s, carried in recent if time_s > change.end_s - MEMORY_S], Counter())

    def _incident(self, train: str, change: Change) -> int:
        cause = change.cause
        if cause.element:
            key = f"{cause.kind}/{cause.element}/{cause.since_s}"
            incident = Incident(key, cause, "", change.place, cause.since_s)
        else:
            if cause.kind in _BETWEEN_TRAINS:  # Both were on time, so the timetable itself has the conflict.
                cause = Cause(Kind.WAITED, cause.other)
            key = f"{cause.kind}/{train}/{change.place}"
            incident = Incident(key, cause, train, change.place, change.end_s - change.seconds)
        if key not in self._indexes:
            self._indexes[key] = len(self.incidents)
            self.incidents.append(incident)
        return self._indexes[key]


def _shared(seconds: int, carried: Counter[int]) -> tuple[tuple[int, int], ...]:
    parts = share(seconds, list(carried.values())) if carried else []
    return tuple((root, part) for root, part in zip(carried, parts, strict=True) if part)
