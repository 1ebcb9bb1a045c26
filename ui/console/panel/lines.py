"""Draws parallel running lines, with their blocks, signals, halts, arrows and number windows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from math import ceil
from textwrap import wrap

from PySide6.QtCore import QLineF, QPointF

from ctc.layout.elements import Block, Line
from ctc.model.messages import IndicationKind
from ui.console.panel import looks
from ui.console.panel.chains import Leg
from ui.console.panel.drawing import Drawing, Kit, Symbol
from ui.console.panel.lettering import both_names, lettering
from ui.console.panel.shapes.plates import Label, NumberWindow, Row, size_of
from ui.console.panel.shapes.rails import Approach, Arrow, Piece, Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.style import Ink
from ui.console.panel.targets import Kind, Target

SLOT_SPACING = 3.0
HALT_NAME_LETTERS = 17


@dataclass(frozen=True, slots=True)
class Course:
    """Where a line is drawn: level at `y`, with the bends that lead to it from the stations at `left` and `right`.

    It is `folded` at its forward end (True) or its backward one if the station there is drawn on another strip.
    """

    line: Line
    forward_is_right: bool
    y: float
    left: Sequence[QPointF]
    right: Sequence[QPointF]
    folded: bool | None = None


class Corridor:
    """The lines of a leg. They need `width`, and room `above` the top one and `below` the bottom one."""

    def __init__(self, kit: Kit, leg: Leg) -> None:
        self._kit, scale = kit, kit.scale
        lines = [line for line, _ in leg.lines]
        self._names = {place: self._halt_name(place) for line in lines for place, _ in line.halts}
        self._widths = {line.id: self._block_widths(line) for line in lines}
        for line in lines if len(lines) > 2 else ():
            # An inner line has its numbers on its rails, so each needs a block with room between its signals.
            slotted = {window.circuits[0] for window in kit.windows.get(line.id, ())}
            least = scale.window_width + 2 * (scale.signal_length + SLOT_SPACING)
            blocks = zip(line.blocks, self._widths[line.id], strict=True)
            self._widths[line.id] = [max(width, least * (block.circuit in slotted)) for block, width in blocks]
        if len({(len(line.blocks), forward) for line, forward in leg.lines}) == 1:
            abreast = [max(widths) for widths in zip(*self._widths.values(), strict=True)]
            self._widths = dict.fromkeys(self._widths, abreast)
        self.width = max(sum(widths) for widths in self._widths.values())
        self.above = scale.window_offset + scale.window_height / 2 + 1
        self._names_from = self.above + 1 if len(lines) > 1 else scale.window_offset - scale.window_height / 2 + 2
        self.below = self._names_from + max((size_of(rows).height() for rows in self._names.values()), default=0)

    def _halt_name(self, code: str) -> list[Row]:
        place, px = self._kit.layout.railway.places[code], self._kit.scale.small_px
        return [
            [(lettering(part, px), ink)]
            for name, ink in zip(both_names(place), (Ink.BLADE, Ink.DIM), strict=False)
            for part in wrap(name, HALT_NAME_LETTERS) or [code]
        ]

    def _halts_by_block(self, line: Line) -> list[list[str]]:
        halts: list[list[str]] = [[] for _ in line.blocks]
        ends_m = list(accumulate(block.length_m for block in line.blocks))
        for place, at_m in line.halts:
            halts[next((index for index, end_m in enumerate(ends_m) if at_m <= end_m), -1)].append(place)
        return halts

    def _names_in(self, block: Block) -> list[str]:
        layout, signals = self._kit.layout, (block.forward_signal, block.backward_signal)
        return [layout.circuits[block.circuit].name, *(layout.signals[signal].name for signal in signals if signal)]

    def _block_widths(self, line: Line) -> list[float]:
        """Blocks are drawn alike whatever their length, but for the room that their furniture needs."""
        kit, scale = self._kit, self._kit.scale
        widths = {}
        for block, halts in zip(line.blocks, self._halts_by_block(line), strict=True):
            name = max((size_of(self._names[halt]).width() for halt in halts), default=0)
            platforms = len(halts) * max(
                name + 5, 0.5 * scale.window_width + 4 * scale.lamp_radius * (not scale.compact)
            )
            fittings = len(kit.fittings.get(block.circuit, ())) * (2.3 * scale.small_px + 2 * scale.lamp_radius + 4)
            name = max(lettering(name, scale.small_px).width for name in self._names_in(block)) + 5 * scale.lamp_radius
            widths[block.circuit] = max(scale.block_length, platforms, name * scale.named) + fittings
        windows, slot = kit.windows.get(line.id, []), scale.window_width + SLOT_SPACING
        if scale.windows_per_slot == 1:
            for window in windows:
                short = slot - sum(widths[circuit] for circuit in window.circuits)
                widths |= {
                    circuit: widths[circuit] + max(0, short) / len(window.circuits) for circuit in window.circuits
                }
        stretch = max(1.0, slot * ceil(len(windows) / scale.windows_per_slot) / sum(widths.values()))
        return [width * stretch for width in widths.values()]

    def draw(self, drawing: Drawing, courses: Sequence[Course], left: float, right: float) -> None:
        """The level part runs from `left` to `right`, which are at least `width` apart."""
        courses = sorted(courses, key=lambda course: course.y)
        spans = [self._spans(course, left, right) for course in courses]
        for course, blocks in zip(courses, spans, strict=True):
            self._draw_rails(drawing, course, blocks)
        self._draw_halts(drawing, courses, spans[0])
        for index, (course, blocks) in enumerate(zip(courses, spans, strict=True)):
            side = window_side(index, len(courses))
            self._draw_marks(drawing, course, blocks)
            self._draw_windows(drawing, course, blocks, side)
            self._draw_signals(drawing, course, blocks, side or 1)
        for course, blocks in zip(courses, spans, strict=True):
            for block, span in zip(course.line.blocks, blocks, strict=True):
                drawing.add_equipment(block.circuit, span)

    def _spans(self, course: Course, left: float, right: float) -> list[QLineF]:
        """The level part of each block from left to right, in the line's own order."""
        widths = self._widths[course.line.id]
        start, per_width = (left, right - left) if course.forward_is_right else (right, left - right)
        edges = [start + per_width * edge / sum(widths) for edge in accumulate(widths, initial=0.0)]
        return [QLineF(min(a, b), course.y, max(a, b), course.y) for a, b in pairwise(edges)]

    def _draw_rails(self, drawing: Drawing, course: Course, spans: Sequence[QLineF]) -> None:
        ordered = sorted(zip(course.line.blocks, spans, strict=True), key=lambda pair: pair[1].x1())
        for index, (block, span) in enumerate(ordered):
            before, after = course.left if index == 0 else (), course.right if index == len(ordered) - 1 else ()
            drawing.add_rails(block.circuit, pieces_through([*before, span.p1(), span.p2(), *after]), JOINTS)

    def _draw_halts(self, drawing: Drawing, courses: Sequence[Course], spans: Sequence[QLineF]) -> None:
        scale, top = self._kit.scale, courses[0]
        platform_y = (
            (top.y + courses[1].y) / 2 if len(courses) > 1 else top.y + 1.4 * scale.rail + 3.5 + 17 * scale.named
        )
        for halts, span in zip(self._halts_by_block(top.line), spans, strict=True):
            for index, place in enumerate(halts if top.forward_is_right else halts[::-1]):
                x = span.pointAt((index + 0.5) / len(halts)).x()
                drawing.add(
                    Slab(around(QPointF(x, platform_y), 0.2 * scale.window_width, 0.9 * scale.rail), Ink.PLATFORM)
                )
                rows = self._names[place]
                label = Label(QPointF(x - size_of(rows).width() / 2, courses[-1].y + self._names_from), rows)
                drawing.symbols.append(Symbol(label, elements=(place,), fixed_target=Target(Kind.PLACE, place)))

    def _draw_windows(self, drawing: Drawing, course: Course, spans: Sequence[QLineF], side: int) -> None:
        """Each window has a slot over its own blocks if they are wide enough. If not, neighbours share."""
        scale, line = self._kit.scale, course.line
        span_of = {block.circuit: span for block, span in zip(line.blocks, spans, strict=True)}
        windows, y = self._kit.windows_along(line), course.y + side * scale.window_offset
        if not windows:
            return
        edges = [(min(span_of[c].x1() for c in w.circuits), max(span_of[c].x2() for c in w.circuits)) for w in windows]
        if not side:
            firsts = (span_of[window.circuits[0]] for window in windows)
            edges = [(span.x1() + scale.signal_length, span.x2() - scale.signal_length) for span in firsts]
        middles = [(left + right) / 2 for left, right in edges]
        groups = [[index] for index in range(len(windows))]
        least = scale.window_width + SLOT_SPACING - 1e-6
        if any(right - left < least for left, right in edges):
            left, right = min(span.x1() for span in spans), max(span.x2() for span in spans)
            count = max(1, min(len(windows), int((right - left) / least)))
            groups = [[i for i in range(len(windows)) if i * count // len(windows) == slot] for slot in range(count)]
            edges = list(pairwise(left + (right - left) * slot / count for slot in range(count + 1)))
            edges = edges if course.forward_is_right else edges[::-1]
        for group, (left, right) in zip(groups, edges, strict=True):
            room = around(QPointF((left + right) / 2, y), (right - left - SLOT_SPACING) / 2, scale.window_height / 2)
            slot = NumberWindow(
                room, scale, "", [middles[index] for index in group], not scale.compact, side or 1, not side
            )
            at_fold = group is groups[-1 if course.folded else 0]
            shared = [windows[index] for index in group]
            drawing.add_windows(slot, shared, course.forward_is_right, course.folded if at_fold else None)

    def _draw_marks(self, drawing: Drawing, course: Course, spans: Sequence[QLineF]) -> None:
        scale, line = self._kit.scale, course.line
        edges = sorted({x for span in spans for x in (span.x1(), span.x2())})
        # At a joint, the arrow hides no block and meets no crossing.
        joints = edges[1:-1] or [(3 * edges[0] + edges[-1]) / 4]
        middle = min(joints, key=lambda joint: abs(2 * joint - edges[0] - edges[-1]))
        arrow = Arrow(QPointF(middle, course.y), 1 if course.forward_is_right else -1, scale)
        drawing.add(arrow, partial(looks.lamp_look, IndicationKind.DIRECTION, line.id), line.id)
        inset = 1.6 * scale.lamp_radius
        drawing.add_barriers(line.id, QPointF(edges[0] + inset, course.y), QPointF(edges[-1] - inset, course.y))
        for bends, facing in ((course.left, -1), (course.right[::-1], 1)):
            if bends:
                draw_approach(drawing, line, (facing > 0) == course.forward_is_right, bends[0], facing)

    def _draw_signals(self, drawing: Drawing, course: Course, spans: Sequence[QLineF], outside: int) -> None:
        """Each signal's name is behind its post, and the circuit's beyond them, on the `outside` of the corridor."""
        layout, scale = self._kit.layout, self._kit.scale
        for block, span in zip(course.line.blocks, spans, strict=True):
            for forward, signal_id in ((True, block.forward_signal), (False, block.backward_signal)):
                if signal_id is not None:
                    signal, facing = layout.signals[signal_id], 1 if forward == course.forward_is_right else -1
                    post = drawing.add_signal(signal, span.p1() if facing > 0 else span.p2(), facing)
                    behind = post.center() - QPointF(post.width() / 2 + 2, 3.5) * facing
                    drawing.add_name_at(signal.name, behind, float(facing > 0), Ink.DIM)
            beyond = QPointF(0, outside * (scale.window_offset - scale.window_height / 2 - 0.6 * scale.small_px))
            drawing.add_name_at(layout.circuits[block.circuit].name, span.center() + beyond, 0.5, Ink.RAIL)


JOINTS = {"left", "right"}


def window_side(index: int, lines: int) -> int:
    """The top line has its windows above it, the bottom one below, and any between on the rails."""
    return -1 if index == 0 else 1 if index == lines - 1 else 0


def pieces_through(corners: Sequence[QPointF]) -> list[Piece]:
    """Rails from left to right. Only the outer ends are joints."""
    lines = [QLineF(a, b) for a, b in pairwise(corners) if a != b]
    return [
        Piece(line, "", "" if i else "left", "right" if i == len(lines) - 1 else "") for i, line in enumerate(lines)
    ]


def draw_approach(drawing: Drawing, line: Line, forward: bool, home: QPointF, facing: int) -> None:
    scale = drawing.kit.scale
    mark = Approach(home - QPointF(facing * (0.5 * scale.signal_length + 1), 0), facing, scale)
    blocks = (block.circuit for block in line.blocks_along(forward)[-looks.APPROACH_BLOCKS :])
    drawing.add(mark, partial(looks.approach_look, line, forward), line.id, *blocks)
