"""One search on one core: its tables, and the cooling of its annealing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from random import Random
from typing import Any, NamedTuple

import numpy as np

from ars.optimiser.solver.chance import MODULUS
from ars.optimiser.solver.compiling import interpreted
from ars.optimiser.solver.model import Event
from ars.optimiser.solver.moves import adopt, anneal
from ars.optimiser.solver.outlook import look_ahead
from ars.optimiser.solver.tables import Tables

# Temperatures, as shares of what conflicts cost the average train.
HOT = 0.3
COLD = 0.01
# A round cools from hot to cold. Each is longer than the last, so that long budgets get slow cooling.
FIRST_ROUND_MOVES_PER_EVENT = 6
ROUND_GROWTH = 1.15
# A search is stuck when a round gains no more than this share of what conflicts cost.
LEAST_GAIN = 0.005
# The kernels come back to Python this often, which is every few milliseconds.
SLICE_STEPS = 100_000


class Found(NamedTuple):
    """A complete schedule: its operations in order, and their times."""

    cost: float
    order: list[int]
    times: list[int]


class Walk:
    def __init__(self, tables: Tables, seed: int, *, compiled: bool = True) -> None:
        self._tables = tables.copy() if compiled else tables.as_lists()
        self._adopt = adopt if compiled else interpreted(adopt)
        self._anneal = anneal if compiled else interpreted(anneal)
        self._state = self._tables.state[0]
        self._state.random = Random(seed).randrange(1, MODULUS)
        self.rounds = 0
        self._last_round_cost = inf
        self._round_began = 0, 0.0
        (look_ahead if compiled else interpreted(look_ahead))(self._tables)
        self.stand_on([])

    @property
    def work(self) -> int:
        return int(self._state.work)

    @property
    def best_cost(self) -> float:
        """Infinite until every train has been placed."""
        return float(self._state.best_cost)

    @property
    def cost(self) -> float:
        """Of the schedule that the search stands on. Infinite until every train has been placed."""
        return inf if self._state.missing else float(self._state.kept_cost)

    @property
    def is_optimal(self) -> bool:
        return bool(self._state.best_cost <= self._state.floor)

    def stand_on(self, order: Sequence[int]) -> bool:
        """Go on from this order of operations, unless it misses a window."""
        self._tables.order[: len(order)] = order
        self._state.count = len(order)
        return self._adopt(self._tables)

    def advance(self, work: int, spent: float, *, until_change: bool = False) -> None:
        """Search on, when the share `spent` of the budget is gone. It may be told to stop as the cost changes."""
        state = self._state
        if state.missing:
            self._anneal(self._tables, self.work + work, 1.0, False)
            self._round_began = int(state.moves), spent
            return
        moves, began = self._round_began
        length = FIRST_ROUND_MOVES_PER_EVENT * ROUND_GROWTH**self.rounds * state.kept_count
        cooled = max((state.moves - moves) / length, (spent - began) / (1 - began))
        scale = (state.best_cost - state.floor) / len(self._tables.trains)
        self._anneal(self._tables, self.work + work, float(scale * HOT * (COLD / HOT) ** cooled), until_change)
        if cooled >= 1:
            self.rounds += 1
            self._round_began = int(state.moves), spent
            # Heat does not undo the earliest choices, on which all later ones rest, so a stuck search starts afresh.
            if self._last_round_cost - self.cost <= LEAST_GAIN * (self.cost - state.floor):
                self.stand_on([])
            self._last_round_cost = self.cost

    def order(self) -> list[int]:
        """The schedule that the search stands on."""
        return _column(self._tables.kept[: self._state.kept_count], "op")

    def best(self) -> Found:
        rows = self._tables.best[: self._state.best_count]
        return Found(self.best_cost, _column(rows, "op"), _column(rows, "time"))


def _column(rows: Any, name: str) -> list[int]:
    return [getattr(row, name) for row in rows] if isinstance(rows, list) else rows[name].tolist()


def order_of(tables: Tables, events: Sequence[Event]) -> list[int]:
    entries = tables.trains["entry"].tolist()
    return [entries[event.train] + event.operation for event in events]


def events_of(tables: Tables, order: list[int], times: Iterable[int]) -> tuple[Event, ...]:
    trains = tables.ops["train"][order]
    operations = np.array(order, np.int64) - tables.trains["entry"][trains]
    return tuple(map(Event, times, trains.tolist(), operations.tolist()))
