"""The station tracks and lines that a train could use, stage by stage, and which of them it prefers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ctc.layout.elements import Lie, Line, Track
from ctc.layout.layout import Layout, Way
from ctc.layout.road import SIGNAL_MARGIN_M, STANDING_MARGIN_M, holds, standing_margin_m, starting_blocks
from ctc.model.railway import ANY_CLASS, End
from ctc.model.train import Call, Train
from timetable.legs import Leg, Levels, Move, Spot, leading_to
from timetable.throats import Need, Throats

# What a choice costs, in the unit of lateness: seconds times the weight of the class.
TURNOUT_COST = 1
CROSSING_COST = 12
PRIORITY_COST = 20
TOO_SHORT_COST = 60
WRONG_LINE_COST = 150
OTHER_LINE_COST = 30  # For each place that it passes on a line other than the booked one, or is not booked to pass.
BOOKED_TRACK_RANKS = 3  # A track that the timetable names comes this far before the first in the priority table.
LAST_RESORT = 10_000
MOST_COURSES = 8


class Choice(NamedTuple):
    """A segment, and the way into it, which is None where the train starts.

    A `short` segment is no place for the train to wait. Only a dispatcher routes a train to one that is not `listed`.
    The way `needs` these throats. A train that starts on a line takes its `first_blocks`, up to its next signal.
    """

    way: Way | None
    segment: str
    forward: bool
    cost: int
    short: bool = False
    wrong_line: bool = False
    listed: bool = True
    needs: tuple[Need, ...] = ()
    first_blocks: int = 0


Position = tuple[str, bool]
Choices = Mapping[Position | None, tuple[Choice, ...]]


class Stage(NamedTuple):
    """A train's move onto a track or a line. `calls` are the indexes of the calls that it makes there or on the way.

    `choices` is keyed by the segment of the stage before, and the direction in which the train entered that.
    `station` is the call that it makes on a station's own track.
    """

    on_line: bool
    calls: range
    choices: Choices
    reverses: bool = False
    station: int | None = None

    @property
    def first_call(self) -> int:
        """The call at the station, or else the last that the train makes before it."""
        return max(0, self.calls.start - 1) if self.station is None else self.station


class _Variant(NamedTuple):
    """One way to make a leg. Its stages count their calls from the leg's first, and it ends on one of `ends`."""

    stages: tuple[Stage, ...]
    ends: tuple[Spot, ...]


class CannotRun(Exception):
    """The layout has no chain of tracks and routes for a train."""


class Courses:
    """A course is found a leg at a time, from station to station, since a day's trains share most of their legs.

    All the choices of a course take the same number of stages, so that a stage means the same whichever is taken.
    Where the track offers more or fewer, the course is the one with the train's cheapest chain.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._priorities = {(p.place, p.class_code, p.enters_by): p.tracks for p in layout.railway.priorities}
        self._throats = Throats(layout)
        self._known: dict[object, tuple[list[_Variant], int]] = {}
        elsewhere = [each for route in layout.routes.values() for each in route.profile.platforms]
        elsewhere += [each for it in layout.segments.values() for each, own in layout.platforms_on(it, True) if not own]
        # The stations at which a train that passes, and one that stops, can only be on one of their tracks.
        self._stations = (
            layout.tracks_at.keys() - {each.place for each in elsewhere},
            layout.tracks_at.keys() - {each.place for each in elsewhere if each.passengers},
        )

    def stages(self, train: Train, via: frozenset[str] = frozenset()) -> list[Stage]:
        """By way of as many as it can of the segments `via`. Raises `CannotRun`."""
        calls, stock = train.calls, train.train_class
        asked = [(call.place, call.arrival_s is not None, call.track) for call in calls]
        cuts = [at for at in range(1, len(calls) - 1) if asked[at][0] in self._stations[asked[at][1]]]
        courses: list[tuple[list[Stage], tuple[Spot, ...]]] = [([], ())]
        for first, last in pairwise([0, *cuts, len(calls) - 1]):
            leg = tuple(asked[first : last + 1]), last == len(calls) - 1, stock.code, stock.length_m, train.freight, via
            longer, furthest = [], 1
            for stages, origins in courses:
                if (key := (origins, leg)) not in self._known:
                    found = Leg(self.layout, stock.length_m, origins, calls[first : last + 1], leg[1])
                    variants = [self._variant(train, first, levels, via) for levels in found.variants()]
                    self._known[key] = variants, found.furthest
                variants, made = self._known[key]
                furthest = max(furthest, made)
                longer += [([*stages, *_counted_from(first, each.stages)], each.ends) for each in variants]
            if not longer:
                raise CannotRun(f"train {train.number}: {_why_no_leg(self.layout, train, first, first + furthest)}")
            if len(longer) > (1 if leg[1] else MOST_COURSES):
                longer.sort(key=lambda course: _least_cost(course[0], via))
            courses = longer[:MOST_COURSES]
        return _without_dead_ends(courses[0][0])

    def _variant(self, train: Train, first: int, levels: Levels, via: frozenset[str]) -> _Variant:
        """The moves that stop and turn at the same stages as the cheapest chain does, as choices."""
        priced = {move: self._priced(train, first, move) for level in levels for move in level}
        usual = _cheapest(levels, lambda move: _weight(priced[move], via) + LAST_RESORT * move.spot.turned)

        def pattern(move: Move) -> tuple[object, ...]:
            stops = [at for at, _ in move.calls if train.calls[first + at].stops]
            return move.spot.turned, stops, move.at_station and move.spot.made - 1 in stops

        alike = []
        for level, model in zip(levels, usual, strict=True):
            made = {move.spot[:2]: move.spot.made for move in (*level, model)}
            alike.append([m for m in level if pattern(m) == pattern(model) and made[m.spot[:2]] == m.spot.made])
        levels, stages = leading_to(alike), []
        for level, model in zip(levels, usual, strict=True):
            choices: dict[Position | None, tuple[Choice, ...]] = defaultdict(tuple)
            for move in level:
                choices[(move.origin.segment, move.origin.forward) if move.origin else None] += (priced[move],)
            spot, on_line = model.spot, model.spot.segment in self.layout.lines
            calls = range(model.origin.made if model.origin else 0, spot.made)
            stages.append(Stage(on_line, calls, dict(choices), spot.turned, calls[-1] if model.at_station else None))
        return _Variant(tuple(stages), tuple(dict.fromkeys(move.spot._replace(made=1) for move in levels[-1])))

    def _priced(self, train: Train, first: int, move: Move) -> Choice:
        layout, way, forward = self.layout, move.way, move.spot.forward
        segment, length_m = layout.segments[move.spot.segment], train.train_class.length_m
        calls = [(train.calls[first + at], platform) for at, platform in move.calls]
        call = calls.pop()[0] if move.at_station else None
        booked = [platform.number == each.track for each, platform in calls if each.track and layout.drawn]
        # A train can stand across a boundary, and foul nothing of ours.
        short = not holds(segment, length_m) and (segment.id, forward == bool(way)) not in layout.boundary_beyond
        cost = _way_cost(layout, way, bool(call and call.stops)) if way else 0
        cost += OTHER_LINE_COST * (move.unbooked + booked.count(False))
        needs = self._throats.needs(way, segment.id)
        if short and way and segment.id in self._throats.overhung and not (call and call.stops):
            free_m = way.length_m + segment.length_m - length_m - SIGNAL_MARGIN_M
            if free_m >= 0:
                short, needs = (
                    False,
                    tuple(it._replace(kept=it.kept or it.share * way.length_m > free_m) for it in needs),
                )
        choice = Choice(way, segment.id, forward, cost, short, needs=needs)
        if isinstance(segment, Line):
            wrong = segment.wrong_line(forward) and not any(booked)
            blocks = 0 if way else starting_blocks(layout, segment, forward, train.calls[0].place, length_m).stop
            cost += TOO_SHORT_COST * short + WRONG_LINE_COST * wrong
            return choice._replace(cost=cost, wrong_line=wrong, first_blocks=blocks)
        if call is None:
            return choice
        rank = self._priority(train, segment, forward, call, first + move.spot.made == len(train.calls))
        if call.track:
            rank = 0 if segment.number == call.track else None if rank is None else rank + BOOKED_TRACK_RANKS
        return choice._replace(
            cost=cost + TOO_SHORT_COST * short + PRIORITY_COST * (rank or 0), listed=rank is not None
        )

    def _priority(self, train: Train, track: Track, forward: bool, call: Call, terminates: bool) -> int | None:
        """The track's position in the priority route table (3.3.10). With no table, every usable track is first."""
        enters_by = End.A if forward else End.B
        for code in (train.train_class.code, ANY_CLASS):
            if table := self._priorities.get((track.station, code, enters_by)):
                if terminates:
                    table = (*table[1:], table[0])  # Rule 18: it leaves the first track to through trains.
                return table.index(track.number) if track.number in table else None
        has_platforms = any(other.platform for other in self.layout.tracks_at[track.station])
        return None if call.stops and not train.freight and has_platforms and not track.platform else 0


def _without_dead_ends(stages: list[Stage]) -> list[Stage]:
    """Each leg is found alone, so it may end on a track from which the next has no way on."""
    for at in reversed(range(len(stages) - 1)):
        onward, choices = stages[at + 1].choices, stages[at].choices
        if any((each.segment, each.forward) not in onward for found in choices.values() for each in found):
            kept = {key: tuple(c for c in found if (c.segment, c.forward) in onward) for key, found in choices.items()}
            stages[at] = stages[at]._replace(choices={key: found for key, found in kept.items() if found})
    return stages


def _counted_from(first: int, stages: Iterable[Stage]) -> Iterator[Stage]:
    for on_line, calls, choices, reverses, station in stages:
        made = range(first + calls.start, first + calls.stop)
        yield Stage(on_line, made, choices, reverses, None if station is None else first + station)


def _way_cost(layout: Layout, way: Way, stops: bool) -> int:
    """The straight road is best, above all for a train that does not stop, and crossing other lines is worst.

    A throat that is not drawn as it lies has a circuit for each line.
    """
    turnouts = sum(lie is Lie.REVERSE for route in way.routes for _, lie in route.points)
    crossings = 0 if layout.drawn else len(way.circuits) - len(way.routes)
    return CROSSING_COST * crossings + TURNOUT_COST * turnouts * (1 if stops else 2)


def _weight(choice: Choice, via: frozenset[str]) -> int:
    return 1 + choice.cost + LAST_RESORT * (not choice.listed) - 10 * LAST_RESORT * (choice.segment in via)


def _cheapest(levels: Levels, weight: Callable[[Move], int]) -> list[Move]:
    best: dict[Spot | None, tuple[int, list[Move]]] = {move.origin: (0, []) for move in levels[0]}
    for level in levels:
        reached: dict[Spot | None, tuple[int, list[Move]]] = {}
        for move in level:
            cost, chain = best[move.origin]
            if move.spot not in reached or cost + weight(move) < reached[move.spot][0]:
                reached[move.spot] = cost + weight(move), [*chain, move]
        best = reached
    return min(best.values(), key=lambda found: found[0])[1]


def _least_cost(stages: Sequence[Stage], via: frozenset[str]) -> int:
    best: dict[Position | None, int] = {None: 0}
    for stage in stages:
        reached: dict[Position | None, int] = {}
        for origin, cost in best.items():
            for choice in stage.choices.get(origin, ()):
                key, total = (choice.segment, choice.forward), cost + _weight(choice, via)
                reached[key] = min(total, reached.get(key, total))
        best = reached
    return min(best.values()) + LAST_RESORT * sum(stage.reverses for stage in stages)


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
            raise CannotRun(f"train {train.number}: {_why_not_listed(layout, train, stage)}")
        best = reached
    chain = min(best.values(), key=lambda found: found[0])[1]
    _check_tail(layout, train, chain)
    return chain


def _why_no_leg(layout: Layout, train: Train, first: int, unmade: int) -> str:
    railway, calls, length_m = layout.railway, train.calls, train.train_class.length_m
    for at in range(first, min(unmade, len(calls) - 1)):
        place = railway.places[calls[at].place]
        neighbours = [each.place for each in calls[at - 1 : at + 2 : 2] if (place.code, each.place) in railway.between]
        reverses = len(neighbours) == 2 and len({railway.end_towards(place.code, each) for each in neighbours}) == 1
        if (reverses or not at) and (tracks := layout.tracks_at.get(place.code)):
            longest = max(tracks, key=lambda track: track.length_m)
            if not holds(longest, length_m):
                return (
                    f"it is {length_m:g} m long, and the longest track at {place.name}, where it"
                    f" {'reverses' if at else 'starts'}, is {longest.length_m:g} m;"
                    f" it needs {standing_margin_m(longest):g} m to spare"
                )
    return (
        f"no track or route that it can use leads on to {railway.places[calls[min(unmade, len(calls) - 1)].place].name}"
    )


def _why_not_listed(layout: Layout, train: Train, stage: Stage) -> str:
    place = layout.railway.places[train.calls[min(stage.calls.start, len(train.calls) - 1)].place]
    if stage.station is None:
        return f"no track or route that it can use leads on to {place.name}"
    return f"no track that it can reach at {place.name} has a platform, or is in its class's priority table"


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
        at_m += choice.way.length_m if choice.way else 0
        left_m[position] = at_m = at_m + layout.segments[choice.segment].length_m


def can_follow(courses: Courses, train: Train) -> bool:
    """Whether a train from anywhere at all has a course on this layout."""
    calls = train.calls
    joined = all((one.place, other.place) in courses.layout.railway.between for one, other in pairwise(calls))
    if len(calls) < 2 or not joined or not (calls[0].stops and calls[-1].stops):
        return False
    try:
        preferred(courses.layout, train, courses.stages(train))
    except CannotRun:
        return False
    return True
