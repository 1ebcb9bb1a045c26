"""Reads the conflicts off a rehearsal: each time that a train grows late, and the wait that makes it so."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from ars.plan.steps import LEAST_HEADWAY_S, Run, Step
from ars.studies.checking.rehearsal import Rehearsal
from ctc.base.text import Name, Text, say
from ctc.layout.elements import Line, Segment
from ctc.layout.layout import Layout
from ctc.model.train import Train, least_turnaround_s
from timetable.conflicts import MOST_LATE_S, Conflict, Kind
from timetable.running import RunningTimes

MOST_CHAIN = 50


def conflicts_in(rehearsal: Rehearsal) -> list[Conflict]:
    """The earliest first, and as yet without fixes."""
    reader = _Reader(rehearsal)
    found = [conflict for run in rehearsal.late_runs() for conflict in reader.waits(run)]
    for run in rehearsal.runs.values():
        found += reader.of_its_own(run)
    found += reader.catching_up()
    found += (*reader.refusals(), *reader.shared_numbers(), *reader.parted_sets(), *reader.close_followers())
    return sorted(found, key=lambda conflict: (conflict.start_s, conflict.key))


def call_times(run: Run) -> list[tuple[int, int]]:
    return run.running.call_times([step.time_s for step in run.steps])


def lateness_s(train: Train, times_s: list[tuple[int, int]]) -> dict[int, int]:
    """At each stop but the first."""
    return {at: times_s[at][0] - c.arrival_s for at, c in enumerate(train.calls) if at and c.arrival_s is not None}


class _Alone:
    """A train with the railway to itself. Two are equal if they have the very same running times."""

    def __init__(self, running: RunningTimes) -> None:
        self.running = running

    def __hash__(self) -> int:
        return id(self.running)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Alone) and other.running is self.running


@lru_cache(20_000)
def _alone(alone: _Alone) -> tuple[dict[int, int], list[int], bool]:
    """Its lateness, the stops at which that grows, and whether any of its tracks is booked."""
    running = alone.running
    late_s = lateness_s(running.train, running.call_times(running.unhindered_s()))
    hurried, told_s = [], 0
    for at, each_s in late_s.items():
        if each_s > told_s + MOST_LATE_S:
            hurried.append(at)
        told_s = each_s if at in hurried else max(0, min(told_s, each_s))
    return late_s, hurried, any(call.track for call in running.train.calls)


class _Reader:
    def __init__(self, rehearsal: Rehearsal) -> None:
        self._rehearsal, self._ids, self._layout = rehearsal, rehearsal.ids, rehearsal.layout

    def _name(self, place: str) -> Name:
        return self._layout.railway.places[place].label

    def of_its_own(self, run: Run) -> Iterator[Conflict]:
        late_s, hurried, booked = _alone(_Alone(run.running))
        for at in hurried:
            yield self._too_fast(run, at, late_s[at])
        if booked:
            yield from self._off_its_track(run)

    def _too_fast(self, run: Run, at: int, late_s: int) -> Conflict:
        calls, fastest_s = run.running.train.calls, run.running.calls_s
        left = next(each for each in reversed(range(at)) if calls[each].stops)
        start_s, end_s = calls[left].departure_s or 0, calls[at].arrival_s or 0
        text = say(
            "{train} has {allowed} s from {start} to {finish}, and needs {least} s",
            train=run.number,
            allowed=end_s - start_s,
            start=self._name(calls[left].place),
            finish=self._name(calls[at].place),
            least=fastest_s[at][0] - fastest_s[left][1],
        )
        places = calls[left].place, calls[at].place
        return Conflict(
            Kind.RUNNING_TIME, (self._ids[run],), places, start_s, end_s, self._so(text, run, at, late_s), at, late_s
        )

    def _so(self, cause: Text, run: Run, at: int, late_s: int) -> Text:
        place = self._name(run.running.train.calls[at].place)
        return say(
            "{cause}, so {train} is {late} s late at {place}", cause=cause, train=run.number, late=late_s, place=place
        )

    def waits(self, run: Run) -> Iterator[Conflict]:
        """Lateness that has been told of is told again only if it grows."""
        alone_s, told_s, told = _alone(_Alone(run.running))[0], 0, set()
        for at, late_s in lateness_s(run.running.train, call_times(run)).items():
            extra_s = late_s - max(0, alone_s[at])
            slack_s = MOST_LATE_S if told_s or alone_s[at] > MOST_LATE_S else 0
            if late_s > MOST_LATE_S and extra_s > told_s + slack_s:
                if (step := _deciding_wait(_step_with(run, at))) and step not in told:
                    told.add(step)
                    yield self._wait(step, at, late_s)
                told_s = extra_s
            told_s = max(0, min(told_s, extra_s))

    def catching_up(self) -> Iterator[Conflict]:
        for run, found in self._rehearsal.caught_up.items():
            for step, at, held_s, late_s in found:
                if step.ahead:
                    kind, places, text = self._on_line(step, step.ahead)
                    trains, text = (self._ids[step.ahead.run], self._ids[run]), self._so(text, run, at, late_s)
                    yield Conflict(kind, trains, places, step.time_s, step.time_s + held_s, text, at, late_s)

    def _wait(self, step: Step, at: int, late_s: int) -> Conflict:
        if step.cause is None:
            return self._closed(step, at, late_s)
        run, other = step.run, step.cause.run
        kind, places, text = self._clash(step, step.cause)
        if (own_s := _late_after(step.cause)) > max(MOST_LATE_S, late_s - MOST_LATE_S) and _is_held_earlier(
            step.cause, run
        ):
            kind, text = (
                Kind.KNOCK_ON,
                say(
                    "{second} waits at {place} for {first}, which is {late} s late itself",
                    second=run.number,
                    place=self._name(places[0]),
                    first=other.number,
                    late=own_s,
                ),
            )
        start_s = max(step.ready_s(), step.time_s - late_s) if step.index else run.running.train.start_s
        trains = self._ids[other], self._ids[run]
        return Conflict(
            kind, trains, places, start_s, max(start_s, step.time_s), self._so(text, run, at, late_s), at, late_s
        )

    def _closed(self, step: Step, at: int, late_s: int) -> Conflict:
        run, closures = step.run, self._rehearsal.traffic.closures
        closure = closures.before(step, step.time_s - 1)
        assert closure is not None
        text = say(
            "{closure} ({reason})", closure=closure.words(self._layout.describe(closure.segment)), reason=closure.reason
        )
        text = self._so(text, run, at, late_s)
        return Conflict(
            Kind.POSSESSION, (self._ids[run],), _places(step), step.ready_s(), step.time_s, text, at, late_s
        )

    def _clash(self, step: Step, cause: Step) -> tuple[Kind, tuple[str, str], Text]:
        first, second = cause.run.number, step.run.number
        here = _places(step)[0] if step.queue else step.run.running.train.calls[-1].place
        if step.run.formed_by is cause.run and not step.index:
            least_s = least_turnaround_s(cause.run.running.train, step.run.running.train)
            text = say(
                "the set of {first} needs {least} s at {place} to form {second}",
                first=first,
                least=least_s,
                place=self._name(here),
                second=second,
            )
            return Kind.TURNAROUND, (here, here), text
        if (shared := _shared(step, cause)) is None:
            here = _throat(step, cause, self._layout)
            text = say(
                "the routes of {first} and {second} cross at {place}",
                first=first,
                second=second,
                place=self._name(here),
            )
            return Kind.THROAT, (here, here), text
        mine, its = shared
        if isinstance(mine.segment, Line):
            return self._on_line(mine, its)
        here = _places(mine)[0]
        text = say(
            "{place} has no track for {second} until {first} has left",
            place=self._name(here),
            second=second,
            first=first,
        )
        return Kind.TRACK, (here, here), text

    def _on_line(self, mine: Step, its: Step) -> tuple[Kind, tuple[str, str], Text]:
        first, second, last = its.run.number, mine.run.number, mine
        opposing = mine.forward != its.forward
        while opposing and last.next and last.next.short and last.next.next and last.next.next.queue:
            last = last.next.next
        places = _places(mine)[0], _places(last)[1]
        start, finish = map(self._name, places)
        if last is not mine:
            text = say(
                "{first} and {second} are too long to pass each other anywhere between {start} and {finish}",
                first=first,
                second=second,
                start=start,
                finish=finish,
            )
        elif opposing:
            text = say(
                "{first} and {second} meet head on between {start} and {finish}",
                first=first,
                second=second,
                start=start,
                finish=finish,
            )
        else:
            text = say(
                "{second} is too close behind {first} between {start} and {finish}",
                first=first,
                second=second,
                start=start,
                finish=finish,
            )
        return Kind.MEET if opposing else Kind.HEADWAY, places, text

    def _off_its_track(self, run: Run) -> Iterator[Conflict]:
        calls = run.running.train.calls
        for stage, step in zip(run.running.stages, run.steps, strict=False):
            if (at := stage.station) is None or calls[at].track in (0, step.segment.number):
                continue
            if self._layout.drawn and not calls[at].stops:  # It names a running line, which the ARS changes freely.
                continue
            place, track, (start_s, end_s) = calls[at].place, calls[at].track, call_times(run)[at]
            booked = next((each for each in self._layout.tracks_at[place] if each.number == track), None)
            order = self._rehearsal.traffic.queues[booked.id].steps if booked else []
            there = (
                o.run
                for o in order
                if o.time_s <= step.exit.time_s + LEAST_HEADWAY_S and step.time_s <= o.exit.time_s + LEAST_HEADWAY_S
            )
            if booked is None:
                other, text = (
                    None,
                    say(
                        "{place} has no track {track} for {train}",
                        place=self._name(place),
                        track=track,
                        train=run.number,
                    ),
                )
            elif other := next((each for each in there if each is not run), None):
                text = say(
                    "{first} and {second} are both on {place} track {track}",
                    first=other.number,
                    second=run.number,
                    place=self._name(place),
                    track=track,
                )
            else:
                text = say(
                    "{train} is given {place} track {given}, since its own track {track} does not suit it then",
                    train=run.number,
                    place=self._name(place),
                    given=step.segment.number,
                    track=track,
                )
            trains = tuple(self._ids[each] for each in (other, run) if each)
            yield Conflict(Kind.BOOKED_TRACK, trains, (place, place), start_s, end_s, text, at)

    def _at_origin(self, kind: Kind, trains: tuple[int, ...], text: Text) -> Conflict:
        train = self._rehearsal.trains[trains[-1]]
        return Conflict(kind, trains, (train.way[0], train.way[0]), train.start_s, train.start_s, text)

    def refusals(self) -> Iterator[Conflict]:
        for train_id, cause in self._rehearsal.refusals.items():
            yield self._at_origin(Kind.NO_WAY, (train_id,), say("{words}", words=cause))

    def shared_numbers(self) -> Iterator[Conflict]:
        first: dict[str, int] = {}
        for train in self._rehearsal.trains.values():
            if (other := first.setdefault(train.number, train.id)) != train.id:
                text = say("two trains have the number {train}", train=train.number)
                yield self._at_origin(Kind.NUMBER, (other, train.id), text)

    def parted_sets(self) -> Iterator[Conflict]:
        runs = self._rehearsal.runs
        for one, other in self._rehearsal.links.items():
            if one in runs and other in runs and runs[one].forms is not runs[other]:
                text = say(
                    "the set of {first} cannot stay at {place} to form {second}",
                    first=runs[one].number,
                    place=self._name(runs[other].running.train.calls[0].place),
                    second=runs[other].number,
                )
                yield self._at_origin(Kind.TURNAROUND, (one, other), text)

    def close_followers(self) -> Iterator[Conflict]:
        """A planner may ask for more headway than the signals need. The ARS will not keep to it unless the times do."""
        headway_s = self._rehearsal.plan.patterns.headway_s
        queues = self._rehearsal.traffic.queues.values() if headway_s > LEAST_HEADWAY_S else ()
        for ahead, step in (pair for q in queues if isinstance(q.segment, Line) for pair in pairwise(q.steps)):
            short_s = headway_s - (step.time_s + step.times.passes_s - ahead.time_s - ahead.times.passes_s)
            if short_s > 0 and ahead.forward == step.forward and ahead.run is not step.run:
                places = _places(step)
                text = say(
                    "{second} is less than {headway} s behind {first} between {start} and {finish}",
                    first=ahead.run.number,
                    second=step.run.number,
                    headway=headway_s,
                    start=self._name(places[0]),
                    finish=self._name(places[1]),
                )
                trains, at = (self._ids[ahead.run], self._ids[step.run]), step.run.running.stages[step.index].first_call
                yield Conflict(Kind.HEADWAY, trains, places, step.time_s, step.time_s + short_s, text, at)


def _step_with(run: Run, at: int) -> Step:
    return next(step for stage, step in zip(run.running.stages, run.steps, strict=False) if at in stage.calls)


def _deciding_wait(step: Step) -> Step | None:
    """The last wait for another train or a possession, if that and not the timetable decides when this step is made."""
    while step.time_s == step.ready_s() and step.prev and step.time_s > step.run.floors_s[step.index]:
        step = step.prev
    return step if step.time_s > step.ready_s() else None


def _late_after(step: Step) -> int:
    """How late a train is at the stop that it makes next, or else at its last."""
    run = step.run
    first = run.running.stages[min(step.index, len(run.running.stages) - 1)].first_call
    late_s = lateness_s(run.running.train, call_times(run))
    return late_s[min((at for at in late_s if at >= first), default=max(late_s))]


def _is_held_earlier(step: Step, victim: Run) -> bool:
    """Whether its lateness has a cause of its own, and does not come from the very train that waits for it."""
    wait = _deciding_wait(step)
    return wait is None or wait.cause is None or wait.cause.run is not victim


def _shared(step: Step, cause: Step) -> tuple[Step, Step] | None:
    """The two trains' steps into the segment that one waits for the other to enter or to leave."""
    theirs: dict[Segment, Step] = {each.segment: each for each in (cause, cause.prev) if each and each.queue}
    onward = [step]
    while onward[-1].short and onward[-1].next:
        onward.append(onward[-1].exit)
    for mine in (*onward, step.prev):
        if mine and mine.queue and (its := theirs.get(mine.segment)) and its.time_s < mine.time_s:
            return mine, its
    return None


def _places(step: Step) -> tuple[str, str]:
    """Where its stage begins and ends."""
    stage, calls = step.run.running.stages[step.index], step.run.running.train.calls
    last = min(stage.calls.stop, len(calls) - 1) if stage.station is None else stage.station
    return calls[stage.first_call].place, calls[last].place


def _throat(step: Step, cause: Step, layout: Layout) -> str:
    """The place of the points that it waits for, which may lie beyond a segment that is too short to stand on."""
    while step.short and step.next and not any(each.ahead and each.ahead.freed()[0] is cause for each in step.claims):
        step = step.next
    way = step.choice.way if step.choice else None
    if way and way.place in layout.railway.places:
        return way.place
    return _places(step)[0] if step.queue else step.run.running.train.calls[-1].place
