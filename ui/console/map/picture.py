"""Paints the map at one size, and knows what is drawn where."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache, partial
from math import hypot

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPolygonF

from ars.desk.views import TrainView
from ctc.layout.layout import Layout
from ctc.model.railway import Area
from ui.console import terms
from ui.console.map.captions import Captions
from ui.console.map.geography import Spot
from ui.console.map.marks import whereabouts
from ui.console.map.miniature import Miniature
from ui.console.panel.lettering import lettering
from ui.console.panel.shapes.shape import around, cross, use
from ui.console.panel.style import Ink, colour, pen
from ui.console.panel.targets import Kind, Target
from ui.language.words import local_names, place_name

MARGINS = (16, 26)
MOST_WIDENING = 2.5  # Of the railway's shorter axis, to fill the room.
AREA_PX, SMALL_PX = 12, 10
AREA_INKS = (Ink.RAIL, Ink.BLUE, Ink.BLADE)
LATE_S, VERY_LATE_S = 60, 300
# The numbers of punctual trains, and the names of plain stations, need so much map each.
LEAST_PX2_EACH = 2500

Thing = Target | Area


class MapPicture:
    """`things` has what the last painting showed, the uppermost last."""

    def __init__(
        self, layout: Layout, spots: Mapping[str, Spot], size: QSizeF, miniature: Miniature | None = None
    ) -> None:
        self._layout, self._rect, self._drawn = layout, QRectF(QPointF(), size), miniature is not None
        self.at = _fitted(spots, size)
        self._flat = max(at.y() for at in self.at.values()) - min(at.y() for at in self.at.values()) < 8
        self.things: list[tuple[QRectF, Thing]] = []
        self._whereabouts = cache(miniature.whereabouts if miniature else partial(whereabouts, layout))
        railway = layout.railway
        self._area_of = {place: area for area in railway.areas for place in area.places}
        for line in layout.lines.values():
            if area := self._area_of.get(line.place):
                self._area_of |= {halt: area for halt, _ in line.halts}
        self._neighbour = {} if miniature else dict(railway.between.keys())
        self._rails: dict[Ink, list[QLineF]] = {ink: [] for ink in AREA_INKS}
        self._fixed = Captions(self._rect.adjusted(2, 0, -2, 0))
        for start, finish in miniature.rails if miniature else ((s.start, s.finish) for s in railway.sections):
            area = self._area_of.get(layout.nodes[start].place if miniature else start)
            rail = QLineF(self.at[start], self.at[finish])
            self._rails[AREA_INKS[railway.areas.index(area) % len(AREA_INKS) if area else 0]].append(rail)
            steps = int(rail.length() // 8) + 1
            for step in range(steps + 1):
                self._fixed.take(around(rail.pointAt(step / steps), 4, 4))
        roomy = size.width() * size.height() > 3 * LEAST_PX2_EACH * len(railway.areas)
        self._area_px, self._anchors = AREA_PX if roomy else SMALL_PX, dict[Area, QPointF]()
        self.area_boxes = {area: self._place_area(area) for area in railway.areas if area.places}
        ways = Counter(here for here, _ in railway.between)
        self._by_size = sorted(railway.places.values(), key=lambda place: (ways[place.code] == 2, -place.tracks))

    def _place_area(self, area: Area) -> QRectF:
        """Beside the middle of the area if there is room, and on top of it if there is none anywhere."""
        word = lettering(area_name(area), self._area_px, True)
        size = QSizeF(word.width + 6, word.height + 1)
        middle = sum((self.at[code] for code in area.places), QPointF()) / len(area.places)
        central = sorted(area.places, key=lambda code: (self.at[code] - middle).manhattanLength())
        # On a railway with no breadth, the rows next to the line are left to the trains.
        beyond = self._rect.height() / 2 - size.height() - 10 if self._flat else 2
        for tiers in (1, 4):
            for code in central:
                if box := self._fixed.place(size, self.at[code], self._outwards(code), tiers, beyond):
                    self._anchors[area] = self.at[code]
                    return box
        return around(self.at[central[0]], size.width() / 2, size.height() / 2)

    def _outwards(self, place: str) -> QPointF:
        """Square to the line, and away from the middle of the map."""
        if self._drawn:
            return QPointF(0, 1)
        along = self.at[self._neighbour.get(place, place)] - self.at[place]
        way = QPointF(along.y(), -along.x()) if not along.isNull() else QPointF(0, -1)
        from_middle = self.at[place] - self._rect.center() - QPointF(0, 5)
        return way if QPointF.dotProduct(way, from_middle) >= 0 else -way

    def paint(
        self,
        painter: QPainter,
        trains: Sequence[TrainView],
        troubled: Collection[str],
        in_view: Collection[str],
        chosen: Collection[Thing | None],
        stale: bool,
    ) -> None:
        self.things, captions = [], self._fixed.copy()
        painter.fillRect(self._rect, colour(Ink.GROUND))
        painter.setPen(pen(Ink.PLATFORM))
        for area, anchor in () if self._flat else self._anchors.items():
            painter.drawLine(anchor, self.area_boxes[area].center())
        self._paint_railway(painter, in_view)
        marks = [(train, *self._paint_train(painter, train, stale)) for train in reversed(trains)][::-1]
        for area, box in self.area_boxes.items():
            use(painter, Ink.GHOST, pen(Ink.TEXT) if area in chosen else None)
            painter.drawRoundedRect(box, 3, 3)
            lettering(area_name(area), self._area_px, True).draw_in(painter, box, Ink.LOCAL_TEXT)
            self.things.append((box, area))

        def caption(words: str, ink: Ink, spot: QPointF, way: QPointF, tiers: int, thing: Target) -> None:
            word = lettering(words, SMALL_PX, ink is not Ink.DIM)
            if box := captions.place(QSizeF(word.width + 4, word.height), spot, way, tiers):
                if (box.center() - spot).manhattanLength() > box.width() / 2 + box.height():
                    painter.setPen(pen(ink, 1, alpha=110))
                    nearest_x = min(max(spot.x(), box.left()), box.right())
                    painter.drawLine(spot, QPointF(nearest_x, min(max(spot.y(), box.top()), box.bottom())))
                word.draw_in(painter, box, ink)
                self.things.append((box, thing))

        places, area_px2 = self._layout.railway.places, self._rect.width() * self._rect.height()
        for code in troubled:
            box, target = around(self.at[code], 5, 5), Target(Kind.PLACE, code)
            use(painter, Ink.OBSTACLE, pen(Ink.GROUND))
            painter.drawRect(box)
            cross(painter, box.adjusted(2.5, 2.5, -2.5, -2.5), Ink.GROUND, 1.6)
            self.things.append((box, target))
            caption(place_name(places[code]), Ink.OBSTACLE, self.at[code], -self._outwards(code), 3, target)
        for train, spot, side in marks:
            target, late = Target(Kind.TRAIN, train.number), train.late_s >= LATE_S
            if target in chosen:
                use(painter, None, pen(Ink.TEXT, 1.2))
                painter.drawEllipse(spot, 7, 7)
                spot += side * 4
            if late or target in chosen or area_px2 > LEAST_PX2_EACH * len(trains):
                words = f"{train.number} {terms.minutes_late(train.late_s)}".strip()
                caption(words, _ink(train, stale), spot - side * 4, side, 3 if late else 1, target)
        for place in self._by_size[: int(area_px2 / LEAST_PX2_EACH / 3)]:
            if place.code not in troubled:
                spot, way = self.at[place.code], -self._outwards(place.code)
                caption(
                    place_name(place),
                    Ink.DIM,
                    spot,
                    way,
                    4 if self._drawn else 1 + self._flat,
                    Target(Kind.PLACE, place.code),
                )

    def _paint_railway(self, painter: QPainter, in_view: Collection[str]) -> None:
        if self._drawn:
            self._paint_drawing(painter, in_view)
            return
        shown = (line.places for line in self._layout.lines.values() if line.number == 1)
        lit = [places for places in shown if places[0] in in_view and places[-1] in in_view]
        painter.setPen(pen(Ink.PLATFORM, 14, alpha=150))
        for places in lit:
            painter.drawPolyline([self.at[code] for code in places])
        use(painter, Ink.PLATFORM)
        for code in set(in_view).difference(*lit):
            painter.drawEllipse(self.at[code], 7, 7)
        for ink, rails in self._rails.items():
            painter.setPen(pen(ink, 2))
            painter.drawLines(rails)
        painter.setPen(pen(Ink.GROUND, 1.5))
        painter.drawPoints([self.at[code] for code in self._layout.tracks_at])

    def _paint_drawing(self, painter: QPainter, in_view: Collection[str]) -> None:
        if in_view:
            seen = QPolygonF([self.at[code] for code in in_view]).boundingRect().adjusted(-14, -14, 14, 14)
            whole = self._rect.adjusted(4, 4, -4, -4)
            upright = whole.height() > whole.width()
            across, down = (whole, seen) if upright else (seen, whole)
            painter.fillRect(QRectF(across.left(), down.top(), across.width(), down.height()), colour(Ink.GHOST, 110))
        for ink, rails in self._rails.items():
            painter.setPen(pen(ink, 1, alpha=170))
            painter.drawLines(rails)

    def _paint_train(self, painter: QPainter, train: TrainView, stale: bool) -> tuple[QPointF, QPointF]:
        """An arrowhead on the left of the line, and a larger one if it is late. Returns its spot and that side."""
        where = self._whereabouts(train.window or "", train.forward)
        behind, ahead = self.at[where.behind], self.at[where.ahead]
        length = hypot(ahead.x() - behind.x(), ahead.y() - behind.y())
        way = (ahead - behind) / length if length else QPointF(1, 0)
        side, size = QPointF(way.y(), -way.x()), 4.5 if train.late_s >= LATE_S else 3.0
        spot = behind + (ahead - behind) * where.share + side * (size + 1) * (not self._drawn)
        ink = _ink(train, stale)
        use(painter, None if stale else ink, pen(ink) if stale else None)
        tail = spot - way * size
        painter.drawPolygon(QPolygonF([spot + way * size, tail + side * 0.8 * size, tail - side * 0.8 * size]))
        self.things.append((around(spot, size, size), Target(Kind.TRAIN, train.number)))
        return spot, side

    def thing_at(self, point: QPointF) -> Thing | None:
        """Failing anything else, the nearest place within a finger's breadth."""
        if hit := next((thing for box, thing in reversed(self.things) if box.contains(point)), None):
            return hit
        nearest = min(self._layout.railway.places, key=lambda code: (self.at[code] - point).manhattanLength())
        return Target(Kind.PLACE, nearest) if (self.at[nearest] - point).manhattanLength() < 24 else None


def area_name(area: Area) -> str:
    return (local_names() and area.local_name) or area.name


def _ink(train: TrainView, stale: bool) -> Ink:
    if stale:
        return Ink.UNKNOWN
    return Ink.RED if train.late_s >= VERY_LATE_S else Ink.YELLOW if train.late_s >= LATE_S else Ink.TEXT


def _fitted(spots: Mapping[str, Spot], size: QSizeF) -> dict[str, QPointF]:
    """The railway's longer axis lies along the longer side."""
    upright = size.height() > size.width()
    room = max(1.0, size.width() - 2 * MARGINS[0]), max(1.0, size.height() - 2 * MARGINS[1])
    long, short = room[::-1] if upright else room
    breadth = max(y for _, y in spots.values())
    across = min(MOST_WIDENING * long, short / max(breadth, 1e-9))
    middle = QPointF(size.width(), size.height()) / 2
    offsets = {code: ((x - 0.5) * long, (y - breadth / 2) * across) for code, (x, y) in spots.items()}
    return {code: middle + (QPointF(y, x) if upright else QPointF(x, y)) for code, (x, y) in offsets.items()}
