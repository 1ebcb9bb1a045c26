"""What every drawing that is made from nodes and links has: circuits, points, and the names and lamps of places."""

from __future__ import annotations

from collections import Counter
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Link, Node, Points
from ui.console.panel import looks
from ui.console.panel.drawing import Drawing, Kit, Symbol, offers_key
from ui.console.panel.lettering import both_names, lettering
from ui.console.panel.shapes.plates import CHIP_SPACING, Chips, Label, NumberWindow, Row, size_of
from ui.console.panel.shapes.rails import Blades, Piece, Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.style import Ink
from ui.console.panel.targets import Kind, Target

# The element of the processor's lamp, which the mode lamps of every place follow.
PROCESSOR = ""
TITLE_SPACING = 5.0


class TrackDrawing(Drawing):
    """`at` has where each node is."""

    def __init__(self, kit: Kit) -> None:
        super().__init__(kit)
        self.at: dict[str, QPointF] = {}

    def ends(self, link: Link) -> tuple[Node, Node]:
        return self.kit.layout.nodes[link.start], self.kit.layout.nodes[link.finish]

    def piece(self, link: Link) -> Piece:
        left, right = sorted((link.start, link.finish), key=lambda node: self.at[node].x())
        return Piece(QLineF(self.at[left], self.at[right]), link.id, left, right)

    def add_circuit(self, circuit: str, pieces: list[Piece]) -> None:
        meetings = Counter(node for piece in pieces for node in (piece.left, piece.right))
        self.add_rails(circuit, pieces, {node for node, count in meetings.items() if count == 1})

    def add_buffer_stop(self, node: str) -> None:
        scale = self.kit.scale
        self.add(Slab(around(self.at[node], 0.6 * scale.rail, 1.3 * scale.lamp_radius), Ink.BLADE))

    def add_points(self, points: Points) -> None:
        legs = (self.kit.layout.links[leg] for leg in (points.toe, points.normal, points.reverse))
        toe, normal, reverse = (self.at[leg.far_node(points.node)] for leg in legs)
        blades = Blades(self.at[points.node], toe, normal, reverse, self.kit.scale)
        self.add_target(blades, Kind.POINTS, points.id, partial(looks.points_look, points.id), points.circuit)

    def name_side(self, points: Points) -> int:
        """The name of points goes on the side that their legs do not."""
        legs = (self.kit.layout.links[leg] for leg in (points.normal, points.reverse))
        return -1 if sum(self.piece(leg).line.center().y() - self.at[points.node].y() for leg in legs) > 0 else 1

    def title_size(self, code: str) -> QSizeF:
        title, modes = size_of([self._title(code)]), self.modes_size()
        lamps = modes.width() + TITLE_SPACING if code in self.kit.layout.interlockings else 0.0
        return QSizeF(lamps + title.width(), title.height())

    def modes_size(self) -> QSizeF:
        side, lamps = self.kit.scale.number_px + 1, 1 if self.kit.scale.compact else 3
        return QSizeF(lamps * (side + CHIP_SPACING) - CHIP_SPACING, side)

    def _title(self, code: str) -> Row:
        place, scale = self.kit.layout.railway.places[code], self.kit.scale
        first, *others = both_names(place)
        words = [(lettering(first, scale.title_px, True), Ink.TEXT)]
        words += [(lettering(other, scale.title_px), Ink.LOCAL_TEXT) for other in others]
        if not scale.compact and place.code != place.name:
            words.append((lettering(place.code, scale.small_px), Ink.RAIL))
        return words

    def add_title(self, code: str, room: QRectF) -> None:
        """A place's name, after its mode lamps if it has an interlocking."""
        scale, title, modes = self.kit.scale, self._title(code), self.modes_size()
        label = Label(room.topRight() - QPointF(size_of([title]).width(), 0), [title])
        label.least_zoom = 0.0
        self.symbols.append(Symbol(label, elements=(code,), fixed_target=Target(Kind.PLACE, code)))
        if code in self.kit.layout.interlockings:
            lamps = QRectF(QPointF(room.left(), room.center().y() - modes.height() / 2), modes)
            self._add_lamps(code, lamps, partial(looks.modes_look, code, scale.compact), PROCESSOR)

    def add_flags(self, code: str, room: QRectF) -> None:
        self._add_lamps(code, room, partial(looks.flags_look, code, self.kit.scale.compact, self.kit.scale.named))

    def add_offers(self, code: str, room: QRectF, side: int = 1) -> None:
        window = NumberWindow(room, self.kit.scale, side=side)
        self.symbols.append(Symbol(window, partial(looks.offer_look, code), (offers_key(code),)))

    def _add_lamps(self, code: str, room: QRectF, read: partial[looks.ChipsLook], *watches: str) -> None:
        chips = Chips(room, self.kit.scale.number_px - 2)
        self.symbols.append(Symbol(chips, read, (code, *watches), fixed_target=Target(Kind.PLACE, code), echo=True))
