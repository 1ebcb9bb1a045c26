"""The schematic as a widget. It sends no commands: it only says what was pointed at."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QShowEvent
from PySide6.QtGui import Qt as GuiQt
from PySide6.QtWidgets import QStyle, QToolTip, QWidget

from ars.desk.views import Progress
from ctc.layout.layout import Layout
from ui.console.panel import cursor
from ui.console.panel.drawing import Symbol
from ui.console.panel.drawn.strips import DrawnComposer
from ui.console.panel.marks import Marks, cursor_box, exits_from, paint_cursor
from ui.console.panel.scene import PanelScene
from ui.console.panel.sheet import Composer, Sheet, controlled_place
from ui.console.panel.style import Ink, Scale, colour
from ui.console.panel.targets import Detail, Kind, Overview, Scope, Target, Wall
from ui.console.panel.tips import tip
from ui.console.panel.viewport import PanZoomView
from ui.console.state import DeskState
from ui.language.words import tr

REFOLD_DELAY_MS = 120
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


def composer_for(layout: Layout, scope: Scope, scale: Scale | None = None) -> Composer | DrawnComposer:
    return (DrawnComposer if layout.drawn else Composer)(layout, scope, scale)


class PanelView(PanZoomView):
    picked = Signal(object)  # Target: a click, or Enter on the keyboard cursor.
    activated = Signal(object)  # Target: a double click, or Ctrl+Enter.
    menu_requested = Signal(object, QPoint)  # Target, and the global position for its menu.
    dismissed = Signal()  # Escape, or a click on nothing.
    cursor_moved = Signal(object)  # The new `cursor_target`, which may be None.
    hovered = Signal(object)  # The Target that the mouse has moved onto, or None.
    scope_changed = Signal(object)  # Scope
    view_changed = Signal()  # Other places may have come into view.

    def __init__(self, state: DeskState, scope: Scope, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.state, self.scope = state, scope
        self.marks = Marks()
        # The room that it has in the window's usual arrangement. Without one, it is folded for whatever room it has.
        self.usual_room: Callable[[], QSize] | None = None
        self._usual: QSize | None = None
        self.panel = PanelScene(state, self)
        self.setScene(self.panel)
        self.setAccessibleName(tr("Track diagram"))
        self._composer: Composer | DrawnComposer | None = None
        self._sheet: Sheet | None = None
        self._folded_for: QSize | None = None
        self._cursor: Target | None = None
        self._announced: Target | None = None
        self._hovered: Target | None = None
        self._cursor_symbol: Symbol | None = None
        self._refold_timer = QTimer(self, singleShot=True, interval=REFOLD_DELAY_MS)
        self._refold_timer.timeout.connect(self._fold)
        self.clicked.connect(self._click)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.valueChanged.connect(self.view_changed)
            bar.rangeChanged.connect(self.view_changed)
        state.windows_changed.connect(self._follow_trains)

    @property
    def cursor_target(self) -> Target | None:
        """What the keyboard cursor is on. It follows a train from window to window."""
        if self._cursor and self._cursor.kind is Kind.TRAIN and self.panel.symbol_of(self._cursor):
            return self._cursor
        return self._cursor_symbol.target if self._cursor_symbol else None

    def set_scope(self, scope: Scope) -> None:
        if scope != self.scope:
            self.scope, self._composer = scope, None
            self._start_afresh()
            self.scope_changed.emit(scope)

    def step(self, stations: int) -> None:
        """Move an overview or a detail along the line. PageUp and PageDown do the same."""
        if not isinstance(self.scope, Wall):
            self.set_scope(replace(self.scope, place=self._composed().place_along(stations)))

    def show_place(self, place: str) -> bool:
        """Bring a place into view and put the cursor on it, moving the scope if need be. False if there is none."""
        return place in self.state.layout.railway.places and self.show_element(place)

    def show_train(self, number: str) -> bool:
        """False if the train is neither in a window nor offered."""
        layout, train = self.state.layout, self.state.trains.get(number)
        if train is None or not (train.window in layout.windows or train.progress is Progress.OFFERED):
            return False
        place = layout.place_of[layout.windows[train.window].segment] if train.window else train.origin
        return self._show(Target(Kind.TRAIN, number), lambda: self.panel.symbol_of(Target(Kind.TRAIN, number)), place)

    def show_element(self, element: str) -> bool:
        layout = self.state.layout
        owner = layout.windows[element].segment if element in layout.windows else element
        place = element if element in layout.railway.places else layout.place_of.get(owner)
        shown = layout.routes[element].entrance if element in layout.routes else element
        return self._show(None, lambda: next((s for s in self.panel.symbols_for(shown) if not s.echo), None), place)

    def _show(self, target: Target | None, find: Callable[[], Symbol | None], place: str | None) -> bool:
        if place is None:
            return False
        self._fold()
        if find() is None:
            home = controlled_place(self.state.layout, place)
            areas = tuple(area.name for area in self.state.layout.railway.areas if home in area.places)
            self.set_scope(Wall(areas[:1]) if isinstance(self.scope, Wall) else replace(self.scope, place=home))
            self._fold()
        if (symbol := find()) is None:
            return False
        self.set_zoom(max(self.zoom, symbol.shape.least_zoom))
        self._put_cursor(symbol, target)
        self.centerOn(self.panel.spot(symbol))
        return True

    def point_at(self, target: Target) -> None:
        """Put the cursor on what was chosen elsewhere, without moving the view. If that is not drawn, it is hidden."""
        if target != self.cursor_target:
            self._cursor_symbol, self._cursor = self.panel.symbol_of(target), target
            self._announced = self.cursor_target
            self.viewport().update()

    def highlight(self, elements: Iterable[str] = (), trains: Iterable[str] = ()) -> None:
        """Mark what is in the way. With no arguments, clear the marks."""
        self.marks.elements, self.marks.trains = tuple(elements), tuple(trains)
        self.viewport().update()

    def preview(self, route_ids: Iterable[str] = ()) -> None:
        """Trace routes that are not yet set."""
        self.marks.routes = tuple(route_ids)
        self.viewport().update()

    def mark_entrance(self, signal: str | None, exits: Iterable[str] | None = None) -> None:
        """Mark a chosen entrance and its exits (signals, tracks or lines): by default, where its routes lead."""
        self.marks.entrance = signal
        self.marks.exits = exits_from(self.state.layout, signal or "") if exits is None else tuple(exits)
        self.viewport().update()

    def fit(self) -> None:
        """Go back to the zoom that shows the most while text can still be read."""
        self.set_zoom(self._fold().zoom)
        self.zoomed_by_hand = False

    def retranslate(self) -> None:
        self.setAccessibleName(tr("Track diagram"))
        self._composer = self._folded_for = None
        if self.isVisible():
            self._fold()

    def hold_flash(self, held: bool = True) -> None:
        """Keep everything that flashes lit, as for a screenshot."""
        if self.isVisible():
            self._fold()
        self.panel.hold_flash(held)

    def position_of(self, target: Target) -> QPoint | None:
        """Scroll a target into view and say where it is in `viewport()`. None if this scope does not draw it."""
        self._fold()
        if (symbol := self.panel.symbol_of(target)) is None:
            return None
        self.set_zoom(max(self.zoom, symbol.shape.least_zoom))
        return self._reveal(symbol)

    def places_in_view(self) -> set[str]:
        shown = self.mapToScene(self.viewport().rect()).boundingRect()
        return {
            place for place, middle in (self._sheet.middles if self._sheet else {}).items() if shown.contains(middle)
        }

    def place_near_cursor(self) -> str | None:
        """Or near the middle of the view. One interlocking may work many places, so its name would not tell."""
        here, middles = self._under_cursor(), self._sheet.middles if self._sheet else {}
        spot = self.panel.spot(here) if here else self.mapToScene(self.viewport().rect().center())
        return min(middles, key=lambda place: (middles[place] - spot).manhattanLength(), default=None)

    def target_at(self, position: QPoint) -> Target | None:
        symbol = self._symbol_at(position)
        return symbol.target if symbol else None

    def _composed(self) -> Composer | DrawnComposer:
        self._composer = self._composer or composer_for(self.state.layout, self.scope)
        return self._composer

    def _start_afresh(self) -> None:
        self._sheet = self._folded_for = None
        self.zoomed_by_hand = False
        if self.isVisible():
            self._fold()

    def _fold(self) -> Sheet:
        """Fold the scope to suit the widget, unless that is done already."""
        room = self.maximumViewportSize()
        usual = self.usual_room() if self.usual_room else None
        pinned = usual is not None and self.zoomed_by_hand and self._folded_for is not None
        if self._sheet is not None and usual == self._usual and (pinned or self._suits(self._sheet, room)):
            return self._sheet
        self._usual, top = usual, self.mapToScene(0, 0)
        first, target, here = self._sheet is None, self.cursor_target, self._under_cursor()
        before = QRect(QPoint(), self._folded_for or room)
        watched = here is not None and before.contains(self.mapFromScene(self.panel.spot(here)))
        self._folded_for, self._sheet = room, self._compose(room)
        sheet = self._sheet
        self.panel.show_sheet(sheet)
        self._put_cursor(self.panel.symbol_of(target) if target else None, target)
        if not self.zoomed_by_hand:
            self.set_zoom(sheet.zoom)
        if self.state.layout.drawn and first:
            place = self._composed().place_along(0)
            self.centerOn(sheet.middles.get(place, sheet.rect.topLeft()))
        elif self.state.layout.drawn:
            self.pan(self.mapFromScene(top))
        elif isinstance(self.scope, Detail):
            station = sheet.placed[-1]
            self.centerOn(station.origin + station.drawing.bounds().center())
        elif first:
            self.centerOn(sheet.rect.topLeft())
            middle = Target(Kind.PLACE, self.scope.place or "") if isinstance(self.scope, Overview) else None
            if symbol := self._cursor_symbol or (middle and self.panel.symbol_of(middle)):
                self.centerOn(self.panel.spot(symbol))
        else:
            self.pan(QPoint(0, self.mapFromScene(top).y()))
        if watched and not first and self._cursor_symbol:
            self._reveal(self._cursor_symbol)
        self.view_changed.emit()
        return sheet

    def _suits(self, sheet: Sheet, room: QSize) -> bool:
        """A sheet that is far taller than the widget does not depend on the height."""
        before = self._folded_for
        if before is None or before.width() != room.width():
            return False
        return before == room or sheet.rect.height() * sheet.zoom > 2 * max(before.height(), room.height())

    def _compose(self, room: QSize) -> Sheet:
        """A scroll bar that turns out to be needed takes its room from the sheet."""
        composer = self._composed()
        # A style sheet may slim the bars, but Qt still allows for the style's own when it decides to show them.
        usual = self.style().pixelMetric(QStyle.PixelMetric.PM_ScrollBarExtent, None, self)
        bar = max(usual, self.verticalScrollBar().sizeHint().width())
        folded_for = (self._usual.width() - bar, self._usual.height()) if self._usual else None
        too_wide, too_tall = composer.overflow(room.width(), room.height(), folded_for)
        return composer.compose(room.width() - bar * too_tall, room.height() - bar * too_wide, folded_for)

    def _symbol_at(self, position: QPoint) -> Symbol | None:
        return self.panel.symbol_at(self.mapToScene(position), self.zoom)

    def _under_cursor(self) -> Symbol | None:
        if self._cursor and self._cursor.kind is Kind.TRAIN:
            self._cursor_symbol = self.panel.symbol_of(self._cursor) or self._cursor_symbol
        return self._cursor_symbol

    def _put_cursor(self, symbol: Symbol | None, target: Target | None = None) -> None:
        self._cursor_symbol, self._cursor = symbol, target or (symbol.target if symbol else None)
        self.viewport().update()
        self._announce_cursor()

    def _announce_cursor(self) -> None:
        if (target := self.cursor_target) != self._announced:
            self._announced = target
            self.cursor_moved.emit(target)

    def _reveal(self, symbol: Symbol) -> QPoint:
        self.ensureVisible(cursor_box(self.panel, symbol), 40, 40)
        return self.mapFromScene(self.panel.spot(symbol))

    def _follow_trains(self) -> None:
        if self.marks.trains or (self._cursor and self._cursor.kind in (Kind.TRAIN, Kind.WINDOW)):
            self.viewport().update()
            # Not announced: a train that runs in under the cursor must not become the subject of the next command.
            self._announced = self.cursor_target

    def _click(self, position: QPoint) -> None:
        symbol = self._symbol_at(position)
        if symbol and (target := symbol.target):
            self._put_cursor(symbol)
            self.picked.emit(target)
        else:
            self._put_cursor(None)
            self.dismissed.emit()

    def _move_cursor(self, across: int, down: int) -> None:
        if here := self._under_cursor():
            there = cursor.next_stop(self.panel, here, across, down, self.zoom)
        else:
            middle = self.mapToScene(self.viewport().rect().center())
            stops = cursor.stops(self.panel, self.zoom)
            there = min(stops, key=lambda symbol: (self.panel.spot(symbol) - middle).manhattanLength(), default=None)
        if there:
            self._put_cursor(there)
            self._reveal(there)
            self.setAccessibleDescription(tip(there, self.state))

    def _visit_exit(self, step: int) -> None:
        """The exits that are marked, from the top down."""
        exits = sorted(
            filter(None, map(self.panel.symbol_for, self.marks.exits)), key=lambda each: self.panel.spot(each).y()
        )
        if exits:
            here = self._under_cursor()
            there = exits[(exits.index(here) + step) % len(exits) if here in exits else min(step, 0)]
            self._put_cursor(there)
            self._reveal(there)
            self.setAccessibleDescription(tip(there, self.state))

    def _ask_for_menu(self) -> None:
        if (symbol := self._under_cursor()) and (target := self.cursor_target):
            self.menu_requested.emit(target, self.viewport().mapToGlobal(self._reveal(symbol)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._fold()
        key, held = event.key(), event.modifiers()
        if key in _ARROWS and not held & Qt.KeyboardModifier.ControlModifier:
            self._move_cursor(*_ARROWS[Qt.Key(key)])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if target := self.cursor_target:
                (self.activated if held & Qt.KeyboardModifier.ControlModifier else self.picked).emit(target)
        elif key == Qt.Key.Key_Menu or (key == Qt.Key.Key_F10 and held & Qt.KeyboardModifier.ShiftModifier):
            self._ask_for_menu()
        elif key == Qt.Key.Key_Space and self.marks.exits:
            self._visit_exit(-1 if held & Qt.KeyboardModifier.ShiftModifier else 1)
        elif key == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif key == Qt.Key.Key_0:
            self.fit()
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown) and not isinstance(self.scope, Wall):
            self.step(1 if key == Qt.Key.Key_PageDown else -1)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        symbol = self._symbol_at(event.position().toPoint())
        if event.button() is Qt.MouseButton.RightButton and symbol and (target := symbol.target):
            self._put_cursor(symbol)
            self.menu_requested.emit(target, event.globalPosition().toPoint())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons():
            target = self.target_at(event.position().toPoint())
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if target else Qt.CursorShape.ArrowCursor)
            if target != self._hovered:
                self._hovered = target
                self.hovered.emit(target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and (target := self.target_at(event.position().toPoint())):
            self.activated.emit(target)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() is not QEvent.Type.ToolTip:
            return super().viewportEvent(event)
        symbol = self._symbol_at(event.pos())
        # A tooltip guesses whether its text is markup, so plain text has to be escaped.
        text = GuiQt.convertFromPlainText(tip(symbol, self.state)) if symbol else ""
        QToolTip.showText(event.globalPos(), text, self.viewport())
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fold()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.isVisible():
            self._refold_timer.start()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, colour(Ink.GROUND))
        for band in self._sheet.bands if self._sheet else ():
            painter.fillRect(band & QRectF(rect), colour(Ink.BAND))

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self._composer is None:
            return
        self.marks.paint(painter, self.panel, self.state.layout, self._composer.scale)
        if symbol := self._under_cursor():
            paint_cursor(painter, cursor_box(self.panel, symbol))
