"""Everything with writing on it: names, lettered lamps and train number windows."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPolygonF

from ctc.model.messages import State
from ui.console.panel.lettering import Lettering, lettering
from ui.console.panel.looks import Chip, ChipsLook, Fill, LampLook, Plate, WindowLook
from ui.console.panel.shapes.shape import Shape, around, use
from ui.console.panel.style import LEGIBLE_PX, Ink, Scale, colour, pen

WORD_SPACING = 0.35
CHIP_SPACING = 2.0
_WRITING_ON = {Ink.DEEP_GREEN: Ink.GREEN}

Row = Sequence[tuple[Lettering, Ink]]


def _row_width(row: Row) -> float:
    return sum(word.width + WORD_SPACING * word.px for word, _ in row) - WORD_SPACING * row[-1][0].px


def size_of(rows: Sequence[Row]) -> QSizeF:
    return QSizeF(max(map(_row_width, rows)), sum(row[0][0].height for row in rows))


class Label(Shape[LampLook]):
    """Rows of words. `align` is 0 for the left, 0.5 for the centre and 1 for the right."""

    def __init__(self, top_left: QPointF, rows: Sequence[Row], align: float = 0.5) -> None:
        self.rect = QRectF(top_left, size_of(rows))
        self.least_zoom = LEGIBLE_PX / rows[0][0][0].px
        self.words: list[tuple[Lettering, float, float, Ink]] = []
        top = top_left.y()
        for row in rows:
            left, height = top_left.x() + align * (self.rect.width() - _row_width(row)), row[0][0].height
            for word, ink in row:
                self.words.append((word, left, top + height / 2, ink))
                left += word.width + WORD_SPACING * word.px
            top += height

    def paint(self, painter: QPainter, look: LampLook, lit: bool) -> None:
        for word, left, middle, ink in self.words:
            word.draw(painter, left, middle, ink)


def paint_chip(painter: QPainter, box: QRectF, chip: Chip, px: int, lit: bool) -> None:
    fill = chip.fill if lit or not chip.flashing else Fill.DARK
    if fill is Fill.LIT:
        use(painter, chip.ink)
        writing = _WRITING_ON.get(chip.ink, Ink.GROUND)
    else:
        use(painter, Ink.GROUND, pen(chip.ink if fill is Fill.HOLLOW else Ink.GHOST))
        writing = chip.ink if fill is Fill.HOLLOW else Ink.PLATFORM
        box = box.adjusted(0.5, 0.5, -0.5, -0.5)
    painter.drawRoundedRect(box, 2, 2)
    lettering(chip.text, px, True).draw_in(painter, box.adjusted(0.5, 0, -0.5, 0), writing)


class Chips(Shape[ChipsLook]):
    """A row of lettered lamps, narrowed if they do not all fit."""

    def __init__(self, rect: QRectF, px: int) -> None:
        self.rect, self._px = rect, px

    def paint(self, painter: QPainter, look: ChipsLook, lit: bool) -> None:
        if not look.chips:
            return
        height = self.rect.height()
        widths = [max(height, lettering(chip.text, self._px, True).width + 0.4 * height) for chip in look.chips]
        squeeze = min(1.0, (self.rect.width() - CHIP_SPACING * (len(widths) - 1)) / sum(widths))
        left = self.rect.left()
        for chip, width in zip(look.chips, widths, strict=True):
            paint_chip(painter, QRectF(left, self.rect.top(), width * squeeze, height), chip, self._px, lit)
            left += width * squeeze + CHIP_SPACING


class NumberWindow(Shape[WindowLook]):
    """A slot for a train's number. On a station track it sits on the rails, and shows the track's number if empty.

    `middles` has the x of each window that shares the slot, and the plate stands as near its own as it can.
    The rest of a queue is shown above it if `side` is -1, and below if 1.
    """

    def __init__(
        self,
        rect: QRectF,
        scale: Scale,
        track: str = "",
        middles: Sequence[float] = (),
        outlined: bool = False,
        side: int = -1,
        on_rail: bool = False,
    ) -> None:
        self._on_rail = on_rail or bool(track)
        self.rect, self.scale, self.track, self._outlined, self.side = rect, scale, track, outlined, side
        self._middles = middles or [rect.center().x()]
        self._shown = self._box(rect.center().x(), scale.window_width)

    def spot(self) -> QPointF:
        return self._shown.center()

    def show(self, look: WindowLook) -> QRectF:
        """Move to where a look puts the plate."""
        if look.plate is None:
            self._shown = self._box(self.rect.center().x(), 0.8 * self.scale.window_width)
        else:
            width = sum(self._widths(look.plate)) + bool(look.behind) * self._lamp_width()
            self._shown = self._box(self._middles[look.window], width)
        return self._shown

    def _box(self, middle: float, width: float) -> QRectF:
        width = min(width, self.rect.width())
        left = max(self.rect.left(), min(middle - width / 2, self.rect.right() - width))
        return QRectF(left, self.rect.top(), width, self.rect.height())

    def paint(self, painter: QPainter, look: WindowLook, lit: bool) -> None:
        box = self.show(look)
        if look.plate is not None:
            self._paint_plate(painter, box, look.plate, bool(look.behind), lit)
        elif look.block.state in (State.ON, State.PENDING):
            done = look.block.state is State.ON
            use(painter, Ink.GROUND, pen(Ink.RED if lit else Ink.GHOST, 1.2, () if done else (2.5, 1.5)))
            painter.drawRect(box.adjusted(0.6, 0.6, -0.6, -0.6))
            writing = lettering("BLOCK", self.scale.number_px - 1, True)
            writing.draw_in(painter, box.adjusted(2, 0, -2, 0), Ink.RED if lit else Ink.GHOST)
        else:
            self._paint_empty(painter, box, look.block.state is State.UNKNOWN)

    def _paint_empty(self, painter: QPainter, box: QRectF, doubtful: bool) -> None:
        if self._outlined:
            use(painter, None, pen(Ink.GHOST))
            painter.drawRoundedRect(box.adjusted(0.5, 2.5, -0.5, -2.5), 2, 2)
        if text := self.track + "?" * doubtful:
            writing = lettering(text, self.scale.number_px - 2)
            if self.track:
                painter.fillRect(around(box.center(), writing.width / 2 + 3, 2.4 * self.scale.rail), colour(Ink.BAND))
            writing.draw_in(painter, box, Ink.UNKNOWN if doubtful else Ink.DIM)

    def _lamp_width(self) -> float:
        return 0.7 * self.rect.height()

    def _notes(self, plate: Plate) -> Lettering:
        if plate.cry:  # There is room for one thing only.
            return lettering(plate.cry.text, self.scale.number_px - 1, True)
        notes = "?" * plate.stale + "M" * (not plate.automatic) + "H" * plate.held
        return lettering(notes + (f"+{plate.late_min}" if plate.late_min else ""), self.scale.number_px - 1, True)

    def _widths(self, plate: Plate) -> tuple[float, float, float]:
        """Of the nose, the number and the notes."""
        notes, number = self._notes(plate), lettering(plate.number, self.scale.number_px, True)
        return 0.4 * self.rect.height() * abs(plate.heading), number.width + 6, notes.width + 4 if notes.text else 0

    def _paint_plate(self, painter: QPainter, box: QRectF, plate: Plate, more: bool, lit: bool) -> None:
        ink, writing = (Ink.DEEP_RED, Ink.TEXT) if plate.automatic else (Ink.YELLOW, Ink.GROUND)
        edge = Ink.UNKNOWN if plate.stale else Ink.RED if plate.automatic else Ink.YELLOW
        hollow = plate.offered or plate.stale or (plate.arrived and not lit)
        nose, number, notes = self._widths(plate)
        squeeze = (box.width() - nose) / (number + notes + more * self._lamp_width())
        way = plate.heading or -1
        tip = box.right() if way > 0 else box.left()

        def part(start: float, width: float) -> QRectF:
            return QRectF(
                tip - way * (nose + start * squeeze), box.top(), -way * width * squeeze, box.height()
            ).normalized()

        top, bottom, shoulder = box.top() + 0.5, box.bottom() - 0.5, tip - way * nose
        tail = shoulder - way * (number + notes) * squeeze
        corners = ((tip, box.center().y()), (shoulder, top), (tail, top), (tail, bottom), (shoulder, bottom))
        outline = QPolygonF([QPointF(x, y) for x, y in corners])
        if self._on_rail:
            use(painter, None, pen(Ink.BAND, 3))
            painter.drawPolygon(outline)
        use(painter, Ink.GROUND if hollow else ink, pen(edge, 1, (3.0, 2.0) if plate.offered or plate.stale else ()))
        painter.drawPolygon(outline)
        digits = lettering(plate.number, self.scale.number_px, True)
        digits.draw_in(painter, part(1.5, number - 3), Ink.TEXT if hollow else writing)
        if plate.cry:
            paint_chip(painter, part(number, notes), plate.cry, self.scale.number_px - 1, lit)
        elif notes:
            painter.fillRect(part(number, notes).adjusted(0.5, 1, -0.5, -1), colour(Ink.GROUND))
            self._notes(plate).draw_in(painter, part(number + 1, notes - 2), Ink.YELLOW)
        if more:
            lamp = part(number + notes + 1, self._lamp_width() - 1)
            use(painter, Ink.RED, pen(Ink.BAND))
            painter.drawRoundedRect(lamp, 3, 3)
            for row in (0.28, 0.5, 0.72):
                centre = QPointF(lamp.center().x(), lamp.top() + row * lamp.height())
                painter.fillRect(around(centre, 0.28 * lamp.width(), 0.7), colour(Ink.TEXT))
