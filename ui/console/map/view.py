"""The whole network at a glance, with its trains and incidents. A click takes the panel there."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, QSizeF, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtGui import Qt as GuiQt
from PySide6.QtWidgets import QToolTip, QWidget

from ctc.base.text import say
from ctc.model.messages import IndicationKind
from ctc.model.railway import Area
from ui.console.desk import Desk
from ui.console.map.geography import spots
from ui.console.map.marks import incidents, running
from ui.console.map.miniature import Miniature
from ui.console.map.picture import LATE_S, MapPicture, Thing, area_name
from ui.console.panel.targets import Kind, Wall
from ui.console.panel.tips import train_lines
from ui.console.panel.view import PanelView
from ui.language.words import place_name, render, sentence, tr
from ui.toolkit.wording import keep_worded

# Changes are gathered for so long, so that the map takes little time from the panel.
REPAINT_MS = 400
LEAST_LINES, MOST_LINES = 7, 15
STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class NetworkMap(QWidget):
    """The arrow keys choose an area, and Enter opens it."""

    def __init__(self, desk: Desk, panel: PanelView) -> None:
        super().__init__()
        self._desk, self._panel = desk, panel
        self._miniature = Miniature(desk.layout) if desk.layout.drawn else None
        self._spots = self._miniature.spots if self._miniature else spots(desk.layout.railway)
        self._picture: MapPicture | None = None
        self._area: Area | None = next(iter(desk.layout.railway.areas), None)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setMinimumHeight(3 * self.fontMetrics().height())
        self.soon = QTimer(self, singleShot=True, interval=REPAINT_MS)
        self.soon.timeout.connect(self.update)
        state = desk.state
        for signal in (state.windows_changed, state.alarms_changed, state.stale_changed, state.forgotten):
            signal.connect(self._note_change)
        state.lamps_changed.connect(self._note_blocks)
        panel.view_changed.connect(self._note_change)
        desk.selection.changed.connect(self._note_change)
        keep_worded(self, self._reword)

    @property
    def picture(self) -> MapPicture:
        self._picture = self._picture or MapPicture(
            self._desk.layout, self._spots, QSizeF(self.size()), self._miniature
        )
        return self._picture

    def sizeHint(self) -> QSize:
        """A single line needs little height, and a ring more."""
        line, breadth = self.fontMetrics().height(), max(y for _, y in self._spots.values())
        lines = min(MOST_LINES, LEAST_LINES + round(20 * breadth))
        return QSize(20 * line, min(lines * line, max(LEAST_LINES * line, self.window().height() // 4)))

    def position_of(self, thing: Thing) -> QPoint | None:
        """Where it was last painted, if it was."""
        return next((box.center().toPoint() for box, each in reversed(self.picture.things) if each == thing), None)

    def tip(self, thing: Thing) -> str:
        return "\n".join(line[:1].upper() + line[1:] for line in self._lines(thing))

    def _lines(self, thing: Thing) -> Iterator[str]:
        state, layout = self._desk.state, self._desk.layout
        if isinstance(thing, Area):
            yield area_name(thing)
            places = thing.places
            trains = [t for t in running(state) if layout.place_of[layout.windows[t.window or ""].segment] in places]
            late = sum(train.late_s >= LATE_S for train in trains)
            yield render(say("Trains: {count}, of which late: {late}", count=len(trains), late=late))
        elif thing.kind is Kind.TRAIN:
            yield from train_lines(state.trains[thing.id], state) if thing.id in state.trains else ()
            return
        else:
            yield place_name(layout.railway.places[thing.id])
            places = (thing.id,)
        troubles = incidents(state)
        yield from (sentence(text) for place in places for text in troubles.get(place, ()))
        if state.stale:
            yield tr("State unknown")

    def _open(self, thing: Thing | None) -> None:
        if isinstance(thing, Area):
            self._area = thing
            self._panel.set_scope(Wall((thing.name,)))
        else:
            self._desk.selection.seek(thing)
        self.update()

    def _note_change(self) -> None:
        if not self.soon.isActive():
            self.soon.start()

    def _note_blocks(self, lamps: list[tuple[IndicationKind, str]]) -> None:
        if any(lamp is IndicationKind.BLOCK for lamp, _ in lamps):
            self._note_change()

    def _reword(self) -> None:
        self.setAccessibleName(tr("Network map"))
        self._picture = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._picture = None

    def paintEvent(self, event: QPaintEvent) -> None:
        state, chosen = self._desk.state, (self._desk.selection.target, self._area if self.hasFocus() else None)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            in_view = self._panel.places_in_view()
            self.picture.paint(painter, running(state), incidents(state), in_view, chosen, state.stale)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        thing = self.picture.thing_at(event.position())
        if event.button() is Qt.MouseButton.LeftButton:
            self._open(thing)
        elif event.button() is Qt.MouseButton.RightButton and not isinstance(thing, Area):
            self._desk.selection.open_menu(thing, event.globalPosition().toPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        areas = self._desk.layout.railway.areas
        if self._area and event.key() in STEPS:
            self._area = areas[(areas.index(self._area) + STEPS[Qt.Key(event.key())]) % len(areas)]
            self.setAccessibleDescription(self.tip(self._area))
            self.update()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self._area)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() is not QEvent.Type.ToolTip:
            return super().event(event)
        thing = self.picture.thing_at(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), GuiQt.convertFromPlainText(self.tip(thing)) if thing else "", self)
        return True
