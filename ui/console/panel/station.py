"""Draws a controlled place from its nodes and links."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Link, Node, Points, Track
from ui.console.panel import looks
from ui.console.panel.drawing import Drawing, Kit, Symbol, offers_key
from ui.console.panel.lettering import lettering
from ui.console.panel.shapes.plates import CHIP_SPACING, Chips, Label, NumberWindow, Row, size_of
from ui.console.panel.shapes.rails import Blades, Piece, Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.style import Ink, Scale
from ui.console.panel.targets import Kind, Target

# The element of the processor's lamp, which the mode lamps of every place follow.
PROCESSOR = ""


def spread(
    rails: Iterable[tuple[Node, Node]], needs: Iterable[tuple[float, float, float]], scale: Scale
) -> dict[float, float]:
    """Where on the panel each x of a track plan goes.

    Diagonals keep their slope and plain track is squeezed. Each need is two xs and the least width between them.
    """
    spans = [(min(a.x, b.x), max(a.x, b.x), abs(a.y - b.y)) for a, b in rails]
    xs = sorted({x for left, right, _ in spans for x in (left, right)})
    steps = list(pairwise(xs))
    slopes = [max((rise / (r - l) for l, r, rise in spans if l <= a and b <= r), default=0) for a, b in steps]  # noqa: E741
    widths = [
        (b - a) * min(slope, 1) * scale.slant
        if slope >= 0.5
        else min(b - a, 2) * (scale.slant if slope else scale.straight)
        for (a, b), slope in zip(steps, slopes, strict=True)
    ]
    for left, right, width in needs:
        within = range(xs.index(min(left, right)), xs.index(max(left, right)))
        if within:
            widest = max(within, key=lambda index: (not slopes[index], steps[index][1] - steps[index][0]))
            widths[widest] += max(0.0, width - sum(widths[index] for index in within))
    return dict(zip(xs, accumulate(widths, initial=0.0), strict=True))


class StationDrawing(Drawing):
    """Its left end is at x = 0. One that is `turned` is rotated half a turn, so that trains still keep left."""

    def __init__(self, kit: Kit, place: str, turned: bool) -> None:
        super().__init__(kit)
        self.place, self.turned = place, turned
        layout = kit.layout
        self._links = [link for c in kit.place_circuits[place] for link in kit.circuits.links.get(c.id, ())]
        self._berths = {track.id: self._berth(track) for track in layout.tracks_at[place]}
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

    def _ends(self, link: Link) -> tuple[Node, Node]:
        return self.kit.layout.nodes[link.start], self.kit.layout.nodes[link.finish]

    def _longest(self, links: Sequence[Link]) -> Link:
        """Level track if there is any."""
        spans = {link.id: self._ends(link) for link in links}
        return max(
            links,
            key=lambda link: (
                spans[link.id][0].y == spans[link.id][1].y,
                abs(spans[link.id][0].x - spans[link.id][1].x),
            ),
        )

    def _berth(self, track: Track) -> Link:
        return self._longest(self.kit.circuits.links[track.circuit])

    def _needs(self) -> list[tuple[float, float, float]]:
        kit, scale = self.kit, self.kit.scale
        needs = []
        for link in self._berths.values():
            crossings = len(kit.crossings.get(link.circuit, ()))
            needs.append(
                (
                    link,
                    scale.window_width
                    + 2 * scale.signal_length
                    + 2
                    + 8 * crossings * scale.lamp_radius
                    + 90 * scale.named,
                )
            )
        for signal in kit.signals.get(self.place, ()):
            rear = kit.circuits.links.get(signal.rear, ())
            needs += [
                (link, scale.signal_length + scale.slant / 2)
                for link in rear
                if signal.node in (link.start, link.finish)
            ]
        for circuit in kit.place_circuits[self.place]:
            if (links := kit.circuits.links.get(circuit.id)) and (crossings := len(kit.crossings.get(circuit.id, ()))):
                needs.append((self._longest(links), (3 + 3 * crossings) * scale.lamp_radius))
        xs = [node.x for link in self._links for node in self._ends(link)]
        title = size_of([self._title()]).width() + self._modes_size().width() + 6 - 2 * scale.signal_length
        return [
            *((self._ends(link)[0].x, self._ends(link)[1].x, width) for link, width in needs),
            (min(xs), max(xs), title),
        ]

    def _piece(self, link: Link) -> Piece:
        left, right = sorted((link.start, link.finish), key=lambda node: self.at[node].x())
        return Piece(QLineF(self.at[left], self.at[right]), link.id, left, right)

    def _draw_rails(self) -> None:
        kit, scale = self.kit, self.kit.scale
        for track in kit.layout.tracks_at[self.place]:
            if track.platform:
                centre = self._piece(self._berths[track.id]).line.center() + QPointF(
                    0, 0.27 * scale.window_height + 1.2 * scale.rail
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
            room = around(rail.center(), scale.window_width * (0.7 if scale.named else 0.5), scale.window_height / 2)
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
                    clear = QPointF(kit.scale.window_width * (0.7 if kit.scale.named else 0.5), 0)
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
            along = 0.25 if circuit.id in kit.layout.segment_of else 0.5
            self.add_name(circuit.name, QRectF(rail.pointAt(along), QSizeF()), -1, Ink.RAIL)

    def _title(self) -> Row:
        place, scale = self.kit.layout.railway.places[self.place], self.kit.scale
        words = [(lettering(place.name, scale.title_px, True), Ink.TEXT)]
        if place.local_name and place.local_name != place.name:
            words.append((lettering(place.local_name, scale.title_px), Ink.LOCAL_TEXT))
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
        width = modes.width() + 5 + title.width()
        left = max(-scale.signal_length, min(berth.center().x() - width / 2, self.width + scale.signal_length - width))
        middle = bounds.top() - title.height() / 2 - 0.12 * scale.pitch
        label = Label(QPointF(left + modes.width() + 5, middle - title.height() / 2), [self._title()])
        label.least_zoom = 0.0
        self.symbols.append(Symbol(label, elements=(place,), fixed_target=Target(Kind.PLACE, place)))
        lamps = Chips(QRectF(QPointF(left, middle - modes.height() / 2), modes), scale.number_px - 2)
        self._add_lamps(lamps, partial(looks.modes_look, place, scale.compact), place, PROCESSOR)

        top = bounds.bottom() + (0.2 * scale.pitch if scale.named else 1)
        offers = QRectF(self.width - scale.window_width, top, scale.window_width, scale.window_height)
        self.symbols.append(Symbol(NumberWindow(offers, scale), partial(looks.offer_look, place), (offers_key(place),)))
        left = berth.x1() if scale.named else 0.0
        flags = Chips(QRectF(left, top, offers.left() - left - 3, modes.height()), scale.number_px - 2)
        self._add_lamps(flags, partial(looks.flags_look, place, scale.compact, scale.named), place)

    def _add_lamps(self, chips: Chips, read: partial[looks.ChipsLook], *watches: str) -> None:
        self.symbols.append(Symbol(chips, read, watches, fixed_target=Target(Kind.PLACE, self.place), echo=True))
