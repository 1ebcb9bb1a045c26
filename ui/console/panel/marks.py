"""What the desk draws over the panel: the keyboard cursor, a route being chosen, and whatever is in its way."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from ctc.layout.layout import Layout
from ui.console.panel.drawing import Symbol
from ui.console.panel.scene import PanelScene
from ui.console.panel.shapes.rails import Rails
from ui.console.panel.shapes.shape import around, polygon, use
from ui.console.panel.style import Ink, Scale, colour, pen
from ui.console.panel.targets import Kind, Target


def paint_cursor(painter: QPainter, box: QRectF) -> None:
    box = box.adjusted(-3, -3, 3, 3)
    painter.setPen(pen(Ink.TEXT, 1.5))
    for corner, across, down in (
        (box.topLeft(), 1, 1),
        (box.topRight(), -1, 1),
        (box.bottomLeft(), 1, -1),
        (box.bottomRight(), -1, -1),
    ):
        painter.drawPolyline(polygon(corner, 5 * across, 5 * down, ((0, 1), (0, 0), (1, 0))))


def paint_choice(painter: QPainter, box: QRectF, chosen: bool) -> None:
    """The entrance is ringed with a full line, and each possible exit with a broken one."""
    use(painter, None, pen(Ink.MARK, 2) if chosen else pen(Ink.MARK, 1.3, (2.0, 1.5)))
    if chosen:
        painter.setBrush(colour(Ink.MARK, 60))
    painter.drawRoundedRect(box.adjusted(-2.5, -2, 2.5, 2), 4, 4)


def paint_obstacle(painter: QPainter, box: QRectF) -> None:
    use(painter, None, pen(Ink.OBSTACLE, 1.2))
    for out in (2, 4.5):
        painter.drawRect(box.adjusted(-out, -out, out, out))


def paint_preview(painter: QPainter, rails: list[QLineF], scale: Scale) -> None:
    for stroke in (pen(Ink.GROUND, 1.8 * scale.rail, alpha=170), pen(Ink.MARK, 1.8 * scale.rail, (1.4, 0.7))):
        painter.setPen(stroke)
        painter.drawLines(rails)


def exits_from(layout: Layout, signal: str) -> tuple[str, ...]:
    """The next controlled signal on each of a signal's routes, or else the track or line that the route leads to."""
    ends = (
        route.exit if route.exit and route.onto not in layout.lines else route.onto
        for route in layout.routes_from.get(signal, ())
    )
    return tuple(dict.fromkeys(end for end in ends if end))


@dataclass
class Marks:
    elements: tuple[str, ...] = ()
    trains: tuple[str, ...] = ()
    routes: tuple[str, ...] = ()
    entrance: str | None = None
    exits: tuple[str, ...] = ()

    def paint(self, painter: QPainter, scene: PanelScene, layout: Layout, scale: Scale) -> None:
        for route_id in self.routes:
            if route := layout.routes.get(route_id):
                symbols = scene.symbols_for(route.id)
                rails = _rails(scene, symbols, route.links)
                if line := layout.lines.get(route.onto or ""):
                    first = line.blocks_along(route.onto_forward)[0]
                    rails += _rails(scene, scene.symbols_for(first.circuit))
                elif route.onto:
                    rails += _clear_of_window(_rails(scene, scene.symbols_for(route.onto)), scale)
                paint_preview(painter, rails, scale)
        for element in self.exits:
            for box in _boxes(scene, element):
                paint_choice(painter, box, chosen=False)
        for box in _boxes(scene, self.entrance or ""):
            paint_choice(painter, box, chosen=True)
        for element in self.elements:
            for box in _boxes(scene, element):
                paint_obstacle(painter, box)
        for number in self.trains:
            if symbol := scene.symbol_of(Target(Kind.TRAIN, number)):
                paint_obstacle(painter, scene.outline(symbol))


def cursor_box(scene: PanelScene, symbol: Symbol) -> QRectF:
    return around(scene.spot(symbol), 5, 4) if isinstance(symbol.shape, Rails) else scene.outline(symbol)


def _boxes(scene: PanelScene, element: str) -> list[QRectF]:
    """One box round an element on each tile that draws it."""
    boxes: dict[int, QRectF] = {}
    symbols = scene.symbols_for(element)
    for symbol in [each for each in symbols if not each.echo] or symbols:
        tile = id(scene.tile_of[symbol])
        boxes[tile] = boxes.get(tile, QRectF()) | scene.outline(symbol)
    return list(boxes.values())


def _rails(scene: PanelScene, symbols: list[Symbol], links: tuple[str, ...] | None = None) -> list[QLineF]:
    return [
        piece.line.translated(scene.tile_of[symbol].origin)
        for symbol in symbols
        if isinstance(symbol.shape, Rails)
        for piece in symbol.shape.pieces
        if links is None or piece.link in links
    ]


def _clear_of_window(rails: list[QLineF], scale: Scale) -> list[QLineF]:
    """A station track, but for the middle, where a number may be shown."""
    if not rails:
        return []
    berth = max(rails, key=QLineF.length)
    part = 0.5 - 0.4 * scale.window_width / berth.length()
    ends = [QLineF(berth.p1(), berth.pointAt(part)), QLineF(berth.pointAt(1 - part), berth.p2())]
    return [rail for rail in rails if rail is not berth] + ends
