"""Finds an extra train a path through a plan, without moving any other."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from msgspec.structs import replace

from ctc.base.text import clock, say
from ctc.layout.layout import Layout
from ctc.model.train import LEAST_DWELL_S
from timetable.days import dates_of
from timetable.document import Plan, Refused, Service, Visit, railway_for
from timetable.edits import with_visits
from timetable.fitting import MOST_LOST_S, Runs, Timed, fit
from timetable.occupation import Occupation, usable
from timetable.timing import Timing

# These are wider than the least that the conflict check allows, so that the train does not cost the others time.
OPPOSING_GAP_S = 60
FOLLOWING_GAP_S = 180
TRACK_GAP_S = 90


def find_paths(plan: Plan, layout: Layout, trains: Sequence[Service]) -> list[Service]:
    """The highest class goes first. Each keeps clear of the trains that run on any of its days."""
    railway, found = railway_for(plan.patterns, layout.railway), {}
    placed = [train for train in plan.trains if train not in trains]
    for train in sorted(trains, key=lambda train: (railway.train_class(train.class_code).rank, train.start_s)):
        dates = dates_of(train.days, plan.period) if plan.period else None
        others = (t for t in placed if not plan.period or not dates or dates & dates_of(t.days, plan.period))
        found[train.id] = find_path(replace(plan, trains=tuple(others)), layout, train)
        placed.append(found[train.id])
    return [found[train.id] for train in trains]


def find_path(plan: Plan, layout: Layout, train: Service) -> Service:
    """It keeps its stops, dwells and chosen tracks, and leaves at its time or as soon after as it can."""
    timing = Timing(layout.railway, plan.patterns)
    dwells_s = {at: visit.departure_s - visit.arrival_s for at, visit in enumerate(train.visits) if visit.stops}
    runs = Runs(timing.railway, train.way, dwells_s, LEAST_DWELL_S, partial(timing.leg_s, train.class_code))
    times = fit(runs, train.start_s, _Others(plan, layout, train, timing))
    if times is None:
        raise Refused(
            say(
                "there is no path for {train} at {time} that loses less than {hours} hours",
                train=train.number,
                time=clock(train.start_s),
                hours=MOST_LOST_S // 3600,
            )
        )
    visits = [
        Visit(old.place, timed.arrival_s, timed.departure_s, old.stops, old.track * old.pinned, old.pinned)
        for old, timed in zip(train.visits, times, strict=True)
    ]
    return with_visits(train, visits)


class _Others:
    def __init__(self, plan: Plan, layout: Layout, train: Service, timing: Timing) -> None:
        self._tracks_at, self._visits = layout.tracks_at, train.visits
        self._length_m = timing.railway.train_class(train.class_code).length_m
        self._following_s = max(FOLLOWING_GAP_S, plan.patterns.headway_s)
        self._occupation = Occupation(layout)
        for other in plan.trains:
            for key, use in self._occupation.uses_of(other) if other.id != train.id else ():
                self._occupation.uses[key].add(use)

    def can_stand(self, way: tuple[str, ...], timed: Timed) -> bool:
        if (tracks := self._tracks_at.get(way[timed.at])) is None:
            return True
        visit, start_s = self._visits[timed.at], timed.arrival_s - TRACK_GAP_S
        others = self._occupation.uses[False, visit.place].during(start_s, timed.departure_s + TRACK_GAP_S)
        if visit.pinned and any(other.track == visit.track for other in others):
            return False
        moments_s = (max(start_s, other.start_s) for other in others)
        most = max((sum(o.start_s <= s <= o.end_s + TRACK_GAP_S for o in others) for s in moments_s), default=0)
        return most < len(usable(tracks, self._length_m, stops=timed.stands))

    def can_run(self, way: tuple[str, ...], times: list[Timed]) -> bool:
        ends = [times[0], *(timed for timed in times[1:-1] if way[timed.at] in self._tracks_at), times[-1]]
        return all(
            self._line_is_free(way, here, there) and self.can_stand(way, there) for here, there in pairwise(ends)
        )

    def _line_is_free(self, way: tuple[str, ...], here: Timed, there: Timed) -> bool:
        line, forward = self._occupation.line(way[here.at], way[here.at + 1])
        enters_s, leaves_s, gap_s = here.departure_s, there.arrival_s, self._following_s
        for other in self._occupation.uses[True, line].during(enters_s - gap_s, leaves_s + gap_s):
            if other.forward == forward:
                gaps_s = enters_s - other.start_s, leaves_s - other.end_s
                if min(gaps_s) < gap_s and max(gaps_s) > -gap_s:
                    return False
            elif enters_s < other.end_s + OPPOSING_GAP_S and other.start_s < leaves_s + OPPOSING_GAP_S:
                return False
        return True
