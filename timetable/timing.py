"""Gives trains their times, from a plan's patterns or else from the railway (specification 3.3.10)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from statistics import median_low

from msgspec.structs import replace

from ctc.base.text import say
from ctc.model.motion import KMH
from ctc.model.railway import PlaceKind, Railway
from ctc.model.train import LEAST_DWELL_S, Train
from timetable.document import Patterns, Refused, RunningTime, Service, Visit, railway_for, train_of
from timetable.edits import shifted, with_number, with_visits
from timetable.fitting import POINTS_S, RECOVERY, on_step
from timetable.paths import NoPath, Paths


class Timing:
    def __init__(self, railway: Railway, patterns: Patterns) -> None:
        self.railway = railway_for(patterns, railway)
        self.paths = Paths(self.railway)
        self._stops = patterns.stops
        self._times = {(time.class_code, time.start, time.finish): time for time in patterns.running_times}
        self._marks = cache(self._add_up)

    def running_time(self, class_code: str, start: str, finish: str) -> RunningTime:
        if known := self._times.get((class_code, start, finish)):
            return known
        stock, section = self.railway.train_class(class_code), self.railway.between[start, finish]
        speed_ms = min(stock.max_kmh, section.max_kmh) * KMH
        pass_s = round(section.km * 1000 / speed_ms * RECOVERY)
        starting_s, stopping_s = speed_ms / stock.accel_ms2 / 2, speed_ms / stock.brake_ms2 / 2
        return RunningTime(class_code, start, finish, pass_s, round(starting_s), round(stopping_s) + POINTS_S)

    def dwell_s(self, class_code: str, place: str) -> int | None:
        """None where the class passes."""
        if class_code in self._stops:
            return self._stops[class_code].get(place)
        return None if self.railway.places[place].kind is PlaceKind.SIGNAL else LEAST_DWELL_S

    def _add_up(self, class_code: str, way: tuple[str, ...]) -> list[int]:
        times = [self.running_time(class_code, *pair) for pair in pairwise(way)]
        marks_s = list(accumulate((time.pass_s for time in times), initial=times[0].start_s))[1:]
        marks_s[-1] += times[-1].stop_s
        return marks_s

    def leg_s(self, class_code: str, way: tuple[str, ...], run_s: int | None = None) -> list[int]:
        """From rest to rest, the seconds to each place after the first. `run_s` is the whole, if that is fixed."""
        marks_s = self._marks(class_code, way)
        if run_s is None:
            least_s = self.paths.least_running_s(self.railway.train_class(class_code), way)
            run_s = on_step(max(marks_s[-1], least_s))
        return [*(round(mark_s * run_s / max(1, marks_s[-1])) for mark_s in marks_s[:-1]), run_s]

    def generate(
        self, number: str, class_code: str, origin: str, destination: str, departure_s: int, via: Sequence[str] = ()
    ) -> Service:
        """It stops where its class does, and at each place of `via`."""
        way, chosen = [origin], {0}
        for place in (*via, destination):
            try:
                way += self.paths.between(way[-1], place)[1:]
            except NoPath:
                start, finish = (
                    self.railway.places[code].label if code in self.railway.places else code
                    for code in (way[-1], place)
                )
                raise Refused(say("no way leads from {start} to {finish}", start=start, finish=finish)) from None
            chosen.add(len(way) - 1)
        visits = []
        for at, place in enumerate(way):
            dwell_s = 0 if at in (0, len(way) - 1) else self.dwell_s(class_code, place)
            if dwell_s is None and at in chosen:
                dwell_s = LEAST_DWELL_S
            visits.append(Visit(place, departure_s, departure_s + (dwell_s or 0), dwell_s is not None))
            self._check_stop(way, at, stops=dwell_s is not None)
        return self.retimed(with_number(Service(0, "", class_code, tuple(visits)), number))

    def _check_stop(self, way: Sequence[str], at: int, *, stops: bool) -> None:
        place, inside = self.railway.places[way[at]], 0 < at < len(way) - 1
        ends = {self.railway.end_towards(way[at], way[i]) for i in (at - 1, at + 1)} if inside else ()
        if len(ends) == 1 and not place.controlled:
            raise Refused(say("a train cannot reverse at {place}, which is a halt", place=place.label))
        if len(ends) < 2 and not stops:
            raise Refused(say("the train starts, ends or reverses at {place}, so it must stop", place=place.label))

    def retimed(self, train: Service) -> Service:
        """The same stops and dwells, with the patterns' running times."""
        return with_visits(train, self._timed(train.class_code, train.visits))

    def with_stop(self, train: Service, at: int, dwell_s: int | None) -> Service:
        """Stop there, or with None pass. Later times follow."""
        self._check_stop(train.way, at, stops=dwell_s is not None)
        if dwell_s is not None and dwell_s < 0:
            raise Refused(say("a train cannot leave before it arrives"))
        visits, old = list(train.visits), train.visits[at]
        visits[at] = replace(old, departure_s=old.arrival_s + (dwell_s or 0), stops=dwell_s is not None)
        if visits[at].stands == old.stands:
            visits[at + 1 :] = shifted(visits[at + 1 :], visits[at].departure_s - old.departure_s)
            return with_visits(train, visits)
        first = next(i for i in reversed(range(at)) if visits[i].stands)
        last = next(i for i in range(at + 1, len(visits)) if visits[i].stands)
        middle = self._timed(train.class_code, visits[first : last + 1])
        later = shifted(visits[last + 1 :], middle[-1].departure_s - visits[last].leaves_s)
        return with_visits(train, [*visits[:first], *middle, *later])

    def _timed(self, class_code: str, visits: Sequence[Visit]) -> list[Visit]:
        timed = [replace(visits[0], held_s=0)]
        for here, there in pairwise(i for i, visit in enumerate(visits) if visit.stands):
            way, leaves_s = tuple(visit.place for visit in visits[here : there + 1]), timed[-1].departure_s
            for v, after_s in zip(visits[here + 1 : there + 1], self.leg_s(class_code, way), strict=True):
                times_s = leaves_s + after_s, leaves_s + after_s + v.departure_s - v.arrival_s
                timed.append(Visit(v.place, *times_s, v.stops, v.track * v.pinned, v.pinned))
        return timed

    def as_published(self, train: Service) -> Service:
        """With nothing that was worked out: its passing times are only spread between its stops."""
        return replace(train, visits=self.service(train_of(train, self.railway)).visits)

    def service(self, train: Train) -> Service:
        """A published train, with its passing times spread between its stops."""
        calls, code = train.calls, train.train_class.code
        stops = {
            i: Visit(call.place, call.arrival_s or 0, call.departure_s or 0, True, call.track, call.track > 0)
            for i, call in enumerate(calls)
            if call.stops
        }
        visits = [stops[0]]
        for here, there in pairwise(stops):
            if there > here + 1:
                way, leaves_s = tuple(call.place for call in calls[here : there + 1]), stops[here].departure_s
                marks_s = self.leg_s(code, way, stops[there].arrival_s - leaves_s)
                visits += (
                    Visit(call.place, leaves_s + s, leaves_s + s, False, call.track, call.track > 0)
                    for call, s in zip(calls[here + 1 : there], marks_s, strict=False)
                )
            visits.append(stops[there])
        return Service(0, train.number, code, tuple(visits), train.freight, appearance=train.appearance)


def times_from_layout(railway: Railway, class_codes: Iterable[str]) -> tuple[RunningTime, ...]:
    timing = Timing(railway, Patterns())
    return tuple(timing.running_time(code, *pair) for code in class_codes for pair in railway.between)


def times_from_day(railway: Railway, trains: Iterable[Service]) -> tuple[RunningTime, ...]:
    """The layout's times, scaled on each section to the median of what a class's trains are given there."""
    timing = Timing(railway, Patterns())
    ratios: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    for train in trains:
        way, visits = train.way, train.visits
        for here, there in pairwise(i for i, visit in enumerate(visits) if visit.stops):
            leg = way[here : there + 1]
            ratio = (visits[there].arrival_s - visits[here].departure_s) / timing._marks(train.class_code, leg)[-1]
            for start, finish in pairwise(leg):
                ratios[train.class_code, start, finish].append(ratio)
    found = []
    for key, each in ratios.items():
        time, ratio = timing.running_time(*key), median_low(each)
        found.append(RunningTime(*key, *(int(s * ratio) for s in (time.pass_s, time.start_s, time.stop_s))))
    return tuple(found)


def with_patterns_of(patterns: Patterns, railway: Railway, trains: Sequence[Service]) -> Patterns:
    """A class that has no stops, or no running times, takes those of these trains."""
    timed = {time.class_code for time in patterns.running_times}
    times = times_from_day(railway_for(patterns, railway), (t for t in trains if t.class_code not in timed))
    return replace(
        patterns, stops=stops_from_day(trains) | patterns.stops, running_times=patterns.running_times + times
    )


def stops_from_day(trains: Iterable[Service]) -> dict[str, dict[str, int]]:
    """A class stops where at least half of its trains that come by do, for their median dwell."""
    comes: Counter[tuple[str, str]] = Counter()
    dwells: dict[tuple[str, str], list[int]] = defaultdict(list)
    found: dict[str, dict[str, int]] = {}
    for train in trains:
        found[train.class_code] = {}
        for visit in train.visits:
            comes[train.class_code, visit.place] += 1
            if visit.stops:
                dwells[train.class_code, visit.place].append(visit.departure_s - visit.arrival_s)
    for (code, place), each in dwells.items():
        if 2 * len(each) >= comes[code, place]:
            found[code][place] = median_low([dwell_s for dwell_s in each if dwell_s] or [LEAST_DWELL_S])
    return found
