"""Plain text, laid out once and drawn many times."""

from __future__ import annotations

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText

from ctc.model.railway import Place
from ui.console.panel.style import Ink, pen
from ui.language.words import place_name
from ui.toolkit.theme import SEARCHABLE

# Faces with both Latin and Traditional Chinese letters. Qt falls back on the system's own.
FAMILIES = ["Noto Sans CJK TC", "Noto Sans TC", "Microsoft JhengHei UI", "PingFang TC", "Segoe UI", "DejaVu Sans"]
LINE_HEIGHT = 1.2


@cache
def _face(px: int, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont(FAMILIES)
    font.setPixelSize(px)
    font.setBold(bold)
    # Hinted text does not grow in proportion, so it would leave its box at other zooms.
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    font.setStyleStrategy(SEARCHABLE)
    return font, QFontMetricsF(font)


class Lettering:
    def __init__(self, text: str, px: int, bold: bool) -> None:
        self.text, self.px = text, px
        self._font, metrics = _face(px, bold)
        self._static = QStaticText(text)
        self._static.setTextFormat(Qt.TextFormat.PlainText)
        self.width = metrics.horizontalAdvance(text)
        self.height = px * LINE_HEIGHT
        self._rise = metrics.ascent() - 0.37 * px

    def draw(self, painter: QPainter, left: float, middle: float, ink: Ink) -> None:
        painter.setFont(self._font)
        painter.setPen(pen(ink))
        painter.drawStaticText(QPointF(left, middle - self._rise), self._static)

    def draw_in(self, painter: QPainter, box: QRectF, ink: Ink) -> None:
        """Centred, and narrowed if it is too wide."""
        centre = box.center()
        if self.width <= box.width():
            self.draw(painter, centre.x() - self.width / 2, centre.y(), ink)
            return
        painter.save()
        painter.translate(box.left(), centre.y())
        painter.scale(box.width() / self.width, 1)
        self.draw(painter, 0, 0, ink)
        painter.restore()


@lru_cache(maxsize=4096)
def lettering(text: str, px: int, bold: bool = False) -> Lettering:
    return Lettering(text, px, bold)


def both_names(place: Place) -> list[str]:
    """A place's name in the desk's language, and then in the other if that differs."""
    return list(dict.fromkeys(name for name in (place_name(place), place.name, place.local_name) if name)) or [
        place.code
    ]
