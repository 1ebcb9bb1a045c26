"""The running diagram (運行狀況): a station, its neighbours on either side, and the trains there.

It is laid out from left to right, and the style turns it to run down the screen of a phone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from markupsafe import Markup

from ctc.layout.elements import Line, LineEnd
from ctc.model.messages import IndicationKind, State
from ctc.model.railway import End
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.rendering import render
from ui.web.screens.track_plan import sheet_of
from ui.web.screens.trains import train_row
from ui.web.visit import Visit

LANE_PX, FAN_PX = 44, 40  # A lane is as wide as in railway.css.

Block = tuple[str, Sequence[Journey]]  # Its style, and the trains whose heads are on it.


class Piece(NamedTuple):
    """A "place" or a "line". Each lane has its blocks, and at a place its track's number."""

    kind: str
    places: Sequence[str]
    forward: bool
    lanes: Sequence[tuple[int | None, Sequence[Block]]]


class Fan(NamedTuple):
    path: str
    across_px: int
    along_px: int = FAN_PX
    kind: str = "fan"


class Stretch(NamedTuple):
    """The lines between two places, and whether forward is to the right."""

    lines: Sequence[Line]
    forward: bool

    def end(self, *, right: bool) -> LineEnd | None:
        return self.lines[0].exit_end(self.forward == right)


def diagram(information: Information, visit: Visit) -> Markup:
    if information.layout.drawn:
        return _as_drawn(information, visit)
    drawing = _Drawing(information, visit.place)
    strips = [drawing.strip(*pair) for pair in _stretches(information, visit.place)]
    trains = [train_row(information, journey) for journey in drawing.drawn.values()]
    return render("screens/running", information, visit, sheet=None, strips=strips, trains=trains)


def _as_drawn(information: Information, visit: Visit) -> Markup:
    sheet = sheet_of(information, visit.place)
    rails = [(_style(information, circuit), path) for circuit, path in sheet.paths.items()]
    plates = list(sheet.plates(information))
    trains = [train_row(information, plate.journey) for plate in plates]
    return render("screens/running", information, visit, sheet=sheet, rails=rails, plates=plates, trains=trains)


def _style(information: Information, circuit: str) -> str:
    lamp, segment = information.lamp, information.layout.segment_of.get(circuit)
    if (state := lamp(IndicationKind.TRACK, circuit)) is not State.CLEAR:
        return "occupied" if state is State.OCCUPIED else "unknown"
    if segment and lamp(IndicationKind.BLOCK, segment.id) in (State.ON, State.PENDING):
        return "blocked"
    return "locked" if lamp(IndicationKind.LOCK, circuit) is State.LOCKED else "clear"


def _stretches(information: Information, code: str) -> list[tuple[Stretch | None, Stretch | None]]:
    """Those on the left and on the right of a station, with another pair for each branch. A halt lies on one."""
    found: dict[tuple[End, tuple[str, ...], bool], list[Line]] = defaultdict(list)
    for line in information.layout.lines.values():
        if code in line.places:
            ends = [(end, end is line.start) for end in (line.start, line.finish) if end and end.place == code]
            for end, starts in ends:
                found[end.end, line.places, starts == (end.end is End.B)].append(line)
            if not ends:
                found[End.B, line.places, True].append(line)
    left, right = (
        [Stretch(lines, forward) for (end, _, forward), lines in found.items() if end is side] for side in End
    )
    return list(zip_longest(left, right))


class _Drawing:
    def __init__(self, information: Information, place: str) -> None:
        self._information, self._layout, self._place = information, information.layout, place
        self.drawn: dict[str, Journey] = {}

    def strip(self, left: Stretch | None, right: Stretch | None) -> list[Piece | Fan]:
        pieces: list[Piece | Fan] = []
        if left:
            pieces += *self._beyond(left, right=False), self._stretch(left)
        if self._place in self._layout.tracks_at:
            pieces += self._station(self._place, True, left, right)
        elif right:
            pieces += self._beyond(right, right=False)
        if right:
            pieces += self._stretch(right), *self._beyond(right, right=True)
        return pieces

    def _beyond(self, stretch: Stretch, *, right: bool) -> Iterator[Piece | Fan]:
        if end := stretch.end(right=right):
            sides = (stretch, None) if right else (None, stretch)
            yield from self._station(end.place, right == (end.end is End.A), *sides)

    def _station(self, code: str, forward: bool, left: Stretch | None, right: Stretch | None) -> Iterator[Piece | Fan]:
        tracks = self._layout.tracks_at[code][:: 1 if forward else -1]
        if left:
            yield _fan(len(left.lines), len(tracks))
        yield Piece("place", [code], forward, [(each.number, [self._block(each.circuit)]) for each in tracks])
        if right:
            yield _fan(len(tracks), len(right.lines))

    def _stretch(self, stretch: Stretch) -> Piece:
        """Trains keep to the left, so the line that is normally worked to the right is on top."""
        step = 1 if stretch.forward else -1
        lanes = [
            (None, [self._block(block.circuit) for block in line.blocks[::step]])
            for line in sorted(stretch.lines, key=lambda line: line.number * step)
        ]
        return Piece("line", [code for code, _ in stretch.lines[0].halts[::step]], stretch.forward, lanes)

    def _block(self, circuit: str) -> Block:
        journeys = self._information.heads.get(circuit, ())
        self.drawn.update((journey.view.number, journey) for journey in journeys)
        return _style(self._information, circuit), journeys


def _fan(before: int, after: int) -> Fan:
    """Joins some lanes to some others. It stands for the points, and does not show how they lie."""
    across = max(before, after) * LANE_PX

    def middles(count: int) -> list[float]:
        return [across / 2 + (at - (count - 1) / 2) * LANE_PX for at in range(count)]

    def nearest(y: float, count: int) -> float:
        return min(middles(count), key=lambda other: abs(other - y))

    joins = {(y, nearest(y, after)) for y in middles(before)} | {(nearest(y, before), y) for y in middles(after)}
    if min(before, after) == 2:
        joins |= {(nearest(y, before), nearest(across - y, after)) for y in middles(2)}
    half = FAN_PX / 2
    flat = "".join(f"M0 {a:g}C{half:g} {a:g} {half:g} {b:g} {FAN_PX} {b:g}" for a, b in sorted(joins))
    return Fan(flat, across)
