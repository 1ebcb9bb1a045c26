"""Tries what a rule proposes on the plan, and keeps it if it is safe and worth it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ars.plan.pathing import Search
from ars.plan.plan import Deadlock, Plan
from ars.plan.replan import replan
from ars.plan.steps import Precedence, Run

MOST_TRAINS = 4


class Best(NamedTuple):
    """The trains to path again, in order, and the weighted seconds that this saves."""

    runs: list[Run]
    gain: float


@contextmanager
def pinned(*pins: Precedence) -> Iterator[None]:
    for pin in pins:
        pin.first.pins.append(pin)
        pin.second.pins.append(pin)
    try:
        yield
    finally:
        for pin in pins:
            pin.first.pins.remove(pin)
            pin.second.pins.remove(pin)


def best_of(
    plan: Plan, orders: Sequence[list[Run]], search: Search, premise: Callable[[], None] | None = None
) -> Best | Deadlock:
    """Try each order of pathing, and change nothing. One that fails is tried again with the trains in its way."""
    best: Best | None = None
    failure, attempts = None, list(orders)
    for number, runs in enumerate(attempts):
        with plan.trial() as trial:
            try:
                if premise:
                    premise()
                replan(plan, runs, search)
            except Deadlock as deadlock:
                failure = failure or deadlock
                wider = list(dict.fromkeys(runs + deadlock.runs))[:MOST_TRAINS]
                if number < len(orders) and wider not in attempts:
                    attempts.append(wider)
                continue
            if best is None or trial.gain > best.gain:
                best = Best(runs, trial.gain)
    return best or failure or Deadlock(())


def take(plan: Plan, best: Best, search: Search) -> bool:
    """Make the change that `best_of` found."""
    with plan.trial() as trial:
        try:
            replan(plan, best.runs, search)
        except Deadlock:
            return False
        trial.keep()
    return True
