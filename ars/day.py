"""A simulated day: the centre, and the simulator standing where the station equipment would."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ars.centre import Centre, Policy
from ars.loop import Loop
from ctc.layout.layout import Layout
from ctc.scenario import Incident
from ctc.simulator.simulator import Simulator
from ctc.train import Train

GIVE_UP_S = 24 * 3600
SLICE_S = 300
EARLY_S = 600


class Unfinished(Exception):
    """Some trains had not finished a whole day after the last was due to."""


class SimulatedDay(Loop):
    def __init__(
        self, layout: Layout, trains: Sequence[Train], incidents: Sequence[Incident] = (), policy: str = Policy.RULES
    ) -> None:
        self.trains = tuple(trains)
        self.policy = Policy(policy)
        self.simulator = Simulator(layout, trains, incidents)
        start_s = min([0.0, *(train.start_s - EARLY_S for train in trains)])
        super().__init__(Centre(layout, trains, self.policy), self.simulator, start_s)

    def run(self, progress: Callable[[int, int], None] | None = None) -> None:
        """Run until every train has finished."""
        give_up_s = max((train.finish_s for train in self.trains), default=0) + GIVE_UP_S
        while left := self.simulator.unfinished():
            if self.now_s > give_up_s:
                raise Unfinished(f"{len(left)} trains never finished: {', '.join(left[:20])}")
            self.run_until((self.now_s // SLICE_S + 1) * SLICE_S)
            if progress:
                progress(len(self.trains) - len(self.simulator.unfinished()), len(self.trains))
        self.run_until(self.now_s + SLICE_S)
