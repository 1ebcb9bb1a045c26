"""A day's run: the centre joined to the simulator, directly or through a protocol, or to a field outside."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ars.centre import Centre, Policy
from ars.day.loop import Loop
from ars.desk.commands import Caller, LiftBlock, ReviseBlock, TrainAutomatic
from ars.regulation.replanning import FIXED_MISSING_S
from ars.tracking.origins import numbers_to_insert
from ctc.base.text import counted
from ctc.interlocking.interlocking import Interlocking
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind
from ctc.model.possession import Possession
from ctc.model.scenario import Incident, Trouble
from ctc.model.situation import Situation
from ctc.model.train import Train
from ctc.protocols.traffic import Tap
from ctc.simulator.peers.noise import QUIET, Noise
from ctc.simulator.simulator import Movement, Occupation, Simulator
from timetable.driving import Driving

if TYPE_CHECKING:
    from ctc.protocols.fieldbus.real import RealField

__all__ = ["FieldDay", "Movement", "Occupation", "SimulatedDay", "Unfinished"]

GIVE_UP_S = 24 * 3600
STILL_S = 3600  # Longer than the centre takes to give up a lost train.
MOST_NAMED = 6
SLICE_S = 300
EARLY_S = 600


class Unfinished(Exception):
    """Nothing can move any more, or some trains had not finished a whole day after the last was due to."""


class SimulatedDay(Loop):
    """`tap` hears the bytes on the bus. A `centre` that is given is used in place of a new one.

    With a `situation` the field goes on from that, at the centre's time, and `gone` has the trains that it lacks.
    If the layout has a learned performance, `seed` draws the running times and dwells, which the centre is not told.
    """

    def __init__(
        self,
        layout: Layout,
        trains: Sequence[Train],
        incidents: Sequence[Incident] = (),
        policy: str = Policy.RULES,
        *,
        bus: str = "direct",
        noise: Noise = QUIET,
        tap: Tap | None = None,
        centre: Centre | None = None,
        situation: Situation | None = None,
        possessions: Sequence[Possession] = (),
        seed: int = 0,
    ) -> None:
        self.trains = tuple(trains)
        self.policy = Policy(policy)
        self._told: set[Incident] = set()
        self._obstacles_seen = 0
        self.scenario, self.gone = tuple(incidents), list[str]()
        if situation and centre:
            classes = (train.train_class for train in (*trains, *(each.train for each in situation.trains)))
            self.simulator = Simulator(layout, (), interlocking=Interlocking(layout, classes))
            start_s = centre.traffic.now_s
            self.gone = self.simulator.resume(situation, start_s)
        else:
            self.simulator = _simulator(bus, layout, trains, [*incidents, *noise.cuts(layout, trains)], noise, tap)
            start_s = min([0.0, *(train.start_s - EARLY_S for train in trains)])
        if layout.performance:
            self.simulator.drive_by(Driving(layout, seed))
        super().__init__(
            centre or Centre(layout, trains, self.policy, possessions=possessions), self.simulator, start_s
        )

    def exchange(self) -> None:
        """A station that has put a block on tells the centre for how long, if the scenario says."""
        super().exchange()
        obstacles = self.centre.traffic.obstacles
        if obstacles.version == self._obstacles_seen:
            return
        self._obstacles_seen = obstacles.version
        for each in self.simulator.incidents:
            is_news = each.trouble is Trouble.BLOCK and each.value and each.start_s <= self.now_s
            if is_news and each not in self._told and obstacles.has(IndicationKind.BLOCK, each.target):
                self._told.add(each)
                if self.centre.possessions.find(each.target, None) is None:
                    self.command(
                        ReviseBlock(each.target, round(each.start_s + 60 * each.value)), Caller(operator="station")
                    )

    def _hand_back(self, until_s: float) -> None:
        """Run on, and lift each booked block at its expected end, as a dispatcher would."""
        while ends := [each for each in self.centre.possessions.booked if each.reason and each.end_s <= until_s]:
            first = min(ends, key=lambda each: each.end_s)
            self.run_until(first.end_s)
            if first in self.centre.possessions.booked:
                answer = self.command(LiftBlock(first.segment, confirmed=True), Caller(operator="ARS"))
                if answer.refusal:
                    break
        self.run_until(until_s)

    def run(self, progress: Callable[[int, int], None] | None = None) -> None:
        """Run with no dispatcher until every train has finished. The ARS then works freight trains too."""
        traffic, simulator = self.centre.traffic, self.simulator
        for working in list(traffic.workings.values()):
            if working.booked and working.booked.freight and working.active and not working.automatic:
                self.command(TrainAutomatic(working.number, on=True), Caller(operator="ARS"))
        give_up_s = max((train.finish_s for train in self.trains), default=0) + GIVE_UP_S
        still_s = STILL_S + (0 if traffic.regulated else FIXED_MISSING_S)
        places, moved_s = simulator.whereabouts(), self.now_s
        while left := simulator.unfinished():
            if self.now_s > give_up_s or self.now_s > moved_s + still_s:
                raise Unfinished(self._stuck(left))
            self._hand_back((self.now_s // SLICE_S + 1) * SLICE_S)
            held = any(working.is_held(self.now_s) for working in traffic.of_tracked.values())
            held |= any(each.reason for each in self.centre.possessions.booked)
            if held or simulator.has_more_to_come or places != simulator.whereabouts():
                places, moved_s = simulator.whereabouts(), self.now_s
            if progress:
                progress(len(self.trains) - len(simulator.unfinished()), len(self.trains))
        self.run_until(self.now_s + SLICE_S)

    def _stuck(self, numbers: Sequence[str]) -> str:
        """Those that wait for something other than a train come first, since they are the cause."""
        workings = filter(None, map(self.centre.traffic.workings.get, numbers))
        first = sorted(workings, key=lambda working: not working.obstructed)[:MOST_NAMED]
        reasons = filter(None, (self.publisher.view(working).waiting for working in first))
        count = counted(len(numbers), "train")
        return "\n".join([f"{count} never finished: {', '.join(numbers[:20])}", *map(str, reasons)])


def _simulator(
    bus: str, layout: Layout, trains: Sequence[Train], incidents: Sequence[Incident], noise: Noise, tap: Tap | None
) -> Simulator:
    if bus == "direct":
        return Simulator(layout, trains, incidents)
    from ctc.simulator.peers.buses import BUSES  # The protocols take a tenth of a second to load.

    return BUSES[bus](layout, trains, incidents, noise, tap)


class FieldDay(Loop):
    """Drive it with `run_until(field.now_s())`. With no depot link, it numbers the trains that appear at origins."""

    field: RealField

    def __init__(self, centre: Centre, field: RealField) -> None:
        super().__init__(centre, field, field.now_s())
        self.trains = field.trains

    def run_until(self, time_s: float) -> None:
        super().run_until(time_s)
        if not self.field.has_depot and self.centre.traffic.tracker.strays:
            for command in numbers_to_insert(self.centre.traffic):
                self.command(command, Caller(operator="ARS"))
