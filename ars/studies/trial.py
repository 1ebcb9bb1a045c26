"""Tries a plan in the simulator, once undisturbed and then with random delays, to show where it is fragile."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from msgspec import Struct

from ars.day.assembly import SimulatedDay, Unfinished
from ars.day.outputs import summary
from ars.studies.meets import Progress
from ctc.base.text import Text, say, wall_clock
from ctc.layout.layout import Layout
from ctc.model.performance import ANYWHERE, Performance, at_chance
from ctc.model.scenario import Incident, Trouble
from ctc.model.train import Train
from timetable.document import Plan, Refused, check_runnable, layout_for, trains_of
from timetable.running import running

DELAYED_SHARE = 0.15
MEAN_DELAY_S, MOST_DELAY_S = 300, 1800
NOTICEABLE_S = 30
_HOUR_S = 3600


class TrialDay(Struct, frozen=True):
    """Seed 0 has no delays. `failure` says why a day did not finish."""

    seed: int
    weighted_lateness_s: float
    within_60_s: float
    worst_s: int
    failure: str = ""


class Spot(Struct, frozen=True):
    """A section and an hour, and the lateness that trains gain there, as a mean for a day."""

    places: tuple[str, str]
    start_s: int
    end_s: int
    lost_s: int
    trains: tuple[str, ...]
    text: Text


class Fragile(Struct, frozen=True):
    """Lateness that a train gains beyond its own delays: the mean for a day, and on its worst day."""

    number: str
    knock_on_s: int
    worst_s: int


class Trial(Struct, frozen=True):
    days: tuple[TrialDay, ...]
    spots: tuple[Spot, ...]
    trains: tuple[Fragile, ...]


def random_delays(trains: Iterable[Train], seed: int, performance: Performance | None = None) -> list[Incident]:
    """A train's luck depends only on the seed and its number, so that two versions of a plan compare fairly."""
    if performance and seed:
        return [delay for train in trains for delay in _learned_delays(train, seed, performance)]
    delays = []
    for train in trains if seed else ():
        dice = Random(f"{seed} {train.number}")
        if dice.random() < DELAYED_SHARE:
            delay_s = min(MOST_DELAY_S, round(dice.expovariate(1 / MEAN_DELAY_S)))
            place = dice.choice([call.place for call in train.calls[:-1] if call.stops])
            delays.append(Incident(Trouble.DELAY, train.number, value=delay_s, place=place))
    return delays


def _learned_delays(train: Train, seed: int, performance: Performance) -> Iterator[Incident]:
    for at, call in enumerate(train.calls[:-1]):
        if call.stops:
            risks = performance.delays if at else performance.starts
            risk, dice = risks.get(call.place, risks[ANYWHERE]), Random(f"{seed} {train.number} {call.place}")
            if dice.random() < risk.chance and (delay_s := round(at_chance(risk.seconds, dice.random()))):
                yield Incident(Trouble.DELAY, train.number, value=delay_s, place=call.place)


def try_plan(plan: Plan, layout: Layout, seeds: Iterable[int] = range(1, 6), progress: Progress | None = None) -> Trial:
    """Raises `Refused`. `progress` may raise, to cancel."""
    layout, trains = layout_for(plan.patterns, layout), trains_of(plan, layout.railway)
    check_runnable(plan, layout)
    if not trains:
        raise Refused(say("the plan has no trains"))
    seeds = list(dict.fromkeys((0, *seeds)))
    days: list[TrialDay] = []
    by_spot: dict[tuple[str, str, int], Counter[str]] = defaultdict(Counter)
    by_train: dict[str, Counter[int]] = defaultdict(Counter)

    def report(finished: int, total: int) -> None:
        if progress:
            progress(len(days) * total + finished, len(seeds) * total)

    for seed in seeds:
        report(0, len(trains))
        delays, failure = random_delays(trains, seed, layout.performance), ""
        day = SimulatedDay(layout, trains, delays, possessions=plan.possessions, seed=seed)
        try:
            day.run(report)
        except Unfinished as stuck:
            failure = str(stuck)
        figures = summary(day)
        days.append(TrialDay(seed, figures["weighted_lateness_s"], figures["within_60_s"], figures["worst_s"], failure))
        for number, start, finish, time_s, lost_s in _losses(day, delays):
            by_spot[min(start, finish), max(start, finish), time_s // _HOUR_S][number] += lost_s
            by_train[number][seed] += lost_s
    spots = (_spot(layout, *key, losses, len(days)) for key, losses in by_spot.items())
    fragile = (Fragile(number, each.total() // len(days), max(each.values())) for number, each in by_train.items())
    return Trial(
        tuple(days),
        tuple(sorted(spots, key=lambda spot: -spot.lost_s)),
        tuple(sorted(fragile, key=lambda train: -train.knock_on_s)),
    )


def _losses(day: SimulatedDay, delays: Iterable[Incident]) -> Iterator[tuple[str, str, str, int, int]]:
    """Each time that a train grows later from one stop to the next, and where on the way it lost the most."""
    own_s = {(delay.target, delay.place): delay.value for delay in delays}
    seen = defaultdict(list)
    for movement in day.simulator.movements():
        seen[movement.train].append(movement)
    for train in day.trains:
        calls, movements = train.calls, seen[train.number]
        fastest_s = running(day.centre.traffic.courses, train).calls_s
        late_s, left = 0.0, 0
        for at in range(1, min(len(calls), len(movements))):
            if (due_s := calls[at].arrival_s) is None:
                continue
            own = own_s.pop((train.number, calls[left].place), 0)
            now_late_s = max(0.0, movements[at].arrival_s - due_s)
            if (lost_s := round(now_late_s - late_s - own)) >= NOTICEABLE_S:
                booked_wait_s = max(0, (calls[left].departure_s or 0) - movements[left].arrival_s) + own
                extra_s = {
                    i: movements[i + 1].arrival_s - movements[i].arrival_s - (fastest_s[i + 1][0] - fastest_s[i][1])
                    for i in range(left, at)
                }
                extra_s[left] -= booked_wait_s
                worst = max(extra_s, key=extra_s.__getitem__)
                yield (
                    train.number,
                    calls[worst].place,
                    calls[worst + 1].place,
                    int(movements[worst].departure_s),
                    lost_s,
                )
            late_s, left = now_late_s, at


def _spot(layout: Layout, start: str, finish: str, hour: int, losses: Counter[str], days: int) -> Spot:
    places, start_s, lost_s = layout.railway.places, hour * _HOUR_S, losses.total() // days
    numbers = tuple(number for number, _ in losses.most_common())
    text = say(
        "{start}–{finish} in the hour from {time}: {seconds} s lost a day, by {trains}",
        start=places[start].label,
        finish=places[finish].label,
        time=wall_clock(start_s),
        seconds=lost_s,
        trains=", ".join(numbers[:5]),
    )
    return Spot((start, finish), start_s, start_s + _HOUR_S, lost_s, numbers, text)
