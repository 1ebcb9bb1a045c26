"""Takes up another day's trains while the present ones run on (specification 4.4.1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ars.plan.opening import opening
from ars.plan.steps import Run
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.model.messages import Instruct
from ctc.model.train import Train

PIECE_S = 0.25  # The planning is done a piece at a time, so that routes are set in between.
RETRY_S = 60


class Rollover:
    """`waiting` has the trains whose numbers are still in use."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self.waiting: list[Train] = []
        self._pieces: Iterator[list[Run]] = iter(())

    def add(self, trains: Iterable[Train]) -> None:
        traffic, runs = self._traffic, []
        wanted, self.waiting = [*self.waiting, *trains], []
        for train in wanted:
            before = traffic.workings.get(train.number)
            if before and before.booked == train:
                continue
            if before and before.active and not self._never_ran(before, train):
                self.waiting.append(train)
                continue
            if before:
                traffic.forget(before)
            runs.append(run := traffic.enrol(train))
            run.baseline_s = run.running.unhindered_s()
            traffic.tell(Instruct(train))
        if self.waiting:
            traffic.timers.at(traffic.now_s + RETRY_S, self._retry)
        traffic.link_as_booked(runs)
        self.plan(runs)

    def plan(self, runs: Sequence[Run]) -> None:
        """Fit in trains that have no path yet."""
        traffic = self._traffic
        if runs:
            self._pieces = chain(self._pieces, opening(traffic.plan, runs, traffic.search))
            self._plan()

    def _retry(self) -> None:
        self.add(())

    def _never_ran(self, before: Working, train: Train) -> bool:
        """Yesterday's train has not appeared, and today's is nearer its time."""
        if before.booked is None or before.offered or before.tracked or (before.run and before.run.steps):
            return False
        return 2 * self._traffic.now_s > before.booked.start_s + train.start_s

    def _plan(self) -> None:
        traffic = self._traffic
        if (runs := next(self._pieces, None)) is not None:
            traffic.replanned(run for run in runs if run in traffic.of_run)
            traffic.timers.at(traffic.now_s + PIECE_S, self._plan)
