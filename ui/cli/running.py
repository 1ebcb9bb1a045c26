"""Assembles the centre behind a console, and takes it down again."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ars.centre import Centre, Policy
from ars.day import FieldDay, SimulatedDay
from ars.live import LiveDay
from ars.loop import Loop
from ars.optimiser.planner import optimising
from ctc.fieldbus.field_file import FieldPlan
from ctc.fieldbus.real import RealField
from ctc.train import Train
from ui.cli.connection import feed_links, real_field
from ui.cli.inputs import Inputs
from ui.cli.telling import note

if TYPE_CHECKING:
    from ars.journal.records import Header


@dataclass(slots=True)
class Running:
    """With a `database` the day is recorded there, and is recovered from there unless it is to be `new`."""

    inputs: Inputs
    policy: str
    date: str = ""
    database: str | None = None
    new: bool = False

    @contextmanager
    def simulated(self, start_s: float, speed: float) -> Iterator[LiveDay]:
        def build(centre: Centre | None) -> Loop:
            inputs = self.inputs
            return SimulatedDay(inputs.layout, inputs.trains, inputs.incidents, self.policy, centre=centre)

        with self._loop(self.inputs.trains, build, None) as loop:
            self.inputs.attach(loop, self.database)
            with optimising(loop), closing(LiveDay(loop, start_s, speed)) as door:
                yield door

    @contextmanager
    def connected(self, plan: FieldPlan, capture: Path | None) -> Iterator[LiveDay]:
        with real_field(plan, self.inputs.trains, capture) as field, self.working(field) as door:
            yield door

    @contextmanager
    def working(self, field: RealField) -> Iterator[LiveDay]:
        def build(centre: Centre | None) -> Loop:
            return FieldDay(centre or Centre(field.layout, field.trains, Policy(self.policy)), field)

        with self._loop(field.trains, build, field) as loop:
            self.inputs.attach(loop, self.database)
            with optimising(loop), closing(LiveDay(loop, field.now_s(), clock=field.now_s)) as door:
                feed_links(field, door)
                yield door
            if door.failure:
                note(f"The centre had stopped: {door.failure}")

    def _loop(
        self, trains: Sequence[Train], build: Callable[[Centre | None], Loop], field: RealField | None
    ) -> AbstractContextManager[Loop]:
        if self.database is None:
            return nullcontext(build(None))
        from ars.journal.keeping import Duty, recorded

        duty = Duty(self.inputs.layout, trains, self.policy, self.date, self.inputs.incidents)
        field_s, local_clock = (field.now_s(), field.local_clock) if field else (None, None)
        resume = self._resume if self.inputs.database else None
        return recorded(
            self.database, duty, build, field_s=field_s, local_clock=local_clock, new=self.new, resume=resume
        )

    def _resume(self, header: Header) -> None:
        plans = self.inputs.database and (self.inputs.database[0], datetime.date.fromisoformat(header.date))
        self.inputs, self.date = replace(self.inputs, trains=header.trains, database=plans), header.date
