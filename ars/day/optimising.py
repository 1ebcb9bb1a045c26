"""Policy `optimise`: hands the solver the present situation whenever the forecast has moved.

What it finds enters the centre as a command, so it is recorded, and recovery need not find it again.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from multiprocessing import get_context
from multiprocessing.pool import Pool
from typing import NamedTuple

from ars.day.loop import Loop, Observer
from ars.desk.advice import Optimising, Revision
from ars.desk.commands import Caller, Revise
from ars.optimiser.revising import revisions
from ars.optimiser.situation import Situation, situation
from ars.plan.steps import Run
from ars.traffic.state import Traffic

LOOK_S = 30
LOOK_S_PER_TRAIN = 0.8  # On a busy railway the forecast is always moving.
REFRESH_S = 900
LEAST_MOVE = 60  # Weighted seconds, or
LEAST_MOVE_SHARE = 0.1  # this share of what is at stake.
HORIZON_S, LEAST_HORIZON_S = 7200, 2700
MOST_STEPS = 2500
WORK_PER_TRAIN = 3
ANSWER_S = 2  # On a simulated clock, a search is taken to last this long.
PATIENCE_S = 60  # Wall time, which allows for compiling the solver.
MOST_TIMINGS = 2000
CALLER = Caller(operator="Optimiser")


def present_situation(traffic: Traffic, horizon_s: int | None = None) -> Situation | None:
    runs = [run for run in traffic.of_run if run.steps]
    return situation(traffic.plan, runs, traffic.search(), traffic.now + (horizon_s or _horizon_s(runs, traffic.now)))


def _horizon_s(runs: list[Run], now_s: int) -> int:
    """The busier the railway, the less far ahead it looks."""
    soon = (run for run in runs if run.steps[0].time_s < now_s + HORIZON_S)
    times_s = sorted(step.time_s for run in soon for step in run.steps[run.granted :])
    last_s = times_s[MOST_STEPS] if len(times_s) > MOST_STEPS else now_s + HORIZON_S
    return max(LEAST_HORIZON_S, min(HORIZON_S, last_s - now_s))


def search(present: Situation) -> list[Revision]:
    from ars.optimiser.solver.search import Work, solve

    budget = Work(WORK_PER_TRAIN * len(present.problem.trains))
    solution = solve(present.problem, budget, start=present.start)
    return revisions(present.orders(present.start), present.orders(solution.events), present.links) if solution else []


class _Job(NamedTuple):
    answer: Future[list[Revision]]
    due_s: float
    wall_s: float


class Optimiser(Observer):
    """Searches on the loop's own thread, so that a simulated day repeats exactly. `timings_s` is each one's length."""

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._job: _Job | None = None
        self._look_s = self._searched_s = -float(REFRESH_S)
        self._stake = 0.0
        self.timings_s: list[float] = []
        self.failures = 0

    def settled(self, now_s: float) -> None:
        if self._job:
            self._collect(self._job, now_s)
        elif now_s >= self._look_s:
            self._look_s = now_s + LOOK_S
            self._look(now_s)

    def _look(self, now_s: float) -> None:
        centre = self._loop.centre
        if set(centre.adviser.modes.values()) <= {Optimising.OFF}:
            return
        stake = _at_stake(centre.traffic)
        moved = abs(stake - self._stake) >= max(LEAST_MOVE, LEAST_MOVE_SHARE * stake)
        if stake >= LEAST_MOVE and (moved or now_s >= self._searched_s + REFRESH_S):
            self._stake, self._searched_s = stake, now_s
            self._job = job = _Job(Future(), now_s + ANSWER_S, time.monotonic())
            try:
                if present := present_situation(centre.traffic):
                    self._look_s = now_s + max(LOOK_S, LOOK_S_PER_TRAIN * len(present.problem.trains))
                    self._submit(present, job.answer)
                else:
                    job.answer.set_result([])
            except Exception as error:
                job.answer.set_exception(error)

    def _submit(self, present: Situation, answer: Future[list[Revision]]) -> None:
        answer.set_result(search(present))

    def _collect(self, job: _Job, now_s: float) -> None:
        """If the search has failed, the rules have been at work all along, and simply carry on."""
        if now_s < job.due_s or not (job.answer.done() or self._has_given_up(job)):
            return
        self._job = None
        if not job.answer.done() or job.answer.exception():
            self.failures += 1
            self._loop.command(Revise((), failed=True), CALLER)
            return
        if job.answer.result() or self.failures:
            self.failures = 0
            self._loop.command(Revise(tuple(job.answer.result())), CALLER)
            self._stake = _at_stake(self._loop.centre.traffic)
        self.timings_s.append(time.monotonic() - job.wall_s)
        del self.timings_s[:-MOST_TIMINGS]

    def _has_given_up(self, job: _Job) -> bool:
        return False


class LiveOptimiser(Optimiser):
    """Searches in another process, so that route setting never waits. One that hangs or dies is replaced."""

    def __init__(self, loop: Loop, work: Callable[[Situation], list[Revision]] = search) -> None:
        super().__init__(loop)
        self._work = work
        self._pool: Pool | None = None

    def _submit(self, present: Situation, answer: Future[list[Revision]]) -> None:
        self._pool = self._pool or get_context("spawn").Pool(1)
        self._pool.apply_async(self._work, [present], callback=answer.set_result, error_callback=answer.set_exception)

    def _has_given_up(self, job: _Job) -> bool:
        if time.monotonic() < job.wall_s + PATIENCE_S:
            return False
        self.close()
        return True

    def close(self) -> None:
        if self._pool:
            self._pool.terminate()
            self._pool = None


def _at_stake(traffic: Traffic) -> float:
    """The weighted lateness that trains will suffer by waiting for each other within the horizon."""
    until_s, total = traffic.now + HORIZON_S, 0.0
    for run, working in traffic.of_run.items():
        if run.steps and run.steps[0].time_s < until_s:
            lateness = run.running.lateness
            for step in run.steps[working.at + 1 :]:
                if step.time_s >= until_s:
                    break
                if step.cause:
                    total += lateness(step.index, step.time_s) - lateness(step.index, step.ready_s())
    return total


@contextmanager
def optimising(loop: Loop) -> Iterator[None]:
    """Run the optimiser beside a live centre, if its policy asks for that."""
    optimiser = LiveOptimiser(loop)
    if loop.centre.adviser.modes:
        loop.observers.append(optimiser)
    with closing(optimiser):
        yield
