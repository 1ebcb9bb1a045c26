"""The graph under the mouse: pointing, choosing, panning, zooming, and dragging a train or a dwell."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from ctc.base.text import DAY_S, Text, clock, say
from ctc.model.railway import Railway
from ui.charts.train_graph import margins
from ui.charts.train_graph.axis import Axis
from ui.charts.train_graph.plot import MARK_PX
from ui.charts.train_graph.scene import Hit
from ui.charts.train_graph.traces import Kind, Mark
from ui.graph.canvas import GraphCanvas
from ui.language.words import plain_tip, sentence

SNAP_S = 30
ZOOM_STEP = 1.25
Key, Modifier = Qt.Key, Qt.KeyboardModifier


@dataclass(slots=True)
class _Drag:
    """With no `hit`, it is the paper that is dragged."""

    start: QPointF
    scrolled: tuple[int, int]
    hit: Hit | None
    moved: bool = False
    by_s: int = 0


class GraphView(GraphCanvas):
    """It changes no train itself: it shows where a drag would put one, and says so when the button is let go."""

    picked = Signal(object, bool)  # A trace's key or None, and whether it is added to those already chosen.
    mark_picked = Signal(object)  # A mark's key.
    station_picked = Signal(str)
    dragged = Signal(object, object, int)  # A key, the index of the stop or None for the whole train, and seconds.
    menu_wanted = Signal(object, QPoint)  # A trace's key, and where on the screen.
    panned = Signal()  # By the user's own hand.

    def __init__(self, railway: Railway, axis: Axis, *, days: bool = False, editable: bool = False) -> None:
        super().__init__(railway, axis, days=days)
        self.editable = editable
        self._drag: _Drag | None = None
        self.viewport().setMouseTracking(True)
        self.horizontalScrollBar().actionTriggered.connect(self.panned)

    def hit_at(self, spot: QPointF) -> Hit | None:
        if self.frame.box.contains(spot.x(), spot.y()):
            return self.scene.hit(self.frame, spot.x(), spot.y(), self.selected)
        if self.station is not None and self.chart_frame.box.contains(spot.x(), spot.y()):
            for stay, bar in margins.stay_boxes(self.scene, self.station, self.chart_frame):
                if bar.inset(-3, -14, -3, -3).contains(spot.x(), spot.y()):
                    return Hit(stay.trace, stay.at, None)
        return None

    def mark_at(self, spot: QPointF) -> Mark | None:
        boxes = self.scene.mark_boxes(self.frame) if self.frame.box.contains(spot.x(), spot.y()) else ()
        return next((m for m, box in boxes if box.grown(MARK_PX).contains(spot.x(), spot.y())), None)

    def station_at(self, spot: QPointF) -> str | None:
        rows = margins.station_rows(self.scene.axis, self.frame) if spot.x() < self.frame.box.left else ()
        return next((self.scene.axis.places[at] for at, y in rows if abs(y - spot.y()) <= margins.ROW_PX / 2), None)

    def tips_at(self, spot: QPointF) -> list[Text]:
        tips = [mark.text] if (mark := self.mark_at(spot)) else []
        if hit := self.hit_at(spot):
            trace, visit = hit.trace, hit.trace.visits[hit.nearest]
            place = self.railway.places[visit.place].label
            arrival, departure = (
                clock(s if self.today_s is None else s % DAY_S) for s in (visit.arrival_s, visit.departure_s)
            )
            tips.append(say("{number} {kind}", number=trace.number, kind=self.railway.label(trace.class_name)))
            if visit.stops:
                tips.append(say("{place}: {arrival} – {departure}", place=place, arrival=arrival, departure=departure))
            else:
                tips.append(say("passes {place} at {time}", place=place, time=arrival))
        elif self.station_at(spot):
            tips.append(say("Click to show or hide this station's tracks."))
        return tips

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            tips = "".join(plain_tip(sentence(tip)) for tip in self.tips_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tips, self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        spot, left = event.position(), event.button() == Qt.MouseButton.LeftButton
        if left and (place := self.station_at(spot)):
            self.show_station(None if place == self.station else place)
            self.station_picked.emit(place)
            return
        hit = None if event.button() == Qt.MouseButton.MiddleButton else self.hit_at(spot)
        adding = bool(event.modifiers() & Modifier.ControlModifier)
        # Only a train that is already chosen can be dragged, or a crowded graph could not be panned safely.
        held = hit and self.editable and hit.trace.kind is Kind.PLAN and hit.trace.key in self.selected and not adding
        if event.button() == Qt.MouseButton.RightButton:
            if hit and hit.trace.key not in self.selected:
                self.picked.emit(hit.trace.key, False)
            return
        if hit and event.modifiers() & Modifier.ShiftModifier:
            hit = hit._replace(stop=None)
        scrolled = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self._drag = _Drag(spot, scrolled, hit if held else None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        drag, spot = self._drag, event.position()
        if drag is None:
            self.viewport().setCursor(self._cursor_at(spot))
            return
        way = spot - drag.start
        drag.moved = drag.moved or way.manhattanLength() >= QApplication.startDragDistance() / 2
        if drag.moved and drag.hit is None:
            self.horizontalScrollBar().setValue(drag.scrolled[0] - round(way.x()))
            self.verticalScrollBar().setValue(drag.scrolled[1] - round(way.y()))
            self.panned.emit()
        elif drag.moved and drag.hit is not None:
            trace, stop = drag.hit.trace, drag.hit.stop
            moving = [trace] if stop is not None else [t for t in self.scene.traces if t.key in self.selected]
            moving = [each for each in moving if each.kind is Kind.PLAN]
            visit = trace.visits[stop or 0]
            slack_s = visit.departure_s - visit.arrival_s if stop else min(t.visits[0].arrival_s for t in moving)
            drag.by_s = max(round(way.x() / self.frame.px_per_s / SNAP_S) * SNAP_S, -slack_s)
            self.propose(each.later(drag.by_s, stop) for each in moving)
            change = f"{'−' if drag.by_s < 0 else '+'}{abs(drag.by_s) // 60}:{abs(drag.by_s) % 60:02}"
            QToolTip.showText(event.globalPosition().toPoint(), f"{clock(visit.departure_s + drag.by_s)} ({change})")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._let_go()
        if drag and drag.hit and drag.by_s:
            self.dragged.emit(drag.hit.trace.key, drag.hit.stop, drag.by_s)
        elif drag and not drag.moved and event.button() == Qt.MouseButton.LeftButton:
            hit, mark = self.hit_at(drag.start), self.mark_at(drag.start)
            if mark:
                self.mark_picked.emit(mark.key)
            if hit or not mark:
                self.picked.emit(hit and hit.trace.key, bool(event.modifiers() & Modifier.ControlModifier))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The menu key asks about the chosen train, and the mouse about the one that it is on."""
        if event.reason() is QContextMenuEvent.Reason.Keyboard and self.selected:
            self.menu_wanted.emit(self.selected[0], event.globalPos())
        elif hit := self.hit_at(QPointF(event.pos())):
            self.menu_wanted.emit(hit.trace.key, event.globalPos())
        else:
            event.ignore()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ctrl zooms the time, and Ctrl with Shift the distance. Otherwise it scrolls whichever way there is room."""
        turn, keys = event.angleDelta(), event.modifiers()
        if keys & Modifier.ControlModifier:
            factor = ZOOM_STEP ** ((turn.y() or turn.x()) / 120)
            in_time, in_distance = (1.0, factor) if keys & Modifier.ShiftModifier else (factor, 1.0)
            self.zoom(in_time, in_distance, event.position())
        elif abs(turn.x()) > abs(turn.y()) or keys & Modifier.ShiftModifier or not self.verticalScrollBar().maximum():
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - (turn.x() or turn.y()))
            self.panned.emit()
        else:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() - turn.y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Key.Key_Escape and self._drag:
            self._let_go()
        elif event.key() in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            self.zoom(1 / ZOOM_STEP if event.key() == Key.Key_Minus else ZOOM_STEP, 1)
        else:
            super().keyPressEvent(event)

    def _let_go(self) -> _Drag | None:
        drag, self._drag = self._drag, None
        if drag and drag.hit and drag.moved:
            self.propose(())
            QToolTip.hideText()
        return drag

    def _cursor_at(self, spot: QPointF) -> Qt.CursorShape:
        hit = self.hit_at(spot)
        if hit and self.editable and hit.trace.key in self.selected:
            return Qt.CursorShape.SizeHorCursor if hit.stop is None else Qt.CursorShape.SplitHCursor
        return Qt.CursorShape.PointingHandCursor if hit or self.station_at(spot) else Qt.CursorShape.ArrowCursor
