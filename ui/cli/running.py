"""Assembles the centre behind a console, and takes it down again."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ars.centre import Centre, Policy
from ars.day.assembly import FieldDay, SimulatedDay
from ars.day.loop import Loop
from ars.day.optimising import optimising
from ars.runtime.live import LiveDay
from ctc.base.text import Text, say, wall_clock
from ctc.model.situation import Situation
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.real import RealField
from ui.cli.connection import feed_links, real_field
from ui.cli.inputs import Inputs
from ui.cli.messages import note

if TYPE_CHECKING:
    from ars.journal.recover.restart import Duty, Start

Build = Callable[[Centre, Situation | None], Loop]


@dataclass(slots=True)
class Running:
    """With a `database` the day is recorded there, and is recovered from there unless it is to be `new`."""

    inputs: Inputs
    policy: str
    date: str = ""
    database: str | None = None
    new: bool = False
    _catching_up: tuple[Loop, float, float] | None = None  # The loop, and the times from and to which it is run.

    def stage(self) -> tuple[Text, float | None]:
        """What start-up is doing, and how much of that is done, if it can be known. Any thread may ask."""
        if self._catching_up is None:
            return say("Planning the day's trains: {count}", count=len(self.inputs.trains)), None
        loop, from_s, to_s = self._catching_up
        now_s = min(max(loop.now_s, from_s), to_s)
        doing = say("Running the day up to {time}: now at {now}", time=wall_clock(to_s), now=wall_clock(now_s))
        return doing, (now_s - from_s) / (to_s - from_s) if to_s > from_s else 1.0

    @contextmanager
    def simulated(self, start_s: float, speed: float) -> Iterator[LiveDay]:
        def build(centre: Centre, situation: Situation | None) -> Loop:
            inputs = self.inputs
            return SimulatedDay(
                inputs.layout, inputs.trains, inputs.incidents, centre.policy, centre=centre, situation=situation
            )

        with self._loop(build, None) as loop:
            self.inputs.attach(loop, self.database)
            first_s = min((train.start_s for train in self.inputs.trains), default=start_s)
            self._catching_up = loop, max(loop.now_s, min(first_s, start_s)), max(loop.now_s, start_s)
            with optimising(loop), closing(LiveDay(loop, start_s, speed)) as door:
                yield door

    @contextmanager
    def connected(self, plan: FieldPlan, capture: Path | None) -> Iterator[LiveDay]:
        with real_field(plan, self.inputs.trains, capture) as field, self.working(field) as door:
            yield door

    @contextmanager
    def working(self, field: RealField) -> Iterator[LiveDay]:
        with self._loop(lambda centre, _: FieldDay(centre, field), field) as loop:
            self.inputs.attach(loop, self.database)
            with optimising(loop), closing(LiveDay(loop, field.now_s(), clock=field.now_s)) as door:
                feed_links(field, door)
                yield door
            if door.failure:
                note(f"The centre had stopped: {door.failure}")

    @contextmanager
    def _loop(self, build: Build, field: RealField | None) -> Iterator[Loop]:
        inputs = self.inputs
        if self.database is None:
            loop = build(Centre(inputs.layout, field.trains if field else inputs.trains, Policy(self.policy)), None)
            loop.publisher.date = self.date
            yield loop
            return
        from ars.journal.recover.start import recorded

        starts: list[Start] = []

        def begin(start: Start) -> Loop:
            starts.append(start)
            return self.begin(start, build)

        with recorded(self.database, self.duty(field), begin, new=self.new) as loop:
            self.tell(*starts)
            yield loop

    def duty(self, field: RealField | None) -> Duty:
        from ars.journal.recover.restart import Duty

        inputs = self.inputs
        duty = Duty(inputs.layout, inputs.trains, self.policy, self.date, inputs.incidents, bool(inputs.database))
        return (
            replace(duty, trains=field.trains, field_s=field.now_s(), local_clock=field.local_clock) if field else duty
        )

    def begin(self, start: Start, build: Build) -> Loop:
        """A recording that goes on may have begun on an earlier day."""
        if start.goes_on:
            self.date, plans = start.header.date, self.inputs.database
            self.inputs = replace(self.inputs, database=plans and (plans[0], datetime.date.fromisoformat(self.date)))
        loop = build(start.centre, start.situation)
        loop.publisher.date = self.date
        return loop

    def tell(self, start: Start) -> None:
        for text in map(str, start.news):
            note(f"{text[0].upper()}{text[1:]}.")
