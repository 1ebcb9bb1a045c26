"""Works out a train's times at its stops, and accounts for every second by which its lateness changed.

Lateness is taken at each arrival and departure, and is never below zero. At a stop, a train is due away when the
timetable and its least dwell allow. If it then stood at a clear signal the time is its own, and if it left as soon as
the signal cleared the time belongs to whatever kept the signal at stop. Between two stops, the timetable's allowance
absorbs what it can, so a planned meet costs nothing, and the rest is shared among the checks that the train met.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ars.statistics.evidence import Lineside, Mark, Trail
from ars.statistics.record import Cause, Change, Kind, Stop
from ctc.model.messages import OFFER_LEAD_S
from ctc.model.train import Call
from timetable.running import START_UP_S

STOPPING_S = 45  # From clearing the points to standing at the platform, at most.
DOUBT_S = 12  # A platform time is worked out from a track circuit's, and is not known more closely than this.
RESPONSE_S = 8  # A train that leaves a platform this soon after its signal clears was waiting for it.
SIGHTING_S = 32  # One that passes a signal this soon after it clears had to brake for it.
RESTART_S = 45  # The most that a train loses in getting back up to speed.
DIVERSION_S = 90  # The most that it loses over turnouts.
LATEST_S = 1 << 40
REGAINED = Cause(Kind.REGAINED)


class _Check(NamedTuple):
    cause: Cause
    place: str
    end_s: float
    seconds: float


def share(seconds: int, weights: Sequence[float]) -> list[int]:
    """Whole seconds in proportion to the weights, which add up exactly."""
    total, so_far, given, parts = sum(weights), 0.0, 0, []
    for weight in weights[:-1]:
        so_far += weight
        parts.append(round(seconds * so_far / total) - given)
        given += parts[-1]
    return [*parts, seconds - given]


class Start(NamedTuple):
    """When a train's depot offered it, when the centre let it on to the railway, and the train it was formed from.

    That one's set needed `turnaround_s` from when it stood.
    """

    offered_s: float | None
    admitted_s: float
    formed_from: str | None
    turnaround_s: int = 0


class Account:
    def __init__(self, trail: Trail, marks: list[Mark], lineside: Lineside, start: Start) -> None:
        self.stops: list[Stop] = []
        self.changes: list[Change] = []
        self._trail, self._marks, self._lineside, self._start = trail, marks, lineside, start
        self._calls, self._calls_s = trail.running.train.calls, trail.running.calls_s
        self._passes_s = [arrival_s for arrival_s, _ in self._calls_s]
        self._next = 0
        self._own_s, self._time_s = 0, 0.0  # The train's last known moment, on its own clock and by the time of day.
        self._late_s = 0
        self._after: _Check | None = None  # What it is still picking up speed from, and how much more that can cost.

    def settle(self, *, finished: bool) -> None:
        stops = [at for at, call in enumerate(self._calls) if call.stops]
        marks, going = self._marks, finished or bool(self._marks)
        for order, at in enumerate(stops):
            call, arrival_s, departure_s = self._calls[at], None, None
            own_s = self._calls_s[at][0]
            if going and order:
                checks = list(self._run_to(own_s))
                if going := finished or self._next < len(marks) or marks[-1].passing is None:
                    arrival_s = self._arrive(call, own_s, checks, self._calls[stops[order - 1]].place)
            if going and order + 1 < len(stops):
                while self._next < len(marks) and marks[self._next].own_s < self._calls_s[at][1]:
                    self._next += 1
                if going := finished or self._next < len(marks):
                    departure_s = self._depart(at, arrival_s, self._calls_s[stops[order + 1]][0])
            self.stops.append(Stop(call.place, call.arrival_s or 0, call.departure_s or 0, arrival_s, departure_s))

    def _run_to(self, own_s: int) -> Iterator[_Check]:
        marks = self._marks
        while self._next < len(marks) and (mark := marks[self._next]).own_s <= own_s:
            lost_s = mark.time_s - self._time_s - (mark.own_s - self._own_s)
            if lost_s > 2:
                yield from self._explain(mark, lost_s)
            if self._after and mark.time_s > self._after.end_s + 3 * RESTART_S:
                self._after = None
            self._own_s, self._time_s = mark.own_s, mark.time_s
            self._next += 1

    def _explain(self, mark: Mark, lost_s: float) -> Iterator[_Check]:
        """Why a train took longer than it should from the mark before to this one."""
        before = self._marks[self._next - 1] if self._next else mark
        place = self._calls[max(0, bisect_left(self._passes_s, mark.own_s) - 1)].place
        if self._checked_at(mark):
            checks = self._waits(mark, mark.place or place, lost_s)
            self._after = checks[-1]._replace(seconds=RESTART_S)
            yield from checks
            return
        if (after := self._after) and after.seconds > 0:
            yield after._replace(seconds=min(lost_s, after.seconds))
            self._after = after._replace(seconds=after.seconds - lost_s)
            lost_s -= after.seconds
        turnout = next((m for m in (mark, before, self._marks[max(0, self._next - 2)]) if m.diverted), None)
        following = self._marks[min(self._next + 1, len(self._marks) - 1)]
        if lost_s > 0 and (turnout := turnout or (following if following.diverted else None)):
            yield _Check(Cause(Kind.DIVERTED), turnout.place, turnout.time_s, min(lost_s, DIVERSION_S))
            lost_s -= DIVERSION_S
        if lost_s > 0:
            failure = self._lineside.failure((before.circuit, mark.circuit), self._time_s, mark.time_s)
            if not failure and lost_s < RESTART_S and self._checked_at(following):
                # The blocks are short, and it was braking for the signal after this one.
                yield from self._waits(following, following.place or place, lost_s)
            else:
                yield _Check(failure or Cause(Kind.SLOW_RUN), place, mark.time_s, lost_s)

    def _checked_at(self, mark: Mark) -> bool:
        return mark.passing is not None and mark.time_s - mark.passing.cleared_s <= SIGHTING_S

    def _waits(self, mark: Mark, place: str, seconds: float) -> list[_Check]:
        """What kept a signal at stop in the last so many seconds before it cleared."""
        assert mark.passing is not None
        end_s = mark.passing.cleared_s
        start_s = end_s - seconds
        waits = [wait for wait in self._trail.waits if wait.stage == mark.stage and wait.time_s <= end_s]
        if not waits:
            cause = self._lineside.failure((mark.passing.signal, mark.circuit), start_s, end_s + 1)
            other = mark.passing.after if mark.stage < 0 else ""
            return [_Check(cause or Cause(Kind.WAITED, other), place, end_s, seconds)]
        checks = []
        for wait, until_s in zip(waits, [*(wait.time_s for wait in waits[1:]), end_s], strict=True):
            if until_s > start_s:
                checks.append(_Check(wait.cause, place, until_s, until_s - start_s))
                start_s = until_s
        return checks

    def _arrive(self, call: Call, own_s: int, checks: list[_Check], origin: str) -> int:
        assert call.arrival_s is not None
        arrival_s = round(self._time_s + own_s - self._own_s)
        named = [check for check in checks if check.cause.kind is not Kind.SLOW_RUN or check.seconds > DOUBT_S]
        # With nothing to blame, the timetable gives the run too little time.
        self._reach(arrival_s - call.arrival_s, named or [_Check(Cause(Kind.SLOW_RUN), origin, arrival_s, 1)], origin)
        return arrival_s

    def _depart(self, at: int, arrival_s: int | None, next_stop_s: int) -> int:
        call, own_s = self._calls[at], self._calls_s[at][1]
        assert call.departure_s is not None
        due_s = call.departure_s if arrival_s is None else max(call.departure_s, arrival_s + call.least_dwell_s)
        departure_s, checks = due_s, list[_Check]()
        mark = self._marks[self._next] if self._next < len(self._marks) else None
        if mark and mark.own_s <= next_stop_s:
            left_s = round(mark.time_s - (mark.own_s - own_s))
            departure_s, checks = self._stand(call, mark, due_s, left_s, origin=arrival_s is None)
        elif arrival_s is None and not self._marks:
            # Its whole run is within one block, so nothing shows that it left later than it could.
            departure_s, checks = self._begin(call, LATEST_S)
        if arrival_s is not None:
            departure_s = max(departure_s, arrival_s)
        self._own_s, self._time_s = own_s, departure_s
        self._reach(min(due_s, departure_s) - call.departure_s, [], call.place)
        self._reach(departure_s - call.departure_s, checks, call.place)
        return departure_s

    def _stand(self, call: Call, mark: Mark, due_s: int, left_s: int, *, origin: bool) -> tuple[int, list[_Check]]:
        """When a train left a stop, and why that was after `due_s`. `mark` is the first that it passed."""
        own = Cause(Kind.LATE_START if origin else Kind.LONG_DWELL)
        ready_s, checks = self._begin(call, left_s) if origin else (due_s, [])
        starter = mark.passing if mark.place == call.place else None
        if not starter and self._checked_at(mark):
            return ready_s, checks  # It left a halt, and then waited on the line.
        if starter and left_s > ready_s and starter.cleared_s > max(ready_s, left_s - RESPONSE_S):
            if not starter.after and ready_s + DOUBT_S < (withdrawn_s := starter.stopped_s) < left_s:
                # It had stood at a clear signal until that was taken back.
                checks.append(_Check(own, call.place, withdrawn_s, withdrawn_s - ready_s))
                ready_s = round(withdrawn_s)
            self._after = None
            return left_s, checks + self._waits(mark, call.place, max(1, left_s - ready_s))
        doubt_s = DOUBT_S + (self._after.seconds if self._after and not starter else 0)
        if ready_s - DOUBT_S <= left_s <= ready_s + max(DOUBT_S, doubt_s):
            return ready_s, checks
        before = self._marks[self._next - 1].circuit if self._next else None
        own = self._lineside.failure((before, mark.circuit), ready_s, left_s) or own
        return left_s, [*checks, _Check(own, call.place, left_s, max(1, left_s - ready_s))]

    def _begin(self, call: Call, left_s: int) -> tuple[int, list[_Check]]:
        """When a train stood ready at its origin, and what made that later than the timetable."""
        (offered_s, admitted_s, formed_from, turnaround_s), waits = self._start, self._trail.waits
        if formed_from:
            steps = [(Cause(Kind.LATE_STOCK, formed_from), admitted_s + STOPPING_S + turnaround_s)]
        else:
            no_room = next((wait.cause for wait in reversed(waits) if wait.stage == 0), Cause(Kind.WAITED))
            steps = [(no_room, admitted_s + START_UP_S)]
            if offered_s is not None:
                # An offer that comes as a station's link is restored had been waiting for that.
                unheard = self._lineside.failure((call.place,), offered_s - 1, offered_s)
                steps.insert(0, (unheard or Cause(Kind.LATE_START), offered_s + OFFER_LEAD_S))
        ready_s, checks = call.departure_s or 0, []
        for cause, time_s in steps:
            if (until_s := min(left_s, time_s)) >= ready_s + 1:
                checks.append(_Check(cause, call.place, until_s, until_s - ready_s))
                ready_s = round(until_s)
        return ready_s, checks

    def _reach(self, late_s: int, checks: list[_Check], place: str) -> None:
        """Enter the change of lateness since it was last taken."""
        change_s, self._late_s = max(0, late_s) - self._late_s, max(0, late_s)
        if change_s < 0:
            self.changes.append(Change(REGAINED, place, round(self._time_s), -change_s))
        elif change_s:
            merged: dict[tuple[Cause, str], _Check] = {}
            for check in checks or [_Check(Cause(Kind.LONG_DWELL), place, self._time_s, 1)]:
                earlier = merged.get(key := (check.cause, check.place))
                merged[key] = check._replace(seconds=check.seconds + earlier.seconds) if earlier else check
            parts = share(change_s, [check.seconds for check in merged.values()])
            self.changes += [
                Change(check.cause, check.place, round(check.end_s), seconds)
                for check, seconds in zip(merged.values(), parts, strict=True)
                if seconds
            ]
