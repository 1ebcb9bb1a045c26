"""Puts a sheet on a Graphics View scene, and repaints just the symbols whose look has changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsRectItem, QGraphicsScene, QStyleOptionGraphicsItem, QWidget

from ars.desk.views import Progress, TrainView
from ctc.model.alarms import Alarm
from ctc.model.messages import Control, IndicationKind
from ui.console.panel import queues
from ui.console.panel.drawing import Drawing, Symbol, offers_key
from ui.console.panel.looks import BEAT_MS, BEATS, CRIES, Flash, WindowLook, queued_look
from ui.console.panel.shapes.plates import NumberWindow
from ui.console.panel.sheet import Placed, Sheet
from ui.console.panel.targets import Kind, Target
from ui.console.state import DeskState

# Pens and smoothing reach a little outside a shape's own room.
BLEED = 3.0
MOST_PATCHES = 32


def _shown_in(train: TrainView) -> str:
    return train.window or train.approach or offers_key(train.origin or "")


class Pulse:
    """The beat of the flashing cycle, which all of a scene's tiles share."""

    beat = 0


class Tile(QGraphicsRectItem):
    """One drawing. Qt keeps it as a picture, so panning calls no Python, and a change repaints a few symbols."""

    def __init__(self, placed: Placed, pulse: Pulse) -> None:
        super().__init__(placed.drawing.bounds().adjusted(-BLEED, -BLEED, BLEED, BLEED))
        self.symbols, self.strip, self.origin, self._pulse = placed.drawing.symbols, placed.strip, placed.origin, pulse
        self.kit, self._patches = placed.drawing.kit, 0
        self.setPos(placed.origin)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemUsesExtendedStyleOption)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def patch(self, rect: QRectF) -> None:
        """Qt keeps each changed rectangle until the tile is next painted, which out of view may be never."""
        self._patches += 1
        if self._patches < MOST_PATCHES:
            self.update(rect)
        else:
            self.update()

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        self._patches = 0
        exposed = option.exposedRect.adjusted(-BLEED, -BLEED, BLEED, BLEED)
        zoom, beat = painter.worldTransform().m11(), self._pulse.beat
        for symbol in self.symbols:
            shape = symbol.shape
            if zoom >= shape.least_zoom and exposed.intersects(shape.rect):
                shape.paint(painter, symbol.look, beat not in symbol.look.flash.value)


class PanelScene(QGraphicsScene):
    def __init__(self, state: DeskState, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._state, self._pulse, self._held = state, Pulse(), False
        self.tile_of: dict[Symbol, Tile] = {}
        self._watchers: dict[str, list[Symbol]] = {}
        self._standing_for: dict[str, list[Symbol]] = {}
        self._flashing: set[Symbol] = set()
        self._queues: dict[Symbol, list[Symbol]] = {}
        self._sheet: Sheet | None = None
        self._offered: dict[str, str] = {}
        self._marked_signals: set[str] = set()
        self._timer = QTimer(self, interval=BEAT_MS)
        self._timer.timeout.connect(self.beat)
        state.lamps_changed.connect(self._take_lamps)
        state.controls_changed.connect(self._take_controls)
        state.windows_changed.connect(self._refresh_watchers)
        state.trains_changed.connect(self._take_trains)
        state.trains_removed.connect(self._take_trains)
        state.alarms_changed.connect(self._take_alarms)
        state.settings_changed.connect(self._take_settings)
        state.stale_changed.connect(self._refresh_all)

    def show_sheet(self, sheet: Sheet) -> None:
        self._sheet, self.tile_of, self._flashing, self._queues = sheet, {}, set(), {}
        self._watchers, self._standing_for = defaultdict(list), defaultdict(list)
        self.clear()
        self.setSceneRect(sheet.rect)
        for placed in sheet.placed:
            self._add_tile(placed)
        self._refresh_all()

    def _add_tile(self, placed: Placed) -> Tile:
        tile = Tile(placed, self._pulse)
        self.addItem(tile)
        for symbol in tile.symbols:
            self.tile_of[symbol] = tile
            for element in symbol.watches:
                self._watchers[element].append(symbol)
            for element in symbol.elements:
                self._standing_for[element].append(symbol)
        return tile

    def _lengthen_queue(self, slot: Symbol, length: int) -> None:
        """A place in a queue is made when it is first needed. It then stays, and is blank while it is not."""
        queue, window, home = self._queues.setdefault(slot, []), slot.shape, self.tile_of[slot]
        assert isinstance(window, NumberWindow) and slot.read and self._sheet
        rect = window.rect.translated(home.origin)
        while len(queue) < length:
            before, area = queue[-1].shape.rect if queue else rect, queues.reach(rect, window)
            nearby = [
                (symbol, tile.origin)
                for tile in self.items(area, Qt.ItemSelectionMode.IntersectsItemBoundingRect)
                if isinstance(tile, Tile)
                for symbol in tile.symbols
                if area.intersects(symbol.shape.rect.translated(tile.origin))
            ]
            room = queues.find_room(window, rect, before, self._sheet, home.strip, nearby)
            shape = queues.QueuedWindow(room, window, before)
            queue.append(Symbol(shape, partial(queued_look, slot.read, len(queue)), slot.watches))
            tile = self._add_tile(Placed(Drawing(home.kit, queue[-1:]), QPointF(), home.strip))
            tile.setRect(tile.rect() | before)
            self._refresh(queue[-1:])

    def symbols_for(self, element: str) -> list[Symbol]:
        """The symbols that draw an element. A route is drawn by its circuits, and a catenary section too."""
        layout = self._state.layout
        group = layout.routes.get(element) or layout.catenary.get(element)
        found = [s for each in (group.circuits if group else (element,)) for s in self._standing_for.get(each, ())]
        return sorted(found, key=lambda symbol: symbol.echo)

    def symbol_for(self, element: str) -> Symbol | None:
        """The one to point at."""
        found = [symbol for symbol in self.symbols_for(element) if symbol.fixed_target]
        proper = [symbol for symbol in found if not symbol.echo] or found
        return proper[len(proper) // 2] if proper else None

    def symbol_of(self, target: Target) -> Symbol | None:
        if target.kind is not Kind.TRAIN:
            return self.symbol_for(target.id)
        train = self._state.trains.get(target.id)
        if train is None or not (train.window or train.progress is Progress.OFFERED):
            return None
        watching = self._watchers.get(_shown_in(train), ())
        return next((symbol for symbol in watching if symbol.target == target), None)

    def symbol_at(self, point: QPointF, zoom: float) -> Symbol | None:
        hits = [
            (distance, symbol)
            for tile in self.items(point, Qt.ItemSelectionMode.IntersectsItemBoundingRect)
            if isinstance(tile, Tile)
            for symbol in tile.symbols
            if (symbol.target or symbol.elements) and zoom >= symbol.shape.least_zoom
            if (distance := symbol.shape.distance(point - tile.origin)) is not None
        ]
        return min(hits, key=lambda hit: hit[0])[1] if hits else None

    def spot(self, symbol: Symbol) -> QPointF:
        return symbol.spot + self.tile_of[symbol].origin

    def outline(self, symbol: Symbol) -> QRectF:
        return symbol.outline.translated(self.tile_of[symbol].origin)

    def hold_flash(self, held: bool) -> None:
        self._held = held
        self._move_to(0)
        self._run_timer()

    def beat(self) -> None:
        self._move_to((self._pulse.beat + 1) % BEATS)

    def _move_to(self, beat: int) -> None:
        before, self._pulse.beat = self._pulse.beat, beat
        for symbol in self._flashing:
            dark = symbol.look.flash.value
            if (before in dark) != (beat in dark):
                self._repaint(symbol)

    def _run_timer(self) -> None:
        if not self._flashing:
            self._pulse.beat = 0
        if self._held or not self._flashing:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()

    def _repaint(self, symbol: Symbol) -> None:
        tile = self.tile_of[symbol]
        if isinstance(symbol.shape, queues.QueuedWindow):
            tile.update()
        else:
            tile.patch(symbol.shape.rect.adjusted(-BLEED, -BLEED, BLEED, BLEED))

    def _refresh(self, symbols: Iterable[Symbol]) -> None:
        for symbol in symbols:
            if symbol.read is None:
                continue
            look = symbol.read(self._state)
            if look != symbol.look or type(look) is not type(symbol.look):
                symbol.look = look
                self._repaint(symbol)
            if isinstance(look, WindowLook) and look.behind:
                self._lengthen_queue(symbol, len(look.behind))
            if look.flash is Flash.STEADY:
                self._flashing.discard(symbol)
            else:
                self._flashing.add(symbol)
        self._run_timer()

    def _refresh_all(self) -> None:
        self._take_trains(self._state.trains)
        self._take_settings()
        self._refresh(list(self.tile_of))

    def _refresh_watchers(self, elements: Iterable[str]) -> None:
        self._refresh({symbol for element in elements for symbol in self._watchers.get(element, ())})

    def _take_lamps(self, lamps: list[tuple[IndicationKind, str]]) -> None:
        self._refresh_watchers(element for _, element in lamps)

    def _take_controls(self, controls: list[Control]) -> None:
        self._refresh_watchers(control.element for control in controls)

    def _take_trains(self, numbers: Iterable[str]) -> None:
        places = []
        for number in numbers:
            places.append(self._offered.pop(number, None))
            train = self._state.trains.get(number)
            if train and train.origin and train.progress is Progress.OFFERED:
                self._offered[number] = train.origin
                places.append(train.origin)
        self._refresh_watchers(offers_key(place) for place in places if place)

    def _take_alarms(self, alarms: list[Alarm]) -> None:
        trains = (self._state.trains.get(alarm.subject) for alarm in alarms if alarm.kind in CRIES)
        self._refresh_watchers(_shown_in(train) for train in trains if train)

    def _take_settings(self) -> None:
        settings, before = self._state.settings, self._marked_signals
        self._marked_signals = {*settings.manual_signals, *settings.stored_routes}
        self._refresh_watchers(before | self._marked_signals)
