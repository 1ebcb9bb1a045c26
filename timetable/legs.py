"""Every way in which the track lets a train make a run of its calls, from one segment to the next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ctc.layout.elements import Line, Platform, Segment
from ctc.layout.layout import Layout, Way
from ctc.layout.road import answers, holds
from ctc.model.train import Call

MOST_MOVES = 200
MOST_EXTRA_MOVES = 3  # A way round that has more signals than this over the most direct one is not looked for.


class Spot(NamedTuple):
    """A segment and the way that it was entered, with the calls `made` by its end. The train may turn on it."""

    segment: str
    forward: bool
    made: int
    turned: bool = False


class Move(NamedTuple):
    """`calls` has the platform of each call that it makes. The last is on one of a station's tracks if `at_station`.

    It passes so many `unbooked` platforms.
    """

    origin: Spot | None
    way: Way | None
    spot: Spot
    calls: tuple[tuple[int, Platform], ...] = ()
    at_station: bool = False
    unbooked: int = 0


Levels = list[list[Move]]  # The moves that could be a train's first, its second, and so on.


class Leg:
    """It starts from `origins`, where the first of the `calls` is made already, or else on any segment of that place.

    It ends on a station's track, unless it is the train's `last`. `furthest` is the most calls that could be made.
    """

    def __init__(
        self, layout: Layout, length_m: float, origins: Sequence[Spot], calls: Sequence[Call], last: bool
    ) -> None:
        self._layout, self._length_m, self._origins, self._calls, self._last = layout, length_m, origins, calls, last
        self.furthest = 1

    def variants(self) -> Iterator[Levels]:
        """One for each number of moves, and another for a train that turns at the end."""
        levels = [self._onward(self._origins) if self._origins else list(self._starts())]
        most, total = MOST_MOVES, len(self._calls)
        while levels[-1] and len(levels) <= most:
            for turned in (False, True):
                if ends := [move for move in levels[-1] if move.spot.made == total and move.spot.turned == turned]:
                    most = min(most, len(levels) + MOST_EXTRA_MOVES)
                    yield leading_to([*levels[:-1], ends])
            levels.append(self._onward(list(dict.fromkeys(m.spot for m in levels[-1] if m.spot.made < total))))

    def _starts(self) -> Iterator[Move]:
        layout, place = self._layout, self._calls[0].place
        for segment in layout.segments_at.get(place, ()):
            for forward in (True, False):
                platforms = layout.platforms_on(segment, forward)
                first = next(at for at, (each, _) in enumerate(platforms) if each.place == place)
                if isinstance(segment, Line):
                    outward = layout.boundary_beyond.get((segment.id, forward))
                    if (segment.one_way and not forward) or (outward and outward.station == place):
                        continue
                elif not holds(segment, self._length_m):
                    continue
                yield from self._enter(None, None, segment, forward, platforms[first:])

    def _onward(self, spots: Sequence[Spot]) -> list[Move]:
        layout = self._layout
        return [
            move
            for spot in spots
            for way in layout.ways_from[spot.segment, spot.forward != spot.turned]
            for move in self._enter(
                spot, way, layout.segments[way.target], way.target_forward, layout.platforms_along(way)
            )
        ]

    def _enter(
        self, origin: Spot | None, way: Way | None, segment: Segment, forward: bool, met: list[tuple[Platform, bool]]
    ) -> Iterator[Move]:
        move = self._pass(Move(origin, way, Spot(segment.id, forward, origin.made if origin else 0)), met)
        if move is None:
            return
        made, total = move.spot.made, len(self._calls)
        here = self._layout.profile(segment, forward).platforms
        on_segment = bool(move.calls) and any(move.calls[-1][1] is each for each in here)
        if made == total and not (move.at_station or (self._last and on_segment)):
            return
        yield move
        if not (on_segment and self._calls[made - 1].stops and made > 1) or (made == total and self._last):
            return
        turned: Move | None = move._replace(spot=move.spot._replace(turned=True))
        if isinstance(segment, Line):
            if turned and segment.exit_end(forward) is None and move.calls[-1][1] is here[-1]:
                turned = self._pass(turned, self._layout.platforms_on(segment, not forward))
                yield from [turned] if turned and (turned.spot.made < total or self._last) else ()
        elif turned and move.at_station and holds(segment, self._length_m):
            yield turned

    def _pass(self, move: Move, platforms: list[tuple[Platform, bool]]) -> Move | None:
        """None if they would take the train off its course."""
        calls, made, at_station, unbooked = self._calls, move.spot.made, False, move.unbooked
        found = list(move.calls)
        for platform, on_track in platforms:
            if made == len(calls):
                break
            before = calls[made - 1].place if made else ""
            answer = answers(self._layout, platform, on_track, calls[made], before)
            if answer:
                found.append((made, platform))
                made, at_station = made + 1, on_track
            elif answer is None:
                unbooked += platform.place != before
            else:
                return None
        self.furthest = max(self.furthest, made)
        return Move(move.origin, move.way, move.spot._replace(made=made), tuple(found), at_station, unbooked)


def leading_to(levels: Levels) -> Levels:
    """Without the moves that do not lead from the first level to the last."""
    found = [levels[0]]
    for level in levels[1:]:
        reached = {move.spot for move in found[-1]}
        found.append([move for move in level if move.origin in reached])
    for at in reversed(range(len(found) - 1)):
        needed = {move.origin for move in found[at + 1]}
        found[at] = [move for move in found[at] if move.spot in needed]
    return found
