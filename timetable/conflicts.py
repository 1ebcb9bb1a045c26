"""What would not work in a plan, and what might cure it.

A clash is laid at the door of the train that comes second, and depends only on the trains before it. After an edit,
only the trains that start on a line or at a station while the changed one held it are therefore looked at again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.text import Name, Text, clock, say
from ctc.layout.layout import Layout
from ctc.model.motion import KMH
from timetable import edits
from timetable.document import Patterns, Plan, Service, railway_for
from timetable.fitting import on_step
from timetable.occupation import REUSE_S, Occupation, Use, usable
from timetable.paths import Paths

# A train is clear of the points a little before it stands at the platform, and the opposing one may leave then.
CLEARS_EARLY_S = 20
# Headway holds at the signals. Between one and the platform, a train that stops or starts is this much the slower.
SLOW_S = 30
CURE_MARGIN_S = 30
# Passing times are rounded, and are those of the head, while distances are between the middles of platforms.
PASSING_TOLERANCE_S = 20


class Kind(StrEnum):
    MEET = "meet"
    HEADWAY = "headway"
    TRACK = "track"
    SHORT_TRACK = "short_track"
    RUNNING_TIME = "running_time"
    NUMBER = "number"


class Cure(StrEnum):
    LEAVE_LATER = "leave_later"
    ARRIVE_LATER = "arrive_later"
    USE_TRACK = "use_track"
    RENUMBER = "renumber"


class Fix(Struct, frozen=True):
    """`value` is seconds, or a track. A fix cures its own conflict, and may bring the train into another."""

    text: Text
    cure: Cure
    train_id: int
    at: int = 0
    value: int = 0


class Conflict(Struct, frozen=True):
    """`places` are the two ends of a stretch of line, or a station twice."""

    kind: Kind
    trains: tuple[int, ...]
    places: tuple[str, str]
    start_s: int
    end_s: int
    text: Text
    fix: Fix | None


def apply_fix(plan: Plan, fix: Fix) -> Plan:
    train = plan.train(fix.train_id)
    visit = train.visits[fix.at]
    match fix.cure:
        case Cure.LEAVE_LATER:
            train = edits.with_times(train, fix.at, departure_s=visit.leaves_s + fix.value)
        case Cure.ARRIVE_LATER:
            arrival_s = max(visit.arrival_s, visit.reaches_s + fix.value)
            visits = (*train.visits[: fix.at], replace(visit, early_s=0), *train.visits[fix.at + 1 :])
            train = edits.with_times(replace(train, visits=visits), fix.at, arrival_s=arrival_s)
        case Cure.USE_TRACK:
            train = edits.with_track(train, fix.at, fix.value)
        case Cure.RENUMBER:
            train = edits.with_number(train, edits.free_number(plan, train.number))
    return edits.put(plan, train)


class Checker:
    """Remembers the last plan that it checked, and works only on the trains that have changed since."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._begin(Patterns())

    def _begin(self, patterns: Patterns) -> None:
        self._patterns = patterns
        self._railway = railway_for(patterns, self.layout.railway)
        self._paths = Paths(self._railway)
        self._occupation = Occupation(self.layout)
        self._trains: dict[int, Service] = {}
        self._own: dict[int, list[Conflict]] = {}
        self._clashes: dict[tuple[bool, str], dict[Use, list[Conflict]]] = defaultdict(dict)

    def _take_patterns(self, patterns: Patterns) -> None:
        if (patterns.classes, patterns.headway_s) != (self._patterns.classes, self._patterns.headway_s):
            self._begin(patterns)

    def unchecked(self, plan: Plan) -> list[Service]:
        """The trains that `check` would have to look at, the earliest first."""
        self._take_patterns(plan.patterns)
        return sorted((t for t in plan.trains if self._trains.get(t.id) is not t), key=lambda train: train.start_s)

    def check(self, plan: Plan) -> list[Conflict]:
        self._take_patterns(plan.patterns)
        before, self._trains = self._trains, {train.id: train for train in plan.trains}
        occupation = self._occupation
        touched: dict[tuple[bool, str], list[Use]] = defaultdict(list)
        for train in before.values():
            if self._trains.get(train.id) is not train:
                del self._own[train.id]
                for key, use in occupation.uses_of(train):
                    occupation.uses[key].remove(use)
                    touched[key].append(use)
        for train in plan.trains:
            if before.get(train.id) is not train:
                self._own[train.id] = [*self._too_fast(train), *self._too_long(train)]
                for key, use in occupation.uses_of(train):
                    occupation.uses[key].add(use)
                    touched[key].append(use)
        for key, uses in touched.items():
            self._look_again(key, min(use.start_s for use in uses), max(use.end_s for use in uses))
        found = [conflict for each in self._own.values() for conflict in each]
        found += [conflict for clashes in self._clashes.values() for each in clashes.values() for conflict in each]
        found += self._shared_numbers(plan)
        return sorted(found, key=lambda conflict: (conflict.start_s, conflict.trains, conflict.places, conflict.kind))

    def _look_again(self, key: tuple[bool, str], from_s: int, until_s: int) -> None:
        on_line, name = key
        margin_s = self._patterns.headway_s if on_line else REUSE_S
        until_s = max(from_s, until_s) + margin_s
        clashes = {use: each for use, each in self._clashes[key].items() if not from_s <= use.start_s <= until_s}
        for use, earlier in self._occupation.uses[key].overlaps(margin_s, from_s, until_s):
            if found := list(self._on_line(use, earlier) if on_line else self._at_station(name, use, earlier)):
                clashes[use] = found
        self._clashes[key] = clashes

    def _name(self, code: str) -> Name:
        return self._railway.places[code].label

    def _on_line(self, use: Use, earlier: list[Use]) -> Iterator[Conflict]:
        train, headway_s = self._trains[use.train_id], self._patterns.headway_s
        for other in earlier:
            opposing = other.forward != use.forward
            if opposing:
                short_s = other.end_s - CLEARS_EARLY_S - use.start_s
            else:
                short_s = headway_s - min(self._gaps_s(use, other), default=headway_s)
            if short_s <= 0 or other.train_id == use.train_id:
                continue
            places = train.visits[use.first_at].place, train.visits[use.last_at].place
            start, finish = map(self._name, places)
            first, second = self._trains[other.train_id].number, train.number
            if opposing:
                text = say(
                    "{first} and {second} meet head on between {start} and {finish}",
                    first=first,
                    second=second,
                    start=start,
                    finish=finish,
                )
                short_s += CLEARS_EARLY_S + CURE_MARGIN_S
            elif use.end_s < other.end_s and short_s > headway_s:
                text = say(
                    "{second} would overtake {first} between {start} and {finish}",
                    first=first,
                    second=second,
                    start=start,
                    finish=finish,
                )
            else:
                text = say(
                    "{second} is less than {headway} s behind {first} between {start} and {finish}",
                    first=first,
                    second=second,
                    headway=headway_s,
                    start=start,
                    finish=finish,
                )
            span_s = use.start_s, max(use.start_s, min(use.end_s, other.end_s) if opposing else use.end_s)
            fix = self._hold(train, use.first_at, short_s)
            yield Conflict(
                Kind.MEET if opposing else Kind.HEADWAY, (other.train_id, train.id), places, *span_s, text, fix
            )

    def _gaps_s(self, use: Use, leader: Use) -> Iterator[int]:
        """How far a train is behind another at each end of a line, and at its own stops on it.

        At a halt that it passes, it would only run slower behind the other, which shows at the end of the line.
        """
        mine, its = self._trains[use.train_id].visits, self._trains[leader.train_id].visits
        ahead = {its[at].place: at for at in range(leader.first_at, leader.last_at + 1)}
        for at in range(use.first_at, use.last_at + 1):
            if (mine[at].stands or at in (use.first_at, use.last_at)) and (
                same := ahead.get(mine[at].place)
            ) is not None:
                if at > use.first_at and same > leader.first_at:
                    yield mine[at].reaches_s - its[same].reaches_s + SLOW_S * (its[same].stands > mine[at].stands)
                if at < use.last_at and same < leader.last_at:
                    yield mine[at].leaves_s - its[same].leaves_s + SLOW_S * (mine[at].stands > its[same].stands)

    def _at_station(self, place: str, use: Use, earlier: list[Use]) -> Iterator[Conflict]:
        tracks, train = self.layout.tracks_at[place], self._trains[use.train_id]
        sharing = [other for other in earlier if use.track and other.track == use.track]
        here = self._name(place)
        if len(earlier) >= len(tracks):
            kind, others = Kind.TRACK, earlier
            text = say(
                "{place} has no track left for {train}: it has only {tracks}",
                place=here,
                train=train.number,
                tracks=len(tracks),
            )
        elif sharing:
            kind, others = Kind.TRACK, sharing
            first = self._trains[sharing[0].train_id].number
            text = say(
                "{first} and {second} are both on {place} track {track}",
                first=first,
                second=train.number,
                place=here,
                track=use.track,
            )
        elif (suitable := set(self._suitable(use))) and len(
            others := [other for other in earlier if set() < set(self._suitable(other)) <= suitable]
        ) >= len(suitable):
            kind = Kind.SHORT_TRACK
            text = say("the only tracks left at {place} are too short for {train}", place=here, train=train.number)
        else:
            return
        free = [number for number in self._suitable(use) if all(other.track != number for other in earlier)]
        if others is sharing and free:
            fix = self._use_track(train, use.first_at, free[0])
        else:
            ends_s = sorted(other.end_s for other in others)
            free_s = ends_s[-len(tracks)] if others is earlier else ends_s[-1]
            fix = self._come_later(train, use.first_at, free_s + REUSE_S - use.start_s)
        end_s = max(use.start_s, min(use.end_s, max(other.end_s for other in others)))
        yield Conflict(
            kind, (*(other.train_id for other in others), train.id), (place, place), use.start_s, end_s, text, fix
        )

    def _suitable(self, use: Use) -> list[int]:
        train = self._trains[use.train_id]
        visit, length_m = train.visits[use.first_at], self._railway.train_class(train.class_code).length_m
        return usable(self.layout.tracks_at[visit.place], length_m, stops=visit.stands)

    def _too_long(self, train: Service) -> Iterator[Conflict]:
        length_m = self._railway.train_class(train.class_code).length_m
        for at, visit in enumerate(train.visits):
            if not (visit.stands or visit.track) or not (tracks := self.layout.tracks_at.get(visit.place)):
                continue
            suitable, place = usable(tracks, length_m, stops=visit.stands), self._name(visit.place)
            if visit.track in suitable or (suitable and not visit.track):
                continue
            if not suitable:
                text = say("no track at {place} is long enough for {train}", place=place, train=train.number)
            elif any(track.number == visit.track for track in tracks):
                text = say(
                    "{place} track {track} is too short for {train}", place=place, track=visit.track, train=train.number
                )
            else:
                text = say(
                    "{place} has no track {track} for {train}", place=place, track=visit.track, train=train.number
                )
            fix = self._use_track(train, at, suitable[0]) if suitable else None
            places = visit.place, visit.place
            yield Conflict(Kind.SHORT_TRACK, (train.id,), places, visit.reaches_s, visit.leaves_s, text, fix)

    def _too_fast(self, train: Service) -> Iterator[Conflict]:
        stock, visits, way = self._railway.train_class(train.class_code), train.visits, train.way
        for here, there in pairwise(at for at, visit in enumerate(visits) if visit.stops):
            least_s = int(self._paths.least_running_s(stock, way[here : there + 1]))
            if (allowed_s := visits[there].arrival_s - visits[here].departure_s) < least_s:
                yield self._hurried(train, here, there, allowed_s, least_s)
                continue
            for at in range(here, there) if there > here + 1 else ():
                section = self._railway.between[way[at], way[at + 1]]
                least_s = int(section.km * 1000 / (min(section.max_kmh, stock.max_kmh) * KMH))
                if (allowed_s := visits[at + 1].reaches_s - visits[at].leaves_s) < least_s - PASSING_TOLERANCE_S:
                    yield self._hurried(train, at, at + 1, allowed_s, least_s)

    def _hurried(self, train: Service, here: int, there: int, allowed_s: int, least_s: int) -> Conflict:
        left, reached = train.visits[here], train.visits[there]
        start, finish = self._name(left.place), self._name(reached.place)
        text = say(
            "{train} has {allowed} s from {start} to {finish}, and needs {least} s",
            train=train.number,
            allowed=allowed_s,
            start=start,
            finish=finish,
            least=least_s,
        )
        by_s = on_step(least_s - allowed_s) + (reached.early_s if left.stops and reached.stops else 0)
        time = clock(reached.reaches_s + by_s)
        cure = say("let {train} reach {place} at {time}", train=train.number, place=finish, time=time)
        fix = Fix(cure, Cure.ARRIVE_LATER, train.id, there, by_s)
        return Conflict(
            Kind.RUNNING_TIME, (train.id,), (left.place, reached.place), left.leaves_s, reached.reaches_s, text, fix
        )

    def _shared_numbers(self, plan: Plan) -> Iterator[Conflict]:
        first: dict[str, Service] = {}
        for train in plan.trains:
            if (other := first.setdefault(train.number, train)) is not train:
                text = say("two trains have the number {train}", train=train.number)
                fix = Fix(say("give the second the next free number"), Cure.RENUMBER, train.id)
                places = train.visits[0].place, train.visits[0].place
                yield Conflict(Kind.NUMBER, (other.id, train.id), places, train.start_s, train.start_s, text, fix)

    def _hold(self, train: Service, at: int, least_s: int) -> Fix:
        visit = train.visits[at]
        until_s = on_step(visit.leaves_s + least_s)
        text = say(
            "hold {train} at {place} until {time}",
            train=train.number,
            place=self._name(visit.place),
            time=clock(until_s),
        )
        return Fix(text, Cure.LEAVE_LATER, train.id, at, until_s - visit.leaves_s)

    def _come_later(self, train: Service, at: int, least_s: int) -> Fix:
        """Wait at the last station where it stands anyway, so that every later time moves by as much."""
        stations = self.layout.tracks_at
        before = (i for i in reversed(range(at)) if train.visits[i].stands and train.visits[i].place in stations)
        return self._hold(train, next(before, 0), least_s)

    def _use_track(self, train: Service, at: int, track: int) -> Fix:
        place = self._name(train.visits[at].place)
        text = say("put {train} on {place} track {track}", train=train.number, place=place, track=track)
        return Fix(text, Cure.USE_TRACK, train.id, at, track)
