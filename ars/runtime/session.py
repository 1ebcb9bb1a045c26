"""A running centre as desks see it: their commands, the instructor's, and the updates that follow. It has no thread."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from traceback import format_exception_only

from msgspec.structs import replace

from ars.day.assembly import FieldDay, SimulatedDay
from ars.day.loop import Loop, Observer
from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.desk.days import booked_detail, day_of, moved
from ars.desk.views import Progress, Simulation, TrainDetail, Update
from ars.handlers.dispatch import preview
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import DAY_S, Text, say

MOST_SPEED = 3600


class Session(Observer):
    """An unsafe event, or a fault in the program, stops the loop for good, and `failure` says why.

    The desks of a simulated day are told. Those of a real railway hear no more, and so show everything as unknown.
    """

    def __init__(self, loop: Loop, speed: float = 1.0) -> None:
        self.loop, self.speed = loop, speed
        self.publisher = loop.publisher
        self.failure: str | None = None
        self._day = loop if isinstance(loop, SimulatedDay) else None
        self._changes = Changes()
        self._finished: dict[tuple[str, int], TrainDetail] = {}
        self._told: tuple[float | None, Simulation | None] = (None, None)
        loop.observers.append(self)

    def run_until(self, time_s: float) -> None:
        self._guarded(lambda: self.loop.run_until(time_s))

    def _guarded(self, action: Callable[[], object]) -> None:
        if self.failure is None:
            try:
                action()
            except Exception as error:
                self.failure, self.speed = "".join(format_exception_only(error)).strip(), 0

    def send(self, command: c.Command | c.SimulatorCommand, caller: c.Caller = c.NOBODY) -> c.Answer:
        answers: list[c.Answer] = []
        self._guarded(lambda: answers.append(self.carry_out(command, caller)))
        if answers:
            return answers[0]
        return _refused(say("the simulation has stopped") if self._day else say("the centre has stopped"))

    def carry_out(self, command: c.Command | c.SimulatorCommand, caller: c.Caller = c.NOBODY) -> c.Answer:
        if not isinstance(command, c.SimulatorCommand):
            return self.loop.command(command, caller)
        if (day := self._day) is None:
            return _refused(say("this railway is not simulated here"))
        if isinstance(command, c.SetPace):
            if not 0 <= command.speed <= MOST_SPEED:
                return _refused(say("the speed is from 0 to {most} times real time", most=MOST_SPEED))
            self.speed = command.speed
            return c.ACCEPTED
        answer = instruct(day, command, day.now_s)
        for observer in day.observers:
            observer.instructed(command, caller, answer, day.now_s)
        day.exchange()
        return answer

    def turn_away(self, command: c.Command | c.SimulatorCommand, caller: c.Caller, why: Text) -> None:
        """Put on record a command that its giver had no right to."""

        def record() -> None:
            answer = c.Answer(c.Outcome.REFUSED, Refusal(Reason.NO_PERMISSION, why))
            for observer in self.loop.observers:
                observer.instructed(command, caller, answer, self.loop.now_s)
            self.loop.exchange()

        self._guarded(record)

    def preview(self, command: c.Command) -> c.Answer:
        return preview(self.loop.centre, command)

    def details(self, day: int = 0, trains: Sequence[str] | None = None) -> tuple[TrainDetail, ...]:
        traffic, wanted = self.loop.centre.traffic, day_of(self.loop.now_s) + day
        told = self.told_of(day)
        found = {number: told[number] for number in (told if trains is None else trains) if number in told}
        found |= {
            number: detail
            for (number, ran), detail in self._finished.items()
            if ran == wanted and (trains is None or number in trains)
        }
        for working in filter(None, map(traffic.workings.get, traffic.workings if trains is None else trains)):
            booked = working.booked
            if booked and (max(0, booked.start_s // DAY_S) == wanted or (day == 0 and working.tracked)):
                found[working.number] = self._detail(working)
        for train in self.loop.centre.rollover.waiting:
            if train.start_s // DAY_S == wanted and (trains is None or train.number in trains):
                found[train.number] = told.get(train.number) or booked_detail(train)
        return tuple(moved(detail, -day * DAY_S) for detail in found.values())

    def told_of(self, day: int) -> dict[str, TrainDetail]:
        """Yesterday's or tomorrow's trains, from beyond the centre."""
        wanted, observers = day_of(self.loop.now_s) + day, self.loop.observers if day else ()
        return {number: detail for observer in observers for number, detail in observer.trains_on(wanted).items()}

    def _detail(self, working: Working) -> TrainDetail:
        return TrainDetail(self.publisher.view(working), self.publisher.calls(working), (), working.next_working)

    def shown(self, update: Update) -> None:
        self._changes.add(update)
        for train in update.trains:
            if train.progress is Progress.FINISHED:
                # Its number will pass to tomorrow's train.
                day = max(0, train.start_s // DAY_S)
                self._finished[train.number, day] = self._detail(self.loop.centre.traffic.workings[train.number])
                self._finished.pop((train.number, day - 2), None)

    def snapshot(self) -> Update:
        return replace(self.publisher.snapshot(), simulation=self._simulation())

    def changes(self) -> Update | None:
        """None if nothing at all has changed, the time included."""
        self._guarded(self.loop.publish)
        if self.failure is not None:
            if self._day is None:
                return None
            self.shown(self.publisher.changes())
        update, self._changes = self._changes.total(), Changes()
        if isinstance(self.loop, FieldDay):
            update = replace(update, links=self.loop.field.take_view())
        simulation = self._simulation()
        (time_s, before), self._told = self._told, (update.time_s, simulation)
        if simulation != before:
            return replace(update, simulation=simulation)
        return None if update == Update(update.time_s) and time_s == update.time_s else update

    def _simulation(self) -> Simulation | None:
        if self._day is None:
            return None
        simulator = self._day.simulator
        return Simulation(self.speed, simulator.incidents, simulator.all_finished, self.failure)


def instruct(day: SimulatedDay, command: c.SimulatorCommand, now_s: float) -> c.Answer:
    """Do what the instructor, or a station's own panel, asks of the simulator."""
    match command:
        case c.Inject(incident):
            day.simulator.inject(incident, now_s)
        case c.Repair(incident):
            if incident not in day.simulator.incidents:
                return _refused(say("that incident is already over"))
            day.simulator.repair(incident, now_s)
        case c.WorkLocally(control):
            if refusal := day.simulator.work_locally(control, now_s):
                return c.Answer(c.Outcome.REFUSED, refusal)
    return c.ACCEPTED


def _refused(text: Text) -> c.Answer:
    return c.Answer(c.Outcome.REFUSED, Refusal(Reason.INVALID, text))
