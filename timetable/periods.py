"""A plan for a period has each train once, with its days. Each day's plan follows from it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from ctc.base.text import Text, say
from ctc.model.possession import possessions_on
from timetable.days import DAILY, Days, Period, dates_of, days_of
from timetable.document import MOST_TRAINS, Plan, Refused, Service
from timetable.publisher import Publisher


class KindOfDay(NamedTuple):
    """Dates on which the same trains run, past the same possessions. `plan` has those, as `running` gives them."""

    dates: frozenset[date]
    plan: Plan


def running(plan: Plan, runs: Callable[[Days], bool]) -> Plan:
    """One day's plan. Its trains keep their ids and their days, and a link leads to that day's train of the number."""
    chosen = {days for days in {train.days for train in plan.trains} if runs(days)}
    trains = [train for train in plan.trains if train.days in chosen]
    numbers, ids = {train.id: train.number for train in plan.trains}, {train.number: train.id for train in trains}

    def relinked(train: Service) -> Service:
        next_id = train.next_id and ids.get(numbers.get(train.next_id, ""), 0)
        return train if next_id == train.next_id else replace(train, next_id=next_id)

    return replace(plan, trains=tuple(map(relinked, trains)), period=None)


def undated(plan: Plan) -> Plan:
    trains = (train if train.days == DAILY else replace(train, days=DAILY) for train in plan.trains)
    return replace(plan, trains=tuple(trains), period=None)


def simplest(plan: Plan) -> Plan:
    """Without its period, if the same trains run on every day on which any does."""
    working = [kind.plan for kind in kinds_of_day(plan) if kind.plan.trains]
    return undated(working[0]) if len(working) == 1 else plan


def plan_on(plan: Plan, day: date) -> Plan:
    """Raises `Refused`. A plan with no period is the same on any day."""
    if plan.period is None:
        return plan
    if day not in plan.period:
        raise Refused(say("the plan is for {period}, and not for {day}", period=plan.period.text, day=day.isoformat()))
    return undated(_on_date(plan, day))


def usual_plan(plan: Plan, weekday: int, around: date) -> Plan:
    """What runs on that day of the week, exceptions aside, in the part of the period that is nearest to a date."""
    if (period := plan.period) is None:
        return plan
    dates = [day for day in period if day.weekday() == weekday] or [period.first]
    nearest = min(dates, key=lambda day: abs(day - around))
    usual = undated(running(plan, lambda days: days.usually(weekday, nearest)))
    return replace(usual, possessions=possessions_on((it for it in plan.possessions if it.day is None), nearest))


def kinds_of_day(plan: Plan) -> list[KindOfDay]:
    """The commonest first. A plan with no period has one kind, with no dates."""
    if plan.period is None:
        return [KindOfDay(frozenset(), plan)]
    kinds = [frozenset(plan.period)]
    closed = defaultdict(set)
    for day in plan.period if any(each.day for each in plan.possessions) else ():
        closed[possessions_on(plan.possessions, day)].add(day)
    for dates in {
        *(dates_of(days, plan.period) for days in {t.days for t in plan.trains}),
        *map(frozenset, closed.values()),
    }:
        kinds = [part for kind in kinds for part in (kind & dates, kind - dates) if part]
    kinds.sort(key=lambda dates: (-len(dates), min(dates)))
    return [KindOfDay(dates, _on_date(plan, min(dates))) for dates in kinds]


def kind_of(kinds: Sequence[KindOfDay], day: date | None) -> KindOfDay:
    """That day's, or else the commonest."""
    return next((kind for kind in kinds if day in kind.dates), kinds[0])


def _on_date(plan: Plan, day: date) -> Plan:
    return replace(running(plan, lambda days: day in days), possessions=possessions_on(plan.possessions, day))


def on_days(plan: Plan, dates: frozenset[date]) -> Text | None:
    """How to say that something holds on just these dates. Nothing need be said if it holds on all."""
    days = days_of(dates, plan.period) if plan.period else DAILY
    return None if days == DAILY else days.text


def with_period(plan: Plan, period: Period | None) -> Plan:
    """Raises `Refused` rather than lose a train's days, or leave it with none."""
    if period is None and any(each.day for each in plan.possessions):
        raise Refused(say("a possession is booked for one date, so the plan needs a period"))
    for train in plan.trains:
        if period is None and train.days != DAILY:
            raise Refused(
                say("{train} runs {days}, so the plan needs a period", train=train.number, days=train.days.text)
            )
        if period and plan.period and dates_of(train.days, plan.period) and not dates_of(train.days, period):
            raise Refused(
                say("{train} runs {days}, which is outside that period", train=train.number, days=train.days.text)
            )
    return replace(plan, period=period)


def with_day(plan: Plan, day_plan: Plan) -> Plan:
    """With the times of a day's plan that came from it."""
    visits = {train.id: train.visits for train in day_plan.trains}
    trains = (t if visits.get(t.id, t.visits) is t.visits else replace(t, visits=visits[t.id]) for t in plan.trains)
    return replace(plan, trains=tuple(trains))


def merged(kinds: Iterable[KindOfDay], name: str = "") -> Plan:
    """One train for each that is the same on several days. Raises `Refused`, or `BadValue` if the span is too long."""
    runs: dict[tuple[Service, str, int], set[date]] = defaultdict(set)
    every, publisher = set[date](), Publisher()
    for dates, plan in kinds:
        numbers, seen = {train.id: train.number for train in plan.trains if train.id}, defaultdict[str, int](int)
        every, publisher = every | dates, publisher.over(plan.publisher)
        for train in plan.trains:
            seen[train.number] += 1
            same = replace(train, id=0, next_id=0, days=DAILY)
            runs[same, numbers.get(train.next_id, ""), seen[train.number]] |= dates
        if len(runs) > MOST_TRAINS:
            raise Refused(say("a plan holds at most {most} trains", most=MOST_TRAINS))
    period = Period(min(every), max(every))
    ids: Mapping[str, int] = {key[0].number: at for at, key in reversed(list(enumerate(runs, 1)))}
    trains = (
        replace(train, id=at, next_id=ids.get(then, 0), days=days_of(frozenset(dates), period))
        for at, ((train, then, _), dates) in enumerate(runs.items(), 1)
    )
    return Plan(name, tuple(trains), publisher=publisher, period=period)
