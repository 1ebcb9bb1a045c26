"""The sheet that is drawn on. It turns the mouse and the arrow keys into edits."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor

from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QGraphicsScene

from ctc.base.text import say
from ui.console.panel.shapes.shape import use
from ui.console.panel.style import Ink, colour, pen
from ui.console.panel.viewport import PanZoomView
from ui.layout_editor.document import Document
from ui.layout_editor.edits import track
from ui.layout_editor.edits.geometry import Kind, Spot, Thing, ends_of, place_of, snapped, thing_at
from ui.layout_editor.picture import RAIL, UNIT, Picture, paint_things, point
from ui.layout_editor.tools import SELECT, Tool
from ui.toolkit.wording import keep_worded, worded

ROOM = 40 * UNIT  # To draw in, beyond the track on every side.
STEP = 0.5
LEAST_GRID_ZOOM = 0.55
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class Canvas(PanZoomView):
    """The left button works the tool, and the middle one pans."""

    least_zoom = 0.1

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.tool = document, SELECT
        self._pressed: Spot | None = None
        self._mouse: Spot | None = None
        self._held: Thing | None = None
        self._lit: list[tuple[Ink, Sequence[QLineF]]] = []
        self.setScene(QGraphicsScene(self))
        worded(self, self.setAccessibleName, say("Track diagram"))
        keep_worded(self, self._redraw)
        document.changed.connect(self._redraw)
        document.chosen.connect(self.viewport().update)

    def take_up(self, tool: Tool) -> None:
        self.tool, self._pressed = tool, None
        self.viewport().setCursor(Qt.CursorShape.ArrowCursor if tool is SELECT else Qt.CursorShape.CrossCursor)
        self.viewport().update()

    def light(self, *rails: tuple[Ink, Sequence[QLineF]]) -> None:
        self._lit = list(rails)
        self.viewport().update()

    def fit(self) -> None:
        rect, room = self._picture.rect, self.viewport().size()
        if rect.isEmpty():
            rect = QRectF(-2 * UNIT, -4 * UNIT, room.width(), room.height())
        self.set_zoom(min(1.0, room.width() / rect.width(), room.height() / rect.height()))
        self.centerOn(rect.center())

    def reveal(self, thing: Thing) -> None:
        self.set_zoom(max(self.zoom, 0.8))
        self.centerOn(point(place_of(self._document.graph, thing)))

    def position_of(self, spot: Spot) -> QPoint:
        return self.mapFromScene(point(spot))

    def _redraw(self) -> None:
        self._picture = Picture(self._document.graph)
        self.setSceneRect(self.sceneRect() | self._picture.rect.adjusted(-ROOM, -ROOM, ROOM, ROOM))
        self.viewport().update()

    def _spot(self, event: QMouseEvent) -> Spot:
        at = self.mapToScene(event.position().toPoint()) / UNIT
        return at.x(), at.y()

    def _nodes(self) -> set[str]:
        """Those that move with the selection."""
        graph, nodes = self._document.graph, set[str]()
        for kind, key, _ in self._document.selection:
            if kind in (Kind.LINK, Kind.PLATFORM):
                nodes.update((graph.links[key].start, graph.links[key].finish))
            else:
                nodes.add(graph.signals[key].node if kind is Kind.SIGNAL else key)
        return nodes

    def _move(self, across: float, down: float) -> None:
        self._document.edit(say("Move"), lambda graph: track.move(graph, self._nodes(), across, down))

    def _shift(self, start: Spot, finish: Spot) -> Spot:
        return round((finish[0] - start[0]) / STEP) * STEP, round((finish[1] - start[1]) / STEP) * STEP

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is not Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
            return
        document = self._document
        self._pressed = self._mouse = self._spot(event)
        self._held = thing_at(document.graph, self._pressed) if self.tool is SELECT else None
        if self._held and event.modifiers() & (Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier):
            others = [each for each in document.selection if each != self._held]
            document.select(others if self._held in document.selection else [*others, self._held])
            self._pressed = None
        elif self._held and self._held not in document.selection:
            document.select([self._held])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._mouse = self._spot(event)
        if self._pressed or self.tool is not SELECT:
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        start, finish, document, work = self._pressed, self._spot(event), self._document, self.tool.use
        if start is None or event.button() is not Qt.MouseButton.LeftButton:
            return
        self._pressed = None
        dragged = (
            self.position_of(start) - self.position_of(finish)
        ).manhattanLength() >= QApplication.startDragDistance()
        if work:
            document.edit(self.tool.name, lambda graph: work(graph, start, finish))
        elif self._held and dragged:
            self._move(*self._shift(start, finish))
        else:
            document.select([self._held] if self._held else self._within(QRectF(point(start), point(finish))))
        self.viewport().update()

    def _within(self, box: QRectF) -> list[Thing]:
        graph, box = self._document.graph, box.normalized()
        links = [
            key for key, link in graph.links.items() if all(box.contains(point(end)) for end in ends_of(graph, link))
        ]
        things = [*(Thing(Kind.SIGNAL, key) for key in graph.signals), *(Thing(Kind.NODE, key) for key in graph.nodes)]
        return [
            *(Thing(Kind.LINK, key) for key in links),
            *(t for t in things if box.contains(point(place_of(graph, t)))),
        ]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS and self._document.selection:
            across, down = _ARROWS[Qt.Key(event.key())]
            self._move(across * STEP, down * STEP)
        else:
            super().keyPressEvent(event)

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, colour(Ink.GROUND))
        if self.zoom >= LEAST_GRID_ZOOM:
            xs = range(floor(rect.left() / UNIT), ceil(rect.right() / UNIT) + 1)
            ys = range(floor(rect.top() / UNIT), ceil(rect.bottom() / UNIT) + 1)
            painter.setPen(pen(Ink.GHOST, 2))
            painter.drawPoints([QPointF(x * UNIT, y * UNIT) for x in xs for y in ys])
        self._picture.paint(painter, QRectF(rect), self.zoom)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        document, graph = self._document, self._document.graph
        for ink, rails in self._lit:
            painter.setPen(pen(ink, 2 * RAIL))
            painter.drawLines(rails)
        for grave, ink in ((False, Ink.YELLOW), (True, Ink.RED)):
            things = (each.thing for each in document.mistakes if each.thing and each.grave is grave)
            paint_things(painter, graph, things, ink, 13)
        paint_things(painter, graph, document.selection, Ink.MARK, 9)
        if self._mouse is None:
            return
        use(painter, None, pen(Ink.MARK, 2, (3.0, 2.0)))
        if self.tool is not SELECT:
            outline = self.tool.outline
            for corners in outline(graph, self._pressed or self._mouse, self._mouse) if outline else ():
                painter.drawPolyline([point(spot) for spot in corners])
            painter.drawEllipse(point(snapped(graph, self._mouse)), 3, 3)
        elif self._pressed and self._held:
            painter.translate(point(self._shift(self._pressed, self._mouse)))
            paint_things(painter, graph, document.selection, Ink.MARK, 9)
        elif self._pressed:
            painter.drawRect(QRectF(point(self._pressed), point(self._mouse)).normalized())
