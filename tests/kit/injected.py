"""Judges the primary delays in a timing record against the delays that were put into the simulator."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from ars.day import SimulatedDay
from ars.statistics.record import KNOCK_ON, PRIMARY, Kind
from ars.statistics.timekeeper import Timekeeper

LEAST_S, TOLERANCE_S = 120, 60


def recorded(layout, trains, incidents=(), policy="rules", date="2026-07-01"):
    """A whole simulated day, and its timing record."""
    day = SimulatedDay(layout, trains, incidents, policy)
    day.observers.append(keeper := Timekeeper(day.centre))
    day.run()
    return day, keeper.record(date)


def balance_s(train):
    """Primary and knock-on time, less time regained."""
    lost_s = sum(change.seconds for change in train.changes if change.cause.kind in PRIMARY + KNOCK_ON)
    return lost_s - sum(change.seconds for change in train.changes if change.cause.kind is Kind.REGAINED)


@dataclass
class Score:
    found: int = 0
    hidden: int = 0
    missed: list = field(default_factory=list)
    primary_s: int = 0
    false_s: int = 0
    unbalanced: int = 0

    def add(self, day, record, delays):
        """A delay that was not found is hidden if the simulator shows that the train left later than it was ready."""
        injected, primary = Counter(), Counter()
        for delay in delays:
            injected[delay.target, delay.place] += delay.value
        for train in record.trains:
            self.unbalanced += balance_s(train) != train.late_s
            for change in train.changes:
                primary[train.number, change.place] += change.seconds * (change.cause.kind in PRIMARY)
        self.primary_s += primary.total()
        self.false_s += round((primary - injected).total())
        overstays_s = _overstays_s(day)
        for key, seconds in injected.items():
            if seconds < LEAST_S:
                continue
            if abs(primary[key] - seconds) <= TOLERANCE_S:
                self.found += 1
            elif overstays_s[key] > seconds + 1:
                self.hidden += 1
            else:
                self.missed.append((*key, round(seconds), primary[key]))


def _overstays_s(day):
    movements, found = defaultdict(list), Counter()
    for movement in day.simulator.movements():
        movements[movement.train].append(movement)
    for train in day.trains:
        for at, (call, movement) in enumerate(zip(train.calls, movements[train.number], strict=False)):
            if call.stops:
                due_s = max(call.departure_s, movement.arrival_s + call.least_dwell_s) if at else call.departure_s
                found[train.number, call.place] += movement.departure_s - due_s
    return found
