"""A symbol joins a shape to the lamps that light it. A drawing is the symbols of a station, a gap or a strip."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Anemometer, Crossing, ElectricLock, Line, Signal, SignalKind, Window
from ctc.layout.layout import Layout
from ctc.model.messages import State
from ui.console.panel import looks
from ui.console.panel.circuits import Circuits
from ui.console.panel.lettering import lettering
from ui.console.panel.looks import LampLook, Look
from ui.console.panel.shapes.lineside import Padlock, Road, SignalPost
from ui.console.panel.shapes.plates import Chips, Label, NumberWindow
from ui.console.panel.shapes.rails import Barrier, Piece, Rails
from ui.console.panel.shapes.shape import Shape, around
from ui.console.panel.style import Ink, Scale
from ui.console.panel.targets import Kind, Target
from ui.console.state import DeskState

T = TypeVar("T")
UNLIT = LampLook(State.OFF)
CLEARANCE = 1.5
CELL = 64.0


@dataclass(eq=False, slots=True)
class Symbol:
    """`elements` are what it stands for, and `watches` the elements whose news can change its look.

    An `echo` repeats or points to something that has its own symbol, perhaps on another strip.
    """

    shape: Shape[Any]
    read: Callable[[DeskState], Look] | None = None
    watches: tuple[str, ...] = ()
    elements: tuple[str, ...] = ()
    fixed_target: Target | None = None
    echo: bool = False
    look: Look = UNLIT

    @property
    def target(self) -> Target | None:
        if isinstance(self.look, looks.WindowLook) and self.look.plate:
            return Target(Kind.TRAIN, self.look.plate.number)
        return self.fixed_target

    @property
    def outline(self) -> QRectF:
        """The part of its room that it now fills."""
        if isinstance(self.shape, NumberWindow) and isinstance(self.look, looks.WindowLook):
            return self.shape.show(self.look)
        if isinstance(self.shape, Rails):
            return self.shape.extent.adjusted(2, -1.5, -2, 1.5)
        return self.shape.rect

    @property
    def spot(self) -> QPointF:
        return self.outline.center() if isinstance(self.shape, NumberWindow) else self.shape.spot()


def offers_key(place: str) -> str:
    """What the window for a place's offered trains watches. No element has a line break in its id."""
    return f"{place}\noffers"


class Kit:
    """What every drawing of one layout at one scale needs. `places` are the stations on the sheet."""

    def __init__(self, layout: Layout, scale: Scale, places: Collection[str] = ()) -> None:
        self.places = places
        self.layout, self.scale, self.circuits = layout, scale, Circuits(layout)
        self.nodes = _grouped(layout.nodes.values(), lambda node: node.place)
        self.place_circuits = _grouped(layout.circuits.values(), lambda circuit: circuit.place)
        self.points = _grouped(layout.points.values(), lambda points: points.place)
        self.signals = _grouped(layout.signals.values(), lambda signal: signal.place)
        self.windows = _grouped(layout.windows.values(), lambda window: window.segment)
        fittings: list[Crossing | ElectricLock | Anemometer] = [
            *layout.crossings.values(),
            *layout.electric_locks.values(),
            *layout.anemometers.values(),
        ]
        self.fittings = _grouped(fittings, lambda fitting: fitting.circuit)
        self.line_ends = {end.node for line in layout.lines.values() for end in (line.start, line.finish) if end}

    def windows_along(self, line: Line) -> list[Window]:
        """In forward order."""
        order = [block.circuit for block in line.blocks]
        return sorted(self.windows.get(line.id, ()), key=lambda window: order.index(window.circuits[0]))


def _grouped(things: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    groups: dict[str, list[T]] = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups


@dataclass
class Drawing:
    """Symbols are painted in the order in which they were added. `taken` is room that belongs to its neighbours."""

    kit: Kit
    symbols: list[Symbol] = field(default_factory=list)
    taken: Sequence[QRectF] = ()
    _cells: dict[tuple[int, int], list[Shape[Any]]] = field(default_factory=lambda: defaultdict(list))
    _indexed: int = 0

    def bounds(self) -> QRectF:
        bounds = QRectF()
        for symbol in self.symbols:
            bounds |= symbol.shape.rect
        return bounds

    def add(self, shape: Shape[Any], read: Callable[[DeskState], Look] | None = None, *watches: str) -> None:
        """Add something that cannot be pointed at."""
        self.symbols.append(Symbol(shape, read, watches))

    def add_target(
        self, shape: Shape[Any], kind: Kind, element: str, read: Callable[[DeskState], Look], *watches: str
    ) -> None:
        self.symbols.append(Symbol(shape, read, (element, *watches), (element,), Target(kind, element)))

    def add_rails(self, circuit: str, pieces: list[Piece], joints: set[str], echo: bool = False) -> None:
        kit, segment = self.kit, self.kit.layout.segment_of.get(circuit)
        kind = Kind.TRACK if segment and segment.id in kit.layout.tracks else Kind.LINE
        target = Target(kind, segment.id, circuit) if segment else None
        elements = (circuit, segment.id) if segment else (circuit,)
        shape, read = Rails(pieces, joints, kit.scale), partial(kit.circuits.look, circuit)
        self.symbols.append(Symbol(shape, read, kit.circuits.watched(circuit), elements, target, echo))

    def add_signal(self, signal: Signal, foot: QPointF, facing: int) -> QRectF:
        return self.add_post(signal, SignalPost(foot, facing, self.kit.scale, signal.kind is SignalKind.BLOCK))

    def add_post(self, signal: Signal, shape: SignalPost) -> QRectF:
        routes = (route.id for route in self.kit.layout.routes_from.get(signal.id, ()))
        self.add_target(shape, Kind.SIGNAL, signal.id, partial(looks.signal_look, signal), *routes)
        return shape.rect

    def add_windows(
        self, slot: NumberWindow, windows: Sequence[Window], forward_is_right: bool, folded: bool | None = None
    ) -> None:
        """Neighbouring windows of one segment, in forward order, that share a slot."""
        ids = tuple(window.id for window in windows)
        read = partial(looks.window_look, windows, forward_is_right, folded)
        circuits = (circuit for window in windows for circuit in window.circuits)
        self.symbols.append(Symbol(slot, read, (*ids, *circuits, windows[0].segment), ids, Target(Kind.WINDOW, ids[0])))

    def add_barriers(self, segment: str, *centres: QPointF) -> None:
        for centre in centres:
            self.add(Barrier(centre, 1, self.kit.scale), partial(looks.block_look, segment), segment)

    def add_equipment(self, circuit: str, rail: QLineF) -> None:
        """The crossings, electric locks and anemometers of a circuit, along a clear length of its rail."""
        scale, fittings = self.kit.scale, self.kit.fittings.get(circuit, ())
        for index, fitting in enumerate(fittings, 1):
            centre, ink = rail.pointAt(index / (len(fittings) + 1)), Ink.DIM
            shape: Shape[Any]
            if isinstance(fitting, Crossing):
                shape, ink = Road(centre, fitting.at_departure, scale), Ink.ORANGE if fitting.at_departure else Ink.BLUE
                self.add_target(shape, Kind.CROSSING, fitting.id, partial(looks.crossing_look, fitting.id))
            elif isinstance(fitting, ElectricLock):
                shape = Padlock(centre, scale)
                self.add_target(shape, Kind.ELECTRIC_LOCK, fitting.id, partial(looks.lock_look, fitting.id))
            else:
                size = QSizeF(2.3 * scale.small_px, 2.6 * scale.lamp_radius)
                shape = Chips(self.find_room(size, self.on_rail(centre), 1), scale.small_px - 1)
                self.add_target(shape, Kind.ANEMOMETER, fitting.id, partial(looks.wind_look, fitting.id))
            self.add_name(fitting.name, shape.rect, 1, ink)

    def on_rail(self, point: QPointF) -> QRectF:
        """The room that a rail takes at a point, at its thickest."""
        return around(point, 0, 1.4 * self.kit.scale.rail + 0.6)

    def add_name(self, name: str, beside: QRectF, side: int, ink: Ink = Ink.DIM) -> None:
        """Name an element, if the scale has names. `side` is 1 to prefer below, and -1 above."""
        if self.kit.scale.named:
            word = lettering(name, self.kit.scale.small_px)
            self.add(Label(self.find_room(QSizeF(word.width, word.height), beside, side).topLeft(), [[(word, ink)]]))

    def add_name_at(self, name: str, spot: QPointF, align: float, ink: Ink) -> None:
        """`align` is 0 to begin at the spot, 0.5 to centre on it and 1 to end at it."""
        if self.kit.scale.named:
            word = lettering(name, self.kit.scale.small_px)
            self.add(Label(spot - QPointF(align * word.width, word.height / 2), [[(word, ink)]]))

    def find_room(self, size: QSizeF, beside: QRectF, side: int) -> QRectF:
        """The nearest place above or below something that touches no rail and no other symbol."""
        room = self.room_near(size, beside, side)
        return room or QRectF(QPointF(beside.center().x(), self.bounds().bottom() + CLEARANCE), size)

    def room_near(self, size: QSizeF, beside: QRectF, side: int, tries: int | None = None) -> QRectF | None:
        reach = 2 * self.kit.scale.pitch + size.width()
        nearby = self.nearby(beside.adjusted(-reach, -reach, reach, reach))
        return next(filter(nearby.is_free, islice(_rooms(size, beside, side), tries)), None)

    def nearby(self, area: QRectF, solid: bool = False) -> Nearby:
        """With `solid`, the marks that sit on rails are left out."""
        for symbol in self.symbols[self._indexed :]:
            for cell in _cells(symbol.shape.rect):
                self._cells[cell].append(symbol.shape)
        self._indexed = len(self.symbols)
        found = {id(shape): shape for cell in _cells(area) for shape in self._cells.get(cell, ())}
        shapes = [shape for shape in found.values() if shape.rect.intersects(area)]
        rails = [piece.line for shape in shapes if isinstance(shape, Rails) for piece in shape.pieces]
        boxes = [shape.rect for shape in shapes if shape.solid or not (solid or isinstance(shape, Rails))]
        boxes += filter(area.intersects, self.taken)
        return Nearby(boxes, [rail for rail in rails if crosses(rail, area)], 1.4 * self.kit.scale.rail + 1)


class Nearby(NamedTuple):
    """What is drawn in an area. Writing keeps `margin` from a rail."""

    boxes: list[QRectF]
    rails: list[QLineF]
    margin: float

    def is_free(self, room: QRectF) -> bool:
        if any(map(room.adjusted(-CLEARANCE, 0, CLEARANCE, 0).intersects, self.boxes)):
            return False
        padded = room.adjusted(-self.margin, -self.margin, self.margin, self.margin)
        return not any(crosses(rail, padded) for rail in self.rails)

    def clashes(self, room: QRectF, own_y: float | None = None) -> int:
        """How much something there would touch, other than the level rail that it belongs on."""
        rails = (rail for rail in self.rails if rail.dy() or rail.y1() != own_y)
        return 2 * sum(map(room.intersects, self.boxes)) + sum(crosses(rail, room) for rail in rails)


def _cells(box: QRectF) -> Iterator[tuple[int, int]]:
    columns = range(int(box.left() // CELL), int(box.right() // CELL) + 1)
    return product(columns, range(int(box.top() // CELL), int(box.bottom() // CELL) + 1))


_STEPS = sorted(
    ((across, out, flipped) for across in range(-8, 9) for out in range(16) for flipped in (False, True)),
    key=lambda step: abs(step[0]) + 1.2 * step[1] + 2.5 * step[2],
)


def _rooms(size: QSizeF, beside: QRectF, side: int) -> Iterator[QRectF]:
    left = beside.center().x() - size.width() / 2
    for across, out, flipped in _STEPS:
        below = (side > 0) != flipped
        top = beside.bottom() + 0.5 + 3 * out if below else beside.top() - 0.5 - 3 * out - size.height()
        yield QRectF(QPointF(left + 4 * across, top), size)


def crosses(rail: QLineF, box: QRectF) -> bool:
    """Whether a rail that runs from left to right passes through a box."""
    left, right = max(rail.x1(), box.left()), min(rail.x2(), box.right())
    if left > right:
        return False
    ys = (
        [rail.y1() + rail.dy() * (x - rail.x1()) / rail.dx() for x in (left, right)]
        if rail.dx()
        else [rail.y1(), rail.y2()]
    )
    return min(ys) <= box.bottom() and max(ys) >= box.top()
