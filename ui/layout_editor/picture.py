"""Paints a track graph as it is being edited."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from ctc.layout.graph import TrackGraph
from ctc.model.railway import PlaceKind
from ui.console.panel.lettering import Lettering, lettering
from ui.console.panel.shapes.shape import around, polygon, use
from ui.console.panel.style import LEGIBLE_PX, Ink, colour, pen
from ui.language.words import place_name
from ui.layout_editor.edits.geometry import Kind, Spot, Thing, ends_of, facing, place_of, platforms_of, spot_of

UNIT = 38.0  # Pixels to a track spacing.
RAIL = 3.0
SMALL_PX, TITLE_PX = 12, 15
CIRCUIT_INKS = (Ink.BLUE, Ink.ORANGE, Ink.UNKNOWN, Ink.GREEN)


def point(spot: Spot) -> QPointF:
    return QPointF(spot[0] * UNIT, spot[1] * UNIT)


def line(graph: TrackGraph, link: str) -> QLineF:
    start, finish = ends_of(graph, graph.links[link])
    return QLineF(point(start), point(finish))


class Picture:
    """Track in a named circuit is coloured. Writing that would cover other writing is left out."""

    def __init__(self, graph: TrackGraph) -> None:
        self._graph = graph
        inks = {key: CIRCUIT_INKS[index % len(CIRCUIT_INKS)] for index, key in enumerate(graph.circuits)}
        self._rails: dict[tuple[Ink, bool], list[QLineF]] = defaultdict(list)
        for key, link in graph.links.items():
            self._rails[inks.get(link.circuit, Ink.RAIL), link.hidden].append(line(graph, key))
        self._meeting = Counter(node for link in graph.links.values() for node in (link.start, link.finish))
        self._words: list[tuple[Lettering, QRectF, Ink]] = []
        self._taken: dict[int, list[QRectF]] = defaultdict(list)
        self.rect = QRectF()
        for node in graph.nodes:
            self.rect |= around(point(spot_of(graph, node)), UNIT, UNIT)
        self._write_places()
        for key, post in graph.signals.items():
            way = facing(graph, post)
            self._write(
                post.name,
                point(place_of(graph, Thing(Kind.SIGNAL, key))) - QPointF(way * 14, 0),
                Ink.BLADE,
                (1 + way) / 2,
            )
        for points in graph.points.values():
            down = graph.nodes[graph.links[points.reverse].far_node(points.node)].y > graph.nodes[points.node].y
            self._write(
                points.name, point(spot_of(graph, points.node)) + QPointF(0, -12 if down else 12), Ink.POINTS_NAME
            )
        for key, link in graph.links.items():
            if not (rail := line(graph, key)).dy() and rail.length() > UNIT:
                self._write(f"{link.length_m:,.0f} m", rail.center() - QPointF(0, 10), Ink.RAIL)

    def _write_places(self) -> None:
        graph, spots = self._graph, defaultdict(list)
        for thing in platforms_of(graph):
            platform, at = graph.platforms[thing.id][thing.nth], point(place_of(graph, thing))
            spots[platform.place].append(at)
            self._write(platform.name or str(platform.number), at, Ink.TEXT)
        for code, found in spots.items():
            top, place = min(found, key=QPointF.y), graph.places[code]
            ink = Ink.LOCAL_TEXT if place.kind is PlaceKind.BOUNDARY else Ink.TEXT
            title = lettering(place_name(place), TITLE_PX, True)
            box = around(top - QPointF(0, 0.95 * UNIT), title.width / 2, title.height / 2)
            self._words.append((title, box, ink))

    def _write(self, words: str, at: QPointF, ink: Ink, align: float = 0.5) -> None:
        word = lettering(words, SMALL_PX)
        box = QRectF(at.x() - align * word.width, at.y() - word.height / 2, word.width, word.height)
        columns = range(int(box.left() // UNIT), int(box.right() // UNIT) + 1)
        if not any(box.intersects(other) for column in columns for other in self._taken[column]):
            self._words.append((word, box, ink))
            for column in columns:
                self._taken[column].append(box)

    def paint(self, painter: QPainter, exposed: QRectF, zoom: float) -> None:
        graph, exposed = self._graph, exposed.adjusted(-UNIT, -UNIT, UNIT, UNIT)
        for (ink, hidden), rails in self._rails.items():
            painter.setPen(pen(ink, 1.0, (3.0, 3.0)) if hidden else pen(ink, RAIL))
            painter.drawLines(rails)
        for thing in platforms_of(graph):
            slab = around(point(place_of(graph, thing)), 0.8 * UNIT, 6)
            passengers = graph.platforms[thing.id][thing.nth].passengers
            use(painter, Ink.PLATFORM if passengers else None, pen(Ink.PLATFORM))
            painter.drawRect(slab)
        for node, links in self._meeting.items():
            if exposed.contains(at := point(spot_of(graph, node))):
                self._paint_node(painter, at, links, node in graph.boundaries)
        for key, post in graph.signals.items():
            if exposed.contains(head := point(place_of(graph, Thing(Kind.SIGNAL, key)))):
                painter.setPen(pen(Ink.BLADE, 1.2))
                painter.drawPolyline(polygon(head, -12 * facing(graph, post), 4, ((0, 0), (1, 0), (1, -1), (1, 1))))
                use(painter, Ink.GROUND if post.automatic else Ink.STOP, pen(Ink.STOP, 1.5))
                painter.drawEllipse(head, 4.5, 4.5)
        for word, box, ink in self._words:
            if word.px * zoom >= LEGIBLE_PX and exposed.intersects(box):
                word.draw_in(painter, box, ink)

    def _paint_node(self, painter: QPainter, at: QPointF, links: int, boundary: bool) -> None:
        if boundary:
            use(painter, Ink.GROUND, pen(Ink.LOCAL_TEXT, 1.5))
            painter.drawPolygon(polygon(at, 7, 7, ((-1, 0), (0, -1), (1, 0), (0, 1))))
        elif links == 1:
            painter.fillRect(around(at, 2, 7), colour(Ink.BLADE))
        else:
            use(painter, Ink.POINTS_NAME if links > 2 else Ink.BLADE)
            painter.drawEllipse(at, links, links)


def paint_things(painter: QPainter, graph: TrackGraph, things: Iterable[Thing], ink: Ink, radius: float) -> None:
    for thing in things:
        use(painter, None, pen(ink, 3 * RAIL, alpha=120) if thing.kind is Kind.LINK else pen(ink, 2))
        if thing.kind is Kind.LINK:
            painter.drawLine(line(graph, thing.id))
        else:
            half_width = radius + (0.65 * UNIT if thing.kind is Kind.PLATFORM else 0)
            painter.drawRoundedRect(around(point(place_of(graph, thing)), half_width, radius), radius, radius)
