"""Runs several policies on the same disturbed days, and says how far their differences can be trusted."""

from __future__ import annotations

import signal
from collections.abc import Generator, Sequence
from contextlib import ExitStack, suppress
from math import atan, cos, pi, sin, sqrt
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from statistics import fmean, stdev
from typing import NamedTuple

from ars.centre import Policy
from ars.day.assembly import SimulatedDay
from ars.day.optimising import Optimiser
from ars.day.outputs import summary
from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from ctc.layout.layout import Layout
from ctc.model.alarms import AlarmKind
from ctc.model.scenario import Incident
from ctc.model.train import Train

CONFIDENCE = 0.95


class Case(NamedTuple):
    """One day's disturbances. On a railway with a model, `seed` draws its running times and dwells."""

    name: str
    incidents: tuple[Incident, ...]
    seed: int = 0


class Score(NamedTuple):
    case: str
    policy: str
    weighted_lateness_s: float
    within_60_s: float
    within_300_s: float
    worst_s: int
    decisions: int


class Estimate(NamedTuple):
    """A mean over days, and half the width of its confidence interval. One day has no `margin`."""

    mean: float
    margin: float | None


class Pairing(NamedTuple):
    """A policy's lateness less that of its `baseline`, day by day. `share` is of the baseline's mean."""

    policy: str
    baseline: str
    difference_s: Estimate
    share: float | None
    better: int
    worse: int


class FailedDay(Exception):
    """A day was unsafe, did not finish, or could not be run."""


def simulated_day(
    layout: Layout, trains: Sequence[Train], incidents: Sequence[Incident], policy: str, seed: int = 0
) -> SimulatedDay:
    day = SimulatedDay(layout, trains, incidents, policy, seed=seed)
    if day.policy is Policy.OPTIMISE:
        day.observers.append(Optimiser(day))
    return day


def score(layout: Layout, trains: Sequence[Train], case: Case, policy: str) -> Score:
    try:
        day = simulated_day(layout, trains, case.incidents, policy, case.seed)
        day.run()
    except Exception as error:
        raise FailedDay(f"{case.name}, policy {policy}: {type(error).__name__}: {error}") from None
    if any(alarm.kind is AlarmKind.OPTIMISER for alarm in day.centre.traffic.alarms.all):
        raise FailedDay(f"{case.name}, policy {policy}: the optimiser failed, and left the day to the rules")
    figures = summary(day)
    return Score(case.name, policy, *(figures[name] for name in Score._fields[2:]))


def scores(
    layout: Layout, trains: Sequence[Train], cases: Sequence[Case], policies: Sequence[str], jobs: int
) -> Generator[Score, None, None]:
    """In the order in which they finish. Raises `FailedDay`. Closing it ends the days that are still running."""
    # The slowest policy is the last, and is taken first, so that no core is left with a long day at the end.
    left = [(case, policy) for policy in policies for case in reversed(cases)]
    with ExitStack() as stack:
        busy = [_start_worker(stack) for _ in left[:jobs]]
        try:
            for pipe in busy:
                pipe.send((layout, trains, *left.pop()))
            while busy:
                ready = wait(busy)
                for pipe in [pipe for pipe in busy if pipe in ready]:
                    if isinstance(found := pipe.recv(), FailedDay):
                        raise found
                    if left:
                        pipe.send((layout, trains, *left.pop()))
                    else:
                        busy.remove(pipe)
                    yield found
        except (EOFError, OSError):
            raise FailedDay("a process that ran the days has died; if memory is short, run fewer at once") from None


def _start_worker(stack: ExitStack) -> Connection:
    """The standard pools either cannot end a task that is running, or wait for ever for a process that has died."""
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    worker = context.Process(target=_work, args=(theirs,), daemon=True)
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # It inherits this, and so leaves Ctrl+C to us.
    try:
        worker.start()
    finally:
        signal.signal(signal.SIGINT, handler)
    theirs.close()
    for end in (ours.close, worker.join, worker.terminate):
        stack.callback(end)
    return ours


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    look_members_up_directly()
    with suppress(EOFError, OSError):
        while True:
            try:
                pipe.send(score(*pipe.recv()))
            except FailedDay as failed:
                pipe.send(failed)


def lateness_s(found: Sequence[Score], policy: str) -> list[float]:
    return [each.weighted_lateness_s for each in found if each.policy == policy]


def pairing(found: Sequence[Score], policy: str, baseline: str) -> Pairing:
    base_s = {each.case: each.weighted_lateness_s for each in found if each.policy == baseline}
    more_s = [each.weighted_lateness_s - base_s[each.case] for each in found if each.policy == policy]
    share = sum(more_s) / total_s if (total_s := sum(base_s.values())) else None
    return Pairing(policy, baseline, estimate(more_s), share, sum(s < 0 for s in more_s), sum(s > 0 for s in more_s))


def estimate(values: Sequence[float]) -> Estimate:
    count = len(values)
    return Estimate(fmean(values), student_t(count - 1) * stdev(values) / sqrt(count) if count > 1 else None)


def student_t(freedom: int) -> float:
    """The bound that holds `CONFIDENCE` of Student's distribution, by halving."""
    low, high = 0.0, 100.0
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if _held_within(middle, freedom) < CONFIDENCE else (low, middle)
    return high


def _held_within(bound: float, freedom: int) -> float:
    """Abramowitz and Stegun, 26.7.3 and 26.7.4."""
    angle, odd = atan(bound / sqrt(freedom)), freedom % 2
    total, term = 0.0, cos(angle) ** odd
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= cos(angle) ** 2 * (power + 1) / (power + 2)
    return 2 / pi * (angle + sin(angle) * total) if odd else sin(angle) * total
