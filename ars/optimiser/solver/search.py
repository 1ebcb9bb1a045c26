"""Solves a problem within a budget."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from math import inf
from time import monotonic

from ars.optimiser.solver.compiling import runs_from_cache
from ars.optimiser.solver.model import Event, Operation, Problem, Solution
from ars.optimiser.solver.rules import BrokenRule, check_order, cost_of
from ars.optimiser.solver.tables import Tables, pack
from ars.optimiser.solver.team import Team
from ars.optimiser.solver.walk import SLICE_STEPS, Walk, events_of, order_of

STEPS_PER_UNIT = 30_000
CORES = 2
# How long it may take to load the kernels from the cache, and to compile them.
LOADING_S = 0.5
COMPILING_S = 20.0
# An uncompiled search may take this long over its first solution, even if that overruns the budget.
FIRST_SOLUTION_S = 3.0
# Kept back from the budget for checking the solution.
CHECKING_S_PER_USE = 2e-6


@dataclass(frozen=True, slots=True)
class Seconds:
    """A budget of wall time, spent on two cores."""

    amount: float


@dataclass(frozen=True, slots=True)
class Work:
    """A budget spent on one core, which gives the same answer every time. A unit takes about a millisecond."""

    units: int


def prepare() -> None:
    """Load the kernels, or compile them on the first use after installing, so that no budget has to pay for it."""
    Walk(pack(Problem(((Operation(()),),), ())), 0).advance(1, 0.0)


def is_compiled() -> bool:
    """Load the kernels, if that needs no compiling."""
    return runs_from_cache(prepare)


def solve(problem: Problem, budget: Seconds | Work, *, start: Sequence[Event] = (), seed: int = 0) -> Solution | None:
    """The best solution found within the budget, checked against the rules, or None if none was found.

    Only the order of `start` counts: its times are worked out again. Trains that it leaves out are fitted in, and
    if it has them all, the answer is never worse. An order that cannot be run raises `BrokenRule`.
    """
    began = monotonic()
    check_order(problem, start)
    if not problem.trains:
        return Solution(0, ())
    tables = pack(problem)
    if isinstance(budget, Work):
        walk = _work_through(_walk_from(tables, start, seed), budget.units * STEPS_PER_UNIT)
    else:
        deadline = began + budget.amount - CHECKING_S_PER_USE * (len(tables.uses) + len(tables.ops))
        walk = _search_until(tables, start, seed, deadline)
    if walk.best_cost == inf:
        _queue_the_rest(problem, tables, walk)
    if walk.best_cost == inf:
        return None
    events = _best_events(tables, walk)
    return Solution(cost_of(problem, events), events)


def _best_events(tables: Tables, walk: Walk) -> tuple[Event, ...]:
    best = walk.best()
    return events_of(tables, best.order, best.times)


def _queue_the_rest(problem: Problem, tables: Tables, walk: Walk) -> None:
    """The last resort: trains that there was no time to fit in follow all the others, one by one, if they can."""
    placed = events_of(tables, walk.order(), repeat(0))
    present = {event.train for event in placed}
    missing = [number for number in tables.turns.tolist() if number not in present]
    events = [*(Event(0, number, 0) for number in missing), *placed]
    for number in missing:
        index = 0
        while successors := problem.trains[number][index].successors:
            index = successors[0]
            events.append(Event(0, number, index))
    with suppress(BrokenRule):
        check_order(problem, events)
        walk.stand_on(order_of(tables, events))


def _walk_from(tables: Tables, start: Sequence[Event], seed: int, *, compiled: bool = True) -> Walk:
    walk = Walk(tables, seed, compiled=compiled)
    if start and not walk.stand_on(order_of(tables, start)):
        raise BrokenRule("in this order, some operation starts after its start_ub")
    return walk


def _work_through(walk: Walk, steps: int) -> Walk:
    while walk.work < steps and not walk.is_optimal:
        walk.advance(min(SLICE_STEPS, steps // 20), walk.work / steps)
    return walk


def _search_until(tables: Tables, start: Sequence[Event], seed: int, deadline: float) -> Walk:
    if not is_compiled():
        walk = _walk_from(tables, start, seed, compiled=False)
        _search_while_compiling(walk, deadline)
        if monotonic() >= deadline or not is_compiled():
            return walk
        if walk.best_cost < inf:
            start = _best_events(tables, walk)
    return Team([_walk_from(tables, start, seed * CORES + core) for core in range(CORES)], deadline).run()


def _search_while_compiling(walk: Walk, deadline: float) -> None:
    """Search slowly on one core, until another process has filled the cache or the time is up."""
    compiler, compiling, began = _start_compiler(), True, monotonic()
    while walk.best_cost == inf and monotonic() < began + FIRST_SOLUTION_S:
        walk.advance(1, 0.0)
    while (now := monotonic()) < deadline and not walk.is_optimal:
        if compiling and compiler.poll() is not None and deadline - now > 2 * LOADING_S:
            compiling = False
            if deadline - now > COMPILING_S:
                prepare()  # Only if no cache can be written does this have to compile again.
            if is_compiled():
                return
        walk.advance(1, (now - began) / (deadline - began))


@cache
def _start_compiler() -> subprocess.Popen[bytes]:
    """It is left to finish, so that even a run of one second makes the next one fast."""
    return subprocess.Popen(
        [sys.executable, "-c", f"from {__name__} import prepare; prepare()"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
