"""Puts a centre on duty with a database: as a new recording, or recovered from the last."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop, Observer
from ars.journal.format.database import Deposed, Journal, Leader, StoredRecording
from ars.journal.format.days import Day
from ars.journal.format.records import Damaged
from ars.journal.format.replica import Replica
from ars.journal.record.writer import Writer
from ars.journal.recover.lapsed import Lapsed
from ars.journal.recover.restart import Duty, Start, afresh, check_related, restart
from ars.statistics.database import StoredDays
from ars.statistics.days import earlier
from ars.statistics.record import Outcome
from ctc.base.problems import BadInput, Problem
from ctc.base.text import DAY_S, say
from ctc.model.alarms import AlarmKind

TIMINGS_S = 300  # Real seconds between savings of the record that reports are made from.
FIRST_TIMINGS_S = 10

Build = Callable[[Start], Loop]


@contextmanager
def recorded(where: str | Path | None, duty: Duty, build: Build, *, new: bool = False) -> Iterator[Loop]:
    """`build` makes the loop around the centre that it is given."""
    with Journal(where) as journal:
        # A start that is refused must not depose a centre that is working, so that is looked at first.
        last = last_replica(journal, new=new)
        if last and not new:
            check_related(duty, last)
        with closing(journal.lead()) as leader:
            last = last_replica(journal, last, new=new)
            start = restart(duty, last) if last and not new else afresh(duty, last)
            with on_duty(where, leader, start, loop := build(start)):
                yield loop


def last_replica(journal: Journal, known: Replica | None = None, *, new: bool = False) -> Replica | None:
    """A `new` recording may be wanted because the last cannot be read, and then there is none."""
    try:
        if (recording := journal.recoverable()) is None:
            return None
        replica = known if known and known.recording.key == recording.key else Replica(recording)
        replica.catch_up()
        _ = recording.header, replica.facts()
    except Damaged as damage:
        if new:
            return None
        advice = Problem(journal.database.name, "nothing can be carried over; start with --new to begin afresh")
        raise BadInput([*damage.problems, advice]) from None
    return replica


@contextmanager
def on_duty(where: str | Path | None, leader: Leader, start: Start, loop: Loop) -> Iterator[StoredRecording]:
    """Records a loop. A standby comes here too, once it leads and has caught up."""
    traffic, before = start.centre.traffic, start.goes_on
    if before and start.same_recording:
        leader.go_on_with(recording := before.recording)
    else:
        recording = leader.begin(start.header)
    loop.now_s = max(loop.now_s, before.time_s if before else loop.now_s)
    traffic.advance(loop.now_s)
    if isinstance(loop, SimulatedDay) and loop.gone:
        lapsed = Lapsed(loop.layout)
        for number in loop.gone:
            lapsed.train(say("the simulated trains {trains}, for which the railway has no place"), number)
        start.news += lapsed.sentences()
    for text in start.news:
        traffic.alarms.announce(AlarmKind.RESTART, "", "", text, loop.now_s)
    last = recording.last()
    writer = Writer(
        loop,
        partial(leader.write, recording),
        last.number + 1 if last else 0,
        # A simulator in this process dies with the centre, so it cannot have obeyed an order that was not stored.
        ahead=not isinstance(loop, SimulatedDay),
        timekeeper=start.timekeeper,
        told=start.told,
    )
    with closing(StoredDays(where, create=True)) as days:
        if before:
            _take_over_timings(days, before, recording, start)
        writer.start(before.time_s if before and start.same_recording else None)
        loop.observers.append(timings := _Timings(days, recording, writer))
        yield recording
        # After a failure the centre may be half way through an event, which no checkpoint should hold.
        if loop.is_settled:
            with suppress(Deposed):
                writer.close()
                timings.save()
            if writer.failure:
                raise BadInput([Problem(recording.source, f"the end of the journal is lost: {writer.failure}")])


def _take_over_timings(days: StoredDays, before: Replica, recording: StoredRecording, start: Start) -> None:
    """A day has one timing record, with its notes, however many recordings it takes."""
    timekeeper, saved = start.timekeeper, {day.key: day for day in days.days()}
    for number in timekeeper.open_days():
        if (day := saved.get(Day(before.recording, number, []).name)) is None:
            continue
        # Version 1 kept the causes of delay since its last checkpoint only there.
        for train in days.record(day).trains if before.is_upgraded else ():
            if train.outcome is Outcome.FINISHED and timekeeper.days.of_train.get(train.number, 0) == number:
                timekeeper.closed.setdefault(train.number, earlier(train, -number * DAY_S))
        if not start.same_recording and before.recording.header.layout.railway.places.keys() <= set(
            start.header.layout.railway.places
        ):
            days.rename(day.key, Day(recording, number, []).name)


class _Timings(Observer):
    def __init__(self, days: StoredDays, recording: StoredRecording, writer: Writer) -> None:
        self._days, self._recording, self._writer = days, recording, writer
        self._save_at = time.monotonic() + FIRST_TIMINGS_S
        self._noon_s = 1.5 * DAY_S  # By then the day before is over, however fast a simulation runs.

    def settled(self, now_s: float) -> None:
        if time.monotonic() >= self._save_at or now_s >= self._noon_s:
            self._noon_s = max(self._noon_s, (now_s / DAY_S + 0.5) // 1 * DAY_S + DAY_S / 2)
            self.save()

    def save(self) -> None:
        self._save_at = time.monotonic() + TIMINGS_S
        if self._writer.failure is None:
            # The journal raises the alarm for the same database, and the next saving holds all that this one does.
            with suppress(BadInput):
                for number in self._writer.timekeeper.open_days():
                    day = Day(self._recording, number, [])
                    self._days.save(day.name, self._writer.timekeeper.record(day.date, number))
