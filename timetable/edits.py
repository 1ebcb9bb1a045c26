"""What a planner does to trains and plans. Each edit returns a new one, or raises `Refused`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count

from msgspec.structs import replace

from ctc.base.text import clock, say
from timetable.days import DAILY, Days, dates_of, days_of
from timetable.diagrams import Link
from timetable.document import LATEST_S, MOST_NUMBER_LETTERS, MOST_TRAINS, Patterns, Plan, Refused, Service, Visit

_NUMBERED = re.compile(r"(.*?)([0-9]+)([^0-9]*)")


def moved(train: Service, by_s: int) -> Service:
    return with_visits(train, shifted(train.visits, by_s)) if by_s else train


def shifted(visits: Iterable[Visit], by_s: int) -> list[Visit]:
    """The tracks and lines that were worked out for the old times are let go."""
    return [
        Visit(
            v.place,
            v.arrival_s + by_s,
            v.departure_s + by_s,
            v.stops,
            v.track * v.pinned,
            v.pinned,
            0,
            v.early_s,
            v.held_s,
        )
        if by_s
        else v
        for v in visits
    ]


def as_published(train: Service) -> Service:
    """Without the early arrivals, late departures and waits that were worked out for it."""
    visits, left_s = [], 0
    for visit in train.visits:
        if visit.stops:
            left_s = visit.departure_s
        times_s = (visit.arrival_s, visit.departure_s) if visit.stops else (max(left_s, visit.arrival_s),) * 2
        visits.append(Visit(visit.place, times_s[0], times_s[1], visit.stops, visit.track * visit.pinned, visit.pinned))
    return replace(train, visits=tuple(visits))


def with_visits(train: Service, visits: Sequence[Visit]) -> Service:
    if len(visits) < 2:
        raise Refused(say("a train needs two different stops"))
    if visits[0].arrival_s < 0 or visits[-1].departure_s > LATEST_S:
        raise Refused(
            say("train {train} must run between 00:00:00 and {latest}", train=train.number, latest=clock(LATEST_S))
        )
    return replace(train, visits=tuple(visits))


def with_times(
    train: Service, at: int, arrival_s: int | None = None, departure_s: int | None = None, *, ripple: bool = True
) -> Service:
    """With `ripple` all that follows moves too. Passes on either side stretch to fit."""
    visits, last = list(train.visits), len(train.visits) - 1
    old = visits[at]
    if arrival_s is None:
        departure_s = old.departure_s if departure_s is None else departure_s
        dwell_s = old.departure_s - old.arrival_s
        arrival_s = max(0, departure_s - dwell_s) if at == 0 else min(old.arrival_s, departure_s)
    elif departure_s is None:
        follows = (ripple and at > 0) or not old.stands or at == last
        departure_s = old.departure_s + arrival_s - old.arrival_s if follows else max(old.departure_s, arrival_s)
    if departure_s < arrival_s:
        raise Refused(say("a train cannot leave before it arrives"))
    if (arrival_s, departure_s) == (old.arrival_s, old.departure_s):
        return train
    early_s = old.early_s if arrival_s == old.arrival_s else 0
    visits[at] = Visit(old.place, arrival_s, departure_s, old.stops, old.track * old.pinned, old.pinned, 0, early_s)
    if ripple:
        visits[at + 1 :] = shifted(visits[at + 1 :], departure_s - old.leaves_s)
    if at > 0:
        before = next(i for i in reversed(range(at)) if visits[i].stands)
        _stretch(visits, train.visits, before, at, forced=old.stands)
    if at < last and not ripple:
        after = next(i for i in range(at + 1, last + 1) if visits[i].stands)
        _stretch(visits, train.visits, at, after, forced=old.stands)
    return with_visits(train, visits)


def _stretch(visits: list[Visit], old: Sequence[Visit], first: int, last: int, *, forced: bool) -> None:
    """Keep the passes between two visits in proportion. Unless `forced`, times that are still in order stay."""
    if visits[last].arrival_s < visits[first].departure_s:
        raise Refused(say("a train cannot arrive before it has left the stop before"))
    if visits[last].reaches_s < visits[first].leaves_s:
        visits[first], visits[last] = replace(visits[first], held_s=0), replace(visits[last], early_s=0)
    start_s, span_s = visits[first].leaves_s, visits[last].reaches_s - visits[first].leaves_s
    old_start_s, old_span_s = old[first].leaves_s, old[last].reaches_s - old[first].leaves_s
    in_order = all(start_s <= visit.arrival_s <= start_s + span_s for visit in visits[first + 1 : last])
    if (start_s, span_s) == (old_start_s, old_span_s) or (in_order and not forced):
        return
    for i in range(first + 1, last):
        passes_s = start_s + round(span_s * (old[i].arrival_s - old_start_s) / max(1, old_span_s))
        (visits[i],) = shifted([visits[i]], passes_s - visits[i].arrival_s)


def with_track(train: Service, at: int, track: int) -> Service:
    visits = list(train.visits)
    visits[at] = replace(visits[at], track=track, pinned=track > 0)
    return with_visits(train, visits)


def with_number(train: Service, number: str) -> Service:
    number = unicodedata.normalize("NFKC", number).strip()
    if not 0 < len(number) <= MOST_NUMBER_LETTERS or not number.isprintable():
        raise Refused(say("a train number has from 1 to {most} characters", most=MOST_NUMBER_LETTERS))
    return replace(train, number=number)


def with_days(plan: Plan, train_id: int, days: Days) -> Plan:
    if plan.period is None:
        raise Refused(say("this plan is for one day; give it a period before giving a train its days"))
    if outside := [day for day in (*days.also, *days.but) if day not in plan.period]:
        raise Refused(say("the plan is for {period}, and not for {day}", period=plan.period.text, day=str(outside[0])))
    return put(plan, replace(plan.train(train_id), days=days))


def split_days(plan: Plan, ids: Collection[int], days: Days) -> Plan:
    """Give each train a twin that runs in its place on those days, and can then be changed on its own."""
    if (period := plan.period) is None:
        raise Refused(say("this plan is for one day; give it a period before giving a train its days"))
    twins, free_id = list[Service](), max((train.id for train in plan.trains), default=0) + 1
    for train in map(plan.train, ids):
        all_dates = dates_of(train.days, period)
        if not (dates := all_dates & dates_of(days, period)) or dates == all_dates:
            raise Refused(
                say("{train} runs {days}; choose some of those days", train=train.number, days=train.days.text)
            )
        twins.append(replace(train, id=free_id + len(twins), days=days_of(dates, period)))
        plan = put(plan, replace(train, days=days_of(all_dates - dates, period)))
    _check_count(len(plan.trains) + len(twins))
    return replace(plan, trains=(*plan.trains, *twins))


def cut(train: Service, first_at: int, last_at: int) -> Service:
    """The part from one visit to another, which both become stops."""
    visits = list(train.visits[first_at : last_at + 1])
    if visits and first_at:
        visits[0] = replace(visits[0], stops=True, arrival_s=visits[0].departure_s, early_s=0)
    if visits and last_at < len(train.visits) - 1:
        visits[-1] = replace(visits[-1], stops=True, departure_s=visits[-1].arrival_s, held_s=0)
    return with_visits(train, visits)


def joined(first: Service, second: Service) -> Service:
    """One train that runs as the earlier and then as the later, under the earlier's number."""
    first, second = sorted((first, second), key=lambda train: train.start_s)
    end, start = first.visits[-1], second.visits[0]
    if end.place != start.place or start.departure_s < end.arrival_s:
        raise Refused(
            say(
                "{other} does not start where {train} ends, after it has arrived",
                train=first.number,
                other=second.number,
            )
        )
    through = replace(end, departure_s=start.departure_s, held_s=start.held_s, line=start.line)
    visits = (*first.visits[:-1], through, *second.visits[1:])
    return _forming(replace(first, visits=visits), second.next_id * (second.next_id != first.id), second.turnaround_s)


def _forming(train: Service, next_id: int, turnaround_s: int | None) -> Service:
    link = (next_id, turnaround_s) if next_id else (0, None)
    return (
        train if link == (train.next_id, train.turnaround_s) else replace(train, next_id=link[0], turnaround_s=link[1])
    )


def with_links(plan: Plan, links: Iterable[Link]) -> Plan:
    """With these links between its trains, and no others."""
    ids = {train.number: train.id for train in plan.trains}
    return _relinked(plan, {ids[link.train]: (ids[link.next_train], link.turnaround_s) for link in links})


def _relinked(plan: Plan, links: Mapping[int, tuple[int, int | None]]) -> Plan:
    return replace(plan, trains=tuple(_forming(train, *links.get(train.id, (0, None))) for train in plan.trains))


def put(plan: Plan, *trains: Service) -> Plan:
    changed = {plan.train(train.id).id: train for train in trains}
    return replace(plan, trains=tuple(changed.get(train.id, train) for train in plan.trains))


def add(plan: Plan, trains: Iterable[Service]) -> Plan:
    """They get new ids. Links among them are kept, and none leads from them to a train that was there."""
    added = list(zip(count(max((train.id for train in plan.trains), default=0) + 1), trains, strict=False))
    ids = {train.id: new_id for new_id, train in added if train.id}
    new = (_forming(replace(t, id=new_id), ids.get(t.next_id, 0), t.turnaround_s) for new_id, t in added)
    everything = (*plan.trains, *(t if plan.period or t.days == DAILY else replace(t, days=DAILY) for t in new))
    _check_count(len(everything))
    return replace(plan, trains=everything)


def _check_count(trains: int) -> None:
    if trains > MOST_TRAINS:
        raise Refused(say("a plan holds at most {most} trains", most=MOST_TRAINS))


def delete(plan: Plan, ids: Collection[int]) -> Plan:
    chosen = set(ids)
    kept = (train for train in plan.trains if train.id not in chosen)
    return replace(plan, trains=tuple(_forming(t, 0, None) if t.next_id in chosen else t for t in kept))


def move(plan: Plan, ids: Collection[int], by_s: int) -> Plan:
    chosen = set(ids)
    return replace(plan, trains=tuple(moved(train, by_s) if train.id in chosen else train for train in plan.trains))


def copy(plan: Plan, ids: Collection[int], by_s: int) -> Plan:
    chosen, taken = set(ids), {train.number for train in plan.trains}
    originals = (train for train in plan.trains if train.id in chosen)
    return add(plan, (with_number(moved(train, by_s), _take(train.number, 2, taken)) for train in originals))


def paste(plan: Plan, trains: Iterable[Service]) -> Plan:
    """A train whose number is in use takes the next that is free."""
    taken = {train.number for train in plan.trains}
    return add(plan, (replace(train, number=_take(train.number, 2, taken)) for train in trains))


def repeat(plan: Plan, train_id: int, every_s: int, count: int, number_step: int = 2) -> Plan:
    """Add `count` more trains like this one. Steps of two keep a direction's odd or even numbers."""
    if every_s <= 0 or count <= 0 or number_step <= 0:
        raise Refused(say("the interval, the count and the step between numbers must be above zero"))
    _check_count(len(plan.trains) + count)
    train, taken = plan.train(train_id), {train.number for train in plan.trains}
    copies = (moved(train, n * every_s) for n in range(1, count + 1))
    return add(plan, (with_number(each, _take(train.number, number_step, taken)) for each in copies))


def join(plan: Plan, first_id: int, second_id: int) -> Plan:
    if first_id == second_id:
        raise Refused(say("two different trains are needed"))
    first, second = plan.train(first_id), plan.train(second_id)
    if plan.period and dates_of(first.days, plan.period) != dates_of(second.days, plan.period):
        raise Refused(say("the two trains must run on the same days"))
    train = joined(first, second)
    return delete(put(plan, train), {first_id, second_id} - {train.id})


def merge(plan: Plan, other: Plan, replace: bool = True) -> Plan:
    """Where both have a train number or a pattern, `replace` says that the other plan's is kept."""
    under, over = (plan, other) if replace else (other, plan)
    numbers = {train.number for train in over.trains}
    rest = tuple(train for train in under.trains if train.number not in numbers)
    old, new = (rest, other.trains) if replace else (plan.trains, rest)
    patterns, publisher = _merged(under.patterns, over.patterns), over.publisher.over(under.publisher)
    merged = add(Plan(plan.name, old, patterns, publisher, plan.period or other.period, plan.possessions), new)
    old_ids = {train.id: train.id for train in old}
    new_ids = {was.id: now.id for was, now in zip(new, merged.trains[len(old) :], strict=True)}
    under_ids, over_ids = (old_ids, new_ids) if replace else (new_ids, old_ids)
    return _relinked(merged, _merged_links(under, under_ids, over, over_ids))


def _merged_links(
    under: Plan, under_ids: Mapping[int, int], over: Plan, over_ids: Mapping[int, int]
) -> dict[int, tuple[int, int | None]]:
    """The ids map each plan's trains to those of the merged one.

    A train that replaces another takes over its links with the trains that stay, unless it brings links of its own.
    """
    links = {
        over_ids[t.id]: (over_ids[t.next_id], t.turnaround_s)
        for t in over.trains
        if t.next_id and t.next_id in over_ids
    }
    formed = {next_id for next_id, _ in links.values()}
    heirs = {train.number: over_ids[train.id] for train in over.trains}
    ids = {train.id: under_ids[train.id] if train.id in under_ids else heirs[train.number] for train in under.trains}
    for train in under.trains:
        stays = train.id in under_ids or train.next_id in under_ids
        if stays and train.next_id and train.next_id in ids and ids[train.next_id] not in formed:
            links.setdefault(ids[train.id], (ids[train.next_id], train.turnaround_s))
    return links


def _merged(under: Patterns, over: Patterns) -> Patterns:
    return Patterns(
        tuple({each.code: each for each in (*under.classes, *over.classes)}.values()),
        under.stops | over.stops,
        tuple({(p.place, p.class_code, p.enters_by): p for p in (*under.priorities, *over.priorities)}.values()),
        tuple({(t.class_code, t.start, t.finish): t for t in (*under.running_times, *over.running_times)}.values()),
        max(under.headway_s, over.headway_s),
    )


def free_number(plan: Plan, like: str) -> str:
    """`like` if no train has it, and otherwise the next that is free, in twos."""
    return _take(like, 2, {train.number for train in plan.trains})


def _take(like: str, step: int, taken: set[str]) -> str:
    found = _NUMBERED.fullmatch(like)
    head, digits, tail = found.groups() if found else (like, "0", "")
    value, number = int(digits), like
    while number in taken:
        value += step
        number = f"{head}{value:0{len(digits)}}{tail}"
    taken.add(number)
    return number
