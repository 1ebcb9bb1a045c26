"""The station tracks and lines that a train could use, stage by stage, and which of them it prefers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from ctc.layout.elements import Lie, Line, Segment, Track
from ctc.layout.layout import Layout, Way
from ctc.model.railway import ANY_CLASS, End
from ctc.model.train import Train

STANDING_MARGIN_M = 15

# What a choice costs, in the unit of lateness: seconds times the weight of the class.
TURNOUT_COST = 1
CROSSING_COST = 12
PRIORITY_COST = 20
TOO_SHORT_COST = 60
WRONG_LINE_COST = 150
BOOKED_TRACK_RANKS = 3  # A track that the timetable names comes this far before the first in the priority table.


class Choice(NamedTuple):
    """A segment, and the way into it, which is None where the train starts.

    A `short` segment cannot hold the train. Only a dispatcher routes a train to one that is not `listed`.
    """

    way: Way | None
    segment: str
    forward: bool
    cost: int
    short: bool = False
    wrong_line: bool = False
    listed: bool = True


Position = tuple[str, bool]
Choices = Mapping[Position | None, tuple[Choice, ...]]


class Stage(NamedTuple):
    """A station, or the line between two. `calls` are the indexes of the train's calls that lie in it.

    `choices` is keyed by the segment of the stage before, and the direction in which the train entered that.
    """

    on_line: bool
    calls: range
    choices: Choices
    reverses: bool = False

    @property
    def first_call(self) -> int:
        """The call at the station, or the one at which the train takes the line."""
        return max(0, self.calls.start - self.on_line)


class _Needs(NamedTuple):
    """What a train asks of a station track."""

    stops: bool = False
    must_fit: bool = False
    terminates: bool = False
    track: int = 0


_NO_NEEDS = _Needs()


class CannotRun(Exception):
    """The layout has no chain of tracks and routes for a train."""


class Courses:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._priorities = {(p.place, p.class_code, p.enters_by): p.tracks for p in layout.railway.priorities}
        self._known: dict[object, Choices] = {}

    def stages(self, train: Train) -> list[Stage]:
        places = [call.place for call in train.calls]
        controlled = [i for i, place in enumerate(places) if place in self.layout.tracks_at]
        stages: list[Stage] = []
        for before, at in zip([-1, *controlled], [*controlled, len(places)], strict=True):
            first = max(before, 0)
            if at > 0 and first < len(places) - 1:
                lines = self.layout.lines_along[places[first], places[first + 1]]
                choices = self._choices(train, stages, [(line.id, forward) for line, forward in lines], _NO_NEEDS)
                stages.append(Stage(True, range(before + 1, at), choices))
            if at < len(places):
                stages.append(self._station(train, at, stages))
        return stages

    def _station(self, train: Train, at: int, stages: list[Stage]) -> Stage:
        railway, calls = self.layout.railway, train.calls
        place = calls[at].place
        leaves_by = railway.end_towards(place, calls[at + 1].place) if at + 1 < len(calls) else None
        enters_by = railway.end_towards(place, calls[at - 1].place) if at else (leaves_by or End.A).other
        positions = [(track.id, enters_by is End.A) for track in self.layout.tracks_at[place]]
        reverses = leaves_by is enters_by
        needs = _Needs(calls[at].stops, reverses or not at, at == len(calls) - 1, calls[at].track)
        choices = self._choices(train, stages, positions, needs)
        return Stage(False, range(at, at + 1), choices, reverses)

    def _choices(self, train: Train, stages: list[Stage], positions: list[Position], needs: _Needs) -> Choices:
        origins = self._positions(stages[-1]) if stages else ()
        turned = bool(stages) and stages[-1].reverses
        key = (origins, turned, tuple(positions), needs, train.train_class.code)
        if key not in self._known:
            found: dict[Position | None, tuple[Choice, ...]] = {}
            for segment, forward in origins:
                ways = self.layout.ways_from[segment, forward != turned]
                options = [(w, w.target, w.target_forward) for w in ways if (w.target, w.target_forward) in positions]
                found[segment, forward] = tuple(self._priced(train, options, needs))
            if not stages:
                found[None] = tuple(self._priced(train, [(None, *position) for position in positions], needs))
            self._known[key] = found
        return self._known[key]

    @staticmethod
    def _positions(stage: Stage) -> tuple[Position, ...]:
        return tuple(dict.fromkeys((c.segment, c.forward) for choices in stage.choices.values() for c in choices))

    def _priced(
        self,
        train: Train,
        options: list[tuple[Way, str, bool]] | list[tuple[None, str, bool]],
        needs: _Needs,
    ) -> Iterator[Choice]:
        for way, segment_id, forward in options:
            segment = self.layout.segments[segment_id]
            short = not holds(segment, train.train_class.length_m)
            cost = TOO_SHORT_COST * short + (_way_cost(way, needs.stops) if way else 0)
            if isinstance(segment, Line):
                wrong = segment.wrong_line(forward)
                yield Choice(way, segment_id, forward, cost + WRONG_LINE_COST * wrong, short, wrong)
            elif not (short and needs.must_fit):
                rank = self._priority(train, segment, forward, needs)
                if needs.track:
                    rank = 0 if segment.number == needs.track else None if rank is None else rank + BOOKED_TRACK_RANKS
                yield Choice(
                    way, segment_id, forward, cost + PRIORITY_COST * (rank or 0), short, False, rank is not None
                )

    def _priority(self, train: Train, track: Track, forward: bool, needs: _Needs) -> int | None:
        """The track's position in the priority route table (3.3.10). With no table, every usable track is first."""
        enters_by = End.A if forward else End.B
        for code in (train.train_class.code, ANY_CLASS):
            if table := self._priorities.get((track.place, code, enters_by)):
                if needs.terminates:
                    table = (*table[1:], table[0])  # Rule 18: it leaves the first track to through trains.
                return table.index(track.number) if track.number in table else None
        has_platforms = any(other.platform for other in self.layout.tracks_at[track.place])
        return None if needs.stops and not train.freight and has_platforms and not track.platform else 0


def holds(segment: Segment, length_m: float) -> bool:
    """Whether a train can stand on a segment and leave the points behind it free."""
    return length_m + STANDING_MARGIN_M <= segment.length_m


def _way_cost(way: Way, stops: bool) -> int:
    """The straight road is best, above all for a train that does not stop, and crossing other lines is worst."""
    turnouts = sum(lie is Lie.REVERSE for route in way.routes for _, lie in route.points)
    return CROSSING_COST * (len(way.circuits) - len(way.routes)) + TURNOUT_COST * turnouts * (1 if stops else 2)


def preferred(layout: Layout, train: Train, stages: list[Stage], *, listed_only: bool = True) -> list[Choice]:
    """The cheapest chain of choices, as if the train had the railway to itself."""
    best: dict[Position | None, tuple[int, list[Choice]]] = {None: (0, [])}
    for stage in stages:
        reached: dict[Position | None, tuple[int, list[Choice]]] = {}
        for position, (cost, chain) in best.items():
            for choice in stage.choices.get(position, ()):
                key = (choice.segment, choice.forward)
                if (choice.listed or not listed_only) and (key not in reached or cost + choice.cost < reached[key][0]):
                    reached[key] = (cost + choice.cost, [*chain, choice])
        if not reached:
            raise CannotRun(f"train {train.number}: {_why_not(layout, train, stage, best)}")
        best = reached
    chain = min(best.values(), key=lambda found: found[0])[1]
    _check_tail(layout, train, chain)
    return chain


def _why_not(layout: Layout, train: Train, stage: Stage, positions: Iterable[Position | None]) -> str:
    at = min(stage.calls.start, len(train.calls) - 1)
    place, length_m = layout.railway.places[train.calls[at].place], train.train_class.length_m
    if not stage.on_line:
        longest = max(layout.tracks_at[place.code], key=lambda track: track.length_m)
        if (stage.reverses or not at) and not holds(longest, length_m):
            return (
                f"it is {length_m:g} m long, and the longest track at {place.name}, where it"
                f" {'reverses' if at else 'starts'}, is {longest.length_m:g} m; it needs {STANDING_MARGIN_M} m to spare"
            )
        if any(stage.choices.get(position) for position in positions):
            return f"no track that it can reach at {place.name} has a platform, or is in its class's priority table"
    return f"no track or route that it can use leads on to {place.name}"


def _check_tail(layout: Layout, train: Train, chain: list[Choice]) -> None:
    """On a ring, a train has to be out of a segment before it can be let into it again."""
    left_m: dict[Position, float] = {}
    at_m, length_m = 0.0, train.train_class.length_m
    for choice in chain:
        position = choice.segment, choice.forward
        if position in left_m and (round_m := at_m - left_m[position]) < length_m + STANDING_MARGIN_M:
            raise CannotRun(
                f"train {train.number}: it is {length_m:g} m long and would meet its own tail, since it comes back to"
                f" {layout.describe(choice.segment)} {round_m:.0f} m after leaving it"
            )
        at_m += sum(sum(route.lengths_m) for route in choice.way.routes) if choice.way else 0
        left_m[position] = at_m = at_m + layout.segments[choice.segment].length_m


def can_follow(courses: Courses, train: Train) -> bool:
    """Whether a train from anywhere at all has a course on this layout."""
    calls = train.calls
    joined = all((one.place, other.place) in courses.layout.lines_along for one, other in pairwise(calls))
    if len(calls) < 2 or not joined or not (calls[0].stops and calls[-1].stops):
        return False
    try:
        preferred(courses.layout, train, courses.stages(train))
    except CannotRun:
        return False
    return True
