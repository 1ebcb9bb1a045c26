"""How two plans differ, train by train, in a planner's words. What was only worked out does not count."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Name, Text, clock, say
from ctc.model.railway import Railway
from timetable.document import Patterns, Plan, Service, Visit


class Change(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"


class Difference(Struct, frozen=True):
    """`number` is empty for the patterns."""

    number: str
    change: Change
    details: tuple[Text, ...]
    before: Service | None = None
    after: Service | None = None


def compare(old: Plan, new: Plan, railway: Railway | None = None) -> list[Difference]:
    names = {code: place.label for code, place in railway.places.items()} if railway else {}
    before, after = _keyed(old, new), _keyed(new, old)
    old_next, new_next = _next_trains(old), _next_trains(new)
    found = []
    for key in sorted(before | after, key=lambda key: (len(key[0]), key)):
        was, now = before.get(key), after.get(key)
        if was and now:
            details = tuple(_details(was, now, names)) if was != now else ()
            details += tuple(_link_details(was, now, old_next[was.id], new_next[now.id]))
            if details:
                found.append(Difference(key[0], Change.CHANGED, details, was, now))
        elif train := was or now:
            start, finish = (names.get(visit.place, visit.place) for visit in (train.visits[0], train.visits[-1]))
            text = say(
                "{start} {departure} to {finish} {arrival}",
                start=start,
                departure=clock(train.start_s),
                finish=finish,
                arrival=clock(train.finish_s),
            )
            found.append(Difference(key[0], Change.REMOVED if was else Change.ADDED, (text,), was, now))
    details = tuple(_pattern_details(old.patterns, new.patterns))
    if set(old.possessions) != set(new.possessions):
        details += (say("the possessions differ"),)
    if old.period != new.period:
        details += (say("the plan is now for {period}", period=new.period.text if new.period else say("one day")),)
    if details:
        found.append(Difference("", Change.CHANGED, details))
    return found


def _keyed(plan: Plan, other: Plan) -> dict[tuple[str, int], Service]:
    """Of trains that share a number, those that both plans have on the same days are paired first."""
    shared = {(t.number, t.days) for t in plan.trains} & {(t.number, t.days) for t in other.trains}
    trains = sorted(plan.trains, key=lambda t: (0, repr(t.days)) if (t.number, t.days) in shared else (1, ""))
    return dict(zip(_counted(train.number for train in trains), trains, strict=True))


def _counted(keys: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Tells apart the first and second time that something occurs."""
    seen: Counter[str] = Counter()
    for key in keys:
        seen[key] += 1
        yield key, seen[key]


def _next_trains(plan: Plan) -> dict[int, str]:
    numbers = {train.id: train.number for train in plan.trains if train.id}
    return {train.id: numbers.get(train.next_id, "") for train in plan.trains}


def _link_details(was: Service, now: Service, old: str, new: str) -> Iterator[Text]:
    if old != new:
        yield say("its set now forms {train}", train=new) if new else say("its set no longer forms {train}", train=old)
    if new and was.turnaround_s != now.turnaround_s:
        if now.turnaround_s is None:
            yield say("its set takes the usual time to turn round")
        else:
            yield say("its set takes {seconds} s to turn round", seconds=now.turnaround_s)


def _times(visit: Visit) -> str:
    return "–".join(dict.fromkeys(map(clock, (visit.arrival_s, visit.departure_s))))


def _details(was: Service, now: Service, names: dict[str, Name]) -> Iterator[Text]:
    if was.class_code != now.class_code:
        yield say("class {old} becomes {new}", old=was.class_code, new=now.class_code)
    if was.freight != now.freight:
        yield say("it becomes a freight train") if now.freight else say("it becomes a passenger train")
    if was.days != now.days:
        yield say("it ran {old}, and now runs {new}", old=was.days.text, new=now.days.text)
    if was.note != now.note:
        yield say("the note becomes “{note}”", note=now.note)
    old, new = (dict(zip(_counted(train.way), train.visits, strict=True)) for train in (was, now))
    for key, visit in new.items():
        if key in old and (visit.track * visit.pinned) != old[key].track * old[key].pinned:
            place = names.get(key[0], key[0])
            yield (
                say("{place}: track {track}", place=place, track=visit.track)
                if visit.pinned
                else say("{place}: any track", place=place)
            )
    old, new = ({key: visit for key, visit in each.items() if visit.stops} for each in (old, new))
    if list(old) == list(new):
        if was.way != now.way:
            yield say("it takes another way between the same stops")
        shifts_s = {
            s for k in old for s in (new[k].arrival_s - old[k].arrival_s, new[k].departure_s - old[k].departure_s)
        }
        if len(shifts_s) == 1:
            if by_s := shifts_s.pop():
                time = clock(abs(by_s))
                yield say("it runs {time} later", time=time) if by_s > 0 else say("it runs {time} earlier", time=time)
            return
    for key in old | new:
        place = names.get(key[0], key[0])
        if key not in new:
            yield say("{place}: no longer stops", place=place)
        elif key not in old:
            yield say("{place}: now stops, {times}", place=place, times=_times(new[key]))
        elif _times(old[key]) != _times(new[key]):
            yield say("{place}: {old} becomes {new}", place=place, old=_times(old[key]), new=_times(new[key]))


def _pattern_details(old: Patterns, new: Patterns) -> Iterator[Text]:
    if set(old.classes) != set(new.classes):
        yield say("the class table differs")
    if old.stops != new.stops:
        yield say("the stopping patterns differ")
    if set(old.priorities) != set(new.priorities):
        yield say("the priority routes differ")
    if set(old.running_times) != set(new.running_times):
        yield say("the running times differ")
    if old.headway_s != new.headway_s:
        yield say("the headway of {old} s becomes {new} s", old=old.headway_s, new=new.headway_s)
