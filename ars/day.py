"""A simulated day: the centre, and the simulator standing where the station equipment would."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

from ars.centre import Centre, Policy
from ctc.layout.layout import Layout
from ctc.scenario import Incident
from ctc.simulator.simulator import Simulator
from ctc.train import Train

GIVE_UP_S = 24 * 3600
SLICE_S = 300
EARLY_S = 600


class Unfinished(Exception):
    """Some trains had not finished a whole day after the last was due to."""


class SimulatedDay:
    def __init__(
        self, layout: Layout, trains: Sequence[Train], incidents: Sequence[Incident] = (), policy: str = Policy.RULES
    ) -> None:
        self.layout = layout
        self.trains = tuple(trains)
        self.policy = Policy(policy)
        self.simulator = Simulator(layout, trains, incidents)
        self.centre = Centre(layout, trains, self.policy)
        self.now_s = min([0.0, *(train.start_s - EARLY_S for train in trains)])
        self.centre.receive(self.simulator.scan(), self.now_s)
        self.exchange()

    def exchange(self) -> None:
        """Carry orders and reports back and forth until both sides have nothing more to say at this moment."""
        simulator, centre = self.simulator, self.centre
        while True:
            for order in centre.take_orders():
                simulator.receive(order, self.now_s)
            if not (reports := simulator.take_reports()):
                return
            centre.receive(reports, self.now_s)

    def run_until(self, time_s: float) -> None:
        simulator, centre = self.simulator, self.centre
        while (next_s := min(simulator.next_event_s(), due_s := centre.next_due_s())) <= time_s and next_s < inf:
            self.now_s = max(self.now_s, next_s)
            simulator.advance(self.now_s)
            if (reports := simulator.take_reports()) or due_s <= self.now_s:
                centre.receive(reports, self.now_s)
                self.exchange()
        self.now_s = centre.traffic.now_s = max(self.now_s, time_s)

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
