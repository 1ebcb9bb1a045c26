"""Draws a layout as its own drawing has it, and finds room beside the track for everything else."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from ctc.layout.elements import Boundary, CircuitId, Segment, Signal, SignalKind, Track, Window
from ctc.model.messages import IndicationKind
from ctc.model.railway import PlaceKind
from ui.console.panel import looks
from ui.console.panel.drawing import Kit, Symbol
from ui.console.panel.drawn.flyovers import with_flyovers
from ui.console.panel.drawn.survey import SHORT_BREAK, Survey
from ui.console.panel.lettering import both_names, lettering
from ui.console.panel.shapes.lineside import SignalPost
from ui.console.panel.shapes.plates import Label, NumberWindow
from ui.console.panel.shapes.rails import Arrow, Slab
from ui.console.panel.shapes.shape import around
from ui.console.panel.spacing import Need, spread
from ui.console.panel.style import Ink
from ui.console.panel.targets import Kind, Target
from ui.console.panel.track import TrackDrawing

SPACING = 3.0
FAR_NAME = 3.0  # In track spacings from its platforms. A boundary's name then goes beyond its ends.
NAME_TRIES = 200  # A name that is further from its element would be taken for another's.
# How far a signal may be drawn from its joint, in lamp radii along the way that it reads. The best comes first.
SIGNAL_SHIFTS = (0, -1, 1, -2, -3, 2, -4, 3, -5, -6, 4, -8, 5)


class PlanDrawing(TrackDrawing):
    """The circuits that lie between two xs of the layout. `middles` has where each of their places is."""

    def __init__(self, kit: Kit, survey: Survey, left: float, right: float) -> None:
        super().__init__(kit)
        self._survey, layout = survey, kit.layout
        self._circuits = {
            circuit: links
            for circuit, links in kit.circuits.links.items()
            if any(min(a.x, b.x) <= right and max(a.x, b.x) >= left for a, b in map(self.ends, links))
        }
        self._links = [link for links in self._circuits.values() for link in links]
        self._signals = [signal for signal in layout.signals.values() if signal.rear in self._circuits]
        self._windows = [layout.windows[key] for key, circuit in survey.berths.items() if circuit in self._circuits]
        self._boundaries = {boundary.node: boundary for boundary in layout.boundaries.values()}
        self._place_nodes()
        self.middles: dict[str, QPointF] = {}

        points = [each for each in layout.points.values() if each.circuit in self._circuits]
        shown = [link for link in self._links if link.id not in survey.hidden]
        pieces = with_flyovers({link: self.piece(link) for link in shown}, 2.4 * kit.scale.rail)
        for circuit, links in self._circuits.items():
            if own := [piece for link in links for piece in pieces.get(link, ())]:
                self.add_circuit(circuit, own)
        for each in points:
            self.add_points(each)
        self._draw_ends()
        posts = [self._draw_signal(signal) for signal in self._signals]
        for window in self._windows:
            self._draw_window(window)
        self._draw_platforms()
        for segment in layout.segments.values():
            self._draw_marks(segment)
        for circuit in self._circuits:
            rail = self._rail(circuit)
            self.add_equipment(circuit, QLineF(rail.p1(), rail.center()) if circuit in layout.segment_of else rail)
        self._draw_breaks()
        if kit.scale.named:
            for signal, post in zip(self._signals, posts, strict=True):
                self._name(signal.name, post, 1 if post.center().y() > self._foot(signal).y() else -1, Ink.BLADE)
            for each in points:
                self._name(each.name, QRectF(self.at[each.node], QSizeF()), self.name_side(each), Ink.POINTS_NAME)
            for circuit in filter(layout.segment_of.__contains__, self._circuits):
                self._name(layout.circuits[circuit].name, self.on_rail(self._rail(circuit).center()), -1, Ink.RAIL)
        for code in survey.places:
            spots = [self.at[node] for node in survey.nodes_of[code] if node in self.at]
            if spots and code not in self.middles:
                self._draw_place(code, spots)
        for signal, post in () if kit.scale.named else zip(self._signals, posts, strict=True):
            if signal.controlled:
                self._name_close_by(signal, post)

    def _place_nodes(self) -> None:
        scale, rails = self.kit.scale, [self.ends(link) for link in self._links]
        xs = spread(rails, sorted(self._needs(), key=lambda need: abs(need.other_x - need.one_x)), scale)
        self.at = {node.id: QPointF(xs[node.x], round(node.y * scale.pitch)) for rail in rails for node in rail}
        signalled = {signal.node for signal in self._signals}
        for points in self.kit.layout.points.values():
            for leg in (points.normal, points.reverse) if points.node in self.at else ():
                if (joint := self.kit.layout.links[leg].far_node(points.node)) not in signalled:
                    self._lengthen(leg, points.node, joint)

    def _lengthen(self, leg: str, node: str, joint: str) -> None:
        """A leg must be long enough to show the gap that says the points lie against it."""
        onward = [link.far_node(joint) for link in self._survey.links_at[joint] if link.id != leg]
        if len(onward) == 1 and onward[0] in self.at and joint in self.at:
            short, beyond = QLineF(self.at[node], self.at[joint]), QLineF(self.at[joint], self.at[onward[0]])
            more = min(0.4 * self.kit.scale.pitch - short.length(), 0.4 * beyond.length())
            if more > 0 and not 5 < short.angleTo(beyond) < 355:
                self.at[joint] = beyond.pointAt(more / beyond.length())

    def _needs(self) -> Iterator[Need]:
        kit, scale = self.kit, self.kit.scale
        widths = {c: 4 * scale.lamp_radius * len(kit.fittings.get(c, ())) * 2 for c in self._circuits}
        berths = {self._survey.berths[window.id] for window in self._windows}
        for circuit in {each for window in self._windows for each in window.circuits} if scale.block_slots else berths:
            widths[circuit] = widths.get(circuit, 0.0) + 2 * self._half_window() + 2 * SPACING
        for signal in self._signals:
            widths[signal.rear] += scale.signal_length
        for circuit in self._circuits:
            if widths[circuit] and (straight := self._survey.straights[circuit]).level:
                optional = circuit not in berths and circuit not in kit.fittings
                yield Need(straight.left.x, straight.right.x, widths[circuit], optional)

    def _half_window(self) -> float:
        return self.kit.scale.window_width * (0.6 if self.kit.scale.named else 0.5)

    def _rail(self, circuit: str) -> QLineF:
        straight = self._survey.straights[circuit]
        return QLineF(self.at[straight.left.id], self.at[straight.right.id])

    def _foot(self, signal: Signal) -> QPointF:
        return self.at[signal.node or ""]

    def _draw_signal(self, signal: Signal) -> QRectF:
        scale, foot, node = self.kit.scale, self._foot(signal), signal.node or ""
        behind, ahead = sorted(self._survey.links_at[node], key=lambda link: link.id == signal.link)
        facing = -self._survey.way(behind, node) or self._survey.way(ahead, node) or 1
        nearby = self.nearby(around(foot, 3 * scale.signal_length + 8 * scale.lamp_radius, 2 * scale.pitch), solid=True)
        best: tuple[float, SignalPost] | None = None
        for rank, on_right, shift in sorted(
            (index + 3.5 * on_right, on_right, shift)
            for on_right in (False, True)
            for index, shift in enumerate(SIGNAL_SHIFTS)
        ):
            moved = foot + QPointF(facing * shift * scale.lamp_radius, 0)
            post = SignalPost(moved, facing, scale, signal.kind is SignalKind.BLOCK, on_right)
            clashes = nearby.clashes(post.rect)
            if best is None or 100 * clashes + rank < best[0]:
                best = 100 * clashes + rank, post
            if not clashes:
                break
        assert best is not None
        return self.add_post(signal, best[1])

    def _draw_window(self, window: Window) -> None:
        """It has a slot on each of its circuits that has room, so that a number keeps close to its train."""
        scale, segment, berth = self.kit.scale, self.kit.layout.segments[window.segment], self._survey.berths[window.id]
        rooms = {each: room for each in window.circuits if each in self._circuits and (room := self._on_rail(each))}
        middle, size = self._rail(berth).center(), QSizeF(2 * self._half_window(), scale.window_height)
        beside = None if rooms else self.room_near(size, self.on_rail(middle), -1, NAME_TRIES)
        rooms = rooms or {CircuitId(berth): beside or around(middle, size.width() / 2, size.height() / 2)}
        name = "" if self._named_at_end(segment) else _name_of(segment)
        for circuit, room in rooms.items():
            slot = NumberWindow(room, scale, name * (circuit == berth), outlined=bool(beside), on_rail=not beside)
            read = partial(
                looks.slot_look, window, tuple(rooms), circuit, self._survey.forward_is_right(segment, circuit)
            )
            watches, target = (window.id, *window.circuits, segment.id), Target(Kind.WINDOW, window.id)
            self.symbols.append(Symbol(slot, read, watches, (window.id,), target))

    def _on_rail(self, circuit: str) -> QRectF | None:
        """Room for a number, as near the middle as is free."""
        scale, rail, half = self.kit.scale, self._rail(circuit), self._half_window()
        slack = int(rail.dx() / 2 - half)
        if rail.dy() or rail.dx() < 2 * half:
            return None
        nearby = self.nearby(around(rail.center(), rail.dx() / 2, scale.pitch), solid=True)
        middles = (rail.center() + QPointF(shift, 0) for shift in sorted(range(-slack, slack + 1), key=abs))
        rooms = (around(middle, half, scale.window_height / 2) for middle in middles)
        return next((room for room in rooms if not nearby.clashes(room, rail.y1())), None)

    def _dead_ends(self, circuit: str) -> list[str]:
        nodes = (node for link in self._circuits.get(circuit, ()) for node in (link.start, link.finish))
        return [node for node in nodes if len(self._survey.links_at[node]) == 1]

    def _named_at_end(self, segment: Segment) -> bool:
        ends = [node for each in self.kit.layout.circuits_of(segment.id) for node in self._dead_ends(each)]
        return bool(_name_of(segment)) and any(node not in self._boundaries for node in ends)

    def _draw_ends(self) -> None:
        """A terminal track's name is beyond its buffer stop, where a train does not hide it."""
        layout, scale = self.kit.layout, self.kit.scale
        for circuit in self._circuits:
            for node in self._dead_ends(circuit):
                outwards = -self._survey.way(self._survey.links_at[node][0], node) or 1
                if node in self._boundaries:
                    self._draw_boundary(self._boundaries[node], outwards)
                    continue
                self.add_buffer_stop(node)
                if (segment := layout.segment_of.get(circuit)) and self._named_at_end(segment):
                    word = lettering(_name_of(segment), scale.number_px - 1)
                    room = self._beyond(node, outwards, QSizeF(word.width, word.height))
                    label = Label(room.topLeft(), [[(word, Ink.BLADE)]])
                    target = Target(Kind.TRACK if isinstance(segment, Track) else Kind.LINE, segment.id, circuit)
                    self.symbols.append(Symbol(label, elements=(circuit, segment.id), fixed_target=target, echo=True))

    def _beyond(self, node: str, outwards: int, size: QSizeF, past: float = 0.0) -> QRectF:
        centre = self.at[node] + QPointF(outwards * (past + size.width() / 2 + 2 * SPACING), 0)
        room = around(centre, size.width() / 2, size.height() / 2)
        if not self.nearby(room).clashes(room):
            return room
        end = self.on_rail(self.at[node] - QPointF(outwards * size.width() / 4, 0))
        near = self.room_near(size, room, -1, NAME_TRIES) or self.room_near(size, end, 1)
        return near or min((self._room_out(QRectF(room), side) for side in (-1, 1)), key=lambda found: found[:2])[2]

    def _draw_boundary(self, boundary: Boundary, outwards: int) -> None:
        """Its approach window, unless trains only leave there. A place that is just this has its name beyond."""
        layout, scale, code = self.kit.layout, self.kit.scale, boundary.station
        target, entered = Target(Kind.PLACE, code), not (layout.lines[boundary.line].one_way and boundary.forward)
        if entered:
            room = self._beyond(boundary.node, outwards, QSizeF(scale.window_width, scale.window_height))
            slot, read = NumberWindow(room, scale, outlined=True), partial(looks.boundary_look, boundary, -outwards)
            self.symbols.append(Symbol(slot, read, (boundary.id,), (boundary.id,), target))
        if len(self._survey.platforms[code]) == 1 and code not in layout.interlockings:
            word = lettering(both_names(layout.railway.places[code])[0], scale.small_px + 1)
            past = entered * (scale.window_width + SPACING)
            room = self._beyond(boundary.node, outwards, QSizeF(word.width, word.height), past)
            label = Label(room.topLeft(), [[(word, Ink.BLADE)]])
            self.symbols.append(Symbol(label, elements=(code,), fixed_target=target))
            self.middles[code] = self.at[boundary.node]

    def _draw_platforms(self) -> None:
        """Each is on the side of its track that has more room, and stops short of whatever stands there."""
        layout, scale = self.kit.layout, self.kit.scale
        platforms = (each for found in self._survey.platforms.values() for each in found.items())
        for link in (layout.links[key] for key, platform in platforms if platform.passengers):
            if link.circuit not in self._circuits:
                continue
            rail = self.piece(link).line
            if rail.dy() or isinstance(layout.segment_of.get(link.circuit), Track):
                rail = self._rail(link.circuit)
            half = max(0.3 * scale.window_width, min(rail.dx() / 2 - SPACING, 1.5 * scale.window_width))
            nearby, options = self.nearby(around(rail.center(), half, 3 * scale.pitch), solid=True), []
            for side in (1, -1):
                centre = rail.center() + QPointF(0, side * (scale.window_height / 2 + 0.6 * scale.rail + 1))
                gaps = (side * (other.center().y() - centre.y()) for other in nearby.rails)
                gap = min((gap for gap in gaps if gap > 0), default=3 * scale.pitch)
                room = around(centre, half, 0.6 * scale.rail)
                for box in filter(room.intersects, nearby.boxes):
                    if box.center().x() < centre.x():
                        room.setLeft(min(room.right(), max(room.left(), box.right() + SPACING)))
                    else:
                        room.setRight(max(room.left(), min(room.right(), box.left() - SPACING)))
                options.append(((room.width() > half, round(gap / scale.pitch, 1), side), room))
            self.add(Slab(max(options, key=lambda option: option[0])[1], Ink.PLATFORM))

    def _draw_marks(self, segment: Segment) -> None:
        layout, scale = self.kit.layout, self.kit.scale
        rails = [self._rail(circuit) for circuit in layout.circuits_of(segment.id) if circuit in self._circuits]
        if not rails:
            return
        rails.sort(key=QLineF.x1)
        first, last = (min(0.5, 0.5 * scale.signal_length / (rail.length() or 1)) for rail in (rails[0], rails[-1]))
        self.add_barriers(segment.id, rails[0].pointAt(first), rails[-1].pointAt(1 - last))
        if not isinstance(segment, Track) and not segment.one_way:
            circuit = next(each for each in layout.circuits_of(segment.id) if each in self._circuits)
            spot = rails[len(rails) // 2].p1() if len(rails) > 1 else rails[0].pointAt(first / 2)
            arrow = Arrow(spot, 1 if self._survey.forward_is_right(segment, circuit) else -1, scale)
            self.add(arrow, partial(looks.lamp_look, IndicationKind.DIRECTION, segment.id), segment.id)

    def _draw_breaks(self) -> None:
        """Both ends of a long hidden link have the same mark."""
        hidden = [link for link in self.kit.layout.links.values() if link.hidden]
        long = (link for link in hidden for a, b in [self.ends(link)] if abs(a.x - b.x) + abs(a.y - b.y) > SHORT_BREAK)
        for number, link in enumerate(long, 1):
            for node in filter(self.at.__contains__, (link.start, link.finish)):
                self._name(f"[{number}]", self.on_rail(self.at[node]), -1, Ink.LOCAL_TEXT)

    def _name(self, name: str, beside: QRectF, side: int, ink: Ink) -> None:
        """One for which there is no room is left to the element's tooltip."""
        word = lettering(name, self.kit.scale.small_px)
        if room := self.room_near(QSizeF(word.width + 2 * SPACING, word.height), beside, side, NAME_TRIES):
            self.add(Label(room.topLeft() + QPointF(SPACING, 0), [[(word, ink)]]))

    def _name_close_by(self, signal: Signal, post: QRectF) -> None:
        """Refusals and lists name signals, so even a small scale does: behind the post, or else beyond it."""
        word, foot = lettering(signal.name, self.kit.scale.small_px), self._foot(signal)
        behind, out = (
            1 if offset > 0 else -1 for offset in (post.center().x() - foot.x(), post.center().y() - foot.y())
        )
        across, down = (post.width() + word.width) / 2 + 2, (post.height() + word.height) / 2
        for x, y in ((behind * across, 2.5 * out), (0, out * down), (-behind * across, 2.5 * out)):
            room = around(post.center() + QPointF(x, y), word.width / 2, word.height / 2)
            if not self.nearby(room).clashes(room):
                self.add(Label(room.topLeft(), [[(word, Ink.DIM)]]))
                return

    def _draw_place(self, code: str, spots: list[QPointF]) -> None:
        """The name goes above or below its platforms, with its lamps and its offered trains beyond it."""
        layout, scale, title = self.kit.layout, self.kit.scale, self.title_size(code)
        xs, ys = sorted(spot.x() for spot in spots), sorted(spot.y() for spot in spots)
        self.middles[code] = middle = QPointF((xs[len(xs) // 4] + xs[-1 - len(xs) // 4]) / 2, (ys[0] + ys[-1]) / 2)
        flags = (19 if scale.named else 5 if scale.compact else 8) * scale.number_px * (code in layout.interlockings)
        offers = scale.window_width * (layout.railway.places[code].kind is not PlaceKind.BOUNDARY)
        extras = flags + offers + SPACING * bool(flags and offers)
        size = QSizeF(max(title.width(), extras), title.height() + bool(extras) * (scale.window_height + 2))
        left = max(middle.x() - title.width() / 2, -scale.signal_length)
        rooms = [self._room_out(QRectF(QPointF(left, y), size), side) for y, side in ((ys[0], -1), (ys[-1], 1))]
        cost, side, room = min(rooms, key=lambda found: found[:2])
        ends = [node for node, each in self._boundaries.items() if each.station == code and node in self.at]
        if ends and cost > FAR_NAME:
            end = sorted(ends, key=lambda node: self.at[node].y())[len(ends) // 2]
            outwards = -self._survey.way(self._survey.links_at[end][0], end) or 1
            room = self._beyond(end, outwards, size, scale.window_width + 2 * SPACING)
            left = room.left()
        self.add_title(code, QRectF(QPointF(left, room.top() if side > 0 else room.bottom() - title.height()), title))
        top = room.bottom() - scale.window_height if side > 0 else room.top()
        if offers:
            self.add_offers(code, QRectF(left, top, offers, scale.window_height), side)
        if flags:
            self.add_flags(code, QRectF(left + extras - flags, top, flags, self.modes_size().height()))

    def _room_out(self, room: QRectF, side: int) -> tuple[float, int, QRectF]:
        """The first free room out from a level, with its cost. Between two tracks, a name might be either's."""
        pitch = self.kit.scale.pitch
        room.translate(0, side * 0.6 * pitch - room.height() * (side < 0))
        first = room.top()
        while not self.nearby(room.adjusted(-8, -8, 8, 8)).is_free(room.adjusted(-4, 0, 4, 0)):
            room.translate(0, side * SPACING)
        hemmed = bool(self.nearby(room.translated(0, side * room.height())).rails)
        return abs(room.top() - first) / pitch + 3 * hemmed + 0.7 * (side > 0), side, room


def _name_of(segment: Segment) -> str:
    """A mere berth has none."""
    if isinstance(segment, Track):
        return segment.name or str(segment.number) if segment.station else ""
    return segment.name
