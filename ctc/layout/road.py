"""A train's road: the routes and segments that it runs over, laid end to end and measured in metres run by its head.

Running times and the simulator's drivers both measure the track with this, so they agree on where a train stands.
"""

from __future__ import annotations

from dataclasses import dataclass

from ctc.layout.elements import PLATFORM_MARGIN_M, Line, Platform, Profile, Route, Segment, Track
from ctc.layout.layout import Layout
from ctc.model.motion import KMH, Limit, Slope
from ctc.model.train import Call

SIGNAL_MARGIN_M = 10.0
STANDING_MARGIN_M = 15
OUTSIDE = ""  # In place of a circuit, beyond a boundary.
OUTSIDE_M = 100_000.0


def standing_margin_m(segment: Segment) -> float:
    """A track that was surveyed needs only a driver's margin at each end. One that was estimated needs more."""
    return 2 * PLATFORM_MARGIN_M if isinstance(segment, Track) and segment.profiles else STANDING_MARGIN_M


def holds(segment: Segment, length_m: float) -> bool:
    """Whether a train can stand on a segment and leave the points behind it free."""
    return length_m + standing_margin_m(segment) <= segment.length_m


def answers(layout: Layout, platform: Platform, on_track: bool, call: Call | None, before: str) -> bool | None:
    """Whether a train makes its next call at a platform, having made the last at `before`. If not, it is off course.

    It is neither at a second platform of the same place. Nor is it at a halt that only some of the lines have.
    """
    can_stop = on_track or platform.passengers or platform.place not in layout.served_places
    if call and call.place == platform.place and (can_stop or not call.stops):
        return True
    return None if platform.place == before or (layout.drawn and not on_track) else False


def leads_to(layout: Layout, segment: Segment, forward: bool, here: str, there: str) -> bool:
    """Whether a train at one place's platform on a segment faces another place, and can get there without turning."""
    if (key := (segment.id, forward, here, there)) not in layout.known_leads:
        layout.known_leads[key] = _leads_to(layout, segment, forward, here, there)
    return layout.known_leads[key]


def _leads_to(layout: Layout, segment: Segment, forward: bool, here: str, there: str) -> bool:
    places = [each.place for each in layout.profile(segment, forward).platforms]
    if here not in places or (isinstance(segment, Line) and segment.one_way and not forward):
        return False
    ahead = [place for place in places[places.index(here) :] if place != here]
    if there in ahead or (ahead and not layout.drawn):
        return layout.drawn or ahead[0] == there
    stack: list[tuple[str, bool]] = [(segment.id, forward)]
    seen = set()
    while stack:
        for way in layout.ways_from[stack.pop()]:
            for platform, on_track in layout.platforms_along(way):
                if (found := answers(layout, platform, on_track, Call(there), here)) is not None:
                    if found:
                        return True
                    break
            else:
                if (position := (way.target, way.target_forward)) not in seen:
                    seen.add(position)
                    stack.append(position)
    return False


@dataclass(slots=True, eq=False)
class Visit:
    """A platform on a train's road. `stop_m` is where its head is when it stops, or is timed passing.

    `segment` is None for one that lies within a route. A `refuge` is where a train that has lost its way can be left:
    a station track, or a halt at a buffer stop. Trains run through a `boundary`.
    """

    platform: Platform
    segment: Segment | None
    stop_m: float
    refuge: bool = False
    line: int | None = None
    boundary: bool = False
    arrival_s: float = 0.0
    departure_s: float = 0.0
    stood: bool = False

    @property
    def place(self) -> str:
        return self.platform.place


@dataclass(slots=True, eq=False)
class Piece:
    """One circuit. `signal` stands at its far end, and a train that may go no further waits at `wait_m`.

    It lies in a `route` or a `segment`, and `gate` is the route that begins with it. `profile` is that of the whole
    route or segment, which begins at `profile_m`, and is on the last of its pieces. So are its `limits` and `slopes`.
    """

    circuit: str
    start_m: float
    end_m: float
    wait_m: float
    signal: str | None
    segment: Segment | None = None
    forward: bool = True
    route: Route | None = None
    gate: Route | None = None
    visit: Visit | None = None
    limits: tuple[Limit, ...] = ()
    slopes: tuple[Slope, ...] = ()
    profile: Profile | None = None
    profile_m: float = 0.0
    committed: bool = False  # Its signal went back to stop when the train could no longer stop at it.


class Road:
    """`pieces` end at a controlled signal or a buffer stop, or beyond a boundary. `ahead` has the platforms to come."""

    def __init__(self, layout: Layout, length_m: float, segment: Segment, forward: bool, at_m: float = 0.0) -> None:
        self._layout, self._length_m = layout, length_m
        self.pieces: list[Piece] = []
        self.ahead: list[Visit] = []
        self.segment_m = at_m  # Where its last segment begins.
        self._add_segment(segment, forward, at_m)

    def leave_from(self, place: str) -> Visit:
        """The platform at which the train starts."""
        index = [visit.place for visit in self.ahead].index(place)
        visit = self.ahead[index]
        del self.ahead[: index + 1]
        return visit

    def extend(self, route: Route) -> None:
        last, first = self.pieces[-1], len(self.pieces)
        at_m = gate_m = last.end_m
        from_m = (last.start_m + at_m) / 2 if isinstance(last.segment, Track) else at_m
        for circuit, length_m in zip(route.circuits, route.lengths_m, strict=True):
            last = self._add(circuit, at_m, at_m := at_m + length_m, None)
            last.route = route
        if route.profile.links:
            self._apply(last, route.profile, gate_m)
            for platform in route.profile.platforms:
                stop_m = min(gate_m + platform.at_m + self._length_m / 2, at_m - self._margin_m(route))
                self.ahead.append(Visit(platform, None, max(stop_m, gate_m + platform.at_m / 2)))
        to_m = at_m
        if route.onto is None:
            last.signal = route.exit
        else:
            self._add_segment(onto := self._layout.segments[route.onto], route.onto_forward, at_m)
            if isinstance(onto, Track):
                last, to_m = self.pieces[-1], at_m + onto.length_m / 2
        self.pieces[first].gate = route
        if route.max_kmh:
            last.limits += (Limit(from_m, to_m, route.max_kmh * KMH),)

    @staticmethod
    def _margin_m(route: Route) -> float:
        return 0.0 if route.onto else SIGNAL_MARGIN_M

    def _add_segment(self, segment: Segment, forward: bool, at_m: float) -> None:
        self.segment_m, profile = at_m, self._layout.profile(segment, forward)
        if isinstance(segment, Line):
            self._add_line(segment, forward, at_m, profile)
            return
        piece = self._add(segment.circuit, at_m, at_m + segment.length_m, segment.exit_signal(forward))
        piece.segment, piece.forward = segment, forward
        self._apply(piece, profile, at_m)
        inside_m, last_m = at_m + self._length_m + PLATFORM_MARGIN_M, piece.end_m - PLATFORM_MARGIN_M
        piece.wait_m = min(max(piece.wait_m, inside_m), last_m)
        for platform in profile.platforms:
            stop_m = min(max(at_m + platform.at_m + self._length_m / 2, inside_m), last_m)
            own = platform.place == segment.station
            self.ahead.append(visit := Visit(platform, segment, max(stop_m, at_m + platform.at_m / 2), own))
            if own and piece.visit is None:
                piece.visit, piece.wait_m = visit, visit.stop_m

    def _add_line(self, line: Line, forward: bool, start_m: float, profile: Profile) -> None:
        blocks, beyond = line.blocks_along(forward), self._layout.boundary_beyond
        signals = [block.forward_signal if forward else block.backward_signal for block in blocks[1:]]
        at_m = start_m
        for block, signal in zip(blocks, [*signals, line.exit_signal(forward)], strict=True):
            piece = self._add(block.circuit, at_m, at_m := at_m + block.length_m, signal)
            piece.segment, piece.forward = line, forward
        self._apply(piece, profile, start_m)
        behind, ahead = beyond.get((line.id, not forward)), beyond.get((line.id, forward))
        for platform in profile.platforms:
            visit = Visit(platform, line, start_m + platform.at_m, line=line.number)
            if behind and platform.place == behind.station:
                visit.stop_m, visit.boundary = start_m + max(0.01, min(platform.at_m, blocks[0].length_m / 2)), True
            elif ahead and platform.place == ahead.station:
                visit.boundary = True
            else:
                visit.stop_m = min(visit.stop_m + self._length_m / 2, at_m - PLATFORM_MARGIN_M)
                visit.refuge = piece.signal is None and platform.place == line.places[-1 if forward else 0]
            self.ahead.append(visit)
        if ahead:
            self.pieces.append(Piece(OUTSIDE, at_m, at_m + OUTSIDE_M, at_m + OUTSIDE_M / 2, None))

    @staticmethod
    def _apply(piece: Piece, profile: Profile, at_m: float) -> None:
        piece.profile, piece.profile_m = profile, at_m
        if profile.speeds:
            piece.limits += tuple([Limit(at_m + near, at_m + far, kmh * KMH) for near, far, kmh in profile.speeds])
        if profile.gradients:
            piece.slopes = tuple([Slope(at_m + near, at_m + far, rise) for near, far, rise in profile.gradients])

    def _add(self, circuit: str, start_m: float, end_m: float, signal: str | None) -> Piece:
        piece = Piece(circuit, start_m, end_m, end_m - SIGNAL_MARGIN_M, signal)
        if kmh := self._layout.circuits[circuit].max_kmh:
            piece.limits = (Limit(start_m, end_m, kmh * KMH),)
        self.pieces.append(piece)
        return piece


def starting_blocks(layout: Layout, line: Line, forward: bool, place: str, length_m: float) -> range:
    """The blocks that a train takes when it starts on a line: from its tail to the next signal."""
    road = Road(layout, length_m, line, forward)
    head_m = road.leave_from(place).stop_m
    first = sum(piece.end_m <= head_m - length_m for piece in road.pieces)
    ends = (at for at, piece in enumerate(road.pieces) if piece.signal and piece.end_m >= head_m)
    return range(first, next(ends, len(line.blocks) - 1) + 1)
