"""The lines that leave one side of a station: one runs straight on, and branches bend away above and below it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF

from ctc.layout.elements import Line
from ui.console.panel import looks
from ui.console.panel.chains import Leg
from ui.console.panel.drawing import Drawing, Kit, Symbol
from ui.console.panel.lettering import both_names, lettering
from ui.console.panel.lines import JOINTS, SLOT_SPACING, Corridor, Course, draw_approach, pieces_through, window_side
from ui.console.panel.shapes.plates import Label, NumberWindow, Row, size_of
from ui.console.panel.shapes.rails import Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.station import StationDrawing
from ui.console.panel.style import Ink
from ui.console.panel.targets import Kind, Target
from ui.language.words import tr

SIGN_SPACING = 5.0
BRANCH_SPACING = 5.0
# How much earlier the outer line of a pair begins to bend, in pitches, so that the two stay evenly apart.
STAGGER = 0.45


@dataclass(slots=True)
class Arm:
    """A leg, as a fan draws it. Without a `corridor` it is a stub, and its lines are drawn in full elsewhere."""

    leg: Leg
    nodes: list[QPointF]
    corridor: Corridor | None
    sign: list[Row]
    length: float
    above: float
    below: float
    drop: float = 0.0

    @property
    def top(self) -> float:
        return min(node.y() for node in self.nodes) + self.drop

    @property
    def bottom(self) -> float:
        return max(node.y() for node in self.nodes) + self.drop

    @property
    def sign_width(self) -> float:
        return size_of(self.sign).width() + SIGN_SPACING if self.sign else 0.0


class Fan:
    """`outwards` is 1 on a station's right and -1 on its left. If `joined`, the next station ends the main leg.

    Distances are outwards from the station's edge: lines are level from `inset`, and signs end within `reach`.
    """

    def __init__(
        self,
        station: StationDrawing,
        outwards: int,
        legs: Sequence[Leg],
        main: Leg | None,
        joined: bool,
        in_full: Collection[str],
    ) -> None:
        self._kit: Kit = station.kit
        self._station, self._outwards = station, outwards
        scale = self._kit.scale
        arms = [self._arm(leg, leg.key in in_full or (joined and leg is main), joined and leg is main) for leg in legs]
        arms.sort(key=lambda arm: arm.top)
        self.main = next((arm for arm in arms if arm.leg is main), None)
        self.elastic = bool(self.main and self.main.corridor)
        self._open = [arm for arm in arms if not (joined and arm is self.main)]
        level = arms.index(self.main) if self.main else 0
        for upper, lower in zip(arms[level:], arms[level + 1 :], strict=False):
            lower.drop = max(0.0, upper.bottom + upper.below + BRANCH_SPACING + lower.above - lower.top)
        for lower, upper in zip(arms[level:0:-1], arms[:level][::-1], strict=True):
            upper.drop = min(0.0, lower.top - lower.above - BRANCH_SPACING - upper.below - upper.bottom)
        self._arms = arms
        self._zone = scale.signal_length + 1 + 8 * scale.named
        self.inset = max((self._bend(arm, node)[1] for arm in arms for node in arm.nodes), default=self._zone)
        self.reach = max((self.inset + arm.length + arm.sign_width for arm in self._open), default=self.inset)
        self.top = min((arm.top - arm.above for arm in arms), default=station.bounds().top())
        self.bottom = max((arm.bottom + arm.below for arm in arms), default=self.top)

    def _arm(self, leg: Leg, in_full: bool, joined: bool) -> Arm:
        scale = self._kit.scale
        ends = (line.exit_end(not forward) for line, forward in leg.lines)
        nodes = [self._station.at[end.node] for end in ends if end]
        sign = [] if joined or (leg.far_end is None and in_full) else self._sign(leg)
        beside = max(scale.pitch, size_of(sign).height() if sign else 0) / 2
        if not in_full:
            window = scale.window_offset + scale.window_height / 2 + 1
            below = max(beside, window * (len(nodes) > 1))
            return Arm(leg, nodes, None, sign, scale.window_width + SLOT_SPACING, max(beside, window), below)
        corridor = Corridor(self._kit, leg)
        return Arm(leg, nodes, corridor, sign, corridor.width, corridor.above, max(corridor.below, beside))

    def _sign(self, leg: Leg) -> list[Row]:
        place, px = self._kit.layout.railway.places[leg.far_place], self._kit.scale.number_px - 2
        first, *others = both_names(place)
        rows = [(tr("to {place}").format(place=first), Ink.LOCAL_TEXT), *((other, Ink.DIM) for other in others)]
        return [[(lettering(words, px), ink)] for words, ink in rows]

    def _bend(self, arm: Arm, node: QPointF) -> tuple[float, float]:
        """How far out a line leaves the level of its home signal, and how far out it is level again."""
        if not arm.drop:
            return self._zone, self._zone
        scale, way = self._kit.scale, 1 if arm.drop > 0 else -1
        outermost = max(way * other.y() for each in self._arms for other in each.nodes)
        start = self._zone + 2 + STAGGER * (outermost - way * node.y())
        return start, start + abs(arm.drop) * min(0.7, scale.slant / scale.pitch)

    def lead(self, arm: Arm, line: Line, origin: QPointF) -> list[QPointF]:
        """The corners of a line from its home signal outwards, with the station at `origin`."""
        node = arm.nodes[[each.id for each, _ in arm.leg.lines].index(line.id)]
        start, finish = self._bend(arm, node)
        y = origin.y() + node.y()
        return [origin + node, QPointF(self.x_at(start, origin), y), QPointF(self.x_at(finish, origin), y + arm.drop)]

    def x_at(self, out: float, origin: QPointF) -> float:
        return origin.x() + (self._station.width + out if self._outwards > 0 else -out)

    def draw(self, drawing: Drawing, origin: QPointF, extra: float = 0.0) -> None:
        """Draw all but a joined leg. The main one is lengthened by `extra`."""
        for arm in self._open:
            out = self.inset + arm.length
            if arm is self.main:
                out = self.reach + extra - arm.sign_width
            far = self.x_at(out, origin)
            if arm.corridor is None:
                self._draw_stub(drawing, arm, origin, far)
            else:
                self._draw_in_full(drawing, arm, arm.corridor, origin, far)
            if arm.sign:
                size, middle = size_of(arm.sign), origin.y() + (arm.top + arm.bottom) / 2
                left = far + SIGN_SPACING if self._outwards > 0 else far - SIGN_SPACING - size.width()
                label = Label(QPointF(left, middle - size.height() / 2), arm.sign, align=float(self._outwards < 0))
                drawing.symbols.append(Symbol(label, fixed_target=Target(Kind.PLACE, arm.leg.far_place), echo=True))

    def _draw_stub(self, drawing: Drawing, arm: Arm, origin: QPointF, far: float) -> None:
        for line, forward in arm.leg.lines:
            lead = self.lead(arm, line, origin)
            corners = [*lead, QPointF(far, lead[-1].y())][:: self._outwards]
            drawing.add_rails(line.blocks_along(forward)[0].circuit, pieces_through(corners), JOINTS, echo=True)
            draw_approach(drawing, line, not forward, lead[0], -self._outwards)
            levels = sorted(node.y() + origin.y() for node in arm.nodes)
            side = window_side(levels.index(lead[0].y()), len(levels))
            self._draw_home_window(
                drawing, line, not forward, QPointF(self.x_at(self.inset, origin), lead[-1].y()), side
            )

    def _draw_home_window(self, drawing: Drawing, line: Line, forward: bool, level_from: QPointF, side: int) -> None:
        """A train in the last block is shown here, beside the home signal, and not where its line is drawn in full."""
        scale = self._kit.scale
        if windows := self._kit.windows_along(line):
            window = windows[-1 if forward else 0]
            offset = QPointF(self._outwards * (scale.window_width + SLOT_SPACING) / 2, side * scale.window_offset)
            slot = NumberWindow(around(level_from + offset, scale.window_width / 2, scale.window_height / 2), scale)
            read = partial(looks.home_look, window, forward, forward == (self._outwards < 0))
            drawing.add(slot, read, window.id, *window.circuits)

    def _draw_in_full(self, drawing: Drawing, arm: Arm, corridor: Corridor, origin: QPointF, far: float) -> None:
        courses, scale, beyond = [], self._kit.scale, arm.leg.far_place
        has_stub = beyond in self._kit.places and beyond != self._station.place
        for line, forward in arm.leg.lines:
            lead = self.lead(arm, line, origin)
            y, folded = lead[-1].y(), forward if has_stub else None
            courses.append(
                Course(line, forward, y, lead, (), folded)
                if self._outwards > 0
                else Course(line, not forward, y, (), lead[::-1], folded)
            )
            if arm.leg.far_end is None:
                drawing.add(Slab(around(QPointF(far, y), 0.6 * scale.rail, 1.3 * scale.lamp_radius), Ink.BLADE))
        corridor.draw(drawing, courses, *sorted((self.x_at(self.inset, origin), far)))


class Join:
    """The gap between two neighbours in a chain. The second station stands `step` lower than the first."""

    def __init__(self, left: Fan, right: Fan, slant: float) -> None:
        assert left.main is not None and left.main.corridor is not None and right.main is not None
        self._left, self._right = left, right
        self._out, self._back, self._corridor = left.main, right.main, left.main.corridor
        self.step = self._out.top - self._back.top
        # Lines that are not spaced alike at the two stations have to bend, and perhaps to cross.
        shifts = (
            left.lead(self._out, line, QPointF())[0].y() - right.lead(self._back, line, QPointF(0, self.step))[0].y()
            for line, _ in self._out.leg.lines
        )
        self._bend = slant * max(map(abs, shifts))
        through = left.inset + self._corridor.width + self._bend + right.inset
        self.width = max(through, left.reach + right.reach + 2 * SIGN_SPACING)

    def draw(self, drawing: Drawing, left_origin: QPointF, right_origin: QPointF) -> None:
        self._left.draw(drawing, left_origin)
        self._right.draw(drawing, right_origin)
        finish = self._right.x_at(self._right.inset, right_origin)
        courses = []
        for line, forward in self._out.leg.lines:
            lead, arrival = (
                self._left.lead(self._out, line, left_origin),
                self._right.lead(self._back, line, right_origin),
            )
            courses.append(Course(line, forward, lead[0].y(), lead, [QPointF(finish, arrival[0].y()), *arrival[::-1]]))
        self._corridor.draw(drawing, courses, self._left.x_at(self._left.inset, left_origin), finish - self._bend)
