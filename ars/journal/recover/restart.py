"""Decides how a centre starts on a database that has a recording: what goes on, what lapses, and what is said."""

from __future__ import annotations

import datetime
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from ars.centre import Centre, Policy
from ars.desk.days import later
from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.journal.format.records import Header
from ars.journal.format.replica import Replica
from ars.journal.record.noting import RECENT_S
from ars.journal.record.timing_facts import timekeeper_from
from ars.journal.recover.lapsed import Lapsed
from ars.journal.recover.rebuild import KnownRunningTimes, rebuild, restore_standing
from ars.journal.recover.retiming import Retiming
from ars.journal.recover.simulated import situation_from
from ars.statistics.timekeeper import Timekeeper
from ctc.base.problems import BadInput, Problem
from ctc.base.text import DAY_S, Text, listed, say, wall_clock
from ctc.layout import stored
from ctc.layout.layout import Layout
from ctc.model.scenario import Incident
from ctc.model.situation import DepotTrain, Situation
from ctc.model.train import Train
from ctc.protocols.fieldbus.clock import Clock

LONGEST_OUTAGE_S = 6 * 3600  # After this, the trains on the line are not those that the centre knew.
MOST_SKEW_S = 3600  # How far this machine's clock may be behind that of the one which made the recording.
MOST_LAG_S = 60  # The same for a copy of a simulated field's clock.


@dataclass(frozen=True, slots=True)
class Duty:
    """What a centre is given to do. `incidents` are a simulator's scenario.

    Trains that come `from_plans` are no word on a day that has begun: its dispatchers have that.
    `field_s` is the time of a field outside this process. If that is the time of day, it has a `local_clock`.
    """

    layout: Layout
    trains: Sequence[Train]
    policy: str
    date: str = ""
    incidents: Sequence[Incident] = ()
    from_plans: bool = False
    field_s: float | None = None
    local_clock: Clock | None = None


@dataclass(slots=True)
class Start:
    """A centre that is ready to work, and the `header` of its recording. Its dispatchers are to be told the `news`.

    It `goes_on` from a replica on the same clock, and then in the `same_recording` if the layout is still that one's.
    """

    centre: Centre
    timekeeper: Timekeeper
    header: Header
    news: list[Text] = field(default_factory=list)
    goes_on: Replica | None = None
    same_recording: bool = False
    situation: Situation | None = None
    told: Sequence[f.Told] = ()


def afresh(duty: Duty, last: Replica | None = None) -> Start:
    """With nothing carried over. What the `last` recording had is named."""
    centre = Centre(duty.layout, duty.trains, Policy(duty.policy))
    midnight_s = time.time() - duty.local_clock.now_s() if duty.local_clock else None
    date = duty.date or str(datetime.date.today())
    header = Header(duty.layout, tuple(duty.trains), duty.policy, date, midnight_s=midnight_s)
    return Start(centre, Timekeeper(centre), header, _everything(last).sentences() if last else [])


def restart(duty: Duty, last: Replica, times: KnownRunningTimes | None = None, *, as_recorded: bool = False) -> Start:
    """Raises `BadInput` if there is something to lose, and none of it can be kept.

    A standby takes over `as_recorded`: with the leader's timetable and policy, whatever its own.
    """
    if not check_related(duty, last):
        return afresh(duty)
    header, facts = last.recording.header, last.facts()
    now_s = _now_on_its_clock(duty, last, facts)
    day = None if now_s is None else _day_of_timetable(duty, last, facts, now_s, as_recorded)
    if now_s is None or day is None:
        return _next_day(duty, last, facts)
    times, lapsed = times or KnownRunningTimes(duty.layout), Lapsed(header.layout)
    if now_s - last.time_s >= LONGEST_OUTAGE_S and duty.local_clock:
        _forget_positions(facts, lapsed)
    latest, trains = _latest_day(facts), [later(train, day * DAY_S) for train in duty.trains]
    keeps_trains = as_recorded or duty.from_plans
    retiming = Retiming(
        Facts(facts) if keeps_trains else facts, times.of, now_s, Lapsed(header.layout) if keeps_trains else lapsed
    )
    if day <= latest and not duty.from_plans:
        retiming.take(trains, day)
    if not as_recorded and _is_over(duty, facts, now_s, day):
        return _next_day(duty, last, last.facts())
    if duty.local_clock:
        duty.local_clock.follow(now_s)
    policy = regulation.policy if as_recorded and (regulation := facts.get(f.Regulation)) else duty.policy
    told = sorted(facts.all(f.Told), key=lambda each: (each.sent_s, each.turn < 0, abs(each.turn)))
    centre = rebuild(facts, times, Policy(policy), now_s, lapsed, () if keeps_trains else retiming.unplanned)
    timekeeper = timekeeper_from(facts, centre, has_gaps=last.is_upgraded)
    if day > latest and not keeps_trains and (coming := [train for train in trains if train.finish_s > now_s]):
        centre.rollover.add(coming)
        timekeeper.day_loaded(coming)

    date = header.date
    if duty.date and not keeps_trains:
        date = str(datetime.date.fromisoformat(duty.date) - datetime.timedelta(day))
    booked = tuple(working.booked for working in centre.traffic.workings.values() if working.booked)
    times_out = {"since": wall_clock(last.time_s), "until": wall_clock(now_s)}
    news = [say("the centre was out of action from {since} to {until}, and has recovered", **times_out)]
    if as_recorded and (retiming.changed or policy != duty.policy):
        news.append(say("this server was started with another timetable or policy, and keeps to the leader's"))
    elif retiming.changed:
        news.append(
            say("the timetable has been edited, and these trains follow it: {trains}", trains=listed(retiming.changed))
        )
    return Start(
        centre,
        timekeeper,
        Header(duty.layout, booked, policy, date, midnight_s=header.midnight_s),
        [*news, *lapsed.sentences()],
        last,
        date == header.date and _plant(duty.layout) == _plant(header.layout),
        situation_from(facts, centre, duty.incidents) if duty.field_s is None else None,
        [each for each in told if each.sent_s > last.time_s - RECENT_S],
    )


def check_related(duty: Duty, last: Replica) -> bool:
    """Whether a recording is of the same railway. If it is not, and has something to lose, this raises `BadInput`."""
    if not (stranger := _stranger(duty, last.recording.header)):
        return True
    if lost := _everything(last).sentences():
        cause = (
            f"nothing can be carried over from the last recording here, {last.recording.name}, which {stranger}. "
            "Give another --database, or start with --new to leave this behind:"
        )
        raise BadInput([Problem(last.recording.source, "\n  ".join([cause, *map(str, lost)]))])
    return False


def _next_day(duty: Duty, last: Replica, facts: Facts) -> Start:
    start, lapsed = afresh(duty), Lapsed(last.recording.header.layout)
    start.centre.traffic.advance(duty.field_s or 0.0)
    restore_standing(start.centre, facts, lapsed)
    lapsed.all_trains(facts)
    if blocks := [duty.layout.describe(segment) for segment in start.centre.traffic.blocks]:
        start.news.append(say("a new day has begun, and these are still blocked: {tracks}", tracks=listed(blocks)))
    start.news += lapsed.sentences()
    return start


def _everything(last: Replica) -> Lapsed:
    lapsed, facts = Lapsed(last.recording.header.layout), last.facts()
    for fact in facts:
        lapsed.standing(fact)
    lapsed.all_trains(facts)
    return lapsed


def _stranger(duty: Duty, header: Header) -> str:
    """Why a recording has nothing to do with a duty, if it has not."""
    if header.layout.railway.places.keys().isdisjoint(duty.layout.railway.places):
        return f"is of another railway, {header.layout.railway.name}"
    if (duty.local_clock is None) != (header.midnight_s is None):
        return "is of a rehearsal" if duty.local_clock else "is of real equipment"
    return ""


def _plant(layout: Layout) -> stored.GraphLayout:
    """A railway's name is only that of its folder."""
    found = stored.to_stored(layout)
    return replace(found, railway=replace(found.railway, name=""))


def _latest_day(facts: Facts) -> int:
    return max([0, *(each.day for each in facts.all(f.Booking)), *(each.day for each in facts.all(f.NextBooking))])


def _now_on_its_clock(duty: Duty, last: Replica, facts: Facts) -> float | None:
    """None if the field is not the recording's, or has begun its day again."""
    if duty.field_s is None:
        return last.time_s
    if facts.all(DepotTrain):
        return None
    midnight_s = last.recording.header.midnight_s
    if duty.local_clock is None or midnight_s is None:
        return max(duty.field_s, last.time_s) if duty.field_s >= last.time_s - MOST_LAG_S else None
    now_s = duty.local_clock.now_s()
    now_s += round((time.time() - now_s - midnight_s) / DAY_S) * DAY_S
    return max(now_s, last.time_s) if now_s >= last.time_s - MOST_SKEW_S else None


def _day_of_timetable(duty: Duty, last: Replica, facts: Facts, now_s: float, as_recorded: bool) -> int | None:
    """Which of the recording's days the duty's trains are for, or None if they need a recording of their own."""
    latest, today, day = _latest_day(facts), int(now_s // DAY_S), None
    if duty.date:
        day = (datetime.date.fromisoformat(duty.date) - datetime.date.fromisoformat(last.recording.header.date)).days
    recent = duty.local_clock is None or now_s - last.time_s < LONGEST_OUTAGE_S
    if as_recorded or (duty.from_plans and duty.field_s is not None):
        return (latest + 1 if day not in (None, latest) else latest) if recent or today <= latest else None
    if day is None or 0 <= day <= latest:
        known = {booking.number for booking in facts.all(f.Booking)}
        related = duty.field_s is not None or duty.from_plans or not known.isdisjoint(t.number for t in duty.trains)
        return (latest if day is None else day) if related and (recent or today <= latest) else None
    # Trains that are on the line keep their numbers, whatever the date.
    if duty.field_s is None or not recent or not (facts.all(f.Position) or day == today + 1 == latest + 1):
        return None
    return day if latest < day <= today + 1 else latest


def _is_over(duty: Duty, facts: Facts, now_s: float, day: int) -> bool:
    """A simulation is then run again. A real day goes on until midnight, in case another train is added."""
    if duty.from_plans and duty.field_s is not None:
        return False
    if duty.field_s is not None and (duty.local_clock is None or now_s // DAY_S <= day):
        return False
    for state in facts.all(f.TrainState):
        booking = facts.get(f.Booking, state.number)
        due = state.progress is Progress.DUE and booking is not None and booking.train.finish_s > now_s
        if due or state.progress is Progress.OFFERED or facts.get(f.Position, state.number):
            return False
    return True


def _forget_positions(facts: Facts, lapsed: Lapsed) -> None:
    for position in facts.all(f.Position):
        lapsed.position(position.number)
        facts.remove([position])
        if state := facts.get(f.TrainState, position.number):
            facts.add([replace(state, progress=Progress.FINISHED)])
    facts.remove([*facts.all(f.Told), *facts.all(f.Stray)])
