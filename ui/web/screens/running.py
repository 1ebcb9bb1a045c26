"""The running diagram (運行狀況): a station, its neighbours on either side, and the trains there.

It is laid out from left to right, and the style turns it to run down the screen of a phone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from ctc.base.text import say
from ctc.layout.elements import Line, LineEnd
from ctc.model.messages import Lamp, State
from ctc.model.railway import End
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.markup import Content, Tag, h
from ui.web.screens import parts
from ui.web.screens.parts import VERY_LATE_MIN, place
from ui.web.screens.trains import trains_table
from ui.web.visit import Visit

LANE_PX, FAN_PX = 44, 40  # A lane is as wide as in railway.css.

_KEY = (
    *(("occupied", say("Occupied")), ("locked", say("Route set")), ("clear", say("Clear"))),
    *(("blocked", say("Blocked")), ("unknown", say("No indication"))),
)


class Stretch(NamedTuple):
    """The lines between two places, and whether forward is to the right."""

    lines: Sequence[Line]
    forward: bool

    def end(self, *, right: bool) -> LineEnd | None:
        return self.lines[0].exit_end(self.forward == right)


def diagram(information: Information, visit: Visit) -> Content:
    drawing = _Drawing(information, visit)
    strips = [drawing.strip(*pair) for pair in _stretches(information, visit.place)]
    key = (h("li", h(f"i.block.{style}"), words) for style, words in _KEY)
    return (
        h("h1", place(information, visit.place), h("small", say("Running diagram"))),
        parts.messages(information, visit.place),
        h("div.diagram", strips, h("ul.key", key, h("li", h("b.warn", "+5"), say("Minutes late so far")))),
        trains_table(information, visit, list(drawing.drawn.values())) if drawing.drawn else None,
    )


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
    def __init__(self, information: Information, visit: Visit) -> None:
        self._information, self._layout, self._visit = information, information.layout, visit
        self.drawn: dict[str, Journey] = {}

    def strip(self, left: Stretch | None, right: Stretch | None) -> Tag:
        pieces: list[Content] = []
        if left:
            pieces += self._beyond(left, right=False), self._stretch(left)
        if self._visit.place in self._layout.tracks_at:
            pieces.append(self._station(self._visit.place, True, left, right))
        elif right:
            pieces.append(self._beyond(right, right=False))
        if right:
            pieces += self._stretch(right), self._beyond(right, right=True)
        return h("div.strip", pieces)

    def _beyond(self, stretch: Stretch, *, right: bool) -> Content:
        if (end := stretch.end(right=right)) is None:
            return None
        sides = (stretch, None) if right else (None, stretch)
        return self._station(end.place, right == (end.end is End.A), *sides)

    def _station(self, code: str, forward: bool, left: Stretch | None, right: Stretch | None) -> Content:
        tracks = self._layout.tracks_at[code]
        lanes = [
            h("div.lane", h("i", track.number), self._block(track.id, track.circuit, forward))
            for track in (tracks if forward else tracks[::-1])
        ]
        return (
            left and _fan(len(left.lines), len(tracks)),
            h("div.piece.place", h("div.names", self._name(code)), h("div.lanes", lanes)),
            right and _fan(len(tracks), len(right.lines)),
        )

    def _stretch(self, stretch: Stretch) -> Tag:
        """Trains keep to the left, so the line that is normally worked to the right is on top."""
        step, first = 1 if stretch.forward else -1, stretch.lines[0]
        lanes = [
            h("div.lane", [self._block(line.id, block.circuit, stretch.forward) for block in line.blocks[::step]])
            for line in sorted(stretch.lines, key=lambda line: line.number * step)
        ]
        halts = (self._name(code) for code, _ in first.halts[::step])
        return h("div.piece.line", h("div.names", halts), h("div.lanes", lanes))

    def _name(self, code: str) -> Tag:
        link, own = self._visit.link("running", **{self._visit.place_key: code}), code == self._visit.place
        return h("a", place(self._information, code), href=link, aria_current=own and "location")

    def _block(self, segment: str, circuit: str, forward: bool) -> Tag:
        lamp = self._information.lamp
        style = {State.OCCUPIED: "occupied", State.CLEAR: "clear"}.get(lamp(Lamp.TRACK, circuit), "unknown")
        if style == "clear" and lamp(Lamp.BLOCK, segment) in (State.ON, State.PENDING):
            style = "blocked"
        elif style == "clear" and lamp(Lamp.LOCK, circuit) is State.LOCKED:
            style = "locked"
        return h(
            f"div.block.{style}", [self._plate(each, forward) for each in self._information.heads.get(circuit, ())]
        )

    def _plate(self, journey: Journey, forward: bool) -> Tag:
        view, minutes = journey.view, journey.late_so_far_min
        self.drawn[view.number] = journey
        way = "onward" if view.forward == forward else "back"
        late = h("em.bad" if minutes >= VERY_LATE_MIN else "em", f"+{minutes}") if minutes > 0 else None
        link = self._visit.link("train", train=view.number)
        return h(f"a.plate.rank{min(view.rank, 5)}.{way}{'.unseen' * journey.unseen}", view.number, late, href=link)


def _fan(before: int, after: int) -> Tag:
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
    return h(
        "div.fan",
        h("svg.flat", h("path", d=flat), width=FAN_PX, height=across),
        h("svg.upright", h("path", d=flat, transform=f"translate({across}) rotate(90)"), width=across, height=FAN_PX),
    )
