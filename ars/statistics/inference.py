"""Infers why observed trains lost time. Their records have no signals in them, only where trains were and when."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter

from ars.observed.running import ObservedTrain, Sighting
from ars.observed.samples import Event
from ars.statistics.record import Cause, Change, Kind
from ctc.model.railway import Railway

LEAST_CHANGE_S = 90  # Lateness in whole minutes flickers by one from stop to stop.
OUT_OF_PATH_S = 120
HEADWAY_S = 120
MOST_EXTRA_S = 300  # A wait for a train is seldom much longer than that train is late.
_REGAINED, _DEPARTURE = Cause(Kind.REGAINED), Event.DEPARTURE


class Inference:
    """`timings` are those of each of the day's `trains`."""

    def __init__(self, railway: Railway, trains: Sequence[ObservedTrain], timings: Sequence[list[Sighting]]) -> None:
        self._railway = railway
        self._seen: dict[str, list[tuple[int, ObservedTrain, Sighting]]] = defaultdict(list)
        for train, own in zip(trains, timings, strict=True):
            calls, due_s = train.train.calls, train.due_s
            for each in own:
                time_s = due_s[each.call][each.event is _DEPARTURE] + each.late_s
                self._seen[calls[each.call].place].append((time_s, train, each))
        for seen in self._seen.values():
            seen.sort(key=itemgetter(0))

    def changes(self, train: ObservedTrain, at_stops: Sequence[Sighting]) -> Iterator[tuple[Change, str]]:
        """They add up to its lateness at the last stop where it was timed. Each comes with the railway's own cause.

        Small changes are carried forward until they amount to something.
        """
        level_s, before = 0, None
        for timing in at_stops:
            change_s = (timing.late_s if timing.late_s > 0 else 0) - level_s
            if change_s and (
                abs(change_s) >= LEAST_CHANGE_S
                or not before
                or timing is at_stops[-1]
                or (timing.cause and change_s > 0)
            ):
                cause = self._cause(train, before, timing) if change_s > 0 else _REGAINED
                place = train.train.calls[(before or timing).call].place
                yield Change(cause, place, train.time_s(timing), abs(change_s)), timing.cause * (change_s > 0)
                level_s += change_s
            before = timing

    def _cause(self, train: ObservedTrain, before: Sighting | None, after: Sighting) -> Cause:
        if before is None:
            return Cause(Kind.LATE_START if after.call == 0 and train.starts_here else Kind.ALREADY_LATE)
        if not after.cause and (other := min(self._in_the_way(train, before, after), default=None)):
            return Cause(Kind.WAITED, other[1])
        if before.call == after.call:
            return Cause(Kind.LONG_DWELL)
        stopped = any(call.stops for call in train.train.calls[before.call + 1 : after.call])
        only_ran = before.event is _DEPARTURE and after.event is not _DEPARTURE and not stopped
        return Cause(Kind.SLOW_RUN if only_ran else Kind.LOST_ON_THE_WAY)

    def _in_the_way(self, train: ObservedTrain, before: Sighting, after: Sighting) -> Iterator[tuple[int, str]]:
        """Trains that were at a place between when this one would have left it and when it did, and how long before.

        One of the two must have been out of its path, since the timetable allows for the rest.
        """
        calls = train.train.calls
        for at in range(before.call + (before.event is _DEPARTURE), after.call + 1):
            place, due_s = calls[at].place, train.due_s[at][at < after.call or after.event is _DEPARTURE]
            first_s, last_s = due_s + max(0, before.late_s) - HEADWAY_S, due_s + after.late_s
            seen = self._seen[place]
            for index in range(bisect_left(seen, first_s, key=itemgetter(0)), len(seen)):
                time_s, other, sighting = seen[index]
                if time_s > last_s + HEADWAY_S:
                    break
                explains = after.late_s - max(0, before.late_s) <= sighting.late_s + MOST_EXTRA_S
                if other is not train and explains and max(before.late_s, sighting.late_s) >= OUT_OF_PATH_S:
                    (came, goes), (its_came, its_goes) = _sides(train, at), _sides(other, sighting.call)
                    followed = time_s <= last_s and ((came and came == its_came) or (goes and goes == its_goes))
                    met = goes and goes == its_came and self._railway.between[place, goes].tracks == 1
                    if followed or met:
                        yield abs(last_s - time_s), other.train.number


def _sides(train: ObservedTrain, at: int) -> tuple[str, str]:
    """The places before and after a call."""
    calls = train.train.calls
    return calls[at - 1].place if at else "", calls[at + 1].place if at + 1 < len(calls) else ""
