"""The panel's colours, and its sizes at each of the three scales. Sizes are pixels at a zoom of 1."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen


class Ink(StrEnum):
    GROUND = "#0b1118"
    BAND = "#101923"
    GHOST = "#243242"
    PLATFORM = "#33506b"
    DIM = "#7f93a8"
    RAIL = "#66798d"
    BLADE = "#b4c3d2"
    TEXT = "#e9f0f6"
    LOCAL_TEXT = "#a5c4e0"
    POINTS_NAME = "#cdb96a"
    RED = "#ff4040"
    DEEP_RED = "#c81e28"
    STOP = "#e5484d"
    DULL_RED = "#99383f"
    YELLOW = "#ffd43b"
    GREEN = "#35e08c"
    DEEP_GREEN = "#17573c"
    ORANGE = "#ff9633"
    BLUE = "#4d9bff"
    MARK = "#4fdcf7"
    OBSTACLE = "#ff70dc"
    UNKNOWN = "#a08ae0"


@cache
def colour(ink: Ink, alpha: int = 255) -> QColor:
    found = QColor(ink.value)
    found.setAlpha(alpha)
    return found


@cache
def pen(ink: Ink, width: float = 1.0, dashes: tuple[float, ...] = (), alpha: int = 255) -> QPen:
    """`dashes` are lengths drawn and skipped, in pen widths."""
    found = QPen(colour(ink, alpha), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        found.setDashPattern(list(dashes))
    return found


@dataclass(frozen=True, slots=True)
class Scale:
    """`pitch` is between tracks. `slant` is the run of a diagonal that climbs one pitch, `straight` of plain track."""

    pitch: float
    slant: float
    straight: float
    rail: float
    lamp_radius: float
    signal_length: float
    block_length: float
    window_width: float
    window_height: float
    window_offset: float
    windows_per_slot: int
    title_px: int
    number_px: int
    small_px: int
    least_zoom: float
    most_zoom: float
    compact: bool = False
    named: bool = False


WALL = Scale(18, 12, 5, 2, 3.8, 16, 7, 60, 14, 15, 3, 13, 12, 10, 0.9, 1.6, compact=True)
OVERVIEW = Scale(26, 20, 9, 2.6, 4.6, 25, 26, 72, 17, 24, 1, 15, 13, 11, 0.85, 1.6)
DETAIL = Scale(54, 44, 26, 3.4, 6, 36, 52, 92, 22, 46, 1, 22, 16, 11, 0.85, 1.5, named=True)

# Text that would be smaller than this on the screen is left out.
LEGIBLE_PX = 7.0
