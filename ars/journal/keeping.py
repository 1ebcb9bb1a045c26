"""Puts a centre on duty with a database: as a new recording, or recovered from the last."""

from __future__ import annotations

import datetime
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from pathlib import Path

import msgspec

from ars.centre import Centre
from ars.day import SimulatedDay
from ars.desk.commands import Outcome, SimulatorCommand
from ars.journal import records as r
from ars.journal.database import Deposed, Journal, Leader, StoredRecording
from ars.journal.days import Day
from ars.journal.keeper import Keeper
from ars.journal.recovery import Replica
from ars.loop import Loop, Observer
from ars.session import instruct
from ars.statistics.database import StoredDays
from ctc.fieldbus.clock import Clock
from ctc.layout.layout import Layout
from ctc.problems import BadInput, Problem
from ctc.scenario import Incident
from ctc.text import DAY_S
from ctc.train import Train

TIMINGS_S = 300  # Real seconds between savings of the record that reports are made from.
FIRST_TIMINGS_S = 10
LONGEST_OUTAGE_S = 6 * 3600  # After this, the trains on the line are not those that the centre knew.
MOST_SKEW_S = 3600  # How far this machine's clock may be behind that of the one which made the recording.

Build = Callable[[Centre | None], Loop]


@dataclass(frozen=True, slots=True)
class Duty:
    """What a centre is given to do. The simulator's `incidents` are not recorded: they only tell duties apart."""

    layout: Layout
    trains: Sequence[Train]
    policy: str
    date: str = ""
    incidents: Sequence[Incident] = ()

    def fingerprint(self) -> str:
        return sha256(msgspec.msgpack.encode(self)).hexdigest()


@contextmanager
def recorded(
    where: str | Path | None,
    duty: Duty,
    build: Build,
    *,
    field_s: float | None = None,
    local_clock: Clock | None = None,
    new: bool = False,
    resume: Callable[[r.Header], None] | None = None,
) -> Iterator[Loop]:
    """Recovers the database's last recording if that had the same duty and has trains left, and else begins one.

    `build` makes the loop, around the recovered centre if there is one. `field_s` is a real field's time. If that is
    the time of day, its `local_clock` is moved on by the midnights that have passed since the recording began.

    The plans database gives other trains after each amendment and each midnight, yet the duty is the same. So with
    `resume` a recording's own trains count, and on a real field its own date. It is given them before `build`.
    """
    with Journal(where) as journal, closing(journal.lead()) as leader:
        last = None if new else next(reversed(journal.recordings()), None)
        same = duty
        if last and resume:
            same = replace(duty, trains=last.header.trains, date=duty.date if field_s is None else last.header.date)
        replica = _recovered(last) if last and last.fingerprint == same.fingerprint() else None
        if replica and not (has_trains_left(replica) and follows_on(replica, field_s, local_clock)):
            replica = None
        if replica and resume:
            resume(replica.recording.header)
        loop = build(replica.centre if replica else None)
        recording = replica.recording if replica else begin(leader, duty, local_clock)
        with on_duty(where, leader, recording, loop, replica):
            yield loop


def begin(leader: Leader, duty: Duty, local_clock: Clock | None) -> StoredRecording:
    date = duty.date or str(datetime.date.today())
    midnight_s = time.time() - local_clock.now_s() if local_clock else None
    header = r.Header(duty.layout, tuple(duty.trains), duty.policy, date, midnight_s=midnight_s)
    return leader.begin(header, duty.fingerprint())


@contextmanager
def on_duty(
    where: str | Path | None, leader: Leader, recording: StoredRecording, loop: Loop, replica: Replica | None
) -> Iterator[Keeper]:
    """Records a loop. A standby comes here with its replica, once it leads and has caught up."""
    # A simulator in this process dies with the centre, so it cannot have obeyed an order that was not stored.
    simulated = isinstance(loop, SimulatedDay)
    last = recording.last()
    keeper = Keeper(loop, partial(leader.write, recording), last.number + 1 if last else 0, ahead=not simulated)
    with closing(StoredDays(where, create=True)) as days:
        if replica:
            loop.now_s = max(loop.now_s, replica.time_s)
            if isinstance(loop, SimulatedDay):
                _run_again(loop, recording)
            keeper.resume(replica)
        else:
            keeper.start()
        loop.observers.append(timings := _Timings(days, recording, keeper))
        yield keeper
        # After a failure the centre may be half way through an event, which no checkpoint should hold.
        if loop.is_settled:
            with suppress(Deposed):
                keeper.close()
                timings.save()
            if keeper.failure:
                raise BadInput([Problem(recording.source, f"the end of the journal is lost: {keeper.failure}")])


class _Timings(Observer):
    def __init__(self, days: StoredDays, recording: StoredRecording, keeper: Keeper) -> None:
        self._days, self._recording, self._keeper = days, recording, keeper
        self._save_at = time.monotonic() + FIRST_TIMINGS_S
        self._noon_s = 1.5 * DAY_S  # By then the day before is over, however fast a simulation runs.

    def settled(self, now_s: float) -> None:
        if time.monotonic() >= self._save_at or now_s >= self._noon_s:
            self._noon_s = max(self._noon_s, (now_s / DAY_S + 0.5) // 1 * DAY_S + DAY_S / 2)
            self.save()

    def save(self) -> None:
        self._save_at = time.monotonic() + TIMINGS_S
        if self._keeper.failure is None:
            # The journal raises the alarm for the same database, and the next saving holds all that this one does.
            with suppress(BadInput):
                for number in self._keeper.timekeeper.open_days():
                    day = Day(self._recording, number, [])
                    self._days.save(day.name, self._keeper.timekeeper.record(day.date, number))


def _recovered(recording: StoredRecording) -> Replica | None:
    if recording.last(r.Stream.CHECKPOINT) is None:
        return None
    replica = Replica(recording)
    replica.catch_up()
    return replica


def has_trains_left(replica: Replica) -> bool:
    return any(working.active for working in replica.centre.traffic.workings.values())


def follows_on(replica: Replica, field_s: float | None, local_clock: Clock | None) -> bool:
    """Whether the field is still in the recording's day. A rehearsal's clock never follows on from the time of day."""
    midnight_s = replica.recording.header.midnight_s
    if (local_clock is None) != (midnight_s is None):
        return False
    if local_clock is None or midnight_s is None:
        return field_s is None or field_s >= replica.time_s
    now_s = local_clock.now_s()
    now_s += round((time.time() - now_s - midnight_s) / DAY_S) * DAY_S
    if not -MOST_SKEW_S <= now_s - replica.time_s < LONGEST_OUTAGE_S:
        return False
    local_clock.follow(max(now_s, replica.time_s))
    return True


def _run_again(day: SimulatedDay, recording: StoredRecording) -> None:
    """Bring a new simulator to where the last one was, by giving it the same orders at the same moments."""
    gone = BadInput([Problem(recording.source, f"part of {recording.name} is missing; start again with --new")])
    if recording.index()[0].number:
        raise gone
    for page in recording.log_after(-1):
        for record in r.records(page, recording.source):
            if isinstance(record, r.Received):
                day.field.advance(record.time_s)
                day.field.take_reports()
            elif isinstance(record, r.Sent):
                for order in record.orders:
                    day.field.receive(order, record.time_s)
            elif isinstance(record, r.Instructed) and record.answer.outcome is Outcome.ACCEPTED:
                assert isinstance(record.command, SimulatorCommand)
                instruct(day, record.command, record.time_s)
            elif isinstance(record, r.Dropped):
                raise gone
    day.field.advance(day.now_s)
