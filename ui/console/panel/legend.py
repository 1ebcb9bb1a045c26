"""What every symbol on the panel means, drawn by the panel's own painters."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from ctc.model.alarms import AlarmKind
from ctc.model.messages import State
from ui.console.panel import marks
from ui.console.panel.circuits import RailLook
from ui.console.panel.looks import (
    UNKNOWN_CHIP,
    Chip,
    ChipsLook,
    CrossingLook,
    Fill,
    Flash,
    LampLook,
    Look,
    Plate,
    PointsLook,
    SignalLook,
    WindowLook,
    cry_chip,
)
from ui.console.panel.shapes.lineside import Padlock, Road, SignalPost
from ui.console.panel.shapes.plates import Chips, NumberWindow
from ui.console.panel.shapes.rails import Approach, Arrow, Barrier, Blades, Piece, Rails
from ui.console.panel.shapes.shape import Shape, around, use
from ui.console.panel.style import OVERVIEW, Ink
from ui.language.words import tr

WIDTH, HEIGHT = 104, 28
TEXT_WIDTH = 190
COLUMNS = 3
LEFT, MIDDLE, RIGHT = (QPointF(x, HEIGHT / 2) for x in (8, WIDTH / 2, WIDTH - 8))
LOW = QPointF(0, 7)

Picture = Callable[[QPainter], None]
Entry = tuple[str, Picture]


def _picture(*parts: tuple[Shape[Any], Look]) -> Picture:
    def paint(painter: QPainter) -> None:
        for shape, look in parts:
            shape.paint(painter, look, True)

    return paint


def _rail(state: State = State.CLEAR, power: State = State.ON, down: float = 0) -> tuple[Rails, RailLook]:
    return Rails([Piece(QLineF(LEFT, RIGHT).translated(0, down))], (), OVERVIEW), RailLook(state, power=power)


def _points(lie: State, flash: Flash = Flash.STEADY) -> Picture:
    toe, node, normal, reverse = LEFT + LOW, MIDDLE + LOW, RIGHT + LOW, MIDDLE + QPointF(13, -11)
    legs = {State.NORMAL: QLineF(node, normal), State.REVERSE: QLineF(node, reverse)}
    pieces = [Piece(QLineF(toe, node), "toe", "", "node"), *(Piece(leg, way, "node") for way, leg in legs.items())]
    rails = RailLook(State.CLEAR, cut=frozenset((way, "node") for way in legs if way is not lie))
    blades = Blades(node, toe, normal, reverse, OVERVIEW)
    return _picture((Rails(pieces, (), OVERVIEW), rails), (blades, PointsLook(lie, True, flash)))


def _signal(look: SignalLook, automatic: bool = False) -> Picture:
    return _picture(_rail(down=LOW.y()), (SignalPost(MIDDLE + LOW + QPointF(12, 0), 1, OVERVIEW, automatic), look))


def _tag(chip: Chip) -> Picture:
    return _signal(SignalLook(State.STOP, tags=(chip,)))


def _window(look: WindowLook) -> Picture:
    return _picture((NumberWindow(around(MIDDLE, WIDTH / 2 - 8, OVERVIEW.window_height / 2), OVERVIEW), look))


def _chips(*chips: Chip) -> Picture:
    return _picture((Chips(around(MIDDLE, WIDTH / 2 - 8, 7.5), OVERVIEW.number_px - 2), ChipsLook(chips)))


def _road(at_departure: bool, look: CrossingLook) -> Picture:
    return _picture(_rail(), (Road(MIDDLE, at_departure, OVERVIEW), look))


def _on_rail(shape: Shape[LampLook], state: State) -> Picture:
    return _picture(_rail(), (shape, LampLook(state)))


def _marked(mark: Callable[[QPainter, QRectF], None]) -> Picture:
    def paint(painter: QPainter) -> None:
        post = SignalPost(MIDDLE + QPointF(12, 9), 1, OVERVIEW)
        post.paint(painter, SignalLook(State.STOP), True)
        mark(painter, post.rect)

    return paint


def _track() -> list[Entry]:
    return [
        (tr("Track clear"), _picture(_rail())),
        (tr("Route locked"), _picture(_rail(State.LOCKED))),
        (tr("Occupied"), _picture(_rail(State.OCCUPIED))),
        (tr("State unknown"), _picture(_rail(State.UNKNOWN))),
        (tr("Catenary dead"), _picture(_rail(power=State.OFF))),
        (tr("Direction in which the line is worked"), _on_rail(Arrow(MIDDLE, 1, OVERVIEW), State.FORWARD)),
        (tr("Train approaching the home signal"), _on_rail(Approach(MIDDLE, 1, OVERVIEW), State.ON)),
        (tr("Blocked"), _on_rail(Barrier(MIDDLE, 1, OVERVIEW), State.ON)),
        (tr("Block not yet complete (flashes)"), _on_rail(Barrier(MIDDLE, 1, OVERVIEW), State.PENDING)),
    ]


def _points_entries() -> list[Entry]:
    return [
        (tr("Points normal"), _points(State.NORMAL)),
        (tr("Points reverse"), _points(State.REVERSE)),
        (tr("Points moving (single flash)"), _points(State.MOVING, Flash.SINGLE)),
        (tr("Points failed (double flash)"), _points(State.FAILED, Flash.DOUBLE)),
        (tr("State unknown"), _points(State.UNKNOWN)),
        (tr("Electric lock normal"), _on_rail(Padlock(MIDDLE, OVERVIEW), State.NORMAL)),
        (tr("Electric lock not normal (flashes)"), _on_rail(Padlock(MIDDLE, OVERVIEW), State.REVERSE)),
    ]


def _signals() -> list[Entry]:
    return [
        (tr("Signal at stop"), _signal(SignalLook(State.STOP))),
        (tr("Signal at proceed"), _signal(SignalLook(State.PROCEED))),
        (tr("Automatic block signal"), _signal(SignalLook(State.STOP), automatic=True)),
        (tr("Control in progress (flashes)"), _signal(SignalLook(State.STOP, pending=True))),
        (tr("Off automatic"), _signal(SignalLook(State.STOP, manual=True))),
        (tr("Signal failed"), _signal(SignalLook(State.STOP, failed=True))),
        (tr("State unknown"), _signal(SignalLook(State.UNKNOWN))),
        (tr("Stored route"), _tag(Chip("S", Ink.MARK))),
        (tr("Timed release (flashes)"), _tag(Chip("T", Ink.ORANGE))),
        (tr("Follow"), _tag(Chip("F", Ink.YELLOW))),
        (tr("Departure permitted"), _tag(Chip("D", Ink.GREEN))),
    ]


def _windows() -> list[Entry]:
    plate = Plate("408", 1)
    return [
        (tr("Train routed automatically, heading right"), _window(WindowLook(plate))),
        (tr("Train routed by hand"), _window(WindowLook(plate._replace(automatic=False)))),
        (tr("Minutes late"), _window(WindowLook(plate._replace(late_min=7)))),
        (tr("Held"), _window(WindowLook(plate._replace(held=True)))),
        (tr("Emergency alarm"), _window(WindowLook(plate._replace(cry=cry_chip(AlarmKind.EMERGENCY, False))))),
        (tr("Intercom call"), _window(WindowLook(plate._replace(cry=cry_chip(AlarmKind.INTERCOM, False))))),
        (tr("More trains behind"), _window(WindowLook(plate, (plate,)))),
        (tr("At its last stop (flashes)"), _window(WindowLook(plate._replace(heading=0, arrived=True)))),
        (tr("Offered, not yet on a track"), _window(WindowLook(plate._replace(heading=0, offered=True)))),
        (tr("Last known position"), _window(WindowLook(plate._replace(stale=True)))),
        (tr("Blocked"), _window(WindowLook(block=LampLook(State.ON)))),
    ]


def _station() -> list[Entry]:
    return [
        (tr("Automatic mode"), _chips(Chip("U", Ink.DEEP_GREEN))),
        (tr("Central mode"), _chips(Chip("C", Ink.GREEN))),
        (tr("Local mode"), _chips(Chip("L", Ink.GREEN))),
        (tr("ARS silent for 10 s"), _chips(Chip("U", Ink.GREEN, Fill.DARK), Chip("L", Ink.GREEN, Fill.DARK))),
        (tr("ARS silent for 90 s (flashes)"), _chips(Chip("C!", Ink.ORANGE))),
        (tr("Station silent for 10 s (flashes)"), _chips(Chip("FAIL", Ink.RED))),
        (tr("Station equipment fault"), _chips(Chip(tr("FAULT"), Ink.YELLOW), Chip("!", Ink.YELLOW))),
        (tr("Shunting permitted"), _chips(Chip(tr("SHUNT"), Ink.YELLOW), Chip(tr("SH"), Ink.YELLOW))),
        (tr("Maintenance permitted"), _chips(Chip(tr("MAINT"), Ink.RED), Chip(tr("MT"), Ink.RED))),
        (tr("Maintenance call"), _chips(Chip("MC", Ink.MARK))),
        (tr("Control in progress (flashes)"), _chips(Chip(tr("SHUNT"), Ink.YELLOW, Fill.HOLLOW))),
        (tr("State unknown"), _chips(UNKNOWN_CHIP)),
    ]


def _lineside() -> list[Entry]:
    return [
        (tr("Level crossing worked by starting routes"), _road(True, CrossingLook(State.OFF))),
        (tr("Other level crossing"), _road(False, CrossingLook(State.OFF))),
        (tr("Closed to the road"), _road(False, CrossingLook(State.ON))),
        (tr("Level crossing fault (flashes)"), _road(False, CrossingLook(State.OFF, State.ON))),
        (tr("Wind below 20 m/s"), _chips(Chip("W", Ink.DIM, Fill.DARK))),
        (tr("Wind 20 to 25 m/s"), _chips(Chip("W20", Ink.YELLOW))),
        (tr("Wind above 25 m/s"), _chips(Chip("W25", Ink.RED))),
    ]


def _desk() -> list[Entry]:
    return [
        (tr("Keyboard cursor"), _marked(marks.paint_cursor)),
        (tr("Chosen entrance"), _marked(lambda painter, box: marks.paint_choice(painter, box, chosen=True))),
        (tr("Possible exit"), _marked(lambda painter, box: marks.paint_choice(painter, box, chosen=False))),
        (tr("Route preview"), lambda painter: marks.paint_preview(painter, [QLineF(LEFT, RIGHT)], OVERVIEW)),
        (tr("In the way of a refused command"), _marked(marks.paint_obstacle)),
    ]


class Swatch(QWidget):
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self._picture = picture
        self.setFixedSize(WIDTH, HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            use(painter, Ink.BAND)
            painter.drawRoundedRect(self.rect(), 3, 3)
            self._picture(painter)


class Legend(QWidget):
    """Its groups stand in as many columns as there is room for."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._frame = QVBoxLayout(self)
        self._frame.setContentsMargins(0, 0, 0, 0)
        self._frame.setSizeConstraint(QVBoxLayout.SizeConstraint.SetNoConstraint)
        self._page: QWidget | None = None
        self._columns = 1
        self.retranslate()

    def retranslate(self) -> None:
        groups = [
            (tr("Track"), _track()),
            (tr("Signals"), _signals()),
            (tr("Train number windows"), _windows()),
            (tr("Points"), _points_entries()),
            (tr("On this desk"), _desk()),
            (tr("Station lamps"), _station()),
            (tr("Lineside"), _lineside()),
        ]
        if self._page is not None:
            self._page.setParent(None)
            self._page.deleteLater()
        self._page = QWidget()
        across = QHBoxLayout(self._page)
        grids = [QGridLayout() for _ in range(self._columns)]
        total, done = sum(len(entries) + 1 for _, entries in groups), 0
        for title, entries in groups:
            _add_group(grids[int((done + len(entries) / 2) * self._columns / total)], title, entries)
            done += len(entries) + 1
        for grid in grids:
            grid.setVerticalSpacing(3)
            grid.setColumnStretch(1, 1)
            grid.setRowStretch(grid.rowCount(), 1)
            across.addLayout(grid, 1)
        self._frame.addWidget(self._page)

    def minimumSizeHint(self) -> QSize:
        """One column's width, or it could never be made narrow enough to go back to one."""
        return QSize(WIDTH + TEXT_WIDTH // 2, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        columns = max(1, min(COLUMNS, event.size().width() // (WIDTH + TEXT_WIDTH)))
        if columns != self._columns:
            self._columns = columns
            self.retranslate()


def _add_group(grid: QGridLayout, title: str, entries: list[Entry]) -> None:
    heading = QLabel(title, textFormat=Qt.TextFormat.PlainText)
    font = heading.font()
    font.setBold(True)
    heading.setFont(font)
    heading.setContentsMargins(0, 8, 0, 2)
    grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
    for words, picture in entries:
        row = grid.rowCount()
        grid.addWidget(Swatch(picture), row, 0)
        grid.addWidget(QLabel(words, textFormat=Qt.TextFormat.PlainText, wordWrap=True), row, 1)
