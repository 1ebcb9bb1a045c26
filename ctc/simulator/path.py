"""The track under a train and ahead of it, measured in metres along its way."""

from __future__ import annotations

from dataclasses import dataclass

from ctc.layout.elements import Line, Route, Segment, Track
from ctc.layout.layout import Layout
from ctc.model.motion import KMH, Limit

SIGNAL_MARGIN_M = 10.0
PLATFORM_MARGIN_M = 3.0


@dataclass(slots=True, eq=False)
class Visit:
    """A platform on a train's way. `stop_m` is where its head is when it stops, or is timed passing.

    A `refuge` is where a train that has lost its way can be left: a station track, or a halt at a buffer stop.
    """

    place: str
    segment: Segment
    stop_m: float
    refuge: bool
    line: int | None = None
    arrival_s: float = 0.0
    departure_s: float = 0.0
    stood: bool = False


@dataclass(slots=True, eq=False)
class Piece:
    """One circuit. `signal` stands at its far end, and a train that may go no further waits at `wait_m`."""

    circuit: str
    start_m: float
    end_m: float
    wait_m: float
    signal: str | None
    segment: Segment | None = None
    forward: bool = True
    route: Route | None = None
    visit: Visit | None = None
    limits: tuple[Limit, ...] = ()
    committed: bool = False  # Its signal went back to stop when the train could no longer stop at it.


class Path:
    """`pieces` begin under the tail, and `head` indexes the last that the train has entered.

    They always end at a controlled signal or a buffer stop. `ahead` has the platforms that it has yet to reach.
    """

    def __init__(self, layout: Layout, length_m: float, segment: Segment, forward: bool) -> None:
        self._layout, self._length_m = layout, length_m
        self.pieces: list[Piece] = []
        self.ahead: list[Visit] = []
        self.head = 0
        self._add_segment(segment, forward, 0.0)

    def start_at(self, place: str) -> Visit:
        """Puts the train at a platform. Any of it that is too long for the segment is not yet on the railway."""
        index = [visit.place for visit in self.ahead].index(place)
        visit = self.ahead[index]
        del self.ahead[: index + 1]
        self.pieces = [piece for piece in self.pieces if piece.end_m > visit.stop_m - self._length_m]
        self.head = sum(piece.start_m < visit.stop_m for piece in self.pieces) - 1
        return visit

    def extend(self, route: Route) -> None:
        last = self.pieces[-1]
        at_m = last.end_m
        from_m = (last.start_m + at_m) / 2 if isinstance(last.segment, Track) else at_m
        for circuit, length_m in zip(route.circuits, route.lengths_m, strict=True):
            last = self._add(circuit, at_m, at_m := at_m + length_m, None)
            last.route = route
        to_m = at_m
        if route.onto is None:
            last.signal = route.exit
        else:
            self._add_segment(onto := self._layout.segments[route.onto], route.onto_forward, at_m)
            if isinstance(onto, Track):
                last, to_m = self.pieces[-1], at_m + onto.length_m / 2
        if route.max_kmh:
            last.limits += (Limit(from_m, to_m, route.max_kmh * KMH),)

    def cut_after(self, index: int) -> None:
        """Forgets the routes that begin beyond a piece, since they may be changed before the train needs them."""
        pieces = self.pieces
        for after in range(index + 1, len(pieces)):
            if pieces[after].route and pieces[after - 1].signal:
                self.ahead = [visit for visit in self.ahead if visit.stop_m <= pieces[after].start_m]
                del pieces[after:]
                return

    def _add_segment(self, segment: Segment, forward: bool, at_m: float) -> None:
        if isinstance(segment, Line):
            self._add_line(segment, forward, at_m)
            return
        piece = self._add(segment.circuit, at_m, at_m + segment.length_m, segment.exit_signal(forward))
        piece.wait_m = min(at_m + (segment.length_m + self._length_m) / 2, piece.end_m - PLATFORM_MARGIN_M)
        piece.segment, piece.forward = segment, forward
        piece.visit = Visit(segment.place, segment, piece.wait_m, refuge=True)
        self.ahead.append(piece.visit)

    def _add_line(self, line: Line, forward: bool, start_m: float) -> None:
        blocks = line.blocks_along(forward)
        signals = [block.forward_signal if forward else block.backward_signal for block in blocks[1:]]
        line_m = line.length_m
        speeds, from_m = [], 0.0
        for to_m, kmh in line.speeds:
            near_m, far_m = (from_m, to_m) if forward else (line_m - to_m, line_m - from_m)
            speeds.append(Limit(start_m + near_m, start_m + far_m, kmh * KMH))
            from_m = to_m
        at_m = start_m
        for block, signal in zip(blocks, [*signals, line.exit_signal(forward)], strict=True):
            piece = self._add(block.circuit, at_m, at_m := at_m + block.length_m, signal)
            piece.segment, piece.forward = line, forward
        piece.limits += tuple(speeds)
        for place, centre_m in line.halts if forward else reversed(line.halts):
            stop_m = start_m + (centre_m if forward else line_m - centre_m) + self._length_m / 2
            terminus = piece.signal is None and place == line.places[-1 if forward else 0]
            self.ahead.append(Visit(place, line, min(stop_m, at_m - PLATFORM_MARGIN_M), terminus, line.number))

    def _add(self, circuit: str, start_m: float, end_m: float, signal: str | None) -> Piece:
        piece = Piece(circuit, start_m, end_m, end_m - SIGNAL_MARGIN_M, signal)
        if kmh := self._layout.circuits[circuit].max_kmh:
            piece.limits = (Limit(start_m, end_m, kmh * KMH),)
        self.pieces.append(piece)
        return piece
