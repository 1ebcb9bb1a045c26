"""Sets names and numbers beside the things on the map, in order of importance, for as long as there is room."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import hypot

from PySide6.QtCore import QPointF, QRectF, QSizeF

CELL_PX = 24
GAP_PX = 8


class Captions:
    def __init__(self, within: QRectF) -> None:
        self._within = within
        self._taken: dict[tuple[int, int], list[QRectF]] = defaultdict(list)

    def copy(self) -> Captions:
        made = Captions(self._within)
        made._taken.update((cell, list(boxes)) for cell, boxes in self._taken.items())
        return made

    def take(self, box: QRectF) -> None:
        for cell in _cells(box):
            self._taken[cell].append(box)

    def place(self, size: QSizeF, spot: QPointF, way: QPointF, tiers: int, beyond: float = 0.0) -> QRectF | None:
        """Room that lies `way` from a spot, or else the opposite way. None if there is none within so many tiers."""
        way = way / (hypot(way.x(), way.y()) or 1)
        for tier in range(tiers):
            for side in (way, -way):
                clear = (abs(side.x()) * size.width() + abs(side.y()) * size.height()) / 2
                box = QRectF(QPointF(), size)
                box.moveCenter(spot + side * (GAP_PX + beyond + clear + tier * size.height()))
                box.moveLeft(max(self._within.left(), min(box.left(), self._within.right() - size.width())))
                if self._within.contains(box) and self._free(box):
                    self.take(box)
                    return box
        return None

    def _free(self, box: QRectF) -> bool:
        return not any(box.intersects(other) for cell in _cells(box) for other in self._taken.get(cell, ()))


def _cells(box: QRectF) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left() // CELL_PX), int(box.right() // CELL_PX) + 1):
        for row in range(int(box.top() // CELL_PX), int(box.bottom() // CELL_PX) + 1):
            yield column, row
