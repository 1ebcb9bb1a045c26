"""What the printed pages share: their size, their head and foot, and text that runs on over lines."""

from __future__ import annotations

import re

from ui.charts.drawing import PAPER, Canvas
from ui.charts.surface import Box, width_of

LONG, SHORT = 1169, 827  # A4, in hundredths of an inch.
MARGIN, BODY_TOP, FOOT_PX = 40, 100, 52
WHITE = "#ffffff"
_WORD = re.compile(r"\S+ \d\d:\d\d(?: ·)?\s*|[\u2e80-\uffff][，。、；）]?|[^\s\u2e80-\uffff]+\s*|\s+")


def page(width: float, height: float, title: str, subtitle: str, foot: str) -> Canvas:
    canvas, room = Canvas(width, PAPER), width - 2 * MARGIN - 28
    canvas.box(Box(MARGIN, MARGIN, width - 2 * MARGIN, 48), PAPER.ink)
    canvas.text(MARGIN + 14, MARGIN + 33, title, 24, WHITE, bold=True, room=room * 0.66)
    canvas.text(width - MARGIN - 14, MARGIN + 31, subtitle, 14, WHITE, "end", room=room - width_of(title, 26))
    canvas.text(MARGIN, height - 30, foot, 10, PAPER.faint, room=room)
    return canvas


def wrapped(words: str, size: int, room: float) -> list[str]:
    """Chinese may break anywhere. A time stays with the word before it."""
    lines = [""]
    for word in _WORD.findall(words):
        if lines[-1] and width_of((lines[-1] + word).rstrip(), size) > room:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines]
