"""A simulated day as desks see it: their commands, the instructor's, and the updates that follow. It has no thread."""

from __future__ import annotations

from collections.abc import Callable
from traceback import format_exception_only

from msgspec.structs import replace

from ars.commands.dispatch import preview
from ars.day import SimulatedDay
from ars.desk import commands as c
from ars.desk.views import Simulation, Update
from ars.publisher import Publisher
from ctc.refusal import Reason, Refusal
from ctc.text import Text, say

MOST_SPEED = 3600


class Session:
    """An unsafe event, or a fault in the program, stops the day for good, and the desks are told why."""

    def __init__(self, day: SimulatedDay, speed: float = 1.0) -> None:
        self.day, self.speed = day, speed
        self.publisher = Publisher(day.centre)
        self.failure: str | None = None
        self._shown: tuple[float, Simulation] | None = None

    def run_until(self, time_s: float) -> None:
        self._guarded(lambda: self.day.run_until(time_s))

    def _guarded(self, action: Callable[[], object]) -> None:
        if self.failure is None:
            try:
                action()
            except Exception as error:
                self.failure, self.speed = "".join(format_exception_only(error)).strip(), 0

    def send(self, command: c.Command | c.SimulatorCommand) -> c.Answer:
        answers: list[c.Answer] = []
        self._guarded(lambda: answers.append(self.carry_out(command)))
        return answers[0] if answers else _refused(say("the simulation has stopped"))

    def carry_out(self, command: c.Command | c.SimulatorCommand) -> c.Answer:
        day, answer = self.day, c.ACCEPTED
        match command:
            case c.SetPace(speed):
                if not 0 <= speed <= MOST_SPEED:
                    return _refused(say("the speed is from 0 to {most} times real time", most=MOST_SPEED))
                self.speed = speed
            case c.Inject(incident):
                day.simulator.inject(incident, day.now_s)
            case c.Repair(incident):
                if incident not in day.simulator.incidents:
                    return _refused(say("that incident is already over"))
                day.simulator.repair(incident, day.now_s)
            case c.WorkLocally(control):
                if refusal := day.simulator.work_locally(control, day.now_s):
                    answer = c.Answer(c.Outcome.REFUSED, refusal)
            case _:
                return day.command(command, c.Caller())
        day.exchange()
        return answer

    def preview(self, command: c.Command) -> c.Answer:
        return preview(self.day.centre, command)

    def snapshot(self) -> Update:
        return replace(self.publisher.snapshot(), simulation=self._simulation())

    def changes(self) -> Update | None:
        """None if nothing at all has changed, the time included."""
        update, simulation = self.publisher.changes(), self._simulation()
        time_s, before = self._shown or (None, None)
        self._shown = (update.time_s, simulation)
        if simulation != before:
            return replace(update, simulation=simulation)
        return None if update == Update(update.time_s) and time_s == update.time_s else update

    def _simulation(self) -> Simulation:
        simulator = self.day.simulator
        return Simulation(self.speed, simulator.incidents, not simulator.unfinished(), self.failure)


def _refused(text: Text) -> c.Answer:
    return c.Answer(c.Outcome.REFUSED, Refusal(Reason.INVALID, text))
