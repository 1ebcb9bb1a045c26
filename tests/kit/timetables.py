"""Random railways with random timetables, and where the planner's check and a simulated day differ on them."""

from random import Random

from ars.day.assembly import SimulatedDay
from ars.studies.checking.check import check_plan
from ars.studies.checking.fixes import resolve_all
from tests.kit.railways import layout
from timetable import edits
from timetable.document import Patterns, Plan, trains_of
from timetable.timing import Timing

ON_TIME_S = 60


def random_plan(seed):
    dice = Random(seed)
    chain, stations = f"S0:{dice.randint(2, 4)}", ["S0"]
    for at in range(1, dice.randint(3, 6)):
        rails = dice.choice("--=")
        if dice.random() < 0.3:
            chain += f" {rails}{dice.randint(2, 4)}{rails} h{at}"
        chain += f" {rails}{dice.randint(2, 8)}@{dice.choice([70, 100, 120])}{rails} S{at}:{dice.randint(2, 3)}"
        stations.append(f"S{at}")
    branches = [f"{dice.choice(stations[1:-1])} -{dice.randint(3, 6)}- T:2"] * (dice.random() < 0.4)
    known = layout(chain, *branches)
    timing, trains = Timing(known.railway, Patterns(stops={"express": {}})), []
    for number in range(1, dice.randint(4, 9)):
        ends = dice.sample(["S0", "T"] if branches and dice.random() < 0.3 else stations, 2)
        start_s = dice.randrange(8 * 3600, 9 * 3600, 30)
        trains.append(timing.generate(str(number), dice.choice(["local", "express"]), *ends, start_s))
    return known, edits.add(Plan(), trains)


def simulated_lateness_s(known, plan):
    """Each train's worst."""
    day = SimulatedDay(known, trains_of(plan, known.railway))
    day.run()
    movements = list(day.simulator.movements())
    return {
        train.id: max(
            seen.arrival_s - visit.arrival_s
            for visit, seen in list(zip(train.visits, (m for m in movements if m.train == train.number), strict=True))[
                1:
            ]
            if visit.stops
        )
        for train in plan.trains
    }


def disagreements(seed):
    known, plan = random_plan(seed)
    resolved, left = resolve_all(plan, known)
    found = [f"{left} conflicts are left"] * bool(left or check_plan(resolved, known, fixes=False))
    for name, each in (("as drafted", plan), ("resolved", resolved)):
        conflicts, late_s = check_plan(each, known, fixes=False), simulated_lateness_s(known, each)
        named = {conflict.trains[-1] for conflict in conflicts}
        found += (
            f"{name}: {t} is {s:.0f} s late, unnamed" for t, s in late_s.items() if s > ON_TIME_S and t not in named
        )
        found += (
            f"{name}: {c.text}, but it is on time"
            for c in conflicts
            if c.late_s > ON_TIME_S and late_s[c.trains[-1]] <= 0
        )
    return found
