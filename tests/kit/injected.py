"""Recorded days, and how their primary delays compare with the delays that were put into the simulator."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache

from msgspec.structs import replace

from ars.day.assembly import SimulatedDay
from ars.statistics.folder import write_record
from ars.statistics.record import KNOCK_ON, PRIMARY, Kind
from ars.statistics.timekeeper import Timekeeper
from ctc.model.scenario import Incident, Trouble
from tests.kit.railways import EXPRESS, layout, seconds, train

LEAST_S, TOLERANCE_S = 120, 60


def recorded(layout, trains, incidents=(), policy="rules"):
    """A whole simulated day, and its timing record."""
    day = SimulatedDay(layout, trains, incidents, policy)
    day.observers.append(keeper := Timekeeper(day.centre))
    day.run()
    return day, keeper.record("2026-07-01")


def balance_s(each):
    """Primary and knock-on time, less time regained."""
    lost_s = sum(change.seconds for change in each.changes if change.cause.kind in PRIMARY + KNOCK_ON)
    return lost_s - sum(change.seconds for change in each.changes if change.cause.kind is Kind.REGAINED)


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
        for each in record.trains:
            self.unbalanced += balance_s(each) != each.late_s
            for change in each.changes:
                primary[each.number, change.place] += change.seconds * (change.cause.kind in PRIMARY)
        self.primary_s += primary.total()
        self.false_s += round((primary - injected).total())
        overstays_s = _overstays_s(day)
        for key, late_s in injected.items():
            if late_s < LEAST_S:
                continue
            if abs(primary[key] - late_s) <= TOLERANCE_S:
                self.found += 1
            elif overstays_s[key] > late_s + 1:
                self.hidden += 1
            else:
                self.missed.append((*key, round(late_s), primary[key]))


def _overstays_s(day):
    movements, found = defaultdict(list), Counter()
    for movement in day.simulator.movements():
        movements[movement.train].append(movement)
    for each in day.trains:
        for at, (call, movement) in enumerate(zip(each.calls, movements[each.number], strict=False)):
            if call.stops:
                due_s = max(call.departure_s, movement.arrival_s + call.least_dwell_s) if at else call.departure_s
                found[each.number, call.place] += movement.departure_s - due_s
    return found


@cache
def small_day():
    """Train 1 starts 7 minutes late and holds up 2 and 3. Later a signal fails in front of 5, and 7 is cancelled."""
    line = layout("A:2 -6- B:2 -4- h -4- C:2")
    trains = [
        train(line.railway, 1, "A 8:00", "B 8:05 8:06", "h 8:09:40 8:10:10", "C 8:14"),
        train(line.railway, 2, "C 7:58", "B 8:04:30 8:06", "A 8:11", train_class=EXPRESS),
        train(line.railway, 3, "A 8:13", "B 8:18 8:19", "C 8:25:30"),
        train(line.railway, 5, "A 10:00", "B 10:05"),
        train(line.railway, 7, "A 11:00", "B 11:05"),
    ]
    incidents = [
        Incident(Trouble.DELAY, "1", value=420, place="A"),
        Incident(Trouble.SIGNAL, line.lines_along["A", "B"][0][0].exit_signal(True), seconds("9:55"), seconds("10:07")),
        Incident(Trouble.CANCEL, "7"),
    ]
    return recorded(line, trains, incidents, "fixed")[1]


def written_days(parent, count, record=None):
    """Folders that hold the same day under one date after another."""
    folders = [parent / f"day{number}" for number in range(1, count + 1)]
    for number, folder in enumerate(folders, 1):
        folder.mkdir()
        write_record(folder, replace(record or small_day(), date=f"2026-07-{number:02}"))
    return folders
