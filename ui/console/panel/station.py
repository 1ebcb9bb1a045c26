"""Draws a controlled place from its nodes and links."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Link, Track
from ui.console.panel.drawing import Kit
from ui.console.panel.shapes.plates import NumberWindow
from ui.console.panel.shapes.rails import Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.spacing import Need, spread
from ui.console.panel.style import Ink
from ui.console.panel.track import TrackDrawing


class StationDrawing(TrackDrawing):
    """Its left end is at x = 0. One that is `turned` is rotated half a turn, so that trains still keep left."""

    def __init__(self, kit: Kit, place: str, turned: bool) -> None:
        super().__init__(kit)
        self.place, self.turned = place, turned
        layout = kit.layout
        self._links = [link for c in kit.place_circuits[place] for link in kit.circuits.links.get(c.id, ())]
        self._berths = {track.id: self._longest(kit.circuits.links[track.circuit]) for track in layout.tracks_at[place]}
        xs = spread([self.ends(link) for link in self._links], self._needs(), kit.scale)
        self.width = max(xs.values())
        for node in (node for link in self._links for node in self.ends(link)):
            x, y = xs[node.x], node.y * kit.scale.pitch
            self.at[node.id] = QPointF(self.width - x, -y) if turned else QPointF(x, y)

        self._draw_rails()
        for points in kit.points.get(place, ()):
            self.add_points(points)
        for track in layout.tracks_at[place]:
            self._draw_track(track)
        self._draw_lineside()
        self._draw_title()
        self.middle = self.bounds().center()

    def _longest(self, links: Sequence[Link]) -> Link:
        """Level track if there is any."""

        def merit(link: Link) -> tuple[bool, float]:
            start, finish = self.ends(link)
            return start.y == finish.y, abs(start.x - finish.x)

        return max(links, key=merit)

    def _needs(self) -> Iterator[Need]:
        kit, scale = self.kit, self.kit.scale

        def along(link: Link, width: float) -> Need:
            start, finish = self.ends(link)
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
        xs = [node.x for link in self._links for node in self.ends(link)]
        yield Need(min(xs), max(xs), self.title_size(self.place).width() - 2 * scale.signal_length)

    def _half_window(self) -> float:
        return self.kit.scale.window_width * (0.7 if self.kit.scale.named else 0.5)

    def _draw_rails(self) -> None:
        kit, scale = self.kit, self.kit.scale
        for track in kit.layout.tracks_at[self.place]:
            if track.platform:
                centre = self.piece(self._berths[track.id]).line.center() + QPointF(
                    0, (0.27 if scale.compact else 0.5) * scale.window_height + 1.2 * scale.rail
                )
                self.add(Slab(around(centre, 0.38 * scale.window_width, 0.6 * scale.rail), Ink.PLATFORM))
        for circuit in kit.place_circuits[self.place]:
            if links := kit.circuits.links.get(circuit.id):
                self.add_circuit(circuit.id, [self.piece(link) for link in links])
        for node, count in Counter(node for link in self._links for node in (link.start, link.finish)).items():
            if count == 1 and node not in kit.line_ends:
                self.add_buffer_stop(node)

    def _draw_track(self, track: Track) -> None:
        scale, rail = self.kit.scale, self.piece(self._berths[track.id]).line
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
                rails[circuit] = rail = self.piece(self._longest(links)).line
                if circuit.id in kit.layout.segment_of:
                    clear = QPointF(self._half_window(), 0)
                    rail = QLineF(rail.center() + clear, rail.p2() - QPointF(kit.scale.signal_length, 0))
                self.add_equipment(circuit.id, rail)
        if not kit.scale.named:
            return
        for name, post, side in posts:
            self.add_name(name, post, side, Ink.BLADE)
        for points in kit.points.get(self.place, ()):
            self.add_name(points.name, QRectF(self.at[points.node], QSizeF()), self.name_side(points), Ink.POINTS_NAME)
        for circuit, rail in rails.items():
            spot = rail.center()
            if circuit.id in kit.layout.segment_of:
                spot = rail.p1() + QPointF(1.1 * kit.scale.signal_length, 0)
            self.add_name(circuit.name, self.on_rail(spot), -1, Ink.RAIL)

    def _draw_title(self) -> None:
        """The name and the mode lamps above, and the station's other lamps and its offered trains below."""
        scale, place, bounds = self.kit.scale, self.place, self.bounds()
        title, berth = self.title_size(place), self.piece(next(iter(self._berths.values()))).line
        left = min(berth.center().x() - title.width() / 2, self.width + scale.signal_length - title.width())
        corner = QPointF(max(-scale.signal_length, left), bounds.top() - title.height() - 0.12 * scale.pitch)
        self.add_title(place, QRectF(corner, title))

        top = bounds.bottom() + (0.2 * scale.pitch if scale.named else 1)
        offers = QRectF(self.width - scale.window_width, top, scale.window_width, scale.window_height)
        self.add_offers(place, offers)
        left = berth.x1() if scale.named else 0.0
        self.add_flags(place, QRectF(left, top, offers.left() - left - 3, self.modes_size().height()))
