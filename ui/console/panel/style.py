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
    BLADE = "#aab9c9"
    TEXT = "#e9f0f6"
    LOCAL_TEXT = "#a5c4e0"
    POINTS_NAME = "#cdb96a"
    RED = "#ff4040"
    DEEP_RED = "#c81e28"
    STOP = "#c9444c"
    DULL_RED = "#8c363f"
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
        found.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    return found


@dataclass(frozen=True, slots=True)
class Scale:
    """`pitch` is between tracks. A unit of a track plan is `slant` wide on a diagonal, and `straight` elsewhere.

    `window_offset` is from a running line to its number windows, of which `windows_per_slot` may have to share a slot.
    The zooms bound the fit to a viewport. A `compact` scale leaves out lamps that are dark, and a `named` one names
    every element.
    """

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


WALL = Scale(
    pitch=18,
    slant=12,
    straight=5,
    rail=2,
    lamp_radius=3.8,
    signal_length=16,
    block_length=7,
    window_width=60,
    window_height=14,
    window_offset=15.5,
    windows_per_slot=3,
    title_px=13,
    number_px=12,
    small_px=10,
    least_zoom=0.8,
    most_zoom=1.6,
    compact=True,
)
OVERVIEW = Scale(
    pitch=26,
    slant=18,
    straight=8,
    rail=2.6,
    lamp_radius=4.6,
    signal_length=23,
    block_length=22,
    window_width=70,
    window_height=17,
    window_offset=22,
    windows_per_slot=1,
    title_px=15,
    number_px=13,
    small_px=11,
    least_zoom=0.8,
    most_zoom=1.6,
)
DETAIL = Scale(
    pitch=50,
    slant=36,
    straight=22,
    rail=3.4,
    lamp_radius=6,
    signal_length=36,
    block_length=56,
    window_width=92,
    window_height=22,
    window_offset=45,
    windows_per_slot=1,
    title_px=22,
    number_px=16,
    small_px=11,
    least_zoom=0.9,
    most_zoom=1.5,
    named=True,
)

# Text that would be smaller than this on the screen is left out.
LEGIBLE_PX = 7.0
