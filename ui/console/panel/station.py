"""Draws a controlled place from its nodes and links."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Link, Node, Points, Track
from ui.console.panel import looks
from ui.console.panel.drawing import Drawing, Kit, Symbol, offers_key
from ui.console.panel.lettering import both_names, lettering
from ui.console.panel.shapes.plates import CHIP_SPACING, Chips, Label, NumberWindow, Row, size_of
from ui.console.panel.shapes.rails import Blades, Piece, Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.spacing import Need, spread
from ui.console.panel.style import Ink
from ui.console.panel.targets import Kind, Target

# The element of the processor's lamp, which the mode lamps of every place follow.
PROCESSOR = ""
TITLE_SPACING = 5.0


class StationDrawing(Drawing):
    """Its left end is at x = 0. One that is `turned` is rotated half a turn, so that trains still keep left."""

    def __init__(self, kit: Kit, place: str, turned: bool) -> None:
        super().__init__(kit)
        self.place, self.turned = place, turned
        layout = kit.layout
        self._links = [link for c in kit.place_circuits[place] for link in kit.circuits.links.get(c.id, ())]
        self._berths = {track.id: self._longest(kit.circuits.links[track.circuit]) for track in layout.tracks_at[place]}
        xs = spread([self._ends(link) for link in self._links], self._needs(), kit.scale)
        self.width = max(xs.values())
        self.at: dict[str, QPointF] = {}
        for node in (node for link in self._links for node in self._ends(link)):
            x, y = xs[node.x], node.y * kit.scale.pitch
            self.at[node.id] = QPointF(self.width - x, -y) if turned else QPointF(x, y)

        self._draw_rails()
        for points in kit.points.get(place, ()):
            self._draw_points(points)
        for track in layout.tracks_at[place]:
            self._draw_track(track)
        self._draw_lineside()
        self._draw_title()
        self.middle = self.bounds().center()

    def _ends(self, link: Link) -> tuple[Node, Node]:
        return self.kit.layout.nodes[link.start], self.kit.layout.nodes[link.finish]

    def _longest(self, links: Sequence[Link]) -> Link:
        """Level track if there is any."""

        def merit(link: Link) -> tuple[bool, float]:
            start, finish = self._ends(link)
            return start.y == finish.y, abs(start.x - finish.x)

        return max(links, key=merit)

    def _needs(self) -> Iterator[Need]:
        kit, scale = self.kit, self.kit.scale

        def along(link: Link, width: float) -> Need:
            start, finish = self._ends(link)
            return Need(start.x, finish.x, width)

        for circuit in kit.place_circuits[self.place]:
            if links := kit.circuits.links.get(circuit.id):
                fittings = 4 * scale.lamp_radius * len(kit.fittings.get(circuit.id, ()))
                if circuit.id in kit.layout.segment_of:
                    half = self._half_window() + scale.signal_length + 1 + fittings + scale.straight * scale.named / 2
                    yield along(self._longest(links), 2 * half)
                elif fittings:
                    yield along(self._longest(links), fittings + 2 * scale.lamp_radius)
        for signal in kit.signals.get(self.place, ()):
            for link in kit.circuits.links.get(signal.rear, ()):
                if signal.node in (link.start, link.finish):
                    yield along(link, scale.signal_length + scale.slant / 2)
        xs = [node.x for link in self._links for node in self._ends(link)]
        title = self._modes_size().width() + TITLE_SPACING + size_of([self._title()]).width()
        yield Need(min(xs), max(xs), title - 2 * scale.signal_length)

    def _half_window(self) -> float:
        return self.kit.scale.window_width * (0.7 if self.kit.scale.named else 0.5)

    def _piece(self, link: Link) -> Piece:
        left, right = sorted((link.start, link.finish), key=lambda node: self.at[node].x())
        return Piece(QLineF(self.at[left], self.at[right]), link.id, left, right)

    def _draw_rails(self) -> None:
        kit, scale = self.kit, self.kit.scale
        for track in kit.layout.tracks_at[self.place]:
            if track.platform:
                centre = self._piece(self._berths[track.id]).line.center() + QPointF(
                    0, (0.27 if scale.compact else 0.5) * scale.window_height + 1.2 * scale.rail
                )
                self.add(Slab(around(centre, 0.38 * scale.window_width, 0.6 * scale.rail), Ink.PLATFORM))
        for circuit in kit.place_circuits[self.place]:
            if links := kit.circuits.links.get(circuit.id):
                meetings = Counter(node for link in links for node in (link.start, link.finish))
                joints = {node for node, count in meetings.items() if count == 1}
                self.add_rails(circuit.id, [self._piece(link) for link in links], joints)
        for node, count in Counter(node for link in self._links for node in (link.start, link.finish)).items():
            if count == 1 and node not in kit.line_ends:
                self.add(Slab(around(self.at[node], 0.6 * scale.rail, 1.3 * scale.lamp_radius), Ink.BLADE))

    def _draw_points(self, points: Points) -> None:
        legs = (self.kit.layout.links[leg] for leg in (points.toe, points.normal, points.reverse))
        toe, normal, reverse = (self.at[leg.start if leg.finish == points.node else leg.finish] for leg in legs)
        blades = Blades(self.at[points.node], toe, normal, reverse, self.kit.scale)
        self.add_target(blades, Kind.POINTS, points.id, partial(looks.points_look, points.id), points.circuit)

    def _draw_track(self, track: Track) -> None:
        scale, rail = self.kit.scale, self._piece(self._berths[track.id]).line
        inset = QPointF(0.5 * scale.signal_length, 0)
        self.add_barriers(track.id, rail.p1() + inset, rail.p2() - inset)
        if windows := self.kit.windows.get(track.id):
            room = around(rail.center(), self._half_window(), scale.window_height / 2)
            shape = NumberWindow(room, scale, str(track.number), [rail.center().x()] * len(windows))
            self.add_windows(shape, windows, not self.turned)

    def _draw_lineside(self) -> None:
        kit = self.kit
        posts = []
        for signal in kit.signals.get(self.place, ()):
            if signal.node is not None:
                facing = 1 if signal.forward != self.turned else -1
                posts.append((signal.name, self.add_signal(signal, self.at[signal.node], facing), -facing))
        rails = {}
        for circuit in kit.place_circuits[self.place]:
            if links := kit.circuits.links.get(circuit.id):
                rails[circuit] = rail = self._piece(self._longest(links)).line
                if circuit.id in kit.layout.segment_of:
                    clear = QPointF(self._half_window(), 0)
                    rail = QLineF(rail.center() + clear, rail.p2() - QPointF(kit.scale.signal_length, 0))
                self.add_equipment(circuit.id, rail)
        if not kit.scale.named:
            return
        for name, post, side in posts:
            self.add_name(name, post, side, Ink.BLADE)
        for points in kit.points.get(self.place, ()):
            node, legs = self.at[points.node], (kit.layout.links[points.normal], kit.layout.links[points.reverse])
            downwards = sum(self._piece(leg).line.center().y() - node.y() for leg in legs) > 0
            self.add_name(points.name, QRectF(node, QSizeF()), -1 if downwards else 1, Ink.POINTS_NAME)
        for circuit, rail in rails.items():
            spot = rail.center()
            if circuit.id in kit.layout.segment_of:
                spot = rail.p1() + QPointF(1.1 * kit.scale.signal_length, 0)
            self.add_name(circuit.name, self.on_rail(spot), -1, Ink.RAIL)

    def _title(self) -> Row:
        place, scale = self.kit.layout.railway.places[self.place], self.kit.scale
        first, *others = both_names(place)
        words = [(lettering(first, scale.title_px, True), Ink.TEXT)]
        words += [(lettering(other, scale.title_px), Ink.LOCAL_TEXT) for other in others]
        if not scale.compact and place.code != place.name:
            words.append((lettering(place.code, scale.small_px), Ink.RAIL))
        return words

    def _modes_size(self) -> QSizeF:
        side, lamps = self.kit.scale.number_px + 1, 1 if self.kit.scale.compact else 3
        return QSizeF(lamps * (side + CHIP_SPACING) - CHIP_SPACING, side)

    def _draw_title(self) -> None:
        """The name and the mode lamps above, and the station's other lamps and its offered trains below."""
        scale, place, bounds = self.kit.scale, self.place, self.bounds()
        title, modes = size_of([self._title()]), self._modes_size()
        berth = self._piece(next(iter(self._berths.values()))).line
        width = modes.width() + TITLE_SPACING + title.width()
        left = max(-scale.signal_length, min(berth.center().x() - width / 2, self.width + scale.signal_length - width))
        middle = bounds.top() - title.height() / 2 - 0.12 * scale.pitch
        label = Label(QPointF(left + modes.width() + TITLE_SPACING, middle - title.height() / 2), [self._title()])
        label.least_zoom = 0.0
        self.symbols.append(Symbol(label, elements=(place,), fixed_target=Target(Kind.PLACE, place)))
        lamps = Chips(QRectF(QPointF(left, middle - modes.height() / 2), modes), scale.number_px - 2)
        self._add_lamps(lamps, partial(looks.modes_look, place, scale.compact), place, PROCESSOR)

        top = bounds.bottom() + (0.2 * scale.pitch if scale.named else 1)
        offers = QRectF(self.width - scale.window_width, top, scale.window_width, scale.window_height)
        self.symbols.append(
            Symbol(NumberWindow(offers, scale, side=1), partial(looks.offer_look, place), (offers_key(place),))
        )
        left = berth.x1() if scale.named else 0.0
        flags = Chips(QRectF(left, top, offers.left() - left - 3, modes.height()), scale.number_px - 2)
        self._add_lamps(flags, partial(looks.flags_look, place, scale.compact, scale.named), place)

    def _add_lamps(self, chips: Chips, read: partial[looks.ChipsLook], *watches: str) -> None:
        self.symbols.append(Symbol(chips, read, watches, fixed_target=Target(Kind.PLACE, self.place), echo=True))
